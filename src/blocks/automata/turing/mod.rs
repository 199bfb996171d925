//! The component that reads by a Turing machine.

mod job;
mod views;

use crate::automata::turing::{Ending, NOTATION};
use crate::block_kit::component::{
    self, COMPONENT, END, MAX_STEPS, MIN_STEPS, NOT_SYNC, PARSED, REMAINING, SYNC, TOKENS,
};
use crate::block_kit::outcome::Stretch;
use crate::block_kit::{
    BlockDef, Category, Cx, ParamDef, ParamKind, PortDef, Section, Stop, Type, Value,
};
use crate::limits;
use crate::text::Symbols;
use job::Job;
pub(crate) use job::machine_of;

pub(crate) const BLOCK: BlockDef = BlockDef {
    name: "TuringMachine",
    label: "Turing Machine",
    aliases: "TM, NTM, multi-tape",
    category: Category::Automata,
    help: "Runs a Turing machine, and takes the longest word that it accepts and that an end symbol follows.",
    params: &[
        ParamDef::new(
            "machine",
            ParamKind::Code("start p\nfinal q\np a/b,R p\np _/_,L q"),
            "On each line ‘from read/write,move to’, with _ for the blank and a bar before each further tape; or \
             ‘start’ or ‘final’, and states; or ‘input’, and the letters of its words.",
        )
        .drawn(&NOTATION),
        ParamDef::new(
            "accept",
            ParamKind::Choice(&["FinalState", "Halting"]),
            "Whether it accepts on entering a final state, or when no move fits.",
        ),
        ParamDef::new(
            "output_tape",
            ParamKind::Choice(&["First", "Last"]),
            "The tape that the output is read from.",
        ),
        ParamDef::new(
            "limit",
            ParamKind::Number(limits::TURING_STEPS),
            "How many steps it may make, in all branches, before it says that it is undecided.",
        ),
        ParamDef::new(
            "blocks",
            ParamKind::Code("[skip]\nstart s\ns !_/~,R s"),
            "Building blocks: a name in square brackets, then a machine. A state whose name begins so runs it.",
        ),
    ],
    inputs: &[TOKENS, END, SYNC, NOT_SYNC, MIN_STEPS, MAX_STEPS],
    outputs: &[
        PARSED,
        REMAINING,
        PortDef::new(
            "output",
            "Output",
            Type::SymbolList,
            "What it leaves on the tape, from the head rightwards up to the first blank.",
        ),
        component::steps("The number of moves in the shortest run that accepts."),
    ],
    run,
    sections: &[Section::new("Path", views::path).open()],
    trace: Some(views::trace),
    ..COMPONENT
};

fn run(cx: &mut Cx) -> Result<(), Stop> {
    let job = Job::new(cx)?;
    let read = job.word.len();
    let end = &job.run.end;
    if cx.speaks() {
        cx.outcome.stretch = Some(Stretch {
            tokens: job.tokens.clone(),
            read,
            stuck: false,
        });
    }
    match &job.run.ending {
        Ending::Accepted => {}
        Ending::Undecided(_) => return Err(Stop::Error(views::ending(&job))),
        Ending::Miscounted => return component::check_counts(cx, end.steps),
        _ => return Err(cx.reject(|| views::ending(&job))),
    }
    component::accept(cx, &job.tokens, read, Some(end.steps));
    if cx.wants("output") {
        let tape = match cx.block.choice("output_tape") {
            "First" => &end.tapes[0],
            _ => &end.tapes[end.tapes.len() - 1],
        };
        let names = tape.output().map(|symbol| job.name(symbol));
        let output = Symbols::from_names(job.tokens.marker(), names);
        cx.output("output", Value::SymbolList(output));
    }
    Ok(())
}
