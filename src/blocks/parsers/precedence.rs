//! The operator-precedence component.

use std::sync::Arc;

use crate::block_kit::component;
use crate::block_kit::component::{
    COMPONENT, END, GRAMMAR, MAX_STEPS, MIN_STEPS, NOT_SYNC, PARSED, REMAINING, RIGHT_PARSE, STEPS,
    SYNC, TOKENS, TREE,
};
use crate::block_kit::context::Same;
use crate::block_kit::trace::Snapshot;
use crate::block_kit::{BlockDef, Cx, Page, Section, Status, Stop, Table, Value, View, tables};
use crate::grammar::{Grammar, Sym, TerminalId};
use crate::limits::Halt;
use crate::parse::precedence;
use crate::parse::precedence::{Refusal, Relations};
use crate::parse::{Move, derivation};
use crate::text::{Symbols, counted, printable, quoted, series, with_ids};

pub(crate) const BLOCK: BlockDef = BlockDef {
    name: "PrecedenceParser",
    label: "Precedence Parser",
    aliases: "operator precedence, Floyd",
    help: "Reads bottom-up, by the relations <, = and > between the terminals of an operator grammar: one with no \
           empty rule and no two nonterminals side by side. %left, %right and %nonassoc settle what the rules leave \
           open. It stops and accepts as an SLR parser does.",
    inputs: &[TOKENS, GRAMMAR, END, SYNC, NOT_SYNC, MIN_STEPS, MAX_STEPS],
    outputs: &[PARSED, REMAINING, STEPS, RIGHT_PARSE, TREE],
    run,
    sections: &[Section::new("Table", section).open()],
    trace: Some(trace),
    ..COMPONENT
};

impl From<Refusal> for Stop {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Halt(halt) => halt.into(),
            other => Self::Error(other.to_string()),
        }
    }
}

/// Everything that one parse needs.
struct Job {
    grammar: Arc<Grammar>,
    table: Arc<precedence::Table>,
    tokens: Symbols,
    columns: Arc<[TerminalId]>,
}

/// Runs `$body` with `$input` the columns of the tokens.
macro_rules! with_input {
    ($job:expr, |$input:ident| $body:expr) => {{
        let columns = &*$job.columns;
        with_ids!($job.tokens, |ids| {
            let $input = ids.map(|id| columns[id]);
            $body
        })
    }};
}

impl Job {
    fn new(cx: &mut Cx) -> Result<Self, Stop> {
        let grammar = cx.input::<Arc<Grammar>>("grammar")?;
        let cancel = cx.cancel;
        let table = cx.cached(Same(grammar.clone()), || {
            Ok(Arc::new(precedence::Table::new(&grammar, cancel)?))
        })?;
        component::check_handover(cx, table.grammar())?;
        let tokens = component::tokens(cx)?;
        let columns = component::columns(cx, &grammar, &tokens)?;
        Ok(Self {
            grammar,
            table,
            tokens,
            columns,
        })
    }
}

fn run(cx: &mut Cx) -> Result<(), Stop> {
    let job = Job::new(cx)?;
    let mut rules = Vec::new();
    let listed = cx.wants("right_parse") || cx.wants("tree");
    let parse = with_input!(job, |input| job.table.parse(
        input,
        listed.then_some(&mut rules),
        cx.cancel
    ))?;
    component::check_stop(cx, &job.tokens, &parse, |cx| {
        let expected = with_input!(job, |input| job
            .table
            .expected(input, parse.read, cx.cancel))?;
        Ok(job.grammar.quoted_names(&expected))
    })?;
    component::check_counts(cx, parse.steps)?;
    component::accept(cx, &job.tokens, parse.read, Some(parse.steps));
    if cx.wants("tree") {
        let left_parse = derivation::left_from_right(&job.grammar, &rules);
        component::derived(
            cx,
            &job.grammar,
            left_parse,
            job.tokens.slice(0..parse.read),
        );
    }
    if listed {
        cx.output("right_parse", Value::ints(rules));
    }
    Ok(())
}

/// A row for the uppermost terminal on the stack, and a column for the next token.
fn table(relations: &Relations) -> Result<Table, Halt> {
    let grammar = &relations.grammar;
    let all = grammar.lookaheads();
    tables::within_limit(grammar.lookahead_count(), grammar.lookahead_count())?;
    let head = [""]
        .into_iter()
        .chain(all.clone().map(|token| grammar.token_name(token)))
        .map(String::from)
        .collect();
    let row = |top: TerminalId| {
        let cells = all.clone().map(|token| relations.cell(top, token).show());
        [grammar.token_name(top).into()]
            .into_iter()
            .chain(cells)
            .collect()
    };
    let conflicts = relations
        .conflicts()
        .map(|(top, token)| (top.index(), tables::column(token)))
        .collect();
    Ok(Table {
        conflicts,
        ..Table::new(head, all.clone().map(row).collect())
    })
}

