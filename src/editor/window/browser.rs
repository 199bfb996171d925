//! The editor on a canvas in a page. `web/page.js` starts it.

use wasm_bindgen::prelude::{JsValue, wasm_bindgen};
use web_sys::HtmlCanvasElement;

use super::app::stored_layout;
use crate::editor::app::Editor;
use crate::editor::browser_keys;
use crate::editor::files::Files;
use crate::editor::platform::web::{keyboard, page};
use crate::model::gallery;

/// Runs the editor on `canvas` for as long as the page is open.
#[wasm_bindgen]
#[allow(unreachable_pub, reason = "it is exported to JavaScript")]
pub async fn start(canvas: HtmlCanvasElement) -> Result<(), JsValue> {
    let runner = eframe::WebRunner::new();
    page::report_panics();
    let create = |creation: &eframe::CreationContext| {
        Ok(Box::new(InPage::new(creation)) as Box<dyn eframe::App>)
    };
    runner
        .start(canvas, eframe::WebOptions::default(), Box::new(create))
        .await
}

struct InPage {
    editor: Editor,
    /// The page's, as last set.
    title: String,
}

impl InPage {
    fn new(creation: &eframe::CreationContext) -> Self {
        keyboard::claim(&creation.egui_ctx, browser_keys::are_claimed);
        let mut editor = Editor::new(
            &creation.egui_ctx,
            Files::in_browser(&creation.egui_ctx),
            stored_layout(creation),
            gallery::EXAMPLES[0].model(),
            None,
        );
        editor.greet();
        Self {
            editor,
            title: String::new(),
        }
    }
}

impl eframe::App for InPage {
    fn logic(&mut self, egui: &egui::Context, frame: &mut eframe::Frame) {
        self.editor.logic(egui, frame);
    }

    fn ui(&mut self, ui: &mut egui::Ui, frame: &mut eframe::Frame) {
        self.editor.ui(ui, frame);
        if self.title != self.editor.files.title {
            self.title.clone_from(&self.editor.files.title);
            page::set_title(&self.title);
        }
    }

    fn save(&mut self, storage: &mut dyn eframe::Storage) {
        self.editor.save(storage);
    }
}
