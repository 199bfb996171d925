//! Whether generated parsers say what the engine says.

use saedit::{Engine, Form, Model, Report, Verdict};
use serde_json::Value;

use super::answer::{Answer, Error, Node, Tree};
use super::compiled::Compiled;
use crate::support::{Done, Scratch};

/// The id of the node that is added to a model to learn the texts of its tokens.
const TEXTS: &str = "texts of the tokens";
/// How many accepted words, and how many others, each program reads as a whole file.
const FILES: usize = 4;

/// A model, its program, and the words to try.
pub(super) struct Subject {
    pub name: String,
    pub model: Model,
    pub code: String,
    pub words: Vec<String>,
}

/// How many words the engine gave each verdict.
#[derive(Debug, Default)]
pub(super) struct Tally {
    pub accepted: usize,
    pub rejected: usize,
}

type Finding = Result<(), String>;

fn ensure(holds: bool, otherwise: impl FnOnce() -> String) -> Finding {
    if holds { Ok(()) } else { Err(otherwise()) }
}

impl Subject {
    pub(super) fn new(name: &str, model: Model, words: Vec<String>) -> Result<Self, saedit::Error> {
        Ok(Self {
            name: name.into(),
            code: saedit::generate(&model, Form::Program)?,
            model,
            words,
        })
    }

    /// An engine for the model, with a node [`TEXTS`] besides.
    fn engine(&self) -> Engine {
        let report = Engine::new(&self.model).evaluate();
        let lexer = report.nodes().find(|node| node.block() == "Tokenizer");
        let tokens = format!("{}.tokens", lexer.unwrap().id());
        let node = format!("\n    nodes: [(id: {TEXTS:?}, block: Texts()),");
        let wire = format!("\n    wires: [({tokens:?}, \"{TEXTS}.in\"),");
        let text = self.model.to_ron();
        let text = text.replacen("\n    nodes: [", &node, 1);
        let text = text.replacen("\n    wires: [", &wire, 1);
        Engine::new(&Model::from_ron(&text).unwrap())
    }

    fn compare(&self, compiled: &Compiled, number: usize, tally: &mut Tally) -> Finding {
        let mut engine = self.engine();
        let scratch = Scratch::new();
        let mut files = Tally::default();
        let mut lines = String::new();
        let mut verdicts = String::new();
        for (word, answer) in self.words.iter().zip(compiled.answers(number, &self.words)) {
            engine.set_input(word).unwrap();
            let report = engine.evaluate();
            let on_word = |why| format!("on {:?}: {why}", start_of(word));
            compare_answer(&answer, word, &report).map_err(on_word)?;
            tally.count(report.verdict());

            // A file is decoded, which may change a word with control characters.
            if word.contains(steers) {
                continue;
            }
            if files.count(report.verdict()) <= FILES {
                let done = compiled.run(number, &[&scratch.file("word", word)], b"");
                compare_program(&done, &answer).map_err(on_word)?;
            }
            if !word.contains('\n') {
                lines += &format!("{word}\n");
                verdicts += &format!("{}\t{word}\n", report.verdict());
            }
        }
        let done = compiled.run(number, &["--lines", "-"], lines.as_bytes());
        ensure(done.out == verdicts, || {
            let mut pairs = done.out.lines().zip(verdicts.lines());
            let first = pairs.find(|(got, wanted)| got != wanted);
            format!("--lines differs: {first:?} {}", done.err)
        })
    }
}

impl Tally {
    /// Gives the new count of that verdict.
    fn count(&mut self, verdict: Verdict) -> usize {
        let count = match verdict {
            Verdict::Accept => &mut self.accepted,
            _ => &mut self.rejected,
        };
        *count += 1;
        *count
    }
}

/// Compiles the subjects, and fails with the first difference of each.
pub(super) fn compare_all(subjects: &[Subject]) -> Tally {
    compare_compiled(subjects, &compile(subjects))
}

pub(super) fn compile(subjects: &[Subject]) -> Compiled {
    Compiled::new(subjects.iter().map(|subject| &*subject.code))
}

