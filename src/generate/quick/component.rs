//! What the LL and the LR part of a program have in common.

use index_vec::IndexVec;

use super::program::{Point, PointId, Program, Token, TokenId};
use crate::block_kit::Ends;
use crate::generate::parser::{Call, Parser};
use crate::grammar::TerminalId;

/// A parser that is being compiled.
pub(super) struct Component<'a> {
    pub id: &'a str,
    pub parser: &'a Parser,
    pub ends: &'a Ends,
    /// The variable for its steps, if anything reads them.
    pub steps: Option<String>,
    /// Reserved for its beginning, and where it goes once it has a sentence.
    pub start: PointId,
    pub done: PointId,
    /// The calls that it makes.
    pub sites: Vec<Site<'a>>,
}

/// A reserved point at which a call is to be made.
pub(super) struct Site<'a> {
    pub call: &'a Call,
    pub at: PointId,
    pub next: PointId,
}

/// The columns that a token may select, in the order in which they are tried.
pub(super) struct Columns {
    pub of_token: IndexVec<TokenId, Vec<TerminalId>>,
    pub of_end: Vec<TerminalId>,
}

impl Component<'_> {
    pub(super) fn columns(&self, program: &Program) -> Columns {
        let Parser { grammar, calls, .. } = self.parser;
        let calls_that = |select: &dyn Fn(&Ends) -> bool| -> Vec<TerminalId> {
            let selected = calls.iter().filter(|call| select(&call.lookahead));
            selected.map(|call| call.terminal).collect()
        };
        let of_end = [vec![grammar.end()], calls_that(&|it| it.marker)].concat();
        let of_token = |token: &Token| match token {
            Token::Marker(..) => of_end.clone(),
            Token::Unknown => calls_that(&|it| it.every),
            Token::Named(_, name) => {
                let own = grammar.terminals.number(name);
                let own = own.filter(|&column| self.parser.call_at(column).is_none());
                own.into_iter()
                    .chain(calls_that(&|it| token.is_among(it)))
                    .collect()
            }
        };
        Columns {
            of_token: program.tokens.iter().map(of_token).collect(),
            of_end,
        }
    }

    /// Reads the token that has selected a column, or makes the call that the column stands for.
    pub(super) fn read(
        &mut self,
        program: &mut Program,
        column: TerminalId,
        next: PointId,
    ) -> PointId {
        let Some(call) = self.parser.call_at(column) else {
            let reader = self.start;
            return program.add(Point::Advance { reader, next });
        };
        let at = program.reserve();
        self.sites.push(Site { call, at, next });
        at
    }

    /// Counts a step, if anything reads them.
    pub(super) fn step(&self, program: &mut Program, next: PointId) -> PointId {
        match &self.steps {
            Some(steps) => program.add(Point::Count(steps.clone(), next)),
            None => next,
        }
    }
}
