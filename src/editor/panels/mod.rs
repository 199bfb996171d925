//! The tabs under the canvas.

mod compare;
pub(crate) mod debugger;

pub(crate) mod errors;
mod formal;
mod language;
pub(crate) mod problems;
mod word_button;
mod words;

pub(crate) use compare::Compare;
pub(crate) use debugger::Debugger;
pub(crate) use formal::Formal;
pub(crate) use words::Words;
#[cfg(target_family = "wasm")]
pub(crate) use {compare::Comparison, language::Enumeration, words::Judgement};
