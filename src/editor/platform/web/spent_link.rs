//! A link that was taken off the address too late for a reload.
//!
//! A reload straight after the first edit has already picked the address with the link, which would then open in place
//! of that edit.

use std::cell::RefCell;

use js_sys::Reflect;

use super::events::window;
use super::storage::WebStorage;
use crate::editor::platform::address;
use crate::editor::platform::keeper::Storage;

/// In the tab's own storage: the checksum of the link that was last taken off.
const SPENT: &str = "saedit.spent-link";

pub(super) struct SpentLink {
    /// As it was last seen.
    fragment: RefCell<String>,
}

impl SpentLink {
    /// Takes the link off again, if a reload has brought it back.
    pub(super) fn new() -> Self {
        let storage = WebStorage::own();
        if is_reload() && storage.get(SPENT) == Some(checksum(&address::fragment())) {
            address::clear_fragment();
        }
        storage.remove(SPENT);
        Self {
            fragment: RefCell::new(address::fragment()),
        }
    }

    /// To be called at the end of each frame.
    pub(super) fn follow(&self) {
        let old = self.fragment.replace(address::fragment());
        let new = self.fragment.borrow();
        if *new == old {
            return;
        }
        if new.is_empty() {
            WebStorage::own().set(SPENT, &checksum(&old));
        } else {
            WebStorage::own().remove(SPENT);
        }
    }
}

fn checksum(fragment: &str) -> String {
    crc32fast::hash(fragment.as_bytes()).to_string()
}

fn is_reload() -> bool {
    let kind = window().performance().and_then(|performance| {
        let navigation = performance.get_entries_by_type("navigation").get(0);
        Reflect::get(&navigation, &"type".into()).ok()
    });
    kind.is_some_and(|kind| kind == "reload")
}
