//! The model's own tests, and any other words, each with its live verdict.

use std::collections::HashSet;
use std::sync::Arc;

use egui::Ui;
use serde::{Deserialize, Serialize};

use super::language::{Listing, same_language};
use super::word_button::word_button;
use crate::block_kit::Status;
use crate::editor::code::Code;
use crate::editor::command::{Command, Content, Purpose};
use crate::editor::context::Context;
use crate::editor::platform::background::Task;
use crate::editor::platform::errand::{Cut, Errand};
use crate::editor::theme::{self, Colours};
use crate::editor::widgets;
use crate::engine::sent::SentVerdict;
use crate::engine::{Judge, Verdict};
use crate::limits::Cancel;
use crate::model::sent::SentModel;
use crate::model::{Edit, Model};

/// How many words are judged between two updates of the window.
const BATCH: usize = 256;

#[derive(Clone, Copy, PartialEq)]
enum Column {
    MustAccept,
    MustReject,
    /// Words that are no part of the model.
    Try,
}

impl Column {
    fn heading(self) -> &'static str {
        match self {
            Self::MustAccept => "Must accept",
            Self::MustReject => "Must reject",
            Self::Try => "Try",
        }
    }

    /// The verdict that gets a tick.
    fn wanted(self) -> Verdict {
        match self {
            Self::MustAccept | Self::Try => Verdict::Accept,
            Self::MustReject => Verdict::Reject,
        }
    }
}

/// One list of words for each [`Column`], in their order.
type Lists = [Arc<Vec<String>>; 3];
type Verdicts = [Vec<Verdict>; 3];

struct Judging {
    model: Arc<Model>,
    lists: Lists,
    /// As far as they are known.
    verdicts: Task<Verdicts>,
}

impl Judging {
    fn start(cx: &Context, model: Arc<Model>, lists: Lists) -> Self {
        let verdicts = cx.background.send(Judgement {
            model: SentModel(model.clone()),
            lists: lists.clone(),
        });
        Self {
            model,
            lists,
            verdicts,
        }
    }

    fn is_about(&self, model: &Arc<Model>, lists: &Lists) -> bool {
        let has_same_lists = self
            .lists
            .iter()
            .zip(lists)
            .all(|(old, new)| Arc::ptr_eq(old, new));
        has_same_lists && same_language(&self.model, model)
    }

