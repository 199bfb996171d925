//! For each block, the call of the runtime that does its work.

use std::collections::{BTreeMap, BTreeSet};

use super::code::{Code, commas, option, string};
use super::system::{Source, System, Systems};
use super::tables::{ParserNode, Statics};
use super::values::Values;
use crate::automata::finite::Runner;
use crate::block_kit::{Block, Type, Value};
use crate::blocks::data::compare::Relation;
use crate::limits::Cancel;
use crate::model::Error;
use crate::parse::calls::Table;
use crate::text::{printable, quoted};

const RESTRICTIONS: [&str; 7] = [
    "sync",
    "not_sync",
    "min_steps",
    "max_steps",
    "track",
    "not_track",
    "preset",
];

/// A function with its arguments.
pub(super) struct Invocation {
    function: &'static str,
    arguments: Vec<String>,
    /// For a parser with calls: the arms of the closure that starts them.
    arms: Vec<String>,
    is_awaited: bool,
}

impl Invocation {
    pub(super) fn new(function: &'static str, arguments: Vec<String>) -> Self {
        Self {
            function,
            arguments,
            arms: Vec::new(),
            is_awaited: false,
        }
    }

    pub(super) fn write(&self, code: &mut Code, before: &str, after: &str) {
        let head = format!("{before}{}(", self.function);
        let wait = if self.is_awaited { ".await" } else { "" };
        let tail = format!("){wait}{after}");
        let line = format!("{head}{}{tail}", commas(&self.arguments));
        if self.arms.is_empty() && code.fits(&line) {
            return code.line(line);
        }
        code.open(head);
        for argument in &self.arguments {
            code.line(format!("{argument},"));
        }
        match &self.arms[..] {
            [] => {}
            [only] => code.line(format!("|_, calls, rest| {only},")),
            [others @ .., last] => {
                code.open("|call, calls, rest| match call {");
                for (call, arm) in others.iter().enumerate() {
                    code.line(format!("{call} => {arm},"));
                }
                code.line(format!("_ => {last},"));
                code.close("},");
            }
        }
        code.close(tail);
    }
}

/// The runtime's handle on a node.
pub(super) fn context(id: &str) -> String {
    format!("run.node({})", string(&printable(id)))
}

/// A relation as Rust's operator, and as a method of `Ordering`.
pub(super) fn relation(block: &Block) -> (&'static str, &'static str) {
    match block.choice("relation") {
        "Equal" => ("==", "is_eq"),
        "Unequal" => ("!=", "is_ne"),
        "Less" => ("<", "is_lt"),
        "AtMost" => ("<=", "is_le"),
        "AtLeast" => (">=", "is_ge"),
        _ => (">", "is_gt"),
    }
}

/// One node, on its way to being code.
pub(super) struct NodeWriter<'a, 'w> {
    pub systems: &'a Systems<'a>,
    pub system: &'a System<'a>,
    pub node: usize,
    /// The function of each callee.
    pub functions: &'w BTreeMap<usize, String>,
    pub values: &'w mut Values<'a>,
    pub statics: &'w mut Statics,
}

impl NodeWriter<'_, '_> {
    /// For any block but a Tokenizer.
    pub(super) fn invocation(&mut self) -> Result<Invocation, Error> {
        let block = self.system.block(self.node);
        let cx = context(self.system.id(self.node));
        let call = |function, arguments: &[String]| Invocation::new(function, arguments.to_vec());
        Ok(match block.def.name {
            "LlParser" | "SlrParser" | "LrParser" => self.parser(cx),
            "FaParser" => call(
                "run_automaton",
                &[
                    cx,
                    self.automaton()?,
                    self.input("tokens"),
                    self.restrictions(),
                ],
            ),
            "CgParser" => call(
                "run_cg_parser",
                &[
                    cx,
                    format!("&{}", self.grammar()),
                    self.ends(),
                    self.input("tokens"),
                    self.input("left_parse"),
                    self.restrictions(),
                ],
            ),
            "Generator" => call(
                "run_generator",
                &[cx, format!("&{}", self.grammar()), self.input("left_parse")],
            ),
            "Comparator" => call(
                "run_comparator",
                &[
                    cx,
                    self.ends(),
                    self.input("tokens"),
                    self.input("expected"),
                ],
            ),
            "Take" => call(
                "run_take",
                &[
                    cx,
                    self.ends(),
                    self.input("tokens"),
                    self.input("count"),
                    self.restrictions(),
                ],
            ),
            "And" | "Or" | "Not" | "Unless" | "Acceptor" => self.composition(cx),
            "Length" | "Digits" | "Compare" | "CompareEach" => self.data(cx),
            "Texts" | "Pick" | "SyntaxTree" | "AllDifferent" | "Among" => self.meaning(cx),
            _ => self.operation(cx),
        })
    }

