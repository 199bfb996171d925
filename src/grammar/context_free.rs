//! A context-free grammar.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Arc, OnceLock};

use index_vec::IndexVec;
use serde::{Deserialize, Serialize};

use super::comments::Comments;
use super::indices::{Names, NonterminalId, PerNonterminal, RuleId, TerminalId, TerminalSet};
use super::rule::{self, Precedence, Rule, Rules, Sym};
use super::sets::{self, Sets};
use crate::text::{END_MARKER, Name, quoted};

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Grammar {
    pub terminals: Names<TerminalId>,
    pub nonterminals: Names<NonterminalId>,
    pub rules: Rules,
    pub start: NonterminalId,
    pub precedences: IndexVec<TerminalId, Option<Precedence>>,
    /// Of the text that it was read from, or that the grammar it was made from was.
    pub(super) comments: Arc<Comments>,
    alternatives: PerNonterminal<Vec<RuleId>>,
    #[serde(skip)]
    sets: OnceLock<Sets>,
    #[serde(with = "crate::transfer::once")]
    fingerprint: OnceLock<u64>,
}

impl PartialEq for Grammar {
    fn eq(&self, other: &Self) -> bool {
        self.terminals == other.terminals
            && self.nonterminals == other.nonterminals
            && self.rules == other.rules
            && self.start == other.start
            && self.precedences == other.precedences
            && self.comments == other.comments
    }
}

impl Grammar {
    pub(crate) fn new(
        terminals: Names<TerminalId>,
        nonterminals: Names<NonterminalId>,
        rules: Vec<Rule>,
        start: NonterminalId,
    ) -> Self {
        let rules = Rules::from_vec(rules);
        let mut alternatives = nonterminals.table(Vec::new());
        for (id, rule) in rules.iter_enumerated() {
            alternatives[rule.left].push(id);
        }
        Self {
            precedences: terminals.table(None),
            terminals,
            nonterminals,
            rules,
            start,
            comments: Arc::default(),
            alternatives,
            sets: OnceLock::new(),
            fingerprint: OnceLock::new(),
        }
    }

    /// The same symbols, precedence and comments, with other rules and another start.
    pub(crate) fn with_rules(&self, rules: Vec<Rule>, start: NonterminalId) -> Self {
        let mut grammar = Self::new(
            self.terminals.clone(),
            self.nonterminals.clone(),
            rules,
            start,
        );
        grammar.precedences.clone_from(&self.precedences);
        grammar.comments = self.comments.clone();
        grammar
    }

    /// A rule's precedence, as in Yacc: that of its `%prec`, or else of its last terminal.
    pub(crate) fn precedence_of(&self, rule: RuleId) -> Option<Precedence> {
        let rule = self.rules.get(rule)?;
        let of_last_terminal = || self.precedences[rule.terminals().next_back()?];
        rule.precedence
            .or_else(of_last_terminal)
            .filter(|&own| own != Precedence::NONE)
    }

    /// The end of the input has none.
    pub(crate) fn precedence_of_token(&self, token: TerminalId) -> Option<Precedence> {
        *self.precedences.get(token)?
    }

    /// What stands for the end of the input among the terminals.
    pub(crate) fn end(&self) -> TerminalId {
        TerminalId::new(self.terminals.len())
    }

    /// All that can come next: the terminals, and then the end of the input.
    pub(crate) fn lookaheads(&self) -> impl Iterator<Item = TerminalId> + Clone + use<> {
        (0..self.lookahead_count()).map(TerminalId::new)
    }

    pub(crate) fn lookahead_count(&self) -> usize {
        self.terminals.len() + 1
    }

    /// An empty set with room for every lookahead.
    pub(crate) fn empty_set(&self) -> TerminalSet {
        TerminalSet::with_capacity(self.lookahead_count())
    }

    /// What stands for S′ → S, the rule that bottom-up parsers add. It comes after the last rule, and is in no list.
    pub(crate) fn added_rule(&self) -> RuleId {
        self.rules.next_idx()
    }

    /// A nonterminal's rules.
    pub(crate) fn alternatives(&self, nonterminal: NonterminalId) -> &[RuleId] {
        &self.alternatives[nonterminal]
    }

