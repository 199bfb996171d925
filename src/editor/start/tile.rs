//! One starter in the grid: its picture, its title and its summary.

use egui::{Align2, Rect, Response, Sense, StrokeKind, Ui, WidgetInfo, WidgetType, vec2};

use super::pictures::Pictures;
use crate::editor::drawing::Font;
use crate::editor::starters::Starter;
use crate::editor::theme::Colours;

pub(super) const LEAST_WIDTH: f32 = 180.0;
const PICTURE_HEIGHT: f32 = 104.0;
const PAD: f32 = 7.0;
const TITLE: Font = Font::sans(13.5);
const TITLE_HEIGHT: f32 = 20.0;
const TEXT: Font = Font::sans(11.5);
const LINE_HEIGHT: f32 = 14.0;
const LINES: usize = 2;
const HEIGHT: f32 = PICTURE_HEIGHT + TITLE_HEIGHT + LINES as f32 * LINE_HEIGHT + 2.0 * PAD;

pub(super) struct Tile {
    pub starter: &'static Starter,
    pub width: f32,
    /// Whether Enter would open it.
    pub is_current: bool,
}

impl Tile {
    pub(super) fn show(&self, ui: &mut Ui, pictures: &mut Pictures) -> Response {
        // The arrow keys go from tile to tile, so Tab does not stop at each.
        let (rect, response) = ui.allocate_exact_size(vec2(self.width, HEIGHT), Sense::CLICK);
        let title = &self.starter.title;
        response
            .widget_info(|| WidgetInfo::selected(WidgetType::Button, true, self.is_current, title));
        if ui.is_rect_visible(rect) {
            self.paint(ui, rect, pictures);
        }
        response.on_hover_cursor(egui::CursorIcon::PointingHand)
    }

    fn paint(&self, ui: &Ui, rect: Rect, pictures: &mut Pictures) {
        let colours = Colours::now(ui);
        let painter = ui.painter();
        let picture = rect.with_max_y(rect.top() + PICTURE_HEIGHT);
        painter.rect_filled(rect, 5.0, colours.card);
        painter.rect_filled(picture.shrink(2.0), 4.0, colours.canvas);
        pictures.paint(ui, self.starter, picture.shrink(PAD));

        let room = rect.width() - 2.0 * PAD;
        let mut at = picture.left_bottom() + vec2(PAD, PAD);
        let title = TITLE.fit(&self.starter.title, room);
        painter.text(at, Align2::LEFT_TOP, title, TITLE.id(1.0), colours.text);
        at.y += TITLE_HEIGHT;
        for line in TEXT.wrap(self.starter.summary, room, LINES) {
            painter.text(at, Align2::LEFT_TOP, line, TEXT.id(1.0), colours.weak);
            at.y += LINE_HEIGHT;
        }
        let outline = if self.is_current {
            (2.0, colours.accent)
        } else {
            (1.0, colours.line)
        };
        painter.rect_stroke(rect, 5.0, outline, StrokeKind::Inside);
    }
}
