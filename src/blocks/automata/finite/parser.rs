//! The component that reads by a finite automaton.

use std::sync::Arc;

use super::views;
use crate::automata::finite::{Automaton, Letter, Runner, Walk};
use crate::block_kit::component;
use crate::block_kit::component::{
    COMPONENT, END, MAX_STEPS, MIN_STEPS, NOT_SYNC, PARSED, REMAINING, SYNC, TOKENS,
};
use crate::block_kit::context::Same;
use crate::block_kit::{
    BlockDef, Category, Cx, Page, PortDef, Section, Status, Stop, Type, Value, View,
};
use crate::text::{Symbols, counted, printable, quoted, with_ids};

pub(crate) const BLOCK: BlockDef = BlockDef {
    name: "FaParser",
    label: "FA Parser",
    aliases: "run a DFA or NFA, finite automaton",
    category: Category::Automata,
    help: "Reads by a finite automaton, and takes the longest word that an end symbol follows.",
    inputs: &[
        TOKENS,
        PortDef::new("automaton", "Automaton", Type::Automaton, "The automaton.").required(),
        END,
        SYNC,
        NOT_SYNC,
        MIN_STEPS,
        MAX_STEPS,
    ],
    outputs: &[
        PARSED,
        REMAINING,
        component::steps("The number of transitions that read a token."),
    ],
    run,
    sections: &[Section::new("Path", path).open()],
    trace: Some(trace),
    ..COMPONENT
};

/// How many of the last steps are listed.
const SHOWN: usize = 30;

/// One word, read as far as it begins a word of the language.
struct Job {
    automaton: Arc<Automaton>,
    tokens: Symbols,
    /// The automaton's letter for each symbol of the tokens' alphabet.
    letters: Arc<[Letter]>,
    accepted: Vec<bool>,
    expected: Vec<Letter>,
}

impl Job {
    fn new(cx: &mut Cx) -> Result<Self, Stop> {
        let automaton: Arc<Automaton> = cx.input("automaton")?;
        let cancel = cx.cancel;
        if cx.speaks() {
            cx.outcome.letters.clone_from(&automaton.letters);
        }
        let runner = cx.cached(Same(automaton.clone()), || {
            Ok(Arc::new(Runner::new(&automaton, cancel)?))
        })?;
        let tokens = component::tokens(cx)?;
        component::check_letters(cx, &automaton.letters, &tokens);
        let letters: Arc<[Letter]> = cx.cached(
            (Same(automaton.clone()), Same(tokens.alphabet().clone())),
            || {
                let other = automaton.other_letter();
                let known = tokens.alphabet()[1..]
                    .iter()
                    .map(|name| automaton.letter(name).unwrap_or(other));
                Ok([other].into_iter().chain(known).collect())
            },
        )?;
        let run = with_ids!(tokens, |ids| runner.run(ids.map(|id| letters[id]), cancel))?;
        Ok(Self {
            automaton,
            tokens,
            letters,
            accepted: run.accepted,
            expected: run.expected,
        })
    }

    fn viable(&self) -> usize {
        self.accepted.len() - 1
    }

    fn longest(&self, cx: &Cx) -> Option<usize> {
        component::longest(cx, &self.tokens, self.viable(), |length| {
            self.accepted[length]
        })
    }

    fn letter(&self, index: usize) -> Letter {
        self.letters[self.tokens.id(index)]
    }

    /// The tokens that are shown as read: those of the word, or else all that the automaton has transitions for,
    /// which may lead into a trap.
    fn end(&self, cx: &Cx) -> Result<usize, Stop> {
        if let Some(read) = self.longest(cx) {
            return Ok(read);
        }
        let mut walk = Walk::new(&self.automaton);
        let mut read = 0;
        while walk.read(self.letter(read)) {
            cx.cancel.check()?;
            read += 1;
        }
        Ok(read)
    }

