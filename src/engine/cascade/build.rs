//! Finds the cascade that a model is, if it is one.

use std::sync::Arc;

use super::reading::{Cascade, ROOM};
use super::stage::{Counts, Goal, Parser, Restriction, StageId, Stops};
use crate::block_kit::component::{self, Bound, END, GRAMMAR, STEPS, TOKENS};
use crate::block_kit::{Ends, Flow, Mechanism, Role, State};
use crate::engine::board::Board;
use crate::engine::plan::Feed;
use crate::engine::scheduler::Engine;
use crate::limits::Cancel;
use crate::model::Socket;
use crate::parse::calls::Table;
use crate::parse::tokenizer::Tokenizer;

/// `engine` must have finished a run, so that it has its grammars, its end symbols and its tables.
pub(in crate::engine) fn cascade_of(engine: &mut Engine, cancel: &Cancel) -> Option<Cascade> {
    let plan = engine.board.plan.clone();
    let input = *plan.input.as_ref().ok()?;
    if !plan.callers.is_empty() || plan.deciders.is_empty() {
        return None;
    }
    let mut builder = Builder {
        parts: vec![Part::Fixed; plan.feeds.len()],
        tokenizer: None,
        parsers: Vec::new(),
        goals: Vec::new(),
    };
    let mut fixed_bytes = 0;
    for &node in &plan.graph.order {
        let varies = |feed: &Feed| builder.parts[feed.source.node] != Part::Fixed;
        if node != input && !plan.is_late[node] && !plan.feeds[node].iter().any(varies) {
            fixed_bytes += engine.board.slots[node].bytes;
            continue;
        }
        let mechanism = match engine.board.def(node).mechanism {
            Some(find) => engine.consult(node, cancel, find).ok()?,
            None => None,
        };
        builder.parts[node] = builder.add(&engine.board, node, mechanism)?;
    }
    for &node in &plan.deciders {
        match builder.parts[node] {
            Part::Acceptor => {}
            // A parser that decides must leave nothing but the end marker.
            Part::Stage(stage) => builder.goals.push(Goal {
                stage,
                stops: Stops::new(Arc::new(Ends::MARKER)),
            }),
            _ => return None,
        }
    }
    let is_exact = engine.board.model.nodes[input].block.is_exact();
    let tokenizer = builder.tokenizer.filter(|_| fixed_bytes <= ROOM)?;
    Some(Cascade::new(
        is_exact,
        tokenizer,
        builder.parsers,
        builder.goals,
    ))
}

/// What a node is to the cascade.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    /// It is the same for every word.
    Fixed,
    Input,
    Stage(StageId),
    Acceptor,
    /// It has no outputs and cannot fail, so it need not run.
    Display,
}

struct Builder {
    /// One for each node.
    parts: Vec<Part>,
    tokenizer: Option<Arc<Tokenizer>>,
    parsers: Vec<Parser>,
    goals: Vec<Goal>,
}

impl Builder {
    /// Takes in a node that depends on the word, if it can. Its sources have been taken in.
    fn add(&mut self, board: &Board, node: usize, mechanism: Option<Mechanism>) -> Option<Part> {
        let is_amiss = |feed: &Feed| {
            let has_value =
                board.state(feed.source.node) == State::Ran && board.value(feed.source).is_some();
            self.is_fixed(feed.source) && !has_value
        };
        if board.plan.lacks_wire[node] || board.plan.feeds[node].iter().any(is_amiss) {
            return None;
        }
        match (mechanism, board.role(node)) {
            (Some(Mechanism::Text), _) => Some(Part::Input),
            (Some(Mechanism::Tokenizer(tokenizer)), _) => self.tokenizer(board, node, tokenizer),
            (Some(Mechanism::Ll(table)), _) => self.parser(board, node, Table::Ll(table)),
            (Some(Mechanism::Lr(table)), _) => self.parser(board, node, Table::Lr(table)),
            (None, Role::Acceptor) => self.acceptor(board, node),
            (None, Role::Display) if board.def(node).outputs.is_empty() => Some(Part::Display),
            (None, _) => None,
        }
    }

    fn tokenizer(&mut self, board: &Board, node: usize, tokenizer: Arc<Tokenizer>) -> Option<Part> {
        // Its first input is its text.
        let (text, others) = board.plan.feeds[node].split_first()?;
        let reads_word = self.parts[text.source.node] == Part::Input;
        let is_fixed = others.iter().all(|feed| self.is_fixed(feed.source));
        if !reads_word || !is_fixed || self.tokenizer.is_some() {
            return None;
        }
        self.tokenizer = Some(tokenizer);
        Some(Part::Stage(StageId::new(0)))
    }

    fn parser(&mut self, board: &Board, node: usize, table: Table) -> Option<Part> {
        let mut after = None;
        let mut restrictions = Vec::new();
        for feed in &board.plan.feeds[node] {
            let port = &board.def(node).inputs[feed.port];
            if port.name == TOKENS.name {
                after = self.left_by(board, feed.source);
            } else if let Some(bound) = Bound::of(port) {
                let counts = self.counts(board, feed.source)?;
                restrictions.push(Restriction { bound, counts });
            } else if ![GRAMMAR.name, END.name].contains(&port.name) || !self.is_fixed(feed.source)
            {
                return None;
            }
        }
        self.parsers.push(Parser {
            table,
            after: after?,
            stops: Stops::new(board.slots[node].ends.clone()),
            restrictions,
            columns: Vec::new(),
        });
        Some(Part::Stage(StageId::new(self.parsers.len())))
    }

    fn acceptor(&mut self, board: &Board, node: usize) -> Option<Part> {
        let earlier = self.goals.len();
        for feed in &board.plan.feeds[node] {
            if board.def(node).inputs[feed.port].flow == Flow::Cascade {
                self.goals.push(Goal {
                    stage: self.left_by(board, feed.source)?,
                    stops: Stops::new(board.slots[node].ends.clone()),
                });
            } else if !self.is_fixed(feed.source) {
                return None;
            }
        }
        // With no cascade wired to it, it is in error.
        (self.goals.len() > earlier).then_some(Part::Acceptor)
    }

    fn is_fixed(&self, output: Socket) -> bool {
        self.parts[output.node] == Part::Fixed
    }

    /// The stage of which this output is the tokens that it left.
    fn left_by(&self, board: &Board, output: Socket) -> Option<StageId> {
        let is_rest = board.role(output.node) == Role::Tokenizer
            || board.model.output_def(output).flow == Flow::Cascade;
        match self.parts[output.node] {
            Part::Stage(stage) if is_rest => Some(stage),
            _ => None,
        }
    }

    fn counts(&self, board: &Board, output: Socket) -> Option<Counts> {
        let is_steps = board.model.output_def(output).name == STEPS.name;
        match self.parts[output.node] {
            Part::Fixed => {
                let counts = component::counts_in(board.value(output)?)?;
                Some(Counts::Fixed(counts.to_vec()))
            }
            Part::Stage(stage) if is_steps => Some(Counts::StepsOf(stage)),
            _ => None,
        }
    }
}
