//! The shape of a block's definition, and a block with its parameters set.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::calls::{CALLS, Target};
use super::context::Cx;
use super::mechanism::FindMechanism;
use super::outcome::Stop;
use super::param::{Param, ParamDef};
use super::value::Type;
use super::view::{Section, Trace};
use crate::parse::calls::Scout;
use crate::text::Text;
use crate::transfer::{self, Constant};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Category {
    Sources,
    Parsers,
    Operations,
    Composition,
    Displays,
    Repeaters,
    Systems,
    Automata,
    Subsystems,
    Data,
    Meaning,
}

impl Category {
    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::Sources => "Sources",
            Self::Parsers => "Parsers",
            Self::Systems => "Grammar systems",
            Self::Automata => "Automata",
            Self::Subsystems => "Sub-systems",
            Self::Operations => "Operations",
            Self::Data => "Data",
            Self::Composition => "Composition",
            Self::Meaning => "Meaning",
            Self::Displays => "Displays",
            Self::Repeaters => "Repeaters",
        }
    }

    pub(crate) fn help(self) -> &'static str {
        match self {
            Self::Sources => "What you type: the input, a grammar, a list or a number.",
            Self::Parsers => "The Tokenizer, and the parsers of a context-free grammar.",
            Self::Systems => {
                "Grammars that work together, L-systems, and grammars beyond context-free."
            }
            Self::Automata => {
                "Regular expressions, and finite, pushdown, reducing and Turing machines."
            }
            Self::Subsystems => "This model's own blocks, made by grouping nodes.",
            Self::Operations => "Change a list or a grammar on its way to the next parser.",
            Self::Data => "Lengths and numbers in the input, and checks on them.",
            Self::Composition => {
                "Join cascades by and, or and not, and say which decide the verdict."
            }
            Self::Meaning => "Names in a parse tree, and checks on them.",
            Self::Displays => "Show a tree, an automaton or a value on the canvas.",
            Self::Repeaters => "Pass a value on, to keep long wires tidy.",
        }
    }
}

/// What a block is to the theory. The engine knows blocks by this and by their ports, never by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Role {
    Plain,
    Tokenizer,
    /// Shows its input, and takes a rejected one as empty.
    Display,
    /// ∘ and ℛ wires pass through it, and so do end symbols.
    Repeater,
    /// ∘ and ℛ wires pass through it.
    Operation,
    /// Reads `tokens`, and leaves `remaining`.
    Component,
    /// Accepts or rejects as a component does, but reads no tokens, and never decides the verdict.
    Generator,
    Composition {
        sees_rejection: bool,
    },
    Acceptor,
    /// Accepts or rejects values, and reads no tokens. It always has a say in the verdict.
    Check,
    /// A use of a sub-system.
    System,
    /// An inlet or an outlet, within one.
    Port,
}

impl Role {
    /// Whether the block accepts or rejects.
    pub(crate) fn judges(self) -> bool {
        matches!(
            self,
            Self::Component
                | Self::Generator
                | Self::Composition { .. }
                | Self::Acceptor
                | Self::Check
        )
    }
}

