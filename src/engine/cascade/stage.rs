//! The parsers of a cascade, and what decides its verdict.

use std::sync::Arc;

use crate::block_kit::Ends;
use crate::block_kit::component::Bound;
use crate::grammar::{TerminalId, index_type};
use crate::limits::{Cancel, Halt};
use crate::parse::Parse;
use crate::parse::calls::Table;
use crate::text::{Alphabet, Ids};

index_type! {
    /// Something that leaves tokens: the Tokenizer, and then each parser in the order in which they run.
    pub(super) struct StageId;
}

/// What a stage that has accepted passes on.
#[derive(Clone, Copy, Default)]
pub(super) struct Passed {
    /// The first token that it left.
    pub rest: usize,
    pub steps: u64,
}

/// For each stage that has run, what it passed on, unless it rejected.
pub(super) type Results = index_vec::IndexVec<StageId, Option<Passed>>;

/// End symbols, by the numbers of tokens.
pub(super) struct Stops {
    ends: Arc<Ends>,
    allowed: Vec<bool>,
}

impl Stops {
    pub(super) fn new(ends: Arc<Ends>) -> Self {
        let allowed = Vec::new();
        Self { ends, allowed }
    }

    /// Takes in the tokens of `alphabet` from the number `from` on.
    pub(super) fn learn(&mut self, alphabet: &Alphabet, from: usize) {
        self.allowed.truncate(from);
        let new = (from..alphabet.len()).map(|id| self.ends.allows_number(alphabet, id));
        self.allowed.extend(new);
    }

    pub(super) fn allows(&self, tokens: &Ids, index: usize) -> bool {
        self.allowed[tokens.at(index)]
    }
}

fn parse(
    table: &Table,
    input: impl Iterator<Item = TerminalId> + Clone,
    cancel: &Cancel,
) -> Result<Parse, Halt> {
    match table {
        Table::Ll(table) => table.run_plain(&table.start(), input, cancel),
        Table::Lr(table) => table.parse(input, None, cancel),
    }
}

/// The numbers on the wire of a restriction.
pub(super) enum Counts {
    Fixed(Vec<u64>),
    StepsOf(StageId),
}

pub(super) struct Restriction {
    pub bound: Bound,
    pub counts: Counts,
}

impl Restriction {
    /// One whose source rejected is never met.
    fn is_met(&self, steps: u64, results: &Results) -> bool {
        match &self.counts {
            Counts::Fixed(counts) => self.bound.allows(counts, steps),
            Counts::StepsOf(stage) => {
                results[*stage].is_some_and(|other| self.bound.allows(&[other.steps], steps))
            }
        }
    }

    fn is_blocked(&self, results: &Results) -> bool {
        matches!(self.counts, Counts::StepsOf(stage) if results[stage].is_none())
    }
}

pub(super) struct Parser {
    pub table: Table,
    /// It reads what this one left.
    pub after: StageId,
    pub stops: Stops,
    pub restrictions: Vec<Restriction>,
    /// The table's column for each number of a token.
    pub columns: Vec<TerminalId>,
}

impl Parser {
    /// As [`Stops::learn`].
    pub(super) fn learn(&mut self, alphabet: &Alphabet, from: usize) {
        self.stops.learn(alphabet, from);
        let grammar = self.table.grammar();
        // Number 0 is the end marker, which is never read, even if a terminal has its name.
        let column = |id: usize| grammar.terminals.number(&alphabet[id]).filter(|_| id > 0);
        self.columns.truncate(from);
        let new = (from..alphabet.len()).map(|id| column(id).unwrap_or(grammar.end()));
        self.columns.extend(new);
    }

    /// What it passes on, unless it rejects or one of its sources did.
    pub(super) fn read(
        &self,
        tokens: &Ids,
        results: &Results,
        cancel: &Cancel,
    ) -> Result<Option<Passed>, Halt> {
        let restrictions = || self.restrictions.iter();
        let is_blocked = restrictions().any(|it| it.is_blocked(results));
        let Some(before) = results[self.after].filter(|_| !is_blocked) else {
            return Ok(None);
        };
        let columns = &self.columns[..];
        let parse = match tokens {
            Ids::Narrow(ids) => {
                let input = ids[before.rest..].iter().map(|&id| columns[id as usize]);
                parse(&self.table, input, cancel)?
            }
            Ids::Wide(ids) => {
                let input = ids[before.rest..].iter().map(|&id| columns[id as usize]);
                parse(&self.table, input, cancel)?
            }
        };
        let passed = Passed {
            rest: before.rest + parse.read,
            steps: parse.steps,
        };
        let accepts = parse.sentence
            && self.stops.allows(tokens, passed.rest)
            && restrictions().all(|it| it.is_met(passed.steps, results));
        Ok(accepts.then_some(passed))
    }
}

/// A stage that must accept for the model to, and the tokens before which it must stop.
pub(super) struct Goal {
    pub stage: StageId,
    pub stops: Stops,
}

impl Goal {
    pub(super) fn is_reached(&self, tokens: &Ids, results: &Results) -> bool {
        results[self.stage].is_some_and(|passed| self.stops.allows(tokens, passed.rest))
    }
}
