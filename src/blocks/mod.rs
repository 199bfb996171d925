//! One definition for each block: its name, help, parameters and ports, and a short `run`.
//!
//! Everything else that knows about blocks (the palette, the file format, the reference) reads [`ALL`].

pub(crate) mod analysis;
pub(crate) mod automata;
pub(crate) mod composition;
pub(crate) mod data;
pub(crate) mod displays;
pub(crate) mod grammar_systems;
pub(crate) mod grammar_text;
pub(crate) mod meaning;
mod notation;
pub(crate) mod operations;
pub(crate) mod parsers;
pub(crate) mod repeaters;
pub(crate) mod sources;
pub(crate) mod subsystems;

pub(crate) use analysis::{delimiters, report};
pub(crate) use automata::error_finder::find_errors;
pub(crate) use automata::finite::diagram as automaton_diagram;

use crate::block_kit::BlockDef;

/// In the order of the palette and the reference, category by category.
pub(crate) static ALL: &[&BlockDef] = &[
    &sources::plain::PROGRAM,
    &sources::plain::TEXT,
    &sources::grammar::BLOCK,
    &sources::plain::SYMBOL_SET,
    &sources::plain::SYMBOL_LIST,
    &sources::plain::INT,
    &sources::plain::INT_LIST,
    &parsers::tokenizer::BLOCK,
    &parsers::ll::BLOCK,
    &parsers::lr::SLR,
    &parsers::lr::LR,
    &parsers::precedence::BLOCK,
    &parsers::split::BLOCK,
    &parsers::earley::BLOCK,
    &parsers::cyk::BLOCK,
    &parsers::cg::BLOCK,
    &parsers::comparator::BLOCK,
    &parsers::generator::BLOCK,
    &automata::finite::REGEX,
    &automata::finite::TABLE,
    &automata::finite::OPERATION,
    &automata::finite::parser::BLOCK,
    &automata::pushdown::MEALY,
    &automata::pushdown::MOORE,
    &automata::pushdown::PUSHDOWN,
    &automata::reducing::BLOCK,
    &automata::turing::BLOCK,
    &automata::error_finder::BLOCK,
    &grammar_systems::cd::BLOCK,
    &grammar_systems::pc::BLOCK,
    &grammar_systems::ccpc::BLOCK,
    &grammar_systems::tcpc::BLOCK,
    &grammar_systems::lsystem::BLOCK,
    &grammar_systems::regulated::UNRESTRICTED,
    &grammar_systems::regulated::MATRIX,
    &grammar_systems::regulated::PROGRAMMED,
    &grammar_systems::regulated::RANDOM_CONTEXT,
    &operations::renaming::CONVERSION,
    &operations::renaming::MAPPING,
    &operations::function::BLOCK,
    &operations::lists::REVERSE,
    &operations::lists::INVERSION,
    &operations::lists::CONCATENATION,
    &operations::lists::JOIN,
    &operations::transform::BLOCK,
    &operations::forest::BLOCK,
    &data::length::BLOCK,
    &data::number::BLOCK,
    &data::take::BLOCK,
    &data::compare::ONE,
    &data::compare::EACH,
    &meaning::texts::BLOCK,
    &meaning::pick::BLOCK,
    &meaning::checks::ALL_DIFFERENT,
    &meaning::checks::AMONG,
    &meaning::syntax_tree::BLOCK,
    &composition::AND,
    &composition::OR,
    &composition::NOT,
    &composition::UNLESS,
    &composition::ACCEPTOR,
    &displays::values::TEXT,
    &displays::values::INT,
    &displays::values::INT_LIST,
    &displays::values::SYMBOL_LIST,
    &displays::values::RULE_LIST,
    &displays::tree::BLOCK,
    &automata::finite::DISPLAY,
    &repeaters::TEXT,
    &repeaters::INT,
    &repeaters::INT_LIST,
    &repeaters::SYMBOL_LIST,
    &repeaters::SYMBOL_SET,
    &repeaters::RULE_LIST,
    &repeaters::GRAMMAR,
];
