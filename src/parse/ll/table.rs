//! LL(1) tables.

use std::sync::{Arc, OnceLock};

use index_vec::IndexVec;

use super::leaps::Leaps;
use super::stack::Stacked;
use crate::grammar::{
    Grammar, NonterminalId, PerNonterminal, Rule, RuleId, TerminalId, TerminalSet,
};
use crate::limits::{self, Halt};
use crate::parse::grid::{self, Grid};
use crate::text::series;

/// In a blank cell. It lies past every rule, so the bounds check on a rule is also the test for a blank.
const NO_RULE: RuleId = RuleId::from_raw_unchecked(u32::MAX);

/// A cell of the textbook table with more than one rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Conflict {
    pub nonterminal: NonterminalId,
    pub terminal: TerminalId,
    pub rules: Vec<RuleId>,
}

impl Conflict {
    fn describe(&self, grammar: &Grammar) -> String {
        let rules = series(
            self.rules.iter().map(|&rule| grammar.show_rule(rule)),
            "and",
        );
        format!("{rules} compete on {}", grammar.describe(self.terminal))
    }
}

/// For each rule A → α, the tokens under which the textbook table lists it: First(α), and Follow(A) if α is nullable.
pub(crate) fn predict(grammar: &Grammar) -> IndexVec<RuleId, TerminalSet> {
    let sets = grammar.sets();
    let of_rule = |rule: &Rule| {
        let mut set = grammar.empty_set();
        if sets.add_first(&rule.right, &mut set) {
            set.union_with(&sets.follow[rule.left]);
        }
        set
    };
    grammar.rules.iter().map(of_rule).collect()
}

pub(crate) fn conflicts(grammar: &Grammar) -> Result<Vec<Conflict>, Halt> {
    grid::check_size(grammar.rules.len(), grammar.lookahead_count())?;
    let predict = predict(grammar);
    let mut conflicts = Vec::new();
    for nonterminal in grammar.nonterminals.indices() {
        let mut row = Vec::new();
        for &rule in grammar.alternatives(nonterminal) {
            row.extend(predict[rule].iter().map(|terminal| (terminal, rule)));
        }
        row.sort_unstable();
        for cell in row.chunk_by(|(a, _), (b, _)| a == b) {
            if let [(terminal, _), _, ..] = *cell {
                let rules = cell.iter().map(|&(_, rule)| rule).collect();
                conflicts.push(Conflict {
                    nonterminal,
                    terminal,
                    rules,
                });
            }
        }
    }
    Ok(conflicts)
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Refusal {
    #[error("the grammar is not LL(1): {}", .conflict.describe(.useful))]
    Conflict {
        useful: Arc<Grammar>,
        conflict: Conflict,
    },
    #[error(transparent)]
    Halt(#[from] Halt),
}

/// How a nullable nonterminal derives the empty word.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Erasure {
    pub rule: RuleId,
    pub steps: u64,
}

/// A table in which a nullable nonterminal is erased under *every* token that cannot start it.
///
/// That is what lets the parser stop before a token that it has never heard of.
#[derive(Debug)]
pub(crate) struct Table {
    /// The useful part of the grammar. Rule indices refer to this.
    pub grammar: Arc<Grammar>,
    pub(super) cells: Grid<NonterminalId, TerminalId, RuleId>,
    /// Each rule's right side, as it is pushed.
    pub(super) pushes: IndexVec<RuleId, Vec<Stacked>>,
    pub erasures: PerNonterminal<Option<Erasure>>,
    leaps: OnceLock<Option<Leaps>>,
}

impl Table {
    pub(crate) fn new(grammar: &Arc<Grammar>) -> Result<Self, Refusal> {
        let grammar = grammar.useful();
        if let Some(conflict) = conflicts(&grammar)?.into_iter().next() {
            return Err(Refusal::Conflict {
                useful: grammar,
                conflict,
            });
        }
        let erasures = erasures(&grammar)?;
        let mut cells = Grid::filled(
            grammar.nonterminals.len(),
            grammar.lookahead_count(),
            NO_RULE,
        );
        for (nonterminal, erasure) in erasures.iter_enumerated() {
            let Some(erasure) = erasure else { continue };
            for token in grammar.lookaheads() {
                cells[(nonterminal, token)] = erasure.rule;
            }
        }
        // A rule that can start with the token comes before erasing.
        for (id, rule) in grammar.rules.iter_enumerated() {
            let mut first = grammar.empty_set();
            grammar.sets().add_first(&rule.right, &mut first);
            for token in first.iter() {
                cells[(rule.left, token)] = id;
            }
        }
        let pushes = grammar
            .rules
            .iter()
            .map(|rule| Stacked::reversed(&rule.right))
            .collect();
        Ok(Self {
            grammar,
            cells,
            pushes,
            erasures,
            leaps: OnceLock::new(),
        })
    }

    /// The rule by which to expand a nonterminal under a token.
    #[inline]
    pub(crate) fn rule(&self, nonterminal: NonterminalId, token: TerminalId) -> Option<RuleId> {
        let rule = self.cells[(nonterminal, token)];
        (rule != NO_RULE).then_some(rule)
    }

    /// A rule's right side, with its first symbol last.
    #[inline]
    pub(in crate::parse) fn pushed(&self, rule: RuleId) -> &[Stacked] {
        &self.pushes[rule]
    }

    #[inline]
    pub(super) fn leaps(&self) -> Option<&Leaps> {
        let make = || {
            Leaps::new(&self.grammar, &|nonterminal, token| {
                self.rule(nonterminal, token)
            })
        };
        self.leaps.get_or_init(make).as_ref()
    }
}

/// In an LL(1) grammar, a nullable nonterminal has exactly one nullable rule, and those rules form no cycle.
fn erasures(grammar: &Grammar) -> Result<PerNonterminal<Option<Erasure>>, Halt> {
    let mut erasures = grammar.nonterminals.table(None::<Erasure>);
    let is_nullable = |&rule: &RuleId| {
        grammar.rules[rule]
            .right
            .iter()
            .all(|&sym| grammar.sets().is_nullable(sym))
    };
    let mut pending: Vec<NonterminalId> = grammar.nonterminals.indices().collect();
    while let Some(n) = pending.pop() {
        if erasures[n].is_some() {
            continue;
        }
        let Some(rule) = grammar.alternatives(n).iter().copied().find(is_nullable) else {
            continue;
        };
        let parts = || grammar.rules[rule].nonterminals();
        let steps_of_parts: Option<u64> = parts().map(|part| Some(erasures[part]?.steps)).sum();
        match steps_of_parts {
            Some(steps) if steps >= limits::ERASING_STEPS => {
                return Err(Halt::Limit {
                    what: "the steps to erase a nonterminal",
                    limit: limits::ERASING_STEPS,
                });
            }
            Some(steps) => {
                erasures[n] = Some(Erasure {
                    rule,
                    steps: steps + 1,
                })
            }
            // Come back to it after its parts.
            None => {
                pending.push(n);
                pending.extend(parts());
            }
        }
    }
    Ok(erasures)
}
