//! Fonts and colours.

use std::sync::Arc;

use egui::{Color32, FontData, FontDefinitions, FontFamily, FontId, TextStyle, Theme};

use crate::block_kit::{Category, Status, Type};
use crate::engine::Verdict;

pub(super) const fn rgb(hex: u32) -> Color32 {
    Color32::from_rgb((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

/// DejaVu has the signs of the theory, and Noto its script capitals. On the desktop, egui's own fonts stay behind, for emoji.
pub(super) fn fonts() -> FontDefinitions {
    let mut fonts = FontDefinitions::default();
    for (name, data) in [
        ("condensed", dejavu::sans_condensed::regular()),
        #[cfg(not(target_family = "wasm"))]
        ("sans", dejavu::sans::regular()),
        // The same characters, and one font less to download.
        #[cfg(target_family = "wasm")]
        ("sans", dejavu::sans_condensed::regular()),
        ("mono", dejavu::sans_mono::regular()),
        ("math", damascene_fonts_symbols::NOTO_SANS_MATH_REGULAR),
    ] {
        fonts
            .font_data
            .insert(name.into(), Arc::new(FontData::from_static(data)));
    }
    for (family, first) in [
        (FontFamily::Proportional, "condensed"),
        (FontFamily::Monospace, "mono"),
    ] {
        fonts
            .families
            .entry(family)
            .or_default()
            .splice(0..0, [first.into(), "sans".into(), "math".into()]);
    }
    fonts
}

pub(super) fn install(ctx: &egui::Context) {
    ctx.set_fonts(fonts());
    for theme in [Theme::Dark, Theme::Light] {
        let colours = Colours::of(theme == Theme::Dark);
        ctx.style_mut_of(theme, |style| {
            style
                .text_styles
                .insert(TextStyle::Small, FontId::proportional(11.0));
            style
                .text_styles
                .insert(TextStyle::Monospace, FontId::monospace(12.0));
            style
                .text_styles
                .insert(TextStyle::Heading, FontId::proportional(17.0));
            style.visuals.widgets.noninteractive.fg_stroke.color = colours.text;
            style.visuals.widgets.inactive.fg_stroke.color = colours.text;
            style.visuals.weak_text_color = Some(colours.weak);
            style.visuals.error_fg_color = colours.bad;
            style.visuals.warn_fg_color = colours.warning;
            style.visuals.panel_fill = colours.panel;
            style.visuals.window_fill = colours.panel;
            if theme == Theme::Light {
                style.visuals.widgets.inactive.weak_bg_fill = rgb(0xDDDDE1);
                style.visuals.widgets.inactive.bg_fill = rgb(0xD4D4D9);
            }
            // A blinking cursor would repaint an idle window.
            style.visuals.text_cursor.blink = false;
            style.interaction.selectable_labels = false;
            style.spacing.tooltip_width = 380.0;
        });
    }
}

#[derive(Clone, Copy)]
pub(super) struct Colours {
    is_dark: bool,
    pub canvas: Color32,
    pub panel: Color32,
    pub card: Color32,
    /// Behind the text on a card.
    pub well: Color32,
    pub line: Color32,
    pub text: Color32,
    pub weak: Color32,
    pub accent: Color32,
    pub good: Color32,
    pub bad: Color32,
    pub warning: Color32,
}

impl Colours {
    pub(super) fn of(is_dark: bool) -> Self {
        let pick = |dark, light| rgb(if is_dark { dark } else { light });
        Self {
            is_dark,
            canvas: pick(0x1B1B1D, 0xE6E6E9),
            panel: pick(0x262628, 0xF2F2F3),
            card: pick(0x373737, 0xFFFFFF),
            well: pick(0x272727, 0xF1F1F3),
            line: pick(0x4C4C50, 0xBDBDC4),
            text: pick(0xDEDEDE, 0x202022),
            weak: pick(0xA2A2A6, 0x66666C),
            accent: pick(0xFFA733, 0xD96A00),
            good: pick(0x62C962, 0x1B7A1B),
            bad: pick(0xFF7A70, 0xC01818),
            warning: pick(0xE3CC4A, 0x7D6A00),
        }
    }

    pub(super) fn now(ui: &egui::Ui) -> Self {
        Self::of(ui.visuals().dark_mode)
    }

    /// The types' own colours are too pale for a light canvas.
    pub(super) fn of_type(&self, ty: Type) -> Color32 {
        rgb(ty.look().1).lerp_to_gamma(Color32::BLACK, if self.is_dark { 0.0 } else { 0.3 })
    }

    pub(super) fn of_category(&self, category: Category) -> Color32 {
        const HUES: [u32; 8] = [
            0x2F7F76, 0x3F62B5, 0x8A56AD, 0xB06A2F, 0x7C8438, 0x707078, 0xA8486C, 0x2F86A8,
        ];
        rgb(HUES[category as usize % HUES.len()])
            .lerp_to_gamma(self.card, if self.is_dark { 0.3 } else { 0.68 })
    }

    /// One of a few colours that tell components, or kinds of token, apart.
    pub(super) fn numbered(&self, number: usize) -> Color32 {
        const HUES: [u32; 8] = [
            0x56B4E9, 0xE6A532, 0x3FCB9C, 0xDD8CC0, 0xD9D052, 0x9D95F5, 0xE88A62, 0x9CC96B,
        ];
        rgb(HUES[number % HUES.len()])
            .lerp_to_gamma(Color32::BLACK, if self.is_dark { 0.0 } else { 0.35 })
    }

    /// For text that tells of a status.
    pub(super) fn of_status(&self, status: Status) -> Color32 {
        match status {
            Status::Error | Status::Negative => self.bad,
            Status::Warning => self.warning,
            Status::Positive => self.good,
            Status::Note | Status::Valid => self.weak,
        }
    }
}

pub(super) fn mark(status: Status) -> &'static str {
    match status {
        Status::Error => "⊘",
        Status::Warning => "⚠",
        Status::Positive => "✔",
        Status::Negative => "✘",
        Status::Note => "•",
        Status::Valid => "",
    }
}

/// The colour of a status's strip, on which text is white.
pub(super) fn strip(status: Status) -> Color32 {
    rgb(match status {
        Status::Error => 0xAE0C0C,
        Status::Warning => 0x5D5D0C,
        Status::Positive => 0x319031,
        Status::Negative => 0x6E5454,
        Status::Note => 0x5D5D5D,
        Status::Valid => 0x373737,
    })
}

/// The status that a verdict is shown as, and its word.
pub(super) fn verdict(verdict: Verdict) -> (Status, &'static str) {
    match verdict {
        Verdict::Accept => (Status::Positive, "Accepted"),
        Verdict::Reject => (Status::Negative, "Rejected"),
        Verdict::Error => (Status::Error, "Error"),
    }
}
