//! The engine of saedit, an editor for *SA systems*: small parsers wired together, so that they accept what none
//! of them could alone.
//!
//! Load a [`Model`], give it to an [`Engine`], and read the [`Report`].
//!
//! ```
//! use saedit::{Engine, Model, Verdict};
//!
//! let model = Model::from_ron(r#"Model(
//!     version: 1,
//!     nodes: [
//!         (id: "input", block: TextSource()),
//!         (id: "lexer", block: Tokenizer()),
//!         (id: "G", block: GrammarSource(rules: "S -> a S b | eps")),
//!         (id: "g", block: LlParser()),
//!     ],
//!     wires: [("input.out", "lexer.text"), ("lexer.tokens", "g.tokens"), ("G.grammar", "g.grammar")],
//! )"#)?;
//! let mut engine = Engine::new(&model);
//!
//! engine.set_input("aabb")?;
//! let report = engine.evaluate();
//! assert_eq!(report.verdict(), Verdict::Accept);
//! assert_eq!(report.node("g").and_then(|g| g.output("steps")), Some(3.into()));
//!
//! engine.set_input("aab")?;
//! assert_eq!(engine.evaluate().reason(), "g: line 1, column 4: found the end of the input, expected ‘b’");
//! # Ok::<(), saedit::Error>(())
//! ```
//!
//! # Glossary
//!
//! - A **block** is a kind of node, such as `LlParser`. A **node** is one use of it in a model, with an id.
//! - A **component** is a node that reads a prefix of its tokens, and accepts or rejects.
//! - **∘** wires lead from what one component left to the next one's tokens. A chain of them is a **cascade**.
//! - **ℛ** wires are **restrictions**: what one component did limits another.
//! - A **cut** is a set of nodes that do not depend on each other.
//! - Rules are numbered from 1 in the order written, one number for each alternative.
//!
//! Without its default feature `gui`, the crate builds with no windowing code.

// Parts of the lower layers serve only the editor, and parts only the command line.
#![cfg_attr(
    any(not(feature = "gui"), target_family = "wasm"),
    allow(dead_code, unused_imports)
)]

mod automata;
mod block_kit;
mod blocks;
#[cfg(not(target_family = "wasm"))]
mod cli;
#[cfg(feature = "gui")]
mod editor;
mod engine;
#[cfg(test)]
mod fuzz;
mod generate;
mod grammar;
mod grammar_systems;
mod interchange;
mod limits;
mod model;
mod parse;
mod text;
mod transfer;

pub use block_kit::Status;
#[cfg(not(target_family = "wasm"))]
pub use cli::main;
#[cfg(feature = "bench")]
#[doc(hidden)]
pub use editor::bench::bench_frames;
pub use engine::{Engine, NodeReport, Report, Verdict};
pub use generate::{Form, generate};
pub use limits::{Cancel, Cancelled};
pub use model::{Error, ErrorKind, Model};
