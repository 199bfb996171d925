//! Random systems: cascades and compositions, with restrictions, operations, calls and checks.

use super::grammar::{self, TERMINALS};
use crate::generated::dice::Dice;
use crate::generated::drawing::Drawing;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    /// One cascade of parsers with tables, which counts steps and checks what it has read.
    Chain,
    Any,
}

/// A sub-system that a grammar may call.
#[derive(Clone)]
struct Callee {
    name: String,
    /// Whether it has the Inlet `count`.
    takes_count: bool,
}

/// The outputs that later nodes may use.
#[derive(Default)]
struct Outputs {
    counts: Vec<String>,
    lists: Vec<String>,
    trees: Vec<String>,
    parses: Vec<Parse>,
}

#[derive(Clone)]
struct Parse {
    rules: String,
    grammar: String,
}

/// Fills one canvas. Its methods give the output that they end with.
struct Builder<'a> {
    dice: &'a mut Dice,
    shape: Shape,
    drawing: Drawing,
    callees: &'a [Callee],
    outputs: Outputs,
}

pub(super) fn model(dice: &mut Dice, shape: Shape) -> String {
    let callee = |number| Callee {
        name: format!("part{number}"),
        takes_count: number == 1,
    };
    let callees: Vec<Callee> = (0..dice.pick(&[0, 0, 0, 1, 2])).map(callee).collect();
    let mut systems = Vec::new();
    for callee in &callees {
        let mut builder = Builder::new(dice, shape, Drawing::callee(), &callees);
        if callee.takes_count {
            builder.drawing.node("count", "Inlet(type: Int)");
            builder.outputs.counts.push("count.out".into());
        }
        let rest = builder.cascade("tokens.out", 2);
        builder.drawing.wire(&rest, "remaining.in");
        builder.checks();
        systems.push(builder.drawing.to_system(&callee.name));
    }

    let tokenizer = dice.pick(&[
        "",
        "",
        "",
        r#"mode: Patterns, patterns: [("a", "a+"), ("b", "b|é"), ("1", "1+")]"#,
    ]);
    let mut builder = Builder::new(dice, shape, Drawing::with_tokenizer(tokenizer), &callees);
    builder.whole_system();
    let model = builder.drawing.to_model("", &systems);
    // A sub-system that nothing uses would only seem to be tested.
    if model.split("systems: [").next().unwrap().contains("part") {
        model
    } else {
        builder.drawing.to_model("", &[])
    }
}

impl<'a> Builder<'a> {
    fn new(dice: &'a mut Dice, shape: Shape, drawing: Drawing, callees: &'a [Callee]) -> Self {
        Self {
            dice,
            shape,
            drawing,
            callees,
            outputs: Outputs::default(),
        }
    }

    /// Now and then, and never in a chain.
    fn dares(&mut self, one_in: usize) -> bool {
        self.shape == Shape::Any && self.dice.one_in(one_in)
    }

    /// Adds a node whose one output is `out`.
    fn operation(&mut self, block: &str, inputs: &[(&str, &str)]) -> String {
        self.drawing.add(block, inputs) + ".out"
    }

    fn whole_system(&mut self) {
        let rest = self.cascade("lexer.tokens", 3);
        if self.dares(4) {
            let acceptor = self.drawing.add("Acceptor()", &[("in1", &rest)]);
            if self.dice.one_in(2) {
                let other = self.cascade("lexer.tokens", 2);
                self.drawing.wire(&other, &format!("{acceptor}.in2"));
            }
        } else if self.dares(8) {
            self.cascade("lexer.tokens", 1);
        }
        self.checks();
    }

    fn cascade(&mut self, tokens: &str, most: usize) -> String {
        let mut rest = tokens.to_owned();
        for _ in 0..1 + self.dice.below(most) {
            rest = if most > 1 && self.dares(5) {
                self.composition(&rest)
            } else if self.dares(3) {
                self.other_component(&rest)
            } else {
                self.table_parser(&rest)
            };
        }
        rest
    }

    fn composition(&mut self, tokens: &str) -> String {
        let first = self.cascade(tokens, 1);
        let second = self.cascade(tokens, 1);
        let mode = self.dice.pick(&["Equal", "Left", "Right"]);
        let check_end = self.dice.one_in(3);
        match self.dice.pick(&["And", "Or", "Not", "Unless"]) {
            "Not" => {
                let block = format!("Not(check_end: {check_end})");
                self.operation(&block, &[("in", &first), ("otherwise", &second)])
            }
            "Unless" => self.operation("Unless()", &[("tokens", &first), ("guard", &second)]),
            name => {
                let block = format!("{name}(mode: {mode}, check_end: {check_end})");
                self.operation(&block, &[("in1", &first), ("in2", &second)])
            }
        }
    }

