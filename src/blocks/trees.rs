//! Blocks that join and show parse trees.

use std::sync::Arc;

use super::{BlockDef, Category, Cx, ParamDef, ParamKind, PortDef, Role, Section, Stop, Table, Type, Value, View};
use crate::limits;
use crate::parse::Tree;

const fn part(name: &'static str, label: &'static str) -> PortDef {
    PortDef::new(name, label, Type::Tree, "The tree of one component.")
}

pub(super) const FOREST: BlockDef = BlockDef {
    name: "Forest",
    label: "Forest",
    help: "Joins the trees of a cascade under one root, which gives one tree for the whole system.",
    params: &[ParamDef::new("root", ParamKind::Line("S"), "The name of the root.")],
    inputs: &[
        part("in1", "In 1"),
        part("in2", "In 2"),
        part("in3", "In 3"),
        part("in4", "In 4").folded(),
        part("in5", "In 5").folded(),
    ],
    outputs: &[PortDef::new("out", "Tree", Type::Tree, "The joined tree.")],
    run: |cx| {
        cx.proceed()?;
        let trees: Vec<Arc<Tree>> = (0..cx.block.def.inputs.len()).filter_map(|port| cx.optional_at(port)).collect();
        if trees.is_empty() {
            return Err(Stop::Error("nothing is wired to it; wire a parser's Tree to In 1".into()));
        }
        limits::within(trees.iter().map(|tree| tree.len()).sum(), limits::FOREST_NODES, "the tree's size")?;
        cx.output("out", Value::Tree(Arc::new(Tree::joined(cx.block.text("root"), &trees))));
        Ok(())
    },
    ..BlockDef::PLAIN
};

pub(super) const DISPLAY: BlockDef = BlockDef {
    name: "TreeDisplay",
    label: "Tree Display",
    category: Category::Displays,
    role: Role::Display,
    help: "Draws a parse tree, and lists its leftmost derivation. Point at a node to see its text; click it to fold it.",
    inputs: &[PortDef::new("in", "In", Type::Tree, "What to show.")],
    run: |cx| {
        cx.outcome.shown = cx.optional("in");
        Ok(())
    },
    sections: &[
        Section::new("Tree", |cx| Ok(vec![View::Tree(cx.input("in")?)])).open(),
        Section::new("Derivation", derivation),
    ],
    ..BlockDef::PLAIN
};

fn derivation(cx: &mut Cx) -> Result<Vec<View>, Stop> {
    const MOST: usize = 5000;
    let tree: Arc<Tree> = cx.input("in")?;
    let mut rows = vec![vec!["0".into(), tree.name(0).to_string(), String::new()]];
    for (node, form) in tree.derivation(12).take(MOST) {
        let form: Vec<&str> = form.into_iter().map(|name| name.map_or("…", |name| name)).collect();
        let form = if form.is_empty() { "ε".into() } else { form.join(" ") };
        let rule = tree.rule(node).map(|(grammar, rule)| grammar.show_rule(rule)).unwrap_or_default();
        rows.push(vec![rows.len().to_string(), format!("⇒ {form}"), rule]);
    }
    let cut = (rows.len() > MOST).then(|| View::Text(format!("These are the first {MOST} steps.")));
    Ok([Table::new(["step", "form", "rule"].map(String::from).into(), rows).into()].into_iter().chain(cut).collect())
}
