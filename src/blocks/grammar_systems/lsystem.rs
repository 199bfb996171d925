//! The component for 0L, E0L and ET0L systems.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::counting::Derived;
use super::searched::{self, Searched};
use super::shared::{self, LIMIT, SYSTEM};
use crate::block_kit::context::Same;
use crate::block_kit::{BlockDef, Cx, Page, ParamDef, ParamKind, Section, Stop, Table, View};
use crate::blocks::sources::grammar::SPACING;
use crate::grammar_systems::lsystem::{
    self, Chart, Contextual, Derivation, LSystem, Method, TableId, cyk, top_down, words,
};
use crate::grammar_systems::{
    Counts, Dialect, Form, Goal, MASTER, Step, Symbol, System, Undecided,
};
use crate::limits::{self, Halt};
use crate::text::{Diagnostic, Symbols, counted, quoted, series};

pub(crate) const BLOCK: BlockDef = BlockDef {
    name: "LSystemParser",
    label: "L-System",
    aliases: "Lindenmayer, 0L, D0L, E0L, ET0L, OL",
    help: "A 0L, E0L or ET0L system: a step picks a table and rewrites every symbol at once. A symbol with no rule \
           there blocks the step, so a terminal that should stay needs a -> a. A rule may have a context, as in \
           b < a > c -> d.",
    params: &[
        shared::system(
            "axiom A B\n[grow]\nA -> a A, B -> b B\na -> a, b -> b\n[stop]\nA -> a, B -> b\na -> a, b -> b",
        ),
        ParamDef::new(
            "method",
            ParamKind::Choice(&["Cyk", "TopDown"]),
            "Cyk works backwards from the word, and always ends. TopDown derives forwards, and may stay undecided \
             where erasable symbols multiply. A system with context is always derived forwards.",
        ),
        ParamDef::new(
            "terminals",
            ParamKind::Line(""),
            "The symbols that words are made of, with spaces between. If empty, those that do not start with a capital.",
        ),
        SPACING,
        LIMIT,
    ],
    outputs: &shared::outputs(
        "The fewest steps of a derivation that meets the restrictions. A step is one use of a table.",
    ),
    run,
    sections: &[Section::new("Words", list).with_length()],
    trace: Some(trace),
    ..SYSTEM
};

pub(super) fn dialect() -> Dialect {
    Dialect {
        is_l_system: true,
        ..Dialect::default()
    }
}

/// The most tokens for which a CYK table is shown.
const SHOWN: usize = 200;
/// The most names in a message.
const NAMED: usize = 5;
/// The most tokens of a word in a message.
const QUOTED_TOKENS: usize = 12;
/// The most tables in a CYK table's legend.
const NAMED_TABLES: usize = 8;

struct Prepared {
    /// For its names.
    written: System,
    system: LSystem,
    /// If a rule has a context, this decides in place of `system`.
    contextual: Option<Arc<Contextual>>,
    /// The family, and the terminals that lack a rule.
    remark: String,
}

impl Prepared {
    fn kept(cx: &mut Cx) -> Result<Arc<Self>, Stop> {
        let listed = cx.block.text("terminals");
        shared::prepared(cx, dialect(), |written| Self::new(written, listed))
    }

    /// With the warnings about it.
    fn of(cx: &mut Cx) -> Result<Arc<Self>, Stop> {
        let listed = cx.block.text("terminals");
        let prepared = Self::kept(cx)?;
        if cx.speaks() {
            // `<name>` has its signs at the ends.
            let has_inner_sign = |name: &str| name.trim_matches(['<', '>']).contains(['<', '>']);
            if let Some(name) = prepared
                .written
                .nonterminals
                .iter()
                .find(|it| has_inner_sign(it))
            {
                cx.warn(format!(
                    "{} is read as one symbol; a context needs spaces, as in b < a > c",
                    quoted(name)
                ));
            }
            let unknown = listed
                .split_whitespace()
                .filter(|name| prepared.written.symbol(name).is_none());
            for name in unknown.take(NAMED) {
                cx.warn(format!(
                    "{} is listed as a terminal, but is not in the system",
                    quoted(name)
                ));
            }
        }
        Ok(prepared)
    }

    fn new(written: System, listed: &str) -> Result<Self, Diagnostic> {
        if let Some(word) = written.first_setting() {
            let name = quoted(&word.text);
            return Err(word.fault(format!(
                "a table's header holds only its name, so {name} does not belong"
            )));
        }
        let listed: BTreeSet<&str> = listed.split_whitespace().collect();
        let is_letter = |name: &str| {
            if listed.is_empty() {
                !name.starts_with(char::is_uppercase)
            } else {
                listed.contains(name)
            }
        };
        let mut system = LSystem {
            terminals: written
                .symbols()
                .map(|symbol| is_letter(written.name(symbol)))
                .collect(),
            axiom: written.components[MASTER].axiom.clone(),
            tables: Default::default(),
        };
        for component in &written.components {
            let rules = component
                .rules
                .iter()
                .map(|rule| (rule.left, rule.right.clone()));
            system.tables.push(lsystem::Table::new(rules));
        }
        let has_context = written.rules().any(|rule| rule.has_context());
        let contextual = || Contextual::new(written.clone(), system.terminals.clone());
        Ok(Self {
            contextual: has_context.then(|| Arc::new(contextual())),
            remark: remark(&written, &system),
            written,
            system,
        })
    }

