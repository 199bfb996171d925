//! Listing the words that the model accepts.

use std::sync::Arc;

use egui::Ui;
use serde::{Deserialize, Serialize};

use super::word_button::word_button;
use crate::editor::context::Context;
use crate::editor::platform::background::Task;
use crate::editor::platform::errand::{Cut, Errand};
use crate::editor::theme::Colours;
use crate::editor::widgets;
use crate::engine::{Judge, Language, Verdict};
use crate::limits::Cancel;
use crate::model::Model;
use crate::model::sent::{SentError, SentModel};
use crate::text::{counted, grouped, quoted};

/// More are better listed by `saedit words`.
const MOST: usize = 100_000;
/// How many words are judged between two updates of the window.
const BATCH: usize = 4096;

/// Why a listing is not complete.
#[derive(Debug, Serialize, Deserialize, thiserror::Error)]
pub(crate) enum Stop {
    #[error(transparent)]
    Model(#[from] SentError),
    #[error("Stopped after {}.", counted(*.found, "word"))]
    Cancelled { found: usize },
    #[error("Stopped by an error on {}: {reason}", quoted(.word))]
    Failed { word: String, reason: String },
    #[error("Stopped after {} words; saedit words lists more.", grouped(*.found as u64))]
    TooMany { found: usize },
}

#[derive(Default)]
pub(crate) struct Progress {
    words: Vec<String>,
    tried: u64,
    total: u64,
    end: Option<Result<(), Stop>>,
}

struct Run {
    model: Arc<Model>,
    length: usize,
    task: Task<Progress>,
}

pub(super) struct Listing {
    length: usize,
    run: Option<Run>,
}

impl Default for Listing {
    fn default() -> Self {
        Self {
            length: 6,
            run: None,
        }
    }
}

/// Whether two models differ at most in their input, and in what the engine ignores.
pub(super) fn same_language(old: &Arc<Model>, new: &Arc<Model>) -> bool {
    Arc::ptr_eq(old, new)
        || old.runs_as(new)
        || with_word_of(new, old).is_some_and(|new| old.runs_as(&new))
}

fn with_word_of(model: &Model, other: &Model) -> Option<Model> {
    let input = &other.nodes[other.input_node(&other.graph()).ok()?];
    let mut model = model.clone();
    let twin = model
        .nodes
        .iter_mut()
        .find(|node| node.id == input.id && node.block.def.name == input.block.def.name)?;
    twin.block
        .set(input.text_param()?, input.block.get("text")?.clone());
    Some(model)
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Enumeration {
    model: SentModel,
    length: usize,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum News {
    /// So many words are to be tried.
    Total(u64),
    Tried {
        count: u64,
        accepted: Vec<String>,
    },
    End(Result<(), Stop>),
}

impl Errand for Enumeration {
    const NAME: &str = "language";
    type News = News;
    type Value = Progress;

    fn run(self, cancel: &Cancel, tell: &dyn Fn(News)) {
        tell(News::End(list(&self.model.0, self.length, cancel, tell)));
    }

    fn take_in(progress: &mut Progress, news: News) {
        match news {
            News::Total(total) => progress.total = total,
            News::Tried { count, accepted } => {
                progress.tried += count;
                progress.words.extend(accepted);
            }
            News::End(end) => progress.end = Some(end),
        }
    }

    fn cut_off(progress: &mut Progress, cut: Cut) {
        progress
            .end
            .get_or_insert(Err(Stop::Model(SentError(cut.into()))));
    }
}

fn list(model: &Model, length: usize, cancel: &Cancel, tell: &dyn Fn(News)) -> Result<(), Stop> {
    let mut language = Language::new(&[model], None, length).map_err(SentError)?;
    let judge = Judge::new(model).map_err(SentError)?;
    let mut found = 0;
    tell(News::Total(language.left));
    while language.left > 0 {
        let words: Vec<String> = language.by_ref().take(BATCH).collect();
        let Ok(verdicts) = judge.verdicts(&words, cancel) else {
            return Err(Stop::Cancelled { found });
        };
        let first_error = verdicts
            .iter()
            .position(|&verdict| verdict == Verdict::Error);
        let judged = (0..first_error.unwrap_or(words.len()))
            .filter(|&index| verdicts[index] == Verdict::Accept);
        let accepted: Vec<String> = judged.map(|index| words[index].clone()).collect();
        found += accepted.len();
        let count = words.len() as u64;
        tell(News::Tried { count, accepted });
        if let Some(index) = first_error {
            let word = words[index].clone();
            return Err(Stop::Failed {
                reason: judge.explain(&word),
                word,
            });
        }
        if found > MOST {
            return Err(Stop::TooMany { found });
        }
    }
    Ok(())
}

impl Run {
    fn start(cx: &Context, length: usize) -> Self {
        let model = cx.whole().snapshot();
        let task = cx.background.send(Enumeration {
            model: SentModel(model.clone()),
            length,
        });
        Self {
            model,
            length,
            task,
        }
    }

    fn show(&self, ui: &mut Ui, cx: &Context) {
        let progress = self.task.value();
        match &progress.end {
            Some(Ok(())) => {
                let words = counted(progress.words.len(), "word");
                ui.weak(format!(
                    "{words} of up to {}.",
                    counted(self.length, "token")
                ))
            }
            Some(Err(stop)) => ui.weak(stop.to_string()),
            None => {
                let share = progress.tried as f32 / progress.total.max(1) as f32;
                ui.add(egui::ProgressBar::new(share).show_percentage())
            }
        };
        let colour = Colours::now(ui).text;
        widgets::rows(ui, "language", progress.words.len(), |ui, row| {
            ui.horizontal(|ui| word_button(ui, cx, "", &progress.words[row], colour));
        });
    }
}

impl Listing {
    pub(super) fn show(&mut self, ui: &mut Ui, cx: &Context) {
        self.run
            .take_if(|run| !same_language(&run.model, &cx.whole().snapshot()));
        ui.horizontal(|ui| {
            ui.strong("Language");
            ui.label("up to");
            let length = ui.add(
                egui::DragValue::new(&mut self.length)
                    .speed(0.1)
                    .range(0..=1000),
            );
            widgets::name(&length, "Longest word");
            if let Some(run) = &self.run
                && run.task.value().end.is_none()
            {
                if ui.button("Stop").clicked() {
                    run.task.stop();
                }
            } else if ui.button("List").clicked() {
                self.run = Some(Run::start(cx, self.length));
            }
        });
        if let Some(run) = &self.run {
            run.show(ui, cx);
        }
    }
}
