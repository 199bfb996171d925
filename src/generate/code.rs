//! Lines of Rust, and user text made safe to stand in them.

use std::fmt::Display;

use crate::text::printable;

const WIDTH: usize = 100;

#[derive(Default)]
pub(super) struct Code {
    text: String,
    depth: usize,
    lines: usize,
}

impl Code {
    pub(super) fn line(&mut self, line: impl AsRef<str>) {
        let line = line.as_ref();
        if !line.is_empty() {
            self.text += &"    ".repeat(self.depth);
        }
        self.text += line;
        self.text.push('\n');
        self.lines += 1;
    }

    /// A line, after which the others are indented.
    pub(super) fn open(&mut self, line: impl AsRef<str>) {
        self.line(line);
        self.depth += 1;
    }

    pub(super) fn close(&mut self, line: impl AsRef<str>) {
        self.depth -= 1;
        self.line(line);
    }

    /// Ends one indented part, and begins the next.
    pub(super) fn reopen(&mut self, line: impl AsRef<str>) {
        self.close(line);
        self.depth += 1;
    }

    /// Any text. It is never a doc comment, in which it could be a link or a test.
    pub(super) fn comment(&mut self, text: impl Display) {
        for line in printable(&text.to_string()).split('\n') {
            self.line(format!("// {line}").trim_end());
        }
    }

    /// A comment whose lines are filled with its words.
    pub(super) fn paragraph(&mut self, text: &str) {
        for line in self.filled(text.split_whitespace(), 3) {
            self.comment(line);
        }
    }

    /// Begins an item after a blank line. Its layout shows its structure, so `rustfmt` is to leave it alone.
    pub(super) fn item(&mut self, comment: impl Display) {
        self.line("");
        self.comment(comment);
        self.line("#[rustfmt::skip]");
    }

    /// The items of a list, each with its comma, as many to a line as fit.
    pub(super) fn items(&mut self, items: impl IntoIterator<Item = impl Display>) {
        let items = items.into_iter().map(|item| format!("{item},"));
        for line in self.filled(items, 0) {
            self.line(line);
        }
    }

    /// `before` and `after` around a list, on one line if that is short.
    pub(super) fn list<T: Display>(&mut self, before: &str, items: &[T], after: &str) {
        let line = format!("{before}{}{after}", commas(items));
        if self.fits(&line) {
            self.line(line);
        } else {
            self.open(before);
            self.items(items);
            self.close(after);
        }
    }

    pub(super) fn fits(&self, line: &str) -> bool {
        4 * self.depth + line.chars().count() <= WIDTH
    }

    fn filled(&self, words: impl Iterator<Item = impl AsRef<str>>, margin: usize) -> Vec<String> {
        let room = WIDTH.saturating_sub(4 * self.depth + margin);
        let mut lines: Vec<String> = Vec::new();
        for word in words {
            let word = word.as_ref();
            match lines.last_mut() {
                Some(line) if line.len() + 1 + word.len() <= room => {
                    line.push(' ');
                    *line += word;
                }
                _ => lines.push(word.into()),
            }
        }
        lines
    }

    pub(super) fn append(&mut self, other: &Self) {
        for line in other.text.lines() {
            self.line(line);
        }
    }

    pub(super) fn lines(&self) -> usize {
        self.lines
    }

    pub(super) fn text(&self) -> &str {
        &self.text
    }
}

pub(super) fn commas(items: impl IntoIterator<Item = impl Display>) -> String {
    let items = items.into_iter().map(|item| item.to_string());
    Vec::from_iter(items).join(", ")
}

pub(super) fn string(text: &str) -> String {
    format!("{text:?}")
}

pub(super) fn byte_string(text: &str) -> String {
    format!("b\"{}\"", text.as_bytes().escape_ascii())
}

pub(super) fn byte(byte: u8) -> String {
    match byte {
        b'"' => "b'\"'".into(),
        b' '..=b'~' | b'\t' | b'\n' | b'\r' => format!("b'{}'", byte.escape_ascii()),
        _ => format!("{byte:#04x}"),
    }
}

/// `Some(…)` or `None`.
pub(super) fn option(value: Option<impl Display>) -> String {
    value.map_or("None".into(), |value| format!("Some({value})"))
}

/// The identifiers in some Rust, outside its comments and literals. It knows no block comments and no raw strings.
pub(super) fn identifiers(code: &str) -> Vec<&str> {
    let is_part = |character: char| character.is_ascii_alphanumeric() || character == '_';
    let mut found = Vec::new();
    let mut rest = code;
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '/' if rest.starts_with("//") => rest.find('\n').unwrap_or(rest.len()),
            '"' => literal_length(rest, '"'),
            // A lifetime or a label has no closing quote.
            '\'' if rest.starts_with("'\\") || rest.chars().nth(2) == Some('\'') => {
                literal_length(rest, '\'')
            }
            _ if is_part(first) => {
                let length = rest.find(|it| !is_part(it)).unwrap_or(rest.len());
                found.push(&rest[..length]);
                length
            }
            _ => first.len_utf8(),
        };
        rest = &rest[length..];
    }
    found
}

fn literal_length(text: &str, quote: char) -> usize {
    let mut characters = text.char_indices().skip(1);
    while let Some((at, character)) = characters.next() {
        if character == quote {
            return at + 1;
        }
        if character == '\\' {
            characters.next();
        }
    }
    text.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn literals_and_comments_hold_no_identifiers() {
        let code = "'outer: f(\"a \\\" b\", '\"', '\\'', x) // c\ny";
        assert_eq!(identifiers(code), ["outer", "f", "x", "y"]);
    }

    #[test]
    fn a_comment_stays_one() {
        let mut code = Code::default();
        code.comment("/ a\rb\nfn c() {}\u{202e}");
        assert_eq!(code.text(), "// / a\\rb\n// fn c() {}\\u{202e}\n");
    }
}
