//! `saedit link`: a model as a link to the editor in a browser.

use super::args::Link;
use super::files::{self, Files};
use super::output::{Exit, Failure, Output, remark};
use crate::model::Error;
use crate::model::link::{self, LinkError, View};

pub(super) fn link(args: Link, files: &Files, out: &mut Output) -> Result<Exit, Failure> {
    let about_model = |cause: LinkError| Error::from(cause).in_file(files::name(&args.model));
    let mut model = files.open(&args.model)?.into_model()?;
    if let Some(word) = args.input {
        model = model.with_word(word).map_err(about_model)?;
    }
    let view = if args.embed {
        View::Embedded
    } else {
        View::Editor
    };
    let link = link::write(&model, &args.site, view).map_err(about_model)?;
    // A page holds a link of any length.
    if let Some(warning) = link::warning(&link).filter(|_| !args.embed) {
        remark(&format!("note: {warning}"));
    }
    out.word(&link)?;
    Ok(Exit::Yes)
}
