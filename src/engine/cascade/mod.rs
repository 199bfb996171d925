//! A short way to the verdict, for a model that is one Tokenizer and a network of table parsers.
//!
//! On a short word, most of a run goes into the nodes' outcomes, and not into parsing. Here the parsers read one list
//! of tokens, and pass on only where they stopped and how many steps they took. Whatever is out of the ordinary, in
//! the model or in a word, is left to the engine.

mod build;
mod reading;
mod stage;
#[cfg(test)]
mod tests;

pub(super) use build::cascade_of;
pub(super) use reading::Cascade;
