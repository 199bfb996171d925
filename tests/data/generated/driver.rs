//! The root of the crate in which the tests compile generated parsers.
//!
//! With `PROGRAM=N` in the environment it is the program of parser N. Otherwise it reads lines of a parser's number
//! and a word in hexadecimal, and answers each with a line of JSON.

#![forbid(unsafe_code)]

use std::io::Write;
use std::ops::Range;
use std::process::ExitCode;

/// Too little for any recursion on a deep word.
const STACK_BYTES: usize = 1 << 20;
/// Of a larger tree, only the size and the depth are printed.
const MOST_NODES: usize = 5000;

/// Each generated file has types of its own. These are the same for all.
#[derive(PartialEq)]
struct Node {
    depth: usize,
    name: String,
    rule: Option<(u32, &'static str)>,
    is_token: bool,
    span: Range<usize>,
    /// Whether its text is that of its span.
    has_its_text: bool,
}

#[derive(PartialEq)]
struct Error {
    is_rejection: bool,
    node: &'static str,
    place: Option<[usize; 3]>,
    expected: Vec<String>,
    reason: String,
}

/// What a visitor was shown.
#[derive(Default)]
struct Visit {
    nodes: Vec<Node>,
    /// The indices of those that were entered and not yet left.
    open: Vec<usize>,
}

struct Answer {
    accepts: bool,
    check: Result<(), Error>,
    parse: Result<Vec<Node>, Error>,
    visit: Result<Visit, Error>,
}

struct Parser {
    answer: fn(&str) -> Answer,
    main: fn() -> ExitCode,
}

/// Stands in a module within the generated one, since `main` may be private.
macro_rules! adapter {
    () => {
        pub(crate) const PARSER: crate::Parser = crate::Parser {
            answer,
            main: || std::process::Termination::report(super::main()),
        };

        fn plain_error(error: super::Error) -> crate::Error {
            crate::Error {
                reason: (&error as &dyn std::error::Error).to_string(),
                is_rejection: error.is_rejection,
                node: error.node,
                place: error.place.map(|it| [it.offset, it.line, it.column]),
                expected: error.expected,
            }
        }

        fn plain_node(node: super::Node<'_>, depth: usize, word: &str) -> crate::Node {
            crate::Node {
                depth,
                name: node.name().to_owned(),
                rule: node.rule().map(|rule| (rule.number, rule.text)),
                is_token: node.is_token(),
                span: node.span(),
                has_its_text: crate::is_text_of(node.text(), word, node.span()),
            }
        }

        fn preorder(tree: &super::Tree<'_>, word: &str) -> Vec<crate::Node> {
            let mut nodes = vec![plain_node(tree.root(), 0, word)];
            let mut open = vec![tree.root().children()];
            while let Some(children) = open.last_mut() {
                if let Some(child) = children.next() {
                    nodes.push(plain_node(child, open.len(), word));
                    open.push(child.children());
                } else {
                    open.pop();
                }
            }
            nodes
        }

        struct Guest<'a>(crate::Visit, &'a str);

        impl super::Visitor for Guest<'_> {
            fn enter(&mut self, node: super::Node<'_>) {
                self.0.enter(plain_node(node, self.0.open.len(), self.1));
            }

            fn token(&mut self, node: super::Node<'_>) {
                self.0.token(plain_node(node, self.0.open.len(), self.1));
            }

            fn leave(&mut self, node: super::Node<'_>) {
                self.0.leave(plain_node(node, self.0.open.len() - 1, self.1));
            }
        }

        fn answer(word: &str) -> crate::Answer {
            let mut guest = Guest(crate::Visit::default(), word);
            crate::Answer {
                accepts: super::accepts(word),
                check: super::check(word).map_err(plain_error),
                parse: match super::parse(word) {
                    Ok(tree) => Ok(preorder(&tree, word)),
                    Err(error) => Err(plain_error(error)),
                },
                visit: match super::visit(word, &mut guest) {
                    Ok(()) => Ok(guest.0),
                    Err(error) => Err(plain_error(error)),
                },
            }
        }
    };
}

// The modules, and `PARSERS`.
include!("parsers.rs");

