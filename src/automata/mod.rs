//! Finite and reducing automata.
