//! Symbols, rules and precedence.

use std::cmp::Ordering;

use index_vec::IndexVec;
use serde::{Deserialize, Serialize};

use super::indices::{NonterminalId, PerNonterminal, RuleId, TerminalId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Sym {
    T(TerminalId),
    N(NonterminalId),
}

impl Sym {
    pub(crate) fn terminal(self) -> Option<TerminalId> {
        match self {
            Sym::T(t) => Some(t),
            Sym::N(_) => None,
        }
    }

    pub(crate) fn nonterminal(self) -> Option<NonterminalId> {
        match self {
            Sym::N(n) => Some(n),
            Sym::T(_) => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Rule {
    /// The index plus one, except in the useful part of a grammar, where rules keep the numbers they had.
    pub number: u32,
    pub left: NonterminalId,
    pub right: Vec<Sym>,
    /// Given by `%prec`. Without one, a rule has that of its last terminal.
    pub precedence: Option<Precedence>,
}

pub(crate) type Rules = IndexVec<RuleId, Rule>;

impl Rule {
    pub(crate) fn terminals(&self) -> impl DoubleEndedIterator<Item = TerminalId> {
        self.right.iter().filter_map(|sym| sym.terminal())
    }

    pub(crate) fn nonterminals(&self) -> impl DoubleEndedIterator<Item = NonterminalId> {
        self.right.iter().filter_map(|sym| sym.nonterminal())
    }

    /// The nonterminals of the right side, each after its position there.
    pub(crate) fn places(&self) -> impl Iterator<Item = (usize, NonterminalId)> {
        let symbols = self.right.iter().enumerate();
        symbols.filter_map(|(position, sym)| Some((position, sym.nonterminal()?)))
    }

    /// Whether it has the form A → B.
    pub(crate) fn is_unit(&self) -> bool {
        matches!(self.right[..], [Sym::N(_)])
    }
}

/// For each nonterminal, the rules that have it on the right, once for each place.
pub(super) fn uses(rules: &Rules, nonterminals: usize) -> PerNonterminal<Vec<RuleId>> {
    let mut uses = PerNonterminal::from_vec(vec![Vec::new(); nonterminals]);
    for (id, rule) in rules.iter_enumerated() {
        for n in rule.nonterminals() {
            uses[n].push(id);
        }
    }
    uses
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Associativity {
    Left,
    Right,
    /// `%nonassoc`: two operators of the level may not meet.
    Neither,
    /// `%precedence`: a tie within the level stays a conflict.
    Unspecified,
}

/// A `%left`, `%right`, `%nonassoc` or `%precedence` line. A later one has a higher level, and binds more tightly.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Precedence {
    pub level: usize,
    pub associativity: Associativity,
}

impl Precedence {
    /// What `%prec %none` gives a rule: no rank, not even that of its last terminal.
    pub(crate) const NONE: Self = Self {
        level: usize::MAX,
        associativity: Associativity::Unspecified,
    };
}

/// What precedence makes of a choice between shifting a token and reducing by a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Winner {
    Shift,
    Reduce,
    Neither,
}

impl Winner {
    /// As in Yacc: the higher level wins, and within a level the associativity decides.
    pub(crate) fn between(rule: Precedence, token: Precedence) -> Option<Self> {
        Some(match (rule.level.cmp(&token.level), token.associativity) {
            (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => Self::Shift,
            (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => Self::Reduce,
            (Ordering::Equal, Associativity::Neither) => Self::Neither,
            (Ordering::Equal, Associativity::Unspecified) => return None,
        })
    }
}
