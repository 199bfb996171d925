//! A function for the model and for each called sub-system, with a statement for each node.

use std::collections::{BTreeMap, BTreeSet};

use super::code::{Code, commas, identifiers};
use super::lexer::Lexer;
use super::nodes::{Invocation, NodeWriter, context};
use super::system::{Source, System, Systems};
use super::tables::Statics;
use super::values::{Values, owned_type};
use crate::block_kit::{Flow, Role, Type};
use crate::model::{Error, Socket};
use crate::text::quoted;

pub(super) struct Functions<'a> {
    systems: &'a Systems<'a>,
    /// The function of each callee.
    names: BTreeMap<usize, String>,
    pub code: Code,
    pub statics: Statics,
    /// The model's tokenizers.
    pub lexers: Vec<Lexer>,
    /// Whether some node reads a tree.
    pub uses_trees: bool,
}

impl<'a> Functions<'a> {
    pub(super) fn write(systems: &'a Systems<'a>) -> Result<Self, Error> {
        let mut statics = Statics::default();
        let mut names = BTreeMap::new();
        for (&index, callee) in &systems.callees {
            let name = callee.canvas.name.as_deref().unwrap_or_default();
            names.insert(index, statics.identifiers.lower(&format!("call {name}")));
        }
        let mut functions = Self {
            systems,
            names,
            code: Code::default(),
            statics,
            lexers: Vec::new(),
            uses_trees: false,
        };
        functions.main()?;
        for (&index, callee) in &systems.callees {
            functions.callee(index, callee)?;
        }
        Ok(functions)
    }

    fn values(&self, system: &'a System<'a>) -> Values<'a> {
        let mut values = Values::new(system);
        let mut identifiers = self.statics.identifiers.clone();
        let given = system.inlets().map(|(_, node)| node);
        let given = given.chain([system.canvas.entry]);
        for node in system.nodes.iter().copied().chain(given) {
            let variable = identifiers.lower(system.id(node));
            values.variables.insert(node, variable);
        }
        values
    }

    fn main(&mut self) -> Result<(), Error> {
        let system = &self.systems.main;
        let mut values = self.values(system);
        let mut body = self.statements(system, &mut values)?;
        let trail = verdict(system, &values, &mut body);
        body.line(format!("Ok({})", trail.as_deref().unwrap_or("None")));
        let run = if system.nodes.is_empty() { "_" } else { "run" };
        (self.code).item(
            "The model, node by node. A node that has a rejected input passes that rejection on.",
        );
        (self.code).open(format!("fn run_model({run}: &Run) -> Out<Trail> {{"));
        self.code.append(&body);
        self.code.close("}");
        Ok(())
    }

    fn callee(&mut self, index: usize, system: &'a System<'a>) -> Result<(), Error> {
        let canvas = system.canvas;
        let mut values = self.values(system);
        let mut body = self.statements(system, &mut values)?;
        verdict(system, &values, &mut body);
        let rest = canvas.exit.and_then(|exit| system.source_at(exit, 0));
        let rest = rest.expect("a callee that is not in error has a wired exit");
        let rest = values.owned(&rest, Type::SymbolList, &mut self.statics.kinds);
        body.line(format!("Ok({rest})"));

        let used: BTreeSet<&str> = identifiers(body.text()).into_iter().collect();
        let uses_run = used.contains("run");
        let mut parameters = Vec::new();
        let mut parameter = |name: &str, is_used: bool, ty: &str| {
            parameters.push(format!("{}: {ty}", if is_used { name } else { "_" }));
        };
        parameter("calls", uses_run, "Rc<Calls<'_>>");
        let inlets = system.inlets().map(|(_, node)| node);
        for node in [canvas.entry].into_iter().chain(inlets) {
            let ty = owned_type(system.block(node).def.port_type());
            parameter(&values.variables[&node], values.used.contains(&node), ty);
        }
        let name = quoted(canvas.name.as_deref().unwrap_or_default());
        (self.code).item(format!(
            "One call of the sub-system {name}. It gives the tokens that it leaves."
        ));
        let function = &self.names[&index];
        let parameters = commas(parameters);
        (self.code).open(format!("async fn {function}({parameters}) -> Out<List> {{"));
        if uses_run {
            self.code.line("let run = calls.run;");
        }
        self.code.append(&body);
        self.code.close("}");
        Ok(())
    }

    fn statements(
        &mut self,
        system: &'a System<'a>,
        values: &mut Values<'a>,
    ) -> Result<Code, Error> {
        let mut body = Code::default();
        let mut ever_used = BTreeSet::new();
        for &node in &system.nodes {
            let def = system.block(node).def;
            self.uses_trees |= def.role == Role::Component && system.is_read(node, "tree");
            let invocation = self.invocation(system, node, values)?;
            body.comment(format!("{}: {}", quoted(system.id(node)), def.name));
            statement(system, node, values, &invocation, &mut body);
            ever_used.append(&mut values.used);
        }
        values.used = ever_used;
        Ok(body)
    }

    fn invocation(
        &mut self,
        system: &'a System<'a>,
        node: usize,
        values: &mut Values<'a>,
    ) -> Result<Invocation, Error> {
        if system.block(node).def.role == Role::Tokenizer {
            let lexer = Lexer::write(system, node, &mut self.statics)?;
            let arguments = vec![context(system.id(node)), format!("&{}", lexer.name)];
            self.lexers.push(lexer);
            return Ok(Invocation::new("run_tokenizer", arguments));
        }
        let mut writer = NodeWriter {
            systems: self.systems,
            system,
            node,
            functions: &self.names,
            values,
            statics: &mut self.statics,
        };
        writer.invocation()
    }
}

