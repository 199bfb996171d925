//! The LL driver for when nothing watches it: all the moves that one token causes on one symbol, in one look-up.

use super::stack::Stacked;
use crate::grammar::{Grammar, NonterminalId, RuleId, Sym, TerminalId};
use crate::limits::{Cancel, Halt};
use crate::parse::driver::Parse;
use crate::parse::shortcuts::{self, Advance, Cursor, Pushdown};

/// The most symbols that a leap leaves on the stack.
const PUSH: usize = 12;
/// How many entries a full stack grows by.
const ROOM: usize = 256;
/// The most expansions in one leap.
const STEPS: u16 = 100;

/// The LL(1) table: the rule for a nonterminal and a token.
type Choose<'a> = &'a dyn Fn(NonterminalId, TerminalId) -> Option<RuleId>;

#[derive(Clone, Copy, Debug, Default)]
struct Leap {
    /// What takes the place of the top symbol, with the new top last. Symbols are the offsets of their rows.
    push: [u16; PUSH],
    /// The last of them, once more, where it is quicker to get at.
    top: u16,
    length: u16,
    /// With no steps and no reading, the parser is stuck.
    steps: u16,
    reads: bool,
}

impl Leap {
    #[inline]
    fn is_stuck(&self) -> bool {
        !self.reads && self.steps == 0
    }
}

/// A row for the bottom of the stack, one for each terminal, and one for each nonterminal.
#[derive(Debug)]
pub(super) struct Leaps {
    cells: Vec<Leap>,
    width: usize,
}

impl Leaps {
    /// There are none for a grammar that is too large for them, or has a rule that is too long.
    pub(super) fn new(grammar: &Grammar, choose: Choose) -> Option<Self> {
        let width = grammar.lookahead_count();
        let size = (width + grammar.nonterminals.len()) * width;
        if size > usize::from(u16::MAX) || grammar.rules.iter().any(|rule| rule.right.len() > PUSH)
        {
            return None;
        }
        let mut leaps = Self {
            cells: vec![Leap::default(); width],
            width,
        };
        let terminals = grammar.terminals.indices().map(Sym::T);
        let nonterminals = grammar.nonterminals.indices().map(Sym::N);
        for top in terminals.chain(nonterminals) {
            for token in grammar.lookaheads() {
                leaps.cells.push(leaps.leap(grammar, choose, top, token));
            }
        }
        Some(leaps)
    }

    fn row(&self, sym: Sym) -> u16 {
        let row = match sym {
            Sym::T(t) => 1 + t.index(),
            Sym::N(n) => self.width + n.index(),
        };
        (row * self.width) as u16
    }

    /// Runs the textbook driver on a stack of one symbol, until it reads the token or runs out of room.
    fn leap(&self, grammar: &Grammar, choose: Choose, top: Sym, token: TerminalId) -> Leap {
        let mut leap = Leap::default();
        let mut stack = vec![top];
        while let Some(&Sym::N(n)) = stack.last()
            && leap.steps < STEPS
            && let Some(rule) = choose(n, token)
        {
            let right = &grammar.rules[rule].right;
            if stack.len() - 1 + right.len() > PUSH {
                break;
            }
            stack.pop();
            stack.extend(right.iter().rev());
            leap.steps += 1;
        }
        leap.reads = stack.pop_if(|top| *top == Sym::T(token)).is_some();
        for (slot, &sym) in leap.push.iter_mut().zip(&stack) {
            *slot = self.row(sym);
        }
        leap.length = stack.len() as u16;
        leap.top = stack.last().map_or(0, |&top| self.row(top));
        leap
    }

    /// As the driver in `driver.rs`, for a stack that holds only the grammar's own symbols.
    pub(super) fn run(
        &self,
        start: &[Stacked],
        input: impl Iterator<Item = TerminalId>,
        cancel: &Cancel,
    ) -> Result<Parse, Halt> {
        // `stack[height]` is the top. The two below the first symbol are the bottom, so that one may look under it.
        // A short word never needs more than the array, and so allocates nothing.
        let mut small = [0u16; 64];
        let mut large = Vec::new();
        let mut stack = &mut small[..];
        if start.len() + 2 > stack.len() {
            large = vec![0; start.len() + 2];
            stack = &mut large;
        }
        for (slot, symbol) in stack[2..].iter_mut().zip(start) {
            *slot = self.row(symbol.sym());
        }
        let mut height = start.len() + 1;
        let mut top = stack[start.len() + 1];

        let end = self.end();
        let mut cursor = Cursor::new(input, end);
        let mut next_try = shortcuts::FIRST_TRY;
        let mut check_at = 0x10000;
        loop {
            if cursor.read == next_try {
                if large.is_empty() {
                    large = small.to_vec();
                }
                large.truncate(height + 1);
                cursor = shortcuts::take(self, &mut large, cursor, cancel)?;
                height = large.len() - 1;
                top = large[height];
                large.resize(height + ROOM, 0);
                stack = &mut large;
                next_try = shortcuts::RETRY_FACTOR * cursor.read;
            }
            loop {
                let leap = &self.cells[usize::from(top) + cursor.token.index()];
                if leap.is_stuck() {
                    return Ok(Parse {
                        read: cursor.read,
                        sentence: top == 0,
                        steps: cursor.steps,
                    });
                }
                if height + PUSH > stack.len() {
                    if large.is_empty() {
                        large = small.to_vec();
                    }
                    // The capacity doubles by itself, and takes no memory until it is written to.
                    large.resize(height + ROOM, 0);
                    stack = &mut large;
                }
                if cursor.steps >= check_at {
                    cancel.step(cursor.steps & !0xffff)?;
                    check_at = cursor.steps + 0x10000;
                }
                // Copying all of `push` is quicker than copying just its length, and the new top needs no jump.
                let under = stack[height - 1];
                stack[height..height + PUSH].copy_from_slice(&leap.push);
                height = height - 1 + usize::from(leap.length);
                top = std::hint::select_unpredictable(leap.length == 0, under, leap.top);
                cursor.steps += u64::from(leap.steps);
                if leap.reads {
                    break;
                }
            }
            cursor.pass_token(end);
        }
    }
}

impl Pushdown for Leaps {
    type Entry = u16;

    #[inline]
    fn end(&self) -> TerminalId {
        TerminalId::new(self.width - 1)
    }

    fn advance(&self, stack: &mut Vec<u16>, token: TerminalId) -> Advance {
        let mut made = Advance::default();
        while !made.has_read
            && made.steps < shortcuts::MOST_STEPS
            && let Some(&top) = stack.last()
        {
            let leap = &self.cells[usize::from(top) + token.index()];
            if leap.is_stuck() {
                break;
            }
            stack.pop();
            stack.extend(&leap.push[..usize::from(leap.length)]);
            made.steps += leap.steps;
            made.has_read = leap.reads;
        }
        made
    }
}
