//! Reading a file or a pasted text as what it was chosen for.

use std::path::Path;

use super::{Files, start};
use crate::editor::command::{Command, Content, FileCommand, Next};
use crate::editor::context::Context;
use crate::editor::files::dialogs::Dialog;
use crate::editor::files::encodings::Preview;
use crate::editor::files::importation::Origin;
use crate::editor::files::importing::Importing;
use crate::editor::platform::disk;
use crate::editor::scene::layout::laid_out;
use crate::interchange::{Options, Source, formats};
use crate::limits;
use crate::model::{Error, Model};
use crate::text::{Reading, unix_line_ends};

impl Files {
    /// Reads a file as Unicode, or else offers the encoding that it seems to be in.
    pub(super) fn read_or_offer(
        &mut self,
        content: Content,
        path: &Path,
        cx: &Context,
    ) -> Result<(), Error> {
        let read = self.read(content, path, Reading::Unicode, cx);
        read.or_else(|error| self.offer_encoding(content, path, error))
    }

    pub(super) fn offer_encoding(
        &mut self,
        content: Content,
        path: &Path,
        error: Error,
    ) -> Result<(), Error> {
        if let Some(likely) = error.likely_encoding()
            && let Some(bytes) = disk::read_again(path, size_limit(content))
        {
            let preview = Preview::new(content, path.to_owned(), bytes, likely);
            self.dialog = Some(Dialog::Encoding(Box::new(preview)));
            return Ok(());
        }
        Err(error)
    }

    pub(super) fn read(
        &mut self,
        content: Content,
        path: &Path,
        reading: Reading,
        cx: &Context,
    ) -> Result<(), Error> {
        let text = || disk::read(path, size_limit(content), reading);
        match content {
            Content::Model | Content::Import => self.open(content, path, reading, cx)?,
            Content::Systems => {
                let model = Model::from_named_ron(&path.display().to_string(), &text()?)?;
                cx.send(Command::BorrowSystems(Box::new(model)));
            }
            Content::Input => {
                let mut word = text()?;
                if !cx.whole().input().is_ok_and(|node| node.block.is_exact()) {
                    word = unix_line_ends(word);
                }
                cx.send(Command::SetWord(word, None));
            }
            Content::Rival => {
                let source = Source::decoded(path, disk::folders().bytes(path)?, reading)?;
                cx.send(Command::CompareWith(Box::new(source)));
            }
            Content::Words => cx.send(Command::TryWords(unix_line_ends(text()?))),
        }
        Ok(())
    }

    /// Opens a model, or imports what is not one.
    fn open(
        &mut self,
        content: Content,
        path: &Path,
        reading: Reading,
        cx: &Context,
    ) -> Result<(), Error> {
        let source = Source::decoded(path, disk::folders().bytes(path)?, reading)?;
        if formats::is_model(&source) {
            start(cx, self.document(source.into_model()?, Some(path)));
        } else {
            let origin = if content == Content::Import {
                Origin::Chosen
            } else {
                Origin::File
            };
            self.import(source, reading, origin, cx);
        }
        Ok(())
    }

    pub(super) fn paste(&mut self, text: String, cx: &Context) {
        let source = Source::pasted(text);
        if !formats::is_model(&source) {
            return self.import(source, Reading::Unicode, Origin::Clipboard, cx);
        }
        let opened = source.into_model().map(|model| {
            let next = Next::Pasted(Box::new(laid_out(model)), "Read as: a model.".into());
            cx.send(FileCommand::Leave(next));
        });
        self.tell_failure(opened);
    }

    fn import(&mut self, source: Source, reading: Reading, origin: Origin, cx: &Context) {
        // The scanner beside a file in a code page may well be in UTF-8.
        let reading = match reading {
            Reading::As(encoding) => Reading::UnicodeOr(encoding),
            other => other,
        };
        let options = Options {
            reading,
            ..Options::default()
        };
        let importing = Importing::new(source, options, origin, self.has_system_chooser, cx);
        self.dialog = Some(Dialog::Import(Box::new(importing)));
    }
}

fn size_limit(content: Content) -> usize {
    match content {
        // The input is saved with the model, so it has to fit there.
        Content::Input => limits::MODEL_BYTES / 2,
        _ => limits::MODEL_BYTES,
    }
}
