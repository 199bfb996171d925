//! `grade`: many submissions against one key.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use serde_json::json;

use super::args::Grade;
use super::compare::contender;
use super::files::{self, Files, Opened};
use super::output::{Exit, Failure, Output, progress_of, remark};
use super::timed;
use crate::engine::compare::{Contender, Terms};
use crate::model::Error;
use crate::text::{counted, printable, spreadsheet_text};

const RESULTS: [&str; 4] = ["same", "agrees", "differs", "error"];

struct Row {
    file: String,
    /// One of [`RESULTS`].
    result: &'static str,
    word: Option<String>,
    reason: String,
}

pub(super) fn grade(args: &Grade, files: &Files, out: &mut Output) -> Result<Exit, Failure> {
    let mut standard = args.files.iter().filter(|path| files::is_standard(path));
    if let Some(first) = standard.next() {
        files::one_stdin(first, standard.next().unwrap_or(&args.key))?;
    }
    let time = args.patience.time();
    let model = files.model(&args.key)?;
    let name = files::name(&args.key).to_owned();
    let key = timed::within(time, move |cancel| contender(model, &name, cancel))?;

    if args.csv {
        writeln!(out, "file,result,word,reason")?;
    }
    let bar = progress_of("file", Some(args.files.len() as u64));
    let mut rows = Vec::new();
    // Rows are done in any order, and printed in that of the files.
    let mut early = BTreeMap::new();
    for_each_row(&Arc::new(key), &args.files, files, time, |number, row| {
        bar.inc(1);
        early.insert(number, row);
        while let Some(row) = early.remove(&rows.len()) {
            if !args.json {
                let line = if args.csv { row.csv() } else { row.plain() };
                bar.suspend(|| writeln!(out, "{line}").and_then(|()| out.flush()))?;
            }
            rows.push(row);
        }
        Ok(())
    })?;
    bar.finish_and_clear();
    if args.json {
        out.json(&rows.iter().map(Row::json).collect())?;
        out.flush()?;
    }

    let count = |result: &str| rows.iter().filter(|row| row.result == result).count();
    let counts = RESULTS.map(|result| format!("{result} {}", count(result)));
    remark(&format!(
        "{}: {}",
        counted(rows.len(), "file"),
        counts.join(", ")
    ));
    let all_pass = count("same") + count("agrees") == rows.len();
    Ok(if all_pass { Exit::Yes } else { Exit::No })
}

/// Grades several files at once, and gives `take` each one's number and row.
fn for_each_row(
    key: &Arc<Contender>,
    paths: &[PathBuf],
    files: &Files,
    time: Duration,
    mut take: impl FnMut(usize, Row) -> std::io::Result<()>,
) -> std::io::Result<()> {
    let next = &AtomicUsize::new(0);
    // These threads only wait, so they are not rayon's: the engines that they wait for may need those.
    std::thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        for _ in 0..rayon::current_num_threads().min(paths.len()) {
            let sender = sender.clone();
            let files = files.clone();
            scope.spawn(move || {
                loop {
                    let number = next.fetch_add(1, Ordering::Relaxed);
                    let Some(path) = paths.get(number) else {
                        break;
                    };
                    let row = Row::of(key.clone(), path, files.clone(), time);
                    if sender.send((number, row)).is_err() {
                        break;
                    }
                }
            });
        }
        drop(sender);
        receiver
            .into_iter()
            .try_for_each(|(number, row)| take(number, row))
    })
}

impl Row {
    fn of(key: Arc<Contender>, path: &Path, files: Files, time: Duration) -> Self {
        let file = path.display().to_string();
        let path = path.to_owned();
        let finding: Result<_, Error> = timed::within(time, move |cancel| {
            // The remarks of many imports would bury the rows.
            let model = match files.open(&path)? {
                Opened::Model(model) | Opened::Linked(model) => *model,
                Opened::Import(import) => import.bare_model()?,
            };
            let submission = Contender::new(model, cancel)?;
            timed::compare([&key, &submission], &Terms::new(cancel, &|_| {}), time)
        });
        match finding {
            Ok(finding) => Self {
                file,
                result: finding.result(),
                word: finding.word().map(String::from),
                reason: finding.describe(["the key", "the submission"]),
            },
            Err(error) => Self {
                file,
                result: "error",
                word: None,
                reason: error.to_string(),
            },
        }
    }

    /// The reason names the word.
    fn plain(&self) -> String {
        let (file, reason) = (one_line(&self.file), one_line(&self.reason));
        format!("{:<8} {file}: {reason}", self.result)
    }

    fn csv(&self) -> String {
        let word = self.word.as_deref().unwrap_or_default();
        let cell = |text: &str| {
            let text = spreadsheet_text(&one_line(text));
            // Some spreadsheets also split at a semicolon or a space.
            if text.contains([',', '"', ';', ' ']) {
                format!("\"{}\"", text.replace('"', "\"\""))
            } else {
                text
            }
        };
        [self.file.as_str(), self.result, word, &self.reason]
            .map(cell)
            .join(",")
    }

    fn json(&self) -> serde_json::Value {
        json!({"file": self.file, "result": self.result, "word": self.word, "reason": self.reason})
    }
}

/// A student's text, which can neither steer a terminal nor pass for another row.
fn one_line(text: &str) -> String {
    printable(text).replace('\n', "\\n").replace('\t', "\\t")
}
