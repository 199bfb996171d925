//! A tokenizer whose rules apply in some states and move to others. Each state has its own automaton and its own
//! scanner, which keeps its dead ends while the others read, so scanning stays linear.

use std::collections::VecDeque;
use std::sync::OnceLock;

use index_vec::{IndexVec, index_vec};

use super::context::Context;
use super::determinize::determinize;
use super::dfa::Dfa;
use super::failure::{Failure, Refusal, stray};
use super::outline::{ByteAutomaton, EffectOutline, ModeOutline, Outline};
use super::rule::{Change, MAIN, Output, Rule, Scope, Trigger};
use super::scanner::{Match, Scanner};
use crate::limits::{self, Cancel};
use crate::text::{Alphabet, Diagnostic, Span, quoted};

index_vec::define_index_type! {
    struct StateIndex = u32;
}

const FIRST: StateIndex = StateIndex::from_raw_unchecked(0);

/// A rule, with numbers in place of names.
#[derive(Debug)]
struct Effect {
    piece: Piece,
    changes: Vec<Change<StateIndex>>,
    stops: bool,
    context: Option<Context>,
}

#[derive(Debug, PartialEq)]
enum Piece {
    Skipped,
    /// The beginning of the next token.
    Joined,
    Token(usize),
    Error(String),
}

#[derive(Debug)]
struct State {
    dfa: Dfa,
    /// For each of the automaton's patterns, the index of its rule.
    rules: Vec<usize>,
    /// The rule for the end of the text.
    at_end: Option<usize>,
}

#[derive(Debug)]
pub(super) struct States {
    names: Alphabet,
    states: IndexVec<StateIndex, State>,
    /// One for each rule.
    effects: Vec<Effect>,
    /// For each token, a text that gives it.
    examples: OnceLock<Vec<Option<String>>>,
}

impl States {
    /// Adds the rules' tokens to `alphabet`.
    pub(super) fn new(
        rules: &[Rule],
        alphabet: &mut Alphabet,
        cancel: &Cancel,
    ) -> Result<Self, Refusal> {
        let mut names = Alphabet::default();
        names.add(MAIN);
        let mut effects = Vec::new();
        for (index, rule) in rules.iter().enumerate() {
            if let Scope::States(states) = &rule.scope {
                for state in states {
                    names.add(state);
                }
            }
            let effect = Effect::new(rule, &mut names, alphabet, cancel);
            effects.push(effect.map_err(|refusal| refusal.renumbered(|_| index))?);
        }
        let mut states = IndexVec::new();
        let mut size = 0;
        for name in names.iter() {
            let state = State::new(name, rules, cancel)?;
            size += state.dfa.len();
            limits::within(
                size,
                limits::TOKENIZER_STATES,
                "the number of tokenizer states",
            )?;
            states.push(state);
        }
        Ok(Self {
            names,
            states,
            effects,
            examples: OnceLock::new(),
        })
    }

    fn name(&self, state: StateIndex) -> String {
        quoted(&self.names[state.index()])
    }

    pub(super) fn outline(&self, tokens: &Alphabet) -> Outline {
        let mode = |(index, state): (StateIndex, &State)| ModeOutline {
            name: self.names[index.index()].clone(),
            automaton: ByteAutomaton::of(&state.dfa, |pattern| state.rules[pattern]),
            at_end: state.at_end,
        };
        let effects = self.effects.iter().map(|effect| effect.outline(tokens));
        Outline {
            modes: self.states.iter_enumerated().map(mode).collect(),
            effects: effects.collect(),
        }
    }

    /// States that are likely to be misspelt.
    pub(super) fn warnings(&self) -> Vec<String> {
        let mut is_entered = index_vec![false; self.states.len()];
        is_entered[FIRST] = true;
        for (from, state) in self.states.iter_enumerated() {
            for target in state
                .rules
                .iter()
                .flat_map(|&rule| self.effects[rule].targets())
            {
                is_entered[target] |= target != from;
            }
        }
        let warning = |(index, state): (StateIndex, &State)| {
            let name = self.name(index);
            if state.rules.is_empty() && index != FIRST {
                Some(format!("no pattern applies in the state {name}"))
            } else if !is_entered[index] {
                Some(format!(
                    "no pattern leads to the state {name}; if that is part of a token's name, put the name in single quotes"
                ))
            } else {
                None
            }
        };
        self.states
            .iter_enumerated()
            .filter_map(warning)
            .take(5)
            .collect()
    }

