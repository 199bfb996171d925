//! `saedit generate`.

use std::fs;

use saedit::Form;

use super::compiled::{piped_command, rustc};
use super::examples::load;
use crate::support::{Scratch, finish, piped, read, saedit};

#[test]
fn the_code_goes_to_standard_output_or_to_a_file() {
    let model = load("models/json.ron");
    let module = saedit::generate(&model, Form::Module).unwrap();
    saedit(&["generate", "example:json"]).prints(0, &module);
    piped(&["generate", "-", "-o", "-"], read("models/json.ron")).prints(0, &module);

    let scratch = Scratch::new();
    let path = scratch.file("parser.rs", "old");
    saedit(&["generate", "models/json.ron", "--main", "--output", &path]).prints(0, "");
    let program = saedit::generate(&model, Form::Program).unwrap();
    assert!(fs::read_to_string(path).unwrap() == program);
    assert!(program.contains("fn main(") && !module.contains("fn main("));
}

#[test]
fn a_refusal_leaves_the_old_file_alone() {
    let scratch = Scratch::new();
    let path = scratch.file("parser.rs", "old");
    let done = saedit(&["generate", "example:power", "--output", &path]);
    done.refuses("example:power: ");
    done.refuses("‘f’");
    assert_eq!(fs::read_to_string(path).unwrap(), "old");
    saedit(&["generate", "example:power"]).prints(2, "");
}

#[test]
fn a_slip_in_the_arguments_overwrites_no_model() {
    let scratch = Scratch::new();
    let text = read("models/json.ron");
    let path = scratch.file("json.ron", &text);
    saedit(&["generate", &path, "--output", &path]).refuses("must end in .rs");
    assert_eq!(fs::read_to_string(path).unwrap(), text);
}

#[test]
fn a_typed_grammar_becomes_a_program_by_itself() {
    let scratch = Scratch::new();
    let grammar = scratch.file("grammar.txt", "S -> a S b | eps\n");
    let source = scratch.file("balanced.rs", "");
    saedit(&["generate", &grammar, "--main", "-o", &source]).prints(0, "");
    rustc(&scratch, &source, "2021", &[]);
    let mut program = piped_command(&format!("{}/balanced", scratch.folder()));
    let done = finish(program.args(["--lines", "-"]), b"aabb\naab\n");
    done.prints(0, "accept\taabb\nreject\taab\n");
}

#[test]
fn the_calculators_model_passes_its_tests() {
    let done = saedit(&["test", "examples/calculator/calculator.ron"]);
    done.prints(
        0,
        "examples/calculator/calculator.ron: 7 passed, 0 failed\n",
    );
}
