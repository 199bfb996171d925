//! The editor as eframe runs it, and the settings that last from one run to the next.

use std::path::PathBuf;

use crate::editor::app::Editor;
use crate::editor::workspace::Layout;

const LAYOUT_KEY: &str = "layout";
const RECENT_KEY: &str = "recent";

pub(super) fn stored_layout(creation: &eframe::CreationContext) -> Layout {
    creation
        .storage
        .and_then(|storage| eframe::get_value(storage, LAYOUT_KEY))
        .unwrap_or_default()
}

pub(super) fn stored_recent_files(creation: &eframe::CreationContext) -> Vec<PathBuf> {
    creation
        .storage
        .and_then(|storage| eframe::get_value(storage, RECENT_KEY))
        .unwrap_or_default()
}

impl eframe::App for Editor {
    /// Runs for a hidden window too, which can also be asked to close.
    fn logic(&mut self, _: &egui::Context, _: &mut eframe::Frame) {
        self.guard_work();
    }

    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }

    fn save(&mut self, storage: &mut dyn eframe::Storage) {
        eframe::set_value(storage, RECENT_KEY, &self.files.recent);
        eframe::set_value(storage, LAYOUT_KEY, &self.workspace.layout);
    }
}
