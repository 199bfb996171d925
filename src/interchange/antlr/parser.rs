//! The parser's rules as a context-free grammar.

use std::collections::HashSet;

use indexmap::{IndexMap, IndexSet};

use super::ending::{Ending, drop_last_names};
use super::lexer::Lexer;
use super::precedence::{self, TooLarge};
use super::project::Project;
use super::regex::bare;
use super::start::Calls;
use super::syntax::{Count, EOF, Node, Rule, is_token_name};
use crate::interchange::extended::{self, Definition, Expr};
use crate::interchange::format::{self, GrammarRecipe};
use crate::interchange::source::Remark;
use crate::limits;
use crate::model::Error;
use crate::text::{quoted, series};

pub(super) fn recipe(
    project: &mut Project,
    lexer: &Lexer,
    start: Option<&str>,
) -> Result<GrammarRecipe, Error> {
    let calls = Calls::new(&project.parser_rules);
    let remarks = &mut project.remarks;
    let start = calls.start(start, remarks)?;
    let ending = Ending::new(&calls, start);
    let has_lexer = !project.lacks_lexer && !lexer.is_empty();
    let mut translator = Translator {
        calls: &calls,
        lexer,
        tokens: lexer.tokens(),
        eof_is_token: has_lexer && ending.has_inner_eof,
        complements: IndexMap::new(),
    };
    let mut never_made = Vec::new();
    if has_lexer {
        never_made = unmade_tokens(&project.parser_rules, &translator, remarks);
    } else {
        let names = project
            .parser_rules
            .iter()
            .flat_map(Rule::names)
            .map(|name| &name.text);
        translator.tokens.extend(
            names
                .filter(|name| is_token_name(name) && *name != EOF)
                .cloned(),
        );
        if !project.lacks_lexer && !translator.tokens.is_empty() {
            remarks.push(start.source.remark(
                start.name.at,
                "There are no lexer rules, so each token is typed as its name.",
            ));
        }
    }

    let mut definitions = Vec::new();
    let mut start_name = start.name.text.clone();
    if translator.eof_is_token {
        // The token is always there, and may or may not have been read by one of the rules.
        start_name += "-to-EOF";
        let eof = Expr::Terminal(EOF.into()).repeated(0, Some(1));
        let body = Expr::Sequence(vec![Expr::Nonterminal(start.name.text.clone()), eof]);
        definitions.push(Definition {
            name: start_name.clone(),
            body,
        });
    }
    for rule in &project.parser_rules {
        let name = &rule.name.text;
        let ends_input = !ending.inner_rules.contains(name.as_str());
        let alternatives = translator.alternatives(rule, ends_input)?;
        match precedence::layered(name, &alternatives) {
            Ok(layers) => definitions.extend(layers),
            Err(TooLarge) => {
                let sentence = format!(
                    "{} has too many operators, so their precedence is left out. The language is the same.",
                    quoted(name)
                );
                remarks.push(rule.source.remark(rule.name.at, sentence));
                definitions.push(precedence::flat(name, &alternatives));
            }
        }
    }
    definitions.extend(translator.complements.into_values());
    let mut recipe = extended::recipe(&definitions, &start_name)
        .map_err(|halt| Error::about(&start.source.path, halt.to_string()))?;
    recipe.never_made = never_made;
    if has_lexer {
        // The lexer's rules say what a line break is, and may insist on CR LF.
        recipe.exact_input = true;
        recipe.lexer = format::Lexer::Rules(lexer.write(translator.eof_is_token));
    }
    Ok(recipe)
}

/// The tokens that the rules use and the lexer never hands on. One note for each file names them.
fn unmade_tokens(
    rules: &[Rule],
    translator: &Translator,
    remarks: &mut Vec<Remark>,
) -> Vec<String> {
    let mut unmade = IndexSet::new();
    for file in rules.chunk_by(|one, next| one.source.path == next.source.path) {
        let source = &file[0].source;
        let mut first = None;
        let mut listed = Vec::new();
        for node in file.iter().flat_map(Rule::nodes) {
            if let Node::Name(word) | Node::Literal(word) = node
                && let Some(token) = translator.token(node)
                && token != EOF
                && !translator.tokens.contains(token)
                && unmade.insert(token.to_owned())
            {
                let is_first = *first.get_or_insert(word.at) == word.at;
                listed.push(if is_first {
                    quoted(token)
                } else {
                    format!("{} (line {})", quoted(token), source.line(word.at))
                });
            }
        }
        if let Some(at) = first {
            remarks.push(source.remark(
                at,
                format!(
                    "No lexer rule hands the parser the token {}.",
                    series(listed, "or")
                ),
            ));
        }
    }
    unmade.into_iter().collect()
}

