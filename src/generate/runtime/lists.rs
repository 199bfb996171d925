//! Lists of symbols, which remember their places in the text.

#[derive(Clone, Copy)]
struct Symbol {
    kind: Kind,
    written: Written,
}

#[allow(dead_code)]
impl Symbol {
    /// One that is not in the text.
    const fn new(kind: Kind, text: Kind) -> Self {
        let written = Written::As(text);
        Self { kind, written }
    }

    fn span(&self) -> Option<Range<usize>> {
        match self.written {
            Written::At(start, end) => Some(start as usize..end as usize),
            Written::As(_) => None,
        }
    }

    /// The same place under another name.
    fn renamed(mut self, kind: Kind) -> Self {
        if self.written == Written::As(self.kind) {
            self.written = Written::As(kind);
        }
        Self { kind, ..self }
    }
}

/// Where the text of a symbol is.
#[derive(Clone, Copy, PartialEq)]
enum Written {
    /// From one offset to another.
    At(u32, u32),
    /// It has no place, and this name is its text.
    As(Kind),
}

/// What a list knows of the tokenizer that made it.
#[allow(dead_code)]
struct Origin {
    /// What to put between two tokens' texts.
    separator: &'static str,
    /// Whether no text gives Yacc's token `error`, which is then nothing to expect.
    lacks_error: bool,
}

#[allow(dead_code)]
struct Store {
    symbols: Vec<Symbol>,
    /// The indices at which each kind stands, in rising order.
    index: OnceCell<HashMap<Kind, Vec<usize>>>,
}

/// Cloning and slicing copy no symbols.
#[derive(Clone)]
struct List {
    store: Rc<Store>,
    range: Range<usize>,
    marker: Kind,
    origin: Option<&'static Origin>,
    /// The components that have read up to here, if trees are made.
    trail: Trail,
}

#[allow(dead_code)]
impl List {
    fn new(symbols: Vec<Symbol>, marker: Kind, origin: Option<&'static Origin>) -> Self {
        let index = OnceCell::new();
        Self {
            range: 0..symbols.len(),
            store: Rc::new(Store { symbols, index }),
            marker,
            origin,
            trail: None,
        }
    }

    /// Other symbols with the same marker.
    fn with(&self, symbols: impl Iterator<Item = Symbol>) -> Self {
        let origin = self.origin.filter(|_| self.len() > 0);
        Self::new(symbols.collect(), self.marker, origin)
    }

    fn symbols(&self) -> &[Symbol] {
        &self.store.symbols[self.range.clone()]
    }

    fn kinds(&self) -> impl Iterator<Item = Kind> + '_ {
        self.symbols().iter().map(|symbol| symbol.kind)
    }

    fn len(&self) -> usize {
        self.range.end - self.range.start
    }

    fn kind(&self, index: usize) -> Kind {
        self.store.symbols[self.range.start + index].kind
    }

    /// The kind of a symbol, unless it is the end marker.
    fn token(&self, index: usize) -> Option<Kind> {
        Some(self.kind(index)).filter(|&kind| kind != self.marker)
    }

    fn ends_with_marker(&self) -> bool {
        self.len() > 0 && self.kind(self.len() - 1) == self.marker
    }

    /// All symbols but a final end marker.
    fn content(&self) -> &[Symbol] {
        &self.symbols()[..self.len() - usize::from(self.ends_with_marker())]
    }

    fn slice(&self, range: Range<usize>) -> Self {
        Self {
            range: self.range.start + range.start..self.range.start + range.end,
            trail: None,
            ..self.clone()
        }
    }

    /// Whether it is what is left of `whole` after some tokens, or after none.
    fn is_rest_of(&self, whole: &Self) -> bool {
        Rc::ptr_eq(&self.store, &whole.store)
            && self.range.end == whole.range.end
            && self.range.start >= whole.range.start
    }

    fn joined(&self, other: &Self) -> Self {
        let takes_over = self.origin.is_none() && other.origin.is_some();
        let marker = if takes_over { other } else { self }.marker;
        let origin_of = |list: &Self| list.origin.filter(|_| list.len() > 0);
        let symbols = [self.symbols(), other.symbols()].concat();
        Self::new(symbols, marker, origin_of(self).or(origin_of(other)))
    }

    /// The list as a component reads it: with an end marker, if it lacks one.
    fn terminated(&self) -> Self {
        if self.ends_with_marker() {
            return self.clone();
        }
        let marker = Symbol::new(self.marker, self.marker);
        self.with(self.symbols().iter().copied().chain([marker]))
    }

    /// An empty stretch has the place of what comes next.
    fn place(&self, run: &Run, index: usize) -> Option<Place> {
        let symbol = self.store.symbols.get(self.range.start + index)?;
        Some(run.place(symbol.span()?.start))
    }

    /// "line 1, column 5", or "symbol 5" for one that is not in the text.
    fn locate(&self, run: &Run, index: usize) -> String {
        match self.place(run, index) {
            Some(place) => place.to_string(),
            None => format!("symbol {}", self.range.start + index + 1),
        }
    }

    /// A symbol as a message names it.
    fn describe(&self, run: &Run, index: usize) -> String {
        let token = self.token(index);
        token.map_or(END_OF_INPUT.into(), |kind| run.quoted(kind))
    }
}

/// A set of tokens.
struct Kinds {
    every: bool,
    /// The end marker of whatever list is read.
    marker: bool,
    listed: &'static [Kind],
}

impl Kinds {
    fn allows(&self, tokens: &List, index: usize) -> bool {
        let kind = tokens.kind(index);
        self.every || (self.marker && kind == tokens.marker) || self.listed.contains(&kind)
    }

    /// The tokens as a message names them.
    fn described(&self, run: &Run, marker: Kind) -> Vec<String> {
        let others = self.listed.iter().filter(|&&kind| kind != marker);
        let mut names: Vec<String> = others.map(|&kind| run.quoted(kind)).collect();
        if self.marker || self.listed.contains(&marker) {
            names.push(END_OF_INPUT.into());
        }
        names
    }
}
