//! Comparing the model, or one of its nodes, with another node or a file.

use std::sync::Arc;

use egui::{Button, ComboBox, Label, RichText, Ui};
use serde::{Deserialize, Serialize};

use super::language::same_language;
use super::word_button::word_button;
use crate::editor::command::{Content, Purpose};
use crate::editor::context::Context;
use crate::editor::platform::background::Task;
use crate::editor::platform::disk;
use crate::editor::platform::errand::{Cut, Errand};
use crate::editor::theme::Colours;
use crate::editor::widgets;
use crate::engine::compare::{self, Contender, Finding, Terms};
use crate::interchange::{Folders, Given, Import, Options, Source, formats};
use crate::limits::Cancel;
use crate::model::sent::{SentError, SentModel};
use crate::model::{Error, ErrorKind, Id, Model};
use crate::text::{counted, printable, quoted, shorten};

/// A list offers no more nodes than this.
const MOST_NODES: usize = 500;

/// Something that has a language.
#[derive(Clone, Serialize, Deserialize)]
enum Party {
    Whole,
    /// By the id that the engine knows it by.
    Node(Id),
    File(Arc<Source>),
}

impl Party {
    fn name(&self) -> String {
        match self {
            Self::Whole => "the model".into(),
            Self::Node(id) => quoted(id),
            Self::File(source) => quoted(
                &source
                    .path
                    .file_name()
                    .unwrap_or_default()
                    .to_string_lossy(),
            ),
        }
    }

    fn contender(
        &self,
        open: &Model,
        folders: &dyn Folders,
        cancel: &Cancel,
    ) -> Result<Contender, Error> {
        let model = match self {
            Self::Whole => Ok(open.clone()),
            Self::Node(id) => compare::isolated(open, id, cancel),
            Self::File(source) => Ok(read(Source::clone(source), folders)?),
        };
        let contender = model.and_then(|model| Contender::new(model, cancel));
        contender.map_err(|error| Error::of(error.kind(), format!("{}: {error}", self.name())))
    }
}

fn read(source: Source, folders: &dyn Folders) -> Result<Model, Error> {
    if formats::is_model(&source) {
        return source.into_model();
    }
    Import::read(source, &Options::default(), folders)?.bare_model()
}

#[derive(Default)]
pub(crate) struct Progress {
    words: usize,
    end: Option<Result<Finding, Error>>,
}

