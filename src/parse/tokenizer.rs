//! Text to tokens: by characters, by words or by patterns.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::dfa::Dfa;
pub(crate) use super::dfa::Refusal;
use super::scanner::Scanner;
use crate::limits::{Cancel, Halt};
use crate::text::{Alphabet, Diagnostic, Ids, Origin, Speller, Symbols, Text, quoted};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    Chars,
    Words,
    Patterns,
}

/// What a pattern's match becomes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Yield {
    Nothing,
    /// A token named by its own text.
    Itself,
    /// A token with this number in the alphabet.
    Token(usize),
}

#[derive(Debug)]
pub(crate) struct Tokenizer {
    mode: Mode,
    dfa: Dfa,
    yields: Vec<Yield>,
    alphabet: Arc<Alphabet>,
    /// The numbers of the one-byte tokens, which are in the alphabet from the start unless the mode is `Patterns`.
    ascii: Vec<usize>,
    examples: OnceLock<Vec<Option<String>>>,
}

impl Tokenizer {
    /// In a refusal, the index one past `patterns` is `skip`.
    pub(crate) fn new(
        mode: Mode,
        patterns: &[(String, String)],
        skip: &str,
        marker: &str,
        cancel: &Cancel,
    ) -> Result<Self, Refusal> {
        let mut alphabet = Alphabet::default();
        alphabet.add(marker);
        let skipped = (!skip.is_empty()).then_some((skip, Yield::Nothing));
        let mut ascii = Vec::new();
        let rules: Vec<(&str, Yield)> = if mode == Mode::Patterns {
            let named = patterns.iter().map(|(name, regex)| (regex.as_str(), Yield::Token(alphabet.add(name))));
            named.chain(skipped).collect()
        } else {
            ascii.extend((0..128u8).map(|byte| alphabet.add(char::from(byte).encode_utf8(&mut [0]))));
            let spaces = (mode == Mode::Words || skipped.is_some()).then_some((r"\s", Yield::Nothing));
            let token = (if mode == Mode::Words { r"\S+" } else { "(?s:.)" }, Yield::Itself);
            skipped.into_iter().chain(spaces).chain([token]).collect()
        };
        let (sources, yields): (Vec<&str>, Vec<Yield>) = rules.into_iter().unzip();
        let dfa = Dfa::new(&sources, cancel).map_err(|refusal| match refusal {
            Refusal::Pattern(_, cause) if mode != Mode::Patterns => Refusal::Pattern(patterns.len(), cause),
            other => other,
        })?;
        Ok(Self { mode, dfa, yields, alphabet: Arc::new(alphabet), ascii, examples: OnceLock::new() })
    }

    /// The tokens of `text` and the end marker, or the place that stops it from having any.
    pub(crate) fn tokenize(
        self: &Arc<Self>,
        text: &Text,
        cancel: &Cancel,
    ) -> Result<Result<Symbols, Diagnostic>, Halt> {
        let (mut alphabet, mut ids) = (self.alphabet.clone(), Ids::with_capacity(text.len().min(4096) + 1));
        let mut scanner = Scanner::new(&self.dfa, text);
        for (count, (pattern, span)) in scanner.by_ref().enumerate() {
            if count & 0xffff == 0xffff {
                cancel.check()?;
            }
            let id = match self.yields[pattern] {
                Yield::Nothing => continue,
                Yield::Token(id) => id,
                Yield::Itself if span.len() == 1 => self.ascii[text.as_bytes()[span.start] as usize],
                Yield::Itself => {
                    let name = &text[span.clone()];
                    alphabet.number(name).unwrap_or_else(|| Arc::make_mut(&mut alphabet).add(name))
                }
            };
            if id == 0 {
                let marker = quoted(&alphabet[0]);
                let message = format!("{marker} is the end marker; to read it as a token, choose another marker");
                return Ok(Err(Diagnostic::new(span, message)));
            }
            ids.push(id);
        }
        if let Some(stray) = text[scanner.at..].chars().next() {
            let line = text[scanner.at..].lines().next().filter(|line| !line.is_empty()).unwrap_or("\n");
            let message = format!("no pattern matches {}", quoted(&crate::text::shorten(line, 12)));
            return Ok(Err(Diagnostic::new(scanner.at..scanner.at + stray.len_utf8(), message)));
        }
        ids.push(0);
        Ok(Ok(Symbols::tokenized(alphabet, ids, Origin::new(text.clone(), self.clone()))))
    }
}

impl Speller for Tokenizer {
    fn spans(&self, text: &str) -> Vec<Range<u32>> {
        let tokens = Scanner::new(&self.dfa, text).filter(|(pattern, _)| self.yields[*pattern] != Yield::Nothing);
        tokens.map(|(_, span)| span.start as u32..span.end as u32).collect()
    }

    fn spell(&self, token: &str) -> Result<String, String> {
        if *self.alphabet[0] == *token {
            return Err("it is the end marker; leave it out of the rules, or give the Tokenizer another marker".into());
        }
        if self.mode == Mode::Patterns {
            let wanted = Yield::Token(self.alphabet.number(token).ok_or("add a pattern with that name")?);
            let examples = self.examples.get_or_init(|| self.dfa.examples(self.yields.len()));
            let example =
                self.yields.iter().zip(examples).find_map(|(made, text)| text.clone().filter(|_| *made == wanted));
            return example.ok_or("an earlier pattern takes all that its pattern matches; move it up".into());
        }
        match Scanner::new(&self.dfa, token).next() {
            Some((pattern, _)) if self.yields[pattern] == Yield::Nothing => Err("it is skipped; change ‘skip’".into()),
            Some((_, span)) if span.len() == token.len() => Ok(token.into()),
            _ if self.mode == Mode::Words => Err("Words splits at white space; use Patterns".into()),
            _ => Err("Chars makes one token of each character; put spaces between the symbols of the rule, \
                      or set the mode to Words or Patterns"
                .into()),
        }
    }

