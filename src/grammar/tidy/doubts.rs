//! Symbols that our notation reads in one way, and that were likely meant in another.

use super::left_sides::{not_context_free, of_several_symbols};
use super::lexicon::Lexicon;
use super::markup::BARS;
use super::symbol::terminal;
use crate::grammar::scan::{Alternative, Word, scan};
use crate::grammar::vocabulary::EMPTY;
use crate::grammar::{Notation, Spacing};
use crate::text::{Diagnostic, quoted};

/// Enough to underline.
const MOST: usize = 100;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Doubt {
    pub warning: Diagnostic,
    pub fix: Option<Fix>,
}

/// Another text for the span of a warning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fix {
    /// As a button says it.
    pub label: String,
    pub replacement: String,
}

impl Doubt {
    fn about(word: &Word, message: String, replacement: String) -> Self {
        let label = format!("Write {} as {}", quoted(word.text), quoted(&replacement));
        Self {
            warning: Diagnostic::new(word.span.clone(), message),
            fix: Some(Fix { label, replacement }),
        }
    }
}

/// `rules` with the fixes of these doubts made. They are in the order of the text.
pub(crate) fn fixed<'a>(rules: &str, doubts: impl IntoIterator<Item = &'a Doubt>) -> String {
    let mut text = String::new();
    let mut copied = 0;
    for Doubt { warning, fix } in doubts {
        if let Some(fix) = fix {
            text += &rules[copied..warning.span.start];
            text += &fix.replacement;
            copied = warning.span.end;
        }
    }
    text + &rules[copied..]
}

/// In the order of the text, which must be sound and was read with this `spacing`. What is declared or quoted is never
/// in doubt.
pub(crate) fn doubts(notation: &Notation, spacing: Spacing) -> Vec<Doubt> {
    let alternatives = scan(notation.rules, notation.ebnf).alternatives;
    let mut doubts = Vec::new();
    if notation.nonterminals.is_empty() {
        for left in of_several_symbols(&alternatives) {
            let message = format!(
                "{}; here it is read as one name",
                not_context_free(left.text)
            );
            doubts.push(Doubt {
                warning: Diagnostic::new(left.span.clone(), message),
                fix: None,
            });
        }
    }
    // Beside such a left side, the other symbols are not worth a word.
    if doubts.is_empty() && notation.terminals.is_empty() {
        let lexicon = Lexicon::new(&alternatives, &[], spacing == Spacing::Letters);
        let words = alternatives.iter().flat_map(|alternative| {
            let words = alternative.right.iter().take_while(|word| !word.is_prec());
            words.map(move |word| (word, alternative))
        });
        let is_declared = |word: &Word| notation.nonterminals.iter().any(|name| name == word.text);
        let found = words
            .filter(|(word, _)| !word.quoted && !word.operator)
            .filter_map(|(word, alternative)| {
                let doubt = doubt(word, alternative, &lexicon, spacing, notation.ebnf);
                doubt.filter(|_| !is_declared(word))
            });
        doubts.extend(found.take(MOST));
    }
    doubts.extend(double_bars(notation.rules, &alternatives).take(MOST));
    doubts.sort_by_key(|doubt| doubt.warning.span.start);
    doubts.truncate(MOST);
    doubts
}

/// Each `||` between two alternatives, which was more likely meant as one bar, or as a terminal, than as an empty third.
fn double_bars(rules: &str, alternatives: &[Alternative]) -> impl Iterator<Item = Doubt> {
    alternatives.windows(3).filter_map(|three| {
        let end = three[0].right.last()?.span.end;
        let between = rules.get(end..three[2].right.first()?.span.start)?;
        if !three[1].right.is_empty() || between.trim() != "||" {
            return None;
        }
        let start = end + between.find('|')?;
        let message = "‘||’ is read as two bars with the empty word between them; \
                       write | for one bar, | ε | for the empty word, or quote it as a terminal";
        Some(Doubt {
            warning: Diagnostic::new(start..start + 2, message),
            fix: Some(Fix {
                label: "Write ‘||’ as ‘|’".into(),
                replacement: "|".into(),
            }),
        })
    })
}

fn doubt(
    word: &Word,
    alternative: &Alternative,
    lexicon: &Lexicon,
    spacing: Spacing,
    ebnf: bool,
) -> Option<Doubt> {
    let name = quoted(word.text);
    if lexicon.is_nonterminal(word.text) {
        return None;
    }
    if lexicon.is_foreign_empty(word.text) {
        let message = format!(
            "{name} is not read as the empty word; write ε for that, or quote it as a terminal"
        );
        return Some(Doubt::about(word, message, "ε".into()));
    }
    if let Some(bar) = word.text.matches(BARS).next() {
        let message = format!(
            "{} is a terminal, and only looks like the bar |",
            quoted(bar)
        );
        return Some(Doubt::about(word, message, word.text.replace(BARS, "|")));
    }
    // Beside the empty word, these can only be meant as a bar.
    let ends_in_empty = alternative
        .right
        .last()
        .is_some_and(|last| !last.quoted && EMPTY.contains(&last.text));
    if ends_in_empty && ["/", "or"].contains(&word.text) {
        let message = format!("{name} is a terminal; alternatives are parted by |");
        return Some(Doubt::about(word, message, "|".into()));
    }
    let parts = lexicon.split(word.text);
    if spacing == Spacing::Letters || parts.len() < 2 {
        return None;
    }
    let spell = |part: &&str| {
        if lexicon.is_nonterminal(part) {
            (*part).to_owned()
        } else {
            terminal(part, ebnf)
        }
    };
    let spaced = parts.iter().map(spell).collect::<Vec<_>>().join(" ");
    let message = format!(
        "{name} is read as one terminal; write {} for several symbols, or quote it",
        quoted(&spaced)
    );
    Some(Doubt::about(word, message, spaced))
}
