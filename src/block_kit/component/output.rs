//! What a component gives when it accepts.

use std::sync::Arc;

use super::ports::LEFT_PARSE;
use crate::block_kit::{Cx, Value};
use crate::grammar::{Grammar, Sym};
use crate::parse::Tree;
use crate::text::{Symbols, counted, counted_u64};

/// Sets `parsed`, `remaining` and, for a component that counts them, `steps`.
pub(crate) fn accept(cx: &mut Cx, tokens: &Symbols, read: usize, steps: Option<u64>) {
    if cx.wants("parsed") {
        cx.output("parsed", Value::SymbolList(tokens.slice(0..read)));
    }
    cx.output(
        "remaining",
        Value::SymbolList(tokens.slice(read..tokens.len())),
    );
    if let Some(steps) = steps {
        cx.output("steps", Value::Int(steps));
    }
    say_read(cx, read, steps);
}

#[inline]
pub(crate) fn say_read(cx: &mut Cx, read: usize, steps: Option<u64>) {
    cx.say(|| {
        let steps = steps.map(|steps| format!(" in {}", counted_u64(steps, "step")));
        format!(
            "read {}{}",
            counted(read, "token"),
            steps.unwrap_or_default()
        )
    });
}

/// Sets `left_parse`, if the block has it, and `tree`, if anything reads it. `grammar` is the one that is wired.
pub(crate) fn derived(
    cx: &mut Cx,
    grammar: &Arc<Grammar>,
    left_parse: impl Into<Arc<Vec<u64>>>,
    leaves: Symbols,
) {
    let left_parse = left_parse.into();
    if cx.wants("tree") {
        let start = vec![Sym::N(grammar.start)];
        let tree = Tree::from_form(grammar, start, left_parse.clone(), leaves);
        cx.output("tree", Value::Tree(Arc::new(tree)));
    }
    if cx.block.def.output(LEFT_PARSE.name).is_some() {
        cx.output(LEFT_PARSE.name, Value::IntList(left_parse));
    }
}
