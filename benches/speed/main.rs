//! Every speed figure but the editor's: `cargo bench --bench speed [-- NAME…]`. Each run's answer is checked.

mod cd;
mod engine;
mod errors;
mod formats;
mod generated;
mod grade;
mod json;
mod linear;
mod lsystem;
mod meaning;
mod pc;
mod peers;
mod reducing;
mod split;
mod support;
mod tables;
mod tcpc;
mod turing;

type Run = fn(&support::Bench);

const ALL: &[(&str, Run)] = &[
    ("json", json::run),
    ("generated", generated::run),
    ("linear", linear::run),
    ("formats", formats::run),
    ("batch", engine::batch),
    ("grade", grade::run),
    ("keystroke", engine::keystroke),
    ("branches", engine::branches),
    ("errors", errors::run),
    ("cd", cd::run),
    ("pc", pc::run),
    ("tables", tables::run),
    ("tcpc", tcpc::run),
    ("reducing", reducing::run),
    ("turing", turing::run),
    ("lsystem", lsystem::run),
    ("meaning", meaning::run),
    ("split", split::run),
];

fn main() {
    let wanted: Vec<String> = std::env::args()
        .skip(1)
        .filter(|arg| !arg.starts_with('-'))
        .collect();
    let names: Vec<&str> = ALL.iter().map(|bench| bench.0).collect();
    assert!(
        wanted.iter().all(|name| names.contains(&name.as_str())),
        "the benchmarks are {names:?}"
    );
    for (name, run) in ALL
        .iter()
        .filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|it| it == name))
    {
        println!("\n{name}");
        run(&support::Bench::new());
    }
}
