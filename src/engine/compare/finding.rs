//! What a comparison ends in, and the sentence that says so.

use serde::{Deserialize, Serialize};

use crate::text::{counted, grouped, quoted};

/// One of the two models.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Side {
    First,
    Second,
}

impl Side {
    pub(super) const BOTH: [Self; 2] = [Self::First, Self::Second];

    pub(super) fn other(self) -> Self {
        match self {
            Self::First => Self::Second,
            Self::Second => Self::First,
        }
    }

    pub(super) fn of<T>(self, pair: &[T; 2]) -> &T {
        &pair[self as usize]
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Finding {
    /// Proved for words of every length.
    Same(Scope),
    /// A search found no difference.
    Agrees(Coverage),
    Differs(Witness),
    /// A model gave no verdict on a short word.
    Fails(Fault),
}

/// Of which words a proof holds.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Scope {
    /// The model that skips white space, if only one does.
    pub skipper: Option<Side>,
    pub is_of_given_alphabet: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Witness {
    pub word: String,
    pub accepter: Side,
    pub is_shortest: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Fault {
    pub side: Side,
    pub word: String,
    pub reason: String,
}

/// What a search has tried.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Coverage {
    pub words: usize,
    /// Every word of up to so many tokens is among them.
    pub all_up_to: usize,
    /// In tokens.
    pub longest: usize,
    /// The last long word on which a model gave no verdict. Only shorter ones were tried after it.
    pub undecided: Option<Fault>,
    pub interrupted: Option<Pending>,
}

/// The word that a model was working on when the search was stopped.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Pending {
    pub side: Side,
    pub word: String,
    /// Whether any sound model should decide it.
    pub is_short: bool,
}

impl Finding {
    /// As `saedit grade` spells it.
    pub(crate) fn result(&self) -> &'static str {
        match self {
            Self::Same(_) => "same",
            Self::Agrees(_) => "agrees",
            Self::Differs(_) => "differs",
            Self::Fails(_) => "error",
        }
    }

    /// The word that shows it.
    pub(crate) fn word(&self) -> Option<&str> {
        match self {
            Self::Differs(Witness { word, .. }) | Self::Fails(Fault { word, .. }) => Some(word),
            Self::Same(_) | Self::Agrees(_) => None,
        }
    }

    /// `names` are what the two models are called.
    pub(crate) fn describe(&self, names: [&str; 2]) -> String {
        match self {
            Self::Same(scope) => scope.describe(names),
            Self::Agrees(coverage) => coverage.describe(names),
            Self::Differs(witness) => witness.describe(names),
            Self::Fails(fault) => format!("{}: {}", fault.describe(names), fault.reason),
        }
    }
}

impl Scope {
    fn describe(self, names: [&str; 2]) -> String {
        let mut text = "proved: both accept the same words, of any length".to_owned();
        if self.is_of_given_alphabet {
            text += ", over the given alphabet";
        }
        if let Some(skipper) = self.skipper {
            let name = skipper.of(&names);
            text += &format!(", apart from white space, which only {name} skips");
        }
        text
    }
}

impl Witness {
    fn describe(&self, names: [&str; 2]) -> String {
        let accepter = self.accepter.of(&names);
        let rejecter = self.accepter.other().of(&names);
        let word = named(&self.word);
        let mut text = format!("{accepter} accepts {word}, and {rejecter} rejects it");
        if self.is_shortest && !self.word.is_empty() {
            text += "; they differ on no shorter word";
        }
        text
    }
}

impl Fault {
    fn describe(&self, names: [&str; 2]) -> String {
        let name = self.side.of(&names);
        format!("{name} gives no verdict on {}", named(&self.word))
    }
}

impl Coverage {
    fn describe(&self, names: [&str; 2]) -> String {
        let mut text = format!(
            "no difference found, which is no proof: tried {}, all of up to {}",
            counted(self.words, "word"),
            counted(self.all_up_to, "token")
        );
        if self.longest > self.all_up_to {
            text += &format!(" and some of up to {}", grouped(self.longest as u64));
        }
        if let Some(fault) = &self.undecided {
            text += &format!("; {}", fault.describe(names));
        }
        if self.interrupted.is_some() {
            text += "; the search was stopped before its end";
        }
        text
    }
}

fn named(word: &str) -> String {
    if word.is_empty() {
        "the empty word".into()
    } else {
        quoted(word)
    }
}
