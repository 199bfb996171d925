//! The grammar-controlled component.

use std::sync::Arc;

use super::generator::{RULES_TO_APPLY, derive};
use crate::block_kit::component;
use crate::block_kit::component::{
    COMPONENT, END, GRAMMAR, LEFT_PARSE, MAX_STEPS, MIN_STEPS, NOT_SYNC, PARSED, REMAINING, STEPS,
    SYNC, TOKENS, TREE,
};
use crate::block_kit::{BlockDef, Cx, Stop, trace};
use crate::grammar::Grammar;

pub(crate) const BLOCK: BlockDef = BlockDef {
    name: "CgParser",
    label: "CG Parser",
    aliases: "controlled, leftmost derivation",
    help: "Applies a given list of rules as a leftmost derivation. It accepts if the tokens begin with that sentence \
           and an end symbol follows. Any context-free grammar will do.",
    inputs: &[
        TOKENS,
        GRAMMAR,
        RULES_TO_APPLY,
        END,
        SYNC,
        NOT_SYNC,
        MIN_STEPS,
        MAX_STEPS,
    ],
    outputs: &[PARSED, REMAINING, STEPS, LEFT_PARSE, TREE],
    run,
    trace: Some(|cx, step| {
        let grammar: Arc<Grammar> = cx.input("grammar")?;
        let rules: Arc<Vec<u64>> = cx.input("left_parse")?;
        Ok(trace::of_derivation(
            &grammar,
            &rules,
            &component::tokens(cx)?,
            step,
        ))
    }),
    ..COMPONENT
};

fn run(cx: &mut Cx) -> Result<(), Stop> {
    let tokens = component::tokens(cx)?;
    let grammar: Arc<Grammar> = cx.input("grammar")?;
    let rules: Arc<Vec<u64>> = cx.input("left_parse")?;
    component::check_terminals(cx, &grammar, &tokens);
    let sentence = derive(cx, &grammar)?;
    let read = component::check_prefix(
        cx,
        &tokens,
        sentence
            .iter()
            .map(|&terminal| &*grammar.terminals[terminal]),
    )?;
    component::check_counts(cx, rules.len() as u64)?;
    component::accept(cx, &tokens, read, Some(rules.len() as u64));
    component::derived(cx, &grammar, rules, tokens.slice(0..read));
    Ok(())
}
