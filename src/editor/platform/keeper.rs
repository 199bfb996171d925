//! The work of a browser's tab, kept in the browser's storage.
//!
//! A tab's own storage has the document, saved or not, and gives it back after a reload. Unsaved work is also in the
//! storage that all tabs share, from which a new tab offers it once its own has been closed. There it is under a name
//! that is new for each load of the page, so no two tabs write to one place, not even a tab and its duplicate.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::browser_tab::{Abandoned, Work};
use crate::model::Model;

/// In a tab's own storage.
const DOCUMENT: &str = "saedit.document";
/// In the shared storage, each before the name of a tab.
const WORK: &str = "saedit.work.";
const SEEN: &str = "saedit.seen.";
/// In place of the time when a tab was last seen. It is shorter, so even a full storage takes it.
const CLOSED: &str = "closed";

/// Since 1970.
pub(super) type Milliseconds = u64;

/// One that the browser forbids is empty, and refuses all.
pub(super) trait Storage {
    fn get(&self, key: &str) -> Option<String>;
    /// Gives whether it was stored. If not, the old value stays.
    fn set(&self, key: &str, value: &str) -> bool;
    fn remove(&self, key: &str);
    fn keys(&self) -> Vec<String>;
}

/// Later versions have to read this.
#[derive(Serialize, Deserialize)]
struct Record {
    tab: String,
    written: Milliseconds,
    name: String,
    has_file: bool,
    is_unsaved: bool,
    /// As a model's file has it.
    model: String,
}

impl Record {
    fn read(self) -> Abandoned {
        let work = Model::from_named_ron(&self.name, &self.model).map(|model| Work {
            model: Arc::new(model),
            name: self.name.clone(),
            has_file: self.has_file,
            is_unsaved: self.is_unsaved,
        });
        Abandoned {
            tab: self.tab,
            name: self.name,
            work,
        }
    }
}

/// Tells which tabs are open, of those that have not said that they closed. One that crashed says nothing.
#[derive(Default)]
pub(super) struct Presence {
    /// These are open.
    pub tabs: Vec<String>,
    /// So is any that has been seen since.
    pub since: Milliseconds,
}

pub(super) struct Keeper<S> {
    own: S,
    shared: S,
    tab: String,
    /// The record that the page found in its own storage, until the shared copy of it has been removed.
    inherited: Option<Record>,
    work: Option<Work>,
    /// Whether the work has changed since the last try to write it.
    has_changed: bool,
    is_failing: bool,
    /// Whether the user has heard of this run of failures.
    has_told: bool,
    is_closed: bool,
}

impl<S: Storage> Keeper<S> {
    pub(super) fn new(own: S, shared: S, tab: String) -> Self {
        Self {
            own,
            shared,
            tab,
            inherited: None,
            work: None,
            has_changed: false,
            is_failing: false,
            has_told: false,
            is_closed: false,
        }
    }

    /// Goes on with the document in the tab's own storage, if it has a sound one.
    pub(super) fn resume(&mut self, now: Milliseconds) -> Option<Work> {
        let work = record(&self.own, DOCUMENT)?.read().work.ok()?;
        self.inherited = record(&self.own, DOCUMENT);
        // First, since the storage may have no room for two copies.
        self.drop_inherited_copy(&Presence::default());
        self.note(work.clone());
        self.write(now);
        Some(work)
    }

    /// Removes the shared copy of the work that was resumed, unless its tab is still open or has gone on with it.
    pub(super) fn drop_inherited_copy(&mut self, presence: &Presence) {
        if let Some(inherited) = &self.inherited
            && self.is_gone(&inherited.tab, presence)
        {
            let copy = record(&self.shared, &format!("{WORK}{}", inherited.tab));
            if copy.is_some_and(|copy| copy.model == inherited.model) {
                self.forget(&inherited.tab);
            }
            self.inherited = None;
        }
    }

