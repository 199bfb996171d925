//! The tokenizer's fast path: one table look-up for each byte, with no branch.
//!
//! Where a token's automaton would die, this one gives the token and goes on as the next token's would. That is the
//! longest match unless the automaton died past the last match. Such places, and errors, are left to the scanner.
//!
//! A long text is cut into chunks that run at once, each from a guessed state. A wrong guess only costs time.

use std::sync::OnceLock;

use rayon::prelude::*;

use super::dfa::{DEAD, Dfa, NO_MATCH, Row};
use super::pairs::{CHUNK, LANES, Pairs, Single};
use crate::limits::{Cancel, Halt};

/// A cell is the next state's row, these two flags, and in its top byte the token.
const ROW: u32 = (1 << 20) - 1;
const BOUNDARY: u32 = 1 << 22;
const GIVES_TOKEN: u32 = 1 << 23;
/// The row that is never left.
const STUCK: u32 = 0;

/// Bytes in flight at once.
const WAVE: usize = 128 * CHUNK;
/// From this length on, a text repays the making of [`Pairs`].
const WORTH_PAIRS: usize = 32 * CHUNK;

#[derive(Debug)]
pub(super) struct Stream {
    cells: Vec<u32>,
    start: u32,
    /// For each state, the flags and the token at the end of the text.
    ends: Vec<u32>,
    pairs: OnceLock<Option<Pairs>>,
}

/// A chunk that has been run ahead of its turn.
struct Guess {
    from: u32,
    to: u32,
    ids: Vec<u8>,
}

/// A place from which the last token boundary can be found again.
#[derive(Clone, Copy)]
struct Anchor {
    at: usize,
    state: u32,
    ids: usize,
}

/// Reads whole tokens from a boundary, as far as the second offset at least. Gives the boundary that it reached.
pub(super) type Careful<'a, E> = dyn FnMut(usize, usize, &mut Vec<u8>) -> Result<usize, E> + 'a;

/// What the table does at the end of a pattern's match.
pub(super) enum Ending {
    Token(u8),
    Skipped,
    /// Only the scanner can deal with it.
    Careful,
}

impl Stream {
    /// There is no table if patterns look behind, or if it would be large.
    pub(super) fn new(dfa: &Dfa, ending_of: impl Fn(usize) -> Ending) -> Option<Self> {
        if dfa.looks_behind() || dfa.len() * 256 > ROW as usize {
            return None;
        }
        let start = dfa.start(None);
        let row = |state: Row| dfa.number(state) as u32 * 256;
        let boundary = |matched: u32| {
            if matched == NO_MATCH {
                return None;
            }
            match ending_of(matched as usize) {
                Ending::Token(id) => Some(BOUNDARY | GIVES_TOKEN | u32::from(id) << 24),
                Ending::Skipped => Some(BOUNDARY),
                Ending::Careful => None,
            }
        };
        let cell = |state: Row, byte: u8| {
            let cell = dfa.cell(state, Some(byte));
            if cell.next != DEAD {
                return row(cell.next);
            }
            // The token ends before this byte, which is then the first of the next one.
            let next = dfa.cell(start, Some(byte)).next;
            match boundary(cell.matched) {
                Some(flags) if next != DEAD => flags | row(next),
                _ => STUCK,
            }
        };
        let mut cells = Vec::new();
        let mut ends = Vec::new();
        for state in dfa.states() {
            cells.extend((0..=u8::MAX).map(|byte| cell(state, byte)));
            ends.push(boundary(dfa.cell(state, None).matched).unwrap_or(0));
        }
        Some(Self {
            cells,
            start: row(start),
            ends,
            pairs: OnceLock::new(),
        })
    }

    #[inline(always)]
    fn step(&self, cell: u32, byte: u8) -> u32 {
        self.cells[(cell & ROW) as usize + usize::from(byte)]
    }

    fn pairs(&self) -> Option<&Pairs> {
        let single = |state: u8, byte: u8| {
            let cell = self.step(u32::from(state) * 256, byte);
            Single {
                next: ((cell & ROW) / 256) as u8,
                token: (cell & GIVES_TOKEN != 0).then_some((cell >> 24) as u8),
            }
        };
        let make = || Pairs::new(self.ends.len(), single);
        self.pairs.get_or_init(make).as_ref()
    }

    fn run(&self, mut cell: u32, text: &[u8], ids: &mut Vec<u8>) -> u32 {
        let mut count = ids.len();
        ids.resize(count + text.len(), 0);
        let room = &mut ids[..];
        for &byte in text {
            cell = self.step(cell, byte);
            room[count] = (cell >> 24) as u8;
            count += usize::from(cell & GIVES_TOKEN != 0);
        }
        ids.truncate(count);
        cell & ROW
    }

    /// The likeliest state after `text`: the one that most states end in, of those that can read it.
    fn guess(&self, text: &[u8]) -> u32 {
        struct Candidate {
            state: u32,
            votes: u32,
        }
        let mut candidates: Vec<Candidate> = (1..self.ends.len() as u32)
            .map(|number| Candidate {
                state: number * 256,
                votes: 1,
            })
            .collect();
        for (at, &byte) in text.iter().enumerate() {
            // Soon only one is left, and then nothing need be counted.
            if let [only] = &candidates[..] {
                let step = |cell, &byte| self.step(cell, byte);
                return text[at..].iter().fold(only.state, step) & ROW;
            }
            candidates.retain_mut(|candidate| {
                candidate.state = self.step(candidate.state, byte) & ROW;
                candidate.state != STUCK
            });
            candidates.sort_unstable_by_key(|candidate| candidate.state);
            candidates.dedup_by(|next, kept| {
                let have_met = next.state == kept.state;
                if have_met {
                    kept.votes += next.votes;
                }
                have_met
            });
        }
        let likeliest = candidates.iter().max_by_key(|candidate| candidate.votes);
        likeliest.map_or(self.start, |candidate| candidate.state)
    }

