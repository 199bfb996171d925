//! A list at the pointer that is searched by typing: of blocks, ports, restrictions or the values of a choice.

use egui::{Button, Key, Modifiers, Pos2, TextEdit, Ui, vec2};

use super::command::Command;
use super::context::Context;
use super::scene::{Loose, Scene, Side};
use super::search::{Findable, best_first};
use super::widgets;
use crate::block_kit::{BlockDef, Param, PortDef, Role, choice_label};
use crate::model::{Edit, Node};

const WIDTH: f32 = 290.0;

struct Choice {
    label: String,
    /// Its aside is shown beside the label, and its help under the list.
    texts: Findable<'static>,
    command: Command,
}

fn texts(aside: &'static str, help: &'static str) -> Findable<'static> {
    Findable {
        aside,
        help,
        ..Findable::default()
    }
}

impl Choice {
    /// Nothing, if the block has no port for the wire.
    fn of_block(
        scene: &Scene,
        def: &'static BlockDef,
        at: Pos2,
        wire: Option<&Loose>,
    ) -> Option<Self> {
        // A node that is to feed the wire goes to the left of its end.
        let feeds = wire.is_some_and(|wire| wire.side == Side::Input);
        let corner = at - vec2(if feeds { 160.0 } else { 0.0 }, 30.0);
        let mut node = scene.adding_near(def, corner);
        let label = match wire {
            Some(wire) => {
                let port = *wire.fitting(def).first()?;
                node.edit = Edit::All(vec![node.edit, wire.connect(&node.id, port)]);
                format!("{} · {}", def.label, port.label)
            }
            None if def.role == Role::Port => {
                format!("{} · {}", def.label, def.port_type().look().0)
            }
            None => def.label.into(),
        };
        Some(Self {
            label,
            texts: Findable::block(def),
            command: Command::AddPicked(node),
        })
    }
}

pub(crate) struct Picker {
    prompt: &'static str,
    on_screen: Pos2,
    choices: Vec<Choice>,
    search: String,
    row: usize,
    /// The click that opened it must not close it.
    is_new: bool,
}

impl Picker {
    fn new(prompt: &'static str, on_screen: Pos2, choices: Vec<Choice>) -> Self {
        Self {
            prompt,
            on_screen,
            choices,
            search: String::new(),
            row: 0,
            is_new: true,
        }
    }

    /// The blocks to add at a point of the scene: those that fit, if a wire was dropped there.
    pub(crate) fn of_blocks(cx: &Context, on_screen: Pos2, at: Pos2, wire: Option<&Loose>) -> Self {
        let mut defs = cx.session.blocks();
        if let Some(wire) = wire {
            // An Inlet or Outlet of the wire's own type is the likeliest choice, and a folded port the least likely.
            defs.sort_by_key(|def| {
                let port = *wire.fitting(def).first()?;
                let is_own_port = def.role == Role::Port && port.ty == wire.ty();
                Some((!is_own_port, port.folds))
            });
        }
        let choices = defs
            .into_iter()
            .filter_map(|def| Choice::of_block(cx.scene(), def, at, wire));
        Self::new("Add a block", on_screen, choices.collect())
    }

    pub(crate) fn of_ports(on_screen: Pos2, wire: &Loose, node: &Node) -> Self {
        let choice = |port: &PortDef| Choice {
            label: port.label.into(),
            texts: texts(port.name, port.help),
            command: Command::EditCanvas(wire.connect(&node.id, port), None),
        };
        let choices = wire.fitting(node.block.def).into_iter().map(choice);
        Self::new("Which port?", on_screen, choices.collect())
    }

