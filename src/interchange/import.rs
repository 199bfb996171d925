//! The one way in: from any file that is read to a model that runs.

use std::path::PathBuf;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::folders::Folders;
use super::format::{Format, Language, Lexer, Recipe, Request};
use super::source::{Remark, Source};
use super::{assemble, formats, sample, unrestricted};
use crate::automata::finite;
use crate::block_kit::Param;
use crate::grammar::Grammar;
use crate::grammar_systems::regulated::Regulated;
use crate::model::{Error, Model};
use crate::text::Reading;

/// What the user says, to settle what a file leaves in doubt.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Options {
    #[serde(with = "by_name")]
    pub format: Option<&'static Format>,
    pub start: Option<String>,
    pub scanner: Option<PathBuf>,
    pub reading: Reading,
}

/// A file that has been read.
pub(crate) struct Import {
    pub format: &'static Format,
    pub recipe: Recipe,
    source: Source,
    meaning: Meaning,
}

/// What the recipe's text reads as.
enum Meaning {
    Grammar(Arc<Grammar>),
    Unrestricted(Box<Regulated>),
    Automaton(finite::Automaton),
    /// The recipe has it all.
    Machine,
}

impl Import {
    pub(crate) fn read(
        source: Source,
        options: &Options,
        folders: &dyn Folders,
    ) -> Result<Self, Error> {
        let source = source.composed();
        if source.text.trim().is_empty() {
            let cause = "it is empty, where a model, a grammar, a regular expression or an automaton is wanted";
            return Err(Error::about(&source.path, cause));
        }
        let format = options.format.unwrap_or_else(|| formats::of(&source));
        let request = Request {
            source: &source,
            start: options.start.as_deref(),
            scanner: options.scanner.as_deref(),
            folders,
            reading: options.reading,
        };
        // Bytes that are not text are the likeliest cause of any fault.
        let mut recipe =
            (format.read)(&request).map_err(|error| source.undecoded.clone().unwrap_or(error))?;
        check_bytes(&source, &mut recipe)?;
        if options.scanner.is_some() && recipe.sources.is_empty() {
            recipe.remarks.push(Remark::general(format!(
                "{} is read without a scanner, so the one named is unused.",
                source.name()
            )));
        }
        let unfit = |message: &str| Error::about(&source.path, message);
        let meaning = match &recipe.language {
            Language::Grammar(grammar) => {
                let reading = grammar
                    .notation()
                    .read()
                    .map_err(|faults| unfit(&faults[0].message))?;
                Meaning::Grammar(Arc::new(reading.grammar))
            }
            Language::Unrestricted(grammar) => Meaning::Unrestricted(Box::new(
                unrestricted::read(&grammar.rules).map_err(|fault| unfit(&fault.message))?,
            )),
            Language::Automaton(table) => Meaning::Automaton(
                finite::table::read(table).map_err(|fault| unfit(&fault.message))?,
            ),
            Language::Regex(pattern) => Meaning::Automaton(
                finite::regex::read(pattern).map_err(|fault| unfit(&fault.message))?,
            ),
            Language::Machine(_) => Meaning::Machine,
        };
        if options.start.is_some()
            && !matches!(meaning, Meaning::Grammar(_) | Meaning::Unrestricted(_))
        {
            recipe.remarks.push(Remark::general(
                "An automaton has no rules, so the start rule is unused.",
            ));
        }
        Ok(Self {
            format,
            recipe,
            source,
            meaning,
        })
    }

    pub(crate) fn grammar(&self) -> Option<&Arc<Grammar>> {
        match &self.meaning {
            Meaning::Grammar(grammar) => Some(grammar),
            _ => None,
        }
    }

