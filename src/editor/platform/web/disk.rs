//! The user's files in a browser: one that is read has been handed over, and one that is written is a download.

use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use wasm_bindgen::prelude::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, BlobPropertyBag, HtmlAnchorElement, Url};

use super::events::{after, window};
use crate::editor::platform::handed::{self, Batch};
use crate::editor::platform::slots::Stamp;
use crate::interchange::{Entry, Folders, Given};
use crate::limits;
use crate::model::{Error, ErrorKind, Model};
use crate::text::{Reading, read_exactly};

/// A browser may read a download's contents only once the user has said where it goes.
const DOWNLOAD_MILLISECONDS: i32 = 600_000;

struct Handed(Mutex<Given>);

static HANDED: LazyLock<Handed> = LazyLock::new(|| Handed(Mutex::default()));

impl Handed {
    fn lock(&self) -> MutexGuard<'_, Given> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Folders for Handed {
    fn bytes(&self, path: &Path) -> Result<Vec<u8>, Error> {
        self.lock().bytes(path)
    }

    fn entries(&self, folder: &Path) -> Vec<Entry> {
        self.lock().entries(folder)
    }
}

/// Reads files that were chosen or dropped together, and gives the path of the main one.
pub(super) async fn receive(files: Vec<web_sys::File>, batch: Batch) -> Result<PathBuf, Error> {
    let what = match files.len() {
        1 => "the size in bytes",
        _ => "the size in bytes of the files together",
    };
    let mut size = 0_usize;
    let mut received = Vec::new();
    for file in files {
        let name = file.name();
        size = size.saturating_add(file.size() as usize);
        limits::within(size, limits::MODEL_BYTES, what)
            .map_err(|halt| Error::from(halt).in_file(name.as_ref()))?;
        let buffer = JsFuture::from(file.array_buffer()).await.map_err(|_| {
            let cause = "the browser cannot read this; if it is a folder, choose the files in it";
            Error::of(ErrorKind::Io, cause).in_file(name.as_ref())
        })?;
        let bytes = js_sys::Uint8Array::new(&buffer).to_vec();
        received.push(handed::File { name, bytes });
    }
    handed::put(&mut HANDED.lock(), batch, received)
        .ok_or_else(|| Error::of(ErrorKind::Io, "the browser has handed over no file"))
}

/// The files that an import may look at.
pub(crate) fn folders() -> &'static dyn Folders {
    &*HANDED
}

/// A copy of those, for a worker.
pub(crate) fn given() -> Option<Given> {
    let files = HANDED.lock().files.clone();
    Some(Given { files })
}

/// The text of a file, with its line ends as they are.
pub(crate) fn read(path: &Path, limit: usize, reading: Reading) -> Result<String, Error> {
    let bytes = HANDED.bytes(path)?;
    read_exactly(&*bytes, bytes.len() as u64, limit, reading)
        .map_err(|cause| Error::from(cause).in_file(path))
}

pub(crate) fn read_again(path: &Path, limit: usize) -> Option<Vec<u8>> {
    HANDED.bytes(path).ok().filter(|bytes| bytes.len() <= limit)
}

pub(crate) fn write(path: &Path, text: &str) -> Result<(), Error> {
    download(&path.to_string_lossy(), text)
        .map_err(|_| Error::of(ErrorKind::Io, "the browser refuses the download").in_file(path))
}

pub(crate) fn save(path: &Path, model: &Model) -> Result<(), Error> {
    let text = model.to_ron();
    limits::within(text.len(), limits::MODEL_BYTES, "the size in bytes")
        .map_err(|halt| Error::from(halt).in_file(path))?;
    write(path, &text)
}

fn download(name: &str, text: &str) -> Result<(), JsValue> {
    // To a text of a type that it knows, a browser adds that type's extension.
    let options = BlobPropertyBag::new();
    options.set_type("application/octet-stream");
    let parts = js_sys::Array::of1(&text.into());
    let blob = Blob::new_with_str_sequence_and_options(&parts, &options)?;
    let address = Url::create_object_url_with_blob(&blob)?;
    let document = window().document().ok_or(JsValue::NULL)?;
    let link: HtmlAnchorElement = document.create_element("a")?.unchecked_into();
    link.set_href(&address);
    link.set_download(name);
    link.click();
    after(DOWNLOAD_MILLISECONDS, move || {
        let _ = Url::revoke_object_url(&address);
    });
    Ok(())
}

/// A download replaces no file, so there is none to watch.
pub(crate) fn stamp(_: &Path) -> Option<Stamp> {
    None
}

pub(crate) fn exists(_: &Path) -> bool {
    false
}

/// A page knows files by their names alone.
pub(crate) fn absolute(path: &Path) -> PathBuf {
    path.to_owned()
}

pub(crate) fn current_folder() -> PathBuf {
    PathBuf::new()
}
