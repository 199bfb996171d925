//! A program for a model in which each system is one chain of components, with checks that need no list of tokens.

use std::collections::{BTreeMap, BTreeSet};

use index_vec::IndexVec;

use super::checks::Variables;
use super::component::{Component, Site};
use super::program::{Point, PointId, Program, START, Token, TokenId};
use super::{bottom_up, top_down};
use crate::block_kit::{Role, Type};
use crate::generate::names::Identifiers;
use crate::generate::system::{Source, System, Systems};
use crate::limits;
use crate::model::Socket;
use crate::parse::calls::Table;

/// Past so many rules in one parser, the machine would be too large to be worth compiling.
const MOST_RULES: usize = 400;

struct Callee {
    /// Reserved for its beginning and for its return.
    entry: PointId,
    exit: PointId,
    /// The variable in which a call puts the value of each Inlet that is read.
    arguments: Vec<String>,
    /// Each call of it: the point reserved for that, and where to go on.
    calls: Vec<(PointId, PointId)>,
}

struct Compiler<'a> {
    systems: &'a Systems<'a>,
    program: Program,
    identifiers: Identifiers,
    callees: BTreeMap<usize, Callee>,
}

/// One system, as far as it is compiled.
struct Chain<'a> {
    system: &'a System<'a>,
    variables: Variables<'a>,
    /// Reserved for what comes next.
    at: PointId,
    /// The output that has the tokens which are not yet read.
    rest: Source,
    /// The nodes that are still to be compiled.
    waiting: Vec<usize>,
}

pub(super) fn compile(
    systems: &Systems,
    tokens: IndexVec<TokenId, Token>,
    identifiers: Identifiers,
) -> Option<Program> {
    let mut compiler = Compiler {
        systems,
        program: Program::new(tokens),
        identifiers,
        callees: BTreeMap::new(),
    };
    for (&index, system) in &systems.callees {
        compiler.declare(index, system)?;
    }
    compiler.main()?;
    for (&index, system) in &systems.callees {
        compiler.callee(index, system)?;
    }
    for callee in compiler.callees.values() {
        callee.link(&mut compiler.program);
    }
    Some(compiler.program)
}

impl Callee {
    fn link(&self, program: &mut Program) {
        if let [(only, next)] = self.calls[..] {
            program.points[only] = Point::Go(self.entry);
            program.points[self.exit] = Point::Go(next);
            return;
        }
        let mut returns = BTreeMap::new();
        for &(call, next) in &self.calls {
            let frame = program.frame();
            program.points[call] = Point::Push(frame, self.entry);
            returns.insert(frame, next);
        }
        program.points[self.exit] = Point::Pop(returns);
    }
}

impl<'a> Compiler<'a> {
    fn declare(&mut self, index: usize, system: &System) -> Option<()> {
        let mut arguments = Vec::new();
        for (_, inlet) in system.inlets() {
            (system.block(inlet).def.port_type() == Type::Int).then_some(())?;
            let variable = self
                .identifiers
                .lower(&format!("{} given", system.id(inlet)));
            (self.program.declarations).push(format!("let mut {variable}: u64 = 0;"));
            arguments.push(variable);
        }
        let callee = Callee {
            entry: self.program.reserve(),
            exit: self.program.reserve(),
            arguments,
            calls: Vec::new(),
        };
        self.callees.insert(index, callee);
        Some(())
    }

    fn is_recursive(&self, callee: usize) -> bool {
        let mut reached = BTreeSet::new();
        let mut open = vec![callee];
        while let Some(next) = open.pop() {
            let inner = self.systems.callees[&next].callees();
            open.extend(inner.filter(|&inner| reached.insert(inner)));
        }
        reached.contains(&callee)
    }

    fn main(&mut self) -> Option<()> {
        let system = &self.systems.main;
        let (&tokenizer, others) = system.nodes.split_first()?;
        let mut chain = Chain {
            system,
            variables: Variables::new(system, false),
            at: START,
            rest: system.output(tokenizer, "tokens")?,
            waiting: others.to_vec(),
        };
        let last = self.components(&mut chain)?;

        // What is left decides: Acceptors at the end of the chain, or else its last component.
        let mut ends = Vec::new();
        for &node in &chain.waiting {
            let def = system.block(node).def;
            let lists = (0..def.inputs.len()).filter(|&it| def.inputs[it].ty == Type::SymbolList);
            let mut sources = lists.filter_map(|port| system.source_at(node, port));
            (def.role == Role::Acceptor && sources.all(|it| it == chain.rest)).then_some(())?;
            ends.push(&system.canvas.nodes[node].ends);
        }
        let is_other =
            |&node: &usize| system.block(node).def.role == Role::Component && Some(node) != last;
        (!system.canvas.deciders.iter().any(is_other)).then_some(())?;
        // It stops only at the marker, since the tokenizer may yet reject the text after any other token.
        let may_end = |token: &Token| {
            matches!(token, Token::Marker(..)) && ends.iter().all(|ends| token.is_among(ends))
        };
        let accept = self.program.add(Point::Accept);
        self.program.points[chain.at] = self.program.only(may_end, accept);
        self.program.labels.insert(chain.at, "the end".into());
        Some(())
    }

