//! What a block can show of its work, as plain data. The editor knows these kinds of view, and no block.

use std::collections::HashSet;
use std::sync::Arc;

use super::{Cx, Stop};

/// What a node can be asked to show. Nothing of it is made until then.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Topic {
    /// By its index in the block's definition.
    Section(usize),
    /// Of the trace, from 0. Past the end means the last.
    Step(usize),
}

/// A part of the inspector.
#[derive(Debug)]
pub(crate) struct Section {
    pub title: &'static str,
    pub make: fn(&mut Cx) -> Result<Vec<View>, Stop>,
}

/// Makes the page for one step of a block's work.
pub(crate) type Trace = fn(&mut Cx, usize) -> Result<Page, Stop>;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Page {
    pub views: Vec<View>,
    /// For a trace: the step that is shown, and how many there are.
    pub step: usize,
    pub steps: usize,
    /// The next token to be read, counted in the Tokenizer's list.
    pub token: Option<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum View {
    Text(String),
    /// Headings, each with its value.
    Facts(Vec<(String, String)>),
    /// With the row and the column of the cell in use.
    Table(Arc<Table>, Option<(usize, usize)>),
}

/// The first column heads the rows.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Table {
    pub head: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// The row and the column of each cell that holds a conflict.
    pub conflicts: HashSet<(usize, usize)>,
    /// The most characters in each column.
    pub widths: Vec<usize>,
}

impl Table {
    pub(super) fn new(head: Vec<String>, rows: Vec<Vec<String>>) -> Self {
        let mut widths = vec![0; head.len()];
        for row in rows.iter().chain([&head]) {
            widths.iter_mut().zip(row).for_each(|(width, cell)| *width = cell.chars().count().max(*width));
        }
        Self { head, rows, widths, conflicts: HashSet::new() }
    }
}

impl From<Table> for View {
    fn from(table: Table) -> Self {
        Self::Table(Arc::new(table), None)
    }
}

impl From<Vec<View>> for Page {
    fn from(views: Vec<View>) -> Self {
        Self { views, ..Self::default() }
    }
}
