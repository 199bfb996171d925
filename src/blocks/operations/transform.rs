//! A grammar in another form.

use std::sync::Arc;

use crate::block_kit::component::GRAMMAR;
use crate::block_kit::context::Same;
use crate::block_kit::{BlockDef, Cx, ParamDef, ParamKind, PortDef, Stop, Type, Value};
use crate::grammar::Grammar;
use crate::grammar::transform::{Op, apply};
use crate::text::counted;

pub(crate) const BLOCK: BlockDef = BlockDef {
    name: "Transform",
    label: "Transform",
    aliases: "CNF, GNF, Chomsky or Greibach normal form, left recursion, left factoring, remove epsilon, unit or useless rules, simplify",
    help: "Rewrites a grammar into another form with the same language. The rules are numbered anew.",
    params: &[ParamDef::new(
        "op",
        ParamKind::Choice(&Op::NAMES),
        "What to do. LeftFactor leaves no two alternatives with the same first symbol, RemoveUnit no rule A → B, and \
         Chomsky only rules A → B C and A → a.",
    )],
    inputs: &[GRAMMAR],
    outputs: &[
        PortDef::new("grammar", "Grammar", Type::Grammar, "The new grammar."),
        PortDef::new("rules", "Rules", Type::RuleList, "Its numbered rules.").folded(),
    ],
    run,
    sections: crate::blocks::analysis::SECTIONS,
    ..BlockDef::PLAIN
};

fn result(cx: &mut Cx) -> Result<Arc<Grammar>, Stop> {
    let source = cx.input::<Arc<Grammar>>("grammar")?;
    let name = cx.block.choice("op");
    let cancel = cx.cancel;
    let op = Op::ALL[Op::NAMES
        .iter()
        .position(|&it| it == name)
        .unwrap_or_default()];
    cx.cached((Same(source.clone()), op), || {
        Ok(Arc::new(apply(&source, op, cancel)?))
    })
}

fn run(cx: &mut Cx) -> Result<(), Stop> {
    let source = cx.input::<Arc<Grammar>>("grammar")?;
    let grammar = result(cx)?;
    if !grammar.sets().productive[grammar.start] {
        cx.warn("the language is empty: the start symbol derives no word of terminals".into());
    }
    cx.say(|| {
        let before = if source == grammar {
            "unchanged".into()
        } else {
            format!("from {}", source.rules.len())
        };
        format!("{}, {before}", counted(grammar.rules.len(), "rule"))
    });
    cx.output("rules", Value::RuleList(grammar.clone()));
    cx.output("grammar", Value::Grammar(grammar));
    Ok(())
}