struct Run {
    model: Arc<Model>,
    names: [String; 2],
    task: Task<Progress>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Comparison {
    model: SentModel,
    parties: [Party; 2],
    /// The files that a file may need, where there is no disk to find them on.
    files: Option<Given>,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum News {
    /// So many words have been tried.
    Words(usize),
    End(Result<Finding, SentError>),
}

impl Comparison {
    fn find(&self, cancel: &Cancel, tell: &dyn Fn(News)) -> Result<Finding, Error> {
        let folders = self.files.as_ref().map_or(disk::folders(), |given| given);
        let first = self.parties[0].contender(&self.model.0, folders, cancel)?;
        let second = self.parties[1].contender(&self.model.0, folders, cancel)?;
        let show = |words: usize| {
            if words.is_multiple_of(64) {
                tell(News::Words(words));
            }
        };
        let terms = Terms::new(cancel, &show);
        Ok(compare::compare([&first, &second], &terms)?)
    }
}

impl Errand for Comparison {
    const NAME: &str = "compare";
    type News = News;
    type Value = Progress;

    fn run(self, cancel: &Cancel, tell: &dyn Fn(News)) {
        tell(News::End(self.find(cancel, tell).map_err(SentError)));
    }

    fn take_in(progress: &mut Progress, news: News) {
        match news {
            News::Words(words) => progress.words = words,
            News::End(end) => progress.end = Some(end.map_err(|error| error.0)),
        }
    }

    fn cut_off(progress: &mut Progress, cut: Cut) {
        progress.end.get_or_insert(Err(cut.into()));
    }
}

impl Run {
    fn start(cx: &Context, parties: [Party; 2]) -> Self {
        let model = cx.whole().snapshot();
        let names = parties.each_ref().map(Party::name);
        let task = cx.background.send(Comparison {
            model: SentModel(model.clone()),
            parties,
            files: disk::given(),
        });
        Self { model, names, task }
    }

    fn is_busy(&self) -> bool {
        self.task.value().end.is_none()
    }

    fn show(&self, ui: &mut Ui, cx: &Context) {
        let progress = self.task.value();
        let colours = Colours::now(ui);
        let Some(end) = &progress.end else {
            ui.weak(format!(
                "Comparing… {} so far.",
                counted(progress.words, "word")
            ));
            return;
        };
        let (heading, colour) = match end {
            Ok(Finding::Same(_)) => ("✔ The same language", colours.good),
            Ok(Finding::Agrees(_)) => ("No difference found", colours.text),
            Ok(Finding::Differs(_)) => ("✘ They differ", colours.bad),
            Err(error) if error.kind() == ErrorKind::Cancelled => {
                ui.weak("Stopped.");
                return;
            }
            Ok(Finding::Fails(_)) | Err(_) => ("They cannot be compared", colours.warning),
        };
        ui.label(RichText::new(heading).strong().color(colour));
        let text = match end {
            Ok(finding) => finding.describe([&self.names[0], &self.names[1]]),
            Err(error) => error.to_string(),
        };
        ui.add(Label::new(sentence(&text)).wrap().selectable(true));
        if let Some(word) = end.as_ref().ok().and_then(Finding::word) {
            ui.horizontal(|ui| {
                ui.label("Try it:");
                word_button(ui, cx, "▶", word, colours.accent).on_hover_text("Make it the input");
            });
        }
    }
}

fn sentence(text: &str) -> String {
    let mut characters = text.trim_end_matches('.').chars();
    let first = characters.next().into_iter().flat_map(char::to_uppercase);
    first.chain(characters).chain(['.']).collect()
}

pub(crate) struct Compare {
    first: Option<Party>,
    second: Option<Party>,
    /// The last one chosen, which stays on offer.
    file: Option<Party>,
    /// Whether a comparison is to start in the next frame.
    is_due: bool,
    run: Option<Run>,
}

impl Default for Compare {
    fn default() -> Self {
        Self {
            first: Some(Party::Whole),
            second: None,
            file: None,
            is_due: false,
            run: None,
        }
    }
}

impl Compare {
    /// Compares with a file that has just been chosen.
    pub(crate) fn take(&mut self, source: Source) {
        self.file = Some(Party::File(Arc::new(source)));
        self.second = self.file.clone();
        self.is_due = true;
    }

    pub(crate) fn show(&mut self, ui: &mut Ui, cx: &Context) {
        self.run
            .take_if(|run| !same_language(&run.model, &cx.whole().snapshot()));
        for party in [&mut self.first, &mut self.second] {
            party.take_if(|party| is_gone(party, cx));
        }
        ui.horizontal_wrapped(|ui| self.show_controls(ui, cx));
        if std::mem::take(&mut self.is_due)
            && let (Some(first), Some(second)) = (&self.first, &self.second)
        {
            self.run = Some(Run::start(cx, [first.clone(), second.clone()]));
        }
        ui.separator();
        egui::ScrollArea::vertical()
            .auto_shrink(false)
            .show(ui, |ui| match &self.run {
                Some(run) => run.show(ui, cx),
                None => _ = ui.weak(HELP),
            });
    }

    fn show_controls(&mut self, ui: &mut Ui, cx: &Context) {
        let file = self.file.as_ref();
        ui.label("The language of");
        self.is_due |= choose(ui, cx, "First language", &mut self.first, file);
        ui.label("against");
        self.is_due |= choose(ui, cx, "Second language", &mut self.second, file);
        if ui.button("A file…").clicked() {
            cx.choose_file(Purpose::Read(Content::Rival));
        }
        if let Some(run) = self.run.as_ref().filter(|run| run.is_busy()) {
            if ui.button("Stop").clicked() {
                run.task.stop();
            }
        } else {
            let is_ready = self.first.is_some() && self.second.is_some();
            self.is_due |= ui
                .add_enabled(is_ready, Button::new("Compare now"))
                .clicked();
        }
    }
}

const HELP: &str = "Choose a node, or a file with a model, a grammar or an automaton. Two regular languages are \
    proved equal, or get a shortest word on which they differ. Any others are searched for such a word.";

fn is_gone(party: &Party, cx: &Context) -> bool {
    match (party, cx.results()) {
        (Party::Node(id), Some(results)) => results.report.node(id).is_none(),
        _ => false,
    }
}

/// A drop-down list of all that can be compared. Gives whether something was chosen.
fn choose(
    ui: &mut Ui,
    cx: &Context,
    name: &str,
    chosen: &mut Option<Party>,
    file: Option<&Party>,
) -> bool {
    let shown = chosen.as_ref().map_or("choose…".into(), Party::name);
    let combo = ComboBox::from_id_salt(name).selected_text(shorten(&shown, 30).into_owned());
    let mut is_chosen = false;
    let response = widgets::drop_down(ui, combo, |ui| {
        let mut offer = |party: Party, label: String| {
            if ui.selectable_label(party.name() == shown, label).clicked() {
                *chosen = Some(party);
                is_chosen = true;
            }
        };
        offer(Party::Whole, Party::Whole.name());
        if let Some(file) = file {
            offer(file.clone(), format!("the file {}", file.name()));
        }
        let nodes = cx.results().into_iter().flat_map(|it| it.report.nodes());
        for node in nodes
            .filter(|it| compare::has_language(it.def))
            .take(MOST_NODES)
        {
            let label = format!("{} ({})", printable(&shorten(&node.id, 40)), node.def.label);
            offer(Party::Node(node.id.clone()), label);
        }
    });
    widgets::name(&response, name);
    is_chosen
}
