//! The view as a whole. The search field keeps the keyboard, while the arrow keys go through what it has found.

use egui::{Event, Key, Label, Modifiers, RichText, ScrollArea, TextEdit, Ui, Vec2, vec2};

use super::pictures::Pictures;
use super::tile::{self, Tile};
use crate::editor::actions::Menu;
use crate::editor::command::{Action, FileCommand, Next};
use crate::editor::context::Context;
use crate::editor::starters::{self, Starter};
use crate::editor::widgets;

const LARGEST: Vec2 = vec2(1200.0, 900.0);
const GAP: f32 = 10.0;
/// Room for the longest description, in the narrowest window.
const FOOTER_HEIGHT: f32 = 58.0;
const PASTE_HINT: &str = "Have a grammar, a regular expression, an automaton or a link? Paste it, or drop its file here.";

#[derive(Default)]
pub(crate) struct StartView {
    search: String,
    current: Place,
    /// Whether the current tile is to be scrolled into view.
    has_moved: bool,
    pictures: Pictures,
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Place {
    row: usize,
    column: usize,
}

/// The starters that were found, in rows. Each topic begins a new one.
struct Grid(Vec<Vec<&'static Starter>>);

impl Grid {
    fn new(search: &str, columns: usize) -> Self {
        let found: Vec<_> = starters::all()
            .iter()
            .filter(|it| it.matches(search))
            .collect();
        let topics = found.chunk_by(|a, b| a.topic == b.topic);
        Self(
            topics
                .flat_map(|topic| topic.chunks(columns))
                .map(<[_]>::to_vec)
                .collect(),
        )
    }

    fn get(&self, place: Place) -> Option<&'static Starter> {
        self.0.get(place.row)?.get(place.column).copied()
    }

    /// The nearest place that has a starter.
    fn nearest(&self, row: usize, column: usize) -> Place {
        let row = row.min(self.0.len().saturating_sub(1));
        let last = self.0.get(row).map_or(0, |tiles| tiles.len() - 1);
        Place {
            row,
            column: column.min(last),
        }
    }

    /// Left and Right go on into the row before and after.
    fn step(&self, from: Place, key: Key) -> Place {
        let Place { row, column } = from;
        let sideways = self.nearest(row, column + 1);
        match key {
            Key::ArrowUp => self.nearest(row.saturating_sub(1), column),
            Key::ArrowDown => self.nearest(row + 1, column),
            Key::ArrowLeft if column > 0 => self.nearest(row, column - 1),
            Key::ArrowLeft if row > 0 => self.nearest(row - 1, usize::MAX),
            Key::ArrowRight if sideways != from => sideways,
            Key::ArrowRight if row + 1 < self.0.len() => self.nearest(row + 1, 0),
            _ => from,
        }
    }
}

impl StartView {
    /// Gives whether it stays open.
    pub(crate) fn show(&mut self, cx: &Context) -> bool {
        follow_file_keys(cx);
        take_paste(cx);
        let size = (cx.egui.content_rect().size() - vec2(64.0, 72.0)).min(LARGEST);
        let shown = egui::Modal::new("start".into()).show(&cx.egui, |ui| {
            ui.set_min_size(size);
            ui.set_max_size(size);
            self.show_contents(ui, cx);
        });
        !shown.should_close()
    }

    fn show_contents(&mut self, ui: &mut Ui, cx: &Context) {
        // The scroll bar floats, and is kept clear of the tiles.
        let width = ui.available_width() - 12.0;
        let columns = (((width + GAP) / (tile::LEAST_WIDTH + GAP)) as usize).max(1);
        let tile_width = ((width + GAP) / columns as f32 - GAP).floor();

        self.follow_arrows(ui, &Grid::new(&self.search, columns));
        let is_entered = ui.horizontal(|ui| self.show_header(ui, cx)).inner;
        ui.label(PASTE_HINT);
        ui.separator();

        let grid = Grid::new(&self.search, columns);
        self.current = grid.nearest(self.current.row, self.current.column);
        ScrollArea::vertical()
            .auto_shrink(false)
            .max_height(ui.available_height() - FOOTER_HEIGHT)
            .show(ui, |ui| self.show_grid(ui, cx, &grid, tile_width));
        ui.separator();
        let Some(current) = grid.get(self.current) else {
            ui.weak("No template or example has all of these words.");
            return;
        };
        ui.add(Label::new(format!("{}: {}", current.title, current.description)).wrap());
        if is_entered {
            open(cx, current);
        }
    }

