//! Schedules a model, runs what has changed, and gives a report.
//!
//! Evaluation is a pure function of the model and its input. What is kept between runs only saves time.

pub(crate) mod blueprint;
mod board;
mod calls;
mod cascade;
pub(crate) mod compare;
mod ends;
mod errors;
mod formal;
mod handover;
mod judge;
mod language;
mod memory;
mod node;
mod openings;
mod page;
mod plan;
mod report;
mod scheduler;
pub(crate) mod sent;
#[cfg(test)]
mod subsystem_tests;
#[cfg(test)]
mod tests;
mod verdict;

pub(crate) use calls::WhichCall;
pub(crate) use errors::stuck_parser;
pub(crate) use formal::formal;
pub(crate) use judge::Judge;
pub(crate) use language::Language;
pub use report::{NodeReport, Report};
pub use scheduler::Engine;
pub use verdict::Verdict;
