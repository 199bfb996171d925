//! Finite and reducing automata.

pub(crate) mod finite;
