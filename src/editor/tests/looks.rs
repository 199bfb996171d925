//! Themes, names, glyphs and room.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use egui::accesskit::Action;
use egui::{FontFamily, Theme};

use super::*;
use crate::editor::command::Command;
use crate::editor::scene::{Scene, layout};
use crate::editor::{actions, laid_out, theme};

/// Two nodes whose cards overlap.
pub(super) fn overlap(scene: &Scene) -> Option<[&str; 2]> {
    let mut pairs = (0..scene.cards.len()).flat_map(|a| (0..a).map(move |b| [a, b]));
    let pair = pairs.find(|&[a, b]| scene.cards[a].rect.intersects(scene.cards[b].rect))?;
    Some(pair.map(|node| &*scene.model.nodes[node].id))
}

#[test]
fn no_cards_overlap_in_the_gallery() {
    for example in gallery::EXAMPLES {
        assert_eq!(
            overlap(&Scene::of(laid_out(example.model()))),
            None,
            "{}",
            example.name
        );
    }
}

#[test]
fn no_cards_overlap_after_automatic_layout() {
    let every_block = crate::blocks::ALL
        .iter()
        .map(|def| crate::model::Node::new(def.name.into(), crate::block_kit::Block::new(def)));
    let unwired = Model {
        nodes: every_block.collect(),
        ..Model::default()
    };
    for mut model in gallery::EXAMPLES
        .iter()
        .map(gallery::Example::model)
        .chain([unwired])
    {
        let scene = Scene::of(laid_out(model.clone()));
        let arranged = scene
            .model
            .edited(layout::arrange(&scene, |_| true))
            .unwrap();
        assert_eq!(overlap(&Scene::of(arranged)), None, "{}", model.title);
        model.nodes.iter_mut().for_each(|node| node.at = None);
        assert_eq!(
            overlap(&Scene::of(laid_out(model.clone()))),
            None,
            "{}",
            model.title
        );
    }
}

/// The characters of the sources outside comments and tests, and of the models, each with a file that has it.
fn characters_in_use() -> BTreeMap<char, PathBuf> {
    let mut open = ["src", "models"]
        .map(|it| Path::new(env!("CARGO_MANIFEST_DIR")).join(it))
        .to_vec();
    let mut used = BTreeMap::new();
    while let Some(path) = open.pop() {
        if path
            .file_stem()
            .is_some_and(|it| it == "tests" || it == "testing" || it == "fuzz" || it == "tidy")
        {
            // The tidier's signs are ones that it reads, and never shows.
        } else if path.is_dir() {
            open.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|it| it == "rs" || it == "ron") {
            let text = std::fs::read_to_string(&path).unwrap();
            let lines = text
                .lines()
                .take_while(|&it| it != "mod tests {")
                .filter(|it| !it.trim().starts_with("//"));
            used.extend(
                lines
                    .flat_map(str::chars)
                    .filter(|c| !c.is_control())
                    .map(|c| (c, path.clone())),
            );
        }
    }
    used
}

#[test]
fn the_fonts_hold_every_glyph_in_use() {
    let used = characters_in_use();
    assert!("∘ℛεⁿ✔".chars().all(|c| used.contains_key(&c)));
    // Only those that the site has too.
    let mut definitions = theme::fonts();
    let of_egui = egui::FontDefinitions::default().font_data;
    for names in definitions.families.values_mut() {
        names.retain(|name| !of_egui.contains_key(name));
    }
    let mut fonts = egui::epaint::Fonts::new(Default::default(), definitions);
    for family in [FontFamily::Proportional, FontFamily::Monospace] {
        // `has_glyph` denies all that comes from the same face as the replacement glyph.
        let mut font = fonts.fonts.font(&family);
        let held = font.characters();
        let missing: Vec<_> = used.iter().filter(|(c, _)| !held.contains_key(c)).collect();
        assert!(
            missing.is_empty() && !held.contains_key(&'漢'),
            "{family} lacks {missing:?}"
        );
    }
}

