//! The gallery's data formats: ten times the input, and CSV beside the `csv` crate.

use crate::support::{Bench, Dice, SAEDIT, race};

/// A sound text of about so many bytes.
pub(crate) type Input = fn(usize) -> String;

pub(crate) const FORMATS: [(&str, Input); 4] = [
    ("csv", table),
    ("bencode", bencode),
    ("fastq", fastq),
    ("dimacs", dimacs),
];
const LARGE: usize = 50_000_000;
const WORDS: &[&str] = &["Brno", "parser", "Dvořák", "a longer remark", "$12.50"];

pub(crate) fn run(bench: &Bench) {
    for (name, input) in FORMATS {
        bench.write("small", input(LARGE / 10));
        bench.write("large", input(LARGE));
        let example = format!("example:{name}");
        let [small, large] = ["small", "large"].map(|file| ["run", &example, "--input-file", file]);
        let [short, long] = race(
            5,
            [&mut || _ = bench.run(SAEDIT, &small), &mut || {
                _ = bench.run(SAEDIT, &large)
            }],
        );
        let [less, more] = [small, large].map(|args| bench.peak_bytes(&args) / 1e6);
        println!(
            "{name}, from 5 MB: {short:.0} → {long:.0} ms ({:.1}×, {:.0} MB/s), {less:.0} → {more:.0} MB ({:.1}×)",
            long / short,
            LARGE as f64 / 1e3 / long,
            more / less
        );
    }
    beside_the_crate(bench);
}

/// Both read the file, but only saedit has a process to start.
fn beside_the_crate(bench: &Bench) {
    bench.write("large", table(LARGE));
    let mut ours = || _ = bench.run(SAEDIT, &["run", "example:csv", "--input-file", "large"]);
    let mut theirs = || {
        let mut reader = csv::Reader::from_path(bench.path("large")).expect("a file");
        let mut record = csv::ByteRecord::new();
        while reader.read_byte_record(&mut record).expect("equal records") {}
    };
    let [ours, theirs] = race(5, [&mut ours, &mut theirs]);
    println!(
        "50 MB of CSV: the csv crate {theirs:.0} ms, saedit {ours:.0} ms, ratio {:.1}",
        ours / theirs
    );
}

/// The pieces of a text, until they have `size` bytes.
fn pieces(size: usize, piece: impl Fn(&mut Dice) -> String) -> String {
    let mut dice = Dice::default();
    let mut text = String::new();
    while text.len() < size {
        text += &piece(&mut dice);
    }
    text
}

pub(crate) fn table(size: usize) -> String {
    pieces(size, |dice| {
        let [id, amount] = [1_000_000, 1000].map(|bound| dice.below(bound));
        let [name, place] = [(); 2].map(|()| dice.pick(WORDS));
        let remark = dice.pick(&["", "\"one, two\"", "\"a \"\"b\"\"\r\nc\"", "none"]);
        format!("{id},{name},{place},2024-05-17,{amount},{remark}\r\n")
    })
}

fn bencode(size: usize) -> String {
    let files = pieces(size, |dice| {
        let length = dice.below(1_000_000);
        let [folder, file] = [(); 2].map(|()| {
            let word = dice.pick(WORDS);
            format!("{}:{word}", word.chars().count())
        });
        format!("d6:lengthi{length}e4:pathl{folder}{file}ee")
    });
    format!("l{files}e")
}

fn fastq(size: usize) -> String {
    pieces(size, |dice| {
        let id = dice.below(1_000_000);
        let mut line = |signs: &[&str]| (0..100).map(|_| dice.pick(signs)).collect::<String>();
        let sequence = line(&["A", "C", "G", "T"]);
        let quality = line(&["I", "F", "5", "@", "+", "#"]);
        format!("@read.{id} length=100\n{sequence}\n+\n{quality}\n")
    })
}

fn dimacs(size: usize) -> String {
    let clauses = pieces(size, |dice| {
        let mut literal = || format!("{}{} ", dice.pick(&["", "-"]), 1 + dice.below(100_000));
        literal() + &literal() + &literal() + "0\n"
    });
    format!("p cnf 100000 {}\n{clauses}", clauses.lines().count())
}
