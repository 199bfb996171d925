//! What a browser gives in place of an operating system.

pub(crate) mod page;
