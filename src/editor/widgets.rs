//! Small controls that several parts of the editor use.

use egui::{Response, Ui};

/// Gives a control that shows no label an accessible name.
pub(super) fn name<'a>(response: &'a Response, name: &str) -> &'a Response {
    response
        .ctx
        .accesskit_node_builder(response.id, |node| node.set_label(name));
    response
}

/// Names the edge by which the panel with this id is resized. Tab stops there, and egui gives it no name.
pub(super) fn name_edge(ctx: &egui::Context, panel: &'static str) {
    if let Some(edge) = ctx.read_response(egui::Id::new(panel).with("__resize")) {
        name(&edge, &format!("Edge of the {panel}"));
    }
}

/// A button that shows a sign, and has `name` as its tooltip and its accessible name.
pub(super) fn icon(ui: &mut Ui, sign: &str, name: &str, is_enabled: bool) -> bool {
    let response = ui
        .add_enabled(
            is_enabled,
            egui::Button::new(sign).min_size(egui::vec2(20.0, 0.0)),
        )
        .on_hover_text(name);
    self::name(&response, name).clicked()
}

/// Shows a drop-down list. egui closes it only for the pointer, so this does it for the keyboard.
pub(super) fn drop_down(
    ui: &mut Ui,
    combo: egui::ComboBox,
    list: impl FnOnce(&mut Ui),
) -> Response {
    let shown = combo.show_ui(ui, list);
    let is_chosen = ui
        .input(|input| input.key_pressed(egui::Key::Enter) || input.key_pressed(egui::Key::Space));
    if shown.inner.is_some() && is_chosen && !shown.response.clicked() {
        egui::Popup::close_all(ui.ctx());
        shown.response.request_focus();
    }
    shown.response
}

/// Whether Enter has just been pressed in a field of one line.
pub(super) fn is_entered(response: &Response) -> bool {
    response.lost_focus()
        && response
            .ctx
            .input(|input| input.key_pressed(egui::Key::Enter))
}

/// Gives a text field the keyboard, with all of its `text` selected.
pub(super) fn focus_all(ctx: &egui::Context, id: egui::Id, text: &str) {
    use egui::text::{CCursor, CCursorRange};
    let mut state = egui::TextEdit::load_state(ctx, id).unwrap_or_default();
    state.cursor.set_char_range(Some(CCursorRange::two(
        CCursor::new(0),
        CCursor::new(text.chars().count()),
    )));
    state.store(ctx, id);
    ctx.memory_mut(|memory| memory.request_focus(id));
}

/// Buttons and a slider that go through `count` things. Gives the new position if it changed.
pub(super) fn stepper(ui: &mut Ui, noun: &str, at: usize, count: usize) -> Option<usize> {
    let last = count.saturating_sub(1);
    let mut number = at + 1;
    for (sign, which, to) in [
        ("⇤", "First", 0),
        ("◀", "Previous", at.saturating_sub(1)),
        ("▶", "Next", last.min(at + 1)),
        ("⇥", "Last", last),
    ] {
        if icon(ui, sign, &format!("{which} {noun}"), to != at) {
            number = to + 1;
        }
    }
    ui.spacing_mut().slider_width = (ui.available_width() - 110.0).clamp(30.0, 200.0);
    name(
        &ui.add(egui::Slider::new(&mut number, 1..=last + 1).show_value(false)),
        noun,
    );
    ui.label(format!(
        "{noun} {} of {}",
        crate::text::grouped(at as u64 + 1),
        crate::text::grouped(last as u64 + 1)
    ));
    (number != at + 1).then_some(number - 1)
}

/// A tooltip that follows the pointer, during a drag too.
pub(super) fn at_pointer(ui: &Ui, id: egui::Id) -> egui::Tooltip<'static> {
    egui::Tooltip::always_open(
        ui.ctx().clone(),
        ui.layer_id(),
        id,
        egui::PopupAnchor::Pointer,
    )
}

/// A row whose control starts at the same place as in other such rows.
pub(super) fn labelled_row<T>(
    ui: &mut Ui,
    label: impl FnOnce(&mut Ui),
    control: impl FnOnce(&mut Ui) -> T,
) -> T {
    const LABEL_WIDTH: f32 = 92.0;
    let row = ui.horizontal(|ui| {
        let left = ui.cursor().left();
        label(ui);
        ui.add_space((left + LABEL_WIDTH - ui.cursor().left()).max(0.0));
        control(ui)
    });
    row.inner
}

/// A list of any length that fills its place. Only the rows in view are shown.
pub(super) fn rows(
    ui: &mut Ui,
    name: &str,
    count: usize,
    mut show_row: impl FnMut(&mut Ui, usize),
) {
    const ROW_HEIGHT: f32 = 18.0;
    let area = egui::ScrollArea::vertical()
        .id_salt(name)
        .auto_shrink(false);
    area.show_rows(ui, ROW_HEIGHT, count, |ui, rows| {
        for row in rows {
            show_row(ui, row);
        }
    });
}
