//! The block that shows a parse tree.

use std::sync::Arc;

use crate::block_kit::{
    BlockDef, Category, Cx, Legend, PortDef, Role, Section, Stop, Subject, Table, Type, View,
};
use crate::parse::Tree;

pub(crate) const BLOCK: BlockDef = BlockDef {
    name: "TreeDisplay",
    label: "Tree Display",
    aliases: "parse tree, derivation tree",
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
    let mut rows = vec![vec![
        "0".into(),
        tree.name(Tree::ROOT).to_string(),
        String::new(),
    ]];
    let mut subjects = vec![None];
    for (node, form) in tree.derivation(12).take(MOST) {
        let form: Vec<&str> = form
            .into_iter()
            .map(|name| name.map_or("…", |name| name))
            .collect();
        let form = if form.is_empty() {
            "ε".into()
        } else {
            form.join(" ")
        };
        let rule = tree
            .rule(node)
            .map(|(grammar, rule)| grammar.show_rule(rule))
            .unwrap_or_default();
        subjects.push(
            tree.rule(node)
                .and_then(|(grammar, rule)| Subject::rule(grammar, rule)),
        );
        rows.push(vec![rows.len().to_string(), format!("⇒ {form}"), rule]);
    }
    let cut = (rows.len() > MOST).then(|| View::Text(format!("These are the first {MOST} steps.")));
    let table = Table {
        legend: Legend::Rows(subjects),
        ..Table::new(["step", "form", "rule"].map(String::from).into(), rows)
    };
    Ok([table.into()].into_iter().chain(cut).collect())
}
