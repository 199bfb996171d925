//! The bottom-up components.

use std::sync::Arc;

use super::{calling, earley};
use crate::block_kit::calls::CALLS;
use crate::block_kit::component;
use crate::block_kit::component::{
    COMPONENT, LEFT_PARSE, PARSED, PARSER_INPUTS, REMAINING, RIGHT_PARSE, STEPS, TREE,
};
use crate::block_kit::context::Same;
use crate::block_kit::trace::Snapshot;
use crate::block_kit::{
    Block, BlockDef, Cx, Mechanism, Page, Param, ParamDef, ParamKind, Section, Stop, Value, View,
    tables,
};
use crate::blocks::analysis::advice::{self, Parsers, SEE_CONFLICTS};
use crate::blocks::analysis::diagram;
use crate::grammar::{Grammar, TerminalId};
use crate::limits::{Cancel, Halt};
use crate::parse::lookahead::{Automaton, Kind, StateId};
use crate::parse::{Move, Parse, calls, derivation, lr};
use crate::text::{Symbols, counted, quoted, with_ids};

pub(crate) const SLR: BlockDef = BlockDef {
    name: "SlrParser",
    label: "SLR Parser",
    aliases: "SLR(1), SLR1, LR(0), LR0, bottom-up, shift-reduce",
    help: "Reads bottom-up, by an SLR(1) grammar, which may be left-recursive. It stops and accepts as an LL parser \
           does. It starts as if it had already read its preset, and Trk+ and Trk− look at its right parse.",
    params: &[CALLS],
    inputs: PARSER_INPUTS,
    outputs: &[PARSED, REMAINING, STEPS, RIGHT_PARSE, LEFT_PARSE, TREE],
    run,
    sections: &[
        Section::new("Conflicts", conflicts).open(),
        Section::new("Table", |cx| {
            Ok(vec![tables::lr(&*wired_table(cx)?)?.into()])
        }),
        Section::new("Automaton", |cx| Ok(diagram::automaton(&*wired_table(cx)?))),
    ],
    trace: Some(trace),
    scout: Some(|cx, targets| calling::scout(cx, targets, checked_table)),
    mechanism: Some(mechanism),
    ..COMPONENT
};

pub(crate) const LR: BlockDef = BlockDef {
    name: "LrParser",
    label: "LR Parser",
    aliases: "LALR(1), LALR1, LR(1), LR1, CLR, Yacc, Bison, bottom-up, shift-reduce",
    help: "Reads bottom-up, as Yacc and Bison do. %left, %right and %nonassoc lines in the grammar settle conflicts. \
           It stops and accepts as an SLR parser does.",
    params: &[
        ParamDef::new(
            "kind",
            ParamKind::Choice(&["Lalr", "Lr0", "Slr", "Canonical"]),
            "How lookaheads are found. Canonical takes the most grammars, and can have very many states.",
        ),
        ParamDef::new(
            "resolve",
            ParamKind::Flag(false),
            "Settle the conflicts that are left as Yacc does, with a warning: shift, or else reduce by the first rule.",
        ),
        CALLS,
    ],
    ..SLR
};

pub(super) static REPLACEMENTS: Parsers = Parsers {
    slr: &SLR,
    lr: &LR,
    earley: &earley::BLOCK,
};

fn kind(block: &Block) -> Kind {
    match block.get("kind") {
        Some(Param::Choice("Lr0")) => Kind::Lr0,
        Some(Param::Choice("Lalr")) => Kind::Lalr,
        Some(Param::Choice("Canonical")) => Kind::Canonical,
        _ => Kind::Slr,
    }
}

/// The node's table, conflicts and all.
fn table(cx: &mut Cx, grammar: &Arc<Grammar>) -> Result<Arc<lr::Table>, Stop> {
    let cancel = cx.cancel;
    let block = cx.block;
    cx.cached((Same(grammar.clone()), kind(block)), || {
        Ok(Arc::new(new_table(block, grammar, cancel)?))
    })
}

pub(crate) fn new_table(
    block: &Block,
    grammar: &Arc<Grammar>,
    cancel: &Cancel,
) -> Result<lr::Table, Halt> {
    let automaton = Automaton::of(grammar, kind(block), cancel)?;
    // An SLR Parser has no `kind`, and follows no precedence.
    match block.get("kind") {
        Some(_) => lr::Table::with_precedence(automaton),
        None => lr::Table::new(automaton),
    }
}

fn checked_table(cx: &mut Cx, grammar: &Arc<Grammar>) -> Result<calls::Table, Stop> {
    let table = table(cx, grammar)?;
    // Conflicts that are settled get their warning when the block runs.
    if !cx.block.has_flag("resolve") {
        check_conflicts(cx, &table)?;
    }
    Ok(calls::Table::Lr(table))
}

fn mechanism(cx: &mut Cx) -> Result<Option<Mechanism>, Stop> {
    let table = table(cx, &cx.input("grammar")?)?;
    check_conflicts(cx, &table)?;
    Ok(Some(Mechanism::Lr(table)))
}

fn wired_table(cx: &mut Cx) -> Result<Arc<lr::Table>, Stop> {
    table(cx, &advice::grammar(cx)?)
}

fn conflicts(cx: &mut Cx) -> Result<Vec<View>, Stop> {
    let table = wired_table(cx)?;
    advice::lr_conflicts(cx, &table, &REPLACEMENTS)
}

