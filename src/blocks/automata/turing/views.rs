//! A run as people see it: how it ends, its tapes, and its path in the diagram.

use std::sync::Arc;

use super::job::Job;
use crate::automata::turing::{Configuration, Ending, Machine, Tape};
use crate::block_kit::trace::facts;
use crate::block_kit::{Arrow, Cx, Diagram, DiagramState, Page, Status, Stop, View};
use crate::text::{counted, counted_u64, printable, quoted, series, shorten};

/// Cells that are shown on each side of a head.
const AROUND: isize = 30;
const DRAWN_STATES: usize = 100;
const DRAWN_TRANSITIONS: usize = 500;

/// How the run ends, as a message.
pub(super) fn ending(job: &Job) -> String {
    let end = &job.run.end;
    let steps = counted_u64(end.steps, "step");
    let state = quoted(&job.machine.name(end.state));
    let fate = match &job.run.ending {
        Ending::Accepted => return format!("accepted after {steps}"),
        Ending::Miscounted => return format!("the restrictions do not allow its {steps}"),
        Ending::Undecided(limit) => return format!("undecided: {limit}"),
        Ending::Overran => {
            format!("has not ended after {steps}, which is more than the restrictions allow")
        }
        Ending::NoMove => {
            let read = end.tapes.iter().map(|it| quoted(job.name(it.under_head())));
            let read = series(read, "and");
            format!("stops after {steps}: {state} has no move on {read}")
        }
        Ending::Loops(found) => {
            let how = if found.runs_off {
                "runs off over blanks for ever"
            } else {
                "loops for ever"
            };
            let period = counted_u64(found.period, "step");
            format!(
                "{how}: it is in {state} after {steps}, and does the same in each round of {period}"
            )
        }
        Ending::Known => format!("is in {state} after {steps}, with tapes that were tried before"),
        Ending::Adrift => {
            format!("is in {state} after {steps}, and can only stop or run off over blanks")
        }
    };
    if job.run.is_alone {
        format!("the machine {fate}")
    } else {
        format!("no run accepts; one {fate}")
    }
}

/// What is written near the head, with the cell under it in brackets and a blank at each end.
fn show_tape(job: &Job, tape: &Tape) -> String {
    let head = tape.position();
    let (first, last) = tape.extent().into_inner();
    let shown = (first - 1).max(head - AROUND)..=(last + 1).min(head + AROUND);
    let mut cells = Vec::new();
    if first < *shown.start() {
        cells.push("…".to_owned());
    }
    for position in shown.clone() {
        let name = job.name(tape.at(position));
        let name = if name.contains(char::is_whitespace) {
            quoted(name)
        } else {
            shorten(name, 20).into()
        };
        cells.push(if position == head {
            format!("[{name}]")
        } else {
            name
        });
    }
    if last > *shown.end() {
        cells.push("…".to_owned());
    }
    cells.join(" ")
}

/// The state, the tapes and the variables, and then `more`.
fn show(job: &Job, now: &Configuration, more: Option<(&str, String)>) -> View {
    let mut rows = vec![("State".to_owned(), job.machine.name(now.state))];
    for (index, tape) in now.tapes.iter().enumerate() {
        let heading = match now.tapes.len() {
            1 => "Tape".to_owned(),
            _ => format!("Tape {}", index + 1),
        };
        rows.push((heading, show_tape(job, tape)));
    }
    if !now.variables.is_empty() {
        let pairs = job.machine.variables.iter().zip(&now.variables);
        let held = pairs.map(|(&name, &value)| format!("{} = {}", job.name(name), job.name(value)));
        rows.push(("Variables".to_owned(), series(held, "and")));
    }
    let rows = rows.iter().map(|(name, value)| (&**name, value.clone()));
    facts(rows.chain(more))
}

/// The main body, with marks on the transitions that are `used` and on the state of `now`. With `marks_path`, the
/// states of those transitions are marked too.
fn diagram(machine: &Machine, used: &[bool], now: &Configuration, marks_path: bool) -> View {
    let body = &machine.program.main;
    if body.states.len() > DRAWN_STATES || body.transitions.len() > DRAWN_TRANSITIONS {
        let states = counted(body.states.len(), "state");
        let transitions = counted(body.transitions.len(), "transition");
        return View::Text(format!(
            "With {states} and {transitions}, it is too large to draw."
        ));
    }
    let mut diagram = Diagram::default();
    for (name, state) in &body.states {
        diagram.states.push(DiagramState {
            name: printable(name).into(),
            is_start: state.is_start,
            is_final: state.is_final,
            ..DiagramState::default()
        });
    }
    for (transition, &is_marked) in body.transitions.iter().zip(used) {
        diagram.states[transition.from].is_marked |= is_marked && marks_path;
        diagram.arrows.push(Arrow {
            from: transition.from,
            to: transition.to,
            label: printable(&transition.label.to_string()).into(),
            is_marked,
        });
    }
    diagram.states[machine.outermost(now.state)].is_marked = true;
    View::Diagram(Arc::new(diagram))
}

pub(super) fn path(cx: &mut Cx) -> Result<Vec<View>, Stop> {
    let job = Job::new(cx)?;
    let machine = &*job.machine;
    let end = &job.run.end;
    let mut used = vec![false; machine.program.main.transitions.len()];
    machine.replay(&job.word, &job.run, end.steps, cx.cancel, |made| {
        if let Some(transition) = machine.main_transition(made) {
            used[transition] = true;
        }
    })?;
    let steps = counted_u64(end.steps, "step");
    let (status, verdict) = match job.run.ending {
        Ending::Accepted => (Status::Positive, "Accepted"),
        Ending::Undecided(_) => (Status::Error, "Undecided"),
        _ => (Status::Negative, "Rejected"),
    };
    let why = (status != Status::Positive).then(|| ("Why", ending(&job)));
    Ok(vec![
        View::Heading(status, format!("{verdict} after {steps}")),
        show(&job, end, why),
        diagram(machine, &used, end, true),
    ])
}

/// One page for each configuration, with the move that is next.
pub(super) fn trace(cx: &mut Cx, step: usize) -> Result<Page, Stop> {
    let job = Job::new(cx)?;
    let machine = &*job.machine;
    let steps = job.run.end.steps;
    let step = steps.min(step as u64);
    let moment = machine.replay(&job.word, &job.run, step, cx.cancel, |_| {})?;
    let mut used = vec![false; machine.program.main.transitions.len()];
    if let Some(transition) = moment.next.and_then(|next| machine.main_transition(next)) {
        used[transition] = true;
    }
    let next = match moment.next {
        Some(next) => ("Next", machine.show_move(next)),
        None => ("End", ending(&job)),
    };
    let views = vec![
        show(&job, &moment.now, Some(next)),
        diagram(machine, &used, &moment.now, false),
    ];
    let head = usize::try_from(moment.now.tapes[0].position()).ok();
    let under_head = head.filter(|&head| head < job.word.len());
    Ok(Page {
        step: step as usize,
        steps: usize::try_from(steps + 1).unwrap_or(usize::MAX),
        token: under_head.and_then(|head| job.tokens.token(head)),
        ..views.into()
    })
}
