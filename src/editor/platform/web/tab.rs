//! The tab that the editor runs in, from its loading to its closing.

use std::cell::{Cell, OnceCell, RefCell};
use std::path::PathBuf;
use std::rc::Rc;
use std::time::Duration;

use web_sys::{MouseEvent, MouseEventInit};

use super::clipboard::{self, Copier};
use super::disk;
use super::events::{Inbox, every, listen, window};
use super::spent_link::SpentLink;
use super::storage::{self, WebStorage, now};
use crate::editor::platform::browser_tab::{Abandoned, BrowserTab, Work};
use crate::editor::platform::clock::Moment;
use crate::editor::platform::handed::Batch;
use crate::editor::platform::keeper::{Keeper, Presence};
use crate::model::Error;

/// The least time between two writes, while the page is in view.
const BETWEEN_WRITES: Duration = Duration::from_secs(1);
const MILLISECONDS_BETWEEN_SIGNS: i32 = 20_000;

/// What the frames and the browser's events both reach.
struct Shared {
    keeper: RefCell<Keeper<WebStorage>>,
    presence: OnceCell<Presence>,
    is_leaving: Cell<bool>,
}

pub(crate) struct WebTab {
    egui: egui::Context,
    shared: Rc<Shared>,
    last_write: Cell<Option<Moment>>,
    dropped: Inbox<Result<PathBuf, Error>>,
    pasted: Inbox<Result<String, Error>>,
    copier: Option<Copier>,
    link: SpentLink,
}

impl WebTab {
    pub(crate) fn new(egui: &egui::Context) -> Self {
        let name = format!("{:x}-{:x}", now(), js_sys::Math::random().to_bits());
        let keeper = Keeper::new(WebStorage::own(), WebStorage::shared(), name.clone());
        let shared = Rc::new(Shared {
            keeper: RefCell::new(keeper),
            presence: OnceCell::new(),
            is_leaving: Cell::new(false),
        });
        follow_page(&shared);
        let (joining, waiting) = (shared.clone(), egui.clone());
        wasm_bindgen_futures::spawn_local(async move {
            let presence = storage::join(&name).await;
            joining.keeper.borrow_mut().drop_inherited_copy(&presence);
            joining.presence.get_or_init(|| presence);
            waiting.request_repaint();
        });
        Self {
            egui: egui.clone(),
            shared,
            last_write: Cell::new(None),
            dropped: Inbox::new(egui),
            pasted: Inbox::new(egui),
            copier: Copier::if_needed(),
            link: SpentLink::new(),
        }
    }
}

/// Writes the work whenever the page may be about to end. A phone ends a hidden page without a word.
fn follow_page(shared: &Rc<Shared>) {
    let on = |name, react: fn(&Shared, &web_sys::Event)| {
        let shared = shared.clone();
        listen(&window(), name, move |event| react(&shared, &event));
    };
    on("beforeunload", |shared, event| {
        shared.is_leaving.set(true);
        run_frame();
        shared.is_leaving.set(false);
        let mut keeper = shared.keeper.borrow_mut();
        keeper.write(now());
        if keeper.is_failing() {
            event.prevent_default();
        }
    });
    on("visibilitychange", |shared, _| {
        shared.keeper.borrow_mut().write(now())
    });
    on("pagehide", |shared, _| {
        shared.keeper.borrow_mut().close(now())
    });
    on("pageshow", |shared, _| {
        shared.keeper.borrow_mut().show_presence(now())
    });
    let shared = shared.clone();
    every(MILLISECONDS_BETWEEN_SIGNS, move || {
        shared.keeper.borrow_mut().show_presence(now())
    });
}

/// Has the editor take in the keys that wait for its next frame, which may never come.
///
/// eframe has no call for that, but runs a frame at once when a button of the mouse is released. The editor has no
/// use for the fifth.
fn run_frame() -> Option<bool> {
    const FIFTH_BUTTON: i16 = 4;
    let options = MouseEventInit::new();
    options.set_button(FIFTH_BUTTON);
    let release = MouseEvent::new_with_mouse_event_init_dict("pointerup", &options).ok()?;
    window().document()?.dispatch_event(&release).ok()
}

impl BrowserTab for WebTab {
    fn resume(&self) -> Option<Work> {
        self.shared.keeper.borrow_mut().resume(now())
    }

    fn keep(&self, work: Work) -> bool {
        self.link.follow();
        let mut keeper = self.shared.keeper.borrow_mut();
        if keeper.note(work) {
            let last_write = self.last_write.get();
            match last_write.and_then(|when| BETWEEN_WRITES.checked_sub(when.elapsed())) {
                Some(left) => self.egui.request_repaint_after(left),
                None => {
                    keeper.write(now());
                    self.last_write.set(Some(Moment::now()));
                }
            }
        }
        keeper.take_failure()
    }

    fn is_leaving(&self) -> bool {
        self.shared.is_leaving.get()
    }

    fn knows_other_tabs(&self) -> bool {
        self.shared.presence.get().is_some()
    }

    fn newest_abandoned(&self) -> Option<Abandoned> {
        let presence = self.shared.presence.get()?;
        self.shared.keeper.borrow().newest_abandoned(presence)
    }

    fn forget(&self, tab: &str) {
        self.shared.keeper.borrow().forget(tab);
    }

    fn take_drop(&self) -> Option<Result<PathBuf, Error>> {
        let files: Vec<web_sys::File> = self.egui.input(|input| {
            let dropped = input.raw.dropped_files.iter();
            dropped
                .filter_map(|file| file.web_file().cloned())
                .collect()
        });
        if !files.is_empty() {
            self.dropped.expect(disk::receive(files, Batch::Fresh));
        }
        self.dropped.take()
    }

    fn ask_for_paste(&self) {
        self.pasted.expect(clipboard::read());
    }

    fn take_paste(&self) -> Option<Result<String, Error>> {
        self.pasted.take()
    }

    fn finish_copying(&self) {
        if let Some(copier) = &self.copier {
            copier.follow(&self.egui);
        }
    }
}