    /// Gives each token and its place to `push`.
    pub(super) fn scan(
        &self,
        text: &str,
        cancel: &Cancel,
        push: impl FnMut(usize, Span) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let mut scanners: IndexVec<StateIndex, Scanner> = self
            .states
            .iter()
            .map(|state| Scanner::new(&state.dfa, text))
            .collect();
        let mut scan = Scan {
            text,
            push,
            state: FIRST,
            stack: Vec::new(),
            joined: None,
            opening: 0..0,
        };
        let mut at = 0;
        let mut steps = 0;
        // Contexts are read again and again, which the scanner's dead ends cannot prevent.
        let mut read_again = 0;
        let mut empty_matches = 0;
        while at < text.len() {
            steps += 1;
            cancel.step(steps)?;
            let scanner = &mut scanners[scan.state];
            scanner.at = at;
            let Some(Match { pattern, mut span }) = scanner.next() else {
                let mut stray = stray(text, at);
                if scan.state != FIRST {
                    stray.message += &format!(" in the state {}", self.name(scan.state));
                }
                return Err(Failure::Stray(stray));
            };
            let effect = &self.effects[self.states[scan.state].rules[pattern]];
            if let Some(context) = &effect.context {
                cancel.check()?;
                span.end = context.start_in(text.as_bytes(), span.clone(), &mut read_again)?;
            }
            // A rule that is all context reads nothing, and only a change of state gets it further.
            empty_matches = if span.is_empty() {
                empty_matches + 1
            } else {
                0
            };
            limits::within(
                empty_matches,
                limits::EMPTY_MATCHES,
                "the number of rules in a row that read nothing",
            )?;
            at = span.end;
            scan.apply(effect, span)?;
            if effect.stops {
                return Ok(());
            }
        }
        match self.states[scan.state].at_end {
            Some(rule) => scan.apply(&self.effects[rule], at..at),
            None if scan.state == FIRST => Ok(()),
            None => {
                let opener = quoted(&text[scan.opening.clone()]);
                let state = self.name(scan.state);
                let message =
                    format!("{opener} is never closed: the input ends in the state {state}");
                Err(Failure::Stray(Diagnostic::new(scan.opening, message)))
            }
        }
    }

    /// A text for a token, from where the token before it can end. `tokens` is how many there are.
    pub(super) fn example(&self, token: usize, tokens: usize) -> Option<String> {
        self.examples.get_or_init(|| self.find_examples(tokens))[token].clone()
    }

    fn find_examples(&self, tokens: usize) -> Vec<Option<String>> {
        let mut examples = vec![None; tokens];
        let mut seen = index_vec![false; self.states.len()];
        // Each state, with a text that leads to it and gives no token.
        let mut queue = VecDeque::from([(FIRST, String::new())]);
        while let Some((index, before)) = queue.pop_front() {
            if std::mem::replace(&mut seen[index], true) {
                continue;
            }
            let state = &self.states[index];
            let mut texts = state.dfa.examples(state.rules.len());
            texts.push(Some(String::new()));
            for (&rule, text) in state.rules.iter().chain(&state.at_end).zip(texts) {
                let effect = &self.effects[rule];
                let Some(mut text) = text else { continue };
                if let Some(context) = &effect.context {
                    let start = context.start_in(text.as_bytes(), 0..text.len(), &mut 0);
                    text.truncate(start.unwrap_or(text.len()));
                }
                let mut text = before.clone() + &text;
                match effect.piece {
                    Piece::Token(id) => _ = examples[id].get_or_insert(std::mem::take(&mut text)),
                    Piece::Error(_) => continue,
                    Piece::Joined | Piece::Skipped => {}
                }
                queue.extend(effect.targets().map(|next| (next, text.clone())));
            }
        }
        examples
    }

    /// Whether a space is skipped in each state that a token leads to.
    pub(super) fn skips_spaces(&self) -> bool {
        let tokens = self
            .effects
            .iter()
            .filter(|effect| matches!(effect.piece, Piece::Token(_)));
        tokens
            .flat_map(Effect::targets)
            .chain([FIRST])
            .all(|state| {
                let state = &self.states[state];
                let space = Scanner::new(&state.dfa, " ").next();
                space.is_some_and(|found| {
                    self.effects[state.rules[found.pattern]].piece == Piece::Skipped
                })
            })
    }
}

