//! The comments in a grammar's text, which a rewriting keeps by the rules that they stood with.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Comments {
    /// Those about the whole grammar, or about its declarations.
    heading: String,
    /// In the order of the text.
    on_rules: Vec<OnRule>,
    /// Those that no rule has followed yet, and in the end those after the last rule.
    loose: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct OnRule {
    left: String,
    lines: String,
}

impl Comments {
    pub(super) fn add_line(&mut self, line: &str) {
        self.loose += line;
        self.loose.push('\n');
    }

    /// The lines just added are about no rule.
    pub(super) fn end_heading(&mut self) {
        self.heading += &std::mem::take(&mut self.loose);
    }

    /// The lines just added are about a rule of `left`.
    pub(super) fn attach_to(&mut self, left: &str) {
        if !self.loose.is_empty() {
            let lines = std::mem::take(&mut self.loose);
            self.on_rules.push(OnRule {
                left: left.into(),
                lines,
            });
        }
    }

    /// The heading and the declarations, then each group of rules under the comments on its left side. Comments on
    /// rules that are gone come last.
    pub(super) fn around(&self, declarations: &str, groups: &[(&str, String)]) -> String {
        let mut unplaced = HashMap::<&str, String>::new();
        for comment in &self.on_rules {
            *unplaced.entry(&comment.left).or_default() += &comment.lines;
        }
        let mut text = self.heading.clone();
        // A blank line keeps the heading from being read as a comment on the first rule.
        if !text.is_empty() && declarations.is_empty() {
            text.push('\n');
        }
        text += declarations;
        for (left, rules) in groups {
            text += &unplaced.remove(left).unwrap_or_default();
            text += rules;
        }
        for comment in &self.on_rules {
            if unplaced.contains_key(comment.left.as_str()) {
                text += &comment.lines;
            }
        }
        text + &self.loose
    }
}
