//! The dialog that shows how another program's file was read, and lets the user settle doubts.

use std::path::Path;

use egui::{Label, RichText, ScrollArea, TextEdit, Ui};

use super::chooser::Chooser;
use super::importation::{Importation, Imported, Origin, SHOWN_LINES};
use super::purpose::Chosen;
use super::question::buttons;
use crate::editor::command::Purpose;
use crate::editor::context::Context;
use crate::editor::platform::background::Task;
use crate::editor::platform::disk;
use crate::editor::widgets;
use crate::interchange::{Given, Options, Source, formats};
use crate::model::Error;
use crate::text::{printable, quoted};

const WIDTH: f32 = 640.0;

pub(super) enum Ending {
    Open(Box<Imported>),
    /// It is in a code page, which has to be settled first.
    NotUtf8(Error),
    Cancel,
}

pub(super) struct Importing {
    pub source: Source,
    origin: Origin,
    /// Whether the user is to see the result before it is opened.
    asks: bool,
    options: Options,
    /// As it is typed.
    start: String,
    scanner_chooser: Option<Chooser>,
    has_system_chooser: bool,
    reading: Task<Option<Result<Imported, Error>>>,
}

#[derive(Clone, Copy)]
enum Button {
    Open,
    Cancel,
}

fn start_reading(
    source: &Source,
    options: &Options,
    origin: Origin,
    cx: &Context,
) -> Task<Option<Result<Imported, Error>>> {
    // A pasted text has no folder to look around in.
    let is_alone = origin == Origin::Clipboard && options.scanner.is_none();
    cx.background.send(Importation {
        source: source.clone(),
        options: options.clone(),
        origin,
        files: is_alone.then(Given::default).or_else(disk::given),
    })
}

impl Importing {
    pub(super) fn new(
        source: Source,
        options: Options,
        origin: Origin,
        has_system_chooser: bool,
        cx: &Context,
    ) -> Self {
        Self {
            reading: start_reading(&source, &options, origin, cx),
            source,
            origin,
            asks: origin == Origin::Chosen,
            options,
            start: String::new(),
            scanner_chooser: None,
            has_system_chooser,
        }
    }

    /// The ending that needs no answer from the user, if it has come.
    pub(super) fn settle(&mut self) -> Option<Ending> {
        let mut value = self.reading.value();
        match value.as_ref()? {
            Err(error) if error.likely_encoding().is_some() && self.origin != Origin::Clipboard => {
                Some(Ending::NotUtf8(error.clone()))
            }
            Ok(_) if !self.asks => Some(Ending::Open(Box::new(value.take()?.ok()?))),
            _ => {
                self.asks = true;
                None
            }
        }
    }

    pub(super) fn show(&mut self, ui: &mut Ui, cx: &Context) -> Option<Ending> {
        let before = self.options.clone();
        let ending = match &mut self.scanner_chooser {
            Some(chooser) => {
                if let Some(chosen) = chooser.show(ui) {
                    if let Chosen::Path(path) = chosen {
                        self.options.scanner = Some(path);
                    }
                    self.scanner_chooser = None;
                }
                None
            }
            None => self.show_form(ui),
        };
        if self.options != before {
            self.reading = start_reading(&self.source, &self.options, self.origin, cx);
            return None;
        }
        ending
    }

