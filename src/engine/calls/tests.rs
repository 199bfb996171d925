//! Calls, against plain predicates and against the same rules with no calls.

use std::fmt::Write;

use proptest::prelude::*;

use super::WhichCall;
use crate::block_kit::{Detail, Param, Topic, Value};
use crate::grammar::testing::{Tally, all_words, for_cases};
use crate::limits::Cancel;
use crate::model::{Edit, Model};
use crate::{Engine, Report, Verdict};

const PARSERS: [&str; 3] = ["LlParser", "SlrParser", "LrParser"];

/// A line is a node, or else a wire.
fn canvas(lines: &[&str]) -> String {
    let mut nodes = String::new();
    let mut wires = String::new();
    for line in lines {
        match line.split_once(' ').unwrap() {
            (from, to) if from.contains('.') => write!(wires, "({from:?}, {to:?}),").unwrap(),
            (id, block) => write!(nodes, "(id: {id:?}, block: {block}),").unwrap(),
        }
    }
    format!("nodes: [{nodes}], wires: [{wires}]")
}

/// The parser `g` with the grammar `G`. It calls the sub-systems of the same names as `called`.
fn parser(kind: &str, rules: &str, called: &[&str]) -> [String; 3] {
    let calls: Vec<_> = called.iter().map(|name| (name, name)).collect();
    [
        format!("G GrammarSource(rules: {rules:?}, spacing: Words)"),
        format!("g {kind}(calls: {calls:?})"),
        "G.grammar g.grammar".into(),
    ]
}

fn system(name: &str, lines: &[&str]) -> String {
    let ports = [
        "tokens Inlet(type: SymbolList)",
        "remaining Outlet(type: SymbolList)",
    ];
    format!("(name: {name:?}, {}),", canvas(&[&ports, lines].concat()))
}

/// A sub-system of one parser.
fn simple(name: &str, kind: &str, rules: &str, called: &[&str]) -> String {
    let [grammar, parser, wire] = parser(kind, rules, called);
    let ends = ["tokens.out g.tokens", "g.remaining remaining.in"];
    system(name, &[&grammar, &parser, &wire, ends[0], ends[1]])
}

fn model_with(parser: [String; 3], more: &[&str], systems: &str) -> Model {
    let mut lines = vec![
        "input TextSource()",
        "lexer Tokenizer()",
        "input.out lexer.text",
        "lexer.tokens g.tokens",
    ];
    lines.extend(parser.iter().map(String::as_str));
    lines.extend(more);
    let text = format!(
        "Model(version: 1, {}, systems: [{systems}])",
        canvas(&lines)
    );
    Model::from_ron(&text).unwrap()
}

fn model(kind: &str, rules: &str, called: &[&str], systems: &str) -> Model {
    model_with(parser(kind, rules, called), &[], systems)
}

/// aⁿbⁿcⁿ, for n of 1 or more.
fn abc() -> String {
    system(
        "abc",
        &[
            r#"A GrammarSource(rules: "A -> a R\nR -> a R | eps")"#,
            r#"B GrammarSource(rules: "B -> b R\nR -> b R | eps")"#,
            r#"C GrammarSource(rules: "C -> c R\nR -> c R | eps")"#,
            "a LlParser()",
            "b LlParser()",
            "c SlrParser()",
            "A.grammar a.grammar",
            "B.grammar b.grammar",
            "C.grammar c.grammar",
            "tokens.out a.tokens",
            "a.remaining b.tokens",
            "b.remaining c.tokens",
            "c.remaining remaining.in",
            "a.steps b.sync",
            "a.steps c.sync",
        ],
    )
}

fn triples(kind: &str) -> Model {
    model(kind, "S -> abc S | eps", &["abc"], &abc())
}

fn report(model: &Model, word: &str) -> Report {
    let mut engine = Engine::new(model);
    engine.set_input(word).unwrap();
    engine.evaluate()
}

/// The verdicts, which must be the same at every detail.
fn verdicts(model: &Model, words: &[String]) -> Vec<Verdict> {
    let mut engines = [Detail::Verdict, Detail::Values].map(|it| Engine::with_detail(model, it));
    let judge = |word: &String| {
        let [terse, full] = engines.each_mut().map(|engine| {
            engine.set_input(word).unwrap();
            engine.evaluate().verdict()
        });
        assert_eq!(terse, full, "{word:?}");
        full
    };
    words.iter().map(judge).collect()
}

#[track_caller]
fn assert_language(model: &Model, words: &[String], is_word: impl Fn(&str) -> bool) {
    for (word, verdict) in words.iter().zip(verdicts(model, words)) {
        let wanted = if is_word(word) {
            Verdict::Accept
        } else {
            Verdict::Reject
        };
        assert_eq!(
            verdict,
            wanted,
            "{word:?}: {}",
            report(model, word).reason()
        );
    }
}

