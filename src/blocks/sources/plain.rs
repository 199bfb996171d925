//! Blocks that give what was typed into them.

use crate::block_kit::{
    BlockDef, Category, Cx, Mechanism, ParamDef, ParamKind, PortDef, Stop, Type, Value,
};
use crate::text::{Diagnostic, END_MARKER, Span, Symbols, quoted, split_csv, split_words};

const SOURCE: BlockDef = BlockDef {
    category: Category::Sources,
    ..BlockDef::PLAIN
};

const EXACT: ParamDef = ParamDef::new(
    "exact",
    ParamKind::Flag(false),
    "Keep the text character for character: a file's CR LF stays CR LF, and accents are not composed.",
);

pub(crate) const PROGRAM: BlockDef = BlockDef {
    name: "ProgramSource",
    label: "Program",
    aliases: "input, word, source code, string",
    help: "Text of many lines. Wire it to a Tokenizer, and it is the input of the system.",
    params: &[
        ParamDef::new("text", ParamKind::Code("type a word"), "The text."),
        EXACT,
    ],
    outputs: &[PortDef::new("out", "Text", Type::Text, "The text.")],
    run: |cx| {
        cx.output("out", Value::Text(cx.block.text("text").clone()));
        Ok(())
    },
    mechanism: Some(|_| Ok(Some(Mechanism::Text))),
    ..SOURCE
};

pub(crate) const TEXT: BlockDef = BlockDef {
    name: "TextSource",
    label: "Text",
    aliases: "input, word, string",
    help: "One line of text: an input word, or an end marker.",
    params: &[
        ParamDef::new("text", ParamKind::Line(""), "The text."),
        EXACT,
    ],
    ..PROGRAM
};

const LIST_PARAMS: &[ParamDef] = &[
    ParamDef::new("text", ParamKind::Line(""), "The items."),
    ParamDef::new(
        "format",
        ParamKind::Choice(&["Csv", "Whitespace"]),
        "What separates the items: commas (an item may then be quoted), or white space.",
    ),
];

fn items(cx: &mut Cx) -> Result<Vec<(String, Span)>, Stop> {
    let text = cx.block.text("text");
    match cx.block.choice("format") {
        "Csv" => split_csv(text).map_err(|fault| cx.fault("text", fault)),
        _ => Ok(split_words(text)),
    }
}

pub(crate) const SYMBOL_SET: BlockDef = BlockDef {
    name: "SymbolSetSource",
    label: "Symbol Set",
    help: "A set of symbols, such as an alphabet or the end symbols of a parser.",
    params: LIST_PARAMS,
    outputs: &[PortDef::new("out", "Set", Type::SymbolSet, "The set.")],
    run: |cx| {
        let set = Value::set(items(cx)?.into_iter().map(|item| item.0.into()));
        cx.output("out", set);
        Ok(())
    },
    ..SOURCE
};

pub(crate) const SYMBOL_LIST: BlockDef = BlockDef {
    name: "SymbolListSource",
    label: "Symbol List",
    help: "A sentence, symbol by symbol.",
    params: LIST_PARAMS,
    outputs: &[PortDef::new("out", "List", Type::SymbolList, "The list.")],
    run: |cx| {
        let list = Symbols::from_names(END_MARKER, items(cx)?.into_iter().map(|item| item.0));
        cx.output("out", Value::SymbolList(list));
        Ok(())
    },
    ..SOURCE
};

pub(crate) const INT: BlockDef = BlockDef {
    name: "IntSource",
    label: "Number",
    help: "A whole number, 0 or more.",
    params: &[ParamDef::new("value", ParamKind::Number(0), "The number.")],
    outputs: &[PortDef::new("out", "Number", Type::Int, "The number.")],
    run: |cx| {
        cx.output("out", Value::Int(cx.block.number("value")));
        Ok(())
    },
    ..SOURCE
};

pub(crate) const INT_LIST: BlockDef = BlockDef {
    name: "IntListSource",
    label: "Number List",
    help: "A list of whole numbers, such as rule numbers or step counts.",
    params: LIST_PARAMS,
    outputs: &[PortDef::new("out", "List", Type::IntList, "The list.")],
    run: |cx| {
        let number = |(item, span): (String, Span)| {
            let fault = |_| {
                Diagnostic::new(
                    span,
                    format!("{} is not a whole number from 0 to 2⁶⁴ − 1", quoted(&item)),
                )
            };
            item.parse().map_err(fault)
        };
        let list = items(cx)?
            .into_iter()
            .map(number)
            .collect::<Result<_, _>>()
            .map_err(|it| cx.fault("text", it))?;
        cx.output("out", Value::ints(list));
        Ok(())
    },
    ..SOURCE
};
