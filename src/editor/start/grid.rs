//! Where each tile is, and how the arrow keys go from one to the next.

use egui::Key;

use crate::editor::starters::{self, Starter};

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Place {
    pub row: usize,
    pub column: usize,
}

/// The starters that were found, in rows.
pub(super) struct Grid {
    pub rows: Vec<Vec<&'static Starter>>,
    /// Whether each topic begins a new row. What a search has found goes by rank instead.
    pub has_topics: bool,
}

impl Grid {
    pub(super) fn new(search: &str, columns: usize) -> Self {
        let has_topics = search.trim().is_empty();
        let found = starters::found(search);
        let groups = found.chunk_by(|a, b| a.topic == b.topic || !has_topics);
        let rows = groups.flat_map(|group| group.chunks(columns));
        Self {
            rows: rows.map(<[_]>::to_vec).collect(),
            has_topics,
        }
    }

    pub(super) fn get(&self, place: Place) -> Option<&'static Starter> {
        self.rows.get(place.row)?.get(place.column).copied()
    }

    /// The nearest place that has a starter.
    pub(super) fn nearest(&self, row: usize, column: usize) -> Place {
        let row = row.min(self.rows.len().saturating_sub(1));
        let last = self.rows.get(row).map_or(0, |tiles| tiles.len() - 1);
        Place {
            row,
            column: column.min(last),
        }
    }

    /// Left and Right go on into the row before and after.
    pub(super) fn step(&self, from: Place, key: Key) -> Place {
        let Place { row, column } = from;
        let sideways = self.nearest(row, column + 1);
        match key {
            Key::ArrowUp => self.nearest(row.saturating_sub(1), column),
            Key::ArrowDown => self.nearest(row + 1, column),
            Key::ArrowLeft if column > 0 => self.nearest(row, column - 1),
            Key::ArrowLeft if row > 0 => self.nearest(row - 1, usize::MAX),
            Key::ArrowRight if sideways != from => sideways,
            Key::ArrowRight if row + 1 < self.rows.len() => self.nearest(row + 1, 0),
            _ => from,
        }
    }
}
