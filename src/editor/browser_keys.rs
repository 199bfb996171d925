//! Which keys are the editor's in a browser.

use egui::{Key, KeyboardShortcut};

use super::{actions, bindings};

/// Whether the browser must not act on these keys too.
pub(crate) fn are_claimed(pressed: KeyboardShortcut) -> bool {
    let modifiers = pressed.modifiers;
    let is_function_key = (Key::F1..=Key::F12).contains(&pressed.logical_key);
    // Any other key may be typing.
    let is_command = modifiers.command || modifiers.alt || is_function_key;
    // The browser makes the clipboard's events of these.
    let is_for_clipboard =
        modifiers.command && matches!(pressed.logical_key, Key::X | Key::C | Key::V);
    is_command && !is_for_clipboard && all().any(|keys| keys == pressed)
}

fn all() -> impl Iterator<Item = KeyboardShortcut> {
    let of_actions = actions::ALL.iter().filter_map(|entry| entry.browser_keys);
    let in_texts = bindings::rows().flat_map(|row| row.keys);
    of_actions.chain(in_texts.map(|keys| keys.in_browser))
}

#[cfg(test)]
mod tests {
    use egui::Modifiers;

    use super::*;
    use crate::editor::bindings::{ALT, ALT_SHIFT, CTRL, CTRL_SHIFT, NONE, Row, SHIFT};
    use crate::editor::command::Action;

    /// What Chrome, Firefox, Safari or the system under them keeps, or what people need their browser to do.
    const RESERVED: &[(Modifiers, &str)] = &[
        (NONE, "F5 F6 F7 F11 F12"),
        (SHIFT, "F5 F6 F7 F11 F12 Escape"),
        (
            CTRL,
            "N T W Q L R E K J H M P U I Tab PageUp PageDown Space",
        ),
        (CTRL, "0 1 2 3 4 5 6 7 8 9 + = - , . [ ] F4 F5 F6"),
        (CTRL_SHIFT, "N T W Q R D M I J C A B E K O P S Tab Delete"),
        (CTRL_SHIFT, "PageUp PageDown"),
        (ALT, "D E F V S B T H Home Left Right Tab Space F4"),
        (ALT, "0 1 2 3 4 5 6 7 8 9"),
        (ALT_SHIFT, "A B C I N P T W X Z"),
    ];

    fn reserved() -> Vec<KeyboardShortcut> {
        let mut reserved = Vec::new();
        for &(modifiers, names) in RESERVED {
            for name in names.split(' ') {
                let key = Key::from_name(name).unwrap();
                reserved.push(KeyboardShortcut::new(modifiers, key));
            }
        }
        reserved
    }

    #[test]
    fn no_shortcut_is_the_browsers_own() {
        for keys in reserved() {
            assert!(!all().any(|ours| ours == keys), "{keys:?}");
            assert!(!are_claimed(keys), "{keys:?}");
        }
    }

    fn assert_distinct(keys: &[KeyboardShortcut]) {
        for (index, one) in keys.iter().enumerate() {
            assert!(!keys[..index].contains(one), "{one:?}");
        }
    }

    #[test]
    fn no_keys_mean_two_things_in_one_place() {
        let on_canvas = actions::ALL.iter().filter_map(|entry| entry.browser_keys);
        assert_distinct(&on_canvas.collect::<Vec<_>>());
        for own in [bindings::IN_GRAMMAR, bindings::IN_SOURCE] {
            let rows = own.iter().chain(bindings::IN_TEXT);
            let in_text = rows.flat_map(|row: &Row| row.keys).map(|it| it.in_browser);
            // These two give way in a text's tab.
            let others = (actions::ALL.iter())
                .filter(|entry| !matches!(entry.action, Action::Rename | Action::Supply))
                .filter_map(|entry| entry.browser_keys);
            assert_distinct(&in_text.chain(others).collect::<Vec<_>>());
        }
    }

    #[test]
    fn only_what_the_browser_does_itself_loses_its_keys() {
        let lost = (actions::ALL.iter())
            .filter(|entry| entry.keys.is_some() && entry.browser_keys.is_none())
            .map(|entry| entry.label);
        let expected = [
            "Quit",
            "Larger Interface",
            "Smaller Interface",
            "Normal Interface",
        ];
        assert_eq!(lost.collect::<Vec<_>>(), expected);
    }

    #[test]
    fn commands_are_claimed_but_not_typing_or_the_clipboard() {
        let is_claimed = |modifiers, key| are_claimed(KeyboardShortcut::new(modifiers, key));
        assert!([Key::S, Key::O, Key::F, Key::D].map(|key| is_claimed(CTRL, key)) == [true; 4]);
        assert!([Key::F1, Key::F3, Key::F10].map(|key| is_claimed(NONE, key)) == [true; 3]);
        assert!([Key::X, Key::C, Key::V].map(|key| is_claimed(CTRL, key)) == [false; 3]);
        assert!(!is_claimed(SHIFT, Key::A) && !is_claimed(NONE, Key::Minus));
    }
}