    fn show_form(&mut self, ui: &mut Ui) -> Option<Ending> {
        ui.set_width(WIDTH.min(ui.ctx().content_rect().width() - 60.0));
        ui.heading(match self.origin {
            Origin::Clipboard => "Import the pasted text".into(),
            _ => format!("Import {}", quoted(&self.source.name())),
        });
        let was_listing = egui::Popup::is_any_open(ui.ctx());
        if self.asks {
            egui::Grid::new("options")
                .num_columns(2)
                .show(ui, |ui| self.show_options(ui));
            ui.separator();
        }
        let mut value = self.reading.value();
        let answers: &[_] = match &*value {
            Some(Ok(imported)) => {
                show_result(ui, imported);
                &[("Open", Button::Open), ("Cancel", Button::Cancel)]
            }
            Some(Err(error)) => {
                let text = RichText::new(error.to_string()).color(ui.visuals().error_fg_color);
                ui.add(Label::new(text).selectable(true));
                &[("Cancel", Button::Cancel)]
            }
            None => {
                ui.weak("Reading…");
                // A button here would take the keyboard before Open is there to have it.
                let is_escaped = ui.input(|input| input.key_pressed(egui::Key::Escape));
                return is_escaped.then_some(Ending::Cancel);
            }
        };
        // Escape closes the list first.
        match buttons(ui, answers).filter(|_| !was_listing)? {
            Button::Open => Some(Ending::Open(Box::new(value.take()?.ok()?))),
            Button::Cancel => Some(Ending::Cancel),
        }
    }

    fn show_options(&mut self, ui: &mut Ui) {
        ui.label("Format");
        let found = format!("As the text shows: {}", formats::of(&self.source).label);
        let chosen = self.options.format.map_or(&*found, |format| format.label);
        let combo = egui::ComboBox::from_id_salt("format")
            .width(300.0)
            .selected_text(chosen);
        let response = widgets::drop_down(ui, combo, |ui| {
            ui.selectable_value(&mut self.options.format, None, &found);
            for &format in formats::ALL {
                ui.selectable_value(&mut self.options.format, Some(format), format.label);
            }
        });
        widgets::name(&response, "Format");
        ui.end_row();

        ui.label("Start rule");
        let field = TextEdit::singleline(&mut self.start)
            .hint_text("as the file says")
            .desired_width(292.0);
        widgets::name(&ui.add(field), "Start rule");
        let start = self.start.trim();
        self.options.start = (!start.is_empty()).then(|| start.into());
        ui.end_row();

        ui.label("Scanner");
        ui.horizontal(|ui| self.show_scanner(ui));
        ui.end_row();
    }

    fn show_scanner(&mut self, ui: &mut Ui) {
        if ui
            .button("Choose…")
            .on_hover_text("A Flex file, or an ANTLR lexer grammar")
            .clicked()
        {
            let folder = disk::absolute(&self.source.path)
                .parent()
                .map(Path::to_owned);
            let folder = folder.unwrap_or_default();
            let chooser = Chooser::new(Purpose::Scanner, folder, "", self.has_system_chooser);
            self.scanner_chooser = Some(chooser);
        }
        let Some(scanner) = &self.options.scanner else {
            ui.weak("found nearby, if the format has one");
            return;
        };
        ui.label(printable(
            &scanner.file_name().unwrap_or_default().to_string_lossy(),
        ));
        if ui.button("Forget").clicked() {
            self.options.scanner = None;
        }
    }
}

fn show_result(ui: &mut Ui, imported: &Imported) {
    let room = (ui.ctx().content_rect().height() - 280.0).max(120.0);
    ui.strong("It reads as");
    egui::Frame::canvas(ui.style())
        .inner_margin(6.0)
        .show(ui, |ui| {
            let area = ScrollArea::both()
                .id_salt("rules")
                .max_height(room * 0.5)
                .auto_shrink([false, true]);
            area.show(ui, |ui| {
                ui.add(Label::new(RichText::new(&imported.preview).monospace()).extend())
            });
        });
    if !imported.other_files.is_empty() {
        ui.label(format!(
            "Read together with {}.",
            imported.other_files.join(", ")
        ));
    }
    if imported.remarks.is_empty() {
        return;
    }
    ui.strong("Left out or guessed");
    ScrollArea::vertical()
        .id_salt("remarks")
        .max_height(room * 0.4)
        .show(ui, |ui| {
            for remark in imported.remarks.iter().take(SHOWN_LINES) {
                ui.label(format!("• {remark}"));
            }
        });
    ui.weak("A note on the canvas keeps this list.");
}