    fn optional_at(&mut self, port: usize) -> Option<String> {
        let source = self.system.source_at(self.node, port)?;
        let wanted = self.system.block(self.node).def.inputs[port].ty;
        let kinds = &mut self.statics.kinds;
        Some(self.values.borrowed(&source, wanted, kinds))
    }

    fn optional(&mut self, port: &str) -> Option<String> {
        self.optional_at(self.system.block(self.node).def.input(port)?)
    }

    fn input(&mut self, port: &str) -> String {
        let value = self.optional(port);
        value.expect("a node that is not in error has its required inputs")
    }

    /// All wired inputs of one type, as a slice.
    fn all_of(&mut self, ty: Type) -> String {
        let inputs = self.system.block(self.node).def.inputs;
        let ports = (0..inputs.len()).filter(|&port| inputs[port].ty == ty);
        let values = ports.filter_map(|port| self.optional_at(port));
        format!("&[{}]", commas(values))
    }

    fn if_accepted(&mut self, port: &str) -> String {
        let source = self.system.source(self.node, port);
        let source = source.expect("a node that is not in error has its required inputs");
        self.values.if_accepted(&source, &mut self.statics.kinds)
    }

    fn ends(&mut self) -> String {
        let ends = &self.system.canvas.nodes[self.node].ends;
        format!("&{}", self.statics.ends(self.system.id(self.node), ends))
    }

    /// A parameter that lists names, with white space between them.
    fn names(&mut self, param: &str) -> String {
        let names = self.system.block(self.node).text(param).split_whitespace();
        self.statics.kinds.slice(names)
    }

    fn grammar(&mut self) -> String {
        let Self { system, node, .. } = *self;
        let port = system.block(node).def.input("grammar");
        let source = port.and_then(|port| system.canvas.graph.sources[node][port]);
        let id = system.id(source.map_or(node, |source| source.node));
        self.statics.grammar(id, &system.grammar(node))
    }

    fn restrictions(&mut self) -> String {
        let field = |port| Some(format!("{port}: Some({})", self.optional(port)?));
        let fields: Vec<String> = RESTRICTIONS.into_iter().filter_map(field).collect();
        match fields.len() {
            0 => "Restrictions::default()".into(),
            count if count == RESTRICTIONS.len() => {
                format!("Restrictions {{ {} }}", commas(fields))
            }
            _ => format!(
                "Restrictions {{ {}, ..Default::default() }}",
                commas(fields)
            ),
        }
    }

    fn automaton(&mut self) -> Result<String, Error> {
        let Self { system, node, .. } = *self;
        let Some(Value::Automaton(automaton)) = system.constant(node, "automaton") else {
            unreachable!("a node that was admitted has an automaton that is known");
        };
        let runner = Runner::new(&automaton, &Cancel::default())?;
        let cause =
            "its deterministic automaton would be too large; use a cascade of smaller ones instead";
        let automaton = runner.deterministic();
        let automaton = automaton.ok_or_else(|| system.refusal(node, cause))?;
        let ends = &system.canvas.nodes[node].ends;
        let name = self.statics.automaton(system.id(node), automaton, ends);
        Ok(format!("&{name}"))
    }

