//! Opening and saving, so that no work is lost without a question.

#[cfg_attr(target_family = "wasm", path = "browser_chooser.rs")]
mod chooser;
mod dialogs;
mod encodings;
mod flow;
mod generating;
mod importation;
mod importing;
mod in_browser;
mod purpose;
mod question;
mod recovery;

pub(crate) use flow::{APP_NAME, Files};
#[cfg(target_family = "wasm")]
pub(crate) use {generating::Generation, importation::Importation};
