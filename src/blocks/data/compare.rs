//! Checks that compare numbers.

use std::cmp::Ordering;
use std::fmt::Display;

use super::{number, written};
use crate::block_kit::{Block, BlockDef, Category, Cx, ParamDef, ParamKind, PortDef, Role};
use crate::block_kit::{Stop, Type};
use crate::text::{Symbols, counted, quoted, shorten};

const RELATION: ParamDef = ParamDef::new(
    "relation",
    ParamKind::Choice(&["Equal", "Unequal", "Less", "AtMost", "AtLeast", "Greater"]),
    "What the number must be, beside the bound.",
);
const WHAT: ParamDef = ParamDef::new(
    "what",
    ParamKind::Line("the number"),
    "What a message calls the number, such as ‘the number of fields’.",
);

pub(crate) const ONE: BlockDef = BlockDef {
    name: "Compare",
    label: "Compare",
    category: Category::Data,
    role: Role::Check,
    help: "Accepts if a number stands in the relation to a bound. A check always has a say in the verdict.",
    params: &[RELATION, WHAT],
    inputs: &[
        PortDef::new("number", "Number", Type::Int, "The number to check.").required(),
        PortDef::new("bound", "Bound", Type::Int, "What to compare it with.").required(),
        PortDef::new(
            "place",
            "Place",
            Type::SymbolList,
            "The tokens to mark in the input if it rejects.",
        ),
    ],
    run: compare_one,
    ..BlockDef::PLAIN
};

pub(crate) const EACH: BlockDef = BlockDef {
    name: "CompareEach",
    label: "Compare Each",
    help: "Accepts if the text of each symbol is a whole number that stands in the relation to a bound. \
           It compares digits, so the numbers may be of any size.",
    params: &[
        RELATION,
        WHAT,
        ParamDef::new("ignore_sign", ParamKind::Flag(false), "Take −5 as 5."),
    ],
    inputs: &[
        PortDef::new(
            "numbers",
            "Numbers",
            Type::SymbolList,
            "A symbol for each number: digits, which may follow a minus sign.",
        )
        .required(),
        PortDef::new(
            "bound",
            "Bound",
            Type::SymbolList,
            "The digits of one number, in one symbol or several.",
        )
        .required(),
    ],
    run: compare_each,
    ..ONE
};

/// The parameter [`RELATION`].
pub(crate) struct Relation {
    holds: fn(Ordering) -> bool,
    /// What a message puts before the bound.
    pub words: &'static str,
}

impl Relation {
    pub(crate) fn of(block: &Block) -> Self {
        let new = |holds, words| Self { holds, words };
        match block.choice(RELATION.name) {
            "Equal" => new(Ordering::is_eq as fn(Ordering) -> bool, ""),
            "Unequal" => new(Ordering::is_ne, "anything but "),
            "Less" => new(Ordering::is_lt, "less than "),
            "AtMost" => new(Ordering::is_le, "at most "),
            "AtLeast" => new(Ordering::is_ge, "at least "),
            _ => new(Ordering::is_gt, "more than "),
        }
    }

    fn complaint(&self, block: &Block, number: impl Display, bound: impl Display) -> String {
        let what = block.text(WHAT.name);
        format!("{what} is {number}, expected {}{bound}", self.words)
    }
}

fn compare_one(cx: &mut Cx) -> Result<(), Stop> {
    cx.proceed()?;
    let block = cx.block;
    let number: u64 = cx.input("number")?;
    let bound: u64 = cx.input("bound")?;
    let relation = Relation::of(block);
    if (relation.holds)(number.cmp(&bound)) {
        cx.say(|| format!("{} is {number}", block.text(WHAT.name)));
        return Ok(());
    }
    let reason = || relation.complaint(block, number, bound);
    Err(match cx.optional::<Symbols>("place") {
        Some(place) => written::reject_at(cx, &place, written::content(&place), reason),
        None => cx.reject(reason),
    })
}

fn compare_each(cx: &mut Cx) -> Result<(), Stop> {
    let block = cx.block;
    let numbers = written::list(cx, "numbers")?;
    let bound_symbols = written::list(cx, "bound")?;
    let mut bound = String::new();
    number::for_digits(cx, &bound_symbols, "", |digit| bound.push(digit.into()))?;
    let relation = Relation::of(block);
    let ignores_sign = block.flag("ignore_sign");
    let bound_size = Size::of(&bound);
    for (index, text) in written::texts(&numbers).enumerate() {
        let here = index..index + 1;
        let digits = text.strip_prefix('-').unwrap_or(text);
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            let reason = || format!("found {}, expected a whole number", quoted(text));
            return Err(written::reject_at(cx, &numbers, here, reason));
        }
        let number = if ignores_sign { digits } else { text };
        let size = Size::of(digits);
        let order = if number.starts_with('-') && size.length > 0 {
            Ordering::Less
        } else {
            size.cmp(&bound_size)
        };
        if !(relation.holds)(order) {
            let reason = || relation.complaint(block, shorten(number, 40), shorten(&bound, 40));
            return Err(written::reject_at(cx, &numbers, here, reason));
        }
    }
    let count = written::content(&numbers).len();
    cx.say(|| format!("compared {}", counted(count, "number")));
    Ok(())
}

/// Digits with no leading zeros. They are ordered as their numbers are: the longer is the greater.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Size<'a> {
    length: usize,
    digits: &'a str,
}

impl<'a> Size<'a> {
    fn of(digits: &'a str) -> Self {
        let digits = digits.trim_start_matches('0');
        Self {
            length: digits.len(),
            digits,
        }
    }
}
