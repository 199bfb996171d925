//! Files of the past must open whole. Those in `tests/data/frozen` are never changed: a new block gets a new file.

use crate::support::{files_in, read, saedit};

const FOLDER: &str = "tests/data/frozen";

fn models() -> Vec<String> {
    let mut paths = files_in(FOLDER);
    paths.retain(|path| path.ends_with(".ron"));
    paths
}

/// Without what a later program may lay out in another way.
fn squeezed(text: &str) -> String {
    text.split_whitespace()
        .collect::<String>()
        .replace(",)", ")")
        .replace(",]", "]")
}

/// Saving leaves defaults out, so this also shows that every parameter in these files differs from its default.
#[test]
fn frozen_files_open_whole_and_keep_their_meaning() {
    for path in models() {
        let model =
            saedit::Model::from_ron(&read(&path)).unwrap_or_else(|error| panic!("{path}: {error}"));
        assert_eq!(squeezed(&model.to_ron()), squeezed(&read(&path)), "{path}");
        if !model.accepts().is_empty() {
            let done = saedit(&["test", &path]);
            assert_eq!(done.code, 0, "{done:?}");
        }
    }
}

#[test]
fn every_block_and_parameter_is_in_a_frozen_file() {
    let text: String = models().iter().map(|path| read(path)).collect();
    let mut missing = Vec::new();
    for block in saedit(&["blocks", "--json"]).json().as_array().unwrap() {
        let name = block["name"].as_str().unwrap();
        let nodes: Vec<_> = text
            .split("(id: ")
            .filter(|node| node.contains(&format!("block: {name}(")))
            .collect();
        if nodes.is_empty() {
            missing.push(name.to_owned());
        }
        for param in block["parameters"]
            .as_array()
            .unwrap()
            .iter()
            .map(|entry| entry["name"].as_str().unwrap())
        {
            let sets = |node: &&str| {
                node.contains(&format!("({param}: ")) || node.contains(&format!(", {param}: "))
            };
            if !nodes.iter().any(sets) {
                missing.push(format!("{name}.{param}"));
            }
        }
    }
    assert!(
        missing.is_empty(),
        "add a file to {FOLDER}, tidied by `saedit fmt`, that uses {missing:?}"
    );
}
