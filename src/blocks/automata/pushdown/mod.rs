//! The pushdown automaton, and the Mealy and Moore machines.

mod job;
mod replay;
mod views;

use std::sync::Arc;

use super::grammar_offer;
use crate::automata::pushdown::{Acceptance, Kind, Program, notation};
use crate::block_kit::component::{
    self, COMPONENT, END, MAX_STEPS, MIN_STEPS, NOT_SYNC, PARSED, REMAINING, SYNC, TOKENS,
};
use crate::block_kit::context::Same;
use crate::block_kit::{
    Block, BlockDef, Category, Cx, ParamDef, ParamKind, PortDef, Section, Stop, Type, Value, View,
};
use crate::grammar::Grammar;
use crate::text::quoted;
pub(crate) use job::machine_of;
use job::{Job, program};
use replay::Replay;

const STEPS: PortDef =
    component::steps("The number of moves: the fewest that meet the restrictions.");

const GRAMMAR: PortDef = PortDef {
    outlives: true,
    ..PortDef::new(
        "grammar",
        "Grammar",
        Type::Grammar,
        "A grammar for its language. It has a value on rejection too.",
    )
    .folded()
};

const OUTPUT: PortDef = PortDef::new(
    "output",
    "Output",
    Type::SymbolList,
    "What it wrote, which another component can read.",
);

const MACHINE: BlockDef = BlockDef {
    category: Category::Automata,
    inputs: &[TOKENS, END, SYNC, NOT_SYNC, MIN_STEPS, MAX_STEPS],
    ..COMPONENT
};

pub(crate) const PUSHDOWN: BlockDef = BlockDef {
    name: "PdaParser",
    label: "Pushdown",
    aliases: "PDA, DPDA, NPDA, pushdown automaton, stack machine",
    help: "Reads by a pushdown automaton, which may be nondeterministic, and takes the longest word that an end symbol follows.",
    params: &[
        ParamDef::new(
            "table",
            ParamKind::Code("start p\nfinal r\np a, eps -> A p\np eps q\nq b, A -> eps q\nq eps, Z -> Z r"),
            "On each line ‘from read, pop -> push to’; or ‘start’ or ‘final’, and states. Each of the three parts is \
             eps, or symbols with spaces between them, the top of the stack first.",
        )
        .drawn(&notation::PUSHDOWN),
        ParamDef::new(
            "accept",
            ParamKind::Choice(&["FinalState", "EmptyStack"]),
            "What must hold when the word has been read.",
        ),
        ParamDef::new("stack", ParamKind::Line("Z"), "What the stack starts with, the top first. It may be empty."),
    ],
    outputs: &[PARSED, REMAINING, STEPS, GRAMMAR],
    run: run_pushdown,
    sections: &[
        Section::new("Path", |cx| views::path(cx, Kind::Pushdown)).open(),
        Section::new("Determinism", |cx| views::determinism(cx, Kind::Pushdown)).open(),
        Section::new("Grammar", grammar_section),
    ],
    trace: Some(|cx, step| views::trace(cx, Kind::Pushdown, step)),
    ..MACHINE
};

pub(crate) const MEALY: BlockDef = BlockDef {
    name: "MealyMachine",
    label: "Mealy Machine",
    aliases: "transducer, FST",
    help: "A finite automaton whose transitions write. With no final state, it may stop in any.",
    params: &[ParamDef::new(
        "table",
        ParamKind::Code("start p\np a / x q\nq a / eps p\np b / y y p"),
        "On each line ‘from read / write to’; or ‘start’ or ‘final’, and states. Each of the two parts is eps, or \
         symbols with spaces between them.",
    )
    .drawn(&notation::MEALY)],
    outputs: &[OUTPUT, PARSED, REMAINING, STEPS],
    run: |cx| run_transducer(cx, Kind::Mealy),
    sections: &[
        Section::new("Path", |cx| views::path(cx, Kind::Mealy)).open(),
        Section::new("Determinism", |cx| views::determinism(cx, Kind::Mealy)).open(),
    ],
    trace: Some(|cx, step| views::trace(cx, Kind::Mealy, step)),
    ..MACHINE
};

