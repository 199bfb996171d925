//! A seeded mutation fuzzer for the readers. `docs/architecture.md` says how to run it for longer.

mod targets;

use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

/// Only tells a hang from an answer: a round takes milliseconds.
const PATIENCE: Duration = Duration::from_secs(60);

/// What is likely to upset any reader.
const AWKWARD: &str = "\n \r \t \0 \u{a0} \u{2028} \u{feff} \u{1b} é ε İ 𝒜 ' \" \\ ( ) [ ] { } < > | , ; : . * + ? $ # % \
                       /* */ // -> 0 -1 4294967296 18446744073709551615";

/// SplitMix64.
struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }

    fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.below(items.len())]
    }

    /// A few bytes, a word or a line. Half of them start in a string, where a change leaves the file readable.
    fn stretch(&mut self, bytes: &[u8]) -> std::ops::Range<usize> {
        let mut at = self.below(bytes.len() + 1);
        if self.below(2) == 0 {
            at = memchr::memmem::find(&bytes[at..], b": \"").map_or(at, |found| at + found + 3);
        }
        let around = |ends: fn(&u8) -> bool| {
            let start = bytes[..at].iter().rposition(ends).map_or(0, |it| it + 1);
            start
                ..bytes[at..]
                    .iter()
                    .position(ends)
                    .map_or(bytes.len(), |it| at + it)
        };
        match self.below(4) {
            0 => around(|byte| *byte == b'\n'),
            1 => around(|byte| !byte.is_ascii_alphanumeric()),
            _ => at..bytes.len().min(at + self.below(4)),
        }
    }

    fn mutant(&mut self, seeds: &[Vec<u8>]) -> Vec<u8> {
        let mut bytes = self.pick(seeds).clone();
        let awkward = Vec::from_iter(AWKWARD.split(' '));
        for _ in 0..*self.pick(&[1, 1, 1, 2, 3, 8]) {
            let mut place = self.stretch(&bytes);
            let other = self.pick(seeds);
            let new = match self.below(16) {
                0..2 => Vec::new(),
                2 => vec![self.below(256) as u8],
                3 => bytes[place.clone()].repeat(2 + self.below(8)),
                4 => {
                    place.end = bytes.len();
                    Vec::new()
                }
                5..8 => bytes[self.stretch(&bytes)].to_vec(),
                8..11 => other[self.stretch(other)].to_vec(),
                _ => self.pick(&awkward).as_bytes().to_vec(),
            };
            bytes.splice(place, new);
        }
        bytes
    }
}

/// The files of a folder, in the order of their names.
fn files(folder: &str) -> Vec<Vec<u8>> {
    let entries = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.is_file());
    paths.sort();
    paths
        .iter()
        .map(|path| std::fs::read(path).unwrap())
        .collect()
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| {
        value
            .parse()
            .unwrap_or_else(|_| panic!("{name} must be a number"))
    })
}

/// Gives `check` each file of `tests/data/fuzz/NAME` as it is, and then mutants of those and of `seeds`.
fn fuzz(name: &str, rounds: u64, mut seeds: Vec<Vec<u8>>, check: fn(&[u8])) {
    let folder = format!("tests/data/fuzz/{name}");
    let mut dice = Dice(setting("SAEDIT_FUZZ_SEED", 0));
    let kept = files(&folder);
    seeds.extend(kept.clone());
    let (inputs, queue) = mpsc::channel::<Vec<u8>>();
    let (done, results) = mpsc::channel();
    std::thread::spawn(move || {
        for input in queue {
            check(&input);
            done.send(()).unwrap();
        }
    });
    for input in kept
        .into_iter()
        .chain((0..rounds * setting("SAEDIT_FUZZ", 1)).map(|_| dice.mutant(&seeds)))
    {
        inputs.send(input.clone()).unwrap();
        if let Err(end) = results.recv_timeout(PATIENCE) {
            let (_, path) = tempfile::Builder::new()
                .prefix(name)
                .tempfile()
                .unwrap()
                .keep()
                .unwrap();
            std::fs::write(&path, input).unwrap();
            let fault = if end == RecvTimeoutError::Timeout {
                "hangs"
            } else {
                "panics"
            };
            panic!(
                "the reader {fault} on {}; fix it, and keep that file in {folder}",
                path.display()
            );
        }
    }
}
