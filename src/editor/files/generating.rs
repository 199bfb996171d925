//! The dialog that waits for a model's Rust code, and says why there is none.

use std::panic::{AssertUnwindSafe, catch_unwind};

use egui::Ui;

use super::question::ask;
use crate::editor::context::Context;
use crate::editor::platform::background::Task;
use crate::generate::{Form, generate};
use crate::model::Error;

/// A large grammar's tables take seconds, so the code is made in the background.
pub(super) struct Generating {
    work: Task<Option<Result<String, Error>>>,
}

/// What the dialog ends with.
pub(super) enum Generated {
    Code(String),
    /// The user has cancelled, or has read the refusal.
    Nothing,
}

impl Generating {
    pub(super) fn start(form: Form, cx: &Context) -> Self {
        let model = cx.whole().snapshot();
        let work = cx.background.start(None, move |shared| {
            let made = catch_unwind(AssertUnwindSafe(|| generate(&model, form)));
            let fault = |_| Err(Error::new("saedit has a fault, and could not write this"));
            let result = made.unwrap_or_else(fault);
            shared.update(|value| *value = Some(result));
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