    /// Gives whether there is something to write.
    pub(super) fn note(&mut self, work: Work) -> bool {
        let is_known = self.work.as_ref().is_some_and(|known| {
            Arc::ptr_eq(&known.model, &work.model)
                && known.is_unsaved == work.is_unsaved
                && known.name == work.name
        });
        self.has_changed |= !is_known;
        self.work = Some(work);
        self.has_changed
    }

    /// Writes the work, if it has changed.
    pub(super) fn write(&mut self, now: Milliseconds) {
        let (Some(work), true) = (&self.work, self.has_changed) else {
            return;
        };
        self.has_changed = false;
        let record = Record {
            tab: self.tab.clone(),
            written: now,
            name: work.name.clone(),
            has_file: work.has_file,
            is_unsaved: work.is_unsaved,
            model: work.model.to_ron(),
        };
        let text = serde_json::to_string(&record).expect("a record is plain data");
        let is_in_own = self.own.set(DOCUMENT, &text);
        if work.is_unsaved {
            let is_shared = self.sign(now) && self.shared.set(&self.key(WORK), &text);
            if self.shared.get(&self.key(WORK)).is_none() {
                self.forget(&self.tab);
            }
            self.is_failing = !(is_in_own && is_shared);
            self.has_told &= self.is_failing;
        } else {
            self.is_failing = false;
            self.forget(&self.tab);
            if !is_in_own {
                // Or a reload would bring back what the user has left.
                self.own.remove(DOCUMENT);
            }
        }
    }

    fn key(&self, prefix: &str) -> String {
        format!("{prefix}{}", self.tab)
    }

    fn sign(&self, now: Milliseconds) -> bool {
        let time = now.to_string();
        let sign = if self.is_closed { CLOSED } else { &time };
        self.shared.set(&self.key(SEEN), sign)
    }

    fn is_unsaved(&self) -> bool {
        self.work.as_ref().is_some_and(|work| work.is_unsaved)
    }

    /// Tells the other tabs that this one is open.
    pub(super) fn show_presence(&mut self, now: Milliseconds) {
        self.is_closed = false;
        self.renew(now);
    }

    pub(super) fn close(&mut self, now: Milliseconds) {
        self.is_closed = true;
        self.renew(now);
    }

    fn renew(&mut self, now: Milliseconds) {
        if self.is_unsaved() {
            // There may be room by now. And a tab that slept may have been taken for closed, and lost its copy.
            let has_copy = self.shared.get(&self.key(SEEN)).is_some();
            self.has_changed |= self.is_failing || !has_copy;
            self.sign(now);
        }
        self.write(now);
    }

    /// Whether the last write left unsaved work without its copies.
    pub(super) fn is_failing(&self) -> bool {
        self.is_failing
    }

    /// Gives true once for each run of failures.
    pub(super) fn take_failure(&mut self) -> bool {
        self.is_failing && !std::mem::replace(&mut self.has_told, true)
    }

    fn is_gone(&self, tab: &str, presence: &Presence) -> bool {
        let sign = self.shared.get(&format!("{SEEN}{tab}"));
        if sign.as_deref() == Some(CLOSED) {
            return true;
        }
        let seen: Milliseconds = sign.and_then(|time| time.parse().ok()).unwrap_or(0);
        seen < presence.since && !presence.tabs.iter().any(|open| open == tab)
    }

    pub(super) fn newest_abandoned(&self, presence: &Presence) -> Option<Abandoned> {
        let is_abandoned = |key: &&String| {
            key.strip_prefix(WORK)
                .is_some_and(|tab| tab != self.tab && self.is_gone(tab, presence))
        };
        let keys = self.shared.keys();
        let records =
            (keys.iter().filter(is_abandoned)).filter_map(|key| record(&self.shared, key));
        Some(records.max_by_key(|record| record.written)?.read())
    }

    pub(super) fn forget(&self, tab: &str) {
        self.shared.remove(&format!("{WORK}{tab}"));
        self.shared.remove(&format!("{SEEN}{tab}"));
    }
}

