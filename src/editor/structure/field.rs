//! How the structure shows in the text: colours, shades, and the handles of folds.

use egui::{Align2, FontId, Rect, Sense, Ui, WidgetInfo, WidgetType, vec2};

use super::session::Session;
use crate::editor::bindings;
use crate::editor::text_area::{Mark, Shown, TextArea};
use crate::editor::theme::Colours;
use crate::text::Span;

/// The room for the handles.
const MARGIN: f32 = 9.0;

pub(super) fn show(ui: &mut Ui, id: egui::Id, session: &mut Session) -> Shown {
    let colours = Colours::now(ui);
    let tokens = &session.tokens;
    let coloured = |row: Span| {
        let mark = |(span, kind)| Mark::new(&span, colours.numbered(kind));
        tokens.near(row).map(mark).collect::<Vec<_>>()
    };
    let area = TextArea {
        hint: "type a word",
        margin: MARGIN,
        colours: &coloured,
        plain: Some(colours.weak),
        ..TextArea::new(id, "Text")
    };
    let shown = area.show(ui, &mut session.buffer);
    let outline = &session.outline;
    if let Some(part) = outline.nonterminal(session.current()) {
        shown.shade(&outline.span(part), colours.accent.gamma_multiply(0.09));
    }
    let pair = session.partner().zip(session.current());
    for token in pair.into_iter().flat_map(<[usize; 2]>::from) {
        shown.outline(&outline.span(token), colours.accent);
    }
    shown
}

/// Gives the fold whose handle was clicked.
pub(super) fn show_handles(ui: &Ui, shown: &Shown, session: &Session) -> Option<Span> {
    let colours = Colours::now(ui);
    let mut clicked = None;
    for row in shown.rows.iter().filter(|row| row.ends_line) {
        let Some(fold) = session.fold_after(row.span.end) else {
            continue;
        };
        // A broken line has its handle beside its number.
        let first = shown.rows.iter().find(|other| other.line == row.line);
        let centre = Shown::margin_of(first.unwrap_or(row)) - vec2(3.0, 0.0);
        let rect = Rect::from_center_size(centre, vec2(13.0, 13.0)).intersect(shown.response.rect);
        let is_closed = session.buffer.folds.contains(&fold);
        let (sign, verb) = if is_closed {
            ("▸", "Unfold")
        } else {
            ("▾", "Fold")
        };
        let name = format!("{verb} line {}", row.line);
        let response = ui.interact(rect, shown.response.id.with(row.line), Sense::CLICK);
        response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, &name));
        let colour = if is_closed || response.hovered() {
            colours.accent
        } else {
            colours.weak
        };
        let font = FontId::monospace(13.0);
        shown
            .painter
            .text(centre, Align2::CENTER_CENTER, sign, font, colour);
        let tip = format!("{name} ({})", bindings::FOLD.shown(&response.ctx));
        if response.on_hover_text(tip).clicked() {
            clicked = Some(fold);
        }
    }
    clicked
}
