//! The recogniser with the triangular table.

use std::sync::Arc;

use crate::block_kit::component;
use crate::block_kit::component::{COMPONENT, END, GRAMMAR, PARSED, REMAINING, TOKENS};
use crate::block_kit::context::Same;
use crate::block_kit::{BlockDef, Cx, Page, Section, Stop, Table, Value, View, trace};
use crate::grammar::{Grammar, Sym, TerminalId};
use crate::limits::Cancel;
use crate::parse::cyk::{Chart, Cyk};
use crate::text::{Symbols, counted, quoted};

pub(crate) const BLOCK: BlockDef = BlockDef {
    name: "CykParser",
    label: "CYK Parser",
    aliases: "CKY, Cocke-Younger-Kasami, CNF, Chomsky normal form",
    help: "Brings any grammar to Chomsky form, and fills a table of the nonterminals that derive each stretch of \
           the input. It takes the longest prefix that is a sentence and that an end symbol follows.",
    inputs: &[TOKENS, GRAMMAR, END],
    outputs: &[PARSED, REMAINING],
    run,
    sections: &[
        Section::new("CYK table", table).open(),
        Section::new("Chomsky form", chomsky),
    ],
    trace: Some(trace),
    ..COMPONENT
};

/// The most tokens in a table that is shown.
const SHOWN: usize = 200;
/// The most rules that are listed for one cell.
const REASONS: usize = 8;

fn cyk(cx: &mut Cx) -> Result<Arc<Cyk>, Stop> {
    let grammar = cx.input::<Arc<Grammar>>("grammar")?;
    let cancel = cx.cancel;
    cx.cached(Same(grammar.clone()), || {
        Cyk::new(&grammar, cancel)
            .map(Arc::new)
            .map_err(|halt| match halt.into() {
                Stop::Error(limit) => Stop::Error(format!(
                    "in Chomsky form, {limit}; an Earley parser needs no such form"
                )),
                stop => stop,
            })
    })
}

struct Job {
    cyk: Arc<Cyk>,
    tokens: Symbols,
    columns: Arc<[TerminalId]>,
}

impl Job {
    fn new(cx: &mut Cx) -> Result<Self, Stop> {
        let cyk = cyk(cx)?;
        component::note_greed(cx, &cyk.grammar)?;
        let tokens = component::tokens(cx)?;
        Ok(Self {
            columns: component::columns(cx, &cyk.grammar, &tokens)?,
            cyk,
            tokens,
        })
    }

    fn input(&self) -> impl ExactSizeIterator<Item = TerminalId> {
        (0..self.tokens.len()).map(|index| self.columns[self.tokens.id(index)])
    }

    /// The length of the prefix that is accepted.
    fn decide(&self, cx: &mut Cx) -> Result<usize, Stop> {
        let (chart, expected) = self.cyk.read(self.input(), cx.cancel)?;
        let expected = |_: &Cx| Ok(self.cyk.grammar.quoted_names(&expected));
        component::check_longest(
            cx,
            &self.tokens,
            chart.len(),
            |length| chart.is_sentence(length),
            expected,
        )
    }

    /// As in a textbook, it goes on past a mistake: up to the first token that is no terminal.
    fn shown_chart<'a>(&'a self, cancel: &'a Cancel) -> Result<(Chart<'a>, Option<View>), Stop> {
        let mut chart = self.cyk.chart(cancel);
        let mut known = self
            .input()
            .take_while(|&column| column != self.cyk.grammar.end());
        for column in known.by_ref().take(SHOWN) {
            chart.push(column)?;
        }
        let is_cut = chart.len() == SHOWN && known.next().is_some();
        Ok((
            chart,
            is_cut.then(|| View::Text(format!("The table shows the first {SHOWN} tokens."))),
        ))
    }

    /// A row for each length and a column for each start, with the first `filled` cells filled in.
    fn table(&self, chart: &Chart, filled: usize) -> Table {
        let names = &self.cyk.grammar.nonterminals;
        let head = self
            .tokens
            .names()
            .take(chart.len())
            .map(|name| name.to_string());
        let head: Vec<String> = ["length".into()].into_iter().chain(head).collect();
        let mut rows = vec![vec![String::new(); head.len()]; chart.len()];
        for (row, length) in rows.iter_mut().zip(1usize..) {
            row[0] = length.to_string();
        }
        for (start, end) in cells(chart).take(filled) {
            let found: Vec<&str> = names
                .indices()
                .filter(|&n| chart.derives(n, start, end))
                .map(|n| &*names[n])
                .collect();
            rows[end - start - 1][start + 1] = if found.is_empty() {
                "·".into()
            } else {
                found.join(" ")
            };
        }
        Table::new(head, rows)
    }

    /// The rules that put something into a cell.
    fn reasons(&self, chart: &Chart, start: usize, end: usize) -> String {
        let grammar = &self.cyk.grammar;
        let reasons =
            grammar
                .rules
                .iter_enumerated()
                .filter_map(|(index, rule)| match rule.right[..] {
                    [Sym::T(_)]
                        if end == start + 1
                            && grammar.name(rule.right[0]) == self.tokens.name(start) =>
                    {
                        Some(grammar.show_rule(index))
                    }
                    [Sym::N(first), Sym::N(second)] => {
                        let fits = |&split: &usize| {
                            chart.derives(first, start, split) && chart.derives(second, split, end)
                        };
                        let split = (start + 1..end).find(fits)?;
                        Some(format!(
                            "{}, split after token {split}",
                            grammar.show_rule(index)
                        ))
                    }
                    _ => None,
                });
        let mut lines: Vec<String> = reasons.collect();
        if lines.len() > REASONS {
            let more = lines.drain(REASONS..).count();
            lines.push(format!("and {more} more"));
        }
        if lines.is_empty() {
            "no rule".into()
        } else {
            lines.join("\n")
        }
    }
}

