//! The keys that the editors of texts read themselves, and what is common to all keys.
//!
//! A browser keeps many keys for itself, so some differ there.

use egui::{Key, KeyboardShortcut, Modifiers};

use super::platform::IS_BROWSER;

pub(crate) const NONE: Modifiers = Modifiers::NONE;
pub(crate) const SHIFT: Modifiers = Modifiers::SHIFT;
pub(crate) const CTRL: Modifiers = Modifiers::COMMAND;
pub(crate) const CTRL_SHIFT: Modifiers = CTRL.plus(SHIFT);
pub(crate) const ALT: Modifiers = Modifiers::ALT;
pub(crate) const ALT_SHIFT: Modifiers = ALT.plus(SHIFT);

#[derive(Clone, Copy)]
pub(crate) struct Keys {
    on_desktop: KeyboardShortcut,
    pub in_browser: KeyboardShortcut,
}

impl Keys {
    const fn new(modifiers: Modifiers, key: Key) -> Self {
        Self {
            on_desktop: KeyboardShortcut::new(modifiers, key),
            in_browser: KeyboardShortcut::new(modifiers, key),
        }
    }

    const fn or_in_browser(self, modifiers: Modifiers, key: Key) -> Self {
        Self {
            in_browser: KeyboardShortcut::new(modifiers, key),
            ..self
        }
    }

    /// Those that hold where this program runs.
    pub(crate) const fn here(self) -> KeyboardShortcut {
        if IS_BROWSER {
            self.in_browser
        } else {
            self.on_desktop
        }
    }

    /// As a hint names them.
    pub(crate) fn shown(self, egui: &egui::Context) -> String {
        egui.format_shortcut(&self.here())
            .replace("Period", ".")
            .replace("Comma", ",")
    }
}

/// A shortcut also matches with Shift or Alt held, so those that ask for more go first. This sorts them so.
pub(crate) fn rank(keys: &KeyboardShortcut) -> u8 {
    u8::from(!keys.modifiers.shift) + u8::from(!keys.modifiers.alt)
}

// In any text's tab.
pub(crate) const FIND: Keys = Keys::new(CTRL, Key::F);
pub(crate) const FIND_NEXT: Keys = Keys::new(NONE, Key::F3);
pub(crate) const FIND_PREVIOUS: Keys = Keys::new(SHIFT, Key::F3);

// In a grammar.
pub(crate) const DEFINITION: Keys = Keys::new(NONE, Key::F12).or_in_browser(NONE, Key::F4);
pub(crate) const NEXT_USE: Keys = Keys::new(SHIFT, Key::F12).or_in_browser(SHIFT, Key::F4);
pub(crate) const RENAME_SYMBOL: Keys = Keys::new(NONE, Key::F2);
pub(crate) const NEXT_PROBLEM: Keys = Keys::new(NONE, Key::F8);
pub(crate) const FIX: Keys = Keys::new(ALT, Key::Enter);

// In a source.
pub(crate) const PREVIOUS_TOKEN: Keys = Keys::new(CTRL, Key::ArrowLeft);
pub(crate) const NEXT_TOKEN: Keys = Keys::new(CTRL, Key::ArrowRight);
pub(crate) const EXTEND_BACKWARD: Keys = Keys::new(CTRL_SHIFT, Key::ArrowLeft);
pub(crate) const EXTEND_FORWARD: Keys = Keys::new(CTRL_SHIFT, Key::ArrowRight);
pub(crate) const PAIR: Keys = Keys::new(CTRL, Key::M).or_in_browser(NONE, Key::F4);
pub(crate) const GROW: Keys = Keys::new(ALT, Key::ArrowUp);
pub(crate) const SHRINK: Keys = Keys::new(ALT, Key::ArrowDown);
pub(crate) const FOLD: Keys = Keys::new(CTRL, Key::Period).or_in_browser(NONE, Key::F8);
pub(crate) const UNFOLD: Keys = Keys::new(CTRL, Key::Comma).or_in_browser(SHIFT, Key::F8);
pub(crate) const INDENT: Keys = Keys::new(CTRL, Key::B);
pub(crate) const ADD_TO_TREE: Keys = Keys::new(CTRL, Key::Enter);
pub(crate) const DELETE_FROM_TREE: Keys = Keys::new(ALT, Key::Delete);
pub(crate) const RETYPE: Keys = Keys::new(CTRL, Key::R).or_in_browser(NONE, Key::F2);

/// A row of the shortcut sheet.
pub(crate) struct Row {
    pub what: &'static str,
    pub keys: &'static [Keys],
}

#[rustfmt::skip]
pub(crate) static IN_TEXT: &[Row] = &[
    Row { what: "In a text's tab: find", keys: &[FIND] },
    Row { what: "Next; previous match", keys: &[FIND_NEXT, FIND_PREVIOUS] },
];

#[rustfmt::skip]
pub(crate) static IN_GRAMMAR: &[Row] = &[
    Row { what: "In a grammar: definition; use", keys: &[DEFINITION, NEXT_USE] },
    Row { what: "Rename a symbol", keys: &[RENAME_SYMBOL] },
    Row { what: "Next problem; fix it", keys: &[NEXT_PROBLEM, FIX] },
];

#[rustfmt::skip]
pub(crate) static IN_SOURCE: &[Row] = &[
    Row { what: "In a source: next token; pair", keys: &[NEXT_TOKEN, PAIR] },
    Row { what: "Grow; shrink the selection", keys: &[GROW, SHRINK] },
    Row { what: "Fold; unfold all", keys: &[FOLD, UNFOLD] },
    Row { what: "Indent", keys: &[INDENT] },
    Row { what: "Add; delete a tree's node", keys: &[ADD_TO_TREE, DELETE_FROM_TREE] },
    Row { what: "Retype a token", keys: &[RETYPE] },
];

pub(crate) fn rows() -> impl Iterator<Item = &'static Row> {
    IN_TEXT.iter().chain(IN_GRAMMAR).chain(IN_SOURCE)
}
