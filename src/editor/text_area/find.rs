//! The bar that finds a word in a text.

use egui::{Key, TextEdit, Ui};

use super::buffer::Buffer;
use super::shown::Shown;
use crate::editor::bindings::{self, Keys};
use crate::editor::theme::Colours;
use crate::editor::widgets;
use crate::text::{Span, Text, grouped};

#[derive(Default)]
pub(crate) struct Finder {
    is_open: bool,
    wants_keys: bool,
    word: String,
    /// Where the word starts in `searched`.
    starts: Vec<usize>,
    searched: Text,
}

impl Finder {
    /// With the selection as the word, if it could be one.
    pub(crate) fn open(&mut self, buffer: &Buffer) {
        let selected = &buffer.text()[buffer.selection()];
        if (1..=100).contains(&selected.len()) && !selected.contains('\n') {
            self.word = selected.into();
        }
        self.is_open = true;
        self.wants_keys = true;
        self.search(buffer);
    }

    fn search(&mut self, buffer: &Buffer) {
        self.searched = buffer.text().clone();
        self.starts.clear();
        if !self.word.is_empty() {
            let found = memchr::memmem::find_iter(self.searched.as_bytes(), &self.word);
            self.starts.extend(found);
        }
    }

    fn span_at(&self, start: usize) -> Span {
        start..start + self.word.len()
    }

    /// Selects the first match at `from` or after it; or, going back, the last before it. It goes round at the ends.
    fn go(&self, buffer: &mut Buffer, from: usize, goes_back: bool) {
        let count = self.starts.len();
        if count > 0 {
            let next = self.starts.partition_point(|&start| start < from);
            let index = (next + count - usize::from(goes_back)) % count;
            buffer.select(self.span_at(self.starts[index]));
        }
    }

    fn step(&self, buffer: &mut Buffer, goes_back: bool) {
        let selection = buffer.selection();
        let from = if goes_back {
            selection.start
        } else {
            selection.end
        };
        self.go(buffer, from, goes_back);
    }

    /// `has_keys` says whether the keys are meant for this text's tab.
    pub(crate) fn show(&mut self, ui: &mut Ui, buffer: &mut Buffer, has_keys: bool) {
        let take = |keys: Keys| has_keys && ui.input_mut(|it| it.consume_shortcut(&keys.here()));
        if take(bindings::FIND) {
            self.open(buffer);
        }
        let goes_back = take(bindings::FIND_PREVIOUS);
        let steps = goes_back || take(bindings::FIND_NEXT);
        self.is_open |= steps;
        if !self.is_open {
            return;
        }
        if self.searched != *buffer.text() {
            self.search(buffer);
        }
        if steps {
            self.step(buffer, goes_back);
        }
        ui.horizontal(|ui| self.show_bar(ui, buffer, has_keys));
    }

    fn show_bar(&mut self, ui: &mut Ui, buffer: &mut Buffer, has_keys: bool) {
        let field = TextEdit::singleline(&mut self.word)
            .font(egui::TextStyle::Monospace)
            .hint_text("find")
            .return_key(None)
            .desired_width((ui.available_width() - 190.0).clamp(50.0, 240.0));
        let response = ui.add(field);
        widgets::name(&response, "Word to find");
        if std::mem::take(&mut self.wants_keys) {
            widgets::focus_all(ui.ctx(), response.id, &self.word);
        }
        if response.changed() {
            self.search(buffer);
            self.go(buffer, buffer.selection().start, false);
        }
        if response.has_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
            self.step(buffer, ui.input(|input| input.modifiers.shift));
        }
        for (sign, name, goes_back) in [("▲", "Previous match", true), ("▼", "Next match", false)]
        {
            if widgets::icon(ui, sign, name, !self.starts.is_empty()) {
                self.step(buffer, goes_back);
            }
        }
        let escapes = has_keys && ui.input(|input| input.key_pressed(Key::Escape));
        if widgets::icon(ui, "×", "Stop finding", true) || escapes {
            self.is_open = false;
            buffer.focus();
        }
        let count = grouped(self.starts.len() as u64);
        match self.starts.binary_search(&buffer.selection().start) {
            Ok(index) => ui.weak(format!("{} of {count}", grouped(index as u64 + 1))),
            Err(_) => ui.weak(format!("{count} found")),
        };
    }

    /// Shades the matches in view.
    pub(crate) fn mark(&self, ui: &Ui, shown: &Shown) {
        if !self.is_open {
            return;
        }
        let colour = Colours::now(ui).warning.gamma_multiply(0.25);
        for row in &shown.rows {
            let [first, after] = [row.span.start, row.span.end]
                .map(|at| self.starts.partition_point(|&start| start < at));
            for &start in &self.starts[first..after] {
                shown.shade(&self.span_at(start), colour);
            }
        }
    }
}
