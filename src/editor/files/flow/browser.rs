//! What the editor tells a browser's tab, and asks of it.

use egui::ViewportCommand;

use super::Files;
use crate::editor::context::Context;
use crate::editor::files::in_browser::document_of;
use crate::editor::session::Document;

impl Files {
    /// Unsaved work is kept in the browser's storage. What a closed tab left there is offered.
    #[cfg(target_family = "wasm")]
    pub(crate) fn in_browser(egui: &egui::Context) -> Self {
        let tab = Box::new(crate::editor::platform::web::tab::WebTab::new(egui));
        Self {
            browser: Some(super::InBrowser {
                tab,
                may_offer: true,
            }),
            ..Self::new(Vec::new(), None)
        }
    }

    /// The document that a browser's tab had before it was reloaded.
    pub(crate) fn resume(&mut self) -> Option<Document> {
        let browser = self.browser.as_mut()?;
        let work = browser.tab.resume()?;
        browser.may_offer = false;
        Some(document_of(work))
    }

    /// Whether a page is about to be left or reloaded.
    pub(crate) fn is_leaving(&self) -> bool {
        (self.browser.as_ref()).is_some_and(|browser| browser.tab.is_leaving())
    }

    /// The text comes in a later frame, as if the keys had been pressed.
    pub(crate) fn ask_for_paste(&self, egui: &egui::Context) {
        match &self.browser {
            Some(browser) => browser.tab.ask_for_paste(),
            None => egui.send_viewport_cmd(ViewportCommand::RequestPaste),
        }
    }

    pub(crate) fn begin_frame(&self, cx: &Context) {
        if let Some(browser) = &self.browser {
            browser.deliver_paste(cx);
        }
    }

    /// A page may end after any frame, so it keeps what this one has done. Behind the start view may be no one's work.
    pub(crate) fn end_frame(&self, cx: &Context, is_in_view: bool) {
        if let Some(browser) = &self.browser {
            browser.tab.finish_copying();
            if is_in_view || cx.document().is_unsaved() {
                browser.keep(cx);
            }
        }
    }
}
