//! Runs the nodes that have changed, in order.

use std::collections::HashMap;
use std::sync::Arc;

use rayon::prelude::*;

use super::board::{Board, Slot};
use super::calls::Callees;
use super::ends;
use super::plan::Plan;
use super::report::Report;
use super::verdict::Verdict;
use crate::block_kit::{Cx, Detail, Ends, Memo, Outcome, Param, State, Stop, Value};
use crate::limits::{self, Cancel, Cancelled, Halt};
use crate::model::{Error, ErrorKind, Id, Model};
use crate::text::Text;

/// Evaluates a model, again and again. Only the nodes that an edit or a new input reaches are run anew, and a
/// parser's tables are kept until its grammar changes.
pub struct Engine {
    pub(super) board: Board,
    /// Apart from the board, so that a node can change its own while it reads the others' outcomes.
    pub(super) memos: Vec<Memo>,
    /// A blank outcome, which saves the next node from making one.
    pub(super) spare: Option<Arc<Outcome>>,
    pub(super) callees: Callees,
    /// Whether something that end symbols are worked out from has changed.
    ends_stale: bool,
}

/// The memory that one run has counted so far.
#[derive(Default)]
struct Held {
    bytes: usize,
    /// The limit, once it is passed. No later node runs.
    passed: Option<Halt>,
}

impl Engine {
    /// An engine for a copy of `model`.
    pub fn new(model: &Model) -> Self {
        Self::with_detail(model, Detail::Values)
    }

    pub(crate) fn with_detail(model: &Model, detail: Detail) -> Self {
        let empty = Model::default();
        let board = Board {
            plan: Arc::new(Plan::new(&empty, Vec::new())),
            model: empty,
            slots: Vec::new(),
            detail,
            exit_ends: Ends::default(),
            wants_trees: false,
        };
        let mut engine = Self::showing(&board);
        engine.set_model(model);
        engine
    }

    /// An engine that has these results, and no tables yet.
    pub(super) fn showing(board: &Board) -> Self {
        Self {
            board: board.clone(),
            memos: board.slots.iter().map(|_| Memo::default()).collect(),
            spare: None,
            callees: Callees::default(),
            ends_stale: true,
        }
    }

    /// Goes on with another model. Nodes that it shares with the last one keep their results.
    pub fn set_model(&mut self, model: &Model) {
        self.callees.is_stale |= self.callees.systems != model.systems;
        self.callees.systems = model.systems.clone();
        let (model, uses) = model.flat();
        let old = &self.board;
        let mut new = Board {
            plan: Arc::new(Plan::new(&model, uses)),
            model: Model::clone(&model),
            slots: Vec::new(),
            detail: old.detail,
            exit_ends: Ends::default(),
            wants_trees: false,
        };
        let old_nodes = old.model.nodes.iter().enumerate();
        let old_indices: HashMap<&Id, usize> =
            old_nodes.map(|(index, node)| (&node.id, index)).collect();
        let mut memos = Vec::new();
        for (index, node) in model.nodes.iter().enumerate() {
            let links = new.plan.graph.links_from(index);
            let wired_outputs = links.fold(0, |bits, link| bits | 1 << link.from.port);
            let old_index = old_indices.get(&node.id).copied();
            let Some(old_index) = old_index.filter(|&index| old.def(index).is(node.block.def))
            else {
                new.slots.push(Slot {
                    outcome: Arc::default(),
                    ends: Arc::default(),
                    wired_outputs,
                    bytes: 0,
                    stale: true,
                    targets: None,
                    collapsed: None,
                });
                memos.push(Memo::default());
                continue;
            };
            let mut slot = old.slots[old_index].clone();
            // Below full detail, an output with no wire has not been made.
            slot.stale |= old.detail < Detail::Values && slot.wired_outputs != wired_outputs;
            // A search looks for the fewest steps only if they are wired.
            let steps = node.block.def.output("steps").map_or(0, |port| 1 << port);
            slot.stale |= (slot.wired_outputs ^ wired_outputs) & steps != 0;
            let old_block = &old.model.nodes[old_index].block;
            if *old_block == node.block {
                // Tables are kept for the very same parameters, which those of a model that was read again are not.
                new.model.nodes[index].block.params = old_block.params.clone();
            } else {
                slot.stale = true;
            }
            slot.stale |= !is_wired_alike(old, old_index, &new, index);
            slot.wired_outputs = wired_outputs;
            if node.block.calls().is_empty() {
                slot.targets = None;
                slot.collapsed = None;
            }
            new.slots.push(slot);
            memos.push(std::mem::take(&mut self.memos[old_index]));
        }
        self.board = new;
        self.memos = memos;
        self.ends_stale = true;
    }

