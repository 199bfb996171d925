//! The settings of a block.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::automata::sketch::Notation;
use crate::text::{Text, composed};
use crate::transfer::{self, Constant};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ParamKind {
    /// One line of text, with its default.
    Line(&'static str),
    /// Many lines, with a sample to show while there are none.
    Code(&'static str),
    /// With its default.
    Flag(bool),
    /// With its default.
    Number(u64),
    /// The first is the default.
    Choice(&'static [&'static str]),
    /// With the headings of the two columns.
    TextPairs([&'static str; 2]),
    NumberPairs([&'static str; 2]),
}

#[derive(Debug)]
pub(crate) struct ParamDef {
    pub name: &'static str,
    pub kind: ParamKind,
    pub help: &'static str,
    /// The choice, of another parameter, without which this one is unused.
    pub needs: Option<(&'static str, &'static str)>,
    /// For the text of a machine that can also be drawn.
    pub drawing: Option<&'static Notation>,
}

impl ParamDef {
    pub(crate) const fn new(name: &'static str, kind: ParamKind, help: &'static str) -> Self {
        Self {
            name,
            kind,
            help,
            needs: None,
            drawing: None,
        }
    }

    /// `running_sync` as "Running sync".
    pub(crate) fn label(&self) -> String {
        match self.name {
            "ebnf" => "EBNF".into(),
            name => name[..1].to_uppercase() + &name[1..].replace('_', " "),
        }
    }

    pub(crate) const fn only_if(self, param: &'static str, choice: &'static str) -> Self {
        Self {
            needs: Some((param, choice)),
            ..self
        }
    }

    pub(crate) const fn drawn(self, notation: &'static Notation) -> Self {
        Self {
            drawing: Some(notation),
            ..self
        }
    }

    pub(crate) fn default(&self) -> Param {
        match self.kind {
            ParamKind::Line(default) => Param::text(default),
            ParamKind::Code(_) => Param::text(""),
            ParamKind::Flag(default) => Param::Flag(default),
            ParamKind::Number(default) => Param::Number(default),
            ParamKind::Choice(choices) => Param::Choice(choices[0]),
            ParamKind::TextPairs(_) => Param::TextPairs(Arc::default()),
            ParamKind::NumberPairs(_) => Param::NumberPairs(Arc::default()),
        }
    }
}

/// A choice as people write it. Files and JSON have its name.
pub(crate) fn choice_label(name: &str) -> String {
    let label = match name {
        "Ll" => "LL(1)",
        "Lr0" => "LR(0)",
        "Slr" => "SLR(1)",
        "Lalr" | "Lr" => "LALR(1)",
        "Canonical" => "Canonical LR(1)",
        "Cyk" => "CYK",
        "TopDown" => "Top-down",
        "Chars" => "Characters",
        "Csv" => "Commas",
        "Whitespace" => "White space",
        "Chomsky" => "Chomsky normal form",
        "RemoveUnit" => "Remove unit rules",
        _ => return spaced(name),
    };
    label.into()
}

/// `LeftFactor` as "Left factor".
fn spaced(name: &str) -> String {
    let mut words = String::new();
    for letter in name.chars() {
        if letter.is_ascii_uppercase() && !words.is_empty() {
            words.extend([' ', letter.to_ascii_lowercase()]);
        } else {
            words.push(letter);
        }
    }
    words
}

/// A parameter's value. Cloning copies no text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Param {
    Text(Text),
    Flag(bool),
    Number(u64),
    Choice(#[serde(with = "transfer::constant")] Constant),
    TextPairs(Arc<Vec<(String, String)>>),
    NumberPairs(Arc<Vec<(u64, u64)>>),
}

impl Param {
    pub(crate) fn composed(self) -> Self {
        let of = |text: &String| composed(text).unwrap_or_else(|| text.clone());
        match &self {
            Self::Text(text) => composed(text).map_or(self, Self::text),
            Self::TextPairs(pairs) => Self::TextPairs(Arc::new(
                pairs.iter().map(|(a, b)| (of(a), of(b))).collect(),
            )),
            _ => self,
        }
    }

    pub(crate) fn text(text: impl Into<String>) -> Self {
        Self::Text(Arc::new(text.into()))
    }
}
