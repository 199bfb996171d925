//! The gallery and the models of the cases.

use std::path::Path;
use std::process::Command;

use saedit::{Engine, Form, Model};
use serde_json::Value;

use super::agreement::{Subject, compare_all};
use super::compiled::{check_modules, one_pass_accepts};
use super::dice::{Dice, all_words};
use crate::support::{Scratch, files_in, read};

/// On each line, the path of a model and the node for which it is refused.
const REFUSED: &str = "tests/data/generated/refused.txt";
const MUTANTS: usize = 100;

pub(super) fn load(path: &str) -> Model {
    Model::from_ron(&read(path)).unwrap()
}

/// The models of a folder that are not listed as refused.
fn generated_in(folder: &str) -> Vec<String> {
    let refused = read(REFUSED);
    let mut paths = files_in(folder);
    paths.retain(|path| !refused.contains(&format!("{path} ")));
    paths
}

fn all_cases() -> Vec<Value> {
    let suite = |path: &String| serde_json::from_str::<Vec<Value>>(&read(path)).unwrap();
    files_in("tests/data/cases")
        .iter()
        .flat_map(suite)
        .collect()
}

/// The model's own words, those of the cases on a model of its name, and mutants of them.
fn words_for(path: &str, model: &Model, cases: &[Value]) -> Vec<String> {
    let name = Path::new(path).file_stem().unwrap().to_str().unwrap();
    let mut seeds = [model.accepts(), model.rejects()].concat();
    let mut words = vec![String::new()];
    let report = Engine::new(model).evaluate();
    let saved = report.node("input").and_then(|node| node.output("out"));
    seeds.extend(saved.as_ref().and_then(Value::as_str).map(String::from));
    for case in cases.iter().filter(|case| case["model"] == name) {
        let listed = |key: &str| case[key].as_array().into_iter().flatten();
        let given = listed("accepted").take(20).chain(listed("more"));
        let given = given.chain([&case["input"]]).filter_map(Value::as_str);
        seeds.extend(given.map(String::from));
        if let Some(alphabet) = case["alphabet"].as_str() {
            words.extend(all_words(alphabet, 3).into_iter().take(100));
        }
    }
    let mut dice = Dice(1);
    words.extend((0..MUTANTS).map(|_| dice.mutant(&seeds)));
    words.extend(seeds);
    words.sort();
    words.dedup();
    words
}

fn compare_folder(folder: &str) {
    let cases = all_cases();
    let subject = |path: &String| {
        let model = load(path);
        let words = words_for(path, &model, &cases);
        Subject::new(path, model, words).unwrap_or_else(|refusal| panic!("{path}: {refusal}"))
    };
    let subjects: Vec<Subject> = generated_in(folder).iter().map(subject).collect();
    let tally = compare_all(&subjects);
    assert!(subjects.len() >= 25, "{}", subjects.len());
    assert!(tally.accepted > 200 && tally.rejected > 1000, "{tally:?}");
}

#[test]
fn the_gallery_agrees_with_the_engine() {
    compare_folder("models");
}

#[test]
fn the_models_of_the_cases_agree_with_the_engine() {
    compare_folder("tests/data/models");
}

#[test]
fn what_cannot_be_generated_is_refused_by_name() {
    for line in read(REFUSED).lines() {
        let (path, node) = line.split_once(' ').unwrap();
        let Err(refusal) = saedit::generate(&load(path), Form::Module) else {
            panic!("{path} is generated: take it out of {REFUSED}");
        };
        let text = refusal.to_string();
        let has_advice = text.starts_with(&format!("‘{node}’ ")) && text.contains(" instead");
        let is_in_error = text.starts_with(&format!("{node}: the grammar is not "));
        assert!(has_advice || is_in_error, "{path}: {refusal}");
    }
}

fn gallery_as(form: Form) -> Vec<String> {
    let code = |path: &String| saedit::generate(&load(path), form).unwrap();
    generated_in("models").iter().map(code).collect()
}

#[test]
fn modules_have_no_warnings_under_edition_2021() {
    check_modules(&gallery_as(Form::Module));
}

#[test]
fn the_same_model_gives_the_same_code() {
    for path in ["models/xml.ron", "models/declared.ron", "models/either.ron"] {
        let code = || saedit::generate(&load(path), Form::Program).unwrap();
        assert!(code() == code(), "{path}");
    }
}

/// Fails if rustfmt would change one of the files, under either edition.
pub(super) fn assert_formatted(files: &[String]) {
    let scratch = Scratch::new();
    let write = |(number, code)| scratch.file(&format!("parser{number}.rs"), code);
    let paths: Vec<String> = files.iter().enumerate().map(write).collect();
    for edition in ["2021", "2024"] {
        let mut rustfmt = Command::new("rustfmt");
        rustfmt.args(["--check", "--color=never", "--edition", edition]);
        let output = rustfmt.args(&paths).output().unwrap();
        let said = [output.stdout, output.stderr].concat();
        let said = String::from_utf8_lossy(&said);
        let start: Vec<&str> = said.lines().take(80).collect();
        assert!(output.status.success(), "{edition}: {}", start.join("\n"));
    }
}

#[test]
#[ignore = "needs rustfmt"]
fn rustfmt_leaves_the_gallery_as_it_is() {
    assert_formatted(&[gallery_as(Form::Module), gallery_as(Form::Program)].concat());
}

/// If it always gave up, every verdict would still be right, only slow.
#[test]
fn the_one_pass_machine_accepts_by_itself() {
    let names = [
        "json",
        "abc-slr",
        "operators",
        "csv",
        "xml",
        "bencode",
        "fastq",
    ];
    let module = |name| {
        let model = load(&format!("models/{name}.ron"));
        let code = saedit::generate(&model, Form::Module).unwrap();
        (code, model.accepts().to_vec())
    };
    let verdicts = one_pass_accepts(&names.map(module));
    assert_eq!(verdicts.len(), names.len());
    for (name, verdicts) in names.iter().zip(verdicts) {
        assert!(
            !verdicts.is_empty() && !verdicts.contains(&false),
            "{name}: {verdicts:?}"
        );
    }
}
