//! The results of one evaluation.

use std::sync::Arc;

use serde_json::json;

use super::board::Board;
use super::verdict::Verdict;
use crate::block_kit::{BlockDef, Ends, Outcome, Role, State, Status, Value};
use crate::model::{Id, Use};
use crate::text::{END_MARKER, counted, quoted};

/// The verdict, and what every node made of the input.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    pub(super) verdict: Verdict,
    pub(super) reason: String,
    /// The node that the reason comes from.
    pub(crate) culprit: Option<Id>,
    /// In the order in which they ran.
    pub(crate) nodes: Vec<NodeReport>,
    /// A summary of each use of a sub-system.
    pub(crate) uses: Vec<NodeReport>,
}

/// What one node made of the input.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NodeReport {
    pub(crate) id: Id,
    pub(crate) def: &'static BlockDef,
    pub(crate) outcome: Arc<Outcome>,
    pub(crate) ends: Arc<Ends>,
}

impl PartialEq for NodeReport {
    fn eq(&self, other: &Self) -> bool {
        (&self.id, self.def.name, &self.outcome, &self.ends)
            == (&other.id, other.def.name, &other.outcome, &other.ends)
    }
}

impl Board {
    /// The report on a finished run.
    pub(super) fn report(&self) -> Report {
        let node = |&index: &usize| {
            let node = &self.model.nodes[index];
            let slot = &self.slots[index];
            NodeReport {
                id: node.id.clone(),
                def: node.block.def,
                outcome: self.reported_outcome(index),
                ends: slot.ends.clone(),
            }
        };
        let reason = self.reason();
        Report {
            verdict: self.decision().verdict,
            reason: reason.message,
            culprit: reason.node.map(|node| self.model.nodes[node].id.clone()),
            nodes: self.plan.graph.order.iter().map(node).collect(),
            uses: self
                .plan
                .uses
                .iter()
                .map(|used| self.summary(used))
                .collect(),
        }
    }

    /// A sub-system is as the nodes within it that decide the verdict or feed its outlets. Another may well reject.
    fn summary(&self, used: &Use) -> NodeReport {
        let inner_nodes = || used.nodes.clone();
        let outcome_of = |node: usize| &self.slots[node].outcome;
        // Within the use `count`, the node `count/g` is called `g`.
        let inner_id = |node: usize| &self.model.nodes[node].id[used.id.len() + 1..];
        let outlets: Vec<usize> = (used.def.outputs.iter())
            .filter_map(|port| inner_nodes().find(|&node| inner_id(node) == port.name))
            .collect();
        let components = inner_nodes()
            .filter(|&node| self.role(node).judges())
            .count();
        let warnings = inner_nodes().flat_map(|node| &outcome_of(node).warnings);
        let mut outcome = Outcome {
            outputs: outlets
                .iter()
                .map(|&node| outcome_of(node).outputs[0].clone())
                .collect(),
            warnings: warnings.take(1).cloned().collect(),
            message: counted(components, "component"),
            ..Outcome::default()
        };

        let inner_deciders = self
            .plan
            .deciders
            .iter()
            .filter(|&node| used.nodes.contains(node));
        let deciding = outlets.iter().chain(inner_deciders).copied();
        let first_in = |state: State| deciding.clone().find(|&node| self.state(node) == state);
        if let Some(worst) = first_in(State::Failed).or(first_in(State::Rejected)) {
            outcome.state = self.state(worst);
            let began = outcome_of(worst)
                .cause
                .as_ref()
                .unwrap_or(&self.model.nodes[worst].id);
            match inner_nodes().find(|&node| self.model.nodes[node].id == *began) {
                Some(node) => {
                    outcome.message = format!(
                        "in {}, {}",
                        quoted(inner_id(node)),
                        outcome_of(node).message
                    );
                }
                None => {
                    outcome.cause = Some(began.clone());
                    outcome.message = outcome_of(worst).message.clone();
                }
            }
        }
        let def = if components == 0 {
            used.def
        } else {
            crate::blocks::subsystems::judging(used.def)
        };
        NodeReport {
            id: used.id.clone(),
            def,
            outcome: Arc::new(outcome),
            ends: Arc::default(),
        }
    }
}

impl Report {
    /// Whether the model accepted.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// Which node rejected or failed first, and why. Empty if the model accepted.
    pub fn reason(&self) -> &str {
        &self.reason
    }

    /// Every node, each after all those that are wired into it.
    pub fn nodes(&self) -> impl Iterator<Item = &NodeReport> {
        self.nodes.iter()
    }

