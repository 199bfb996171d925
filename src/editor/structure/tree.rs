//! The tree as rows, with the controls that change the text through it.

use std::ops::Range;

use egui::{Button, RichText, TextEdit, Ui};

use super::actions::Action;
use super::outline::Part;
use super::session::Session;
use crate::editor::bindings;
use crate::editor::theme::Colours;
use crate::editor::widgets;
use crate::text::{printable, shorten};

const ROW: f32 = 18.0;
const INDENT: f32 = 10.0;

#[derive(Default)]
pub(super) struct TreeRows {
    /// Whether the token's field is to get the keyboard.
    pub wants_token: bool,
    /// What that field holds while it has it.
    retyped: Option<String>,
    in_sight: Range<usize>,
    /// The row that was last at the cursor.
    marked: Option<usize>,
}

fn token_at_cursor(session: &Session) -> Option<Part<'_>> {
    let part = session.outline.part(session.current()?);
    part.is_token.then_some(part)
}

impl TreeRows {
    pub(super) fn show(&mut self, ui: &mut Ui, session: &Session, height: f32) -> Option<Action> {
        let controls = ui.horizontal(|ui| {
            let replacement = show_rules(ui, session);
            let retyping = self.show_retyping(ui, session);
            replacement.or(retyping)
        });
        let mut action = controls.inner;
        let outline = &session.outline;
        let current = session.current();
        ui.spacing_mut().item_spacing.y = 0.0;
        let mut area = egui::ScrollArea::vertical()
            .id_salt("rows")
            .max_height(height)
            .auto_shrink([false, true]);
        if current != self.marked
            && let Some(row) = current
            && !self.in_sight.contains(&row)
        {
            area = area.vertical_scroll_offset((row as f32 * ROW - height / 2.0).max(0.0));
        }
        self.marked = current;
        area.show_rows(ui, ROW, outline.len(), |ui, rows| {
            // The rows at either end may be cut off.
            self.in_sight = rows.start + usize::from(rows.start > 0)..rows.end.saturating_sub(2);
            // Lists nest without end, so depth counts from the shallowest row in sight.
            let least = rows
                .clone()
                .map(|row| outline.part(row).depth)
                .min()
                .unwrap_or(0);
            for row in rows {
                ui.horizontal(|ui| {
                    show_indent(ui, outline.part(row).depth - least);
                    if show_row(ui, session, row, current == Some(row)) {
                        action = Some(Action::Pick(row));
                    }
                });
            }
        });
        action
    }

    fn show_retyping(&mut self, ui: &mut Ui, session: &Session) -> Option<Action> {
        let id = egui::Id::new("retyped token");
        let token = token_at_cursor(session);
        let mut word = match (&token, self.retyped.take()) {
            (Some(_), Some(typed)) => typed,
            (Some(token), None) => session.text()[token.span.clone()].into(),
            (None, _) => String::new(),
        };
        let field = TextEdit::singleline(&mut word)
            .id(id)
            .font(egui::TextStyle::Monospace)
            .hint_text("no token");
        let keys = bindings::RETYPE.shown(ui.ctx());
        let response = ui
            .add_enabled(token.is_some(), field.desired_width(f32::INFINITY))
            .on_hover_text(format!("Retype the token, then press Enter ({keys})"));
        widgets::name(&response, "Retype the token");
        if std::mem::take(&mut self.wants_token) && token.is_some() {
            widgets::focus_all(ui.ctx(), id, &word);
        }
        if widgets::is_entered(&response) {
            return Some(Action::Retype(token?.span, word));
        }
        if response.has_focus() {
            self.retyped = Some(word);
        }
        None
    }

    /// What Enter would do, if the token's field has been changed.
    pub(super) fn take_retyped(&mut self, session: &Session) -> Option<Action> {
        let word = self.retyped.take()?;
        let span = token_at_cursor(session)?.span;
        (word != session.text()[span.clone()]).then_some(Action::Retype(span, word))
    }
}

fn show_indent(ui: &mut Ui, depth: usize) {
    let left = ui.cursor().left_top();
    let room = ((ui.available_width() - 110.0) / INDENT).max(0.0) as usize;
    let depth = depth.min(room);
    for level in 0..depth {
        let x = left.x + INDENT * (level as f32 + 0.5);
        ui.painter()
            .vline(x, left.y..=left.y + ROW, (1.0, Colours::now(ui).line));
    }
    ui.add_space(INDENT * depth as f32);
}

/// Gives whether it was clicked.
fn show_row(ui: &mut Ui, session: &Session, row: usize, is_current: bool) -> bool {
    let part = session.outline.part(row);
    let word = shorten(&session.text()[part.span.clone()], 30);
    let label = if part.is_token && *word != **part.name {
        format!("{} {word}", part.name)
    } else if !part.is_token && word.is_empty() {
        format!("{} ε", part.name)
    } else {
        part.name.to_string()
    };
    let mut text = RichText::new(printable(&label));
    if part.is_token {
        text = text.monospace().color(Colours::now(ui).good);
    }
    let response = ui.add(Button::selectable(is_current, text).truncate());
    widgets::name(&response, &format!("Row {}: {label}", row + 1)).clicked()
}

fn show_rules(ui: &mut Ui, session: &Session) -> Option<Action> {
    let at = session.outline.nonterminal(session.current());
    let Some((at, (grammar, used))) = at.and_then(|at| Some((at, session.outline.part(at).rule?)))
    else {
        ui.add_enabled(false, Button::new("Replace…"))
            .on_disabled_hover_text("Put the cursor in a nonterminal");
        return None;
    };
    let left = grammar.rules[used].left;
    let mut action = None;
    let title = format!(
        "Replace {}…",
        printable(&shorten(&grammar.nonterminals[left], 12))
    );
    let menu = ui.menu_button(title, |ui| {
        egui::ScrollArea::vertical()
            .max_height(320.0)
            .show(ui, |ui| {
                for &rule in grammar.alternatives(left) {
                    let label = printable(&shorten(&grammar.show_rule(rule), 70)).into_owned();
                    if ui.add(Button::selectable(rule == used, label)).clicked() {
                        action = Some(Action::Replace { part: at, rule });
                        ui.close();
                    }
                }
            });
    });
    menu.response
        .on_hover_text("Replace it by a shortest sentence of another rule");
    action
}
