//! The files that a command is given, any one of which may be standard input.

use std::cell::Cell;
use std::io::{self, Read};
use std::path::Path;

use super::args::Args;
use super::output::remark;
use crate::interchange::{Disk, Given, Import, Options, Source, formats};
use crate::limits;
use crate::model::link::{self, LinkError};
use crate::model::{Error, ErrorKind, Model, gallery, read_file_as};
use crate::text::{DecodeError, Encoding, Lines, Reading, decode, read_bytes, read_exactly};

/// Whether the path is `-`, which stands for standard input or output.
pub(super) fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// Refuses to read two things from standard input, where the second would come out empty.
pub(super) fn one_stdin(first: &Path, second: &Path) -> Result<(), Error> {
    if is_standard(first) && is_standard(second) {
        return Err(Error::new("only one of the files can be standard input"));
    }
    Ok(())
}

/// What messages call the file.
pub(super) fn name(path: &Path) -> &Path {
    if is_standard(path) {
        Path::new("standard input")
    } else if as_link(path).is_some() {
        Path::new("the link")
    } else {
        path
    }
}

/// The argument as text, if it is a link or a web address and no file.
fn as_link(path: &Path) -> Option<&str> {
    let text = path.to_str()?;
    let is_link = link::is_address(text) || link::fragment_of(text).is_some();
    (is_link && !path.exists()).then_some(text)
}

/// The model that a text holds, if the text is one of our links.
fn linked(text: &str) -> Option<Result<Opened, LinkError>> {
    let model = link::read(link::fragment_of(text)?)?;
    Some(model.map(|model| Opened::Linked(Box::new(model))))
}

/// Reads files as `--encoding` says.
///
/// Models are saved as UTF-8, so the option touches a model only if it is not that. If it does, the option may have
/// been meant for the model alone, and the other files get the same benefit of the doubt.
#[derive(Clone)]
pub(super) struct Files {
    encoding: Option<Encoding>,
    model_needed_it: Cell<bool>,
    /// For the files that have to be imported.
    options: Options,
}

impl Files {
    pub(super) fn new(args: &Args) -> Self {
        Self {
            options: Options {
                format: args.format,
                start: args.start.clone(),
                scanner: args.scanner.clone(),
                reading: args.encoding.map_or(Reading::Unicode, Reading::UnicodeOr),
            },
            encoding: args.encoding,
            model_needed_it: Cell::new(false),
        }
    }

    /// How to read a file that is no model.
    pub(super) fn reading(&self) -> Reading {
        match self.encoding {
            None => Reading::Unicode,
            Some(encoding) if self.model_needed_it.get() => Reading::UnicodeOr(encoding),
            Some(encoding) => Reading::As(encoding),
        }
    }

    /// With its line ends as they are.
    pub(super) fn text(&self, path: &Path, limit: usize) -> Result<String, Error> {
        if !is_standard(path) {
            return read_file_as(path, limit, self.reading());
        }
        read_exactly(io::stdin().lock(), 0, limit, self.reading())
            .map_err(|cause| Error::from(cause).in_file(name(path)))
    }

    pub(super) fn lines(&self, path: &Path) -> Result<Lines<Box<dyn Read>>, Error> {
        let reader = open(path).map_err(|cause| Error::of(ErrorKind::Io, cause).in_file(path))?;
        Ok(Lines::new(reader, self.reading()))
    }

    /// A model that is to be given words, so that an imported one needs no sample input.
    pub(super) fn model(&self, path: &Path) -> Result<Model, Error> {
        match self.open(path)? {
            Opened::Model(model) | Opened::Linked(model) => Ok(*model),
            Opened::Import(import) => {
                print_remarks(&import);
                import.bare_model()
            }
        }
    }

    /// Reads a model, or a file that one can be made from.
    pub(super) fn open(&self, path: &Path) -> Result<Opened, Error> {
        let example = path.to_str().and_then(|path| path.strip_prefix("example:"));
        if let Some(example) = example
            && !path.exists()
        {
            return Ok(Opened::Model(Box::new(
                gallery::find(example).map_err(Error::new)?.model(),
            )));
        }
        if let Some(text) = as_link(path) {
            return Ok(linked(text).ok_or(LinkError::Foreign)??);
        }
        let source = self.source(path)?;
        // A long link does not fit in an argument, and a submission may be a link too.
        if let Some(opened) = linked(&source.text) {
            return opened.map_err(|cause| Error::from(cause).in_file(name(path)));
        }
        if formats::is_model(&source) {
            return Ok(Opened::Model(Box::new(source.into_model()?)));
        }
        Ok(Opened::Import(Box::new(self.import(path, source)?)))
    }

    /// Reads a file that must be in another program's format.
    pub(super) fn foreign(&self, path: &Path) -> Result<Import, Error> {
        if as_link(path).is_some() {
            let cause =
                "a grammar's file is wanted here; saedit fmt LINK prints the model of a link";
            return Err(Error::new(cause));
        }
        let source = self.source(path)?;
        if formats::is_model(&source) && !source.text.trim().is_empty() {
            return Err(Error::about(
                name(path),
                "this is a model, where a grammar is wanted",
            ));
        }
        self.import(path, source)
    }

    fn import(&self, path: &Path, source: Source) -> Result<Import, Error> {
        // Standard input has no folder to look around in.
        if is_standard(path) && self.options.scanner.is_none() {
            return Import::read(source, &self.options, &Given::default());
        }
        Import::read(source, &self.options, &Disk)
    }

    fn source(&self, path: &Path) -> Result<Source, Error> {
        let bytes = open(path)
            .map_err(DecodeError::from)
            .and_then(|file| read_bytes(file, 0, limits::MODEL_BYTES));
        let bytes = bytes.map_err(|cause| Error::from(cause).in_file(name(path)))?;
        let Some(encoding) = self.encoding else {
            return Source::decoded(name(path), bytes, Reading::Unicode);
        };
        if let Ok(text) = decode(bytes.clone(), Reading::Unicode) {
            return Ok(Source::new(name(path), text));
        }
        self.model_needed_it.set(true);
        Source::decoded(name(path), bytes, Reading::As(encoding))
    }
}

pub(super) enum Opened {
    Model(Box<Model>),
    Linked(Box<Model>),
    Import(Box<Import>),
}

impl Opened {
    /// Whether it was made from something that is not a model's file.
    pub(super) fn is_imported(&self) -> bool {
        !matches!(self, Self::Model(_))
    }

    /// The model as a person would see it: an imported one has a sample input, and its remarks in a note.
    pub(super) fn into_model(self) -> Result<Model, Error> {
        match self {
            Self::Model(model) | Self::Linked(model) => Ok(*model),
            Self::Import(mut import) => {
                let model = import.model()?;
                print_remarks(&import);
                #[cfg(feature = "gui")]
                let model = crate::editor::laid_out(model);
                Ok(model)
            }
        }
    }
}

pub(super) fn print_remarks(import: &Import) {
    for note in &import.recipe.remarks {
        remark(&format!("note: {note}"));
    }
}

fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    if is_standard(path) {
        return Ok(Box::new(io::stdin().lock()));
    }
    Ok(Box::new(std::fs::File::open(path)?))
}