pub(super) fn compare_compiled(subjects: &[Subject], compiled: &Compiled) -> Tally {
    let mut tally = Tally::default();
    let mut failures = Vec::new();
    for (number, subject) in subjects.iter().enumerate() {
        if let Err(why) = subject.compare(compiled, number, &mut tally) {
            failures.push(format!("{}\n  {why}", subject.name));
        }
    }
    assert!(
        failures.is_empty(),
        "{} of {} differ from the engine:\n{}",
        failures.len(),
        subjects.len(),
        failures.join("\n\n")
    );
    tally
}

/// Whether a terminal would obey the character.
pub(super) fn steers(character: char) -> bool {
    let reorders = matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    reorders || (character.is_control() && !matches!(character, '\n' | '\t'))
}

fn printable(text: &str) -> String {
    let mut safe = String::new();
    for character in text.chars() {
        if steers(character) {
            safe.extend(character.escape_default());
        } else {
            safe.push(character);
        }
    }
    safe
}

fn start_of(text: &str) -> &str {
    &text[..text.floor_char_boundary(300)]
}

fn compare_answer(answer: &Answer, word: &str, report: &Report) -> Finding {
    match (answer, report.verdict()) {
        (Answer::Panic(message), _) => Err(format!("a panic: {message}")),
        (Answer::Tree(tree), Verdict::Accept) if tree.nodes.is_empty() => Ok(()),
        (Answer::Tree(tree), Verdict::Accept) => {
            compare_shape(tree, report)?;
            compare_tokens(tree, word, report)?;
            check_inner_nodes(tree)
        }
        (Answer::Tree(_), _) => Err(format!("accepted, but {}", report.reason())),
        (Answer::Error(error), Verdict::Accept) => Err(format!("not accepted: {}", error.reason)),
        (Answer::Error(error), _) => compare_error(error, word, report),
    }
}

/// `answer` has been compared with the engine's.
fn compare_program(done: &Done, answer: &Answer) -> Finding {
    let reason = |error: &Error| printable(&error.reason) + "\n";
    let (code, out, err) = match answer {
        Answer::Error(error) if error.is_rejection => {
            (1, reason(error) + "reject\n", String::new())
        }
        Answer::Error(error) => (2, "error\n".into(), format!("error: {}", reason(error))),
        _ => (0, "accept\n".into(), String::new()),
    };
    ensure(
        (done.code, &done.out, &done.err) == (code, &out, &err),
        || format!("the program gives {done:?}, wanted {code}, {out:?} and {err:?}"),
    )
}

fn compare_error(error: &Error, word: &str, report: &Report) -> Finding {
    let reason = report.reason();
    // Where the engine guesses at a name, generated code lists the names.
    let is_same = match reason.split_once("did you mean ") {
        Some((start, _)) => error.reason.starts_with(&format!("{start}expected ")),
        None => error.reason == reason,
    };
    ensure(is_same, || {
        let [got, wanted] = [&error.reason, reason].map(start_of);
        format!("it says {got:?}, and the engine {wanted:?}")
    })?;
    let is_rejection = report.verdict() == Verdict::Reject;
    ensure(error.is_rejection == is_rejection, || {
        format!("the verdict is {}: {error:?}", report.verdict())
    })?;
    let is_its_node = |node: &saedit::NodeReport| printable(node.id()) == error.node;
    ensure(report.nodes().any(is_its_node), || {
        format!("no such node: {error:?}")
    })?;

    let is_named = |token: &String| {
        let is_plain = token.len() < 20 && token.bytes().all(|byte| byte.is_ascii_alphanumeric());
        !is_plain || error.expected.len() > 5 || error.reason.contains(token)
    };
    let lists_tokens = reason.contains(": found ") && reason.contains(", expected ‘");
    let is_complete = !lists_tokens || !error.expected.is_empty();
    ensure(is_complete && error.expected.iter().all(is_named), || {
        format!("other tokens are expected than it says: {error:?}")
    })?;

    let Some(place) = &error.place else {
        let has_place = reason.starts_with(&format!("{}: line ", error.node));
        return ensure(!has_place, || format!("it has no place: {error:?}"));
    };
    let before = word.get(..place.offset).unwrap_or(word);
    let line = before.matches('\n').count() + 1;
    let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
    let is_at_offset = (before.len(), line, column) == (place.offset, place.line, place.column);
    let is_said = reason.contains(&format!("line {line}, column {column}"));
    ensure(
        is_at_offset && (is_said || !reason.contains(", column ")),
        || format!("the place is wrong: {error:?}"),
    )
}

