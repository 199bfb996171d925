//! The LL and LR drivers as machines that stop at each call, so that calls within calls need no recursion.
//!
//! A scout only finds out where the calls are and whether there is a sentence. For anything more, the ordinary driver
//! reads its [collapsed](Scout::collapsed) list, in which each call is one token.

use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::guide::{Lookup, Table};
use crate::grammar::Sym;
use crate::limits::{Cancel, Halt};
use crate::parse::driver::Parse;
use crate::parse::ll::Stacked;
use crate::parse::lookahead::StateId;
use crate::parse::lr::{Action, Progress};
use crate::parse::{ll, lr};
use crate::text::Symbols;

/// A call that has been made.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Made {
    /// Its index among the grammar's calls.
    pub call: usize,
    /// What it read, counted in the caller's tokens.
    pub tokens: Range<usize>,
}

pub(crate) enum Next {
    /// This call is to read on, from [`Scout::rest`].
    Call(usize),
    Done(Parse),
}

pub(crate) struct Scout {
    lookup: Arc<Lookup>,
    /// With their end marker.
    pub tokens: Symbols,
    pub made: Vec<Made>,
    read: usize,
    steps: u64,
    symbols: Vec<Stacked>,
    states: Vec<StateId>,
    progress: Progress,
    second_try: Option<SecondTry>,
}

/// Reductions on a token that then does not fit may spoil a finished sentence. So an LR parser that is stuck starts
/// again, as if the input ended there.
struct SecondTry {
    length: usize,
    /// How many of the calls it has met again. They are not made twice.
    calls_met: usize,
}

impl Scout {
    pub(crate) fn new(lookup: Arc<Lookup>, tokens: Symbols) -> Self {
        let mut symbols = Vec::new();
        let mut states = Vec::new();
        match &lookup.guide.table {
            Table::Ll(table) => {
                symbols.reserve(16);
                symbols.extend(table.start());
            }
            Table::Lr(_) => states.push(StateId::START),
        }
        Self {
            lookup,
            tokens,
            made: Vec::new(),
            read: 0,
            steps: 0,
            symbols,
            states,
            progress: Progress::default(),
            second_try: None,
        }
    }

    /// The tokens that are not yet read.
    pub(crate) fn rest(&self) -> Symbols {
        self.tokens.slice(self.read..self.tokens.len())
    }

    /// Says how many tokens the call that it asked for has read.
    pub(crate) fn resume(&mut self, call: usize, length: usize) {
        let tokens = self.read..self.read + length;
        self.read = tokens.end;
        self.made.push(Made { call, tokens });
        if let Some(second) = &mut self.second_try {
            second.calls_met = self.made.len();
        }
    }

    pub(crate) fn advance(&mut self, cancel: &Cancel) -> Result<Next, Halt> {
        let lookup = self.lookup.clone();
        match &lookup.guide.table {
            Table::Ll(table) => self.top_down(&lookup, table, cancel),
            Table::Lr(table) => self.bottom_up(&lookup, table, cancel),
        }
    }

    fn done(&self, sentence: bool) -> Next {
        Next::Done(Parse {
            read: self.read,
            sentence,
            steps: self.steps,
        })
    }

    fn top_down(
        &mut self,
        lookup: &Lookup,
        table: &ll::Table,
        cancel: &Cancel,
    ) -> Result<Next, Halt> {
        let guide = &lookup.guide;
        while let Some(top) = self.symbols.pop() {
            let token = self.tokens.id(self.read);
            match top.sym() {
                Sym::T(terminal) if lookup.candidates[token].plain == Some(terminal) => {
                    self.read += 1;
                }
                // Even if the token cannot begin it, the call is made: it can best say what it expects.
                Sym::T(terminal) => {
                    let call = guide.calls.iter().position(|&call| call == terminal);
                    return Ok(call.map_or_else(|| self.done(false), Next::Call));
                }
                Sym::N(row) => {
                    let selected = lookup.select(token, |column| guide.predictions[(row, column)]);
                    let erasure = || table.rule(row, table.grammar.end());
                    let Some(rule) = selected.map(|(rule, _)| rule).or_else(erasure) else {
                        return Ok(self.done(false));
                    };
                    self.symbols.extend(table.pushed(rule));
                    self.steps += 1;
                    cancel.step(self.steps)?;
                }
            }
        }
        Ok(self.done(true))
    }

