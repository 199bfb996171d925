//! Small pieces of English for messages, and user text made safe to show.

use std::borrow::Cow;

/// `text` with everything that would steer a terminal written as an escape. Line ends and tabs stay.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    let steers = |c: char| {
        (c.is_control() && c != '\n' && c != '\t')
            || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    if !text.contains(steers) {
        return text.into();
    }
    let mut safe = String::new();
    for c in text.chars() {
        if steers(c) {
            safe.extend(c.escape_default());
        } else {
            safe.push(c);
        }
    }
    safe.into()
}

/// The contents of a cell. One that a spreadsheet would run as a formula gets an apostrophe first.
pub(crate) fn spreadsheet_text(text: &str) -> String {
    let has_sign = text
        .trim_start_matches(' ')
        .starts_with(['=', '+', '-', '@', '\t']);
    let guard = if has_sign && text.len() > 1 { "'" } else { "" };
    format!("{guard}{}", printable(text))
}

/// At most `length` characters of `text`, with an ellipsis if there were more.
pub(crate) fn shorten(text: &str, length: usize) -> Cow<'_, str> {
    match text.char_indices().nth(length) {
        Some((cut, _)) => format!("{}…", &text[..cut]).into(),
        None => text.into(),
    }
}

/// User text as it stands in a message: short, on one line, between quotes.
pub(crate) fn quoted(text: &str) -> String {
    let short = shorten(text, 60);
    let line = printable(&short).replace('\n', "\\n").replace('\t', "\\t");
    format!("‘{line}’")
}

/// `1234567` as `1,234,567`.
pub(crate) fn grouped(number: u64) -> String {
    if number < 1000 {
        number.to_string()
    } else {
        format!("{},{:03}", grouped(number / 1000), number % 1000)
    }
}

/// "1 step", "2 steps".
pub(crate) fn counted(number: usize, noun: &str) -> String {
    counted_u64(number as u64, noun)
}

/// For a number of steps, which may not fit the `usize` of WebAssembly.
pub(crate) fn counted_u64(number: u64, noun: &str) -> String {
    let plural = if number == 1 { "" } else { "s" };
    format!("{} {noun}{plural}", grouped(number))
}

/// "a, b and c", cut short when it is long.
pub(crate) fn series(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    const MOST: usize = 12;
    let mut items = items.into_iter();
    let mut shown: Vec<String> = items.by_ref().take(MOST).collect();
    match items.count() {
        0 => {}
        more => shown.push(format!("{} more", grouped(more as u64))),
    }
    match shown.pop() {
        None => "nothing".into(),
        Some(last) if shown.is_empty() => last,
        Some(last) => format!("{} {conjunction} {last}", shown.join(", ")),
    }
}

/// "‘a’, ‘b’ or ‘c’".
pub(crate) fn either<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> String {
    series(names.into_iter().map(|name| quoted(name.as_ref())), "or")
}

/// The end of a message about the unknown name `wrong`: the near miss among `known`, or else all of them.
pub(crate) fn did_you_mean<'a>(wrong: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let known: Vec<&str> = known.into_iter().collect();
    let wrong = shorten(wrong, 60).to_lowercase();
    let distance =
        |name: &str| strsim::damerau_levenshtein(&wrong, &shorten(name, 60).to_lowercase());
    match known.iter().min_by_key(|name| distance(name)) {
        Some(name) if distance(name) <= wrong.chars().count().div_ceil(3) => {
            format!("did you mean {}?", quoted(name))
        }
        Some(_) => format!("expected {}", either(known)),
        None => "it has none".into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_stay_text() {
        assert_eq!(printable("a\u{1b}[2J\n"), "a\\u{1b}[2J\n");
        assert_eq!(quoted("a\nb"), "‘a\\nb’");
    }

    #[test]
    fn a_near_miss_is_named_and_a_far_one_is_not() {
        assert_eq!(
            did_you_mean("moed", ["mode", "skip"]),
            "did you mean ‘mode’?"
        );
        assert_eq!(
            did_you_mean("colour", ["mode", "skip"]),
            "expected ‘mode’ or ‘skip’"
        );
    }
}
