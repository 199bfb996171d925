//! A cascade against the engine.

use proptest::prelude::*;
use proptest::sample::select;

use super::{Cascade, cascade_of};
use crate::engine::{Engine, Judge, Verdict};
use crate::grammar::testing::{Tally, all_words, any_rules, for_cases};
use crate::limits::Cancel;
use crate::model::testing::{any_dice, any_example};
use crate::model::{Model, gallery};

fn cascade(model: &Model) -> Option<Cascade> {
    let mut engine = Engine::new(model);
    engine.evaluate();
    cascade_of(&mut engine, &Cancel::new())
}

/// The verdicts, if the model is a cascade. They are checked against the engine's.
fn checked_verdicts(model: &Model, words: &[impl AsRef<str>]) -> Option<Vec<Verdict>> {
    let mut cascade = cascade(model)?;
    let mut engine = Engine::new(model);
    let checked = |word: &str| {
        engine.set_input(word).unwrap();
        let verdict = engine.evaluate().verdict();
        let quick = cascade.verdict(word, &Cancel::new());
        assert_eq!(quick.unwrap_or(Verdict::Error), verdict, "on {word:?}");
        verdict
    };
    Some(words.iter().map(AsRef::as_ref).map(checked).collect())
}

fn model(nodes: &str, wires: &str) -> Model {
    let text = format!("Model(version: 1, nodes: [{nodes}], wires: [{wires}])");
    Model::from_ron(&text).unwrap()
}

fn single(source: &str, tokenizer: &str, rules: &str) -> Model {
    model(
        &format!(
            r#"(id: "input", block: TextSource({source})), (id: "lexer", block: Tokenizer({tokenizer})),
               (id: "G", block: GrammarSource(rules: {rules:?}, spacing: Words)), (id: "g", block: LlParser()),
               (id: "tree", block: TreeDisplay())"#
        ),
        r#"("input.out", "lexer.text"), ("lexer.tokens", "g.tokens"), ("G.grammar", "g.grammar"),
           ("g.tree", "tree.in")"#,
    )
}

fn any_parser() -> impl Strategy<Value = (&'static str, String)> {
    let blocks = &[
        "LlParser()",
        "LlParser()",
        "LlParser(running_sync: true)",
        "SlrParser()",
        "LrParser(resolve: true)",
    ];
    let tame = &[
        "S -> a S | eps",
        "S -> b S | eps",
        "S -> a S b | eps",
        "S -> c | a S",
        "S -> a S | b S | c S | eps",
    ];
    let rules = prop_oneof![4 => select(tame).prop_map(String::from), 1 => any_rules()];
    (select(blocks), rules)
}

