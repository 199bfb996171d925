//! Generated parsers, compiled by `rustc` and compared with the engine.
//!
//! Compiling is what takes the time, so each test puts all its parsers into one crate, around
//! `tests/data/generated/driver.rs`.

mod agreement;
mod answer;
mod command;
mod compiled;
mod dice;
mod drawing;
mod examples;
mod hostile;
mod program;
mod random;
mod trees;
