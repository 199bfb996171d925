//! A Tokenizer's statics.

use std::sync::Arc;

use super::code::{commas, option, string};
use super::dfa::Dfa;
use super::system::System;
use super::tables::Statics;
use crate::block_kit::{Block, Value};
use crate::blocks::parsers::tokenizer;
use crate::model::Error;
use crate::parse::tokenizer::outline::{EffectOutline, Outline};
use crate::parse::tokenizer::rule::{Change, Output};
use crate::text::{END_MARKER, Name, Speller, quoted};

/// A tokenizer whose statics are written.
pub(super) struct Lexer {
    pub name: String,
    pub marker: Name,
    pub modes: Vec<Mode>,
    pub effects: Vec<EffectOutline>,
}

pub(super) struct Mode {
    pub name: Name,
    pub dfa: Dfa,
    pub dfa_name: String,
    pub at_end: Option<usize>,
}

/// The runtime's `Origin`.
pub(super) fn origin(speller: &dyn Speller) -> String {
    let separator = string(speller.separator());
    let lacks_error = speller.spell("error").is_err();
    format!("Origin {{ separator: {separator}, lacks_error: {lacks_error} }}")
}

impl Lexer {
    pub(super) fn write(system: &System, node: usize, out: &mut Statics) -> Result<Self, Error> {
        let id = system.id(node);
        let marker: Name = match system.constant(node, "end_marker") {
            Some(Value::Text(marker)) => marker.as_str().into(),
            _ => END_MARKER.into(),
        };
        let tokenizer: Arc<_> = tokenizer::of_block(system.block(node), &marker)
            .ok_or_else(|| system.refusal(node, "it is in error"))?;
        let Outline { modes, effects } = tokenizer.outline();
        // A cell has 16 bits for its rule.
        if effects.len() >= usize::from(u16::MAX) {
            return Err(system.refusal(node, "it has too many rules; join some with ‘|’"));
        }
        let first_alike = |effect| effects.iter().position(|other| other == effect);
        let same_as: Vec<usize> = effects.iter().filter_map(first_alike).collect();
        let mut lexer = Self {
            name: out.identifiers.upper(id, "tokenizer"),
            marker,
            modes: Vec::new(),
            effects,
        };
        for mode in modes {
            lexer.modes.push(Mode {
                dfa: Dfa::minimal(&mode.automaton, |rule| same_as[rule as usize] as u32),
                dfa_name: out.identifiers.upper(id, &mode.name),
                name: mode.name,
                at_end: mode.at_end,
            });
        }
        let effects = lexer.effects.iter().map(|it| effect(id, it, out)).collect();
        lexer.write_statics(&about(id, system.block(node)), &*tokenizer, effects, out);
        Ok(lexer)
    }

    fn write_statics(
        &self,
        about: &str,
        speller: &dyn Speller,
        effects: Vec<String>,
        out: &mut Statics,
    ) {
        let code = &mut out.code;
        code.item(about);
        code.open(format!("static {}: Tokenizer = Tokenizer {{", self.name));
        code.line(format!("marker: {},", out.kinds.of(&self.marker)));
        code.line(format!("origin: {},", origin(speller)));
        code.open("modes: &[");
        for mode in &self.modes {
            let name = string(&mode.name);
            let dfa = &mode.dfa_name;
            let at_end = option(mode.at_end);
            code.line(format!(
                "Mode {{ name: {name}, dfa: &{dfa}, at_end: {at_end} }},"
            ));
        }
        code.close("],");
        code.open("effects: &[");
        for (rule, effect) in effects.iter().enumerate() {
            code.line(format!("{effect}, // {rule}: {}", self.describe(rule)));
        }
        code.close("],");
        code.close("};");
        for mode in &self.modes {
            let about = format!("Its automaton in the state {}.", quoted(&mode.name));
            mode.dfa.write(code, &mode.dfa_name, &about);
        }
    }

    /// Whether a token may be made of several matches.
    pub(super) fn joins(&self) -> bool {
        let mut outputs = self.effects.iter().map(|effect| &effect.output);
        outputs.any(|output| *output == Some(Output::More))
    }

    /// What a rule gives, for a comment.
    pub(super) fn describe(&self, rule: usize) -> String {
        match &self.effects[rule].output {
            Some(Output::Token(name)) => quoted(name),
            Some(Output::Skip) => "skip".into(),
            Some(Output::More) => "more".into(),
            Some(Output::Error(_)) => "error".into(),
            None => "its own text".into(),
        }
    }
}

/// The block's parameters, as they were typed.
fn about(id: &str, block: &Block) -> String {
    let mode = block.choice("mode");
    let mut lines = vec![format!("The tokenizer {}, by {mode}:", quoted(id))];
    if mode == "Patterns" {
        let patterns = block.text_pairs("patterns").iter();
        lines.extend(patterns.map(|(name, regex)| format!("{name}: {regex}")));
    } else if mode == "Rules" {
        lines.extend(block.text("rules").lines().map(String::from));
    }
    match block.text("skip").as_str() {
        "" if lines.len() == 1 => lines.push("nothing is skipped".into()),
        "" => {}
        skip => lines.push(format!("skip: {skip}")),
    }
    lines.join("\n  ")
}

/// The runtime's `Effect`. The automata of its context are written on the way.
fn effect(id: &str, effect: &EffectOutline, out: &mut Statics) -> String {
    let piece = match &effect.output {
        Some(Output::Token(name)) => format!("Token({})", out.kinds.of(name)),
        Some(Output::Skip) => "Skipped".into(),
        Some(Output::More) => "Joined".into(),
        Some(Output::Error(message)) => format!("Refused({})", string(message)),
        None => "Itself".into(),
    };
    let changes = commas(effect.changes.iter().map(|change| match change {
        Change::Go(mode) => format!("Change::Go({mode})"),
        Change::Push(mode) => format!("Change::Push({mode})"),
        Change::Pop => "Change::Pop".into(),
    }));
    let plain = format!("Effect::of(Piece::{piece}, &[{changes}])");
    let context = effect.context.as_ref().map(|automata| {
        let names = ["head", "tail"].map(|part| out.identifiers.upper(id, part));
        for (automaton, name) in automata.iter().zip(&names) {
            let about = "One half of a rule with trailing context.";
            Dfa::minimal(automaton, |rule| rule).write(&mut out.code, name, about);
        }
        format!("[&{}, &{}]", names[0], names[1])
    });
    if context.is_none() && !effect.stops {
        return plain;
    }
    let stops = effect.stops;
    let context = option(context);
    format!("Effect {{ stops: {stops}, context: {context}, ..{plain} }}")
}
