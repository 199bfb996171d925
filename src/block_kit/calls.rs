//! What a parser knows of the sub-systems that its grammar calls, and what became of the calls.

use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::param::{ParamDef, ParamKind};
use super::value::Value;
use crate::parse::Tree;
use crate::parse::calls::{Made, Opening};
use crate::text::{Name, Symbols};

/// The Inlet at which a called sub-system is given the tokens, and the Outlet at which it leaves the rest.
pub(crate) const ENTRY: &str = "tokens";
pub(crate) const EXIT: &str = "remaining";

pub(crate) const CALLS: ParamDef = ParamDef::new(
    "calls",
    ParamKind::TextPairs(["symbol", "sub-system"]),
    "Symbols of the grammar that stand for sub-systems. Each time that one is met, its sub-system reads on from its \
     Inlet ‘tokens’ to its Outlet ‘remaining’. Its other Inlets become inputs here.",
);

/// The name of the caller's input that feeds an Inlet of what `symbol` calls.
pub(crate) fn passed_port(symbol: &str, inlet: &str) -> String {
    format!("{}:{inlet}", symbol.replace('.', "_"))
}

/// One pair of the parameter `calls`, as the engine has resolved it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Target {
    pub symbol: Name,
    /// The engine's index for the sub-system, or why it cannot be called.
    pub callee: Result<usize, String>,
    pub opening: Opening,
    /// The caller's inputs whose values go along with each call.
    pub passed: Vec<usize>,
}

/// All that is needed to make a call again.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Request {
    pub symbol: Name,
    pub callee: usize,
    pub tokens: Symbols,
    pub values: Vec<Value>,
}

/// The tokens that one call read, counted in the Tokenizer's list.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct CallStretch {
    pub symbol: Name,
    pub tokens: Range<usize>,
    /// 0 for the node's own calls, 1 for theirs, and so on.
    pub depth: usize,
}

/// The part of a caller's outcome that is about its calls.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct CallsMade {
    /// Its own, in order. One that did not accept is the last, and has read nothing.
    pub made: Vec<Made>,
    /// If a call did not accept: the one, however far within, in which the trouble began.
    pub failed: Option<Arc<Request>>,
    /// The sub-system of that call, if the caller is a node of the model itself.
    pub failed_system: Option<Name>,
    /// Its tree with each call as a leaf, if anything wants trees.
    pub own_tree: Option<Arc<Tree>>,
    /// Where the engine has recorded each of `made`, if it has.
    pub records: Vec<usize>,
    /// Every call at every depth, each before those within it. Made only at full detail.
    pub stretches: Vec<CallStretch>,
}