fn record(storage: &impl Storage, key: &str) -> Option<Record> {
    serde_json::from_str(&storage.get(key)?).ok()
}

#[cfg(test)]
mod tests {
    use std::cell::{Cell, RefCell};
    use std::collections::BTreeMap;
    use std::rc::Rc;

    use super::*;

    /// Its clones are the same storage.
    #[derive(Clone, Default)]
    struct Fake {
        values: Rc<RefCell<BTreeMap<String, String>>>,
        is_full: Rc<Cell<bool>>,
    }

    impl Fake {
        fn duplicate(&self) -> Self {
            let copy = Self::default();
            copy.values.replace(self.values.borrow().clone());
            copy
        }
    }

    impl Storage for Fake {
        fn get(&self, key: &str) -> Option<String> {
            self.values.borrow().get(key).cloned()
        }

        fn set(&self, key: &str, value: &str) -> bool {
            let grows = self.get(key).is_none_or(|old| old.len() < value.len());
            let is_refused = self.is_full.get() && grows;
            if !is_refused {
                self.values.borrow_mut().insert(key.into(), value.into());
            }
            !is_refused
        }

        fn remove(&self, key: &str) {
            self.values.borrow_mut().remove(key);
        }

        fn keys(&self) -> Vec<String> {
            self.values.borrow().keys().cloned().collect()
        }
    }

    fn work(title: &str, is_unsaved: bool) -> Work {
        Work {
            model: Arc::new(Model {
                title: title.into(),
                ..Model::default()
            }),
            name: title.into(),
            has_file: false,
            is_unsaved,
        }
    }

    fn new_tab(shared: &Fake, name: &str) -> Keeper<Fake> {
        Keeper::new(Fake::default(), shared.clone(), name.into())
    }

    fn reloaded(tab: &Keeper<Fake>, name: &str) -> Keeper<Fake> {
        Keeper::new(tab.own.duplicate(), tab.shared.clone(), name.into())
    }

    fn edit(tab: &mut Keeper<Fake>, title: &str, now: Milliseconds) {
        assert!(tab.note(work(title, true)));
        tab.write(now);
    }

    fn open(tabs: &[&str], since: Milliseconds) -> Presence {
        let tabs = tabs.iter().map(|&tab| tab.into()).collect();
        Presence { tabs, since }
    }

    /// The titles that a new tab is offered, one after the other.
    fn offers(shared: &Fake, presence: &Presence) -> Vec<String> {
        let tab = new_tab(&shared.duplicate(), "new");
        let next = || {
            let abandoned = tab.newest_abandoned(presence)?;
            tab.forget(&abandoned.tab);
            Some(abandoned.work.unwrap().model.title.clone())
        };
        std::iter::from_fn(next).collect()
    }

    #[test]
    fn a_reload_resumes_the_last_edit_and_leaves_one_copy() {
        let shared = Fake::default();
        let mut tab = new_tab(&shared, "a");
        assert!(tab.resume(0).is_none());
        edit(&mut tab, "first", 1);
        tab.note(work("last", true));
        tab.close(2);
        let mut tab = reloaded(&tab, "b");
        let resumed = tab.resume(3).unwrap();
        assert!(resumed.is_unsaved && resumed.model.title == "last");
        assert!(offers(&shared, &open(&["b"], 4)).is_empty());
        tab.close(5);
        assert_eq!(offers(&shared, &open(&[], 6)), ["last"]);
    }

    #[test]
    fn saved_work_is_resumed_and_never_offered() {
        let shared = Fake::default();
        let mut tab = new_tab(&shared, "a");
        edit(&mut tab, "work", 1);
        tab.note(work("work", false));
        tab.close(2);
        assert!(shared.keys().is_empty());
        assert!(!reloaded(&tab, "b").resume(3).unwrap().is_unsaved);
    }

