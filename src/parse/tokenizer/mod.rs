//! Text to tokens: by characters, by words, by patterns or by rules with states.

mod context;
mod determinize;
mod dfa;
mod failure;
mod label;
pub(crate) mod notation;
pub(crate) mod outline;
mod pairs;
mod pattern;
mod plain;
pub(crate) mod recipe;
pub(crate) mod rule;
mod runs;
mod scanner;
mod states;
mod stream;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::Arc;

use crate::limits::{Cancel, Halt};
use crate::text::{Alphabet, Diagnostic, Ids, Origin, Span, Speller, Symbols, Text, Unspellable};
pub(crate) use determinize::is_modest;
pub(crate) use failure::Refusal;
use failure::{Failure, marker_in_text};
pub(crate) use label::pattern_name;
pub(crate) use pattern::ORDERED;
use plain::{Plain, Yield};
use recipe::Recipe;
use rule::{Output, Rule, Trigger};
use states::States;

/// What the tokens of a text are.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Mode<'a> {
    Chars,
    Words,
    /// Each a name and a regex.
    Patterns(&'a [(String, String)]),
    Rules(&'a [Rule]),
}

/// How tokens get their names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Naming {
    Character,
    Word,
    ByRule,
}

#[derive(Debug)]
enum Machine {
    Plain(Box<Plain>),
    States(States),
}

#[derive(Debug)]
pub(crate) struct Tokenizer {
    naming: Naming,
    machine: Machine,
    /// The end marker, and the tokens that are known before any text is read.
    alphabet: Arc<Alphabet>,
    recipe: Recipe,
}

impl Tokenizer {
    /// In a refusal, the index one past the mode's patterns or rules is `skip`.
    pub(crate) fn new(
        mode: Mode,
        skip: &str,
        marker: &str,
        cancel: &Cancel,
    ) -> Result<Self, Refusal> {
        let mut alphabet = Alphabet::default();
        alphabet.add(marker);
        let (naming, mut rules) = match mode {
            Mode::Chars => (Naming::Character, Vec::new()),
            Mode::Words => (Naming::Word, Vec::new()),
            Mode::Rules(rules) => (Naming::ByRule, rules.to_vec()),
            Mode::Patterns(patterns) => {
                let mut rules = Vec::new();
                for (index, (name, regex)) in patterns.iter().enumerate() {
                    pattern::check_not_empty(regex)
                        .map_err(|flaw| Refusal::Pattern(index, flaw))?;
                    rules.push(label::rule_of(name, regex));
                }
                (Naming::ByRule, rules)
            }
        };
        if !skip.is_empty() {
            pattern::check_not_empty(skip).map_err(|flaw| Refusal::Pattern(rules.len(), flaw))?;
            rules.push(Rule::new(Output::Skip, skip));
        }

        let plain: Option<Vec<_>> = rules
            .iter()
            .map(|rule| as_plain(rule, &mut alphabet))
            .collect();
        let machine = match plain {
            None => Machine::States(States::new(&rules, &mut alphabet, cancel)?),
            Some(mut patterns) => {
                patterns.extend(built_in_patterns(naming, !skip.is_empty()));
                let mut plain = Plain::new(&patterns, &mut alphabet, cancel)?;
                if naming == Naming::Character && (skip.is_empty() || skip == r"\s+") {
                    plain.read_bytes_by_table(!skip.is_empty());
                }
                Machine::Plain(Box::new(plain))
            }
        };
        Ok(Self {
            naming,
            machine,
            alphabet: Arc::new(alphabet),
            recipe: Recipe::new(mode, skip, marker),
        })
    }

    pub(crate) fn outline(&self) -> outline::Outline {
        match &self.machine {
            Machine::Plain(plain) => plain.outline(&self.alphabet),
            Machine::States(states) => states.outline(&self.alphabet),
        }
    }

    pub(crate) fn warnings(&self) -> Vec<String> {
        match &self.machine {
            Machine::Plain(_) => Vec::new(),
            Machine::States(states) => states.warnings(),
        }
    }

    /// The tokens of `text` and the end marker, or the place that stops it from having any.
    pub(crate) fn tokenize(
        self: &Arc<Self>,
        text: &Text,
        cancel: &Cancel,
    ) -> Result<Result<Symbols, Diagnostic>, Halt> {
        let mut alphabet = self.alphabet.clone();
        match self.ids(text, &mut alphabet, cancel) {
            Ok(mut ids) => {
                ids.push(0);
                let origin = Origin::new(text.clone(), self.clone());
                Ok(Ok(Symbols::tokenized(alphabet, ids, origin)))
            }
            Err(Failure::Stray(stray)) => Ok(Err(stray)),
            Err(Failure::Halt(halt)) => Err(halt),
        }
    }

    /// The end marker, and the tokens that are known before any text is read.
    pub(crate) fn alphabet(&self) -> &Arc<Alphabet> {
        &self.alphabet
    }

