//! A pushdown program of very small steps, which LL parsers, LR parsers and their calls all come down to.

use std::collections::{BTreeMap, HashMap};

use index_vec::IndexVec;

use crate::block_kit::Ends;
use crate::generate::names::Kind;
use crate::grammar::index_type;
use crate::text::Name;

index_type! {
    pub(super) struct PointId;
}

index_type! {
    /// What is on the stack: a note of where to go on.
    pub(super) struct Frame;
}

index_type! {
    /// One of the tokens that the tokenizer can tell apart.
    pub(super) struct TokenId;
}

pub(super) enum Token {
    Marker(Kind, Name),
    Named(Kind, Name),
    /// Any whose name the model does not know.
    Unknown,
}

impl Token {
    pub(super) fn is_among(&self, ends: &Ends) -> bool {
        match self {
            _ if ends.every => true,
            Self::Marker(_, name) => ends.marker || ends.listed.contains(name),
            Self::Named(_, name) => ends.listed.contains(name),
            Self::Unknown => false,
        }
    }
}

pub(super) enum Point {
    /// Goes on by the next token, which stays unread.
    Choose(IndexVec<TokenId, PointId>),
    /// Reads the token that was just chosen by, for the component that starts at `reader`.
    Advance {
        reader: PointId,
        next: PointId,
    },
    Push(Frame, PointId),
    Pop(BTreeMap<Frame, PointId>),
    /// Adds 1 to a variable.
    Count(String, PointId),
    /// A statement, which may give up.
    Do(String, PointId),
    If {
        condition: String,
        then: PointId,
        otherwise: PointId,
    },
    Go(PointId),
    Accept,
    GiveUp,
}

/// A statement to run on some of the tokens that are read.
pub(super) struct Watcher {
    /// The component whose tokens it sees. With none it sees all, since those of calls count too.
    pub reader: Option<PointId>,
    /// Empty for tokens of any name.
    pub only: Vec<String>,
    pub statement: String,
}

pub(super) struct Program {
    pub tokens: IndexVec<TokenId, Token>,
    pub points: IndexVec<PointId, Point>,
    /// For comments: what some points stand for.
    pub labels: HashMap<PointId, String>,
    pub watchers: Vec<Watcher>,
    /// The statements that declare its variables.
    pub declarations: Vec<String>,
    /// Whether it looks at the text of a token, and whether it comes back to one later.
    pub reads_spans: bool,
    pub keeps_spans: bool,
    frames: usize,
}

pub(super) const GIVE_UP: PointId = PointId::from_raw_unchecked(0);
pub(super) const START: PointId = PointId::from_raw_unchecked(1);

impl Program {
    pub(super) fn new(tokens: IndexVec<TokenId, Token>) -> Self {
        Self {
            tokens,
            points: vec![Point::GiveUp, Point::GiveUp].into(),
            labels: HashMap::new(),
            watchers: Vec::new(),
            declarations: Vec::new(),
            reads_spans: false,
            keeps_spans: false,
            frames: 0,
        }
    }

    pub(super) fn add(&mut self, point: Point) -> PointId {
        self.points.push(point)
    }

    /// A point that is set later.
    pub(super) fn reserve(&mut self) -> PointId {
        self.add(Point::GiveUp)
    }

    pub(super) fn frame(&mut self) -> Frame {
        self.frames += 1;
        Frame::new(self.frames - 1)
    }

    /// Sets the reserved point `at` to a statement, and moves `at` on to a new one.
    pub(super) fn run(&mut self, at: &mut PointId, statement: String) {
        let next = self.reserve();
        self.points[*at] = Point::Do(statement, next);
        *at = next;
    }

    /// The same for a condition that must hold.
    pub(super) fn demand(&mut self, at: &mut PointId, condition: &str) {
        self.run(at, format!("if !({condition}) {{ return false; }}"));
    }

    /// Goes on to `next` on the tokens that `fit`, and gives up on the others.
    pub(super) fn only(&self, fit: impl Fn(&Token) -> bool, next: PointId) -> Point {
        let arm = |token| if fit(token) { next } else { GIVE_UP };
        Point::Choose(self.tokens.iter().map(arm).collect())
    }
}
