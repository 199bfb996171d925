//! Which column of a table a token selects.

use std::sync::Arc;

use super::opening::TokenSet;
use super::sets::{Call, CallSets};
use crate::grammar::{Grammar, NonterminalId, RuleId, TerminalId};
use crate::limits::{Cancel, Halt};
use crate::parse::driver::columns;
use crate::parse::grid::Grid;
use crate::parse::lr::Action;
use crate::parse::{ll, lr};
use crate::text::{Alphabet, quoted};

#[derive(Clone)]
pub(crate) enum Table {
    Ll(Arc<ll::Table>),
    Lr(Arc<lr::Table>),
}

impl Table {
    pub(crate) fn grammar(&self) -> &Arc<Grammar> {
        match self {
            Self::Ll(table) => &table.grammar,
            Self::Lr(table) => table.grammar(),
        }
    }
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Refusal {
    #[error(
        "on {token} it could go on with the call of {call} or with {other}, and one token must decide"
    )]
    Conflict {
        token: String,
        call: String,
        other: String,
    },
    #[error(transparent)]
    Halt(#[from] Halt),
}

/// The tokens that select a column.
#[derive(Default)]
pub(crate) struct Lookahead {
    pub tokens: TokenSet,
    pub has_end: bool,
}

/// A table in which no token selects two columns with different moves.
pub(crate) struct Guide {
    pub(super) table: Table,
    /// At most 64, so that a set of them is one word.
    pub(super) calls: Vec<TerminalId>,
    /// One for each call: its First, and its Follow if it may be empty.
    pub lookaheads: Vec<Lookahead>,
    /// The textbook's LL table, which unlike the driver's erases a nonterminal only under its Follow.
    pub(super) predictions: Grid<NonterminalId, TerminalId, Option<RuleId>>,
}

/// The columns that one kind of token may select.
#[derive(Clone, Copy)]
pub(super) struct Candidates {
    /// Its own, unless the grammar does not know it.
    pub plain: Option<TerminalId>,
    /// A bit for each call.
    pub calls: u64,
}

/// A guide for the tokens of one alphabet.
pub(crate) struct Lookup {
    pub(super) guide: Arc<Guide>,
    /// By the token's number. Number 0 is the end marker.
    pub(super) candidates: Vec<Candidates>,
    /// The end marker and the grammar's terminals.
    pub(super) collapsed: Arc<Alphabet>,
}

impl Guide {
    pub(crate) fn new(table: Table, calls: &[Call], cancel: &Cancel) -> Result<Self, Refusal> {
        let grammar = table.grammar().clone();
        let sets = CallSets::new(&grammar, calls, cancel)?;
        let follows = sets.follows(cancel)?;
        let lookahead = |call: &Call| {
            let mut lookahead = Lookahead {
                tokens: call.opening.first.clone(),
                has_end: false,
            };
            if call.opening.is_nullable {
                let follow = &follows[call.terminal];
                lookahead.tokens.add(&sets.tokens(follow));
                lookahead.has_end = follow.contains(grammar.end());
            }
            lookahead
        };
        let guide = Self {
            calls: calls.iter().map(|call| call.terminal).collect(),
            lookaheads: calls.iter().map(lookahead).collect(),
            predictions: predictions(&table),
            table,
        };
        guide.check(cancel)?;
        Ok(guide)
    }

    fn check(&self, cancel: &Cancel) -> Result<(), Refusal> {
        let grammar = self.table.grammar();
        for (&call, lookahead) in self.calls.iter().zip(&self.lookaheads) {
            for other in grammar.lookaheads().filter(|&other| other != call) {
                cancel.check()?;
                if let Some(token) = self.shared_token(lookahead, other)
                    && self.compete(call, other)
                {
                    let is_call = self.calls.contains(&other);
                    let what = if is_call { "the call of " } else { "" };
                    return Err(Refusal::Conflict {
                        token,
                        call: quoted(&grammar.terminals[call]),
                        other: format!("{what}{}", grammar.describe(other)),
                    });
                }
            }
        }
        Ok(())
    }

