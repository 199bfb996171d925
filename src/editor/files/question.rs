//! A row of buttons that answer a question.

use egui::Ui;

use crate::editor::platform::announce::{Subject, announce};

pub(super) fn ask<A: Copy>(
    ui: &mut Ui,
    heading: &str,
    text: &str,
    answers: &[(&str, A)],
) -> Option<A> {
    announce(Subject::Notice, format_args!("{heading}\n{text}"));
    ui.set_width(420.0);
    ui.heading(heading);
    ui.add(egui::Label::new(text).selectable(true));
    buttons(ui, answers)
}

/// Gives the answer whose button was pressed. The first has the keyboard, and Escape presses the last.
pub(super) fn buttons<A: Copy>(ui: &mut Ui, answers: &[(&str, A)]) -> Option<A> {
    ui.add_space(8.0);
    let mut given = None;
    ui.horizontal(|ui| {
        for &(label, answer) in answers {
            let button = ui.add(egui::Button::new(label).min_size(egui::vec2(80.0, 24.0)));
            if button.clicked() {
                given = Some(answer);
            }
            // Only in a later frame, or the key that opened the dialog would answer it.
            if !has_keyboard(ui) && !ui.is_sizing_pass() {
                button.request_focus();
            }
        }
    });
    if ui.input(|input| input.key_pressed(egui::Key::Escape)) {
        given = answers.last().map(|&(_, answer)| answer);
    }
    given
}

/// Whether something in this dialog has the keyboard.
fn has_keyboard(ui: &Ui) -> bool {
    let focused = ui.memory(|memory| memory.focused());
    let response = focused.and_then(|id| ui.ctx().read_response(id));
    response.is_some_and(|response| response.layer_id == ui.layer_id())
}