/// The start and the end of each stretch, the shortest first.
fn cells(chart: &Chart) -> impl Iterator<Item = (usize, usize)> {
    let tokens = chart.len();
    (1..=tokens)
        .flat_map(move |length| (0..=tokens - length).map(move |start| (start, start + length)))
}

fn run(cx: &mut Cx) -> Result<(), Stop> {
    let job = Job::new(cx)?;
    let read = job.decide(cx)?;
    component::accept(cx, &job.tokens, read, None);
    Ok(())
}

fn rules(grammar: &Grammar) -> View {
    if grammar.rules.is_empty() {
        return View::Text("There are no rules, since the language is empty.".into());
    }
    let rows = grammar.rules.iter().map(|rule| {
        vec![
            rule.number.to_string(),
            format!(
                "{} → {}",
                grammar.nonterminals[rule.left],
                grammar.show_form(&rule.right)
            ),
        ]
    });
    Table::new(vec![String::new(), "rule".into()], rows.collect()).into()
}

fn chomsky(cx: &mut Cx) -> Result<Vec<View>, Stop> {
    Ok(vec![rules(&cyk(cx)?.grammar)])
}

fn table(cx: &mut Cx) -> Result<Vec<View>, Stop> {
    let job = Job::new(cx)?;
    let (chart, note) = job.shown_chart(cx.cancel)?;
    if chart.len() == 0 {
        let first = job.tokens.describe(0);
        return Ok(vec![View::Text(format!(
            "The table is empty, since {first} comes first and is in no sentence."
        ))]);
    }
    let legend = format!(
        "A cell lists the nonterminals that derive the stretch of its length, from its token on. A sentence has {} \
         in the first column.",
        quoted(&job.cyk.grammar.nonterminals[job.cyk.grammar.start])
    );
    Ok([View::Text(legend), job.table(&chart, usize::MAX).into()]
        .into_iter()
        .chain(note)
        .collect())
}

/// One step for each cell, and one for the result.
fn trace(cx: &mut Cx, step: usize) -> Result<Page, Stop> {
    let job = Job::new(cx)?;
    let (chart, note) = job.shown_chart(cx.cancel)?;
    let steps = cells(&chart).count() + 1;
    let (facts, cell, token) = if let Some((start, end)) = cells(&chart).nth(step) {
        let stretch = Value::SymbolList(job.tokens.slice(start..end)).show(30);
        let place = if end == start + 1 {
            format!("token {end}")
        } else {
            format!("tokens {} to {end}", start + 1)
        };
        let facts = vec![
            ("Stretch", stretch),
            ("Next", format!("fill the cell of {place}")),
            ("Derived by", job.reasons(&chart, start, end)),
        ];
        (facts, Some((end - start - 1, start + 1)), start)
    } else {
        let (result, read) = match job.decide(cx) {
            Ok(read) => {
                let before = job.tokens.describe(read);
                let length = counted(read, "token");
                (
                    format!("stop at {before}: a sentence of {length} has been read"),
                    read,
                )
            }
            Err(Stop::Reject(reason)) => (
                format!("stuck at {reason}"),
                cx.outcome
                    .stretch
                    .as_ref()
                    .map_or(0, |stretch| stretch.read),
            ),
            Err(stop) => return Err(stop),
        };
        (
            vec![("Next", result)],
            (1..=chart.len()).contains(&read).then(|| (read - 1, 1)),
            read,
        )
    };
    let facts = trace::facts(facts);
    let table = (chart.len() > 0)
        .then(|| View::Table(Arc::new(job.table(&chart, step.saturating_add(1))), cell));
    let views = [facts].into_iter().chain(note).chain(table).collect();
    Ok(Page {
        views,
        step: step.min(steps - 1),
        steps,
        token: job.tokens.token(token),
        ..Page::default()
    })
}
