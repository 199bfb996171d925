//! Small pieces of English.

const END_OF_INPUT: &str = "the end of the input";

/// `text` with all that would steer a terminal written as an escape. Line ends and tabs stay.
fn printable(text: &str) -> String {
    let mut safe = String::new();
    for character in text.chars() {
        let reorders = matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if reorders || (character.is_control() && !matches!(character, '\n' | '\t')) {
            safe.extend(character.escape_default());
        } else {
            safe.push(character);
        }
    }
    safe
}

/// At most `length` characters, with an ellipsis if there were more.
fn shorten(text: &str, length: usize) -> String {
    match text.char_indices().nth(length) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.into(),
    }
}

/// A text as it stands in a message: short, on one line, between quotes.
fn quoted(text: &str) -> String {
    let safe = printable(&shorten(text, 60));
    format!("‘{}’", safe.replace('\n', "\\n").replace('\t', "\\t"))
}

/// `1234567` as `1,234,567`.
fn grouped(number: u64) -> String {
    let mut digits = number.to_string();
    for comma in (1..=(digits.len() - 1) / 3).rev() {
        let after = comma * 3;
        digits.insert(digits.len() - after, ',');
    }
    digits
}

/// "1 step", "2 steps".
fn counted(number: u64, noun: &str) -> String {
    let plural = if number == 1 { "" } else { "s" };
    format!("{} {noun}{plural}", grouped(number))
}

/// "a, b or c", cut short when it is long.
fn one_of(items: &[String]) -> String {
    const MOST: usize = 12;
    let mut shown = items[..items.len().min(MOST)].to_vec();
    if items.len() > MOST {
        shown.push(format!("{} more", grouped((items.len() - MOST) as u64)));
    }
    match shown.pop() {
        None => "nothing".into(),
        Some(last) if shown.is_empty() => last,
        Some(last) => format!("{} or {last}", shown.join(", ")),
    }
}

/// At most `most` items, and then how many there are.
fn some_of(items: impl ExactSizeIterator<Item = String>, most: usize) -> Vec<String> {
    let count = items.len();
    let mut shown: Vec<String> = items.take(most).collect();
    if count > most {
        shown.push(format!("… ({} in all)", grouped(count as u64)));
    }
    shown
}
