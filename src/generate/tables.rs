//! The statics of a generated file: grammars, parse tables and automata.

use std::sync::Arc;

use super::code::{Code, commas, string};
use super::names::{Identifiers, Kinds};
use super::parser::Parser;
use crate::automata::finite::{Automaton, Transition};
use crate::block_kit::{Block, Ends};
use crate::grammar::{Grammar, Sym};
use crate::parse::calls::Table;
use crate::parse::lr::Action;
use crate::parse::{ll, lr};
use crate::text::{END_MARKER, Name, quoted};

#[derive(Default)]
pub(super) struct Statics {
    pub code: Code,
    pub kinds: Kinds,
    pub identifiers: Identifiers,
    grammars: Vec<(Arc<Grammar>, String)>,
}

/// What a parser's static says besides its table.
pub(super) struct ParserNode<'a> {
    pub id: &'a str,
    pub block: &'a Block,
    /// The name of its grammar's static.
    pub grammar: String,
    pub ends: &'a Ends,
    pub lists_rules: bool,
}

/// Writes a field that is one of the runtime's `Grid`s.
pub(super) fn grid(
    code: &mut Code,
    field: &str,
    width: usize,
    cells: impl IntoIterator<Item = usize>,
) {
    // Two numbers for each run: its length, and what its cells hold.
    let mut runs: Vec<usize> = Vec::new();
    for cell in cells {
        match &mut runs[..] {
            [.., length, last] if *last == cell => *length += 1,
            _ => runs.extend([1, cell]),
        }
    }
    code.list(&format!("{field}: Grid::new({width}, &["), &runs, "]),");
}

impl Statics {
    /// Writes the field `columns`, which gives each kind's index among `names`, or else one past the last.
    fn columns(&mut self, names: &[Name]) {
        let kinds = self.kinds.all(names);
        let width = kinds.iter().max().map_or(0, |last| last + 1);
        let mut columns = vec![names.len(); width];
        for (column, kind) in kinds.into_iter().enumerate() {
            columns[kind] = column;
        }
        grid(&mut self.code, "columns", width, columns);
    }

    fn kinds_field(&mut self, field: &str, names: &[Name]) {
        let kinds = self.kinds.all(names);
        self.code.list(&format!("{field}: &["), &kinds, "],");
    }

    /// The name of a grammar's static, which is written if it is new. `id` is that of its source.
    pub(super) fn grammar(&mut self, id: &str, grammar: &Arc<Grammar>) -> String {
        if let Some((_, name)) = self.grammars.iter().find(|(known, _)| known == grammar) {
            return name.clone();
        }
        let name = self.identifiers.upper(id, "grammar");
        let rules = grammar.rules.indices().map(|rule| grammar.show_rule(rule));
        let rules = Vec::from_iter(rules).join("\n  ");
        (self.code).item(format!("The grammar {}:\n  {rules}", quoted(id)));
        (self.code).open(format!("static {name}: Grammar = Grammar {{"));
        self.code.line(format!("start: {},", grammar.start));
        self.kinds_field("terminals", &grammar.terminals);
        self.kinds_field("nonterminals", &grammar.nonterminals);
        self.columns(&grammar.terminals);
        self.code.open("rules: &[");
        for rule in &grammar.rules {
            let left = &grammar.nonterminals[rule.left];
            let text = string(&format!("{left} → {}", grammar.show_form(&rule.right)));
            let items = rule.right.iter().map(|sym| match sym {
                Sym::T(terminal) => format!("Item::T({terminal})"),
                Sym::N(nonterminal) => format!("Item::N({nonterminal})"),
            });
            let before = format!("Rule::new({}, {text}, {}, &[", rule.number, rule.left);
            self.code.list(&before, &Vec::from_iter(items), "]),");
        }
        self.code.close("],");
        self.code.close("};");
        self.grammars.push((grammar.clone(), name.clone()));
        name
    }

    /// Writes a set of end symbols, and gives its name.
    pub(super) fn ends(&mut self, id: &str, ends: &Ends) -> String {
        let name = self.identifiers.upper(id, "ends");
        let set = self.kinds.set(ends);
        let shown = ends.show(END_MARKER);
        (self.code).item(format!("The end symbols of {}: {shown}.", quoted(id)));
        self.code.line(format!("static {name}: Kinds = {set};"));
        name
    }

