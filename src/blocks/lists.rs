//! Operations that turn lists round and join them.

use std::sync::Arc;

use super::{BlockDef, Category, Flow, PortDef, Role, Type, Value};
use crate::limits::{self, LIST_ITEMS};
use crate::text::Symbols;

pub(super) const OPERATION: BlockDef =
    BlockDef { category: Category::Operations, role: Role::Operation, ..BlockDef::PLAIN };
pub(super) const SYMBOLS_IN: PortDef =
    PortDef::new("in", "In", Type::SymbolList, "The list.").required().flow(Flow::Through);
pub(super) const SYMBOLS_OUT: PortDef = PortDef::new("out", "Out", Type::SymbolList, "The result.");
pub(super) const INTS_IN: PortDef = PortDef { ty: Type::IntList, ..SYMBOLS_IN };
pub(super) const INTS_OUT: PortDef = PortDef { ty: Type::IntList, ..SYMBOLS_OUT };
const SYMBOLS_PLUS: PortDef =
    PortDef::new("plus", "Plus", Type::SymbolList, "What to put after it.").flow(Flow::Through);

pub(super) const REVERSE: BlockDef = BlockDef {
    name: "Reverse",
    label: "Reverse",
    help: "A list of symbols, last one first.",
    inputs: &[SYMBOLS_IN],
    outputs: &[SYMBOLS_OUT],
    run: |cx| {
        let list: Symbols = cx.input("in")?;
        if list.ends_with_marker() && list.len() > 1 {
            cx.say(|| "the end marker now comes first; reverse a parser's Parsed to leave it out".into());
        }
        cx.output("out", Value::SymbolList(list.reversed()));
        Ok(())
    },
    ..OPERATION
};

pub(super) const INVERSION: BlockDef = BlockDef {
    name: "Inversion",
    label: "Inversion",
    help: "A list of numbers, last one first.",
    inputs: &[INTS_IN],
    outputs: &[INTS_OUT],
    run: |cx| {
        let list: Arc<Vec<u64>> = cx.input("in")?;
        cx.output("out", Value::ints(list.iter().rev().copied().collect()));
        Ok(())
    },
    ..OPERATION
};

pub(super) const CONCATENATION: BlockDef = BlockDef {
    name: "Concatenation",
    label: "Concatenation",
    help: "One list of symbols after another.",
    inputs: &[SYMBOLS_IN, SYMBOLS_PLUS],
    outputs: &[SYMBOLS_OUT],
    run: |cx| {
        let mut list: Symbols = cx.input("in")?;
        if let Some(plus) = cx.optional::<Symbols>("plus") {
            limits::within(list.len() + plus.len(), LIST_ITEMS, "the list's length")?;
            list = list.joined(&plus);
        }
        cx.output("out", Value::SymbolList(list));
        Ok(())
    },
    ..OPERATION
};

pub(super) const JOIN: BlockDef = BlockDef {
    name: "Join",
    label: "Join",
    help: "One list of numbers after another. Joined step counts are alternatives for Sync+.",
    inputs: &[INTS_IN, PortDef { ty: Type::IntList, ..SYMBOLS_PLUS }],
    outputs: &[INTS_OUT],
    run: |cx| {
        let list: Arc<Vec<u64>> = cx.input("in")?;
        let plus: Arc<Vec<u64>> = cx.optional("plus").unwrap_or_default();
        limits::within(list.len() + plus.len(), LIST_ITEMS, "the list's length")?;
        cx.output("out", Value::ints([&list[..], &plus[..]].concat()));
        Ok(())
    },
    ..OPERATION
};
