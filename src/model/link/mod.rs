//! A model in the fragment of a web address, which a browser never sends to a server.
//!
//! Links are a stored format, which `docs/files.md` describes. Nothing here fetches anything.

mod error;
mod escapes;
pub(crate) mod packing;
mod reading;
mod site;
#[cfg(test)]
mod tests;
mod writing;

pub(crate) use error::LinkError;
pub(crate) use reading::{fragment_of, read};
#[cfg(not(target_family = "wasm"))]
pub(crate) use site::is_address;
#[cfg(target_family = "wasm")]
pub(crate) use site::is_embed;
pub(crate) use site::{Site, View};
pub(crate) use writing::{embed_code, warning, write};
