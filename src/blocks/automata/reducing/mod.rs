//! The component that reads by a reducing automaton.

mod job;
mod sections;

use self::job::Job;
use crate::automata::reducing::{Analysis, Finding, Mark, MarkKind, Reading};
use crate::block_kit::component;
use crate::block_kit::component::{
    COMPONENT, END, MARKED, MAX_STEPS, MIN_STEPS, NOT_SYNC, PARSED, REMAINING, STEPS, SYNC, TOKENS,
};
use crate::block_kit::{
    BlockDef, Category, Cx, ParamDef, ParamKind, PortDef, Section, Stop, Value,
};
use crate::limits::Halt;
use crate::parse::Parse;
use crate::text::{Symbols, counted, quoted};

pub(crate) const BLOCK: BlockDef = BlockDef {
    name: "ReducingParser",
    label: "Reducing Parser",
    aliases: "restarting automaton, analysis by reduction",
    category: Category::Automata,
    help: "Reads from the left, deletes a few of the last items read, and starts again, until it accepts. It takes \
           the longest sentence that an end symbol follows.",
    params: &[
        ParamDef::new(
            "table",
            ParamKind::Code("    a   b        »\ns0  s1  .        ACC\ns1  s1  RED(11)  ."),
            "A line of symbols that ends in », then a row for each state. A cell is a state, RED(101), ACC or a dot.",
        ),
        ParamDef::new(
            "robust",
            ParamKind::Flag(false),
            "Read a rejected word to its end, and mark every error.",
        ),
    ],
    inputs: &[TOKENS, END, SYNC, NOT_SYNC, MIN_STEPS, MAX_STEPS],
    outputs: &[
        PARSED,
        REMAINING,
        PortDef {
            help: "The number of reductions.",
            ..STEPS
        },
        MARKED,
    ],
    run,
    sections: &[
        Section::new("Properties", sections::properties).open(),
        Section::new("Reductions", sections::reductions).open(),
        Section::new("Diagram", sections::diagram),
    ],
    trace: Some(sections::trace),
    ..COMPONENT
};

/// How many marks of each kind are underlined.
const UNDERLINED: usize = 10_000;

fn run(cx: &mut Cx) -> Result<(), Stop> {
    let job = Job::new(cx)?;
    let reading = job.longest(cx)?;
    let read = reading.read;
    if !reading.is_accepted || !cx.ends.allows(&job.tokens, read) {
        return Err(reject(cx, &job, reading)?);
    }
    let parse = Parse {
        read,
        sentence: true,
        steps: 0,
    };
    component::check_stop(cx, &job.tokens, &parse, |_| Ok(vec![]))?;
    if cx.wants("marked") {
        cx.output("marked", Value::SymbolList(job.tokens.slice(0..read)));
    }
    component::check_counts(cx, reading.reductions)?;
    component::accept(cx, &job.tokens, read, Some(reading.reductions));
    if cx.speaks() {
        let analysis = job::analysis(cx, &job.written)?;
        cx.outcome.message += &claims(&analysis);
    }
    Ok(())
}

/// The properties, for the end of a message. The witnesses come last, since a node has room for only a few lines.
fn claims(analysis: &Analysis) -> String {
    let mut claims = Vec::new();
    let mut witnesses = String::new();
    for (name, finding) in analysis.findings() {
        match finding {
            Finding::Holds => claims.push(name.into()),
            Finding::Fails(witness) => {
                claims.push(format!("not {name}"));
                witnesses += &format!("; {witness}");
            }
            Finding::Unknown(_) => {}
        }
    }
    format!("; {}{witnesses}", claims.join(", "))
}

/// Sets the marks, and says why the tokens are rejected.
fn reject(cx: &mut Cx, job: &Job, reading: Reading) -> Result<Stop, Halt> {
    let tokens = &job.tokens;
    let marks =
        if cx.block.flag("robust") && !reading.is_accepted && (cx.speaks() || cx.wants("marked")) {
            job.marks(cx.cancel)?
        } else {
            vec![Mark {
                at: reading.read,
                kind: MarkKind::Error,
            }]
        };
    if cx.wants("marked") {
        cx.output("marked", Value::SymbolList(marked(tokens, &marks)));
    }
    if !cx.speaks() {
        return Ok(Stop::Reject(String::new()));
    }
    let expected = expected(cx, job, reading);
    let mut stop = component::stuck(cx, tokens, reading.read, expected);

    let (doubts, errors): (Vec<Mark>, Vec<Mark>) =
        marks.iter().partition(|mark| mark.kind == MarkKind::Doubt);
    let mut errors: Vec<usize> = errors.into_iter().map(Mark::token).collect();
    errors.dedup();
    // The first is underlined as the place where the parser got stuck.
    let later_errors = errors.iter().skip(1).take(UNDERLINED);
    cx.outcome
        .marks
        .extend(later_errors.filter_map(|&at| tokens.span(at)));
    // A token with both marks is underlined as an error.
    let doubts = doubts
        .into_iter()
        .map(Mark::token)
        .filter(|at| errors.binary_search(at).is_err());
    cx.outcome
        .doubts
        .extend(doubts.take(UNDERLINED).filter_map(|at| tokens.span(at)));
    if let Stop::Reject(message) = &mut stop
        && errors.len() > 1
    {
        let more = counted(errors.len() - 1, "more error");
        *message += &format!("; {more}, from {}", tokens.place(errors[1]));
    }
    Ok(stop)
}

fn expected(cx: &Cx, job: &Job, reading: Reading) -> Vec<String> {
    let automaton = &job.automaton;
    let mut expected = Vec::new();
    for column in automaton.uses(reading.state) {
        // The cell for the token that was found may be a reduction that led to the error.
        if !reading.is_accepted && column == job.column(reading.read) {
            continue;
        }
        if column == automaton.end() {
            expected.extend(cx.ends.described(job.tokens.marker()));
        } else {
            expected.push(quoted(automaton.symbol(column)));
        }
    }
    expected
}

/// The tokens with the marks put in.
fn marked(tokens: &Symbols, marks: &[Mark]) -> Symbols {
    let between = |from: usize, to: usize| (from..to).map(|index| &**tokens.name(index));
    let mut names = Vec::with_capacity(tokens.len() + marks.len());
    let mut from = 0;
    for mark in marks {
        names.extend(between(from, mark.at));
        names.push(mark.sign());
        from = mark.at;
    }
    names.extend(between(from, tokens.len() - 1));
    Symbols::from_names(tokens.marker(), names)
}
