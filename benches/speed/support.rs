//! Timing, and the files and programs that are timed.

use std::ffi::OsStr;
use std::process::{Command, Stdio};
use std::time::Instant;

pub(crate) const SAEDIT: &str = env!("CARGO_BIN_EXE_saedit");

/// A scratch folder to run programs in.
pub(crate) struct Bench(tempfile::TempDir);

impl Bench {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().expect("a temporary folder"))
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.0.path().join(name), contents).expect("a writable folder");
    }

    pub(crate) fn path(&self, name: &str) -> String {
        self.0.path().join(name).display().to_string()
    }

    /// The most memory that saedit holds with these arguments, by GNU time.
    pub(crate) fn peak_bytes(&self, args: &[&str]) -> f64 {
        self.run(
            "time",
            &[&["-f", "%M", "-o", "peak", SAEDIT], args].concat(),
        );
        std::fs::read_to_string(self.path("peak"))
            .expect("a report")
            .trim()
            .parse::<f64>()
            .expect("kilobytes")
            * 1024.0
    }

    /// Runs a program that must succeed, and gives its output.
    pub(crate) fn run(&self, program: impl AsRef<OsStr>, args: &[&str]) -> String {
        let program = program.as_ref();
        let done = Command::new(program)
            .args(args)
            .current_dir(self.0.path())
            .stdin(Stdio::null())
            .output();
        let done = done.unwrap_or_else(|error| panic!("{program:?} is needed: {error}"));
        assert!(done.status.success(), "{program:?} {args:?}: {done:?}");
        String::from_utf8(done.stdout).expect("text")
    }
}

/// Random numbers that are the same in every run.
#[derive(Default)]
pub(crate) struct Dice(u64);

impl Dice {
    pub(crate) fn below(&mut self, bound: usize) -> usize {
        self.0 = self
            .0
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }

    pub(crate) fn pick<'a>(&mut self, items: &[&'a str]) -> &'a str {
        items[self.below(items.len())]
    }
}

/// The median time of each piece of work, in milliseconds. They take turns, so that all meet the same disturbances.
pub(crate) fn race<const N: usize>(rounds: usize, mut work: [&mut dyn FnMut(); N]) -> [f64; N] {
    let mut times = [const { Vec::new() }; N];
    for _ in 0..rounds {
        for (work, times) in work.iter_mut().zip(&mut times) {
            let start = Instant::now();
            work();
            times.push(start.elapsed().as_secs_f64() * 1e3);
        }
    }
    times.map(|mut times| {
        times.sort_by(f64::total_cmp);
        times[rounds / 2]
    })
}

/// A model in which a Tokenizer with these parameters and a grammar feed one parser.
pub(crate) fn single(tokenizer: &str, rules: &str, parser: &str) -> String {
    format!(
        r#"Model(version: 1, nodes: [
            (id: "input", block: ProgramSource()), (id: "lexer", block: Tokenizer({tokenizer})),
            (id: "G", block: GrammarSource(rules: {rules:?})), (id: "g", block: {parser}),
        ], wires: [("input.out", "lexer.text"), ("lexer.tokens", "g.tokens"), ("G.grammar", "g.grammar")])"#
    )
}
