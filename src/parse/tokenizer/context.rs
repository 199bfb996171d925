//! Trailing context: where a rule's own text ends, within a match of it and its context together.

use super::determinize::determinize;
use super::dfa::{DEAD, Dfa, NO_MATCH};
use super::failure::Refusal;
use super::outline::ByteAutomaton;
use crate::limits::{self, Cancel, Halt};
use crate::text::Span;

#[derive(Debug)]
pub(super) struct Context {
    head: Dfa,
    tail: Dfa,
}

impl Context {
    pub(super) fn new(head: &str, tail: &str, cancel: &Cancel) -> Result<Self, Refusal> {
        Ok(Self {
            head: determinize(&[head], cancel)?,
            tail: determinize(&[tail], cancel)?,
        })
    }

    pub(super) fn outline(&self) -> [ByteAutomaton; 2] {
        [&self.head, &self.tail].map(|dfa| ByteAutomaton::of(dfa, |pattern| pattern))
    }

    /// The last offset in `whole` before which the head matches, and after which the tail does.
    /// The bytes that it reads are added to `work`.
    pub(super) fn start_in(
        &self,
        text: &[u8],
        whole: Span,
        work: &mut usize,
    ) -> Result<usize, Halt> {
        let head_ends = match_ends(&self.head, text, whole.clone(), work)?;
        for &split in head_ends.iter().rev() {
            if match_ends(&self.tail, text, split..whole.end, work)?.last() == Some(&whole.end) {
                return Ok(split);
            }
        }
        // A lazy repeat in the head stops it early when nothing follows it, so the tail alone must decide.
        for split in whole.clone().filter(|&at| !is_continuation(text[at])).rev() {
            if match_ends(&self.tail, text, split..whole.end, work)?.last() == Some(&whole.end) {
                return Ok(split);
            }
        }
        Ok(whole.end)
    }
}

fn is_continuation(byte: u8) -> bool {
    byte & 0xc0 == 0x80
}

/// The offsets, in rising order, at which a match from the start of `span` can end within it.
fn match_ends(dfa: &Dfa, text: &[u8], span: Span, work: &mut usize) -> Result<Vec<usize>, Halt> {
    let mut ends = Vec::new();
    let mut state = dfa.start(text[..span.start].last().copied());
    for at in span.start..=span.end {
        *work += 1;
        let cell = dfa.cell(state, text.get(at).copied());
        if cell.matched != NO_MATCH {
            ends.push(at);
        }
        state = cell.next;
        if state == DEAD {
            break;
        }
    }
    // Each byte may be read once for nothing.
    limits::within(
        work.saturating_sub(4 * text.len()),
        limits::CONTEXT_BYTES,
        "the trailing context that is read again",
    )?;
    Ok(ends)
}
