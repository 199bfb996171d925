//! Background work on the desktop: each piece has a thread.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::JoinHandle;

use super::errand::{Cut, Errand, Heard, Service, Shared};
use crate::limits::Cancel;

/// As much as the command line has.
const STACK_BYTES: usize = 8 << 20;

/// Work that runs to its end, and has one result.
pub(crate) struct Job<T>(JoinHandle<T>);

impl<T: Send + 'static> Job<T> {
    pub(crate) fn start(name: &str, work: impl FnOnce() -> T + Send + 'static) -> Self {
        let thread = std::thread::Builder::new()
            .name(name.into())
            .stack_size(STACK_BYTES)
            .spawn(work);
        Self(thread.expect("the system can start a thread"))
    }

    pub(crate) fn is_finished(&self) -> bool {
        self.0.is_finished()
    }

    /// Blocks until the work is done. Gives nothing if it panicked.
    pub(crate) fn finish(self) -> Option<T> {
        self.0.join().ok()
    }
}

/// An errand that is under way. Its work looks at the flag, and says itself that it has stopped.
pub(super) struct Running;

impl Running {
    pub(super) fn start<E: Errand>(errand: E, shared: Arc<Shared<E::Value>>) -> (Self, Job<()>) {
        let job = Job::start(E::NAME, move || {
            let tell = |news| shared.update(|value| E::take_in(value, news));
            if catch_unwind(AssertUnwindSafe(|| errand.run(&shared.cancel, &tell))).is_err() {
                shared.update(|value| E::cut_off(value, Cut::Crashed));
            }
        });
        (Self, job)
    }

    pub(super) fn stop(&self) {}
}

/// A service at work. A new order cancels the one before it.
pub(crate) struct Server<S: Service> {
    orders: Sender<(S::Order, Cancel)>,
    heard: Receiver<Heard<S::News>>,
    /// Of the last order.
    cancel: Cancel,
}

impl<S: Service> Server<S> {
    pub(crate) fn new(egui: egui::Context) -> Self {
        let (orders, inbox) = channel::<(S::Order, Cancel)>();
        let (outbox, heard) = channel();
        let tell = move |heard| {
            let _ = outbox.send(heard);
            egui.request_repaint();
        };
        Job::start(S::NAME, move || {
            let mut service = S::default();
            while let Ok(oldest) = inbox.recv() {
                let (order, cancel) = inbox.try_iter().last().unwrap_or(oldest);
                let serve = || service.serve(order, &cancel, &|news| tell(Heard::News(news)));
                if catch_unwind(AssertUnwindSafe(serve)).is_err() {
                    service = S::default();
                    if cancel.check().is_ok() {
                        tell(Heard::Crashed);
                    }
                }
            }
        });
        Self {
            orders,
            heard,
            cancel: Cancel::default(),
        }
    }

    pub(crate) fn order(&mut self, order: S::Order) {
        self.stop();
        self.cancel = Cancel::default();
        let _ = self.orders.send((order, self.cancel.clone()));
    }

    pub(crate) fn stop(&mut self) {
        self.cancel.raise();
    }

    pub(crate) fn listen(&mut self) -> Option<Heard<S::News>> {
        self.heard.try_recv().ok()
    }

    #[cfg(any(test, feature = "bench"))]
    pub(crate) fn wait(&mut self) -> Heard<S::News> {
        self.heard.recv().expect("the service's thread runs")
    }
}

impl<S: Service> Drop for Server<S> {
    fn drop(&mut self) {
        self.stop();
    }
}
