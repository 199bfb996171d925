//! LALR(1) tables against Bison: the time for C, and the memory for a large grammar.

use crate::support::{Bench, SAEDIT, race, single};

/// Names a Yacc file that accepts the empty input, such as PostgreSQL's `src/backend/parser/gram.y`.
const LARGE: &str = "SAEDIT_LARGE_GRAMMAR";

pub(crate) fn run(bench: &Bench) {
    time_for_c(bench);
    match std::env::var(LARGE) {
        Ok(path) => memory_for(&path, bench),
        Err(_) => println!("skipped: the memory for a large grammar; set {LARGE} to its Yacc file"),
    }
}

fn memory_for(path: &str, bench: &Bench) {
    let rules = std::fs::read(path).unwrap_or_else(|error| panic!("{LARGE} is {path}: {error}"));
    bench.write("large.y", rules);
    for args in [
        &["import", "large.y", "--output", "large.ron"][..],
        &["run", "large.ron", "--input", ""],
        &["analyze", "large.y", "--skip-lr1"],
        &["analyze", "large.y", "--skip-lr1", "--json"],
    ] {
        let megabytes = bench.peak_bytes(args) / 1e6;
        println!("{megabytes:.0} MB for saedit {}", args.join(" "));
    }

    let analysis = bench.run(SAEDIT, &["analyze", "large.y", "--skip-lr1", "--json"]);
    let analysis: serde_json::Value = serde_json::from_str(&analysis).expect("JSON");
    bench.run("bison", &["-Wnone", "--report=state", "large.y"]);
    let report = std::fs::read_to_string(bench.path("large.output")).expect("Bison's report");
    let (conflicts, states): (Vec<&str>, Vec<&str>) = report
        .lines()
        .filter(|line| line.starts_with("State "))
        .partition(|line| line.contains("conflicts:"));
    // Bison has one more state, after the end of the input.
    assert_eq!(analysis["states"]["lr0"], states.len() - 1);
    for (key, kind) in [
        ("shift_reduce", "shift/reduce"),
        ("reduce_reduce", "reduce/reduce"),
    ] {
        // "State 7 conflicts: 1 shift/reduce, 2 reduce/reduce"
        let count: u64 = conflicts
            .iter()
            .flat_map(|line| line.split([':', ',']))
            .filter_map(|part| part.strip_suffix(kind)?.trim().parse::<u64>().ok())
            .sum();
        assert_eq!(analysis["after_precedence"]["lalr1"][key], count);
        println!("{count} {kind} conflicts, as Bison finds");
    }
    println!("{} states, as Bison finds", states.len() - 1);
}

fn time_for_c(bench: &Bench) {
    let rules = include_str!("c.grammar");
    bench.write("c.grammar", rules);
    bench.write(
        "c.y",
        bench.run(SAEDIT, &["analyze", "c.grammar", "--yacc"]),
    );
    bench.write(
        "c.ron",
        single("mode: Words", rules, "LrParser(resolve: true)"),
    );
    let analysis = bench.run(SAEDIT, &["analyze", "c.grammar", "--json", "--skip-lr1"]);
    let states =
        serde_json::from_str::<serde_json::Value>(&analysis).expect("JSON")["states"]["lr0"]
            .clone();
    let mut ours = || {
        _ = bench.run(
            SAEDIT,
            &["run", "c.ron", "--input", "int id ( ) { return integer ; }"],
        )
    };
    let mut whole = || _ = bench.run("bison", &["-Wnone", "c.y"]);
    let mut bare = || _ = bench.run("bison", &["-Wnone", "-fsyntax-only", "c.y"]);
    let [ours, whole, bare] = race(21, [&mut ours, &mut whole, &mut bare]);
    println!("{states} states, whole processes: saedit {ours:.1} ms");
    println!(
        "bison {whole:.1} ms (ratio {:.2}); without writing a parser {bare:.1} ms (ratio {:.2})",
        ours / whole,
        ours / bare
    );
}
