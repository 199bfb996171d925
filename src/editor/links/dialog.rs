//! The dialogs about links: two that ask for a line of text, and one that says what went wrong.

use egui::{Button, Key, Label, TextEdit, Ui, vec2};

use crate::editor::command::LinkAction;
use crate::editor::platform::announce::{Subject, announce};
use crate::editor::theme::Colours;
use crate::editor::widgets;
use crate::text::printable;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Question {
    Link,
    /// With what was being done when the site turned out to be unknown.
    Site(Option<LinkAction>),
}

pub(super) enum Reply {
    Confirmed,
    Closed,
}

pub(super) struct Dialog {
    /// None if it only tells of the fault.
    pub question: Option<Question>,
    pub text: String,
    pub fault: Option<String>,
}

/// What a dialog with a question says.
struct Wording {
    heading: &'static str,
    explanation: &'static str,
    field: &'static str,
    confirm: &'static str,
}

impl Question {
    fn wording(self) -> Wording {
        match self {
            Self::Link => Wording {
                heading: "Open a link",
                explanation: "Paste a link that saedit made. It holds the model, so nothing is fetched.",
                field: "Link",
                confirm: "Open",
            },
            Self::Site(then) => Wording {
                heading: "Where do your links lead?",
                explanation: "A link opens the model in a browser, on a site that has saedit, such as your \
                              course's. Give the address of that site, from https:// on. It is remembered.",
                field: "Address of the site",
                confirm: if then.is_some() { "Copy" } else { "Remember" },
            },
        }
    }
}

impl Dialog {
    pub(super) fn asking(question: Question, text: String) -> Self {
        Self {
            question: Some(question),
            text,
            fault: None,
        }
    }

    pub(super) fn telling(fault: String) -> Self {
        Self {
            question: None,
            text: String::new(),
            fault: Some(fault),
        }
    }

    pub(super) fn show(&mut self, egui: &egui::Context) -> Option<Reply> {
        let modal = egui::Modal::new(egui::Id::new(("link", self.question.is_some())));
        let shown = modal.show(egui, |ui| {
            ui.set_width(420.0);
            match self.question {
                Some(question) => self.ask(ui, &question.wording()),
                None => self.tell(ui),
            }
        });
        let is_escaped = egui.input(|input| input.key_pressed(Key::Escape));
        shown.inner.or(is_escaped.then_some(Reply::Closed))
    }

    fn ask(&mut self, ui: &mut Ui, wording: &Wording) -> Option<Reply> {
        ui.heading(wording.heading);
        ui.label(wording.explanation);
        ui.add_space(4.0);
        let field = TextEdit::singleline(&mut self.text).hint_text(wording.field);
        let field = ui.add(field.desired_width(f32::INFINITY));
        if field.changed() {
            self.fault = None;
        }
        let is_entered = widgets::is_entered(widgets::name(&field, wording.field));
        offer_keyboard(ui, &field);
        if let Some(fault) = &self.fault {
            ui.colored_label(Colours::now(ui).bad, sentence(fault));
        }
        ui.add_space(8.0);
        let row = ui.horizontal(|ui| {
            let is_confirmed = button(ui, wording.confirm).clicked() || is_entered;
            if button(ui, "Cancel").clicked() {
                return Some(Reply::Closed);
            }
            is_confirmed.then_some(Reply::Confirmed)
        });
        row.inner
    }

    fn tell(&self, ui: &mut Ui) -> Option<Reply> {
        ui.heading("That did not work");
        let fault = sentence(self.fault.as_deref().unwrap_or_default());
        announce(Subject::Notice, format_args!("{fault}"));
        ui.add(Label::new(fault).selectable(true));
        ui.add_space(8.0);
        let close = button(ui, "Close");
        offer_keyboard(ui, &close);
        close.clicked().then_some(Reply::Closed)
    }
}

fn button(ui: &mut Ui, label: &str) -> egui::Response {
    ui.add(Button::new(label).min_size(vec2(80.0, 24.0)))
}

/// Gives a control the keyboard, unless another in the dialog has it.
fn offer_keyboard(ui: &Ui, control: &egui::Response) {
    let focused = ui.memory(|memory| memory.focused());
    let focused = focused.and_then(|id| ui.ctx().read_response(id));
    if focused.is_none_or(|it| it.layer_id != ui.layer_id()) && !ui.is_sizing_pass() {
        control.request_focus();
    }
}

/// An error's text with a capital and a full stop.
pub(super) fn sentence(fault: &str) -> String {
    let mut sentence = printable(fault).into_owned();
    if let Some(first) = sentence.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    if !sentence.ends_with(['?', '.']) {
        sentence.push('.');
    }
    sentence
}
