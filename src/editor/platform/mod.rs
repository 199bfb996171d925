//! All that the editor asks of the operating system: files, the time and threads.
//!
//! Nothing else in the editor names `std::fs`, `std::thread` or `Instant`, so another platform replaces only this folder.

pub(crate) mod announce;
pub(crate) mod background;
pub(crate) mod clock;
pub(crate) mod disk;
pub(crate) mod slots;
pub(crate) mod system_chooser;
#[cfg(target_family = "wasm")]
pub(crate) mod web;