    fn separator(&self) -> &'static str {
        let drops_spaces = || Scanner::new(&self.dfa, " ").all(|(pattern, _)| self.yields[pattern] == Yield::Nothing);
        let reads_spaces = || Scanner::new(&self.dfa, " ").next().is_some();
        if self.mode != Mode::Chars && reads_spaces() && drops_spaces() { " " } else { "" }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::grammar::testing::seeded;

    fn build(mode: Mode, patterns: &[&str], skip: &str) -> Result<Arc<Tokenizer>, Refusal> {
        let patterns: Vec<_> =
            patterns.iter().enumerate().map(|(n, regex)| (n.to_string(), regex.to_string())).collect();
        Tokenizer::new(mode, &patterns, skip, "$", &Cancel::default()).map(Arc::new)
    }

    /// Each token as `name:text`, or the offset of the rejection.
    fn tokens(tokenizer: &Arc<Tokenizer>, text: &str) -> Result<Vec<String>, usize> {
        let list =
            tokenizer.tokenize(&Text::new(text.into()), &Cancel::default()).unwrap().map_err(|it| it.span.start)?;
        Ok((0..list.len() - 1)
            .map(|index| format!("{}:{}", list.name(index), &text[list.span(index).unwrap()]))
            .collect())
    }

    #[test]
    fn modes_and_patterns_match_as_documented() {
        for (mode, patterns, skip, text, expected) in [
            (Mode::Chars, &[][..], r"\s+", "a é\u{a0}b", Ok("a:a é:é b:b")),
            (Mode::Chars, &[], "", "a\tb", Ok("a:a \t:\t b:b")),
            (Mode::Chars, &[], ",|#.*", "a,b #c", Ok("a:a b:b")),
            (Mode::Chars, &[], r"\s+", "ab$", Err(2)),
            (Mode::Words, &[], "", " if  x1\n", Ok("if:if x1:x1")),
            (Mode::Patterns, &["a|ab"], "", "aba", Ok("0:ab 0:a")),
            (Mode::Patterns, &["if", "[a-z]+"], " ", "if iffy", Ok("0:if 1:iffy")),
            (Mode::Patterns, &[r"/\*(?s:.)*?\*/", "x+"], "", "/*a*/xx/**/", Ok("0:/*a*/ 1:xx 0:/**/")),
            (Mode::Patterns, &[r"\bif\b", "(?m)^#", "[a-z#]"], r"\s", "if ifx #\n#", Ok("0:if 2:i 2:f 2:x 2:# 1:#")),
            (Mode::Patterns, &["a"], "", "aa a", Err(2)),
        ] {
            let found = tokens(&build(mode, patterns, skip).unwrap(), text).map(|tokens| tokens.join(" "));
            assert_eq!(found, expected.map(String::from), "{text}");
        }
    }

    #[test]
    fn bad_patterns_are_named() {
        for (patterns, skip, index) in [(["a", "("], "", 1), (["a*", "b"], "", 0), (["a", "b"], " *", 2)] {
            assert!(matches!(build(Mode::Patterns, &patterns, skip), Err(Refusal::Pattern(at, _)) if at == index));
        }
        assert!(build(Mode::Patterns, &["[ab]*a[ab]{40}"], "").is_err());
    }

    #[test]
    fn a_long_fruitless_lookahead_is_not_repeated() {
        // Quadratic scanning would need 10¹¹ steps here.
        let tokenizer = build(Mode::Patterns, &["a", "a*b", "(aa)*c"], "").unwrap();
        let list = tokenizer.tokenize(&Text::new("a".repeat(500_000)), &Cancel::default()).unwrap().unwrap();
        assert_eq!(list.len(), 500_001);
    }

    #[test]
    fn tokens_are_spelt_or_advised_on() {
        let tokenizer = build(Mode::Patterns, &["[a-z]+", "if", "[0-9]+x"], " ").unwrap();
        assert_eq!(tokenizer.spell("2").as_deref(), Ok("0x"));
        assert!(tokenizer.spell("1").unwrap_err().contains("move it up"));
        assert!(build(Mode::Chars, &[], " ").unwrap().spell("ab").unwrap_err().contains("Words"));
    }

    proptest! {
        #![proptest_config(seeded(150))]

        #[test]
        fn scanning_agrees_with_trying_every_length(
            patterns in prop::collection::vec(r"[abc](\*[abc]|\+|\|[abc]{2}|[abc]\?){0,2}|\([abc]{2}\)\*[abc]", 1..5),
            texts in prop::collection::vec("[abc]{0,3}a{0,9}[abc]{0,5}", 20),
        ) {
            let patterns: Vec<&str> = patterns.iter().map(String::as_str).chain(["a", "b"]).collect();
            let Ok(tokenizer) = build(Mode::Patterns, &patterns, "") else { return Ok(()) };
            let whole = |regex: &&str| regex_automata::meta::Regex::new(&format!("^(?:{regex})$")).unwrap();
            let regexes: Vec<_> = patterns.iter().map(whole).collect();
            for text in texts {
                let (mut at, mut expected) = (0, Vec::new());
                let matching = |piece: &str| regexes.iter().position(|regex| regex.is_match(piece));
                while let Some((end, name)) = (at + 1..=text.len()).rev().find_map(|end| Some((end, matching(&text[at..end])?))) {
                    expected.push(format!("{name}:{}", &text[at..end]));
                    at = end;
                }
                prop_assert_eq!(tokens(&tokenizer, &text), if at == text.len() { Ok(expected) } else { Err(at) });
            }
        }
    }
}
