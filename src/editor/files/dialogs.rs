//! The questions that the editor asks, and their answers.

use std::path::PathBuf;

use egui::Ui;

use super::chooser::Chooser;
use super::encodings::{Decision, Preview};
use super::generating::{Generated, Generating};
use super::importation::Imported;
use super::importing::{Ending, Importing};
use super::purpose::Chosen;
use super::question::{ask, buttons};
use crate::editor::command::{Content, Next, Purpose};
use crate::editor::context::Context;
use crate::editor::keys;
use crate::editor::platform::browser_tab::Abandoned;
use crate::editor::platform::slots::{Home, Orphan};
use crate::model::Error;
use crate::text::{Encoding, quoted};

pub(super) enum Dialog {
    Unsaved(Next),
    /// The file is no longer what was opened.
    Changed(PathBuf, Option<Next>),
    Choose(Box<Chooser>),
    /// The file is not in UTF-8.
    Encoding(Box<Preview>),
    Recover(Orphan),
    /// The same in a browser.
    Abandoned(Abandoned),
    Failed(String),
    Import(Box<Importing>),
    Generate(Generating),
    /// A text that was pasted into the word, and looks like a grammar.
    WordOrModel(String),
    Shortcuts,
}

/// What the user wants done.
pub(super) enum Answer {
    Nothing,
    SaveThen(Next),
    Go(Next),
    Choose(Purpose),
    Use(Purpose, PathBuf),
    ReadAs(Content, PathBuf, Encoding),
    MakeModel(String),
    SetWord(String),
    OpenImported(Box<Imported>),
    /// The file is in a code page.
    AskEncoding(PathBuf, Error),
    Recover(Orphan),
    Discard(Orphan),
    Adopt(Abandoned),
    Forget(Abandoned),
}

/// A dialog after a frame.
pub(super) enum State {
    Open(Dialog),
    Answered(Answer),
}

/// What is to become of the work that a question is about.
#[derive(Clone, Copy)]
enum Work {
    Keep,
    Lose,
    Undecided,
}

/// What a pasted text is meant as.
#[derive(Clone, Copy)]
enum Meant {
    Model,
    Word,
    Neither,
}

impl Dialog {
    pub(super) fn show(self, cx: &Context) -> State {
        let id = egui::Id::new(std::mem::discriminant(&self));
        let modal = egui::Modal::new(id);
        modal.show(&cx.egui, |ui| self.show_contents(ui, cx)).inner
    }

    fn show_contents(self, ui: &mut Ui, cx: &Context) -> State {
        let name = &quoted(&cx.document().name());
        State::Answered(match self {
            Self::Unsaved(next) => match ask_unsaved(ui, name, &next) {
                Some(Work::Keep) => Answer::SaveThen(next),
                Some(Work::Lose) => Answer::Go(next),
                Some(Work::Undecided) => Answer::Nothing,
                None => return State::Open(Self::Unsaved(next)),
            },
            Self::Changed(path, next) => match ask_changed(ui, name) {
                Some(Work::Keep) => Answer::Choose(Purpose::Save(next)),
                Some(Work::Lose) => Answer::Use(Purpose::Save(next), path),
                Some(Work::Undecided) => Answer::Nothing,
                None => return State::Open(Self::Changed(path, next)),
            },
            Self::Recover(orphan) => match ask_recover(ui, &orphan) {
                Some(Work::Keep) => Answer::Recover(orphan),
                Some(Work::Lose) => Answer::Discard(orphan),
                Some(Work::Undecided) => Answer::Nothing,
                None => return State::Open(Self::Recover(orphan)),
            },
            Self::Abandoned(work) => match ask_adopt(ui, &work) {
                Some(Work::Keep) => Answer::Adopt(work),
                Some(Work::Lose) => Answer::Forget(work),
                Some(Work::Undecided) => Answer::Nothing,
                None => return State::Open(Self::Abandoned(work)),
            },
            Self::Choose(mut chooser) => match chooser.show(ui) {
                Some(Chosen::Path(path)) => Answer::Use(chooser.purpose, path),
                Some(Chosen::Cancelled) => Answer::Nothing,
                None => return State::Open(Self::Choose(chooser)),
            },
            Self::Encoding(mut preview) => match preview.show(ui) {
                Some(Decision::ReadAs(encoding)) => {
                    Answer::ReadAs(preview.content, preview.path, encoding)
                }
                Some(Decision::Cancel) => Answer::Nothing,
                None => return State::Open(Self::Encoding(preview)),
            },
            Self::Failed(ref message) if tell_failure(ui, message) => Answer::Nothing,
            Self::Import(mut importing) => match importing
                .settle()
                .or_else(|| importing.show(ui, cx))
            {
                Some(Ending::Open(imported)) => Answer::OpenImported(imported),
                Some(Ending::NotUtf8(error)) => Answer::AskEncoding(importing.source.path, error),
                Some(Ending::Cancel) => Answer::Nothing,
                None => return State::Open(Self::Import(importing)),
            },
            Self::Generate(generating) => match generating.show(ui) {
                Some(Generated::Code(contents)) => Answer::Choose(Purpose::Export {
                    extension: "rs",
                    contents,
                }),
                Some(Generated::Nothing) => Answer::Nothing,
                None => return State::Open(Self::Generate(generating)),
            },
            Self::WordOrModel(text) => match ask_word_or_model(ui) {
                Some(Meant::Model) => Answer::MakeModel(text),
                Some(Meant::Word) => Answer::SetWord(text),
                Some(Meant::Neither) => Answer::Nothing,
                None => return State::Open(Self::WordOrModel(text)),
            },
            Self::Shortcuts if tell_shortcuts(ui) => Answer::Nothing,
            unread => return State::Open(unread),
        })
    }
}

