//! The word and the verdict, which are always in view.

use std::time::Duration;

use egui::{Button, Color32, FontId, Label, RichText, Sense, Ui, WidgetInfo, WidgetType, vec2};

use super::code::Code;
use super::command::{Action, Command, Content, FileCommand, Focus, Purpose};
use super::context::Context;
use super::platform::announce::{Subject, announce};
use super::session::Gesture;
use super::tab::Panel;
use super::theme::{self, Colours};
use super::widgets;
use crate::block_kit::Status;
use crate::engine::{Report, Verdict, stuck_parser};
use crate::interchange::formats;
use crate::model::{Node, link};
use crate::text::{counted, printable, shorten};

/// An evaluation that is quicker than this is not worth a flicker.
const PATIENCE: Duration = Duration::from_millis(150);
/// After this, the user is offered to stop it.
const LONG: Duration = Duration::from_millis(500);
/// In bytes. A longer word is edited in the inspector.
const LONGEST_WORD: usize = 2000;
const WORD_FIELD: &str = "word field";

#[derive(Default)]
pub(crate) struct Bar {
    /// Whether the word's field is to get the keyboard.
    pub wants_focus: bool,
}

impl Bar {
    pub(crate) fn show(&mut self, ui: &mut Ui, cx: &Context) {
        ui.add_space(4.0);
        ui.horizontal(|ui| {
            ui.set_min_height(26.0);
            ui.label("Word");
            let size = vec2((ui.available_width() * 0.3).clamp(160.0, 420.0), 24.0);
            ui.allocate_ui(size, |ui| self.show_word(ui, cx));
            if widgets::icon(
                ui,
                "…",
                "Load the input from a file",
                cx.whole().input().is_ok(),
            ) {
                cx.choose_file(Purpose::Read(Content::Input));
            }
            show_verdict(ui, cx);
        });
    }

    fn show_word(&mut self, ui: &mut Ui, cx: &Context) {
        // A dialog that has just closed holds on to the keyboard for one more frame.
        let is_covered = ui.memory(|memory| memory.top_modal_layer().is_some());
        let wants_focus = !is_covered && std::mem::take(&mut self.wants_focus);
        let node = match cx.whole().input() {
            Ok(node) => node,
            Err(reason) => {
                let button = Button::new("no input yet").min_size(ui.available_size());
                ui.add_enabled(false, button)
                    .on_disabled_hover_text(reason.to_string());
                return;
            }
        };
        let text = node.block.text("text");
        if text.len() > LONGEST_WORD || text.contains('\n') {
            // A model that has just been opened goes on showing its description.
            let is_asked_for = wants_focus && cx.document().can_undo();
            if show_long_word(ui, text) || is_asked_for {
                edit_in_inspector(cx, node);
            }
            return;
        }
        let id = egui::Id::new(WORD_FIELD);
        if wants_focus {
            widgets::focus_all(ui.ctx(), id, text);
        }
        let styles = &mut ui.style_mut().text_styles;
        styles.insert(egui::TextStyle::Monospace, FontId::monospace(15.0));
        let field = Code {
            hint: "ε, the empty word",
            marks: &cx.input_marks(&Colours::now(ui)),
            ..Code::new(id, "Word to try", 1)
        };
        if let Some(word) = field.show(ui, text) {
            cx.send(Command::SetWord(word, Some(Gesture::Typing(id))));
        }
    }
}

/// The word has the keyboard in a model that has just been opened, so a paste that is meant for the canvas lands there.
pub(crate) fn take_pasted_language(cx: &Context) {
    if !cx.egui.memory(|memory| memory.has_focus(WORD_FIELD.into())) {
        return;
    }
    cx.egui.input_mut(|input| {
        input.events.retain(|event| match event {
            egui::Event::Paste(text)
                if formats::is_plainly_a_language(text) || link::fragment_of(text).is_some() =>
            {
                cx.send(FileCommand::PasteIntoWord(text.clone()));
                false
            }
            _ => true,
        })
    });
}

