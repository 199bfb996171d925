//! The LL(1) component.

use std::sync::Arc;

use super::calling;
use super::lr::REPLACEMENTS;
use crate::block_kit::calls::CALLS;
use crate::block_kit::component;
use crate::block_kit::component::{
    COMPONENT, LEFT_PARSE, PARSED, PARSER_INPUTS, REMAINING, STEPS, TREE,
};
use crate::block_kit::context::Same;
use crate::block_kit::trace::Snapshot;
use crate::block_kit::{
    BlockDef, Cx, Mechanism, Page, ParamDef, ParamKind, Section, Stop, Value, View, tables,
};
use crate::blocks::analysis::advice::{self, SEE_CONFLICTS};
use crate::grammar::{Grammar, Sym, TerminalId, TerminalSet};
use crate::parse::ll::Stacked;
use crate::parse::{Move, Parse, Tree, Watch, calls, ll, record};
use crate::text::{Alphabet, Symbols, quoted, with_ids};

pub(crate) const BLOCK: BlockDef = BlockDef {
    name: "LlParser",
    label: "LL Parser",
    aliases: "LL(1), LL1, top-down, predictive, recursive descent",
    help: "Reads top-down, by an LL(1) grammar, as far as the tokens can begin a sentence. It accepts if that is a \
           sentence, an end symbol follows, and its restrictions hold.",
    params: &[
        ParamDef::new(
            "running_sync",
            ParamKind::Flag(false),
            "Stop as soon as erasing the stack would bring the steps to a number in Sync+. This takes half of ww.",
        ),
        ParamDef::new(
            "keep_start",
            ParamKind::Flag(false),
            "Keep the start symbol on the stack, under the preset.",
        ),
        CALLS,
    ],
    inputs: PARSER_INPUTS,
    outputs: &[PARSED, REMAINING, STEPS, LEFT_PARSE, TREE],
    run,
    sections: &[
        Section::new("Conflicts", |cx| advice::ll_conflicts(cx, &REPLACEMENTS)).open(),
        Section::new("Table", shown_table),
    ],
    trace: Some(trace),
    scout: Some(|cx, targets| {
        calling::scout(cx, targets, |cx, grammar| {
            table(cx, grammar).map(calls::Table::Ll)
        })
    }),
    mechanism: Some(mechanism),
    ..COMPONENT
};

fn shown_table(cx: &mut Cx) -> Result<Vec<View>, Stop> {
    let useful = advice::grammar(cx)?.useful();
    Ok(vec![tables::ll(&useful)?.into()])
}

fn table(cx: &mut Cx, grammar: &Arc<Grammar>) -> Result<Arc<ll::Table>, Stop> {
    cx.cached(Same(grammar.clone()), || {
        ll::Table::new(grammar)
            .map(Arc::new)
            .map_err(|refusal| match refusal {
                ll::Refusal::Conflict { .. } => Stop::Error(format!("{refusal}; {SEE_CONFLICTS}")),
                ll::Refusal::Halt(halt) => halt.into(),
            })
    })
}

fn mechanism(cx: &mut Cx) -> Result<Option<Mechanism>, Stop> {
    if cx.block.flag("running_sync") {
        return Ok(None);
    }
    Ok(Some(Mechanism::Ll(table(cx, &cx.input("grammar")?)?)))
}

/// Everything that one parse needs.
struct Job {
    table: Arc<ll::Table>,
    tokens: Symbols,
    columns: Arc<[TerminalId]>,
    stack: Vec<Stacked>,
    /// Symbols of the preset that the grammar lacks. Their columns come after the end's.
    foreign: Alphabet,
    sync: Vec<u64>,
}

impl Job {
    fn new(cx: &mut Cx) -> Result<Self, Stop> {
        let grammar: Arc<Grammar> = cx.input("grammar")?;
        let table = table(cx, &grammar)?;
        let running = cx.block.flag("running_sync") && cx.is_wired("sync");
        let starts = !cx.is_wired("preset") || cx.block.flag("keep_start");
        if starts && !running {
            component::check_handover(cx, &table.grammar)?;
        }
        let tokens = component::tokens(cx)?;
        let columns = component::columns(cx, &grammar, &tokens)?;
        let mut sync = Vec::new();
        if running {
            sync.extend(cx.input::<Arc<Vec<u64>>>("sync")?.iter());
            sync.sort_unstable();
        }
        let mut stack = Vec::with_capacity(32);
        if starts {
            stack.push(Stacked::new(Sym::N(grammar.start)));
        }
        let mut job = Self {
            table,
            tokens,
            columns,
            stack,
            foreign: Alphabet::default(),
            sync,
        };
        if let Some(preset) = cx.optional("preset") {
            job.push_preset(&grammar, &preset);
        }
        Ok(job)
    }

    fn push_preset(&mut self, grammar: &Grammar, preset: &Symbols) {
        // Each name is looked up once, and only if it occurs: a Tokenizer's alphabet has all of ASCII.
        let mut symbols = vec![None; preset.alphabet().len()];
        for index in (0..preset.len()).rev() {
            let symbol = symbols[preset.id(index)].get_or_insert_with(|| {
                let name = preset.name(index);
                let nonterminal = grammar.nonterminals.number(name).map(Sym::N);
                let known = nonterminal.or(grammar.terminals.number(name).map(Sym::T));
                let foreign = || Sym::T(grammar.end() + 1 + self.foreign.add(name));
                Stacked::new(known.unwrap_or_else(foreign))
            });
            self.stack.push(*symbol);
        }
        let columns = Arc::make_mut(&mut self.columns);
        for (index, name) in self.foreign.iter().enumerate() {
            // Number 0 is the end marker, which is never read.
            if let Some(id @ 1..) = self.tokens.alphabet().number(name) {
                columns[id] = grammar.end() + 1 + index;
            }
        }
    }

