//! What can be done in a grammar's text, with the buttons and keys for it.

use egui::{Button, KeyboardShortcut, Ui};

use super::knowledge::Knowledge;
use crate::editor::bindings::{self, Keys};
use crate::editor::widgets;

#[derive(Clone, Copy)]
pub(super) enum Action {
    Find,
    Definition,
    NextUse,
    Rename,
    NextProblem,
    /// Of the problem that is shown below the text.
    Fix,
}

struct Binding {
    keys: KeyboardShortcut,
    action: Action,
    /// The label and the name of its button, if it has one above the text.
    button: Option<[&'static str; 2]>,
}

const fn bind(keys: Keys, action: Action, button: Option<[&'static str; 2]>) -> Binding {
    Binding {
        keys: keys.here(),
        action,
        button,
    }
}

#[rustfmt::skip]
static BINDINGS: &[Binding] = &[
    bind(bindings::FIND, Action::Find, Some(["Find", "Find in the text"])),
    bind(bindings::DEFINITION, Action::Definition, Some(["Definition", "Go to the symbol's rules"])),
    bind(bindings::NEXT_USE, Action::NextUse, Some(["Next use", "Go to the symbol's next use"])),
    bind(bindings::RENAME_SYMBOL, Action::Rename, Some(["Rename…", "Give the symbol another name"])),
    bind(bindings::NEXT_PROBLEM, Action::NextProblem, Some(["Next problem", "Go to the next problem"])),
    bind(bindings::FIX, Action::Fix, None),
];

pub(super) fn take_key(ui: &Ui) -> Option<Action> {
    // A shortcut also matches with Shift held, so the next use is tried before the definition.
    let mut backwards = BINDINGS.iter().rev();
    let pressed = backwards.find(|it| ui.input_mut(|input| input.consume_shortcut(&it.keys)));
    pressed.map(|binding| binding.action)
}

pub(super) fn show_buttons(ui: &mut Ui, known: &Knowledge, cursor: usize) -> Option<Action> {
    ui.spacing_mut().item_spacing.x = 4.0;
    let symbol = known.symbol_at(cursor).map(|found| found.symbol);
    let mut clicked = None;
    for binding in BINDINGS {
        let Some([label, name]) = binding.button else {
            continue;
        };
        let is_enabled = match binding.action {
            Action::Find | Action::Fix => true,
            Action::Definition => symbol.is_some_and(|symbol| !symbol.is_terminal),
            Action::NextUse | Action::Rename => symbol.is_some(),
            Action::NextProblem => known.problems().any(|(span, _)| span.is_some()),
        };
        let tip = format!("{name} ({})", ui.ctx().format_shortcut(&binding.keys));
        let response = ui
            .add_enabled(is_enabled, Button::new(label))
            .on_hover_text(&tip)
            .on_disabled_hover_text(&tip);
        if widgets::name(&response, name).clicked() {
            clicked = Some(binding.action);
        }
    }
    clicked
}
