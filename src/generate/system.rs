//! The nodes that have a say in the verdict, and the refusal of those that cannot be generated.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::parser::Parser;
use crate::block_kit::{Block, BlockDef, Category, Flow, Role, State, Type, Value};
use crate::engine::blueprint::{Blueprint, Canvas};
use crate::grammar::Grammar;
use crate::model::{Error, Id, Socket};
use crate::text::quoted;

/// The model itself, and the sub-systems that it may call.
pub(super) struct Systems<'a> {
    pub main: System<'a>,
    /// By the engine's index.
    pub callees: BTreeMap<usize, System<'a>>,
}

pub(super) struct System<'a> {
    pub canvas: &'a Canvas,
    /// The nodes that become code, in the order in which they run.
    pub nodes: Vec<usize>,
    /// Whether a verdict depends on each node.
    is_needed: Vec<bool>,
    pub parsers: BTreeMap<usize, Parser>,
}

/// Where an input gets its value, seen through repeaters.
#[derive(Clone, PartialEq)]
pub(super) enum Source {
    Constant(Value),
    Output(Socket),
}

impl<'a> Systems<'a> {
    pub(super) fn of(blueprint: &'a Blueprint) -> Result<Self, Error> {
        let main = System::of(&blueprint.main)?;
        let mut callees = BTreeMap::new();
        let mut open: Vec<usize> = main.callees().collect();
        while let Some(index) = open.pop() {
            if let std::collections::btree_map::Entry::Vacant(entry) = callees.entry(index) {
                let system = entry.insert(System::of(&blueprint.callees[index])?);
                open.extend(system.callees());
            }
        }
        Ok(Self { main, callees })
    }
}

impl<'a> System<'a> {
    fn of(canvas: &'a Canvas) -> Result<Self, Error> {
        let mut system = Self {
            canvas,
            nodes: Vec::new(),
            is_needed: vec![false; canvas.nodes.len()],
            parsers: BTreeMap::new(),
        };
        for &decider in &canvas.deciders {
            system.is_needed[decider] = true;
        }
        // Backwards, so that a node's readers are done before it is.
        for &node in canvas.graph.order.iter().rev() {
            if system.is_needed[node] && system.varies(node) {
                for source in canvas.graph.sources[node].iter().flatten() {
                    system.is_needed[source.node] = true;
                }
            }
        }
        for &node in &canvas.graph.order {
            if system.is_needed[node] {
                system.admit(node)?;
            }
        }
        Ok(system)
    }

    fn admit(&mut self, node: usize) -> Result<(), Error> {
        let def = self.block(node).def;
        if !self.varies(node) {
            return self.check_constant(node);
        }
        if self.is_given(node) || def.role == Role::Repeater {
            return Ok(());
        }
        if !GENERATED.contains(&def.name) {
            return Err(self.refusal(node, advice(def)));
        }
        for port in 0..def.inputs.len() {
            self.check_input(node, port)?;
        }
        if def.scout.is_some() {
            self.parsers.insert(node, self.parser(node)?);
        }
        self.nodes.push(node);
        Ok(())
    }

    fn parser(&self, node: usize) -> Result<Parser, Error> {
        let targets = &self.canvas.nodes[node].targets;
        Parser::new(self.block(node), self.grammar(node), targets)
    }

    /// Nobody means a part of a model to reject every input.
    fn check_constant(&self, node: usize) -> Result<(), Error> {
        let Some(outcome) = &self.canvas.nodes[node].constant else {
            return Ok(());
        };
        let mut outputs = self.block(node).def.outputs.iter().zip(&outcome.outputs);
        let leaves_tokens = outputs.any(|(port, value)| {
            port.flow == Flow::Cascade
                && matches!(value, Some(Value::SymbolList(rest)) if rest.len() > 1)
        });
        let decides = self.canvas.deciders.contains(&node);
        if outcome.state == State::Ran && !(decides && leaves_tokens) {
            return Ok(());
        }
        let cause = "it does not read the input, and does not accept what it reads instead; mend or remove it";
        Err(self.refusal(node, cause))
    }

    fn check_input(&self, node: usize, port: usize) -> Result<(), Error> {
        let def = self.block(node).def;
        let input = &def.inputs[port];
        let Some(source) = self.source_at(node, port) else {
            return Ok(());
        };
        let label = input.label;
        let cause = match (source, input.ty) {
            (_, Type::Int | Type::IntList | Type::SymbolList) => return Ok(()),
            (Source::Constant(_), Type::Tree) => {
                format!(
                    "its {label} is the tree of another text than the input; wire it from a parser of the input"
                )
            }
            (Source::Constant(_), _) | (_, Type::Tree) => return Ok(()),
            _ if self.canvas.name.is_some() => {
                format!("its {label} comes with each call; put its source inside the sub-system")
            }
            (_, Type::Text) if def.role == Role::Tokenizer && port == 0 => return Ok(()),
            _ => format!("its {label} depends on the input; wire it from a source of its own"),
        };
        Err(self.refusal(node, &cause))
    }

