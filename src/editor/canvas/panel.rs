//! The canvas's view of the scene, and its painting.

use egui::emath::TSTransform;
use egui::{Align2, CursorIcon, FontId, PointerButton, Pos2, Rangef, Rect, Sense, Ui, Vec2, pos2};

use super::buttons;
use super::dragging::{self, Drag};
use super::in_place::{InPlace, Typing};
use super::sensing::{Sensor, named};
use crate::editor::command::Command;
use crate::editor::context::Context;
use crate::editor::drawing::Camera;
use crate::editor::scene::{Look, layout};
use crate::editor::theme::Colours;
use crate::model::Id;

const EMPTY_HINT: &str = "Drag blocks here from the left, or double-click to search for one.\n\
                          Start with a parser: one click gives it all that it needs.";

pub(crate) struct Canvas {
    pub camera: Camera,
    /// On the screen.
    pub view: Rect,
    /// Whether to keep the whole model in view, as it is until the user pans, zooms or edits.
    pub fits: bool,
    /// Whether the selected node is to get the keyboard.
    pub wants_focus: bool,
    /// The node's widget that last had the keyboard.
    focused: Option<egui::Id>,
    drag: Option<Drag>,
    in_place: Option<InPlace>,
}

impl Default for Canvas {
    fn default() -> Self {
        Self {
            camera: Camera::default(),
            view: Rect::ZERO,
            fits: true,
            wants_focus: false,
            focused: None,
            drag: None,
            in_place: None,
        }
    }
}

impl Canvas {
    pub(crate) fn to_screen(&self) -> TSTransform {
        self.camera.to_screen(self.view)
    }

    /// The point of the scene that is in the middle of the view.
    pub(crate) fn middle(&self) -> Pos2 {
        self.to_screen().inverse() * self.view.center()
    }

    /// The pointer's place in the scene, or the middle of the view if it is elsewhere.
    pub(crate) fn aim(&self, cx: &Context) -> Pos2 {
        let is_uncovered = |at: Pos2| {
            let layer = cx.egui.layer_id_at(at);
            layer.is_none_or(|layer| layer.order == egui::Order::Background)
        };
        match cx.egui.pointer_hover_pos() {
            Some(at) if self.view.contains(at) && is_uncovered(at) => {
                self.to_screen().inverse() * at
            }
            _ => self.middle(),
        }
    }

    /// The pointer's place in the scene, wherever it is on the screen.
    fn pointer(&self, cx: &Context) -> Option<Pos2> {
        Some(self.to_screen().inverse() * cx.egui.pointer_latest_pos()?)
    }

    /// Whether the arrow keys move nodes. Elsewhere they move a slider or the focus.
    pub(crate) fn has_arrow_keys(&self, cx: &Context) -> bool {
        let focused = cx.egui.memory(|memory| memory.focused());
        focused.is_none() || focused == self.focused
    }

    pub(crate) fn zoom(&mut self, factor: f32) {
        self.camera.scale(factor, self.view.size() / 2.0);
        self.fits = false;
    }

    pub(crate) fn bring_into_view(&mut self, rect: Rect) {
        if !self.view.contains_rect(self.to_screen() * rect) {
            self.camera.centre(rect.center(), self.view);
            self.fits = false;
        }
    }

    /// Pans and zooms out no more than it takes to see all of `rect`, and the buttons on its cards.
    pub(crate) fn make_room_for(&mut self, rect: Rect) {
        let room = self.view.shrink2(egui::vec2(14.0, buttons::HEIGHT + 6.0));
        if !room.is_positive() {
            return;
        }
        let share = (room.size() / (self.to_screen() * rect).size()).min_elem();
        self.zoom(share.min(1.0));
        let shown = self.to_screen() * rect;
        let short = (room.min - shown.min).max(Vec2::ZERO);
        let over = (shown.max - room.max).max(Vec2::ZERO);
        self.camera.pan(short - over);
    }

    /// Puts a field over the node's text or number, with the cursor at this offset.
    pub(crate) fn type_into(&mut self, node: Id, cursor: usize) {
        self.in_place = Some(InPlace::new(node, cursor));
        self.fits = false;
    }

    pub(crate) fn stop_typing(&mut self) {
        self.in_place = None;
    }

    pub(crate) fn show(&mut self, ui: &mut Ui, cx: &Context) {
        self.view = ui.available_rect_before_wrap();
        ui.set_clip_rect(self.view);
        let background = ui.interact(self.view, ui.id().with("canvas"), Sense::click_and_drag());
        let background = named(background, || "Canvas".into());
        if self.fits {
            self.camera.fit(cx.scene().bounds(), self.view);
        }
        let before = self.to_screen();
        self.camera.steer(ui, &background);
        self.fits &= before == self.to_screen();

        let mut sensor = Sensor {
            ui,
            cx,
            to_screen: self.to_screen(),
            aim: self.aim(cx),
            is_typing: self.in_place.is_some(),
            wants_focus: &mut self.wants_focus,
            focused: &mut self.focused,
            begun: None,
        };
        sensor.sense(&background);
        if let Some(drag) = sensor.begun {
            self.begin(cx, drag);
        }
        if ui.rect_contains_pointer(self.view)
            && let Some(at) = self.pointer(cx)
        {
            dragging::drop_carried(cx, at);
        }
        self.paint(ui, cx);
        if self.drag.is_none() {
            buttons::show(ui, cx, self.to_screen());
        }
        self.show_in_place(ui, cx);
    }

