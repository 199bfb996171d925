//! The component that finds every error, and the same search on behalf of any parser that has rejected.

use std::sync::Arc;

use crate::block_kit::component;
use crate::block_kit::component::{COMPONENT, GRAMMAR, MARKED, TOKENS};
use crate::block_kit::context::Same;
use crate::block_kit::outcome::Stretch;
use crate::block_kit::{
    BlockDef, Category, Cx, Ends, Findings, Mistake, Page, Section, Stop, Table, Value, View,
};
use crate::grammar::Grammar;
use crate::parse::earley::Parser;
use crate::parse::errors;
use crate::parse::errors::{Cut, Cuts};
use crate::text::{Place, Span, Symbols, counted, printable, quoted, series, with_ids};

pub(crate) const BLOCK: BlockDef = BlockDef {
    name: "ErrorFinder",
    label: "Error Finder",
    aliases: "error recovery, syntax errors",
    category: Category::Automata,
    help: "Reads the whole input by any grammar, and marks every error. It repairs nothing, so no mark is an echo of \
           an earlier one. It accepts if there is no mark.",
    inputs: &[TOKENS, GRAMMAR],
    outputs: &[MARKED],
    run,
    sections: &[Section::new("Errors", section).open()],
    trace: Some(trace),
    ..COMPONENT
};

struct Search {
    grammar: Arc<Grammar>,
    tokens: Symbols,
    /// Where a sentence may end, as messages name it.
    ends: Vec<String>,
    found: Cuts,
}

impl Search {
    fn new(cx: &mut Cx) -> Result<Self, Stop> {
        let grammar: Arc<Grammar> = cx.input("grammar")?;
        let parser = cx.cached(Same(grammar.clone()), || {
            Ok(Arc::new(Parser::new(&grammar)))
        })?;
        let tokens = component::tokens(cx)?;
        let columns = component::columns(cx, &grammar, &tokens)?;
        let input: Vec<_> = with_ids!(tokens, |ids| ids
            .take(tokens.len() - 1)
            .map(|id| columns[id])
            .collect());
        let allows = |at: usize| cx.ends.allows(&tokens, at);
        let handover = (*cx.ends != Ends::MARKER).then_some(&allows as &dyn Fn(usize) -> bool);
        let found = errors::find(&parser, &input, handover, cx.cancel)?;
        Ok(Self {
            ends: cx.ends.described(tokens.marker()),
            grammar,
            tokens,
            found,
        })
    }

    fn message(&self, cut: &Cut) -> String {
        let found = self.tokens.describe(cut.stretch.end);
        let Some(terminals) = &cut.expected else {
            return format!("found {found}, which is in no sentence");
        };
        let mut expected: Vec<String> = self
            .grammar
            .names(terminals)
            .map(|name| quoted(name))
            .collect();
        for end in &self.ends {
            if cut.may_end && !expected.contains(end) {
                expected.push(end.clone());
            }
        }
        if expected.is_empty() {
            return format!("found {found}, but the grammar has no sentence");
        }
        format!("found {found}, expected {}", series(expected, "or"))
    }

    fn mistakes(&self, most: usize) -> Vec<Mistake> {
        let mistake = |cut: &Cut| {
            let symbol = cut.stretch.end;
            let message = self.message(cut);
            Mistake {
                symbol,
                token: self.tokens.token(symbol),
                span: self.tokens.span(symbol),
                place: None,
                message,
            }
        };
        let mut mistakes: Vec<Mistake> = self.found.errors().take(most).map(mistake).collect();
        mistakes.sort_by_key(|mistake| mistake.span.as_ref().map_or(usize::MAX, |span| span.start));
        // Each place is counted from the last, so that the text is read once.
        let mut offset = 0;
        let mut place = Place { line: 1, column: 1 };
        for mistake in &mut mistakes {
            let Some((origin, span)) = self.tokens.origin().zip(mistake.span.as_ref()) else {
                break;
            };
            let Place { line, column } = Place::of(&origin.text[offset..], span.start - offset);
            let column = if line == 1 {
                place.column + column - 1
            } else {
                column
            };
            offset = span.start;
            place = Place {
                line: place.line + line - 1,
                column,
            };
            mistake.place = Some(place);
        }
        mistakes
    }

    /// The first `length` tokens, with their marks.
    fn marked(&self, length: usize) -> Symbols {
        let mut marks = self.found.cuts.iter().map(|cut| cut.stretch.end).peekable();
        let mut names = Vec::new();
        for at in 0..=length {
            if marks.next_if_eq(&at).is_some() {
                names.push("!");
            }
            if at < length {
                names.push(self.tokens.name(at));
            }
        }
        Symbols::from_names(self.tokens.marker(), names)
    }
}