    #[test]
    fn a_duplicate_goes_its_own_way() {
        let shared = Fake::default();
        let mut first = new_tab(&shared, "a");
        edit(&mut first, "common", 1);
        let mut second = reloaded(&first, "b");
        assert_eq!(second.resume(2).unwrap().model.title, "common");
        second.drop_inherited_copy(&open(&["a", "b"], 3));
        edit(&mut second, "other", 4);
        first.close(5);
        second.close(5);
        assert_eq!(offers(&shared, &open(&[], 6)), ["other", "common"]);
    }

    #[test]
    fn a_duplicate_that_loads_late_leaves_newer_work_alone() {
        let shared = Fake::default();
        let mut first = new_tab(&shared, "a");
        edit(&mut first, "old", 1);
        let mut second = reloaded(&first, "b");
        edit(&mut first, "new", 2);
        first.close(3);
        second.resume(4);
        assert_eq!(offers(&shared, &open(&["b"], 5)), ["new"]);
    }

    #[test]
    fn the_work_of_a_crashed_tab_is_offered_until_that_is_reloaded() {
        let shared = Fake::default();
        let mut tab = new_tab(&shared, "a");
        edit(&mut tab, "work", 10);
        assert!(offers(&shared, &open(&["a"], 20)).is_empty());
        tab.show_presence(25);
        assert!(offers(&shared, &open(&[], 20)).is_empty());
        assert_eq!(offers(&shared, &open(&[], 30)), ["work"]);
        let mut tab = reloaded(&tab, "b");
        tab.resume(40);
        tab.drop_inherited_copy(&open(&["b"], 41));
        assert!(offers(&shared, &open(&["b"], 42)).is_empty());
    }

    #[test]
    fn a_tab_that_was_taken_for_closed_writes_its_copy_again() {
        let shared = Fake::default();
        let mut tab = new_tab(&shared, "a");
        edit(&mut tab, "work", 1);
        new_tab(&shared, "b").forget("a");
        tab.close(2);
        assert_eq!(offers(&shared, &open(&[], 3)), ["work"]);
    }

    #[test]
    fn a_full_storage_is_told_once_and_tried_again() {
        let shared = Fake::default();
        let mut tab = new_tab(&shared, "a");
        shared.is_full.set(true);
        edit(&mut tab, "one", 1);
        assert!(tab.is_failing() && tab.take_failure());
        edit(&mut tab, "two", 2);
        assert!(tab.is_failing() && !tab.take_failure());
        shared.is_full.set(false);
        tab.show_presence(3);
        assert!(!tab.is_failing());
        shared.is_full.set(true);
        edit(&mut tab, "a longer one", 4);
        assert!(tab.take_failure());
        tab.note(work("a longer one", false));
        tab.write(5);
        assert!(!tab.is_failing());
    }

    #[test]
    fn a_saved_model_that_does_not_fit_takes_the_old_one_away() {
        let mut tab = new_tab(&Fake::default(), "a");
        edit(&mut tab, "left", 1);
        tab.own.is_full.set(true);
        tab.note(work("a large file", false));
        tab.close(2);
        assert!(!tab.take_failure());
        assert!(reloaded(&tab, "b").resume(3).is_none());
    }

    #[test]
    fn stored_work_is_read_and_damage_is_an_error() {
        let shared = Fake::default();
        let stored = |model: &str| {
            let fields =
                r#""tab":"a","written":1,"name":"m.ron","has_file":true,"is_unsaved":true"#;
            shared.set(
                "saedit.work.a",
                &format!(r#"{{{fields},"model":"{model}"}}"#),
            );
            let abandoned = new_tab(&shared, "b").newest_abandoned(&open(&[], 2));
            abandoned.unwrap().work
        };
        assert!(
            stored("Model(version: 1, nodes: [], wires: [])")
                .unwrap()
                .has_file
        );
        assert!(stored("Model(version: 1, nod").is_err());
        shared.set("saedit.work.a", "{");
        assert!(offers(&shared, &open(&[], 2)).is_empty());
    }
}