#[track_caller]
fn assert_error(model: &Model, word: &str, part: &str) {
    let report = report(model, word);
    assert_eq!(report.verdict(), Verdict::Error, "{}", report.reason());
    assert!(report.reason().contains(part), "{}", report.reason());
}

fn tree(report: &Report) -> String {
    let node = report.node("g").unwrap();
    match node.value(node.def.output("tree").unwrap()) {
        Some(Value::Tree(tree)) => tree.show(200),
        _ => panic!("{}", report.reason()),
    }
}

#[test]
fn a_call_checks_its_pattern_each_time_it_is_met() {
    let is_triples = |mut word: &str| {
        while !word.is_empty() {
            let count = word.len() - word.trim_start_matches('a').len();
            let triple = ["a", "b", "c"].map(|letter| letter.repeat(count)).concat();
            match word.strip_prefix(&triple).filter(|_| count > 0) {
                Some(rest) => word = rest,
                None => return false,
            }
        }
        true
    };
    let mut words = all_words("abc", 6);
    words.extend(["abcaabbccabc", "abcaabbcabc", "aabbccaaabbbccc"].map(String::from));
    for kind in PARSERS {
        assert_language(&triples(kind), &words, is_triples);
    }
}

#[test]
fn calls_accept_what_the_same_rules_do_without_calls() {
    let rules = |left: &str, others: &str| {
        let right = format!("([abc]( [abc{others}]){{0,2}}|[{others}]( [abc{others}])?)");
        format!("{left} -> {right}( \\| {right})?( \\| eps)?")
    };
    let patterns = [rules("S", "SXY"), rules("P", "PY"), rules("Q", "XY")];
    let texts = patterns.map(|it| proptest::string::string_regex(&it).unwrap().boxed());
    let kinds = prop::array::uniform3(prop::sample::select(&PARSERS[..]));
    let words = all_words("abc", 4);
    let tally = Tally::new("models with calls that accept a word", 25);
    for_cases(700, (texts, kinds), |([top, x, y], kinds)| {
        let called = |rules: &str| -> Vec<&str> {
            let names = ["X", "Y"].into_iter();
            names.filter(|name| rules.contains(name)).collect()
        };
        let systems =
            simple("X", kinds[1], &x, &called(&x)) + &simple("Y", kinds[2], &y, &called(&y));
        let calling = model(kinds[0], &top, &called(&top), &systems);
        let first = report(&calling, "");
        if called(&top).is_empty() || first.verdict() == Verdict::Error {
            return;
        }
        let all = format!("{top}\nX -> P\nY -> Q\n{x}\n{y}");
        let mut earley = parser("EarleyParser", &all, &[]);
        earley[1] = "g EarleyParser()".into();
        let wanted = verdicts(&model_with(earley, &[], ""), &words);
        let found = verdicts(&calling, &words);
        // A callee reads as far as it can. That loses words only if the rules together leave a choice.
        let whole = report(&model("LlParser", &all, &[], ""), "");
        let is_deterministic = whole.verdict() != Verdict::Error;
        for ((word, found), wanted) in words.iter().zip(&found).zip(wanted) {
            if is_deterministic || *found == Verdict::Accept {
                assert_eq!(*found, wanted, "{word:?} by {kinds:?} on\n{all}");
            }
        }
        tally.count_if(is_deterministic && found.contains(&Verdict::Accept));
    });
    tally.assert_enough();
}

#[test]
fn precedence_forbids_a_chain_of_calls() {
    let operand = simple("x", "LlParser", "X -> a", &[]);
    let model = model("LrParser", "%nonassoc <\nE -> E < E | x", &["x"], &operand);
    let words = ["a", "a<a", "a<a<a"].map(String::from);
    assert_eq!(
        verdicts(&model, &words),
        [Verdict::Accept, Verdict::Accept, Verdict::Reject]
    );
}

#[test]
fn a_rejection_names_the_call_and_the_place() {
    let report = report(&triples("LlParser"), "abc\naabcc");
    assert_eq!(
        report.reason(),
        "g: in the call of ‘abc’ at line 2, column 1, b: Sync+ failed: took 2 steps, needs 3"
    );
    let marks = &report.node("g").unwrap().outcome.marks;
    assert!(marks.len() == 1 && marks[0] == (6..7), "{marks:?}");
}

