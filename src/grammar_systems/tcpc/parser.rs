//! The LLI tables: for each component, the rule to apply by nonterminal and token.

use super::definition::Tcpc;
use super::first;
use super::indices::Column;
use crate::grammar_systems::indices::{ComponentId, LocalRuleId, MASTER, Symbol};
use crate::grammar_systems::system::System;
use crate::limits::{self, Cancel, Halt};
use crate::text::{Diagnostic, quoted};

/// Why a system has no parser.
#[derive(Clone, Debug)]
pub(crate) enum Refusal {
    /// Its text breaks the definition, or a cell would have two rules.
    Fault(Diagnostic),
    Halt(Halt),
}

/// A system with its tables.
#[derive(Debug)]
pub(crate) struct Parser {
    pub tcpc: Tcpc,
    /// By component, row and column.
    cells: Vec<Option<LocalRuleId>>,
}

impl Parser {
    pub(crate) fn new(system: &System, cancel: &Cancel) -> Result<Self, Refusal> {
        let width = system.terminals.len() + 1;
        let most_rows =
            system.components.len() * system.nonterminals.len() + system.lines.len() + 1;
        limits::within(
            most_rows.saturating_mul(width),
            limits::TABLE_CELLS,
            "the number of table cells",
        )
        .map_err(Refusal::Halt)?;
        let tcpc = Tcpc::new(system).map_err(Refusal::Fault)?;
        let mut parser = Self {
            cells: vec![None; system.components.len() * tcpc.rows() * width],
            tcpc,
        };
        parser.fill_masters_table(cancel)?;
        parser.fill_other_tables()?;
        Ok(parser)
    }

    /// The rule in a cell of a component's table.
    #[inline]
    pub(crate) fn rule(
        &self,
        component: ComponentId,
        left: Symbol,
        column: Column,
    ) -> Option<LocalRuleId> {
        self.cells[self.place(component, left, column)]
    }

    #[inline]
    fn place(&self, component: ComponentId, left: Symbol, column: Column) -> usize {
        let tcpc = &self.tcpc;
        let row = component.index() * tcpc.rows() + tcpc.row(left).index();
        row * tcpc.columns().len() + column.index()
    }

    fn fill_masters_table(&mut self, cancel: &Cancel) -> Result<(), Refusal> {
        let firsts = first::of_masters_rules(&self.tcpc, cancel).map_err(Refusal::Halt)?;
        // A rule stands under each token that can come first in it.
        for (rule, first) in firsts.iter_enumerated() {
            for column in first.columns() {
                self.put(MASTER, rule, column)?;
            }
        }
        // There are no FOLLOW sets. A rule that can vanish takes what is left of its row, wherever the master can
        // have the turn. Two such rules want the same cells, which is a conflict.
        let tcpc = &self.tcpc;
        let own_columns: Vec<Column> = tcpc
            .columns()
            .filter(|&column| tcpc.can_select_master(column))
            .collect();
        for rule in firsts.indices().filter(|&rule| firsts[rule].vanishes) {
            let left = self.tcpc.rules(MASTER)[rule].left;
            for &column in &own_columns {
                let holder = self.rule(MASTER, left, column);
                let begins_a_rule = holder.is_some_and(|holder| firsts[holder].has(column));
                if !begins_a_rule {
                    self.put(MASTER, rule, column)?;
                }
            }
        }
        Ok(())
    }

    /// Outside the master a rule begins with a terminal, and stands under that.
    fn fill_other_tables(&mut self) -> Result<(), Refusal> {
        for component in self.tcpc.workers() {
            for rule in self.tcpc.rules(component).indices() {
                let terminal = self.tcpc.rules(component)[rule].right[0];
                self.put(component, rule, Column::of(terminal))?;
            }
        }
        Ok(())
    }

    fn put(
        &mut self,
        component: ComponentId,
        rule: LocalRuleId,
        column: Column,
    ) -> Result<(), Refusal> {
        let written = &self.tcpc.rules(component)[rule];
        let place = self.place(component, written.left, column);
        let Some(other) = self.cells[place].replace(rule) else {
            return Ok(());
        };
        let system = &self.tcpc.system;
        let message = format!(
            "the LLI table of {} has two rules under {}: {} and {}",
            quoted(&system.components[component].name),
            quoted(self.tcpc.heading(column)),
            system.show_rule(component, other),
            system.show_rule(component, rule)
        );
        Err(Refusal::Fault(Diagnostic::new(
            written.span.clone(),
            message,
        )))
    }
}
