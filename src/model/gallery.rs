//! The example models, built into the program.

use super::document::Model;
use crate::text::{did_you_mean, quoted};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Topic {
    pub name: &'static str,
    /// What its examples have in common.
    pub about: &'static str,
}

#[derive(Debug)]
pub(crate) struct Example {
    pub topic: Topic,
    /// Its file in `models/`, without the ending. Links hold it, so it never changes.
    pub name: &'static str,
    /// What it shows, in few enough words for a tile of the start view.
    pub summary: &'static str,
    pub text: &'static str,
}

macro_rules! examples {
    ($($topic:literal, $about:literal { $($name:literal: $summary:literal,)* })*) => {
        &[$($(Example {
            topic: Topic { name: $topic, about: $about },
            name: $name,
            summary: $summary,
            text: include_str!(concat!("../../models/", $name, ".ron")),
        }),*),*]
    };
}

/// In the order of the menu, the plainest first. The editor opens on the first, and a block's example is the first that has it.
pub(crate) static EXAMPLES: &[Example] = examples! {
    "SA systems", "Small parsers wired together accept what none of them could alone." {
        "abc-ll": "Three LL parsers in a row take as many steps",
        "abc-slr": "The same by SLR parsers, with an Acceptor",
        "unequal": "Two parsers must not take as many steps",
        "copy": "A Comparator expects a copy of what was read",
        "conversion": "A Conversion says what must come next",
        "twice": "One sub-system, used in two places",
    }
    "Parsers", "One context-free grammar, and the ways to parse by it." {
        "json": "A tokenizer and an LL(1) grammar",
        "operators": "An LALR parser with %left, as in Yacc",
        "precedence": "Expressions by a table of <, = and >",
        "ambiguous": "An Earley parser shows two parse trees",
        "cyk": "Chomsky normal form, and the CYK table",
        "transform": "Left recursion removed, and left factoring",
        "split": "Parts of a program, parsed in parallel",
    }
    "Automata", "Machines to draw, and to step through." {
        "finite": "A regex and an NFA become a minimal DFA",
        "pushdown": "A PDA guesses a palindrome's middle",
        "turing": "It marks one a, b and c in each round",
        "transducer": "A Mealy machine and a Moore machine",
        "reducing": "An automaton shortens the word, and restarts",
    }
    "Programs", "Programming languages: their tokens, their names and their errors." {
        "blocks": "Editing by structure: colours, pairs and folds",
        "strings": "A lexer with states, as in Flex",
        "calls": "As many arguments as there are parameters",
        "declared": "Names are declared once; an abstract syntax tree",
        "errors": "All syntax errors, with no guess at a repair",
        "robust": "A reducing parser reads on after an error",
    }
    "Data formats", "Real files, with the counts and checks that a grammar alone cannot make." {
        "csv": "Every record has as many fields as the first",
        "xml": "Tags match, and no attribute comes twice",
        "bencode": "Strings that start with their length",
        "fastq": "A quality as long as its sequence",
        "dimacs": "A header that counts and bounds the clauses",
    }
    "More SA systems", "Other ways in which one parser can steer another, and ways to join cascades." {
        "abab": "What one parser read is the next one's preset",
        "square": "One parser measures, and another stops halfway",
        "mirror": "Palindromes: the first half, then its reverse",
        "power": "A script in JavaScript says what must follow",
        "multiples": "One parser's rules steer another grammar",
        "mapping": "Rule numbers are swapped on the way",
        "either": "Or: the union of two cascades",
        "complement": "Unless: the complement of a language",
        "forest": "The trees of a cascade, under one root",
    }
    "Grammar systems", "Several grammars derive one word together." {
        "cd": "Cooperating grammars take turns on one form",
        "pc": "Parallel grammars ask for each other's forms",
        "ccpc": "Grammars send their forms through filters",
        "tcpc": "Teams of grammars, parsed with no search",
        "et0l": "An L-system rewrites every symbol at once",
        "four-ways": "SA, CD, PC and ET0L systems, side by side",
    }
    "Beyond context-free", "One grammar, with context in its rules or with control over their order." {
        "context-sensitive": "Rules with several symbols on the left",
        "matrix": "Rules apply in fixed sequences",
        "programmed": "Each rule says which may come next",
        "random-context": "Other symbols permit or forbid a rule",
    }
    "From the thesis", "The examples of Hrstka's thesis." {
        "thesis-syncs": "Two pairs of parsers, whose counts cross",
        "thesis-controlled": "Two parsers repeat the rules of two others",
        "thesis-morphism": "Mapped rules give a word's code",
        "thesis-cd": "Each component has a mode of its own",
        "thesis-pc": "The master asks one component at a time",
        "thesis-ccpc": "One pattern, spelt in two alphabets",
        "thesis-aba": "The master asks for one form twice",
        "thesis-fewer": "The master erases what is left over",
    }
};

impl Example {
    pub(crate) fn model(&self) -> Model {
        Model::from_ron(self.text).expect("the tests load every example")
    }
}

#[derive(Debug, thiserror::Error)]
#[error("there is no example {}; {advice}", quoted(.name))]
pub(crate) struct NoExample {
    name: String,
    advice: String,
}

pub(crate) fn find(name: &str) -> Result<&'static Example, NoExample> {
    let example = EXAMPLES.iter().find(|example| example.name == name);
    example.ok_or_else(|| NoExample {
        name: name.into(),
        advice: did_you_mean(name, EXAMPLES.iter().map(|example| example.name)),
    })
}
