//! LR parsing: the ACTION and GOTO table, and the driver that follows it.

mod action;
mod driver;
mod gotos;
mod packed;
mod progress;
mod rows;
mod table;

pub(crate) use action::{Action, Conflict};
pub(super) use progress::Progress;
pub(crate) use table::Table;
