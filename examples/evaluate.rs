//! Loads a model, tries some words, and reads the report: `cargo run --example evaluate`.

use saedit::{Engine, Model};

fn main() -> Result<(), saedit::Error> {
    let model = Model::load(concat!(env!("CARGO_MANIFEST_DIR"), "/models/abc-ll.ron"))?;
    let mut engine = Engine::new(&model);
    for word in ["aabbcc", "aabbc"] {
        engine.set_input(word)?;
        let report = engine.evaluate();
        println!("{} on {word}: {}", model.title(), report.verdict());
        for node in report.nodes().filter(|node| node.accepted().is_some()) {
            println!("  {} is {}: {}", node.id(), node.status(), node.message());
        }
    }
    Ok(())
}
