//! Other programs' files, to and from a model.
//!
//! `formats.rs` lists the formats. Each one's reader turns a request into a recipe (`format.rs`), and `import.rs`
//! makes the model.

mod abnf;
mod antlr;
mod assemble;
mod automaton;
mod c;
mod characters;
mod draft;
mod ebnf;
mod extended;
mod flex;
mod folders;
mod foreign;
mod format;
pub(crate) mod formats;
mod grammophone;
mod import;
mod jflap;
mod lark;
mod regex;
mod sample;
mod source;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod typed;
mod unrestricted;
mod yacc;

#[cfg(target_family = "wasm")]
pub(crate) use folders::Entry;
pub(crate) use folders::{Disk, Folders, Given};
pub(crate) use format::Format;
pub(crate) use import::{Import, Options};
pub(crate) use jflap::export as export_jflap;
pub(crate) use source::Source;
