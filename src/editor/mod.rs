//! The editor. It shows a model and its results and turns gestures into edits; it decides nothing.

mod actions;
mod app;
mod bar;
#[cfg(feature = "bench")]
pub(crate) mod bench;
mod bindings;
#[cfg(any(test, target_family = "wasm"))]
mod browser_keys;
mod call_bands;
mod call_step;
mod calls;
mod canvas;
mod code;
mod command;
mod context;
mod drawing;
#[cfg(target_family = "wasm")]
mod errands;
mod evaluator;
mod files;
mod grammar_editor;
mod inspector;
mod keys;
mod links;
mod menus;
mod notice;
mod palette;
mod panels;
mod picker;
mod platform;
mod ribbon;
mod scene;
mod search;
mod session;
mod sketching;
mod start;
mod starters;
mod structure;
mod tab;
#[cfg(test)]
mod tests;
mod text_area;
mod theme;
mod views;
mod waiting;
mod widgets;
mod window;
mod worker;
mod workspace;

pub(crate) use scene::layout::laid_out;
#[cfg(not(target_family = "wasm"))]
pub(crate) use window::{export, open};
