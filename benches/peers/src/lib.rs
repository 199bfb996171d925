//! What the programs share. Each checks the file that its argument names, and fails if the file is malformed.

use std::error::Error;
use std::path::PathBuf;

pub type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// The file to check.
pub fn file() -> Outcome<PathBuf> {
    let argument = std::env::args_os().nth(1).ok_or("name a file")?;
    Ok(argument.into())
}
