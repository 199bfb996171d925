//! What every command gives back: its output, its messages and its exit code.

use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};

use indicatif::{ProgressBar, ProgressStyle};

use crate::model::{Error, ErrorKind};
use crate::text::printable;

/// How a command ended, which is its exit code.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Exit {
    Yes = 0,
    No = 1,
    Trouble = 2,
}

/// Why a command could not go on.
#[derive(Debug, thiserror::Error)]
pub(super) enum Failure {
    #[error(transparent)]
    Error(#[from] Error),
    #[error("cannot write the output: {0}")]
    Output(#[from] io::Error),
}

impl Failure {
    pub(super) fn report(self) -> Exit {
        let error = match self {
            Self::Error(error) => error,
            unwritten @ Self::Output(_) => Error::of(ErrorKind::Io, unwritten),
        };
        remark(&error.for_terminal());
        if let Some(likely) = error.likely_encoding() {
            remark(&format!(
                "help: read it with --encoding {likely}, or with the encoding that you know it to be in"
            ));
        }
        Exit::Trouble
    }
}

/// Writes a line to standard error. If that is closed, there is no one to tell.
pub(super) fn remark(line: &str) {
    let _ = writeln!(io::stderr(), "{}", printable(line));
}

/// Standard output. Once its reader has gone, what is written is dropped: a closed pipe must not change a verdict.
pub(super) struct Output {
    writer: BufWriter<StdoutLock<'static>>,
    is_terminal: bool,
    is_closed: bool,
}

impl Output {
    pub(super) fn new() -> Self {
        Self {
            writer: BufWriter::with_capacity(1 << 16, io::stdout().lock()),
            is_terminal: io::stdout().is_terminal(),
            is_closed: false,
        }
    }

    /// Whether a person reads it, and no program.
    pub(super) fn is_terminal(&self) -> bool {
        self.is_terminal
    }

    /// Whether the reader has gone, so that a command which only lists things may stop.
    pub(super) fn is_closed(&self) -> bool {
        self.is_closed
    }

    /// Writes a word and a line end: exactly for a program to read, and made harmless for a terminal.
    pub(super) fn word(&mut self, word: &str) -> io::Result<()> {
        let word = if self.is_terminal {
            printable(word)
        } else {
            word.into()
        };
        self.write_all(word.as_bytes())?;
        self.write_all(b"\n")
    }

    pub(super) fn json(&mut self, json: &serde_json::Value) -> io::Result<()> {
        self.serialized(json)
    }

    /// A program gets it as it is made, so a long one takes no memory.
    pub(super) fn serialized(&mut self, json: &impl serde::Serialize) -> io::Result<()> {
        if self.is_terminal {
            return self.json_text(serde_json::to_string(json)?);
        }
        serde_json::to_writer(&mut *self, json)?;
        self.write_all(b"\n")
    }

    /// A terminal gets it indented, unless it is too deep for that.
    pub(super) fn json_text(&mut self, text: String) -> io::Result<()> {
        if !self.is_terminal {
            return self.word(&text);
        }
        let indented = match serde_json::from_str::<serde_json::Value>(&text) {
            Ok(json) => format!("{json:#}"),
            Err(_) => text,
        };
        // JSON escapes only some of what steers a terminal.
        let mut safe = String::new();
        for c in indented.chars() {
            if printable(c.encode_utf8(&mut [0; 4])).len() == c.len_utf8() {
                safe.push(c);
            } else {
                safe += &format!("\\u{:04x}", u32::from(c));
            }
        }
        self.word(&safe)
    }

    fn unless_closed(
        &mut self,
        write: impl FnOnce(&mut BufWriter<StdoutLock<'static>>) -> io::Result<()>,
    ) -> io::Result<()> {
        if self.is_closed {
            return Ok(());
        }
        match write(&mut self.writer) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                self.is_closed = true;
                Ok(())
            }
            result => result,
        }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes)?;
        Ok(bytes.len())
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.unless_closed(|writer| writer.write_all(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.unless_closed(|writer| writer.flush())
    }
}

/// A count of words on standard error, which draws only on a terminal and clears itself.
pub(super) fn progress(total: Option<u64>) -> ProgressBar {
    progress_of("word", total)
}

/// The same for other things than words.
pub(super) fn progress_of(noun: &str, total: Option<u64>) -> ProgressBar {
    let (bar, template) = match total {
        Some(total) => (
            ProgressBar::new(total),
            format!("{{wide_bar}} {{human_pos}} of {{human_len}} {noun}s, {{eta}} left"),
        ),
        None => (ProgressBar::no_length(), format!("{{human_pos}} {noun}s")),
    };
    let style = ProgressStyle::with_template(&template);
    bar.with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}
