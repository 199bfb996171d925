//! Opening and saving, so that no work is lost without a question.

mod chooser;
mod dialogs;
mod encodings;
mod flow;
mod generating;
mod importing;
mod question;
mod recovery;

pub(crate) use flow::{APP_NAME, Files};