    /// How things stand after `read` tokens, of the `end` that are read in all.
    fn standing(&self, cx: &Cx, read: usize, end: usize) -> (Status, String) {
        let tokens = counted(read, "token");
        let found = self.tokens.describe(read);
        if self.longest(cx) == Some(read) {
            (Status::Positive, format!("Accepted after {tokens}"))
        } else if read > self.viable()
            || (self.expected.is_empty() && !self.accepted[self.viable()])
        {
            (
                Status::Negative,
                "Failed: no final state can be reached".into(),
            )
        } else if read < end {
            (Status::Note, format!("Still working: {found} is next"))
        } else if self.tokens.is_marker(read) && !self.accepted[read] {
            (
                Status::Warning,
                "Still working: the input ends in no final state".into(),
            )
        } else {
            (
                Status::Negative,
                format!("Failed: no transition on {found}"),
            )
        }
    }

    fn show_states(&self, walk: &Walk) -> String {
        let names = views::names(&self.automaton, walk.states.iter().copied());
        if walk.states.len() == 1 {
            names
        } else {
            format!("{{{names}}}")
        }
    }

    /// The last states passed through in reading `read` tokens, and the diagram with the path. Of the states, it
    /// marks the current ones if `is_step`, and else those on the path.
    fn show(&self, cx: &Cx, read: usize, is_step: bool) -> Result<(String, View), Stop> {
        let automaton = &*self.automaton;
        let word = Vec::from_iter((0..read).map(|index| self.letter(index)));
        let mut walk = Walk::new(automaton);
        let mut passed = Vec::new();
        if read > SHOWN {
            passed.push("…".to_owned());
        }
        for (at, &letter) in word.iter().enumerate() {
            cx.cancel.check()?;
            if at + SHOWN >= read {
                passed.push(self.show_states(&walk));
                passed.push(format!("–{}→", printable(self.tokens.name(at))));
            }
            walk.read(letter);
        }
        passed.push(self.show_states(&walk));
        let passed = passed.join(" ");
        let Some(mut diagram) = views::diagram(automaton) else {
            return Ok((passed, views::undrawn(automaton)));
        };
        for (arrow, is_used) in diagram
            .arrows
            .iter_mut()
            .zip(automaton.path(&word, cx.cancel)?)
        {
            arrow.is_marked = is_used;
            for state in [arrow.from, arrow.to] {
                diagram.states[state].is_marked |= is_used && !is_step;
            }
        }
        for &state in walk
            .states
            .iter()
            .filter(|&&state| is_step || !walk.accepts() || automaton.is_final(state))
        {
            diagram.states[state.index()].is_marked = true;
        }
        Ok((passed, View::Diagram(Arc::new(diagram))))
    }
}

fn run(cx: &mut Cx) -> Result<(), Stop> {
    let job = Job::new(cx)?;
    let expected = |_: &Cx| {
        Ok(job
            .expected
            .iter()
            .map(|letter| quoted(&job.automaton.letters[letter.index()]))
            .collect())
    };
    let read = component::check_longest(
        cx,
        &job.tokens,
        job.viable(),
        |length| job.accepted[length],
        expected,
    )?;
    let steps = read as u64;
    component::check_counts(cx, steps)?;
    component::accept(cx, &job.tokens, read, Some(steps));
    Ok(())
}

fn path(cx: &mut Cx) -> Result<Vec<View>, Stop> {
    let job = Job::new(cx)?;
    let end = job.end(cx)?;
    let (status, standing) = job.standing(cx, end, end);
    let (passed, diagram) = job.show(cx, end, false)?;
    Ok(vec![
        View::Heading(status, standing),
        diagram,
        View::Facts(vec![("States".into(), passed)]),
    ])
}

/// One step for each token.
fn trace(cx: &mut Cx, step: usize) -> Result<Page, Stop> {
    let job = Job::new(cx)?;
    let end = job.end(cx)?;
    let step = step.min(end);
    let (passed, diagram) = job.show(cx, step, true)?;
    let rest = job.tokens.slice(step..job.tokens.len());
    let input = Value::SymbolList(rest.clone()).show(SHOWN);
    let facts = [
        ("States", passed),
        ("Input", input),
        ("Now", job.standing(cx, step, end).1),
    ];
    let views = vec![
        View::Facts(facts.map(|(heading, value)| (heading.into(), value)).into()),
        diagram,
    ];
    Ok(Page {
        step,
        steps: end + 1,
        token: rest.token(0),
        ..views.into()
    })
}
