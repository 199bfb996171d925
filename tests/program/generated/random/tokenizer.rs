//! Random Tokenizers over `a`, `b`, `é` and the line end, before a parser that takes nearly any tokens.

use crate::generated::dice::Dice;
use crate::generated::drawing::Drawing;

const TOKENS: [&str; 3] = ["x", "y", "z"];

fn regex(dice: &mut Dice) -> String {
    let mut regex = String::new();
    if dice.one_in(6) {
        regex += dice.pick(&["(?m:^)", r"\A", r"(?-u:\b)", r"(?-u:\B)"]);
    }
    for _ in 0..dice.pick(&[1, 1, 2, 2, 3]) {
        regex += dice.pick(&["a", "b", "é", r"\n", "[ab]", "[^a]", ".", "(ab|b)", r"\w"]);
        regex += dice.pick(&["", "", "", "", "+", "+", "*", "?", "*?", "{2}"]);
    }
    if dice.one_in(8) {
        regex += dice.pick(&["(?m:$)", r"\z", r"(?-u:\b)"]);
    }
    regex
}

fn patterns(dice: &mut Dice) -> String {
    let mut patterns = String::new();
    let has_states = dice.one_in(2);
    for _ in 0..2 + dice.below(4) {
        let name = if has_states {
            dice.pick(&[
                "x",
                "y",
                "_",
                "_>in",
                "z>in",
                "in:x",
                "in:_",
                "in:y>main",
                "in:z>main",
            ])
        } else {
            dice.pick(&TOKENS)
        };
        patterns += &format!("({name:?}, {:?}), ", regex(dice));
    }
    format!("mode: Patterns, patterns: [{patterns}]")
}

fn rules(dice: &mut Dice) -> String {
    let mut rules = String::new();
    let has_states = dice.one_in(2);
    for _ in 0..2 + dice.below(5) {
        if has_states {
            rules += dice.pick(&["", "", "<in> ", "<*> "]);
        }
        rules += match dice.below(3) {
            0 => dice.pick(&[
                "skip",
                "skip",
                "more",
                "more",
                "stop",
                "error",
                "error 'no'",
            ]),
            _ => dice.pick(&TOKENS),
        };
        if has_states {
            rules += dice.pick(&["", "", "", ", go in", ", go main", ", push in", ", pop"]);
        }
        let pattern = match dice.below(10) {
            0 => "<<EOF>>".into(),
            1 | 2 => format!(
                "{}(?={})",
                regex(dice),
                dice.pick(&["a", "b+", "[ab]*é", r"\n"])
            ),
            _ => regex(dice),
        };
        rules += &format!(": {pattern}\n");
    }
    if dice.one_in(2) {
        rules += "<*> z: (?s:.)\n";
    }
    format!("mode: Rules, rules: {rules:?}")
}

pub(super) fn model(dice: &mut Dice) -> String {
    let (mode, [x, y, z]) = match dice.below(8) {
        0 => ("mode: Chars".into(), ["a", "b", "é"]),
        1 => ("mode: Words".into(), ["a", "ab", "é"]),
        2 | 3 => (patterns(dice), TOKENS),
        _ => (rules(dice), TOKENS),
    };
    let skip = dice.pick(&["", r"\s+", r"\n", "b+", r"é[^\n]*"]);
    let mut drawing = Drawing::with_tokenizer(&format!("{mode}, skip: {skip:?}"));
    // The second counts tokens, so a text that is cut at other places gets another verdict.
    let grammar = dice.pick(&[
        format!("S -> {x} S | {y} S | {z} S | eps"),
        format!("S -> {x} T | {y} S | {z} T | eps\nT -> {x} S | {y} T | {z} S"),
        format!("S -> {x} T | {z} S | eps\nT -> {y} S | {z} S | eps"),
    ]);
    let block = dice.pick(&["LlParser()", "SlrParser()"]);
    drawing.parser("g", block, &grammar, "lexer.tokens");
    let model = drawing.to_model("", &[]);
    if dice.one_in(4) {
        model.replace("ProgramSource()", "ProgramSource(exact: true)")
    } else {
        model
    }
}
