//! What happens between a command such as Save and the file: which questions are asked, and what follows each answer.

mod browser;
mod reading;

use std::path::{Path, PathBuf};

use egui::ViewportCommand;

use super::chooser::Chooser;
use super::dialogs::{Answer, Dialog, State};
use super::generating::Generating;
use super::importation::{Imported, Origin};
use super::in_browser::{InBrowser, document_of, stem_of};
use super::recovery::Recovery;
use crate::block_kit::Role;
use crate::editor::command::{Command, Content, FileCommand, Next, Purpose};
use crate::editor::context::Context;
use crate::editor::platform::slots::{Home, Orphan};
use crate::editor::platform::{IS_BROWSER, disk};
use crate::editor::scene::Selection;
use crate::editor::scene::layout::laid_out;
use crate::editor::session::Document;
use crate::interchange::export_jflap;
use crate::model::{Error, Model};
use crate::text::{Reading, printable, shorten, unix_line_ends};

pub(crate) const APP_NAME: &str = "saedit";
const MOST_RECENT: usize = 10;
const WROTE: &str = if IS_BROWSER { "Downloaded" } else { "Wrote" };

pub(crate) struct Files {
    pub recent: Vec<PathBuf>,
    /// The window's, as last sent to the window system.
    pub title: String,
    dialog: Option<Dialog>,
    recovery: Recovery,
    has_system_chooser: bool,
    /// Whether the user has agreed to close the window.
    may_quit: bool,
    browser: Option<InBrowser>,
}

impl Files {
    /// Unsaved work is kept in the folder `recovery`. What an earlier run left there is offered.
    pub(crate) fn new(recent: Vec<PathBuf>, recovery: Option<PathBuf>) -> Self {
        let recovery = Recovery::new(recovery);
        Self {
            recent,
            title: String::new(),
            dialog: recovery.orphan().map(Dialog::Recover),
            recovery,
            has_system_chooser: false,
            may_quit: false,
            browser: None,
        }
    }

    /// Tries the system's file chooser before the editor's own.
    pub(crate) fn with_system_chooser(self) -> Self {
        Self {
            has_system_chooser: true,
            ..self
        }
    }

    pub(crate) fn is_asking(&self) -> bool {
        self.dialog.is_some()
    }

    pub(crate) fn show_shortcuts(&mut self) {
        self.dialog = Some(Dialog::Shortcuts);
    }

    /// The document for a model that has just been read from `path`, or that is an example.
    pub(crate) fn document(&mut self, model: Model, path: Option<&Path>) -> Document {
        let home = path.map(|path| self.remember(path));
        Document::saved(laid_out(model), home)
    }

    /// Puts a file first among the recent ones, and notes how it is now.
    fn remember(&mut self, path: &Path) -> Home {
        let path = disk::absolute(path);
        // Settings cannot hold a path that is not Unicode, and a page cannot open a file again.
        if path.to_str().is_some() && !IS_BROWSER {
            self.recent.retain(|old| *old != path);
            self.recent.insert(0, path.clone());
            self.recent.truncate(MOST_RECENT);
        }
        Home {
            stamp: disk::stamp(&path),
            path,
        }
    }

    pub(crate) fn run(&mut self, command: FileCommand, cx: &Context) {
        match command {
            FileCommand::Leave(next) if cx.document().is_unsaved() => {
                self.dialog = Some(Dialog::Unsaved(next))
            }
            FileCommand::Leave(next) => self.go(next, cx),
            FileCommand::Save => self.save(None, cx),
            FileCommand::Paste(text) => self.paste(text, cx),
            FileCommand::PasteIntoWord(text) => self.dialog = Some(Dialog::WordOrModel(text)),
            FileCommand::Choose(purpose) => self.choose(purpose, cx),
            FileCommand::ExportJflap => match export_jflap(&cx.whole().snapshot()) {
                Ok(exported) => {
                    let purpose = Purpose::ExportJflap {
                        contents: exported.text,
                        remarks: exported.remarks.iter().map(ToString::to_string).collect(),
                    };
                    self.choose(purpose, cx);
                }
                Err(refusal) => self.dialog = Some(Dialog::Failed(refusal.to_string())),
            },
            FileCommand::ExportRust(form) => {
                self.dialog = Some(Dialog::Generate(Generating::start(form, cx)));
            }
        }
    }

    /// Keeps unsaved work aside, and holds the window open while there is any.
    pub(crate) fn guard_work(&mut self, cx: &Context) {
        if self.may_quit {
            return;
        }
        let is_closing = cx.egui.input(|input| input.viewport().close_requested());
        if is_closing && cx.document().is_unsaved() {
            cx.egui.send_viewport_cmd(ViewportCommand::CancelClose);
            cx.egui.send_viewport_cmd(ViewportCommand::Minimized(false));
            self.dialog = Some(Dialog::Unsaved(Next::Quit));
        }
        if let Some(error) = self.recovery.tend(&cx.egui, cx.document()) {
            cx.notify(format!(
                "Unsaved work cannot be kept aside: {error}. saedit will keep trying."
            ));
        }
    }