    /// The components that can read on after a node. Another like it comes first.
    pub(crate) fn of_followers(cx: &Context, on_screen: Pos2, node: usize) -> Self {
        let scene = cx.scene();
        let mut defs = cx.session.blocks();
        defs.sort_by_key(|def| !def.is(scene.model.nodes[node].block.def));
        let choice = |def: &'static BlockDef| {
            Some(Choice {
                label: def.label.into(),
                texts: Findable::block(def),
                command: Command::Grow(scene.following(node, def)?),
            })
        };
        let choices = defs.into_iter().filter_map(choice).collect();
        Self::new("What reads on?", on_screen, choices)
    }

    /// Those of the selection. Nothing, if its ports allow none.
    pub(crate) fn of_restrictions(cx: &Context, on_screen: Pos2) -> Option<Self> {
        let scene = cx.scene();
        let mut choices = Vec::new();
        for restriction in scene.restrictions(cx.selection()) {
            let (mark, aside) = if restriction.is_on {
                ("✔ ", "take off")
            } else {
                ("", "")
            };
            choices.push(Choice {
                label: format!("{mark}{}", restriction.name(scene)),
                texts: texts(aside, restriction.kind.help),
                command: Command::Grow(scene.toggling(&restriction)),
            });
        }
        (!choices.is_empty()).then(|| Self::new("Which restriction?", on_screen, choices))
    }

    /// For a node whose first parameter is one of `names`.
    pub(crate) fn of_choices(on_screen: Pos2, node: &Node, names: &[&'static str]) -> Self {
        let is_set = |name| node.block.params[0] == Param::Choice(name);
        let choice = |&name: &&'static str| Choice {
            label: choice_label(name),
            texts: texts(
                if is_set(name) { "✔" } else { "" },
                node.block.def.params[0].help,
            ),
            command: Command::EditCanvas(Edit::Set(node.id.clone(), 0, Param::Choice(name)), None),
        };
        Self {
            row: names.iter().position(|&name| is_set(name)).unwrap_or(0),
            ..Self::new("Which one?", on_screen, names.iter().map(choice).collect())
        }
    }

    /// Gives whether it stays open.
    pub(crate) fn show(&mut self, cx: &Context) -> bool {
        // Room for the longest help, so that the list stays put under the pointer.
        let at = self
            .on_screen
            .min(cx.egui.content_rect().max - vec2(WIDTH + 20.0, self.height() + 150.0));
        let shown = egui::Area::new("picker".into())
            .order(egui::Order::Foreground)
            .fixed_pos(at)
            .show(&cx.egui, |ui| {
                egui::Frame::popup(ui.style())
                    .show(ui, |ui| self.show_list(ui))
                    .inner
            });
        if let Some(index) = shown.inner {
            cx.send(self.choices.swap_remove(index).command);
            return false;
        }
        let is_pressed = cx.egui.input(|input| input.pointer.any_pressed());
        let is_left = is_pressed && !shown.response.contains_pointer();
        let is_escaped = cx.egui.input(|input| input.key_pressed(Key::Escape));
        std::mem::take(&mut self.is_new) || !(is_left || is_escaped)
    }

    /// Of the list.
    fn height(&self) -> f32 {
        (self.choices.len() as f32 * 21.0).min(250.0)
    }

    /// Gives the index of the choice, once one is made.
    fn show_list(&mut self, ui: &mut Ui) -> Option<usize> {
        ui.set_width(WIDTH);
        let pressed = |key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        let up = pressed(Key::ArrowUp);
        let down = pressed(Key::ArrowDown);
        let enter = pressed(Key::Enter);
        let field = TextEdit::singleline(&mut self.search).hint_text(self.prompt);
        let field = ui.add(field.desired_width(f32::INFINITY));
        widgets::name(&field, self.prompt).request_focus();
        let found = best_first(&self.search, 0..self.choices.len(), |&index| {
            let choice = &self.choices[index];
            Findable {
                label: &choice.label,
                ..choice.texts
            }
        });
        if field.changed() {
            self.row = 0;
        } else if down {
            self.row += 1;
        } else if up {
            self.row = self.row.saturating_sub(1);
        }
        self.row = self.row.min(found.len().saturating_sub(1));
        let mut chosen = found.get(self.row).copied().filter(|_| enter);
        let height = self.height();
        let area = egui::ScrollArea::vertical()
            .min_scrolled_height(height)
            .max_height(height);
        area.auto_shrink(false).show(ui, |ui| {
            for (row, &index) in found.iter().enumerate() {
                let choice = &self.choices[index];
                let button = Button::selectable(row == self.row, &choice.label)
                    .shortcut_text(choice.texts.aside);
                let response = ui.add(button.min_size(vec2(ui.available_width(), 0.0)));
                if response.hovered() && ui.input(|input| input.pointer.is_moving()) {
                    self.row = row;
                }
                if row == self.row && (up || down || field.changed()) {
                    response.scroll_to_me(None);
                }
                if response.clicked() {
                    chosen = Some(index);
                }
            }
        });
        ui.separator();
        ui.weak(
            found
                .get(self.row)
                .map_or("Nothing matches.", |&index| self.choices[index].texts.help),
        );
        chosen
    }
}
