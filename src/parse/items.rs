//! The LR(0) item sets, on which every LR automaton is built.

use std::sync::Arc;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use crate::grammar::{Grammar, NonterminalId, PerNonterminal, RuleId, Sym, index_type};
use crate::limits::{self, Cancel, Halt};

index_type! {
    pub(crate) struct ItemSetId;
}

index_type! {
    /// An item of one set's kernel.
    pub(crate) struct KernelId;
}

index_type! {
    /// A nonterminal of one set's closure.
    pub(crate) struct ClosureId;
}

/// A rule with a dot. The rule may be [`Grammar::added_rule`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Item {
    pub rule: RuleId,
    pub dot: usize,
}

impl Item {
    /// With the dot at the beginning.
    pub(crate) fn first(rule: RuleId) -> Self {
        Self { rule, dot: 0 }
    }

    /// With the dot one symbol on.
    pub(crate) fn advanced(self) -> Self {
        Self {
            dot: self.dot + 1,
            ..self
        }
    }
}

/// Where an item of a set comes from, which is also where its lookahead comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Source {
    Kernel(KernelId),
    Closure(ClosureId),
}

/// GOTO of a set on one symbol.
#[derive(Debug)]
pub(crate) struct Edge {
    pub symbol: Sym,
    pub target: ItemSetId,
}

/// An item with the dot at its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Complete {
    pub rule: RuleId,
    pub source: Source,
}

#[derive(Debug, Default)]
pub(crate) struct ItemSet {
    /// Sorted. They decide the rest, so two sets with one kernel are the same set.
    pub kernel: IndexVec<KernelId, Item>,
    /// The nonterminals whose rules the closure adds.
    pub closure: IndexVec<ClosureId, NonterminalId>,
    /// Where its edges lead. A large grammar has half a million, so all else about them is worked out when needed.
    targets: Vec<ItemSetId>,
    pub complete: Vec<Complete>,
}

/// An item whose dot passes over a symbol.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Advance {
    symbol: Sym,
    to: Item,
    source: Source,
}

impl Advance {
    fn has_symbol_of(&self, other: &Self) -> bool {
        self.symbol == other.symbol
    }
}

/// The canonical collection.
#[derive(Debug)]
pub(crate) struct ItemSets {
    pub grammar: Arc<Grammar>,
    pub sets: IndexVec<ItemSetId, ItemSet>,
    /// For each set, the symbol on every edge into it.
    entries: IndexVec<ItemSetId, Option<Sym>>,
    /// The right side of the added rule.
    start: [Sym; 1],
}

impl ItemSets {
    /// The set of S′ → • S.
    pub(crate) const START: ItemSetId = ItemSetId::from_raw_unchecked(0);

    /// Takes CLOSURE and GOTO of each set in turn, until no new set appears.
    pub(crate) fn new(grammar: Arc<Grammar>, cancel: &Cancel) -> Result<Self, Halt> {
        let mut closed_in = grammar.nonterminals.table(None);
        let mut known = FxHashMap::default();
        let mut all = Self {
            start: [Sym::N(grammar.start)],
            grammar,
            sets: IndexVec::new(),
            entries: IndexVec::new(),
        };
        all.set_of(vec![Item::first(all.grammar.added_rule())], &mut known);
        let mut set = Self::START;
        let mut size = 0;
        while set < all.sets.next_idx() {
            cancel.check()?;
            all.sets[set].closure = all.close(set, &mut closed_in);
            all.sets[set].complete = all.complete(set);
            // The items that pass over one symbol are the kernel of GOTO on that symbol.
            let advances = all.advances(set);
            let mut targets = Vec::new();
            for group in advances.chunk_by(Advance::has_symbol_of) {
                let kernel = group.iter().map(|advance| advance.to).collect();
                targets.push(all.set_of(kernel, &mut known));
            }
            targets.shrink_to_fit();
            all.sets[set].targets = targets;
            size += advances.len();
            limits::within(all.sets.len(), limits::TABLE_STATES, "the number of states")?;
            limits::within(size, limits::TABLE_ITEMS, "the number of items")?;
            set += 1;
        }
        Ok(all)
    }

