//! What both choosers of files know.

use std::path::{Path, PathBuf};

use crate::editor::command::{Content, Purpose};

pub(super) enum Chosen {
    Path(PathBuf),
    Cancelled,
}

impl Purpose {
    pub(super) fn title(&self) -> &'static str {
        match self {
            Self::Read(Content::Model) => "Open a model",
            Self::Read(Content::Import) => "Import a grammar or an automaton",
            Self::Read(Content::Input) => "Load the input",
            Self::Read(Content::Systems) => "Take the sub-systems of a model",
            Self::Read(Content::Words) => "Load words",
            Self::Read(Content::Rival) => "Compare with a file",
            Self::Scanner => "Choose the scanner",
            Self::Save(_) => "Save the model",
            Self::ExportJflap { .. } => "Export for JFLAP",
            Self::ExportCanvas | Self::Export { .. } => "Export",
        }
    }

    /// The extension of the file to write, if one is written.
    pub(super) fn writes(&self) -> Option<&'static str> {
        match self {
            Self::Read(_) | Self::Scanner => None,
            Self::Save(_) => Some("ron"),
            Self::ExportCanvas => Some("svg"),
            Self::ExportJflap { .. } => Some("jff"),
            Self::Export { extension, .. } => Some(extension),
        }
    }

    /// The path with the extension that this kind of file has. A dot in a name such as `lab 1.2` starts none.
    pub(super) fn completed(&self, path: &Path) -> PathBuf {
        let given = path.extension().unwrap_or_default();
        match self.writes() {
            Some(wanted) if !given.eq_ignore_ascii_case(wanted) => {
                path.with_added_extension(wanted)
            }
            _ => path.to_owned(),
        }
    }
}
