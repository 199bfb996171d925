//! The ACTION and GOTO table of an LR automaton.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use index_vec::IndexVec;

use super::action::{Action, Conflict};
use super::gotos::Gotos;
use super::packed::Packed;
use super::rows::{Actions, ActionsBuilder};
use crate::grammar::{Grammar, NonterminalId, RuleId, Sym, TerminalId};
use crate::limits::Halt;
use crate::parse::grid;
use crate::parse::lookahead::{Automaton, StateId};
use crate::text::series;

/// A table of up to this many cells is packed at once.
const FEW_CELLS: usize = if cfg!(test) { 100 } else { 1 << 20 };
/// A larger one earns this many more for each token that it is given to read.
const CELLS_PER_TOKEN: usize = 8;

type Row = IndexVec<TerminalId, Action>;

#[derive(Debug)]
pub(crate) struct Table {
    pub automaton: Automaton,
    /// Left over in the cells, each of which holds the action that Yacc would take.
    pub conflicts: Vec<Conflict>,
    actions: Actions,
    gotos: Gotos,
    /// Made when it is first worth it.
    packed: OnceLock<Packed>,
    /// How many tokens there have been to read until then.
    tokens_given: AtomicUsize,
}

impl Table {
    /// The table of the grammar alone, whatever precedence it declares.
    pub(crate) fn new(automaton: Automaton) -> Result<Self, Halt> {
        Self::choosing(automaton, |conflict, grammar| {
            conflict.default_action(grammar)
        })
    }

    /// The table in which precedence has settled what it can.
    pub(crate) fn with_precedence(automaton: Automaton) -> Result<Self, Halt> {
        let mut table = Self::choosing(automaton, Conflict::settle)?;
        if !table.conflicts.is_empty() {
            // A shift that lost may have been the only way into a state, whose conflicts then do not matter.
            let reached = table.reached();
            table.conflicts.retain(|conflict| reached[conflict.state]);
        }
        Ok(table)
    }

    /// `choose` gives the action for a cell with a conflict, and may settle that.
    fn choosing(
        automaton: Automaton,
        choose: fn(&mut Conflict, &Grammar) -> Action,
    ) -> Result<Self, Halt> {
        let grammar = &automaton.items.grammar;
        grid::check_size(
            automaton.states.len(),
            grammar.lookahead_count() + grammar.nonterminals.len(),
        )?;
        let mut actions = ActionsBuilder::default();
        let mut conflicts = Vec::new();
        for state in automaton.states.indices() {
            let mut row = shifts(&automaton, state);
            for mut conflict in enter_reductions(&mut row, &automaton, state) {
                row[conflict.terminal] = choose(&mut conflict, grammar);
                if conflict.is_open() {
                    conflicts.push(conflict);
                }
            }
            actions.push(&row.raw);
        }
        Ok(Self {
            actions: actions.finish(),
            gotos: Gotos::new(&automaton),
            automaton,
            conflicts,
            packed: OnceLock::new(),
            tokens_given: AtomicUsize::new(0),
        })
    }

    /// The states to which the shifts and gotos lead from the first.
    fn reached(&self) -> IndexVec<StateId, bool> {
        let mut reached = IndexVec::from_vec(vec![false; self.automaton.states.len()]);
        reached[StateId::START] = true;
        let mut open = vec![StateId::START];
        while let Some(state) = open.pop() {
            for (symbol, target) in self.automaton.edges(state) {
                let is_taken = symbol
                    .terminal()
                    .is_none_or(|token| self.action(state, token) == Action::Shift(target));
                if is_taken && !reached[target] {
                    reached[target] = true;
                    open.push(target);
                }
            }
        }
        reached
    }

    pub(crate) fn grammar(&self) -> &Arc<Grammar> {
        &self.automaton.items.grammar
    }

    #[inline]
    pub(crate) fn action(&self, state: StateId, token: TerminalId) -> Action {
        self.actions.get(state, token)
    }

