//! A run as a diagram, a table and a trace; and whether there could be another.

use std::sync::Arc;

use super::job::{Job, program};
use super::replay::Replay;
use crate::automata::pushdown::{
    Acceptance, Choice, Kind, Machine, State, TransitionId, spelled_string,
};
use crate::block_kit::trace::facts;
use crate::block_kit::{
    Arrow, Cx, Diagram, DiagramState, Page, Status, Stop, Table, Value, View, component,
};
use crate::text::{counted, counted_u64, printable, quoted};

const DRAWN_STATES: usize = 64;
const DRAWN_TRANSITIONS: usize = 300;
/// How much of a stack, of the input and of the output is shown.
const SHOWN: usize = 30;
const LISTED_STEPS: usize = 200;

/// With these states and transitions marked.
fn diagram(machine: &Machine, states: &[State], transitions: &[TransitionId]) -> View {
    if machine.states.len() > DRAWN_STATES || machine.transitions.len() > DRAWN_TRANSITIONS {
        let states = counted(machine.states.len(), "state");
        let transitions = counted(machine.transitions.len(), "transition");
        return View::Text(format!(
            "With {states} and {transitions}, it is too large to draw."
        ));
    }
    let mut diagram = Diagram::default();
    for (state, traits) in machine.states.iter_enumerated() {
        diagram.states.push(DiagramState {
            name: printable(&machine.names[state]).into(),
            is_start: traits.is_start,
            is_final: traits.is_final,
            ..DiagramState::default()
        });
    }
    for (id, transition) in machine.transitions.iter_enumerated() {
        diagram.arrows.push(Arrow {
            from: transition.from.index(),
            to: transition.to.index(),
            label: printable(&machine.label(id).spelled(machine.kind)).into(),
            is_marked: false,
        });
    }
    for state in states {
        diagram.states[state.index()].is_marked = true;
    }
    for transition in transitions {
        diagram.arrows[transition.index()].is_marked = true;
    }
    View::Diagram(Arc::new(diagram))
}

/// The heading and the value of what a machine has beside its state and its input.
fn memory(machine: &Machine, replay: &Replay) -> (&'static str, String) {
    let dots = |length: usize| if length > SHOWN { "…" } else { "" };
    if machine.kind == Kind::Pushdown {
        let top = replay.stack.iter().rev().take(SHOWN);
        let names = Vec::from_iter(top.map(|&symbol| &machine.stack_symbols[symbol]));
        let stack = spelled_string(&names) + dots(replay.stack.len());
        return ("Stack, top first", stack);
    }
    let written = &replay.written;
    let last = written[written.len().saturating_sub(SHOWN)..].iter();
    let names = Vec::from_iter(last.map(|&(symbol, _)| &machine.output_symbols[symbol]));
    let output = format!("{}{}", dots(written.len()), spelled_string(&names));
    ("Output", output)
}

fn input(job: &Job, replay: &Replay) -> String {
    Value::SymbolList(job.tokens.slice(replay.read..job.tokens.len())).show(SHOWN)
}

/// How the run that is shown ends.
fn ending(cx: &Cx, job: &Job) -> (Status, String) {
    if let (Some(read), Some(steps)) = (job.longest, job.steps()) {
        let tokens = counted(read, "token");
        let moves = counted_u64(steps, "step");
        return match component::check_counts(cx, steps) {
            Ok(()) => (Status::Positive, format!("Accepted {tokens} in {moves}")),
            Err(_) => (
                Status::Negative,
                format!("Failed: no run on {tokens} meets the restrictions"),
            ),
        };
    }
    let reason = if job.tokens.is_marker(job.reach()) {
        match job.program.machine.acceptance {
            Acceptance::FinalState => "no run ends the input in a final state",
            Acceptance::EmptyStack => "no run ends the input with an empty stack",
            Acceptance::AnyState => "it cannot stop at the end of the input",
        }
        .to_owned()
    } else {
        format!("no run gets past {}", job.tokens.describe(job.reach()))
    };
    (Status::Negative, format!("Failed: {reason}"))
}

pub(super) fn path(cx: &mut Cx, kind: Kind) -> Result<Vec<View>, Stop> {
    let program = program(cx, kind)?;
    let machine = &program.machine;
    let job = Job::new(cx, program.clone())?;
    let run = job.run()?;
    let mut passed = vec![run.start];
    passed.extend(run.transitions.iter().map(|&id| machine.transitions[id].to));

    let mut replay = Replay::new(machine, run.start);
    let (heading, _) = memory(machine, &replay);
    let mut rows = Vec::new();
    for step in 0..=run.transitions.len().min(LISTED_STEPS) {
        let next = run.transitions.get(step).copied();
        let row = [
            step.to_string(),
            machine.names[replay.state].to_string(),
            input(&job, &replay),
            memory(machine, &replay).1,
            next.map_or_else(String::new, |id| machine.label(id).spelled(kind)),
        ];
        rows.push(row.map(|cell| printable(&cell).into()).into());
        replay.advance(next.as_slice())?;
    }
    let head = ["Step", "State", "Input", heading, "Next move"].map(String::from);
    let (status, ending) = ending(cx, &job);
    let mut views = vec![
        View::Heading(status, ending),
        diagram(machine, &passed, &run.transitions),
        Table::new(head.into(), rows).into(),
    ];
    if run.transitions.len() > LISTED_STEPS {
        views.push(View::Text(format!(
            "These are the first {LISTED_STEPS} steps. The debugger has them all."
        )));
    }
    Ok(views)
}

/// One step for each move of the run.
pub(super) fn trace(cx: &mut Cx, kind: Kind, step: usize) -> Result<Page, Stop> {
    let program = program(cx, kind)?;
    let machine = &program.machine;
    let job = Job::new(cx, program.clone())?;
    let run = job.run()?;
    let step = step.min(run.transitions.len());
    let mut replay = Replay::new(machine, run.start);
    replay.advance(&run.transitions[..step])?;
    let next = run.transitions.get(step).copied();
    let views = vec![
        facts([
            ("State", machine.names[replay.state].to_string()),
            memory(machine, &replay),
            ("Input", input(&job, &replay)),
            match next {
                Some(id) => ("Next", machine.line(id)),
                None => ("Now", ending(cx, &job).1),
            },
        ]),
        diagram(machine, &[replay.state], next.as_slice()),
    ];
    Ok(Page {
        step,
        steps: run.transitions.len() + 1,
        token: job.tokens.token(replay.read),
        ..views.into()
    })
}

pub(super) fn determinism(cx: &mut Cx, kind: Kind) -> Result<Vec<View>, Stop> {
    let program = program(cx, kind)?;
    let machine = &program.machine;
    let reason = match machine.choice() {
        None => {
            return Ok(vec![
                View::Heading(Status::Positive, "Deterministic".into()),
                View::Text("It has one start state, and never a choice of moves.".into()),
            ]);
        }
        Some(Choice::Starts(one, other)) => format!(
            "Both {} and {} are start states.",
            quoted(&machine.names[one]),
            quoted(&machine.names[other])
        ),
        Some(Choice::Transitions(one, other)) => format!(
            "Both {} and {} can apply at once.",
            quoted(&machine.line(one)),
            quoted(&machine.line(other))
        ),
    };
    Ok(vec![
        View::Heading(Status::Note, "Nondeterministic".into()),
        View::Text(reason),
    ])
}