fn run(cx: &mut Cx) -> Result<(), Stop> {
    let search = Search::new(cx)?;
    let tokens = &search.tokens;
    let first = search.found.cuts.first();
    let read = first.map_or(tokens.len() - 1, |cut| cut.stretch.end);
    if cx.wants("marked") {
        cx.output("marked", Value::SymbolList(search.marked(tokens.len() - 1)));
    }
    if cx.speaks() {
        cx.outcome.stretch = Some(Stretch {
            tokens: tokens.clone(),
            read,
            stuck: first.is_some(),
        });
        cx.outcome.marks.extend(
            search
                .found
                .errors()
                .filter_map(|cut| tokens.span(cut.stretch.end)),
        );
    }
    let Some(first) = first else {
        cx.say(|| format!("no error in {}", counted(read, "token")));
        return Ok(());
    };
    Err(cx.reject(|| {
        let count = search.found.errors().count();
        let which = if count > 1 { ", the first" } else { "" };
        format!(
            "{}{which} at {}: {}",
            counted(count, "error"),
            tokens.place(read),
            search.message(first)
        )
    }))
}

/// Every error in the input of a parser that got stuck after `read` tokens, by its grammar.
pub(crate) fn find_errors(cx: &mut Cx, read: usize) -> Result<Findings, Stop> {
    if cx.has_wired(&component::PRESET) {
        let note =
            "no search was made: with a preset stack, the grammar alone does not say what is right"
                .into();
        return Ok(Findings {
            notes: vec![note],
            ..Findings::default()
        });
    }
    let search = Search::new(cx)?;
    let first = search.found.cuts.first();
    let mut notes = Vec::new();
    if first.is_none_or(|cut| read < cut.stretch.end) {
        notes.push(format!(
            "the parser stops at {} for a reason of its own: the grammar has no error there",
            search.tokens.place(read)
        ));
    }
    if let Some(at) = search.found.handed_over.filter(|_| first.is_some()) {
        notes.push(format!(
            "the search stops at {}: the rest may belong to the next component, and may hold more errors",
            search.tokens.place(at)
        ));
    } else if *cx.ends != Ends::MARKER && search.found.errors().count() > 1 {
        notes.push(
            "no place to hand over was found, so all of the rest was taken to be this parser's"
                .into(),
        );
    }
    Ok(Findings {
        mistakes: search.mistakes(usize::MAX),
        notes,
        ..Findings::default()
    })
}

fn section(cx: &mut Cx) -> Result<Vec<View>, Stop> {
    const MOST: usize = 2000;
    let search = Search::new(cx)?;
    let count = search.found.errors().count();
    if count == 0 {
        return Ok(vec![View::Text("The input is a sentence.".into())]);
    }
    let rows = search
        .mistakes(MOST)
        .iter()
        .map(|mistake| vec![mistake.location(), printable(&mistake.message).into()])
        .collect();
    let mut views = Vec::new();
    if count > MOST {
        views.push(View::Text(format!(
            "The first {MOST} of {}.",
            counted(count, "error")
        )));
    }
    views.push(Table::new(["at", "error"].map(String::from).into(), rows).into());
    Ok(views)
}

/// One step for each stretch.
fn trace(cx: &mut Cx, step: usize) -> Result<Page, Stop> {
    let search = Search::new(cx)?;
    let tokens = &search.tokens;
    let cuts = &search.found.cuts;
    let end = search.tokens.len() - 1;
    let last = cuts.last().map(|cut| cut.stretch.end);
    let steps = cuts.len() + usize::from(last != Some(end));
    let step = step.min(steps - 1);
    let stretch = cuts
        .get(step)
        .map_or(last.unwrap_or(0)..end, |cut| cut.stretch.clone());
    let (kind, next) = match cuts.get(step) {
        Some(Cut { expected: None, .. }) => ("is in no sentence", "mark, and start afresh".into()),
        Some(cut) if step == 0 => (
            "begins a sentence",
            format!("mark: {}", search.message(cut)),
        ),
        Some(cut) => (
            "occurs in a sentence",
            format!("mark: {}", search.message(cut)),
        ),
        None if step == 0 => ("is a sentence", "accept".into()),
        None => ("ends a sentence", "stop, and reject".into()),
    };
    let show = |range: Span| Value::SymbolList(tokens.slice(range)).show(30);
    let facts = [
        ("Stretch", show(stretch.clone())),
        ("It", kind.into()),
        ("Input", show(stretch.end..tokens.len())),
        ("Next", next),
    ];
    let facts = View::Facts(
        facts
            .map(|(heading, value)| (heading.into(), printable(&value).into()))
            .into(),
    );
    Ok(Page {
        step,
        steps,
        token: tokens.token(stretch.end),
        ..vec![facts].into()
    })
}