/// A button in place of the field. Gives whether it was clicked.
fn show_long_word(ui: &mut Ui, text: &str) -> bool {
    let lines = memchr::memchr_iter(b'\n', text.as_bytes()).count() + 1;
    let start = shorten(text.trim_start(), 24).replace('\n', " ");
    let label = format!("Edit {}:  {}", counted(lines, "line"), printable(&start));
    ui.add(Button::new(label).truncate().min_size(ui.available_size()))
        .clicked()
}

fn edit_in_inspector(cx: &Context, input: &Node) {
    cx.send(Command::RevealAnywhere(input.id.clone()));
    cx.send(Command::Focus(Focus::Main));
}

/// The last report, unless the next has been long in coming.
fn shown_report(cx: &Context) -> Option<&Report> {
    if !cx.worker.is_current()
        && let Some(waited) = cx.worker.busy_for()
    {
        let left = PATIENCE.checked_sub(waited)?;
        cx.egui.request_repaint_after(left);
    }
    Some(&cx.results()?.report)
}

pub(crate) fn show_verdict(ui: &mut Ui, cx: &Context) {
    let Some(report) = shown_report(cx) else {
        let word = if cx.worker.is_stopped() {
            "Stopped"
        } else {
            "Working…"
        };
        show_badge(ui, Status::Note, word);
        announce(Subject::Verdict, format_args!("{word}"));
        return offer_stop(ui, cx);
    };
    let lack = report.culprit.as_ref().and_then(|culprit| {
        let lack = cx.results()?.waiting.of(culprit)?;
        Some(format!("{culprit}: {lack}"))
    });
    let (status, word) = match report.verdict() {
        // A system that is still being built has done nothing wrong.
        Verdict::Error if report.culprit.is_none() || lack.is_some() => {
            (Status::Note, "No verdict")
        }
        verdict => theme::verdict(verdict),
    };
    show_badge(ui, status, word);
    offer_stop(ui, cx);
    offer_errors(ui, cx, report);
    let reason = printable(lack.as_deref().unwrap_or(report.reason()));
    let colon = if reason.is_empty() { "" } else { ": " };
    announce(Subject::Verdict, format_args!("{word}{colon}{reason}"));
    let reason = RichText::new(reason).color(Colours::now(ui).of_status(status));
    let reason = ui.add(Label::new(reason).truncate().sense(Sense::CLICK));
    if let Some(culprit) = &report.culprit
        && reason
            .on_hover_cursor(egui::CursorIcon::PointingHand)
            .clicked()
    {
        cx.send(Command::RevealAnywhere(culprit.clone()));
    }
}

fn show_badge(ui: &mut Ui, status: Status, word: &str) {
    let (rect, response) = ui.allocate_exact_size(vec2(112.0, 24.0), Sense::hover());
    response
        .widget_info(|| WidgetInfo::labeled(WidgetType::Label, true, format!("Verdict: {word}")));
    ui.painter().rect_filled(rect, 4.0, theme::strip(status));
    ui.painter().text(
        rect.center(),
        egui::Align2::CENTER_CENTER,
        format!("{} {word}", theme::mark(status)),
        FontId::proportional(15.0),
        Color32::WHITE,
    );
}

/// For work that takes long, be it the verdict or only a table.
fn offer_stop(ui: &mut Ui, cx: &Context) {
    if cx.worker.is_stopped() && ui.button("Run again").clicked() {
        cx.send(Command::Evaluate);
    }
    let Some(waited) = cx.worker.busy_for() else {
        return;
    };
    match LONG.checked_sub(waited) {
        Some(left) => cx.egui.request_repaint_after(left),
        None if ui.button("Stop").clicked() => cx.send(Command::StopEvaluating),
        None => {}
    }
}

fn offer_errors(ui: &mut Ui, cx: &Context, report: &Report) {
    let is_stuck = report.verdict() != Verdict::Accept
        && report
            .nodes()
            .any(|node| stuck_parser(node.def, &node.outcome).is_some());
    if !is_stuck || cx.is_embedded {
        return;
    }
    let button = ui
        .add(Button::new("Find all errors").selected(cx.is_open(Panel::Errors)))
        .on_hover_text("List and underline the errors after the first, too");
    if button.clicked() {
        cx.send(Action::Toggle(Panel::Errors));
    }
}
