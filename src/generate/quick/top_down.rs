//! An LL(1) parser as a program: recursive descent, with a point for each place in a rule.
//!
//! A nonterminal that is used in one place goes straight on from there. Only one with several uses needs the stack.

use std::collections::BTreeMap;

use index_vec::IndexVec;

use super::component::Component;
use super::program::{GIVE_UP, Point, PointId, Program, Token};
use crate::grammar::{Grammar, NonterminalId, PerNonterminal, RuleId, Sym, TerminalId};
use crate::parse::ll;
use crate::text::quoted;

/// A place on the right side of a rule.
#[derive(Clone, Copy)]
struct Use {
    rule: RuleId,
    position: usize,
}

struct Descent<'a> {
    grammar: &'a Grammar,
    /// Where each nonterminal is expanded.
    entries: PerNonterminal<PointId>,
    /// For each rule, the point before each of its symbols.
    places: IndexVec<RuleId, Vec<PointId>>,
    /// Those of each nonterminal but the loops at the ends of its own rules. `None` is the start symbol's first use.
    uses: PerNonterminal<Vec<Option<Use>>>,
    done: PointId,
    /// Goes on where the top of the stack says.
    pop: PointId,
}

pub(super) fn compile(program: &mut Program, component: &mut Component, table: &ll::Table) {
    let grammar = &*table.grammar;
    let descent = Descent::new(program, grammar, component.done);
    let mut returns = BTreeMap::new();
    let mut enter = |program: &mut Program, nonterminal: NonterminalId, next: PointId| {
        let entry = descent.entries[nonterminal];
        // If all that is left to do is to pop, the frame on the stack serves for both.
        if descent.uses[nonterminal].len() == 1 || next == descent.pop {
            return Point::Go(entry);
        }
        let frame = program.frame();
        returns.insert(frame, next);
        Point::Push(frame, entry)
    };
    program.points[component.start] = enter(program, grammar.start, component.done);
    for (id, rule) in grammar.rules.iter_enumerated() {
        for (position, &symbol) in rule.right.iter().enumerate() {
            let next = descent.after(id, position + 1);
            let here = descent.places[id][position];
            program.points[here] = match symbol {
                Sym::N(nonterminal) => enter(program, nonterminal, next),
                Sym::T(column) => terminal(program, component, column, next),
            };
            let before = grammar.show_form(&rule.right[..position]);
            let before = if position == 0 { "" } else { &before };
            let after = grammar.show_form(&rule.right[position..]);
            let left = &grammar.nonterminals[rule.left];
            let label = format!("{}: {left} → {before} • {after}", component.id);
            program.labels.insert(here, label);
        }
    }
    program.points[descent.pop] = Point::Pop(returns);
    descent.expansions(program, component, table);
}

fn terminal(
    program: &mut Program,
    component: &mut Component,
    column: TerminalId,
    next: PointId,
) -> Point {
    let read = component.read(program, column, next);
    if component.parser.call_at(column).is_some() {
        return Point::Go(read);
    }
    let wanted = &component.parser.grammar.terminals[column];
    program.only(
        |token| matches!(token, Token::Named(_, name) if name == wanted),
        read,
    )
}

impl<'a> Descent<'a> {
    fn new(program: &mut Program, grammar: &'a Grammar, done: PointId) -> Self {
        let mut uses = grammar.nonterminals.table(Vec::new());
        uses[grammar.start].push(None);
        for (id, rule) in grammar.rules.iter_enumerated() {
            for (position, used) in rule.places() {
                if used != rule.left || position + 1 < rule.right.len() {
                    uses[used].push(Some(Use { rule: id, position }));
                }
            }
        }
        let mut reserve = |count| Vec::from_iter((0..count).map(|_| program.reserve()));
        Self {
            grammar,
            entries: reserve(grammar.nonterminals.len()).into(),
            places: grammar
                .rules
                .iter()
                .map(|it| reserve(it.right.len()))
                .collect(),
            uses,
            done,
            pop: program.reserve(),
        }
    }

    /// Where to go on when so many symbols of a rule are done.
    fn after(&self, mut rule: RuleId, mut done: usize) -> PointId {
        // The uses of nonterminals that have only one form no circle, since all are reached from the start symbol.
        loop {
            if let Some(&place) = self.places[rule].get(done) {
                return place;
            }
            match self.uses[self.grammar.rules[rule].left][..] {
                [None] => return self.done,
                [Some(only)] => {
                    rule = only.rule;
                    done = only.position + 1;
                }
                _ => return self.pop,
            }
        }
    }

    fn expansions(&self, program: &mut Program, component: &Component, table: &ll::Table) {
        let grammar = self.grammar;
        let columns = component.columns(program);
        let predicted = ll::predict(grammar);
        let begin = |rule| component.step(program, self.after(rule, 0));
        let beginnings: IndexVec<RuleId, PointId> = grammar.rules.indices().map(begin).collect();
        for (nonterminal, &entry) in self.entries.iter_enumerated() {
            let rule_in = |&column: &TerminalId| {
                let mut rules = grammar.alternatives(nonterminal).iter().copied();
                rules.find(|&rule| predicted[rule].contains(column))
            };
            let arm = |own: &Vec<TerminalId>| {
                let selected = own.iter().chain(&columns.of_end).find_map(rule_in);
                let erasure = table.erasures[nonterminal].map(|erasure| erasure.rule);
                selected
                    .or(erasure)
                    .map_or(GIVE_UP, |rule| beginnings[rule])
            };
            program.points[entry] = Point::Choose(columns.of_token.iter().map(arm).collect());
            let name = quoted(&grammar.nonterminals[nonterminal]);
            program
                .labels
                .insert(entry, format!("{}: before {name}", component.id));
        }
    }
}