fn check_conflicts(cx: &mut Cx, table: &lr::Table) -> Result<(), Stop> {
    let Some(conflict) = table.conflicts.first() else {
        return Ok(());
    };
    if !cx.block.has_flag("resolve") {
        return Err(Stop::Error(format!(
            "the grammar is not {}: {}; {SEE_CONFLICTS}",
            kind(cx.block).class(),
            table.describe(conflict)
        )));
    }
    if cx.speaks() {
        cx.warn(format!(
            "{} settled as Yacc does; {}",
            counted(table.conflicts.len(), "conflict"),
            table.describe(conflict)
        ));
    }
    Ok(())
}

/// Everything that one parse needs.
struct Job {
    grammar: Arc<Grammar>,
    table: Arc<lr::Table>,
    tokens: Symbols,
    columns: Arc<[TerminalId]>,
    /// As columns.
    preset: Vec<TerminalId>,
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
        check_conflicts(cx, &table)?;
        component::check_handover(cx, table.grammar())?;
        let tokens = component::tokens(cx)?;
        let columns = component::columns(cx, &grammar, &tokens)?;
        let preset = cx
            .optional::<Symbols>("preset")
            .map_or(Vec::new(), |preset| {
                let columns = crate::parse::columns(&grammar, preset.alphabet());
                with_ids!(preset, |ids| ids.map(|id| columns[id]).collect())
            });
        Ok(Self {
            grammar,
            table,
            tokens,
            columns,
            preset,
        })
    }

    /// `read` counts the preset too.
    fn expected(&self, cx: &Cx, read: usize) -> Result<Vec<String>, Stop> {
        let expected = with_input!(self, |input| self.table.expected(input, read, cx.cancel))?;
        Ok(self.grammar.quoted_names(&expected))
    }
}

fn run(cx: &mut Cx) -> Result<(), Stop> {
    let job = Job::new(cx)?;
    let mut rules = Vec::new();
    let listed = cx.wants("right_parse")
        || cx.wants("left_parse")
        || cx.wants("tree")
        || component::is_tracked(cx);
    let whole = with_input!(job, |input| job.table.parse(
        input,
        listed.then_some(&mut rules),
        cx.cancel
    ))?;
    let Some(read) = whole.read.checked_sub(job.preset.len()) else {
        let name = quoted(cx.input::<Symbols>("preset")?.name(whole.read));
        return Err(cx.reject(|| {
            format!(
                "no sentence begins with the preset: its symbol {}, {name}, does not fit",
                whole.read + 1
            )
        }));
    };
    component::check_stop(cx, &job.tokens, &Parse { read, ..whole }, |cx| {
        job.expected(cx, whole.read)
    })?;
    component::check_counts(cx, whole.steps)?;
    component::check_track(cx, &rules)?;
    component::accept(cx, &job.tokens, read, Some(whole.steps));
    if cx.speaks() && cx.is_wired("preset") {
        let preset = counted(job.preset.len(), "symbol");
        cx.outcome.message +=
            &format!("; its preset of {preset} counts as read, so no copy is demanded");
    }
    if cx.wants("left_parse") || cx.wants("tree") {
        let parsed = job.tokens.slice(0..read);
        let leaves = cx
            .optional::<Symbols>("preset")
            .map_or(parsed.clone(), |preset| preset.joined(&parsed));
        component::derived(
            cx,
            &job.grammar,
            derivation::left_from_right(&job.grammar, &rules),
            leaves,
        );
    }
    if listed {
        cx.output("right_parse", Value::ints(rules));
    }
    Ok(())
}

fn trace(cx: &mut Cx, step: usize) -> Result<Page, Stop> {
    let job = Job::new(cx)?;
    let mut shot = Snapshot::of_step(step);
    let table = &job.table;
    let grammar = job.table.grammar();
    let whole = with_input!(job, |input| table.parse(input, None, cx.cancel))?;
    // A sentence is finished as if the input ended after it.
    let length = if whole.sentence {
        whole.read
    } else {
        usize::MAX
    };
    with_input!(job, |input| table.run(
        input.take(length),
        &mut shot,
        cx.cancel
    ))?;
    let column =
        with_input!(job, |input| input.take(length).nth(shot.read)).unwrap_or(grammar.end());
    let rest = match cx
        .optional::<Symbols>("preset")
        .filter(|preset| shot.read < preset.len())
    {
        Some(preset) => preset.slice(shot.read..preset.len()).joined(&job.tokens),
        None => job
            .tokens
            .slice(shot.read - job.preset.len()..job.tokens.len()),
    };
    let entry = |&state: &StateId| {
        let automaton = &table.automaton;
        let symbol = automaton.items.entered_by(automaton.states[state].core);
        symbol.map_or(format!("[{state}]"), |symbol| {
            format!("{} [{state}]", grammar.name(symbol))
        })
    };
    let state = shot.stack[shot.stack.len() - 1];
    let found = rest.describe(0);
    let next = match shot.next {
        Move::Apply(rule) if column == grammar.end() && !rest.is_marker(0) => {
            format!(
                "reduce by {}: {found} is not for this parser, and counts as $",
                grammar.show_rule(rule)
            )
        }
        Move::Apply(rule) => format!("reduce by {}", grammar.show_rule(rule)),
        Move::Read => format!("shift {found}"),
        Move::Accept => format!("stop at {found}: a sentence has been read"),
        Move::Stuck => format!("stuck: state {state} has no action on {found}"),
    };
    let mut page = shot.page(
        "Stack, top last",
        shot.stack.iter().map(entry).collect(),
        &rest,
        next,
    );
    let shown = cx.cached(Same(table.clone()), || Ok(Arc::new(tables::lr(table)?)));
    if let Ok(shown) = shown {
        let cell = (state.index(), tables::column(column));
        page.views.push(View::Table(shown, Some(cell)));
    }
    Ok(page)
}
