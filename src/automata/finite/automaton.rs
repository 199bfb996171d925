//! A finite automaton, and what can be read off it.

use std::collections::BTreeSet;

use index_vec::{IndexVec, index_vec};
use serde::{Deserialize, Serialize};

use crate::grammar::index_type;
use crate::limits::{self, Halt, within};
use crate::text::{Name, counted};

index_type! {
    pub(crate) struct State;
}

index_type! {
    /// A symbol's place in the sorted alphabet.
    pub(crate) struct Letter;
}

/// The letter of a transition that reads nothing. It sorts last.
pub(crate) const EMPTY: Letter = Letter::from_raw_unchecked(u32::MAX);

/// A transition, as its source holds it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Edge {
    pub letter: Letter,
    pub to: State,
}

#[derive(Clone, Copy)]
pub(crate) struct Transition {
    pub from: State,
    pub letter: Letter,
    pub to: State,
}

pub(super) type Edges = IndexVec<State, Vec<Edge>>;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Automaton {
    /// The alphabet, sorted.
    pub letters: Vec<Name>,
    pub starts: Vec<State>,
    pub finals: IndexVec<State, bool>,
    /// Those of each state are sorted.
    pub(super) edges: Edges,
    /// Empty, if the states only have numbers.
    pub(super) names: IndexVec<State, Name>,
    pub(super) transitions: usize,
}

pub(super) fn check_states(count: usize) -> Result<(), Halt> {
    within(count, limits::AUTOMATON_STATES, "the number of states")
}

pub(super) fn check_transitions(count: usize) -> Result<(), Halt> {
    within(
        count,
        limits::AUTOMATON_TRANSITIONS,
        "the number of transitions",
    )
}

impl Automaton {
    /// With no states yet.
    pub(super) fn over(letters: impl IntoIterator<Item = Name>) -> Self {
        Self {
            letters: BTreeSet::from_iter(letters).into_iter().collect(),
            ..Self::default()
        }
    }

    pub(super) fn add_state(&mut self, is_final: bool) -> Result<State, Halt> {
        check_states(self.len() + 1)?;
        self.finals.push(is_final);
        Ok(self.edges.push(Vec::new()))
    }

    pub(super) fn add_edge(&mut self, from: State, letter: Letter, to: State) -> Result<(), Halt> {
        self.transitions += 1;
        check_transitions(self.transitions)?;
        self.edges[from].push(Edge { letter, to });
        Ok(())
    }

    /// The last step of every construction.
    pub(super) fn sorted(mut self) -> Self {
        for edges in &mut self.edges {
            edges.sort_unstable();
            edges.dedup();
        }
        self.starts.sort_unstable();
        self.starts.dedup();
        self.transitions = self.edges.iter().map(Vec::len).sum();
        self
    }

    /// Its size and kind in a few words: "3 states, DFA".
    pub(crate) fn summary(&self) -> String {
        let kind = if self.is_deterministic() {
            "DFA"
        } else {
            "NFA"
        };
        format!("{}, {kind}", counted(self.len(), "state"))
    }

    pub(crate) fn len(&self) -> usize {
        self.finals.len()
    }

    pub(crate) fn transitions(&self) -> usize {
        self.transitions
    }

    pub(crate) fn states(&self) -> impl DoubleEndedIterator<Item = State> + use<> {
        (0..self.len()).map(State::new)
    }

    pub(crate) fn alphabet(&self) -> impl Iterator<Item = Letter> + use<> {
        (0..self.letters.len()).map(Letter::new)
    }

    pub(crate) fn name(&self, state: State) -> String {
        self.names
            .get(state)
            .map_or_else(|| format!("q{state}"), Name::to_string)
    }

    pub(crate) fn letter(&self, name: &str) -> Option<Letter> {
        let place = self.letters.binary_search_by(|letter| (**letter).cmp(name));
        place.ok().map(Letter::new)
    }

    /// The letter that stands for any symbol that is not in the alphabet.
    pub(crate) fn other_letter(&self) -> Letter {
        Letter::new(self.letters.len())
    }

    /// [`EMPTY`] has none.
    pub(crate) fn letter_name(&self, letter: Letter) -> Option<&str> {
        self.letters.get(letter.index()).map(|name| &**name)
    }

    #[inline]
    pub(crate) fn is_final(&self, state: State) -> bool {
        self.finals[state]
    }

    pub(super) fn has_final(&self, states: &[State]) -> bool {
        states.iter().any(|&state| self.is_final(state))
    }

    pub(super) fn final_states(&self) -> Vec<State> {
        self.states()
            .filter(|&state| self.is_final(state))
            .collect()
    }

    pub(crate) fn is_deterministic(&self) -> bool {
        let leaves_no_choice = |edges: &Vec<Edge>| {
            edges.is_sorted_by(|one, next| one.letter < next.letter)
                && edges.last().is_none_or(|last| last.letter != EMPTY)
        };
        self.starts.len() <= 1 && self.edges.iter().all(leaves_no_choice)
    }

