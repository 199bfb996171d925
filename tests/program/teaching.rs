//! Setting up a shell, and text as it comes from slides.

use crate::support::{Scratch, saedit};

#[test]
fn completions_and_the_man_page_know_every_command() {
    let help = saedit(&["--help"]).out;
    let listed = help
        .split("Commands:")
        .nth(1)
        .unwrap()
        .split("\n\n")
        .next()
        .unwrap()
        .lines();
    let commands: Vec<&str> = listed
        .filter(|line| !line.starts_with("   "))
        .filter_map(|line| line.split_whitespace().next())
        .filter(|name| *name != "help")
        .collect();
    assert!(commands.contains(&"compare"));
    let man = saedit(&["man"]).out;
    assert!(
        commands
            .iter()
            .all(|command| man.contains(&format!(".SS {command}\n")))
            && man.contains(r"max\-length")
    );
    for shell in ["bash", "zsh", "fish", "powershell"] {
        let script = saedit(&["completions", shell]).out;
        assert!(
            commands.iter().all(|command| script.contains(command)),
            "{shell}"
        );
    }
}

fn single(rules: &str) -> String {
    format!(
        r##"Model(version: 1, nodes: [(id: "in", block: TextSource()), (id: "t", block: Tokenizer()),
            (id: "G", block: GrammarSource(rules: r#"{rules}"#)), (id: "g", block: LlParser())],
            wires: [("in.out", "t.text"), ("t.tokens", "g.tokens"), ("G.grammar", "g.grammar")])"##
    )
}

#[test]
fn rules_pasted_from_slides_mean_what_they_show() {
    let scratch = Scratch::new();
    let words = scratch.file("words", "|a\n|\na\n");
    for rules in [
        "S -> ‘|’ S'\nS' -> “a” | eps",
        "S\u{a0}\u{f0e0}\u{a0}„|“\u{202f}S’\nS' ⟶ a | ϵ",
        "S --> ”|” S′\nS′ –> a | ε",
    ] {
        saedit(&["batch", &scratch.file("m.ron", single(rules)), &words])
            .prints(0, "accept\t|a\naccept\t|\nreject\ta\n");
    }
    saedit(&["run", &scratch.file("m.ron", single("S -> a\u{200b} b"))])
        .refuses("line 1, column 7: this is an invisible character");
    let spaced = single("S -> a").replace("block: ", "block:\u{a0}");
    assert_eq!(
        saedit(&["run", &scratch.file("m.ron", spaced), "--input", "a"]).code,
        0
    );
}

#[test]
fn an_accented_letter_is_one_letter_however_it_is_written() {
    let scratch = Scratch::new();
    for written in ["é", "e\u{301}"] {
        let model = scratch.file("m.ron", single(&format!("S -> {written} x")));
        let words = scratch.file("words", "éx\ne\u{301}x\nex\n");
        saedit(&["batch", &model, &words]).prints(0, "accept\téx\naccept\te\u{301}x\nreject\tex\n");
    }
    let grammar = scratch.file("g.txt", "S -> É\nE\u{301} -> a");
    assert_eq!(
        saedit(&["analyze", &grammar, "--json"]).json()["first"]["S"],
        serde_json::json!(["a"])
    );
}

#[test]
fn a_doubled_bar_is_warned_of() {
    let warns = |grammar: &str| {
        let done = crate::support::piped(&["run", "-", "--input", "b"], grammar);
        assert_eq!(done.code, 0, "{done:?}");
        (done.out + &done.err).contains("‘||’ is read as two bars")
    };
    assert!(warns("S -> aS || b") && warns("S -> a S||b"));
    assert!(!warns("S -> a S | eps | b") && !warns("S -> a '||' S | b"));
}
