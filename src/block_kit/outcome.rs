//! What running a block gives.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::calls::CallsMade;
use super::value::Value;
use crate::limits::Halt;
use crate::text::{Diagnostic, Name, Span, Symbols};

/// What a node shows. When several apply, it is the first in this list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// The node cannot run.
    Error,
    /// It ran, but the result may not be what was meant.
    Warning,
    /// It accepted.
    Positive,
    /// It rejected, or a node before it did.
    Negative,
    /// It has a plain remark.
    Note,
    /// It has nothing to say.
    Valid,
}

impl std::fmt::Display for Status {
    /// The status as `saedit run --json` spells it.
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Positive => "positive",
            Self::Negative => "negative",
            Self::Note => "note",
            Self::Valid => "valid",
        })
    }
}

/// Why a block gives no outputs.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Stop {
    Reject(String),
    Error(String),
    /// An input was rejected. The engine knows where that began.
    Blocked,
    Cancelled,
}

impl From<Halt> for Stop {
    fn from(halt: Halt) -> Self {
        if halt == Halt::Cancelled {
            Self::Cancelled
        } else {
            Self::Error(halt.to_string())
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum State {
    #[default]
    Ran,
    Rejected,
    Failed,
}

/// The part of a token list that a component read.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Stretch {
    pub tokens: Symbols,
    pub read: usize,
    /// Whether the token after it is the reason for a rejection.
    pub stuck: bool,
}

/// One side of a hand-over at which any token may follow.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Handover {
    /// The tokens on which this parser reads on after a finished sentence.
    ReadsOn(Vec<Name>),
    /// What this reader expected at its first token and did not find, as its message names it.
    Lacks(Vec<String>),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Outcome {
    pub state: State,
    /// The id of the node where a rejection or an error began, if not here.
    pub cause: Option<Arc<str>>,
    /// Why it accepted, rejected or failed; or else a remark.
    pub message: String,
    pub warnings: Vec<String>,
    /// One for each output port.
    pub outputs: Vec<Option<Value>>,
    /// What a display shows.
    pub shown: Option<Value>,
    /// Faults and warnings within a parameter. For a list of pairs, the span counts pairs.
    #[serde(with = "crate::transfer::by_name")]
    pub faults: Vec<(&'static str, Diagnostic)>,
    pub stretch: Option<Stretch>,
    pub handover: Option<Handover>,
    /// The places in the input text that are wrong.
    pub marks: Vec<Span>,
    /// From a tokenizer that rejected: the tokens of the empty text, through which the editor still has a speller.
    pub blank: Option<Symbols>,
    /// The places in it after which robust analysis started afresh, without finding an error.
    pub doubts: Vec<Span>,
    /// The symbols that its words are made of, for a component that has no grammar wired to it.
    pub letters: Vec<Name>,
    /// Of a grammar system, as `run --json` prints it.
    #[serde(with = "crate::transfer::json_list")]
    pub derivation: Option<Vec<serde_json::Value>>,
    /// Of a parser whose grammar calls sub-systems.
    pub calls: Option<Arc<CallsMade>>,
}

impl Outcome {
    /// Makes it blank, and keeps the room for its outputs.
    #[inline]
    pub(crate) fn clear(&mut self) {
        let Self {
            state,
            cause,
            message,
            warnings,
            outputs,
            shown,
            faults,
            stretch,
            handover,
            marks,
            blank,
            doubts,
            letters,
            derivation,
            calls,
        } = self;
        *state = State::Ran;
        *cause = None;
        *shown = None;
        *stretch = None;
        *handover = None;
        message.clear();
        warnings.clear();
        outputs.clear();
        faults.clear();
        marks.clear();
        *blank = None;
        doubts.clear();
        letters.clear();
        *derivation = None;
        *calls = None;
    }

    /// What became of the node, warnings aside. `judges` says whether its block accepts and rejects.
    pub(crate) fn word(&self, judges: bool) -> &'static str {
        match self.state {
            State::Failed => "error",
            State::Rejected => "rejected",
            State::Ran if judges => "accepted",
            State::Ran => "ran",
        }
    }

    pub(crate) fn status(&self, judges: bool) -> Status {
        match self.state {
            State::Failed => Status::Error,
            _ if !self.warnings.is_empty() => Status::Warning,
            State::Rejected => Status::Negative,
            State::Ran if judges => Status::Positive,
            State::Ran if self.message.is_empty() => Status::Valid,
            State::Ran => Status::Note,
        }
    }
}