    /// Puts `text` into the model's input node.
    ///
    /// # Errors
    /// If the model has no one input node, or the text is past the limit on its size.
    pub fn set_input(&mut self, text: impl Into<String>) -> Result<(), Error> {
        let input = self.board.plan.input.as_ref();
        let index = *input.map_err(|cause| Error::of(ErrorKind::NoInput, cause))?;
        let text = Text::new(text.into());
        limits::within(text.len(), limits::INPUT_BYTES, "the input's size in bytes")?;
        let node = &mut self.board.model.nodes[index];
        if let Some(param) = node.text_param() {
            node.block.set(param, Param::Text(text));
        }
        self.board.slots[index].stale = true;
        Ok(())
    }

    /// Runs what has changed, and reports on every node.
    pub fn evaluate(&mut self) -> Report {
        self.evaluate_unless(&Cancel::new())
            .expect("nothing else holds the flag that cancels")
    }

    /// As [`Engine::evaluate`], unless another thread raises `cancel` first.
    ///
    /// ```
    /// # use saedit::{Cancel, Engine, Model};
    /// # let model = Model::load("models/abc-ll.ron")?;
    /// let mut engine = Engine::new(&model);
    /// let cancel = Cancel::new();
    /// let for_another_thread = cancel.clone();
    /// for_another_thread.raise();
    /// assert!(engine.evaluate_unless(&cancel).is_err());
    /// # Ok::<(), saedit::Error>(())
    /// ```
    ///
    /// # Errors
    /// If it was cancelled. The nodes that had finished keep their results, and the next evaluation does the rest.
    pub fn evaluate_unless(&mut self, cancel: &Cancel) -> Result<Report, Cancelled> {
        // A limit is an error on its node, so this is the only way in which a run ends early.
        self.run(cancel).map_err(|_| Cancelled)?;
        Ok(self.report())
    }

    /// The report on a finished run.
    pub(crate) fn report(&self) -> Report {
        self.board.report()
    }

    /// The verdict of a finished run.
    pub(crate) fn verdict(&self) -> Verdict {
        self.board.decision().verdict
    }

    /// Brings every node up to date. If it is cancelled, the next run picks up where it stopped.
    pub(crate) fn run(&mut self, cancel: &Cancel) -> Result<(), Halt> {
        let plan = self.board.plan.clone();
        let mut held = Held::default();
        self.run_nodes(&plan.early, &mut held, cancel)?;
        if self.ends_stale {
            if plan.callers.is_empty() {
                self.update_ends();
            } else {
                self.link_calls(cancel)?;
            }
            self.ends_stale = false;
        }
        self.run_nodes(&plan.late, &mut held, cancel)
    }

    /// Runs the nodes that depend on no end symbols.
    pub(super) fn run_early(&mut self, cancel: &Cancel) -> Result<(), Halt> {
        let plan = self.board.plan.clone();
        self.run_nodes(&plan.early, &mut Held::default(), cancel)
    }

    /// Calls `work` with a node's context after a finished run. It may use the node's tables, and changes no result.
    pub(super) fn consult<T>(
        &mut self,
        node: usize,
        cancel: &Cancel,
        work: impl FnOnce(&mut Cx) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        let mut scratch = Outcome {
            outputs: vec![None; self.board.def(node).outputs.len()],
            ..Outcome::default()
        };
        self.board
            .with_context(node, &mut self.memos[node], cancel, &mut scratch, work)
    }

    pub(super) fn update_ends(&mut self) {
        for (node, ends) in ends::compute(&self.board).into_iter().enumerate() {
            let needs_them = self.board.role(node).judges();
            let slot = &mut self.board.slots[node];
            if needs_them && *slot.ends != ends {
                slot.ends = Arc::new(ends);
                slot.stale = true;
            }
        }
    }

    /// `nodes` come cut by cut.
    fn run_nodes(&mut self, nodes: &[usize], held: &mut Held, cancel: &Cancel) -> Result<(), Halt> {
        for (place, &node) in nodes.iter().enumerate() {
            if held.passed.is_none() {
                if self.board.slots[node].stale {
                    cancel.check()?;
                    if self.board.slots[node].targets.is_some() {
                        self.run_caller(node, cancel)?;
                    } else if self.is_heavy(node) {
                        self.run_at_once(&nodes[place..], cancel)?;
                    } else {
                        self.run_alone(node, cancel)?;
                    }
                }
                // Kept results count too, so the same node meets the limit however the model came to be.
                held.bytes += self.board.slots[node].bytes;
                held.passed = self.board.check_memory(held.bytes).err();
            }
            if let Some(limit) = &held.passed {
                self.fail(node, limit.to_string());
                // There may be room next time.
                self.board.slots[node].stale = true;
            }
        }
        Ok(())
    }

