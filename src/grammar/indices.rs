//! The kinds of index in a grammar, and names and sets that are indexed by one kind.

use std::marker::PhantomData;
use std::ops::{Deref, Index};

use fixedbitset::FixedBitSet;
use index_vec::{Idx, IndexVec};
use serde::{Deserialize, Serialize};

use crate::text::{Alphabet, Name};

/// Declares an index type of 32 bits. The limits keep every index far below 2³², so making one checks nothing.
macro_rules! index_type {
    ($(#[$doc:meta])* $visibility:vis struct $name:ident;) => {
        index_vec::define_index_type! {
            $(#[$doc])*
            $visibility struct $name = u32;
            DISABLE_MAX_INDEX_CHECK = true;
            DISPLAY_FORMAT = "{}";
        }
    };
}
pub(crate) use index_type;

index_type! {
    /// A terminal, or the end of the input, which comes after the last terminal.
    pub(crate) struct TerminalId;
}

index_type! {
    pub(crate) struct NonterminalId;
}

index_type! {
    /// A rule's place in one grammar's list, from 0. What users see is its *number*, from 1.
    pub(crate) struct RuleId;
}

impl RuleId {
    /// The rule with this number, in a grammar that has all its rules.
    pub(crate) fn of_number(number: u64) -> Self {
        Self::new(number as usize - 1)
    }
}

pub(crate) type PerNonterminal<T> = IndexVec<NonterminalId, T>;

/// An alphabet whose numbers are of one kind.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Names<I> {
    alphabet: Alphabet,
    kind: PhantomData<I>,
}

impl<I: Idx> Names<I> {
    pub(crate) fn add(&mut self, name: &str) -> I {
        I::from_usize(self.alphabet.add(name))
    }

    pub(crate) fn number(&self, name: &str) -> Option<I> {
        self.alphabet.number(name).map(I::from_usize)
    }

    pub(crate) fn get(&self, index: I) -> Option<&Name> {
        self.alphabet.get(index.index())
    }

    pub(crate) fn indices(&self) -> impl DoubleEndedIterator<Item = I> + Clone + use<I> {
        (0..self.len()).map(I::from_usize)
    }

    pub(crate) fn iter_enumerated(&self) -> impl Iterator<Item = (I, &Name)> {
        self.indices().zip(self.iter())
    }

    /// A table with `value` for each name.
    pub(crate) fn table<T: Clone>(&self, value: T) -> IndexVec<I, T> {
        vec![value; self.len()].into()
    }
}

impl<I> Default for Names<I> {
    fn default() -> Self {
        Alphabet::default().into()
    }
}

impl<I> From<Alphabet> for Names<I> {
    fn from(alphabet: Alphabet) -> Self {
        Self {
            alphabet,
            kind: PhantomData,
        }
    }
}

impl<I> From<Names<I>> for Alphabet {
    fn from(names: Names<I>) -> Self {
        names.alphabet
    }
}

impl<I> Deref for Names<I> {
    type Target = [Name];

    fn deref(&self) -> &[Name] {
        &self.alphabet
    }
}

impl<I: Idx> Index<I> for Names<I> {
    type Output = Name;

    fn index(&self, index: I) -> &Name {
        &self.alphabet[index.index()]
    }
}

/// A set of indices, one bit each. It grows as needed, but two sets are equal only if their capacities are.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct IndexSet<I> {
    bits: FixedBitSet,
    kind: PhantomData<I>,
}

pub(crate) type TerminalSet = IndexSet<TerminalId>;

impl<I: Idx> IndexSet<I> {
    pub(crate) fn new() -> Self {
        Self::with_capacity(0)
    }

    pub(crate) fn with_capacity(capacity: usize) -> Self {
        Self {
            bits: FixedBitSet::with_capacity(capacity),
            kind: PhantomData,
        }
    }

    pub(crate) fn insert(&mut self, index: I) {
        self.bits.grow_and_insert(index.index());
    }

    pub(crate) fn contains(&self, index: I) -> bool {
        self.bits.contains(index.index())
    }

    pub(crate) fn len(&self) -> usize {
        self.bits.count_ones(..)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.bits.is_clear()
    }

    pub(crate) fn clear(&mut self) {
        self.bits.clear();
    }

    /// In rising order.
    pub(crate) fn iter(&self) -> impl Iterator<Item = I> {
        self.bits.ones().map(I::from_usize)
    }

    pub(crate) fn union_with(&mut self, other: &Self) {
        self.bits.union_with(&other.bits);
    }

    pub(crate) fn intersect_with(&mut self, other: &Self) {
        self.bits.intersect_with(&other.bits);
    }

    pub(crate) fn intersection<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = I> {
        self.bits.intersection(&other.bits).map(I::from_usize)
    }

    pub(crate) fn is_subset(&self, other: &Self) -> bool {
        self.bits.is_subset(&other.bits)
    }

    pub(crate) fn is_disjoint(&self, other: &Self) -> bool {
        self.bits.is_disjoint(&other.bits)
    }
}

impl<I: Idx> Extend<I> for IndexSet<I> {
    fn extend<T: IntoIterator<Item = I>>(&mut self, indices: T) {
        for index in indices {
            self.insert(index);
        }
    }
}

impl<I: Idx> FromIterator<I> for IndexSet<I> {
    fn from_iter<T: IntoIterator<Item = I>>(indices: T) -> Self {
        let mut set = Self::new();
        set.extend(indices);
        set
    }
}
