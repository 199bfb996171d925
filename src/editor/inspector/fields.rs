//! The fields and values that several of the inspector's pages have.

use egui::{Label, RichText, TextEdit, Ui};

use crate::block_kit::Value;
use crate::editor::command::Command;
use crate::editor::context::Context;
use crate::editor::session::Gesture;
use crate::editor::widgets;
use crate::model::{Edit, Id};

/// A value, cut short, with a way to copy all of it.
pub(super) fn show_value(ui: &mut Ui, value: Option<&Value>) {
    let Some(value) = value else {
        ui.weak("no value");
        return;
    };
    let label = Label::new(RichText::new(value.show(60)).monospace()).wrap();
    let label = ui.add(label.sense(egui::Sense::click()));
    if label
        .on_hover_text("Click to copy the whole value")
        .clicked()
    {
        ui.ctx().copy_text(value.show(usize::MAX / 8));
    }
}

/// A field for prose, which makes an edit of each change.
pub(super) fn prose(
    ui: &mut Ui,
    cx: &Context,
    name: &str,
    text: &str,
    rows: usize,
    edit: impl FnOnce(String) -> Edit,
) -> egui::Id {
    let mut text = text.to_owned();
    let field = match rows {
        1 => TextEdit::singleline(&mut text),
        _ => TextEdit::multiline(&mut text).desired_rows(rows),
    };
    let field = field.id_salt(name).hint_text(name.to_owned());
    let response = ui.add(field.desired_width(f32::INFINITY));
    if widgets::name(&response, name).changed() {
        cx.edit_in(edit(text), Gesture::Typing(response.id));
    }
    response.id
}

/// A title is one line, but a long one is wrapped so that all of it shows.
pub(super) fn show_title(ui: &mut Ui, cx: &Context, title: &str) {
    let mut title = title.to_owned();
    let field = TextEdit::multiline(&mut title)
        .id_salt("Title")
        .hint_text("Title")
        .font(egui::TextStyle::Heading)
        .desired_rows(1)
        .return_key(None);
    let response = ui.add(field.desired_width(f32::INFINITY));
    if widgets::name(&response, "Title").changed() {
        let edit = Edit::Title(title.replace('\n', " "));
        cx.edit_in(edit, Gesture::Typing(response.id));
    }
}

/// What a name field renames.
#[derive(Clone, PartialEq)]
pub(super) enum Named {
    Node(Id),
    System(Id),
}

impl Named {
    fn name(&self) -> &Id {
        let (Self::Node(name) | Self::System(name)) = self;
        name
    }
}

/// A name that is being typed.
struct Draft {
    of: Named,
    text: String,
    field: egui::Id,
    /// The last pass in which its field was shown.
    pass: u64,
}

/// It renames only when it is left, since half of a name may be empty or taken.
#[derive(Default)]
pub(super) struct NameField {
    draft: Option<Draft>,
}

impl NameField {
    pub(super) fn show(&mut self, ui: &mut Ui, cx: &Context, of: Named, wants_focus: bool) {
        if self.draft.as_ref().is_some_and(|draft| draft.of != of) {
            self.finish(cx);
        }
        let had_draft = self.draft.is_some();
        let mut text = self
            .draft
            .take()
            .map_or_else(|| of.name().to_string(), |draft| draft.text);
        let response = ui
            .add(
                TextEdit::singleline(&mut text)
                    .id_salt("name")
                    .hint_text("Name"),
            )
            .on_hover_text("The name by which wires and messages know it");
        widgets::name(&response, "Name");
        if wants_focus {
            widgets::focus_all(ui.ctx(), response.id, &text);
        }
        let is_escaped = ui.input(|input| input.key_pressed(egui::Key::Escape));
        if is_escaped || !(had_draft || response.has_focus()) {
            return;
        }
        self.draft = Some(Draft {
            of,
            text,
            field: response.id,
            pass: cx.egui.cumulative_pass_nr(),
        });
        // A drag may select another node, and this field would be gone before it had lost the keyboard.
        let is_pressed_elsewhere =
            ui.input(|input| input.pointer.any_pressed()) && !response.contains_pointer();
        if is_pressed_elsewhere || !response.has_focus() {
            self.finish(cx);
        }
    }

    /// Renames, if a new name has been typed.
    pub(super) fn finish(&mut self, cx: &Context) {
        let Some(Draft {
            of, text, field, ..
        }) = self.draft.take()
        else {
            return;
        };
        cx.egui.memory_mut(|memory| memory.surrender_focus(field));
        let new: Id = text.trim().into();
        if new == *of.name() {
            return;
        }
        match of {
            Named::Node(old) if cx.scene().node(&old).is_some() => {
                cx.send(Command::Rename { old, new })
            }
            // An undo has taken the node away.
            Named::Node(_) => {}
            Named::System(old) => cx.send(Command::EditWhole(Edit::RenameSystem(old, new))),
        }
    }

    /// A key can select something else while a name is being typed, and that leaves the field too.
    pub(super) fn finish_if_gone(&mut self, cx: &Context) {
        if self
            .draft
            .as_ref()
            .is_some_and(|draft| draft.pass != cx.egui.cumulative_pass_nr())
        {
            self.finish(cx);
        }
    }
}