    /// As [`Tokenizer::tokenize`], but only the numbers, and none if the text has no tokens. `alphabet` is this
    /// tokenizer's, with what earlier texts have added.
    pub(crate) fn numbers(
        &self,
        text: &str,
        alphabet: &mut Arc<Alphabet>,
        cancel: &Cancel,
    ) -> Result<Option<Ids>, Halt> {
        match self.ids(text, alphabet, cancel) {
            Ok(mut ids) => {
                ids.push(0);
                Ok(Some(ids))
            }
            Err(Failure::Stray(_)) => Ok(None),
            Err(Failure::Halt(halt)) => Err(halt),
        }
    }

    fn ids(
        &self,
        text: &str,
        alphabet: &mut Arc<Alphabet>,
        cancel: &Cancel,
    ) -> Result<Ids, Failure> {
        let states = match &self.machine {
            Machine::Plain(plain) => return plain.ids(text, alphabet, cancel),
            Machine::States(states) => states,
        };
        let mut ids = Ids::with_capacity(text.len() + 2);
        states.scan(text, cancel, |id, span| {
            if id == 0 {
                return Err(marker_in_text(&alphabet[0], span));
            }
            ids.push(id);
            Ok(())
        })?;
        Ok(ids)
    }

    /// Gives `push` a number for the kind of each token and its place, and goes on past up to `strays` places that
    /// have no token.
    fn list(&self, text: &str, strays: usize, mut push: impl FnMut(usize, Span)) {
        let states = match &self.machine {
            Machine::Plain(plain) => return plain.list(text, strays, push),
            Machine::States(states) => states,
        };
        // After a stray character, it goes on in the first state.
        let mut from = 0;
        for _ in 0..=strays {
            let mut read = 0;
            let scanned = states.scan(&text[from..], &Cancel::default(), |id, span| {
                read = span.end;
                push(id, from + span.start..from + span.end);
                Ok(())
            });
            let Err(Failure::Stray(stray)) = scanned else {
                break;
            };
            from += read.max(stray.span.end).max(1);
            if from >= text.len() {
                break;
            }
            from = text.ceil_char_boundary(from);
        }
    }
}

/// The rule as a pattern of a tokenizer with one state, if it can be one.
fn as_plain<'a>(rule: &'a Rule, alphabet: &mut Alphabet) -> Option<(&'a str, Yield)> {
    let Trigger::Match {
        regex,
        context: None,
    } = &rule.trigger
    else {
        return None;
    };
    if !rule.scope.is_main() || !rule.changes.is_empty() || rule.stops {
        return None;
    }
    match &rule.output {
        Output::Token(name) => Some((regex, Yield::Token(alphabet.add(name)))),
        Output::Skip => Some((regex, Yield::Nothing)),
        Output::More | Output::Error(_) => None,
    }
}

/// The patterns that do the work of `Chars` or `Words`, after `skip`.
fn built_in_patterns(naming: Naming, skips: bool) -> &'static [(&'static str, Yield)] {
    match naming {
        Naming::Word => &[(r"\s", Yield::Nothing), (r"\S+", Yield::Itself)],
        Naming::Character if skips => &[(r"\s", Yield::Nothing), ("(?s:.)", Yield::Itself)],
        Naming::Character => &[("(?s:.)", Yield::Itself)],
        Naming::ByRule => &[],
    }
}

impl Speller for Tokenizer {
    fn spans(&self, text: &str) -> Vec<Range<u32>> {
        let mut spans = Vec::new();
        self.list(text, 0, |_, span| {
            spans.push(span.start as u32..span.end as u32)
        });
        spans
    }

    fn kinds(&self, text: &str) -> Vec<(Span, usize)> {
        // A failed match may have read to the end of the text, so there is a bound on how many are tried.
        const STRAYS: usize = 1000;
        let mut tokens = Vec::new();
        self.list(text, STRAYS, |kind, span| tokens.push((span, kind)));
        tokens
    }

    fn spell(&self, token: &str) -> Result<String, Unspellable> {
        if *self.alphabet[0] == *token {
            return Err(Unspellable::Marker);
        }
        let id = || self.alphabet.number(token).ok_or(Unspellable::NoPattern);
        let plain = match &self.machine {
            Machine::Plain(plain) => plain,
            Machine::States(states) => {
                return states
                    .example(id()?, self.alphabet.len())
                    .ok_or(Unspellable::OutOfReach);
            }
        };
        if self.naming == Naming::ByRule {
            return plain.example(id()?).ok_or(Unspellable::Shadowed);
        }
        match plain.first_match(token) {
            Some((Yield::Nothing, _)) => Err(Unspellable::Skipped),
            Some((_, length)) if length == token.len() => Ok(token.into()),
            _ if self.naming == Naming::Word => Err(Unspellable::SeveralWords),
            _ => Err(Unspellable::SeveralCharacters),
        }
    }

    fn recipe(&self) -> Vec<u8> {
        self.recipe.to_bytes()
    }

    fn names_by_text(&self) -> bool {
        self.naming != Naming::ByRule
    }

    fn separator(&self) -> &'static str {
        let skips_spaces = match &self.machine {
            Machine::States(states) => states.skips_spaces(),
            Machine::Plain(plain) => matches!(plain.first_match(" "), Some((Yield::Nothing, _))),
        };
        if skips_spaces && self.naming != Naming::Character {
            " "
        } else {
            ""
        }
    }
}
