//! Evaluation in the background, so that the window never waits for it.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;
use std::time::Duration;

use super::call_step::CallStep;
use super::evaluator::{Evaluator, News, Order, Question, prefix_of};
use super::platform::background::Server;
use super::platform::clock::Moment;
use super::platform::errand::Heard;
use super::waiting::Waiting;
use crate::block_kit::{Change, Page, Topic, View};
use crate::engine::{NodeReport, Report};
use crate::model::sent::SentModel;
use crate::model::{Id, Model};

/// A report, and the model that it is about, which may be a keystroke behind.
#[derive(Clone)]
pub(crate) struct Results {
    pub model: Arc<Model>,
    pub report: Report,
    pub waiting: Waiting,
    /// The nodes of the call that is open, if one is. Their ids begin with the way to it.
    in_call: Vec<NodeReport>,
    index: HashMap<Id, usize>,
    /// What the ids of the open sub-system's nodes start with.
    prefix: String,
}

impl Results {
    pub(crate) fn new(model: Arc<Model>, report: Report) -> Self {
        Self::with_call(model, report, Vec::new())
    }

    fn with_call(model: Arc<Model>, report: Report, in_call: Vec<NodeReport>) -> Self {
        let index = report
            .nodes
            .iter()
            .chain(&report.uses)
            .chain(&in_call)
            .enumerate()
            .map(|(at, node)| (node.id.clone(), at))
            .collect();
        Self {
            waiting: Waiting::new(&model, &report),
            model,
            report,
            in_call,
            index,
            prefix: String::new(),
        }
    }

    /// A node of the open canvas.
    pub(crate) fn node(&self, id: &str) -> Option<&NodeReport> {
        let &at = if self.prefix.is_empty() {
            self.index.get(id)
        } else {
            self.index.get(&*format!("{}{id}", self.prefix))
        }?;
        self.all().nth(at)
    }

    /// The model's nodes, its uses of sub-systems, and the nodes of the open call.
    pub(crate) fn all(&self) -> impl Iterator<Item = &NodeReport> {
        let report = &self.report;
        report.nodes.iter().chain(&report.uses).chain(&self.in_call)
    }

    /// What a node of the open canvas waits for, if that is all that keeps it from running.
    pub(crate) fn lack(&self, id: &str) -> Option<&str> {
        self.waiting.of(&self.node(id)?.id)
    }

    /// The node that the verdict is blamed on.
    pub(crate) fn culprit(&self) -> Option<&NodeReport> {
        self.report.node(self.report.culprit.as_ref()?)
    }

    /// The index of the node on the open canvas that is, or holds, the one with the engine's id `flat`.
    pub(crate) fn holder(&self, flat: &str, index: &HashMap<Id, usize>) -> Option<usize> {
        let local = flat.strip_prefix(&self.prefix)?;
        index
            .get(local)
            .or_else(|| {
                local
                    .match_indices('/')
                    .find_map(|(at, _)| index.get(&local[..at]))
            })
            .copied()
    }
}

pub(crate) struct Worker {
    server: Server<Evaluator>,
    last: Order,
    /// Those that a report may still come on, by their numbers.
    models: BTreeMap<u64, Arc<Model>>,
    /// Whether the last order was given up, so that no other is given until the model changes.
    is_stopped: bool,
    /// Since when it has been working on the last order.
    busy_since: Option<Moment>,
    /// Those of this frame.
    asked: RefCell<Vec<Question>>,
    /// An answer stays until the next one comes, so that nothing flickers.
    pages: Vec<(Question, Arc<Page>)>,
    pub results: Option<Arc<Results>>,
    /// Whether the engine has crashed, and the user has yet to be told. It starts afresh with the next order.
    pub has_crashed: bool,
    call: Vec<Id>,
    prefix: String,
}

impl Worker {
    pub(crate) fn new(ctx: egui::Context) -> Self {
        let last = Order {
            number: 0,
            model: SentModel(Arc::default()),
            model_number: 0,
            call: Vec::new(),
            questions: Vec::new(),
        };
        Self {
            server: Server::new(ctx),
            last,
            models: BTreeMap::new(),
            is_stopped: false,
            busy_since: None,
            asked: RefCell::default(),
            pages: Vec::new(),
            results: None,
            has_crashed: false,
            call: Vec::new(),
            prefix: String::new(),
        }
    }

