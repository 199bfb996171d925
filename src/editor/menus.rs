//! The menus.

use std::path::PathBuf;

use egui::text::LayoutJob;
use egui::{Align, Button, FontSelection, RichText, TextWrapMode, Ui};

use super::actions::{self, Entry, Menu};
use super::command::{Action, FileCommand, Next};
use super::context::Context;
use super::platform::IS_BROWSER;
use super::session::NoteKind;
use super::starters::{self, Starter};
use super::widgets;

/// What a right click on the canvas offers.
const ON_CANVAS: &[Action] = &[
    Action::AddBlock,
    Action::Then,
    Action::Restrict,
    Action::AddNote(NoteKind::Note),
    Action::AddNote(NoteKind::Frame),
    Action::Rename,
    Action::Cut,
    Action::Copy,
    Action::Paste,
    Action::Duplicate,
    Action::Delete,
    Action::Group,
    Action::Ungroup,
    Action::LayOut,
    Action::Fit,
];

pub(crate) fn show_bar(ui: &mut Ui, cx: &Context, recent: &[PathBuf]) {
    egui::MenuBar::new().ui(ui, |ui| {
        ui.menu_button("File", |ui| show_file_menu(ui, cx, recent));
        ui.menu_button("Edit", |ui| show_menu(ui, cx, Menu::Edit));
        ui.menu_button("Add", |ui| show_menu(ui, cx, Menu::Add));
        ui.menu_button("Arrange", |ui| show_menu(ui, cx, Menu::Arrange));
        ui.menu_button("View", |ui| show_menu(ui, cx, Menu::View));
        ui.menu_button("Window", |ui| show_menu(ui, cx, Menu::Window));
        ui.menu_button("Debug", |ui| show_menu(ui, cx, Menu::Debug));
        ui.menu_button("Examples", |ui| show_examples(ui, cx));
        ui.menu_button("Help", |ui| show_menu(ui, cx, Menu::Help));
    });
}

pub(crate) fn show_menu(ui: &mut Ui, cx: &Context, menu: Menu) {
    for entry in menu.entries() {
        show_row(ui, cx, entry);
    }
}

pub(crate) fn show_canvas_menu(ui: &mut Ui, cx: &Context) {
    for &action in ON_CANVAS.iter().filter(|action| action.is_enabled(cx)) {
        if let Some(entry) = actions::ALL.iter().find(|entry| entry.action == action) {
            show_button(ui, cx, entry);
        }
    }
}

fn show_file_menu(ui: &mut Ui, cx: &Context, recent: &[PathBuf]) {
    for entry in Menu::File.entries() {
        show_row(ui, cx, entry);
        // A browser lets a page read a file only when the user hands it over.
        if entry.action == Action::Open && !IS_BROWSER {
            ui.add_enabled_ui(!recent.is_empty(), |ui| {
                ui.menu_button("Open Recent", |ui| show_recent(ui, cx, recent))
            });
        }
    }
}

fn show_row(ui: &mut Ui, cx: &Context, entry: &Entry) {
    if entry.starts_group {
        ui.separator();
    }
    show_button(ui, cx, entry);
}

fn show_button(ui: &mut Ui, cx: &Context, entry: &Entry) {
    let mut button = Button::new(entry.label).selected(entry.action.is_on(cx));
    if let Some(keys) = &entry.keys {
        button = button.shortcut_text(ui.ctx().format_shortcut(keys));
    }
    let response = ui.add_enabled(entry.action.is_enabled(cx), button);
    if widgets::name(&response, entry.label).clicked() {
        cx.send(entry.action);
    }
}

fn show_recent(ui: &mut Ui, cx: &Context, recent: &[PathBuf]) {
    for path in recent {
        let button = Button::new(path.display().to_string()).wrap_mode(TextWrapMode::Extend);
        if ui.add(button).clicked() {
            cx.send(FileCommand::Leave(Next::Open(path.clone())));
        }
    }
}

/// A menu for each topic of the gallery.
fn show_examples(ui: &mut Ui, cx: &Context) {
    if ui.button("Browse the Gallery…").clicked() {
        cx.send(Action::New);
    }
    ui.separator();
    let topics = starters::all().chunk_by(|a, b| a.topic == b.topic);
    for examples in topics.filter(|examples| examples[0].topic != starters::NEW) {
        ui.menu_button(examples[0].topic.name, |ui| show_topic(ui, cx, examples));
    }
}

fn show_topic(ui: &mut Ui, cx: &Context, examples: &'static [Starter]) {
    ui.spacing_mut().button_padding = egui::vec2(4.0, 3.0);
    for example in examples {
        let mut text = LayoutJob::default();
        let summary = RichText::new(format!("\n{}", example.summary)).size(11.5);
        for line in [RichText::new(&example.title), summary.weak()] {
            line.append_to(&mut text, ui.style(), FontSelection::Default, Align::Min);
        }
        let button = ui.add(Button::new(text).wrap_mode(TextWrapMode::Extend));
        if widgets::name(&button, &example.title).clicked() {
            cx.send(FileCommand::Leave(Next::Starter(example)));
        }
    }
}
