//! Carrying out what the panels ask for.

use egui::vec2;

use super::Editor;
use crate::block_kit::{Change, Param, ParamKind};
use crate::editor::calls;
use crate::editor::command::{Action, Command, FileCommand, TabAction};
use crate::editor::panels::debugger;
use crate::editor::picker::Picker;
use crate::editor::ribbon::Ribbon;
use crate::editor::scene::{NewNode, Selection};
use crate::editor::session::{Document, Gesture, Session};
use crate::editor::tab::{self, NodeTab, Part, Tab};
use crate::interchange::{Source, formats};
use crate::model::{Edit, Id, Model, Refusal};
use crate::text::counted;

impl Editor {
    pub(crate) fn run(&mut self, command: Command) {
        let Some(command) = self.unless_link(command) else {
            return;
        };
        let path = self.cx.document().inside().to_vec();
        if let Err(reason) = self.try_command(command) {
            self.notice.say(&format!("Refused: {reason}"));
        }
        if self.cx.document().inside() != path {
            self.follow_canvas();
        }
        self.follow_tabs();
    }

    fn try_command(&mut self, command: Command) -> Result<(), Refusal> {
        match command {
            Command::Do(action) => self.try_action(action)?,
            Command::File(command) => self.file_commands.push(command),
            Command::Notify(message) => self.notice.say(&message),

            Command::EditCanvas(edit, gesture @ Some(Gesture::Typing(_))) => {
                self.cx.session.edit_canvas(edit, gesture)?;
            }
            Command::EditCanvas(edit, gesture) => self.editing().edit_canvas(edit, gesture)?,
            Command::EditWhole(edit) => self.cx.session.edit_whole(edit, None)?,
            Command::Settle => self.cx.session.settle(),
            Command::SetWord(word, gesture) => self.set_word(word, gesture)?,
            Command::Rename { old, new } => {
                self.editing().rename(old.clone(), new.clone())?;
                self.workspace
                    .rename(self.cx.document().inside(), &old, &new);
            }
            Command::Accept { node, change } => self.accept(&node, &change)?,
            Command::AddAtPointer(def) => {
                let at = self.workspace.panes.canvas.aim(&self.cx);
                self.add(self.cx.scene().adding_near(def, at))?;
            }
            Command::AddInMiddle(def) => {
                let corner = self.workspace.panes.canvas.middle() - vec2(80.0, 60.0);
                self.add(self.cx.scene().adding_near(def, corner))?;
            }
            Command::AddPicked(node) => self.add_picked(node)?,
            Command::Grow(growth) => self.grow(growth)?,
            Command::DropBlock { def, at } => self.editing().drop_block(def, at)?,
            Command::Paste(text) => self.paste(&text)?,
            Command::BorrowSystems(other) => self.borrow_systems(*other)?,

            Command::Select(selection) => {
                self.cx.session.select(selection);
                self.workspace.turn_to_canvas();
            }
            Command::Reveal(id) => self.reveal(&id),
            Command::RevealAnywhere(flat) => self.reveal_anywhere(&flat),
            Command::RevealInInput { span, token } => {
                if let Some(input) = self.cx.whole().flat_input().cloned() {
                    self.reveal_anywhere(&input);
                    if let (Some(span), Some(node)) = (span, self.cx.selection().only_node()) {
                        self.workspace
                            .open_text(self.cx.node_tab(node, Part::text("text")), span);
                    }
                }
                if let Some(token) = token {
                    self.ribbon.scroll_to(token);
                }
            }
            Command::GoInside(path) => self.cx.session.go_inside(path),
            Command::TogglePorts(id) => self.cx.session.toggle_ports(id),
            Command::Focus(focus) => {
                self.cx.shows_inspector = true;
                self.inspector.focus = Some(focus);
            }
            Command::EditInPlace { node, at } => self.edit_in_place(&node, at),
            Command::Debug(id) => self.debug(Some(id)),
            Command::DebugCall(step) => {
                let path = calls::path_to(&self.cx, &step);
                self.cx.session.go_inside(path);
                self.debug_from_start();
            }
            Command::Tab(tab, action) => self.workspace.act(&tab, action),
            Command::EditText { node, param, span } => self
                .workspace
                .open_text(self.cx.node_tab(&node, Part::text(param)), span),
            Command::SetWordLength(length) => self.cx.word_length = length,
            Command::PickBlock { at, wire } => {
                let on_screen = self.workspace.panes.canvas.to_screen() * at;
                self.picker = Some(Picker::of_blocks(&self.cx, on_screen, at, wire.as_ref()));
            }
            Command::PickPort { at, wire, node } => {
                let on_screen = self.workspace.panes.canvas.to_screen() * at;
                let node = self.cx.scene().node(&node);
                self.picker = node.map(|node| Picker::of_ports(on_screen, &wire, node));
            }
            Command::StopEvaluating => self.cx.worker.stop(),
            Command::Evaluate => self.cx.worker.resume(),
            Command::TryWords(text) => self.workspace.panes.words.try_out(text),
            Command::CompareWith(source) => self.workspace.panes.compare.take(*source),

            Command::Start(document) => self.start(*document),
            Command::OpenMainTab(tab) => self.open_main_tab(tab),
            Command::MarkSaved(home) => self.cx.session.mark_saved(home),
        }
        Ok(())
    }
    /// The session, for an edit during which the view must hold still.
    pub(super) fn editing(&mut self) -> &mut Session {
        self.workspace.panes.canvas.fits = false;
        &mut self.cx.session
    }

