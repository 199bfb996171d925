//! LR automata: the item sets, with the tokens on which each complete rule is reduced.
//!
//! All four kinds have the same items, and differ only in those tokens, the *lookaheads*. The finer two rest on the
//! two ways in which an LR(1) item gets its lookahead:
//!
//! - GOTO keeps it: \[A → α • X β, a\] leads to \[A → α X • β, a\].
//! - CLOSURE of \[A → α • B β, a\] gives all rules of B the tokens of First(β), and `a` too if β is nullable.

use std::sync::Arc;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::grid;
use super::items::{ClosureId, Complete, ItemSetId, ItemSets, KernelId, Source};
use crate::grammar::{Grammar, IndexSet, RuleId, Sym, TerminalSet, index_type, propagate};
use crate::limits::{self, Cancel, Halt};

index_type! {
    /// A state of an LR automaton.
    pub(crate) struct StateId;
}

impl StateId {
    pub(crate) const START: Self = Self::from_raw_unchecked(0);
}

#[derive(Debug)]
pub(crate) struct State {
    /// The item set that this state has, lookaheads aside.
    pub core: ItemSetId,
    /// The state at the end of each of the core's edges; or `None`, if each state has the index of its core.
    targets: Option<Vec<StateId>>,
    /// The lookahead of each of the core's complete rules.
    reduce_on: Vec<TerminalSet>,
}

#[derive(Debug)]
pub(crate) struct Automaton {
    pub items: Arc<ItemSets>,
    pub states: IndexVec<StateId, State>,
}

/// How lookaheads are found, from the coarsest to the finest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Lr0,
    Slr,
    Lalr,
    Canonical,
}

impl Kind {
    /// The class of the grammars for which it has no conflicts.
    pub(crate) fn class(self) -> &'static str {
        match self {
            Self::Lr0 => "LR(0)",
            Self::Slr => "SLR(1)",
            Self::Lalr => "LALR(1)",
            Self::Canonical => "LR(1)",
        }
    }
}

impl Automaton {
    pub(crate) fn new(items: Arc<ItemSets>, kind: Kind, cancel: &Cancel) -> Result<Self, Halt> {
        let grammar = items.grammar.clone();
        grid::check_size(items.sets.len(), grammar.lookahead_count())?;
        let every: TerminalSet = grammar.lookaheads().collect();
        Ok(match kind {
            // A complete rule is reduced whatever comes next.
            Kind::Lr0 => Self::of_cores(items, |_, _| every.clone()),
            // It is reduced on whatever can follow its left side anywhere.
            Kind::Slr => Self::of_cores(items, |_, complete| {
                grammar.sets().follow[grammar.rules[complete.rule].left].clone()
            }),
            // It is reduced on whatever can follow it in this item set.
            Kind::Lalr => {
                let lalr = Lalr::new(&items, cancel)?;
                Self::of_cores(items, |set, complete| {
                    lalr.lookaheads[lalr.slot(set, complete.source)].clone()
                })
            }
            Kind::Canonical => Self::canonical(items, &every, cancel)?,
        })
    }

    /// The automaton of a grammar's useful rules.
    pub(crate) fn of(grammar: &Arc<Grammar>, kind: Kind, cancel: &Cancel) -> Result<Self, Halt> {
        let items = ItemSets::new(grammar.useful(), cancel)?;
        Self::new(Arc::new(items), kind, cancel)
    }

    /// One state for each item set, with the same index.
    fn of_cores(
        items: Arc<ItemSets>,
        lookahead: impl Fn(ItemSetId, Complete) -> TerminalSet,
    ) -> Self {
        let mut states = IndexVec::new();
        for (core, set) in items.sets.iter_enumerated() {
            let reduce_on = set.complete.iter().map(|&complete| {
                // To reduce by S′ → S is to accept, which only the end of the input allows.
                if complete.rule == items.grammar.added_rule() {
                    only_end(&items.grammar)
                } else {
                    lookahead(core, complete)
                }
            });
            states.push(State {
                core,
                targets: None,
                reduce_on: reduce_on.collect(),
            });
        }
        Self { items, states }
    }