    fn bottom_up(
        &mut self,
        lookup: &Lookup,
        table: &lr::Table,
        cancel: &Cancel,
    ) -> Result<Next, Halt> {
        loop {
            let state = self.states[self.states.len() - 1];
            let token = match &self.second_try {
                Some(second) if self.read >= second.length => 0,
                _ => self.tokens.id(self.read),
            };
            // A token that `%nonassoc` forbids must not act as the end, only to be shifted after the reduction.
            let action_in = |column| match table.action(state, column) {
                Action::Error if !table.forbids(state, column) => None,
                action => Some(action),
            };
            match lookup.select(token, action_in) {
                Some((Action::Shift(target), None)) => {
                    self.states.push(target);
                    self.read += 1;
                }
                Some((Action::Shift(target), Some(call))) => {
                    self.states.push(target);
                    if !self.pass_known_call() {
                        return Ok(Next::Call(call));
                    }
                }
                Some((Action::Reduce(rule), _)) => {
                    let rule = &table.grammar().rules[rule];
                    self.states.truncate(self.states.len() - rule.right.len());
                    let under = self.states[self.states.len() - 1];
                    self.states.push(table.go_over(under, rule.left));
                    self.steps += 1;
                    self.progress
                        .check(self.steps, self.read, self.states.len(), cancel)?;
                }
                Some((Action::Accept, _)) => return Ok(self.done(true)),
                _ if token != 0 && self.second_try.is_none() => self.try_again(),
                _ => return Ok(self.done(false)),
            }
        }
    }

    fn try_again(&mut self) {
        let length = std::mem::take(&mut self.read);
        // Empty calls at the very end were chosen by the token that did not fit.
        self.made.retain(|made| made.tokens.start < length);
        self.states.truncate(1);
        self.steps = 0;
        self.progress = Progress::default();
        self.second_try = Some(SecondTry {
            length,
            calls_met: 0,
        });
    }

    /// Gives whether the first try has made the next call already.
    fn pass_known_call(&mut self) -> bool {
        let Some(second) = &mut self.second_try else {
            return false;
        };
        let Some(made) = self.made.get(second.calls_met) else {
            return false;
        };
        second.calls_met += 1;
        self.read = made.tokens.end;
        true
    }

    /// What has been read, with each call as one token, and then the end marker. `shows_next` keeps the first token
    /// that was not read, for a message to name.
    pub(crate) fn collapsed(&self, shows_next: bool) -> Symbols {
        let guide = &self.lookup.guide;
        let terminals = &guide.table.grammar().terminals;
        let mut alphabet = self.lookup.collapsed.clone();
        let number = |name: &str| alphabet.number(name).unwrap_or(0);
        // Each name is looked up once, however often it occurs.
        let of_call = |&call: &_| number(&terminals[call]);
        let of_calls: Vec<usize> = guide.calls.iter().map(of_call).collect();
        let of_terminals: Vec<usize> = terminals.iter().map(|name| number(name)).collect();
        let plain = |index: usize| {
            let column = self.lookup.candidates[self.tokens.id(index)].plain;
            let number = column.and_then(|column| of_terminals.get(column.index()));
            (number.copied().unwrap_or(0), index)
        };
        let mut read = 0;
        let up_to_last_call = self.made.iter().flat_map(|made| {
            let before = std::mem::replace(&mut read, made.tokens.end)..made.tokens.start;
            let call = (of_calls[made.call], made.tokens.start);
            before.map(plain).chain([call])
        });
        let after_calls = self.made.last().map_or(0, |made| made.tokens.end)..self.read;
        let mut next = None;
        if shows_next && !self.tokens.is_marker(self.read) {
            let name = self.tokens.name(self.read);
            let is_call = guide.calls.iter().any(|&call| terminals[call] == *name);
            let name = if is_call {
                format!("the token {name}")
            } else {
                name.to_string()
            };
            next = Some((Arc::make_mut(&mut alphabet).add(&name), self.read));
        }
        let symbols = up_to_last_call.chain(after_calls.map(plain)).chain(next);
        // The marker has the place at which the reading ended, which is where a trace then stops.
        let marker = (0, self.read + usize::from(next.is_some()));
        self.tokens.standing_for(alphabet, symbols.chain([marker]))
    }
}
