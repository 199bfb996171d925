//! One Web Worker, which is another instance of this program. `web/worker.js` is its other end.

use std::cell::RefCell;
use std::rc::Rc;

use js_sys::{Array, Reflect, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::{MessageEvent, Worker, WorkerOptions, WorkerType};

pub(super) enum Reply {
    /// It has loaded the program, and is at work.
    Began,
    News(Vec<u8>),
    Done,
    /// It is of no more use.
    Crashed,
}

type Listener = Rc<dyn Fn(Reply)>;

/// It ends when it is dropped, in the middle of whatever it does. Without shared memory, there is no other way to stop it.
pub(super) struct WebWorker {
    worker: Worker,
    listener: Rc<RefCell<Option<Listener>>>,
    _on_event: Closure<dyn Fn(web_sys::Event)>,
}

fn reply_in(event: &web_sys::Event) -> Reply {
    let data = event.dyn_ref().map_or(JsValue::NULL, MessageEvent::data);
    if let Some(bytes) = data.dyn_ref::<Uint8Array>() {
        return Reply::News(bytes.to_vec());
    }
    match data.as_string().as_deref() {
        Some("began") => Reply::Began,
        Some("done") => Reply::Done,
        _ => Reply::Crashed,
    }
}

impl WebWorker {
    pub(super) fn new() -> Option<Self> {
        let address = Reflect::get(&js_sys::global(), &"saeditWorkerUrl".into());
        let address = address.ok().and_then(|address| address.as_string());
        let options = WorkerOptions::new();
        options.set_type(WorkerType::Module);
        let worker =
            Worker::new_with_options(address.as_deref().unwrap_or("worker.js"), &options).ok()?;
        let listener: Rc<RefCell<Option<Listener>>> = Rc::default();
        let theirs = listener.clone();
        let on_event = Closure::<dyn Fn(web_sys::Event)>::new(move |event| {
            // The listener may well send the next piece of work, and so be replaced.
            let listener = theirs.borrow().clone();
            if let Some(listener) = listener {
                listener(reply_in(&event));
            }
        });
        worker.set_onmessage(Some(on_event.as_ref().unchecked_ref()));
        worker.set_onerror(Some(on_event.as_ref().unchecked_ref()));
        Some(Self {
            worker,
            listener,
            _on_event: on_event,
        })
    }

    /// Gives false if the browser refuses.
    pub(super) fn send(
        &self,
        name: &str,
        bytes: &[u8],
        listener: impl Fn(Reply) + 'static,
    ) -> bool {
        self.listener.replace(Some(Rc::new(listener)));
        let bytes = Uint8Array::from(bytes);
        let message = Array::of3(&wasm_bindgen::module(), &name.into(), &bytes);
        let moved = Array::of1(&bytes.buffer());
        self.worker
            .post_message_with_transfer(&message, &moved)
            .is_ok()
    }
}

impl Drop for WebWorker {
    fn drop(&mut self) {
        self.worker.set_onmessage(None);
        self.worker.set_onerror(None);
        self.worker.terminate();
    }
}
