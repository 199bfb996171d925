//! `saedit analyze`: a report on a grammar file, one of its tables, or the grammar as Yacc.

use std::io::{self, Write};
use std::sync::Arc;

use serde_json::{Map, Value, json};

use super::args::Analyze;
use super::files::{self, Files};
use super::output::{Exit, Failure, Output};
use crate::block_kit::{Table, View};
use crate::blocks::{delimiters, report};
use crate::grammar::{
    Grammar, NonterminalId, Pair, PerNonterminal, RuleId, TerminalId, TerminalSet,
};

use crate::limits::{Cancel, Halt};
use crate::model::Error;
use crate::parse::analysis::{Analysis, Class, Count, Explanation};
use crate::text::{counted, printable};

/// So many conflicts of one table are explained.
const LISTED: usize = 50;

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
            out.json(&as_json(&analysis, cancel).map_err(stopped)?)?;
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

/// The conflicts of the two tables that people write grammars for.
fn explanations(analysis: &Analysis, cancel: &Cancel) -> Result<[(Class, Explanation); 2], Halt> {
    Ok([
        (Class::Ll1, analysis.explain_ll(LISTED, cancel)?),
        (Class::Lalr1, analysis.lalr.explain(LISTED, cancel)?),
    ])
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
        delimiters::views(grammar, cancel)?,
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
    Ok(parts)
}

fn as_json(analysis: &Analysis, cancel: &Cancel) -> Result<Value, Halt> {
    let grammar = &analysis.grammar;
    let sets = analysis.grammar.sets();
    let names = |found: Vec<NonterminalId>| {
        let mut names: Vec<&str> = found
            .into_iter()
            .map(|n| &*grammar.nonterminals[n])
            .collect();
        names.sort_unstable();
        json!(names)
    };
    let keyed = |sets: &PerNonterminal<TerminalSet>| -> Map<String, Value> {
        let lists = sets.iter().map(|set| json!(report::sorted(grammar, set)));
        grammar
            .nonterminals
            .iter()
            .map(|name| name.to_string())
            .zip(lists)
            .collect()
    };
    let word = |word: &Vec<TerminalId>| {
        json!(
            word.iter()
                .map(|&token| grammar.token_name(token))
                .collect::<Vec<_>>()
        )
    };
    let kinds = |count: Count| json!({"shift_reduce": count.shift_reduce, "reduce_reduce": count.reduce_reduce});
    let mut json = json!({
        "start": &*grammar.nonterminals[grammar.start],
        "nullable": names(sets.nullable.indices().filter(|&n| sets.nullable[n]).collect()),
        "first": keyed(&sets.first),
        "follow": keyed(&sets.follow),
        "last": keyed(&grammar.last()),
    });
    for (key, _, found) in report::oddities(grammar) {
        json[key] = names(found);
    }
    for class in Class::ALL {
        json["classes"][class.key()] = json!(analysis.is(class));
    }
    json["states"]["lr0"] = json!(analysis.items.sets.len());
    if let Some(states) = analysis.lr1_states {
        json["states"]["lr1"] = json!(states);
    }
    for class in Class::ALL {
        if let Some(count) = analysis.count(class) {
            json["conflicts"][class.key()] = if class == Class::Ll1 {
                json!({"cells": count.cells})
            } else {
                kinds(count)
            };
        }
    }
    json["after_precedence"]["lalr1"] = kinds(Count::as_bison(&analysis.lalr));
    let numbers = |rules: &[RuleId]| -> Vec<u32> {
        rules
            .iter()
            .map(|&rule| {
                analysis
                    .useful()
                    .rules
                    .get(rule)
                    .map_or(0, |rule| rule.number)
            })
            .collect()
    };
    for (class, explanation) in explanations(analysis, cancel)? {
        let listed = explanation.listed.iter().map(|conflict| {
            json!({
                "state": conflict.state.map(|state| state.index()),
                "tokens": word(&conflict.tokens),
                "rules": numbers(&conflict.rules),
                "shifts": numbers(&conflict.shifts),
                "input": conflict.input.as_ref().map(word),
            })
        });
        json["explained"][class.key()] = listed.collect();
    }
    json["examples"] = report::sentences(grammar, cancel)?
        .iter()
        .map(word)
        .collect();
    let trees = report::two_trees(analysis, cancel)?;
    json["ambiguous"] = json!(trees.as_ref().map(|trees| {
        trees[0]
            .leaves
            .names()
            .map(|name| &**name)
            .collect::<Vec<_>>()
    }));
    add_delimiters(&mut json, grammar, cancel);
    Ok(json)
}

/// What is past a limit is null.
fn add_delimiters(json: &mut Value, grammar: &Arc<Grammar>, cancel: &Cancel) {
    let names = || grammar.nonterminals.iter().map(|name| &**name);
    json["precede"] = names()
        .zip(
            grammar
                .precede()
                .iter()
                .map(|set| report::sorted_before(grammar, set)),
        )
        .collect();
    let pair = |pair: &Pair| {
        json!({"rule": grammar.rules[pair.rule].number, "position": pair.position,
               "symbol": &*grammar.nonterminals[pair.symbol],
               "before": report::sorted_before(grammar, &pair.before), "after": report::sorted(grammar, &pair.after)})
    };
    json["pairs"] =
        delimiters::pairs(grammar).map_or(Value::Null, |pairs| pairs.iter().map(pair).collect());
    json["separable"] = Value::Null;
    json["inseparable"] = Value::Null;
    if let Ok(obstacles) = delimiters::obstacles(grammar, cancel) {
        let mut separable: Vec<&str> = names()
            .zip(&obstacles)
            .filter(|(_, obstacle)| obstacle.is_none())
            .map(|(name, _)| name)
            .collect();
        separable.sort_unstable();
        json["separable"] = json!(separable);
        json["inseparable"] = names()
            .zip(obstacles)
            .filter_map(|(name, obstacle)| Some((name, obstacle?.describe(grammar))))
            .collect();
    }
}
