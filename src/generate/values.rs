//! Expressions for what is on the wires of one system.

use std::collections::{BTreeSet, HashMap};

use super::code::{commas, option};
use super::lexer::origin;
use super::names::Kinds;
use super::system::{Source, System};
use crate::block_kit::{Role, Type, Value};
use crate::model::Socket;
use crate::text::Symbols;

pub(super) struct Values<'a> {
    system: &'a System<'a>,
    /// The variable of each node.
    pub variables: HashMap<usize, String>,
    /// The nodes whose variables have been asked for, since this was last emptied.
    pub used: BTreeSet<usize>,
}

impl<'a> Values<'a> {
    pub(super) fn new(system: &'a System<'a>) -> Self {
        Self {
            system,
            variables: HashMap::new(),
            used: BTreeSet::new(),
        }
    }

    /// A number, or a reference to any other value, as an input of type `wanted` sees it.
    ///
    /// An Inlet's variable is the value itself. That of any other node is a reference, to what it gave when it accepted.
    pub(super) fn borrowed(&mut self, source: &Source, wanted: Type, kinds: &mut Kinds) -> String {
        let socket = match source {
            Source::Output(socket) => *socket,
            Source::Constant(Value::Int(number)) => return number.to_string(),
            Source::Constant(Value::IntList(numbers)) => {
                return format!("&[{}]", commas(numbers.iter()));
            }
            Source::Constant(Value::SymbolList(symbols)) => {
                return format!("&{}", list(symbols, kinds));
            }
            Source::Constant(_) => unreachable!("no other constant is passed at run time"),
        };
        let place = self.place(socket);
        let is_reference = self.is_reference(socket);
        match self.system.canvas.model.output_def(socket).ty {
            Type::Int => {
                let star = if is_reference { "*" } else { "" };
                match wanted {
                    Type::IntList => format!("&[{star}{place}]"),
                    _ => format!("{star}{place}"),
                }
            }
            Type::IntList => format!("&{place}[..]"),
            _ if is_reference => place,
            _ => format!("&{place}"),
        }
    }

    /// The same as a value of its own, for a call to keep.
    pub(super) fn owned(&mut self, source: &Source, wanted: Type, kinds: &mut Kinds) -> String {
        if let Source::Output(socket) = *source
            && wanted != Type::Int
            && self.system.canvas.model.output_def(socket).ty == wanted
        {
            return format!("{}.clone()", self.place(socket));
        }
        let borrowed = self.borrowed(source, wanted, kinds);
        let value = borrowed.trim_start_matches('&');
        match wanted {
            Type::IntList => format!("Rc::new(vec!{value})"),
            _ => value.into(),
        }
    }

    /// An `Option<List>`, for a block that looks at a rejection.
    pub(super) fn if_accepted(&mut self, source: &Source, kinds: &mut Kinds) -> String {
        let list = self.owned(source, Type::SymbolList, kinds);
        match *source {
            Source::Output(socket) if !self.system.is_given(socket.node) => {
                let variable = &self.variables[&socket.node];
                if self.is_reference(socket) {
                    format!("{variable}.clone().ok()")
                } else {
                    format!("{variable}.as_ref().ok().map(|{variable}| {list})")
                }
            }
            _ => format!("Some({list})"),
        }
    }

    fn place(&mut self, socket: Socket) -> String {
        self.used.insert(socket.node);
        let variable = &self.variables[&socket.node];
        let port = self.system.canvas.model.output_def(socket);
        match self.system.block(socket.node).def.role {
            Role::Component if port.ty == Type::Tree => format!("{variable}.tree(run)"),
            Role::Component => format!("{variable}.{}", port.name),
            _ => variable.clone(),
        }
    }

    fn is_reference(&self, socket: Socket) -> bool {
        let is_tree = self.system.canvas.model.output_def(socket).ty == Type::Tree;
        match self.system.block(socket.node).def.role {
            Role::Component => is_tree,
            _ => !self.system.is_given(socket.node),
        }
    }
}

/// The runtime's type for a value that a call keeps.
pub(super) fn owned_type(ty: Type) -> &'static str {
    match ty {
        Type::Int => "u64",
        Type::IntList => "Numbers",
        Type::Tree => "Rc<Shape>",
        _ => "List",
    }
}

fn list(symbols: &Symbols, kinds: &mut Kinds) -> String {
    let symbol = |index| {
        let kind = kinds.of(symbols.name(index));
        format!("Symbol::new({kind}, {})", kinds.of(symbols.text(index)))
    };
    let items = commas((0..symbols.len()).map(symbol));
    let marker = kinds.of(symbols.marker());
    let origin = symbols
        .origin()
        .map(|it| format!("&{}", origin(&*it.speller)));
    format!("List::new(vec![{items}], {marker}, {})", option(origin))
}