/// The nodes whose rejection stops this one, in the order of its inputs.
fn blockers(system: &System, node: usize) -> Vec<usize> {
    let def = system.block(node).def;
    let mut blockers = Vec::new();
    for (port, input) in def.inputs.iter().enumerate() {
        let looks_at_rejection = matches!(def.name, "Or" | "Not") || input.flow == Flow::Guard;
        if let Some(Source::Output(source)) = system.source_at(node, port)
            && !looks_at_rejection
            && !system.is_given(source.node)
            && !blockers.contains(&source.node)
        {
            blockers.push(source.node);
        }
    }
    blockers
}

fn statement(system: &System, node: usize, values: &Values, call: &Invocation, code: &mut Code) {
    let variable = &values.variables[&node];
    let blockers = blockers(system, node);
    if blockers.is_empty() {
        return call.write(code, &format!("let {variable} = "), ";");
    }
    let tuple = |part: &dyn Fn(usize) -> String| match blockers[..] {
        [only] => part(only),
        _ => format!("({})", commas(blockers.iter().map(|&it| part(it)))),
    };
    // An Unless may look at the very node that also blocks it, so that must keep its own name there.
    let is_guard = |blocker| {
        let guard = system.source(node, "guard");
        matches!(guard, Some(Source::Output(guard)) if guard.node == blocker)
    };
    if blockers.iter().copied().any(is_guard) {
        let guard = &values.variables[&blockers[0]];
        let cx = context(system.id(node));
        code.open(format!(
            "let {variable} = decided(&{guard}).and_then(|_| {{"
        ));
        code.line(format!(
            "Err::<List, _>({cx}.reject(|| \"the guard accepted\".into()))"
        ));
        return code.close("});");
    }
    let accepted = tuple(&|blocker| match values.used.contains(&blocker) {
        true => format!("Ok({})", values.variables[&blocker]),
        false => "Ok(_)".into(),
    });
    let rejected =
        |which: &usize| tuple(&|blocker| if blocker == *which { "Err(stop)" } else { "_" }.into());
    let rejected = Vec::from_iter(blockers.iter().map(rejected)).join(" | ");
    let inputs = tuple(&|blocker| format!("&{}", values.variables[&blocker]));
    code.open(format!("let {variable} = match {inputs} {{"));
    call.write(code, &format!("{accepted} => "), ",");
    code.line(format!("{rejected} => Err(stop.clone()),"));
    code.close("};");
}

/// Writes the statements that return the first rejection among the deciders, after which the variable of each
/// is a reference to its value. Gives an expression for the trail that the model's tree shows.
fn verdict(system: &System, values: &Values, code: &mut Code) -> Option<String> {
    let canvas = system.canvas;
    let mut trail = None;
    let mut unwrapped = BTreeSet::new();
    code.comment("The verdict.");
    for &decider in canvas.deciders.iter().filter(|&&it| system.varies(it)) {
        let is_exit = canvas.exit == Some(decider);
        let node = match system.source_at(decider, 0).filter(|_| is_exit) {
            Some(Source::Output(Socket { node, .. })) if !system.is_given(node) => node,
            _ if is_exit => continue,
            _ => decider,
        };
        let variable = &values.variables[&node];
        let role = system.block(node).def.role;
        let shows_trail = trail.is_none() && canvas.exit.is_none() && role != Role::Check;
        let rest = match role {
            _ if is_exit => None,
            Role::Component => Some(format!("&{variable}.remaining")),
            Role::Composition { .. } => Some(variable.clone()),
            _ => None,
        };
        if !(is_exit || shows_trail || rest.is_some()) {
            code.line(format!("decided(&{variable})?;"));
        } else if unwrapped.insert(node) {
            code.line(format!("let {variable} = decided(&{variable})?;"));
        }
        if let Some(rest) = &rest {
            let cx = context(system.id(node));
            code.line(format!("check_nothing_left({cx}, {rest})?;"));
        }
        if shows_trail {
            trail = Some(match &rest {
                Some(rest) => format!("{}.trail", rest.trim_start_matches('&')),
                None => format!("*{variable}"),
            });
        }
    }
    trail
}