    /// The canonical LR(1) automaton, with only the lookaheads in `kept`. Fewer of them make fewer states.
    pub(crate) fn canonical(
        items: Arc<ItemSets>,
        kept: &TerminalSet,
        cancel: &Cancel,
    ) -> Result<Self, Halt> {
        // What CLOSURE and GOTO do to lookaheads depends on the core alone, so it is worked out once for each.
        let mut closures = IndexVec::<ItemSetId, _>::new();
        let mut sources = IndexVec::<ItemSetId, _>::new();
        for set in items.sets.indices() {
            cancel.check()?;
            closures.push(Closure::of(&items, set, kept));
            sources.push(items.sources(set));
        }
        let first = Kernel {
            core: ItemSets::START,
            lookaheads: vec![only_end(&items.grammar)].into(),
        };
        let mut known = FxHashMap::from_iter([(first.clone(), StateId::START)]);
        let mut kernels = IndexVec::<StateId, _>::from_vec(vec![first]);
        let mut states = IndexVec::<StateId, State>::new();
        let mut size = 0;
        while let Some(kernel) = kernels.get(states.next_idx()).cloned() {
            cancel.check()?;
            let set = &items.sets[kernel.core];
            let lookahead = |source| closures[kernel.core].lookahead(source, &kernel);
            let mut targets = Vec::new();
            for (edge, sources) in items.edges(kernel.core).zip(&sources[kernel.core]) {
                // GOTO: each item takes its lookahead along. Other lookaheads make another state.
                let lookaheads = sources.iter().map(|&source| lookahead(source)).collect();
                let target = Kernel {
                    core: edge.target,
                    lookaheads,
                };
                targets.push(*known.entry(target).or_insert_with_key(|target| {
                    size += sources.len() * weight(&items.grammar);
                    kernels.push(target.clone())
                }));
            }
            limits::within(kernels.len(), limits::TABLE_STATES, "the number of states")?;
            limits::within(size, limits::TABLE_ITEMS, "the number of items")?;
            let reduce_on = set
                .complete
                .iter()
                .map(|complete| lookahead(complete.source))
                .collect();
            states.push(State {
                core: kernel.core,
                targets: Some(targets),
                reduce_on,
            });
        }
        Ok(Self { items, states })
    }

    /// The symbol and the target of each edge out of a state.
    pub(crate) fn edges(&self, state: StateId) -> impl Iterator<Item = (Sym, StateId)> {
        let state = &self.states[state];
        let edges = self.items.edges(state.core).enumerate();
        edges.map(|(index, edge)| match &state.targets {
            Some(targets) => (edge.symbol, targets[index]),
            None => (edge.symbol, StateId::from_foreign(edge.target)),
        })
    }

    pub(crate) fn target(&self, state: StateId, symbol: Sym) -> Option<StateId> {
        let (_, target) = self.edges(state).find(|&(over, _)| over == symbol)?;
        Some(target)
    }

    /// The rules that are complete in a state, each with its lookahead.
    pub(crate) fn reductions(
        &self,
        state: StateId,
    ) -> impl Iterator<Item = (RuleId, &TerminalSet)> {
        let state = &self.states[state];
        let rules = self.items.sets[state.core]
            .complete
            .iter()
            .map(|complete| complete.rule);
        rules.zip(&state.reduce_on)
    }
}

fn only_end(grammar: &Grammar) -> TerminalSet {
    let mut set = grammar.empty_set();
    set.insert(grammar.end());
    set
}

/// For the limit, an item counts once for every 256 tokens that its lookahead has room for.
fn weight(grammar: &Grammar) -> usize {
    grammar.lookahead_count().div_ceil(256)
}

/// Tells `visit` of each item A → α • B β of a set: its source, B's place in the closure, and β.
fn for_predictions(
    items: &ItemSets,
    set: ItemSetId,
    mut visit: impl FnMut(Source, ClosureId, &[Sym]),
) {
    let closure = items.sets[set].closure.iter_enumerated();
    let places: FxHashMap<_, _> = closure.map(|(id, &n)| (n, id)).collect();
    for (item, source) in items.items(set) {
        if let [Sym::N(predicted), after @ ..] = items.rest(item) {
            visit(source, places[predicted], after);
        }
    }
}

index_type! {
    /// A kernel item or a closure's nonterminal, counted through all sets.
    struct SlotId;
}

/// LALR(1) lookaheads: those of the canonical automaton with the states of one core merged, found without it.
struct Lalr {
    /// Where each set's slots begin.
    kernels: IndexVec<ItemSetId, SlotId>,
    closures: IndexVec<ItemSetId, SlotId>,
    lookaheads: IndexVec<SlotId, TerminalSet>,
}

