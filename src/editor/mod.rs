//! The editor.
use crate::Model;
use std::path::PathBuf;
pub(crate) fn open(_: Option<(Model, Option<PathBuf>)>) -> Result<(), String> {
    Ok(())
}
