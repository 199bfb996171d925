//! The checks "all different" and "each is among those".

use std::collections::HashSet;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::block_kit::{
    BlockDef, Category, Cx, ParamDef, ParamKind, PortDef, Role, Stop, Type, Value,
};
use crate::text::{Name, Symbols, counted, did_you_mean, quoted};

/// Up to so many symbols, comparing each with each is quicker than a table.
const FEW: usize = 12;

const CHECK: BlockDef = BlockDef {
    category: Category::Meaning,
    role: Role::Check,
    ..BlockDef::PLAIN
};

const IN: PortDef = PortDef::new("in", "In", Type::SymbolList, "The symbols to check.").required();

const COMPLAINT: ParamDef = ParamDef::new(
    "complaint",
    ParamKind::Line(""),
    "What a rejection says after the symbol at fault, such as “is declared twice”.",
);

pub(crate) const ALL_DIFFERENT: BlockDef = BlockDef {
    name: "AllDifferent",
    label: "All Different",
    aliases: "unique, distinct, duplicates",
    help: "Accepts if no symbol comes twice. If it rejects, so does the model, or the call that it is in.",
    params: &[COMPLAINT],
    inputs: &[IN],
    run: |cx| with_list(cx, "in", all_different),
    ..CHECK
};

pub(crate) const AMONG: BlockDef = BlockDef {
    name: "Among",
    label: "Each Among",
    aliases: "declared, member, subset",
    help: "Accepts if each symbol is among those of another list. If it rejects, so does the model, or the call that it is in.",
    params: &[COMPLAINT],
    inputs: &[
        IN,
        PortDef::new(
            "those",
            "Those",
            Type::SymbolList,
            "The symbols that are allowed.",
        )
        .required(),
    ],
    run: |cx| with_list(cx, "in", among),
    ..CHECK
};

/// A check may run once for each of millions of calls, so it borrows its list where it can.
fn with_list(
    cx: &mut Cx,
    port: &str,
    check: impl FnOnce(&mut Cx, &Symbols) -> Result<(), Stop>,
) -> Result<(), Stop> {
    match cx.peek(port) {
        Some(Value::SymbolList(list)) => check(cx, list),
        _ => {
            let list = cx.input(port)?;
            check(cx, &list)
        }
    }
}

/// The number of symbols to check. The end marker of a Tokenizer's list is none of them.
fn length(list: &Symbols) -> usize {
    list.len() - usize::from(list.origin().is_some() && list.ends_with_marker())
}

/// Rejects at the symbol `index`. `usual` is the complaint unless the node has its own.
fn complain(
    cx: &mut Cx,
    list: &Symbols,
    index: usize,
    usual: &str,
    advice: impl FnOnce() -> String,
) -> Stop {
    if cx.speaks() {
        cx.outcome.marks.extend(list.span(index));
    }
    cx.reject(|| {
        let own = cx.block.text(COMPLAINT.name).trim();
        let complaint = if own.is_empty() { usual } else { own };
        let symbol = quoted(list.name(index));
        format!("{}: {symbol} {complaint}; {}", list.place(index), advice())
    })
}

struct Repeat {
    first: usize,
    again: usize,
}

fn first_repeat(list: &Symbols) -> Option<Repeat> {
    let length = length(list);
    if length <= FEW {
        return (1..length).find_map(|again| {
            let first = (0..again).find(|&first| list.id(first) == list.id(again))?;
            Some(Repeat { first, again })
        });
    }
    let mut seen = FxHashMap::default();
    (0..length).find_map(|again| {
        let first = seen.insert(list.id(again), again)?;
        Some(Repeat { first, again })
    })
}

fn all_different(cx: &mut Cx, list: &Symbols) -> Result<(), Stop> {
    if let Some(Repeat { first, again }) = first_repeat(list) {
        let advice = || format!("the first is at {}", list.place(first));
        return Err(complain(cx, list, again, "comes twice", advice));
    }
    cx.say(|| format!("{}, none twice", counted(length(list), "symbol")));
    Ok(())
}

/// A cache key that is equal only to the same stretch of the very same list.
struct SameStretch(Symbols);

impl PartialEq for SameStretch {
    fn eq(&self, other: &Self) -> bool {
        self.0.is_view_with(&other.0) && self.0.raw().1 == other.0.raw().1
    }
}

fn among(cx: &mut Cx, list: &Symbols) -> Result<(), Stop> {
    let mut indices = 0..length(list);
    let stranger = match cx.peek("those") {
        Some(Value::SymbolSet(set)) => indices.find(|&index| !set.contains(list.name(index))),
        Some(Value::SymbolList(those)) if those.len() <= FEW => {
            let allowed = || those.names().take(length(those));
            indices.find(|&index| !allowed().any(|name| name == list.name(index)))
        }
        Some(Value::SymbolList(those)) => {
            // Many calls may be given one long list.
            let set: Arc<HashSet<Name>> = cx.cached(SameStretch(those.clone()), || {
                Ok(Arc::new(
                    those.names().take(length(those)).cloned().collect(),
                ))
            })?;
            indices.find(|&index| !set.contains(list.name(index)))
        }
        _ => return Err(Stop::Blocked),
    };
    if let Some(index) = stranger {
        let those: Symbols = cx.input("those")?;
        let advice = || expectation(list.name(index), &those);
        return Err(complain(cx, list, index, "is not allowed", advice));
    }
    cx.say(|| format!("{}, all found", counted(length(list), "symbol")));
    Ok(())
}

fn expectation(wrong: &str, those: &Symbols) -> String {
    match length(those) {
        0 => "there are none".into(),
        1 if those.origin().is_some() => {
            format!(
                "expected {}, as at {}",
                quoted(those.name(0)),
                those.place(0)
            )
        }
        length => {
            let names = those.names().take(length).map(|name| &**name);
            did_you_mean(wrong, names.collect::<indexmap::IndexSet<_>>())
        }
    }
}
