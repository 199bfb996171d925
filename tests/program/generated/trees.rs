//! Trees whose every span is known, and very deep ones.

use saedit::Model;

use super::agreement::{Subject, compare_compiled, compile};
use super::answer::{Answer, Tree};
use super::compiled::Compiled;
use super::drawing::Drawing;

const DEPTH: usize = 200_000;

fn subject(drawing: &Drawing, systems: &[String], words: &[&str]) -> Subject {
    let text = drawing.to_model("", systems);
    let words = words.iter().map(ToString::to_string).collect();
    Subject::new(&text, Model::from_ron(&text).unwrap(), words).unwrap()
}

fn one_parser(block: &str, rules: &str, systems: &[String], words: &[&str]) -> Subject {
    let mut drawing = Drawing::with_tokenizer("");
    drawing.parser("g", block, rules, "lexer.tokens");
    subject(&drawing, systems, words)
}

/// The tree of a subject's first word.
fn first_tree(subjects: &[Subject], compiled: &Compiled, number: usize) -> Tree {
    match compiled.answers(number, &subjects[number].words[..1]).pop() {
        Some(Answer::Tree(tree)) => tree,
        other => panic!("{other:?}"),
    }
}

#[test]
fn spans_are_bytes_and_leave_out_what_is_skipped_around_them() {
    let mut cascade = Drawing::with_tokenizer("");
    let rest = cascade.parser("first", "LlParser()", "A -> a a", "lexer.tokens");
    cascade.parser("second", "SlrParser()", "B -> B b | b", &rest);
    let sums = "E -> E + T | T\nT -> é | O x\nO -> eps";
    let subjects = [
        one_parser("LrParser()", sums, &[], &[" é +\n é ", "x"]),
        subject(&cascade, &[], &["a a bb"]),
    ];
    let compiled = compile(&subjects);
    compare_compiled(&subjects, &compiled);

    let sum = first_tree(&subjects, &compiled, 0);
    assert_eq!(
        sum.outline(),
        "E 1..9 ( E 1..3 ( T 1..3 ( é 1..3 ) ) + 4..5 T 7..9 ( é 7..9 ) )"
    );
    let rules = |tree: &Tree| -> Vec<String> {
        let rules = tree.nodes.iter().filter_map(|node| node.rule.as_ref());
        Vec::from_iter(rules.map(|rule| format!("{} {}", rule.number, rule.text)))
    };
    assert_eq!(
        rules(&sum),
        ["1 E → E + T", "2 E → T", "3 T → é", "3 T → é"]
    );
    let Some(Answer::Tree(erased)) = compiled.answers(0, &["x".into()]).pop() else {
        panic!("x is not accepted");
    };
    assert_eq!(rules(&erased), ["2 E → T", "4 T → O x", "5 O → ε"]);

    let outline = first_tree(&subjects, &compiled, 1).outline();
    let parts = " 0..6 ( A 0..3 ( a 0..1 a 2..3 ) B 4..6 ( B 4..5 ( b 4..5 ) b 5..6 ) )";
    assert!(outline.ends_with(parts), "{outline}");
}

#[test]
fn nothing_recurses_on_brackets_or_on_calls() {
    let open = "(".repeat(DEPTH) + "x";
    let closed = open.clone() + &")".repeat(DEPTH);
    let words = [&*closed, &*open];
    let brackets = "S -> ( S ) | x";
    let calling = r#"LlParser(calls: [("inner", "group")])"#;
    let mut group = Drawing::callee();
    let rest = group.parser("g", calling, "S -> ( inner ) | x", "tokens.out");
    group.wire(&rest, "remaining.in");
    let subjects = [
        one_parser("LlParser()", brackets, &[], &words),
        one_parser("SlrParser()", brackets, &[], &words),
        one_parser(calling, "S -> inner", &[group.to_system("group")], &words),
    ];
    let compiled = compile(&subjects);

    // Each level has its brackets and S. A call adds a node between two levels.
    for (number, size, depth) in [
        (0, 3 * DEPTH + 2, DEPTH + 1),
        (1, 3 * DEPTH + 2, DEPTH + 1),
        (2, 4 * DEPTH + 4, 2 * DEPTH + 3),
    ] {
        let answers = compiled.answers(number, &subjects[number].words);
        let [Answer::Tree(tree), Answer::Error(error)] = &answers[..] else {
            panic!("{answers:?}");
        };
        assert_eq!((tree.size, tree.depth), (size, depth));
        assert!(error.is_rejection && error.expected == ["‘)’"], "{error:?}");
        assert_eq!(error.place.as_ref().unwrap().offset, open.len());
    }
}
