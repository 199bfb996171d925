//! The engine as a service: it is given a model and questions, and gives a report and pages.

use serde::{Deserialize, Serialize};

use super::call_step::CallStep;
use super::platform::errand::Service;
use crate::block_kit::{Page, Topic};
use crate::engine::sent::SentReport;
use crate::engine::{Engine, NodeReport};
use crate::limits::{Cancel, Halt};
use crate::model::sent::SentModel;
use crate::model::{Id, Model};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Question {
    /// As the engine knows it.
    pub node: Id,
    pub topic: Topic,
}

impl Question {
    /// Whether the answer to one can stand in for the answer to the other for a moment.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        let are_steps = matches!((self.topic, other.topic), (Topic::Step(_), Topic::Step(_)));
        self.node == other.node && (self.topic == other.topic || are_steps)
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Order {
    /// They count up from 1.
    pub number: u64,
    pub model: SentModel,
    /// The number of the first order that had this model.
    pub model_number: u64,
    /// The way to the innermost open call, which is its last step; or else empty.
    pub call: Vec<Id>,
    pub questions: Vec<Question>,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum News {
    Report {
        model_number: u64,
        report: SentReport,
        /// The nodes of the call that is open.
        #[serde(with = "crate::engine::sent::nodes")]
        in_call: Vec<NodeReport>,
    },
    Page(Question, Page),
    Done(u64),
}

pub(crate) struct Evaluator {
    engine: Engine,
    open_call: OpenCall,
    last_order: u64,
    /// The number of the model that the window has a report on.
    reported: Option<u64>,
    answered: Vec<Question>,
}

impl Default for Evaluator {
    fn default() -> Self {
        Self {
            engine: Engine::new(&Model::default()),
            open_call: OpenCall::default(),
            last_order: 0,
            reported: None,
            answered: Vec::new(),
        }
    }
}

impl Service for Evaluator {
    const NAME: &str = "engine";
    type Order = Order;
    type News = News;

    fn serve(&mut self, order: Order, cancel: &Cancel, tell: &dyn Fn(News)) {
        // The window may have dropped pages for an order that was skipped, and will wait for them.
        if std::mem::replace(&mut self.last_order, order.number) + 1 != order.number {
            self.answered.clear();
        }
        match self.work(&order, cancel, tell) {
            Ok(()) => tell(News::Done(order.number)),
            Err(_) => self.answered.clear(),
        }
    }
}

impl Evaluator {
    fn work(&mut self, order: &Order, cancel: &Cancel, tell: &dyn Fn(News)) -> Result<(), Halt> {
        let engine = &mut self.engine;
        if self.reported != Some(order.model_number) || self.open_call.path != order.call {
            self.reported = None;
            self.answered.clear();
            engine.set_model(&order.model.0);
            engine.run(cancel)?;
            self.open_call = OpenCall::new(engine, &order.call, cancel)?;
            tell(News::Report {
                model_number: order.model_number,
                report: SentReport(engine.report()),
                in_call: self.open_call.nodes(),
            });
            self.reported = Some(order.model_number);
        }
        self.answered
            .retain(|question| order.questions.contains(question));
        for question in &order.questions {
            if !self.answered.contains(question) {
                let page = self.open_call.page(engine, question, cancel)?;
                tell(News::Page(question.clone(), page));
                self.answered.push(question.clone());
            }
        }
        Ok(())
    }
}

pub(super) fn prefix_of(path: &[Id]) -> String {
    path.iter().map(|id| format!("{id}/")).collect()
}

/// A call that the user has gone into.
#[derive(Default)]
struct OpenCall {
    path: Vec<Id>,
    engine: Option<Engine>,
}

impl OpenCall {
    fn new(root: &mut Engine, path: &[Id], cancel: &Cancel) -> Result<Self, Halt> {
        let mut engine = None;
        // The uses of sub-systems since the last call.
        let mut uses = String::new();
        for id in path {
            let Some(step) = CallStep::from_id(id) else {
                uses += &format!("{id}/");
                continue;
            };
            let caller = std::mem::take(&mut uses) + &step.caller;
            engine = root.enter_call(engine.as_ref(), &caller, &step.system, step.which, cancel)?;
        }
        let path = path.to_vec();
        Ok(Self { path, engine })
    }

    fn nodes(&self) -> Vec<NodeReport> {
        let prefix = prefix_of(&self.path);
        let reports = self.engine.iter().map(Engine::report);
        let nodes = reports.flat_map(|report| report.nodes.into_iter().chain(report.uses));
        let placed = |mut node: NodeReport| {
            node.id = format!("{prefix}{}", node.id).into();
            node
        };
        nodes.map(placed).collect()
    }

    fn page(
        &mut self,
        root: &mut Engine,
        question: &Question,
        cancel: &Cancel,
    ) -> Result<Page, Halt> {
        let within = question.node.strip_prefix(&prefix_of(&self.path));
        match (&mut self.engine, within) {
            (Some(engine), Some(id)) if question.topic != Topic::Errors => {
                engine.page(id, question.topic, cancel)
            }
            _ => root.page(&question.node, question.topic, cancel),
        }
    }
}
