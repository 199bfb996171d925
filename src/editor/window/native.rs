//! A native window, or a picture with no window.

use std::path::PathBuf;

use super::app::{stored_layout, stored_recent_files};
use crate::editor::app::Editor;
use crate::editor::files::{APP_NAME, Files};
use crate::editor::scene::{Scene, layout};
use crate::editor::worker::Results;
use crate::engine::Engine;
use crate::model::{Model, gallery};

/// No window could be opened.
#[derive(Debug, thiserror::Error)]
#[error("{}", last_part(.0))]
pub(crate) struct WindowError(#[from] eframe::Error);

/// The window system's message starts with a place in its own source.
fn last_part(error: &eframe::Error) -> String {
    let message = error.to_string();
    message.rsplit(": ").next().unwrap_or_default().to_owned()
}

/// Runs the editor on a model and its file, or else on the start view over the first example, until the window closes.
pub(crate) fn open(opened: Option<(Model, Option<PathBuf>)>) -> Result<(), WindowError> {
    // Made from assets/saedit.svg by docs/pictures.sh.
    let icon = eframe::icon_data::from_png_bytes(include_bytes!("../../../assets/saedit.png"));
    let options = eframe::NativeOptions {
        viewport: egui::ViewportBuilder::default()
            .with_icon(icon.unwrap_or_default())
            .with_app_id(APP_NAME)
            .with_inner_size([1280.0, 800.0])
            .with_min_inner_size([720.0, 480.0]),
        ..Default::default()
    };
    let create = |creation: &eframe::CreationContext| {
        let recent = stored_recent_files(creation);
        let recovery = eframe::storage_dir(APP_NAME).map(|folder| folder.join("recovery"));
        let files = Files::new(recent, recovery).with_system_chooser();
        let is_new = opened.is_none();
        let (model, path) = opened.unwrap_or_else(|| (gallery::EXAMPLES[0].model(), None));
        let layout = stored_layout(creation);
        let mut editor = Editor::new(&creation.egui_ctx, files, layout, model, path);
        if is_new {
            editor.greet();
        }
        Ok(Box::new(editor) as Box<dyn eframe::App>)
    };
    Ok(eframe::run_native(APP_NAME, options, Box::new(create))?)
}

/// The canvas as an SVG file, with each node's status for the model's own input.
pub(crate) fn export(model: Model) -> String {
    let scene = Scene::of(layout::laid_out(model));
    let results = Results::new(scene.model.clone(), Engine::new(&scene.model).evaluate());
    scene.to_svg(Some(&results))
}
