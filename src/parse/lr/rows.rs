//! The ACTION table. States whose rows are alike share one.
//!
//! In a large grammar most rows are alike: each keyword that may also be a name has a state that does nothing but
//! reduce, on hundreds of tokens.

use std::hash::BuildHasher;

use index_vec::IndexVec;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::action::Action;
use crate::grammar::{RuleId, TerminalId};
use crate::parse::lookahead::StateId;

/// A cell has its kind in its lowest bits, and a number in the rest.
const KIND_BITS: u32 = 2;
const KIND_MASK: u32 = (1 << KIND_BITS) - 1;
const ERROR: u32 = 0;
/// The number is the state.
const SHIFT: u32 = 1;
/// The number is the rule, counted from [`Row::first_rule`]. So states that differ only in their rule are alike.
const REDUCE: u32 = 2;
const ACCEPT: u32 = 3;

#[derive(Clone, Copy, Debug)]
struct Row {
    /// Where its cells begin.
    start: u32,
    /// The first of the rules that it reduces by.
    first_rule: u32,
}

#[derive(Debug, Default)]
pub(super) struct Actions {
    rows: IndexVec<StateId, Row>,
    cells: Vec<u32>,
}

impl Actions {
    #[inline]
    pub(super) fn get(&self, state: StateId, token: TerminalId) -> Action {
        let row = self.rows[state];
        let cell = self.cells[row.start as usize + token.index()];
        // Most reductions are by the first rule. A processor that guesses this jump need not wait for the cell.
        if cell == REDUCE {
            return Action::Reduce(RuleId::from_raw(row.first_rule));
        }
        let number = cell >> KIND_BITS;
        if cell & KIND_MASK == SHIFT {
            return Action::Shift(StateId::from_raw(number));
        }
        std::hint::cold_path();
        match cell & KIND_MASK {
            REDUCE => Action::Reduce(RuleId::from_raw(row.first_rule + number)),
            ACCEPT => Action::Accept,
            _ => Action::Error,
        }
    }
}

/// Takes the row of one state after another.
#[derive(Default)]
pub(super) struct ActionsBuilder {
    made: Actions,
    /// Where a row with each hash begins.
    known: FxHashMap<u64, u32>,
}

impl ActionsBuilder {
    pub(super) fn push(&mut self, actions: &[Action]) {
        let rules = actions.iter().filter_map(|action| match action {
            Action::Reduce(rule) => Some(rule.raw()),
            _ => None,
        });
        let first_rule = rules.min().unwrap_or(0);
        let start = self.share(actions.iter().map(|&action| match action {
            Action::Error => ERROR,
            Action::Shift(state) => state.raw() << KIND_BITS | SHIFT,
            Action::Reduce(rule) => (rule.raw() - first_rule) << KIND_BITS | REDUCE,
            Action::Accept => ACCEPT,
        }));
        self.made.rows.push(Row { start, first_rule });
    }

    /// Where a row begins. It is added unless it is there already.
    fn share(&mut self, row: impl Iterator<Item = u32>) -> u32 {
        let cells = &mut self.made.cells;
        let start = cells.len();
        cells.extend(row);
        let (older, row) = cells.split_at(start);
        let hash = FxBuildHasher.hash_one(row);
        let like = *self.known.entry(hash).or_insert(start as u32);
        // Two rows may have one hash and still differ.
        if older[like as usize..].starts_with(row) {
            cells.truncate(start);
            like
        } else {
            start as u32
        }
    }

    pub(super) fn finish(mut self) -> Actions {
        self.made.cells.shrink_to_fit();
        self.made
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn states_that_differ_only_in_their_rule_share_a_row_and_keep_their_own_actions() {
        let reduce = |rule| Action::Reduce(RuleId::new(rule));
        let rows = [
            [reduce(7), Action::Error, reduce(9)],
            [Action::Shift(StateId::new(2)), Action::Accept, reduce(2)],
            [reduce(0), Action::Error, reduce(2)],
        ];
        let mut builder = ActionsBuilder::default();
        for row in &rows {
            builder.push(row);
        }
        let actions = builder.finish();
        for (state, row) in actions.rows.indices().zip(rows) {
            let action = |token| actions.get(state, TerminalId::new(token));
            assert_eq!([0, 1, 2].map(action), row);
        }
        assert_eq!(actions.cells.len(), 2 * 3);
    }
}