    /// For each nonterminal, the rules that have it on the right, once for each place.
    pub(crate) fn uses(&self) -> PerNonterminal<Vec<RuleId>> {
        rule::uses(&self.rules, self.nonterminals.len())
    }

    pub(crate) fn sets(&self) -> &Sets {
        self.sets
            .get_or_init(|| Sets::of(&self.rules, &self.alternatives, self.start, self.end()))
    }

    /// The nonterminals that `from` reaches, itself included, by the rules that are `allowed`.
    pub(crate) fn reach(
        &self,
        from: NonterminalId,
        allowed: impl Fn(&Rule) -> bool,
    ) -> PerNonterminal<bool> {
        sets::reachable(&self.rules, &self.alternatives, from, allowed)
    }

    /// The grammar without the rules that take part in no sentence. Symbols and rules keep their numbers.
    ///
    /// Parsers are built from this, since only then does every prefix that they read begin a sentence.
    pub(crate) fn useful(self: &Arc<Self>) -> Arc<Self> {
        let productive = &self.sets().productive;
        let finishes = |rule: &Rule| rule.nonterminals().all(|n| productive[n]);
        let reached = self.reach(self.start, finishes);
        let is_useful = |rule: &&Rule| reached[rule.left] && finishes(rule);
        let rules: Vec<Rule> = self.rules.iter().filter(is_useful).cloned().collect();
        if rules.len() == self.rules.len() {
            return self.clone();
        }
        Arc::new(Self {
            fingerprint: self.fingerprint().into(),
            ..self.with_rules(rules, self.start)
        })
    }

    /// A hash of the rules and the start symbol. The useful part of a grammar has that of the whole.
    pub(crate) fn fingerprint(&self) -> u64 {
        *self.fingerprint.get_or_init(|| {
            let mut hasher = DefaultHasher::new();
            self.start.hash(&mut hasher);
            for name in self.terminals.iter().chain(self.nonterminals.iter()) {
                name.hash(&mut hasher);
            }
            for rule in &self.rules {
                (rule.left, &rule.right).hash(&mut hasher);
            }
            hasher.finish()
        })
    }

    /// A terminal by its name. Any other token is, to this grammar, the end of the input.
    #[cfg(test)]
    pub(crate) fn column(&self, name: &str) -> TerminalId {
        self.terminals.number(name).unwrap_or(self.end())
    }

    pub(crate) fn name(&self, sym: Sym) -> &Name {
        match sym {
            Sym::T(t) => &self.terminals[t],
            Sym::N(n) => &self.nonterminals[n],
        }
    }

    /// The name of a terminal, or `$` for the end of the input.
    pub(crate) fn token_name(&self, token: TerminalId) -> &str {
        self.terminals.get(token).map_or(END_MARKER, |name| name)
    }

    /// The names in a set of terminals, without the end of the input.
    pub(crate) fn names<'a>(&'a self, set: &'a TerminalSet) -> impl Iterator<Item = &'a Name> {
        set.iter().filter_map(|t| self.terminals.get(t))
    }

    /// The same, each in quotes.
    pub(crate) fn quoted_names(&self, set: &TerminalSet) -> Vec<String> {
        self.names(set).map(|name| quoted(name)).collect()
    }

    /// A terminal, or the end of the input, as a message names it.
    pub(crate) fn describe(&self, token: TerminalId) -> String {
        match self.terminals.get(token) {
            Some(name) => quoted(name),
            None => "the end of the input".into(),
        }
    }

    /// `x y`, or `ε`.
    pub(crate) fn show_form(&self, form: &[Sym]) -> String {
        let names: Vec<&str> = form.iter().map(|&sym| &**self.name(sym)).collect();
        if names.is_empty() {
            "ε".into()
        } else {
            names.join(" ")
        }
    }

    /// `[3] A → x y`.
    pub(crate) fn show_rule(&self, rule: RuleId) -> String {
        let rule = &self.rules[rule];
        let left = &self.nonterminals[rule.left];
        format!("[{}] {left} → {}", rule.number, self.show_form(&rule.right))
    }
}