    /// Runs the [`LANES`] chunks from `at`.
    fn run_ahead(&self, text: &[u8], at: usize, pairs: Option<&Pairs>) -> [Guess; LANES] {
        let starts: [usize; LANES] = std::array::from_fn(|lane| at + lane * CHUNK);
        let from = starts.map(|start| {
            if start == 0 {
                self.start
            } else {
                self.guess(&text[start.saturating_sub(200)..start])
            }
        });
        let (chunks, _) = text[at..].as_chunks::<CHUNK>();
        let chunks = chunks.first_chunk().expect("a chunk for each lane");
        let mut to = from;
        let mut ids = match pairs {
            Some(pairs) => {
                let mut states = from.map(|row| (row / 256) as u8);
                let ids = pairs.run(&mut states, chunks);
                to = states.map(|state| u32::from(state) * 256);
                ids
            }
            None => self.run_lanes(&mut to, chunks),
        };
        std::array::from_fn(|lane| Guess {
            from: from[lane],
            to: to[lane],
            ids: std::mem::take(&mut ids[lane]),
        })
    }

    /// As [`Pairs::run`], a byte at a time.
    fn run_lanes(
        &self,
        states: &mut [u32; LANES],
        chunks: &[[u8; CHUNK]; LANES],
    ) -> [Vec<u8>; LANES] {
        let mut room = [[0; CHUNK]; LANES];
        let chunks = &chunks[..LANES];
        let lanes = &mut room[..LANES];
        let mut cells = *states;
        let mut counts = [0; LANES];
        for index in 0..CHUNK {
            for (((cell, count), chunk), ids) in cells
                .iter_mut()
                .zip(&mut counts)
                .zip(chunks)
                .zip(&mut *lanes)
            {
                *cell = self.step(*cell, chunk[index]);
                ids[*count % CHUNK] = (*cell >> 24) as u8;
                *count += usize::from(*cell & GIVES_TOKEN != 0);
            }
        }
        *states = cells.map(|cell| cell & ROW);
        std::array::from_fn(|lane| room[lane][..counts[lane]].to_vec())
    }

    /// Goes back to `anchor`, and on to the last boundary before the table is stuck or the text ends.
    fn last_boundary(&self, text: &[u8], anchor: Anchor, ids: &mut Vec<u8>) -> usize {
        ids.truncate(anchor.ids);
        let mut cell = anchor.state;
        let mut boundary = anchor.at;
        for (at, &byte) in text.iter().enumerate().skip(anchor.at) {
            cell = self.step(cell, byte);
            if cell == STUCK {
                break;
            }
            boundary = if cell & BOUNDARY != 0 { at } else { boundary };
            if cell & GIVES_TOKEN != 0 {
                ids.push((cell >> 24) as u8);
            }
        }
        boundary
    }

    /// Appends the tokens of `text` to `ids`.
    pub(super) fn scan<E: From<Halt>>(
        &self,
        text: &[u8],
        ids: &mut Vec<u8>,
        careful: &mut Careful<E>,
        cancel: &Cancel,
    ) -> Result<(), E> {
        let mut at = 0;
        let mut state = self.start;
        let mut anchor = Anchor {
            at,
            state,
            ids: ids.len(),
        };
        let pairs = (text.len() >= WORTH_PAIRS).then(|| self.pairs()).flatten();
        for wave in (0..text.len()).step_by(WAVE) {
            cancel.check()?;
            let end = text.len().min(wave + WAVE);
            let mut guesses = Vec::new();
            let groups = (end - wave) / (LANES * CHUNK);
            if groups > 1 && at < end {
                let ahead =
                    |group: usize| self.run_ahead(text, wave + group * LANES * CHUNK, pairs);
                guesses = (0..groups).into_par_iter().flat_map_iter(ahead).collect();
            }
            for (number, start) in (wave..end).step_by(CHUNK).enumerate() {
                let here = Anchor {
                    at,
                    state,
                    ids: ids.len(),
                };
                let end = end.min(start + CHUNK);
                state = match guesses
                    .get(number)
                    .filter(|guess| at == start && guess.from == state)
                {
                    _ if at >= end => continue,
                    Some(guess) => {
                        ids.extend_from_slice(&guess.ids);
                        guess.to
                    }
                    None => self.run(state, &text[at..end], ids),
                };
                at = end;
                anchor = if ids.len() > here.ids { here } else { anchor };
                let last = self.ends[state as usize / 256];
                // The table cannot back up or report an error, so the scanner reads the rest of the chunk.
                if state == STUCK || (end == text.len() && last & BOUNDARY == 0) {
                    let boundary = self.last_boundary(text, anchor, ids);
                    at = careful(boundary, end, ids)?;
                    state = self.start;
                    anchor = Anchor {
                        at,
                        state,
                        ids: ids.len(),
                    };
                } else if end == text.len() && last & GIVES_TOKEN != 0 {
                    ids.push((last >> 24) as u8);
                }
            }
        }
        Ok(())
    }
}
