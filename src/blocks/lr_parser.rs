//! The bottom-up component.

use std::sync::Arc;

use super::component::{self, COMPONENT, LEFT_PARSE, PARSED, PARSER_INPUTS, REMAINING, RIGHT_PARSE, STEPS, TREE};
use super::context::Same;
use super::trace::Snapshot;
use super::{BlockDef, Cx, Page, Stop, Value, View, tables};
use crate::grammar::Grammar;
use crate::parse::items::{Item, ItemSets};
use crate::parse::lookahead::Automaton;
use crate::parse::{Move, Parse, derivation, lr};
use crate::text::{Symbols, quoted, with_ids};

pub(super) const SLR: BlockDef = BlockDef {
    name: "SlrParser",
    label: "SLR Parser",
    help: "Reads bottom-up, by an SLR(1) grammar, which may be left-recursive. It stops and accepts as an LL parser \
           does. It starts as if it had already read its preset, and Trk+ and Trk− look at its right parse.",
    inputs: PARSER_INPUTS,
    outputs: &[PARSED, REMAINING, STEPS, RIGHT_PARSE, LEFT_PARSE, TREE],
    run,
    trace: Some(trace),
    ..COMPONENT
};

fn table(cx: &mut Cx, grammar: &Arc<Grammar>) -> Result<Arc<lr::Table>, Stop> {
    let cancel = cx.cancel;
    cx.cached(Same(grammar.clone()), || {
        let table = lr::Table::new(Automaton::slr(Arc::new(ItemSets::new(grammar.useful(), cancel)?)))?;
        match table.conflicts.first() {
            Some(conflict) => Err(Stop::Error(format!("the grammar is not SLR(1): {}", table.describe(conflict)))),
            None => Ok(Arc::new(table)),
        }
    })
}

/// Everything that one parse needs.
struct Job {
    grammar: Arc<Grammar>,
    table: Arc<lr::Table>,
    tokens: Symbols,
    columns: Arc<[u32]>,
    /// As columns.
    preset: Vec<u32>,
}

/// Runs `$body` with `$input` the columns of the preset and then of the tokens.
macro_rules! with_input {
    ($job:expr, |$input:ident| $body:expr) => {{
        let columns = &*$job.columns;
        with_ids!($job.tokens, |ids| if $job.preset.is_empty() {
            let $input = ids.map(|id| columns[id]);
            $body
        } else {
            let $input = $job.preset.iter().copied().chain(ids.map(|id| columns[id]));
            $body
        })
    }};
}

impl Job {
    fn new(cx: &mut Cx) -> Result<Self, Stop> {
        let grammar: Arc<Grammar> = cx.input("grammar")?;
        let table = table(cx, &grammar)?;
        component::check_handover(cx, table.grammar())?;
        let tokens = component::tokens(cx)?;
        let columns = component::columns(cx, &grammar, &tokens)?;
        let preset = cx.optional::<Symbols>("preset").map_or(Vec::new(), |preset| {
            let columns = crate::parse::columns(&grammar, preset.alphabet());
            with_ids!(preset, |ids| ids.map(|id| columns[id]).collect())
        });
        Ok(Self { grammar, table, tokens, columns, preset })
    }

    /// `read` counts the preset too.
    fn expected(&self, cx: &Cx, read: usize) -> Result<Vec<String>, Stop> {
        let expected = with_input!(self, |input| self.table.expected(input, read, cx.cancel))?;
        Ok(self.grammar.names(&expected).map(|name| quoted(name)).collect())
    }
}

fn run(cx: &mut Cx) -> Result<(), Stop> {
    let job = Job::new(cx)?;
    let mut rules = Vec::new();
    let listed = cx.wants("right_parse") || cx.wants("left_parse") || cx.wants("tree") || component::is_tracked(cx);
    let whole = with_input!(job, |input| job.table.parse(input, listed.then_some(&mut rules), cx.cancel))?;
    let Some(read) = whole.read.checked_sub(job.preset.len()) else {
        let name = quoted(cx.input::<Symbols>("preset")?.name(whole.read));
        return Err(cx.reject(|| {
            format!("no sentence begins with the preset: its symbol {}, {name}, does not fit", whole.read + 1)
        }));
    };
    component::check_stop(cx, &job.tokens, &Parse { read, ..whole }, |cx| job.expected(cx, whole.read))?;
    component::check_counts(cx, whole.steps)?;
    component::check_track(cx, &rules)?;
    component::accept(cx, &job.tokens, read, Some(whole.steps));
    if cx.wants("left_parse") || cx.wants("tree") {
        let parsed = job.tokens.slice(0..read);
        let leaves = cx.optional::<Symbols>("preset").map_or(parsed.clone(), |preset| preset.joined(&parsed));
        component::derived(cx, &job.grammar, derivation::left_from_right(&job.grammar, &rules), leaves);
    }
    if listed {
        cx.output("right_parse", Value::ints(rules));
    }
    Ok(())
}

fn trace(cx: &mut Cx, step: usize) -> Result<Page, Stop> {
    let (job, mut shot) = (Job::new(cx)?, Snapshot::of_step(step));
    let (table, grammar) = (&job.table, job.table.grammar());
    let whole = with_input!(job, |input| table.parse(input, None, cx.cancel))?;
    // A sentence is finished as if the input ended after it.
    let length = if whole.sentence { whole.read } else { usize::MAX };
    with_input!(job, |input| table.run(input.take(length), &mut shot, cx.cancel))?;
    let column = with_input!(job, |input| input.take(length).nth(shot.read)).unwrap_or(grammar.end() as u32);
    let rest = match cx.optional::<Symbols>("preset").filter(|preset| shot.read < preset.len()) {
        Some(preset) => preset.slice(shot.read..preset.len()).joined(&job.tokens),
        None => job.tokens.slice(shot.read - job.preset.len()..job.tokens.len()),
    };
    let entry = |&state: &u32| {
        let items = &table.automaton.items;
        let item = items.sets[table.automaton.states[state as usize].core].kernel[0];
        let symbol = item.dot.checked_sub(1).and_then(|dot| items.rest(Item { dot, ..item }).first().copied());
        symbol.map_or(format!("[{state}]"), |symbol| format!("{} [{state}]", grammar.name(symbol)))
    };
    let (state, found) = (shot.stack[shot.stack.len() - 1], rest.describe(0));
    let next = match shot.next {
        Move::Apply(rule) => format!("reduce by {}", grammar.show_rule(rule)),
        Move::Read => format!("shift {found}"),
        Move::Accept => format!("stop before {found}: a sentence has been read"),
        Move::Stuck => format!("stuck: state {state} has no action on {found}"),
    };
    let mut page = shot.page("Stack, top last", shot.stack.iter().map(entry).collect(), &rest, next);
    let shown = cx.cached(Same(table.clone()), || Ok(Arc::new(tables::lr(table)?)));
    page.views.extend(shown.map(|shown| View::Table(shown, Some((state as usize, column as usize + 1)))));
    Ok(page)
}