    fn table_parser(&mut self, tokens: &str) -> String {
        let name = self
            .dice
            .pick(&["LlParser", "LlParser", "SlrParser", "LrParser"]);
        let mut rules = match name {
            "LlParser" => grammar::top_down(self.dice),
            "LrParser" if self.dice.one_in(2) => grammar::with_precedence(self.dice),
            _ => grammar::bottom_up(self.dice),
        };
        let mut parameters = Vec::new();
        // All inputs are made before the parser, which keeps the wires free of cycles.
        let mut inputs = vec![("tokens", tokens.to_owned())];
        if name == "LrParser" {
            let kind = self.dice.pick(&["Lalr", "Lalr", "Lr0", "Slr", "Canonical"]);
            parameters.push(format!("kind: {kind}, resolve: {}", self.dice.one_in(2)));
        }
        if !self.callees.is_empty()
            && self.dice.one_in(2)
            && let Some(calling) = grammar::calling(self.dice, &rules, "call")
        {
            rules = calling;
            let callee = self.dice.pick(self.callees);
            parameters.push(format!("calls: [(\"call\", {:?})]", callee.name));
            if callee.takes_count {
                inputs.push(("call:count", self.count()));
            }
        } else if self.dares(5) {
            inputs.push(("preset", self.list()));
            if name == "LlParser" && self.dice.one_in(2) {
                parameters.push("keep_start: true".into());
            }
        } else if name == "LlParser" && self.dares(6) {
            parameters.push("running_sync: true".into());
            inputs.push(("sync", self.counts()));
        }
        if self.dares(6) {
            let port = self.dice.pick(&["track", "not_track"]);
            inputs.push((port, self.parse().rules));
        }
        let grammar = self.drawing.grammar(&rules);
        inputs.push(("grammar", grammar.clone()));
        let id = self.counting_component(&format!("{name}({})", parameters.join(", ")), inputs);

        let is_right = name != "LlParser" && self.dice.one_in(2);
        let port = if is_right {
            "right_parse"
        } else {
            "left_parse"
        };
        let rules = format!("{id}.{port}");
        self.outputs.parses.push(Parse { rules, grammar });
        self.outputs.trees.push(format!("{id}.tree"));
        format!("{id}.remaining")
    }

    fn other_component(&mut self, tokens: &str) -> String {
        let mut inputs = vec![("tokens", tokens.to_owned())];
        let id = match self.dice.below(5) {
            0 => {
                let patterns = [
                    "a*",
                    "(a|b)*1",
                    "(ab)*|1+",
                    "a?b?1?",
                    "(a|ab)(b1)*",
                    "[ab1]b*",
                ];
                let source = format!("RegexSource(pattern: {:?})", self.dice.pick(&patterns));
                inputs.push(("automaton", self.operation(&source, &[])));
                self.counting_component("FaParser()", inputs)
            }
            1 => {
                let parse = self.parse();
                inputs.extend([("grammar", parse.grammar), ("left_parse", parse.rules)]);
                let id = self.counting_component("CgParser()", inputs);
                self.outputs.trees.push(format!("{id}.tree"));
                id
            }
            2 => {
                inputs.push(("count", self.count()));
                self.counting_component("Take()", inputs)
            }
            3 if !self.callees.is_empty() && tokens == "lexer.tokens" => {
                let block = r#"System(name: "part0")"#;
                self.drawing.add(block, &[("tokens", tokens)])
            }
            _ => {
                inputs.push(("expected", self.list()));
                self.component("Comparator()", inputs)
            }
        };
        format!("{id}.remaining")
    }

    /// Gives the id.
    fn counting_component(&mut self, block: &str, mut inputs: Vec<(&str, String)>) -> String {
        let is_restricted = self.dice.one_in(if self.outputs.counts.is_empty() {
            10
        } else {
            3
        });
        let port = self
            .dice
            .pick(&["sync", "sync", "not_sync", "min_steps", "max_steps"]);
        if is_restricted && inputs.iter().all(|(wired, _)| *wired != port) {
            let bound = if port.ends_with("sync") {
                self.counts()
            } else {
                self.count()
            };
            inputs.push((port, bound));
        }
        let id = self.component(block, inputs);
        self.outputs.counts.push(format!("{id}.steps"));
        id
    }

    /// Gives the id.
    fn component(&mut self, block: &str, mut inputs: Vec<(&str, String)>) -> String {
        if self.dice.one_in(15) {
            let ends = format!(
                "SymbolSetSource(text: \"$, {}\")",
                self.dice.pick(&TERMINALS)
            );
            inputs.push(("end", self.operation(&ends, &[])));
        }
        let id = self.drawing.add(block, &[]);
        for (port, source) in inputs {
            self.drawing.wire(&source, &format!("{id}.{port}"));
        }
        self.outputs.lists.push(format!("{id}.parsed"));
        id
    }

