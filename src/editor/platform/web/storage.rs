//! The browser's storages, and its locks, which tell which tabs are open.

use js_sys::{Array, Function, Promise, Reflect};
use wasm_bindgen::prelude::{Closure, JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;

use super::events::window;
use crate::editor::platform::keeper::{Milliseconds, Presence, Storage};

/// Before the name of a tab.
const LOCK: &str = "saedit.tab.";

/// Where there are no locks, a tab that is silent for so long counts as crashed. A hidden one is woken once a minute.
const SILENCE: Milliseconds = 5 * 60_000;

pub(super) fn now() -> Milliseconds {
    js_sys::Date::now() as Milliseconds
}

/// Holds none if the user's settings forbid it.
pub(super) struct WebStorage(Option<web_sys::Storage>);

impl WebStorage {
    pub(super) fn own() -> Self {
        Self(window().session_storage().ok().flatten())
    }

    pub(super) fn shared() -> Self {
        Self(window().local_storage().ok().flatten())
    }
}

impl Storage for WebStorage {
    fn get(&self, key: &str) -> Option<String> {
        self.0.as_ref()?.get_item(key).ok()?
    }

    fn set(&self, key: &str, value: &str) -> bool {
        (self.0.as_ref()).is_some_and(|storage| storage.set_item(key, value).is_ok())
    }

    fn remove(&self, key: &str) {
        if let Some(storage) = &self.0 {
            let _ = storage.remove_item(key);
        }
    }

    fn keys(&self) -> Vec<String> {
        let Some(storage) = &self.0 else {
            return Vec::new();
        };
        let count = storage.length().unwrap_or(0);
        (0..count).filter_map(|at| storage.key(at).ok()?).collect()
    }
}

/// Takes this tab's lock, which the browser frees however the page ends, and looks for those of the others.
pub(super) async fn join(tab: &str) -> Presence {
    let since = now();
    match join_by_locks(tab).await {
        Ok(tabs) => Presence { tabs, since },
        // There are locks only in a secure context.
        Err(_) => Presence {
            tabs: Vec::new(),
            since: since.saturating_sub(SILENCE),
        },
    }
}

async fn join_by_locks(tab: &str) -> Result<Vec<String>, JsValue> {
    // web-sys counts this interface as unstable.
    let get = |object: &JsValue, name: &str| Reflect::get(object, &name.into());
    let locks = get(&window().navigator(), "locks")?;
    let method = |name| get(&locks, name)?.dyn_into::<Function>();
    let held: Promise = method("query")?.call0(&locks)?.dyn_into()?;
    let held: Array = get(&JsFuture::from(held).await?, "held")?.dyn_into()?;
    let hold_for_ever = Closure::once_into_js(|| Promise::new(&mut |_, _| {}));
    method("request")?.call2(&locks, &format!("{LOCK}{tab}").into(), &hold_for_ever)?;
    let tab_of = |lock: JsValue| {
        let name = get(&lock, "name").ok()?.as_string()?;
        Some(name.strip_prefix(LOCK)?.to_owned())
    };
    Ok(held.iter().filter_map(tab_of).collect())
}
