//! Generated programs beside crates that were written by hand for one format.

use crate::support::{Bench, SAEDIT, race};
use crate::{formats, json, meaning, peers};

const SIZE: usize = 50_000_000;

pub(crate) fn run(bench: &Bench) {
    for (name, model) in json::MODELS {
        bench.write("model.ron", model);
        build(bench, "model.ron", name);
    }
    let others = json::SHAPES.map(|(shape, item)| (shape, json::array(SIZE, item)));
    for (shape, text) in [("records", json::records(SIZE))].into_iter().chain(others) {
        bench.write("text", text);
        for (name, _) in json::MODELS {
            print!("{shape}, ");
            beside(bench, name, "serde-json");
        }
    }
    bench.write("text", formats::table(SIZE));
    build(bench, "example:csv", "csv");
    beside(bench, "csv", "csv");
    bench.write("text", meaning::catalogue(SIZE));
    build(bench, "example:xml", "xml");
    beside(bench, "xml", "quick-xml");

    for (name, input) in &formats::FORMATS[1..] {
        bench.write("text", input(SIZE));
        build(bench, &format!("example:{name}"), name);
        let [time] = race(5, [&mut || _ = bench.run(bench.path(name), &["text"])]);
        println!("{name}: {time:.0} ms, {:.0} MB/s", SIZE as f64 / 1e3 / time);
    }
}

fn build(bench: &Bench, model: &str, name: &str) {
    bench.run(
        SAEDIT,
        &["generate", model, "--main", "--output", "parser.rs"],
    );
    bench.run("rustc", &["-O", "--edition=2021", "parser.rs", "-o", name]);
}

fn beside(bench: &Bench, name: &str, peer: &str) {
    let program = peers::program(bench, peer);
    let mut theirs = || _ = bench.run(&program, &["text"]);
    let mut ours = || _ = bench.run(bench.path(name), &["text"]);
    let [theirs, ours] = race(9, [&mut theirs, &mut ours]);
    let ratio = ours / theirs;
    println!("{name}: {ours:.0} ms, {peer} {theirs:.0} ms, ratio {ratio:.2}");
}