#[test]
fn the_tree_of_a_call_is_a_subtree() {
    for kind in PARSERS {
        let report = report(&triples(kind), "abcabc");
        let triple = "abc(A(a R()) B(b R()) C(c R()))";
        assert_eq!(tree(&report), format!("S({triple} S({triple} S()))"));
        let node = report.node("g").unwrap();
        assert_eq!(node.outcome.message, "read 6 tokens in 3 steps and 2 calls");
    }
}

/// Each pair of brackets begins with as many a's as it ends with b's.
fn nested(kind: &str) -> Model {
    let [grammar, inner, wire] = parser(kind, "M -> pair M | eps", &["pair"]);
    let pair = system(
        "pair",
        &[
            r#"A GrammarSource(rules: "A -> [ R\nR -> a R | eps")"#,
            r#"B GrammarSource(rules: "B -> b B | ] E\nE -> eps")"#,
            "a LlParser()",
            "b LlParser()",
            &grammar,
            &inner,
            &wire,
            "A.grammar a.grammar",
            "B.grammar b.grammar",
            "tokens.out a.tokens",
            "a.remaining g.tokens",
            "g.remaining b.tokens",
            "b.remaining remaining.in",
            "a.steps b.sync",
        ],
    );
    model(kind, "S -> pair", &["pair"], &pair)
}

#[test]
fn a_sub_system_calls_itself() {
    let accepted = ["[]", "[ab]", "[aa[ab][]bb]", "[a[[aabb]]b]"];
    let rejected = [
        "",
        "[a]",
        "[a[]]",
        "[a[b]b]",
        "[aa[ab]b]",
        "[a[aabb]bb]",
        "[][]",
    ];
    let words: Vec<String> = accepted
        .iter()
        .chain(&rejected)
        .map(|it| it.to_string())
        .collect();
    for kind in PARSERS {
        assert_language(&nested(kind), &words, |word| accepted.contains(&word));
    }
    let model = nested("LlParser");
    assert!(
        report(&model, "[a[[a]]b]")
            .reason()
            .contains("column 4, b: Sync+")
    );
    let report = report(&model, "[[][]]");
    let calls = report.node("g").unwrap().outcome.calls.clone().unwrap();
    let stretches = calls
        .stretches
        .iter()
        .map(|it| (it.tokens.clone(), it.depth));
    assert!(stretches.eq([(0..6, 0), (1..3, 1), (3..5, 1)]));
}

#[test]
fn depth_is_no_trouble() {
    let depth = 20_000;
    let word = "[".repeat(depth) + &"]".repeat(depth);
    let deep = report(&nested("LlParser"), &word);
    assert!(tree(&deep).starts_with("S(pair(A([ R()) M(pair("));
    let wrong = word.replace("[]", "[a]");
    assert!(
        report(&nested("LlParser"), &wrong)
            .reason()
            .contains("column 20000,")
    );
}

/// The first row sets the length of the others.
fn rows() -> Model {
    let [grammar, inner, wire] = parser("LlParser", "R -> a R | ;", &[]);
    let row = system(
        "row",
        &[
            "length Inlet(type: Int)",
            &grammar,
            &inner,
            &wire,
            "tokens.out g.tokens",
            "g.remaining remaining.in",
            "length.out g.sync",
        ],
    );
    let more = ["n IntSource(value: 3)", "n.out g.row:length"];
    model_with(
        parser("LlParser", "S -> row S | eps", &["row"]),
        &more,
        &row,
    )
}

#[test]
fn other_inlets_are_inputs_of_the_caller() {
    let is_rows = |word: &str| word == "aa;".repeat(word.len() / 3);
    assert_language(&rows(), &all_words("a;", 7), is_rows);
    assert!(Model::from_ron(&rows().to_ron()).unwrap() == rows());
}