/// What a port is to the theory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Flow {
    Data,
    /// An input that reads on where another component stopped, or the output that says where that is.
    Cascade,
    /// An input that asks only whether a cascade accepted its whole input.
    Guard,
    /// An input of ℛ, with the theory's name for it.
    Restriction(#[serde(with = "transfer::constant")] Constant),
    /// The input of a repeater or an operation: it is whatever the wires out of that block are.
    Through,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct PortDef {
    #[serde(with = "transfer::constant")]
    pub name: Constant,
    #[serde(with = "transfer::constant")]
    pub label: Constant,
    pub ty: Type,
    #[serde(with = "transfer::constant")]
    pub help: Constant,
    pub flow: Flow,
    pub required: bool,
    /// Whether the node hides the port while it is not wired.
    pub folds: bool,
    /// Whether an output keeps its value when its own node rejects.
    pub outlives: bool,
}

impl PortDef {
    pub(crate) const fn new(
        name: &'static str,
        label: &'static str,
        ty: Type,
        help: &'static str,
    ) -> Self {
        Self {
            name,
            label,
            ty,
            help,
            flow: Flow::Data,
            required: false,
            folds: false,
            outlives: false,
        }
    }

    pub(crate) const fn required(self) -> Self {
        Self {
            required: true,
            ..self
        }
    }

    pub(crate) const fn folded(self) -> Self {
        Self {
            folds: true,
            ..self
        }
    }

    pub(crate) const fn flow(self, flow: Flow) -> Self {
        Self { flow, ..self }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct BlockDef {
    /// In the file format. It never changes.
    pub name: &'static str,
    pub label: &'static str,
    /// What else people call it, for a search to find it by.
    pub aliases: &'static str,
    pub category: Category,
    pub role: Role,
    pub help: &'static str,
    /// The first one is shown on the node, unless it is a flag.
    pub params: &'static [ParamDef],
    pub inputs: &'static [PortDef],
    pub outputs: &'static [PortDef],
    pub run: fn(&mut Cx) -> Result<(), Stop>,
    /// What else the inspector can show.
    pub sections: &'static [Section],
    pub trace: Option<Trace>,
    /// For a parser that has the parameter [`CALLS`].
    pub scout: Option<BeginCalls>,
    /// For a block that can judge many words without `run`.
    pub mechanism: Option<FindMechanism>,
}

/// Looks for the block's own faults, and gives a scout at its first token. `run` then gets the collapsed list.
pub(crate) type BeginCalls = fn(&mut Cx, &Arc<Vec<Target>>) -> Result<Scout, Stop>;

/// Equality, in a way that is quick for the short names of ports.
#[inline]
pub(crate) fn is_named(name: &str, wanted: &str) -> bool {
    name.len() == wanted.len()
        && (name.as_ptr() == wanted.as_ptr()
            || name.bytes().zip(wanted.bytes()).all(|(a, b)| a == b))
}

impl BlockDef {
    /// What a definition leaves out.
    pub(crate) const PLAIN: Self = Self {
        name: "",
        label: "",
        aliases: "",
        category: Category::Operations,
        role: Role::Plain,
        help: "",
        params: &[],
        inputs: &[],
        outputs: &[],
        run: |_| Ok(()),
        sections: &[],
        trace: None,
        scout: None,
        mechanism: None,
    };

    pub(crate) fn input(&self, name: &str) -> Option<usize> {
        self.inputs
            .iter()
            .position(|port| is_named(port.name, name))
    }

    #[inline]
    pub(crate) fn output(&self, name: &str) -> Option<usize> {
        self.outputs
            .iter()
            .position(|port| is_named(port.name, name))
    }

    pub(crate) fn section(&self, title: &str) -> Option<usize> {
        self.sections
            .iter()
            .position(|section| section.title == title)
    }

    #[inline]
    pub(crate) fn param(&self, name: &str) -> Option<usize> {
        self.params
            .iter()
            .position(|param| is_named(param.name, name))
    }
}

/// A definition, with a value for each of its parameters.
#[derive(Clone, Debug)]
pub(crate) struct Block {
    pub def: &'static BlockDef,
    pub params: Arc<Vec<Param>>,
}

impl PartialEq for Block {
    fn eq(&self, other: &Self) -> bool {
        self.def.is(other.def) && self.params == other.params
    }
}

/// Defines a getter that panics if the block has no such parameter, which is a mistake in its definition.
macro_rules! getter {
    ($name:ident -> $ty:ty, $pattern:pat => $value:expr) => {
        pub(crate) fn $name(&self, name: &str) -> $ty {
            match self.get(name) {
                Some($pattern) => $value,
                _ => unreachable!("{} has no such parameter as {name}", self.def.name),
            }
        }
    };
}

impl Block {
    pub(crate) fn new(def: &'static BlockDef) -> Self {
        Self {
            def,
            params: Arc::new(def.params.iter().map(ParamDef::default).collect()),
        }
    }

    /// The block with one of its parameters set. It panics if there is none of that name.
    pub(crate) fn with(mut self, name: &str, value: Param) -> Self {
        match self.def.param(name) {
            Some(index) => self.set(index, value),
            None => unreachable!("{} has no such parameter as {name}", self.def.name),
        }
        self
    }

    #[inline]
    pub(crate) fn get(&self, name: &str) -> Option<&Param> {
        self.def.param(name).map(|index| &self.params[index])
    }

    /// Every text comes in through here, the input too. So é is one symbol throughout, however it was written,
    /// unless the block is exact.
    pub(crate) fn set(&mut self, index: usize, value: Param) {
        if !self.is_exact() {
            Arc::make_mut(&mut self.params)[index] = value.composed();
            return;
        }
        Arc::make_mut(&mut self.params)[index] = value;
        // That may have turned the flag off.
        if !self.is_exact() {
            self.params = Arc::new(self.params.iter().cloned().map(Param::composed).collect());
        }
    }

    /// Whether it is a source that keeps its text character for character.
    pub(crate) fn is_exact(&self) -> bool {
        self.has_flag("exact")
    }

    /// For code that serves several blocks: whether this one has the flag, and it is on.
    pub(crate) fn has_flag(&self, name: &str) -> bool {
        matches!(self.get(name), Some(Param::Flag(true)))
    }

    /// Each symbol of its grammar that stands for a sub-system, with the name of that.
    pub(crate) fn calls(&self) -> &[(String, String)] {
        match self.def.scout {
            Some(_) => self.text_pairs(CALLS.name),
            None => &[],
        }
    }

    getter!(flag -> bool, Param::Flag(flag) => *flag);
    getter!(text -> &Text, Param::Text(text) => text);
    getter!(number -> u64, Param::Number(number) => *number);
    getter!(choice -> &'static str, Param::Choice(choice) => choice);
    getter!(text_pairs -> &[(String, String)], Param::TextPairs(pairs) => pairs);
    getter!(number_pairs -> &[(u64, u64)], Param::NumberPairs(pairs) => pairs);
}
