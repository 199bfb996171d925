//! The steps of an unrestricted or a regulated grammar, for the search.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::control::{Conditions, Control, Entry, Fields, Kind};
use crate::grammar_systems::bounds::Bounds;
use crate::grammar_systems::counts::Counts;
use crate::grammar_systems::derivation::{Record, Step};
use crate::grammar_systems::effort::{Effort, Undecided, check_forms};
use crate::grammar_systems::goal::Goal;
use crate::grammar_systems::indices::{ComponentId, Form, LocalRuleId, MASTER, Symbol};
use crate::grammar_systems::search::{Found, Frontier, Rewriting, Searchable, search};
use crate::grammar_systems::system::{Rule, System};
use crate::limits::{Cancel, Halt};
use crate::text::Diagnostic;

pub(crate) struct Regulated {
    pub system: System,
    control: Control,
    bounds: Bounds,
    /// Whether it is a plain context-free grammar, so that leftmost derivations are enough.
    is_free: bool,
}

/// What a programmed grammar's last rule did.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Last {
    label: ComponentId,
    has_applied: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct State {
    form: Form,
    last: Option<Last>,
}

/// What became of one rule in a step.
#[derive(Clone, Copy, Debug)]
struct Use {
    rule: LocalRuleId,
    /// There is no place if its left side did not appear.
    at: Option<usize>,
}

#[derive(Clone, Debug)]
pub(crate) struct Move {
    component: ComponentId,
    uses: Box<[Use]>,
}

/// The room that a [`Use`] takes, counted in symbols.
const USE_ROOM: usize = size_of::<Use>() / size_of::<Symbol>();

/// What the expansion of one state works with.
struct Expansion<'a, 'e> {
    grammar: &'a Regulated,
    goal: &'a Goal,
    next: &'a mut Frontier<Regulated>,
    effort: &'a mut Effort<'e>,
}

impl Expansion<'_, '_> {
    /// The form after a rule, unless that cannot lead to the goal.
    fn rewritten(
        &mut self,
        form: &[Symbol],
        rule: &Rule,
        at: usize,
    ) -> Result<Option<Form>, Undecided> {
        let Regulated { system, bounds, .. } = self.grammar;
        let made = rule.applied(form, at);
        self.effort.make_form(made.len())?;
        let is_admitted = bounds.admits(&made, self.goal, system, self.effort);
        Ok(is_admitted.then_some(made))
    }

    /// Applies each rule of a component at each place that `is_allowed`, and says whether there was one.
    fn apply_each(
        &mut self,
        form: &[Symbol],
        component: ComponentId,
        last: Option<Last>,
        is_allowed: impl Fn(usize) -> bool,
    ) -> Result<bool, Undecided> {
        let grammar = self.grammar;
        let own = &grammar.system.components[component];
        self.effort.spend(own.matching_work(form))?;
        let mut has_applied = false;
        for at in (0..form.len()).filter(|&at| is_allowed(at)) {
            for rule in own.rules_at(form, at) {
                has_applied = true;
                if let Some(form) = self.rewritten(form, &own.rules[rule], at)? {
                    let uses = Box::new([Use { rule, at: Some(at) }]);
                    let by = Move { component, uses };
                    self.next.add(State { form, last }, by, self.effort)?;
                }
            }
        }
        Ok(has_applied)
    }

    fn free(&mut self, form: &[Symbol]) -> Result<(), Undecided> {
        let grammar = self.grammar;
        let is_open = |&symbol: &Symbol| !grammar.system.is_terminal(symbol);
        let leftmost = form.iter().position(is_open);
        let is_allowed = |at| !grammar.is_free || Some(at) == leftmost;
        self.apply_each(form, MASTER, None, is_allowed)?;
        Ok(())
    }