    fn count(&mut self) -> String {
        if !self.outputs.lists.is_empty() && self.dice.one_in(3) {
            let list = self.list();
            let block = if self.dares(3) {
                self.dice
                    .pick(&[r#"Digits(ignore: "ab")"#, "Digits(too_large: Reject)"])
            } else {
                let lengths = [
                    "Length()",
                    "Length(unit: Bytes)",
                    r#"Length(unit: Characters, only: "a")"#,
                ];
                self.dice.pick(&lengths)
            };
            return self.operation(block, &[("in", &list)]);
        }
        if self.outputs.counts.is_empty() || self.dice.one_in(5) {
            let block = format!("IntSource(value: {})", self.dice.below(4));
            return self.operation(&block, &[]);
        }
        self.dice.pick(&self.outputs.counts)
    }

    fn counts(&mut self) -> String {
        let count = self.count();
        if !self.dares(3) {
            return count;
        }
        let other = self.count();
        self.operation("Join()", &[("in", &count), ("plus", &other)])
    }

    fn list(&mut self) -> String {
        if self.outputs.lists.is_empty() || self.dice.one_in(8) {
            let items = self.dice.pick(&["", "a", "a, b", "1, a", "b, b"]);
            return self.operation(&format!("SymbolListSource(text: {items:?})"), &[]);
        }
        if !self.dares(2) {
            let list = self.dice.pick(&self.outputs.lists);
            if !self.dice.one_in(3) {
                return list;
            }
            let only = self.dice.pick(&["", "a", "b 1"]);
            let which = self.dice.pick(&["All", "All", "First", "Last"]);
            let block = format!("Texts(only: {only:?}, which: {which})");
            return self.operation(&block, &[("in", &list)]);
        }
        match self.dice.below(5) {
            0 => {
                let list = self.list();
                let block = r#"Conversion(pairs: [("a", "b"), ("b", "1")])"#;
                self.operation(block, &[("in", &list)])
            }
            1 => {
                let list = self.list();
                let plus = self.list();
                self.operation("Concatenation()", &[("in", &list), ("plus", &plus)])
            }
            2 => {
                let parse = self.parse();
                let inputs = [("grammar", &*parse.grammar), ("left_parse", &parse.rules)];
                self.operation("Generator()", &inputs)
            }
            3 if !self.outputs.trees.is_empty() => self.picked(),
            _ => {
                let list = self.list();
                self.operation("Reverse()", &[("in", &list)])
            }
        }
    }

    fn picked(&mut self) -> String {
        let mut tree = self.dice.pick(&self.outputs.trees);
        if self.dice.one_in(3) {
            let other = self.dice.pick(&self.outputs.trees);
            tree = self.operation("Forest()", &[("in1", &tree), ("in2", &other)]);
        }
        if self.dice.one_in(3) {
            let block = self.dice.pick(&[
                r#"SyntaxTree(drop: "a", lift: "A")"#,
                r#"SyntaxTree(lift: "S b")"#,
            ]);
            tree = self.operation(block, &[("in", &tree)]);
        }
        let nodes = self.dice.pick(&["S", "S", "A", "a b", "S A call"]);
        let text = self.dice.pick(&["", "", "a b", "S 1"]);
        let count = self.dice.pick(&["", "", "a", "S b"]);
        let block = format!("Pick(nodes: {nodes:?}, text: {text:?}, count: {count:?})");
        self.operation(&block, &[("in", &tree)])
    }

    fn parse(&mut self) -> Parse {
        if self.outputs.parses.is_empty() {
            let numbers = self.dice.pick(&["2", "1, 2", "1, 1, 2"]);
            let rules = self.operation(&format!("IntListSource(text: {numbers:?})"), &[]);
            let grammar = self.drawing.grammar(&grammar::top_down(self.dice));
            return Parse { rules, grammar };
        }
        let mut parse = self.dice.pick(&self.outputs.parses);
        if self.dice.one_in(2) {
            let block = self
                .dice
                .pick(&["Mapping(pairs: [(1, 2), (2, 1)])", "Inversion()"]);
            parse.rules = self.operation(block, &[("in", &parse.rules)]);
        }
        if self.dice.one_in(3) {
            parse.grammar = self.drawing.grammar(&grammar::top_down(self.dice));
        }
        parse
    }

    fn checks(&mut self) {
        for _ in 0..self.dice.pick(&[0, 0, 0, 1, 1, 2]) {
            let relations = ["Equal", "Unequal", "Less", "AtMost", "AtLeast", "Greater"];
            let relation = self.dice.pick(&relations);
            let (block, inputs) = match self.dice.below(3) {
                _ if self.dares(5) => {
                    let inputs = vec![("numbers", self.list()), ("bound", self.list())];
                    (format!("CompareEach(relation: {relation})"), inputs)
                }
                0 => ("AllDifferent()".into(), vec![("in", self.list())]),
                1 => (
                    "Among()".into(),
                    vec![("in", self.list()), ("those", self.list())],
                ),
                _ => {
                    let mut inputs = vec![("number", self.count()), ("bound", self.count())];
                    if self.dice.one_in(2) {
                        inputs.push(("place", self.list()));
                    }
                    (format!("Compare(relation: {relation})"), inputs)
                }
            };
            let id = self.drawing.add(&block, &[]);
            for (port, source) in inputs {
                self.drawing.wire(&source, &format!("{id}.{port}"));
            }
        }
    }
}
