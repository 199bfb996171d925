//! The inspector's pages for all but a node: the model, a sub-system, a note and a wire.

use egui::Ui;

use super::fields::{NameField, Named, prose, show_title, show_value};
use crate::editor::command::Action;
use crate::editor::context::Context;
use crate::editor::session::Gesture;
use crate::editor::widgets;
use crate::model::{Edit, Id, Note, WireKind};
use crate::text::{counted, printable};

/// For when no sub-system is open, and so the canvas is the model's own.
pub(super) fn show_model(ui: &mut Ui, cx: &Context) {
    let model = &cx.scene().model;
    show_title(ui, cx, &model.title);
    prose(
        ui,
        cx,
        "Description",
        &model.description,
        6,
        Edit::Description,
    );
    ui.horizontal(|ui| show_input_choice(ui, cx));
    ui.separator();
    let nodes = counted(model.nodes.len(), "node");
    let wires = counted(model.wires.len(), "wire");
    ui.weak(format!("{nodes}, {wires}. Select a node to edit it."));
    ui.add_space(4.0);
    ui.weak("━━  ∘: it reads on where the last one stopped.");
    ui.weak("╍╍  ℛ: what one parser did restricts another.");
}

fn show_input_choice(ui: &mut Ui, cx: &Context) {
    let model = &cx.scene().model;
    let label = ui.label("Words go into");
    let shown = match (&model.input, cx.whole().flat_input()) {
        (Some(chosen), _) => chosen.to_string(),
        (None, Some(found)) => format!("{found} (found)"),
        (None, None) => "no node yet".into(),
    };
    let mut input = model.input.clone();
    let combo = egui::ComboBox::from_id_salt("input")
        .truncate()
        .selected_text(shown);
    let response = widgets::drop_down(ui, combo, |ui| {
        ui.selectable_value(&mut input, None, "the Tokenizer's source");
        for node in model
            .nodes
            .iter()
            .filter(|node| node.text_param().is_some())
        {
            ui.selectable_value(&mut input, Some(node.id.clone()), &*node.id);
        }
    });
    response.labelled_by(label.id);
    if input != model.input {
        cx.edit(Edit::Input(input));
    }
}

pub(super) fn show_system(ui: &mut Ui, cx: &Context, system: &Id, name: &mut NameField) {
    ui.heading("Sub-system");
    name.show(ui, cx, Named::System(system.clone()), false);
    prose(
        ui,
        cx,
        "Description",
        &cx.scene().model.description,
        4,
        Edit::Description,
    );
    ui.weak(
        "Its Inlets and Outlets are its ports: rename one to name the port. \
         For a new port, drop a wire on the canvas.",
    );
}

pub(super) fn show_note(ui: &mut Ui, cx: &Context, index: usize, wants_focus: bool) {
    let notes = &cx.scene().model.notes;
    let note = &notes[index];
    let replaced_by = |new: Note| {
        let mut notes = notes.clone();
        notes[index] = new;
        Edit::Notes(notes)
    };
    ui.heading(if note.frame { "Frame" } else { "Note" });
    let rows = if note.frame { 1 } else { 6 };
    let field = prose(ui, cx, "Text of the note", &note.text, rows, |text| {
        replaced_by(Note { text, ..*note })
    });
    if wants_focus {
        widgets::focus_all(ui.ctx(), field, &note.text);
    }
    ui.horizontal(|ui| {
        for (axis, name) in ["Width", "Height"].into_iter().enumerate() {
            let label = ui.label(name);
            let mut size = note.size;
            let response = ui
                .add(egui::DragValue::new(&mut size[axis]))
                .labelled_by(label.id);
            if response.changed() {
                cx.edit_in(
                    replaced_by(Note {
                        size,
                        ..note.clone()
                    }),
                    Gesture::Typing(response.id),
                );
            }
        }
    });
}

pub(super) fn show_wire(ui: &mut Ui, cx: &Context, index: usize) {
    let scene = cx.scene();
    let wire = &scene.model.wires[index];
    let link = scene.graph.links[index];
    ui.heading(match link.kind {
        WireKind::Plain => "Wire",
        WireKind::Composition => "Composition, ∘",
        WireKind::Restriction => "Restriction, ℛ",
    });
    ui.label(printable(&format!("{} → {}", wire.from, wire.to)));
    ui.weak(scene.model.input_def(link.to).help);
    show_value(ui, cx.value(link.from));
    if ui.button("Remove the wire").clicked() {
        cx.send(Action::Delete);
    }
}
