//! The files in which unsaved work outlives a crash.
//!
//! Each window has a model file, and beside it a lock file that says where the model belongs. A lock that can be
//! taken has no window any more.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

use crate::model::{Error, Model};

#[derive(Debug, thiserror::Error)]
pub(crate) enum SlotError {
    #[error(transparent)]
    Lock(#[from] io::Error),
    #[error(transparent)]
    Model(#[from] Error),
}

/// A hash of a file, which tells whether it has changed.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Stamp(pub(super) u64);

/// The file that a model belongs in, and how that file was when it was last read or written.
#[derive(Clone)]
pub(crate) struct Home {
    pub path: PathBuf,
    pub stamp: Option<Stamp>,
}

impl Home {
    /// The text of a lock file: the stamp on one line, and then the path.
    fn label(&self) -> String {
        let stamp = self.stamp.map(|Stamp(hash)| hash.to_string());
        let path = self.path.to_str().unwrap_or_default();
        format!("{}\n{path}", stamp.unwrap_or_default())
    }

    fn from_label(label: &str) -> Option<Self> {
        let (stamp, path) = label.split_once('\n')?;
        (!path.is_empty()).then(|| Self {
            path: path.into(),
            stamp: stamp.parse().ok().map(Stamp),
        })
    }

    pub(crate) fn file_name(&self) -> Option<String> {
        Some(self.path.file_name()?.to_string_lossy().into())
    }
}

/// A pair of files, locked.
pub(crate) struct Slot {
    model: PathBuf,
    lock: File,
}

impl Slot {
    pub(crate) fn new(folder: &Path) -> io::Result<Self> {
        std::fs::create_dir_all(folder)?;
        let (lock, path) = tempfile::Builder::new()
            .prefix("work")
            .suffix(".lock")
            .tempfile_in(folder)?
            .keep()?;
        lock.lock()?;
        Ok(Self {
            model: path.with_extension("ron"),
            lock,
        })
    }

    pub(crate) fn write(&mut self, home: Option<&Home>, model: &Model) -> Result<(), SlotError> {
        let label = home.map(Home::label).unwrap_or_default();
        self.lock.set_len(0)?;
        self.lock.rewind()?;
        self.lock.write_all(label.as_bytes())?;
        Ok(model.save(&self.model)?)
    }

    pub(crate) fn is_on_disk(&self) -> bool {
        self.model.with_extension("lock").exists()
    }

    pub(crate) fn read(&self) -> Result<Model, Error> {
        Model::load(&self.model)
    }

    #[cfg_attr(target_family = "wasm", allow(clippy::drop_non_drop))]
    pub(crate) fn remove(self) {
        let _ = std::fs::remove_file(&self.model);
        drop(self.lock);
        let _ = std::fs::remove_file(self.model.with_extension("lock"));
    }
}

/// Work that a window left behind.
pub(crate) struct Orphan {
    pub slot: Slot,
    pub home: Option<Home>,
}

impl Orphan {
    /// The newest work in the folder that no window holds.
    pub(crate) fn newest(folder: &Path) -> Option<Self> {
        let mut models: Vec<PathBuf> = std::fs::read_dir(folder)
            .ok()?
            .flatten()
            .map(|entry| entry.path())
            .filter(|path| path.extension().is_some_and(|extension| extension == "ron"))
            .collect();
        models.sort_by_key(|path| path.metadata().and_then(|file| file.modified()).ok());
        models.into_iter().rev().find_map(Self::take)
    }

    fn take(model: PathBuf) -> Option<Self> {
        let mut lock = File::options()
            .read(true)
            .write(true)
            .open(model.with_extension("lock"))
            .ok()?;
        lock.try_lock().ok()?;
        let mut label = String::new();
        lock.read_to_string(&mut label).ok()?;
        Some(Self {
            slot: Slot { model, lock },
            home: Home::from_label(&label),
        })
    }
}
