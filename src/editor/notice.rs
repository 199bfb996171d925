//! A passing message over the canvas.

use std::time::Duration;

use egui::{Align2, Rect, vec2};

use super::platform::announce::{Subject, announce};
use super::platform::clock::Moment;
use super::theme::Colours;
use crate::text::printable;

struct Message {
    text: String,
    since: Moment,
    is_seen: bool,
}

#[derive(Default)]
pub(crate) struct Notice {
    message: Option<Message>,
}

impl Notice {
    /// Takes the place of the last message, unless that has yet to be shown.
    pub(crate) fn say(&mut self, text: &str) {
        let text = match self.message.take() {
            Some(old) if !old.is_seen => format!("{}\n{}", old.text, printable(text)),
            _ => printable(text).into(),
        };
        announce(Subject::Notice, format_args!("{text}"));
        self.message = Some(Message {
            text,
            since: Moment::now(),
            is_seen: false,
        });
    }

    /// Shows it at the bottom of `area`, for as long as it takes to read.
    pub(crate) fn show(&mut self, egui: &egui::Context, area: Rect) {
        let Some(message) = &mut self.message else {
            return;
        };
        egui::Area::new("notice".into())
            .order(egui::Order::Tooltip)
            .interactable(false)
            .pivot(Align2::CENTER_BOTTOM)
            .fixed_pos(area.center_bottom() - vec2(0.0, 14.0))
            .show(egui, |ui| {
                ui.set_max_width(area.width().max(240.0) - 40.0);
                egui::Frame::popup(ui.style())
                    .stroke((1.0, Colours::now(ui).accent))
                    .show(ui, |ui| ui.label(&message.text));
            });
        message.is_seen = true;
        let reading_time = Duration::from_millis(2500 + 60 * message.text.len() as u64);
        let left = reading_time.saturating_sub(message.since.elapsed());
        egui.request_repaint_after(left);
        if left.is_zero() {
            self.message = None;
        }
    }
}
