//! The numbers and texts of one system as variables that are kept up while tokens go by, and the checks on them.

use std::collections::HashMap;

use super::program::{PointId, Program, Watcher};
use crate::block_kit::Value;
use crate::generate::code::{byte_string, commas};
use crate::generate::names::Identifiers;
use crate::generate::nodes::relation;
use crate::generate::system::{Source, System};
use crate::model::Socket;

const TOKEN_TEXT: &str = "cursor.span().of(cursor.text)";

/// A variable with the spans of some tokens.
struct Texts {
    variable: String,
    /// An `Option`, and not a `Vec`.
    is_one: bool,
}

pub(super) struct Variables<'a> {
    system: &'a System<'a>,
    /// Whether it may be called within a call of itself.
    is_recursive: bool,
    /// By the node that gives it: a component's steps, an Inlet, a Length or a Digits.
    numbers: HashMap<usize, String>,
    texts: HashMap<usize, Texts>,
    /// The variables that a call within the same callee must put back.
    pub to_save: Vec<String>,
}

/// What is to be done around a component, for a node that looks at what that has parsed.
pub(super) struct Watch {
    pub before: String,
    pub after: Option<String>,
}

impl<'a> Variables<'a> {
    pub(super) fn new(system: &'a System<'a>, is_recursive: bool) -> Self {
        Self {
            system,
            is_recursive,
            numbers: HashMap::new(),
            texts: HashMap::new(),
            to_save: Vec::new(),
        }
    }

    /// Declares a number.
    pub(super) fn declare(&mut self, program: &mut Program, variable: &str) {
        (program.declarations).push(format!("let mut {variable}: u64 = 0;"));
        if self.is_recursive {
            self.to_save.push(variable.into());
        }
    }

    /// Declares the number that a node gives.
    pub(super) fn give(&mut self, program: &mut Program, node: usize, variable: &str) {
        self.declare(program, variable);
        self.numbers.insert(node, variable.into());
    }

    /// Calls may overwrite texts, which are not put back.
    pub(super) fn before_calls(&mut self) {
        if self.is_recursive {
            self.texts.clear();
        }
    }

    pub(super) fn number(&self, source: Source) -> Option<String> {
        match source {
            Source::Constant(Value::Int(number)) => Some(format!("{number}_u64")),
            Source::Constant(_) => None,
            Source::Output(socket) => {
                let port = self.system.canvas.model.output_def(socket);
                let number = self.numbers.get(&socket.node);
                number
                    .filter(|_| port.ty == crate::block_kit::Type::Int)
                    .cloned()
            }
        }
    }

    /// The conditions that a component's restrictions put on its steps.
    pub(super) fn restrictions(&self, node: usize, steps: &str) -> Option<Vec<String>> {
        let mut conditions = Vec::new();
        for (port, operator) in [
            ("sync", "=="),
            ("not_sync", "!="),
            ("min_steps", ">="),
            ("max_steps", "<="),
        ] {
            match self.system.source(node, port) {
                None => {}
                Some(Source::Constant(Value::IntList(counts))) if counts.is_empty() => {}
                Some(Source::Constant(Value::IntList(counts))) => {
                    let not = if port == "sync" { "" } else { "!" };
                    conditions.push(format!(
                        "{not}[{}].contains(&{steps})",
                        commas(counts.iter())
                    ));
                }
                Some(source) => {
                    conditions.push(format!("{steps} {operator} {}", self.number(source)?))
                }
            }
        }
        Some(conditions)
    }

