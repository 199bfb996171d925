//! Keeping the browser from acting on the editor's keys.

use egui::{Key, KeyboardShortcut, Modifiers};
use wasm_bindgen::prelude::JsCast;
use web_sys::{HtmlInputElement, KeyboardEvent};

use super::events::{listen, window};

pub(crate) fn claim(egui: &egui::Context, are_claimed: fn(KeyboardShortcut) -> bool) {
    let egui = egui.clone();
    listen(&window(), "keydown", move |event| {
        let Some(event) = event.dyn_ref::<KeyboardEvent>() else {
            return;
        };
        if egui.os().is_mac() && is_typing_with_option(event) {
            // The field gets its letter, and the editor sees no shortcut.
            event.stop_propagation();
        } else if shortcut(event).is_some_and(are_claimed) {
            event.prevent_default();
        }
    });
}

/// The keys as eframe reads them.
fn shortcut(event: &KeyboardEvent) -> Option<KeyboardShortcut> {
    let key = Key::from_name(&event.key()).or_else(|| Key::from_name(&event.code()))?;
    let modifiers = Modifiers {
        alt: event.alt_key(),
        shift: event.shift_key(),
        command: event.ctrl_key() || event.meta_key(),
        ..Modifiers::NONE
    };
    Some(KeyboardShortcut::new(modifiers, key))
}

/// On a Mac, Alt with a letter is how `@`, `|` or an accent is typed.
fn is_typing_with_option(event: &KeyboardEvent) -> bool {
    let key = event.key();
    let is_in_field = (event.target()).is_some_and(|it| it.has_type::<HtmlInputElement>());
    let is_character = key.chars().count() == 1 || key == "Dead";
    event.alt_key() && !event.ctrl_key() && !event.meta_key() && is_in_field && is_character
}
