//! All that the editor asks of the operating system: files, the time and threads.
//!
//! Nothing else in the editor names `std::fs`, `std::thread` or `Instant`, so another platform replaces only this folder.

pub(crate) mod address;
pub(crate) mod announce;
pub(crate) mod background;
pub(crate) mod browser_tab;
pub(crate) mod clock;
#[cfg(not(target_family = "wasm"))]
pub(crate) mod disk;
pub(crate) mod errand;
#[cfg(any(test, target_family = "wasm"))]
pub(crate) mod handed;
#[cfg(any(test, target_family = "wasm"))]
mod keeper;
pub(crate) mod slots;
#[cfg(not(target_family = "wasm"))]
pub(crate) mod system_chooser;
#[cfg(not(target_family = "wasm"))]
mod threads;
#[cfg(target_family = "wasm")]
pub(crate) mod web;

#[cfg(target_family = "wasm")]
pub(crate) use web::disk;

pub(crate) const IS_BROWSER: bool = cfg!(target_family = "wasm");
