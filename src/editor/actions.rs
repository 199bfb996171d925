//! Every action's label, menu and keys, once. The menus, the keys and the shortcut sheet all come from this table.

use egui::{Key, KeyboardShortcut, Modifiers, Theme, Vec2};

use super::bindings::{ALT, ALT_SHIFT, CTRL, CTRL_SHIFT, NONE, SHIFT};
use super::command::{Action, LinkAction, TabAction};
use super::context::Context;
use super::platform::IS_BROWSER;
use super::scene::can_be_followed;
use super::session::{Edge, NoteKind};
use super::tab::{Panel, Tab};
use crate::block_kit::Role;
use crate::generate::Form;
use crate::model::link::View;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Menu {
    File,
    Edit,
    Add,
    Arrange,
    View,
    Window,
    Debug,
    Help,
}

impl Menu {
    pub(crate) fn entries(self) -> impl Iterator<Item = &'static Entry> {
        // A page cannot close its tab.
        let is_offered = |entry: &Entry| {
            !(IS_BROWSER
                && matches!(
                    entry.action,
                    Action::Quit | Action::Link(LinkAction::ChooseSite)
                ))
        };
        ALL.iter()
            .filter(move |entry| entry.menu == Some(self) && is_offered(entry))
    }
}

impl Action {
    /// Its keys, as a hint names them.
    pub(crate) fn shown_keys(self, egui: &egui::Context) -> String {
        let keys = ALL.iter().find(|entry| entry.action == self);
        keys.and_then(|entry| entry.keys)
            .map_or_else(String::new, |keys| egui.format_shortcut(&keys))
    }

    pub(crate) fn is_enabled(self, cx: &Context) -> bool {
        let selection = cx.selection();
        let scene = cx.scene();
        let defs = || (selection.nodes.iter()).filter_map(|id| Some(scene.node(id)?.block.def));
        match self {
            Self::Undo => cx.document().can_undo(),
            Self::Redo => cx.document().can_redo(),
            Self::Cut | Self::Copy | Self::Duplicate | Self::Nudge(_) => selection.has_items(),
            Self::Delete | Self::SelectNothing => !selection.is_empty(),
            Self::Rename => selection.only_node().is_some(),
            Self::Supply => cx
                .selected()
                .is_some_and(|node| scene.cards[node].lacks_input),
            Self::Then => selection.nodes.len() == 1 && defs().all(can_be_followed),
            Self::Restrict => {
                (1..=2).contains(&selection.nodes.len())
                    && defs().all(|def| def.role == Role::Component)
            }
            Self::Group => !selection.nodes.is_empty(),
            Self::Align(_) => cx.session.has_several_selected(),
            Self::StepInto if super::calls::next_of_selected(cx).is_some() => true,
            Self::Ungroup | Self::StepInto => cx.session.selected_system().is_some(),
            Self::Tab(TabAction::Close) => cx.active_tab != Tab::Canvas,
            Self::CloseSystem => cx.document().system().is_some(),
            _ => true,
        }
    }

    /// Whether its menu item is marked.
    pub(crate) fn is_on(self, cx: &Context) -> bool {
        match self {
            Self::ToggleSnapping => cx.snaps,
            Self::Toggle(panel) => cx.is_open(panel),
            Self::TogglePalette => cx.shows_palette,
            Self::ToggleInspector => cx.shows_inspector,
            Self::SetTheme(theme) => cx.egui.theme() == theme,
            _ => false,
        }
    }
}

pub(crate) struct Entry {
    pub action: Action,
    pub label: &'static str,
    menu: Option<Menu>,
    /// Those that hold where this program runs.
    pub keys: Option<KeyboardShortcut>,
    pub browser_keys: Option<KeyboardShortcut>,
    /// Whether its keys mean something else in a text field, or in a node's tab.
    pub yields: bool,
    /// Whether a line goes above it in its menu.
    pub starts_group: bool,
}

/// An entry that has only its keys.
const fn unlisted(label: &'static str, action: Action) -> Entry {
    Entry {
        action,
        label,
        menu: None,
        keys: None,
        browser_keys: None,
        yields: false,
        starts_group: false,
    }
}

const fn item(menu: Menu, label: &'static str, action: Action) -> Entry {
    Entry {
        menu: Some(menu),
        ..unlisted(label, action)
    }
}

impl Entry {
    const fn keys(self, modifiers: Modifiers, key: Key) -> Self {
        Self {
            keys: Some(KeyboardShortcut::new(modifiers, key)),
            browser_keys: Some(KeyboardShortcut::new(modifiers, key)),
            ..self
        }
    }

    /// In place of keys that a browser keeps for itself.
    const fn in_browser(mut self, modifiers: Modifiers, key: Key) -> Self {
        self.browser_keys = Some(KeyboardShortcut::new(modifiers, key));
        if IS_BROWSER {
            self.keys = self.browser_keys;
            // In a field, a letter with Shift is typing.
            self.yields |= !modifiers.alt;
        }
        self
    }

    /// For keys with which a browser does the same.
    const fn none_in_browser(mut self) -> Self {
        self.browser_keys = None;
        if IS_BROWSER {
            self.keys = None;
        }
        self
    }