    /// Applies the rules of a matrix one after another.
    fn matrix(
        &mut self,
        form: &[Symbol],
        component: ComponentId,
        entries: &[Entry],
    ) -> Result<(), Undecided> {
        let grammar = self.grammar;
        let rules = &grammar.system.components[component].rules;
        // Each form that the rules so far can give, and one way to get it.
        let mut reached = IndexMap::<Form, Vec<Use>, FxBuildHasher>::default();
        reached.insert(form.to_vec(), Vec::new());
        for entry in entries {
            let first = entry.alternatives[0];
            let left = rules[first].left;
            let mut size = 0;
            for (form, uses) in std::mem::take(&mut reached) {
                self.effort.spend(form.len() + USE_ROOM * uses.len())?;
                let with = |rule, at| [&uses[..], &[Use { rule, at }]].concat();
                for at in (0..form.len()).filter(|&at| form[at] == left) {
                    for &rule in &entry.alternatives {
                        if let Some(made) = self.rewritten(&form, &rules[rule], at)? {
                            size += made.len() + USE_ROOM * uses.len();
                            check_forms(size)?;
                            reached.entry(made).or_insert_with(|| with(rule, Some(at)));
                            self.effort.check_kept(reached.len())?;
                        }
                    }
                }
                if entry.is_checked && !form.contains(&left) {
                    reached.entry(form).or_insert_with(|| with(first, None));
                }
            }
        }
        for (form, uses) in reached {
            let uses = uses.into();
            let by = Move { component, uses };
            self.next.add(State { form, last: None }, by, self.effort)?;
        }
        Ok(())
    }

    fn programmed(
        &mut self,
        form: &[Symbol],
        label: ComponentId,
        fields: &Fields,
    ) -> Result<(), Undecided> {
        let last = |has_applied| Some(Last { label, has_applied });
        if self.apply_each(form, label, last(true), |_| true)? || fields.failure.is_empty() {
            return Ok(());
        }
        let state = State {
            form: form.to_vec(),
            last: last(false),
        };
        let by = Move {
            component: label,
            uses: Box::new([Use {
                rule: LocalRuleId::new(0),
                at: None,
            }]),
        };
        self.next.add(state, by, self.effort)
    }

    fn random_context(
        &mut self,
        form: &[Symbol],
        component: ComponentId,
        conditions: &Conditions,
    ) -> Result<(), Undecided> {
        let Conditions {
            permitting,
            forbidding,
        } = conditions;
        let named = permitting.len() + forbidding.len();
        self.effort.spend(form.len().saturating_mul(2 * named))?;
        let tally = |symbols: &[Symbol]| -> Vec<(Symbol, usize)> {
            let count = |symbol| form.iter().filter(|&&own| own == symbol).count();
            symbols.iter().map(|&it| (it, count(it))).collect()
        };
        let (permitting, forbidding) = (tally(permitting), tally(forbidding));
        let is_allowed = |at: usize| {
            // The symbol that is rewritten is no part of its own context.
            let appears =
                |&(symbol, count): &(Symbol, usize)| count > usize::from(form[at] == symbol);
            permitting.iter().all(appears) && !forbidding.iter().any(appears)
        };
        self.apply_each(form, component, None, is_allowed)?;
        Ok(())
    }
}

impl Regulated {
    pub(crate) fn new(system: System, kind: Kind) -> Result<Self, Diagnostic> {
        Ok(Self {
            control: Control::read(&system, kind)?,
            bounds: Bounds::of(&system),
            is_free: kind == Kind::Unrestricted && system.is_context_free(),
            system,
        })
    }

    fn axiom(&self) -> &Form {
        &self.system.components[MASTER].axiom
    }

    /// The first rule that makes a form shorter, but for S → ε where the axiom S is on no right side.
    fn shrinking(&self) -> Option<&Rule> {
        let start = match self.axiom()[..] {
            [start] if !self.system.rules().any(|rule| rule.right.contains(&start)) => Some(start),
            _ => None,
        };
        let is_of_start = |rule: &Rule| rule.rest.is_empty() && Some(rule.left) == start;
        let mut rules = self.system.rules();
        rules.find(|rule| rule.right.len() <= rule.rest.len() && !is_of_start(rule))
    }

