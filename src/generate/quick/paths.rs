//! Runs a program ahead of time, as far as what is known allows.
//!
//! This is what collapses chains of expansions and reductions: under a known token they leave only their net effect.

use super::program::{Frame, Point, PointId, Program, Token, TokenId};

/// What is known of the next token.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Next {
    /// The tokenizer has not found it yet.
    Unread,
    /// It is in the machine's variable.
    Held,
    Known(TokenId),
}

/// A point at which the machine must look at a token, at its stack or at a variable.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Rest {
    pub point: PointId,
    pub holds_token: bool,
}

impl Rest {
    pub(super) fn next(self) -> Next {
        if self.holds_token {
            Next::Held
        } else {
            Next::Unread
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum End {
    At(Rest),
    Accept,
    GiveUp,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Action<'a> {
    Add(&'a str, u64),
    Run(&'a str),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Path<'a> {
    pub actions: Vec<Action<'a>>,
    /// What it leaves on the stack.
    pub pushed: Vec<Frame>,
    pub end: End,
}

/// Erasing a nonterminal can take very many steps, and reductions can go round in a circle.
const MOST_CHOICES: usize = 40;

impl Program {
    pub(super) fn follow(&self, mut point: PointId, mut next: Next) -> Path<'_> {
        let mut actions = Vec::new();
        let mut pushed = Vec::new();
        let mut choices = 0;
        let end = loop {
            let rest = End::At(Rest {
                point,
                holds_token: next != Next::Unread,
            });
            point = match (&self.points[point], next) {
                (Point::Choose(arms), Next::Known(token)) if choices < MOST_CHOICES => {
                    choices += 1;
                    arms[token]
                }
                (Point::Choose(_) | Point::If { .. }, _) => break rest,
                (&Point::Advance { reader, next: to }, Next::Known(token)) => {
                    actions.extend(self.watching(reader, token).map(Action::Run));
                    next = Next::Unread;
                    to
                }
                (Point::Advance { .. }, _) => {
                    unreachable!("a token is chosen by before it is read")
                }
                (&Point::Push(frame, to), _) => {
                    pushed.push(frame);
                    to
                }
                (Point::Pop(arms), _) => match pushed.pop() {
                    Some(frame) => arms[&frame],
                    None => break rest,
                },
                (Point::Count(variable, to), _) => {
                    match actions.last_mut() {
                        Some(Action::Add(last, count)) if last == variable => *count += 1,
                        _ => actions.push(Action::Add(variable, 1)),
                    }
                    *to
                }
                (Point::Do(statement, to), _) => {
                    actions.push(Action::Run(statement));
                    *to
                }
                (&Point::Go(to), _) => to,
                (Point::Accept, _) => break End::Accept,
                (Point::GiveUp, _) => {
                    actions.clear();
                    break End::GiveUp;
                }
            };
        };
        if !matches!(end, End::At(_)) {
            pushed.clear();
        }
        Path {
            actions,
            pushed,
            end,
        }
    }

    fn watching(&self, reader: PointId, token: TokenId) -> impl Iterator<Item = &str> {
        let is_named = move |wanted: &String| matches!(&self.tokens[token], Token::Named(_, name) if **name == **wanted);
        let watchers = self.watchers.iter().filter(move |watcher| {
            watcher.reader.is_none_or(|only| only == reader)
                && (watcher.only.is_empty() || watcher.only.iter().any(is_named))
        });
        watchers.map(|watcher| watcher.statement.as_str())
    }
}
