//! The view as a whole. The search field keeps the keyboard, while the arrow keys go through what it has found.

use egui::{Event, Key, Label, Modifiers, RichText, ScrollArea, TextEdit, Ui, Vec2, vec2};

use super::grid::{Grid, Place};
use super::pictures::Pictures;
use super::tile::{self, Tile};
use crate::editor::actions::Menu;
use crate::editor::command::{Action, FileCommand, Next};
use crate::editor::context::Context;
use crate::editor::starters::Starter;
use crate::editor::widgets;
use crate::model::gallery::Topic;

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
    /// Whether it is then to be at the top, as the first of a topic that was chosen.
    has_jumped: bool,
    pictures: Pictures,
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
        self.show_topics(ui, columns);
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

    /// A row of buttons, each of which goes to its topic.
    fn show_topics(&mut self, ui: &mut Ui, columns: usize) {
        let all = Grid::new("", columns);
        let current = all.get(self.current).filter(|_| self.search.is_empty());
        ui.horizontal_wrapped(|ui| {
            let mut last = None;
            for (row, tiles) in all.rows.iter().enumerate() {
                let topic = tiles[0].topic;
                if last.replace(topic) == Some(topic) {
                    continue;
                }
                let is_current = current.is_some_and(|starter| starter.topic == topic);
                let button = ui.add(egui::Button::new(topic.name).selected(is_current));
                if button.on_hover_text(topic.about).clicked() {
                    self.search.clear();
                    self.current = Place { row, column: 0 };
                    self.has_moved = true;
                    self.has_jumped = true;
                    // The keys go back to the search, so that Enter opens the tile.
                    ui.memory_mut(|memory| memory.stop_text_input());
                }
            }
        });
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
            TextEdit::singleline(&mut self.search).hint_text("Search: DFA, LALR, Turing, CSV…");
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
        let align = std::mem::take(&mut self.has_jumped).then_some(egui::Align::TOP);
        let mut last = None;
        for (row, tiles) in grid.rows.iter().enumerate() {
            let top = ui.cursor().top();
            let topic = tiles[0].topic;
            if grid.has_topics && last.replace(topic) != Some(topic) {
                show_heading(ui, topic);
            }
            let shown = ui.horizontal(|ui| {
                for (column, &starter) in tiles.iter().enumerate() {
                    self.show_tile(ui, cx, starter, Place { row, column }, width);
                }
            });
            if has_moved && self.current.row == row {
                ui.scroll_to_rect(shown.response.rect.with_min_y(top), align);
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

fn show_heading(ui: &mut Ui, topic: Topic) {
    ui.horizontal(|ui| {
        ui.label(RichText::new(topic.name).size(15.0).strong());
        ui.add(Label::new(RichText::new(topic.about).weak()).truncate());
    });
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
