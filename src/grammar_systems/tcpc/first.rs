//! Which tokens the master can meet first in each of its rules.
//!
//! These are the FIRST sets of an LL(1) parser, but for queries. A leader has read its terminals by the time the master
//! comes to them, so of its form the master meets only the nonterminals that are left. A follower reads when it is
//! asked, and a second copy of any form has not been read at all, so there the master meets the terminals too.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;

use super::definition::Tcpc;
use super::indices::{Column, Row};
use crate::grammar_systems::indices::{ComponentId, LocalRuleId, MASTER, Symbol};
use crate::limits::{self, Cancel, Halt};

/// The tokens that the master may meet first in a string, and whether it may meet none.
#[derive(Clone, Default)]
pub(super) struct First {
    tokens: FixedBitSet,
    pub vanishes: bool,
}

impl First {
    fn of_empty_string() -> Self {
        Self {
            vanishes: true,
            ..Self::default()
        }
    }

    pub(super) fn columns(&self) -> impl Iterator<Item = Column> {
        self.tokens.ones().map(Column::new)
    }

    pub(super) fn has(&self, column: Column) -> bool {
        self.tokens.contains(column.index())
    }

    fn insert(&mut self, terminal: Symbol) {
        self.tokens.grow_and_insert(Column::of(terminal).index());
    }

    /// Of this string with another after it, which shows only if this one can vanish.
    fn then(mut self, next: &Self) -> Self {
        if self.vanishes {
            self.tokens.union_with(&next.tokens);
            self.vanishes = next.vanishes;
        }
        self
    }

    /// Takes in an alternative, and says whether it grew.
    fn add(&mut self, other: &Self) -> bool {
        let grows = !other.tokens.is_subset(&self.tokens) || (other.vanishes && !self.vanishes);
        self.tokens.union_with(&other.tokens);
        self.vanishes |= other.vanishes;
        grows
    }
}

/// What a leader's steps, any number of them, may leave of a string of nonterminals.
#[derive(Clone, Default)]
struct Remainder {
    /// Of the nonterminals that are left, in the master's hands.
    first: First,
    /// Whether the steps may leave no nonterminal.
    can_finish: bool,
}

type Remainders = IndexVec<Row, Remainder>;

/// The sets, which only grow, until a round adds nothing.
struct Sets<'a> {
    tcpc: &'a Tcpc,
    /// Of each symbol in the master's hands. A query's is that of a copy whose terminals must all be read.
    unread: IndexVec<Symbol, First>,
    /// For each leader but the master.
    remainders: BTreeMap<ComponentId, Remainders>,
}

/// The set of each of the master's rules.
pub(super) fn of_masters_rules(
    tcpc: &Tcpc,
    cancel: &Cancel,
) -> Result<IndexVec<LocalRuleId, First>, Halt> {
    let mut sets = Sets::new(tcpc);
    let round = sets.work_of_a_round();
    let mut work = 0usize;
    loop {
        cancel.check()?;
        work = work.saturating_add(round);
        limits::within(work, limits::TCPC_WORK, "the work of making the LLI tables")?;
        let mut grew = sets.grow_nonterminals();
        grew |= sets.grow_queries();
        grew |= sets.grow_remainders();
        if !grew {
            return Ok(tcpc
                .rules(MASTER)
                .iter()
                .map(|rule| sets.of_right_side(&rule.right))
                .collect());
        }
    }
}

impl<'a> Sets<'a> {
    fn new(tcpc: &'a Tcpc) -> Self {
        let system = &tcpc.system;
        let mut unread: IndexVec<Symbol, First> =
            index_vec![First::default(); system.symbols().len()];
        for terminal in system
            .symbols()
            .filter(|&symbol| system.is_terminal(symbol))
        {
            unread[terminal].insert(terminal);
        }
        let leaders = tcpc.workers().filter(|&component| tcpc.leads(component));
        let remainders = leaders
            .map(|leader| (leader, index_vec![Remainder::default(); tcpc.rows()]))
            .collect();
        Self {
            tcpc,
            unread,
            remainders,
        }
    }

