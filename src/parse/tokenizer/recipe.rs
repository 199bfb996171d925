//! What a tokenizer is made from, so that whoever is sent its tokens can make it again.

use serde::{Deserialize, Serialize};

use super::Mode;
use super::rule::Rule;

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Recipe {
    mode: OwnedMode,
    skip: String,
    marker: String,
}

#[derive(Debug, Serialize, Deserialize)]
enum OwnedMode {
    Chars,
    Words,
    Patterns(Vec<(String, String)>),
    Rules(Vec<Rule>),
}

impl Recipe {
    pub(super) fn new(mode: Mode, skip: &str, marker: &str) -> Self {
        Self {
            mode: match mode {
                Mode::Chars => OwnedMode::Chars,
                Mode::Words => OwnedMode::Words,
                Mode::Patterns(patterns) => OwnedMode::Patterns(patterns.to_vec()),
                Mode::Rules(rules) => OwnedMode::Rules(rules.to_vec()),
            },
            skip: skip.into(),
            marker: marker.into(),
        }
    }

    pub(super) fn to_bytes(&self) -> Vec<u8> {
        postcard::to_allocvec(self).unwrap_or_default()
    }
}

/// The tokenizer of a [`Speller::recipe`](crate::text::Speller::recipe). The last few are kept, since each keystroke
/// brings the same again.
#[cfg(any(test, target_family = "wasm"))]
pub(crate) fn revive(bytes: &[u8]) -> Option<std::sync::Arc<dyn crate::text::Speller>> {
    use std::cell::RefCell;
    use std::sync::Arc;

    use indexmap::IndexMap;

    use super::Tokenizer;

    const MOST_KEPT: usize = 16;
    thread_local! {
        static KEPT: RefCell<IndexMap<Vec<u8>, Arc<Tokenizer>>> = RefCell::default();
    }
    let made = || {
        let Recipe { mode, skip, marker } = postcard::from_bytes(bytes).ok()?;
        let mode = match &mode {
            OwnedMode::Chars => Mode::Chars,
            OwnedMode::Words => Mode::Words,
            OwnedMode::Patterns(patterns) => Mode::Patterns(patterns),
            OwnedMode::Rules(rules) => Mode::Rules(rules),
        };
        Tokenizer::new(mode, &skip, &marker, &Default::default())
            .ok()
            .map(Arc::new)
    };
    KEPT.with_borrow_mut(|kept| {
        let tokenizer = kept.shift_remove(bytes).or_else(made)?;
        if kept.len() == MOST_KEPT {
            kept.shift_remove_index(0);
        }
        kept.insert(bytes.to_vec(), tokenizer.clone());
        Some(tokenizer as _)
    })
}
