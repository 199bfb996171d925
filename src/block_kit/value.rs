//! What wires carry.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::automata::finite::Automaton;
use crate::grammar::Grammar;
use crate::limits;
use crate::parse::Tree;
use crate::text::{Alphabet, END_MARKER, Name, Symbols, Text, grouped, printable, quoted, shorten};
use crate::transfer::shared;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Type {
    Int,
    IntList,
    Text,
    SymbolList,
    SymbolSet,
    RuleList,
    Grammar,
    Tree,
    Automaton,
}

impl Type {
    pub(crate) const ALL: &[Self] = &[
        Self::SymbolList,
        Self::Int,
        Self::IntList,
        Self::Text,
        Self::SymbolSet,
        Self::RuleList,
        Self::Grammar,
        Self::Tree,
        Self::Automaton,
    ];
    /// In the same order.
    pub(crate) const NAMES: &[&str] = &[
        "SymbolList",
        "Int",
        "IntList",
        "Text",
        "SymbolSet",
        "RuleList",
        "Grammar",
        "Tree",
        "Automaton",
    ];

    /// The label on the canvas, and the colour of its ports and wires.
    pub(crate) fn look(self) -> (&'static str, u32) {
        match self {
            Type::Int => ("Int+", 0xD7D069),
            Type::IntList => ("[Int+]", 0x45D1FB),
            Type::Text => ("Text", 0x69FB45),
            Type::SymbolList => ("[Symbol]", 0x606AE0),
            Type::SymbolSet => ("{Symbol}", 0x44FBCD),
            Type::RuleList => ("[Rule]", 0xD0DC64),
            Type::Grammar => ("Grammar", 0xE2EC54),
            Type::Tree => ("Tree", 0xE88AD0),
            Type::Automaton => ("Automaton", 0xF29A5C),
        }
    }

    /// Whether a display shows it as a picture.
    pub(crate) fn is_drawn(self) -> bool {
        matches!(self, Type::Tree | Type::Automaton)
    }

