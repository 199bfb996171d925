//! The pushdown automaton and the transducers, as components.

use proptest::prelude::*;
use serde_json::json;

use crate::block_kit::{Change, Topic, View};
use crate::grammar::testing::{Tally, all_words, for_cases};
use crate::{Cancel, Engine, Model, Report, Verdict};

const BALANCED: &str = r#"PdaParser(table: "start p\nfinal r\np a, eps -> A p\np eps q\nq b, A -> eps q\nq eps, Z -> Z r")"#;

/// A model in which the node `m` reads the input. `nodes` and `wires` are more of them.
fn engine(block: &str, nodes: &str, wires: &str) -> Engine {
    let text = format!(
        r#"Model(version: 1,
        nodes: [(id: "input", block: ProgramSource()), (id: "t", block: Tokenizer()), (id: "m", block: {block}), {nodes}],
        wires: [("input.out", "t.text"), ("t.tokens", "m.tokens"), {wires}])"#
    );
    Engine::new(&Model::from_ron(&text).unwrap())
}

fn report(engine: &mut Engine, word: &str) -> Report {
    engine.set_input(word).unwrap();
    engine.evaluate()
}

fn output(report: &Report, port: &str) -> Option<serde_json::Value> {
    report.node("m").unwrap().output(port)
}

#[test]
fn it_hands_over_and_counts_its_moves() {
    let nodes = r#"(id: "G", block: GrammarSource(rules: "S -> c S | c")), (id: "next", block: EarleyParser())"#;
    let wires = r#"("m.remaining", "next.tokens"), ("G.grammar", "next.grammar")"#;
    let mut engine = engine(BALANCED, nodes, wires);
    let accepted = report(&mut engine, "aabbcc");
    assert_eq!(accepted.verdict(), Verdict::Accept);
    assert_eq!(output(&accepted, "steps"), Some(json!(6)));
    let rejected = report(&mut engine, "aabc");
    let message = rejected.node("m").unwrap().message();
    assert!(message.contains("found ‘c’, expected ‘b’"), "{message}");
    assert!(output(&rejected, "grammar").is_some());
}

#[test]
fn a_longer_run_may_meet_the_restrictions() {
    // One move, and any number of pairs of moves that push.
    let block = r#"PdaParser(table: "start p\nfinal r\np eps, eps -> A q\nq eps p\np a r")"#;
    for (port, number, steps) in [
        ("sync", 7, Some(7)),
        ("sync", 6, None),
        ("not_sync", 1, Some(3)),
        ("min_steps", 4, Some(5)),
        ("max_steps", 0, None),
    ] {
        let node = format!(r#"(id: "n", block: IntSource(value: {number}))"#);
        let mut engine = engine(block, &node, &format!(r#"("n.out", "m.{port}")"#));
        let report = report(&mut engine, "a");
        assert_ne!(report.verdict(), Verdict::Error, "{}", report.reason());
        assert_eq!(
            output(&report, "steps"),
            steps.map(|it| json!(it)),
            "{port}"
        );
    }
}

#[test]
fn the_trace_shows_the_stack_and_the_offer_gives_a_grammar() {
    let mut engine = engine(BALANCED, "", "");
    report(&mut engine, "aabb");
    let mut page = |topic| engine.page("m", topic, &Cancel::default()).unwrap();
    let step = page(Topic::Step(2));
    assert_eq!((step.steps, step.token), (7, Some(2)));
    let stack = ("Stack, top first".to_owned(), "A A Z".to_owned());
    assert!(matches!(&step.views[0], View::Facts(facts) if facts.contains(&stack)));
    let offer = page(Topic::Section(2, 0));
    let View::Action(_, Change::Add(block)) = &offer.views[0] else {
        panic!("{offer:?}");
    };
    let grammar = crate::grammar::testing::grammar(block.text("rules"));
    let sentences = crate::grammar::testing::cut_sentences(&grammar, 5);
    assert!(sentences.contains("aabb") && !sentences.contains("aab"));
}

#[test]
fn a_written_dollar_is_no_end_marker() {
    let nodes =
        r#"(id: "G", block: GrammarSource(rules: "S -> x")), (id: "next", block: EarleyParser())"#;
    let wires = r#"("m.output", "next.tokens"), ("G.grammar", "next.grammar")"#;
    let block = r#"MealyMachine(table: "start p\np a / x p\np b / $ p")"#;
    let mut engine = engine(block, nodes, wires);
    assert_eq!(report(&mut engine, "a").verdict(), Verdict::Accept);
    let rejected = report(&mut engine, "ab");
    assert_eq!(rejected.verdict(), Verdict::Reject);
    let message = rejected.node("next").unwrap().message();
    assert!(message.contains("column 2: found ‘$’"), "{message}");
}

/// The simulator is a table with a row for each state and a column for each letter.
#[test]
fn transducers_write_what_their_tables_say() {
    let stuck = Tally::new("words that are not read", 100);
    let read = Tally::new("words that are read", 100);
    let cell = prop::option::weighted(0.8, (0..3usize, "[xy]{0,2}"));
    let rows = prop::collection::vec(([cell.clone(), cell], "[xy]{0,2}"), 3);
    let spaced = |text: &str| String::from_iter(text.chars().flat_map(|it| [it, ' '])) + "eps";
    for_cases(60, (rows, any::<bool>()), |(rows, is_moore)| {
        let mut table = r"start 0\n".to_owned();
        for (from, (cells, own)) in rows.iter().enumerate() {
            if is_moore {
                table += &format!(r"output {from} {}\n", spaced(own));
            }
            for (cell, letter) in cells.iter().zip(['a', 'b']) {
                table += &match cell {
                    None => continue,
                    Some((to, _)) if is_moore => format!(r"{from} {letter} {to}\n"),
                    Some((to, text)) => format!(r"{from} {letter} / {} {to}\n", spaced(text)),
                };
            }
        }
        let name = if is_moore { "Moore" } else { "Mealy" };
        let mut engine = engine(&format!(r#"{name}Machine(table: "{table}")"#), "", "");
        let simulate = |word: &str| {
            let mut state = 0;
            let mut written = String::from(if is_moore { rows[0].1.as_str() } else { "" });
            for letter in word.bytes() {
                let (to, text) = rows[state].0[usize::from(letter - b'a')].as_ref()?;
                state = *to;
                written += if is_moore { &rows[state].1 } else { text };
            }
            Some(json!(Vec::from_iter(written.chars())))
        };
        for word in all_words("ab", 3) {
            let expected = simulate(&word);
            assert_eq!(output(&report(&mut engine, &word), "output"), expected);
            stuck.count_if(expected.is_none());
            read.count_if(expected.is_some());
        }
    });
    stuck.assert_enough();
    read.assert_enough();
}

#[test]
fn an_added_automaton_reads_what_its_grammar_was_for() {
    use crate::block_kit::Block;
    let pushdown = Change::Add(Block::new(&crate::blocks::automata::pushdown::PUSHDOWN));
    let model = crate::model::gallery::find("abc-ll").unwrap().model();
    let new_wires = |grammar: &str| {
        let edit = model.edit_for(&grammar.into(), &pushdown).unwrap();
        let wires = model.edited(edit).unwrap().wires;
        let new = wires.iter().filter(|wire| !model.wires.contains(wire));
        Vec::from_iter(new.map(|wire| format!("{} {}", wire.from, wire.to.name)))
    };
    assert_eq!(new_wires("G3"), ["g2.remaining tokens"]);
    assert!(new_wires("G1").is_empty());
}
