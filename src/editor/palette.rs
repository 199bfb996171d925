//! The list of blocks, by category.

use egui::{
    Button, CollapsingHeader, Rect, RichText, Sense, TextEdit, Ui, WidgetInfo, WidgetType, vec2,
};

use super::canvas::Carried;
use super::command::{Command, FileCommand, Next};
use super::context::Context;
use super::search::{Findable, best_first};
use super::theme::Colours;
use super::{starters, widgets};
use crate::block_kit::{BlockDef, Category};
use crate::blocks;
use crate::model::Edit;

#[derive(Default)]
pub(crate) struct Palette {
    search: String,
}

impl Palette {
    pub(crate) fn show(&mut self, ui: &mut Ui, cx: &Context) {
        ui.add_space(6.0);
        let field = TextEdit::singleline(&mut self.search).hint_text("Search blocks");
        let field = ui.add(field.desired_width(f32::INFINITY));
        widgets::name(&field, "Search blocks");
        let mut defs = cx.whole().own_blocks();
        defs.extend(blocks::ALL.iter());
        let is_searching = !self.search.is_empty();
        if is_searching {
            defs = best_first(&self.search, defs, |def| Findable::block(def));
            if widgets::is_entered(&field)
                && let Some(&best) = defs.first()
            {
                cx.send(Command::AddAtPointer(best));
                self.search.clear();
            }
        }
        egui::ScrollArea::vertical()
            .auto_shrink(false)
            .show(ui, |ui| {
                ui.spacing_mut().item_spacing.y = 1.0;
                ui.spacing_mut().indent = 14.0;
                if defs.is_empty() {
                    ui.weak("Nothing matches.");
                } else if is_searching {
                    show_blocks(ui, cx, &defs);
                } else {
                    show_categories(ui, cx, &defs);
                }
            });
    }
}

fn show_categories(ui: &mut Ui, cx: &Context, defs: &[&'static BlockDef]) {
    for group in defs.chunk_by(|a, b| a.category == b.category) {
        let category = group[0].category;
        let is_common = matches!(
            category,
            Category::Subsystems | Category::Sources | Category::Parsers
        );
        CollapsingHeader::new(RichText::new(category.label()).strong())
            .default_open(is_common)
            .show_unindented(ui, |ui| show_blocks(ui, cx, group))
            .header_response
            .on_hover_text(category.help());
        ui.add_space(3.0);
    }
}

fn show_blocks(ui: &mut Ui, cx: &Context, defs: &[&'static BlockDef]) {
    for def in defs {
        show_block(ui, cx, def);
    }
}

fn show_block(ui: &mut Ui, cx: &Context, def: &'static BlockDef) {
    let button =
        Button::selectable(false, format!("    {}", def.label)).sense(Sense::click_and_drag());
    let response = ui.add(button.truncate().min_size(vec2(ui.available_width(), 0.0)));
    response.widget_info(|| {
        WidgetInfo::labeled(WidgetType::Button, true, format!("Add {}", def.label))
    });
    let swatch = Rect::from_center_size(
        response.rect.left_center() + vec2(9.0, 0.0),
        vec2(8.0, 12.0),
    );
    ui.painter()
        .rect_filled(swatch, 2.0, Colours::now(ui).of_category(def.category));
    if let Some(name) = def.system() {
        response.context_menu(|ui| {
            if ui.button("Remove from the model").clicked() {
                cx.send(Command::EditWhole(Edit::Define(name.into(), None)));
            }
        });
    } else {
        response.context_menu(|ui| offer_example(ui, cx, def));
    }
    response.dnd_set_drag_payload(Carried(def));
    if response.dragged() {
        widgets::at_pointer(ui, response.id)
            .gap(10.0)
            .show(|ui| ui.label(def.label));
    } else if response.on_hover_ui(|ui| show_help(ui, def)).clicked() {
        cx.send(Command::AddInMiddle(def));
    }
}

fn offer_example(ui: &mut Ui, cx: &Context, def: &BlockDef) {
    let Some(example) = starters::example_of(def) else {
        ui.weak("No example has this block.");
        return;
    };
    let button = Button::new(format!("Open an Example: {}", example.title));
    if ui
        .add(button.wrap_mode(egui::TextWrapMode::Extend))
        .clicked()
    {
        cx.send(FileCommand::Leave(Next::Starter(example)));
    }
}

fn show_help(ui: &mut Ui, def: &BlockDef) {
    ui.strong(def.label);
    ui.label(def.help);
    for (side, ports) in [("In", def.inputs), ("Out", def.outputs)] {
        let labels: Vec<&str> = ports.iter().map(|port| port.label).collect();
        if !labels.is_empty() {
            ui.weak(format!("{side}: {}", labels.join(", ")));
        }
    }
    if starters::example_of(def).is_some() {
        ui.weak("Right-click for an example.");
    }
}
