//! The errors in an input, as the editor and the command line list them.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::text::{Place, Span};

/// One error in the input.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Mistake {
    /// Counted in the list that the parser read, from 0.
    pub symbol: usize,
    /// Counted in the Tokenizer's list. This and the next two are missing for a symbol that comes from no text.
    pub token: Option<usize>,
    pub span: Option<Span>,
    pub place: Option<Place>,
    pub message: String,
}

impl Mistake {
    pub(crate) fn location(&self) -> String {
        self.place.map_or_else(
            || format!("symbol {}", self.symbol + 1),
            |place| place.to_string(),
        )
    }
}

impl std::fmt::Display for Mistake {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}: {}", self.location(), self.message)
    }
}

/// The errors in what one parser read.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Findings {
    pub node: Arc<str>,
    /// In the order of the text.
    pub mistakes: Vec<Mistake>,
    /// Why the list may not be whole.
    pub notes: Vec<String>,
}