    /// A few operations on sets for each symbol of each rule, and one for each leader's rows.
    fn work_of_a_round(&self) -> usize {
        let symbols: usize = self
            .tcpc
            .system
            .rules()
            .map(|rule| 1 + rule.right.len())
            .sum();
        let operations = self
            .remainders
            .len()
            .saturating_mul(self.tcpc.rows())
            .saturating_add(3 * symbols);
        operations.saturating_mul(1 + self.tcpc.columns().len() / 1024)
    }

    fn of_right_side(&self, right: &[Symbol]) -> First {
        let tcpc = self.tcpc;
        let mut first = First::of_empty_string();
        let mut asked_before = FxHashSet::default();
        for &symbol in right {
            // Only the first copy of a leader's form has been read.
            if let Some(asked) = tcpc.system.query(symbol)
                && let Some(remainders) = self.remainders.get(&asked)
                && asked_before.insert(asked)
            {
                first = first.then(&remainders[tcpc.row(tcpc.axiom(asked))].first);
            } else {
                first = first.then(&self.unread[symbol]);
            }
        }
        first
    }

    /// A nonterminal begins as any of the master's rules for it does.
    fn grow_nonterminals(&mut self) -> bool {
        let mut grew = false;
        // Rules are mostly written from the top down, so going backwards takes fewer rounds.
        for rule in self.tcpc.rules(MASTER).iter().rev() {
            let first = self.of_right_side(&rule.right);
            grew |= self.unread[rule.left].add(&first);
        }
        grew
    }

    /// A form that is sent is still the axiom, or else begins with the terminal of the first step.
    fn grow_queries(&mut self) -> bool {
        let tcpc = self.tcpc;
        let mut grew = false;
        for asked in tcpc.workers() {
            let axiom = tcpc.axiom(asked);
            let mut first = self.unread[axiom].clone();
            for rule in tcpc.rules(asked).iter().filter(|rule| rule.left == axiom) {
                first.insert(rule.right[0]);
            }
            grew |= self.unread[tcpc.system.query_for(asked)].add(&first);
        }
        grew
    }

    fn grow_remainders(&mut self) -> bool {
        let tcpc = self.tcpc;
        let mut grew = false;
        for (&leader, rows) in &mut self.remainders {
            // With no step, the nonterminal itself is left.
            for (row, remainder) in rows.iter_mut_enumerated() {
                grew |= remainder.first.add(&self.unread[tcpc.nonterminal(row)]);
            }
            // A step reads the rule's terminal, and further steps go on with its nonterminals.
            for rule in tcpc.rules(leader).iter().rev() {
                let after = remainder_of(&rule.right[1..], tcpc, rows, &self.unread);
                let row = &mut rows[tcpc.row(rule.left)];
                grew |= row.first.add(&after.first);
                // A leader that can use up the whole right side can use up the nonterminal.
                if after.can_finish && !row.can_finish {
                    row.can_finish = true;
                    grew = true;
                }
            }
        }
        grew
    }
}

/// The remainder of a string, from those of its nonterminals. It is built from the right, one more at a time.
fn remainder_of(
    nonterminals: &[Symbol],
    tcpc: &Tcpc,
    rows: &Remainders,
    unread: &IndexVec<Symbol, First>,
) -> Remainder {
    let mut rest = Remainder {
        first: First::of_empty_string(),
        can_finish: true,
    };
    let mut rest_untouched = First::of_empty_string();
    for &symbol in nonterminals.iter().rev() {
        let own = &rows[tcpc.row(symbol)];
        // The leader works from the left. It stops within this nonterminal, and leaves the rest untouched,
        let mut first = own.first.clone().then(&rest_untouched);
        // or it uses this one up, and goes on into the rest.
        if own.can_finish {
            first.add(&rest.first);
        }
        rest = Remainder {
            first,
            can_finish: own.can_finish && rest.can_finish,
        };
        rest_untouched = unread[symbol].clone().then(&rest_untouched);
    }
    rest
}