    fn parser(&mut self, cx: String) -> Invocation {
        let Self { system, node, .. } = *self;
        let parser = &system.parsers[&node];
        let is_read = |port| system.is_read(node, port);
        let is_wired = |port| system.source(node, port).is_some();
        let about = ParserNode {
            id: system.id(node),
            block: system.block(node),
            grammar: self.grammar(),
            ends: &system.canvas.nodes[node].ends,
            lists_rules: ["left_parse", "right_parse"].into_iter().any(is_read)
                || ["track", "not_track"].into_iter().any(is_wired),
        };
        let table = self.statics.parser(&about, parser);
        let driver = match parser.table {
            Table::Ll(_) => "TopDown",
            Table::Lr(_) => "BottomUp",
        };
        let tokens = self.input("tokens");
        let restrictions = self.restrictions();
        let driver = format!("{driver}::new({cx}, &{table}, {tokens}, {restrictions})");
        let is_within_call = system.canvas.name.is_some();
        let mut invocation = match parser.calls[..] {
            [] => return Invocation::new("run_parser", vec![driver]),
            _ if is_within_call => {
                Invocation::new("run_inner_caller", vec!["&calls".into(), driver])
            }
            _ => Invocation::new("run_caller", vec![cx, driver]),
        };
        invocation.is_awaited = is_within_call;
        for call in &parser.calls {
            let mut arguments = vec!["calls".to_owned(), "rest".to_owned()];
            for (index, _) in self.systems.callees[&call.callee].inlets() {
                arguments.push(self.passed(call.passed[index]));
            }
            let function = &self.functions[&call.callee];
            (invocation.arms).push(format!("Box::pin({function}({}))", commas(arguments)));
        }
        invocation
    }

    fn passed(&mut self, port: usize) -> String {
        let source: Option<Source> = self.system.source_at(self.node, port);
        let source = source.expect("only a wired input is passed");
        let wanted = self.system.block(self.node).def.inputs[port].ty;
        self.values.owned(&source, wanted, &mut self.statics.kinds)
    }

    fn operation(&mut self, cx: String) -> Invocation {
        let block = self.system.block(self.node);
        let (function, arguments) = match block.def.name {
            "Conversion" => {
                let kinds = &mut self.statics.kinds;
                let pairs = block.text_pairs("pairs").iter();
                let pairs = pairs.map(|(from, to)| (kinds.of(from), kinds.of(to)));
                let pairs = sorted_pairs(pairs);
                ("run_conversion", vec![self.input("in"), pairs])
            }
            "Mapping" => {
                let pairs = sorted_pairs(block.number_pairs("pairs").iter().copied());
                ("run_mapping", vec![self.input("in"), pairs])
            }
            "Reverse" => ("run_reverse", vec![self.input("in")]),
            "Inversion" => ("run_inversion", vec![self.input("in")]),
            "Concatenation" => (
                "run_concatenation",
                vec![cx, self.input("in"), option(self.optional("plus"))],
            ),
            "Join" => (
                "run_join",
                vec![cx, self.input("in"), option(self.optional("plus"))],
            ),
            "Forest" => {
                let root = self.statics.kinds.of(block.text("root")).to_string();
                ("run_forest", vec![cx, root, self.all_of(Type::Tree)])
            }
            other => unreachable!("{other} is not admitted"),
        };
        Invocation::new(function, arguments)
    }

    fn composition(&mut self, cx: String) -> Invocation {
        let block = self.system.block(self.node);
        let ends = option(block.has_flag("check_end").then(|| self.ends()));
        let mode = || format!("Both::{}", block.choice("mode"));
        let (function, arguments) = match block.def.name {
            "And" => {
                let inputs = commas(["in1", "in2"].map(|port| self.input(port)));
                ("run_and", vec![cx, mode(), ends, format!("[{inputs}]")])
            }
            "Or" => {
                let inputs = commas(["in1", "in2"].map(|port| self.if_accepted(port)));
                ("run_or", vec![cx, mode(), ends, format!("[{inputs}]")])
            }
            "Not" => {
                let inputs = commas(["in", "otherwise"].map(|port| self.if_accepted(port)));
                ("run_not", vec![cx, ends, format!("[{inputs}]")])
            }
            "Unless" => (
                "run_unless",
                vec![cx, self.input("tokens"), self.if_accepted("guard")],
            ),
            _ => (
                "run_acceptor",
                vec![cx, self.ends(), self.all_of(Type::SymbolList)],
            ),
        };
        Invocation::new(function, arguments)
    }

