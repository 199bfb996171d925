//! Links to a model: making them, opening them, and the embedded form that they can show.

mod dialog;
mod embedded;
mod sharing;
mod site;

pub(crate) use embedded::Embedded;
pub(crate) use sharing::Links;
#[cfg(test)]
pub(crate) use site::remember as remember_site;
