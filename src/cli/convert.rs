//! The commands that write a file: `fmt`, `import`, `export` and `generate`.

use std::io::Write;
use std::path::Path;

use super::args::Generate;
use super::files::{self, Files, Opened};
use super::output::{Exit, Failure, Output, remark};

use crate::generate::Form;
use crate::model::{Error, write_atomically};

pub(super) fn format(path: &Path, files: &Files, out: &mut Output) -> Result<Exit, Failure> {
    let opened = files.open(path)?;
    // Another program's file is never overwritten.
    let is_imported = opened.is_imported();
    let model = opened.into_model()?;
    let text = model.to_ron();
    if is_imported || files::is_standard(path) || !path.is_file() {
        out.write_all(text.as_bytes())?;
    } else if !std::fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
        model.save(path)?;
    }
    Ok(Exit::Yes)
}

pub(super) fn import(
    file: &Path,
    output: &Path,
    files: &Files,
    out: &mut Output,
) -> Result<Exit, Failure> {
    check_ending(output, "ron", "a model is written")?;
    let model = Opened::Import(Box::new(files.foreign(file)?)).into_model()?;
    write(output, &model.to_ron(), out)
}

#[cfg(feature = "gui")]
pub(super) fn export(
    model: &Path,
    output: &Path,
    files: &Files,
    out: &mut Output,
) -> Result<Exit, Failure> {
    check_ending(
        output,
        "svg",
        "the picture is SVG (a file for JFLAP ends in .jff)",
    )?;
    write(
        output,
        &crate::editor::export(files.open(model)?.into_model()?),
        out,
    )
}

pub(super) fn export_jflap(
    model: &Path,
    output: &Path,
    files: &Files,
    out: &mut Output,
) -> Result<Exit, Failure> {
    // The notes and labels of a JFLAP file would be lost.
    if let (Ok(read), Ok(written)) = (model.canonicalize(), output.canonicalize())
        && read == written
    {
        return Err(
            Error::about(output, "this is the file that is read; choose another name").into(),
        );
    }
    let exported = crate::interchange::export_jflap(&files.model(model)?)
        .map_err(|refusal| Error::about(files::name(model), refusal))?;
    for note in &exported.remarks {
        remark(&format!("note: {note}"));
    }
    write(output, &exported.text, out)
}

pub(super) fn generate(args: &Generate, files: &Files, out: &mut Output) -> Result<Exit, Failure> {
    check_ending(&args.output, "rs", "the parser is written in Rust")?;
    let form = if args.main {
        Form::Program
    } else {
        Form::Module
    };
    let code = crate::generate::generate(&files.model(&args.model)?, form)
        .map_err(|refusal| refusal.in_file(files::name(&args.model)))?;
    write(&args.output, &code, out)
}

pub(super) fn has_ending(path: &Path, ending: &str) -> bool {
    path.extension()
        .is_some_and(|own| own.eq_ignore_ascii_case(ending))
}

/// A slip in the order of the arguments must not overwrite the input.
fn check_ending(output: &Path, ending: &str, reason: &str) -> Result<(), Error> {
    if has_ending(output, ending) || files::is_standard(output) {
        return Ok(());
    }
    let cause = format!("{reason}, so the file's name must end in .{ending}");
    Err(Error::about(output, cause))
}

/// Writes a file, or standard output for `-`.
fn write(path: &Path, text: &str, out: &mut Output) -> Result<Exit, Failure> {
    if files::is_standard(path) {
        out.write_all(text.as_bytes())?;
    } else {
        write_atomically(path, text.as_bytes())?;
    }
    Ok(Exit::Yes)
}