    /// Has results and questions speak of the canvas at the end of this path.
    pub(crate) fn set_path(&mut self, path: &[Id]) {
        let last_call = path.iter().rposition(|id| CallStep::from_id(id).is_some());
        self.call = last_call.map_or(Vec::new(), |last| path[..=last].to_vec());
        let prefix = prefix_of(path);
        if prefix != self.prefix {
            if let Some(results) = &mut self.results {
                Arc::make_mut(results).prefix = prefix.clone();
            }
            self.prefix = prefix;
        }
    }

    /// Takes in what has come. Call at the start of a frame.
    pub(crate) fn receive(&mut self) {
        while let Some(heard) = self.server.listen() {
            self.take(heard);
        }
    }

    fn take(&mut self, heard: Heard<News>) {
        let Heard::News(news) = heard else {
            self.has_crashed = true;
            return self.stop();
        };
        match news {
            News::Report {
                model_number,
                report,
                in_call,
            } => {
                self.models.retain(|&number, _| number >= model_number);
                let Some(model) = self.models.get(&model_number) else {
                    return;
                };
                let results = Results::with_call(model.clone(), report.0, in_call);
                // What was offered for an older model would undo what has been typed since.
                for (_, page) in &mut self.pages {
                    Arc::make_mut(page).is_stale = true;
                }
                self.results = Some(Arc::new(Results {
                    prefix: self.prefix.clone(),
                    ..results
                }));
            }
            News::Page(question, page) => {
                self.pages.retain(|(old, _)| !old.is_like(&question));
                self.pages.push((question, Arc::new(page)));
            }
            News::Done(number) => {
                if number == self.last.number {
                    self.busy_since = None;
                }
            }
        }
    }

    /// The latest answer on this topic. It is kept up to date for as long as it is asked for in every frame.
    pub(crate) fn ask(&self, node: &Id, topic: Topic) -> Option<Arc<Page>> {
        let question = Question {
            node: format!("{}{node}", self.prefix).into(),
            topic,
        };
        let answer = self.pages.iter().find(|(old, _)| old.is_like(&question));
        let mut asked = self.asked.borrow_mut();
        if !asked.contains(&question) {
            asked.push(question);
        }
        answer.map(|(_, page)| page.clone())
    }

    /// Orders whatever is out of date, and cancels what is no longer wanted. Call at the end of a frame.
    pub(crate) fn order(&mut self, model: Arc<Model>) {
        let questions = self.asked.take();
        self.pages
            .retain(|(old, _)| questions.iter().any(|question| old.is_like(question)));
        let SentModel(last_model) = &self.last.model;
        let has_ordered = self.last.model_number > 0;
        let same = has_ordered && (Arc::ptr_eq(&model, last_model) || model.runs_as(last_model));
        let asks_the_same = questions == self.last.questions && self.call == self.last.call;
        if same && (asks_the_same || self.is_stopped) {
            return;
        }
        self.last.number += 1;
        if !same {
            self.last.model_number = self.last.number;
            self.models.insert(self.last.number, model.clone());
            self.last.model = SentModel(model);
        }
        self.last.call = self.call.clone();
        self.last.questions = questions;
        self.is_stopped = false;
        self.busy_since = Some(Moment::now());
        self.server.order(self.last.clone());
    }

    /// Gives up the last order. A report on an older model would pass for its result, so that goes.
    pub(crate) fn stop(&mut self) {
        self.server.stop();
        self.is_stopped = true;
        self.busy_since = None;
        if !self.is_current() {
            self.results = None;
            self.pages.clear();
            self.models
                .retain(|&number, _| number == self.last.model_number);
        }
    }

    pub(crate) fn is_stopped(&self) -> bool {
        self.is_stopped
    }

    /// Has the next order evaluate the model anew.
    pub(crate) fn resume(&mut self) {
        self.last.model_number = 0;
    }

    pub(crate) fn busy_for(&self) -> Option<Duration> {
        self.busy_since.map(|since| since.elapsed())
    }

    /// Whether the results are about the last model that was ordered.
    pub(crate) fn is_current(&self) -> bool {
        self.results
            .as_ref()
            .is_some_and(|results| Arc::ptr_eq(&results.model, &self.last.model.0))
    }

    /// Whether a page about the last model that was ordered offers this change.
    pub(crate) fn is_offered(&self, change: &Change) -> bool {
        let mut views = self
            .pages
            .iter()
            .filter(|(_, page)| !page.is_stale)
            .flat_map(|(_, page)| &page.views);
        self.is_current()
            && views.any(|view| matches!(view, View::Action(_, offered) if offered == change))
    }

    /// Blocks until the last order is done.
    #[cfg(any(test, feature = "bench"))]
    pub(crate) fn wait(&mut self) {
        while self.busy_since.is_some() {
            let heard = self.server.wait();
            self.take(heard);
        }
    }
}
