//! JFLAP's grammars: each character is a symbol, and capitals are the nonterminals.

use roxmltree::{Document, Node};

use super::Draft;
use crate::text::{Diagnostic, Place, quoted};

fn child<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.children().find(|it| it.has_tag_name(name)).map(|it| it.text().unwrap_or_default().trim())
}

/// Where the elements first nest deeper than in any file of JFLAP's. The XML reader recurses on them.
fn too_deep(text: &str) -> Option<usize> {
    let mut depth = 0usize;
    text.match_indices('<').map(|(at, _)| at).find(|&at| {
        let tag = text[at + 1..].split(['<', '>']).next().unwrap_or_default();
        if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !tag.starts_with(['!', '?']) && !tag.ends_with('/') {
            depth += 1;
        }
        depth > 32
    })
}

pub(super) fn read(text: &str) -> Result<Draft, Diagnostic> {
    if let Some(at) = too_deep(text) {
        return Err(Diagnostic::new(at..at + 1, "this is no JFLAP grammar: its elements nest too deeply"));
    }
    let document = Document::parse(text).map_err(|error| {
        let at = Place { line: error.pos().row as usize, column: error.pos().col as usize }.offset(text);
        Diagnostic::new(at..at, format!("this is not well-formed XML: {error}"))
    })?;
    let root = document.root_element();
    let fault = |node: Node, message: String| Diagnostic::new(node.range(), message);
    let kind = child(root, "type").ok_or_else(|| fault(root, "this is no JFLAP file: it has no <type>".into()))?;
    if kind != "grammar" {
        let what = match kind {
            "fa" => "a finite automaton".into(),
            "pda" => "a pushdown automaton".into(),
            "turing" => "a Turing machine".into(),
            "re" => "a regular expression".into(),
            other => format!("a structure of type {}", quoted(other)),
        };
        return Err(fault(root, format!("this JFLAP file holds {what}, and only grammars can be imported")));
    }
    let is_variable = |name: &str| name.chars().count() == 1 && name.starts_with(char::is_uppercase);
    let (mut rules, mut has_spaces) = (Vec::new(), false);
    for production in root.children().filter(|it| it.has_tag_name("production")) {
        let (left, right) =
            (child(production, "left").unwrap_or_default(), child(production, "right").unwrap_or_default());
        if !is_variable(left) {
            let message =
                format!("the left side {} is not one capital, so the grammar is not context-free", quoted(left));
            return Err(fault(production, message));
        }
        has_spaces |= right.contains(char::is_whitespace);
        let symbols = right.chars().filter(|c| !c.is_whitespace() && !matches!(right, "λ" | "ε"));
        rules.push((left.to_owned(), symbols.map(String::from).collect()));
    }
    let mut draft = Draft::plain(&rules, is_variable);
    draft
        .omitted
        .extend(has_spaces.then(|| "Spaces in right sides are left out; JFLAP takes them as terminals.".into()));
    Ok(draft)
}
