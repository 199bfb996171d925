//! The manual says what the program does.

use crate::support::{between, piped, read, saedit};

#[test]
fn the_block_reference_is_up_to_date() {
    let fresh = saedit(&["blocks", "--markdown"]).out == read("docs/blocks.md");
    assert!(
        fresh,
        "run `cargo run -- blocks --markdown > docs/blocks.md`"
    );
}

#[test]
fn every_command_and_option_is_described() {
    let page = read("docs/command-line.md");
    let help = saedit(&["--help"]).out;
    let listing = between(&help, "Commands:\n", "\n\n").lines();
    let names: Vec<_> = listing
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next())
        .collect();
    assert!(names.contains(&"run"), "{help}");
    for name in names
        .into_iter()
        .filter(|name| !["", "help"].contains(name))
    {
        assert!(
            page.contains(&format!("saedit {name}")),
            "docs/command-line.md lacks {name}"
        );
        let help = saedit(&[name, "--help"]).out;
        let words = help.split(|c: char| c != '-' && !c.is_ascii_alphanumeric());
        for option in words.filter(|word| word.starts_with("--") && *word != "--help") {
            assert!(
                page.contains(option),
                "docs/command-line.md lacks {name} {option}"
            );
        }
    }
}

#[test]
fn the_sample_model_passes_its_tests() {
    let page = read("docs/files.md");
    let sample = between(&page, "```ron\n", "```");
    piped(&["test", "-"], sample).prints(0, "standard input: 3 passed, 0 failed\n");
    piped(&["fmt", "-"], sample).prints(0, sample);
}

/// The value of a constant as the manual writes it.
fn spelt(value: &str) -> String {
    if let Some(seconds) = value.strip_prefix("Duration::from_secs(") {
        return seconds.replace(')', " s");
    }
    value
        .replace('_', ",")
        .replace("<< 10", "KiB")
        .replace("<< 20", "MiB")
        .replace("<< 30", "GiB")
}

#[test]
fn the_limits_are_those_of_the_code() {
    let code = read("src/limits.rs");
    let page = read("docs/limits.md");
    let constant = |line: &str| {
        let (name, rest) = line
            .trim_start()
            .strip_prefix("pub(crate) const ")?
            .split_once(':')?;
        Some(format!(
            "| {} | `{name}` |",
            spelt(between(rest, "= ", ";"))
        ))
    };
    let rows: Vec<String> = code.lines().filter_map(constant).collect();
    for row in &rows {
        assert!(page.contains(row), "docs/limits.md lacks {row}");
    }
    assert_eq!(
        page.lines().filter(|line| line.ends_with("` |")).count(),
        rows.len()
    );
}

#[test]
fn the_readme_shows_real_output() {
    let page = read("README.md");
    let session = between(&page, "$ echo '", "```");
    let (grammar, rest) = session
        .split_once("' | cargo run --release -q -- ")
        .unwrap();
    let (args, output) = rest.split_once('\n').unwrap();
    piped(&args.split(' ').collect::<Vec<_>>(), grammar).prints(1, output);
}
