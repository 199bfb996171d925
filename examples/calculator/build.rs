//! Turns the drawing in `calculator.ron` into Rust, which `src/main.rs` includes.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use saedit::{Form, Model};

const MODEL: &str = "calculator.ron";

fn write_parser() -> Result<(), Box<dyn Error>> {
    let code = saedit::generate(&Model::load(MODEL)?, Form::Module)?;
    let folder = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(folder.join("parser.rs"), code)?;
    Ok(())
}

fn main() {
    println!("cargo::rerun-if-changed={MODEL}");
    if let Err(error) = write_parser() {
        for line in error.to_string().lines() {
            println!("cargo::error={line}");
        }
    }
}
