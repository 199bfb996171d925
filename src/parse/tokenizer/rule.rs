//! A tokenizer's rules, as plain data. `notation.rs` reads and writes them.

use serde::{Deserialize, Serialize};

/// The state in which every text begins.
pub(crate) const MAIN: &str = "main";

/// In some states, on some text: what comes of it, and in which state the tokenizer goes on.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Rule {
    pub scope: Scope,
    pub trigger: Trigger,
    pub output: Output,
    /// Made in this order.
    pub changes: Vec<Change>,
    /// Whether the input ends here, so that the rest of the text is never read.
    pub stops: bool,
}

/// The states in which a rule applies.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Scope {
    All,
    States(Vec<String>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Trigger {
    /// A match that is not empty. With a `context`, that must match next and counts towards the match's length,
    /// but is left to be read again.
    Match {
        regex: String,
        context: Option<String>,
    },
    /// The end of the text. A state with such a rule is one in which the text may end.
    End,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Output {
    Token(String),
    Skip,
    /// No token yet: the text is the beginning of the next one.
    More,
    /// A rejection, with its message.
    Error(String),
}

/// `State` is a state's name, or its number.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Change<State = String> {
    Go(State),
    /// As `Go`, and the state that it leaves goes on a stack.
    Push(State),
    /// Back to the state on top of the stack.
    Pop,
}

impl<State: Copy> Change<State> {
    /// The same change, with its state known in another way.
    pub(crate) fn map<Other>(&self, other: impl FnOnce(State) -> Other) -> Change<Other> {
        match *self {
            Self::Go(state) => Change::Go(other(state)),
            Self::Push(state) => Change::Push(other(state)),
            Self::Pop => Change::Pop,
        }
    }
}

impl Scope {
    pub(crate) fn only(state: &str) -> Self {
        Self::States(vec![state.into()])
    }

    pub(super) fn is_main(&self) -> bool {
        matches!(self, Self::States(states) if *states == [MAIN])
    }
}

impl Rule {
    /// A rule of the first state, which stays there.
    pub(crate) fn new(output: Output, regex: impl Into<String>) -> Self {
        Self {
            scope: Scope::only(MAIN),
            trigger: Trigger::Match {
                regex: regex.into(),
                context: None,
            },
            output,
            changes: Vec::new(),
            stops: false,
        }
    }
}
