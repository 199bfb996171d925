//! The user's files.

use std::hash::{DefaultHasher, Hasher};
use std::path::{Path, PathBuf};

use super::slots::Stamp;
use crate::interchange::{Disk, Folders, Given};
use crate::limits;
use crate::model::{Error, Model, read_file_as, write_atomically};
use crate::text::Reading;

pub(crate) fn stamp(path: &Path) -> Option<Stamp> {
    let mut hasher = DefaultHasher::new();
    hasher.write(&read_again(path, limits::MODEL_BYTES)?);
    Some(Stamp(hasher.finish()))
}

/// The text of a file, with its line ends as they are.
pub(crate) fn read(path: &Path, limit: usize, reading: Reading) -> Result<String, Error> {
    read_file_as(path, limit, reading)
}

/// The files that an import may look at.
pub(crate) fn folders() -> &'static dyn Folders {
    &Disk
}

/// A copy of those for a worker, which only a browser needs.
pub(crate) fn given() -> Option<Given> {
    None
}

/// The bytes of a plain file. A pipe cannot be read a second time.
pub(crate) fn read_again(path: &Path, limit: usize) -> Option<Vec<u8>> {
    let metadata = path.metadata().ok()?;
    if !metadata.is_file() || metadata.len() > limit as u64 {
        return None;
    }
    std::fs::read(path).ok()
}

pub(crate) fn write(path: &Path, text: &str) -> Result<(), Error> {
    write_atomically(path, text.as_bytes())
}

pub(crate) fn save(path: &Path, model: &Model) -> Result<(), Error> {
    model.save(path)
}

pub(crate) fn exists(path: &Path) -> bool {
    path.exists()
}

pub(crate) fn is_folder(path: &Path) -> bool {
    path.is_dir()
}

pub(crate) fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.to_owned())
}

pub(crate) fn current_folder() -> PathBuf {
    std::env::current_dir().unwrap_or_default()
}

pub(crate) fn home_folder() -> Option<PathBuf> {
    std::env::home_dir()
}

/// Something in a folder. Folders sort before files.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Entry {
    pub is_file: bool,
    pub name: String,
}

/// What a folder holds, as far as it can be read.
pub(crate) fn entries(folder: &Path) -> Vec<Entry> {
    let Ok(listing) = std::fs::read_dir(folder) else {
        return Vec::new();
    };
    let entry = |found: std::fs::DirEntry| {
        Some(Entry {
            is_file: !found.path().is_dir(),
            name: found.file_name().into_string().ok()?,
        })
    };
    listing.flatten().filter_map(entry).collect()
}