    /// The model, with no input and no positions.
    pub(crate) fn bare_model(&self) -> Result<Model, Error> {
        match (&self.recipe.language, &self.meaning) {
            (Language::Grammar(recipe), Meaning::Grammar(grammar)) => {
                assemble::of_grammar(&self.source, recipe, grammar)
            }
            (Language::Unrestricted(recipe), Meaning::Unrestricted(grammar)) => Ok(
                assemble::of_unrestricted(&self.source, recipe, &grammar.system),
            ),
            (Language::Automaton(table), Meaning::Automaton(automaton)) => {
                Ok(assemble::of_automaton(&self.source, table, automaton))
            }
            (Language::Regex(pattern), Meaning::Automaton(automaton)) => {
                Ok(assemble::of_regex(&self.source, pattern, automaton))
            }
            (Language::Machine(machine), _) => Ok(assemble::of_machine(&self.source, machine)),
            _ => unreachable!("the meaning is that of the recipe"),
        }
    }

    /// The model for a person to look at, with a sample input and the remarks as a note. Looking for the sample may
    /// add to the remarks.
    pub(crate) fn model(&mut self) -> Result<Model, Error> {
        let mut model = self.bare_model()?;
        let remarks = &mut self.recipe.remarks;
        let sample = match (&self.recipe.language, &self.meaning) {
            (Language::Grammar(recipe), Meaning::Grammar(grammar)) => {
                sample::find(&model, grammar, &recipe.never_made, remarks)
            }
            (_, Meaning::Unrestricted(grammar)) => unrestricted::sample(grammar),
            (_, Meaning::Automaton(automaton)) => {
                let has_long_letters = automaton.letters.iter().any(|it| it.chars().count() > 1);
                let separator = if has_long_letters { " " } else { "" };
                automaton.example().map(|letters| letters.join(separator))
            }
            (Language::Machine(machine), _) => (machine.sample)(&machine.block),
            _ => None,
        };
        if let Some(input) = model
            .nodes
            .iter_mut()
            .find(|node| &*node.id == assemble::INPUT)
        {
            input.block = input
                .block
                .clone()
                .with("text", Param::text(sample.unwrap_or_default()));
        }
        if !remarks.is_empty() {
            model.notes.push(assemble::note(remarks));
        }
        Ok(model)
    }
}

/// Bytes that are not text may stand in a comment or an action. If one has got into the rules, the file is refused.
fn check_bytes(source: &Source, recipe: &mut Recipe) -> Result<(), Error> {
    let has_stand_in =
        |text: &str| text.contains('\u{fffd}') || text.to_uppercase().contains("{FFFD}");
    let is_damaged = match &recipe.language {
        Language::Automaton(text) | Language::Regex(text) => has_stand_in(text),
        Language::Unrestricted(grammar) => has_stand_in(&grammar.rules),
        Language::Machine(machine) => has_stand_in(machine.text()),
        Language::Grammar(grammar) => {
            has_stand_in(&grammar.rules)
                || matches!(&grammar.lexer, Lexer::Rules(rules) if has_stand_in(rules))
        }
    };
    for file in std::iter::once(source).chain(&recipe.sources) {
        let Some(error) = &file.undecoded else {
            continue;
        };
        if is_damaged {
            return Err(error.clone());
        }
        let first = file.text.find('\u{fffd}').unwrap_or(0);
        recipe.remarks.push(file.remark(
            first,
            "A byte here is not UTF-8. No such byte is in a rule, so they are passed over.",
        ));
    }
    Ok(())
}

/// A format on its way to another instance of the program.
mod by_name {
    use serde::{Deserializer, Serializer};

    use super::*;

    pub(super) fn serialize<S: Serializer>(
        format: &Option<&Format>,
        to: S,
    ) -> Result<S::Ok, S::Error> {
        format.map(|format| format.name).serialize(to)
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(
        from: D,
    ) -> Result<Option<&'static Format>, D::Error> {
        let name = Option::<String>::deserialize(from)?;
        let mut known = formats::ALL.iter().copied();
        Ok(known.find(|format| Some(format.name) == name.as_deref()))
    }
}
