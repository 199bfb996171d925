//! Seeded random systems. `SAEDIT_FUZZ` multiplies their number, and `SAEDIT_FUZZ_SEED` picks others.

mod grammar;
mod system;
mod tokenizer;

use saedit::{Engine, Model, Verdict};

use super::agreement::{Subject, compare_all};
use super::dice::{Dice, all_words};
use super::examples::assert_formatted;
use system::Shape;

/// Systems are drawn until one has the wanted feature and accepts enough. Running out of tries fails the test.
const TRIES: usize = 200_000;
const MUTANTS: usize = 60;

/// One way to draw systems.
struct Family {
    draw: fn(&mut Dice) -> String,
    alphabet: &'static str,
    /// Every word up to this length is tried.
    length: usize,
    /// Pieces of RON. There is a system with each.
    features: &'static [&'static str],
}

const TOKENIZERS: Family = Family {
    draw: tokenizer::model,
    alphabet: "ab\né",
    length: 4,
    features: &[
        "mode: Chars",
        "mode: Words",
        "mode: Patterns",
        "(?=",
        "(?m:^)",
        "(?-u:",
        "push ",
        "more",
        "stop",
        "<<EOF>>",
        "error",
        "*?",
        "exact: true",
    ],
};

/// These are what the one-pass machine takes.
const CHAINS: Family = Family {
    draw: |dice| system::model(dice, Shape::Chain),
    alphabet: "ab1",
    length: 5,
    features: &[
        "LlParser",
        "SlrParser",
        "kind: Lr0",
        "kind: Canonical",
        "resolve: true",
        "%nonassoc",
        "%prec",
        ".sync\"",
        ".max_steps",
        "calls: [(",
        ":count",
        "Compare(",
        "Length(",
        "Among(",
        "AllDifferent(",
        "Texts(",
    ],
};

const SYSTEMS: Family = Family {
    draw: |dice| system::model(dice, Shape::Any),
    alphabet: "ab1",
    length: 5,
    features: &[
        "FaParser",
        "CgParser",
        "Generator",
        "Comparator",
        "Take",
        ".not_sync",
        ".min_steps",
        ".track",
        ".not_track",
        ".preset",
        "keep_start: true",
        "running_sync: true",
        ".end\"",
        "Conversion",
        "Mapping",
        "Reverse",
        "Inversion",
        "Concatenation",
        "Join",
        "Forest",
        "And(",
        "Or(",
        "Not(",
        "Unless(",
        "Acceptor",
        "System(",
        "calls: [(",
        "Digits",
        "CompareEach",
        "Pick",
        "SyntaxTree",
    ],
};

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

impl Family {
    /// The short words that a model accepts, unless it is broken or its language is too dull to test much.
    fn accepted_by(&self, model: &Model) -> Option<Vec<String>> {
        let mut engine = Engine::new(model);
        let words = all_words(self.alphabet, self.length - 1);
        let mut accepted = Vec::new();
        for (index, word) in words.iter().enumerate() {
            engine.set_input(word).unwrap();
            let report = engine.evaluate();
            if index == 0
                && report
                    .nodes()
                    .any(|node| node.status() == saedit::Status::Error)
            {
                return None;
            }
            if report.verdict() == Verdict::Accept {
                accepted.push(word.clone());
            }
            if index == words.len() / 3 && accepted.is_empty() {
                return None;
            }
        }
        (3..words.len() - 3)
            .contains(&accepted.len())
            .then_some(accepted)
    }

    fn subject_with(&self, feature: &str, dice: &mut Dice) -> Subject {
        for _ in 0..TRIES {
            let text = (self.draw)(dice);
            if !text.contains(feature) {
                continue;
            }
            let model = Model::from_ron(&text).unwrap_or_else(|error| panic!("{error}\n{text}"));
            let Some(accepted) = self.accepted_by(&model) else {
                continue;
            };
            let mut words = all_words(self.alphabet, self.length);
            words.extend((0..MUTANTS).map(|_| dice.mutant(&accepted)));
            match Subject::new(&text, model, words) {
                Ok(subject) => return subject,
                // A part that rejects whatever the input is the one thing here that may be refused.
                Err(refusal) if refusal.to_string().contains("does not read the input") => {}
                Err(refusal) => panic!("{refusal}\n{text}"),
            }
        }
        panic!("no system with {feature} accepts enough words");
    }

    fn subjects(&self, round: u64) -> Vec<Subject> {
        let mut dice = Dice(setting("SAEDIT_FUZZ_SEED", 0) << 32 | round);
        let subject = |feature: &&str| self.subject_with(feature, &mut dice);
        self.features.iter().map(subject).collect()
    }

    fn compare(&self) {
        for round in 0..setting("SAEDIT_FUZZ", 1) {
            let subjects = self.subjects(round);
            let tally = compare_all(&subjects);
            let enough = 8 * subjects.len();
            assert!(
                tally.accepted > enough && tally.rejected > enough,
                "{tally:?}"
            );
        }
    }
}

#[test]
fn tokenizers_agree_with_the_engine() {
    TOKENIZERS.compare();
}

#[test]
fn chains_of_parsers_agree_with_the_engine() {
    CHAINS.compare();
}

#[test]
fn whole_systems_agree_with_the_engine() {
    SYSTEMS.compare();
}

#[test]
#[ignore = "needs rustfmt"]
fn rustfmt_leaves_random_systems_as_they_are() {
    let subjects = [TOKENIZERS, CHAINS, SYSTEMS].map(|family| family.subjects(0));
    let programs = subjects.into_iter().flatten().map(|subject| subject.code);
    assert_formatted(&Vec::from_iter(programs));
}