    fn relation(&mut self) -> String {
        let id = self.system.id(self.node);
        let block = self.system.block(self.node);
        let name = self.statics.identifiers.upper(id, "relation");
        let code = &mut self.statics.code;
        let (_, method) = relation(block);
        code.item(format!("What {} demands.", quoted(id)));
        code.open(format!("static {name}: Relation = Relation {{"));
        code.line(format!("holds: Ordering::{method},"));
        code.line(format!("what: {},", string(block.text("what"))));
        code.line(format!("words: {},", string(Relation::of(block).words)));
        code.close("};");
        format!("&{name}")
    }

    fn data(&mut self, cx: String) -> Invocation {
        let block = self.system.block(self.node);
        let (function, arguments) = match block.def.name {
            "Length" => {
                let unit = format!("Unit::{}", block.choice("unit"));
                let only = Some(block.text("only")).filter(|only| !only.is_empty());
                let only = option(only.map(|only| self.statics.kinds.of(only)));
                ("run_length", vec![cx, self.input("in"), unit, only])
            }
            "Digits" => {
                let ignored = string(block.text("ignore"));
                let too_large = match block.choice("too_large") {
                    "Reject" => "TooLarge::Rejects",
                    _ => "TooLarge::Fails",
                };
                (
                    "run_digits",
                    vec![cx, self.input("in"), ignored, too_large.into()],
                )
            }
            "Compare" => {
                let [number, bound] = ["number", "bound"].map(|port| self.input(port));
                let place = option(self.optional("place"));
                (
                    "run_compare",
                    vec![cx, self.relation(), number, bound, place],
                )
            }
            _ => {
                let [numbers, bound] = ["numbers", "bound"].map(|port| self.input(port));
                let ignores_sign = block.flag("ignore_sign").to_string();
                (
                    "run_compare_each",
                    vec![cx, self.relation(), ignores_sign, numbers, bound],
                )
            }
        };
        Invocation::new(function, arguments)
    }

    fn meaning(&mut self, cx: String) -> Invocation {
        let block = self.system.block(self.node);
        let input = self.input("in");
        let complaint = |usual| match block.text("complaint").trim() {
            "" => string(usual),
            own => string(own),
        };
        let (function, arguments) = match block.def.name {
            "Texts" => {
                let which = format!("Which::{}", block.choice("which"));
                ("run_texts", vec![cx, input, self.names("only"), which])
            }
            "Pick" => {
                let [nodes, text, count] = ["nodes", "text", "count"].map(|it| self.names(it));
                let picking =
                    format!("&Picking {{ nodes: {nodes}, text: {text}, count: {count} }}");
                ("run_pick", vec![cx, picking, input])
            }
            "SyntaxTree" => {
                let [drop, lift] = ["drop", "lift"].map(|param| self.names(param));
                let texts = block.flag("texts");
                let pruning =
                    format!("&Pruning {{ drop: {drop}, lift: {lift}, shows_texts: {texts} }}");
                ("run_syntax_tree", vec![cx, pruning, input])
            }
            "AllDifferent" => (
                "run_all_different",
                vec![cx, input, complaint("comes twice")],
            ),
            _ => (
                "run_among",
                vec![cx, input, self.input("those"), complaint("is not allowed")],
            ),
        };
        Invocation::new(function, arguments)
    }
}

fn sorted_pairs<T: Ord + std::fmt::Display>(pairs: impl Iterator<Item = (T, T)>) -> String {
    let pairs = BTreeSet::from_iter(pairs).into_iter();
    let pairs = pairs.map(|(from, to)| format!("({from}, {to})"));
    format!("&[{}]", commas(pairs))
}
