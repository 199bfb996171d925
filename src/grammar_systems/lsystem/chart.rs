//! A CYK table for an L-system: which symbols derive each stretch of the word, by one list of tables.
//!
//! A *place* is a gap between tokens, from 0 to the word's length, and a *stretch* goes from one place to another. A
//! stretch that ends at its start is the empty word, so empty rules are no special case.

use std::ops::Range;

use super::tables::{LSystem, Table, TableId};
use crate::grammar_systems::effort::{Effort, Undecided};
use crate::grammar_systems::indices::Symbol;
use crate::limits::{self, Cancel, Halt, within};

/// What it costs to go to a row of bits, beside reading it.
const ROW_WORK: usize = 4;

/// A set of places, as a row of bits.
#[derive(Clone, Default)]
pub(super) struct Places(Vec<u64>);

impl Places {
    fn clear(&mut self, width: usize) {
        self.0.clear();
        self.0.resize(width, 0);
    }

    fn is_empty(&self) -> bool {
        self.0.iter().all(|&bits| bits == 0)
    }

    /// In rising order.
    pub(super) fn iter(&self) -> impl Iterator<Item = usize> {
        self.0.iter().enumerate().flat_map(|(index, &bits)| {
            let without_lowest = |&bits: &u64| Some(bits & bits.wrapping_sub(1));
            let rests =
                std::iter::successors(Some(bits), without_lowest).take_while(|&bits| bits != 0);
            rests.map(move |bits| index * 64 + bits.trailing_zeros() as usize)
        })
    }
}

fn has(row: &[u64], place: usize) -> bool {
    row[place / 64] >> (place % 64) & 1 == 1
}

fn insert(row: &mut [u64], place: usize) {
    row[place / 64] |= 1 << (place % 64);
}

fn unite(row: &mut [u64], more: &[u64]) {
    for (bits, more) in row.iter_mut().zip(more) {
        *bits |= more;
    }
}

/// A symbol of a form, and the stretch of the word that it derives.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Share {
    pub symbol: Symbol,
    pub start: usize,
    pub end: usize,
}

/// For each symbol and each start, a row with a bit for each end.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Chart {
    /// The word's length, and one.
    places: usize,
    bits: Vec<u64>,
}

/// Fails if charts with this many entries in all are too large to keep.
pub(super) fn check_entries(entries: usize) -> Result<(), Halt> {
    within(
        entries,
        limits::CYK_ENTRIES,
        "the entries of the CYK tables",
    )
}

impl Chart {
    /// With no steps left, each terminal derives itself.
    pub(super) fn last(system: &LSystem, word: &[Symbol]) -> Result<Self, Halt> {
        within(word.len(), limits::CYK_TOKENS, "the number of tokens")?;
        let places = word.len() + 1;
        let size = (places * places.div_ceil(64)).saturating_mul(system.symbols().len());
        check_entries(size.saturating_mul(64))?;
        let mut chart = Self {
            places,
            bits: vec![0; size],
        };
        for (start, &token) in word.iter().enumerate() {
            if system.is_terminal(token) {
                let row = chart.row(token, start);
                insert(&mut chart.bits[row], start + 1);
            }
        }
        Ok(chart)
    }

    /// The chart for the steps of a derivation that use these tables, and end in the word.
    pub(crate) fn for_steps(
        system: &LSystem,
        word: &[Symbol],
        tables: &[TableId],
        cancel: &Cancel,
    ) -> Result<Self, Undecided> {
        let effort = &mut Effort::new(limits::SEARCH_FORMS, cancel);
        let mut chart = Self::last(system, word)?;
        for &table in tables.iter().rev() {
            chart = chart.before(&system.tables[table], effort)?;
        }
        Ok(chart)
    }

    pub(super) fn entries(&self) -> usize {
        self.bits.len() * 64
    }

    /// The numbers in a row of bits.
    fn width(&self) -> usize {
        self.places.div_ceil(64)
    }

    fn row(&self, symbol: Symbol, start: usize) -> Range<usize> {
        let row = symbol.index() * self.places + start;
        row * self.width()..(row + 1) * self.width()
    }

    pub(crate) fn derives(&self, symbol: Symbol, start: usize, end: usize) -> bool {
        has(&self.bits[self.row(symbol, start)], end)
    }

    /// Leaves in `ends` the ends of the stretches that `symbol` derives from any of `starts`, and gives the work.
    fn advance(&self, starts: &Places, symbol: Symbol, ends: &mut Places) -> usize {
        ends.clear(self.width());
        // Clearing the one row and going through the other count too.
        let mut rows = 2;
        for start in starts.iter() {
            unite(&mut ends.0, &self.bits[self.row(symbol, start)]);
            rows += 1;
        }
        // A processor unites several numbers at once.
        rows * (ROW_WORK + self.width() / 4)
    }

    /// Leaves in `ends` the ends of the stretches from `start` that `form` derives. `spare` is only room to work in.
    pub(super) fn reach(
        &self,
        form: &[Symbol],
        start: usize,
        ends: &mut Places,
        spare: &mut Places,
        effort: &mut Effort,
    ) -> Result<(), Undecided> {
        effort.spend(ROW_WORK + self.width() / 4)?;
        ends.clear(self.width());
        insert(&mut ends.0, start);
        // Each symbol goes on from where those before it can end.
        for &symbol in form {
            effort.spend(self.advance(ends, symbol, spare))?;
            std::mem::swap(ends, spare);
            if ends.is_empty() {
                break;
            }
        }
        Ok(())
    }

    /// The chart one step earlier, if that step uses `table`: a symbol derives there what its right sides derive here.
    pub(super) fn before(&self, table: &Table, effort: &mut Effort) -> Result<Self, Undecided> {
        effort.make_form(self.bits.len())?;
        let mut earlier = Self {
            places: self.places,
            bits: vec![0; self.bits.len()],
        };
        let mut ends = Places::default();
        let mut spare = Places::default();
        for (left, right) in table.rules() {
            for start in 0..self.places {
                self.reach(right, start, &mut ends, &mut spare, effort)?;
                unite(&mut earlier.bits[self.row(left, start)], &ends.0);
            }
        }
        Ok(earlier)
    }

    /// Whether it has every entry of the other.
    pub(super) fn covers(&self, other: &Self, effort: &mut Effort) -> bool {
        let lacking = self
            .bits
            .iter()
            .zip(&other.bits)
            .position(|(mine, theirs)| theirs & !mine != 0);
        effort.add(ROW_WORK + lacking.unwrap_or(self.bits.len()));
        lacking.is_none()
    }

    /// Shares a stretch out among the symbols of `form`, if they derive it.
    pub(super) fn split(
        &self,
        form: &[Symbol],
        stretch: Range<usize>,
        effort: &mut Effort,
    ) -> Option<Vec<Share>> {
        // Forwards: the places at which each symbol can start.
        let mut reached = Places(vec![0; self.width()]);
        insert(&mut reached.0, stretch.start);
        let mut starts = Vec::new();
        for &symbol in form {
            let mut ends = Places::default();
            effort.add(self.advance(&reached, symbol, &mut ends));
            starts.push(std::mem::replace(&mut reached, ends));
        }
        if !has(&reached.0, stretch.end) {
            return None;
        }
        // Backwards: each takes one of those from which it gets to the start of the next.
        let mut shares = Vec::new();
        let mut end = stretch.end;
        for (&symbol, starts) in form.iter().zip(&starts).rev() {
            let start = starts
                .iter()
                .find(|&start| self.derives(symbol, start, end))?;
            shares.push(Share { symbol, start, end });
            end = start;
        }
        shares.reverse();
        Some(shares)
    }
}
