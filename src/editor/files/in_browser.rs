//! What is different in a browser: work is kept by the tab, and files and the clipboard come when they are ready.

use std::sync::Arc;

use super::dialogs::Dialog;
use crate::editor::command::{Action, FileCommand, Next};
use crate::editor::context::Context;
use crate::editor::platform::browser_tab::{BrowserTab, Work};
use crate::editor::platform::slots::Home;
use crate::editor::scene::layout::laid_out;
use crate::editor::session::Document;

pub(super) struct InBrowser {
    pub tab: Box<dyn BrowserTab>,
    /// Whether the work of a closed tab is yet to be looked for.
    pub may_offer: bool,
}

impl InBrowser {
    /// The dialog that opens by itself, if one is due. Call it in each frame in which none is open.
    pub(super) fn next_dialog(&mut self, cx: &Context) -> Option<Dialog> {
        match self.tab.take_drop() {
            Some(Ok(path)) => cx.send(FileCommand::Leave(Next::Open(path))),
            Some(Err(error)) => return Some(Dialog::Failed(error.to_string())),
            // Recovering asks no question, so it must have no work to replace.
            None if self.tab.knows_other_tabs() && std::mem::take(&mut self.may_offer) => {
                let abandoned = self.tab.newest_abandoned();
                return abandoned
                    .filter(|_| !cx.document().is_unsaved())
                    .map(Dialog::Abandoned);
            }
            None => {}
        }
        None
    }

    /// Makes a paste from the menu one like any other.
    pub(super) fn deliver_paste(&self, cx: &Context) {
        match self.tab.take_paste() {
            Some(Ok(text)) if text.is_empty() => cx.notify("The clipboard holds no text."),
            Some(Ok(text)) => cx
                .egui
                .input_mut(|input| input.events.push(egui::Event::Paste(text))),
            Some(Err(refusal)) => {
                let keys = Action::Paste.shown_keys(&cx.egui);
                cx.notify(format!("{refusal} Press {keys}."));
            }
            None => {}
        }
    }

    pub(super) fn keep(&self, cx: &Context) {
        let document = cx.document();
        let work = Work {
            model: document.whole().snapshot(),
            name: document.name(),
            has_file: document.home().is_some(),
            is_unsaved: document.is_unsaved(),
        };
        if self.tab.keep(work) {
            cx.notify(
                "The browser's storage is full or forbidden, so unsaved work may not outlast this page. \
                 Save it before you leave.",
            );
            cx.egui.request_repaint();
        }
    }
}

pub(super) fn document_of(work: Work) -> Document {
    let model = laid_out(Arc::unwrap_or_clone(work.model));
    let home = work.has_file.then(|| Home {
        path: work.name.into(),
        stamp: None,
    });
    if work.is_unsaved {
        Document::unsaved(model, home)
    } else {
        Document::saved(model, home)
    }
}

/// The first words of a title, as the name of a download that every system takes.
pub(super) fn stem_of(title: &str) -> String {
    const MOST_WORDS: usize = 6;
    const MOST_LETTERS: usize = 60;
    let words = title.split(|c: char| !c.is_alphanumeric() && c != '_');
    let words: Vec<&str> = words.filter(|it| !it.is_empty()).take(MOST_WORDS).collect();
    if words.is_empty() {
        return "model".into();
    }
    let stem = words.join("-").to_lowercase();
    stem.chars().take(MOST_LETTERS).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_title_gives_a_harmless_name() {
        assert_eq!(stem_of("Závorky: ../a\\b"), "závorky-a-b");
        assert_eq!(stem_of("a b c d e f g"), "a-b-c-d-e-f");
        assert_eq!(stem_of(&"ř".repeat(300)).chars().count(), 60);
        assert_eq!(stem_of(" (*) "), "model");
    }
}
