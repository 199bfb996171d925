//! Numbers for the model's symbols, and identifiers for its nodes.

use std::collections::HashSet;

use super::code::{Code, byte_string, commas, string};
use super::library;
use crate::block_kit::Ends;
use crate::text::{Alphabet, Name};

/// The number of a symbol's name in the generated code.
pub(super) type Kind = usize;

/// The names that the model knows before any text is read.
#[derive(Default)]
pub(super) struct Kinds(Alphabet);

impl Kinds {
    /// The name of the root over a cascade. No symbol is of its kind, whatever its name.
    const ROOT: &str = "system";

    pub(super) fn of(&mut self, name: &str) -> Kind {
        self.0.add(name)
    }

    pub(super) fn all(&mut self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<Kind> {
        let kinds = names.into_iter().map(|name| self.of(name.as_ref()));
        kinds.collect()
    }

    /// `&[1, 2]`.
    pub(super) fn slice(&mut self, names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
        format!("&[{}]", commas(self.all(names)))
    }

    /// The runtime's `Kinds`.
    pub(super) fn set(&mut self, ends: &Ends) -> String {
        let Ends { every, marker, .. } = ends;
        let listed = self.slice(&ends.listed);
        format!("Kinds {{ every: {every}, marker: {marker}, listed: {listed} }}")
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &Name> {
        self.0.iter()
    }

    pub(super) fn root(&self) -> Kind {
        self.0.len()
    }

    pub(super) fn write(&self, code: &mut Code) {
        let names = self.0.iter().map(|name| &**name).chain([Self::ROOT]);
        code.item("The name of each kind.");
        code.open("const NAMES: &[&str] = &[");
        for (kind, name) in names.enumerate() {
            code.line(format!("{}, // {kind}", string(name)));
        }
        code.close("];");
        code.item("The kind of each name.");
        code.line("#[inline]");
        code.open("fn known_kind(name: &[u8]) -> Option<Kind> {");
        code.open("Some(match name {");
        let arms = self.0.iter().enumerate();
        code.items(arms.map(|(kind, name)| format!("{} => {kind}", byte_string(name))));
        code.line("_ => return None,");
        code.close("})");
        code.close("}");
    }
}

/// Rust's keywords in any edition, and the names that the generated functions use themselves.
const RESERVED: &str = "abstract as async await become box break const continue crate do dyn else enum extern false \
    final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self static struct \
    super trait true try type typeof union unsafe unsized use virtual where while yield \
    run calls call rest stop it that drop run_model one_pass known_kind \
    block blocks cursor lexing stack saved state token used idle";

/// Gives out identifiers, each only once.
#[derive(Clone)]
pub(super) struct Identifiers(HashSet<String>);

impl Default for Identifiers {
    fn default() -> Self {
        let taken = RESERVED.split_whitespace().chain(library::names());
        Self(taken.map(str::to_ascii_lowercase).collect())
    }
}

impl Identifiers {
    /// For a variable or a function: the ASCII words of `text`, as far as they go.
    pub(super) fn lower(&mut self, text: &str) -> String {
        const LONGEST: usize = 40;
        let words = text.split(|character: char| !character.is_ascii_alphanumeric());
        let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
        let mut stem = words.join("_").to_ascii_lowercase();
        if !stem.starts_with(|first: char| first.is_ascii_alphabetic()) {
            stem.insert_str(0, "node_");
        }
        stem.truncate(LONGEST);
        let stem = stem.trim_end_matches('_');
        let mut name = stem.to_owned();
        let mut count = 1;
        while !self.0.insert(name.clone()) {
            count += 1;
            name = format!("{stem}_{count}");
        }
        name
    }

    /// For a static. `what` keeps it apart from the variable of the same node.
    pub(super) fn upper(&mut self, text: &str, what: &str) -> String {
        self.lower(&format!("{text} {what}")).to_ascii_uppercase()
    }
}
