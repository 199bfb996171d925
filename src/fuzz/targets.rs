//! One test for each reader, with what must hold whatever it is given.

use super::{files, fuzz};
use crate::engine::Engine;
use crate::grammar::{Notation, Spacing};
use crate::interchange::testing::import_with;
use crate::interchange::{Given, Import, Options, Source, formats};
use crate::model::Model;
use crate::text::{Diagnostic, Lines, read_text, split_csv};

/// The text, as a reader gets it from a file.
fn decoded(bytes: &[u8]) -> String {
    read_text(String::from_utf8_lossy(bytes).as_bytes(), 0, 1 << 30).unwrap_or_default()
}

#[track_caller]
fn all_have_places(faults: &[Diagnostic], text: &str) {
    for fault in faults {
        assert!(
            text.get(fault.span.clone()).is_some() && !fault.message.is_empty(),
            "{fault:?}"
        );
    }
}

fn models() -> Vec<Vec<u8>> {
    ["models", "tests/data/models", "tests/data/frozen"]
        .into_iter()
        .flat_map(files)
        .collect()
}

/// The rules of every grammar in those models.
fn grammars() -> Vec<Vec<u8>> {
    let nodes = models()
        .into_iter()
        .flat_map(|file| Model::from_ron(&decoded(&file)).unwrap().nodes);
    nodes
        .filter(|node| node.block.def.name == "GrammarSource")
        .map(|node| node.block.text("rules").as_bytes().to_vec())
        .collect()
}

/// Saving loses nothing, and the model that is read back reports the same.
fn survives_saving(model: &Model) {
    let saved = model.to_ron();
    let back = Model::from_ron(&saved).unwrap();
    assert!(back.runs_as(model));
    assert_eq!(back.to_ron(), saved);
    let report = |model: &Model| {
        let mut engine = Engine::new(model);
        if let Some(word) = model.accepts().last() {
            // A model need not have an input.
            engine.set_input(word).ok();
        }
        engine.evaluate().to_json_text()
    };
    assert_eq!(report(&back), report(model));
}

#[test]
fn link() {
    use crate::model::link::{self, View, packing};
    fn check(text: &str) {
        match link::fragment_of(text).and_then(link::read) {
            Some(Ok(model)) => {
                let site = "https://example.org".parse().unwrap();
                let again = link::write(&model, &site, View::Editor).unwrap();
                let back = link::read(link::fragment_of(&again).unwrap());
                assert_eq!(back.unwrap().unwrap().to_ron(), model.to_ron());
            }
            Some(Err(error)) => assert!(!error.to_string().is_empty()),
            None => {}
        }
    }
    let mut seeds = files("tests/data/frozen/links");
    seeds.retain(|file| file.starts_with(b"http"));
    let deflated = |example: &crate::model::gallery::Example| {
        miniz_oxide::deflate::compress_to_vec(example.text.as_bytes(), 6)
    };
    seeds.extend(crate::model::gallery::EXAMPLES[..2].iter().map(deflated));
    fuzz("link", 1500, seeds, |bytes| {
        let text = String::from_utf8_lossy(bytes);
        check(&text);
        // A mutant seldom gets past the checksum, so it is also tried with a right one.
        check(&format!("#model=1.{}", packing::seal(bytes)));
        if let Ok(site) = text.parse::<link::Site>() {
            assert_eq!(site.to_string().parse(), Ok(site));
        }
    });
}

#[test]
fn reducing() {
    use crate::automata::reducing::{Analysis, Automaton, Column, Machine};
    fuzz("reducing", 1000, Vec::new(), |bytes| {
        let text = &decoded(bytes);
        let cancel = &Default::default();
        let automaton = match Automaton::read(text) {
            Ok(automaton) => std::sync::Arc::new(automaton),
            Err(fault) => return all_have_places(&[fault], text),
        };
        assert_eq!(
            Automaton::read(&automaton.to_text()).as_ref(),
            Ok(&*automaton)
        );
        let word = bytes
            .iter()
            .take(9)
            .map(|&byte| Column::new(usize::from(byte) % (automaton.symbols.len() + 1)));
        let reading = Machine::new(&automaton)
            .run(word.clone(), cancel, |_, _| {})
            .unwrap();
        if let Ok(normal) = Analysis::of(&automaton, cancel).unwrap().normal {
            assert_eq!(
                normal.marks(word, cancel).unwrap().is_empty(),
                reading.is_accepted
            );
        }
    });
}

#[test]
fn notation() {
    fuzz("notation", 1000, grammars(), |bytes| {
        let rules = &decoded(bytes);
        for (ebnf, spacing) in [
            (false, Spacing::Auto),
            (true, Spacing::Words),
            (true, Spacing::Letters),
        ] {
            match (Notation {
                rules,
                ebnf,
                spacing,
                ..Notation::default()
            })
            .read()
            {
                Ok(reading) => {
                    all_have_places(&reading.warnings, rules);
                    let written = reading.grammar.to_notation();
                    let back = Notation {
                        rules: &written,
                        ..Notation::default()
                    }
                    .read()
                    .expect(&written)
                    .grammar;
                    assert_eq!(back.rules.len(), reading.grammar.rules.len(), "{written}");
                }
                Err(errors) => all_have_places(&errors, rules),
            }
        }
    });
}

