//! What all drivers share: their result, their moves, and the ways to watch them.

use crate::grammar::{Grammar, RuleId, TerminalId};
use crate::limits::{self, Halt};
use crate::text::Alphabet;

/// How far a driver got.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Parse {
    /// The length of the longest prefix that can begin a sentence.
    pub read: usize,
    /// Whether that prefix is a sentence.
    pub sentence: bool,
    pub steps: u64,
}

/// One move of a driver.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Move {
    /// An expansion or a reduction.
    Apply(RuleId),
    /// A match or a shift.
    Read,
    Accept,
    Stuck,
}

impl Move {
    /// How a parse ends.
    #[inline]
    pub(crate) fn last(is_sentence: bool) -> Self {
        if is_sentence {
            Self::Accept
        } else {
            Self::Stuck
        }
    }
}

/// Is told of each move before it is made, with the stack and the number of tokens read.
pub(crate) trait Watch<Entry> {
    fn see(&mut self, stack: &[Entry], read: usize, next: Move);
}

impl<Entry> Watch<Entry> for () {
    #[inline(always)]
    fn see(&mut self, _: &[Entry], _: usize, _: Move) {}
}

impl<Entry, F: FnMut(&[Entry], usize, Move)> Watch<Entry> for F {
    #[inline(always)]
    fn see(&mut self, stack: &[Entry], read: usize, next: Move) {
        self(stack, read, next);
    }
}

/// A watcher that lists the numbers of the rules applied. It gives up past the limit: see [`check_recorded`].
pub(crate) fn record<'a, Entry: 'a>(
    grammar: &'a Grammar,
    rules: &'a mut Vec<u64>,
) -> impl Watch<Entry> + 'a {
    let all = &grammar.rules[..];
    move |_: &[Entry], _: usize, next: Move| {
        if let Move::Apply(rule) = next
            && rules.len() <= limits::LIST_ITEMS
        {
            rules.push(all[rule].number.into());
        }
    }
}

pub(crate) fn check_recorded(rules: &[u64]) -> Result<(), Halt> {
    limits::within(rules.len(), limits::LIST_ITEMS, "the length of the parse")
}

/// A watcher that keeps the stack as it is just after the first `read` tokens.
pub(super) fn keep_stack<Entry: Copy>(read: usize, kept: &mut Vec<Entry>) -> impl Watch<Entry> {
    move |stack: &[Entry], now: usize, _: Move| {
        if now == read && kept.is_empty() {
            *kept = stack.to_vec();
        }
    }
}

/// Runs `pass` on all of `input`. If a terminal stopped it, runs it again on the length before that terminal, which
/// may be a sentence when nothing follows.
pub(super) fn longest_prefix(
    grammar: &Grammar,
    mut input: impl Iterator<Item = TerminalId>,
    mut pass: impl FnMut(usize) -> Result<Parse, Halt>,
) -> Result<Parse, Halt> {
    let first = pass(usize::MAX)?;
    let again = !first.sentence
        && input
            .nth(first.read)
            .is_some_and(|token| token != grammar.end());
    if again { pass(first.read) } else { Ok(first) }
}

/// The column of each symbol of a token list's alphabet.
pub(crate) fn columns(grammar: &Grammar, alphabet: &Alphabet) -> Vec<TerminalId> {
    let mut columns = vec![grammar.end(); alphabet.len()];
    for (terminal, name) in grammar.terminals.iter_enumerated() {
        // Number 0 is the end marker, which is never read, even if a terminal has its name.
        if let Some(id @ 1..) = alphabet.number(name) {
            columns[id] = terminal;
        }
    }
    columns
}