    pub(super) fn start(&mut self, document: Document) {
        self.cx.session = Session::new(document);
        self.start_view = None;
        self.links.leave_address();
        self.workspace.start(&self.cx);
        self.ribbon = Ribbon::default();
        self.bar.wants_focus = true;
        self.follow_canvas();
    }

    fn open_main_tab(&mut self, main: NodeTab) {
        for tab in self.workspace.in_view() {
            if matches!(tab, Tab::Node(_)) {
                self.workspace.act(&tab, TabAction::Close);
            }
        }
        self.workspace.act(&Tab::Node(main), TabAction::Open);
        self.workspace.turn_to_canvas();
    }

    /// Another canvas is open. Whatever is held by a node's id would now mean another node, so it is dropped.
    fn follow_canvas(&mut self) {
        let path = self.cx.document().inside().to_vec();
        self.cx.worker.set_path(&path);
        self.workspace.panes.canvas.fits = true;
        self.workspace.panes.canvas.stop_typing();
        self.inspector.forget_canvas();
        self.workspace.panes.debugger = Default::default();
    }

    pub(super) fn reveal(&mut self, id: &Id) {
        if let Some(card) = self.cx.scene().card(id) {
            self.workspace.panes.canvas.bring_into_view(card.rect);
            self.cx.session.select(Selection::of(id));
            self.workspace.turn_to_canvas();
        }
    }

    fn reveal_anywhere(&mut self, flat: &str) {
        let id = self.cx.session.go_to_canvas_of(flat);
        self.reveal(&id);
    }

    /// Opens the debugger on a node; or else on the one that rejected, the selected one, or the first component.
    pub(super) fn debug(&mut self, node: Option<Id>) {
        let culprit = self
            .cx
            .results()
            .and_then(|results| results.report.culprit.clone());
        if let Some(id) = node {
            self.reveal(&id);
        } else if let Some(flat) = culprit {
            self.reveal_anywhere(&flat);
        } else if let Some(id) = debugger::first_with_trace(&self.cx) {
            self.reveal(&id);
        }
        self.workspace
            .act(&tab::Panel::Debugger.into(), TabAction::Open);
        self.workspace.panes.debugger = Default::default();
    }

    /// In a sub-system that has just been opened.
    pub(super) fn debug_from_start(&self) {
        if let Some(first) = debugger::first_within(&self.cx) {
            self.cx.send(Command::Debug(first));
            self.cx.send(Action::Fit);
        }
    }

    fn set_word(&mut self, word: String, gesture: Option<Gesture>) -> Result<(), Refusal> {
        match self.cx.whole().input() {
            Ok(node) => {
                let param = node.text_param().unwrap_or(0);
                let edit = Edit::Set(node.id.clone(), param, Param::text(word));
                self.cx.session.edit_whole(edit, gesture)?;
            }
            Err(reason) => self.notice.say(&reason.to_string()),
        }
        Ok(())
    }

    fn accept(&mut self, node: &Id, change: &Change) -> Result<(), Refusal> {
        let model = self.cx.scene().model.clone();
        self.editing()
            .edit_canvas(model.edit_for(node, change)?, None)?;
        if let Change::Add(block) = change {
            self.reveal(&model.fresh_id(block.def));
        }
        Ok(())
    }

    fn add(&mut self, node: NewNode) -> Result<(), Refusal> {
        self.editing().edit_canvas(node.edit, None)?;
        self.reveal(&node.id);
        Ok(())
    }

    fn add_picked(&mut self, node: NewNode) -> Result<(), Refusal> {
        let id = node.id.clone();
        self.add(node)?;
        // A grammar or a script is of no use until it is typed.
        if let Some(node) = self.cx.scene().node(&id)
            && let Some(first) = node.block.def.params.first()
            && matches!(first.kind, ParamKind::Code(_))
            && node.text_param().is_none()
        {
            self.edit_in_place(&id, None);
        }
        Ok(())
    }

    pub(super) fn copy(&mut self) {
        match self.cx.session.copy() {
            Some(text) => self.cx.egui.copy_text(text),
            None => self
                .notice
                .say("Inlets and Outlets stay in their sub-system."),
        }
    }

    fn paste(&mut self, text: &str) -> Result<(), Refusal> {
        if !formats::is_model(&Source::new("", text)) {
            self.cx.send(FileCommand::Paste(text.into()));
            return Ok(());
        }
        let at = self.workspace.panes.canvas.aim(&self.cx);
        match Model::from_ron(text) {
            Ok(fragment) => self.editing().paste(fragment, at)?,
            Err(error) => self
                .notice
                .say(&format!("The clipboard holds no nodes: {error}")),
        }
        Ok(())
    }

    fn borrow_systems(&mut self, other: Model) -> Result<(), Refusal> {
        if other.systems.is_empty() {
            self.notice.say(
                "That model has no sub-systems. Open it, select nodes, and choose Group first.",
            );
            return Ok(());
        }
        let systems = counted(other.systems.len(), "sub-system");
        self.cx.session.borrow_systems(other)?;
        self.notice
            .say(&format!("The palette now has its {systems}, at the top."));
        Ok(())
    }
}
