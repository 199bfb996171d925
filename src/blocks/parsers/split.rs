//! The component that shares its work among threads.

use std::sync::Arc;

use crate::block_kit::component;
use crate::block_kit::component::{
    COMPONENT, END, GRAMMAR, MAX_STEPS, MIN_STEPS, NOT_SYNC, PARSED, REMAINING, STEPS, SYNC,
    TOKENS, TREE,
};
use crate::block_kit::context::Same;
use crate::block_kit::trace::Snapshot;
use crate::block_kit::{
    BlockDef, Cx, Page, Param, ParamDef, ParamKind, Section, Stop, Table, Value, View,
};
use crate::grammar::{Grammar, NonterminalId, Sym, TerminalId};
use crate::parse::split;
use crate::parse::split::{Inner, InnerId, Input, Method, Plan, Refusal};
use crate::parse::{Move, Parse, Tree};
use crate::text::{
    Diagnostic, Ids, Symbols, counted, did_you_mean, grouped, printable, quoted, split_csv,
};

pub(crate) const BLOCK: BlockDef = BlockDef {
    name: "SplitParser",
    label: "Split Parser",
    aliases: "parallel, threads",
    help: "Reads top-down, and hands each stretch of a separable nonterminal to an inner parser, on several threads. \
           Only the rest of the grammar must be LL(1). It stops and accepts as one parser for the whole grammar would.",
    params: &[
        ParamDef::new(
            "at",
            ParamKind::Line(""),
            "The nonterminals to hand over, with commas between them. Empty means the outermost separable ones.",
        ),
        ParamDef::new(
            "inner",
            ParamKind::Choice(&["Auto", "Ll", "Lr", "Precedence"]),
            "What parses the stretches. Lr is LALR(1) with precedence, and Auto takes the first that fits.",
        ),
    ],
    inputs: &[TOKENS, GRAMMAR, END, SYNC, NOT_SYNC, MIN_STEPS, MAX_STEPS],
    outputs: &[PARSED, REMAINING, STEPS, TREE],
    run,
    sections: &[Section::new("Stretches", section).open()],
    trace: Some(trace),
    ..COMPONENT
};

/// So many stretches are listed, and so many tokens of each.
const LISTED: usize = 200;
const SHOWN: usize = 12;

/// The nonterminals that `at` names.
fn named(text: &str, grammar: &Grammar) -> Result<Vec<NonterminalId>, Diagnostic> {
    let number = |(name, span): (String, _)| {
        grammar.nonterminals.number(&name).ok_or_else(|| {
            let meant = did_you_mean(&name, grammar.nonterminals.iter().map(|name| &**name));
            Diagnostic::new(
                span,
                format!("{} is no nonterminal; {meant}", quoted(&name)),
            )
        })
    };
    split_csv(text)?.into_iter().map(number).collect()
}

fn plan(cx: &mut Cx) -> Result<Arc<Plan>, Stop> {
    let grammar = cx.input::<Arc<Grammar>>("grammar")?;
    let cancel = cx.cancel;
    let at = named(cx.block.text("at"), &grammar).map_err(|fault| cx.fault("at", fault))?;
    let methods: &'static [Method] = match cx.block.get("inner") {
        Some(Param::Choice("Ll")) => &[Method::Ll],
        Some(Param::Choice("Lr")) => &[Method::Lr],
        Some(Param::Choice("Precedence")) => &[Method::Precedence],
        _ => &[Method::Ll, Method::Lr, Method::Precedence],
    };
    cx.cached(
        (Same(grammar.clone()), at.clone(), methods),
        || match Plan::new(&grammar, &at, methods, cancel) {
            Ok(plan) => Ok(Arc::new(plan)),
            Err(Refusal::Halt(halt)) => Err(halt.into()),
            Err(other) => Err(Stop::Error(other.to_string())),
        },
    )
}

/// Everything that one parse needs.
struct Job {
    plan: Arc<Plan>,
    tokens: Symbols,
    columns: Arc<[TerminalId]>,
}

/// Runs `$body` with `$input` the tokens, compiled once for each width.
macro_rules! with_input {
    ($job:expr, |$input:ident| $body:expr) => {
        match $job.tokens.raw() {
            (Ids::Narrow(ids), range) => {
                let $input = Input {
                    ids: &ids[range],
                    columns: &$job.columns,
                };
                $body
            }
            (Ids::Wide(ids), range) => {
                let $input = Input {
                    ids: &ids[range],
                    columns: &$job.columns,
                };
                $body
            }
        }
    };
}

impl Job {
    fn new(cx: &mut Cx) -> Result<Self, Stop> {
        let plan = plan(cx)?;
        component::check_handover(cx, &plan.useful)?;
        let tokens = component::tokens(cx)?;
        let columns = component::columns(cx, &plan.whole, &tokens)?;
        Ok(Self {
            plan,
            tokens,
            columns,
        })
    }

    fn show(&self, at: usize, stretch: &Parse) -> String {
        printable(&Value::SymbolList(self.tokens.slice(at..at + stretch.read)).show(SHOWN)).into()
    }
}

