//! What eframe leaves undone of the clipboard: a paste from the menu, and copying on a page that came by plain HTTP.

use std::cell::RefCell;
use std::rc::Rc;

use egui::OutputCommand;
use wasm_bindgen::prelude::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::{ClipboardEvent, HtmlDocument};

use super::events::{after, listen, window};
use crate::model::Error;

pub(super) async fn read() -> Result<String, Error> {
    let refusal = || Error::new("The browser does not let the menu paste.");
    let clipboard = window().navigator().clipboard();
    // Plain HTTP has no clipboard, and an old Firefox has one that only writes.
    if !js_sys::Reflect::has(&clipboard, &"readText".into()).unwrap_or(false) {
        return Err(refusal());
    }
    let text = JsFuture::from(clipboard.read_text()).await;
    let text = text.ok().and_then(|text| text.as_string());
    Ok(text.ok_or_else(refusal)?.replace("\r\n", "\n"))
}

/// Copies as pages did before there was a clipboard to ask: it has the browser send a copy event, and answers that.
pub(super) struct Copier {
    text: Rc<RefCell<Option<String>>>,
}

impl Copier {
    /// Gives none where eframe can copy.
    pub(super) fn if_needed() -> Option<Self> {
        if window().is_secure_context() {
            return None;
        }
        let text: Rc<RefCell<Option<String>>> = Rc::default();
        let waiting = text.clone();
        listen(&window(), "copy", move |event| {
            let data = event.unchecked_ref::<ClipboardEvent>().clipboard_data();
            if let Some((text, data)) = waiting.take().zip(data) {
                let _ = data.set_data("text/plain", &text);
                event.prevent_default();
                event.stop_propagation();
            }
        });
        Some(Self { text })
    }

    /// Takes over what this frame has copied.
    pub(super) fn follow(&self, egui: &egui::Context) {
        let mut copied = None;
        egui.output_mut(|output| {
            output.commands.retain_mut(|command| {
                let OutputCommand::CopyText(text) = command else {
                    return true;
                };
                copied = Some(std::mem::take(text));
                false
            })
        });
        if copied.is_none() {
            return;
        }
        let waiting = self.text.clone();
        // This frame may itself be the answer to a copy event, which has to end first.
        after(0, move || {
            waiting.replace(copied);
            if let Some(document) = window().document() {
                let _ = document
                    .unchecked_into::<HtmlDocument>()
                    .exec_command("copy");
            }
            waiting.take();
        });
    }
}
