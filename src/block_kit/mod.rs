//! What a block is made of: its definition, parameters and values, what its `run` is given, and what it shows.

pub(crate) mod calls;
pub(crate) mod component;
pub(crate) mod context;
mod definition;
mod findings;
mod mechanism;
pub(crate) mod outcome;
mod param;
pub(crate) mod sent;
mod subject;
pub(crate) mod tables;
pub(crate) mod trace;
pub(crate) mod value;
mod view;

pub(crate) use context::{Cx, Detail, Memo};
pub(crate) use definition::{Block, BlockDef, Category, Flow, PortDef, Role};
pub(crate) use findings::{Findings, Mistake};
pub(crate) use mechanism::Mechanism;
pub use outcome::Status;
pub(crate) use outcome::{Outcome, State, Stop};
pub(crate) use param::{Param, ParamDef, ParamKind, choice_label};
pub(crate) use subject::{Legend, Owner, Subject};
pub(crate) use value::{Ends, Type, Value};
pub(crate) use view::{Arrow, Change, Diagram, DiagramState, Page, Section, Table, Topic, View};
