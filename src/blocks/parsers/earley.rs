//! The component for any grammar.

use std::sync::Arc;

use crate::block_kit::component;
use crate::block_kit::component::{
    COMPONENT, END, GRAMMAR, LEFT_PARSE, MAX_STEPS, MIN_STEPS, NOT_SYNC, NOT_TRACK, PARSED,
    REMAINING, STEPS, SYNC, TOKENS, TRACK, TREE,
};
use crate::block_kit::context::Same;
use crate::block_kit::{BlockDef, Cx, Page, Section, Status, Stop, Table, Value, View, trace};
use crate::blocks::analysis::advice;
use crate::grammar::{Grammar, Sym, TerminalId};
use crate::limits::Halt;
use crate::parse::earley::{Chart, Entry, Parser};
use crate::parse::items::Item;
use crate::parse::{Tree, TreeNodeId};
use crate::text::{Symbols, counted, printable, series, with_ids};

pub(crate) const BLOCK: BlockDef = BlockDef {
    name: "EarleyParser",
    label: "Earley Parser",
    aliases: "any CFG, general, chart, ambiguous, ambiguity",
    help: "Reads by any grammar, and takes the longest sentence that an end symbol follows. If that is ambiguous it \
           warns, and its outputs and restrictions go by a tree with the fewest steps.",
    inputs: &[
        TOKENS, GRAMMAR, END, SYNC, NOT_SYNC, MIN_STEPS, MAX_STEPS, TRACK, NOT_TRACK,
    ],
    outputs: &[PARSED, REMAINING, STEPS, LEFT_PARSE, TREE],
    run,
    sections: &[Section::new("Ambiguity", ambiguity).open()],
    trace: Some(trace),
    ..COMPONENT
};

/// Everything that one parse needs.
struct Job {
    grammar: Arc<Grammar>,
    parser: Arc<Parser>,
    tokens: Symbols,
    columns: Arc<[TerminalId]>,
}

impl Job {
    fn new(cx: &mut Cx) -> Result<Self, Stop> {
        let grammar: Arc<Grammar> = cx.input("grammar")?;
        let parser = cx.cached(Same(grammar.clone()), || {
            Ok(Arc::new(Parser::new(&grammar)))
        })?;
        component::note_greed(cx, &parser.grammar)?;
        let tokens = component::tokens(cx)?;
        let columns = component::columns(cx, &grammar, &tokens)?;
        Ok(Self {
            grammar,
            parser,
            tokens,
            columns,
        })
    }

    fn chart(&self, cx: &Cx) -> Result<Chart<'_>, Halt> {
        with_ids!(self.tokens, |ids| Chart::ending_where(
            &self.parser,
            ids.map(|id| self.columns[id]),
            &|length| cx.ends.allows(&self.tokens, length),
            cx.cancel
        ))
    }

    fn longest(&self, cx: &Cx, chart: &Chart) -> Option<usize> {
        component::longest(cx, &self.tokens, chart.read(), |length| {
            chart.is_sentence(length)
        })
    }

    fn expected(&self, chart: &Chart) -> Vec<String> {
        self.grammar.quoted_names(&chart.expected())
    }

    /// The two trees of an ambiguous sentence, and where they part.
    fn fork(
        &self,
        cx: &Cx,
        chart: &Chart,
        read: usize,
        best: &[u64],
    ) -> Result<(String, [Tree; 2]), Halt> {
        let second = chart.second_parse(read, cx.cancel)?;
        let trees = [best, &second]
            .map(|rules| Tree::new(&self.grammar, rules, self.tokens.slice(0..read)));
        let rules = |node: TreeNodeId| {
            trees
                .each_ref()
                .map(|tree| tree.rule(node).map(|(_, rule)| rule))
        };
        let node = trees[0]
            .preorder()
            .find(|&node| rules(node)[0] != rules(node)[1])
            .unwrap_or(Tree::ROOT);
        let both = series(
            rules(node)
                .into_iter()
                .flatten()
                .map(|rule| self.grammar.show_rule(rule)),
            "and",
        );
        Ok((
            format!(
                "at {}, both {both} fit",
                self.tokens.place(trees[0].leaves_of(node).start)
            ),
            trees,
        ))
    }
}

fn run(cx: &mut Cx) -> Result<(), Stop> {
    let job = Job::new(cx)?;
    let chart = job.chart(cx)?;
    let expected = |_: &Cx| Ok(job.expected(&chart));
    let read = component::check_longest(
        cx,
        &job.tokens,
        chart.read(),
        |length| chart.is_sentence(length),
        expected,
    )?;
    let steps = chart.steps(read)?;
    let listed =
        cx.speaks() || cx.wants("left_parse") || cx.wants("tree") || component::is_tracked(cx);
    let (rules, is_ambiguous) = if listed {
        chart.left_parse(read, cx.cancel)?
    } else {
        Default::default()
    };
    if is_ambiguous && cx.speaks() {
        let how = match job.fork(cx, &chart, read, &rules) {
            Ok((place, [a, b])) => {
                format!("{place}; the trees are {} and {}", a.show(24), b.show(24))
            }
            Err(Halt::Cancelled) => return Err(Stop::Cancelled),
            Err(limit) => format!("the second tree is not shown, since {limit}"),
        };
        cx.warn(format!("the input is ambiguous: {}", printable(&how)));
    }
    component::check_counts(cx, steps)?;
    component::check_track(cx, &rules)?;
    component::accept(cx, &job.tokens, read, Some(steps));
    if listed {
        component::derived(cx, &job.grammar, rules, job.tokens.slice(0..read));
    }
    Ok(())
}