    fn table_name(&self, table: TableId) -> &str {
        &self.written.components[table].name
    }

    fn steps(&self, derivation: &Derivation) -> Result<Vec<Step>, Halt> {
        let mut steps = vec![Step::first(vec![self.system.axiom.clone()])];
        for step in derivation.steps.clone()? {
            steps.push(Step {
                by: self.table_name(step.table).into(),
                note: String::new(),
                forms: vec![step.form],
            });
        }
        Ok(steps)
    }

    fn show_cell(&self, chart: &Chart, start: usize, end: usize) -> String {
        let deriving = self
            .system
            .symbols()
            .filter(|&symbol| chart.derives(symbol, start, end));
        let names: Vec<&str> = deriving
            .map(|symbol| &**self.written.name(symbol))
            .collect();
        if names.is_empty() {
            "·".into()
        } else {
            names.join(" ")
        }
    }

    /// A row for each length, from that of the empty word, and a column for each start.
    fn show_chart(&self, chart: &Chart, word: &[Symbol]) -> Table {
        let mut head = vec!["length".to_owned()];
        head.extend(
            word.iter()
                .map(|&token| self.written.name(token).to_string()),
        );
        if word.is_empty() {
            head.push("ε".into());
        }
        let mut rows = Vec::new();
        for length in 0..=word.len() {
            // The same symbols derive the empty word at every start, so it is shown once.
            let last_start = if length == 0 { 0 } else { word.len() - length };
            let mut row = vec![length.to_string()];
            row.extend((0..=last_start).map(|start| self.show_cell(chart, start, start + length)));
            row.resize(head.len(), String::new());
            rows.push(row);
        }
        Table::new(head, rows)
    }

    /// What the chart for these last tables of a derivation shows.
    fn legend(&self, tables: &[TableId]) -> String {
        if tables.is_empty() {
            return "no step is left, so each token derives itself".into();
        }
        let mut names: Vec<&str> = tables
            .iter()
            .take(NAMED_TABLES)
            .map(|&table| self.table_name(table))
            .collect();
        if tables.len() > NAMED_TABLES {
            names.push("…");
        }
        format!(
            "what derives each stretch in the {} left: {}",
            counted(tables.len(), "step"),
            names.join(", ")
        )
    }
}

impl Searched for Contextual {
    fn of(cx: &mut Cx) -> Result<Arc<Self>, Stop> {
        let contextual = Prepared::kept(cx)?.contextual.clone();
        Ok(contextual.expect("the block has seen a context"))
    }

    fn system(&self) -> &System {
        &self.system
    }

    fn remark(&self) -> String {
        format!("{} system", self.family())
    }

    fn letters(&self) -> BTreeSet<Symbol> {
        let symbols = self.system.symbols();
        symbols.filter(|&symbol| self.terminals[symbol]).collect()
    }
}

fn remark(written: &System, system: &LSystem) -> String {
    let family = system.family();
    let Some(table) = system
        .symbols()
        .find_map(|symbol| system.blocked_by(symbol))
    else {
        return format!("{family} system");
    };
    let lacking: Vec<Symbol> = system
        .symbols()
        .filter(|&symbol| system.blocked_by(symbol) == Some(table))
        .collect();
    let mut names: Vec<String> = lacking
        .iter()
        .take(NAMED)
        .map(|&symbol| quoted(written.name(symbol)))
        .collect();
    if lacking.len() > NAMED {
        names.push(format!("{} more", lacking.len() - NAMED));
    }
    let names = series(names, "or");
    let place = if system.tables.len() > 1 {
        quoted(&written.components[table].name)
    } else {
        "it".into()
    };
    let first = written.name(lacking[0]);
    format!(
        "{family} system; {place} has no rule for {names}, which blocks a step (to stay, write {first} -> {first})"
    )
}

struct Accepted {
    tokens: Symbols,
    word: Form,
    derivation: Arc<Derivation>,
}

fn stop_for(undecided: Undecided, is_cyk: bool) -> Stop {
    match undecided {
        Undecided::Halt(halt) => halt.into(),
        Undecided::Forms(charts) if is_cyk => {
            let charts = counted(charts as usize, "CYK table");
            Stop::Error(format!(
                "undecided after {charts}; a higher limit may decide it"
            ))
        }
        other => Stop::Error(format!("{other}; the method Cyk always ends")),
    }
}

