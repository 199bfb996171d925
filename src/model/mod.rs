//! The document: nodes, wires, the edits that keep them sound, and the RON file.

mod apply;
mod change;
mod comments;
mod disk;
mod document;
mod edit;
mod error;
mod file;
mod fragment;
pub(crate) mod gallery;
mod graph;
mod input;
pub(crate) mod link;
mod read;
mod refusal;
#[cfg(test)]
mod round_trip;
pub(crate) mod sent;
mod subsystems;
mod syntax;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod unreadable;
mod write;

pub(crate) use disk::{read_file_as, write_atomically};
pub use document::Model;
pub(crate) use document::{Id, Node, Note, Port, Systems, Wire};
pub(crate) use edit::Edit;
pub use error::{Error, ErrorKind};
pub(crate) use graph::{Graph, Link, Socket, WireKind};
pub(crate) use input::NoInput;
pub(crate) use refusal::Refusal;
pub(crate) use subsystems::Use;
pub(crate) use write::param_to_ron;
