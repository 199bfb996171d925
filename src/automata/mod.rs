//! Finite and reducing automata.

pub(crate) mod finite;
pub(crate) mod reducing;
