//! The command line: shows and takes input, and decides nothing.

mod analyze;
mod args;
mod compare;
mod convert;
mod files;
mod grade;
mod link;
mod manual;
mod many;
mod output;
mod reference;
mod run;
mod timed;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use args::{Args, Command, Range};
use clap::Parser;
use files::Files;
use output::{Exit, Failure, Output};

use crate::model::{Error, gallery};

/// Runs the `saedit` program on the arguments of this process.
pub fn main() -> ExitCode {
    let mut out = Output::new();
    let result = dispatch(Args::parse(), &mut out);
    let flushed = out.flush();
    let exit = match (result, flushed) {
        (Err(failure), _) => failure.report(),
        (_, Err(unwritten)) => Failure::from(unwritten).report(),
        (Ok(exit), Ok(())) => exit,
    };
    ExitCode::from(exit as u8)
}

fn dispatch(args: Args, out: &mut Output) -> Result<Exit, Failure> {
    if let (Some(model), Some(_)) = (&args.model, &args.command) {
        let cause = "a model goes after the command, as in saedit run MODEL";
        return Err(Error::about(files::name(model), cause).into());
    }
    // As much stack as the editor's engine has. If a program that embeds us has a pool already, that one serves.
    let _ = rayon::ThreadPoolBuilder::new()
        .num_threads(args.threads.unwrap_or(0).into())
        .stack_size(8 << 20)
        .build_global();
    let files = &Files::new(&args);
    let Some(command) = args.command else {
        return edit(args.model.as_deref(), files);
    };
    match command {
        Command::Run(args) => run::run(args, files, out),
        Command::Batch { model, file } => many::batch(&model, &file, files, out),
        Command::Test { models } => each(&models, |path| many::test(path, files, out)),
        Command::Words { model, range } => many::words(&model, &range, files, out),
        Command::Compare(args) => match args.max_length {
            Some(max_length) => {
                let range = Range {
                    max_length,
                    alphabet: args.alphabet,
                };
                many::compare(&args.first, &args.second, &range, files, out)
            }
            None => compare::compare(&args, files, out),
        },
        Command::Grade(args) => grade::grade(&args, files, out),
        Command::Fmt { models } => each(&models, |path| convert::format(path, files, out)),
        Command::Import { file, output } => convert::import(&file, &output, files, out),
        Command::Export { model, output } if convert::has_ending(&output, "jff") => {
            convert::export_jflap(&model, &output, files, out)
        }
        #[cfg(feature = "gui")]
        Command::Export { model, output } => convert::export(&model, &output, files, out),
        #[cfg(not(feature = "gui"))]
        Command::Export { .. } => edit(None, files),
        Command::Generate(args) => convert::generate(&args, files, out),
        Command::Link(args) => link::link(args, files, out),
        Command::Analyze(args) => analyze::analyze(&args, files, out),
        Command::Blocks { json, markdown } => reference::print(json, markdown, out),
        Command::Completions { shell } => {
            manual::completions(shell, out)?;
            Ok(Exit::Yes)
        }
        Command::Man => {
            manual::man(out)?;
            Ok(Exit::Yes)
        }
        Command::Examples { name } => examples(name.as_deref(), out),
    }
}

/// Goes on past a file that fails, and gives the worst ending.
fn each(
    paths: &[PathBuf],
    mut command: impl FnMut(&Path) -> Result<Exit, Failure>,
) -> Result<Exit, Failure> {
    let mut worst = Exit::Yes;
    for path in paths {
        let exit = match command(path) {
            Ok(exit) => exit,
            Err(unwritten @ Failure::Output(_)) => return Err(unwritten),
            Err(failure) => failure.report(),
        };
        worst = worst.max(exit);
    }
    Ok(worst)
}

#[cfg(feature = "gui")]
fn edit(path: Option<&Path>, files: &Files) -> Result<Exit, Failure> {
    let mut opened = None;
    if let Some(path) = path {
        let file = files.open(path)?;
        // Saving must not put a model in place of the file that it was made from.
        let home = (path.is_file() && !file.is_imported()).then(|| path.to_owned());
        opened = Some((file.into_model()?, home));
    }
    crate::editor::open(opened).map_err(|cause| {
        Error::new(format!(
            "the editor cannot open a window: {cause}\n\
             Without a display, use the command line: saedit run MODEL --input WORD (see saedit --help)"
        ))
    })?;
    Ok(Exit::Yes)
}

#[cfg(not(feature = "gui"))]
fn edit(_: Option<&Path>, _: &Files) -> Result<Exit, Failure> {
    let cause = "this saedit was built without the editor; see saedit --help for the command line";
    Err(Error::new(cause).into())
}

fn examples(name: Option<&str>, out: &mut Output) -> Result<Exit, Failure> {
    if let Some(name) = name {
        let example = gallery::find(name).map_err(Error::new)?;
        out.write_all(example.text.as_bytes())?;
        return Ok(Exit::Yes);
    }
    if out.is_terminal() {
        list_by_topic(out)?;
        return Ok(Exit::Yes);
    }
    for example in gallery::EXAMPLES {
        writeln!(out, "{:<18}{}", example.name, example.model().title)?;
    }
    Ok(Exit::Yes)
}

fn list_by_topic(out: &mut Output) -> std::io::Result<()> {
    for examples in gallery::EXAMPLES.chunk_by(|a, b| a.topic == b.topic) {
        let topic = examples[0].topic;
        writeln!(out, "{}. {}", topic.name, topic.about)?;
        for example in examples {
            let title = example.model().title;
            writeln!(out, "  {:<19}{title}. {}", example.name, example.summary)?;
        }
        writeln!(out)?;
    }
    writeln!(
        out,
        "Open one with saedit example:NAME, or try it with saedit run example:NAME --input WORD"
    )
}
