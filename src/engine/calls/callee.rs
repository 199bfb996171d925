//! One called sub-system, ready to run.

use std::sync::Arc;

use crate::block_kit::calls::{ENTRY, EXIT, passed_port};
use crate::block_kit::{Block, Detail, Outcome, State, Type, Value};
use crate::blocks::subsystems;
use crate::engine::blueprint::Canvas;
use crate::engine::board::Board;
use crate::engine::scheduler::Engine;
use crate::limits::{Cancel, Halt};
use crate::model::{Id, Model, Node, Systems};
use crate::parse::calls::Opening;
use crate::text::{Name, did_you_mean, quoted};

/// All that the model's parsers call, directly or within calls.
#[derive(Default)]
pub(in crate::engine) struct Callees {
    pub systems: Systems,
    /// Whether `systems` have changed since the callees were made.
    pub is_stale: bool,
    pub(super) all: Vec<Callee>,
}

impl Callees {
    pub(in crate::engine) fn canvases(&self) -> Vec<Canvas> {
        let canvas = |callee: &Callee| {
            let board = &callee.engine.board;
            Canvas {
                name: Some(callee.key.system.clone()),
                inlets: callee.varying.clone(),
                ..Canvas::of(board, callee.entry, &board.plan.is_late)
            }
        };
        self.all.iter().map(canvas).collect()
    }

    /// Those of the callees' grammars.
    pub(in crate::engine) fn terminals(&self) -> Vec<Name> {
        let slots = self
            .all
            .iter()
            .flat_map(|callee| &callee.engine.board.slots);
        let mut names = Vec::new();
        for value in slots.flat_map(|slot| slot.outcome.outputs.iter().flatten()) {
            if let Value::Grammar(grammar) = value {
                names.extend(grammar.terminals.iter().cloned());
            }
        }
        names
    }
}

/// What a caller gives to one Inlet.
#[derive(Clone, PartialEq)]
pub(super) enum Given {
    Unwired,
    /// A grammar or an alphabet. Tables and end symbols depend on it, so it is part of the callee.
    Fixed(Value),
    Varying,
}

/// Calls that have the same key share one callee.
#[derive(Clone, PartialEq)]
pub(super) struct Key {
    pub system: Id,
    /// For each Inlet but the entry, in the order of the nodes.
    pub inlets: Vec<Given>,
}

pub(super) struct Callee {
    pub key: Key,
    pub engine: Engine,
    /// The node at which the tokens come in.
    pub entry: usize,
    /// The nodes of the [`Given::Varying`] Inlets.
    pub varying: Vec<usize>,
    /// The nodes that run in each call, in order.
    pub work: Vec<usize>,
    pub opening: Opening,
    /// What is wrong with it, or with one that it calls, whatever it is given.
    pub fault: Option<String>,
}

fn other_inlets(body: &Model) -> impl Iterator<Item = &Node> {
    let is_other = |node: &&Node| node.block.def.is_inlet() && &*node.id != ENTRY;
    body.nodes.iter().filter(is_other)
}

impl Key {
    /// The key for one call of the node `caller`, and the inputs whose values go along with it.
    pub(super) fn of(
        systems: &Systems,
        board: &Board,
        caller: usize,
        (symbol, system): &(String, String),
    ) -> Result<(Self, Vec<usize>), String> {
        let Some((name, body)) = systems.get_key_value(system.as_str()) else {
            let advice = did_you_mean(system, systems.keys().map(|name| &**name));
            return Err(format!(
                "there is no sub-system {}; {advice}",
                quoted(system)
            ));
        };
        let mut inlets = Vec::new();
        let mut passed = Vec::new();
        for inlet in other_inlets(body) {
            let ty = inlet.block.def.port_type();
            let port = board.def(caller).input(&passed_port(symbol, &inlet.id));
            let wired = port.and_then(|port| Some((port, board.plan.graph.sources[caller][port]?)));
            let Some((port, source)) = wired else {
                inlets.push(Given::Unwired);
                continue;
            };
            let is_fixed =
                matches!(ty, Type::Grammar | Type::SymbolSet) && !board.plan.is_late[source.node];
            match board.value(source).filter(|_| is_fixed) {
                Some(value) => inlets.push(Given::Fixed(value.converted(ty))),
                None => {
                    inlets.push(Given::Varying);
                    passed.push(port);
                }
            }
        }
        let system = name.clone();
        Ok((Self { system, inlets }, passed))
    }

