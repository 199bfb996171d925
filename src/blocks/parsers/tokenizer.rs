//! The block that turns text into tokens.

use std::sync::Arc;

use crate::block_kit::context::Same;
use crate::block_kit::{
    Block, BlockDef, Category, Cx, Mechanism, ParamDef, ParamKind, PortDef, Role, Stop, Type, Value,
};
use crate::limits::Cancel;
use crate::parse::tokenizer::{Mode, Refusal, Tokenizer, notation};
use crate::text::{Diagnostic, END_MARKER, Text, quoted};

pub(crate) const BLOCK: BlockDef = BlockDef {
    name: "Tokenizer",
    label: "Tokenizer",
    aliases: "lexer, scanner, Lex, Flex, tokeniser, lexical analysis",
    category: Category::Parsers,
    role: Role::Tokenizer,
    help: "Cuts text into tokens, and adds the end marker. Every cascade of parsers starts here.",
    params: &[
        ParamDef::new(
            "mode",
            ParamKind::Choice(&["Chars", "Words", "Patterns", "Rules"]),
            "A token for each character, for each word between spaces, for each match of a pattern, or by rules as in Flex.",
        ),
        ParamDef::new(
            "patterns",
            ParamKind::TextPairs(["token", "regex"]),
            "For Patterns: the longest match wins, then the first listed. A lazy repeat takes as little as it can. \
             A name may be STATE:name>NEXT, and _ joins its text to the next token.",
        )
        .only_if("mode", "Patterns"),
        ParamDef::new(
            "rules",
            ParamKind::Code("{digit} = [0-9]\nnumber: {digit}+\nskip, push remark: /\\*\n<remark> skip, pop: \\*/\n<remark> skip: (?s:.)"),
            "For Rules: on each line ‘<states> actions: regex’, or ‘{name} = regex’. The actions are a token's name, \
             skip, more, error, stop, go STATE, push STATE and pop. A regex may end in (?=context), or be <<EOF>>.",
        )
        .only_if("mode", "Rules"),
        ParamDef::new("skip", ParamKind::Line(r"\s+"), "A regex for text to drop. Empty, nothing is dropped."),
    ],
    inputs: &[
        PortDef::new("text", "Text", Type::Text, "The text to cut.").required(),
        PortDef::new("end_marker", "Marker", Type::Text, "The end marker, if it is not $.").folded(),
    ],
    outputs: &[PortDef::new("tokens", "Tokens", Type::SymbolList, "The tokens, then the end marker.")],
    run,
    mechanism: Some(|cx| Ok(Some(Mechanism::Tokenizer(prepare(cx)?)))),
    ..BlockDef::PLAIN
};

/// A fault in the block's parameters. It is kept with the tokenizer's other results, and reported on every run.
#[derive(Clone)]
enum Fault {
    InText(&'static str, Diagnostic),
    InPair(usize, String),
}

fn prepare(cx: &mut Cx) -> Result<Arc<Tokenizer>, Stop> {
    let block = cx.block;
    let cancel = cx.cancel;
    let marker: Option<Text> = cx.optional("end_marker");
    if marker.as_ref().is_some_and(|marker| marker.is_empty()) {
        return Err(Stop::Error(
            "the end marker is empty; type one, or remove the wire to use $".into(),
        ));
    }
    if cx.speaks() {
        let mode = block.choice("mode");
        if mode != "Patterns" && !block.text_pairs("patterns").is_empty() {
            cx.say(|| "the patterns are unused until the mode is Patterns".into());
        } else if mode != "Rules" && !block.text("rules").is_empty() {
            cx.say(|| "the rules are unused until the mode is Rules".into());
        }
    }
    let built = cx.cached((Same(block.params.clone()), marker.clone()), || {
        build(
            block,
            marker.as_deref().map_or(END_MARKER, String::as_str),
            cancel,
        )
    })?;
    built.map_err(|fault| match fault {
        Fault::InText(param, fault) => cx.fault(param, fault),
        Fault::InPair(index, message) => cx.fault_in_pair("patterns", index, message),
    })
}

/// The tokenizer of a block, unless that is in error.
pub(crate) fn of_block(block: &Block, marker: &str) -> Option<Arc<Tokenizer>> {
    build(block, marker, &Cancel::default()).ok()?.ok()
}

fn build(
    block: &Block,
    marker: &str,
    cancel: &Cancel,
) -> Result<Result<Arc<Tokenizer>, Fault>, Stop> {
    let patterns = block.text_pairs("patterns");
    let skip = block.text("skip");
    let none = |mode: &str| {
        Stop::Error(format!(
            "the mode is {mode}, but there are none; add one for each kind of token"
        ))
    };
    let mut read = notation::Rules::default();
    let mode = match block.choice("mode") {
        "Chars" => Mode::Chars,
        "Words" => Mode::Words,
        "Patterns" if patterns.is_empty() => return Err(none("Patterns")),
        "Patterns" => {
            if let Some(index) = patterns.iter().position(|(name, _)| name.is_empty()) {
                return Ok(Err(Fault::InPair(
                    index,
                    format!("pattern {} has no token name", index + 1),
                )));
            }
            Mode::Patterns(patterns)
        }
        _ => {
            read = match notation::read(block.text("rules")) {
                Ok(read) if read.rules.is_empty() => return Err(none("Rules")),
                Ok(read) => read,
                Err(fault) => return Ok(Err(Fault::InText("rules", fault))),
            };
            Mode::Rules(&read.rules)
        }
    };
    let (index, flaw) = match Tokenizer::new(mode, skip, marker, cancel) {
        Ok(tokenizer) => return Ok(Ok(Arc::new(tokenizer))),
        Err(Refusal::Halt(halt)) => return Err(halt.into()),
        Err(Refusal::Pattern(index, flaw)) => (index, flaw.to_string()),
    };
    Ok(Err(match mode {
        Mode::Patterns(patterns) if index < patterns.len() => {
            let (name, _) = &patterns[index];
            Fault::InPair(index, format!("the pattern for {}: {flaw}", quoted(name)))
        }
        Mode::Rules(rules) if index < rules.len() => {
            Fault::InText("rules", Diagnostic::new(read.spans[index].clone(), flaw))
        }
        _ => Fault::InText("skip", Diagnostic::new(0..skip.len(), flaw)),
    }))
}

fn run(cx: &mut Cx) -> Result<(), Stop> {
    let tokenizer = prepare(cx)?;
    if cx.speaks() {
        cx.outcome.warnings.extend(tokenizer.warnings());
    }
    let Some(Value::Text(text)) = cx.peek("text") else {
        return Err(Stop::Blocked);
    };
    match tokenizer.tokenize(text, cx.cancel)? {
        Ok(tokens) => {
            cx.output("tokens", Value::SymbolList(tokens));
            Ok(())
        }
        Err(stray) => {
            if cx.detail == crate::block_kit::Detail::Values {
                cx.outcome.blank = tokenizer.tokenize(&Text::default(), cx.cancel)?.ok();
            }
            cx.outcome.marks.push(stray.span.clone());
            Err(cx.reject(|| stray.placed(text)))
        }
    }
}