struct Translator<'a> {
    calls: &'a Calls<'a>,
    lexer: &'a Lexer,
    /// All that `.` stands for.
    tokens: IndexSet<String>,
    eof_is_token: bool,
    /// A rule for each `.` and `~`, by the tokens that it leaves out.
    complements: IndexMap<Vec<String>, Definition>,
}

impl<'a> Translator<'a> {
    /// The token that a name or a literal stands for.
    fn token<'n>(&self, node: &'n Node) -> Option<&'n str>
    where
        'a: 'n,
    {
        match node {
            Node::Name(name) if is_token_name(&name.text) => Some(&name.text),
            Node::Literal(literal) => Some(&self.lexer.literals[&literal.text]),
            _ => None,
        }
    }

    fn alternatives(
        &mut self,
        rule: &Rule,
        ends_input: bool,
    ) -> Result<Vec<precedence::Alternative>, Error> {
        let mut alternatives = Vec::new();
        for alternative in &rule.alternatives {
            let mut nodes = alternative.elements.clone();
            if ends_input && let Some(last) = nodes.last_mut() {
                drop_last_names(last, &|name| name == EOF);
            }
            alternatives.push(precedence::Alternative {
                elements: self.each(&nodes, rule)?,
                is_right_associative: alternative.is_right_associative,
            });
        }
        Ok(alternatives)
    }

    fn each(&mut self, nodes: &[Node], rule: &Rule) -> Result<Vec<Expr>, Error> {
        nodes.iter().map(|node| self.expr(node, rule)).collect()
    }

    fn expr(&mut self, node: &Node, rule: &Rule) -> Result<Expr, Error> {
        if node.is_named(EOF) && !self.eof_is_token {
            return Ok(Expr::Sequence(Vec::new()));
        }
        if let Some(token) = self.token(node) {
            return Ok(Expr::Terminal(token.into()));
        }
        Ok(match node {
            Node::Name(name) if self.calls.rule(&name.text).is_some() => {
                Expr::Nonterminal(name.text.clone())
            }
            Node::Name(name) => {
                return Err(rule.error(name.at, self.calls.no_such_rule(&name.text)));
            }
            Node::Sequence(parts) => Expr::Sequence(self.each(parts, rule)?),
            Node::Choice(parts) => Expr::Choice(self.each(parts, rule)?),
            Node::Repeat { item, count, .. } => {
                let item = self.expr(item, rule)?;
                match count {
                    Count::Optional => item.repeated(0, Some(1)),
                    Count::Any => item.repeated(0, None),
                    Count::AtLeastOne => item.repeated(1, None),
                }
            }
            Node::Any => self.complement(Vec::new(), rule)?,
            Node::Not { item, at } => {
                let members = match bare(item) {
                    Node::Choice(parts) => parts,
                    one => std::slice::from_ref(one),
                };
                let excluded: Option<Vec<String>> = members
                    .iter()
                    .map(|member| self.token(bare(member)).map(String::from))
                    .collect();
                let excluded = excluded.ok_or_else(|| {
                    rule.error(*at, "in a parser rule, ‘~’ must stand before single tokens")
                })?;
                self.complement(excluded, rule)?
            }
            Node::Literal(_) | Node::AnyCase(_) | Node::Set(_) => {
                unreachable!("a parser rule has only tokens")
            }
        })
    }

    /// The nonterminal for any one token but these.
    fn complement(&mut self, excluded: Vec<String>, rule: &Rule) -> Result<Expr, Error> {
        if let Some(known) = self.complements.get(&excluded) {
            return Ok(Expr::Nonterminal(known.name.clone()));
        }
        let count = self.complements.len() + 1;
        limits::within(
            count.saturating_mul(self.tokens.len()),
            limits::GRAMMAR_RULES,
            "the number of rules for ‘.’ and ‘~’",
        )
        .map_err(|halt| rule.error(rule.name.at, halt.to_string()))?;
        let name = match &excluded[..] {
            [] => "any-token".into(),
            [one] if is_token_name(one) && one.chars().all(|c| c.is_alphanumeric() || c == '_') => {
                format!("not-{one}")
            }
            _ => format!("other-token-{count}"),
        };
        let left_out: HashSet<&String> = excluded.iter().collect();
        let others = self.tokens.iter().filter(|token| !left_out.contains(token));
        let mut choices: Vec<Expr> = others.cloned().map(Expr::Terminal).collect();
        if choices.is_empty() {
            // A rule that only leads to itself derives nothing.
            choices.push(Expr::Nonterminal(name.clone()));
        }
        self.complements.insert(
            excluded,
            Definition {
                name: name.clone(),
                body: Expr::Choice(choices),
            },
        );
        Ok(Expr::Nonterminal(name))
    }
}
