//! The report as JSON.
//!
//! For a large grammar, the sets of tokens name a million of them. So they stay sets until they are written.

use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::explained::explanations;
use crate::blocks::{delimiters, report};
use crate::grammar::{
    Grammar, NonterminalId, Pair, PerNonterminal, RuleId, TerminalId, TerminalSet,
};
use crate::limits::{Cancel, Halt};
use crate::parse::analysis::{Analysis, Class, Count};

/// What is past a limit is null.
#[derive(Serialize)]
pub(super) struct Json<'a> {
    start: &'a str,
    nullable: Vec<&'a str>,
    first: Keyed<'a>,
    follow: Keyed<'a>,
    last: Keyed<'a>,
    #[serde(flatten)]
    findings: Value,
    precede: Keyed<'a>,
    pairs: Option<Vec<NamedPair<'a>>>,
    separable: Option<Vec<&'a str>>,
    inseparable: Option<Value>,
}

/// [`report::sorted`] or [`report::sorted_before`].
type Naming = for<'a> fn(&'a Grammar, &TerminalSet) -> Vec<&'a str>;

/// A set, which is written as a list of names.
struct Tokens<'a> {
    grammar: &'a Grammar,
    set: TerminalSet,
    naming: Naming,
}

impl Serialize for Tokens<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (self.naming)(self.grammar, &self.set).serialize(serializer)
    }
}

/// A set for each nonterminal, under its name.
struct Keyed<'a>(Vec<(&'a str, Tokens<'a>)>);

impl<'a> Keyed<'a> {
    fn new(grammar: &'a Grammar, sets: PerNonterminal<TerminalSet>, naming: Naming) -> Self {
        let names = grammar.nonterminals.iter().map(|name| &**name);
        let tokens = |set| Tokens {
            grammar,
            set,
            naming,
        };
        Self(names.zip(sets.into_iter().map(tokens)).collect())
    }
}

impl Serialize for Keyed<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, tokens)| (name, tokens)))
    }
}

#[derive(Serialize)]
struct NamedPair<'a> {
    rule: u32,
    position: usize,
    symbol: &'a str,
    before: Tokens<'a>,
    after: Tokens<'a>,
}

impl<'a> NamedPair<'a> {
    fn new(grammar: &'a Grammar, pair: Pair) -> Self {
        let tokens = |set, naming: Naming| Tokens {
            grammar,
            set,
            naming,
        };
        Self {
            rule: grammar.rules[pair.rule].number,
            position: pair.position,
            symbol: &grammar.nonterminals[pair.symbol],
            before: tokens(pair.before, report::sorted_before),
            after: tokens(pair.after, report::sorted),
        }
    }
}

pub(super) fn as_json<'a>(analysis: &'a Analysis, cancel: &Cancel) -> Result<Json<'a>, Halt> {
    let grammar = &analysis.grammar;
    let sets = grammar.sets();
    let all = || grammar.nonterminals.indices();
    let findings = findings(analysis, cancel)?;
    let named = |pair| NamedPair::new(grammar, pair);
    let pairs = delimiters::pairs(grammar).ok();
    let obstacles = delimiters::obstacles(grammar, cancel).ok();
    let separable = obstacles
        .as_ref()
        .map(|obstacles| names(grammar, all().filter(|&n| obstacles[n].is_none())));
    let inseparable = obstacles.map(|obstacles| {
        let described = |n| Some((&*grammar.nonterminals[n], obstacles[n]?.describe(grammar)));
        all().filter_map(described).collect()
    });
    Ok(Json {
        start: &grammar.nonterminals[grammar.start],
        nullable: names(grammar, all().filter(|&n| sets.nullable[n])),
        first: Keyed::new(grammar, sets.first.clone(), report::sorted),
        follow: Keyed::new(grammar, sets.follow.clone(), report::sorted),
        last: Keyed::new(grammar, grammar.last(), report::sorted),
        findings,
        precede: Keyed::new(grammar, grammar.precede(), report::sorted_before),
        pairs: pairs.map(|pairs| pairs.into_iter().map(named).collect()),
        separable,
        inseparable,
    })
}

fn names(grammar: &Grammar, found: impl IntoIterator<Item = NonterminalId>) -> Vec<&str> {
    let mut names: Vec<&str> = found
        .into_iter()
        .map(|n| &*grammar.nonterminals[n])
        .collect();
    names.sort_unstable();
    names
}

/// The keys whose values are short: oddities, classes, conflicts and sentences.
fn findings(analysis: &Analysis, cancel: &Cancel) -> Result<Value, Halt> {
    let grammar = &analysis.grammar;
    let word = |word: &Vec<TerminalId>| {
        json!(
            word.iter()
                .map(|&token| grammar.token_name(token))
                .collect::<Vec<_>>()
        )
    };
    let kinds = |count: Count| json!({"shift_reduce": count.shift_reduce, "reduce_reduce": count.reduce_reduce});
    let mut json = json!({});
    for (key, _, found) in report::oddities(grammar) {
        json[key] = json!(names(grammar, found));
    }
    for class in Class::ALL {
        json["classes"][class.key()] = json!(analysis.is(class));
    }
    json["states"]["lr0"] = json!(analysis.items.sets.len());
    if let Some(states) = analysis.lr1_states {
        json["states"]["lr1"] = json!(states);
    }
    for class in Class::ALL {
        if let Some(count) = analysis.count(class) {
            json["conflicts"][class.key()] = if class == Class::Ll1 {
                json!({"cells": count.cells})
            } else {
                kinds(count)
            };
        }
    }
    json["after_precedence"]["lalr1"] = kinds(Count::as_bison(&analysis.lalr));
    let numbers = |rules: &[RuleId]| -> Vec<u32> {
        rules
            .iter()
            .map(|&rule| {
                analysis
                    .useful()
                    .rules
                    .get(rule)
                    .map_or(0, |rule| rule.number)
            })
            .collect()
    };
    for (class, explanation) in explanations(analysis, cancel)? {
        let listed = explanation.listed.iter().map(|conflict| {
            json!({
                "state": conflict.state.map(|state| state.index()),
                "tokens": word(&conflict.tokens),
                "rules": numbers(&conflict.rules),
                "shifts": numbers(&conflict.shifts),
                "input": conflict.input.as_ref().map(word),
            })
        });
        json["explained"][class.key()] = listed.collect();
    }
    json["examples"] = report::sentences(grammar, cancel)?
        .iter()
        .map(word)
        .collect();
    let trees = report::two_trees(analysis, cancel)?;
    json["ambiguous"] = json!(trees.as_ref().map(|trees| {
        trees[0]
            .leaves
            .names()
            .map(|name| &**name)
            .collect::<Vec<_>>()
    }));
    Ok(json)
}
