//! The program, used as a user does. All of it is one test binary, because linking is slow.

mod analyze;
mod brought;
mod cases;
mod commands;
mod comparing;
mod docs;
mod errors;
#[cfg(feature = "gui")]
mod export;
mod files;
mod frozen;
mod gallery;
mod generated;
mod import;
mod layers;
mod limits;
mod links;
mod meaning;
mod pipes;
mod repairs;
mod sizes;
mod steps;
mod support;
mod teaching;
mod thesis;
#[cfg(all(feature = "gui", target_os = "linux"))]
mod window;
