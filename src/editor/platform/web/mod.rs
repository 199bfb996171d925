//! What a browser gives in place of an operating system.

pub(crate) mod background;
mod clipboard;
pub(crate) mod disk;
mod events;
pub(crate) mod file_input;
pub(crate) mod keyboard;
pub(crate) mod page;
mod spent_link;
mod storage;
pub(crate) mod tab;
mod worker;
