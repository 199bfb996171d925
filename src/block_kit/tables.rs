//! Parse tables as textbooks print them.

use std::collections::HashSet;

use super::{Legend, Owner, Table};
use crate::grammar::{Grammar, TerminalId};
use crate::limits;
use crate::limits::Halt;
use crate::parse::ll;
use crate::parse::lookahead::StateId;
use crate::parse::lr;
use crate::parse::lr::Action;
use crate::text::END_MARKER;

fn head(corner: &str, grammar: &Grammar) -> Vec<String> {
    let terminals = grammar.terminals.iter().map(|name| &**name);
    [corner]
        .into_iter()
        .chain(terminals)
        .chain([END_MARKER])
        .map(String::from)
        .collect()
}

pub(crate) fn within_limit(rows: usize, columns: usize) -> Result<(), Halt> {
    limits::within(
        rows.saturating_mul(columns),
        limits::SHOWN_CELLS,
        "the number of cells to show",
    )
}

/// Where a token stands in a table, after the column of headings.
pub(crate) fn column(token: TerminalId) -> usize {
    token.index() + 1
}

/// A row for each nonterminal, and rule numbers in the cells.
pub(crate) fn ll(grammar: &Grammar) -> Result<Table, Halt> {
    let head = head("", grammar);
    within_limit(grammar.rules.len(), head.len())?;
    let mut rows = grammar.nonterminals.table(vec![String::new(); head.len()]);
    for (nonterminal, name) in grammar.nonterminals.iter_enumerated() {
        rows[nonterminal][0] = name.to_string();
    }
    let mut conflicts = HashSet::new();
    for (rule, tokens) in grammar.rules.iter().zip(ll::predict(grammar)) {
        for column in tokens.iter().map(column) {
            let cell = &mut rows[rule.left][column];
            if !cell.is_empty() {
                cell.push(' ');
                conflicts.insert((rule.left.index(), column));
            }
            *cell += &rule.number.to_string();
        }
    }
    Ok(Table {
        conflicts,
        legend: Legend::Ll {
            grammar: Owner::grammar(grammar),
        },
        ..Table::new(head, rows.raw)
    })
}

/// A row for each state: its actions, then its gotos.
pub(crate) fn lr(table: &lr::Table) -> Result<Table, Halt> {
    let grammar = table.grammar();
    let states = &table.automaton.states;
    let mut head = head("state", grammar);
    head.extend(grammar.nonterminals.iter().map(|name| name.to_string()));
    within_limit(states.len(), head.len())?;
    let mut rows: Vec<_> = states.indices().map(|state| lr_row(table, state)).collect();
    let mut conflicts = HashSet::new();
    // The action that is taken comes first in its cell.
    for conflict in &table.conflicts {
        let taken = table.action(conflict.state, conflict.terminal);
        let row = conflict.state.index();
        let column = column(conflict.terminal);
        for &rule in &conflict.reductions {
            let action = Action::reduce_by(rule, grammar);
            if action != taken {
                rows[row][column] += &format!(" {}", show_action(action, grammar));
            }
        }
        conflicts.insert((row, column));
    }
    Ok(Table {
        conflicts,
        legend: Legend::Lr {
            grammar: Owner::grammar(grammar),
            automaton: Owner::lr(&table.automaton),
        },
        ..Table::new(head, rows)
    })
}

fn lr_row(table: &lr::Table, state: StateId) -> Vec<String> {
    let grammar = table.grammar();
    let mut row = vec![state.to_string()];
    for token in grammar.lookaheads() {
        row.push(show_action(table.action(state, token), grammar));
    }
    for nonterminal in grammar.nonterminals.indices() {
        let goto = table.goto(state, nonterminal);
        row.push(goto.map_or(String::new(), |target| target.to_string()));
    }
    row
}

fn show_action(action: Action, grammar: &Grammar) -> String {
    match action {
        Action::Error => String::new(),
        Action::Shift(target) => format!("s{target}"),
        Action::Reduce(rule) => format!("r{}", grammar.rules[rule].number),
        Action::Accept => "acc".into(),
    }
}
