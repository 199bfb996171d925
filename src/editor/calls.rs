//! The ways into the sub-systems that a parser calls.

use std::sync::Arc;

use egui::Ui;

use super::call_step::CallStep;
use super::command::{Action, Command};
use super::context::Context;
use super::scene::layout::laid_out;
use crate::block_kit::Outcome;
use crate::engine::WhichCall;
use crate::model::{Edit, Model, Node};
use crate::text::{grouped, printable, quoted, shorten};

/// What a new sub-system to call begins as.
const SKELETON: &str = r#"Model(version: 1, nodes: [], systems: [(name: "new", nodes: [
    (id: "tokens", block: Inlet(type: SymbolList)),
    (id: "G1", block: GrammarSource(rules: "A -> a")),
    (id: "g1", block: LlParser()),
    (id: "remaining", block: Outlet(type: SymbolList)),
], wires: [("tokens.out", "g1.tokens"), ("G1.grammar", "g1.grammar"), ("g1.remaining", "remaining.in")])])"#;

fn outcome<'a>(cx: &'a Context, node: &Node) -> Option<&'a Outcome> {
    Some(&cx.report(&node.id)?.outcome)
}

/// One of the calls that a node has made, by its number from 0.
pub(crate) fn made(cx: &Context, node: &Node, number: usize) -> Option<CallStep> {
    let made = outcome(cx, node)?.calls.as_ref()?.made.get(number)?;
    let (_, system) = node.block.calls().get(made.call)?;
    Some(CallStep {
        caller: node.id.clone(),
        system: system.as_str().into(),
        which: WhichCall::Made(number),
    })
}

/// The call, however far within, in which the node's trouble began.
fn failed(cx: &Context, node: &Node) -> Option<CallStep> {
    let calls = outcome(cx, node)?.calls.as_ref()?;
    Some(CallStep {
        caller: node.id.clone(),
        system: calls.failed_system.clone()?,
        which: WhichCall::Failed,
    })
}

/// The next call that a node makes from this token of the Tokenizer's list on; or else its last.
fn next_from(cx: &Context, node: &Node, token: Option<usize>) -> Option<CallStep> {
    let outcome = outcome(cx, node)?;
    let calls = &outcome.calls.as_ref()?.made;
    let tokens = &outcome.stretch.as_ref()?.tokens;
    let before = calls.partition_point(|made| tokens.token(made.tokens.start) < token);
    made(cx, node, before.min(calls.len().checked_sub(1)?))
}

/// The call that the debugger steps into.
pub(crate) fn next_of_selected(cx: &Context) -> Option<CallStep> {
    let node = cx.scene().node(cx.selection().only_node()?)?;
    next_from(cx, node, cx.progress.token)
}

/// The path to a call of a node on the open canvas.
pub(crate) fn path_to(cx: &Context, step: &CallStep) -> Vec<crate::model::Id> {
    [cx.document().inside(), &[step.to_id()]].concat()
}

/// For the inspector: a button for each sub-system that a node calls, which opens it or else makes it.
pub(crate) fn show_openers(ui: &mut Ui, cx: &Context, node: &Node) {
    let pairs = node.block.calls();
    for (pair, (_, system)) in pairs.iter().enumerate() {
        if system.is_empty() || pairs[..pair].iter().any(|(_, other)| other == system) {
            continue;
        }
        let exists = cx.scene().model.systems.contains_key(system.as_str());
        let verb = if exists { "Open" } else { "Make" };
        let name = quoted(&shorten(system, 24));
        if !ui.button(format!("{verb} the sub-system {name}")).clicked() {
            continue;
        }
        if !exists {
            cx.send(Command::EditWhole(Edit::Define(
                system.as_str().into(),
                skeleton(),
            )));
        }
        let calls = outcome(cx, node).and_then(|outcome| outcome.calls.as_ref());
        let first = calls.and_then(|calls| calls.made.iter().position(|made| made.call == pair));
        let step = CallStep {
            caller: node.id.clone(),
            system: system.as_str().into(),
            which: WhichCall::Made(first.unwrap_or(0)),
        };
        cx.send(Command::GoInside(path_to(cx, &step)));
    }
}

fn skeleton() -> Option<Arc<Model>> {
    let model = Model::from_ron(SKELETON).expect("the skeleton is sound");
    laid_out(model).systems.into_values().next()
}

/// For the debugger, whose node is about to read `token`.
pub(crate) fn show_steps_in(ui: &mut Ui, cx: &Context, node: &Node, token: Option<usize>) {
    let Some(step) = next_from(cx, node, token) else {
        return;
    };
    ui.horizontal_wrapped(|ui| {
        if let WhichCall::Made(number) = step.which {
            let system = quoted(&shorten(&step.system, 24));
            let label = format!("Step into call {}: {system}", grouped(number as u64 + 1));
            let keys = Action::StepInto.shown_keys(ui.ctx());
            if ui.button(printable(&label)).on_hover_text(keys).clicked() {
                cx.send(Command::DebugCall(step));
            }
        }
        if let Some(step) = failed(cx, node)
            && ui.button("Go to the call that failed").clicked()
        {
            cx.send(Command::DebugCall(step));
        }
    });
}
