//! A control for each kind of view that a block can offer.

mod table;

use egui::{Label, RichText, Ui};

use super::{Editor, widgets};
use crate::blocks::{Topic, View};
use crate::model::Id;
use crate::text::printable;

pub(super) struct Enlarged {
    node: Id,
    topic: Topic,
}

impl Editor {
    /// Shows what a node has to say on a topic, in the inspector.
    pub(super) fn show_topic(&mut self, ui: &mut Ui, node: &Id, topic: Topic) {
        let Some(page) = self.worker.ask(node, topic) else {
            ui.weak("Working…");
            return;
        };
        if page.views.iter().any(|view| !matches!(view, View::Text(_) | View::Facts(_)))
            && widgets::icon(ui, "↗ Enlarge", "Show this in a window", true)
        {
            self.enlarged = Some(Enlarged { node: node.clone(), topic });
        }
        self.show_views(ui, &page.views, 240.0);
    }

    /// `height` is the most that one view may take.
    pub(super) fn show_views<'a>(&mut self, ui: &mut Ui, views: impl IntoIterator<Item = &'a View>, height: f32) {
        for (number, view) in views.into_iter().enumerate() {
            ui.push_id(number, |ui| match view {
                View::Text(text) => _ = ui.add(Label::new(printable(text)).wrap().selectable(true)),
                View::Facts(facts) => {
                    let width =
                        facts.iter().map(|fact| fact.0.chars().count()).max().unwrap_or(0).min(18) as f32 * 6.2 + 12.0;
                    for (heading, value) in facts {
                        ui.horizontal_top(|ui| {
                            let left = ui.cursor().left();
                            ui.weak(printable(heading));
                            ui.add_space((left + width - ui.cursor().left()).max(0.0));
                            ui.add(Label::new(RichText::new(printable(value)).monospace()).wrap().selectable(true));
                        });
                    }
                }
                View::Table(table, cell) => table::show(ui, table, *cell, height),
            });
        }
    }

    pub(super) fn show_enlarged(&mut self, ctx: &egui::Context) {
        let scene = self.scene();
        let Some((Enlarged { node, topic }, index)) =
            self.enlarged.take().and_then(|it| Some((scene.index.get(&it.node)?, it))).map(|(a, b)| (b, *a))
        else {
            return;
        };
        let title = match topic {
            Topic::Section(section) => {
                scene.model.nodes[index].block.def.sections.get(section).map_or("", |it| it.title)
            }
            Topic::Step(_) => "Step",
        };
        let (mut is_open, view) = (true, self.canvas.view.shrink(24.0));
        let window = egui::Window::new(format!("{node}: {title}")).id("enlarged".into()).collapsible(false);
        window.default_pos(view.min).default_size(view.size() - egui::vec2(0.0, 40.0)).open(&mut is_open).show(
            ctx,
            |ui| {
                let (page, height) = (self.worker.ask(&node, topic), ui.available_height() - 30.0);
                egui::ScrollArea::vertical()
                    .auto_shrink(false)
                    .show(ui, |ui| self.show_views(ui, page.iter().flat_map(|it| &it.views), height));
            },
        );
        self.enlarged = is_open.then_some(Enlarged { node, topic });
    }
}
