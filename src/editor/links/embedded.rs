//! The form for a frame in another page: the word, the verdict, and a canvas that can only be looked at.

use egui::{Align, CentralPanel, FontId, Layout, OpenUrl, Panel, RichText, Ui};

use super::dialog::sentence;
use super::site;
use crate::editor::bar;
use crate::editor::canvas::Canvas;
use crate::editor::code::Code;
use crate::editor::command::Command;
use crate::editor::context::Context;
use crate::editor::platform::announce::{Subject, announce};
use crate::editor::session::Gesture;
use crate::editor::theme::Colours;
use crate::model::link::{self, LinkError, View};

const ROW_HEIGHT: f32 = 24.0;
/// Of a word of several lines. A longer one scrolls.
const WORD_ROWS: usize = 4;
const WORD_HEIGHT: f32 = 66.0;

#[derive(Default)]
pub(crate) struct Embedded {
    /// Why the link gave no model. It is shown in place of everything else.
    pub failure: Option<LinkError>,
    /// Whether the word has had several lines. Its field then keeps them, so that they can be typed again.
    has_lines: bool,
}

impl Embedded {
    pub(crate) fn show(&mut self, ui: &mut Ui, cx: &Context, canvas: &mut Canvas) {
        if let Some(failure) = &self.failure {
            let fault = sentence(&failure.to_string());
            announce(Subject::Notice, format_args!("{fault}"));
            CentralPanel::default_margins().show(ui, |ui| {
                ui.heading("This model cannot be shown");
                ui.label(fault);
            });
            return;
        }
        Panel::top("embedded word").show(ui, |ui| {
            ui.add_space(4.0);
            self.show_word(ui, cx);
            let size = egui::vec2(ui.available_width(), ROW_HEIGHT);
            // The link is placed first, so that a long reason gives way to it.
            ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), |ui| {
                show_way_out(ui, cx);
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    bar::show_verdict(ui, cx);
                });
            });
            ui.add_space(2.0);
        });
        CentralPanel::no_frame().show(ui, |ui| canvas.show_fixed(ui, cx));
    }

    fn show_word(&mut self, ui: &mut Ui, cx: &Context) {
        let Ok(node) = cx.whole().input() else {
            return;
        };
        let text = node.block.text("text");
        self.has_lines |= text.contains('\n');
        let (rows, font_size) = if self.has_lines {
            (WORD_ROWS, 12.0)
        } else {
            (1, 15.0)
        };
        let id = egui::Id::new("embedded word field");
        let field = Code {
            hint: "ε, the empty word",
            marks: &cx.input_marks(&Colours::now(ui)),
            height: WORD_HEIGHT,
            ..Code::new(id, "Word to try", rows)
        };
        ui.horizontal_top(|ui| {
            ui.vertical(|ui| {
                ui.add_space(4.0);
                ui.label("Word");
            });
            ui.vertical(|ui| {
                let styles = &mut ui.style_mut().text_styles;
                styles.insert(egui::TextStyle::Monospace, FontId::monospace(font_size));
                if let Some(word) = field.show(ui, text) {
                    cx.send(Command::SetWord(word, Some(Gesture::Typing(id))));
                }
            });
        });
    }
}

/// The link to the whole editor, with the word as it is now.
fn show_way_out(ui: &mut Ui, cx: &Context) {
    let Some(site) = site::known(&cx.egui) else {
        return;
    };
    let label = RichText::new("Open in saedit").size(12.0);
    if ui.link(label).clicked() {
        match link::write(&cx.whole().snapshot(), &site, View::Editor) {
            Ok(link) => cx.egui.open_url(OpenUrl::new_tab(link)),
            Err(error) => cx.notify(sentence(&error.to_string())),
        }
    }
}
