//! Compiling generated code, and running it.

use std::fmt::Write;
use std::process::{Command, Stdio};

use super::answer::Answer;
use crate::support::{Done, Scratch, finish, read};

/// Generated programs, as the modules of one executable.
pub(super) struct Compiled {
    scratch: Scratch,
}

/// Compiles a crate with no optimisation. A warning fails the test.
pub(super) fn rustc(scratch: &Scratch, root: &str, edition: &str, options: &[&str]) {
    let program = std::env::var_os("RUSTC").unwrap_or("rustc".into());
    let output = Command::new(program)
        .args([root, "--edition", edition, "--out-dir", scratch.folder()])
        .args(["-D", "warnings", "-F", "unsafe_code"])
        .args(options)
        .output()
        .expect("rustc is on the PATH, or named by RUSTC");
    let messages = String::from_utf8_lossy(&output.stderr);
    let first_messages: Vec<&str> = messages.lines().take(80).collect();
    assert!(output.status.success(), "{}", first_messages.join("\n"));
}

/// Checks modules under edition 2021, in a crate that uses as little of them as a program might.
pub(super) fn check_modules(modules: &[String]) {
    let scratch = Scratch::new();
    let mut root = String::new();
    let mut calls = String::new();
    for (number, code) in modules.iter().enumerate() {
        scratch.file(&format!("parser{number}.rs"), code);
        writeln!(root, "mod parser{number};").unwrap();
        writeln!(calls, "assert!(parser{number}::accepts(\"\"));").unwrap();
    }
    let root = scratch.file("root.rs", format!("{root}fn main() {{\n{calls}}}\n"));
    rustc(&scratch, &root, "2021", &["--emit=metadata"]);
}

/// Whether each module's one-pass machine, all by itself, accepts each of its words.
pub(super) fn one_pass_accepts(modules: &[(String, Vec<String>)]) -> Vec<Vec<bool>> {
    let scratch = Scratch::new();
    let mut root = String::new();
    let mut calls = String::new();
    for (number, (code, words)) in modules.iter().enumerate() {
        let probe = "pub fn probe(mut text: &str) -> bool { one_pass(&mut text) }";
        scratch.file(&format!("parser{number}.rs"), format!("{code}{probe}"));
        writeln!(root, "mod parser{number};").unwrap();
        writeln!(
            calls,
            "println!(\"{{:?}}\", {words:?}.map(parser{number}::probe));"
        )
        .unwrap();
    }
    let root = scratch.file("root.rs", format!("{root}fn main() {{\n{calls}}}\n"));
    rustc(&scratch, &root, "2021", &[]);
    let program = std::path::Path::new(&root).with_extension(std::env::consts::EXE_EXTENSION);
    let printed = Command::new(program).output().unwrap().stdout;
    let lines = str::from_utf8(&printed).unwrap().lines();
    lines
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

impl Compiled {
    /// Under edition 2024.
    pub(super) fn new<'a>(programs: impl IntoIterator<Item = &'a str>) -> Self {
        let scratch = Scratch::new();
        let mut modules = String::new();
        let mut parsers = String::new();
        for (number, code) in programs.into_iter().enumerate() {
            let name = format!("parser{number}");
            scratch.file(&format!("{name}.rs"), code);
            let adapter = "pub(crate) mod adapter { adapter!(); }";
            writeln!(
                modules,
                "mod {name} {{ include!(\"{name}.rs\"); {adapter} }}"
            )
            .unwrap();
            write!(parsers, "{name}::adapter::PARSER, ").unwrap();
        }
        let table = format!("static PARSERS: &[Parser] = &[{parsers}];");
        scratch.file("parsers.rs", modules + &table);
        let root = scratch.file("driver.rs", read("tests/data/generated/driver.rs"));
        rustc(&scratch, &root, "2024", &[]);
        Self { scratch }
    }

    fn driver(&self) -> Command {
        let mut command = piped_command(&format!("{}/driver", self.scratch.folder()));
        command.env_remove("PROGRAM");
        command
    }

    /// What the functions of one parser make of each word.
    pub(super) fn answers(&self, parser: usize, words: &[String]) -> Vec<Answer> {
        let mut questions = String::new();
        for word in words {
            write!(questions, "{parser} ").unwrap();
            for byte in word.bytes() {
                write!(questions, "{byte:02x}").unwrap();
            }
            questions.push('\n');
        }
        let done = finish(&mut self.driver(), questions.as_bytes());
        assert_eq!(done.out.lines().count(), words.len(), "{}", done.err);
        let answer = |line| serde_json::from_str(line).unwrap();
        done.out.lines().map(answer).collect()
    }

    /// Runs the `main` of one parser.
    pub(super) fn run(&self, parser: usize, args: &[&str], input: &[u8]) -> Done {
        let mut command = self.driver();
        command.env("PROGRAM", parser.to_string()).args(args);
        finish(&mut command, input)
    }
}

pub(super) fn piped_command(program: &str) -> Command {
    let mut command = Command::new(program);
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}