/// Whether the nodes are those of a tree in the engine's JSON.
fn is_same_tree(nodes: &[Node], json: &Value) -> bool {
    let mut waiting = vec![(nodes[0].depth, json)];
    let mut rest = nodes.iter().peekable();
    while let Some((depth, json)) = waiting.pop() {
        let Some(node) = rest.next() else {
            return false;
        };
        let rule = node.rule.as_ref().map(|rule| rule.number);
        if node.depth != depth || json["symbol"] != node.name || json["rule"].as_u64() != rule {
            return false;
        }
        if json["truncated"] == true {
            while rest.next_if(|below| below.depth > depth).is_some() {}
        } else if node.is_token != json["children"].is_null() {
            return false;
        }
        let children = json["children"].as_array().into_iter().flatten();
        waiting.extend(children.rev().map(|child| (depth + 1, child)));
    }
    rest.next().is_none()
}

/// The tree is that of a component, or a root over several. Where the engine gives none, there are only tokens.
fn compare_shape(tree: &Tree, report: &Report) -> Finding {
    let output = |node: &saedit::NodeReport| match node.block() {
        "Forest" => node.output("out"),
        _ => node.output("tree"),
    };
    let trees: Vec<Value> = report.nodes().filter_map(output).collect();
    let is_a_components = |nodes: &[Node]| {
        let is_flat = nodes[0].rule.is_none() && nodes[1..].iter().all(|node| node.is_token);
        is_flat || trees.iter().any(|json| is_same_tree(nodes, json))
    };
    let mut children = (0..tree.nodes.len()).filter(|&index| tree.nodes[index].depth == 1);
    let is_a_cascades =
        tree.nodes[0].rule.is_none() && children.all(|child| is_a_components(tree.subtree(child)));
    ensure(is_a_components(&tree.nodes) || is_a_cascades, || {
        let trees = Value::from(trees.clone());
        format!("the tree {} is none of {trees}", tree.outline())
    })
}

/// The tokens are the Tokenizer's, by name and by text, and lie in the word in their order.
fn compare_tokens(tree: &Tree, word: &str, report: &Report) -> Finding {
    let lexer = report.nodes().find(|node| node.block() == "Tokenizer");
    let names = lexer.unwrap().output("tokens").unwrap();
    let texts = report.node(TEXTS).unwrap().output("out").unwrap();
    let tokens: Vec<&Node> = tree.nodes.iter().filter(|node| node.is_token).collect();
    let wrong = || format!("the tokens of {} are not {names}, {texts}", tree.outline());
    // The engine's list has the end marker too.
    ensure(tokens.len() + 1 == names.as_array().unwrap().len(), wrong)?;
    let mut read = 0;
    for (index, token) in tokens.iter().enumerate() {
        let is_same = names[index] == token.name && texts[index] == word[token.span.clone()];
        ensure(is_same && token.span.start >= read, wrong)?;
        read = token.span.end;
    }
    Ok(())
}

/// An inner node reaches from its first token to its last, and its rule begins with its name.
fn check_inner_nodes(tree: &Tree) -> Finding {
    for (index, node) in tree.nodes.iter().enumerate() {
        let mut tokens = tree.subtree(index).iter().filter(|below| below.is_token);
        let fits = match tokens.next() {
            Some(first) => {
                node.span == (first.span.start..tokens.next_back().unwrap_or(first).span.end)
            }
            None => node.span.is_empty(),
        };
        let is_plain = node.name.bytes().all(|byte| byte.is_ascii_alphanumeric());
        let has_its_rule = (node.rule.as_ref())
            .is_none_or(|rule| !is_plain || rule.text.starts_with(&format!("{} → ", node.name)));
        ensure(fits && has_its_rule, || {
            format!("{node:?} is wrong in {}", tree.outline())
        })?;
    }
    Ok(())
}