    /// Shows a model that can only be looked at. Any drag pans, and a double click or a new size fits it again.
    pub(crate) fn show_fixed(&mut self, ui: &mut Ui, cx: &Context) {
        let view = ui.available_rect_before_wrap();
        ui.set_clip_rect(view);
        let background = ui.interact(view, ui.id().with("canvas"), Sense::click_and_drag());
        let background = named(background, || "Canvas".into()).on_hover_cursor(CursorIcon::Grab);
        self.fits |= view != self.view || background.double_clicked();
        self.view = view;
        if self.fits {
            self.camera.fit(cx.scene().bounds(), view);
        }
        let before = self.to_screen();
        self.camera.steer(ui, &background);
        if background.dragged_by(PointerButton::Primary) {
            self.camera.pan(background.drag_delta());
        }
        self.fits &= before == self.to_screen();
        self.paint(ui, cx);
    }

    fn show_in_place(&mut self, ui: &mut Ui, cx: &Context) {
        let to_screen = self.to_screen();
        let Some(field) = &mut self.in_place else {
            return;
        };
        let typing = field.show(ui, cx, to_screen);
        if typing != Typing::GoesOn {
            self.in_place = None;
            self.wants_focus = typing == Typing::Finished && cx.selected().is_some();
            cx.egui.request_repaint();
        }
    }

    fn begin(&mut self, cx: &Context, drag: Drag) {
        self.drag = Some(drag);
        self.fits = false;
        cx.send(Command::Settle);
        // Keys now mean the canvas.
        cx.egui.memory_mut(|memory| memory.stop_text_input());
        self.follow_drag(cx);
    }

    /// Takes the gesture that is under way to where the pointer now is.
    pub(crate) fn follow_drag(&mut self, cx: &Context) {
        let Some(mut drag) = self.drag.take() else {
            return;
        };
        let is_held = cx.egui.input(|input| input.pointer.primary_down());
        let pointer = self.pointer(cx);
        if let Some(at) = pointer {
            drag.move_to(cx, at);
        }
        if is_held {
            self.drag = Some(drag);
            self.scroll_at_edge(cx);
            return;
        }
        if let Some(at) = pointer {
            drag.release(cx, at);
        }
        cx.send(Command::Settle);
    }

    fn scroll_at_edge(&mut self, cx: &Context) {
        let Some(pointer) = cx.egui.pointer_latest_pos() else {
            return;
        };
        let beyond = pointer - self.view.clamp(pointer);
        if beyond != Vec2::ZERO {
            self.camera
                .pan(-beyond.clamp(Vec2::splat(-40.0), Vec2::splat(40.0)) / 4.0);
            cx.egui.request_repaint();
        }
    }

    fn paint(&self, ui: &Ui, cx: &Context) {
        let scene = cx.scene();
        let colours = Colours::now(ui);
        let painter = ui.painter();
        let to_screen = self.to_screen();
        painter.rect_filled(self.view, 0.0, colours.canvas);
        self.paint_grid(painter, &colours);
        if scene.cards.is_empty() && scene.model.notes.is_empty() && !cx.is_embedded {
            let font = FontId::proportional(15.0);
            painter.text(
                self.view.center(),
                Align2::CENTER_CENTER,
                EMPTY_HINT,
                font,
                colours.weak,
            );
        }
        let mut drawing = scene.draw(&Look {
            colours,
            results: cx.worker.results.as_deref(),
            selection: cx.selection(),
            visible: to_screen.inverse() * self.view,
            zoom: to_screen.scaling,
            lit: cx.hover.stretch_of.as_ref(),
            cut: cx.progress.cut,
            hidden: self.drag.as_ref().and_then(Drag::picked),
            has_buttons: !cx.is_embedded,
        });
        if let Some(at) = self.pointer(cx) {
            match &self.drag {
                Some(drag) => drag.draw(ui, &mut drawing, scene, at),
                None => dragging::draw_carried(ui, &mut drawing, scene, at),
            }
        }
        drawing.paint(painter, to_screen);
    }

    fn paint_grid(&self, painter: &egui::Painter, colours: &Colours) {
        let to_screen = self.to_screen();
        let visible = to_screen.inverse() * self.view;
        // The finest grid whose lines do not crowd.
        let steps = [4.0, 20.0, 100.0].map(|cells| cells * layout::GRID);
        let step = steps
            .into_iter()
            .find(|step| step * to_screen.scaling > 16.0)
            .unwrap_or(1e4);
        let ticks = |range: Rangef| {
            let numbers = (range.min / step) as i64..=(range.max / step) as i64;
            numbers.map(|number| number as f32 * step)
        };
        let stroke = (1.0, colours.line.gamma_multiply(0.22));
        for x in ticks(visible.x_range()) {
            painter.vline((to_screen * pos2(x, 0.0)).x, self.view.y_range(), stroke);
        }
        for y in ticks(visible.y_range()) {
            painter.hline(self.view.x_range(), (to_screen * pos2(0.0, y)).y, stroke);
        }
    }
}
