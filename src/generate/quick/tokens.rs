//! The functions that find the next token.
//!
//! Where there is room, each state of the machine has one that knows only the tokens that the state expects. Most of them
//! are a test or two, from which the compiler goes straight on to what the state does with that token.

use std::collections::BTreeSet;

use index_vec::IndexVec;
use indexmap::IndexSet;

use super::graph::Graph;
use super::program::{Token, TokenId};
use super::scanner::{Ending, Scanner};
use crate::generate::code::Code;
use crate::generate::lexer::Lexer;
use crate::generate::names::{Kind, Kinds};
use crate::parse::tokenizer::outline::EffectOutline;
use crate::parse::tokenizer::rule::{Change, Output};
use crate::text::{Name, quoted, series};

/// The most states of automata that all copies of these functions may have.
const MOST_COPIED: usize = 600;

/// The tokens that the machine may be given.
pub(super) fn all(lexer: &Lexer, kinds: &mut Kinds) -> IndexVec<TokenId, Token> {
    let mut names: BTreeSet<Name> = BTreeSet::new();
    for effect in &lexer.effects {
        if let Some(Output::Token(name)) = &effect.output {
            names.insert(name.as_str().into());
        }
    }
    let is_named_by_text = lexer.effects.iter().any(|effect| effect.output.is_none());
    if is_named_by_text {
        names.extend(kinds.names().cloned());
    }
    names.remove(&lexer.marker);
    let mut names = Vec::from_iter(names);
    names.sort_by_key(|name| kinds.of(name));
    let named = |name: Name| Token::Named(kinds.of(&name), name);
    let mut tokens: IndexVec<TokenId, Token> = names.into_iter().map(named).collect();
    tokens.push(Token::Marker(kinds.of(&lexer.marker), lexer.marker.clone()));
    if is_named_by_text {
        tokens.push(Token::Unknown);
    }
    tokens
}

/// The names of the tokens that a state expects. With none, it may be any.
pub(super) type Expected = Option<BTreeSet<Name>>;

pub(super) struct Readers<'a> {
    lexer: &'a Lexer,
    /// Whether each state has its own.
    is_specialised: bool,
    /// One for each function.
    expected: IndexSet<Expected>,
    /// The function that each state calls.
    calls: Vec<usize>,
}

impl<'a> Readers<'a> {
    pub(super) fn new(lexer: &'a Lexer, may_specialise: bool) -> Self {
        let is_named_by_rule = lexer.effects.iter().all(|it| it.output.is_some());
        Self {
            lexer,
            is_specialised: may_specialise && is_named_by_rule && lexer.modes.len() == 1,
            expected: IndexSet::new(),
            calls: Vec::new(),
        }
    }

    /// The name of the function for a state that expects these tokens.
    pub(super) fn function(&mut self, tokens: impl Iterator<Item = Name>) -> String {
        let expected = self.is_specialised.then(|| tokens.collect());
        let (index, _) = self.expected.insert_full(expected);
        self.calls.push(index);
        self.name(index)
    }

    fn name(&self, index: usize) -> String {
        match self.is_specialised {
            true => format!("next_token_{index}"),
            false => "next_token".into(),
        }
    }

    /// Gives false, and writes nothing, if a function for each state would be too much code.
    pub(super) fn write(&self, kinds: &mut Kinds, code: &mut Code) -> bool {
        let mut scanners = Vec::new();
        let mut copied = 0;
        for (index, expected) in self.expected.iter().enumerate() {
            let scanner = self.scanner(expected, kinds);
            let size: usize = scanner.graphs.iter().map(|it| it.nodes.len()).sum();
            copied += size * self.calls.iter().filter(|&&it| it == index).count();
            if copied > MOST_COPIED && self.is_specialised {
                return false;
            }
            scanners.push(scanner);
        }
        for (index, scanner) in scanners.iter().enumerate() {
            match &self.expected[index] {
                None => code.item("The kind of the next token."),
                Some(names) if names.is_empty() => {
                    code.item("The kind of the next token, where only the end may come.")
                }
                Some(names) => {
                    let names = series(names.iter().map(|name| quoted(name)), "or");
                    code.item(format!(
                        "The kind of the next token, where {names} is expected."
                    ));
                }
            }
            let inline = if copied <= MOST_COPIED {
                "always"
            } else {
                "never"
            };
            code.line("#[allow(unused, clippy::all)]");
            code.line(format!("#[inline({inline})]"));
            scanner.write(&self.name(index), code);
        }
        true
    }

    fn scanner(&self, expected: &Expected, kinds: &mut Kinds) -> Scanner<'a> {
        let lexer = self.lexer;
        let joins = lexer.joins();
        let marker = kinds.of(&lexer.marker);
        let mut ending = |effect: &EffectOutline| match (&effect.output, expected) {
            (Some(Output::Token(name)), Some(names)) if !names.contains(name.as_str()) => None,
            _ => ending(effect, joins, marker, kinds),
        };
        let endings: Vec<Option<Ending>> = lexer.effects.iter().map(&mut ending).collect();
        let is_coded = |rule: u32| endings[rule as usize].is_some();
        let graphs = lexer
            .modes
            .iter()
            .map(|mode| Graph::of(&mode.dfa, &is_coded));
        Scanner {
            lexer,
            graphs: graphs.collect(),
            endings,
        }
    }
}

/// What a rule does, unless that is left to the tables.
fn ending(effect: &EffectOutline, joins: bool, marker: Kind, kinds: &mut Kinds) -> Option<Ending> {
    if effect.stops || effect.context.is_some() {
        return None;
    }
    let change = |change: &Change<usize>| match change {
        Change::Go(mode) => format!("lexing.mode = {mode};"),
        Change::Push(mode) => format!("lexing.push({mode});"),
        Change::Pop => "if lexing.pop().is_none() { return GIVE_UP; }".into(),
    };
    let mut statements: Vec<String> = effect.changes.iter().map(change).collect();
    let kind = match &effect.output {
        Some(Output::Token(name)) if kinds.of(name) == marker => return None,
        Some(Output::Error(_)) => return None,
        Some(Output::Token(name)) => Some(kinds.of(name).to_string()),
        Some(Output::Skip) => {
            if joins && !effect.changes.is_empty() {
                statements.push("lexing.joined = None;".into());
            }
            None
        }
        Some(Output::More) => {
            statements.push("lexing.joined.get_or_insert(start);".into());
            None
        }
        None => Some(format!("kind_of_text(&text[start..at], {marker})")),
    };
    if joins && kind.is_some() {
        statements.push("let start = lexing.joined.take().unwrap_or(start);".into());
    }
    Some(Ending { statements, kind })
}