fn decide(cx: &mut Cx, prepared: &Arc<Prepared>) -> Result<Accepted, Stop> {
    let Prepared {
        written,
        system,
        remark,
        ..
    } = &**prepared;
    let is_letter = |&symbol: &Symbol| system.is_terminal(symbol);
    let tokens = shared::tokens(cx, written, system.symbols().filter(is_letter))?;
    let goal = shared::goal(cx, &tokens, |name| written.symbol(name).filter(is_letter))?;
    let Goal::Word { word, lengths } = &goal else {
        unreachable!("tokens make a word")
    };
    let may_end = |length| lengths.binary_search(&length).is_ok();
    let is_cyk = cx.block.choice("method") == "Cyk";
    let method: Method = if is_cyk {
        cyk::derive
    } else {
        top_down::derive
    };
    let limit = cx.block.number("limit");
    let cancel = cx.cancel;
    let found = cx.cached((Same(prepared.clone()), goal.clone()), || {
        match method(system, word, &may_end, &Counts::default(), limit, cancel) {
            Ok(found) => Ok(found.map(Arc::new)),
            Err(undecided) => Err(stop_for(undecided, is_cyk)),
        }
    })?;
    let read = found.as_ref().map_or(goal.longest(), |found| found.length);
    shared::note_stretch(cx, &tokens, read);
    let Some(derivation) = found else {
        return Err(cx.reject(|| {
            let mut shown = written.show(&word[..read.min(QUOTED_TOKENS)]);
            if read > QUOTED_TOKENS {
                shown += " …";
            }
            format!("the system cannot derive {}; {remark}", quoted(&shown))
        }));
    };
    let derived = Derived {
        derivation,
        steps_of: |derivation| derivation.count,
        finds_shortest: is_cyk,
    };
    let derivation = derived.restricted(cx, |counts| {
        let is_whole = |length| length == read;
        method(system, word, &is_whole, counts, limit, cancel)
            .map_err(|undecided| stop_for(undecided, is_cyk))
    })?;
    Ok(Accepted {
        tokens,
        word: word[..read].to_vec(),
        derivation,
    })
}

fn run(cx: &mut Cx) -> Result<(), Stop> {
    let prepared = Prepared::of(cx)?;
    if prepared.contextual.is_some() {
        return searched::run::<Contextual>(cx);
    }
    let Accepted {
        tokens,
        word,
        derivation,
    } = decide(cx, &prepared)?;
    shared::accept(
        cx,
        &prepared.written,
        &tokens,
        word.len(),
        derivation.count,
        || prepared.remark.clone(),
        || prepared.steps(&derivation),
    );
    Ok(())
}

fn trace(cx: &mut Cx, step: usize) -> Result<Page, Stop> {
    let prepared = Prepared::of(cx)?;
    if prepared.contextual.is_some() {
        return searched::trace::<Contextual>(cx, step);
    }
    let system = &prepared.system;
    let Accepted {
        word, derivation, ..
    } = decide(cx, &prepared)?;
    let steps = derivation.steps.as_ref().map_err(Halt::clone)?;
    let step = step.min(steps.len());
    let (done, to_come) = steps.split_at(step);
    let (table, form) = match done.last() {
        Some(last) => (prepared.table_name(last.table), &last.form),
        None => ("none yet: this is the axiom", &system.axiom),
    };
    let mut views = Vec::new();
    let mut legend = "not shown for so long a word".into();
    if word.len() <= SHOWN && word.len().pow(2) * system.symbols().len() <= limits::SHOWN_CELLS {
        let tables: Vec<TableId> = to_come.iter().map(|step| step.table).collect();
        let chart =
            Chart::for_steps(system, &word, &tables, cx.cancel).map_err(shared::stop_for)?;
        views.push(prepared.show_chart(&chart, &word).into());
        legend = prepared.legend(&tables);
    }
    let facts = vec![
        ("Table".into(), table.into()),
        ("Form".into(), prepared.written.show(form)),
        ("CYK table".into(), legend),
    ];
    views.insert(0, View::Facts(facts));
    Ok(Page {
        views,
        step,
        steps: steps.len() + 1,
        ..Page::default()
    })
}

fn list(cx: &mut Cx) -> Result<Vec<View>, Stop> {
    let prepared = Prepared::of(cx)?;
    if prepared.contextual.is_some() {
        return searched::words::<Contextual>(cx);
    }
    let listing = words::list(
        &prepared.system,
        cx.length,
        cx.block.number("limit"),
        cx.cancel,
    );
    cx.cancel.check()?;
    let doubt = listing.undecided.map(|undecided| undecided.to_string());
    Ok(shared::word_list(
        &prepared.written,
        listing.words.iter(),
        doubt,
    ))
}
