//! The deterministic parser for PC systems with teams.

mod job;
mod tables;

use std::sync::Arc;

use self::job::Job;
use super::shared::{self, SYSTEM};
use crate::block_kit::{BlockDef, Cx, Detail, Page, Section, Stop, View, component};
use crate::blocks::sources::grammar::SPACING;
use crate::grammar_systems::MASTER;
use crate::grammar_systems::tcpc::{Machine, Move, Stuck, masters};
use crate::limits;
use crate::parse::Parse;
use crate::text::{counted, quoted};

pub(crate) const BLOCK: BlockDef = BlockDef {
    name: "TcpcParser",
    label: "TCPC Parser",
    aliases: "teams",
    help: "Parses by a centralized PC system whose components work in teams, in one pass and with no search. A line such \
           as team R2 P2 P4 names a team, its leader first, and select a R2 gives it the turn when a comes next.",
    params: &[
        shared::system(
            "team R1 P1\nteam R2 P2\nselect a R2\nselect x $ R1\n[P1]\nS -> Q2 x Q2\nA -> eps\n[P2]\nA -> a A",
        ),
        SPACING,
    ],
    outputs: &shared::outputs("The number of steps of teams, and of communications."),
    run,
    sections: &[
        Section::new("Team selection", tables::selection),
        Section::new("LLI tables", tables::all),
        Section::new("Words", words).with_length(),
    ],
    trace: Some(trace),
    ..SYSTEM
};

fn run(cx: &mut Cx) -> Result<(), Stop> {
    let job = Job::new(cx)?;
    let tcpc = &job.parser.tcpc;
    let mut machine = Machine::new(&job.parser);
    let mut rules = Vec::new();
    let stuck = match cx.detail {
        Detail::Values => machine.run(&job, masters(&mut rules), cx.cancel)?,
        _ => machine.run(&job, |_, _| {}, cx.cancel)?,
    };
    if let Some(why) = stuck {
        return Err(reject(cx, &job, &machine, why));
    }
    let read = machine.read;
    let parse = Parse {
        read,
        sentence: true,
        steps: 0,
    };
    component::check_stop(cx, &job.tokens, &parse, |_| Ok(Vec::new()))?;
    let steps = machine.steps();
    component::check_counts(cx, steps)?;
    let remark = || {
        let components = counted(tcpc.system.components.len(), "component");
        format!("{components} in {}", counted(tcpc.teams.len(), "team"))
    };
    shared::accept(cx, &tcpc.system, &job.tokens, read, steps, remark, || {
        machine.derivation(&rules)
    });
    Ok(())
}

/// Says which tokens were expected, as other parsers do; or, if another token would not have helped, what went wrong.
fn reject(cx: &mut Cx, job: &Job, machine: &Machine, why: Stuck) -> Stop {
    let tcpc = &job.parser.tcpc;
    let at = if why == Stuck::Order {
        machine.placed
    } else {
        machine.read
    };
    let mut expected = Vec::new();
    if cx.speaks() && matches!(why, Stuck::NoTeam | Stuck::NoRule(_) | Stuck::Mismatch) {
        for column in tcpc.columns().filter(|&column| machine.takes(column)) {
            if column == tcpc.end() {
                expected.extend(cx.ends.described(job.tokens.marker()));
            } else {
                expected.push(quoted(tcpc.heading(column)));
            }
        }
    }
    let has_expected = !expected.is_empty();
    let stop = component::stuck(cx, &job.tokens, at, expected);
    if has_expected {
        return stop;
    }
    cx.reject(|| format!("{}: {}", job.tokens.place(at), job.explain(machine, why)))
}

/// The parse is run again for each step, so a trace takes no memory.
fn trace(cx: &mut Cx, step: usize) -> Result<Page, Stop> {
    let job = Job::new(cx)?;
    let mut page = Page::default();
    let mut used = None;
    let watch = |machine: &Machine, next: Move| {
        let is_last = matches!(next, Move::Stop | Move::Stuck(_));
        if page.steps == step || (is_last && page.steps < step) {
            page.views = vec![job.facts(machine, next)];
            page.step = page.steps;
            page.token = job.tokens.token(machine.read);
            used = next.cell();
        }
        page.steps += 1;
    };
    Machine::new(&job.parser).run(&job, watch, cx.cancel)?;
    let component = used.map_or(MASTER, |cell| cell.component);
    if let Ok(lli) = tables::lli(&job.parser, component) {
        let marked = used.and_then(|cell| lli.place_of(cell.left, cell.column));
        page.views.push(View::Table(Arc::new(lli.table), marked));
    }
    Ok(page)
}

/// The words that the system derives and the parser takes.
fn words(cx: &mut Cx) -> Result<Vec<View>, Stop> {
    let parser = job::parser(cx)?;
    let found = parser
        .tcpc
        .words(cx.length, limits::SEARCH_FORMS, cx.cancel)?;
    let mut taken = Vec::new();
    for word in found.words.iter() {
        cx.cancel.check()?;
        if parser.accepts(word, cx.cancel)? {
            taken.push(word);
        }
    }
    let missed = found.words.len() - taken.len();
    let doubt = found
        .undecided
        .map(|_| format!("undecided after {}", counted(found.forms, "form")));
    let mut views = shared::word_list(&parser.tcpc.system, taken.into_iter(), doubt);
    if missed > 0 {
        let missed = counted(missed, "word");
        views.push(View::Text(format!(
            "Left out: {missed} that the system derives but its tables reject."
        )));
    }
    Ok(views)
}