pub(crate) const MOORE: BlockDef = BlockDef {
    name: "MooreMachine",
    label: "Moore Machine",
    aliases: "transducer, FST",
    help: "A finite automaton whose states write, the start state first. With no final state, it may stop in any.",
    params: &[ParamDef::new(
        "table",
        ParamKind::Code("start p\np a q\nq a p\noutput p even\noutput q odd"),
        "On each line ‘from read to’; ‘output’, a state and the symbols that it writes; or ‘start’ or ‘final’, and states.",
    )
    .drawn(&notation::MOORE)],
    outputs: &[OUTPUT, PARSED, REMAINING, STEPS],
    run: |cx| run_transducer(cx, Kind::Moore),
    sections: &[
        Section::new("Path", |cx| views::path(cx, Kind::Moore)).open(),
        Section::new("Determinism", |cx| views::determinism(cx, Kind::Moore)).open(),
    ],
    trace: Some(|cx, step| views::trace(cx, Kind::Moore, step)),
    ..MACHINE
};

pub(crate) fn def_of(kind: Kind) -> &'static BlockDef {
    match kind {
        Kind::Pushdown => &PUSHDOWN,
        Kind::Mealy => &MEALY,
        Kind::Moore => &MOORE,
    }
}

/// Which of these blocks it is, if any.
pub(crate) fn kind_of(block: &Block) -> Option<Kind> {
    let kinds = [Kind::Pushdown, Kind::Mealy, Kind::Moore];
    kinds.into_iter().find(|&kind| def_of(kind).is(block.def))
}

fn grammar(cx: &mut Cx, program: &Arc<Program>) -> Result<Arc<Grammar>, Stop> {
    let cancel = cx.cancel;
    cx.cached(Same(program.clone()), || {
        Ok(Arc::new(program.machine.to_grammar(cancel)?))
    })
}

fn grammar_section(cx: &mut Cx) -> Result<Vec<View>, Stop> {
    let program = program(cx, Kind::Pushdown)?;
    Ok(grammar_offer::views(&*grammar(cx, &program)?))
}

fn run_pushdown(cx: &mut Cx) -> Result<(), Stop> {
    let program = program(cx, Kind::Pushdown)?;
    let machine = &program.machine;
    if cx.speaks() {
        if machine.acceptance == Acceptance::FinalState && !machine.has_final() {
            cx.warn("no state is final; make one final, or accept by empty stack".into());
        }
        if let Some(symbol) = machine.run_together() {
            cx.warn(format!(
                "{} is one stack symbol; for several, put spaces between them",
                quoted(symbol)
            ));
        }
    }
    if cx.wants(GRAMMAR.name) {
        match grammar(cx, &program) {
            Ok(grammar) => cx.output(GRAMMAR.name, Value::Grammar(grammar)),
            // A grammar that is too large is no fault while nothing reads it.
            Err(Stop::Error(_)) if !cx.feeds(GRAMMAR.name) => {}
            Err(stop) => return Err(stop),
        }
    }
    judge(cx, &program)?;
    Ok(())
}

fn run_transducer(cx: &mut Cx, kind: Kind) -> Result<(), Stop> {
    let program = program(cx, kind)?;
    let job = judge(cx, &program)?;
    // The output is made even if nothing reads it, since it may pass a limit, and that decides the verdict.
    let run = job.run()?;
    let mut replay = Replay::new(&program.machine, run.start);
    replay.advance(&run.transitions)?;
    if cx.wants(OUTPUT.name) {
        cx.output(OUTPUT.name, Value::SymbolList(replay.output(&job.tokens)));
    }
    Ok(())
}

fn judge(cx: &mut Cx, program: &Arc<Program>) -> Result<Job, Stop> {
    if cx.speaks() {
        cx.outcome.letters = program.machine.letters.to_vec();
    }
    let job = Job::new(cx, program.clone())?;
    job.judge(cx)?;
    if cx.speaks() {
        let choice = cx.cached(Same(program.clone()), || Ok(program.machine.choice()))?;
        cx.outcome.message += match choice {
            None => "; deterministic",
            Some(_) => "; nondeterministic",
        };
    }
    Ok(job)
}
