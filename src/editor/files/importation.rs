//! Reading another program's file in the background.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::editor::platform::disk;
use crate::editor::platform::errand::{Cut, Errand};
use crate::editor::scene::layout::laid_out;
use crate::interchange::{Given, Import, Options, Source};
use crate::limits::Cancel;
use crate::model::Error;
use crate::model::sent::{SentError, SentModel};
use crate::text::{printable, shorten};

pub(super) const SHOWN_LINES: usize = 300;

/// A file, read with one choice of options.
#[derive(Serialize, Deserialize)]
pub(crate) struct Imported {
    pub model: SentModel,
    /// Its label.
    pub format: String,
    pub remarks: Vec<String>,
    pub origin: Origin,
    /// The first lines of the rules, in our notation.
    pub preview: String,
    /// The names of the other files that went into it.
    pub other_files: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) enum Origin {
    /// File › Import…, which always shows the dialog.
    Chosen,
    /// Opened or dropped. The dialog shows only if the file cannot be read as it is.
    File,
    /// The same, for a text that has no folder.
    Clipboard,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Importation {
    pub source: Source,
    pub options: Options,
    pub origin: Origin,
    /// The other files that it may look at, if those are not the disk's.
    pub files: Option<Given>,
}

impl Importation {
    fn read(self) -> Result<Imported, Error> {
        let folders = self.files.as_ref().map_or(disk::folders(), |given| given);
        let mut import = Import::read(self.source, &self.options, folders)?;
        let model = laid_out(import.model()?);
        let recipe = &import.recipe;
        let lines = recipe.text().lines().take(SHOWN_LINES);
        let lines: Vec<String> = lines
            .map(|line| printable(&shorten(line, 300)).into())
            .collect();
        Ok(Imported {
            model: SentModel(Arc::new(model)),
            origin: self.origin,
            format: import.format.label.into(),
            remarks: recipe.remarks.iter().map(ToString::to_string).collect(),
            preview: lines.join("\n"),
            other_files: recipe.sources.iter().map(Source::name).collect(),
        })
    }
}

impl Errand for Importation {
    const NAME: &str = "import";
    type News = Result<Imported, SentError>;
    type Value = Option<Result<Imported, Error>>;

    fn run(self, _: &Cancel, tell: &dyn Fn(Self::News)) {
        tell(self.read().map_err(SentError));
    }

    fn take_in(value: &mut Self::Value, news: Self::News) {
        *value = Some(news.map_err(|error| error.0));
    }

    fn cut_off(value: &mut Self::Value, cut: Cut) {
        value.get_or_insert(Err(cut.into()));
    }
}
