//! Finding a block, an example or a port by what someone types.

use unicode_normalization::UnicodeNormalization;

use crate::block_kit::BlockDef;

/// Fewer letters than this are found within too many words: "ll" is in "calls".
const LEAST_FRAGMENT: usize = 3;

/// What something can be found by, the most telling first.
#[derive(Clone, Copy, Default)]
pub(crate) struct Findable<'a> {
    pub label: &'a str,
    /// In files and on the command line.
    pub name: &'a str,
    pub aliases: &'a str,
    pub aside: &'a str,
    pub help: &'a str,
}

impl Findable<'static> {
    pub(crate) fn block(def: &BlockDef) -> Self {
        Self {
            label: def.label,
            name: def.name,
            aliases: def.aliases,
            aside: def.category.label(),
            help: def.help,
        }
    }
}

/// How well something answers a search, the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Whole,
    StartOfLabel,
    WordsOfLabel,
    Aliases,
    InLabel,
    Aside,
    Help,
}

/// The items that a search finds, the best first. Those of one rank keep their order.
pub(crate) fn best_first<'a, T>(
    search: &str,
    items: impl IntoIterator<Item = T>,
    findable: impl Fn(&T) -> Findable<'a>,
) -> Vec<T> {
    let letters = squeezed(search);
    if letters.is_empty() {
        return items.into_iter().collect();
    }
    let search = plain(search);
    let search = Search {
        letters,
        words: words(&search).collect(),
    };
    let mut ranked: Vec<(Rank, T)> = items
        .into_iter()
        .filter_map(|item| Some((search.rank(findable(&item))?, item)))
        .collect();
    ranked.sort_by_key(|&(rank, _)| rank);
    ranked.into_iter().map(|(_, item)| item).collect()
}

struct Search<'a> {
    letters: String,
    words: Vec<&'a str>,
}

impl Search<'_> {
    fn rank(&self, it: Findable) -> Option<Rank> {
        let label = squeezed(it.label);
        let is_fragment = self.letters.len() >= LEAST_FRAGMENT || self.words.is_empty();
        if label == self.letters || squeezed(it.name) == self.letters {
            Some(Rank::Whole)
        } else if label.starts_with(&self.letters) {
            Some(Rank::StartOfLabel)
        } else if self.is_among(&[it.label]) {
            Some(Rank::WordsOfLabel)
        } else if self.is_among(&[it.label, it.name, it.aliases]) {
            Some(Rank::Aliases)
        } else if is_fragment && label.contains(&self.letters) {
            Some(Rank::InLabel)
        } else if self.is_among(&[it.label, it.name, it.aliases, it.aside]) {
            Some(Rank::Aside)
        } else if self.is_among(&[it.label, it.name, it.aliases, it.aside, it.help]) {
            Some(Rank::Help)
        } else {
            None
        }
    }

    /// Whether each word that is searched for starts a word of these texts.
    fn is_among(&self, texts: &[&str]) -> bool {
        let text = plain(&texts.join(" "));
        let is_there = |wanted: &&str| words(&text).any(|word| word.starts_with(wanted));
        !self.words.is_empty() && self.words.iter().all(is_there)
    }
}

/// As it would be typed: in lower case, and with both aⁿ and a^n as an.
fn plain(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase().replace('^', "");
    }
    let letters = text.nfkc().flat_map(char::to_lowercase);
    letters.filter(|&c| c != '^').collect()
}

fn squeezed(text: &str) -> String {
    plain(text).split_whitespace().collect()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let parts = text.split(|c: char| !c.is_alphanumeric());
    parts.filter(|part| !part.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::blocks;

    #[test]
    fn blocks_are_found_by_what_people_call_them() {
        for (search, name) in [
            ("dfa", "AutomatonSource"),
            ("NFA to DFA", "AutomatonOp"),
            ("regular expression", "RegexSource"),
            ("yacc", "LrParser"),
            ("LALR(1)", "LrParser"),
            ("lr", "LrParser"),
            ("ll(1)", "LlParser"),
            ("cfg", "GrammarSource"),
            ("lexer", "Tokenizer"),
            ("pda", "PdaParser"),
            ("turing", "TuringMachine"),
            ("context sensitive", "UnrestrictedParser"),
            ("script", "Function"),
            ("parse tree", "TreeDisplay"),
        ] {
            let found = best_first(search, blocks::ALL, |def| Findable::block(def));
            assert_eq!(found.first().map(|def| def.name), Some(name), "{search}");
        }
    }
}
