//! The table of `stream.rs` squared: one look-up for two bytes.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

pub(super) const CHUNK: usize = if cfg!(test) { 8 } else { 1 << 15 };
/// Each look-up waits for the last, so one core has time for several chunks side by side.
pub(super) const LANES: usize = 4;

const PAIRS: usize = 1 << 16;
/// So many that any `u16` plus any `u8` is among them, and a look-up needs no check of its bounds.
const CELLS: usize = (1 << 16) + (1 << 8);
/// The most cells to work out, which keeps that to a few milliseconds.
const MOST_WORK: usize = 1 << 20;

/// What one byte does in one state.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Single {
    pub next: u8,
    pub token: Option<u8>,
}

/// What two bytes do in one state. From the low byte up: two ids, how many of them are tokens, and the next state.
/// As one number, it takes one load.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct Double(u32);

impl Double {
    fn new(first: Single, second: Single) -> Self {
        let [one, other, count] = match (first.token, second.token) {
            (Some(one), Some(other)) => [one, other, 2],
            (Some(one), None) | (None, Some(one)) => [one, 0, 1],
            (None, None) => [0, 0, 0],
        };
        Self(u32::from_le_bytes([one, other, count, second.next]))
    }

    #[inline]
    fn ids(self) -> [u8; 2] {
        (self.0 as u16).to_le_bytes()
    }

    #[inline]
    fn count(self) -> usize {
        usize::from((self.0 >> 16) as u8)
    }

    #[inline]
    fn next(self) -> usize {
        (self.0 >> 24) as usize
    }
}

#[derive(Debug)]
pub(super) struct Pairs {
    /// For two bytes, as a little-endian number, where their column begins. A column has a cell for each state.
    columns: Box<[u16; PAIRS]>,
    cells: Box<[Double; CELLS]>,
}

impl Pairs {
    /// There is no table if it would be large.
    pub(super) fn new(states: usize, step: impl Fn(u8, u8) -> Single) -> Option<Self> {
        let last_state = u8::try_from(states - 1).ok()?;
        // Bytes that do the same in every state are one class.
        let mut classes = IndexSet::<Vec<Single>, FxBuildHasher>::default();
        let class_of = Vec::from_iter((0..=u8::MAX).map(|byte| {
            let column = (0..=last_state).map(|state| step(state, byte));
            classes.insert_full(column.collect()).0
        }));
        if classes.len() * classes.len() * states > MOST_WORK {
            return None;
        }

        // Most pairs of classes do the same as some other. Sharing their columns keeps the table in the cache.
        let mut distinct = IndexSet::<Vec<Double>, FxBuildHasher>::default();
        let mut offsets = Vec::new();
        for first in &classes {
            for second in &classes {
                let go_on = |&half: &Single| Double::new(half, second[usize::from(half.next)]);
                let (number, _) = distinct.insert_full(first.iter().map(go_on).collect());
                offsets.push(u16::try_from(number * states).ok()?);
            }
        }
        let columns = Vec::from_iter((0..=u16::MAX).map(|pair| {
            let [first, second] = pair.to_le_bytes().map(|byte| class_of[usize::from(byte)]);
            offsets[first * classes.len() + second]
        }));
        let mut cells = Vec::from_iter(distinct.into_iter().flatten());
        cells.resize(CELLS, Double::default());
        Some(Self {
            columns: columns.try_into().ok()?,
            cells: cells.try_into().ok()?,
        })
    }

    /// Runs chunks side by side, each from its state, and gives their tokens.
    pub(super) fn run(
        &self,
        states: &mut [u8; LANES],
        chunks: &[[u8; CHUNK]; LANES],
    ) -> [Vec<u8>; LANES] {
        let mut room = [[0; CHUNK + 1]; LANES];
        let mut counts = [0; LANES];
        let mut now = states.map(usize::from);
        for at in 0..CHUNK / 2 {
            for lane in 0..LANES {
                let (pairs, _) = chunks[lane].as_chunks();
                let column = self.columns[usize::from(u16::from_le_bytes(pairs[at]))];
                let cell = self.cells[usize::from(column) + now[lane]];
                now[lane] = cell.next();
                // Both ids are always written, which takes no jump. What was no token is written over.
                // A count is below `CHUNK`; the remainder only spares the check of that.
                room[lane][counts[lane] % CHUNK..][..2].copy_from_slice(&cell.ids());
                counts[lane] += cell.count();
            }
        }
        *states = now.map(|state| state as u8);
        std::array::from_fn(|lane| room[lane][..counts[lane]].to_vec())
    }
}