    fn follow_arrows(&mut self, ui: &Ui, grid: &Grid) {
        for key in [
            Key::ArrowUp,
            Key::ArrowDown,
            Key::ArrowLeft,
            Key::ArrowRight,
        ] {
            for _ in 0..ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key)) {
                self.current = grid.step(self.current, key);
                self.has_moved = true;
                ui.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
            }
        }
    }

    /// Gives whether Enter was pressed in the search field.
    fn show_header(&mut self, ui: &mut Ui, cx: &Context) -> bool {
        ui.heading("Start");
        ui.add_space(12.0);
        let field =
            TextEdit::singleline(&mut self.search).hint_text("Search the templates and examples");
        let field = ui.add(field.desired_width(280.0));
        if field.changed() {
            self.current = Place::default();
            self.has_moved = true;
        }
        let is_entered = widgets::is_entered(widgets::name(&field, "Search the gallery"));
        let focused = ui.memory(|memory| memory.focused());
        let focused = focused.and_then(|id| ui.ctx().read_response(id));
        if focused.is_none_or(|it| it.layer_id != ui.layer_id()) && !ui.is_sizing_pass() {
            field.request_focus();
        }
        for (label, action) in [
            ("Open a File…", Action::Open),
            ("Import a File…", Action::Import),
        ] {
            if ui.button(label).clicked() {
                cx.send(action);
            }
        }
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            if ui
                .button("Close")
                .on_hover_text("Back to the open model (Escape)")
                .clicked()
            {
                ui.close();
            }
        });
        is_entered
    }

    fn show_grid(&mut self, ui: &mut Ui, cx: &Context, grid: &Grid, width: f32) {
        self.pictures.begin_frame(ui);
        ui.spacing_mut().item_spacing = vec2(GAP, GAP * 0.8);
        let has_moved = std::mem::take(&mut self.has_moved);
        let mut topic = "";
        for (row, tiles) in grid.0.iter().enumerate() {
            let top = ui.cursor().top();
            if topic != tiles[0].topic {
                topic = tiles[0].topic;
                let lead = if topic == starters::NEW {
                    ""
                } else {
                    "Examples: "
                };
                ui.label(RichText::new(format!("{lead}{topic}")).size(15.0));
            }
            let shown = ui.horizontal(|ui| {
                for (column, &starter) in tiles.iter().enumerate() {
                    self.show_tile(ui, cx, starter, Place { row, column }, width);
                }
            });
            if has_moved && self.current.row == row {
                ui.scroll_to_rect(shown.response.rect.with_min_y(top), None);
            }
        }
    }

    fn show_tile(
        &mut self,
        ui: &mut Ui,
        cx: &Context,
        starter: &'static Starter,
        place: Place,
        width: f32,
    ) {
        let tile = Tile {
            starter,
            width,
            is_current: place == self.current,
        };
        let response = tile.show(ui, &mut self.pictures);
        // A pointer at rest does not take the choice away from the keys.
        if response.hovered()
            && !tile.is_current
            && ui.input(|input| input.pointer.delta() != Vec2::ZERO)
        {
            self.current = place;
            ui.ctx().request_repaint();
        }
        if response.clicked() {
            open(cx, starter);
        }
    }
}

fn open(cx: &Context, starter: &'static Starter) {
    cx.send(FileCommand::Leave(Next::Starter(starter)));
}

/// The other keys would change a model that is out of sight.
fn follow_file_keys(cx: &Context) {
    for entry in Menu::File.entries() {
        if let (Action::Open | Action::Quit, Some(keys)) = (entry.action, entry.keys)
            && cx.egui.input_mut(|input| input.consume_shortcut(&keys))
        {
            cx.send(entry.action);
        }
    }
}

/// Makes a model of a paste, unless it is only words to search for.
fn take_paste(cx: &Context) {
    let is_search = |text: &str| text.trim().chars().all(|c| c.is_alphanumeric() || c == ' ');
    cx.egui.input_mut(|input| {
        input.events.retain(|event| match event {
            Event::Paste(text) if !is_search(text) => {
                cx.send(FileCommand::Paste(text.clone()));
                false
            }
            _ => true,
        })
    });
}
