//! How long a list is.

use super::written;
use crate::block_kit::{BlockDef, Category, Cx, ParamDef, ParamKind, PortDef, Stop, Type, Value};
use crate::blocks::operations::lists::{OPERATION, SYMBOLS_IN};

pub(crate) const BLOCK: BlockDef = BlockDef {
    name: "Length",
    label: "Length",
    aliases: "count, size",
    category: Category::Data,
    help: "How long a list is. Its end marker does not count, nor does text that the Tokenizer skipped.",
    params: &[
        ParamDef::new(
            "unit",
            ParamKind::Choice(&["Symbols", "Characters", "Bytes"]),
            "Count the symbols, the Unicode characters of their text, or its bytes in UTF-8.",
        ),
        ParamDef::new(
            "only",
            ParamKind::Line(""),
            "The name of the one symbol that counts. Empty, all do.",
        ),
    ],
    inputs: &[SYMBOLS_IN],
    outputs: &[PortDef::new("out", "Length", Type::Int, "The length.")],
    run,
    ..OPERATION
};

fn run(cx: &mut Cx) -> Result<(), Stop> {
    let list = written::list(cx, "in")?;
    let only = cx.block.text("only");
    let counts = |index: usize| only.is_empty() || **list.name(index) == **only;
    let texts = || {
        let all = written::texts(&list).enumerate();
        all.filter_map(|(index, text)| counts(index).then_some(text))
    };
    let length: usize = match cx.block.choice("unit") {
        "Characters" => texts().map(|text| text.chars().count()).sum(),
        "Bytes" => texts().map(str::len).sum(),
        _ if only.is_empty() => written::content(&list).len(),
        _ => written::content(&list).filter(|&it| counts(it)).count(),
    };
    cx.output("out", Value::Int(length as u64));
    Ok(())
}
