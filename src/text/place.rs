//! Places in a text, and things to say about them.

use serde::{Deserialize, Serialize};

/// A range of bytes in a text.
pub(crate) type Span = std::ops::Range<usize>;

/// Something to say about a stretch of text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Diagnostic {
    pub span: Span,
    pub message: String,
}

impl Diagnostic {
    pub(crate) fn new(span: Span, message: impl Into<String>) -> Self {
        Self {
            span,
            message: message.into(),
        }
    }

    /// The message, after the place in `text` that it is about.
    pub(crate) fn placed(&self, text: &str) -> String {
        format!("{}: {}", Place::of(text, self.span.start), self.message)
    }
}

/// A line and a column, both from 1. Columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Place {
    pub line: usize,
    pub column: usize,
}

impl Place {
    pub(crate) fn of(text: &str, offset: usize) -> Self {
        let before = &text[..text.floor_char_boundary(offset)];
        let line_start = before.rfind('\n').map_or(0, |at| at + 1);
        Self {
            line: memchr::memchr_iter(b'\n', before.as_bytes()).count() + 1,
            column: before[line_start..].chars().count() + 1,
        }
    }

    /// The inverse of [`Place::of`], kept within the line and the text.
    pub(crate) fn offset(self, text: &str) -> usize {
        let Some((start, line)) = lines(text).nth(self.line.saturating_sub(1)) else {
            return text.len();
        };
        let character = line.char_indices().nth(self.column.saturating_sub(1));
        start + character.map_or(line.len(), |(at, _)| at)
    }
}

impl std::fmt::Display for Place {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}

/// The lines of `text`, each with the offset at which it starts.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    text.split('\n')
        .map(move |line| (span_in(text, line).start, line))
}

/// Where `part`, which must be a slice of `whole`, lies in it.
pub(crate) fn span_in(whole: &str, part: &str) -> Span {
    let start = part.as_ptr() as usize - whole.as_ptr() as usize;
    start..start + part.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn places_count_characters_and_invert() {
        let text = "ab\néεx\n";
        assert_eq!(Place::of(text, 7), Place { line: 2, column: 3 });
        for (offset, _) in text.char_indices() {
            assert_eq!(Place::of(text, offset).offset(text), offset);
        }
    }
}
