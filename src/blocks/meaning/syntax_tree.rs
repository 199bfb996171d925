//! The block that makes an abstract syntax tree from a parse tree.

use std::sync::Arc;

use super::listing::Listing;
use super::names::{self, has};
use crate::block_kit::{BlockDef, Category, Cx, ParamDef, ParamKind, PortDef, Stop, Type, Value};
use crate::limits::{Cancel, Halt};
use crate::parse::{Tree, TreeBuilder, TreeNodeId};
use crate::text::{Alphabet, quoted};

pub(crate) const BLOCK: BlockDef = BlockDef {
    name: "SyntaxTree",
    label: "Syntax Tree",
    aliases: "AST, abstract syntax",
    category: Category::Meaning,
    help: "Makes an abstract syntax tree from a parse tree, by dropping and lifting symbols. The root always stays.",
    params: &[
        ParamDef::new(
            "drop",
            ParamKind::Line(""),
            "The symbols to leave out with all that is under them, with spaces between them.",
        ),
        ParamDef::new(
            "lift",
            ParamKind::Line(""),
            "A nonterminal listed here gives its place to its children. A token listed here becomes the name of its \
             parent, which then stays.",
        ),
        ParamDef::new(
            "texts",
            ParamKind::Flag(true),
            "Name each token by its text, not by its kind.",
        ),
    ],
    inputs: &[PortDef::new("in", "In", Type::Tree, "The parse tree.").required()],
    outputs: &[PortDef::new(
        "out",
        "Out",
        Type::Tree,
        "The syntax tree. Its leaves keep their places.",
    )],
    run,
    ..BlockDef::PLAIN
};

fn run(cx: &mut Cx) -> Result<(), Stop> {
    let lists = names::of_params(cx, ["drop", "lift"])?;
    let [drop, lift] = &*lists;
    if let Some(name) = drop.iter().find(|name| has(lift, name)) {
        return Err(Stop::Error(format!(
            "{} is both dropped and lifted; list it once",
            quoted(name)
        )));
    }
    let tree: Arc<Tree> = cx.input("in")?;
    names::warn_of_unknown(cx, &lists[..], &tree);
    let pruning = Pruning {
        tree: &tree,
        drop,
        lift,
        shows_texts: cx.block.flag("texts"),
    };
    let pruned = pruning.apply(cx.cancel)?;
    cx.output("out", Value::Tree(Arc::new(pruned)));
    Ok(())
}

struct Pruning<'a> {
    tree: &'a Tree,
    drop: &'a Alphabet,
    lift: &'a Alphabet,
    shows_texts: bool,
}

/// A node of the parse tree that stays, and whose children are being copied.
struct Open {
    end: TreeNodeId,
    /// The child that has become its name.
    lifted: Option<TreeNodeId>,
}

impl<'a> Pruning<'a> {
    fn label(&self, leaf: TreeNodeId) -> &'a str {
        if self.shows_texts {
            self.tree.leaves.text(self.tree.leaves_of(leaf).start)
        } else {
            self.tree.name(leaf)
        }
    }

    fn lifted_token(&self, parent: TreeNodeId) -> Option<TreeNodeId> {
        let tree = self.tree;
        tree.children(parent)
            .find(|&child| tree.is_leaf(child) && has(self.lift, tree.name(child)))
    }

    fn apply(&self, cancel: &Cancel) -> Result<Tree, Halt> {
        let tree = self.tree;
        let mut builder = TreeBuilder::default();
        let mut leaves = Listing::new(&tree.leaves);
        let mut open: Vec<Open> = Vec::new();
        let mut next = Tree::ROOT;
        while next < tree.len() {
            cancel.check()?;
            let node = next;
            let name = tree.name(node);
            let is_root = node == Tree::ROOT;
            next += 1;
            if !is_root && has(self.drop, name) {
                next = tree.end(node);
            } else if !tree.is_leaf(node) {
                let lifted = self.lifted_token(node);
                if is_root || lifted.is_some() || !has(self.lift, name) {
                    // It names no rule, since its children are no longer that rule's right side.
                    builder.open_named(lifted.map_or(&**name, |token| self.label(token)));
                    let end = tree.end(node);
                    open.push(Open { end, lifted });
                }
            } else if open.last().is_none_or(|parent| parent.lifted != Some(node)) {
                builder.leaf();
                leaves.push(self.label(node), tree.leaves_of(node).start);
            }
            while open.pop_if(|parent| parent.end == next).is_some() {
                builder.close();
            }
        }
        Ok(builder.finish(leaves.finish()))
    }
}