fn run(cx: &mut Cx) -> Result<(), Stop> {
    let job = Job::new(cx)?;
    let mut rules = Vec::new();
    let listed = cx.wants("tree");
    let plan = &job.plan;
    let parse = with_input!(job, |input| plan.parse(
        input,
        listed.then_some(&mut rules),
        split::BATCH,
        cx.cancel
    ))?;
    component::check_stop(cx, &job.tokens, &parse, |cx| {
        let expected = with_input!(job, |input| plan.expected(input, parse.read, cx.cancel))?;
        Ok(plan.whole.quoted_names(&expected))
    })?;
    component::check_counts(cx, parse.steps)?;
    component::accept(cx, &job.tokens, parse.read, Some(parse.steps));
    if listed {
        component::derived(cx, &plan.whole, rules, job.tokens.slice(0..parse.read));
    }
    Ok(())
}

fn label(inner: &Inner) -> &'static str {
    match inner.method {
        Method::Ll => "LL parser",
        Method::Lr => "LR parser",
        Method::Precedence => "precedence parser",
    }
}

fn section(cx: &mut Cx) -> Result<Vec<View>, Stop> {
    let plan = plan(cx)?;
    let name = |inner: &Inner| plan.whole.nonterminals[inner.symbol].to_string();
    let mut counts = vec![0; plan.inners.len()];
    let mut rows = Vec::new();
    // Who parses what is worth showing even while there are no tokens.
    match Job::new(cx) {
        Ok(job) => {
            let mut tell = |inner: InnerId, at: usize, stretch: &Parse| {
                counts[inner.index()] += 1;
                if rows.len() < LISTED {
                    let steps = if stretch.sentence {
                        grouped(stretch.steps)
                    } else {
                        "stuck".into()
                    };
                    rows.push(vec![
                        name(&plan.inners[inner]),
                        steps,
                        job.show(at, stretch),
                        job.tokens.place(at),
                    ]);
                }
            };
            with_input!(job, |input| plan.watch(
                input,
                &mut (),
                &mut tell,
                cx.cancel
            ))?;
        }
        Err(Stop::Blocked) => {}
        Err(stop) => return Err(stop),
    }
    let fact = |(inner, &count): (&Inner, &usize)| {
        let noun = if count == 1 { "stretch" } else { "stretches" };
        let waits = if inner.is_delimited {
            ""
        } else {
            ", which the controller waits for"
        };
        (
            name(inner),
            format!(
                "{} {noun}, by the {}{waits}",
                grouped(count as u64),
                label(inner)
            ),
        )
    };
    let mut views = vec![View::Facts(
        plan.inners.iter().zip(&counts).map(fact).collect(),
    )];
    if !rows.is_empty() {
        views.push(
            Table::new(
                ["", "Steps", "Tokens", "From"].map(String::from).into(),
                rows,
            )
            .into(),
        );
    }
    if counts.iter().sum::<usize>() > LISTED {
        views.push(View::Text(format!("These are the first {LISTED}.")));
    }
    Ok(views)
}

/// The controller's moves. A whole stretch is one of them.
fn trace(cx: &mut Cx, step: usize) -> Result<Page, Stop> {
    let job = Job::new(cx)?;
    let mut shot = Snapshot::of_step(step);
    let plan = &job.plan;
    let outer = &job.plan.outer;
    with_input!(job, |input| plan.watch(
        input,
        &mut shot,
        |_, _, _| {},
        cx.cancel
    ))?;
    let mut page = shot.top_down(
        &job.tokens,
        |symbol| outer.name(symbol.sym()).to_string(),
        |rule| outer.show_rule(rule),
    );
    let Some(View::Facts(facts)) = page.views.first_mut() else {
        return Ok(page);
    };
    // The controller alone cannot count them.
    facts.retain(|(heading, _)| heading != "Rules applied");
    let Move::Apply(rule) = shot.next else {
        return Ok(page);
    };
    let Some(index) = plan
        .inners
        .position(|inner| inner.symbol == outer.rules[rule].left)
    else {
        return Ok(page);
    };
    let inner = &plan.inners[index];
    let at = shot.read;
    let (stretch, rules) = with_input!(job, |input| plan.stretch(index, input, at, cx.cancel))?;
    let result = if stretch.sentence {
        format!(
            "{} in {}",
            counted(stretch.read, "token"),
            counted(stretch.steps as usize, "step")
        )
    } else {
        format!("stuck on {}", job.tokens.describe(at + stretch.read))
    };
    let name = printable(&outer.nonterminals[inner.symbol]);
    facts.retain(|(heading, _)| heading != "Next");
    facts.push((
        "Next".into(),
        format!("hand {name} to the {}", label(inner)),
    ));
    facts.push((
        "Stretch".into(),
        format!("{}  ({result})", job.show(at, &stretch)),
    ));
    if stretch.sentence {
        let leaves = job.tokens.slice(at..at + stretch.read);
        page.views.push(View::Tree(Arc::new(Tree::from_form(
            &plan.whole,
            vec![Sym::N(inner.symbol)],
            rules.into(),
            leaves,
        ))));
    }
    Ok(page)
}