    /// Shows the open dialog and the window's title, and takes a file that is dropped on the window.
    pub(crate) fn show(&mut self, cx: &Context) {
        self.show_title(cx);
        let Some(dialog) = self.dialog.take() else {
            match &mut self.browser {
                Some(browser) => self.dialog = browser.next_dialog(cx),
                None => take_dropped_file(cx),
            }
            if self.dialog.is_some() {
                cx.egui.request_repaint();
            }
            return;
        };
        match dialog.show(cx) {
            State::Open(dialog) => self.dialog = Some(dialog),
            State::Answered(answer) => {
                self.follow(answer, cx);
                cx.egui.request_repaint();
            }
        }
    }

    fn show_title(&mut self, cx: &Context) {
        let mark = if cx.document().is_unsaved() {
            "• "
        } else {
            ""
        };
        let title = format!("{mark}{} – {APP_NAME}", cx.document().name());
        if title != self.title {
            cx.egui
                .send_viewport_cmd(ViewportCommand::Title(printable(&title).into()));
            self.title = title;
        }
    }

    fn follow(&mut self, answer: Answer, cx: &Context) {
        match answer {
            Answer::Nothing => {}
            Answer::SaveThen(next) => self.save(Some(next), cx),
            Answer::Go(next) => self.go(next, cx),
            Answer::Choose(purpose) => self.choose(purpose, cx),
            Answer::Use(purpose, path) => self.use_file(purpose, &path, cx),
            Answer::ReadAs(content, path, encoding) => {
                let read = self.read(content, &path, Reading::As(encoding), cx);
                self.tell_failure(read);
            }
            Answer::MakeModel(text) => self.paste(text, cx),
            Answer::SetWord(text) => cx.send(Command::SetWord(unix_line_ends(text), None)),
            Answer::OpenImported(imported) => open_imported(*imported, cx),
            Answer::AskEncoding(path, error) => {
                let offered = self.offer_encoding(Content::Import, &path, error);
                self.tell_failure(offered);
            }
            Answer::Recover(orphan) => {
                let recovered = self.recover(orphan, cx);
                self.tell_failure(recovered);
            }
            Answer::Discard(orphan) => {
                orphan.slot.remove();
                self.dialog = self.recovery.orphan().map(Dialog::Recover);
            }
            Answer::Adopt(abandoned) => {
                let adopted = abandoned.work.map(|work| {
                    // The end of this frame writes it anew, and the storage may have no room for two copies.
                    if let Some(browser) = &self.browser {
                        browser.tab.forget(&abandoned.tab);
                    }
                    start(cx, document_of(work));
                });
                self.tell_failure(adopted);
            }
            Answer::Forget(abandoned) => {
                if let Some(browser) = &mut self.browser {
                    browser.tab.forget(&abandoned.tab);
                    browser.may_offer = true;
                }
            }
        }
    }

    fn tell_failure(&mut self, result: Result<(), Error>) {
        if let Err(error) = result {
            self.dialog = Some(Dialog::Failed(error.to_string()));
        }
    }

    fn recover(&mut self, orphan: Orphan, cx: &Context) -> Result<(), Error> {
        start(
            cx,
            Document::unsaved(laid_out(orphan.slot.read()?), orphan.home),
        );
        self.recovery.inherit(orphan.slot);
        Ok(())
    }

    /// Leaves the open model with no further question.
    fn go(&mut self, next: Next, cx: &Context) {
        match next {
            Next::Starter(starter) => {
                start(cx, self.document(starter.model.clone(), None));
                if let Some(tab) = &starter.tab {
                    cx.send(Command::OpenMainTab(tab.clone()));
                }
            }
            Next::Linked(model) => start(cx, self.document(*model, None)),
            Next::Choose => self.choose(Purpose::Read(Content::Model), cx),
            Next::Open(path) => self.use_file(Purpose::Read(Content::Model), &path, cx),
            Next::ChooseGrammar => self.choose(Purpose::Read(Content::Import), cx),
            Next::Pasted(model, message) => {
                // The inspector then says at once whether the grammar suits its parser, and offers the fixes.
                let mut nodes = model.nodes.iter();
                let parser = nodes.find(|node| node.block.def.role == Role::Component);
                let selection = parser.map(|node| Selection::of(&node.id));
                start(cx, Document::unsaved(*model, None));
                cx.send(Command::Select(selection.unwrap_or_default()));
                cx.notify(message);
            }
            Next::Quit => {
                self.may_quit = true;
                self.recovery.clear();
                cx.egui.send_viewport_cmd(ViewportCommand::Close);
            }
        }
    }

