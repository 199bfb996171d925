//! What a block can show of its work, as plain data. The editor knows these kinds of view, and no block.

use std::collections::HashSet;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::context::Cx;
use super::definition::Block;
use super::findings::Findings;
use super::outcome::{Status, Stop};
use super::param::Param;
use super::subject::{Legend, Owner, Subject};
use crate::parse::Tree;
use crate::text::{latex, spreadsheet_text};
use crate::transfer::{self, Constant};

/// What a node can be asked to show. Nothing of it is made until then.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Topic {
    /// By its index in the block's definition, and with a length if it has one.
    Section(usize, usize),
    /// Of the trace, from 0. Past the end means the last.
    Step(usize),
    /// Every error in the input. This is asked of the whole model, so any id will do.
    Errors,
}

/// What a node can show in a tab.
#[derive(Debug)]
pub(crate) struct Section {
    pub title: &'static str,
    pub make: fn(&mut Cx) -> Result<Vec<View>, Stop>,
    /// Whether it is made before the user asks for it, so that the inspector can sum it up in a line.
    pub is_open: bool,
    /// Whether it lists words, up to a length that the user sets.
    pub has_length: bool,
}

impl Section {
    pub(crate) const fn new(
        title: &'static str,
        make: fn(&mut Cx) -> Result<Vec<View>, Stop>,
    ) -> Self {
        Self {
            title,
            make,
            is_open: false,
            has_length: false,
        }
    }

    pub(crate) const fn with_length(self) -> Self {
        Self {
            has_length: true,
            ..self
        }
    }

    pub(crate) const fn open(self) -> Self {
        Self {
            is_open: true,
            ..self
        }
    }
}

/// Makes the page for one step of a block's work.
pub(crate) type Trace = fn(&mut Cx, usize) -> Result<Page, Stop>;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Page {
    pub views: Vec<View>,
    /// For a trace: the step that is shown, and how many there are.
    pub step: usize,
    pub steps: usize,
    /// The next token to be read, counted in the Tokenizer's list.
    pub token: Option<usize>,
    /// Whether the model has changed since, so that its actions are void.
    pub is_stale: bool,
    /// For [`Topic::Errors`].
    pub findings: Vec<Findings>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum View {
    Text(String),
    /// Headings, each with its value.
    Facts(Vec<(String, String)>),
    /// With the row and the column of the cell in use.
    Table(Arc<Table>, Option<(usize, usize)>),
    /// Stands out from the text around it, in the colour of a status.
    Heading(#[serde(with = "super::sent::SentStatus")] Status, String),
    Tree(Arc<Tree>),
    Diagram(Arc<Diagram>),
    /// A heading or facts, with what each of its lines stands for.
    About(Box<View>, Vec<Vec<Subject>>),
    /// A button that changes the model, as one step of its history.
    Action(String, Change),
    /// A button that saves a text: its label, the file's extension, and the text.
    File(
        #[serde(with = "transfer::constant")] Constant,
        #[serde(with = "transfer::constant")] Constant,
        String,
    ),
}

/// What a node offers to change.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Change {
    /// Its own parameters, by name.
    Set(#[serde(with = "transfer::by_name")] Vec<(Constant, Param)>),
    /// Those of the node that is wired to this input.
    SetSource(
        #[serde(with = "transfer::constant")] Constant,
        #[serde(with = "transfer::by_name")] Vec<(Constant, Param)>,
    ),
    /// Its block. The wires stay.
    Become(#[serde(with = "super::sent::SentBlock")] Block),
    /// Nothing of its own: a new node stands beside it, and reads the same tokens if it can.
    Add(#[serde(with = "super::sent::SentBlock")] Block),
}

/// States, and labelled arrows between them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Diagram {
    pub states: Vec<DiagramState>,
    /// Those between the same two states are drawn as one.
    pub arrows: Vec<Arrow>,
    /// Whose states these are, and whose symbols and rules, if other views show them too.
    pub automaton: Option<Owner>,
    pub grammar: Option<Owner>,
}

impl Diagram {
    pub(crate) fn state(&self, state: usize) -> Option<Subject> {
        Some(Subject::State(self.automaton?, state))
    }

    /// The rule of a state's line.
    pub(crate) fn rule(&self, state: usize, line: usize) -> Option<Subject> {
        let number = self.states[state].rules.get(line).copied().flatten()?;
        Some(Subject::Rule(self.grammar?, number))
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct DiagramState {
    pub name: String,
    /// With any, it is drawn as a box that holds them, and otherwise as a circle.
    pub lines: Vec<String>,
    /// The number of the rule that each line is an item of.
    pub rules: Vec<Option<u32>>,
    /// How many more lines it has.
    pub unlisted: usize,
    pub is_start: bool,
    pub is_final: bool,
    /// On the path of the current word, or in conflict.
    pub is_marked: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Arrow {
    pub from: usize,
    pub to: usize,
    pub label: String,
    pub is_marked: bool,
}

/// The first column heads the rows.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Table {
    pub head: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// The row and the column of each cell that holds a conflict.
    pub conflicts: HashSet<(usize, usize)>,
    /// The most characters in each column.
    pub widths: Vec<usize>,
    pub legend: Legend,
}

impl Table {
    pub(crate) fn new(head: Vec<String>, rows: Vec<Vec<String>>) -> Self {
        let mut widths = vec![0; head.len()];
        for row in rows.iter().chain([&head]) {
            for (width, cell) in widths.iter_mut().zip(row) {
                *width = cell.chars().count().max(*width);
            }
        }
        Self {
            head,
            rows,
            widths,
            conflicts: HashSet::new(),
            legend: Legend::Plain,
        }
    }

    /// Every cell is quoted, and one that a spreadsheet would run as a formula gets an apostrophe first.
    pub(crate) fn to_csv(&self) -> String {
        let cell = |text: &String| format!("\"{}\"", spreadsheet_text(text).replace('"', "\"\""));
        [&self.head]
            .into_iter()
            .chain(&self.rows)
            .map(|row| row.iter().map(cell).collect::<Vec<_>>().join(",") + "\n")
            .collect()
    }

    pub(crate) fn to_latex(&self) -> String {
        // After a line end, LaTeX would take a bare [ or * as part of that command.
        let line = |row: &Vec<String>| {
            format!(
                "{{}}{} \\\\\n",
                row.iter()
                    .map(|cell| latex(cell))
                    .collect::<Vec<_>>()
                    .join(" & ")
            )
        };
        let columns = "l".repeat(self.head.len().saturating_sub(1));
        let rows = self.rows.iter().map(line).collect::<String>();
        format!(
            "\\begin{{tabular}}{{l|{columns}}}\n{}\\hline\n{rows}\\end{{tabular}}\n",
            line(&self.head)
        )
    }
}

impl From<Table> for View {
    fn from(table: Table) -> Self {
        Self::Table(Arc::new(table), None)
    }
}

impl From<Vec<View>> for Page {
    fn from(views: Vec<View>) -> Self {
        Self {
            views,
            ..Self::default()
        }
    }
}