    fn column(&self, column: Column) -> List {
        List {
            column,
            words: self.lists[column as usize].clone(),
            verdicts: self.verdicts.value()[column as usize].clone(),
        }
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Judgement {
    model: SentModel,
    lists: Lists,
}

/// The next verdicts of one list.
#[derive(Serialize, Deserialize)]
pub(crate) struct Batch {
    column: usize,
    verdicts: Vec<SentVerdict>,
}

impl Errand for Judgement {
    const NAME: &str = "words";
    type News = Batch;
    type Value = Verdicts;

    fn run(self, cancel: &Cancel, tell: &dyn Fn(Batch)) {
        let judge = Judge::new(&self.model.0);
        for (column, words) in self.lists.iter().enumerate() {
            for batch in words.chunks(BATCH) {
                let verdicts = match &judge {
                    Ok(judge) => judge.verdicts(batch, cancel),
                    Err(_) => Ok(vec![Verdict::Error; batch.len()]),
                };
                let Ok(verdicts) = verdicts else { return };
                let verdicts = verdicts.into_iter().map(SentVerdict).collect();
                tell(Batch { column, verdicts });
            }
        }
    }

    fn take_in(known: &mut Verdicts, batch: Batch) {
        known[batch.column].extend(batch.verdicts.iter().map(|verdict| verdict.0));
    }

    /// The other words stay without a verdict.
    fn cut_off(_: &mut Verdicts, _: Cut) {}
}

#[derive(Default)]
pub(crate) struct Words {
    /// The words to try, one to a line.
    text: String,
    tried: Arc<Vec<String>>,
    judging: Option<Judging>,
    language: Listing,
}

impl Words {
    pub(crate) fn try_out(&mut self, text: String) {
        self.tried = Arc::new(text.lines().map(String::from).collect());
        self.text = text;
    }

    pub(crate) fn show(&mut self, ui: &mut Ui, cx: &Context) {
        let model = cx.whole().snapshot();
        let lists = [
            model.accepts.clone(),
            model.rejects.clone(),
            self.tried.clone(),
        ];
        let judging = match self.judging.take() {
            Some(judging) if judging.is_about(&model, &lists) => judging,
            _ => Judging::start(cx, model, lists),
        };
        ui.columns_const(|[accepts, rejects, tried, language]| {
            judging.column(Column::MustAccept).show_tests(accepts, cx);
            judging.column(Column::MustReject).show_tests(rejects, cx);
            self.show_tried(tried, cx, &judging.column(Column::Try));
            self.language.show(language, cx);
        });
        self.judging = Some(judging);
    }

    fn show_tried(&mut self, ui: &mut Ui, cx: &Context, list: &List) {
        ui.horizontal(|ui| {
            ui.strong(list.column.heading());
            ui.weak(format!(
                "{} of {} accepted",
                list.passed(),
                list.words.len()
            ));
            if widgets::icon(ui, "…", "Load words from a file", true) {
                cx.choose_file(Purpose::Read(Content::Words));
            }
            let is_judged = list.verdicts.len() == list.words.len() && !list.words.is_empty();
            if widgets::icon(
                ui,
                "+",
                "Keep these verdicts as the model's tests",
                is_judged,
            ) {
                change_tests(cx, |tests| tests.adopt(list));
            }
        });
        let field = Code {
            hint: "Paste words, one to a line",
            ..Code::new("words to try".into(), "Words to try", 2)
        };
        let size = egui::vec2(ui.available_width(), 66.0);
        if let Some(text) = ui.allocate_ui(size, |ui| field.show(ui, &self.text)).inner {
            cx.send(Command::TryWords(text));
        }
        widgets::rows(ui, list.column.heading(), list.words.len(), |ui, row| {
            ui.horizontal(|ui| list.show_word(ui, cx, row));
        });
    }
}

/// A column's words in one frame.
struct List {
    column: Column,
    words: Arc<Vec<String>>,
    verdicts: Vec<Verdict>,
}

impl List {
    fn passed(&self) -> usize {
        let wanted = self.column.wanted();
        self.verdicts
            .iter()
            .filter(|&&verdict| verdict == wanted)
            .count()
    }

    fn show_tests(&self, ui: &mut Ui, cx: &Context) {
        let heading = self.column.heading();
        let wanted = self.column.wanted();
        ui.horizontal(|ui| {
            ui.strong(heading);
            let colours = Colours::now(ui);
            let passed = self.passed();
            let colour = if passed < self.verdicts.len() {
                colours.bad
            } else {
                colours.weak
            };
            ui.colored_label(colour, format!("{passed} of {}", self.words.len()));
            let word = cx.whole().input().ok().map(|node| node.block.text("text"));
            let new_word = word.filter(|word| !self.words.contains(word));
            if widgets::icon(
                ui,
                "+",
                &format!("Add the word to {heading}"),
                new_word.is_some(),
            ) && let Some(word) = new_word
            {
                change_tests(cx, |tests| tests.put(word, wanted));
            }
        });
        widgets::rows(ui, heading, self.words.len(), |ui, row| {
            ui.horizontal(|ui| {
                if widgets::icon(
                    ui,
                    "×",
                    &format!("Remove word {} from {heading}", row + 1),
                    true,
                ) {
                    change_tests(cx, |tests| {
                        tests.expecting(wanted).remove(row);
                    });
                }
                self.show_word(ui, cx, row);
            });
        });
    }

    fn show_word(&self, ui: &mut Ui, cx: &Context, row: usize) {
        let colours = Colours::now(ui);
        let verdict = self.verdicts.get(row).copied();
        let (mark, colour) = match verdict {
            None => ("…", colours.weak),
            Some(Verdict::Error) => (theme::mark(Status::Error), colours.bad),
            Some(verdict) if verdict == self.column.wanted() => ("✔", colours.good),
            Some(_) => ("✘", colours.bad),
        };
        let (_, said) = verdict.map_or((Status::Note, "Working"), theme::verdict);
        word_button(ui, cx, mark, &self.words[row], colour)
            .on_hover_text(format!("{said}. Click to try it."));
    }
}

struct Tests {
    accepts: Vec<String>,
    rejects: Vec<String>,
}

impl Tests {
    fn expecting(&mut self, verdict: Verdict) -> &mut Vec<String> {
        match verdict {
            Verdict::Reject => &mut self.rejects,
            _ => &mut self.accepts,
        }
    }

    /// Puts a word into one list, and takes it out of the other.
    fn put(&mut self, word: &str, verdict: Verdict) {
        self.accepts.retain(|old| old != word);
        self.rejects.retain(|old| old != word);
        self.expecting(verdict).push(word.to_owned());
    }

    /// Adds the words that are no tests yet, each with the verdict that it has now.
    fn adopt(&mut self, list: &List) {
        let mut known: HashSet<String> =
            self.accepts.iter().chain(&self.rejects).cloned().collect();
        for (word, &verdict) in list.words.iter().zip(&list.verdicts) {
            if verdict != Verdict::Error && known.insert(word.clone()) {
                self.expecting(verdict).push(word.clone());
            }
        }
    }
}

fn change_tests(cx: &Context, change: impl FnOnce(&mut Tests)) {
    let model = cx.whole().snapshot();
    let mut tests = Tests {
        accepts: model.accepts.to_vec(),
        rejects: model.rejects.to_vec(),
    };
    change(&mut tests);
    let Tests { accepts, rejects } = tests;
    cx.send(Command::EditWhole(Edit::Tests { accepts, rejects }));
}