    /// The sub-system's body as a model that an engine can run.
    fn model(&self, systems: &Systems) -> Result<Model, String> {
        let name = quoted(&self.system);
        let body = &systems[&self.system];
        let has_port = |id: &str, is_inlet: bool| {
            body.node(id).is_some_and(|node| {
                let def = node.block.def;
                node.is_port() && def.is_inlet() == is_inlet && def.port_type() == Type::SymbolList
            })
        };
        if !has_port(ENTRY, true) || !has_port(EXIT, false) {
            return Err(format!(
                "to be called, {name} needs an Inlet named ‘{ENTRY}’ and an Outlet named ‘{EXIT}’, both of symbols"
            ));
        }
        let mut model = Model {
            systems: systems.clone(),
            ..Model::clone(body)
        };
        let mut inlets = self.inlets.iter();
        for node in model.nodes.iter_mut().filter(|node| node.is_port()) {
            let port = node.block.def;
            let def = match &*node.id {
                ENTRY => subsystems::given(port, true),
                EXIT => subsystems::exit(),
                _ if !port.is_inlet() => subsystems::relay(port),
                _ => match inlets.next() {
                    Some(Given::Fixed(_)) => subsystems::given(port, false),
                    Some(Given::Varying) => subsystems::given(port, true),
                    _ => subsystems::relay(port),
                },
            };
            node.block = Block::new(def);
        }
        match model.flattened() {
            Ok(_) => Ok(model),
            Err(refusal) => Err(format!("{name} cannot be called: {refusal}")),
        }
    }
}

impl Callee {
    /// `kept` is the engine that it had before an edit, with its tables.
    pub(super) fn new(key: Key, systems: &Systems, kept: Option<Engine>) -> Result<Self, String> {
        let model = key.model(systems)?;
        let mut engine = match kept {
            Some(mut engine) => {
                engine.set_model(&model);
                engine
            }
            None => Engine::with_detail(&model, Detail::Statuses),
        };
        // Its grammars run once, and their messages may be looked at.
        engine.board.detail = Detail::Statuses;
        engine.board.exit_ends = Default::default();
        let index_of = |engine: &Engine, id: &str| {
            let index = engine.board.model.index_of(id);
            index.expect("a port keeps its id in the flat model")
        };
        let entry = index_of(&engine, ENTRY);
        let mut varying = Vec::new();
        for (inlet, given) in other_inlets(&systems[&key.system]).zip(&key.inlets) {
            let node = index_of(&engine, &inlet.id);
            match given {
                Given::Unwired => {}
                Given::Varying => varying.push(node),
                Given::Fixed(value) => {
                    let outcome = Outcome {
                        outputs: vec![Some(value.clone())],
                        ..Outcome::default()
                    };
                    engine.store(node, Arc::new(outcome));
                }
            }
        }
        let mut work = engine.board.plan.late.clone();
        work.retain(|node| *node != entry && !varying.contains(node));
        Ok(Self {
            key,
            engine,
            entry,
            varying,
            work,
            opening: Opening::default(),
            fault: None,
        })
    }
}

impl Engine {
    /// Runs a node of a callee. Each call runs all of them afresh, so nothing is marked stale and no memory is counted.
    pub(super) fn run_in_call(&mut self, node: usize, cancel: &Cancel) -> Result<(), Halt> {
        // While the block reads the board and writes its outcome, a blank one stands in for that.
        let blank = self.spare.take().unwrap_or_default();
        let mut own = std::mem::replace(&mut self.board.slots[node].outcome, blank);
        let outcome = Arc::make_mut(&mut own);
        outcome.clear();
        let memo = &mut self.memos[node];
        let result = self.board.run_node(node, memo, outcome, cancel);
        let slot = &mut self.board.slots[node];
        slot.stale = false;
        self.spare = Some(std::mem::replace(&mut slot.outcome, own));
        result
    }

    /// Puts a value on an Inlet of a callee. With none, all that it feeds only looks for faults of its own.
    pub(super) fn give(&mut self, inlet: usize, value: Option<Value>) {
        let outcome = Arc::make_mut(&mut self.board.slots[inlet].outcome);
        outcome.state = match value {
            Some(_) => State::Ran,
            None => State::Rejected,
        };
        outcome.outputs.clear();
        outcome.outputs.push(value);
    }
}
