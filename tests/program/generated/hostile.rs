//! User text stays text, and no name of the user's upsets the compiler.

use saedit::{Form, Model};

use super::agreement::{Subject, compare_all, steers};
use super::compiled::check_modules;
use super::drawing::Drawing;
use super::examples::assert_formatted;

/// What would end a string or a comment, or set off a lint.
const TEXTS: &[&str] = &[
    "\"; compile_error!(\"string\"); \"",
    "\"#; compile_error!(); r#\"",
    "*/ compile_error!(); /*",
    "x\ncompile_error!();",
    "x\rcompile_error!();",
    "/* \\",
    "{} {0} {{",
    "\u{202e}x\u{2066}",
    "\u{0}\u{1b}\u{85}\u{2028}\t\u{200b}x",
    "```\n    compile_error!();\n```",
    "it's",
];

/// Keywords, names that generated code is likely to use, and names that are the same once they are identifiers.
const NAMES: &str = "fn self Self crate super _ __ gen type r#fn Ok Some None Vec std run text main check parse \
                     accepts visit Error Node Tree Rule tokens TOKENS RULES state a-b a_b aB AB a__b a+b 1 1st \
                     é É 名前 𝒜 ß SS + ++";

fn all() -> Vec<&'static str> {
    TEXTS.iter().copied().chain(NAMES.split(' ')).collect()
}

/// One letter for each text, which stands for it in words.
fn letter(index: usize) -> char {
    char::from_u32(0x4e00 + index as u32).unwrap()
}

/// A word of the first `count` letters, and each start of it with a fault.
fn words(count: usize) -> Vec<String> {
    let start = |length| String::from_iter((0..length).map(letter));
    let faulty = |length| {
        [
            start(length),
            start(length) + "?",
            start(length) + &start(1),
        ]
    };
    (0..=count).flat_map(faulty).collect()
}

fn subject(name: &str, drawing: &Drawing, systems: &[String], words: Vec<String>) -> Subject {
    let title = all().join(" ");
    let model = Model::from_ron(&drawing.to_model(&title, systems)).unwrap();
    Subject::new(name, model, words).unwrap_or_else(|refusal| panic!("{name}: {refusal}"))
}

/// A cascade of one parser for each id.
fn in_ids() -> Subject {
    let mut drawing = Drawing::with_tokenizer("");
    let mut rest = "lexer.tokens".to_owned();
    for (index, id) in all().into_iter().enumerate() {
        let block = ["LlParser()", "SlrParser()"][index % 2];
        rest = drawing.parser(id, block, &format!("S -> {}", letter(index)), &rest);
    }
    subject("ids", &drawing, &[], words(all().len()))
}

/// A grammar cannot spell a symbol with a line end.
fn terminals() -> Vec<&'static str> {
    let mut names = all();
    names.retain(|name| !name.contains('\n'));
    names
}

fn in_terminals(block: &str) -> Subject {
    let mut patterns = String::new();
    let mut rules = String::from("S ->");
    for (index, name) in terminals().into_iter().enumerate() {
        patterns += &format!("({:?}, \"{}\"), ", format!("'{name}'"), letter(index));
        let quote = if name.contains('\'') { '"' } else { '\'' };
        rules += &format!(" {quote}{name}{quote}");
    }
    let mut drawing = Drawing::with_tokenizer(&format!("mode: Patterns, patterns: [{patterns}]"));
    drawing.parser("g", block, &rules, "lexer.tokens");
    subject("terminals", &drawing, &[], words(terminals().len()))
}

fn in_nonterminals(block: &str) -> Subject {
    let more = ["*/", "/*", "x\\", "{}", "x\"", "x\u{202e}"];
    let names: Vec<&str> = NAMES.split(' ').chain(more).collect();
    let mut rules = format!("Start -> {}\n", names.join(" "));
    for (index, name) in names.iter().enumerate() {
        rules += &format!("{name} -> {} | ! {name} !\n", letter(index));
    }
    let mut drawing = Drawing::with_tokenizer("");
    drawing.parser("g", block, &rules, "lexer.tokens");
    subject("nonterminals", &drawing, &[], words(names.len()))
}

