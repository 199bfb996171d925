//! A tokenizer with one state: one automaton, and a quicker way than its scanner where there is one.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::determinize::determinize;
use super::dfa::Dfa;
use super::failure::{Failure, Refusal, marker_in_text, stray};
use super::outline::{ByteAutomaton, EffectOutline, ModeOutline, Outline};
use super::rule::{MAIN, Output};
use super::scanner::{Match, Scanner};
use super::stream::{Ending, Stream};
use crate::limits::Cancel;
use crate::text::{Alphabet, Ids, Span};

/// What a pattern's match becomes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Yield {
    Nothing,
    /// A token named by its own text.
    Itself,
    /// A token with this number in the alphabet.
    Token(usize),
}

#[derive(Debug)]
pub(super) enum Fast {
    None,
    Stream(Stream),
    /// For ASCII text in which each character is a token or is skipped by itself: its number, or [`SKIPPED`].
    Chars(Box<[u8; 256]>),
}

const SKIPPED: u8 = u8::MAX;

#[derive(Debug)]
pub(super) struct Plain {
    dfa: Dfa,
    /// One for each pattern.
    yields: Vec<Yield>,
    pub fast: Fast,
    /// The numbers of the one-byte tokens, if tokens are named by their text.
    ascii: Vec<usize>,
    /// For each pattern, a text that it wins.
    examples: OnceLock<Vec<Option<String>>>,
}

impl Plain {
    pub(super) fn new(
        patterns: &[(&str, Yield)],
        alphabet: &mut Alphabet,
        cancel: &Cancel,
    ) -> Result<Self, Refusal> {
        let (regexes, yields): (Vec<&str>, Vec<Yield>) = patterns.iter().copied().unzip();
        let dfa = determinize(&regexes, cancel)?;
        let mut ascii = Vec::new();
        let mut fast = Fast::None;
        if yields.contains(&Yield::Itself) {
            ascii.extend((0..128u8).map(|byte| alphabet.add(&char::from(byte).to_string())));
        } else if alphabet.len() <= 256 {
            let ending_of = |pattern: usize| match yields[pattern] {
                Yield::Nothing => Ending::Skipped,
                // Number 0 is the end marker, which is an error in a text.
                Yield::Token(id @ 1..) => Ending::Token(id as u8),
                _ => Ending::Careful,
            };
            fast = Stream::new(&dfa, ending_of).map_or(Fast::None, Fast::Stream);
        }
        Ok(Self {
            dfa,
            yields,
            fast,
            ascii,
            examples: OnceLock::new(),
        })
    }

    /// For patterns that make a token of each character, or of each but white space.
    pub(super) fn read_bytes_by_table(&mut self, skips_spaces: bool) {
        let id = |byte: usize| match self.ascii.get(byte) {
            Some(_) if skips_spaces && char::from(byte as u8).is_whitespace() => SKIPPED,
            Some(&id) => id as u8,
            // What is not ASCII gets the marker's number, which sends the text to `characters` too.
            None => 0,
        };
        self.fast = Fast::Chars(Box::new(std::array::from_fn(id)));
    }

    /// The tokens of `text`. One that is named by its text is added to `alphabet`.
    pub(super) fn ids(
        &self,
        text: &str,
        alphabet: &mut Arc<Alphabet>,
        cancel: &Cancel,
    ) -> Result<Ids, Failure> {
        let mut scanner = Scanner::new(&self.dfa, text);
        // Room that is never written to takes no memory, and this way the list is never copied.
        let mut ids = Vec::with_capacity(text.len() + 1);
        match &self.fast {
            Fast::Stream(stream) => {
                let mut careful = |from: usize, until: usize, ids: &mut Vec<u8>| {
                    scanner.at = from;
                    self.scan(&mut scanner, text, until, alphabet, cancel, |id| {
                        ids.push(id as u8)
                    })?;
                    Ok::<_, Failure>(scanner.at)
                };
                stream.scan(text.as_bytes(), &mut ids, &mut careful, cancel)?;
                return Ok(Ids::Narrow(ids));
            }
            Fast::Chars(table) => {
                ids.extend(text.bytes().map(|byte| table[usize::from(byte)]));
                match memchr::memchr2(0, SKIPPED, &ids) {
                    None => return Ok(Ids::Narrow(ids)),
                    Some(_) if ids.contains(&0) => {
                        ids.clear();
                        return characters(text, table, ids, alphabet, cancel);
                    }
                    Some(_) => {
                        ids.retain(|&id| id != SKIPPED);
                        return Ok(Ids::Narrow(ids));
                    }
                }
            }
            Fast::None => {}
        }
        let mut ids = Ids::Narrow(ids);
        self.scan(&mut scanner, text, text.len(), alphabet, cancel, |id| {
            ids.push(id)
        })?;
        Ok(ids)
    }

