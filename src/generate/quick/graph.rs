//! The part of a tokenizer's automaton that becomes code, as a graph that loops and blocks can follow.
//!
//! It reads whole characters of a text that is valid UTF-8, and keeps no note of the last match. Wherever that is not
//! enough, the token is read again by the tables.

use std::collections::{BTreeSet, HashMap};
use std::ops::RangeInclusive;

use index_vec::IndexVec;

use crate::generate::dfa::{DEAD, Dfa, EDGE};
use crate::grammar::index_type;

const MOST_NODES: usize = 300;
/// Each step from the start may be one more level of nesting.
const MOST_STEPS: usize = 24;
const CONTINUATIONS: RangeInclusive<u8> = 0x80..=0xbf;

index_type! {
    pub(super) struct NodeId;
}

pub(super) const FIRST: NodeId = NodeId::from_raw_unchecked(0);

/// What is done on a byte.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Way {
    /// Reads so many bytes, and goes on there.
    To {
        node: NodeId,
        length: usize,
    },
    /// Reads so many bytes, after which the match of a rule ends.
    Match {
        rule: u32,
        length: usize,
    },
    Table,
}

pub(super) struct Node {
    /// For each byte.
    pub ways: Vec<Way>,
    /// Its place in reverse post-order, in which only the edges that close a loop lead back.
    pub rank: usize,
    /// The last other node that every path to it goes through.
    pub dominator: NodeId,
    pub is_loop: bool,
    /// Whether code in several places goes on to it.
    pub is_meeting: bool,
}

pub(super) struct Graph {
    pub nodes: IndexVec<NodeId, Node>,
    /// The automaton's state for the first node. After some bytes, a token may begin in another.
    pub start: usize,
}

/// The state after a character that begins with this byte, and its length, if all such characters agree.
fn after_character(dfa: &Dfa, state: usize, first: u8) -> Option<(usize, usize)> {
    let (length, second) = match first {
        0..=0x7f => (1, CONTINUATIONS),
        0xc2..=0xdf => (2, CONTINUATIONS),
        0xe0 => (3, 0xa0..=0xbf),
        0xed => (3, 0x80..=0x9f),
        0xe1..=0xef => (3, CONTINUATIONS),
        0xf0 => (4, 0x90..=0xbf),
        0xf1..=0xf3 => (4, CONTINUATIONS),
        0xf4 => (4, 0x80..=0x8f),
        _ => return None,
    };
    let next = |state: usize, byte: u8| dfa.step(state, byte.into()).next as usize;
    let mut states = BTreeSet::from([next(state, first)]);
    for position in 1..length {
        let bytes = if position == 1 {
            &second
        } else {
            &CONTINUATIONS
        };
        let after = |state| bytes.clone().map(move |byte| next(state, byte));
        states = states.into_iter().flat_map(after).collect();
    }
    let only = states.pop_first().filter(|_| states.is_empty())?;
    (only != DEAD).then_some((only, length))
}

/// The rule that matches in a state, if nothing can follow and no byte makes a difference.
fn final_match(dfa: &Dfa, state: usize) -> Option<u32> {
    let at_end = dfa.step(state, EDGE);
    let is_final = (0..EDGE).all(|byte| dfa.step(state, byte) == at_end);
    at_end.matched.filter(|_| is_final)
}

impl Graph {
    /// Only what can lead to the match of a rule that `is_wanted`.
    pub(super) fn of(dfa: &Dfa, is_wanted: &dyn Fn(u32) -> bool) -> Self {
        let count = |start| dfa.starts.iter().filter(|&it| it == start).count();
        let start = dfa.starts.iter().max_by_key(|&start| count(start));
        let mut graph = Self {
            nodes: IndexVec::new(),
            start: start.copied().unwrap_or(DEAD),
        };
        graph.explore(dfa, is_wanted);
        let order = graph.rank();
        graph.find_dominators(&order);
        graph.classify();
        graph
    }

