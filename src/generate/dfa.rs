//! A tokenizer's automata, made as small as they can be.

use std::hash::Hash;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::code::Code;
use super::tables::grid;
use crate::parse::tokenizer::outline::{ByteAutomaton, ByteMove};

/// The index of the end, or of the start, of the text among the bytes.
pub(super) const EDGE: usize = 256;
/// The state in which nothing can match.
pub(super) const DEAD: usize = 0;

pub(super) struct Dfa {
    /// For each byte and then [`EDGE`].
    columns: Vec<usize>,
    pub starts: Vec<usize>,
    rows: Vec<Vec<ByteMove>>,
}

/// A number for each key, the same for equal ones, counting from 0.
fn classify<Key: Hash + Eq>(keys: impl Iterator<Item = Key>) -> Vec<usize> {
    let mut seen: IndexSet<Key, FxBuildHasher> = IndexSet::default();
    keys.map(|key| seen.insert_full(key).0).collect()
}

/// For each class, its first member.
fn representatives(classes: &[usize]) -> Vec<usize> {
    let mut firsts = Vec::new();
    for (member, &class) in classes.iter().enumerate() {
        if class == firsts.len() {
            firsts.push(member);
        }
    }
    firsts
}

impl Dfa {
    /// `same_as` gives, for each effect, the first that does the same.
    pub(super) fn minimal(automaton: &ByteAutomaton, same_as: impl Fn(u32) -> u32) -> Self {
        let rows = &automaton.rows;
        let column = |byte: usize| Vec::from_iter(rows.iter().map(|row| row[byte]));
        let columns = classify((0..=EDGE).map(column));
        let bytes = representatives(&columns);

        // Moore's algorithm: states stay together for as long as their moves agree on the classes so far.
        let mut classes = vec![DEAD; rows.len()];
        let row = |state: usize, classes: &[usize]| -> Vec<ByteMove> {
            let renumbered = |&byte: &usize| ByteMove {
                next: classes[rows[state][byte].next as usize] as u32,
                matched: rows[state][byte].matched.map(&same_as),
            };
            bytes.iter().map(renumbered).collect()
        };
        loop {
            let finer = classify((0..rows.len()).map(|state| row(state, &classes)));
            if finer == classes {
                break;
            }
            classes = finer;
        }
        let kept = representatives(&classes).into_iter();
        Self {
            starts: automaton.starts.iter().map(|&it| classes[it]).collect(),
            rows: kept.map(|state| row(state, &classes)).collect(),
            columns,
        }
    }

    pub(super) fn step(&self, state: usize, byte: usize) -> ByteMove {
        self.rows[state][self.columns[byte]]
    }

    /// For each state, whether the match of a rule that `is_wanted` can come of it.
    pub(super) fn leads_to(&self, is_wanted: &dyn Fn(u32) -> bool) -> Vec<bool> {
        let mut predecessors = vec![Vec::new(); self.rows.len()];
        let mut open = Vec::new();
        for (state, row) in self.rows.iter().enumerate() {
            for step in row {
                predecessors[step.next as usize].push(state);
            }
            if row.iter().any(|step| step.matched.is_some_and(is_wanted)) {
                open.push(state);
            }
        }
        let mut leads = vec![false; self.rows.len()];
        while let Some(state) = open.pop() {
            leads[state] = true;
            open.append(&mut predecessors[state]);
        }
        leads
    }

    pub(super) fn write(&self, code: &mut Code, name: &str, about: &str) {
        let cell = |step: &ByteMove| {
            let matched = step.matched.map_or(0, |rule| rule as usize + 1);
            matched << 16 | step.next as usize
        };
        code.item(about);
        code.open(format!("static {name}: Dfa = Dfa {{"));
        grid(code, "columns", EDGE + 1, self.columns.iter().copied());
        grid(code, "starts", EDGE + 1, self.starts.iter().copied());
        let cells = self.rows.iter().flatten().map(cell);
        grid(code, "moves", self.rows[DEAD].len(), cells);
        code.close("};");
    }
}
