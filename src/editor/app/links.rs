//! Opening a link, and the frame of the embedded form.

use egui::Ui;

use super::Editor;
use crate::editor::command::{Command, FileCommand, Next};
use crate::editor::links::Embedded;
use crate::editor::scene::layout::laid_out;
use crate::editor::session::Document;
use crate::model::link;

impl Editor {
    /// Opens what the fragment of an address holds, once any dialog is answered. An empty or foreign one does nothing.
    pub(crate) fn open_link(&mut self, fragment: &str) {
        self.links.receive(fragment);
        self.cx.egui.request_repaint();
    }

    /// From now on, shows only the word, the verdict and the canvas, and keeps nothing.
    #[cfg(any(test, target_family = "wasm"))]
    pub(crate) fn embed(&mut self) {
        self.embedded = Some(Embedded::default());
        self.cx.is_embedded = true;
    }

    /// Opens a link, wherever it was pasted. Gives back any other command.
    pub(super) fn unless_link(&mut self, command: Command) -> Option<Command> {
        if let Command::Paste(text)
        | Command::File(FileCommand::Paste(text) | FileCommand::PasteIntoWord(text)) = &command
            && let Some(fragment) = link::fragment_of(text)
        {
            self.open_link(fragment);
            return None;
        }
        Some(command)
    }

    /// Comes last in a frame, when all that could open a dialog has run.
    pub(super) fn follow_link(&mut self) {
        if !self.is_asking()
            && let Some(model) = self.links.next_model(&self.cx)
        {
            let next = Next::Linked(Box::new(model));
            self.file_commands.push(FileCommand::Leave(next));
            self.run_file_commands();
            self.cx.egui.request_repaint();
        }
    }

    pub(super) fn show_embedded(&mut self, ui: &mut Ui, mut form: Embedded) {
        match self.links.take_arrival() {
            Some(Ok(model)) => {
                form = Embedded::default();
                self.start(Document::saved(laid_out(model), None));
            }
            Some(Err(error)) => form.failure = Some(error),
            None => {}
        }
        form.show(ui, &self.cx, &mut self.workspace.panes.canvas);
        self.embedded = Some(form);
        while let Some(command) = self.cx.next_command() {
            // That could open a sub-system, from which this form has no way back.
            if !matches!(command, Command::RevealAnywhere(_)) {
                self.run(command);
                self.cx.egui.request_repaint();
            }
        }
        self.notice.show(&self.cx.egui, self.canvas().view);
        self.cx.publish(Default::default());
        self.cx.worker.order(self.cx.whole().snapshot());
    }
}
