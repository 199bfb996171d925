//! The bottom-up component.

use std::sync::Arc;

use super::component::{self, COMPONENT, LEFT_PARSE, PARSED, PARSER_INPUTS, REMAINING, RIGHT_PARSE, STEPS};
use super::context::Same;
use super::{BlockDef, Cx, Stop, Value};
use crate::grammar::Grammar;
use crate::parse::items::ItemSets;
use crate::parse::lookahead::Automaton;
use crate::parse::{Parse, derivation, lr};
use crate::text::{Symbols, quoted, with_ids};

pub(super) const SLR: BlockDef = BlockDef {
    name: "SlrParser",
    label: "SLR Parser",
    help: "Reads bottom-up, by an SLR(1) grammar, which may be left-recursive. It stops and accepts as an LL parser \
           does. It starts as if it had already read its preset, and Trk+ and Trk− look at its right parse.",
    inputs: PARSER_INPUTS,
    outputs: &[PARSED, REMAINING, STEPS, RIGHT_PARSE, LEFT_PARSE],
    run,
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
    let listed = cx.wants("right_parse") || cx.wants("left_parse") || component::is_tracked(cx);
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
    if cx.wants("left_parse") {
        cx.output("left_parse", Value::ints(derivation::left_from_right(&job.grammar, &rules)));
    }
    if listed {
        cx.output("right_parse", Value::ints(rules));
    }
    Ok(())
}
