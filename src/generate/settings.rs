//! The constants that the runtime leaves to the generator.

use std::fmt::Display;

use super::code::{Code, string};
use super::library::Item;
use crate::limits;
use crate::text::grouped;

pub(super) fn constant(name: &str, ty: &str, value: impl Display, about: &str) -> Item {
    Item::setting(
        name,
        format!("/// {about}\nconst {name}: {ty} = {value};\n"),
    )
}

/// The engine's own.
pub(super) fn limits() -> impl Iterator<Item = Item> {
    let limits = [
        ("MOST_INPUT_BYTES", limits::desktop::INPUT_BYTES),
        ("MOST_LIST_ITEMS", limits::desktop::LIST_ITEMS),
        ("MOST_FOREST_NODES", limits::desktop::FOREST_NODES),
        ("MOST_VALUE_BYTES", limits::VALUE_BYTES),
        ("MOST_CONTEXT_BYTES", limits::CONTEXT_BYTES),
        ("MOST_EMPTY_MATCHES", limits::EMPTY_MATCHES),
        ("MOST_IDLE_STEPS", limits::ERASING_STEPS as usize),
        ("MOST_CALLS", limits::CALLS),
        ("MOST_CALLS_OF_TOKEN", limits::CALLS_OF_TOKEN),
        ("MOST_CALL_DEPTH", limits::CALL_DEPTH),
    ];
    limits.into_iter().map(|(name, limit)| {
        let limit = grouped(limit as u64).replace(',', "_");
        Item::setting(name, format!("const {name}: usize = {limit};\n"))
    })
}

/// The letters that Unicode joins with each accent of its block of combining marks.
pub(super) fn accents() -> Item {
    let mut code = Code::default();
    code.line(
        "/// For each accent: a letter, the same with the accent, the next letter, and so on.",
    );
    code.line("#[rustfmt::skip]");
    code.open("const ACCENTS: &[(char, &str)] = &[");
    for accent in '\u{300}'..='\u{36f}' {
        let pair = |letter| {
            Some([
                letter,
                unicode_normalization::char::compose(letter, accent)?,
            ])
        };
        // No later character takes one of these accents.
        let pairs: String = ('!'..='\u{22ff}').filter_map(pair).flatten().collect();
        if !pairs.is_empty() {
            code.line(format!("({accent:?}, {}),", string(&pairs)));
        }
    }
    code.close("];");
    Item::setting("ACCENTS", code.text().into())
}
