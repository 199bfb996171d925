//! What the driver prints for a word.

use serde::Deserialize;

#[derive(Debug, Deserialize)]
pub(super) enum Answer {
    Tree(Tree),
    Error(Error),
    /// Also if `accepts`, `check`, `parse` and `visit` differ among themselves.
    Panic(String),
}

#[derive(Debug, Deserialize)]
pub(super) struct Tree {
    pub size: usize,
    pub depth: usize,
    /// In pre-order. Empty if there are thousands.
    pub nodes: Vec<Node>,
}

#[derive(Debug, Deserialize)]
pub(super) struct Node {
    pub depth: usize,
    pub name: String,
    pub rule: Option<Rule>,
    pub is_token: bool,
    pub span: std::ops::Range<usize>,
}

#[derive(Debug, Deserialize)]
pub(super) struct Rule {
    pub number: u64,
    pub text: String,
}

#[derive(Debug, Deserialize)]
pub(super) struct Error {
    pub is_rejection: bool,
    pub node: String,
    pub place: Option<Place>,
    pub expected: Vec<String>,
    /// As it is displayed.
    pub reason: String,
}

#[derive(Debug, Deserialize)]
pub(super) struct Place {
    pub offset: usize,
    pub line: usize,
    pub column: usize,
}

impl Tree {
    /// The nodes with their spans, as `S 0..1 ( a 0..1 )`.
    pub(super) fn outline(&self) -> String {
        let mut parts = Vec::new();
        for (index, node) in self.nodes.iter().enumerate() {
            parts.push(format!("{} {:?}", node.name, node.span));
            let next_depth = self.nodes.get(index + 1).map_or(0, |next| next.depth);
            if next_depth > node.depth {
                parts.push("(".into());
            }
            parts.extend((next_depth..node.depth).map(|_| ")".into()));
        }
        parts.join(" ")
    }

    /// The node at `index`, and all below it.
    pub(super) fn subtree(&self, index: usize) -> &[Node] {
        let depth = self.nodes[index].depth;
        let later = self.nodes[index + 1..].iter();
        let below = later.take_while(|node| node.depth > depth).count();
        &self.nodes[index..=index + below]
    }
}