impl Lalr {
    fn new(items: &ItemSets, cancel: &Cancel) -> Result<Self, Halt> {
        let grammar = &items.grammar;
        let mut lalr = Self {
            kernels: IndexVec::new(),
            closures: IndexVec::new(),
            lookaheads: IndexVec::new(),
        };
        let mut count = 0;
        for set in &items.sets {
            lalr.kernels.push(SlotId::new(count));
            count += set.kernel.len();
            lalr.closures.push(SlotId::new(count));
            count += set.closure.len();
        }
        limits::within(
            count * weight(grammar),
            limits::TABLE_ITEMS,
            "the number of items",
        )?;
        lalr.lookaheads = vec![grammar.empty_set(); count].into();
        // For each slot, those to which its lookahead propagates.
        let mut flows = IndexVec::<SlotId, _>::from_vec(vec![Vec::new(); count]);

        // The end of the input follows S′ → • S.
        lalr.lookaheads[lalr.kernels[ItemSets::START]].insert(grammar.end());
        for id in items.sets.indices() {
            cancel.check()?;
            // CLOSURE: First(β) arises spontaneously, and the item's own lookahead propagates past a nullable β.
            for_predictions(items, id, |source, predicted, after| {
                let predicted = lalr.slot(id, Source::Closure(predicted));
                if grammar
                    .sets()
                    .add_first(after, &mut lalr.lookaheads[predicted])
                {
                    flows[lalr.slot(id, source)].push(predicted);
                }
            });
            // GOTO: it propagates to the same item with the dot one symbol on.
            for (edge, sources) in items.edges(id).zip(items.sources(id)) {
                for (advanced, &source) in sources.iter_enumerated() {
                    flows[lalr.slot(id, source)]
                        .push(lalr.slot(edge.target, Source::Kernel(advanced)));
                }
            }
        }
        propagate(&mut lalr.lookaheads, &flows);
        Ok(lalr)
    }

    fn slot(&self, set: ItemSetId, source: Source) -> SlotId {
        match source {
            Source::Kernel(item) => self.kernels[set] + item.index(),
            Source::Closure(nonterminal) => self.closures[set] + nonterminal.index(),
        }
    }
}

/// What tells one canonical state from another.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Kernel {
    core: ItemSetId,
    lookaheads: IndexVec<KernelId, TerminalSet>,
}

/// The lookaheads in the closure of one core, whatever those of its kernel are.
struct Closure {
    /// The tokens that each nonterminal always gets.
    spontaneous: IndexVec<ClosureId, TerminalSet>,
    /// The kernel items whose lookaheads it gets too.
    inherited: IndexVec<ClosureId, IndexSet<KernelId>>,
}

impl Closure {
    fn of(items: &ItemSets, set: ItemSetId, kept: &TerminalSet) -> Self {
        let grammar = &items.grammar;
        let count = items.sets[set].closure.len();
        let mut closure = Self {
            spontaneous: vec![grammar.empty_set(); count].into(),
            inherited: vec![IndexSet::new(); count].into(),
        };
        let mut flows = IndexVec::<ClosureId, _>::from_vec(vec![Vec::new(); count]);
        for_predictions(items, set, |source, predicted, after| {
            // Past a nullable β, the predicted rules also get the lookahead of the item that predicts them.
            if grammar
                .sets()
                .add_first(after, &mut closure.spontaneous[predicted])
            {
                match source {
                    Source::Kernel(item) => closure.inherited[predicted].insert(item),
                    Source::Closure(predictor) => flows[predictor].push(predicted),
                }
            }
        });
        propagate(&mut closure.spontaneous, &flows);
        propagate(&mut closure.inherited, &flows);
        for tokens in &mut closure.spontaneous {
            tokens.intersect_with(kept);
        }
        closure
    }

    /// The lookahead of an item, in the state with this kernel.
    fn lookahead(&self, source: Source, kernel: &Kernel) -> TerminalSet {
        match source {
            Source::Kernel(item) => kernel.lookaheads[item].clone(),
            Source::Closure(nonterminal) => {
                let mut tokens = self.spontaneous[nonterminal].clone();
                for item in self.inherited[nonterminal].iter() {
                    tokens.union_with(&kernel.lookaheads[item]);
                }
                tokens
            }
        }
    }
}
