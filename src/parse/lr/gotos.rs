//! The GOTO table. It is nearly empty, so its rows lie over one another, each in the gaps of the others.

use index_vec::IndexVec;

use crate::grammar::NonterminalId;
use crate::parse::lookahead::{Automaton, StateId};

#[derive(Clone, Copy, Debug)]
struct Goto {
    /// The state to whose row it belongs.
    from: StateId,
    to: StateId,
}

/// It belongs to no state.
const GAP: Goto = Goto {
    from: StateId::from_raw_unchecked(u32::MAX),
    to: StateId::START,
};

#[derive(Debug)]
pub(super) struct Gotos {
    /// Where each state's row begins.
    rows: IndexVec<StateId, u32>,
    cells: Vec<Goto>,
}

impl Gotos {
    /// An edge on a nonterminal is a goto.
    pub(super) fn new(automaton: &Automaton) -> Self {
        let width = automaton.items.grammar.nonterminals.len();
        let mut rows = IndexVec::new();
        let mut cells = vec![GAP; width];
        // Each row is moved on from the last until it fits, so the search passes over the cells only once.
        let mut start = 0;
        for from in automaton.states.indices() {
            let row: Vec<(NonterminalId, StateId)> = automaton
                .edges(from)
                .filter_map(|(symbol, to)| Some((symbol.nonterminal()?, to)))
                .collect();
            while row
                .iter()
                .any(|(column, _)| cells[start + column.index()].from != GAP.from)
            {
                start += 1;
                cells.push(GAP);
            }
            for (column, to) in row {
                cells[start + column.index()] = Goto { from, to };
            }
            rows.push(start as u32);
        }
        Self { rows, cells }
    }

    #[inline]
    pub(super) fn get(&self, state: StateId, nonterminal: NonterminalId) -> Option<StateId> {
        let goto = self.cells[self.rows[state] as usize + nonterminal.index()];
        (goto.from == state).then_some(goto.to)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grammar::Sym;
    use crate::grammar::testing::{any_rules, for_cases, grammar};
    use crate::limits::Cancel;
    use crate::parse::lookahead::Kind;

    #[test]
    fn every_cell_is_the_automatons_edge_or_empty() {
        for_cases(100, any_rules(), |rules| {
            let grammar = grammar(&rules);
            let automaton = Automaton::of(&grammar, Kind::Canonical, &Cancel::new()).unwrap();
            let gotos = Gotos::new(&automaton);
            for state in automaton.states.indices() {
                for n in grammar.nonterminals.indices() {
                    assert_eq!(gotos.get(state, n), automaton.target(state, Sym::N(n)));
                }
            }
        });
    }
}