    /// Whether a wire may carry this type into an input of type `input`.
    pub(crate) fn fits(self, input: Type) -> bool {
        use Type::*;
        self == input
            || matches!(
                (self, input),
                (Int, IntList) | (Text, SymbolSet) | (SymbolSet, SymbolList)
            )
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Value {
    Int(u64),
    IntList(#[serde(with = "shared")] Arc<Vec<u64>>),
    Text(#[serde(with = "shared")] Text),
    SymbolList(Symbols),
    SymbolSet(Arc<BTreeSet<Name>>),
    RuleList(#[serde(with = "shared")] Arc<Grammar>),
    Grammar(#[serde(with = "shared")] Arc<Grammar>),
    Tree(#[serde(with = "shared")] Arc<Tree>),
    Automaton(#[serde(with = "shared")] Arc<Automaton>),
}

impl Value {
    pub(crate) fn ints(list: Vec<u64>) -> Self {
        Self::IntList(Arc::new(list))
    }

    pub(crate) fn text(text: impl Into<String>) -> Self {
        Self::Text(Arc::new(text.into()))
    }

    pub(crate) fn set(names: impl IntoIterator<Item = Name>) -> Self {
        Self::SymbolSet(Arc::new(names.into_iter().collect()))
    }

    /// The value as an input of type `input` sees it.
    pub(crate) fn converted(&self, input: Type) -> Self {
        match (self, input) {
            (Self::Int(number), Type::IntList) => Self::ints(vec![*number]),
            (Self::Text(text), Type::SymbolSet) => {
                Self::set((!text.is_empty()).then(|| text.as_str().into()))
            }
            (Self::SymbolSet(set), Type::SymbolList) => {
                Self::SymbolList(Symbols::from_names(END_MARKER, set.iter()))
            }
            _ => self.clone(),
        }
    }

    /// About how much memory it takes. A text takes none, since it belongs to the model.
    #[inline]
    pub(crate) fn bytes(&self) -> usize {
        match self {
            Self::Int(_) | Self::Text(_) => 0,
            Self::IntList(list) => size_of_val(&list[..]),
            // A symbol's number, and its place in the text.
            Self::SymbolList(list) => list.len() * 5,
            Self::SymbolSet(set) => set.len() * size_of::<Name>(),
            // A rule, with a right side of a few symbols.
            Self::RuleList(grammar) | Self::Grammar(grammar) => grammar.rules.len() * 128,
            Self::Tree(tree) => tree.bytes(),
            Self::Automaton(automaton) => automaton.len() * 32 + automaton.transitions() * 8,
        }
    }

    /// Whether one is the other, or both are views of one list.
    pub(crate) fn shares_memory_with(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::IntList(a), Self::IntList(b)) => Arc::ptr_eq(a, b),
            (Self::SymbolList(a), Self::SymbolList(b)) => std::ptr::eq(a.raw().0, b.raw().0),
            (Self::SymbolSet(a), Self::SymbolSet(b)) => Arc::ptr_eq(a, b),
            (Self::RuleList(a) | Self::Grammar(a), Self::RuleList(b) | Self::Grammar(b)) => {
                Arc::ptr_eq(a, b)
            }
            (Self::Tree(a), Self::Tree(b)) => Arc::ptr_eq(a, b),
            (Self::Automaton(a), Self::Automaton(b)) => Arc::ptr_eq(a, b),
            _ => false,
        }
    }

    pub(crate) fn to_json(&self) -> serde_json::Value {
        fn names<'a>(names: impl Iterator<Item = &'a Name>) -> serde_json::Value {
            names.map(|name| json!(**name)).collect()
        }
        let rules = |grammar: &Grammar| -> serde_json::Value {
            let rule = |rule: &crate::grammar::Rule| {
                let right = names(rule.right.iter().map(|&sym| grammar.name(sym)));
                json!({"number": rule.number, "left": *grammar.nonterminals[rule.left], "right": right})
            };
            grammar.rules.iter().map(rule).collect()
        };
        match self {
            Self::Int(number) => json!(number),
            Self::IntList(list) => json!(**list),
            Self::Text(text) => json!(**text),
            Self::SymbolList(list) => names(list.names()),
            Self::SymbolSet(set) => names(set.iter()),
            Self::Tree(tree) => {
                serde_json::from_str(&tree.to_json(limits::JSON_TREE_DEPTH)).unwrap_or_default()
            }
            Self::Automaton(it) => json!({
                "states": it.len(),
                "transitions": it.transitions(),
                "deterministic": it.is_deterministic(),
                "alphabet": names(it.letters.iter()),
            }),
            Self::RuleList(grammar) => rules(grammar),
            Self::Grammar(grammar) => json!({
                "nonterminals": names(grammar.nonterminals.iter().collect::<BTreeSet<_>>().into_iter()),
                "terminals": names(grammar.terminals.iter().collect::<BTreeSet<_>>().into_iter()),
                "rules": rules(grammar),
                "start": *grammar.nonterminals[grammar.start],
            }),
        }
    }

    /// The value for a person to read, with at most `most` of its items. The cost does not depend on the rest.
    pub(crate) fn show(&self, most: usize) -> String {
        let name = |name: &Name| {
            if name.contains(char::is_whitespace) {
                quoted(name)
            } else {
                shorten(name, 40).into()
            }
        };
        let shown = match self {
            Self::Int(number) => number.to_string(),
            Self::IntList(list) => show_ints(list, most),
            Self::Text(text) if text.is_empty() => "ε".into(),
            Self::Text(text) => shorten(text, most * 8).into(),
            Self::SymbolList(list) if list.is_empty() => "ε".into(),
            Self::SymbolList(list) => some_of(list.names().map(name), most, " "),
            Self::SymbolSet(set) => format!("{{{}}}", some_of(set.iter().map(name), most, ", ")),
            Self::Tree(tree) => tree.show(most),
            Self::Automaton(it) => it.summary(),
            Self::RuleList(grammar) | Self::Grammar(grammar) => some_of(
                grammar.rules.indices().map(|rule| grammar.show_rule(rule)),
                most,
                "\n",
            ),
        };
        printable(&shown).into()
    }
}

pub(crate) fn some_of(
    items: impl ExactSizeIterator<Item = String>,
    most: usize,
    separator: &str,
) -> String {
    let rest = (items.len() > most).then(|| format!("… ({} in all)", grouped(items.len() as u64)));
    items
        .take(most)
        .chain(rest)
        .collect::<Vec<_>>()
        .join(separator)
}

pub(crate) fn show_ints(list: &[u64], most: usize) -> String {
    format!("[{}]", some_of(list.iter().map(u64::to_string), most, ", "))
}

/// The tokens before which a component may stop.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Ends {
    pub every: bool,
    /// The end marker of whatever list is read.
    pub marker: bool,
    pub listed: BTreeSet<Name>,
}

impl From<crate::parse::calls::TokenSet> for Ends {
    fn from(tokens: crate::parse::calls::TokenSet) -> Self {
        Self {
            every: tokens.has_all,
            marker: tokens.has_all,
            listed: tokens.names,
        }
    }
}

impl Ends {
    pub(crate) const MARKER: Self = Self {
        every: false,
        marker: true,
        listed: BTreeSet::new(),
    };
    pub(crate) const EVERY: Self = Self {
        every: true,
        marker: true,
        listed: BTreeSet::new(),
    };

    pub(crate) fn add(&mut self, other: &Self) {
        self.every |= other.every;
        self.marker |= other.marker;
        self.listed.extend(other.listed.iter().cloned());
    }

    pub(crate) fn allows(&self, tokens: &Symbols, index: usize) -> bool {
        self.allows_number(tokens.alphabet(), tokens.id(index))
    }

    /// The same for a symbol of an alphabet, in which number 0 is the end marker.
    pub(crate) fn allows_number(&self, alphabet: &Alphabet, id: usize) -> bool {
        self.every || (self.marker && id == 0) || self.listed.contains(&alphabet[id])
    }

    /// The symbols as a message names them.
    pub(crate) fn described(&self, marker: &str) -> Vec<String> {
        let listed = self
            .listed
            .iter()
            .filter(|name| ***name != *marker)
            .map(|name| quoted(name));
        listed
            .chain(
                (self.marker || self.listed.contains(marker))
                    .then(|| "the end of the input".into()),
            )
            .collect()
    }

    /// `{b, $}`, or "any token".
    pub(crate) fn show(&self, marker: &str) -> String {
        if self.every {
            return "any token".into();
        }
        let names = self
            .listed
            .iter()
            .map(|name| &**name)
            .filter(|name| !(self.marker && *name == marker));
        let names: Vec<String> = names
            .chain(self.marker.then_some(marker))
            .map(String::from)
            .collect();
        format!("{{{}}}", printable(&some_of(names.into_iter(), 40, ", ")))
    }
}