    /// Every transition, sorted.
    pub(crate) fn arrows(&self) -> impl Iterator<Item = Transition> {
        self.states().flat_map(|from| {
            self.edges[from]
                .iter()
                .map(move |&Edge { letter, to }| Transition { from, letter, to })
        })
    }

    pub(crate) fn targets(&self, state: State, letter: Letter) -> impl Iterator<Item = State> {
        let edges = &self.edges[state];
        let first = edges.partition_point(|edge| edge.letter < letter);
        edges[first..]
            .iter()
            .take_while(move |edge| edge.letter == letter)
            .map(|edge| edge.to)
    }

    /// A flag for each state, all false.
    pub(super) fn flags(&self) -> IndexVec<State, bool> {
        index_vec![false; self.len()]
    }

    /// The states that `seeds` lead to without reading, sorted. `seen` is all false, before and after.
    pub(super) fn closure(
        &self,
        seeds: impl IntoIterator<Item = State>,
        seen: &mut IndexVec<State, bool>,
    ) -> Vec<State> {
        let mut set = reached(seeds, |state| self.targets(state, EMPTY), seen);
        for &state in &set {
            seen[state] = false;
        }
        set.sort_unstable();
        set
    }

    /// Every transition, turned round.
    pub(super) fn reversed_edges(&self) -> Edges {
        let mut reversed: Edges = index_vec![Vec::new(); self.len()];
        for Transition { from, letter, to } in self.arrows() {
            reversed[to].push(Edge { letter, to: from });
        }
        reversed
    }

    /// For each state, whether it can reach a final one.
    pub(super) fn live(&self) -> IndexVec<State, bool> {
        let backwards = self.reversed_edges();
        let mut live = self.flags();
        reached(
            self.final_states(),
            |state| backwards[state].iter().map(|edge| edge.to),
            &mut live,
        );
        live
    }

    /// With only the states that are reachable and live, in breadth-first order.
    pub(super) fn trimmed(&self) -> Self {
        let live = self.live();
        let successors = |state: State| self.edges[state].iter().map(|edge| edge.to);
        let mut kept = reached(self.starts.iter().copied(), successors, &mut self.flags());
        kept.retain(|&state| live[state]);
        let mut renumbered: IndexVec<State, Option<State>> = index_vec![None; self.len()];
        for (number, &state) in kept.iter().enumerate() {
            renumbered[state] = Some(State::new(number));
        }
        let kept_edge = |&Edge { letter, to }: &Edge| {
            Some(Edge {
                letter,
                to: renumbered[to]?,
            })
        };
        let trimmed = Self {
            letters: self.letters.clone(),
            starts: self
                .starts
                .iter()
                .filter_map(|&state| renumbered[state])
                .collect(),
            finals: kept.iter().map(|&state| self.is_final(state)).collect(),
            edges: kept
                .iter()
                .map(|&state| self.edges[state].iter().filter_map(kept_edge).collect())
                .collect(),
            names: kept
                .iter()
                .filter_map(|&state| self.names.get(state).cloned())
                .collect(),
            transitions: 0,
        };
        trimmed.sorted()
    }

    /// A word that it accepts by the fewest transitions; not the empty one, if there is another.
    pub(crate) fn example(&self) -> Option<Vec<&str>> {
        /// A step of the search. Each state is visited once before any letter has been read, and once after.
        #[derive(Clone, Copy)]
        struct Visit {
            state: State,
            has_read: bool,
            /// The place of the visit before, and the letter that led from there.
            before: Option<usize>,
            letter: Letter,
        }
        let first = |&state: &State| Visit {
            state,
            has_read: false,
            before: None,
            letter: EMPTY,
        };
        let mut visits: Vec<Visit> = self.starts.iter().map(first).collect();
        let mut seen = BTreeSet::new();
        let mut place = 0;
        while let Some(&visit) = visits.get(place) {
            if visit.has_read && self.is_final(visit.state) {
                let backwards =
                    std::iter::successors(Some(visit), |visit| Some(visits[visit.before?]));
                let mut word: Vec<&str> = backwards
                    .filter_map(|visit| self.letter_name(visit.letter))
                    .collect();
                word.reverse();
                return Some(word);
            }
            for &Edge { letter, to } in &self.edges[visit.state] {
                let has_read = visit.has_read || letter != EMPTY;
                if seen.insert((to, has_read)) {
                    visits.push(Visit {
                        state: to,
                        has_read,
                        before: Some(place),
                        letter,
                    });
                }
            }
            place += 1;
        }
        visits
            .iter()
            .any(|visit| self.is_final(visit.state))
            .then(Vec::new)
    }
}

/// The states that `seeds` lead to, in breadth-first order. They are flagged in `seen`.
fn reached<Next: Iterator<Item = State>>(
    seeds: impl IntoIterator<Item = State>,
    successors: impl Fn(State) -> Next,
    seen: &mut IndexVec<State, bool>,
) -> Vec<State> {
    let mut is_new = |&state: &State| !std::mem::replace(&mut seen[state], true);
    let mut order: Vec<State> = seeds.into_iter().filter(&mut is_new).collect();
    let mut next = 0;
    while let Some(&state) = order.get(next) {
        order.extend(successors(state).filter(&mut is_new));
        next += 1;
    }
    order
}