    pub(super) fn run_alone(&mut self, node: usize, cancel: &Cancel) -> Result<(), Halt> {
        self.run_instead(node, cancel, self.board.def(node).run)
    }

    /// Runs `work` as if it were the node's block.
    pub(super) fn run_instead(
        &mut self,
        node: usize,
        cancel: &Cancel,
        work: impl FnOnce(&mut Cx) -> Result<(), Stop>,
    ) -> Result<(), Halt> {
        let mut outcome = self.spare.take().unwrap_or_default();
        let memo = &mut self.memos[node];
        self.board
            .run_as(node, memo, Arc::make_mut(&mut outcome), cancel, work)?;
        self.store(node, outcome);
        Ok(())
    }

    /// Whether a node reads enough to be worth the trip to another thread.
    fn is_heavy(&self, node: usize) -> bool {
        const HEAVY: usize = if cfg!(test) { 4 } else { 20_000 };
        let feeds = &self.board.plan.feeds[node];
        feeds
            .iter()
            .any(|feed| match self.board.value(feed.source) {
                Some(Value::SymbolList(list)) => list.len() >= HEAVY,
                Some(Value::Text(text)) => text.len() >= HEAVY,
                _ => false,
            })
    }

    /// Runs the first of `nodes`, and beside it the next heavy ones of its cut.
    fn run_at_once(&mut self, nodes: &[usize], cancel: &Cancel) -> Result<(), Halt> {
        struct Job {
            node: usize,
            memo: Memo,
            outcome: Outcome,
            result: Result<(), Halt>,
        }
        let cuts = &self.board.plan.graph.cuts;
        let cut = nodes
            .iter()
            .copied()
            .take_while(|&node| cuts[node] == cuts[nodes[0]]);
        // Their memory is counted only afterwards, so only a few may run ahead of the count.
        let heavy: Vec<usize> = cut
            .filter(|&node| self.board.slots[node].stale && self.is_heavy(node))
            .filter(|&node| self.board.slots[node].targets.is_none())
            .take(2 * rayon::current_num_threads())
            .collect();
        if let [node] = heavy[..] {
            return self.run_alone(node, cancel);
        }
        let job = |node: usize| Job {
            node,
            memo: std::mem::take(&mut self.memos[node]),
            outcome: Outcome::default(),
            result: Ok(()),
        };
        let mut jobs: Vec<Job> = heavy.into_iter().map(job).collect();
        jobs.par_iter_mut().with_max_len(1).for_each(|job| {
            job.result = self
                .board
                .run_node(job.node, &mut job.memo, &mut job.outcome, cancel);
        });
        let mut result = Ok(());
        for job in jobs {
            self.memos[job.node] = job.memo;
            match job.result {
                Ok(()) => self.store(job.node, Arc::new(job.outcome)),
                Err(halt) => result = Err(halt),
            }
        }
        result
    }

    /// Puts a node in error, for a cause that lies outside its block.
    pub(super) fn fail(&mut self, node: usize, message: String) {
        let outcome = Outcome {
            state: State::Failed,
            message,
            outputs: vec![None; self.board.def(node).outputs.len()],
            ..Outcome::default()
        };
        self.store(node, Arc::new(outcome));
    }

    /// Keeps a node's new outcome, and marks the nodes that it feeds.
    pub(super) fn store(&mut self, node: usize, outcome: Arc<Outcome>) {
        let board = &mut self.board;
        let bytes = board.added_bytes(node, &outcome);
        let slot = &mut board.slots[node];
        slot.bytes = bytes;
        slot.stale = false;
        let mut old = std::mem::replace(&mut slot.outcome, outcome);
        // A report may still hold the old outcome. If none does, its room is used again.
        if let Some(unshared) = Arc::get_mut(&mut old) {
            unshared.clear();
            self.spare = Some(old);
        }
        for link in board.plan.graph.links_from(node) {
            board.slots[link.to.node].stale = true;
            self.ends_stale |= ends::depend_on(board.model.input_def(link.to));
        }
    }
}

/// Whether a node has its wires from the same outputs of the same nodes in both models.
fn is_wired_alike(old: &Board, old_node: usize, new: &Board, new_node: usize) -> bool {
    let old_feeds = &old.plan.feeds[old_node];
    let new_feeds = &new.plan.feeds[new_node];
    old_feeds.len() == new_feeds.len()
        && old_feeds.iter().zip(new_feeds).all(|(before, now)| {
            before.port == now.port
                && before.source.port == now.source.port
                && old.model.nodes[before.source.node].id == new.model.nodes[now.source.node].id
        })
}
