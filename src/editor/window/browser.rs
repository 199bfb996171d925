//! The editor on a canvas in a page. `web/page.js` starts it.

use wasm_bindgen::prelude::{JsValue, wasm_bindgen};
use web_sys::HtmlCanvasElement;

use super::app::stored_layout;
use crate::editor::app::Editor;
use crate::editor::browser_keys;
use crate::editor::files::Files;
use crate::editor::platform::address;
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
    /// That of the page's address, as last seen.
    fragment: String,
}

impl InPage {
    fn new(creation: &eframe::CreationContext) -> Self {
        let is_embedded = address::asks_for_embedding();
        // A frame shares its tab's storage, and must leave the work that is kept there alone.
        let files = if is_embedded {
            Files::new(Vec::new(), None)
        } else {
            keyboard::claim(&creation.egui_ctx, browser_keys::are_claimed);
            Files::in_browser(&creation.egui_ctx)
        };
        let mut editor = Editor::new(
            &creation.egui_ctx,
            files,
            stored_layout(creation),
            gallery::EXAMPLES[0].model(),
            None,
        );
        if is_embedded {
            editor.embed();
        } else {
            // A link's model takes the place of the start view.
            editor.greet();
        }
        Self {
            editor,
            title: String::new(),
            fragment: String::new(),
        }
    }

    /// eframe asks for a frame whenever the fragment changes.
    fn follow_fragment(&mut self) {
        let fragment = address::fragment();
        if fragment != self.fragment {
            self.editor.open_link(&fragment);
            self.fragment = fragment;
        }
    }
}

impl eframe::App for InPage {
    fn logic(&mut self, egui: &egui::Context, frame: &mut eframe::Frame) {
        self.editor.logic(egui, frame);
    }

    fn ui(&mut self, ui: &mut egui::Ui, frame: &mut eframe::Frame) {
        self.follow_fragment();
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
