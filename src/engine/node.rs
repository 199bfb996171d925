//! Running one node, and passing on the errors and rejections that reach it.

use std::sync::Arc;

use super::Engine;
use crate::blocks::{Cx, Detail, Flow, Memo, Outcome, Role, State, Stop, Value};
use crate::limits::{Cancel, Halt};
use crate::model::{Id, Socket};
use crate::text::{quoted, series};

impl Engine {
    /// `room` is a list to keep the outputs in.
    pub(super) fn run_node(
        &self,
        node: usize,
        memo: &mut Memo,
        room: Vec<Option<Value>>,
        cancel: &Cancel,
    ) -> Result<Outcome, Halt> {
        let def = self.model.nodes[node].block.def;
        let sources = &self.plan.graph.sources[node];
        let mut outcome = Outcome { outputs: room, ..Outcome::default() };
        outcome.outputs.clear();
        outcome.outputs.resize_with(def.outputs.len(), || None);
        let missing = || def.inputs.iter().zip(sources).filter(|(port, source)| port.required && source.is_none());
        if missing().next().is_some() {
            let message = format!("needs a wire into {}", series(missing().map(|(port, _)| port.label.into()), "and"));
            return Ok(Outcome { state: State::Failed, message, ..outcome });
        }
        if let Some(cause) = self.cause(node, State::Failed) {
            let message = format!("not run: {} is in error", quoted(&cause));
            return Ok(Outcome { state: State::Failed, message, cause: Some(cause), ..outcome });
        }

        let result;
        (result, outcome) = self.with_context(node, memo, cancel, outcome, def.run);
        let sees_rejection = matches!(def.role, Role::Display | Role::Composition { sees_rejection: true });
        let blocked = self.cause(node, State::Rejected).filter(|_| !sees_rejection || result == Err(Stop::Blocked));
        (outcome.state, outcome.message) = match (result, blocked) {
            (Err(Stop::Cancelled), _) => return Err(Halt::Cancelled),
            (Err(Stop::Error(message)), _) => (State::Failed, message),
            (_, Some(cause)) => {
                let speaks = self.detail > Detail::Verdict;
                let message = if speaks { format!("not run: {} rejected", quoted(&cause)) } else { String::new() };
                outcome.cause = Some(cause);
                (State::Rejected, message)
            }
            (Err(Stop::Reject(message)), None) => (State::Rejected, message),
            (Err(Stop::Blocked), None) => (State::Failed, "an input has no value".into()),
            (Ok(()), None) => return Ok(outcome),
        };
        outcome.outputs.fill(None);
        Ok(outcome)
    }

    /// Calls `work` with what the node's block would be given now.
    pub(super) fn with_context<T>(
        &self,
        node: usize,
        memo: &mut Memo,
        cancel: &Cancel,
        outcome: Outcome,
        work: impl FnOnce(&mut Cx) -> T,
    ) -> (T, Outcome) {
        let (wired, mut inputs) = (&self.plan.wired[node], Vec::new());
        let input = |&(port, from): &(usize, Socket)| (port, self.slots[from.node].outcome.outputs[from.port].as_ref());
        let mut few = [(0, None); 4];
        let inputs: &[_] = if wired.len() <= few.len() {
            few.iter_mut().zip(wired).for_each(|(slot, wire)| *slot = input(wire));
            &few[..wired.len()]
        } else {
            inputs.extend(wired.iter().map(input));
            &inputs
        };
        let (block, slot) = (&self.model.nodes[node].block, &self.slots[node]);
        let mut cx = Cx {
            block,
            inputs,
            ends: &slot.ends,
            wired_outputs: slot.wired_outputs,
            detail: self.detail,
            cancel,
            memo,
            outcome,
        };
        (work(&mut cx), cx.outcome)
    }

    /// Where it began, if one of the node's inputs has no value because its source is in `state`.
    fn cause(&self, node: usize, state: State) -> Option<Id> {
        let inputs = self.model.nodes[node].block.def.inputs;
        // A guard that rejected stops nothing.
        let stops = |port: usize| state == State::Failed || !matches!(inputs[port].flow, Flow::Guard);
        self.plan.wired[node].iter().find_map(|&(port, source)| {
            let outcome: &Arc<Outcome> = &self.slots[source.node].outcome;
            let began = || outcome.cause.clone().unwrap_or_else(|| self.model.nodes[source.node].id.clone());
            (outcome.state == state && outcome.outputs[source.port].is_none() && stops(port)).then(began)
        })
    }
}
