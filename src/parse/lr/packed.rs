//! The LR driver for when nothing watches it. It makes the moves of `driver.rs`, with less work for each:
//!
//! - ACTION and GOTO are one array, and a state is the offset of its row, so finding a cell takes no multiplication.
//! - A reduction's cell holds the rule's length and its left side's column, so the rule is never looked up.

use super::action::Action;
use super::gotos::Gotos;
use super::progress::Progress;
use super::rows::Actions;
use crate::grammar::TerminalId;
use crate::limits::{Cancel, Halt};
use crate::parse::driver::Parse;
use crate::parse::lookahead::{Automaton, StateId};
use crate::parse::shortcuts::{self, Advance, Cursor, Pushdown};

/// All that a move needs, in one load.
#[derive(Clone, Copy, Debug)]
struct Cell {
    /// The row that a shift or a goto leads to, or the column of a reduction's left side.
    target: u32,
    /// The length of the rule to reduce by, or else [`SHIFT`] or [`STOP`].
    pop: u32,
}

const SHIFT: u32 = u32::MAX;
const STOP: u32 = u32::MAX - 1;
const ERROR: Cell = Cell {
    target: 0,
    pop: STOP,
};
const ACCEPT: Cell = Cell {
    target: 1,
    pop: STOP,
};

#[derive(Debug)]
pub(super) struct Packed {
    /// A row for each state: the terminals, the end of the input, then the nonterminals.
    cells: Vec<Cell>,
    end: TerminalId,
}

impl Packed {
    pub(super) fn new(automaton: &Automaton, actions: &Actions, gotos: &Gotos) -> Self {
        let grammar = &automaton.items.grammar;
        let first_goto = grammar.lookahead_count() as u32;
        let width = first_goto + grammar.nonterminals.len() as u32;
        let go_to = |state: StateId| Cell {
            target: state.raw() * width,
            pop: SHIFT,
        };
        let mut cells = Vec::with_capacity(automaton.states.len() * width as usize);
        for state in automaton.states.indices() {
            for token in grammar.lookaheads() {
                cells.push(match actions.get(state, token) {
                    Action::Shift(target) => go_to(target),
                    Action::Reduce(rule) => {
                        let rule = &grammar.rules[rule];
                        Cell {
                            target: first_goto + rule.left.raw(),
                            pop: rule.right.len() as u32,
                        }
                    }
                    Action::Accept => ACCEPT,
                    Action::Error => ERROR,
                });
            }
            for nonterminal in grammar.nonterminals.indices() {
                cells.push(gotos.get(state, nonterminal).map_or(ERROR, go_to));
            }
        }
        Self {
            cells,
            end: grammar.end(),
        }
    }

    pub(super) fn run(
        &self,
        input: impl Iterator<Item = TerminalId>,
        cancel: &Cancel,
    ) -> Result<Parse, Halt> {
        let cells = &self.cells[..];
        let end = self.end;
        // `stack[height]` is the top, which is also kept in `row`. To pop is only to lower `height`.
        let mut stack = vec![0; 32];
        let mut height = 0;
        let mut row = 0;
        let mut cursor = Cursor::new(input, end);
        let mut next_try = shortcuts::FIRST_TRY;
        let mut progress = Progress::default();
        loop {
            if cursor.read == next_try {
                stack.truncate(height);
                stack.push(row);
                cursor = shortcuts::take(self, &mut stack, cursor, cancel)?;
                height = stack.len() - 1;
                row = stack[height];
                next_try = shortcuts::RETRY_FACTOR * cursor.read;
            }
            // Reduce until the token can be shifted.
            loop {
                match stack.get_mut(height) {
                    Some(slot) => *slot = row,
                    None => stack.push(row),
                }
                let Cell { target, pop } = cells[(row + cursor.token.raw()) as usize];
                if pop == SHIFT {
                    row = target;
                    height += 1;
                    break;
                }
                if pop == STOP {
                    return Ok(Parse {
                        read: cursor.read,
                        sentence: target == ACCEPT.target,
                        steps: cursor.steps,
                    });
                }
                // Pop the handle, and go over the left side from the state under it.
                height -= pop as usize;
                row = cells[(stack[height] + target) as usize].target;
                height += 1;
                cursor.steps += 1;
                progress.check(cursor.steps, cursor.read, height, cancel)?;
            }
            cursor.pass_token(end);
        }
    }
}

impl Pushdown for Packed {
    type Entry = u32;

    fn end(&self) -> TerminalId {
        self.end
    }

    fn advance(&self, stack: &mut Vec<u32>, token: TerminalId) -> Advance {
        let mut made = Advance::default();
        while made.steps < shortcuts::MOST_STEPS
            && let Some(&row) = stack.last()
        {
            let Cell { target, pop } = self.cells[(row + token.raw()) as usize];
            if pop == SHIFT {
                stack.push(target);
                made.has_read = true;
                break;
            }
            // A reduction needs the state under its handle too.
            if pop == STOP || pop as usize >= stack.len() {
                break;
            }
            stack.truncate(stack.len() - pop as usize);
            let under = stack[stack.len() - 1];
            stack.push(self.cells[(under + target) as usize].target);
            made.steps += 1;
        }
        made
    }
}
