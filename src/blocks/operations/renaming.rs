//! Operations that replace the items of a list, all at once.

use std::collections::{BTreeSet, HashMap};
use std::fmt::Display;
use std::hash::Hash;
use std::sync::Arc;

use super::lists::{INTS_IN, INTS_OUT, OPERATION, SYMBOLS_IN, SYMBOLS_OUT};
use crate::block_kit::{BlockDef, Cx, ParamDef, ParamKind, PortDef, Stop, Type, Value};
use crate::grammar::Grammar;
use crate::text::{Name, Symbols, quoted};

pub(crate) const CONVERSION: BlockDef = BlockDef {
    name: "Conversion",
    label: "Conversion",
    aliases: "homomorphism, substitution, replace, rename",
    help: "Replaces symbols, all at once. A symbol without a pair stays as it is.",
    params: &[ParamDef::new(
        "pairs",
        ParamKind::TextPairs(["from", "to"]),
        "Each symbol, and what it becomes.",
    )],
    inputs: &[
        SYMBOLS_IN,
        PortDef::new(
            "in_alphabet",
            "From",
            Type::SymbolSet,
            "The symbols that a pair may replace.",
        )
        .folded(),
        PortDef::new(
            "out_alphabet",
            "To",
            Type::SymbolSet,
            "The symbols that a pair may give.",
        )
        .folded(),
    ],
    outputs: &[SYMBOLS_OUT],
    run: |cx| {
        let pairs = cx
            .block
            .text_pairs("pairs")
            .iter()
            .map(|(from, to)| (from.as_str(), to.as_str()));
        if let Some(index) = pairs
            .clone()
            .position(|(from, to)| from.is_empty() || to.is_empty())
        {
            return Err(cx.fault_in_pair(
                "pairs",
                index,
                format!("pair {} needs a symbol on each side", index + 1),
            ));
        }
        let table = table(
            cx,
            pairs,
            ["in_alphabet", "out_alphabet"],
            |cx, port, name| {
                cx.optional::<Arc<BTreeSet<Name>>>(port)
                    .is_none_or(|set| set.contains(name))
            },
        )?;
        let list: Symbols = cx.input("in")?;
        cx.output(
            "out",
            Value::SymbolList(list.renamed(|name| table.get(name).copied())),
        );
        Ok(())
    },
    ..OPERATION
};

pub(crate) const MAPPING: BlockDef = BlockDef {
    name: "Mapping",
    label: "Mapping",
    help: "Replaces rule numbers, all at once, so that one grammar's parse can steer another grammar. \
           A number without a pair stays as it is.",
    params: &[ParamDef::new(
        "pairs",
        ParamKind::NumberPairs(["from", "to"]),
        "Each number, and what it becomes.",
    )],
    inputs: &[
        INTS_IN,
        PortDef::new(
            "in_rules",
            "From",
            Type::RuleList,
            "The rules that a pair may replace.",
        )
        .folded(),
        PortDef::new(
            "out_rules",
            "To",
            Type::RuleList,
            "The rules that a pair may give.",
        )
        .folded(),
    ],
    outputs: &[INTS_OUT],
    run: |cx| {
        let pairs = cx.block.number_pairs("pairs").iter().copied();
        let table = table(cx, pairs, ["in_rules", "out_rules"], |cx, port, number| {
            cx.optional::<Arc<Grammar>>(port)
                .is_none_or(|grammar| (1..=grammar.rules.len() as u64).contains(&number))
        })?;
        let list: Arc<Vec<u64>> = cx.input("in")?;
        cx.output(
            "out",
            Value::ints(
                list.iter()
                    .map(|number| *table.get(number).unwrap_or(number))
                    .collect(),
            ),
        );
        Ok(())
    },
    ..OPERATION
};

/// The pairs as a table. `allowed` says whether an item is in what is wired to one of the two `ports`.
fn table<T: Copy + Eq + Hash + Display>(
    cx: &mut Cx,
    pairs: impl Iterator<Item = (T, T)>,
    ports: [&str; 2],
    allowed: impl Fn(&Cx, &str, T) -> bool,
) -> Result<HashMap<T, T>, Stop> {
    let mut table = HashMap::new();
    for (index, (from, to)) in pairs.enumerate() {
        let stray = [(from, ports[0]), (to, ports[1])]
            .into_iter()
            .find(|&(item, port)| !allowed(cx, port, item));
        let fault = match stray {
            Some((item, port)) => format!("{} is not in {port}", quoted(&item.to_string())),
            None if table.insert(from, to).is_some() => {
                format!("{} already has a pair", quoted(&from.to_string()))
            }
            None => continue,
        };
        return Err(cx.fault_in_pair("pairs", index, format!("pair {}: {fault}", index + 1)));
    }
    Ok(table)
}
