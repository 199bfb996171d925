//! Blocks that show a value.

use std::sync::Arc;

use crate::block_kit::value::some_of;
use crate::block_kit::{BlockDef, Category, Cx, PortDef, Role, Stop, Type, Value};
use crate::grammar::{Grammar, RuleId};

const DISPLAY: BlockDef = BlockDef {
    category: Category::Displays,
    role: Role::Display,
    run: |cx| {
        cx.outcome.shown = cx.optional("in");
        Ok(())
    },
    ..BlockDef::PLAIN
};

macro_rules! display {
    ($name:literal, $label:literal, $ty:ident, $help:literal) => {
        BlockDef {
            name: $name,
            label: $label,
            help: $help,
            inputs: &[PortDef::new("in", "In", Type::$ty, "What to show.")],
            ..DISPLAY
        }
    };
}

pub(crate) const TEXT: BlockDef = display!("TextDisplay", "Text Display", Text, "Shows a text.");
pub(crate) const INT: BlockDef = display!("IntDisplay", "Number Display", Int, "Shows a number.");
pub(crate) const INT_LIST: BlockDef = display!(
    "IntListDisplay",
    "Numbers Display",
    IntList,
    "Shows a list of numbers."
);
pub(crate) const SYMBOL_LIST: BlockDef = display!(
    "SymbolListDisplay",
    "Symbols Display",
    SymbolList,
    "Shows a list of symbols."
);

pub(crate) const RULE_LIST: BlockDef = BlockDef {
    name: "RuleListDisplay",
    label: "Rules Display",
    help: "Shows all the rules, or the selected ones in that order. Without rules, it shows the bare numbers.",
    inputs: &[
        PortDef::new("rules", "Rules", Type::RuleList, "A grammar's rules."),
        PortDef::new(
            "selection",
            "Selection",
            Type::IntList,
            "The numbers of the rules to show, such as a parse.",
        ),
    ],
    run: show_rules,
    ..DISPLAY
};

fn show_rules(cx: &mut Cx) -> Result<(), Stop> {
    const MOST: usize = 1000;
    cx.outcome.shown = match (
        cx.optional::<Arc<Grammar>>("rules"),
        cx.optional::<Arc<Vec<u64>>>("selection"),
    ) {
        (Some(grammar), Some(selection)) => {
            let index = |number: u64| {
                usize::try_from(number)
                    .ok()?
                    .checked_sub(1)
                    .filter(|&index| index < grammar.rules.len())
                    .map(RuleId::new)
            };
            if let Some(unknown) = selection.iter().find(|&&number| index(number).is_none()) {
                cx.warn(format!("the grammar has no rule {unknown}"));
            }
            let show = |&number: &u64| {
                index(number).map_or(format!("[{number}] ?"), |index| grammar.show_rule(index))
            };
            cx.speaks()
                .then(|| Value::text(some_of(selection.iter().map(show), MOST, "\n")))
        }
        (Some(grammar), None) if !cx.is_wired("selection") => Some(Value::RuleList(grammar)),
        (_, selection) => selection.map(Value::IntList),
    };
    Ok(())
}
