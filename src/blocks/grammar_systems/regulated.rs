//! The components for unrestricted, matrix, programmed and random-context grammars.

use std::sync::Arc;

use super::searched::{self, Searched};
use super::shared::{self, LIMIT, SYSTEM};
use crate::block_kit::{Block, BlockDef, Cx, Param, ParamDef, ParamKind, Section, Stop};
use crate::blocks::notation::SPACING;
use crate::grammar_systems::System;
use crate::grammar_systems::regulated::{Kind, Regulated};

const GRAMMAR: BlockDef = BlockDef {
    run: searched::run::<Regulated>,
    sections: &[Section::new("Words", searched::words::<Regulated>).with_length()],
    trace: Some(searched::trace::<Regulated>),
    outputs: &shared::outputs(
        "The fewest steps of a derivation that meets the restrictions. A step is one rule.",
    ),
    ..SYSTEM
};

const fn text(sample: &'static str, help: &'static str) -> ParamDef {
    ParamDef::new("system", ParamKind::Code(sample), help)
}

pub(crate) const UNRESTRICTED: BlockDef = BlockDef {
    name: "UnrestrictedParser",
    label: "Unrestricted Grammar",
    aliases: "context-sensitive, CSG, type 0, type 1, monotonic, phrase structure",
    help: "A context-sensitive or unrestricted grammar: a left side may be several symbols, as in C B -> B C. It \
           searches for a derivation, and the search has an end if no rule shrinks.",
    params: &[
        text(
            "S -> a S B c | a b c\nc B -> B c\nb B -> b b",
            "The rules. Capitals are nonterminals, and so is any whole left side.",
        ),
        SPACING,
        LIMIT,
    ],
    ..GRAMMAR
};

pub(crate) const MATRIX: BlockDef = BlockDef {
    name: "MatrixParser",
    label: "Matrix Grammar",
    aliases: "regulated rewriting",
    help: "A matrix grammar: a step applies all the rules of one matrix, in their order. Under a header such as \
           [m1 check 2], the second rule is passed over if its left side does not appear. It searches for a derivation.",
    params: &[
        text(
            "[S -> A C]\n[A -> a A b, C -> c C]\n[A -> a b, C -> c]",
            "The matrices: each is a line of rules in square brackets, or a header and then its rules.",
        ),
        SPACING,
        LIMIT,
    ],
    outputs: &shared::outputs(
        "The fewest steps of a derivation that meets the restrictions. A step is one matrix.",
    ),
    ..GRAMMAR
};

pub(crate) const PROGRAMMED: BlockDef = BlockDef {
    name: "ProgrammedParser",
    label: "Programmed Grammar",
    aliases: "regulated rewriting",
    help: "A programmed grammar: a header such as [1 success 2 3 failure 4] labels a rule, and says which may come \
           next if it applies, and which if its left side does not appear. It searches for a derivation.",
    params: &[
        text(
            "[1 success 1 failure 2]\nS -> A A\n[2 success 2 failure 1 3]\nA -> S\n[3 success 3]\nS -> a",
            "The rules, each under a header in square brackets.",
        ),
        SPACING,
        LIMIT,
    ],
    outputs: &shared::outputs(
        "The fewest steps of a derivation that meets the restrictions. A step is one rule, whether it applies or fails.",
    ),
    ..GRAMMAR
};

pub(crate) const RANDOM_CONTEXT: BlockDef = BlockDef {
    name: "RandomContextParser",
    label: "Random-Context Grammar",
    aliases: "regulated rewriting, permitting, forbidding",
    help: "A random-context grammar: the rules under a header such as [P1 permit A forbid B] apply only if the rest \
           of the form has an A and no B. It searches for a derivation.",
    params: &[
        text(
            "[double forbid B a]\nS -> A A\n[mark forbid S]\nA -> B\n[again forbid A]\nB -> S\n[stop forbid A B]\nS -> a",
            "The rules, under headers in square brackets that hold their conditions.",
        ),
        SPACING,
        LIMIT,
    ],
    ..GRAMMAR
};

/// There is none for another block.
pub(super) fn kind_of(def: &BlockDef) -> Option<Kind> {
    let kinds = [
        (UNRESTRICTED.name, Kind::Unrestricted),
        (MATRIX.name, Kind::Matrix),
        (PROGRAMMED.name, Kind::Programmed),
        (RANDOM_CONTEXT.name, Kind::RandomContext),
    ];
    let found = kinds.into_iter().find(|(name, _)| *name == def.name);
    found.map(|(_, kind)| kind)
}

/// The block for rules that have a space between any two symbols.
pub(crate) fn unrestricted(rules: &str) -> Block {
    Block::new(&UNRESTRICTED)
        .with("system", Param::text(rules))
        .with("spacing", Param::Choice("Words"))
}

impl Searched for Regulated {
    fn of(cx: &mut Cx) -> Result<Arc<Self>, Stop> {
        let kind = kind_of(cx.block.def).expect("only these blocks run it");
        shared::prepared(cx, kind.dialect(), |system| Regulated::new(system, kind))
    }

    fn system(&self) -> &System {
        &self.system
    }

    fn remark(&self) -> String {
        self.describe()
    }
}