    /// Whether the cell is blank only because of `%nonassoc`.
    pub(crate) fn forbids(&self, state: StateId, token: TerminalId) -> bool {
        let mut edges = self.automaton.edges(state);
        self.action(state, token) == Action::Error && edges.any(|(on, _)| on == Sym::T(token))
    }

    #[inline]
    pub(crate) fn goto(&self, state: StateId, nonterminal: NonterminalId) -> Option<StateId> {
        self.gotos.get(state, nonterminal)
    }

    /// The packed table, if it is worth having for an input of this many tokens and for those before.
    ///
    /// It has every cell of every state, so for a large grammar it takes ten times the memory of this one, and longer
    /// to make than a short input takes to read.
    #[inline]
    pub(super) fn packed(&self, tokens: usize) -> Option<&Packed> {
        if let Some(packed) = self.packed.get() {
            return Some(packed);
        }
        let grammar = self.grammar();
        let width = grammar.lookahead_count() + grammar.nonterminals.len();
        let given = self.tokens_given.fetch_add(tokens, Ordering::Relaxed) + tokens;
        let is_worth_it =
            self.automaton.states.len() * width <= FEW_CELLS + given * CELLS_PER_TOKEN;
        let pack = || Packed::new(&self.automaton, &self.actions, &self.gotos);
        is_worth_it.then(|| self.packed.get_or_init(pack))
    }

    /// The rules that a conflict's shift would go on with.
    pub(crate) fn shifted_rules(&self, conflict: &Conflict) -> Vec<RuleId> {
        if conflict.shift.is_none() {
            return Vec::new();
        }
        let items = &self.automaton.items;
        items
            .items(self.automaton.states[conflict.state].core)
            .filter(|&(item, _)| items.rest(item).first() == Some(&Sym::T(conflict.terminal)))
            .map(|(item, _)| item.rule)
            .collect()
    }

    pub(crate) fn describe(&self, conflict: &Conflict) -> String {
        let items = &self.automaton.items;
        let mut choices = Vec::new();
        for &rule in &conflict.reductions {
            choices.push(match Action::reduce_by(rule, self.grammar()) {
                Action::Accept => "accept".into(),
                _ => format!("reduce by {}", items.show_rule(rule)),
            });
        }
        for rule in self.shifted_rules(conflict) {
            choices.push(format!("shift for {}", items.show_rule(rule)));
        }
        let token = self.grammar().describe(conflict.terminal);
        format!("on {token} it could {}", series(choices, "or"))
    }
}

/// A state's row of ACTION with only its shifts, which are its edges on terminals.
fn shifts(automaton: &Automaton, state: StateId) -> Row {
    let width = automaton.items.grammar.lookahead_count();
    let mut row = Row::from_vec(vec![Action::Error; width]);
    for (symbol, target) in automaton.edges(state) {
        if let Sym::T(terminal) = symbol {
            row[terminal] = Action::Shift(target);
        }
    }
    row
}

/// A complete rule is reduced on each token of its lookahead. A cell that is wanted twice is a conflict, and is left
/// for the caller to fill.
fn enter_reductions(row: &mut Row, automaton: &Automaton, state: StateId) -> Vec<Conflict> {
    let mut wanted = Vec::new();
    for (rule, lookahead) in automaton.reductions(state) {
        wanted.extend(lookahead.iter().map(|terminal| (terminal, rule)));
    }
    wanted.sort_unstable();
    let mut conflicts = Vec::new();
    for claims in wanted.chunk_by(|(a, _), (b, _)| a == b) {
        let (terminal, rule) = claims[0];
        let shift = match row[terminal] {
            Action::Shift(target) => Some(target),
            _ => None,
        };
        if shift.is_none() && claims.len() == 1 {
            row[terminal] = Action::reduce_by(rule, &automaton.items.grammar);
            continue;
        }
        conflicts.push(Conflict {
            state,
            terminal,
            shift,
            reductions: claims.iter().map(|&(_, rule)| rule).collect(),
        });
    }
    conflicts
}
