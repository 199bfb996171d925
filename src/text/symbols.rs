//! Lists of symbols: small integers over an alphabet, which remember their place in a text.

use std::borrow::Borrow;
use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::alphabet::{Alphabet, Name};
use super::origin::{Origin, Speller};
use super::phrase::quoted;
use super::place::{Place, Span};

/// What ends a list, unless its tokenizer was given another marker.
pub(crate) const END_MARKER: &str = "$";

/// Numbers in an alphabet: one byte each, until one does not fit.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Ids {
    Narrow(Vec<u8>),
    Wide(Vec<u32>),
}

impl Ids {
    pub(crate) fn with_capacity(capacity: usize) -> Self {
        Self::Narrow(Vec::with_capacity(capacity))
    }

    #[inline]
    pub(crate) fn push(&mut self, id: usize) {
        match self {
            Self::Narrow(ids) if id < 256 => ids.push(id as u8),
            Self::Narrow(ids) => {
                *self = Self::Wide(ids.iter().map(|&id| id.into()).chain([id as u32]).collect())
            }
            Self::Wide(ids) => ids.push(id as u32),
        }
    }

    #[inline]
    pub(crate) fn at(&self, index: usize) -> usize {
        match self {
            Self::Narrow(ids) => ids[index].into(),
            Self::Wide(ids) => ids[index] as usize,
        }
    }

    fn len(&self) -> usize {
        match self {
            Self::Narrow(ids) => ids.len(),
            Self::Wide(ids) => ids.len(),
        }
    }
}

/// Runs `$body` with `$ids` an iterator over the numbers of a list, compiled once for each width.
macro_rules! with_ids {
    ($symbols:expr, |$ids:ident| $body:expr) => {
        match $symbols.raw() {
            ($crate::text::Ids::Narrow(ids), range) => {
                let $ids = ids[range].iter().map(|&id| id as usize);
                $body
            }
            ($crate::text::Ids::Wide(ids), range) => {
                let $ids = ids[range].iter().map(|&id| id as usize);
                $body
            }
        }
    };
}
pub(crate) use with_ids;

#[derive(Serialize, Deserialize)]
struct Store {
    alphabet: Arc<Alphabet>,
    ids: Ids,
    #[serde(with = "crate::transfer::shared_option")]
    origin: Option<Arc<Origin>>,
    /// For a list made by an operation, each symbol's token in the origin. A tokenizer's own list has `None`.
    tokens: Option<Vec<u32>>,
}

const NO_TOKEN: u32 = u32::MAX;

/// A list of symbols. Cloning and slicing copy nothing. Number 0 of its alphabet is its end marker.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Symbols {
    #[serde(with = "crate::transfer::shared")]
    store: Arc<Store>,
    range: Range<usize>,
}

impl Symbols {
    pub(crate) fn tokenized(alphabet: Arc<Alphabet>, ids: Ids, origin: Origin) -> Self {
        Self::of(Store {
            alphabet,
            ids,
            origin: Some(Arc::new(origin)),
            tokens: None,
        })
    }

    pub(crate) fn from_names<S: AsRef<str>>(
        marker: &str,
        names: impl IntoIterator<Item = S>,
    ) -> Self {
        let mut alphabet = Alphabet::default();
        let mut ids = Ids::with_capacity(0);
        alphabet.add(marker);
        names
            .into_iter()
            .for_each(|name| ids.push(alphabet.add(name.as_ref())));
        Self::of(Store {
            alphabet: Arc::new(alphabet),
            ids,
            origin: None,
            tokens: None,
        })
    }