    pub(super) fn refusal(&self, node: usize, cause: &str) -> Error {
        let id = quoted(self.id(node));
        let block = self.block(node).def.name;
        let within = self.canvas.name.as_ref();
        let within = within.map_or(String::new(), |name| format!(" in {}", quoted(name)));
        Error::new(format!(
            "{id}{within} ({block}) cannot be generated: {cause}"
        ))
    }

    pub(super) fn id(&self, node: usize) -> &'a Id {
        &self.canvas.model.nodes[node].id
    }

    pub(super) fn block(&self, node: usize) -> &'a Block {
        &self.canvas.model.nodes[node].block
    }

    pub(super) fn varies(&self, node: usize) -> bool {
        self.canvas.nodes[node].constant.is_none()
    }

    /// Whether its value comes from outside: it is the input, or an Inlet.
    pub(super) fn is_given(&self, node: usize) -> bool {
        node == self.canvas.entry || self.canvas.inlets.contains(&node)
    }

    /// The Inlets that it reads, besides its tokens, each after its index among those that a call passes.
    pub(super) fn inlets(&self) -> impl Iterator<Item = (usize, usize)> {
        let inlets = self.canvas.inlets.iter().copied().enumerate();
        inlets.filter(|&(_, node)| self.is_needed[node])
    }

    pub(super) fn callees(&self) -> impl Iterator<Item = usize> {
        let calls = self.parsers.values().flat_map(|parser| &parser.calls);
        calls.map(|call| call.callee)
    }

    /// There is none if the input is unwired, or if the block has no such input.
    pub(super) fn source(&self, node: usize, port: &str) -> Option<Source> {
        self.source_at(node, self.block(node).def.input(port)?)
    }

    pub(super) fn source_at(&self, node: usize, port: usize) -> Option<Source> {
        let sources = &self.canvas.graph.sources;
        let mut source = sources[node][port]?;
        if let Some(outcome) = &self.canvas.nodes[source.node].constant {
            let value = outcome.outputs.get(source.port)?.as_ref()?;
            let wanted = self.block(node).def.inputs[port].ty;
            return Some(Source::Constant(value.converted(wanted)));
        }
        while self.block(source.node).def.role == Role::Repeater {
            source = sources[source.node][0]?;
        }
        Some(Source::Output(source))
    }

    pub(super) fn constant(&self, node: usize, port: &str) -> Option<Value> {
        match self.source(node, port)? {
            Source::Constant(value) => Some(value),
            Source::Output(_) => None,
        }
    }

    pub(super) fn grammar(&self, node: usize) -> Arc<Grammar> {
        match self.constant(node, "grammar") {
            Some(Value::Grammar(grammar)) => grammar,
            _ => unreachable!("a node that was admitted has a grammar that is known"),
        }
    }

    /// The output of this name, if the node has one.
    pub(super) fn output(&self, node: usize, port: &str) -> Option<Source> {
        let port = self.block(node).def.output(port)?;
        Some(Source::Output(Socket { node, port }))
    }

    /// Whether an output leads to a node that has a say.
    pub(super) fn is_read(&self, node: usize, port: &str) -> bool {
        let port = self.block(node).def.output(port);
        let mut links = self.canvas.graph.links_from(node);
        links.any(|link| Some(link.from.port) == port && self.is_needed[link.to.node])
    }
}

/// The blocks that can become code, besides sources, repeaters and ports.
const GENERATED: &[&str] = &[
    "Tokenizer",
    "LlParser",
    "SlrParser",
    "LrParser",
    "FaParser",
    "CgParser",
    "Comparator",
    "Generator",
    "Take",
    "Conversion",
    "Mapping",
    "Reverse",
    "Inversion",
    "Concatenation",
    "Join",
    "Forest",
    "And",
    "Or",
    "Not",
    "Unless",
    "Acceptor",
    "Length",
    "Digits",
    "Compare",
    "CompareEach",
    "Texts",
    "Pick",
    "SyntaxTree",
    "AllDifferent",
    "Among",
];

/// Why a block cannot be generated, and what to use instead.
fn advice(def: &BlockDef) -> &'static str {
    match (def.name, def.category) {
        ("Function", _) => {
            "it runs a script; use Conversion, Reverse, Concatenation, Length or Digits instead, or do its work in a visitor"
        }
        ("EarleyParser" | "CykParser", _) => {
            "it searches among derivations; use an LrParser instead, and settle its conflicts with %left and %right lines, or with resolve"
        }
        ("PrecedenceParser" | "SplitParser" | "ErrorFinder", _) => {
            "use an LrParser with the same grammar instead"
        }
        ("PdaParser", _) => {
            "it searches among runs; use an LlParser or an LrParser on its grammar instead"
        }
        ("MealyMachine" | "MooreMachine", _) => {
            "use an FaParser to read the tokens instead, and a Conversion to replace them"
        }
        (_, Category::Systems) => {
            "it follows a grammar system; use a cascade of LL or LR parsers with restrictions instead"
        }
        _ => "use a cascade of LL or LR parsers with restrictions instead",
    }
}
