//! Choosing a file: with the system's chooser, or with our own where none is installed.

use std::path::{Path, PathBuf};

use egui::{Label, RichText, TextEdit, Ui};

use super::purpose::Chosen;
use crate::editor::command::{Content, Purpose};
use crate::editor::platform::disk::{self, Entry};
use crate::editor::platform::system_chooser::{Reply, SystemChooser, Wanted};
use crate::editor::widgets;

const PARENT: &str = "..";

pub(super) struct Chooser {
    pub purpose: Purpose,
    pub system: Option<SystemChooser>,
    folder: PathBuf,
    entries: Vec<Entry>,
    name: String,
    wants_focus: bool,
    /// A file that exists, and that the user has been warned of.
    replacing: Option<PathBuf>,
}

impl Chooser {
    /// `stem` is the name that is proposed for a file to write.
    pub(super) fn new(purpose: Purpose, folder: PathBuf, stem: &str, asks_system: bool) -> Self {
        let name = purpose
            .writes()
            .map(|extension| format!("{stem}.{extension}"));
        let mut chooser = Self {
            purpose,
            system: None,
            folder: PathBuf::new(),
            entries: Vec::new(),
            name: name.unwrap_or_default(),
            wants_focus: true,
            replacing: None,
        };
        chooser.enter(folder);
        if asks_system {
            chooser.ask_system();
        }
        chooser
    }

    fn ask_system(&mut self) {
        let wanted = match (&self.purpose, self.purpose.writes()) {
            (_, Some(extension)) => Wanted::NewFile {
                name: &self.name,
                extension,
            },
            (Purpose::Read(Content::Systems), _) => Wanted::Model,
            _ => Wanted::AnyFile,
        };
        self.system = Some(SystemChooser::open(
            self.purpose.title(),
            &self.folder,
            wanted,
        ));
    }

    fn enter(&mut self, folder: PathBuf) {
        self.entries = disk::entries(&folder);
        self.entries.retain(|entry| !entry.name.starts_with('.'));
        if folder.parent().is_some() {
            self.entries.push(Entry {
                is_file: false,
                name: PARENT.into(),
            });
        }
        self.entries.sort();
        self.folder = folder;
        self.wants_focus = true;
    }

    pub(super) fn show(&mut self, ui: &mut Ui) -> Option<Chosen> {
        ui.set_width(460.0);
        ui.heading(self.purpose.title());
        let Some(system) = &mut self.system else {
            return self.show_own(ui);
        };
        match system.poll(ui.ctx()) {
            Reply::Cancelled => return Some(Chosen::Cancelled),
            Reply::Chosen(given) => {
                let path = self.purpose.completed(&given);
                // The system has asked about replacing the file as it was typed, and not about this one.
                if path == given || !disk::exists(&path) {
                    return Some(Chosen::Path(path));
                }
                self.warn_of(path);
            }
            Reply::Waiting => {
                if !ui
                    .button("No file chooser has appeared: type a path")
                    .clicked()
                {
                    return None;
                }
            }
            Reply::Missing => {}
        }
        self.system = None;
        ui.ctx().request_repaint();
        None
    }

    /// Goes to a file that exists, and asks whether to replace it.
    fn warn_of(&mut self, path: PathBuf) {
        if let Some(folder) = path.parent() {
            self.enter(folder.to_owned());
        }
        self.name = path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into();
        self.replacing = Some(path);
    }

    /// What the name field stands for.
    fn typed_path(&self) -> PathBuf {
        match (self.name.strip_prefix("~/"), disk::home_folder()) {
            (Some(rest), Some(home)) => home.join(rest),
            _ => self.folder.join(&self.name),
        }
    }

    fn show_own(&mut self, ui: &mut Ui) -> Option<Chosen> {
        ui.add(Label::new(RichText::new(self.folder.display().to_string()).weak()).truncate());
        let is_double_clicked = self.show_entries(ui);
        let is_entered = self.show_name(ui);
        let typed = self.typed_path();
        let path = self.purpose.completed(&typed);
        let is_writing = self.purpose.writes().is_some();
        let is_warned = self.replacing.as_ref() == Some(&path);
        let verb = if is_warned {
            ui.colored_label(ui.visuals().warn_fg_color, "That file exists. Replace it?");
            "Replace"
        } else if is_writing {
            "Save"
        } else {
            "Open"
        };
        let mut is_done = is_double_clicked || is_entered;
        let mut is_cancelled = ui.input(|input| input.key_pressed(egui::Key::Escape));
        ui.horizontal(|ui| {
            is_done |= ui.button(verb).clicked();
            is_cancelled |= ui.button("Cancel").clicked();
        });
        if is_cancelled {
            return Some(Chosen::Cancelled);
        }
        if !is_done {
            return None;
        }
        if disk::is_folder(&typed) {
            self.name.clear();
            self.enter(typed);
        } else if is_writing && !is_warned && disk::exists(&path) {
            self.warn_of(path);
        } else {
            return Some(Chosen::Path(path));
        }
        None
    }

    /// Gives whether a file was double-clicked.
    fn show_entries(&mut self, ui: &mut Ui) -> bool {
        let mut is_double_clicked = false;
        let mut opened = None;
        let list = egui::ScrollArea::vertical()
            .min_scrolled_height(240.0)
            .max_height(240.0)
            .auto_shrink(false);
        list.show_rows(ui, 18.0, self.entries.len(), |ui, rows| {
            for Entry { is_file, name } in &self.entries[rows] {
                let slash = if *is_file { "" } else { "/" };
                let row = ui.selectable_label(*name == self.name, format!("{name}{slash}"));
                if !row.clicked() {
                    continue;
                }
                if *is_file {
                    self.name = name.clone();
                    is_double_clicked = row.double_clicked();
                } else if name == PARENT {
                    opened = self.folder.parent().map(Path::to_owned);
                } else {
                    opened = Some(self.folder.join(name));
                }
            }
        });
        if let Some(folder) = opened {
            self.enter(folder);
        }
        is_double_clicked
    }

    /// Gives whether Enter was pressed.
    fn show_name(&mut self, ui: &mut Ui) -> bool {
        let field = TextEdit::singleline(&mut self.name).hint_text("A name or a path");
        let field = ui.add(field.desired_width(f32::INFINITY));
        if !ui.is_sizing_pass() && std::mem::take(&mut self.wants_focus) {
            widgets::focus_all(ui.ctx(), field.id, &self.name);
        }
        widgets::is_entered(widgets::name(&field, "File name"))
    }
}
