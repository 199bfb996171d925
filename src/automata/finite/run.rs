//! Reading a word.

use index_vec::IndexVec;

use super::automaton::{Automaton, EMPTY, Letter, State, Transition};
use super::subsets::Work;
use crate::limits::{Cancel, Halt};

/// The states that an automaton can be in, as it reads.
pub(crate) struct Walk<'a> {
    automaton: &'a Automaton,
    pub states: Vec<State>,
    seen: IndexVec<State, bool>,
}

impl<'a> Walk<'a> {
    pub(crate) fn new(automaton: &'a Automaton) -> Self {
        let mut seen = automaton.flags();
        let states = automaton.closure(automaton.starts.iter().copied(), &mut seen);
        Self {
            automaton,
            states,
            seen,
        }
    }

    /// Reads a letter, unless no state can.
    pub(crate) fn read(&mut self, letter: Letter) -> bool {
        let targets = self
            .states
            .iter()
            .flat_map(|&state| self.automaton.targets(state, letter));
        let next = self.automaton.closure(targets, &mut self.seen);
        if next.is_empty() {
            return false;
        }
        self.states = next;
        true
    }

    pub(crate) fn accepts(&self) -> bool {
        self.automaton.has_final(&self.states)
    }
}

/// Some of the first 64 states, as the bits of a number.
#[derive(Clone, Copy, Default, PartialEq)]
struct SmallSet(u64);

impl SmallSet {
    fn of(states: impl IntoIterator<Item = State>) -> Self {
        let mut set = Self::default();
        for state in states {
            set.insert(state);
        }
        set
    }

    fn insert(&mut self, state: State) {
        self.0 |= 1 << state.index();
    }

    fn has(self, state: State) -> bool {
        self.0 >> state.index() & 1 == 1
    }

    fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Automaton {
    /// For each of its arrows, whether a run that reads all of `word` uses it; an accepting run, if there is one.
    /// There must be 64 states at most.
    pub(crate) fn path(&self, word: &[Letter], cancel: &Cancel) -> Result<Vec<bool>, Halt> {
        // Forwards: the states that each prefix leads to.
        let mut walk = Walk::new(self);
        let mut reached = vec![SmallSet::of(walk.states.iter().copied())];
        for &letter in word {
            cancel.check()?;
            let states = if walk.read(letter) {
                &walk.states[..]
            } else {
                &[]
            };
            reached.push(SmallSet::of(states.iter().copied()));
        }
        let accepts = walk.accepts();
        let is_end =
            |&state: &State| reached[word.len()].has(state) && (self.is_final(state) || !accepts);
        let mut wanted = SmallSet::of(self.states().filter(is_end));

        // Backwards: the arrows from those states into the ones that are known to be on a run.
        let arrows: Vec<Transition> = self.arrows().collect();
        let mut used = vec![false; arrows.len()];
        let mut step_back = |reached: SmallSet, letter: Letter, wanted: SmallSet| {
            let mut sources = SmallSet::default();
            for (arrow, used) in arrows.iter().zip(&mut used) {
                if arrow.letter == letter && reached.has(arrow.from) && wanted.has(arrow.to) {
                    *used = true;
                    sources.insert(arrow.from);
                }
            }
            sources
        };
        for at in (0..=word.len()).rev() {
            cancel.check()?;
            loop {
                let more = wanted.union(step_back(reached[at], EMPTY, wanted));
                if more == wanted {
                    break;
                }
                wanted = more;
            }
            if at > 0 {
                wanted = step_back(reached[at - 1], word[at - 1], wanted);
            }
        }
        Ok(used)
    }
}

/// An automaton made ready to read: by a table, unless that would be large, and then by sets of states.
pub(crate) struct Runner {
    automaton: Automaton,
    /// Empty, or for each state a row with the next one on each letter and on any other symbol.
    table: Vec<State>,
}

pub(crate) struct Run {
    /// For each prefix that begins a word of the language, by its length, whether it is one. Never empty.
    pub accepted: Vec<bool>,
    /// The letters that could have come next.
    pub expected: Vec<Letter>,
}

/// An empty cell of the table. An `Option` would double its size.
const NOWHERE: State = State::from_raw_unchecked(u32::MAX);
/// The work that is spent on making a table.
const TABLE_EFFORT: usize = 1 << 20;

impl Runner {
    pub(crate) fn new(automaton: &Automaton, cancel: &Cancel) -> Result<Self, Halt> {
        Self::with_effort(automaton, TABLE_EFFORT, cancel)
    }

    pub(super) fn with_effort(
        automaton: &Automaton,
        effort: usize,
        cancel: &Cancel,
    ) -> Result<Self, Halt> {
        let automaton = match automaton.subsets(&mut Work::new(effort, cancel)) {
            Err(Halt::Limit { .. }) => automaton.trimmed(),
            other => other?,
        };
        let width = automaton.letters.len() + 1;
        let mut table = Vec::new();
        if automaton.is_deterministic() && automaton.len().saturating_mul(width) <= 4 * effort {
            table = vec![NOWHERE; automaton.len() * width];
            for Transition { from, letter, to } in automaton.arrows() {
                table[from.index() * width + letter.index()] = to;
            }
        }
        Ok(Self { automaton, table })
    }

    /// The automaton that it reads by, if it reads by a table.
    pub(crate) fn deterministic(&self) -> Option<&Automaton> {
        (!self.table.is_empty()).then_some(&self.automaton)
    }

    pub(crate) fn run(
        &self,
        word: impl Iterator<Item = Letter>,
        cancel: &Cancel,
    ) -> Result<Run, Halt> {
        if self.table.is_empty() {
            self.run_by_sets(word, cancel)
        } else {
            self.run_by_table(word, cancel)
        }
    }

    fn run_by_sets(
        &self,
        word: impl Iterator<Item = Letter>,
        cancel: &Cancel,
    ) -> Result<Run, Halt> {
        let mut walk = Walk::new(&self.automaton);
        let mut accepted = vec![walk.accepts()];
        for letter in word {
            cancel.check()?;
            if !walk.read(letter) {
                break;
            }
            accepted.push(walk.accepts());
        }
        Ok(Run {
            accepted,
            expected: self.letters_from(&walk.states),
        })
    }

    fn run_by_table(
        &self,
        word: impl Iterator<Item = Letter>,
        cancel: &Cancel,
    ) -> Result<Run, Halt> {
        let automaton = &self.automaton;
        let width = automaton.letters.len() + 1;
        let mut state = automaton.starts[0];
        let mut accepted = vec![automaton.is_final(state)];
        for letter in word {
            cancel.step(accepted.len() as u64)?;
            let next = self.table[state.index() * width + letter.index()];
            if next == NOWHERE {
                break;
            }
            state = next;
            accepted.push(automaton.is_final(state));
        }
        Ok(Run {
            accepted,
            expected: self.letters_from(&[state]),
        })
    }

    fn letters_from(&self, states: &[State]) -> Vec<Letter> {
        let edges = states
            .iter()
            .flat_map(|&state| &self.automaton.edges[state]);
        let mut letters: Vec<Letter> = edges
            .map(|edge| edge.letter)
            .filter(|&letter| letter != EMPTY)
            .collect();
        letters.sort_unstable();
        letters.dedup();
        letters
    }
}
