//! A tokenizer as plain data, for those who would run it elsewhere.

use super::dfa::{Dfa, NO_MATCH};
use super::rule::{Change, Output};
use crate::text::Name;

pub(crate) struct Outline {
    /// Every text begins in the first.
    pub modes: Vec<ModeOutline>,
    pub effects: Vec<EffectOutline>,
}

/// One of the tokenizer's states.
pub(crate) struct ModeOutline {
    pub name: Name,
    /// What it matches are indices of effects.
    pub automaton: ByteAutomaton,
    /// The effect of the end of the text.
    pub at_end: Option<usize>,
}

#[derive(PartialEq)]
pub(crate) struct EffectOutline {
    /// None for a token that is named by its text.
    pub output: Option<Output>,
    pub changes: Vec<Change<usize>>,
    pub stops: bool,
    /// For trailing context: the automata of the rule's own text, and of what must follow.
    pub context: Option<[ByteAutomaton; 2]>,
}

/// A deterministic automaton. In its state 0, nothing can match.
#[derive(PartialEq)]
pub(crate) struct ByteAutomaton {
    /// The state in which a token begins after each byte, and last at the start of the text.
    pub starts: Vec<usize>,
    /// For each state, its move on each byte, and last at the end of the text.
    pub rows: Vec<Vec<ByteMove>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct ByteMove {
    pub next: u32,
    /// What matches the text before this byte.
    pub matched: Option<u32>,
}

impl ByteAutomaton {
    /// `effect_of` gives the index of each pattern's effect.
    pub(super) fn of(dfa: &Dfa, effect_of: impl Fn(usize) -> usize) -> Self {
        let bytes = || (0..=u8::MAX).map(Some).chain([None]);
        let step = |state, byte: Option<u8>| {
            let cell = dfa.cell(state, byte);
            let has_match = cell.matched != NO_MATCH;
            ByteMove {
                next: byte.map_or(0, |_| dfa.number(cell.next) as u32),
                matched: has_match.then(|| effect_of(cell.matched as usize) as u32),
            }
        };
        let row = |state| bytes().map(|byte| step(state, byte)).collect();
        Self {
            starts: bytes().map(|byte| dfa.number(dfa.start(byte))).collect(),
            rows: dfa.states().map(row).collect(),
        }
    }
}
