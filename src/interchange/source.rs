//! A file that is being read, and what is said about its lines.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use crate::model::{Error, Model};
use crate::text::{DecodeError, Diagnostic, Reading, composed, decode, printable};

/// What stands in place of a path for a text from the clipboard.
const PASTED: &str = "the pasted text";

/// The text of one file, with `\n` for every line end.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Source {
    pub path: PathBuf,
    pub text: String,
    /// Why the file is not valid text, if it is not. Each bad byte then stands as U+FFFD, which does no harm in a
    /// comment.
    #[serde(with = "crate::model::sent::optional_error")]
    pub undecoded: Option<Error>,
    #[serde(skip)]
    line_ends: OnceLock<Vec<usize>>,
}

impl Source {
    pub(crate) fn new(path: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        Self {
            path: path.into(),
            text: text.into(),
            undecoded: None,
            line_ends: OnceLock::new(),
        }
    }

    #[cfg(feature = "gui")]
    pub(crate) fn pasted(text: String) -> Self {
        Self::new(PASTED, crate::text::unix_line_ends(text))
    }

    fn is_pasted(&self) -> bool {
        self.path == Path::new(PASTED)
    }

    /// For the model that is made of it. `kind` is what it holds, such as "grammar".
    pub(super) fn title(&self, kind: &str) -> String {
        if self.is_pasted() {
            return format!("Pasted {kind}");
        }
        let stem = self.path.file_stem().unwrap_or_default();
        stem.to_string_lossy().into()
    }

    pub(crate) fn decoded(path: &Path, bytes: Vec<u8>, reading: Reading) -> Result<Self, Error> {
        let error = |cause: DecodeError| Error::from(cause).in_file(path);
        match decode(bytes.clone(), reading) {
            Ok(text) => Ok(Self::new(path, text)),
            Err(cause @ DecodeError::NotUtf8 { .. }) => {
                let patched = String::from_utf8_lossy(&bytes).into_owned();
                let text = decode(patched.into_bytes(), Reading::Unicode).map_err(error)?;
                Ok(Self {
                    undecoded: Some(error(cause)),
                    ..Self::new(path, text)
                })
            }
            Err(cause) => Err(error(cause)),
        }
    }

    /// The same with its accents composed, as a model's texts are. Lines and columns stay as an editor shows them.
    pub(super) fn composed(self) -> Self {
        let Some(text) = composed(&self.text) else {
            return self;
        };
        Self {
            undecoded: self.undecoded,
            ..Self::new(self.path, text)
        }
    }

    /// Reads it as one of our own files.
    pub(crate) fn into_model(self) -> Result<Model, Error> {
        match self.undecoded {
            Some(error) => Err(error),
            None => Model::from_named_ron(&self.path.display().to_string(), &self.text),
        }
    }

    /// In lower case, and empty if there is none.
    pub(crate) fn extension(&self) -> String {
        self.path
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase()
    }

    /// The file's name without its folder, which is all that a saved model should know of it.
    pub(crate) fn name(&self) -> String {
        let name = self.path.file_name().unwrap_or_default().to_string_lossy();
        printable(&name).into()
    }

    /// The line, from 1, that holds the byte at `offset`.
    pub(crate) fn line(&self, offset: usize) -> usize {
        let find = || memchr::memchr_iter(b'\n', self.text.as_bytes()).collect();
        self.line_ends
            .get_or_init(find)
            .partition_point(|&end| end < offset)
            + 1
    }

    /// A refusal of the file. A fault with the span `0..0` is about all of it.
    pub(crate) fn error(&self, fault: &Diagnostic) -> Error {
        if fault.span == (0..0) {
            return Error::about(&self.path, &fault.message);
        }
        Error::at(&self.path.display().to_string(), &self.text, fault)
    }

    /// A note on the line that holds `offset`.
    pub(crate) fn remark(&self, offset: usize, sentence: impl Into<String>) -> Remark {
        let line = self.line(offset);
        let place = if self.is_pasted() {
            format!("Line {line}")
        } else {
            format!("{}, line {line}", self.name())
        };
        Remark {
            place: Some(place),
            sentence: sentence.into(),
        }
    }
}

/// A note on something that was left out or guessed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Remark {
    place: Option<String>,
    sentence: String,
}

impl Remark {
    /// A note that is about no one line.
    pub(crate) fn general(sentence: impl Into<String>) -> Self {
        Self {
            place: None,
            sentence: sentence.into(),
        }
    }
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = &self.place {
            write!(f, "{place}: ")?;
        }
        f.write_str(&printable(&self.sentence))
    }
}
