//! The names of symbols, and their numbers.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

/// The name of a symbol.
pub(crate) type Name = std::sync::Arc<str>;

/// Names, numbered in the order in which they were added.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "Vec<Name>", into = "Vec<Name>")]
pub(crate) struct Alphabet {
    names: Vec<Name>,
    numbers: HashMap<Name, usize>,
}

impl Alphabet {
    pub(crate) fn add(&mut self, name: &str) -> usize {
        self.number(name).unwrap_or_else(|| {
            let name = Name::from(name);
            self.numbers.insert(name.clone(), self.names.len());
            self.names.push(name);
            self.names.len() - 1
        })
    }

    pub(crate) fn number(&self, name: &str) -> Option<usize> {
        self.numbers.get(name).copied()
    }
}

impl From<Vec<Name>> for Alphabet {
    /// No name may come twice.
    fn from(names: Vec<Name>) -> Self {
        let numbers = names.iter().cloned().zip(0..).collect();
        Self { names, numbers }
    }
}

impl From<Alphabet> for Vec<Name> {
    fn from(alphabet: Alphabet) -> Self {
        alphabet.names
    }
}

impl std::ops::Deref for Alphabet {
    type Target = [Name];

    fn deref(&self) -> &[Name] {
        &self.names
    }
}