    fn save(&mut self, next: Option<Next>, cx: &Context) {
        let Some(Home { path, stamp }) = cx.document().home() else {
            if IS_BROWSER {
                return self.download(Purpose::Save(next), cx);
            }
            return self.choose(Purpose::Save(next), cx);
        };
        if disk::exists(path) && disk::stamp(path) != *stamp {
            self.dialog = Some(Dialog::Changed(path.clone(), next));
        } else {
            self.use_file(Purpose::Save(next), path, cx);
        }
    }

    /// Writes with no question, since the browser has its own way to ask where a file goes.
    fn download(&mut self, purpose: Purpose, cx: &Context) {
        let path = Path::new(&proposed_stem(cx))
            .with_added_extension(purpose.writes().unwrap_or_default());
        self.use_file(purpose, &path, cx);
    }

    fn choose(&mut self, purpose: Purpose, cx: &Context) {
        let is_export = purpose.writes().is_some() && !matches!(purpose, Purpose::Save(_));
        if IS_BROWSER && is_export {
            return self.download(purpose, cx);
        }
        let own_path = cx.document().home().map(|home| &home.path);
        let folder = match own_path
            .or(self.recent.first())
            .and_then(|path| path.parent())
        {
            Some(folder) => folder.to_owned(),
            None => disk::current_folder(),
        };
        let chooser = Chooser::new(purpose, folder, &proposed_stem(cx), self.has_system_chooser);
        self.dialog = Some(Dialog::Choose(Box::new(chooser)));
    }

    /// Has the open chooser go on as if the system's had given this path.
    #[cfg(test)]
    pub(crate) fn answer_as_system(&mut self, path: PathBuf) {
        let Some(Dialog::Choose(chooser)) = &mut self.dialog else {
            panic!("no file is being chosen");
        };
        chooser.system =
            Some(crate::editor::platform::system_chooser::SystemChooser::answering(path));
    }

    fn use_file(&mut self, purpose: Purpose, path: &Path, cx: &Context) {
        let result = match purpose {
            Purpose::Read(content) => self.read_or_offer(content, path, cx),
            // The import dialog has a chooser of its own for this.
            Purpose::Scanner => Ok(()),
            Purpose::Save(next) => self.write_model(path, next, cx),
            Purpose::ExportCanvas => {
                export(path, &cx.scene().to_svg(cx.worker.results.as_deref()), cx)
            }
            Purpose::ExportJflap { contents, remarks } => disk::write(path, &contents).map(|()| {
                let remarks = remarks.join(" ");
                cx.notify(format!(
                    "{WROTE} {}. {}",
                    path.display(),
                    shorten(&remarks, 300)
                ));
            }),
            Purpose::Export { contents, .. } => export(path, &contents, cx),
        };
        self.tell_failure(result);
    }

    fn write_model(&mut self, path: &Path, next: Option<Next>, cx: &Context) -> Result<(), Error> {
        disk::save(path, &cx.whole().snapshot())?;
        cx.send(Command::MarkSaved(self.remember(path)));
        let place = if IS_BROWSER { " as a download" } else { "" };
        cx.notify(format!("Saved {}{place}", path.display()));
        if let Some(next) = next {
            self.go(next, cx);
        }
        Ok(())
    }
}

fn open_imported(imported: Imported, cx: &Context) {
    let mut message = format!("Read as: {}.", imported.format);
    let model = std::sync::Arc::unwrap_or_clone(imported.model.0);
    if !imported.remarks.is_empty() {
        message += " The note on the canvas says what was left out or guessed.";
    }
    // For a file, unsaved work was asked about before it was chosen. A paste may be of anything, so it is read first.
    if imported.origin == Origin::Clipboard {
        return cx.send(FileCommand::Leave(Next::Pasted(Box::new(model), message)));
    }
    start(cx, Document::unsaved(model, None));
    cx.notify(message);
}

/// For the name of a file to write.
fn proposed_stem(cx: &Context) -> String {
    match cx.document().home().and_then(|home| home.path.file_stem()) {
        Some(stem) => stem.to_string_lossy().into(),
        // All downloads land in one folder.
        None if IS_BROWSER => stem_of(&cx.whole().snapshot().title),
        None => "model".into(),
    }
}

fn start(cx: &Context, document: Document) {
    cx.send(Command::Start(Box::new(document)));
}

fn export(path: &Path, contents: &str, cx: &Context) -> Result<(), Error> {
    disk::write(path, contents)?;
    cx.notify(format!("{WROTE} {}", path.display()));
    Ok(())
}

fn take_dropped_file(cx: &Context) {
    let dropped = cx
        .egui
        .input(|input| Some(input.raw.dropped_files.first()?.path().to_owned()));
    if let Some(path) = dropped {
        cx.send(FileCommand::Leave(Next::Open(path)));
    }
}
