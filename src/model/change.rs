//! The edits that carry out what a block suggests.

use super::document::{FARTHEST, Id, Model, Node, Port, Wire};
use super::edit::Edit;
use super::graph::WireKind;
use super::refusal::Refusal;
use super::subsystems;
use crate::block_kit::calls::CALLS;
use crate::block_kit::{Block, Change, Flow, Param, Role};

impl Model {
    /// The edit for a change that the node `id` has offered.
    pub(crate) fn edit_for(&self, id: &Id, change: &Change) -> Result<Edit, Refusal> {
        let node = self
            .index_of(id)
            .ok_or_else(|| Refusal::NoNode(id.clone()))?;
        match change {
            Change::Set(params) => self.setting(node, params),
            Change::SetSource(port, params) => {
                let input = self.nodes[node].block.def.input(port);
                let source = input.and_then(|input| self.feeder(&self.graph(), node, input));
                let source = source.ok_or_else(|| Refusal::Unwired(port.to_string()))?;
                self.setting(source, params)
            }
            Change::Add(block) => Ok(self.adding(node, block)),
            Change::Become(block) => self.becoming(&self.nodes[node], block),
        }
    }

    /// Adds a block that is made from `origin`. A component gets the tokens that `origin` was used to read.
    fn adding(&self, origin: usize, block: &Block) -> Edit {
        let id = self.fresh_id(block.def);
        let add = Edit::Add(Node {
            at: self.room_beside(origin),
            ..Node::new(id.clone(), block.clone())
        });
        let input = block.def.inputs.iter().find(|it| it.flow == Flow::Cascade);
        match input.zip(self.tokens_read_by(origin)) {
            Some((input, tokens)) => {
                let name = input.name;
                Edit::All(vec![add, Edit::Connect(tokens, Port { node: id, name })])
            }
            None => add,
        }
    }

    /// What a component reads that is `origin` or is fed by it, and ends its cascade. A twin of one that others read on
    /// from would leave their part of the word unread, and so reject.
    fn tokens_read_by(&self, origin: usize) -> Option<Port> {
        let graph = self.graph();
        let fed = graph.links_from(origin).map(|link| link.to.node);
        std::iter::once(origin).chain(fed).find_map(|node| {
            let def = self.nodes[node].block.def;
            let is_followed = (graph.links_from(node)).any(|link| {
                link.kind == WireKind::Composition
                    && self.nodes[link.to.node].block.def.role != Role::Acceptor
            });
            if def.role != Role::Component || is_followed {
                return None;
            }
            let input = def.inputs.iter().position(|it| it.flow == Flow::Cascade)?;
            Some(self.output_port(graph.sources[node][input]?))
        })
    }

    fn becoming(&self, node: &Node, block: &Block) -> Result<Edit, Refusal> {
        let id = &node.id;
        let mut block = block.clone();
        let calls = node.block.get(CALLS.name);
        if let Some(calls) = calls.filter(|_| !node.block.calls().is_empty()) {
            if block.def.scout.is_none() {
                return Err(Refusal::CallsLost(block.def.label));
            }
            block = block.with(CALLS.name, calls.clone());
            block.def = subsystems::Inlets::of(&self.systems).def_for(&block);
        }
        let is_lost = |wire: &&Wire| {
            (wire.to.node == *id && block.def.input(wire.to.name).is_none())
                || (wire.from.node == *id && block.def.output(wire.from.name).is_none())
        };
        match self.wires.iter().find(is_lost) {
            Some(wire) => Err(Refusal::WireLost {
                block: block.def.label,
                from: wire.from.clone(),
                to: wire.to.clone(),
            }),
            None => Ok(Edit::Become(id.clone(), block)),
        }
    }

    /// The first free place in the column to the right of a node, if the node has a place itself.
    fn room_beside(&self, node: usize) -> Option<[i32; 2]> {
        const CARD_WIDTH: i32 = 340;
        const CARD_HEIGHT: i32 = 280;
        let [x, mut y] = self.nodes[node].at?;
        let x = (x + CARD_WIDTH).min(FARTHEST);
        let mut tops: Vec<i32> = self
            .nodes
            .iter()
            .filter_map(|node| node.at)
            .filter(|[left, _]| (left - x).abs() < CARD_WIDTH)
            .map(|[_, top]| top)
            .collect();
        tops.sort_unstable();
        for top in tops {
            if (top - y).abs() < CARD_HEIGHT {
                y = top + CARD_HEIGHT;
            }
        }
        Some([x, y.min(FARTHEST)])
    }

    fn setting(&self, node: usize, params: &[(&str, Param)]) -> Result<Edit, Refusal> {
        let node = &self.nodes[node];
        let mut edits = Vec::new();
        for (name, value) in params {
            let index = node.block.def.param(name).ok_or_else(|| Refusal::NoParam {
                node: node.id.clone(),
                param: name.to_string(),
            })?;
            edits.push(Edit::Set(node.id.clone(), index, value.clone()));
        }
        Ok(Edit::All(edits))
    }
}
