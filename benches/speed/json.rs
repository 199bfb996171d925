//! JSON against serde_json and two parser generators: time and peak memory of whole processes.

use std::path::Path;

use crate::peers;
use crate::support::{Bench, Dice, SAEDIT, race};

/// About `size` bytes of records, with strings, numbers and nesting of random lengths, some of them indented.
pub(crate) fn records(size: usize) -> String {
    fn value(dice: &mut Dice, depth: usize, text: &mut String) {
        match dice.below(if depth < 3 { 12 } else { 9 }) {
            0..4 => {
                text.push('"');
                (0..1 + dice.below(3)).for_each(|_| {
                    *text += dice.pick(&["alpha", "be ", "gamma ", "d", "é", "\\n", "x_1"])
                });
                text.push('"');
            }
            4..6 => *text += &(dice.below(100_000) >> dice.below(16)).to_string(),
            6 => {
                *text += &format!(
                    "-{}.{}e{}",
                    dice.below(100),
                    dice.below(1000),
                    dice.below(20)
                )
            }
            7..9 => *text += dice.pick(&["true", "false", "null"]),
            9..11 => {
                text.push('[');
                for index in 0..dice.below(6) {
                    *text += if index > 0 { ", " } else { "" };
                    value(dice, depth + 1, text);
                }
                text.push(']');
            }
            _ => record(dice, depth + 1, text),
        }
    }
    fn record(dice: &mut Dice, depth: usize, text: &mut String) {
        let separator = dice.pick(&[", ", ", ", ",\n    "]);
        text.push('{');
        for index in 0..1 + dice.below(7) {
            *text += if index > 0 { separator } else { "" };
            *text += dice.pick(&[
                "\"id\": ",
                "\"name\": ",
                "\"tags\": ",
                "\"x\": ",
                "\"created\": ",
            ]);
            value(dice, depth, text);
        }
        text.push('}');
    }
    let mut dice = Dice::default();
    let mut text = String::from("[");
    while text.len() < size {
        record(&mut dice, 0, &mut text);
        text += ",\n";
    }
    text + "null]"
}

/// Makes one item of a long array.
pub(crate) type Item = fn(&mut Dice) -> String;

/// Texts that serde_json reads much faster than [`records`].
pub(crate) const SHAPES: [(&str, Item); 4] = [
    ("decimals", |dice| {
        let [a, b, c, d] = [180, 1_000_000_000, 90, 1_000_000].map(|bound| dice.below(bound));
        format!("[-{a}.{b},{c}.{d}]")
    }),
    ("small integers", |dice| dice.below(1000).to_string()),
    ("long strings", |dice| {
        let words = [
            "the ", "quick ", "brown, ", "fox ", "1984 ", "jumps: ", "parser ",
        ];
        message(20 + dice.below(300), &words, dice)
    }),
    ("other alphabets", |dice| {
        let words = [
            "příliš ",
            "žluťoučký ",
            "日本語",
            "привет ",
            "😀",
            "plain ",
            "λόγος ",
        ];
        message(1 + dice.below(12), &words, dice)
    }),
];

fn message(length: usize, words: &[&str], dice: &mut Dice) -> String {
    let id = dice.below(1_000_000);
    let text: String = (0..length).map(|_| dice.pick(words)).collect();
    format!(r#"{{"id":{id},"text":"{text}"}}"#)
}

pub(crate) fn array(size: usize, item: Item) -> String {
    let mut dice = Dice::default();
    let mut text = String::from("[");
    while text.len() < size {
        text += &item(&mut dice);
        text.push(',');
    }
    text + "null]"
}

const SIZE: usize = 50_000_000;

pub(crate) const MODELS: [(&str, &str); 2] = [
    (
        "json-ll",
        include_str!("../../tests/data/models/json-ll.ron"),
    ),
    (
        "json-slr",
        include_str!("../../tests/data/models/json-slr.ron"),
    ),
];

pub(crate) fn run(bench: &Bench) {
    let text = records(SIZE);
    bench.write("big.json", &text);
    let serde = peers::program(bench, "serde-json");
    let beside_serde = |label: &str, program: &Path, args: &[&str]| {
        let mut baseline = || _ = bench.run(&serde, &["big.json"]);
        let mut rival = || _ = bench.run(program, args);
        let [baseline, rival] = race(9, [&mut baseline, &mut rival]);
        let ratio = rival / baseline;
        println!("{label}: {rival:.0} ms, serde_json {baseline:.0} ms, ratio {ratio:.2}");
    };

    beside_serde("reading", &peers::program(bench, "read"), &["big.json"]);
    for (name, model) in MODELS {
        bench.write("model.ron", model);
        let args = ["run", "model.ron", "--input-file", "big.json"];
        let alone = [&args[..], &["--threads", "1"]].concat();
        beside_serde(name, Path::new(SAEDIT), &args);
        beside_serde("  on one thread", Path::new(SAEDIT), &alone);
        let memory = bench.peak_bytes(&args) / text.len() as f64;
        println!("  peak memory {memory:.2} × the input");
    }
    let lalrpop = peers::program(bench, "logos-lalrpop");
    beside_serde("logos + LALRPOP", &lalrpop, &["big.json"]);
    beside_serde("flex + Bison", Path::new(&by_bison(bench)), &["big.json"]);

    for (shape, item) in SHAPES {
        bench.write("big.json", array(SIZE, item));
        for (name, model) in MODELS {
            bench.write("model.ron", model);
            let args = [
                "run",
                "model.ron",
                "--input-file",
                "big.json",
                "--threads",
                "1",
            ];
            beside_serde(
                &format!("{shape}, {name} on one thread"),
                Path::new(SAEDIT),
                &args,
            );
        }
    }
}

/// Builds a recogniser with flex's full tables, and gives its path.
fn by_bison(bench: &Bench) -> String {
    bench.write("json.l", include_str!("json.l"));
    bench.write("json.y", include_str!("json.y"));
    bench.run("bison", &["-d", "json.y"]);
    bench.run("flex", &["-Cf", "-8", "json.l"]);
    bench.run("gcc", &["-O2", "-o", "by-bison", "json.tab.c", "lex.yy.c"]);
    bench.path("by-bison")
}
