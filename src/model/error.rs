//! The error that the library gives its callers, and the front ends their users.

use std::fmt::Display;
use std::path::Path;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use crate::limits::Halt;
use crate::text::{DecodeError, Diagnostic, Encoding, Place, printable};

/// Why a model could not be loaded, saved or given an input. Its text names the place and the cause.
///
/// ```
/// use saedit::{ErrorKind, Model};
///
/// let error = Model::from_ron("Model(version: 2, nodes: [])").unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::NewerVersion);
/// ```
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct Error {
    pub(super) kind: ErrorKind,
    pub(super) message: String,
    /// The same for a terminal, with the line of the file.
    pub(super) excerpt: Option<String>,
    pub(super) likely_encoding: Option<Encoding>,
}

/// What kind of thing went wrong. Later versions may add kinds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file could not be read or written.
    Io,
    /// A file's bytes are not text in UTF-8 or UTF-16.
    Encoding,
    /// What was given is not valid: bad syntax, an unknown name, or wires that do not fit.
    Invalid,
    /// The model was saved in a later format than this version reads.
    NewerVersion,
    /// The model has no one node to put a word into.
    NoInput,
    /// A size is past one of the limits.
    Limit,
    /// The work was cancelled.
    Cancelled,
}

impl Error {
    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// An error of the kind [`ErrorKind::Invalid`].
    pub(crate) fn new(message: impl Display) -> Self {
        Self::of(ErrorKind::Invalid, message)
    }

    pub(crate) fn of(kind: ErrorKind, message: impl Display) -> Self {
        Self {
            kind,
            message: printable(&message.to_string()).into(),
            excerpt: None,
            likely_encoding: None,
        }
    }

    /// Something is not valid in the file `path`.
    pub(crate) fn about(path: &Path, cause: impl Display) -> Self {
        Self::new(cause).in_file(path)
    }

    /// A fault at a place in `text`, which is the contents of the file `name`.
    pub(crate) fn at(name: &str, text: &str, fault: &Diagnostic) -> Self {
        let separator = if name.is_empty() { "" } else { ", " };
        Self {
            excerpt: excerpt(&printable(name), text, fault),
            ..Self::new(format!("{name}{separator}{}", fault.placed(text)))
        }
    }

    pub(super) fn with_kind(self, kind: ErrorKind) -> Self {
        Self { kind, ..self }
    }

    /// The same error, with the name of its file first.
    pub(crate) fn in_file(mut self, path: &Path) -> Self {
        let name = path.display().to_string();
        self.message = format!("{}: {}", printable(&name), self.message);
        self
    }

    /// For a text that is not UTF-8, the encoding that it is most likely in.
    pub(crate) fn likely_encoding(&self) -> Option<Encoding> {
        self.likely_encoding
    }

    pub(crate) fn for_terminal(&self) -> String {
        match &self.excerpt {
            Some(excerpt) => excerpt.clone(),
            None => format!("error: {}", self.message),
        }
    }
}

/// The fault's message over its line, with the place marked; unless the line is unfit for a terminal.
fn excerpt(name: &str, text: &str, fault: &Diagnostic) -> Option<String> {
    let line_start = text[..fault.span.start].rfind('\n').map_or(0, |at| at + 1);
    let line = text[line_start..].lines().next()?;
    if line.is_empty() || line.len() >= 2000 || printable(line) != line {
        return None;
    }
    let in_line = |offset: usize| (offset - line_start).min(line.len());
    let mark = AnnotationKind::Primary.span(in_line(fault.span.start)..in_line(fault.span.end));
    let snippet = Snippet::source(line)
        .line_start(Place::of(text, fault.span.start).line)
        .path(name)
        .annotation(mark);
    let cause = printable(&fault.message);
    let group = Level::ERROR.primary_title(&*cause).element(snippet);
    Some(Renderer::plain().render(&[group]))
}

impl From<Halt> for Error {
    fn from(halt: Halt) -> Self {
        let kind = match halt {
            Halt::Cancelled => ErrorKind::Cancelled,
            _ => ErrorKind::Limit,
        };
        Self::of(kind, halt)
    }
}

impl From<DecodeError> for Error {
    fn from(error: DecodeError) -> Self {
        let kind = match error {
            DecodeError::Io(_) => ErrorKind::Io,
            DecodeError::Limit(_) => ErrorKind::Limit,
            _ => ErrorKind::Encoding,
        };
        Self {
            likely_encoding: error.likely(),
            ..Self::of(kind, error)
        }
    }
}
