//! One definition for each block: its name, help, parameters and ports, and a short `run`.
//!
//! Everything else that knows about blocks (the palette, the file format, the reference) reads [`ALL`].

mod analysis;
mod cg_parser;
mod comparator;
mod component;
mod composition;
mod context;
mod cyk_parser;
mod definition;
mod displays;
mod earley_parser;
mod error_finder;
mod finite;
mod function;
mod generator;
mod grammar_source;
mod lists;
mod ll_parser;
mod lr_parser;
mod outcome;
mod param;
mod precedence_parser;
mod reducing_parser;
mod renaming;
mod repeaters;
mod script;
mod sources;
mod split_parser;
pub(crate) mod subsystem;
mod systems;
mod tables;
mod tokenizer;
mod trace;
mod transform;
mod trees;
mod value;
mod view;

pub(crate) use analysis::{delimiters, report};
pub(crate) use context::{Cx, Detail, Memo};
pub(crate) use definition::{Block, BlockDef, Category, Flow, PortDef, Role};
pub(crate) use error_finder::{Findings, Mistake, find_errors};
pub(crate) use finite::diagram as automaton_diagram;
pub use outcome::Status;
pub(crate) use outcome::{Outcome, State, Stop};
pub(crate) use param::{Param, ParamDef, ParamKind};
pub(crate) use value::{Ends, Type, Value};
pub(crate) use view::{Arrow, Change, Diagram, DiagramState, Page, Section, Table, Topic, Trace, View};

/// In the order of the palette and the reference.
pub(crate) static ALL: &[&BlockDef] = &[
    &sources::PROGRAM,
    &sources::TEXT,
    &grammar_source::BLOCK,
    &sources::SYMBOL_SET,
    &sources::SYMBOL_LIST,
    &sources::INT,
    &sources::INT_LIST,
    &tokenizer::BLOCK,
    &ll_parser::BLOCK,
    &lr_parser::SLR,
    &lr_parser::LR,
    &precedence_parser::BLOCK,
    &split_parser::BLOCK,
    &earley_parser::BLOCK,
    &cyk_parser::BLOCK,
    &cg_parser::BLOCK,
    &comparator::BLOCK,
    &generator::BLOCK,
    &systems::cd::BLOCK,
    &systems::pc::BLOCK,
    &systems::ccpc::BLOCK,
    &systems::tcpc::BLOCK,
    &systems::lsystem::BLOCK,
    &error_finder::BLOCK,
    &finite::REGEX,
    &finite::TABLE,
    &finite::OPERATION,
    &finite::parser::BLOCK,
    &reducing_parser::BLOCK,
    &renaming::CONVERSION,
    &renaming::MAPPING,
    &function::BLOCK,
    &lists::REVERSE,
    &lists::INVERSION,
    &lists::CONCATENATION,
    &lists::JOIN,
    &transform::BLOCK,
    &trees::FOREST,
    &composition::AND,
    &composition::OR,
    &composition::NOT,
    &composition::UNLESS,
    &composition::ACCEPTOR,
    &displays::TEXT,
    &displays::INT,
    &displays::INT_LIST,
    &displays::SYMBOL_LIST,
    &displays::RULE_LIST,
    &trees::DISPLAY,
    &finite::DISPLAY,
    &repeaters::TEXT,
    &repeaters::INT,
    &repeaters::INT_LIST,
    &repeaters::SYMBOL_LIST,
    &repeaters::SYMBOL_SET,
    &repeaters::RULE_LIST,
    &repeaters::GRAMMAR,
];
