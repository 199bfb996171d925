//! Trees, stored flat so that no depth can overflow the stack.

use std::collections::HashMap;
use std::ops::Range;

/// The parse tree of a text. A cascade of parsers has a root with a child for each.
#[allow(dead_code)]
pub struct Tree<'t> {
    text: &'t str,
    shape: Shape,
    /// The names of the tokens that the model does not know.
    other_names: HashMap<Kind, String>,
}

#[allow(dead_code)]
impl<'t> Tree<'t> {
    fn new(run: &Run<'t>, trail: Trail) -> Self {
        let shape = grow(run, Chore::Cascade(ROOT_NAME, trail), None);
        let mut other_names = HashMap::new();
        for leaf in shape.leaves.symbols() {
            if leaf.kind as usize >= NAMES.len() {
                let name = || run.name(leaf.kind).into_owned();
                other_names.entry(leaf.kind).or_insert_with(name);
            }
        }
        Self {
            text: run.text,
            shape,
            other_names,
        }
    }

    /// The node that covers all the text.
    pub fn root(&self) -> Node<'_> {
        self.node(0)
    }

    /// Shows the visitor each node, without recursion.
    pub fn walk(&self, visitor: &mut impl Visitor) {
        let mut open: Vec<Node> = Vec::new();
        for index in 0..self.shape.entries.len() {
            let node = self.node(index);
            if node.is_token() {
                visitor.token(node);
            } else {
                visitor.enter(node);
                open.push(node);
            }
            while let Some(&parent) = open.last() {
                if parent.entry().end > index + 1 {
                    break;
                }
                visitor.leave(parent);
                open.pop();
            }
        }
    }

    fn node(&self, index: usize) -> Node<'_> {
        Node { tree: self, index }
    }
}

/// A token, or a rule or a call with its children.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    tree: &'a Tree<'a>,
    index: usize,
}

#[allow(dead_code)]
impl<'a> Node<'a> {
    /// The kind of the token, or the left side of the rule.
    pub fn name(self) -> &'a str {
        let kind = self.entry().kind;
        match NAMES.get(kind as usize) {
            Some(name) => name,
            None => &self.tree.other_names[&kind],
        }
    }

    /// The rule that was applied here.
    pub fn rule(self) -> Option<&'static Rule> {
        self.entry().rule
    }

    /// Whether it is a leaf.
    pub fn is_token(self) -> bool {
        self.entry().is_leaf
    }

    /// The bytes of the text that it covers. An empty rule stands before the next token.
    pub fn span(self) -> Range<usize> {
        let leaves = self.tree.shape.leaves.symbols();
        let own = self.tree.shape.leaves_of(self.index);
        let mut spans = leaves[own.clone()].iter().filter_map(Symbol::span);
        if let Some(first) = spans.next() {
            let last_end = spans.next_back().map_or(0, |last| last.end);
            return first.start..first.end.max(last_end);
        }
        let at = match leaves.get(own.end) {
            Some(next) => next.span().map(|span| span.start),
            None => leaves.last().and_then(Symbol::span).map(|span| span.end),
        };
        at.unwrap_or(0)..at.unwrap_or(0)
    }

    /// The text that it covers.
    pub fn text(self) -> &'a str {
        &self.tree.text[self.span()]
    }

    /// From left to right.
    pub fn children(self) -> impl Iterator<Item = Node<'a>> {
        let indices = self.tree.shape.children(self.index);
        indices.map(move |index| self.tree.node(index))
    }

    fn entry(self) -> &'a Entry {
        &self.tree.shape.entries[self.index]
    }
}

/// A tree's nodes in pre-order, so that a subtree is a range that begins with its root.
struct Shape {
    entries: Vec<Entry>,
    leaves: List,
}

impl Shape {
    fn leaves_of(&self, node: usize) -> Range<usize> {
        let next = self.entries.get(self.entries[node].end);
        let end = next.map_or(self.leaves.len(), |next| next.leaves_before);
        self.entries[node].leaves_before..end
    }

    fn children(&self, node: usize) -> impl Iterator<Item = usize> + '_ {
        let end = self.entries[node].end;
        let within = move |child: usize| (child < end).then_some(child);
        let next = move |&child: &usize| within(self.entries[child].end);
        std::iter::successors(within(node + 1), next)
    }
}

#[derive(Clone, Copy)]
struct Entry {
    kind: Kind,
    is_leaf: bool,
    rule: Option<&'static Rule>,
    /// The index past its subtree.
    end: usize,
    leaves_before: usize,
}

/// Makes a [`Shape`], node by node in pre-order.
#[derive(Default)]
struct Builder {
    entries: Vec<Entry>,
    leaves: Vec<Symbol>,
    /// The nodes that may get more children.
    open: Vec<usize>,
}

impl Builder {
    fn add(&mut self, kind: Kind, is_leaf: bool, rule: Option<&'static Rule>) {
        self.entries.push(Entry {
            kind,
            is_leaf,
            rule,
            end: self.entries.len() + 1,
            leaves_before: self.leaves.len(),
        });
    }

    fn leaf(&mut self, symbol: Symbol) {
        self.add(symbol.kind, true, None);
        self.leaves.push(symbol);
    }

    fn open(&mut self, kind: Kind, rule: Option<&'static Rule>) {
        self.open.push(self.entries.len());
        self.add(kind, false, rule);
    }

    fn close(&mut self) {
        if let Some(node) = self.open.pop() {
            self.entries[node].end = self.entries.len();
        }
    }

    fn finish(self, origin: Option<&'static Origin>) -> Shape {
        Shape {
            entries: self.entries,
            leaves: List::new(self.leaves, NO_KIND, origin),
        }
    }
}
