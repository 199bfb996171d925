//! Hearing from the browser.

use std::cell::RefCell;
use std::rc::Rc;

use wasm_bindgen::prelude::{Closure, JsCast};
use web_sys::{Event, EventTarget, Window};

pub(super) fn window() -> Window {
    web_sys::window().expect("the editor runs in a page")
}

/// For as long as the target lasts. On the window, `react` hears of an event before eframe does.
pub(super) fn listen(target: &EventTarget, name: &str, react: impl Fn(Event) + 'static) {
    let listener = Closure::<dyn Fn(Event)>::new(react).into_js_value();
    let _ = target.add_event_listener_with_callback_and_bool(name, listener.unchecked_ref(), true);
}

pub(super) fn after(milliseconds: i32, work: impl FnOnce() + 'static) {
    let work = Closure::once_into_js(work);
    let _ = window()
        .set_timeout_with_callback_and_timeout_and_arguments_0(work.unchecked_ref(), milliseconds);
}

pub(super) fn every(milliseconds: i32, work: impl Fn() + 'static) {
    let work = Closure::<dyn Fn()>::new(work).into_js_value();
    let _ = window()
        .set_interval_with_callback_and_timeout_and_arguments_0(work.unchecked_ref(), milliseconds);
}

/// Where an answer waits for the next frame. Its clones are the same inbox.
pub(super) struct Inbox<T> {
    value: Rc<RefCell<Option<T>>>,
    egui: egui::Context,
}

impl<T> Clone for Inbox<T> {
    fn clone(&self) -> Self {
        Self {
            value: self.value.clone(),
            egui: self.egui.clone(),
        }
    }
}

impl<T: 'static> Inbox<T> {
    pub(super) fn new(egui: &egui::Context) -> Self {
        Self {
            value: Rc::default(),
            egui: egui.clone(),
        }
    }

    pub(super) fn put(&self, value: T) {
        self.value.replace(Some(value));
        self.egui.request_repaint();
    }

    pub(super) fn expect(&self, answer: impl Future<Output = T> + 'static) {
        let inbox = self.clone();
        wasm_bindgen_futures::spawn_local(async move { inbox.put(answer.await) });
    }

    pub(super) fn take(&self) -> Option<T> {
        self.value.take()
    }
}