impl Effect {
    fn new(
        rule: &Rule,
        states: &mut Alphabet,
        tokens: &mut Alphabet,
        cancel: &Cancel,
    ) -> Result<Self, Refusal> {
        let numbered = |change: &Change| match change {
            Change::Go(state) => Change::Go(StateIndex::new(states.add(state))),
            Change::Push(state) => Change::Push(StateIndex::new(states.add(state))),
            Change::Pop => Change::Pop,
        };
        Ok(Self {
            piece: match &rule.output {
                Output::Token(name) => Piece::Token(tokens.add(name)),
                Output::Skip => Piece::Skipped,
                Output::More => Piece::Joined,
                Output::Error(message) => Piece::Error(message.clone()),
            },
            changes: rule.changes.iter().map(numbered).collect(),
            stops: rule.stops,
            context: match &rule.trigger {
                Trigger::Match {
                    regex,
                    context: Some(context),
                } => Some(Context::new(regex, context, cancel)?),
                _ => None,
            },
        })
    }

    fn outline(&self, tokens: &Alphabet) -> EffectOutline {
        let output = match &self.piece {
            Piece::Skipped => Output::Skip,
            Piece::Joined => Output::More,
            Piece::Token(id) => Output::Token(tokens[*id].to_string()),
            Piece::Error(message) => Output::Error(message.clone()),
        };
        let changes = self.changes.iter().map(|it| it.map(StateIndex::index));
        EffectOutline {
            output: Some(output),
            changes: changes.collect(),
            stops: self.stops,
            context: self.context.as_ref().map(Context::outline),
        }
    }

    /// The states that it names.
    fn targets(&self) -> impl Iterator<Item = StateIndex> {
        self.changes.iter().filter_map(|change| match *change {
            Change::Go(state) | Change::Push(state) => Some(state),
            Change::Pop => None,
        })
    }
}

impl State {
    fn new(name: &str, all_rules: &[Rule], cancel: &Cancel) -> Result<Self, Refusal> {
        let mut regexes = Vec::new();
        let mut rules = Vec::new();
        let mut at_end = None;
        for (index, rule) in all_rules.iter().enumerate() {
            if matches!(&rule.scope, Scope::States(states) if !states.iter().any(|state| state == name))
            {
                continue;
            }
            let Trigger::Match { regex, context } = &rule.trigger else {
                at_end = at_end.or(Some(index));
                continue;
            };
            regexes.push(match context {
                Some(context) => format!("(?:{regex})(?:{context})"),
                None => regex.clone(),
            });
            rules.push(index);
        }
        let regexes: Vec<&str> = regexes.iter().map(String::as_str).collect();
        let dfa = determinize(&regexes, cancel)
            .map_err(|refusal| refusal.renumbered(|pattern| rules[pattern]))?;
        Ok(Self { dfa, rules, at_end })
    }
}

/// One pass over a text.
struct Scan<'a, Push> {
    text: &'a str,
    push: Push,
    state: StateIndex,
    stack: Vec<StateIndex>,
    /// Where the next token began, if an earlier match is part of it.
    joined: Option<usize>,
    /// The last match in the first state, which is what opened any other.
    opening: Span,
}

impl<Push: FnMut(usize, Span) -> Result<(), Failure>> Scan<'_, Push> {
    #[inline(always)]
    fn apply(&mut self, effect: &Effect, span: Span) -> Result<(), Failure> {
        if self.state == FIRST {
            self.opening = span.clone();
        }
        match &effect.piece {
            Piece::Skipped => {}
            Piece::Joined => self.joined = self.joined.or(Some(span.start)),
            Piece::Token(id) => {
                (self.push)(*id, self.joined.take().unwrap_or(span.start)..span.end)?
            }
            Piece::Error(message) => return Err(self.rejection(span, message)),
        }
        // What was begun and then skipped, as a comment may be, is no part of the next token.
        if matches!(effect.piece, Piece::Skipped) && !effect.changes.is_empty() {
            self.joined = None;
        }
        for change in &effect.changes {
            self.state = match *change {
                Change::Go(next) => next,
                Change::Push(next) => {
                    self.stack.push(self.state);
                    next
                }
                Change::Pop => match self.stack.pop() {
                    Some(earlier) => earlier,
                    None => return Err(self.rejection(span, "it closes what was never opened")),
                },
            };
        }
        Ok(())
    }

    #[cold]
    fn rejection(&self, span: Span, cause: &str) -> Failure {
        // At the end of the text, the place to look is where the state was opened.
        let is_at_end = span.start == self.text.len();
        let span = if is_at_end {
            self.opening.clone()
        } else {
            span
        };
        let found = quoted(&self.text[span.clone()]);
        let message = match cause {
            "" if is_at_end => format!("{found} is never closed"),
            "" => format!("{found} is not allowed here"),
            cause => format!("{found}: {}", crate::text::printable(cause)),
        };
        Failure::Stray(Diagnostic::new(span, message))
    }
}