/// The addresses are compared first, or a deep tree would take quadratic time.
fn is_text_of(text: &str, word: &str, span: Range<usize>) -> bool {
    word.get(span).is_some_and(|own| std::ptr::eq(own, text) || own == text)
}

impl Visit {
    fn enter(&mut self, node: Node) {
        assert!(!node.is_token, "a token is entered");
        self.open.push(self.nodes.len());
        self.nodes.push(node);
    }

    fn token(&mut self, node: Node) {
        assert!(node.is_token, "an inner node is shown as a token");
        self.nodes.push(node);
    }

    fn leave(&mut self, node: Node) {
        let entered = self.open.pop().unwrap();
        assert!(self.nodes[entered] == node, "another node is left than was entered");
    }
}

fn string(text: &str) -> String {
    let mut json = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' | '\0'..' ' => json += &format!("\\u{:04x}", u32::from(c)),
            _ => json.push(c),
        }
    }
    json + "\""
}

fn list<T>(items: &[T], json: impl Fn(&T) -> String) -> String {
    format!("[{}]", Vec::from_iter(items.iter().map(json)).join(","))
}

impl Node {
    fn json(&self) -> String {
        assert!(self.has_its_text, "the text of {} is not at its span", self.name);
        let rule = match self.rule {
            Some((number, text)) => format!(r#"{{"number":{number},"text":{}}}"#, string(text)),
            None => "null".into(),
        };
        format!(
            r#"{{"depth":{},"name":{},"rule":{rule},"is_token":{},"span":[{},{}]}}"#,
            self.depth,
            string(&self.name),
            self.is_token,
            self.span.start,
            self.span.end
        )
    }
}

impl Error {
    fn json(&self) -> String {
        format!(
            r#"{{"is_rejection":{},"node":{},"place":{},"expected":{},"reason":{}}}"#,
            self.is_rejection,
            string(self.node),
            self.place.map_or("null".into(), |place| format!("{place:?}")),
            list(&self.expected, |token| string(token)),
            string(&self.reason)
        )
    }
}

impl Answer {
    /// Panics unless all four functions say the same.
    fn json(&self) -> String {
        let error = self.check.as_ref().err();
        assert!(self.accepts == error.is_none(), "accepts and check differ");
        assert!(self.parse.as_ref().err() == error, "parse and check differ");
        assert!(self.visit.as_ref().err() == error, "visit and check differ");
        let (Ok(nodes), Ok(visit)) = (&self.parse, &self.visit) else {
            return format!(r#"{{"Error":{}}}"#, error.unwrap().json());
        };
        assert!(visit.open.is_empty() && visit.nodes == *nodes, "visit and parse differ");
        let shown = if nodes.len() <= MOST_NODES { &nodes[..] } else { &[] };
        format!(
            r#"{{"Tree":{{"size":{},"depth":{},"nodes":{}}}}}"#,
            nodes.len(),
            nodes.iter().map(|node| node.depth).max().unwrap(),
            list(shown, Node::json)
        )
    }
}

fn answer_line(line: &str) -> String {
    let (parser, digits) = line.split_once(' ').unwrap();
    let byte = |at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap();
    let word = String::from_utf8((0..digits.len()).step_by(2).map(byte).collect()).unwrap();
    let parser = &PARSERS[parser.parse::<usize>().unwrap()];
    std::panic::catch_unwind(|| (parser.answer)(&word).json()).unwrap_or_else(|panic| {
        let fixed = panic.downcast_ref::<&str>().copied();
        let message = fixed.or(panic.downcast_ref::<String>().map(String::as_str));
        format!(r#"{{"Panic":{}}}"#, string(message.unwrap_or_default()))
    })
}

fn answer_all() {
    let mut out = std::io::stdout().lock();
    for line in std::io::stdin().lines() {
        writeln!(out, "{}", answer_line(&line.unwrap())).unwrap();
    }
}

fn main() -> ExitCode {
    if let Ok(number) = std::env::var("PROGRAM") {
        return (PARSERS[number.parse::<usize>().unwrap()].main)();
    }
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
    thread.spawn(answer_all).unwrap().join().unwrap();
    ExitCode::SUCCESS
}
