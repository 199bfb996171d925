//! The dialog that waits for a model's Rust code, and says why there is none.

use egui::Ui;
use serde::{Deserialize, Serialize};

use super::question::ask;
use crate::editor::context::Context;
use crate::editor::platform::background::Task;
use crate::editor::platform::errand::{Cut, Errand};
use crate::generate::{Form, generate};
use crate::limits::Cancel;
use crate::model::sent::{SentError, SentModel};

/// A large grammar's tables take seconds, so the code is made in the background.
pub(super) struct Generating {
    work: Task<Option<Result<String, SentError>>>,
}

/// What the dialog ends with.
pub(super) enum Generated {
    Code(String),
    /// The user has cancelled, or has read the refusal.
    Nothing,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Generation {
    model: SentModel,
    has_main: bool,
}

impl Errand for Generation {
    const NAME: &str = "generate";
    type News = Result<String, SentError>;
    type Value = Option<Self::News>;

    fn run(self, _: &Cancel, tell: &dyn Fn(Self::News)) {
        let form = if self.has_main {
            Form::Program
        } else {
            Form::Module
        };
        tell(generate(&self.model.0, form).map_err(SentError));
    }

    fn take_in(value: &mut Self::Value, news: Self::News) {
        *value = Some(news);
    }

    fn cut_off(value: &mut Self::Value, cut: Cut) {
        value.get_or_insert(Err(SentError(cut.into())));
    }
}

impl Generating {
    pub(super) fn start(form: Form, cx: &Context) -> Self {
        let work = cx.background.send(Generation {
            model: SentModel(cx.whole().snapshot()),
            has_main: form == Form::Program,
        });
        Self { work }
    }

    pub(super) fn show(&self, ui: &mut Ui) -> Option<Generated> {
        let pressed = match &mut *self.work.value() {
            Some(Ok(code)) => return Some(Generated::Code(std::mem::take(code))),
            Some(Err(refusal)) => {
                let heading = "This model cannot be exported as Rust";
                ask(ui, heading, &refusal.to_string(), &[("Close", ())])
            }
            None => ask(ui, "Export as Rust", "Generating…", &[("Cancel", ())]),
        };
        pressed.map(|()| Generated::Nothing)
    }
}