    /// The items of a set that have the dot at their end, in the order of the rules.
    fn complete(&self, set: ItemSetId) -> Vec<Complete> {
        let mut complete = Vec::new();
        for (item, source) in self.items(set) {
            if self.rest(item).is_empty() {
                let rule = item.rule;
                complete.push(Complete { rule, source });
            }
        }
        complete.sort_unstable();
        complete
    }

    /// The other items, in the order of the symbols after their dots.
    fn advances(&self, set: ItemSetId) -> Vec<Advance> {
        let mut advances = Vec::new();
        for (item, source) in self.items(set) {
            if let Some(&symbol) = self.rest(item).first() {
                let to = item.advanced();
                advances.push(Advance { symbol, to, source });
            }
        }
        advances.sort_unstable();
        advances
    }

    /// For each edge of a set, and each kernel item of its target: the item here that it advances.
    pub(crate) fn sources(&self, set: ItemSetId) -> Vec<IndexVec<KernelId, Source>> {
        self.advances(set)
            .chunk_by(Advance::has_symbol_of)
            .map(|group| group.iter().map(|advance| advance.source).collect())
            .collect()
    }

    /// The set with this kernel, which is added if it is new.
    fn set_of(
        &mut self,
        kernel: Vec<Item>,
        known: &mut FxHashMap<Vec<Item>, ItemSetId>,
    ) -> ItemSetId {
        *known.entry(kernel).or_insert_with_key(|kernel| {
            let passed = &self.right(kernel[0].rule)[..kernel[0].dot];
            self.entries.push(passed.last().copied());
            self.sets.push(ItemSet {
                kernel: kernel.clone().into(),
                ..ItemSet::default()
            })
        })
    }

    /// A nonterminal after a dot brings in its rules, which may begin with more nonterminals.
    ///
    /// `closed_in` remembers the last set in whose closure each nonterminal stood, so it is never cleared.
    fn close(
        &self,
        set: ItemSetId,
        closed_in: &mut PerNonterminal<Option<ItemSetId>>,
    ) -> IndexVec<ClosureId, NonterminalId> {
        let mut closure = Vec::new();
        let mut add_first_of = |form: &[Sym], closure: &mut Vec<NonterminalId>| {
            if let Some(&Sym::N(n)) = form.first()
                && closed_in[n] != Some(set)
            {
                closed_in[n] = Some(set);
                closure.push(n);
            }
        };
        for &item in &self.sets[set].kernel {
            add_first_of(self.rest(item), &mut closure);
        }
        let mut next = 0;
        while let Some(&n) = closure.get(next) {
            for &rule in self.grammar.alternatives(n) {
                add_first_of(self.right(rule), &mut closure);
            }
            next += 1;
        }
        closure.into()
    }

    pub(crate) fn right(&self, rule: RuleId) -> &[Sym] {
        self.grammar
            .rules
            .get(rule)
            .map_or(&self.start, |rule| &rule.right)
    }

    /// What stands after the dot.
    pub(crate) fn rest(&self, item: Item) -> &[Sym] {
        &self.right(item.rule)[item.dot..]
    }

    /// The symbol on every edge into a set. The first set has none.
    pub(crate) fn entered_by(&self, set: ItemSetId) -> Option<Sym> {
        self.entries[set]
    }

    /// The edges out of a set, in the order of their symbols.
    pub(crate) fn edges(&self, set: ItemSetId) -> impl Iterator<Item = Edge> {
        self.sets[set].targets.iter().map(|&target| Edge {
            symbol: self.entries[target].expect("no edge leads to the first set"),
            target,
        })
    }

    /// All items of a set: its kernel, then its closure.
    pub(crate) fn items(&self, set: ItemSetId) -> impl Iterator<Item = (Item, Source)> {
        let set = &self.sets[set];
        let kernel = set
            .kernel
            .iter_enumerated()
            .map(|(id, &item)| (item, Source::Kernel(id)));
        let added = set.closure.iter_enumerated().flat_map(|(id, &n)| {
            let rules = self.grammar.alternatives(n).iter();
            rules.map(move |&rule| (Item::first(rule), Source::Closure(id)))
        });
        kernel.chain(added)
    }

    pub(crate) fn show_rule(&self, rule: RuleId) -> String {
        if rule == self.grammar.added_rule() {
            "accepting".into()
        } else {
            self.grammar.show_rule(rule)
        }
    }
}