    /// The node with this id. Within the sub-system `count`, the node `g` has the id `count/g`.
    pub fn node(&self, id: &str) -> Option<&NodeReport> {
        self.nodes().chain(&self.uses).find(|node| node.id() == id)
    }

    /// The report as `saedit run --json` prints it, except that a tree's nodes below level 60 are left out:
    /// their parents say `"truncated": true`.
    pub fn to_json(&self) -> serde_json::Value {
        let mut json = self.json_head();
        let node = |node: &NodeReport| {
            let outputs = node
                .def
                .outputs
                .iter()
                .map(|port| (port.name.to_owned(), node.output(port.name).into()));
            let mut json = node.json_head();
            json["outputs"] = outputs.collect::<serde_json::Map<_, _>>().into();
            (node.id().to_owned(), json)
        };
        json["nodes"] = self
            .nodes()
            .chain(&self.uses)
            .map(node)
            .collect::<serde_json::Map<_, _>>()
            .into();
        json
    }

    /// The same with whole trees, which may be too deep for a `serde_json::Value`.
    pub(crate) fn to_json_text(&self) -> String {
        /// The object `head`, with one more object in it.
        fn with<'a>(
            head: serde_json::Value,
            key: &str,
            entries: impl Iterator<Item = (&'a str, String)>,
        ) -> String {
            let entries: Vec<String> = entries
                .map(|(key, value)| format!("{}:{value}", json!(key)))
                .collect();
            let head = head.to_string();
            format!(
                r#"{},"{key}":{{{}}}}}"#,
                &head[..head.len() - 1],
                entries.join(",")
            )
        }
        let outputs = |node: &NodeReport| {
            let text = |port: usize| match node.value(port) {
                Some(Value::Tree(tree)) => tree.to_json(usize::MAX),
                value => value.map_or(json!(null), Value::to_json).to_string(),
            };
            with(
                node.json_head(),
                "outputs",
                node.def
                    .outputs
                    .iter()
                    .enumerate()
                    .map(|(at, port)| (port.name, text(at))),
            )
        };
        with(
            self.json_head(),
            "nodes",
            self.nodes()
                .chain(&self.uses)
                .map(|node| (node.id(), outputs(node))),
        )
    }

    fn json_head(&self) -> serde_json::Value {
        let order: Vec<&str> = self.nodes().map(NodeReport::id).collect();
        json!({"verdict": self.verdict.word(), "reason": self.reason, "order": order})
    }
}

impl NodeReport {
    /// The node's id in the model.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The name of its block, such as `LlParser`.
    pub fn block(&self) -> &str {
        self.def.name
    }

    /// The status that the editor shows on it.
    pub fn status(&self) -> Status {
        self.outcome.status(self.def.role.judges())
    }

    /// Whether it accepted; `None` in error, and for a block that neither accepts nor rejects.
    pub fn accepted(&self) -> Option<bool> {
        (self.def.role.judges() && self.outcome.state != State::Failed)
            .then_some(self.outcome.state == State::Ran)
    }

    /// The reason for its status, with any warnings after it, one to a line. The wording may change.
    pub fn message(&self) -> String {
        let lines = std::iter::once(&self.outcome.message)
            .chain(&self.outcome.warnings)
            .filter(|line| !line.is_empty());
        lines.map(String::as_str).collect::<Vec<_>>().join("\n")
    }

    /// The value of an output, as `saedit run --json` prints it; `None` if it has no value, or there is no such port.
    /// A deep tree is cut as in [`Report::to_json`].
    pub fn output(&self, port: &str) -> Option<serde_json::Value> {
        self.value(self.def.output(port)?).map(Value::to_json)
    }

    /// All but the outputs.
    fn json_head(&self) -> serde_json::Value {
        let status = self.status().to_string();
        let accepted = self.accepted();
        let mut json = json!({"block": self.block(), "status": status, "accepted": accepted, "message": self.message()});
        if self.def.role == Role::Component {
            let marker = self.ends.marker.then(|| self.marker());
            let names: std::collections::BTreeSet<&str> = self
                .ends
                .listed
                .iter()
                .map(|it| &**it)
                .chain(marker)
                .collect();
            json["end"] = if self.ends.every {
                json!(null)
            } else {
                json!(names)
            };
        }
        if let Some(derivation) = &self.outcome.derivation {
            json["derivation"] = json!(derivation);
        }
        json
    }

    pub(crate) fn value(&self, port: usize) -> Option<&Value> {
        self.outcome.outputs.get(port)?.as_ref()
    }

    /// The end marker of the list that it read.
    pub(crate) fn marker(&self) -> &str {
        self.outcome
            .stretch
            .as_ref()
            .map_or(END_MARKER, |stretch| stretch.tokens.marker())
    }
}
