//! What the parser offers.

use std::fmt;
use std::rc::Rc;

/// Whether the text is in the language. This is the quickest way to ask.
#[allow(dead_code)]
pub fn accepts(text: &str) -> bool {
    one_pass(&mut { text }) || Run::new(text, Wanted::Verdict).decide().is_ok()
}

/// Checks the text, and builds no tree.
#[allow(dead_code)]
pub fn check(text: &str) -> Result<(), Error> {
    if one_pass(&mut { text }) {
        return Ok(());
    }
    Run::new(text, Wanted::Message).decide().map(drop)
}

/// Checks the text, and gives its tree.
#[allow(dead_code)]
pub fn parse(text: &str) -> Result<Tree<'_>, Error> {
    let run = Run::new(text, Wanted::Tree);
    let trail = run.decide()?;
    Ok(Tree::new(&run, trail))
}

/// Checks the text, and then shows the visitor each rule and token, from left to right.
#[allow(dead_code)]
pub fn visit(text: &str, visitor: &mut impl Visitor) -> Result<(), Error> {
    parse(text)?.walk(visitor);
    Ok(())
}

/// What [`visit`] calls. It is called only for a text that is accepted.
#[allow(dead_code)]
pub trait Visitor {
    /// Before the children of a node.
    fn enter(&mut self, _node: Node<'_>) {}
    /// For each token.
    fn token(&mut self, _node: Node<'_>) {}
    /// After the children of a node, which is when a bottom-up parser applies its rule.
    fn leave(&mut self, _node: Node<'_>) {}
}

/// Why a text is not accepted.
#[allow(dead_code)]
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// False if there is no verdict, as when a limit is reached.
    pub is_rejection: bool,
    /// The node of the model that says so.
    pub node: &'static str,
    /// Where in the text, unless it is about no one place, as a failed restriction is.
    pub place: Option<Place>,
    /// What could have come there, as the message names it.
    pub expected: Vec<String>,
    /// The place and the cause, in words.
    pub message: String,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.node, self.message)
    }
}

impl std::error::Error for Error {}

/// A place in the text.
#[allow(dead_code)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// In bytes, from 0.
    pub offset: usize,
    /// From 1.
    pub line: usize,
    /// In characters, from 1.
    pub column: usize,
}

impl Place {
    /// The place after these bytes, which begin here.
    fn after(mut self, bytes: &[u8]) -> Self {
        self.offset += bytes.len();
        for &byte in bytes {
            if byte == b'\n' {
                self.line += 1;
                self.column = 1;
            } else if !is_continuation(byte) {
                self.column += 1;
            }
        }
        self
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}

/// Whether a byte of UTF-8 is not the first of its character.
fn is_continuation(byte: u8) -> bool {
    byte & 0xc0 == 0x80
}
