//! Digits as a number.

use super::written;
use crate::block_kit::{BlockDef, Category, Cx, ParamDef, ParamKind, PortDef, Stop, Type, Value};
use crate::blocks::operations::lists::{OPERATION, SYMBOLS_IN};
use crate::text::{Symbols, quoted, shorten};

pub(crate) const BLOCK: BlockDef = BlockDef {
    name: "Digits",
    label: "Digits",
    aliases: "integer, parse a number",
    category: Category::Data,
    help: "The number that the text of these symbols spells. It rejects any character but 0 to 9 and those to ignore.",
    params: &[
        ParamDef::new(
            "ignore",
            ParamKind::Line(""),
            "Characters to pass over, such as a separator of thousands.",
        ),
        ParamDef::new(
            "too_large",
            ParamKind::Choice(&["Error", "Reject"]),
            "What a number past 2⁶⁴ − 1 is. Reject suits a length or a count, since no input is that long.",
        ),
    ],
    inputs: &[SYMBOLS_IN],
    outputs: &[PortDef::new("out", "Number", Type::Int, "The number.")],
    run,
    ..OPERATION
};

fn run(cx: &mut Cx) -> Result<(), Stop> {
    let list = written::list(cx, "in")?;
    let mut number = Some(0u64);
    let block = cx.block;
    for_digits(cx, &list, block.text("ignore"), |digit| {
        number = number.and_then(|it| it.checked_mul(10)?.checked_add(u64::from(digit - b'0')));
    })?;
    let Some(number) = number else {
        return Err(too_large(cx, &list));
    };
    cx.output("out", Value::Int(number));
    Ok(())
}

/// Gives `take` each digit of the list's text, in ASCII. Rejects if there is none, or anything else
/// that is not `ignored`.
pub(super) fn for_digits(
    cx: &mut Cx,
    list: &Symbols,
    ignored: &str,
    mut take: impl FnMut(u8),
) -> Result<(), Stop> {
    let mut has_digits = false;
    for (index, text) in written::texts(list).enumerate() {
        for character in text.chars() {
            if character.is_ascii_digit() {
                has_digits = true;
                take(character as u8);
            } else if !ignored.chars().any(|it| it == character) {
                let reason = || format!("found {}, expected digits", quoted(text));
                return Err(written::reject_at(cx, list, index..index + 1, reason));
            }
        }
    }
    if !has_digits {
        let reason = || "found no digits".into();
        return Err(written::reject_at(cx, list, 0..0, reason));
    }
    Ok(())
}

fn too_large(cx: &mut Cx, list: &Symbols) -> Stop {
    let reason = || {
        let characters = written::texts(list).flat_map(str::chars);
        let digits: String = characters.filter(char::is_ascii_digit).collect();
        format!("{} is more than 2⁶⁴ − 1", shorten(&digits, 40))
    };
    if cx.block.choice("too_large") == "Reject" {
        return written::reject_at(cx, list, written::content(list), reason);
    }
    cx.outcome.marks.extend(list.span(0));
    Stop::Error(format!("{}: {}", list.place(0), reason()))
}