    const fn canvas_keys(self, modifiers: Modifiers, key: Key) -> Self {
        Self {
            yields: true,
            ..self.keys(modifiers, key)
        }
    }

    const fn group(self) -> Self {
        Self {
            starts_group: true,
            ..self
        }
    }
}

#[rustfmt::skip]
pub(crate) static ALL: &[Entry] = &[
    item(Menu::File, "New…", Action::New).keys(CTRL, Key::N).in_browser(ALT, Key::N),
    item(Menu::File, "Open…", Action::Open).keys(CTRL, Key::O),
    item(Menu::File, "Save", Action::Save).keys(CTRL, Key::S).group(),
    item(Menu::File, "Save As…", Action::SaveAs).keys(CTRL_SHIFT, Key::S).in_browser(ALT_SHIFT, Key::S),
    item(Menu::File, "Import…", Action::Import).group(),
    item(Menu::File, "Export as SVG…", Action::ExportCanvas).keys(CTRL, Key::E).in_browser(ALT, Key::X),
    item(Menu::File, "Export for JFLAP…", Action::ExportJflap),
    item(Menu::File, "Export as Rust Parser…", Action::ExportRust(Form::Module)),
    item(Menu::File, "Export as Rust Program…", Action::ExportRust(Form::Program)),
    item(Menu::File, "Copy Link", Action::Link(LinkAction::Copy(View::Editor))).group(),
    item(Menu::File, "Copy Embed Code", Action::Link(LinkAction::Copy(View::Embedded))),
    item(Menu::File, "Open Link…", Action::Link(LinkAction::Open)),
    item(Menu::File, "Site for Links…", Action::Link(LinkAction::ChooseSite)),
    item(Menu::File, "Quit", Action::Quit).keys(CTRL, Key::Q).none_in_browser().group(),

    item(Menu::Edit, "Undo", Action::Undo).keys(CTRL, Key::Z),
    item(Menu::Edit, "Redo", Action::Redo).keys(CTRL_SHIFT, Key::Z),
    unlisted("Redo", Action::Redo).keys(CTRL, Key::Y),
    item(Menu::Edit, "Cut", Action::Cut).canvas_keys(CTRL, Key::X).group(),
    item(Menu::Edit, "Copy", Action::Copy).canvas_keys(CTRL, Key::C),
    item(Menu::Edit, "Paste", Action::Paste).canvas_keys(CTRL, Key::V),
    item(Menu::Edit, "Duplicate", Action::Duplicate).canvas_keys(CTRL, Key::D),
    item(Menu::Edit, "Delete", Action::Delete).canvas_keys(NONE, Key::Delete),
    unlisted("Delete", Action::Delete).canvas_keys(NONE, Key::Backspace),
    item(Menu::Edit, "Rename", Action::Rename).keys(NONE, Key::F2),
    item(Menu::Edit, "Select All", Action::SelectAll).canvas_keys(CTRL, Key::A).group(),
    item(Menu::Edit, "Select Nothing", Action::SelectNothing).canvas_keys(CTRL_SHIFT, Key::A).in_browser(ALT, Key::A),
    item(Menu::Edit, "Type a Word", Action::TypeWord).keys(CTRL, Key::I).in_browser(ALT, Key::I).group(),

    item(Menu::Add, "Block…", Action::AddBlock).canvas_keys(SHIFT, Key::A),
    unlisted("Add a block, even while typing", Action::AddBlock).keys(CTRL, Key::K).in_browser(ALT, Key::K),
    item(Menu::Add, "Missing Inputs", Action::Supply).keys(CTRL, Key::Enter),
    item(Menu::Add, "Then…", Action::Then).keys(CTRL, Key::T).in_browser(SHIFT, Key::T),
    item(Menu::Add, "Restrict…", Action::Restrict).keys(CTRL_SHIFT, Key::T).in_browser(SHIFT, Key::R),
    item(Menu::Add, "Note", Action::AddNote(NoteKind::Note)).keys(CTRL_SHIFT, Key::N).in_browser(SHIFT, Key::N).group(),
    item(Menu::Add, "Frame", Action::AddNote(NoteKind::Frame)).keys(CTRL, Key::J).in_browser(SHIFT, Key::F),

    item(Menu::Add, "Sub-systems of Another Model…", Action::BorrowSystems).group(),

    item(Menu::Arrange, "Group", Action::Group).keys(CTRL, Key::G),
    item(Menu::Arrange, "Ungroup", Action::Ungroup).keys(CTRL_SHIFT, Key::G),
    item(Menu::Arrange, "Lay Out", Action::LayOut).keys(CTRL, Key::L).in_browser(ALT, Key::L).group(),
    item(Menu::Arrange, "Align Left", Action::Align(Edge::Left)).group(),
    item(Menu::Arrange, "Align Right", Action::Align(Edge::Right)),
    item(Menu::Arrange, "Align Top", Action::Align(Edge::Top)),
    item(Menu::Arrange, "Align Bottom", Action::Align(Edge::Bottom)),
    item(Menu::Arrange, "Snap to Grid", Action::ToggleSnapping).group(),
    unlisted("Move left", Action::Nudge(Vec2::LEFT)).canvas_keys(NONE, Key::ArrowLeft),
    unlisted("Move right", Action::Nudge(Vec2::RIGHT)).canvas_keys(NONE, Key::ArrowRight),
    unlisted("Move up", Action::Nudge(Vec2::UP)).canvas_keys(NONE, Key::ArrowUp),
    unlisted("Move down", Action::Nudge(Vec2::DOWN)).canvas_keys(NONE, Key::ArrowDown),
    unlisted("Next node", Action::SelectNext(1)).keys(NONE, Key::F6).in_browser(ALT, Key::J),
    unlisted("Previous node", Action::SelectNext(-1)).keys(SHIFT, Key::F6).in_browser(ALT_SHIFT, Key::J),

    item(Menu::View, "Fit", Action::Fit).canvas_keys(NONE, Key::Home),
    item(Menu::View, "Zoom In", Action::Zoom(1.25)).canvas_keys(NONE, Key::Plus),
    unlisted("Zoom In", Action::Zoom(1.25)).canvas_keys(NONE, Key::Equals),
    item(Menu::View, "Zoom Out", Action::Zoom(0.8)).canvas_keys(NONE, Key::Minus),
    item(Menu::View, "Words", Action::Toggle(Panel::Words)).keys(CTRL, Key::Num1).in_browser(ALT, Key::W).group(),
    item(Menu::View, "Debugger", Action::Toggle(Panel::Debugger)).keys(CTRL, Key::Num2).in_browser(ALT, Key::G),
    item(Menu::View, "Problems", Action::Toggle(Panel::Problems)).keys(CTRL, Key::Num3).in_browser(ALT, Key::P),
    item(Menu::View, "Formal", Action::Toggle(Panel::Formal)).keys(CTRL, Key::Num4).in_browser(ALT_SHIFT, Key::F),
    item(Menu::View, "Compare", Action::Toggle(Panel::Compare)).keys(CTRL, Key::Num5).in_browser(ALT, Key::C),
    item(Menu::View, "Dark Theme", Action::SetTheme(Theme::Dark)).group(),
    item(Menu::View, "Light Theme", Action::SetTheme(Theme::Light)),
    item(Menu::View, "Larger Interface", Action::LargerInterface).keys(CTRL, Key::Plus).none_in_browser().group(),
    item(Menu::View, "Smaller Interface", Action::SmallerInterface).keys(CTRL, Key::Minus).none_in_browser(),
    item(Menu::View, "Normal Interface", Action::NormalInterface).keys(CTRL, Key::Num0).none_in_browser(),

    item(Menu::Window, "Next Tab", Action::Tab(TabAction::Next(1))).keys(CTRL, Key::PageDown).in_browser(ALT, Key::PageDown),
    item(Menu::Window, "Previous Tab", Action::Tab(TabAction::Next(-1))).keys(CTRL, Key::PageUp).in_browser(ALT, Key::PageUp),
    item(Menu::Window, "Maximise or Restore", Action::Tab(TabAction::Maximise)).keys(CTRL, Key::Space).in_browser(ALT, Key::M).group(),
    item(Menu::Window, "Split Right", Action::Tab(TabAction::SplitRight)).keys(CTRL_SHIFT, Key::R).in_browser(ALT_SHIFT, Key::R),
    item(Menu::Window, "Split Down", Action::Tab(TabAction::SplitDown)).keys(CTRL_SHIFT, Key::D).in_browser(ALT_SHIFT, Key::D),
    item(Menu::Window, "Move to the Next Group", Action::Tab(TabAction::MoveOn)).keys(CTRL_SHIFT, Key::M).in_browser(ALT_SHIFT, Key::M),
    item(Menu::Window, "Close Tab", Action::Tab(TabAction::Close)).keys(CTRL, Key::W).in_browser(ALT, Key::Q),
    item(Menu::Window, "Palette", Action::TogglePalette).keys(CTRL, Key::Num8).in_browser(ALT, Key::Comma).group(),
    item(Menu::Window, "Inspector", Action::ToggleInspector).keys(CTRL, Key::Num9).in_browser(ALT, Key::Period),
    item(Menu::Window, "Reset Layout", Action::ResetLayout).group(),

    item(Menu::Debug, "Next Step", Action::Step(1)).keys(NONE, Key::F10),
    item(Menu::Debug, "Previous Step", Action::Step(-1)).keys(SHIFT, Key::F10),
    item(Menu::Debug, "Into the Sub-system", Action::StepInto).keys(NONE, Key::F11).in_browser(ALT, Key::O).group(),
    item(Menu::Debug, "Out of the Sub-system", Action::CloseSystem).keys(SHIFT, Key::F11).in_browser(ALT, Key::U),
    item(Menu::Debug, "Next Cut", Action::StepCut(1)).keys(NONE, Key::F9).group(),
    item(Menu::Debug, "Previous Cut", Action::StepCut(-1)).keys(SHIFT, Key::F9),

    item(Menu::Help, "Shortcuts", Action::ShowShortcuts).keys(NONE, Key::F1),
];
