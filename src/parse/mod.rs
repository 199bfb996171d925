//! Tokenizers, tables and drivers.
//!
//! A driver reads *columns*: terminals, with [`Grammar::end`](crate::grammar::Grammar::end)
//! for the end marker and for any token that the grammar does not know. It stops where its prefix can no longer
//! begin a sentence, and leaves the question of what may come next to its caller.

pub(crate) mod ambiguity;
pub(crate) mod analysis;
#[cfg(test)]
mod bison_tests;
mod budget;
pub(crate) mod calls;
pub(crate) mod cyk;
pub(crate) mod derivation;
mod driver;
pub(crate) mod earley;
pub(crate) mod errors;
mod grid;
pub(crate) mod handover;
pub(crate) mod items;

pub(crate) mod ll;
pub(crate) mod lookahead;
pub(crate) mod lr;
pub(crate) mod precedence;
mod shortcuts;
pub(crate) mod split;
#[cfg(test)]
mod tests;
pub(crate) mod tokenizer;
mod tree;

pub(crate) use driver::{Move, Parse, Watch, check_recorded, columns, record};
pub(crate) use tree::{Tree, TreeBuilder, TreeNodeId};