    fn parse(&self, cx: &Cx, watch: &mut impl Watch<Stacked>) -> Result<Parse, Stop> {
        let stack = self.stack.clone();
        let columns = &*self.columns;
        Ok(with_ids!(self.tokens, |ids| self.table.run(
            stack,
            ids.map(|id| columns[id]),
            &self.sync,
            watch,
            cx.cancel
        ))?)
    }

    fn expected(&self, cx: &Cx, read: usize) -> Result<Vec<String>, Stop> {
        let mut expected = TerminalSet::new();
        self.parse(cx, &mut self.table.expecting(read, &mut expected))?;
        // Running sync may have refused a token that the grammar would take.
        let found = self.columns[self.tokens.id(read)];
        let others = expected.iter().filter(|&column| column != found);
        Ok(others
            .map(|column| quoted(self.name(Sym::T(column))))
            .collect())
    }

    fn name(&self, sym: Sym) -> &str {
        let grammar = &self.table.grammar;
        match sym {
            Sym::T(column) if column > grammar.end() => {
                &self.foreign[column.index() - grammar.lookahead_count()]
            }
            _ => grammar.name(sym),
        }
    }
}

fn run(cx: &mut Cx) -> Result<(), Stop> {
    let is_listed = cx.wants("left_parse") || cx.wants("tree");
    // For a verdict on one word of many, all is at hand from the word before.
    if let Some((table, columns, tokens)) =
        component::at_hand::<ll::Table>(cx).filter(|_| !is_listed && !cx.block.flag("running_sync"))
    {
        let stack = table.start();
        let parse = with_ids!(tokens, |ids| table.run_plain(
            &stack,
            ids.map(|id| columns[id]),
            cx.cancel
        ))?;
        component::check_stop(cx, tokens, &parse, |_| Ok(Vec::new()))?;
        component::check_counts(cx, parse.steps)?;
        component::accept(cx, tokens, parse.read, Some(parse.steps));
        return Ok(());
    }
    let job = Job::new(cx)?;
    let mut rules = Vec::new();
    let listed = is_listed || component::is_tracked(cx);
    let parse = if listed {
        job.parse(cx, &mut record(&job.table.grammar, &mut rules))?
    } else if job.sync.is_empty() && job.foreign.is_empty() {
        let columns = &*job.columns;
        with_ids!(job.tokens, |ids| job.table.run_plain(
            &job.stack,
            ids.map(|id| columns[id]),
            cx.cancel
        ))?
    } else {
        job.parse(cx, &mut ())?
    };
    crate::parse::check_recorded(&rules)?;
    component::check_stop(cx, &job.tokens, &parse, |cx| job.expected(cx, parse.read))?;
    component::check_counts(cx, parse.steps)?;
    component::check_track(cx, &rules)?;
    component::accept(cx, &job.tokens, parse.read, Some(parse.steps));
    if !listed {
        return Ok(());
    }
    let rules = Arc::new(rules);
    if cx.wants("tree") {
        let form: Vec<Sym> = job.stack.iter().rev().map(|symbol| symbol.sym()).collect();
        let tree = Tree::from_form(
            &cx.input("grammar")?,
            form,
            rules.clone(),
            job.tokens.slice(0..parse.read),
        );
        cx.output("tree", Value::Tree(Arc::new(tree)));
    }
    cx.output("left_parse", Value::IntList(rules));
    Ok(())
}

fn trace(cx: &mut Cx, step: usize) -> Result<Page, Stop> {
    let job = Job::new(cx)?;
    let mut shot = Snapshot::of_step(step);
    job.parse(cx, &mut shot)?;
    let grammar = &job.table.grammar;
    let mut page = shot.top_down(
        &job.tokens,
        |symbol| job.name(symbol.sym()).into(),
        |rule| grammar.show_rule(rule),
    );
    // Any token that the grammar does not know acts as the end.
    let column = tables::column(job.columns[job.tokens.id(shot.read)].min(grammar.end()));
    let mut cell = shot
        .stack
        .last()
        .and_then(|top| top.sym().nonterminal())
        .map(|row| (row.index(), column));
    let table = cx.cached(Same(job.table.clone()), || {
        Ok(Arc::new(tables::ll(grammar)?))
    });
    if let (Ok(table), Some((row, column)), Move::Apply(rule)) = (&table, cell, shot.next) {
        let entry = &table.rows[row][column];
        let name = quoted(&table.rows[row][0]);
        if *entry != grammar.rules[rule].number.to_string() {
            let why = if entry.is_empty() {
                format!(
                    "The table has no rule for {name} here, so it is erased, and the parser may hand over."
                )
            } else {
                format!("Running sync erases {name}, where the table would go on by rule {entry}.")
            };
            page.views.push(View::Text(why));
            cell = None;
        }
    }
    if let Ok(table) = table {
        page.views.push(View::Table(table, cell));
    }
    Ok(page)
}
