//! Opening and saving, so that no work is lost without a question.

#[cfg_attr(target_family = "wasm", path = "browser_chooser.rs")]
mod chooser;
mod dialogs;
mod encodings;
mod flow;
mod generating;
mod importing;
mod in_browser;
mod purpose;
mod question;
mod recovery;

pub(crate) use flow::{APP_NAME, Files};
