//! Reading a file, and writing one so that nothing is lost.

use std::fs::{self, File, Metadata};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::error::{Error, ErrorKind};
use crate::text::{DecodeError, Reading, read_exactly, unix_line_ends};

/// The text of a file of at most `limit` bytes, in UTF-8 or UTF-16.
pub(crate) fn read_file(path: &Path, limit: usize) -> Result<String, Error> {
    read_file_as(path, limit, Reading::Unicode).map(unix_line_ends)
}

/// The text of a file, with its line ends as they are.
pub(crate) fn read_file_as(path: &Path, limit: usize, reading: Reading) -> Result<String, Error> {
    let read = || -> Result<String, DecodeError> {
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        read_exactly(file, size, limit, reading)
    };
    read().map_err(|cause| Error::from(cause).in_file(path))
}

/// Writes a file so that a crash or a full disk loses nothing, and its links, owner and permissions stay.
pub(crate) fn write_atomically(path: &Path, contents: &[u8]) -> Result<(), Error> {
    write(&behind_links(path), contents).map_err(|cause| {
        Error::of(ErrorKind::Io, format!("cannot be saved: {cause}")).in_file(path)
    })
}

/// The file that a symbolic link leads to, which need not exist yet.
fn behind_links(path: &Path) -> PathBuf {
    const MOST_LINKS: usize = 40;
    // A device such as /dev/stdout is a link to something that has no path.
    if path.exists() && !path.is_file() {
        return path.to_owned();
    }
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        match fs::read_link(&path) {
            Ok(target) => path = folder_of(&path).join(target),
            Err(_) => break,
        }
    }
    path
}

fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    }
}

fn write(target: &Path, contents: &[u8]) -> io::Result<()> {
    let old = match target.metadata() {
        Ok(old) => old,
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            let mut new = create_beside(target)?;
            fill(&mut new, contents)?;
            return put_in_place(new, target);
        }
        Err(error) => return Err(error),
    };
    if !old.is_file() {
        return fs::write(target, contents);
    }
    if old.permissions().readonly() {
        return Err(io::Error::other("the file is read-only"));
    }
    let mut new = match create_beside(target) {
        Ok(new) => new,
        // The file may be ours to write though its folder is not.
        Err(error) if error.kind() == io::ErrorKind::PermissionDenied => {
            return overwrite(target, contents);
        }
        Err(error) => return Err(error),
    };
    let can_stand_in = take_identity(new.as_file(), &old);
    // After the owner, whose change clears some permissions; and before the contents, which may be private.
    new.as_file().set_permissions(old.permissions())?;
    fill(&mut new, contents)?;
    if can_stand_in {
        put_in_place(new, target)
    } else {
        // The whole new text lies beside the file meanwhile, in case of a crash.
        overwrite(target, contents)
    }
}

fn create_beside(target: &Path) -> io::Result<NamedTempFile> {
    // Made as any new file is, where `tempfile` by itself would make it private.
    tempfile::Builder::new()
        .prefix(".saedit")
        .make_in(folder_of(target), |path| File::create_new(path))
}

fn fill(new: &mut NamedTempFile, contents: &[u8]) -> io::Result<()> {
    new.as_file_mut().write_all(contents)?;
    new.as_file().sync_all()
}

fn put_in_place(new: NamedTempFile, target: &Path) -> io::Result<()> {
    new.persist(target)?;
    // A renaming is an entry in the folder, and survives a power cut only once that is on the disk.
    // Windows opens no folder, and some file systems sync none.
    let Ok(folder) = File::open(folder_of(target)) else {
        return Ok(());
    };
    folder.sync_all().or_else(|error| match error.kind() {
        io::ErrorKind::InvalidInput | io::ErrorKind::Unsupported => Ok(()),
        _ => Err(error),
    })
}

/// Gives `new` the owner and group of `old`, and tells whether it can now take its place unnoticed.
#[cfg(unix)]
fn take_identity(new: &File, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};

    let has_owner = |new: Metadata| new.uid() == old.uid() && new.gid() == old.gid();
    let is_owned_alike = new.metadata().is_ok_and(has_owner)
        || fchown(new, Some(old.uid()), Some(old.gid())).is_ok();
    // The other names of a file with hard links would keep the old text.
    is_owned_alike && old.nlink() == 1
}

#[cfg(not(unix))]
fn take_identity(_: &File, _: &Metadata) -> bool {
    true
}

/// Writes into the file itself. If that fails, the old text is put back.
fn overwrite(target: &Path, contents: &[u8]) -> io::Result<()> {
    let mut file = File::options().read(true).write(true).open(target)?;
    let mut old = Vec::new();
    file.read_to_end(&mut old)?;
    // The file is cut to length last, so the old text still has its room if the disk fills.
    let mut put = |bytes: &[u8]| {
        file.rewind()?;
        file.write_all(bytes)?;
        file.set_len(bytes.len() as u64)?;
        file.sync_all()
    };
    put(contents).inspect_err(|_| drop(put(&old)))
}