#[test]
fn the_caller_follows_edits_of_what_it_calls() {
    let within = |edit| Edit::Within("row".into(), Box::new(edit));
    let renamed = rows()
        .edited(within(Edit::Rename("length".into(), "width".into())))
        .and_then(|it| it.edited(Edit::RenameSystem("row".into(), "line".into())))
        .unwrap();
    assert!(renamed.to_ron().contains(r#"("n.out", "g.row:width")"#));
    assert_eq!(report(&renamed, "aa;a;").verdict(), Verdict::Reject);
    assert!(renamed.edited(Edit::Define("line".into(), None)).is_err());

    let mut engine = Engine::new(&rows());
    engine.set_input("a;").unwrap();
    assert_eq!(engine.evaluate().verdict(), Verdict::Reject);
    let free = rows()
        .edited(Edit::Set("input".into(), 0, Param::text("a;")))
        .and_then(|it| it.edited(within(Edit::Remove(vec!["length".into()]))))
        .unwrap();
    engine.set_model(&free);
    assert_eq!(engine.evaluate().verdict(), Verdict::Accept);
    assert!(Model::from_ron(&free.to_ron()).unwrap() == free);
}

#[test]
fn a_callee_is_given_its_grammar() {
    let read = system(
        "read",
        &[
            "rules Inlet(type: Grammar)",
            "g LlParser()",
            "rules.out g.grammar",
            "tokens.out g.tokens",
            "g.remaining remaining.in",
        ],
    );
    let mut top = parser("LlParser", "S -> x S | y S | eps", &[]);
    top[1] = r#"g LlParser(calls: [("x", "read"), ("y", "read")])"#.into();
    let more = [
        r#"X GrammarSource(rules: "X -> a b")"#,
        r#"Y GrammarSource(rules: "Y -> b b")"#,
        "X.grammar g.x:rules",
        "Y.grammar g.y:rules",
    ];
    let is_pairs = |word: &str| word.as_bytes().chunks(2).all(|it| it.get(1) == Some(&b'b'));
    assert_language(
        &model_with(top, &more, &read),
        &all_words("ab", 6),
        is_pairs,
    );
}

#[test]
fn faults_show_before_any_call_is_made() {
    let with = |rules: &str, inner: &str, called: &[&str]| {
        model(
            "LlParser",
            rules,
            &["X"],
            &simple("X", "LlParser", inner, called),
        )
    };
    let unused = "S -> b | c X";
    assert_error(
        &with(unused, "P -> a | a a", &[]),
        "b",
        "in ‘X’, g: the grammar is not LL(1)",
    );
    assert_error(
        &with(unused, "P -> X a", &["X"]),
        "b",
        "‘X’ can call itself without reading",
    );
    assert_error(
        &with("S -> X | a", "P -> a", &[]),
        "a",
        "on ‘a’ it could go on with the call of ‘X’",
    );
    assert_error(&with("S -> b", "P -> a", &[]), "b", "has no symbol ‘X’");
    assert_error(
        &model("SlrParser", unused, &["X"], ""),
        "b",
        "there is no sub-system ‘X’",
    );
    let portless = r#"(name: "X", nodes: [])"#;
    assert_error(
        &model("LrParser", unused, &["X"], portless),
        "b",
        "needs an Inlet",
    );
}

#[test]
fn a_circle_that_only_a_run_can_show_is_an_error() {
    let [grammar, inner, wire] = parser("LlParser", "P -> X", &["X"]);
    let circle = system(
        "X",
        &[
            "none SymbolListSource()",
            "c Comparator()",
            &grammar,
            &inner,
            &wire,
            "none.out c.expected",
            "tokens.out c.tokens",
            "c.remaining g.tokens",
            "g.remaining remaining.in",
        ],
    );
    let model = model("LlParser", "S -> X", &["X"], &circle);
    assert_error(&model, "a", "calls itself without reading");
}

#[test]
fn any_call_can_be_entered() {
    let cancel = Cancel::new();
    let mut engine = Engine::new(&nested("LlParser"));
    engine.set_input("[[][aab]]").unwrap();
    engine.evaluate();
    let mut enter = |within: Option<&Engine>, which| {
        engine
            .enter_call(within, "g", "pair", which, &cancel)
            .unwrap()
    };
    let outer = enter(None, WhichCall::Made(0)).unwrap();
    let first = enter(Some(&outer), WhichCall::Made(0)).unwrap();
    assert_eq!(first.report().verdict(), Verdict::Accept);
    let mut second = enter(Some(&outer), WhichCall::Made(1)).unwrap();
    assert!(second.report() == enter(None, WhichCall::Failed).unwrap().report());
    let unmade = enter(Some(&outer), WhichCall::Made(2)).unwrap().report();
    assert!(unmade.reason().contains("makes no such call"));
    assert_eq!(second.page("a", Topic::Step(0), &cancel).unwrap().steps, 8);
}

#[test]
fn tables_are_built_once() {
    let table = |engine: &Engine| {
        let callee = &engine.callees.all[0].engine;
        let memo = &callee.memos[callee.board.model.index_of("a").unwrap()];
        memo.find::<std::sync::Arc<crate::parse::ll::Table>>()
            .unwrap()
    };
    let mut engine = Engine::new(&triples("LlParser"));
    engine.evaluate();
    let before = table(&engine);
    let edit = Edit::Set("input".into(), 0, Param::text("abcabc"));
    engine.set_model(&triples("LlParser").edited(edit).unwrap());
    assert_eq!(engine.evaluate().verdict(), Verdict::Accept);
    assert!(std::sync::Arc::ptr_eq(&before, &table(&engine)));
}