    /// Breadth first, so that what is left to the tables is what is far from the start.
    fn explore(&mut self, dfa: &Dfa, is_wanted: &dyn Fn(u32) -> bool) {
        struct Found {
            state: usize,
            steps: usize,
        }
        let is_useful = dfa.leads_to(is_wanted);
        let mut found = vec![Found {
            state: self.start,
            steps: 0,
        }];
        // The start is not listed: a state that is reached again has read something, and so may have a match.
        let mut known: HashMap<usize, NodeId> = HashMap::new();
        while let Some(&Found { state, steps }) = found.get(self.nodes.len()) {
            let mut way = |byte: u8| {
                let step = dfa.step(state, byte.into());
                if step.next as usize == DEAD {
                    let rule = step.matched.filter(|&rule| steps > 0 && is_wanted(rule))?;
                    return Some(Way::Match { rule, length: 0 });
                }
                let (state, length) = after_character(dfa, state, byte)?;
                is_useful[state].then_some(())?;
                if let Some(rule) = final_match(dfa, state) {
                    return Some(Way::Match { rule, length });
                }
                if !known.contains_key(&state) && found.len() < MOST_NODES && steps < MOST_STEPS {
                    known.insert(state, NodeId::new(found.len()));
                    let steps = steps + 1;
                    found.push(Found { state, steps });
                }
                let node = *known.get(&state)?;
                Some(Way::To { node, length })
            };
            let ways = (0..=u8::MAX).map(|byte| way(byte).unwrap_or(Way::Table));
            let ways = bytewise_loops(ways.collect(), self.nodes.next_idx());
            self.nodes.push(Node {
                ways,
                rank: 0,
                dominator: FIRST,
                is_loop: false,
                is_meeting: false,
            });
        }
    }

    /// Each once for each length of character that leads there.
    fn successors(&self, node: NodeId) -> Vec<NodeId> {
        let edges = self.nodes[node].ways.iter().filter_map(|way| match *way {
            Way::To { node, length } => Some((node, length)),
            _ => None,
        });
        let distinct = BTreeSet::from_iter(edges).into_iter();
        distinct.map(|(node, _)| node).collect()
    }

    /// Sets each node's rank, and gives the nodes in that order.
    fn rank(&mut self) -> Vec<NodeId> {
        let mut finished = Vec::new();
        let mut seen = BTreeSet::from([FIRST]);
        let mut path = vec![(FIRST, self.successors(FIRST))];
        while let Some((node, successors)) = path.last_mut() {
            match successors.pop() {
                Some(next) if seen.insert(next) => path.push((next, self.successors(next))),
                Some(_) => {}
                None => {
                    finished.push(*node);
                    path.pop();
                }
            }
        }
        finished.reverse();
        for (rank, &node) in finished.iter().enumerate() {
            self.nodes[node].rank = rank;
        }
        finished
    }

    /// By the edges that lead forward alone. Those that lead back either change nothing here, or are dropped.
    fn find_dominators(&mut self, order: &[NodeId]) {
        let mut is_reached = BTreeSet::new();
        for &node in order {
            for next in self.successors(node) {
                if self.nodes[next].rank <= self.nodes[node].rank {
                    continue;
                }
                let dominator = if is_reached.insert(next) {
                    node
                } else {
                    self.nodes[next].is_meeting = true;
                    self.common_dominator(node, self.nodes[next].dominator)
                };
                self.nodes[next].dominator = dominator;
            }
        }
    }

    fn common_dominator(&self, mut one: NodeId, mut other: NodeId) -> NodeId {
        while one != other {
            if self.nodes[one].rank < self.nodes[other].rank {
                std::mem::swap(&mut one, &mut other);
            }
            one = self.nodes[one].dominator;
        }
        one
    }

    /// An edge back to a dominator closes a loop. Any other edge back would be a jump into one, which Rust has not.
    fn classify(&mut self) {
        for from in self.nodes.indices() {
            for byte in 0..EDGE {
                let Way::To { node: to, .. } = self.nodes[from].ways[byte] else {
                    continue;
                };
                if self.nodes[to].rank > self.nodes[from].rank {
                    continue;
                }
                if self.common_dominator(from, to) == to {
                    self.nodes[to].is_loop = true;
                } else {
                    self.nodes[from].ways[byte] = Way::Table;
                }
            }
        }
    }
}

/// Where a node stays on a wide character, it can as well stay on each of its bytes, and so needs no lengths.
fn bytewise_loops(mut ways: Vec<Way>, own: NodeId) -> Vec<Way> {
    let stay = Way::To {
        node: own,
        length: 1,
    };
    let mut stays_on_wide = false;
    for way in &mut ways[0x80..] {
        if matches!(*way, Way::To { node, .. } if node == own) {
            *way = stay;
            stays_on_wide = true;
        }
    }
    // No character begins with these, so they take the way that makes the fewest ranges.
    let before_leads = if stays_on_wide { stay } else { ways[0xc2] };
    ways[0x80..0xc2].fill(before_leads);
    let after_leads = ways[0xf4];
    ways[0xf5..].fill(after_leads);
    ways
}