    /// A token of `lookahead` that also selects the column `other`.
    fn shared_token(&self, lookahead: &Lookahead, other: TerminalId) -> Option<String> {
        let grammar = self.table.grammar();
        let end = || grammar.describe(grammar.end());
        if let Some(call) = self.calls.iter().position(|&call| call == other) {
            let rival = &self.lookaheads[call];
            let shared = lookahead.tokens.shared_with(&rival.tokens);
            return shared.or_else(|| (lookahead.has_end && rival.has_end).then(end));
        }
        match grammar.terminals.get(other) {
            Some(name) => lookahead.tokens.contains(name).then(|| quoted(name)),
            None => lookahead.has_end.then(end),
        }
    }

    /// Whether some row has different moves in the two columns.
    fn compete(&self, one: TerminalId, other: TerminalId) -> bool {
        match &self.table {
            Table::Ll(table) => table.grammar.nonterminals.indices().any(|row| {
                let moves = [one, other].map(|column| self.predictions[(row, column)]);
                !moves.contains(&None) && moves[0] != moves[1]
            }),
            Table::Lr(table) => table.automaton.states.indices().any(|row| {
                let moves = [one, other].map(|column| table.action(row, column));
                !moves.contains(&Action::Error) && moves[0] != moves[1]
            }),
        }
    }
}

fn predictions(table: &Table) -> Grid<NonterminalId, TerminalId, Option<RuleId>> {
    let Table::Ll(table) = table else {
        return Grid::filled(0, 1, None);
    };
    let grammar = &table.grammar;
    let mut grid = Grid::filled(grammar.nonterminals.len(), grammar.lookahead_count(), None);
    for (rule, columns) in ll::predict(grammar).iter_enumerated() {
        for column in columns.iter() {
            grid[(grammar.rules[rule].left, column)] = Some(rule);
        }
    }
    grid
}

impl Lookup {
    pub(crate) fn new(guide: Arc<Guide>, alphabet: &Alphabet) -> Self {
        let grammar = guide.table.grammar();
        let calls_that = |takes: &dyn Fn(&Lookahead) -> bool| {
            let lookaheads = guide.lookaheads.iter().enumerate();
            let taking = lookaheads.filter(|(_, lookahead)| takes(lookahead));
            taking.fold(0, |bits, (call, _)| bits | 1 << call)
        };
        let mut candidates = vec![Candidates {
            plain: Some(grammar.end()),
            calls: calls_that(&|lookahead| lookahead.has_end),
        }];
        for (name, column) in alphabet.iter().zip(columns(grammar, alphabet)).skip(1) {
            // A token that happens to have the name of a call is not that call.
            let is_plain = column != grammar.end() && !guide.calls.contains(&column);
            candidates.push(Candidates {
                plain: is_plain.then_some(column),
                calls: calls_that(&|lookahead| lookahead.tokens.contains(name)),
            });
        }
        let mut collapsed = Alphabet::default();
        collapsed.add(&alphabet[0]);
        for name in grammar.terminals.iter() {
            collapsed.add(name);
        }
        Self {
            guide,
            candidates,
            collapsed: Arc::new(collapsed),
        }
    }

    /// The move in the first of a token's columns that has one, with the call that the column is, if it is one.
    ///
    /// A token with no move here may be for the next reader, and so acts as the end.
    #[inline]
    pub(super) fn select<Move>(
        &self,
        token: usize,
        move_in: impl Fn(TerminalId) -> Option<Move>,
    ) -> Option<(Move, Option<usize>)> {
        for Candidates { plain, mut calls } in [self.candidates[token], self.candidates[0]] {
            if let Some(found) = plain.and_then(&move_in) {
                return Some((found, None));
            }
            while calls != 0 {
                let call = calls.trailing_zeros() as usize;
                if let Some(found) = move_in(self.guide.calls[call]) {
                    return Some((found, Some(call)));
                }
                calls &= calls - 1;
            }
        }
        None
    }
}