    /// Reads whole tokens until the scanner is at `until` or past it.
    fn scan(
        &self,
        scanner: &mut Scanner,
        text: &str,
        until: usize,
        alphabet: &mut Arc<Alphabet>,
        cancel: &Cancel,
        mut push: impl FnMut(usize),
    ) -> Result<(), Failure> {
        let mut count = 0;
        while scanner.at < until {
            count += 1;
            cancel.step(count)?;
            let Some(Match { pattern, span }) = scanner.next() else {
                return Err(Failure::Stray(stray(text, scanner.at)));
            };
            let id = match self.yields[pattern] {
                Yield::Nothing => continue,
                Yield::Token(id) => id,
                Yield::Itself if span.len() == 1 => {
                    self.ascii[usize::from(text.as_bytes()[span.start])]
                }
                Yield::Itself => {
                    let name = &text[span.clone()];
                    alphabet
                        .number(name)
                        .unwrap_or_else(|| Arc::make_mut(alphabet).add(name))
                }
            };
            if id == 0 {
                return Err(marker_in_text(&alphabet[0], span));
            }
            push(id);
        }
        Ok(())
    }

    /// Gives `push` a number for the kind of each token and its place, and goes on past up to `strays` characters
    /// that no pattern matches.
    pub(super) fn list(&self, text: &str, strays: usize, mut push: impl FnMut(usize, Span)) {
        let mut scanner = Scanner::new(&self.dfa, text);
        for _ in 0..=strays {
            for Match { pattern, span } in scanner.by_ref() {
                match self.yields[pattern] {
                    Yield::Nothing => {}
                    Yield::Token(id) => push(id, span),
                    Yield::Itself => push(text[span.clone()].bytes().map(usize::from).sum(), span),
                }
            }
            if scanner.at >= text.len() {
                break;
            }
            scanner.at = text.ceil_char_boundary(scanner.at + 1);
        }
    }

    /// What the first match in `text` becomes, and its length.
    pub(super) fn first_match(&self, text: &str) -> Option<(Yield, usize)> {
        let found = Scanner::new(&self.dfa, text).next()?;
        Some((self.yields[found.pattern], found.span.len()))
    }

    pub(super) fn outline(&self, alphabet: &Alphabet) -> Outline {
        let effect = |made: &Yield| EffectOutline {
            output: match *made {
                Yield::Nothing => Some(Output::Skip),
                Yield::Itself => None,
                Yield::Token(id) => Some(Output::Token(alphabet[id].to_string())),
            },
            changes: Vec::new(),
            stops: false,
            context: None,
        };
        let only = ModeOutline {
            name: MAIN.into(),
            automaton: ByteAutomaton::of(&self.dfa, |pattern| pattern),
            at_end: None,
        };
        Outline {
            modes: vec![only],
            effects: self.yields.iter().map(effect).collect(),
        }
    }

    /// A shortest text that gives this token.
    pub(super) fn example(&self, token: usize) -> Option<String> {
        let examples = self
            .examples
            .get_or_init(|| self.dfa.examples(self.yields.len()));
        let mut patterns = self.yields.iter().zip(examples);
        patterns.find_map(|(made, text)| text.clone().filter(|_| *made == Yield::Token(token)))
    }
}

/// A token for each character of a text that is not all ASCII. `table` is that of [`Fast::Chars`].
fn characters(
    text: &str,
    table: &[u8; 256],
    room: Vec<u8>,
    alphabet: &mut Arc<Alphabet>,
    cancel: &Cancel,
) -> Result<Ids, Failure> {
    let skips_spaces = table[usize::from(b' ')] == SKIPPED;
    let mut ids = Ids::Narrow(room);
    let mut others: FxHashMap<char, usize> = FxHashMap::default();
    for (count, (at, character)) in (1..).zip(text.char_indices()) {
        cancel.step(count)?;
        if skips_spaces && character.is_whitespace() {
            continue;
        }
        let span = at..at + character.len_utf8();
        let id = if character.is_ascii() {
            usize::from(table[character as usize])
        } else {
            *others.entry(character).or_insert_with(|| {
                let name = &text[span.clone()];
                let known = alphabet.number(name);
                known.unwrap_or_else(|| Arc::make_mut(alphabet).add(name))
            })
        };
        if id == 0 {
            return Err(marker_in_text(&alphabet[0], span));
        }
        ids.push(id);
    }
    Ok(ids)
}
