//! One word through a cascade.

use std::sync::Arc;

use super::stage::{Goal, Parser, Passed, Results};
use crate::engine::verdict::Verdict;
use crate::limits::{self, Cancel};
use crate::parse::tokenizer::Tokenizer;
use crate::text::{Alphabet, composed};

/// The engine takes a longer word: it shares that among threads, and its own work then counts for nothing.
const LONGEST_WORD: usize = 20_000;
/// More than the outputs of a parser take for each token and each step, its tree and its lists of rules included.
const BYTES_PER_MOVE: u64 = 256;
/// The memory that the nodes may take before the engine, which counts it exactly, takes the word. The nodes that do
/// not depend on the word may take as much again.
pub(super) const ROOM: usize = limits::VALUE_BYTES / 2;
/// Tokens that are named by their text are remembered from word to word, up to this many.
const MOST_NAMES: usize = if cfg!(test) { 300 } else { 20_000 };

pub(in crate::engine) struct Cascade {
    /// Whether the input node leaves accents as they are.
    is_exact: bool,
    tokenizer: Arc<Tokenizer>,
    /// The tokenizer's own, with what the words so far have added.
    alphabet: Arc<Alphabet>,
    /// How many of its tokens the parsers and the goals know.
    learnt: usize,
    parsers: Vec<Parser>,
    goals: Vec<Goal>,
    /// Kept for its room.
    results: Results,
}

impl Cascade {
    pub(super) fn new(
        is_exact: bool,
        tokenizer: Arc<Tokenizer>,
        parsers: Vec<Parser>,
        goals: Vec<Goal>,
    ) -> Self {
        Self {
            is_exact,
            alphabet: tokenizer.alphabet().clone(),
            tokenizer,
            learnt: 0,
            parsers,
            goals,
            results: Results::new(),
        }
    }

    /// The engine's verdict on a word; or none, if the word is long, comes near a limit or is cancelled.
    pub(in crate::engine) fn verdict(&mut self, word: &str, cancel: &Cancel) -> Option<Verdict> {
        if word.len() > LONGEST_WORD {
            return None;
        }
        cancel.check().ok()?;
        if self.alphabet.len() > self.tokenizer.alphabet().len() + MOST_NAMES {
            self.alphabet = self.tokenizer.alphabet().clone();
            self.learnt = 0;
        }
        let composed = if self.is_exact { None } else { composed(word) };
        let word = composed.as_deref().unwrap_or(word);
        let tokens = self.tokenizer.numbers(word, &mut self.alphabet, cancel);
        let Some(tokens) = tokens.ok()? else {
            return Some(Verdict::Reject);
        };
        if self.learnt < self.alphabet.len() {
            self.learn_new_tokens();
        }

        self.results.clear();
        // The Tokenizer leaves all of its tokens.
        self.results.push(Some(Passed::default()));
        let mut moves = 0;
        // A rejection does not end the run, since a limit in another branch would outrank it.
        for parser in &self.parsers {
            let passed = parser.read(&tokens, &self.results, cancel).ok()?;
            moves += passed.map_or(0, |passed| passed.rest as u64 + passed.steps);
            self.results.push(passed);
        }
        if moves * BYTES_PER_MOVE > ROOM as u64 {
            return None;
        }
        let is_reached = |goal: &Goal| goal.is_reached(&tokens, &self.results);
        if self.goals.iter().all(is_reached) {
            Some(Verdict::Accept)
        } else {
            Some(Verdict::Reject)
        }
    }

    fn learn_new_tokens(&mut self) {
        for parser in &mut self.parsers {
            parser.learn(&self.alphabet, self.learnt);
        }
        for goal in &mut self.goals {
            goal.stops.learn(&self.alphabet, self.learnt);
        }
        self.learnt = self.alphabet.len();
    }
}