    /// Writes a parser, and gives its name.
    pub(super) fn parser(&mut self, node: &ParserNode, parser: &Parser) -> String {
        let name = self.identifiers.upper(node.id, "table");
        let ends = node.ends.show(END_MARKER);
        let about = format!("{} ({})", quoted(node.id), node.block.def.name);
        (self.code).item(format!(
            "The table of {about}, which may stop before {ends}."
        ));
        match &parser.table {
            Table::Ll(table) => {
                (self.code).open(format!("static {name}: LlParser = LlParser {{"));
                for flag in ["running_sync", "keep_start"] {
                    (self.code).line(format!("{flag}: {},", node.block.flag(flag)));
                }
                self.code.open("parser: Parser {");
                self.parser_fields(node, parser);
                ll_cells(&mut self.code, table);
                self.code.close("},");
                ll_rows(&mut self.code, table);
            }
            Table::Lr(table) => {
                self.code.open(format!("static {name}: Parser = Parser {{"));
                self.parser_fields(node, parser);
                lr_cells(&mut self.code, table);
            }
        }
        self.code.close("};");
        name
    }

    fn parser_fields(&mut self, node: &ParserNode, parser: &Parser) {
        let Self { code, kinds, .. } = self;
        code.line(format!("grammar: &{},", node.grammar));
        code.line(format!("ends: {},", kinds.set(node.ends)));
        code.line(format!("lists_rules: {},", node.lists_rules));
        if parser.calls.is_empty() {
            return code.line("calls: &[],");
        }
        code.open("calls: &[");
        for call in &parser.calls {
            code.comment(quoted(&parser.grammar.terminals[call.terminal]));
            code.open("Call {");
            code.line(format!("terminal: {},", call.terminal));
            code.line(format!("callee: {},", call.callee));
            code.line(format!("lookahead: {},", kinds.set(&call.lookahead)));
            code.close("},");
        }
        code.close("],");
    }

    /// Writes a deterministic automaton, and gives its name.
    pub(super) fn automaton(&mut self, id: &str, automaton: &Automaton, ends: &Ends) -> String {
        let name = self.identifiers.upper(id, "automaton");
        let width = automaton.letters.len() + 1;
        let mut cells = vec![0; automaton.len() * width];
        for Transition { from, letter, to } in automaton.arrows() {
            cells[from.index() * width + letter.index()] = to.index() + 1;
        }
        for state in automaton.states() {
            cells[(state.index() + 1) * width - 1] = automaton.is_final(state).into();
        }
        let summary = automaton.summary();
        (self.code).item(format!("The automaton of {}: {summary}.", quoted(id)));
        (self.code).open(format!("static {name}: Automaton = Automaton {{"));
        self.code.line(format!("ends: {},", self.kinds.set(ends)));
        self.kinds_field("letters", &automaton.letters);
        self.columns(&automaton.letters);
        self.code.line(format!("start: {},", automaton.starts[0]));
        grid(&mut self.code, "table", width, cells);
        self.code.close("};");
        name
    }
}

fn ll_cells(code: &mut Code, table: &ll::Table) {
    let grammar = &table.grammar;
    let width = grammar.lookahead_count();
    let mut cells = vec![0; grammar.nonterminals.len() * width];
    for (rule, columns) in grammar.rules.iter().zip(ll::predict(grammar)) {
        for column in columns.iter() {
            cells[rule.left.index() * width + column.index()] = rule.number as usize;
        }
    }
    grid(code, "table", width, cells);
}

fn ll_rows(code: &mut Code, table: &ll::Table) {
    let grammar = &table.grammar;
    code.open("rows: &[");
    for (nonterminal, erasure) in table.erasures.iter_enumerated() {
        let first = commas(grammar.sets().first[nonterminal].iter());
        let rule = erasure.map_or(0, |erasure| grammar.rules[erasure.rule].number);
        let steps = erasure.map_or(0, |erasure| erasure.steps);
        code.line(format!(
            "LlRow {{ first: &[{first}], erasure: {rule}, steps_to_erase: {steps} }}, // {}",
            quoted(&grammar.nonterminals[nonterminal])
        ));
    }
    code.close("],");
}

/// The cells are numbered as the runtime's `Action` says.
fn lr_cells(code: &mut Code, table: &lr::Table) {
    let grammar = table.grammar();
    let has_precedence = grammar.precedences.iter().any(Option::is_some);
    let row = |state| {
        let action = move |column| match table.action(state, column) {
            Action::Error => usize::from(has_precedence && table.forbids(state, column)),
            Action::Accept => 2,
            Action::Shift(target) => 3 + 2 * target.index(),
            Action::Reduce(rule) => 4 + 2 * (grammar.rules[rule].number as usize - 1),
        };
        let goto = move |left| table.goto(state, left).map_or(0, |to| 3 + 2 * to.index());
        let gotos = grammar.nonterminals.indices().map(goto);
        grammar.lookaheads().map(action).chain(gotos)
    };
    let width = grammar.lookahead_count() + grammar.nonterminals.len();
    let cells = table.automaton.states.indices().flat_map(row);
    grid(code, "table", width, cells);
}
