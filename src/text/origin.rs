//! What a list of tokens knows of the text and the tokenizer that it came from.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

use super::place::Span;

/// A text that is shared rather than copied. Unlike `Arc<str>`, it takes over a `String`'s buffer.
pub(crate) type Text = std::sync::Arc<String>;

/// Why no text gives a token, as advice on what to change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Unspellable {
    #[error(
        "it is the end marker; leave it out of the rules, or give the Tokenizer another marker"
    )]
    Marker,
    #[error("add a pattern with that name")]
    NoPattern,
    #[error("an earlier pattern takes all that its pattern matches; move it up")]
    Shadowed,
    #[error("its state is never reached, or an earlier pattern takes all that its pattern matches")]
    OutOfReach,
    #[error("it is skipped; change ‘skip’")]
    Skipped,
    #[error("Words splits at white space; use Patterns")]
    SeveralWords,
    #[error(
        "Chars makes one token of each character; put spaces between the symbols of the rule, \
         or set the mode to Words or Patterns"
    )]
    SeveralCharacters,
}

/// What a list knows of the tokenizer that made it.
pub(crate) trait Speller: Send + Sync {
    /// The place of every token of `text`, which this tokenizer has read before.
    fn spans(&self, text: &str) -> Vec<Range<u32>>;
    /// The place of each token of any text, and a number for its kind. What no pattern matches is passed over.
    fn kinds(&self, text: &str) -> Vec<(Span, usize)>;
    /// A shortest text that gives this token; or what to change, if no text does.
    fn spell(&self, token: &str) -> Result<String, Unspellable>;
    /// What to put between two tokens' texts.
    fn separator(&self) -> &'static str;
    /// Whether the name of each token is its text.
    fn names_by_text(&self) -> bool;
    /// What a [`Reviver`] can make it again from.
    fn recipe(&self) -> Vec<u8>;
}

/// Makes the speller of tokens that have come from another instance of the program.
pub(crate) type Reviver = fn(&[u8]) -> Option<Arc<dyn Speller>>;

mod by_recipe {
    use serde::{Deserializer, Serializer};

    use super::*;

    pub(super) fn serialize<S: Serializer>(
        speller: &Arc<dyn Speller>,
        to: S,
    ) -> Result<S::Ok, S::Error> {
        speller.recipe().serialize(to)
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(
        from: D,
    ) -> Result<Arc<dyn Speller>, D::Error> {
        let recipe = Vec::deserialize(from)?;
        let speller = crate::transfer::helper().and_then(|revive: Reviver| revive(&recipe));
        speller.ok_or_else(|| serde::de::Error::custom("its tokenizer cannot be made"))
    }
}

/// The text that tokens came from. Their places are found only when something asks for them.
#[derive(Serialize, Deserialize)]
pub(crate) struct Origin {
    #[serde(with = "crate::transfer::shared")]
    pub text: Text,
    #[serde(with = "by_recipe")]
    pub speller: Arc<dyn Speller>,
    #[serde(skip)]
    spans: OnceLock<Vec<Range<u32>>>,
}

impl Origin {
    pub(crate) fn new(text: Text, speller: Arc<dyn Speller>) -> Self {
        Self {
            text,
            speller,
            spans: OnceLock::new(),
        }
    }

    /// The place of a token. The end marker stands right after the last one.
    pub(crate) fn span(&self, token: usize) -> Span {
        let spans = self.spans.get_or_init(|| self.speller.spans(&self.text));
        let end = spans.last().map_or(0, |last| last.end);
        let span = spans.get(token).cloned().unwrap_or(end..end);
        span.start as usize..span.end as usize
    }
}