fn ask_word_or_model(ui: &mut Ui) -> Option<Meant> {
    let text =
        "What you pasted into the word looks like a grammar, a regular expression or an automaton.";
    let answers = [
        ("Make a Model", Meant::Model),
        ("Use as the Word", Meant::Word),
        ("Cancel", Meant::Neither),
    ];
    ask(ui, "Make a model of it?", text, &answers)
}

fn ask_unsaved(ui: &mut Ui, name: &str, next: &Next) -> Option<Work> {
    let reason = match next {
        Next::Linked(_) => "The link opens in place of this model. ".into(),
        Next::Pasted(..) => "What you pasted opens as a new model, in place of this one. ".into(),
        Next::Open(path) => {
            let file = path.file_name().unwrap_or_default().to_string_lossy();
            format!("{} opens in place of this model. ", quoted(&file))
        }
        _ => String::new(),
    };
    let text = format!("{reason}{name} has changes that are not saved.");
    let answers = [
        ("Save", Work::Keep),
        ("Don't Save", Work::Lose),
        ("Cancel", Work::Undecided),
    ];
    ask(ui, "Save your work?", &text, &answers)
}

fn ask_changed(ui: &mut Ui, name: &str) -> Option<Work> {
    let text = format!(
        "Something else has changed {name} since it was opened. Saving would replace that."
    );
    let answers = [
        ("Save As…", Work::Keep),
        ("Overwrite", Work::Lose),
        ("Cancel", Work::Undecided),
    ];
    ask(ui, "The file has changed on disk", &text, &answers)
}

fn ask_recover(ui: &mut Ui, orphan: &Orphan) -> Option<Work> {
    let name = orphan.home.as_ref().and_then(Home::file_name);
    let name = quoted(name.as_deref().unwrap_or("Untitled"));
    let text = format!("saedit stopped while {name} had changes that were not saved.");
    offer_recovery(ui, &text)
}

fn ask_adopt(ui: &mut Ui, work: &Abandoned) -> Option<Work> {
    let name = quoted(&work.name);
    let text = format!("A tab was closed while {name} had changes that were not saved.");
    offer_recovery(ui, &text)
}

fn offer_recovery(ui: &mut Ui, text: &str) -> Option<Work> {
    let answers = [
        ("Recover", Work::Keep),
        ("Discard", Work::Lose),
        ("Later", Work::Undecided),
    ];
    ask(ui, "Recover your work?", text, &answers)
}

/// The one button of a dialog that only tells something. Each function below gives whether it was pressed.
const CLOSE: &[(&str, ())] = &[("Close", ())];

fn tell_failure(ui: &mut Ui, message: &str) -> bool {
    ask(ui, "That did not work", message, CLOSE).is_some()
}

fn tell_shortcuts(ui: &mut Ui) -> bool {
    ui.set_max_width(ui.ctx().content_rect().width() - 60.0);
    ui.heading("Shortcuts");
    keys::show_sheet(ui);
    buttons(ui, CLOSE).is_some()
}