/// Three parsers, each of which reads after any stage before it, with some of many more wires.
fn any_network() -> impl Strategy<Value = Model> {
    let extras = vec![
        ("g0.steps", "g1.sync"),
        ("g1.steps", "g2.not_sync"),
        ("g0.steps", "g2.min_steps"),
        ("g1.steps", "g2.max_steps"),
        ("two.out", "g0.min_steps"),
        ("two.out", "g1.max_steps"),
        ("some.out", "g2.sync"),
        ("some.out", "g0.not_sync"),
        ("none.out", "g0.sync"),
        ("some.out", "g1.track"),
        ("set.out", "g0.end"),
        ("set.out", "g2.end"),
        ("set.out", "done.end"),
        ("g2.remaining", "done.in1"),
        ("g1.remaining", "done.in2"),
        ("g0.remaining", "done.in3"),
    ];
    let parsers = [any_parser(), any_parser(), any_parser()];
    let extras = prop::sample::subsequence(extras, 0..5);
    (parsers, [0..1usize, 0..2, 0..3], extras).prop_map(|(parsers, sources, extras)| {
        let mut nodes = String::from(
            r#"(id: "input", block: TextSource()), (id: "lexer", block: Tokenizer()),
               (id: "two", block: IntSource(value: 2)), (id: "some", block: IntListSource(text: "1, 3")),
               (id: "none", block: IntListSource()), (id: "set", block: SymbolSetSource(text: "b, $")),"#,
        );
        let mut wires = String::from(r#"("input.out", "lexer.text"),"#);
        for (index, ((block, rules), source)) in parsers.into_iter().zip(sources).enumerate() {
            nodes += &format!(
                r#"(id: "g{index}", block: {block}),
                   (id: "G{index}", block: GrammarSource(rules: {rules:?}, spacing: Words)),"#
            );
            let tokens = ["lexer.tokens", "g0.remaining", "g1.remaining"][source];
            wires += &format!(
                r#"("{tokens}", "g{index}.tokens"), ("G{index}.grammar", "g{index}.grammar"),"#
            );
        }
        if extras.iter().any(|(_, to)| to.starts_with("done")) {
            nodes += r#"(id: "done", block: Acceptor())"#;
        }
        wires.extend(extras.iter().map(|wire| format!("{wire:?},")));
        model(&nodes, &wires)
    })
}

#[test]
fn a_network_of_parsers_gives_the_engines_verdicts() {
    let mut words = all_words("abc", 4);
    words.extend(["a$", "a b", "é", "abd"].map(String::from));
    let mixed = Tally::new("a cascade that accepts some words", 40);
    for_cases(300, any_network(), |model| {
        let verdicts = checked_verdicts(&model, &words).unwrap_or_default();
        mixed.count_if(verdicts.contains(&Verdict::Accept));
    });
    mixed.assert_enough();
}

#[test]
fn an_edited_example_gives_the_engines_verdicts() {
    let cascades = Tally::new("a cascade", 15);
    let cases = (any_example(), prop::collection::vec(any_dice(), 0..4));
    for_cases(300, cases, |(mut model, dice)| {
        let known = model.accepts.iter().chain(model.rejects.iter());
        let words: Vec<String> = known.cloned().collect();
        for throw in dice {
            model = model.edited(throw.edit(&model)).unwrap_or(model);
        }
        cascades.count_if(checked_verdicts(&model, &words).is_some());
    });
    cascades.assert_enough();
}

#[test]
fn tokens_that_come_and_go_keep_their_meaning() {
    let model = single("", "mode: Words", "S -> begin S end | eps");
    // The words of the grammar get narrow numbers, then wide ones, and are forgotten in between.
    let mut words = Vec::new();
    for strangers in [3, 280, 100, 1, 400, 200] {
        words.push(
            (0..strangers)
                .map(|n| format!("w{strangers}x{n} "))
                .collect(),
        );
        words.push("begin end".to_owned());
        words.push("end begin".to_owned());
    }
    let expected = [Verdict::Reject, Verdict::Accept, Verdict::Reject].repeat(6);
    assert_eq!(checked_verdicts(&model, &words), Some(expected));
}

#[test]
fn accents_are_composed_unless_the_source_is_exact() {
    let verdict = |source| checked_verdicts(&single(source, "", "S -> é"), &["e\u{301}"]);
    assert_eq!(verdict(""), Some(vec![Verdict::Accept]));
    assert_eq!(verdict("exact: true"), Some(vec![Verdict::Reject]));
}

#[test]
fn a_long_word_goes_to_the_engine() {
    let model = gallery::EXAMPLES[0].model();
    let long = ["a", "b", "c"].map(|letter| letter.repeat(7000)).concat();
    let cancel = &Cancel::new();
    assert_eq!(cascade(&model).unwrap().verdict(&long, cancel), None);
    let words = ["abc", &long, &long[1..], "ab", "abc"].repeat(40);
    let verdicts = Judge::new(&model).unwrap().verdicts(&words, cancel);
    let [yes, no] = [Verdict::Accept, Verdict::Reject];
    assert_eq!(verdicts.unwrap(), [yes, yes, no, no, yes].repeat(40));
}