#[test]
fn every_control_that_takes_the_keyboard_has_a_name() {
    let mut nameless = Vec::new();
    let mut check = |window: &Window, place: &str| {
        let takes_focus = |it: &Node| it.accesskit_node().data().supports_action(Action::Focus);
        assert!(window.widgets().filter(takes_focus).count() > 10);
        let found = window
            .widgets()
            .filter(takes_focus)
            .filter(|it| name_of(it).trim().is_empty());
        nameless.extend(found.map(|it| {
            format!(
                "{place}: {:?} at {:?}",
                it.accesskit_node().role(),
                it.accesskit_node().bounding_box()
            )
        }));
    };
    let mut window = Window::new();
    let ctrl_shift = CTRL | SHIFT;
    let none = Modifiers::NONE;
    let tabs = [Key::Num1, Key::Num2, Key::Num3, Key::Num4].map(|key| (CTRL, key));
    for (modifiers, key) in tabs.into_iter().chain([
        (CTRL, Key::K),
        (CTRL, Key::O),
        (none, Key::F1),
        (ctrl_shift, Key::N),
    ]) {
        window.chord(modifiers, key);
        check(&window, key.name());
        window.press(Key::Escape);
    }
    for def in crate::blocks::ALL {
        let empty = window.files.document(Model::default(), None);
        window.run(Command::Start(Box::new(empty)));
        window.run(Command::AddInMiddle(def));
        window.frame([]);
        if window.has("Add a pair") {
            window.click("Add a pair");
        }
        check(&window, def.name);
    }
    assert!(nameless.is_empty(), "{nameless:#?}");
}

#[test]
fn the_sheet_and_the_menus_show_the_shortcuts_and_none_is_taken_twice() {
    let mut window = Window::new();
    window.click("File");
    window.see("Ctrl+Shift+S");
    window.press(Key::Escape);
    window.press(Key::F1);
    let mut taken = Vec::new();
    for (label, keys) in actions::ALL
        .iter()
        .filter_map(|it| Some((it.label, it.keys?)))
    {
        let shortcut = window.cx.egui.format_shortcut(&keys);
        let is_listed = window
            .texts()
            .iter()
            .any(|row| row.split(", ").any(|it| it == shortcut));
        assert!(
            window.has(label.trim_end_matches('…')) && is_listed,
            "{label}"
        );
        assert!(!taken.contains(&shortcut), "{shortcut}");
        taken.push(shortcut);
    }
    window.press(Key::Escape);
    assert!(!window.files.is_asking());
}

#[test]
fn the_theme_and_the_scale_change() {
    let mut window = Window::new();
    for (item, theme) in [("Light Theme", Theme::Light), ("Dark Theme", Theme::Dark)] {
        window.choose("View", item);
        let canvas = Colours::of(theme == Theme::Dark).canvas;
        let is_canvas = |it: &Shape| matches!(it, Shape::Rect(it) if it.rect == window.canvas().view && it.fill == canvas);
        assert!(window.cx.egui.theme() == theme && window.shapes().iter().any(is_canvas));
    }
    for (key, scale) in [(Key::Plus, 1.1), (Key::Num0, 1.0), (Key::Minus, 0.9)] {
        window.chord(CTRL, key);
        assert_eq!(window.cx.egui.pixels_per_point(), scale);
    }
}

#[test]
fn an_idle_window_asks_for_no_repaint() {
    let mut window = Window::new();
    for key in [Key::I, Key::Num1, Key::Num2, Key::Num3, Key::Num4, Key::K] {
        window.chord(CTRL, key);
        window.hover(window.node("g1"));
        window.now += 5.0;
        // The engine's thread may still be about to announce its last answer.
        assert!(
            (0..10).any(|_| window.frame([]) == Duration::MAX),
            "{key:?}: {:?}",
            window.cx.egui.repaint_causes()
        );
    }
}
