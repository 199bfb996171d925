//! A grammar, from its text.

use std::sync::Arc;

use crate::block_kit::{BlockDef, Category, Cx, PortDef, Stop, Type, Value};
pub(crate) use crate::blocks::notation::SPACING;
use crate::blocks::notation::{self, PARAMS};
use crate::grammar::Spacing;
use crate::grammar::tidy::doubts;
use crate::text::{Diagnostic, counted};

pub(crate) const BLOCK: BlockDef = BlockDef {
    name: "GrammarSource",
    label: "Grammar",
    aliases: "CFG, context-free, BNF, EBNF, rules, productions, First and Follow",
    category: Category::Sources,
    help: "A context-free grammar. Left sides are its nonterminals, and every other symbol is a terminal. \
           Rules are numbered from 1, one number for each alternative.",
    params: PARAMS,
    outputs: &[
        PortDef::new("grammar", "Grammar", Type::Grammar, "The whole grammar."),
        PortDef::new("nonterminals", "N", Type::SymbolSet, "Its nonterminals.").folded(),
        PortDef::new("terminals", "T", Type::SymbolSet, "Its terminals.").folded(),
        PortDef::new("rules", "Rules", Type::RuleList, "Its numbered rules.").folded(),
        PortDef::new("start", "Start", Type::Text, "Its start symbol.").folded(),
    ],
    run,
    sections: crate::blocks::analysis::SECTIONS,
    ..BlockDef::PLAIN
};

fn run(cx: &mut Cx) -> Result<(), Stop> {
    let notation = notation::of(cx)?;
    let mut note = |fault: Diagnostic| {
        let message = if fault.span.is_empty() {
            fault.message.clone()
        } else {
            fault.placed(notation.rules)
        };
        cx.outcome.faults.push(("rules", fault));
        message
    };
    // Enough to underline, and few enough that finding their lines stays quick.
    const MOST: usize = 100;
    let reading = match notation.read() {
        Ok(reading) => reading,
        Err(errors) => {
            // All are underlined, and the first is the message.
            let mut messages: Vec<String> = errors.into_iter().take(MOST).map(note).collect();
            return Err(Stop::Error(messages.remove(0)));
        }
    };
    // A doubtful symbol comes first, since it is often the cause of the other warnings.
    cx.outcome.warnings = doubts(&notation, reading.spacing)
        .into_iter()
        .map(|doubt| doubt.warning)
        .chain(reading.warnings)
        .take(MOST)
        .map(&mut note)
        .collect();
    let grammar = Arc::new(reading.grammar);
    let spacing = if reading.spacing == Spacing::Letters {
        "into letters"
    } else {
        "at spaces"
    };
    cx.say(|| format!("{}, split {spacing}", counted(grammar.rules.len(), "rule")));
    cx.output(
        "nonterminals",
        Value::set(grammar.nonterminals.iter().cloned()),
    );
    cx.output("terminals", Value::set(grammar.terminals.iter().cloned()));
    cx.output("start", Value::text(&*grammar.nonterminals[grammar.start]));
    cx.output("rules", Value::RuleList(grammar.clone()));
    cx.output("grammar", Value::Grammar(grammar));
    Ok(())
}