    /// Sets up a Length, a Digits or a Texts. `reader` is its component, unless that makes calls.
    pub(super) fn watch(
        &mut self,
        program: &mut Program,
        identifiers: &mut Identifiers,
        node: usize,
        reader: Option<PointId>,
    ) -> Option<Watch> {
        let block = self.system.block(node);
        let id = self.system.id(node);
        let variable = identifiers.lower(id);
        let seen = identifiers.lower(&format!("{id} seen"));
        let mut declare =
            |ty| (program.declarations).push(format!("let mut {seen}: {ty} = Default::default();"));
        let mut only = Vec::new();
        let (statement, watch) = match block.def.name {
            "Length" => {
                declare("u64");
                self.give(program, node, &variable);
                only.extend(Some(block.text("only").to_string()).filter(|it| !it.is_empty()));
                let size = match block.choice("unit") {
                    "Characters" => "cursor.span().characters(cursor.text)".into(),
                    "Bytes" => format!("{TOKEN_TEXT}.len() as u64"),
                    _ => "1".into(),
                };
                program.reads_spans |= size != "1";
                let watch = Watch {
                    before: format!("{variable} = {seen};"),
                    after: Some(format!("{variable} = {seen} - {variable};")),
                };
                (format!("{seen} += {size};"), watch)
            }
            "Digits" => {
                reader?;
                declare("Digits");
                self.give(program, node, &variable);
                program.reads_spans = true;
                let ignored = byte_string(block.text("ignore"));
                let watch = Watch {
                    before: format!("{seen} = Digits::default();"),
                    after: Some(format!(
                        "{variable} = match {seen}.number() {{ Some(it) => it, None => return false }};"
                    )),
                };
                (format!("{seen}.add({TOKEN_TEXT}, {ignored});"), watch)
            }
            "Texts" => {
                only.extend(block.text("only").split_whitespace().map(String::from));
                self.watch_texts(program, node, variable, &seen, reader.is_some())?
            }
            _ => return None,
        };
        program.watchers.push(Watcher {
            reader,
            only,
            statement,
        });
        Some(watch)
    }

    fn watch_texts(
        &mut self,
        program: &mut Program,
        node: usize,
        variable: String,
        seen: &str,
        has_no_calls: bool,
    ) -> Option<(String, Watch)> {
        program.keeps_spans = true;
        let which = self.system.block(node).choice("which");
        let is_one = which != "All";
        let ty = if is_one { "Option" } else { "Vec" };
        (program.declarations).push(format!(
            "let mut {variable}: {ty}<Span> = Default::default();"
        ));
        let around_calls = |end: &str| Watch {
            before: format!("{seen}.begin();"),
            after: Some(format!("{variable} = {seen}.{end}();")),
        };
        let watched = match which {
            "First" => (
                format!("{seen}.seen.get_or_insert(cursor.span());"),
                around_calls("end_first"),
            ),
            "Last" => (
                format!("{seen}.seen = Some(cursor.span());"),
                around_calls("end_last"),
            ),
            // Without calls the list is its component's alone. With them, it would go on growing afterwards.
            _ if has_no_calls => {
                let watch = Watch {
                    before: format!("{variable}.clear();"),
                    after: None,
                };
                (format!("{variable}.push(cursor.span());"), watch)
            }
            _ => return None,
        };
        if is_one {
            (program.declarations).push(format!("let mut {seen} = OneToken::default();"));
        }
        self.texts.insert(node, Texts { variable, is_one });
        Some(watched)
    }

    fn texts(&self, source: Source) -> Option<&Texts> {
        match source {
            Source::Output(Socket { node, .. }) => self.texts.get(&node),
            Source::Constant(_) => None,
        }
    }

    /// The condition on which a check accepts, if its inputs are known by now.
    pub(super) fn check(&self, node: usize) -> Option<String> {
        let block = self.system.block(node);
        let source = |port| self.system.source(node, port);
        if block.def.name == "Compare" {
            let number = self.number(source("number")?)?;
            let bound = self.number(source("bound")?)?;
            let (operator, _) = relation(block);
            return Some(format!("{number} {operator} {bound}"));
        }
        let list = &self.texts(source("in")?)?.variable;
        let is_allowed = match source("those") {
            None => return Some(format!("are_all_different(cursor.text, {list}.as_slice())")),
            Some(Source::Constant(Value::SymbolList(those))) => {
                let has_marker = those.origin().is_some() && those.ends_with_marker();
                let names = those.names().take(those.len() - usize::from(has_marker));
                let names: Vec<String> = names.map(|name| byte_string(name)).collect();
                names.first()?;
                format!("matches!(it.of(cursor.text), {})", names.join(" | "))
            }
            Some(those) => {
                // Among many, it would take quadratic time.
                let those = &self.texts(those).filter(|it| it.is_one)?.variable;
                format!("{those}.is_some_and(|that| that.of(cursor.text) == it.of(cursor.text))")
            }
        };
        Some(format!("{list}.iter().all(|it| {is_allowed})"))
    }
}
