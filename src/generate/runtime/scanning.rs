//! Tables, and the longest match in linear time.

use std::collections::HashSet;
use std::sync::OnceLock;

/// A table that is written short, and spread out when it is first needed.
struct Grid {
    width: usize,
    /// Row by row: how many cells in a row are alike, and then what they hold.
    runs: &'static [u32],
    cells: OnceLock<Vec<u32>>,
}

impl Grid {
    const fn new(width: usize, runs: &'static [u32]) -> Self {
        let cells = OnceLock::new();
        Self { width, runs, cells }
    }

    #[inline]
    fn cells(&self) -> &[u32] {
        self.cells.get_or_init(|| {
            let mut cells = Vec::new();
            for run in self.runs.chunks(2) {
                cells.resize(cells.len() + run[0] as usize, run[1]);
            }
            cells
        })
    }

    #[allow(dead_code)]
    #[inline]
    fn get(&self, row: usize, column: usize) -> usize {
        self.cells()[row * self.width + column] as usize
    }
}

/// A deterministic automaton over bytes. In state 0, nothing can match.
struct Dfa {
    /// The column of each byte, and last of the end of the text.
    columns: Grid,
    /// The state in which a token begins after each byte, and last at the start of the text.
    starts: Grid,
    /// The low half is the next state. The high half is 1 more than the rule that matches before this byte, or 0.
    moves: Grid,
}

/// How far an automaton came.
struct Scan {
    /// Of the longest match.
    rule: Option<usize>,
    end: usize,
    /// The offset of the last byte that it looked at.
    reached: usize,
}

impl Dfa {
    /// Reads from `start` for as long as `goes_on` allows, which is told each offset and the move there.
    #[inline(always)]
    fn scan(&self, text: &[u8], start: usize, mut goes_on: impl FnMut(usize, u32) -> bool) -> Scan {
        let index = |byte: Option<&u8>| byte.map_or(256, |&byte| usize::from(byte));
        let columns = self.columns.cells();
        let moves = self.moves.cells();
        let mut state = self.starts.cells()[index(text[..start].last())];
        let mut scan = Scan {
            rule: None,
            end: start,
            reached: start,
        };
        loop {
            let column = columns[index(text.get(scan.reached))];
            let cell = moves[state as usize * self.moves.width + column as usize];
            if cell >> 16 != 0 {
                scan.rule = Some((cell >> 16) as usize - 1);
                scan.end = scan.reached;
            }
            state = cell & 0xffff;
            if !goes_on(scan.reached, cell) || state == 0 {
                return scan;
            }
            scan.reached += 1;
        }
    }
}

/// The offsets and states from which a scan has run on in vain (Reps, 1998). Without them, `a` beside `a*b` takes
/// quadratic time on a run of a's.
#[derive(Clone, Default)]
struct DeadEnds {
    known: HashSet<(usize, u32)>,
    /// None of them is at this offset or past it.
    end: usize,
}

impl DeadEnds {
    /// To read so few bytes again is cheaper than to remember them.
    const SHORT: usize = 16;

    #[inline]
    fn longest_match(&mut self, dfa: &Dfa, text: &[u8], start: usize) -> Scan {
        let is_dead = |at, cell| at < self.end && self.known.contains(&(at, cell & 0xffff));
        let scan = dfa.scan(text, start, |at, cell| !is_dead(at, cell));
        if scan.reached > scan.end + Self::SHORT {
            if start >= self.end {
                self.known = HashSet::new();
            }
            self.end = self.end.max(scan.reached);
            dfa.scan(text, start, |at, cell| {
                if at >= scan.end {
                    self.known.insert((at, cell & 0xffff));
                }
                at < scan.reached
            });
        }
        scan
    }
}