    /// Its family, in a few words.
    pub(crate) fn describe(&self) -> String {
        let family = match (&self.control, self.shrinking()) {
            (Control::Free, _) if self.is_free => return "context-free".into(),
            (Control::Free, None) => return "context-sensitive".into(),
            (Control::Free, Some(rule)) => {
                return format!(
                    "unrestricted, since {} shrinks",
                    self.system.show_whole(rule)
                );
            }
            (Control::Matrix(_), _) => "matrix",
            (Control::Programmed(_), _) => "programmed",
            (Control::RandomContext(_), _) => "random-context",
        };
        let with = if self.control.checks_appearance() {
            "with"
        } else {
            "without"
        };
        format!("{family} grammar {with} appearance checking")
    }
}

impl Rewriting for Regulated {
    type State = State;
    type Move = Move;

    // A left side may be all terminals.
    const ENDS_AT_WORD: bool = false;

    fn start(&self, _: &Goal, _: &mut Effort) -> State {
        State {
            form: self.axiom().clone(),
            last: None,
        }
    }

    fn successors(
        &self,
        state: &State,
        goal: &Goal,
        next: &mut Frontier<Self>,
        effort: &mut Effort,
    ) -> Result<(), Undecided> {
        let form = &state.form;
        let mut expansion = Expansion {
            grammar: self,
            goal,
            next,
            effort,
        };
        match &self.control {
            Control::Free => expansion.free(form),
            // Rules that are only passed over would draw out a derivation that has ended.
            _ if self.system.is_sentence(form) => Ok(()),
            Control::Matrix(matrices) => matrices
                .iter_enumerated()
                .try_for_each(|(matrix, entries)| expansion.matrix(form, matrix, entries)),
            Control::Programmed(fields) => {
                let labels: Vec<ComponentId> = match state.last {
                    None => fields.indices().collect(),
                    Some(last) if last.has_applied => fields[last.label].success.clone(),
                    Some(last) => fields[last.label].failure.clone(),
                };
                let mut labels = labels.into_iter();
                labels.try_for_each(|label| expansion.programmed(form, label, &fields[label]))
            }
            Control::RandomContext(all) => all
                .iter_enumerated()
                .try_for_each(|(group, own)| expansion.random_context(form, group, own)),
        }
    }

    fn sentence<'a>(&self, state: &'a State) -> Option<&'a [Symbol]> {
        let is_word = self.system.is_sentence(&state.form);
        is_word.then_some(&state.form)
    }

    fn size(state: &State, by: &Move) -> usize {
        state.form.len() + USE_ROOM * by.uses.len()
    }
}

impl Searchable for Regulated {
    type Move = Move;

    fn search_within(
        &self,
        goal: &Goal,
        counts: &Counts,
        limit: u64,
        cancel: &Cancel,
    ) -> Result<Found<Move>, Halt> {
        search(self, goal, counts, limit, &mut Effort::new(limit, cancel))
    }

    fn replay(&self, moves: &[Move]) -> Result<Vec<Step>, Halt> {
        let mut record = Record::new(vec![self.axiom().clone()]);
        for Move { component, uses } in moves {
            let own = &self.system.components[*component];
            let mut form = record.forms()[0].clone();
            let mut notes = Vec::new();
            for &Use { rule, at } in uses {
                let mut note = self.system.show_rule(*component, rule);
                match at {
                    Some(at) => form = own.rules[rule].applied(&form, at),
                    None => note += " does not apply",
                }
                notes.push(note);
            }
            let by = match self.control {
                Control::Free => format!("rule {}", uses[0].rule.index() + 1),
                _ => own.name.clone(),
            };
            record.add(&by, notes.join(", "), vec![form])?;
        }
        Ok(record.steps)
    }
}
