//! Takes a deterministic parser through a long input with one look-up for each token, and no jump to mispredict.
//!
//! What a token does depends only on the top of the stack, and a long input brings the same tops again and again. So
//! each top that is met, a *window*, becomes a state of a finite automaton, whose edges are the moves that the parser
//! made the first time. Where the stack outgrows its window or sinks below it, the parser itself makes a *detour*.
//!
//! Only the reading of tokens is done here. Acceptance, errors, and input that repeats too little are the driver's.

use std::hash::Hash;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::grammar::TerminalId;
use crate::limits::{Cancel, Halt};

/// A driver first tries shortcuts after so many tokens, since a shorter input would not repay the learning.
pub(super) const FIRST_TRY: usize = if cfg!(test) { 3 } else { 1 << 17 };
/// Where they stop paying, the driver tries again when it has read so many times as far.
pub(super) const RETRY_FACTOR: usize = 4;
/// The most entries in a window, tried in turn. There are fewer kinds of shallow windows, but more detours out of them.
const DEPTHS: [usize; 3] = if cfg!(test) { [6, 4, 2] } else { [32, 16, 8] };
const MOST_WINDOWS: usize = if cfg!(test) { 12 } else { 1 << 14 };
/// Bounds the memory for a grammar with many terminals.
const MOST_EDGES: usize = 1 << 20;
/// A detour takes about as long as the shortcuts save on so many tokens.
const DETOUR_COST: usize = 16;
/// The detours that need not have been paid for, since every edge is new at first.
const FREE_DETOURS: usize = if cfg!(test) { 8 } else { 1 << 12 };
/// A token that takes more steps is left to the driver, which notices if they never end.
pub(super) const MOST_STEPS: u16 = 10_000;
/// The most tokens between two looks at [`Cancel`].
const BURST: usize = 1 << 16;

/// A parser whose only memory is its stack.
pub(super) trait Pushdown {
    type Entry: Copy + Eq + Hash;

    /// The last column of its table.
    fn end(&self) -> TerminalId;

    /// Moves until `token` is read. It stops short, between two moves, if it is stuck or has accepted, if it needs
    /// more of the stack than it was given, or once it has made [`MOST_STEPS`].
    fn advance(&self, stack: &mut Vec<Self::Entry>, token: TerminalId) -> Advance;
}

#[derive(Default)]
pub(super) struct Advance {
    pub steps: u16,
    pub has_read: bool,
}

/// Where a driver is in its input.
pub(super) struct Cursor<I> {
    /// The next token to read.
    pub token: TerminalId,
    /// The tokens after it.
    pub rest: I,
    pub read: usize,
    pub steps: u64,
}

impl<I: Iterator<Item = TerminalId>> Cursor<I> {
    #[inline]
    pub(super) fn new(mut input: I, end: TerminalId) -> Self {
        Self {
            token: input.next().unwrap_or(end),
            rest: input,
            read: 0,
            steps: 0,
        }
    }

    #[inline(always)]
    pub(super) fn pass_token(&mut self, end: TerminalId) {
        self.token = self.rest.next().unwrap_or(end);
        self.read += 1;
    }
}

/// A window, by its place in [`Shortcuts::windows`].
type WindowId = u16;

/// All that one token does to one window.
#[derive(Clone, Copy)]
struct Edge {
    next: WindowId,
    steps: u16,
}

impl Edge {
    const UNKNOWN: Self = Self {
        next: WindowId::MAX,
        steps: 0,
    };
}

struct Shortcuts<Entry> {
    windows: IndexSet<Box<[Entry]>, FxBuildHasher>,
    /// By token, then by window. This way round, all of a look-up but the last load is done before the window is known.
    edges: Vec<Vec<Edge>>,
}

impl<Entry: Copy + Eq + Hash> Shortcuts<Entry> {
    fn new(columns: usize) -> Self {
        Self {
            windows: IndexSet::default(),
            edges: vec![Vec::new(); columns],
        }
    }

    fn is_full(&self) -> bool {
        self.windows.len() >= MOST_WINDOWS.min(MOST_EDGES / self.edges.len())
    }

    /// Moves the entries from `floor` up out of `stack`, as a window.
    fn take_window(&mut self, stack: &mut Vec<Entry>, floor: usize) -> WindowId {
        let entries = &stack[floor..];
        let known = self.windows.get_index_of(entries);
        let index = known.unwrap_or_else(|| self.windows.insert_full(entries.into()).0);
        stack.truncate(floor);
        index as WindowId
    }

    /// A window of half the depth, which leaves the stack as much room to grow as to sink.
    fn take_half_window(&mut self, stack: &mut Vec<Entry>, depth: usize) -> WindowId {
        self.take_window(stack, stack.len().saturating_sub(depth / 2))
    }

    fn entries(&self, window: WindowId) -> &[Entry] {
        &self.windows[usize::from(window)]
    }

    fn add_edge(&mut self, from: WindowId, token: TerminalId, edge: Edge) {
        let edges = &mut self.edges[token.index()];
        edges.resize(self.windows.len(), Edge::UNKNOWN);
        edges[usize::from(from)] = edge;
    }