    fn of(store: Store) -> Self {
        Self {
            range: 0..store.ids.len(),
            store: Arc::new(store),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.range.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.range.is_empty()
    }

    pub(crate) fn alphabet(&self) -> &Arc<Alphabet> {
        &self.store.alphabet
    }

    pub(crate) fn raw(&self) -> (&Ids, Range<usize>) {
        (&self.store.ids, self.range.clone())
    }

    #[inline]
    pub(crate) fn id(&self, index: usize) -> usize {
        self.store.ids.at(self.range.start + index)
    }

    #[inline]
    pub(crate) fn name(&self, index: usize) -> &Name {
        &self.store.alphabet[self.id(index)]
    }

    pub(crate) fn names(&self) -> impl DoubleEndedIterator<Item = &Name> + ExactSizeIterator {
        (0..self.len()).map(|index| self.name(index))
    }

    pub(crate) fn marker(&self) -> &Name {
        &self.store.alphabet[0]
    }

    #[inline]
    pub(crate) fn is_marker(&self, index: usize) -> bool {
        self.id(index) == 0
    }

    #[inline]
    pub(crate) fn ends_with_marker(&self) -> bool {
        !self.is_empty() && self.is_marker(self.len() - 1)
    }

    #[inline]
    pub(crate) fn slice(&self, range: Range<usize>) -> Self {
        Self {
            store: self.store.clone(),
            range: self.range.start + range.start..self.range.start + range.end,
        }
    }

    /// The whole list that this one is a view of.
    pub(crate) fn whole(&self) -> Self {
        Self {
            store: self.store.clone(),
            range: 0..self.store.ids.len(),
        }
    }

    /// Whether both are views of one list.
    pub(crate) fn is_view_with(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.store, &other.store)
    }

    /// The list as a component reads it: with an end marker, if it lacks one.
    pub(crate) fn terminated(self) -> Self {
        if self.ends_with_marker() {
            self
        } else {
            self.joined(&Self::from_names(self.marker(), [self.marker()]))
        }
    }

    pub(crate) fn origin(&self) -> Option<&Arc<Origin>> {
        self.store.origin.as_ref()
    }

    /// The tokenizer, if this is a stretch of its own list and no operation has been at it.
    #[inline]
    pub(crate) fn speller(&self) -> Option<&Arc<dyn Speller>> {
        self.origin()
            .filter(|_| self.store.tokens.is_none())
            .map(|origin| &origin.speller)
    }

    /// Which of the origin's tokens a symbol is.
    #[inline]
    pub(crate) fn token(&self, index: usize) -> Option<usize> {
        self.origin()?;
        let index = self.range.start + index;
        match &self.store.tokens {
            None => Some(index),
            Some(tokens) => tokens
                .get(index)
                .filter(|&&token| token != NO_TOKEN)
                .map(|&token| token as usize),
        }
    }

    pub(crate) fn span(&self, index: usize) -> Option<Span> {
        Some(self.origin()?.span(self.token(index)?))
    }

    /// What a symbol was read from, or its name if it comes from no text.
    pub(crate) fn text(&self, index: usize) -> &str {
        match (self.origin(), self.token(index)) {
            (Some(origin), Some(token)) => &origin.text[origin.span(token)],
            _ => self.name(index),
        }
    }

    /// "line 1, column 5", or "symbol 5" for one that comes from no text.
    pub(crate) fn place(&self, index: usize) -> String {
        match (self.origin(), self.span(index)) {
            (Some(origin), Some(span)) => Place::of(&origin.text, span.start).to_string(),
            _ => format!("symbol {}", self.range.start + index + 1),
        }
    }

    /// A symbol as a message names it.
    pub(crate) fn describe(&self, index: usize) -> String {
        if self.is_marker(index) {
            "the end of the input".into()
        } else {
            quoted(self.name(index))
        }
    }

