//! Blocks that make, combine and show finite automata.

pub(crate) mod parser;
mod views;

use std::collections::BTreeSet;
use std::sync::Arc;

use super::grammar_offer;
use crate::automata::finite::{Automaton, regex, table};
use crate::block_kit::context::Same;
use crate::block_kit::{
    BlockDef, Category, Cx, ParamDef, ParamKind, PortDef, Role, Section, Stop, Type, Value, View,
};
use crate::text::{Diagnostic, Name};
pub(crate) use views::diagram;

const OUT: PortDef = PortDef::new("out", "Automaton", Type::Automaton, "The automaton.");

const MAKER: BlockDef = BlockDef {
    category: Category::Automata,
    outputs: &[OUT],
    sections: &[
        Section::new("Diagram", |cx| Ok(views::drawn(&*made(cx)?))),
        Section::new("Grammar", right_linear),
    ],
    run: |cx| {
        let automaton = made(cx)?;
        cx.say(|| automaton.summary());
        cx.output("out", Value::Automaton(automaton));
        Ok(())
    },
    ..BlockDef::PLAIN
};

pub(crate) const REGEX: BlockDef = BlockDef {
    name: "RegexSource",
    label: "Regex",
    aliases: "regular expression, regexp, pattern",
    help: "A finite automaton from a regular expression.",
    params: &[ParamDef::new(
        "pattern",
        ParamKind::Line(""),
        "Each character is a symbol, except | * + ? ( ) [a-z], a dot for any symbol of the pattern, ε for the empty \
         word and ∅ for no word. A backslash quotes, and white space is skipped.",
    )],
    ..MAKER
};

pub(crate) const TABLE: BlockDef = BlockDef {
    name: "AutomatonSource",
    label: "Automaton",
    aliases: "DFA, NFA, FA, FSM, FSA, finite automata, finite state machine",
    help: "A finite automaton from its transitions. It may be nondeterministic and partial.",
    params: &[ParamDef::new(
        "table",
        ParamKind::Code("start p\nfinal q\np a q\nq eps p"),
        "On each line ‘from symbol to’, with eps for no symbol; or ‘start’ or ‘final’, and states.",
    )
    .drawn(&table::NOTATION)],
    ..MAKER
};

const OPERATIONS: &[&str] = &[
    "Union",
    "Intersection",
    "Difference",
    "Concatenation",
    "Star",
    "Plus",
    "Reverse",
    "Complement",
    "RemoveEmpty",
    "Determinize",
    "Minimize",
];

pub(crate) const OPERATION: BlockDef = BlockDef {
    name: "AutomatonOp",
    label: "Automaton Op",
    aliases: "minimise, minimize, determinise, determinize, subset construction, NFA to DFA, union, intersection, complement",
    help: "Combines two finite automata, or transforms one.",
    params: &[ParamDef::new(
        "op",
        ParamKind::Choice(OPERATIONS),
        "The first four need Other. The last two keep only states that are reachable and can reach a final one.",
    )],
    inputs: &[
        PortDef::new(
            "in",
            "In",
            Type::Automaton,
            "The automaton, or the first of two.",
        )
        .required(),
        PortDef::new("other", "Other", Type::Automaton, "The second automaton."),
        PortDef::new(
            "alphabet",
            "Alphabet",
            Type::SymbolSet,
            "For Complement. Unwired, it is the automaton's own.",
        )
        .folded(),
    ],
    ..MAKER
};

pub(crate) const DISPLAY: BlockDef = BlockDef {
    name: "AutomatonDisplay",
    label: "Automaton Display",
    aliases: "state diagram, draw a DFA or NFA",
    category: Category::Displays,
    role: Role::Display,
    help: "Draws a finite automaton, and shows its table and an equivalent regular expression.",
    inputs: &[PortDef::new("in", "In", Type::Automaton, "What to show.")],
    run: |cx| {
        cx.outcome.shown = cx.optional("in");
        Ok(())
    },
    sections: &[
        Section::new("Diagram", |cx| {
            Ok(views::drawn(&*cx.input::<Arc<Automaton>>("in")?))
        })
        .open(),
        Section::new("Table", |cx| {
            Ok(vec![
                views::table(&*cx.input::<Arc<Automaton>>("in")?)?.into(),
            ])
        })
        .open(),
        Section::new("Regular expression", views::expression),
    ],
    ..BlockDef::PLAIN
};

fn made(cx: &mut Cx) -> Result<Arc<Automaton>, Stop> {
    match cx.block.def.params[0].name {
        "pattern" => read(cx, "pattern", regex::read),
        "table" => read(cx, "table", table::read),
        _ => operate(cx),
    }
}

fn right_linear(cx: &mut Cx) -> Result<Vec<View>, Stop> {
    let none = "It accepts no word, so its grammar would have no rules.";
    Ok(match made(cx)?.to_right_linear()? {
        Some(grammar) => grammar_offer::views(&grammar),
        None => vec![View::Text(none.into())],
    })
}

type Reader = fn(&str) -> Result<Automaton, Diagnostic>;

fn read(cx: &mut Cx, param: &'static str, reader: Reader) -> Result<Arc<Automaton>, Stop> {
    let text = cx.block.text(param);
    cx.cached(Same(text.clone()), || Ok(reader(text).map(Arc::new)))?
        .map_err(|fault| cx.fault(param, fault))
}

fn operate(cx: &mut Cx) -> Result<Arc<Automaton>, Stop> {
    let op = cx.block.choice("op");
    let cancel = cx.cancel;
    match (OPERATIONS[..4].contains(&op), cx.is_wired("other")) {
        (true, false) => {
            return Err(Stop::Error(format!(
                "{op} needs a second automaton; wire one to Other"
            )));
        }
        (false, true) => cx.warn(format!("{op} does not use Other")),
        _ => {}
    }
    if op != "Complement" && cx.is_wired("alphabet") {
        cx.warn(format!("{op} does not use Alphabet"));
    }
    cx.proceed()?;
    let first: Arc<Automaton> = cx.input("in")?;
    let second: Arc<Automaton> = cx.optional("other").unwrap_or_else(|| first.clone());
    let alphabet: Option<Arc<BTreeSet<Name>>> = cx.optional("alphabet");
    cx.cached(
        (
            op,
            Same(first.clone()),
            Same(second.clone()),
            alphabet.clone(),
        ),
        || {
            Ok(Arc::new(match (op, alphabet) {
                ("Union", _) => first.union(&second)?,
                ("Intersection", _) => first.intersection(&second, cancel)?,
                ("Difference", _) => first.difference(&second, cancel)?,
                ("Concatenation", _) => first.concatenation(&second)?,
                ("Star" | "Plus", _) => first.repeated(op == "Star")?,
                ("Reverse", _) => first.reversed(),
                ("Complement", Some(alphabet)) => first.complement(alphabet.iter(), cancel)?,
                ("Complement", None) => first.complement(&first.letters, cancel)?,
                ("RemoveEmpty", _) => first.without_empty(cancel)?,
                ("Determinize", _) => first.determinized(cancel)?,
                _ => first.minimized(cancel)?,
            }))
        },
    )
}