fn ambiguity(cx: &mut Cx) -> Result<Vec<View>, Stop> {
    let job = Job::new(cx)?;
    let chart = job.chart(cx)?;
    let grammar = advice::ambiguity(cx)?;
    // An input with no second tree says nothing of the grammar.
    let of_grammar = |remark: &str| {
        let mut views = Vec::from_iter(grammar.witness.first().cloned());
        views.push(View::Text(remark.into()));
        views.extend_from_slice(&grammar.fixes);
        views.extend(grammar.witness.iter().skip(1).cloned());
        Ok(views)
    };
    let Some(read) = job.longest(cx, &chart) else {
        return of_grammar("No sentence was read, so there is no tree.");
    };
    let (rules, true) = chart.left_parse(read, cx.cancel)? else {
        return of_grammar("This input has just one tree.");
    };
    let (_, [best, second]) = job.fork(cx, &chart, read, &rules)?;
    let steps = |tree: &Tree| counted(tree.len() - read, "step");
    let mut views = vec![View::Heading(
        Status::Warning,
        "This input is ambiguous.".into(),
    )];
    views.extend(grammar.fixes);
    views.extend([
        View::Heading(
            Status::Positive,
            format!("The tree that is used: {}", steps(&best)),
        ),
        View::Tree(Arc::new(best)),
        View::Heading(Status::Warning, format!("Another tree: {}", steps(&second))),
        View::Tree(Arc::new(second)),
    ]);
    Ok(views)
}

/// One step for each item set.
fn trace(cx: &mut Cx, step: usize) -> Result<Page, Stop> {
    const MOST: usize = 2000;
    let job = Job::new(cx)?;
    let chart = with_ids!(job.tokens, |ids| Chart::with_every_item(
        &job.parser,
        ids.map(|id| job.columns[id]),
        cx.cancel
    ))?;
    let grammar = &job.parser.grammar;
    let step = step.min(chart.read());
    let start = [Sym::N(grammar.start)];
    let rest = job.tokens.slice(step..job.tokens.len());
    let found = job.tokens.describe(step);
    let token = Sym::T(job.columns[job.tokens.id(step)]);
    let mut scanned = Vec::new();
    let row = |(index, entry): (usize, Entry)| {
        let Item { rule, dot } = entry.item;
        let (left, right) = match grammar.rules.get(rule) {
            Some(rule) => (
                format!("[{}] {}", rule.number, grammar.nonterminals[rule.left]),
                &rule.right[..],
            ),
            None => (format!("{}′", grammar.name(start[0])), &start[..]),
        };
        let mut names: Vec<&str> = right.iter().map(|&sym| &**grammar.name(sym)).collect();
        names.insert(dot, "•");
        if right.get(dot) == Some(&token) {
            scanned.push(index);
        }
        let how = match right[..dot].last() {
            None => "predict",
            Some(Sym::T(_)) => "scan",
            Some(Sym::N(_)) if entry.has_leapt => "Leo",
            Some(Sym::N(_)) => "complete",
        };
        vec![
            format!("{left} → {}", names.join(" ")),
            entry.origin.to_string(),
            how.into(),
        ]
    };
    let rows: Vec<Vec<String>> = chart.set(step).take(MOST).enumerate().map(row).collect();
    let next = match job.longest(cx, &chart) {
        _ if step < chart.read() => format!("scan {found}"),
        Some(read) if read == step => format!("stop at {found}: a sentence has been read"),
        Some(read) => format!(
            "no item scans {found}: go back to the sentence of {}",
            counted(read, "token")
        ),
        None => format!("stuck: no item scans {found}"),
    };
    let size = chart.set(step).count();
    let cut = if size > MOST {
        format!(", of which the first {MOST} are shown")
    } else {
        String::new()
    };
    let sentence = if chart.is_sentence(step) {
        "; a sentence ends here"
    } else {
        ""
    };
    let facts = [
        (
            "Set",
            format!("{step}, with {}{cut}{sentence}", counted(size, "item")),
        ),
        ("Input", Value::SymbolList(rest.clone()).show(30)),
        ("Next", next),
    ];
    let facts = trace::facts(facts);
    let table = Arc::new(Table::new(
        ["item", "from", "by"].map(String::from).into(),
        rows,
    ));
    let views = vec![
        facts,
        View::Table(table, scanned.first().map(|&row| (row, 0))),
    ];
    Ok(Page {
        step,
        steps: chart.read() + 1,
        token: rest.token(0),
        ..views.into()
    })
}
