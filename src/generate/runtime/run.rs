//! One run of the model on one text.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::cell::RefCell;

/// The name of a symbol, as a number: its index in [`NAMES`], if the model knows it.
type Kind = u32;

/// The kind of nothing.
const NO_KIND: Kind = Kind::MAX;

/// A character that the model does not know has this kind plus its code point.
const FIRST_CHARACTER: Kind = NAMES.len() as Kind;

/// Other names are numbered from here, as they are met.
const FIRST_OTHER_NAME: Kind = FIRST_CHARACTER + char::MAX as Kind + 1;

/// What a node gives.
type Out<T> = Result<T, Stop>;

type Numbers = Rc<Vec<u64>>;

/// Why a node gives nothing.
#[allow(dead_code)]
#[derive(Clone)]
struct Stop {
    /// Where it began.
    node: &'static str,
    /// Whether it began within a call that this node made.
    is_from_call: bool,
    error: Rc<Error>,
}

/// What a run is for. It changes no verdict.
#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    Verdict,
    Message,
    Tree,
}

#[allow(dead_code)]
struct Run<'t> {
    text: &'t str,
    wanted: Wanted,
    other_names: RefCell<Vec<Rc<str>>>,
    other_kinds: RefCell<HashMap<Rc<str>, Kind>>,
    parts: RefCell<Vec<Part>>,
    /// The first error. It outranks any rejection, and no node can turn it into an acceptance.
    error: RefCell<Option<Stop>>,
    /// The place of every [`Run::STRIDE`]th byte.
    milestones: OnceCell<Vec<Place>>,
    no_numbers: Numbers,
}

#[allow(dead_code)]
impl<'t> Run<'t> {
    const STRIDE: usize = 1024;

    fn new(text: &'t str, wanted: Wanted) -> Self {
        Self {
            text,
            wanted,
            other_names: RefCell::default(),
            other_kinds: RefCell::default(),
            parts: RefCell::default(),
            error: RefCell::default(),
            milestones: OnceCell::new(),
            no_numbers: Numbers::default(),
        }
    }

    fn decide(&self) -> Result<Trail, Error> {
        let verdict = run_model(self);
        let verdict = self.error.take().map_or(verdict, Err);
        verdict.map_err(|stop| Error {
            node: stop.node,
            ..Error::clone(&stop.error)
        })
    }

    fn node(&self, node: &'static str) -> Cx<'_> {
        Cx { run: self, node }
    }

    fn keeps_parts(&self) -> bool {
        USES_TREES || self.wanted == Wanted::Tree
    }

    fn kind(&self, name: &str) -> Kind {
        if let Some(kind) = known_kind(name.as_bytes()) {
            return kind;
        }
        let mut characters = name.chars();
        if let (Some(only), None) = (characters.next(), characters.next()) {
            return FIRST_CHARACTER + only as Kind;
        }
        let mut kinds = self.other_kinds.borrow_mut();
        if let Some(&kind) = kinds.get(name) {
            return kind;
        }
        let name: Rc<str> = name.into();
        let kind = FIRST_OTHER_NAME + kinds.len() as Kind;
        kinds.insert(name.clone(), kind);
        self.other_names.borrow_mut().push(name);
        kind
    }

    fn name(&self, kind: Kind) -> Cow<'static, str> {
        if kind < FIRST_CHARACTER {
            return NAMES[kind as usize].into();
        }
        if let Some(character) = char::from_u32(kind - FIRST_CHARACTER) {
            return character.to_string().into();
        }
        let names = self.other_names.borrow();
        let name = &names[(kind - FIRST_OTHER_NAME) as usize];
        name.to_string().into()
    }

    fn quoted(&self, kind: Kind) -> String {
        quoted(&self.name(kind))
    }

    /// What a symbol was read from.
    fn text_of(&self, symbol: &Symbol) -> Cow<'t, str> {
        match symbol.written {
            Written::At(start, end) => self.text[start as usize..end as usize].into(),
            Written::As(kind) => self.name(kind),
        }
    }

    fn place(&self, offset: usize) -> Place {
        let bytes = self.text.as_bytes();
        let milestones = self.milestones.get_or_init(|| {
            let mut places = vec![Place {
                offset: 0,
                line: 1,
                column: 1,
            }];
            for stride in bytes.chunks_exact(Self::STRIDE) {
                places.push(places[places.len() - 1].after(stride));
            }
            places
        });
        let milestone = milestones[offset / Self::STRIDE];
        milestone.after(&bytes[milestone.offset..offset])
    }
}

/// A node of the model, while it runs.
#[derive(Clone, Copy)]
struct Cx<'r> {
    run: &'r Run<'r>,
    node: &'static str,
}

#[allow(dead_code)]
impl Cx<'_> {
    /// Whether messages will be read.
    fn speaks(self) -> bool {
        self.run.wanted != Wanted::Verdict
    }

    fn stop(self, place: Option<Place>, expected: Vec<String>, message: String) -> Stop {
        let error = Error {
            is_rejection: true,
            node: self.node,
            place,
            expected,
            message,
        };
        Stop {
            node: self.node,
            is_from_call: false,
            error: Rc::new(error),
        }
    }

    fn reject(self, reason: impl FnOnce() -> String) -> Stop {
        let message = self.speaks().then(reason);
        self.stop(None, Vec::new(), message.unwrap_or_default())
    }

    /// Rejects at a symbol of a list.
    fn reject_at(self, list: &List, index: usize, reason: impl FnOnce() -> String) -> Stop {
        if !self.speaks() {
            return self.reject(reason);
        }
        let message = format!("{}: {}", list.locate(self.run, index), reason());
        self.stop(list.place(self.run, index), Vec::new(), message)
    }

    /// Makes an error of what would be a rejection.
    fn fail(self, mut stop: Stop) -> Stop {
        Rc::make_mut(&mut stop.error).is_rejection = false;
        let mut error = self.run.error.borrow_mut();
        error.get_or_insert(stop).clone()
    }

    fn fail_with(self, message: String) -> Stop {
        self.fail(self.stop(None, Vec::new(), message))
    }

    fn within(self, size: usize, limit: usize, what: &str) -> Out<()> {
        if size <= limit {
            return Ok(());
        }
        let limit = grouped(limit as u64);
        Err(self.fail_with(format!("{what} would pass the limit of {limit}")))
    }
}

/// The value of a node that has a say in the verdict.
fn decided<T>(node: &Out<T>) -> Out<&T> {
    node.as_ref().map_err(Stop::clone)
}

/// Rejects unless a node that ends a cascade has left only the end marker.
fn check_nothing_left(cx: Cx, rest: &List) -> Out<()> {
    if rest.len() <= 1 {
        return Ok(());
    }
    Err(cx.reject_at(rest, 0, || {
        let found = rest.describe(cx.run, 0);
        format!("it stopped before {found}, and nothing reads on")
    }))
}
