//! An LR parser as a program: recursive ascent, with a point for each state.
//!
//! Under a state that is entered from only one other, that other must lie. So a state goes on the stack only when it is
//! left for a *shared* one, and most reductions know where they lead without looking.

use std::collections::{BTreeMap, HashMap};

use index_vec::IndexVec;

use super::component::{Columns, Component};
use super::program::{Frame, GIVE_UP, Point, PointId, Program, TokenId};
use crate::grammar::{NonterminalId, RuleId, TerminalId};
use crate::limits;
use crate::parse::lookahead::StateId;
use crate::parse::lr::{self, Action};

/// A reduction that is under way.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Unwinding {
    top: StateId,
    still_to_pop: usize,
    left: NonterminalId,
}

struct Ascent<'a, 'c> {
    program: &'a mut Program,
    component: &'a mut Component<'c>,
    table: &'a lr::Table,
    /// Whether precedence or Yacc's defaults may have taken actions out of the table.
    is_settled: bool,
    entries: IndexVec<StateId, PointId>,
    predecessors: IndexVec<StateId, Vec<StateId>>,
    frames: HashMap<StateId, Frame>,
    unwindings: HashMap<Unwinding, PointId>,
    /// Those whose points are only reserved.
    open: Vec<Unwinding>,
}

pub(super) fn compile(program: &mut Program, component: &mut Component, table: &lr::Table) {
    let states = &table.automaton.states;
    let grammar = table.grammar();
    let mut predecessors: IndexVec<StateId, _> = vec![Vec::new(); states.len()].into();
    for state in states.indices() {
        for (_, target) in table.automaton.edges(state) {
            predecessors[target].push(state);
        }
    }
    let columns = component.columns(program);
    let mut ascent = Ascent {
        entries: states.indices().map(|_| program.reserve()).collect(),
        is_settled: !table.conflicts.is_empty() || grammar.precedences.iter().any(Option::is_some),
        program,
        component,
        table,
        predecessors,
        frames: HashMap::new(),
        unwindings: HashMap::new(),
        open: Vec::new(),
    };
    ascent.program.points[ascent.component.start] = Point::Go(ascent.entries[StateId::START]);
    for state in states.indices() {
        ascent.state(state, &columns);
    }
    while let Some(unwinding) = ascent.open.pop() {
        let point = ascent.unwind(unwinding);
        ascent.program.points[ascent.unwindings[&unwinding]] = point;
    }
}

impl Ascent<'_, '_> {
    fn state(&mut self, state: StateId, columns: &Columns) {
        let automaton = &self.table.automaton;
        let entry = self.entries[state];
        let label = self.label(state);
        self.program.labels.insert(entry, label);

        // With nothing else to do, it need not look: a token that does not fit is still never shifted.
        let rules: Vec<RuleId> = automaton.reductions(state).map(|(rule, _)| rule).collect();
        if let [rule] = rules[..]
            && rule != self.table.grammar().added_rule()
            && automaton.edges(state).next().is_none()
        {
            self.program.points[entry] = Point::Go(self.reduce(state, rule));
            return;
        }
        let mut moves = HashMap::new();
        let mut arms = IndexVec::new();
        for token in self.program.tokens.indices() {
            arms.push(match self.select(state, token, columns) {
                Some(column) => *moves
                    .entry(column)
                    .or_insert_with(|| self.act(state, column)),
                None => GIVE_UP,
            });
        }
        self.program.points[entry] = Point::Choose(arms);
    }

    /// The state's first item.
    fn label(&self, state: StateId) -> String {
        let automaton = &self.table.automaton;
        let grammar = self.table.grammar();
        let mut items = automaton.items.items(automaton.states[state].core);
        let item = items.next().and_then(|(item, _)| {
            let rule = grammar.rules.get(item.rule)?;
            let rest = automaton.items.rest(item);
            let before = grammar.show_form(&rule.right[..rule.right.len() - rest.len()]);
            let after = if rest.is_empty() {
                String::new()
            } else {
                grammar.show_form(rest)
            };
            Some(format!(
                ", {} → {before} • {after}",
                grammar.nonterminals[rule.left]
            ))
        });
        format!(
            "{}: LR state {state}{}",
            self.component.id,
            item.unwrap_or_default()
        )
    }

    fn select(&self, state: StateId, token: TokenId, columns: &Columns) -> Option<TerminalId> {
        let has_action = |&column: &TerminalId| self.table.action(state, column) != Action::Error;
        let own = &columns.of_token[token];
        // A token that does not fit may be for the next reader. The engine then goes back to the last shift, and on as if
        // the input ended there. To go on from here comes to the same, unless the table has lost some of its actions.
        let may_end = self.program.tokens[token].is_among(self.component.ends)
            && (own.is_empty() || !self.is_settled);
        let of_end = columns.of_end.iter().filter(|_| may_end);
        own.iter().chain(of_end).copied().find(has_action)
    }

    fn act(&mut self, state: StateId, column: TerminalId) -> PointId {
        match self.table.action(state, column) {
            Action::Shift(target) => {
                let mut next = self.go_on(state, target);
                if self.is_settled {
                    next = self.program.add(Point::Do("idle = 0;".into(), next));
                }
                self.component.read(self.program, column, next)
            }
            Action::Reduce(rule) => self.reduce(state, rule),
            Action::Accept => self.component.done,
            Action::Error => GIVE_UP,
        }
    }

    fn frame(&mut self, state: StateId) -> Frame {
        let frame = self.frames.entry(state);
        *frame.or_insert_with(|| self.program.frame())
    }

    fn go_on(&mut self, from: StateId, to: StateId) -> PointId {
        if self.predecessors[to].len() == 1 {
            return self.entries[to];
        }
        let frame = self.frame(from);
        self.program.add(Point::Push(frame, self.entries[to]))
    }

    fn reduce(&mut self, top: StateId, rule: RuleId) -> PointId {
        let rule = &self.table.grammar().rules[rule];
        let mut next = self.unwinding(Unwinding {
            top,
            still_to_pop: rule.right.len(),
            left: rule.left,
        });
        // Reductions that take nothing off the stack can go round in a circle, if conflicts were settled.
        if self.is_settled && (rule.right.is_empty() || rule.is_unit()) {
            let most = limits::ERASING_STEPS;
            let guard = format!("idle += 1; if idle > {most} {{ return false; }}");
            next = self.program.add(Point::Do(guard, next));
        }
        self.component.step(self.program, next)
    }

    fn unwinding(&mut self, unwinding: Unwinding) -> PointId {
        *self.unwindings.entry(unwinding).or_insert_with(|| {
            self.open.push(unwinding);
            self.program.reserve()
        })
    }

    fn unwind(&mut self, unwinding: Unwinding) -> Point {
        let Unwinding { top, left, .. } = unwinding;
        let Some(still_to_pop) = unwinding.still_to_pop.checked_sub(1) else {
            let target = self.table.goto(top, left);
            return target.map_or(Point::GiveUp, |target| Point::Go(self.go_on(top, target)));
        };
        let under = |top| Unwinding {
            top,
            still_to_pop,
            left,
        };
        if let [only] = self.predecessors[top][..] {
            return Point::Go(self.unwinding(under(only)));
        }
        let mut arms = BTreeMap::new();
        for state in self.predecessors[top].clone() {
            arms.insert(self.frame(state), self.unwinding(under(state)));
        }
        Point::Pop(arms)
    }
}
