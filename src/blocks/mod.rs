//! One definition for each block: its name, help, parameters and ports, and a short `run`.
//!
//! Everything else that knows about blocks (the palette, the file format, the reference) reads [`ALL`].

mod analysis;
mod component;
mod context;
mod definition;
mod outcome;
mod param;
mod script;
pub(crate) mod subsystem;
mod tables;
mod trace;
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

/// Lists the blocks. A `+` also declares the module, so that a new block is one new file and one line here.
macro_rules! blocks {
    ($($(+ $new:ident)? $($known:ident)? $(:: $name:ident)+,)*) => {
        $($(mod $new;)?)*

        /// In the order of the palette and the reference, category by category.
        pub(crate) static ALL: &[&BlockDef] = &[$(&$($new)? $($known)? $(:: $name)+),*];
    };
}

blocks! {
    + sources::PROGRAM,
    sources::TEXT,
    + grammar_source::BLOCK,
    sources::SYMBOL_SET,
    sources::SYMBOL_LIST,
    sources::INT,
    sources::INT_LIST,
    + tokenizer::BLOCK,
    + ll_parser::BLOCK,
    + lr_parser::SLR,
    lr_parser::LR,
    + precedence_parser::BLOCK,
    + split_parser::BLOCK,
    + earley_parser::BLOCK,
    + cyk_parser::BLOCK,
    + cg_parser::BLOCK,
    + comparator::BLOCK,
    + generator::BLOCK,
    + systems::cd::BLOCK,
    systems::pc::BLOCK,
    systems::ccpc::BLOCK,
    systems::tcpc::BLOCK,
    systems::lsystem::BLOCK,
    + finite::REGEX,
    finite::TABLE,
    finite::OPERATION,
    finite::parser::BLOCK,
    + reducing_parser::BLOCK,
    + error_finder::BLOCK,
    + renaming::CONVERSION,
    renaming::MAPPING,
    + function::BLOCK,
    + lists::REVERSE,
    lists::INVERSION,
    lists::CONCATENATION,
    lists::JOIN,
    + transform::BLOCK,
    + trees::FOREST,
    + composition::AND,
    composition::OR,
    composition::NOT,
    composition::UNLESS,
    composition::ACCEPTOR,
    + displays::TEXT,
    displays::INT,
    displays::INT_LIST,
    displays::SYMBOL_LIST,
    displays::RULE_LIST,
    trees::DISPLAY,
    finite::DISPLAY,
    + repeaters::TEXT,
    repeaters::INT,
    repeaters::INT_LIST,
    repeaters::SYMBOL_LIST,
    repeaters::SYMBOL_SET,
    repeaters::RULE_LIST,
    repeaters::GRAMMAR,
}
