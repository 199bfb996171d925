//! The browser's window for choosing files.

use std::path::PathBuf;

use wasm_bindgen::prelude::JsCast;
use web_sys::HtmlInputElement;

use super::disk;
use super::events::{Inbox, listen, window};
use crate::editor::platform::handed::Batch;
use crate::model::Error;

pub(crate) enum Reply {
    /// The main one of the files.
    Chosen(PathBuf),
    Failed(Error),
    Cancelled,
}

/// A hidden `<input type="file">`.
pub(crate) struct FileInput {
    input: HtmlInputElement,
    reply: Inbox<Reply>,
}

impl FileInput {
    pub(crate) fn new(egui: &egui::Context, batch: Batch, takes_several: bool) -> Option<Self> {
        let document = window().document()?;
        let input: HtmlInputElement = document.create_element("input").ok()?.unchecked_into();
        input.set_type("file");
        input.set_multiple(takes_several);
        input.set_attribute("hidden", "").ok()?;
        // Safari reports nothing of one that is not in the page.
        document.body()?.append_child(&input).ok()?;
        let reply = Inbox::new(egui);
        let (inbox, changed) = (reply.clone(), input.clone());
        listen(&input, "change", move |_| {
            let Some(list) = changed.files().filter(|list| list.length() > 0) else {
                return inbox.put(Reply::Cancelled);
            };
            let files = (0..list.length()).filter_map(|at| list.get(at)).collect();
            // So that the same file is a change again, should this try fail.
            changed.set_value("");
            inbox.expect(async move {
                let received = disk::receive(files, batch).await;
                received.map_or_else(Reply::Failed, Reply::Chosen)
            });
        });
        let inbox = reply.clone();
        listen(&input, "cancel", move |_| inbox.put(Reply::Cancelled));
        Some(Self { input, reply })
    }

    /// A browser does this only shortly after a click or a key, and does not say if it has not.
    pub(crate) fn open(&self) {
        self.input.click();
    }

    pub(crate) fn take_reply(&self) -> Option<Reply> {
        self.reply.take()
    }
}

impl Drop for FileInput {
    fn drop(&mut self) {
        self.input.remove();
    }
}
