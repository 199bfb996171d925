//! The files around the one that is read: its scanner, its headers, the grammars that it imports.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::limits;
use crate::model::{Error, ErrorKind};
use crate::text::read_bytes;

pub(crate) struct Entry {
    pub path: PathBuf,
    pub is_folder: bool,
}

/// All that a reader knows of a disk.
pub(crate) trait Folders {
    fn bytes(&self, path: &Path) -> Result<Vec<u8>, Error>;
    /// The plain files and the folders in a folder, sorted. There are none if it cannot be read.
    fn entries(&self, folder: &Path) -> Vec<Entry>;
}

pub(crate) struct Disk;

impl Folders for Disk {
    fn bytes(&self, path: &Path) -> Result<Vec<u8>, Error> {
        let file = std::fs::File::open(path)
            .map_err(|cause| Error::of(ErrorKind::Io, cause).in_file(path))?;
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        read_bytes(file, size, limits::MODEL_BYTES)
            .map_err(|cause| Error::from(cause).in_file(path))
    }

    fn entries(&self, folder: &Path) -> Vec<Entry> {
        let listed = if folder.as_os_str().is_empty() {
            Path::new(".")
        } else {
            folder
        };
        let mut entries = Vec::new();
        for entry in std::fs::read_dir(listed).into_iter().flatten().flatten() {
            let path = folder.join(entry.file_name());
            // Reading a pipe or a device could wait for ever.
            if let Ok(metadata) = path.metadata()
                && (metadata.is_file() || metadata.is_dir())
            {
                entries.push(Entry {
                    path,
                    is_folder: metadata.is_dir(),
                });
            }
        }
        entries.sort_by(|a, b| a.path.cmp(&b.path));
        entries
    }
}

/// Files that are in memory. With none, it serves for a text that has no folder.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Given {
    pub files: std::collections::BTreeMap<PathBuf, Vec<u8>>,
}

impl Folders for Given {
    fn bytes(&self, path: &Path) -> Result<Vec<u8>, Error> {
        let missing = || Error::of(ErrorKind::Io, "there is no such file").in_file(path);
        self.files.get(path).cloned().ok_or_else(missing)
    }

    fn entries(&self, folder: &Path) -> Vec<Entry> {
        let mut entries = Vec::new();
        for path in self.files.keys() {
            if let Some(name) = path
                .strip_prefix(folder)
                .ok()
                .and_then(|rest| rest.iter().next())
            {
                let entry = folder.join(name);
                entries.push(Entry {
                    is_folder: entry != *path,
                    path: entry,
                });
            }
        }
        entries.dedup_by(|a, b| a.path == b.path);
        entries
    }
}
