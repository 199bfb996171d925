//! The start view: the templates and the gallery, with a search.

mod grid;
mod pictures;
mod tile;
mod view;

pub(crate) use view::StartView;
