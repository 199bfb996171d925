//! Choosing in a browser: the files to read with the browser's own window, and the name of a download.

use std::path::PathBuf;

use egui::{Label, RichText, TextEdit, Ui};

use super::purpose::Chosen;
use super::question::buttons;
use crate::editor::command::{Content, Purpose};
use crate::editor::platform::handed::Batch;
use crate::editor::platform::web::file_input::{FileInput, Reply};
use crate::editor::widgets;
use crate::model::Error;

pub(super) struct Chooser {
    pub purpose: Purpose,
    /// That of the download.
    name: String,
    /// Whether the dialog has yet to be shown.
    is_new: bool,
    input: Option<FileInput>,
    /// Why the files that were chosen last could not be read.
    failure: Option<Error>,
}

#[derive(Clone, Copy, PartialEq)]
enum Button {
    Go,
    Cancel,
}

impl Chooser {
    /// `stem` is the name that is proposed for a file to write. A page knows no folders, and no system.
    pub(super) fn new(purpose: Purpose, _: PathBuf, stem: &str, _: bool) -> Self {
        let name = purpose
            .writes()
            .map(|extension| format!("{stem}.{extension}"));
        Self {
            purpose,
            name: name.unwrap_or_default(),
            is_new: true,
            input: None,
            failure: None,
        }
    }

    pub(super) fn show(&mut self, ui: &mut Ui) -> Option<Chosen> {
        ui.set_width(420.0);
        ui.heading(self.purpose.title());
        if self.purpose.writes().is_some() {
            self.ask_name(ui)
        } else {
            self.ask_files(ui)
        }
    }

    fn ask_name(&mut self, ui: &mut Ui) -> Option<Chosen> {
        ui.label("Your browser downloads it under this name.");
        let field = TextEdit::singleline(&mut self.name).hint_text("A name");
        let field = ui.add(field.desired_width(f32::INFINITY));
        if !ui.is_sizing_pass() && std::mem::take(&mut self.is_new) {
            widgets::focus_all(ui.ctx(), field.id, &self.name);
        }
        let mut is_done = widgets::is_entered(widgets::name(&field, "File name"));
        let mut is_cancelled = ui.input(|input| input.key_pressed(egui::Key::Escape));
        let name = self.name.trim().replace(['/', '\\'], "-");
        let is_named = !name.trim_matches('.').is_empty();
        ui.add_space(8.0);
        ui.horizontal(|ui| {
            is_done |= ui
                .add_enabled(is_named, egui::Button::new("Save"))
                .clicked();
            is_cancelled |= ui.button("Cancel").clicked();
        });
        if is_cancelled {
            return Some(Chosen::Cancelled);
        }
        (is_done && is_named).then(|| Chosen::Path(self.purpose.completed(name.as_ref())))
    }

    fn ask_files(&mut self, ui: &mut Ui) -> Option<Chosen> {
        let (batch, takes_several) = match self.purpose {
            Purpose::Scanner => (Batch::Scanner, true),
            Purpose::Read(Content::Rival) => (Batch::Rival, true),
            Purpose::Read(Content::Model | Content::Import) => (Batch::Fresh, true),
            _ => (Batch::Fresh, false),
        };
        let is_new = std::mem::take(&mut self.is_new);
        if is_new {
            self.input = FileInput::new(ui.ctx(), batch, takes_several);
        }
        match self.input.as_ref().and_then(FileInput::take_reply) {
            Some(Reply::Chosen(path)) => return Some(Chosen::Path(path)),
            Some(Reply::Cancelled) => return Some(Chosen::Cancelled),
            Some(Reply::Failed(error)) => self.failure = Some(error),
            None => {}
        }
        ui.label(match (batch, takes_several) {
            (Batch::Scanner, _) => "Choose it together with its headers.",
            (_, true) => {
                "Choose a grammar together with its scanner and the files that it imports."
            }
            (_, false) => "Choose the file in your browser's window.",
        });
        if let Some(error) = &self.failure {
            let text = RichText::new(error.to_string()).color(ui.visuals().error_fg_color);
            ui.add(Label::new(text).selectable(true));
        }
        // The button is for a browser that has not opened its window.
        let pressed = buttons(ui, &[("Choose…", Button::Go), ("Cancel", Button::Cancel)]);
        if let Some(input) = &self.input
            && (is_new || pressed == Some(Button::Go))
        {
            input.open();
        }
        (pressed == Some(Button::Cancel)).then_some(Chosen::Cancelled)
    }
}
