//! Parse trees, stored flat so that no depth can overflow the stack.

mod builder;

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use index_vec::IndexVec;
use serde::{Deserialize, Serialize};

pub(crate) use self::builder::TreeBuilder;
use crate::grammar::{Grammar, RuleId, Sym, index_type};
use crate::text::{Name, Span, Symbols};

/// The name of the root over a preset, which may be any number of symbols.
const PRESET: &str = "preset";

index_type! {
    /// Nodes are numbered in pre-order, so a subtree is a range that begins with its root.
    pub(crate) struct TreeNodeId;
}

index_type! {
    /// One of the grammars whose rules a tree holds.
    struct GrammarId;
}

index_type! {
    /// The name of a root that no rule made.
    struct RootId;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
enum Kind {
    Leaf,
    Rule(GrammarId, RuleId),
    Root(RootId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct Node {
    kind: Kind,
    /// The index past its subtree.
    end: TreeNodeId,
    /// How many leaves come before it.
    leaf: u32,
}

type Nodes = IndexVec<TreeNodeId, Node>;

/// Adds a node that has no children yet.
fn push(nodes: &mut Nodes, kind: Kind, leaf: u32) -> TreeNodeId {
    let end = nodes.next_idx() + 1;
    nodes.push(Node { kind, end, leaf })
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Tree {
    /// Made when they are first looked at, from the sentential form and the left parse.
    #[serde(with = "crate::transfer::once")]
    nodes: OnceLock<Nodes>,
    form: Vec<Sym>,
    #[serde(with = "crate::transfer::shared")]
    left_parse: Arc<Vec<u64>>,
    #[serde(with = "crate::transfer::shared_list")]
    grammars: IndexVec<GrammarId, Arc<Grammar>>,
    roots: IndexVec<RootId, Name>,
    /// They keep their places in the text.
    pub leaves: Symbols,
}

impl PartialEq for Tree {
    fn eq(&self, other: &Self) -> bool {
        self.nodes() == other.nodes()
            && self.grammars == other.grammars
            && self.roots == other.roots
            && self.leaves == other.leaves
    }
}

impl Tree {
    pub(crate) const ROOT: TreeNodeId = TreeNodeId::from_raw_unchecked(0);

    /// The tree of a leftmost derivation of `leaves` from the start symbol. `grammar` has all its rules: it is not
    /// the useful part, since rules are given by number.
    pub(crate) fn new(grammar: &Arc<Grammar>, left_parse: &[u64], leaves: Symbols) -> Self {
        Self::from_form(
            grammar,
            vec![Sym::N(grammar.start)],
            Arc::new(left_parse.to_vec()),
            leaves,
        )
    }

    /// The same from any sentential form.
    pub(crate) fn from_form(
        grammar: &Arc<Grammar>,
        form: Vec<Sym>,
        left_parse: Arc<Vec<u64>>,
        leaves: Symbols,
    ) -> Self {
        Self {
            nodes: OnceLock::new(),
            form,
            left_parse,
            grammars: vec![grammar.clone()].into(),
            roots: vec![PRESET.into()].into(),
            leaves,
        }
    }

    /// The memory that its nodes take once they are made.
    pub(crate) fn bytes(&self) -> usize {
        let made = self.nodes.get().map(|nodes| nodes.len());
        let nodes = made.unwrap_or(self.left_parse.len() + self.leaves.len());
        nodes * size_of::<Node>() + size_of_val(self.roots.as_raw_slice())
    }

    fn nodes(&self) -> &Nodes {
        self.nodes.get_or_init(|| self.grow())
    }

    /// Replays the leftmost derivation, which meets the nodes in pre-order.
    fn grow(&self) -> Nodes {
        let only = GrammarId::new(0);
        let grammar = &self.grammars[only];
        let mut nodes = Nodes::with_capacity(self.left_parse.len() + self.leaves.len() + 1);
        if !matches!(self.form[..], [Sym::N(_)]) {
            push(&mut nodes, Kind::Root(RootId::new(0)), 0);
        }
        // The nodes that lack children still, each with the symbols of those.
        let mut open = vec![(Self::ROOT, self.form.iter())];
        let mut rules = self.left_parse.iter().copied().map(RuleId::of_number);
        let mut leaf = 0;
        while let Some((parent, rest)) = open.last_mut() {
            let Some(&sym) = rest.next() else {
                let end = nodes.next_idx();
                nodes[*parent].end = end;
                open.pop();
                continue;
            };
            if let Sym::N(_) = sym
                && let Some(rule) = rules.next()
            {
                let node = push(&mut nodes, Kind::Rule(only, rule), leaf);
                open.push((node, grammar.rules[rule].right.iter()));
            } else {
                push(&mut nodes, Kind::Leaf, leaf);
                leaf += 1;
            }
        }
        debug_assert_eq!((leaf as usize, rules.len()), (self.leaves.len(), 0));
        nodes
    }

    /// The trees side by side under a new root.
    pub(crate) fn joined(root: &str, trees: &[Arc<Self>]) -> Self {
        let leaves = trees
            .iter()
            .map(|tree| tree.leaves.clone())
            .reduce(|all, next| all.joined(&next))
            .unwrap_or_else(|| Symbols::from_names(crate::text::END_MARKER, [""; 0]));
        let mut grammars = IndexVec::new();
        let mut roots = IndexVec::new();
        let mut nodes = Nodes::new();
        push(&mut nodes, Kind::Root(roots.push(root.into())), 0);
        let mut leaves_before = 0;
        for tree in trees {
            // Each of a tree's indices moves up by what came before it.
            let nodes_before = nodes.len();
            nodes.extend(tree.nodes().iter().map(|node| {
                let kind = match node.kind {
                    Kind::Leaf => Kind::Leaf,
                    Kind::Rule(grammar, rule) => Kind::Rule(grammar + grammars.len(), rule),
                    Kind::Root(name) => Kind::Root(name + roots.len()),
                };
                Node {
                    kind,
                    end: node.end + nodes_before,
                    leaf: node.leaf + leaves_before,
                }
            }));
            grammars.extend(tree.grammars.iter().cloned());
            roots.extend(tree.roots.iter().cloned());
            leaves_before += tree.leaves.len() as u32;
        }
        nodes[Self::ROOT].end = nodes.next_idx();
        Self {
            nodes: nodes.into(),
            form: Vec::new(),
            left_parse: Arc::default(),
            grammars,
            roots,
            leaves,
        }
    }

    /// All nodes, in pre-order.
    pub(crate) fn preorder(&self) -> impl Iterator<Item = TreeNodeId> + use<> {
        (0..self.len()).map(TreeNodeId::new)
    }

    pub(crate) fn len(&self) -> usize {
        self.nodes().len()
    }

    /// The index past a node's subtree.
    pub(crate) fn end(&self, node: TreeNodeId) -> TreeNodeId {
        self.nodes()[node].end
    }

    pub(crate) fn is_leaf(&self, node: TreeNodeId) -> bool {
        self.nodes()[node].kind == Kind::Leaf
    }

    pub(crate) fn children(&self, node: TreeNodeId) -> impl Iterator<Item = TreeNodeId> + Clone {
        let within = move |child: TreeNodeId| Some(child).filter(|&child| child < self.end(node));
        std::iter::successors(within(node + 1), move |&child| within(self.end(child)))
    }

    /// The grammar and the rule that was applied at a node.
    pub(crate) fn rule(&self, node: TreeNodeId) -> Option<(&Arc<Grammar>, RuleId)> {
        let Kind::Rule(grammar, rule) = self.nodes()[node].kind else {
            return None;
        };
        Some((&self.grammars[grammar], rule))
    }

    pub(crate) fn name(&self, node: TreeNodeId) -> &Name {
        match self.nodes()[node].kind {
            Kind::Leaf => self.leaves.name(self.nodes()[node].leaf as usize),
            Kind::Root(name) => &self.roots[name],
            Kind::Rule(grammar, rule) => {
                let grammar = &self.grammars[grammar];
                &grammar.nonterminals[grammar.rules[rule].left]
            }
        }
    }

    /// Whether a node of this name is in the tree, or could be by its grammars or its Tokenizer.
    pub(crate) fn may_have(&self, name: &str) -> bool {
        let knows = |grammar: &Arc<Grammar>| {
            grammar.nonterminals.number(name).is_some() || grammar.terminals.number(name).is_some()
        };
        self.grammars.iter().any(knows)
            || self.roots.iter().any(|root| **root == *name)
            || self.leaves.alphabet().number(name).is_some()
    }

    /// The indices of the leaves under a node.
    pub(crate) fn leaves_of(&self, node: TreeNodeId) -> Range<usize> {
        let start = self.nodes()[node].leaf as usize;
        let next = self.nodes().get(self.end(node));
        start..next.map_or(self.leaves.len(), |next| next.leaf as usize)
    }

    /// The text under a node, unless there is none.
    pub(crate) fn span(&self, node: TreeNodeId) -> Option<Span> {
        let mut spans = self
            .leaves_of(node)
            .filter_map(|leaf| self.leaves.span(leaf));
        let first = spans.next()?;
        let end = spans
            .next_back()
            .map_or(first.end, |last| last.end.max(first.end));
        Some(first.start..end)
    }

    /// The tree as nested brackets, `S(a S() b)`, cut off after `most` nodes.
    pub(crate) fn show(&self, most: usize) -> String {
        let mut text = String::new();
        let mut open = Vec::new();
        for node in self.preorder().take(most) {
            if !text.is_empty() && open.last() != Some(&(node - 1)) {
                text.push(' ');
            }
            text += &crate::text::shorten(self.name(node), 40);
            if !self.is_leaf(node) {
                text.push('(');
                open.push(node);
            }
            while open
                .pop_if(|parent| self.end(*parent) == node + 1)
                .is_some()
            {
                text.push(')');
            }
        }
        text + if self.len() > most { " …" } else { "" }
    }

    /// The sentential forms of the leftmost derivation, each with the node that was expanded to get it. Of a long
    /// form, `shown` symbols on either side of that place are given, and `None` stands for the rest.
    pub(crate) fn derivation(
        &self,
        shown: usize,
    ) -> impl Iterator<Item = (TreeNodeId, Vec<Option<&Name>>)> {
        let mut waiting = vec![Self::ROOT];
        std::iter::from_fn(move || {
            let node = std::iter::from_fn(|| waiting.pop()).find(|&node| !self.is_leaf(node))?;
            let start = waiting.len();
            waiting.extend(self.children(node));
            waiting[start..].reverse();
            let done = self.nodes()[node].leaf as usize;
            let mut form = Vec::new();
            if done > shown {
                form.push(None);
            }
            form.extend(
                (done.saturating_sub(shown)..done).map(|leaf| Some(self.leaves.name(leaf))),
            );
            form.extend(
                waiting
                    .iter()
                    .rev()
                    .take(shown)
                    .map(|&next| Some(self.name(next))),
            );
            if waiting.len() > shown {
                form.push(None);
            }
            Some((node, form))
        })
    }

    /// The tree as JSON. Nodes below `depth` are left out, and their parents say so.
    pub(crate) fn to_json(&self, depth: usize) -> String {
        let mut text = String::new();
        let mut open = Vec::new();
        let mut node = Self::ROOT;
        while node < self.len() {
            if text.ends_with('}') {
                text.push(',');
            }
            text += &format!(
                r#"{{"symbol":{}"#,
                serde_json::Value::from(&**self.name(node))
            );
            if let Some((grammar, rule)) = self.rule(node) {
                text += &format!(r#","rule":{}"#, grammar.rules[rule].number);
            }
            if self.is_leaf(node) || open.len() == depth {
                text += if self.is_leaf(node) {
                    "}"
                } else {
                    r#","truncated":true}"#
                };
                node = self.end(node);
            } else {
                text += r#","children":["#;
                open.push(self.end(node));
                node += 1;
            }
            while open.pop_if(|end| *end == node).is_some() {
                text += "]}";
            }
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grammar::testing::grammar;

    fn balanced(depth: usize) -> Tree {
        let leaves = Symbols::from_names("$", [vec!["a"; depth], vec!["b"; depth]].concat());
        Tree::new(
            &grammar("S -> a S b | eps"),
            &[vec![1; depth], vec![2]].concat(),
            leaves,
        )
    }

    #[test]
    fn a_forest_keeps_its_trees_in_order() {
        let forest = Tree::joined("R", &[Arc::new(balanced(1)), Arc::new(balanced(0))]);
        assert_eq!(forest.show(99), "R(S(a S() b) S())");
        let forms = forest.derivation(9).map(|(_, form)| {
            form.into_iter()
                .flatten()
                .map(|it| &**it)
                .collect::<String>()
        });
        assert_eq!(forms.collect::<Vec<_>>(), ["SS", "aSbS", "abS", "ab"]);
        assert_eq!(
            forest.to_json(1),
            r#"{"symbol":"R","children":[{"symbol":"S","rule":1,"truncated":true},{"symbol":"S","rule":2,"truncated":true}]}"#
        );
    }

    #[test]
    fn depth_is_no_trouble() {
        let tree = balanced(200_000);
        assert_eq!(
            (tree.len(), tree.leaves_of(TreeNodeId::new(2))),
            (600_001, 1..399_999)
        );
        assert_eq!(tree.to_json(usize::MAX).matches("]}").count(), 200_001);
    }
}
