//! What some blocks come down to, when nothing but a verdict is asked for.

use std::sync::Arc;

use super::context::Cx;
use super::outcome::Stop;
use crate::parse::tokenizer::Tokenizer;
use crate::parse::{ll, lr};

/// All that a block does with a word, in a form that needs no context and leaves no outcome.
pub(crate) enum Mechanism {
    /// It gives its text as it is.
    Text,
    Tokenizer(Arc<Tokenizer>),
    /// It follows the table from the start symbol, and then checks its end symbols and the number of its steps.
    Ll(Arc<ll::Table>),
    /// The same, bottom-up.
    Lr(Arc<lr::Table>),
}

/// Gives none if the parameters ask for more, and fails on a fault of the block's own, as `run` would.
pub(crate) type FindMechanism = fn(&mut Cx) -> Result<Option<Mechanism>, Stop>;