fn section(cx: &mut Cx) -> Result<Vec<View>, Stop> {
    const MOST: usize = 20;
    let relations = Relations::new(&cx.input("grammar")?, cx.cancel)?;
    let legend = "A row is the uppermost terminal on the stack, and a column the next token: < and = shift, > reduces.";
    let mut views = vec![View::Text(legend.into()), table(&relations)?.into()];
    let count = relations.conflicts().count();
    if count > 0 {
        let cut = if count > MOST {
            format!("; the first {MOST}")
        } else {
            String::new()
        };
        views.push(View::Heading(
            Status::Error,
            counted(count, "conflict") + &cut,
        ));
        let described = relations
            .conflicts()
            .take(MOST)
            .map(|conflict| relations.describe(conflict));
        views.extend(described.map(|text| View::Text(printable(&text).into())));
    }
    Ok(views)
}

fn trace(cx: &mut Cx, step: usize) -> Result<Page, Stop> {
    let job = Job::new(cx)?;
    let mut shot = Snapshot::of_step(step);
    let parser = &job.table;
    let relations = &job.table.relations;
    let grammar = job.table.grammar();
    let whole = with_input!(job, |input| parser.parse(input, None, cx.cancel))?;
    // A sentence is finished as if the input ended after it.
    let length = if whole.sentence {
        whole.read
    } else {
        usize::MAX
    };
    with_input!(job, |input| parser.run(
        input.take(length),
        &mut shot,
        cx.cancel
    ))?;
    let token = if shot.read < length {
        job.columns[job.tokens.id(shot.read)]
    } else {
        grammar.end()
    };
    let below = &shot.stack[..shot.stack.len() - 1];
    let state = shot.stack[shot.stack.len() - 1];
    let top = parser.top(below, state);
    let found = job.tokens.describe(shot.read);
    let cell = relations.cell(top, token);
    // Each sign stands right after its left terminal, so that a handle is all that follows the last <.
    let mut stack = Vec::<String>::new();
    let mut last = None;
    for &entry in &shot.stack {
        match parser.symbol(entry) {
            Sym::T(t) => {
                if let Some((before, place)) = last {
                    stack.insert(place, relations.cell(before, t).on_stack().into());
                }
                stack.push(grammar.token_name(t).into());
                last = Some((t, stack.len()));
            }
            nonterminal => stack.push(grammar.name(nonterminal).to_string()),
        }
    }
    let next = match shot.next {
        Move::Apply(_) => {
            format!(
                "reduce by {}",
                series(
                    parser
                        .candidates(state)
                        .iter()
                        .map(|&rule| grammar.show_rule(rule)),
                    "or"
                )
            )
        }
        Move::Read => format!("shift {found}"),
        Move::Accept => format!("stop at {found}: a sentence has been read"),
        Move::Stuck if cell.show().is_empty() => {
            format!("stuck: there is no relation with {found}")
        }
        Move::Stuck => format!("stuck: no rule fits the stack and {found}"),
    };
    let pair = [top, token].map(|terminal| quoted(grammar.token_name(terminal)));
    let mut relation = match cell.show() {
        sign if sign.is_empty() => format!("none between {}", pair.join(" and ")),
        sign => pair.join(&format!(" {sign} ")),
    };
    match (shot.next, &*cell.show()) {
        (Move::Read, "" | ">") | (Move::Apply(_), "" | "<" | "=") => {
            relation += ", but the rules allow one move only"
        }
        _ if cell.is_settled() => relation += ", by declared precedence",
        _ => {}
    }
    let mut page = shot.page(
        "Stack, top last",
        stack,
        &job.tokens.slice(shot.read..job.tokens.len()),
        next,
    );
    if let [View::Facts(facts)] = &mut page.views[..] {
        // Unit rules are no moves, so the count is not that of the rules.
        let (heading, _) = &mut facts[3];
        *heading = "Reductions".into();
        facts.insert(2, ("Relation".into(), relation));
    }
    let shown = cx.cached(Same(parser.clone()), || Ok(Arc::new(table(relations)?)));
    page.views
        .extend(shown.map(|shown| View::Table(shown, Some((top.index(), tables::column(token))))));
    Ok(page)
}
