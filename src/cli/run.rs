//! `saedit run`: one model, one word.

use std::io::Write;

use super::Exit;
use super::args::Run;
use super::io::{self, Failure, Output};
use crate::blocks::{Detail, Status};
use crate::engine::{Engine, NodeReport, Report, Verdict};
use crate::limits;
use crate::model::Error;
use crate::text::printable;

pub(super) fn run(args: Run, out: &mut Output) -> Result<Exit, Failure> {
    if let Some(file) = &args.input_file {
        io::one_stdin(&args.model, file)?;
    }
    let model = io::load(&args.model)?;
    let mut engine = Engine::with_detail(&model, if args.json { Detail::Values } else { Detail::Statuses });
    if let Some(input) = args.input_file.map(|file| io::read(&file, limits::INPUT_BYTES)).transpose()?.or(args.input) {
        engine.set_input(input).map_err(|cause| Error::about(io::name(&args.model), cause))?;
    }
    let report = engine.evaluate();
    let printed = if args.json { out.json_text(report.to_json_text()) } else { print(&report, out) };
    match printed.and_then(|()| out.flush()).map_err(Failure::from) {
        // A reader that left early must not turn a rejection into success.
        Ok(()) | Err(Failure::Closed) => {}
        Err(failure) => return Err(failure),
    }
    if report.verdict() == Verdict::Error {
        io::remark(&format!("error: {}", report.reason()));
    }
    Ok(match report.verdict() {
        Verdict::Accept => Exit::Yes,
        Verdict::Reject => Exit::No,
        Verdict::Error => Exit::Trouble,
    })
}

fn print(report: &Report, out: &mut Output) -> std::io::Result<()> {
    let began_here =
        |node: &NodeReport| node.outcome.cause.is_none() && !matches!(node.status(), Status::Valid | Status::Note);
    let shown: Vec<&NodeReport> = report.nodes().filter(|node| node.def.role.judges() || began_here(node)).collect();
    let width = shown.iter().map(|node| node.id().chars().count()).max().unwrap_or(0).min(40);
    for node in shown {
        let id = printable(node.id()).replace('\n', " ");
        writeln!(
            out,
            "{id:<width$}  {:<8}  {}",
            node.outcome.word(node.def.role.judges()),
            printable(&node.outcome.message)
        )?;
        for warning in &node.outcome.warnings {
            writeln!(out, "{id:<width$}  warning   {}", printable(warning))?;
        }
    }
    if report.verdict() == Verdict::Reject
        && report.culprit.as_ref().and_then(|id| report.node(id)?.accepted()) == Some(true)
    {
        writeln!(out, "{}", report.reason())?;
    }
    writeln!(out, "{}", report.verdict())
}
