//! What a part of a view stands for, so that pointing at it in one tab marks it in the others.

use std::hash::{DefaultHasher, Hash, Hasher};

use serde::{Deserialize, Serialize};

use crate::grammar::{Grammar, RuleId};
use crate::parse::lookahead::Automaton;
use crate::text::Name;

/// The grammar or the automaton that a subject belongs to. It goes by content, so it is the same in every node that
/// is given the grammar, and another after an edit of the rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Owner(u64);

impl Owner {
    pub(crate) fn of(content: impl Hash) -> Self {
        let mut hasher = DefaultHasher::new();
        content.hash(&mut hasher);
        Self(hasher.finish())
    }

    /// It is cheap enough for every frame. The useful part of a grammar has the owner of the whole.
    pub(crate) fn grammar(grammar: &Grammar) -> Self {
        Self(grammar.fingerprint())
    }

    /// LR(0), SLR(1) and LALR(1) have the same states, and so one owner.
    pub(crate) fn lr(automaton: &Automaton) -> Self {
        let cores: Vec<_> = automaton.states.iter().map(|state| state.core).collect();
        Self::of((automaton.items.grammar.fingerprint(), cores))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Subject {
    /// Of a grammar, by the number that users see, from 1.
    Rule(Owner, u32),
    /// A terminal or a nonterminal of a grammar, by its name.
    Symbol(Owner, Name),
    /// Of an automaton, by its index.
    State(Owner, usize),
    /// By the index of its row and the name of its column. An automaton's cell is also the arrow that it holds.
    /// The cells of an LL(1) table belong to the grammar.
    Cell(Owner, usize, Name),
}

impl Subject {
    /// The rule that bottom-up parsers add is in no text, so it is no subject.
    pub(crate) fn rule(grammar: &Grammar, rule: RuleId) -> Option<Self> {
        let number = grammar.rules.get(rule)?.number;
        Some(Self::Rule(Owner::grammar(grammar), number))
    }

    pub(crate) fn symbol(grammar: &Grammar, name: &str) -> Self {
        Self::Symbol(Owner::grammar(grammar), name.into())
    }
}

/// How to read a table. Subjects are made only for the cells in view, so a large table does not grow by them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) enum Legend {
    #[default]
    Plain,
    /// Each row stands for one subject, if any.
    Rows(Vec<Option<Subject>>),
    /// Nonterminals by terminals, with rule numbers in the cells.
    Ll { grammar: Owner },
    /// States by symbols, with `s4`, `r2` or a state's number in the cells.
    Lr { grammar: Owner, automaton: Owner },
    /// States by the symbols of an automaton that has no grammar.
    States { automaton: Owner },
}

impl Legend {
    pub(crate) fn row(&self, row: usize, heading: &str) -> Option<Subject> {
        match *self {
            Self::Plain => None,
            Self::Rows(ref rows) => rows.get(row)?.clone(),
            Self::Ll { grammar } => Some(Subject::Symbol(grammar, heading.into())),
            Self::Lr { automaton, .. } | Self::States { automaton } => {
                Some(Subject::State(automaton, row))
            }
        }
    }

    pub(crate) fn column(&self, heading: &str) -> Option<Subject> {
        match *self {
            Self::Ll { grammar } | Self::Lr { grammar, .. } => {
                Some(Subject::Symbol(grammar, heading.into()))
            }
            _ => None,
        }
    }

    pub(crate) fn cell(&self, row: usize, column: &str) -> Option<Subject> {
        match *self {
            Self::Plain | Self::Rows(_) => None,
            Self::Ll { grammar } => Some(Subject::Cell(grammar, row, column.into())),
            Self::Lr { automaton, .. } | Self::States { automaton } => {
                Some(Subject::Cell(automaton, row, column.into()))
            }
        }
    }

    /// The rules that a cell's text names.
    pub(crate) fn rules<'a>(&'a self, text: &'a str) -> impl Iterator<Item = Subject> + 'a {
        text.split(' ').filter_map(move |entry| {
            let (grammar, number) = match *self {
                Self::Ll { grammar } => (grammar, entry),
                Self::Lr { grammar, .. } => (grammar, entry.strip_prefix('r')?),
                _ => return None,
            };
            Some(Subject::Rule(grammar, number.parse().ok()?))
        })
    }
}
