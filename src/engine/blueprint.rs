//! All that is known of a model before it has an input, for those who would run it elsewhere.

use std::sync::Arc;

use super::board::Board;
use super::scheduler::Engine;
use super::verdict::Verdict;
use crate::block_kit::calls::Target;
use crate::block_kit::{Detail, Ends, Outcome, State};
use crate::limits::Cancel;
use crate::model::{Error, ErrorKind, Graph, Id, Model};

pub(crate) struct Blueprint {
    pub main: Canvas,
    /// The called sub-systems, as [`Target::callee`] counts them.
    pub callees: Vec<Canvas>,
}

/// The model itself or one called sub-system, with its uses of sub-systems put in place.
pub(crate) struct Canvas {
    /// Of a called sub-system.
    pub name: Option<Id>,
    pub model: Model,
    pub graph: Graph,
    pub nodes: Vec<Settled>,
    pub deciders: Vec<usize>,
    /// The model's input node, or the Inlet at which a call is given its tokens.
    pub entry: usize,
    /// The other Inlets whose values come with each call, in the order of [`Target::passed`].
    pub inlets: Vec<usize>,
    pub exit: Option<usize>,
}

/// What is settled about one node.
pub(crate) struct Settled {
    /// What it gives, unless that depends on the input.
    pub constant: Option<Arc<Outcome>>,
    pub ends: Arc<Ends>,
    pub targets: Arc<Vec<Target>>,
}

impl Blueprint {
    /// Fails if the model has no input, or is in error whatever its input is.
    pub(crate) fn of(model: &Model) -> Result<Self, Error> {
        let mut engine = Engine::with_detail(model, Detail::Statuses);
        let plan = engine.board.plan.clone();
        let input = plan.input.as_ref();
        let input = *input.map_err(|cause| Error::of(ErrorKind::NoInput, cause))?;
        // With no value there, all that the input feeds only looks for faults of its own.
        let nothing = Outcome {
            state: State::Rejected,
            outputs: vec![None; engine.board.def(input).outputs.len()],
            ..Outcome::default()
        };
        engine.store(input, Arc::new(nothing));
        engine.run(&Cancel::default())?;
        if engine.verdict() == Verdict::Error {
            return Err(Error::new(engine.board.reason().message));
        }

        let mut varies = vec![false; plan.graph.order.len()];
        for &node in &plan.graph.order {
            let is_fed = plan.feeds[node].iter().any(|feed| varies[feed.source.node]);
            varies[node] = node == input || is_fed;
        }
        Ok(Self {
            main: Canvas::of(&engine.board, input, &varies),
            callees: engine.callees.canvases(),
        })
    }
}

impl Canvas {
    pub(super) fn of(board: &Board, entry: usize, varies: &[bool]) -> Self {
        let slots = board.slots.iter().zip(varies);
        let nodes = slots.map(|(slot, &varies)| Settled {
            constant: (!varies).then(|| slot.outcome.clone()),
            ends: slot.ends.clone(),
            targets: slot.targets.clone().unwrap_or_default(),
        });
        Self {
            name: None,
            model: board.model.clone(),
            graph: board.plan.graph.clone(),
            nodes: nodes.collect(),
            deciders: board.plan.deciders.clone(),
            entry,
            inlets: Vec::new(),
            exit: board.plan.exit,
        }
    }
}
