//! A table whose rows and columns each have their own kind of index.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use index_vec::Idx;

use crate::limits::{self, Halt};

#[derive(Debug)]
pub(super) struct Grid<Row, Column, T> {
    cells: Vec<T>,
    width: usize,
    kinds: PhantomData<(Row, Column)>,
}

/// Refuses a parse table that would be too large.
pub(super) fn check_size(rows: usize, columns: usize) -> Result<(), Halt> {
    limits::within(
        rows.saturating_mul(columns),
        limits::TABLE_CELLS,
        "the number of table cells",
    )
}

impl<Row: Idx, Column: Idx, T: Clone> Grid<Row, Column, T> {
    pub(super) fn filled(rows: usize, columns: usize, value: T) -> Self {
        Self {
            cells: vec![value; rows * columns],
            width: columns,
            kinds: PhantomData,
        }
    }
}

impl<Row: Idx, Column: Idx, T> Index<(Row, Column)> for Grid<Row, Column, T> {
    type Output = T;

    #[inline]
    fn index(&self, (row, column): (Row, Column)) -> &T {
        &self.cells[row.index() * self.width + column.index()]
    }
}

impl<Row: Idx, Column: Idx, T> IndexMut<(Row, Column)> for Grid<Row, Column, T> {
    fn index_mut(&mut self, (row, column): (Row, Column)) -> &mut T {
        &mut self.cells[row.index() * self.width + column.index()]
    }
}
