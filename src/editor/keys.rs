//! The keys, and the sheet that lists them.

use egui::{Event, KeyboardShortcut, Ui};

use super::actions::{self, Entry};
use super::bindings;
use super::command::{Action, Command};
use super::context::Context;
use super::platform::IS_BROWSER;
use super::tab::{Part, Tab};

/// Sends the commands of the keys that were pressed in this frame.
pub(crate) fn follow(cx: &Context, canvas_has_arrows: bool) {
    let is_typing = cx.egui.text_edit_focused()
        || egui::Popup::is_any_open(&cx.egui)
        || matches!(cx.active_tab, Tab::Node(_));
    let is_drawing =
        matches!(&cx.active_tab, Tab::Node(tab) if matches!(tab.part, Part::Drawing(_)));
    let is_in_text = matches!(&cx.active_tab, Tab::Node(tab) if matches!(tab.part, Part::Text(_)));
    let is_live = |entry: &&Entry| match entry.action {
        _ if is_typing && entry.yields => false,
        // There, F2 renames a symbol and Ctrl+Enter adds to the tree.
        Action::Rename | Action::Supply if is_in_text => false,
        // A browser reports both the keys and the clipboard's event.
        Action::Cut | Action::Copy | Action::Paste if IS_BROWSER => false,
        Action::Nudge(_) if !canvas_has_arrows => false,
        Action::Rename if is_drawing => false,
        action => action.is_enabled(cx),
    };
    let mut live: Vec<(KeyboardShortcut, Action)> = actions::ALL
        .iter()
        .filter(is_live)
        .filter_map(|entry| Some((entry.keys?, entry.action)))
        .collect();
    live.sort_by_key(|(keys, _)| bindings::rank(keys));
    for (keys, action) in live {
        if take_shortcut(&cx.egui, keys) {
            cx.send(action);
        }
    }
    if !is_typing {
        follow_clipboard(cx);
    }
}

/// Whether these keys were pressed. If so, no field gets to see them.
fn take_shortcut(egui: &egui::Context, keys: KeyboardShortcut) -> bool {
    if !egui.input_mut(|input| input.consume_shortcut(&keys)) {
        return false;
    }
    // The letter of Shift+A must not land in the field that it opens. Ctrl gives no letter, so any text that comes
    // with it was typed just before, and has to be kept.
    if !keys.modifiers.command {
        egui.input_mut(|input| {
            input
                .events
                .retain(|event| !matches!(event, Event::Text(_)))
        });
    }
    egui.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
    true
}

/// The window system reports the clipboard's keys as events of their own.
fn follow_clipboard(cx: &Context) {
    let has_items = cx.selection().has_items();
    cx.egui.input(|input| {
        for event in &input.events {
            match event {
                Event::Copy if has_items => cx.send(Action::Copy),
                Event::Cut if has_items => cx.send(Action::Cut),
                Event::Paste(text) => cx.send(Command::Paste(text.clone())),
                _ => {}
            }
        }
    });
}

/// What the sheet lists besides the keys of actions, each with how it is done.
const GESTURES: &[(&str, &str)] = &[
    ("Add a block", "double-click the canvas"),
    ("Edit a node", "click its text, or Enter"),
    ("Draw or move a wire", "drag from a port"),
    ("Reach a folded port", "drop the wire on the node"),
    ("Put a node into a wire", "drop it on the wire"),
    ("Select several", "drag on the canvas, or Shift+click"),
    ("Move off the grid", "Alt+drag"),
];

/// The same, after the keys in texts.
const MORE_GESTURES: &[(&str, &str)] = &[
    ("In a drawing: add a state", "click, or N"),
    ("Arrow, loop", "drag to a state, or A and Enter"),
    ("Start, final; name, label", "S, F; Enter"),
    ("Select a state, an arrow", "Left, Right; Up, Down"),
    ("Move a state", "drag to a free spot, Shift+arrows"),
    ("Lay out, text; pan", "L, T; Ctrl+arrows"),
    ("Move, maximise a tab", "drag, double-click its title"),
    ("Pan", "drag with the middle or right button"),
    ("Zoom", "wheel, or pinch"),
];

fn sheet_rows(egui: &egui::Context) -> Vec<(&'static str, String)> {
    let mut rows = Vec::new();
    for entries in actions::ALL.chunk_by(|a, b| a.label == b.label) {
        let keys = entries.iter().filter_map(|entry| entry.keys);
        let keys: Vec<String> = keys.map(|keys| egui.format_shortcut(&keys)).collect();
        if !keys.is_empty() {
            rows.push((entries[0].label.trim_end_matches('…'), keys.join(", ")));
        }
    }
    rows.extend(GESTURES.iter().map(|&(what, how)| (what, how.into())));
    for row in bindings::rows() {
        let keys = row.keys.iter().map(|it| egui.format_shortcut(&it.here()));
        rows.push((row.what, keys.collect::<Vec<_>>().join("; ")));
    }
    rows.extend(MORE_GESTURES.iter().map(|&(what, how)| (what, how.into())));
    rows
}

pub(crate) fn show_sheet(ui: &mut Ui) {
    let rows = sheet_rows(ui.ctx());
    let height = ui.ctx().content_rect().height() - 130.0;
    // A dialog offers only the room that it took in the last frame, so the sheet has to ask for more.
    let area = egui::ScrollArea::both()
        .max_height(height)
        .min_scrolled_height(height);
    area.show(ui, |ui| {
        ui.horizontal_top(|ui| {
            for (number, column) in rows.chunks(rows.len().div_ceil(3)).enumerate() {
                let grid = egui::Grid::new(number).striped(true);
                grid.min_row_height(0.0)
                    .spacing([10.0, 3.0])
                    .show(ui, |ui| {
                        for (what, how) in column {
                            ui.label(*what);
                            ui.weak(how);
                            ui.end_row();
                        }
                    });
                ui.add_space(12.0);
            }
        });
    });
}
