//! What can be done to a text by its structure, with the buttons and keys for it.

use egui::containers::menu::{MenuButton, MenuConfig};
use egui::{Button, Ui};

use super::graft;
use super::session::{Direction, Session};
use crate::editor::bindings::{self, Keys};
use crate::editor::widgets;
use crate::grammar::RuleId;
use crate::text::{Span, printable, shorten};

#[derive(Clone)]
pub(super) enum Action {
    /// Moves the cursor by a token.
    Step(Direction),
    /// The same, and selects what it passes.
    Extend(Direction),
    Pair,
    Grow,
    Shrink,
    /// This fold, or else the one at the cursor.
    Fold(Option<Span>),
    Unfold,
    Indent,
    /// One of the additions that are offered at the cursor, by its place among them.
    Add(usize),
    Delete,
    Find,
    ToToken,
    Pick(usize),
    Replace {
        part: usize,
        rule: RuleId,
    },
    Retype(Span, String),
}

impl Action {
    fn is_enabled(&self, session: &Session) -> bool {
        match self {
            Self::Pair => session.partner().is_some(),
            Self::Grow => session
                .outline
                .larger(&session.buffer.selection())
                .is_some(),
            Self::Shrink => !session.buffer.selection().is_empty() && !session.outline.is_empty(),
            Self::Fold(_) => session.fold_at_cursor().is_some(),
            Self::Unfold => !session.buffer.folds.is_empty(),
            Self::Indent => !session.outline.is_empty(),
            Self::Add(_) | Self::Delete => session.is_exact() && session.current().is_some(),
            _ => true,
        }
    }
}

struct Binding {
    keys: Keys,
    action: Action,
    /// The sign and the name of its button, if it has one.
    button: Option<[&'static str; 2]>,
}

const fn bind(keys: Keys, action: Action) -> Binding {
    Binding {
        keys,
        action,
        button: None,
    }
}

impl Binding {
    const fn button(mut self, sign: &'static str, name: &'static str) -> Self {
        self.button = Some([sign, name]);
        self
    }
}

#[rustfmt::skip]
static BINDINGS: &[Binding] = &[
    bind(bindings::EXTEND_BACKWARD, Action::Extend(Direction::Backward)),
    bind(bindings::EXTEND_FORWARD, Action::Extend(Direction::Forward)),
    bind(bindings::RETYPE, Action::ToToken),
    bind(bindings::ADD_TO_TREE, Action::Add(0)),
    bind(bindings::DELETE_FROM_TREE, Action::Delete).button("Delete", "Delete the node at the cursor"),
    bind(bindings::PREVIOUS_TOKEN, Action::Step(Direction::Backward)).button("←", "Go to the previous token"),
    bind(bindings::NEXT_TOKEN, Action::Step(Direction::Forward)).button("→", "Go to the next token"),
    bind(bindings::PAIR, Action::Pair).button("( )", "Go to the pairing token"),
    bind(bindings::GROW, Action::Grow).button("Grow", "Grow the selection"),
    bind(bindings::SHRINK, Action::Shrink).button("Shrink", "Shrink the selection"),
    bind(bindings::FOLD, Action::Fold(None)).button("Fold", "Fold or unfold at the cursor"),
    bind(bindings::UNFOLD, Action::Unfold).button("Unfold all", "Unfold all"),
    bind(bindings::FIND, Action::Find).button("Find", "Find in the text"),
    bind(bindings::INDENT, Action::Indent).button("Indent", "Indent every line"),
];

/// Gives the actions whose keys were pressed, each as often as it was.
pub(super) fn take_keys(ui: &Ui) -> Vec<Action> {
    let mut actions = Vec::new();
    let mut ranked: Vec<&Binding> = BINDINGS.iter().collect();
    ranked.sort_by_key(|binding| bindings::rank(&binding.keys.here()));
    for Binding { keys, action, .. } in ranked {
        let keys = keys.here();
        let count =
            ui.input_mut(|input| input.count_and_consume_key(keys.modifiers, keys.logical_key));
        actions.extend(std::iter::repeat_n(action.clone(), count));
    }
    actions
}

pub(super) fn show_buttons(ui: &mut Ui, session: &mut Session, actions: &mut Vec<Action>) {
    ui.spacing_mut().item_spacing.x = 4.0;
    ui.add_enabled_ui(Action::Add(0).is_enabled(session), |ui| {
        let menu = ui.menu_button("Add…", |ui| show_additions(ui, session, actions));
        let tip = "Add an item to a list, or fill an optional part (Ctrl+Enter adds the first)";
        widgets::name(&menu.response.on_hover_text(tip), "Add a node");
    });
    for Binding {
        keys,
        action,
        button,
    } in BINDINGS
    {
        let Some([sign, name]) = *button else {
            continue;
        };
        let tip = format!("{name} ({})", keys.shown(ui.ctx()));
        let response = ui
            .add_enabled(
                action.is_enabled(session),
                Button::new(sign).min_size(egui::vec2(26.0, 0.0)),
            )
            .on_hover_text(&tip)
            .on_disabled_hover_text(&tip);
        if widgets::name(&response, name).clicked() {
            actions.push(action.clone());
        }
    }
    // A group of controls is not wrapped by itself.
    if ui.available_size_before_wrap().x < 36.0 {
        ui.end_row();
    }
    ui.add_enabled_ui(!session.indents.is_empty(), |ui| {
        let config =
            MenuConfig::new().close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
        let (response, _) = MenuButton::new("by…")
            .config(config)
            .ui(ui, |ui| show_indents(ui, session, actions));
        let name = "Choose the nonterminals that indent";
        widgets::name(&response.on_hover_text(name), name);
    });
}

fn show_additions(ui: &mut Ui, session: &Session, actions: &mut Vec<Action>) {
    let selection = session.buffer.selection();
    let find = |part| graft::additions(&session.outline, part, &selection);
    let additions = session.current().map(find).unwrap_or_default();
    if additions.is_empty() {
        ui.weak("The grammar has nothing to add here.");
    }
    for (number, addition) in additions.iter().enumerate() {
        let label = format!("Add  {}", printable(&shorten(&addition.label, 60)));
        if ui.button(label).clicked() {
            actions.push(Action::Add(number));
        }
    }
}

fn show_indents(ui: &mut Ui, session: &mut Session, actions: &mut Vec<Action>) {
    egui::ScrollArea::vertical()
        .max_height(320.0)
        .show(ui, |ui| {
            for (name, indents) in &mut session.indents {
                if ui.checkbox(indents, printable(name)).changed() {
                    actions.push(Action::Indent);
                }
            }
        });
}
