//! Operations that turn lists round and join them.

use std::sync::Arc;

use crate::block_kit::{BlockDef, Category, Flow, PortDef, Role, Type, Value};
use crate::limits;
use crate::limits::LIST_ITEMS;
use crate::text::Symbols;

pub(crate) const OPERATION: BlockDef = BlockDef {
    category: Category::Operations,
    role: Role::Operation,
    ..BlockDef::PLAIN
};
pub(crate) const SYMBOLS_IN: PortDef = PortDef::new("in", "In", Type::SymbolList, "The list.")
    .required()
    .flow(Flow::Through);
pub(crate) const SYMBOLS_OUT: PortDef = PortDef::new("out", "Out", Type::SymbolList, "The result.");
pub(crate) const INTS_IN: PortDef = PortDef {
    ty: Type::IntList,
    ..SYMBOLS_IN
};
pub(crate) const INTS_OUT: PortDef = PortDef {
    ty: Type::IntList,
    ..SYMBOLS_OUT
};
const SYMBOLS_PLUS: PortDef =
    PortDef::new("plus", "Plus", Type::SymbolList, "What to put after it.").flow(Flow::Through);

pub(crate) const REVERSE: BlockDef = BlockDef {
    name: "Reverse",
    label: "Reverse",
    aliases: "mirror",
    help: "A list of symbols, last one first.",
    inputs: &[SYMBOLS_IN],
    outputs: &[SYMBOLS_OUT],
    run: |cx| {
        let list: Symbols = cx.input("in")?;
        if list.ends_with_marker() && list.len() > 1 {
            cx.say(|| {
                "the end marker now comes first; reverse a parser's Parsed to leave it out".into()
            });
        }
        cx.output("out", Value::SymbolList(list.reversed()));
        Ok(())
    },
    ..OPERATION
};

pub(crate) const INVERSION: BlockDef = BlockDef {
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

pub(crate) const CONCATENATION: BlockDef = BlockDef {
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

pub(crate) const JOIN: BlockDef = BlockDef {
    name: "Join",
    label: "Join",
    help: "One list of numbers after another. Joined step counts are alternatives for Sync+.",
    inputs: &[
        INTS_IN,
        PortDef {
            ty: Type::IntList,
            ..SYMBOLS_PLUS
        },
    ],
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
