//! The function that finds the next token.

use std::collections::BTreeSet;

use index_vec::IndexVec;

use super::graph::Graph;
use super::program::{Token, TokenId};
use super::scanner;
use crate::generate::code::Code;
use crate::generate::lexer::Lexer;
use crate::generate::names::Kinds;
use crate::generate::tables::Statics;
use crate::parse::tokenizer::outline::EffectOutline;
use crate::parse::tokenizer::rule::{Change, Output};
use crate::text::Name;

/// A copy of the tokenizer in each state of the machine lets the compiler go from a byte straight to what that state does
/// with its token. This is the most automaton states that all copies may have.
const MOST_COPIED: usize = 1_200;

/// The tokens that the machine may be given.
pub(super) fn all(lexer: &Lexer, kinds: &mut Kinds) -> IndexVec<TokenId, Token> {
    let mut names: BTreeSet<Name> = BTreeSet::new();
    let mut tokens = IndexVec::new();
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
    tokens.extend(
        names
            .into_iter()
            .map(|name| Token::Named(kinds.of(&name), name)),
    );
    tokens.push(Token::Marker(kinds.of(&lexer.marker), lexer.marker.clone()));
    if is_named_by_text {
        tokens.push(Token::Unknown);
    }
    tokens
}

/// Defines `next_kind`, which so many states of the machine call.
pub(super) fn write(lexer: &Lexer, callers: usize, statics: &mut Statics, code: &mut Code) {
    let graphs: Vec<Graph> = lexer.modes.iter().map(|it| Graph::of(&it.dfa)).collect();
    let name = |mode: &crate::generate::lexer::Mode| {
        statics.identifiers.lower(&format!("scan {}", mode.name))
    };
    let scanners: Vec<String> = lexer.modes.iter().map(name).collect();
    let size: usize = graphs.iter().map(|graph| graph.nodes.len()).sum();
    let inline = if size * callers <= MOST_COPIED {
        "always"
    } else {
        "never"
    };
    code.item("The kind of the next token.");
    code.line("#[allow(unused, clippy::all)]");
    code.line(format!("#[inline({inline})]"));
    code.open("fn next_kind(cursor: &mut Cursor, lexing: &mut Lexing) -> Kind {");
    code.open("loop {");
    code.line("let Cursor { text, is_last, at: start, .. } = *cursor;");
    let scan = |scanner: &String| format!("{scanner}(text, start, is_last, &mut lexing.wasted)");
    if let [only] = &scanners[..] {
        code.line(format!("let (rule, end) = {};", scan(only)));
    } else {
        code.open("let (rule, end) = match lexing.mode {");
        for (mode, scanner) in scanners.iter().enumerate() {
            code.line(format!("{mode} => {},", scan(scanner)));
        }
        code.line("_ => return GIVE_UP,");
        code.close("};");
    }
    code.line("cursor.at = end;");
    effects(lexer, &mut statics.kinds, code);
    code.close("}");
    code.close("}");
    for ((mode, graph), name) in lexer.modes.iter().zip(&graphs).zip(&scanners) {
        scanner::write(lexer, mode, graph, name, code);
    }
}

fn effects(lexer: &Lexer, kinds: &mut Kinds, code: &mut Code) {
    let marker = kinds.of(&lexer.marker);
    code.open("match rule {");
    for (rule, effect) in lexer.effects.iter().enumerate() {
        // Of rules that do the same, the automata name only the first.
        let is_first = !lexer.effects[..rule].contains(effect);
        if is_first && let Some(statements) = statements(effect, marker, kinds) {
            let comment = lexer.describe(rule);
            code.line(format!(
                "{rule} => {{ {} }} // {comment}",
                statements.join(" ")
            ));
        }
    }
    let is_nothing = |rule: usize| {
        let effect = &lexer.effects[rule];
        effect.output == Some(Output::Skip) && effect.changes.is_empty()
    };
    let modes = lexer.modes.iter().enumerate();
    let ending = modes.filter(|(index, mode)| mode.at_end.map_or(*index == 0, is_nothing));
    let ending = Vec::from_iter(ending.map(|(index, _)| index.to_string())).join(" | ");
    if !ending.is_empty() {
        code.line(format!(
            "AT_END if matches!(lexing.mode, {ending}) => return {marker},"
        ));
    }
    code.line("NEEDS_MORE => return NEEDS_MORE,");
    code.line("_ => return GIVE_UP,");
    code.close("}");
}

/// What a rule does, unless that is left to the whole model.
fn statements(effect: &EffectOutline, marker: usize, kinds: &mut Kinds) -> Option<Vec<String>> {
    if effect.stops || effect.context.is_some() {
        return None;
    }
    let mut statements: Vec<String> = Vec::new();
    for change in &effect.changes {
        statements.push(match change {
            Change::Go(mode) => format!("lexing.mode = {mode};"),
            Change::Push(mode) => format!("lexing.outer_modes.push(lexing.mode); lexing.mode = {mode};"),
            Change::Pop => "let Some(outer) = lexing.outer_modes.pop() else { return GIVE_UP }; lexing.mode = outer;".into(),
        });
    }
    statements.push(match &effect.output {
        Some(Output::Token(name)) if kinds.of(name) == marker => return None,
        Some(Output::Error(_)) => return None,
        Some(Output::Token(name)) => format!("return cursor.token(start, {});", kinds.of(name)),
        Some(Output::Skip) if effect.changes.is_empty() => "continue;".into(),
        Some(Output::Skip) => "cursor.joined = None;".into(),
        Some(Output::More) => "cursor.joined.get_or_insert(start);".into(),
        None => format!(
            "return match known_kind(&text[start..end]) {{ Some({marker}) => GIVE_UP, \
             kind => cursor.token(start, kind.unwrap_or(UNKNOWN)) }};"
        ),
    });
    Some(statements)
}