/// One parser that calls a sub-system of each name.
fn in_calls() -> Subject {
    let mut systems = Vec::new();
    let mut calls = String::new();
    let mut rules = String::from("S ->");
    for (index, name) in all().into_iter().enumerate() {
        let mut callee = Drawing::callee();
        let reads = format!("S -> {}", letter(index));
        let rest = callee.parser("g", "LlParser()", &reads, "tokens.out");
        callee.wire(&rest, "remaining.in");
        systems.push(callee.to_system(name));
        calls += &format!("(\"call{index}\", {name:?}), ");
        rules += &format!(" call{index}");
    }
    let mut drawing = Drawing::with_tokenizer("");
    let block = format!("LlParser(calls: [{calls}])");
    drawing.parser("g", &block, &rules, "lexer.tokens");
    subject("sub-systems", &drawing, &systems, words(all().len()))
}

/// Each check rejects another word, and the Tokenizer has states with such names.
fn in_messages() -> Subject {
    let text = TEXTS.join(" ");
    let line = text.replace(['\n', '\''], " ");
    let mut rules = format!("a: a\nb: b\nc: c\nerror '{line}': !\n");
    for (index, state) in ["fn", "Self", "_", "a_b", "aB", "AB", "1", "名前"]
        .iter()
        .enumerate()
    {
        rules += &format!("skip, push {state}: {index}\n<{state}> skip, pop: x\n");
    }
    let mut drawing = Drawing::with_tokenizer(&format!("mode: Rules, rules: {rules:?}"));
    let any = "S -> a S | b S | c S | eps";
    drawing.parser("g", "LlParser()", any, "lexer.tokens");
    let allowed = format!(
        "SymbolListSource(text: {:?}, format: Whitespace)",
        format!("a b {text}")
    );
    let allowed = drawing.add(&allowed, &[]) + ".out";
    let two = drawing.add("IntSource(value: 2)", &[]) + ".out";
    let compare = format!("Compare(relation: Unequal, what: {text:?})");
    drawing.add(&compare, &[("number", "g.steps"), ("bound", &two)]);
    drawing.add(
        &format!("AllDifferent(complaint: {text:?})"),
        &[("in", "g.parsed")],
    );
    let among = format!("Among(complaint: {text:?})");
    drawing.add(&among, &[("in", "g.parsed"), ("those", &allowed)]);
    drawing.add(&format!("Forest(root: {text:?})"), &[("in1", "g.tree")]);
    let words = ["ab", "a", "aa", "ac", "a!", "0x1x2x3x4x5x6x7xab", "7", "1a"];
    subject("messages", &drawing, &[], words.map(String::from).into())
}

fn subjects() -> Vec<Subject> {
    vec![
        in_ids(),
        in_terminals("LlParser()"),
        in_terminals("LrParser()"),
        in_nonterminals("LlParser()"),
        in_nonterminals("LrParser()"),
        in_calls(),
        in_messages(),
    ]
}

fn modules(subjects: &[Subject]) -> Vec<String> {
    let module = |subject: &Subject| saedit::generate(&subject.model, Form::Module).unwrap();
    subjects.iter().map(module).collect()
}

#[test]
fn user_text_stays_text() {
    let subjects = subjects();
    let tally = compare_all(&subjects);
    assert!(tally.accepted >= subjects.len(), "{tally:?}");
    check_modules(&modules(&subjects));
}

#[test]
fn user_text_steers_no_terminal_and_is_no_doctest() {
    for code in modules(&subjects()) {
        assert_eq!(code.lines().find(|line| line.contains(steers)), None);
        let docs = code
            .lines()
            .filter_map(|line| line.trim().strip_prefix("///"));
        for line in docs.filter(|line| line.contains("compile_error") || line.contains("```")) {
            let starts_code = line.starts_with("    ") || line.trim().starts_with("```");
            assert!(!starts_code, "{line}");
        }
    }
}

#[test]
#[ignore = "needs rustfmt"]
fn rustfmt_leaves_user_text_as_it_is() {
    assert_formatted(&modules(&subjects()));
}