    fn callee(&mut self, index: usize, system: &'a System<'a>) -> Option<()> {
        let canvas = system.canvas;
        let is_recursive = self.is_recursive(index);
        let body = self.program.reserve();
        let mut chain = Chain {
            system,
            variables: Variables::new(system, is_recursive),
            at: body,
            rest: Source::Output(Socket {
                node: canvas.entry,
                port: 0,
            }),
            waiting: system.nodes.clone(),
        };
        let arguments = self.callees[&index].arguments.clone();
        for ((_, inlet), argument) in system.inlets().zip(arguments) {
            let variable = self.identifiers.lower(system.id(inlet));
            chain.variables.give(&mut self.program, inlet, &variable);
            (self.program).run(&mut chain.at, format!("{variable} = {argument};"));
        }
        self.components(&mut chain)?;
        let is_other = |&node: &usize| system.block(node).def.role == Role::Component;
        let leaves_rest = system.source_at(canvas.exit?, 0) == Some(chain.rest);
        let is_done = chain.waiting.is_empty() && !canvas.deciders.iter().any(is_other);
        (leaves_rest && is_done).then_some(())?;

        let program = &mut self.program;
        let Callee {
            mut entry, exit, ..
        } = self.callees[&index];
        // Only a Take can read nothing unforeseen, and so let a sub-system call itself without end.
        let takes =
            |system: &System| (system.nodes.iter()).any(|&it| system.block(it).def.name == "Take");
        if is_recursive && self.systems.callees.values().any(takes) {
            let calls = &self.identifiers.lower("depth");
            program
                .declarations
                .push(format!("let mut {calls}: usize = 0;"));
            program.run(&mut entry, format!("{calls} += 1;"));
            program.demand(&mut entry, &format!("{calls} < {}", limits::CALL_DEPTH));
            program.run(&mut chain.at, format!("{calls} -= 1;"));
        }
        for variable in &chain.variables.to_save {
            program.run(&mut entry, format!("saved.push({variable});"));
        }
        for variable in chain.variables.to_save.iter().rev() {
            program.run(
                &mut chain.at,
                format!("{variable} = saved.pop().unwrap_or(0);"),
            );
        }
        program.points[entry] = Point::Go(body);
        program.points[chain.at] = Point::Go(exit);
        Some(())
    }

    /// Compiles the components, one after another, and each check as soon as it can be made. Gives the last component.
    fn components(&mut self, chain: &mut Chain<'a>) -> Option<Option<usize>> {
        let system = chain.system;
        let mut last = None;
        loop {
            chain.waiting.retain(|&node| {
                let is_check = system.block(node).def.role == Role::Check;
                let condition = is_check.then(|| chain.variables.check(node)).flatten();
                if let Some(condition) = &condition {
                    self.program.demand(&mut chain.at, condition);
                }
                condition.is_none()
            });
            let reads_on = |&node: &usize| {
                system.block(node).def.role == Role::Component
                    && system.source(node, "tokens").as_ref() == Some(&chain.rest)
            };
            let Some(next) = chain.waiting.iter().position(reads_on) else {
                return Some(last);
            };
            let node = chain.waiting.remove(next);
            self.component(chain, node)?;
            chain.rest = system.output(node, "remaining")?;
            last = Some(node);
        }
    }

