//! Background work in a browser: errands and services go to Web Workers, and jobs are done at once.

use std::any::Any;
use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use super::worker::{Reply, WebWorker};
use crate::editor::platform::clock::Moment;
use crate::editor::platform::errand::{Cut, Errand, Heard, Message, Service, Shared};
use crate::engine::sent::unpack;
use crate::limits::Cancel;
use crate::transfer::pack;

/// Work that is no longer wanted may take this long in all. To end it would cost its service all that that has kept.
const GRACE: Duration = Duration::from_millis(400);

thread_local! {
    /// A worker that has finished an errand, and saves the next from starting one.
    static IDLE: RefCell<Option<WebWorker>> = RefCell::default();
    /// Within a worker: the state of its service.
    static SERVICE: RefCell<Option<Box<dyn Any>>> = RefCell::default();
}

pub(crate) struct Job<T>(T);

impl<T: Send + 'static> Job<T> {
    pub(crate) fn start(_name: &str, work: impl FnOnce() -> T + Send + 'static) -> Self {
        Self(work())
    }

    pub(crate) fn is_finished(&self) -> bool {
        true
    }

    pub(crate) fn finish(self) -> Option<T> {
        Some(self.0)
    }
}

/// An errand that is under way for as long as it has its worker.
pub(in crate::editor::platform) struct Running {
    worker: Rc<RefCell<Option<WebWorker>>>,
    cut_off: Rc<dyn Fn(Cut)>,
}

impl Running {
    pub(in crate::editor::platform) fn start<E: Errand>(
        errand: E,
        shared: Arc<Shared<E::Value>>,
    ) -> (Self, Job<()>) {
        let theirs = shared.clone();
        let running = Self {
            worker: Rc::new(RefCell::new(IDLE.take().or_else(WebWorker::new))),
            cut_off: Rc::new(move |cut| theirs.update(|value| E::cut_off(value, cut))),
        };
        let worker = Rc::downgrade(&running.worker);
        let cut_off = running.cut_off.clone();
        let listen = move |reply| {
            let release = || worker.upgrade().and_then(|worker| worker.take());
            match reply {
                Reply::Began => {}
                Reply::News(bytes) if let Ok(news) = unpack(&bytes) => {
                    shared.update(|value| E::take_in(value, news));
                }
                Reply::Done => IDLE.set(release()),
                Reply::News(_) | Reply::Crashed => {
                    drop(release());
                    cut_off(Cut::Crashed);
                }
            }
        };
        let send = |worker: &WebWorker| worker.send(E::NAME, &pack(&errand), listen);
        if !running.worker.borrow().as_ref().is_some_and(send) {
            running.worker.take();
            (running.cut_off)(Cut::Crashed);
        }
        (running, Job(()))
    }

    pub(in crate::editor::platform) fn stop(&self) {
        if self.worker.take().is_some() {
            (self.cut_off)(Cut::Stopped);
        }
    }
}

/// A service at work. A new order cancels the one before it.
pub(crate) struct Server<S: Service> {
    egui: egui::Context,
    worker: Option<WebWorker>,
    replies: Rc<RefCell<VecDeque<Reply>>>,
    is_busy: bool,
    /// When the worker began on what it is busy with. Loading does not count, or a slow one would never be done.
    began: Option<Moment>,
    waiting: Option<S::Order>,
}

impl<S: Service> Server<S> {
    pub(crate) fn new(egui: egui::Context) -> Self {
        Self {
            egui,
            worker: None,
            replies: Rc::default(),
            is_busy: false,
            began: None,
            waiting: None,
        }
    }

    pub(crate) fn order(&mut self, order: S::Order) {
        self.waiting = Some(order);
        self.hand_over();
    }

    pub(crate) fn stop(&mut self) {
        self.waiting = None;
        if self.is_busy {
            self.end_worker();
        }
    }

    pub(crate) fn listen(&mut self) -> Option<Heard<S::News>> {
        loop {
            let Some(reply) = self.replies.borrow_mut().pop_front() else {
                break;
            };
            match reply {
                Reply::Began => self.began = Some(Moment::now()),
                Reply::News(bytes) if let Ok(news) = unpack(&bytes) => {
                    return Some(Heard::News(news));
                }
                Reply::Done => {
                    self.is_busy = false;
                    self.began = None;
                }
                Reply::News(_) | Reply::Crashed => {
                    self.end_worker();
                    if self.waiting.is_none() {
                        return Some(Heard::Crashed);
                    }
                }
            }
        }
        self.hand_over();
        None
    }

    fn end_worker(&mut self) {
        self.worker = None;
        self.replies.take();
        self.is_busy = false;
        self.began = None;
    }

    /// Sends the order that waits, if the worker is free or has had its time.
    fn hand_over(&mut self) {
        if self.waiting.is_some()
            && let Some(began) = self.began
        {
            match GRACE.checked_sub(began.elapsed()) {
                Some(left) => self.egui.request_repaint_after(left),
                None => self.end_worker(),
            }
        }
        let Some(order) = self.waiting.take_if(|_| !self.is_busy) else {
            return;
        };
        let replies = self.replies.clone();
        let egui = self.egui.clone();
        let listen = move |reply| {
            replies.borrow_mut().push_back(reply);
            egui.request_repaint();
        };
        self.is_busy = true;
        self.worker = self.worker.take().or_else(WebWorker::new);
        let send = |worker: &WebWorker| worker.send(S::NAME, &pack(&order), listen.clone());
        if !self.worker.as_ref().is_some_and(send) {
            listen(Reply::Crashed);
        }
    }
}

/// Within a worker: what it does with a message of one name.
pub(crate) struct Duty {
    pub name: &'static str,
    pub run: fn(&[u8], Tell),
}

/// Sends news to the page.
pub(crate) type Tell<'a> = &'a dyn Fn(&[u8]);

fn read<T: Message>(bytes: &[u8]) -> T {
    unpack(bytes).expect("the page is the same program")
}

impl Duty {
    pub(crate) const fn errand<E: Errand>() -> Self {
        Self {
            name: E::NAME,
            run: |bytes, tell| read::<E>(bytes).run(&Cancel::new(), &|news| tell(&pack(&news))),
        }
    }

    pub(crate) const fn service<S: Service>() -> Self {
        Self {
            name: S::NAME,
            run: |bytes, tell| {
                let kept = SERVICE.take().and_then(|kept| kept.downcast().ok());
                let mut service: Box<S> = kept.unwrap_or_default();
                service.serve(read(bytes), &Cancel::new(), &|news| tell(&pack(&news)));
                SERVICE.set(Some(service));
            },
        }
    }
}