    /// Follows known edges, for a [`BURST`] at most. As a function of its own, with the cursor taken apart, it keeps
    /// everything in registers.
    #[inline(never)]
    fn follow<I: Iterator<Item = TerminalId>>(
        &self,
        window: WindowId,
        cursor: Cursor<I>,
    ) -> (WindowId, Cursor<I>) {
        let Cursor {
            mut token,
            mut rest,
            mut read,
            mut steps,
        } = cursor;
        let mut window = usize::from(window);
        let end = TerminalId::new(self.edges.len() - 1);
        let until = read + BURST;
        while read != until
            && let Some(edge) = self.edges[token.index()].get(window)
            && edge.next != Edge::UNKNOWN.next
        {
            window = usize::from(edge.next);
            steps += u64::from(edge.steps);
            token = rest.next().unwrap_or(end);
            read += 1;
        }
        (
            window as WindowId,
            Cursor {
                token,
                rest,
                read,
                steps,
            },
        )
    }
}

/// Reads on for as long as shortcuts pay, and leaves `stack` and the cursor as the driver's own moves would have.
#[cold]
pub(super) fn take<P: Pushdown, I: Iterator<Item = TerminalId>>(
    parser: &P,
    stack: &mut Vec<P::Entry>,
    mut cursor: Cursor<I>,
    cancel: &Cancel,
) -> Result<Cursor<I>, Halt> {
    for depth in DEPTHS {
        cursor = take_at_depth(parser, stack, cursor, depth, cancel)?;
    }
    Ok(cursor)
}

fn take_at_depth<P: Pushdown, I: Iterator<Item = TerminalId>>(
    parser: &P,
    stack: &mut Vec<P::Entry>,
    mut cursor: Cursor<I>,
    depth: usize,
    cancel: &Cancel,
) -> Result<Cursor<I>, Halt> {
    let end = parser.end();
    let mut shortcuts = Shortcuts::new(end.index() + 1);
    // From here on, `stack` is only what lies under the window.
    let mut window = shortcuts.take_half_window(stack, depth);
    let mut top = Vec::new();
    let first = cursor.read;
    // The longer the input has proved to be, the more is worth staking on it.
    let free_detours = FREE_DETOURS + first / 1024;
    for detours in 0.. {
        (window, cursor) = shortcuts.follow(window, cursor);
        // `step` looks only at round counts.
        cancel.step(cursor.steps & !0x1ffff)?;
        let paid_detours = (cursor.read - first) / DETOUR_COST;
        if detours > free_detours + paid_detours || shortcuts.is_full() {
            break;
        }

        // Moves that need no more than the window, and end in another, will be the same every time.
        top.clear();
        top.extend(shortcuts.entries(window));
        let Advance { steps, has_read } = parser.advance(&mut top, cursor.token);
        cursor.steps += u64::from(steps);
        if has_read && top.len() <= depth {
            let next = shortcuts.take_window(&mut top, 0);
            shortcuts.add_edge(window, cursor.token, Edge { next, steps });
            window = next;
        } else {
            stack.append(&mut top);
            if !has_read {
                let deeper = parser.advance(stack, cursor.token);
                cursor.steps += u64::from(deeper.steps);
                if !deeper.has_read {
                    return Ok(cursor);
                }
            }
            window = shortcuts.take_half_window(stack, depth);
        }
        cursor.pass_token(end);
    }
    stack.extend(shortcuts.entries(window));
    Ok(cursor)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::grammar::testing::{Tally, columns, for_cases, grammar};
    use crate::parse::lookahead::{Automaton, Kind};
    use crate::parse::{ll, lr};

    /// Nested lists, for an LL(1) table. Their tails make an LR parser reduce far down the stack at once.
    const LISTS: &str = "S -> a | b S | c L d | e L f\nL -> S L | eps";

    fn sentence() -> impl Strategy<Value = String> {
        "b{0,3}a".prop_recursive(8, 400, 6, |inner| {
            let lists = (
                prop::collection::vec(inner, 0..9),
                1..4_usize,
                any::<bool>(),
            );
            lists.prop_map(|(items, repeats, is_square)| {
                let items = items[..items.len() / repeats].concat().repeat(repeats);
                let [open, close] = if is_square { ['c', 'd'] } else { ['e', 'f'] };
                format!("{open}{items}{close}")
            })
        })
    }

    #[test]
    fn long_inputs_end_as_with_the_textbook_drivers() {
        let grammar = grammar(LISTS);
        let cancel = Cancel::default();
        let ll = ll::Table::new(&grammar).ok().unwrap();
        let lr = lr::Table::new(Automaton::of(&grammar, Kind::Slr, &cancel).unwrap()).unwrap();
        let sentences = Tally::new("a long sentence", 50);
        let late_errors = Tally::new("an error after many tokens", 20);
        let cases = (
            prop::collection::vec(sentence(), 1..12),
            "[a-g]?",
            any::<prop::sample::Index>(),
        );
        for_cases(400, cases, |(items, stray, place)| {
            let mut word = format!("c{}d", items.concat());
            word.insert_str(place.index(word.len()), &stray);
            let input = columns(&grammar, &word).into_iter();

            let expected = ll.run(ll.start().to_vec(), input.clone(), &[], &mut (), &cancel);
            let found = ll.run_plain(&ll.start(), input.clone(), &cancel).unwrap();
            assert_eq!(found, expected.unwrap(), "{word}");
            sentences.count_if(found.sentence && found.read > 100);
            late_errors.count_if(!found.sentence && found.read > 100);

            let expected = lr.parse(input.clone(), Some(&mut Vec::new()), &cancel);
            let found = lr.parse(input, None, &cancel);
            assert_eq!(found.unwrap(), expected.unwrap(), "{word}");
        });
        sentences.assert_enough();
        late_errors.assert_enough();
    }
}