    fn component(&mut self, chain: &mut Chain<'a>, node: usize) -> Option<()> {
        let system = chain.system;
        let id = system.id(node);
        let is_wired = |port| system.source(node, port).is_some();
        let is_running = system.block(node).has_flag("running_sync") && is_wired("sync");
        (!is_running && !["track", "not_track", "preset"].into_iter().any(is_wired))
            .then_some(())?;
        let has_calls = system
            .parsers
            .get(&node)
            .is_some_and(|it| !it.calls.is_empty());
        if has_calls {
            chain.variables.before_calls();
        }

        let steps = self.identifiers.lower(&format!("{id} steps"));
        let restrictions = chain.variables.restrictions(node, &steps)?;
        let counts = system.is_read(node, "steps") || !restrictions.is_empty();
        let start = self.program.reserve();
        let done = self.program.reserve();
        let mut afterwards = Vec::new();
        let parsed = system.output(node, "parsed");
        let is_watcher = |it: &mut usize| {
            system.block(*it).def.role == Role::Operation && system.source(*it, "in") == parsed
        };
        // The component may use what is known so far, but nothing that comes of its own reading.
        let steps = counts.then_some(steps);
        match system.parsers.contains_key(&node) {
            true => self.parser(chain, node, steps.clone(), start, done)?,
            false => self.take(chain, node, steps.clone(), start, done)?,
        }
        if let Some(steps) = &steps {
            chain.variables.give(&mut self.program, node, steps);
            self.program.run(&mut chain.at, format!("{steps} = 0;"));
        }
        for watcher in Vec::from_iter(chain.waiting.extract_if(.., is_watcher)) {
            let reader = (!has_calls).then_some(start);
            let variables = &mut chain.variables;
            let watch =
                variables.watch(&mut self.program, &mut self.identifiers, watcher, reader)?;
            self.program.run(&mut chain.at, watch.before);
            afterwards.extend(watch.after);
        }

        let program = &mut self.program;
        program.points[chain.at] = Point::Go(start);
        chain.at = program.reserve();
        let ends = &system.canvas.nodes[node].ends;
        program.points[done] = match ends.every {
            true => Point::Go(chain.at),
            false => program.only(|token| token.is_among(ends), chain.at),
        };
        program
            .labels
            .insert(done, format!("{id}: it has read a sentence"));
        for condition in restrictions {
            program.demand(&mut chain.at, &condition);
        }
        for statement in afterwards {
            program.run(&mut chain.at, statement);
        }
        Some(())
    }

    fn parser(
        &mut self,
        chain: &Chain<'a>,
        node: usize,
        steps: Option<String>,
        start: PointId,
        done: PointId,
    ) -> Option<()> {
        let system = chain.system;
        let parser = &system.parsers[&node];
        (parser.grammar.rules.len() <= MOST_RULES).then_some(())?;
        let mut component = Component {
            id: system.id(node),
            parser,
            ends: &system.canvas.nodes[node].ends,
            steps,
            start,
            done,
            sites: Vec::new(),
        };
        match &parser.table {
            Table::Ll(table) => top_down::compile(&mut self.program, &mut component, table),
            Table::Lr(table) if table.automaton.states.len() > 4 * MOST_RULES => return None,
            Table::Lr(table) => bottom_up::compile(&mut self.program, &mut component, table),
        }
        for Site { call, mut at, next } in component.sites {
            let callee = self.callees.get_mut(&call.callee)?;
            let inlets = self.systems.callees[&call.callee].inlets();
            for ((index, _), argument) in inlets.zip(&callee.arguments) {
                let value =
                    (chain.variables).number(system.source_at(node, call.passed[index])?)?;
                self.program.run(&mut at, format!("{argument} = {value};"));
            }
            callee.calls.push((at, next));
        }
        Some(())
    }

    fn take(
        &mut self,
        chain: &Chain<'a>,
        node: usize,
        steps: Option<String>,
        mut start: PointId,
        done: PointId,
    ) -> Option<()> {
        let system = chain.system;
        let count = chain.variables.number(system.source(node, "count")?)?;
        let reader = start;
        let left = self.identifiers.lower(&format!("{} left", system.id(node)));
        let program = &mut self.program;
        program
            .declarations
            .push(format!("let mut {left}: u64 = 0;"));
        for variable in steps.iter().chain([&left]) {
            program.run(&mut start, format!("{variable} = {count};"));
        }
        let next = program.add(Point::Do(format!("{left} -= 1;"), start));
        let advance = program.add(Point::Advance { reader, next });
        let one_more = program.only(|token| !matches!(token, Token::Marker(..)), advance);
        let one_more = program.add(one_more);
        let label = format!("{}: one more token", system.id(node));
        program.labels.insert(one_more, label);
        program.points[start] = Point::If {
            condition: format!("{left} == 0"),
            then: done,
            otherwise: one_more,
        };
        Some(())
    }
}
