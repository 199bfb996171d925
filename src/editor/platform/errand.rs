//! Work that is described by data, so that it can go to a thread or to a Web Worker alike.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::limits::Cancel;
use crate::model::{Error, ErrorKind};

pub(crate) trait Message: Serialize + DeserializeOwned + Send + 'static {}

impl<T: Serialize + DeserializeOwned + Send + 'static> Message for T {}

/// One piece of work, which may take any time. To be found in a browser, it must be listed in `editor/errands.rs`.
pub(crate) trait Errand: Message {
    const NAME: &str;
    /// What it tells as it goes.
    type News: Message;
    /// What the window makes of that.
    type Value: Default + Send + 'static;

    fn run(self, cancel: &Cancel, tell: &dyn Fn(Self::News));
    fn take_in(value: &mut Self::Value, news: Self::News);
    /// No more news will come, though the work has not said so.
    fn cut_off(value: &mut Self::Value, cut: Cut);
}

#[derive(Clone, Copy)]
pub(crate) enum Cut {
    /// A Web Worker cannot be asked to stop, only ended.
    #[cfg(target_family = "wasm")]
    Stopped,
    Crashed,
}

impl From<Cut> for Error {
    fn from(cut: Cut) -> Self {
        match cut {
            #[cfg(target_family = "wasm")]
            Cut::Stopped => Self::of(ErrorKind::Cancelled, "Stopped."),
            Cut::Crashed => Self::of(
                ErrorKind::Invalid,
                format!("{CRASH}, and could not finish this"),
            ),
        }
    }
}

/// Why work ends with no result.
pub(crate) const CRASH: &str = if cfg!(target_family = "wasm") {
    "saedit ran out of the browser's memory, lost its site, or has a fault"
} else {
    "saedit has a fault"
};

/// Work that keeps its state from order to order. It may be started afresh at any time.
pub(crate) trait Service: Default + 'static {
    const NAME: &str;
    type Order: Message;
    type News: Message;

    fn serve(&mut self, order: Self::Order, cancel: &Cancel, tell: &dyn Fn(Self::News));
}

pub(crate) enum Heard<News> {
    News(News),
    /// The last order will have no more news.
    Crashed,
}

/// What a task's work and the window both hold.
pub(crate) struct Shared<T> {
    value: Mutex<T>,
    pub cancel: Cancel,
    egui: egui::Context,
}

impl<T> Shared<T> {
    pub(super) fn new(first: T, egui: &egui::Context) -> Self {
        Self {
            value: Mutex::new(first),
            cancel: Cancel::default(),
            egui: egui.clone(),
        }
    }

    pub(super) fn lock(&self) -> MutexGuard<'_, T> {
        self.value.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn update(&self, change: impl FnOnce(&mut T)) {
        change(&mut self.lock());
        // The delay gathers a burst of updates into one frame.
        self.egui.request_repaint_after(Duration::from_millis(30));
    }
}
