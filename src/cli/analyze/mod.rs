//! `saedit analyze`: a report on a grammar file, one of its tables, or the grammar as Yacc.

mod explained;
mod json;

use std::io::{self, Write};
use std::sync::Arc;

use explained::explanations;
use json::as_json;

use super::args::Analyze;
use super::files::{self, Files};
use super::output::{Exit, Failure, Output};
use crate::block_kit::{Table, View};
use crate::blocks::{delimiters, report};
use crate::grammar::Grammar;
use crate::limits::{Cancel, Halt};
use crate::model::Error;
use crate::parse::analysis::{Analysis, Class};
use crate::text::{counted, printable};

pub(super) fn analyze(args: &Analyze, files: &Files, out: &mut Output) -> Result<Exit, Failure> {
    let grammar = read(args, files)?;
    let cancel = &Cancel::default();
    let stopped = |halt: Halt| Error::about(files::name(&args.grammar), halt);
    if args.yacc {
        out.word(grammar.to_yacc().trim_end())?;
    } else if let Some(class) = Class::ALL
        .into_iter()
        .find(|class| args.table.as_deref() == Some(class.key()))
    {
        let table = report::table(&grammar, class, cancel).map_err(stopped)?;
        let text = if args.csv {
            table.to_csv()
        } else if args.latex {
            table.to_latex()
        } else {
            aligned(&table).collect()
        };
        out.write_all(text.as_bytes())?;
    } else {
        let mut analysis = Analysis::new(&grammar, cancel).map_err(stopped)?;
        if !args.skip_lr1 {
            analysis.add_canonical(cancel).map_err(|halt| {
                Error::about(
                    files::name(&args.grammar),
                    format!("in the LR(1) automaton, {halt}; --skip-lr1 leaves it out"),
                )
            })?;
        }
        if args.json {
            out.serialized(&as_json(&analysis, cancel).map_err(stopped)?)?;
        } else {
            print_parts(&parts(&analysis, cancel).map_err(stopped)?, out)?;
        }
    }
    Ok(Exit::Yes)
}

fn read(args: &Analyze, files: &Files) -> Result<Arc<Grammar>, Error> {
    let import = files.foreign(&args.grammar)?;
    files::print_remarks(&import);
    let no_grammar = || {
        Error::about(
            files::name(&args.grammar),
            "it holds no context-free grammar",
        )
    };
    import.grammar().cloned().ok_or_else(no_grammar)
}

/// The lines of a table.
fn aligned(table: &Table) -> impl Iterator<Item = String> {
    let line = |row: &Vec<String>| {
        let pad = |(cell, &width): (&String, &usize)| format!("{cell:0$}  ", width.min(40));
        printable(
            row.iter()
                .zip(&table.widths)
                .map(pad)
                .collect::<String>()
                .trim_end(),
        )
        .into_owned()
            + "\n"
    };
    [&table.head].into_iter().chain(&table.rows).map(line)
}

/// With an empty line between them. The report on a large grammar has megabytes, so it is never one string.
fn print_parts(parts: &[Vec<View>], out: &mut Output) -> io::Result<()> {
    for (index, views) in parts.iter().filter(|views| !views.is_empty()).enumerate() {
        if index > 0 {
            out.write_all(b"\n")?;
        }
        for view in views {
            print_view(view, out)?;
        }
    }
    Ok(())
}

fn print_view(view: &View, out: &mut Output) -> io::Result<()> {
    let mut print = |text: String| out.write_all(printable(&text).as_bytes());
    match view {
        View::Text(text) | View::Heading(_, text) => print(format!("{text}\n")),
        View::Facts(facts) => {
            let width = facts
                .iter()
                .map(|(heading, _)| heading.chars().count())
                .max()
                .unwrap_or(0);
            facts
                .iter()
                .try_for_each(|(heading, value)| print(format!("  {heading:width$}  {value}\n")))
        }
        View::About(view, _) => print_view(view, out),
        View::Table(table, _) => aligned(table).try_for_each(print),
        View::Tree(tree) => print(format!("  {}\n", tree.show(500))),
        View::Diagram(_) | View::Action(..) | View::File(..) => Ok(()),
    }
}

/// The parts of the report.
fn parts(analysis: &Analysis, cancel: &Cancel) -> Result<Vec<Vec<View>>, Halt> {
    let grammar = &analysis.grammar;
    let sizes = [
        (grammar.rules.len(), "rule"),
        (grammar.nonterminals.len(), "nonterminal"),
        (grammar.terminals.len(), "terminal"),
    ];
    let sizes = sizes.map(|(number, noun)| counted(number, noun)).join(", ");
    let title = View::Text(format!(
        "{sizes}; the start symbol is {}",
        grammar.nonterminals[grammar.start]
    ));
    let mut parts = vec![
        [vec![title], report::summary(analysis)].concat(),
        vec![report::sets(grammar)?.into()],
        vec![
            View::Text("Shortest sentences".into()),
            report::examples(grammar, cancel)?,
        ],
    ];
    for (class, explanation) in explanations(analysis, cancel)? {
        if explanation.cells == 0 {
            continue;
        }
        let mut views = report::conflicts(analysis.useful(), class, &explanation);
        views.extend(report::hints(analysis, class));
        if let Some(rewrite) = analysis.rewrite(class, cancel)? {
            views.push(View::Text(report::effect(&rewrite, class) + "."));
        }
        if let Some((fitting, by_precedence)) = report::fitting(analysis) {
            let how = if by_precedence {
                " by its precedence"
            } else {
                ""
            };
            views.push(View::Text(format!(
                "This grammar is {}{how}.",
                fitting.name()
            )));
        }
        parts.push(views);
    }
    parts.push(report::ambiguous(analysis, cancel)?);
    // It follows the sets. It is the longest, so it is made when the searches have given back their memory.
    parts.insert(2, delimiters::views(grammar, cancel)?);
    Ok(parts)
}
