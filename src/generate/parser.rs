//! The table of an LL or LR parser, with its calls.

use std::sync::Arc;

use crate::block_kit::calls::Target;
use crate::block_kit::{Block, Ends};
use crate::blocks::parsers::lr::new_table;
use crate::grammar::{Grammar, TerminalId};
use crate::limits::Cancel;
use crate::model::Error;
use crate::parse::calls::{self, Guide, Table};
use crate::parse::ll;

pub(super) struct Parser {
    /// With all its rules. The table's own has only the useful ones.
    pub grammar: Arc<Grammar>,
    pub table: Table,
    pub calls: Vec<Call>,
}

pub(super) struct Call {
    pub terminal: TerminalId,
    pub callee: usize,
    /// The tokens that select its column.
    pub lookahead: Ends,
    /// The parser's inputs whose values go along.
    pub passed: Vec<usize>,
}

impl Parser {
    pub(super) fn new(
        block: &Block,
        grammar: Arc<Grammar>,
        targets: &[Target],
    ) -> Result<Self, Error> {
        let cancel = &Cancel::default();
        let table = match block.def.name {
            "LlParser" => Table::Ll(Arc::new(ll::Table::new(&grammar).map_err(Error::new)?)),
            _ => Table::Lr(Arc::new(new_table(block, &grammar, cancel)?)),
        };
        let mut parser = Self {
            grammar,
            table,
            calls: Vec::new(),
        };
        if targets.is_empty() {
            return Ok(parser);
        }
        let call = |target: &Target| calls::Call {
            terminal: (parser.grammar.terminals.number(&target.symbol))
                .expect("a parser that is not in error calls only its terminals"),
            opening: target.opening.clone(),
        };
        let calls: Vec<calls::Call> = targets.iter().map(call).collect();
        let guide = Guide::new(parser.table.clone(), &calls, cancel).map_err(Error::new)?;
        for (index, lookahead) in guide.lookaheads.into_iter().enumerate() {
            parser.calls.push(Call {
                terminal: calls[index].terminal,
                callee: targets[index].callee.clone().map_err(Error::new)?,
                lookahead: Ends {
                    marker: lookahead.has_end,
                    ..lookahead.tokens.into()
                },
                passed: targets[index].passed.clone(),
            });
        }
        Ok(parser)
    }

    pub(super) fn call_at(&self, column: TerminalId) -> Option<&Call> {
        self.calls.iter().find(|call| call.terminal == column)
    }
}