#[test]
fn imports() {
    fuzz("import", 300, Vec::new(), |bytes| {
        let source = Source::new("file", decoded(bytes));
        // Each reader is given every file, since `--format` can give it any.
        for format in formats::ALL.iter().copied().map(Some).chain([None]) {
            let options = Options {
                format,
                ..Options::default()
            };
            if let Ok(mut import) = Import::read(source.clone(), &options, &Given::default()) {
                survives_saving(&import.model().unwrap());
            }
        }
    });
}

#[test]
fn flex_files() {
    fuzz("flex", 200, Vec::new(), |bytes| {
        let files = [
            ("g.y", "%token NUM ID\n%%\ns: NUM '+' ID '\\n';"),
            ("g.l", &decoded(bytes)),
        ];
        if let Ok(mut import) = import_with(&files, &Options::default()) {
            survives_saving(&import.model().unwrap());
        }
    });
}

#[test]
fn lists() {
    fuzz("list", 3000, Vec::new(), |bytes| {
        let text = &decoded(bytes);
        let items = |text: &str| {
            split_csv(text).map(|items| Vec::from_iter(items.into_iter().map(|it| it.0)))
        };
        match items(text) {
            Ok(read) => {
                let quoted = Vec::from_iter(
                    read.iter()
                        .map(|item| format!("\"{}\"", item.replace('"', "\"\""))),
                );
                assert_eq!(items(&quoted.join(",")), Ok(read));
            }
            Err(fault) => all_have_places(&[fault], text),
        }
    });
}

#[test]
fn decoding() {
    fuzz("bytes", 1000, Vec::new(), |bytes| {
        let mut lines = Lines::new(bytes, Default::default());
        let streamed: Result<String, _> =
            std::iter::from_fn(|| lines.next_block().transpose()).collect();
        let trimmed = |text: String| text.trim_end_matches('\n').to_owned();
        assert_eq!(
            streamed.ok().map(trimmed),
            read_text(bytes, 0, 1 << 30).ok().map(trimmed)
        );
    });
}

#[test]
fn model_files() {
    fuzz("model", 500, models(), |bytes| {
        match Model::from_ron(&decoded(bytes)) {
            Ok(model) => survives_saving(&model),
            Err(error) => assert!(
                error.to_string().contains("line") || error.to_string().contains("UTF-32"),
                "{error}"
            ),
        }
    });
}

#[test]
fn tcpc_systems() {
    use crate::grammar_systems::System;
    use crate::grammar_systems::tcpc::{Machine, Parser, Refusal, dialect, masters};
    fuzz("tcpc", 1000, Vec::new(), |bytes| {
        let text = &decoded(bytes);
        let cancel = &crate::limits::Cancel::default();
        let system = System::read(text, dialect()).map_err(Refusal::Fault);
        let parser = match system.and_then(|system| Parser::new(&system, cancel)) {
            Ok(parser) => parser,
            Err(Refusal::Fault(fault)) => return all_have_places(&[fault], text),
            Err(Refusal::Halt(halt)) => panic!("{halt}"),
        };
        let terminals = ["a", "x", "a", "c"].map(|name| parser.tcpc.system.terminal(name));
        let word: Vec<_> = terminals.into_iter().flatten().collect();
        let mut machine = Machine::new(&parser);
        let mut rules = Vec::new();
        if machine.run_on_word(&word, masters(&mut rules), cancel) == Ok(None) {
            let steps = machine.derivation(&rules).unwrap();
            assert_eq!(steps.last().unwrap().forms[0], word[..machine.read]);
        }
    });
}

#[test]
fn filters() {
    use crate::grammar_systems::ccpc::Ccpc;
    use crate::grammar_systems::{Dialect, System};
    fuzz("filter", 300, Vec::new(), |bytes| {
        let text = &format!("[P filter {}]\nS -> a é A' '+'\nA' -> b", decoded(bytes));
        let system = System::read(
            text,
            Dialect {
                is_parallel: true,
                ..Dialect::default()
            },
        );
        all_have_places(
            system
                .and_then(|system| Ccpc::new(&system))
                .err()
                .as_slice(),
            text,
        );
    });
}

#[test]
fn regular_expressions() {
    use crate::automata::finite::regex;
    fuzz("regex", 500, Vec::new(), |bytes| {
        let text = &decoded(bytes);
        let cancel = &crate::limits::Cancel::default();
        match regex::read(text) {
            Ok(it) if it.transitions() > 500 => {}
            Ok(it) => {
                let Ok(written) = it.to_regex(cancel) else {
                    return;
                };
                let back = regex::read(&written).expect(&written);
                assert_eq!(
                    back.minimized(cancel).map(|it| it.finals),
                    it.minimized(cancel).map(|it| it.finals)
                );
            }
            Err(fault) => all_have_places(&[fault], text),
        }
    });
}

#[test]
fn automaton_tables() {
    fuzz("automaton", 1000, Vec::new(), |bytes| {
        let text = &decoded(bytes);
        let cancel = &crate::limits::Cancel::default();
        match crate::automata::finite::table::read(text) {
            Ok(it) => assert_eq!(
                it.reversed().reversed().minimized(cancel),
                it.minimized(cancel)
            ),
            Err(fault) => all_have_places(&[fault], text),
        }
    });
}
