//! The first half of reading a grammar: lines become alternatives, made of words not yet split into symbols.

use crate::text::{Diagnostic, Span, lines, quoted, span_in};

const ARROWS: [&str; 3] = ["->", "→", "::="];

/// A run of characters between spaces, or the contents of a pair of quotes.
#[derive(Clone, Debug)]
pub(super) struct Word<'a> {
    pub text: &'a str,
    pub quoted: bool,
    pub span: Span,
}

#[derive(Debug)]
pub(super) struct Alternative<'a> {
    pub left: Word<'a>,
    pub right: Vec<Word<'a>>,
}

impl Alternative<'_> {
    /// The right side, or the left side if the right one is blank.
    pub(super) fn span(&self) -> Span {
        match (self.right.first(), self.right.last()) {
            (Some(first), Some(last)) => first.span.start..last.span.end,
            _ => self.left.span.clone(),
        }
    }
}

enum Piece<'a> {
    Word(Word<'a>),
    Arrow(Span),
    Bar,
    /// A comma or semicolon between two rules.
    Separator,
}

fn strip_arrow(text: &str) -> Option<&str> {
    ARROWS.iter().find_map(|arrow| text.strip_prefix(arrow))
}

/// Whether `text` starts with a comma or semicolon that a left side and an arrow follow.
fn starts_with_separator(text: &str) -> bool {
    let Some(rest) = text.strip_prefix([',', ';']).map(str::trim_start) else { return false };
    let ends_name =
        |&(at, c): &(usize, char)| c.is_whitespace() || "|,;".contains(c) || strip_arrow(&rest[at..]).is_some();
    rest.char_indices().find(ends_name).is_some_and(|(at, _)| at > 0 && strip_arrow(rest[at..].trim_start()).is_some())
}

fn closing_quote(open: char) -> Option<char> {
    matches!(open, '\'' | '"').then_some(open)
}

fn pieces<'a>(text: &'a str, line: &'a str) -> Result<Vec<Piece<'a>>, Diagnostic> {
    let mut rest = line.trim();
    if let Some(before) = rest.strip_suffix(',')
        && before.ends_with(|c: char| !c.is_whitespace() && c != '|')
        && !ARROWS.iter().any(|arrow| before.ends_with(arrow))
    {
        rest = before;
    }
    let mut pieces = Vec::new();
    while let Some(first) = rest.chars().next() {
        let span = |length: usize| span_in(text, &rest[..length]);
        let (piece, length) = if let Some(after) = strip_arrow(rest) {
            (Piece::Arrow(span(rest.len() - after.len())), rest.len() - after.len())
        } else if first == '|' {
            (Piece::Bar, 1)
        } else if starts_with_separator(rest) {
            (Piece::Separator, 1)
        } else if let Some(close) = closing_quote(first) {
            let inner = &rest[first.len_utf8()..];
            // Three quotes in a row are a quoted quote.
            let skipped = if inner.chars().take(2).eq([close, close]) { close.len_utf8() } else { 0 };
            let end = inner[skipped..].find(close).ok_or_else(|| {
                Diagnostic::new(span(rest.len()), "this quote is never closed; a quote itself is written \"'\" or '\"'")
            })? + skipped;
            let length = first.len_utf8() + end + close.len_utf8();
            (Piece::Word(Word { text: &inner[..end], quoted: true, span: span(length) }), length)
        } else {
            let ends_word = |&(at, c): &(usize, char)| {
                c.is_whitespace()
                    || c == '|'
                    || strip_arrow(&rest[at..]).is_some()
                    || starts_with_separator(&rest[at..])
            };
            let length = rest.char_indices().find(ends_word).map_or(rest.len(), |(at, _)| at);
            (Piece::Word(Word { text: &rest[..length], quoted: false, span: span(length) }), length)
        };
        pieces.push(piece);
        rest = rest[length..].trim_start();
    }
    Ok(pieces)
}

/// Adds the alternatives of one rule, or of a line that continues the rule before.
fn add_rule<'a>(pieces: &[Piece<'a>], line: Span, found: &mut Vec<Alternative<'a>>) -> Result<(), Diagnostic> {
    let (left, right) = match pieces {
        [Piece::Word(left), Piece::Arrow(_), ..] if left.quoted => {
            return Err(Diagnostic::new(left.span.clone(), "a quoted word is a terminal, and cannot be a left side"));
        }
        [Piece::Word(left), Piece::Arrow(_), right @ ..] => (left.clone(), right),
        [Piece::Bar, right @ ..] => match found.last() {
            Some(before) => (before.left.clone(), right),
            None => return Err(Diagnostic::new(line, "‘|’ continues a rule, but there is none before it")),
        },
        _ if pieces.iter().any(|piece| matches!(piece, Piece::Arrow(_))) => {
            return Err(Diagnostic::new(line, "exactly one name must stand before the arrow"));
        }
        _ => return Err(Diagnostic::new(line, "this line has no arrow; a rule looks like A -> a B | eps")),
    };
    let mut alternative = Alternative { left: left.clone(), right: Vec::new() };
    for piece in right {
        match piece {
            Piece::Word(word) => alternative.right.push(word.clone()),
            Piece::Arrow(span) => {
                let advice = format!("start a new line for a new rule, or write the terminal as {}", quoted("'->'"));
                return Err(Diagnostic::new(span.clone(), format!("a second arrow in one rule; {advice}")));
            }
            Piece::Bar | Piece::Separator => {
                found.push(std::mem::replace(&mut alternative, Alternative { left: left.clone(), right: Vec::new() }));
            }
        }
    }
    found.push(alternative);
    Ok(())
}

/// The alternatives of the lines that can be read, and an error for each of the others.
pub(super) fn scan(text: &str) -> (Vec<Alternative<'_>>, Vec<Diagnostic>) {
    let (mut found, mut errors) = (Vec::new(), Vec::new());
    for (_, line) in lines(text) {
        let line = line.trim();
        if line.is_empty() || line.starts_with('#') || line.starts_with("//") {
            continue;
        }
        let read = pieces(text, line).and_then(|pieces| {
            let mut rules = pieces.split(|piece| matches!(piece, Piece::Separator));
            rules.try_for_each(|rule| add_rule(rule, span_in(text, line), &mut found))
        });
        errors.extend(read.err());
    }
    (found, errors)
}