    /// A new list from the symbols of others, with this one's end marker.
    fn gather<'a>(
        &self,
        lists: &[&'a Self],
        backwards: bool,
        rename: impl Fn(&str) -> Option<&'a str>,
    ) -> Self {
        let length = lists.iter().map(|list| list.len()).sum();
        let mut alphabet = Alphabet::default();
        let mut ids = Ids::with_capacity(length);
        let mut tokens = Vec::with_capacity(length);
        alphabet.add(self.marker());
        let origin = lists
            .iter()
            .filter(|list| !list.is_empty())
            .find_map(|list| list.origin());
        for list in lists {
            let same = origin
                .zip(list.origin())
                .is_some_and(|(a, b)| Arc::ptr_eq(a, b));
            // Each name is looked up once, however often it occurs; but a short list must not pay for a long alphabet.
            let mut numbers = vec![None; list.alphabet().len().min(4 * list.len())];
            for step in 0..list.len() {
                let index = if backwards {
                    list.len() - 1 - step
                } else {
                    step
                };
                let mut look_up = || {
                    let name = list.name(index);
                    alphabet.add(rename(name).unwrap_or(name))
                };
                ids.push(match numbers.get_mut(list.id(index)) {
                    Some(number) => *number.get_or_insert_with(look_up),
                    None => look_up(),
                });
                tokens.push(
                    list.token(index)
                        .filter(|_| same)
                        .map_or(NO_TOKEN, |token| token as u32),
                );
            }
        }
        Self::of(Store {
            alphabet: Arc::new(alphabet),
            ids,
            origin: origin.cloned(),
            tokens: Some(tokens),
        })
    }

    /// Whether it is what is left of `whole` after some tokens, or after none.
    #[inline]
    pub(crate) fn is_rest_of(&self, whole: &Self) -> bool {
        Arc::ptr_eq(&self.store, &whole.store)
            && self.range.end == whole.range.end
            && self.range.start >= whole.range.start
    }

    /// A new list. Each of its `symbols` is a number in `alphabet`, and the index here of the symbol whose place it has.
    pub(crate) fn standing_for(
        &self,
        alphabet: Arc<Alphabet>,
        symbols: impl IntoIterator<Item = impl Borrow<(usize, usize)>>,
    ) -> Self {
        let symbols = symbols.into_iter().map(|symbol| *symbol.borrow());
        let mut ids = Ids::with_capacity(symbols.size_hint().0);
        let mut tokens = Vec::with_capacity(symbols.size_hint().0);
        symbols.for_each(|(number, index)| {
            ids.push(number);
            tokens.push(self.token(index).map_or(NO_TOKEN, |token| token as u32));
        });
        Self::of(Store {
            alphabet,
            ids,
            origin: self.origin().cloned(),
            tokens: Some(tokens),
        })
    }

    /// The list with its last symbol at the place of this token of its origin.
    pub(crate) fn ending_at(&self, token: usize) -> Self {
        let mut ids = Ids::with_capacity(self.len());
        (0..self.len()).for_each(|index| ids.push(self.id(index)));
        let place = |index| self.token(index).map_or(NO_TOKEN, |token| token as u32);
        let mut tokens: Vec<u32> = (0..self.len()).map(place).collect();
        if let Some(last) = tokens.last_mut() {
            *last = token as u32;
        }
        Self::of(Store {
            alphabet: self.alphabet().clone(),
            ids,
            origin: self.origin().cloned(),
            tokens: Some(tokens),
        })
    }

    pub(crate) fn reversed(&self) -> Self {
        self.gather(&[self], true, |_| None)
    }

    pub(crate) fn joined(&self, other: &Self) -> Self {
        let marked = if self.origin().is_none() && other.origin().is_some() {
            other
        } else {
            self
        };
        marked.gather(&[self, other], false, |_| None)
    }

    /// The list with each symbol replaced, if `rename` has a new name for it.
    pub(crate) fn renamed<'a>(&'a self, rename: impl Fn(&str) -> Option<&'a str>) -> Self {
        self.gather(&[self], false, rename)
    }
}

impl PartialEq for Symbols {
    fn eq(&self, other: &Self) -> bool {
        let same_view = Arc::ptr_eq(&self.store, &other.store) && self.range == other.range;
        same_view || (self.len() == other.len() && self.names().eq(other.names()))
    }
}

impl std::fmt::Debug for Symbols {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list().entries(self.names()).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_widens_past_256_names() {
        let names: Vec<String> = (0..300).map(|n| n.to_string()).collect();
        let list = Symbols::from_names(END_MARKER, &names);
        assert!(list.names().map(|name| name.to_string()).eq(names));
    }

    #[test]
    fn a_marker_is_added_once() {
        let list = Symbols::from_names(END_MARKER, ["a"])
            .terminated()
            .terminated();
        assert_eq!(list, Symbols::from_names(END_MARKER, ["a", "$"]));
    }
}
