//! Work that the window does not wait for.

use std::sync::{Arc, MutexGuard};

use super::errand::{Errand, Shared};
#[cfg(not(target_family = "wasm"))]
use super::threads as imp;
#[cfg(target_family = "wasm")]
use super::web::background as imp;
pub(crate) use imp::{Job, Server};

/// Starts tasks for one window.
pub(crate) struct Background {
    egui: egui::Context,
    #[cfg(any(test, feature = "bench"))]
    jobs: std::cell::RefCell<Vec<Job<()>>>,
}

impl Background {
    pub(crate) fn new(egui: &egui::Context) -> Self {
        Self {
            egui: egui.clone(),
            #[cfg(any(test, feature = "bench"))]
            jobs: Default::default(),
        }
    }

    /// For short work on what the window holds, which a browser does at once. The value is `first` until it is updated.
    pub(crate) fn start<T: Send + 'static>(
        &self,
        first: T,
        work: impl FnOnce(&Shared<T>) + Send + 'static,
    ) -> Task<T> {
        let shared = Arc::new(Shared::new(first, &self.egui));
        let theirs = shared.clone();
        self.note(Job::start("task", move || work(&theirs)));
        Task {
            shared,
            running: None,
        }
    }

    /// For work that may take any time.
    pub(crate) fn send<E: Errand>(&self, errand: E) -> Task<E::Value> {
        let shared = Arc::new(Shared::new(E::Value::default(), &self.egui));
        let (running, job) = imp::Running::start(errand, shared.clone());
        self.note(job);
        Task {
            shared,
            running: Some(running),
        }
    }

    fn note(&self, _job: Job<()>) {
        #[cfg(any(test, feature = "bench"))]
        self.jobs.borrow_mut().push(_job);
    }

    /// Blocks until every task is done. Gives whether one has been started since the last call.
    #[cfg(any(test, feature = "bench"))]
    pub(crate) fn wait(&self) -> bool {
        let jobs = self.jobs.take();
        let has_waited = !jobs.is_empty();
        for job in jobs {
            job.finish().expect("no task panics");
        }
        has_waited
    }
}

/// Work that shows its results as they come, and stops when it is dropped.
pub(crate) struct Task<T> {
    shared: Arc<Shared<T>>,
    running: Option<imp::Running>,
}

impl<T> Task<T> {
    pub(crate) fn value(&self) -> MutexGuard<'_, T> {
        self.shared.lock()
    }

    pub(crate) fn stop(&self) {
        self.shared.cancel.raise();
        if let Some(running) = &self.running {
            running.stop();
        }
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.stop();
    }
}
