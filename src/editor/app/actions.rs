//! What each menu item and key does.

use super::Editor;
use crate::editor::calls;
use crate::editor::command::{
    Action, Command, Content, FileCommand, Focus, Next, Purpose, TabAction,
};
use crate::editor::scene::Selection;
use crate::editor::tab;
use crate::model::Refusal;

impl Editor {
    pub(super) fn try_action(&mut self, action: Action) -> Result<(), Refusal> {
        let aim = self.workspace.panes.canvas.aim(&self.cx);
        let cx = &mut self.cx;
        match action {
            Action::New => self.show_start_view(),
            Action::Open => cx.send(FileCommand::Leave(Next::Choose)),
            Action::Save => cx.send(FileCommand::Save),
            Action::SaveAs => cx.choose_file(Purpose::Save(None)),
            Action::Import => cx.send(FileCommand::Leave(Next::ChooseGrammar)),
            Action::ExportCanvas => cx.choose_file(Purpose::ExportCanvas),
            Action::ExportJflap => cx.send(FileCommand::ExportJflap),
            Action::ExportRust(form) => cx.send(FileCommand::ExportRust(form)),
            Action::Link(action) => {
                self.finish_typing();
                self.links.run(action, &self.cx);
            }
            Action::Quit => cx.send(FileCommand::Leave(Next::Quit)),

            Action::Undo => cx.session.undo(),
            Action::Redo => cx.session.redo(),
            Action::Cut => {
                self.copy();
                self.editing().remove_copied()?;
            }
            Action::Copy => self.copy(),
            Action::Paste => self.files.ask_for_paste(&cx.egui),
            Action::Duplicate => self.editing().duplicate()?,
            Action::Delete => self.editing().delete_selection()?,
            Action::Rename => self.inspector.focus = Some(Focus::Name),
            Action::SelectAll => cx.session.select_all(),
            Action::SelectNothing => cx.session.select(Selection::default()),
            Action::TypeWord => self.bar.wants_focus = true,

            Action::AddBlock => cx.send(Command::PickBlock {
                at: aim,
                wire: None,
            }),
            Action::Supply => self.supply()?,
            Action::Then => self.offer_followers(),
            Action::Restrict => self.offer_restrictions(),
            Action::AddNote(kind) => {
                self.editing().add_note(kind, aim)?;
                self.inspector.focus = Some(Focus::Main);
            }
            Action::BorrowSystems => cx.choose_file(Purpose::Read(Content::Systems)),

            Action::Group => self.editing().group()?,
            Action::Ungroup => {
                cx.session.ungroup()?;
                self.workspace.panes.canvas.fits = true;
            }
            Action::LayOut => {
                cx.session.lay_out()?;
                self.workspace.panes.canvas.fits = !cx.session.has_several_selected();
            }
            Action::Align(edge) => self.editing().align(edge)?,
            Action::ToggleSnapping => cx.snaps = !cx.snaps,
            Action::Nudge(direction) => {
                let snaps = cx.snaps;
                self.editing().nudge(direction, snaps)?;
            }
            Action::SelectNext(by) => {
                if let Some(id) = cx.session.node_after(by) {
                    self.reveal(&id);
                    self.workspace.panes.canvas.wants_focus = true;
                }
            }

            Action::Fit => self.workspace.panes.canvas.fits = true,
            Action::Zoom(factor) => self.workspace.panes.canvas.zoom(factor),
            Action::Toggle(panel) if cx.is_open(panel) => {
                self.workspace.act(&panel.into(), TabAction::Close)
            }
            Action::Toggle(tab::Panel::Debugger) => self.debug(None),
            Action::Toggle(panel) => self.workspace.act(&panel.into(), TabAction::Open),
            Action::TogglePalette => cx.shows_palette = !cx.shows_palette,
            Action::ToggleInspector => cx.shows_inspector = !cx.shows_inspector,
            Action::Tab(action) => self.workspace.act(&cx.active_tab, action),
            Action::ResetLayout => {
                self.workspace.reset();
                cx.shows_palette = true;
                cx.shows_inspector = true;
            }
            Action::SetTheme(theme) => cx.egui.set_theme(theme),
            Action::LargerInterface => egui::gui_zoom::zoom_in(&cx.egui),
            Action::SmallerInterface => egui::gui_zoom::zoom_out(&cx.egui),
            Action::NormalInterface => cx.egui.set_zoom_factor(1.0),

            Action::Step(_) | Action::StepCut(_) if !cx.is_open(tab::Panel::Debugger) => {
                self.debug(None)
            }
            Action::Step(by) => self.workspace.panes.debugger.step(by, cx),
            Action::StepCut(by) => self.workspace.panes.debugger.step_cut(by, cx),
            Action::OpenSystem => cx.session.open_system(),
            Action::StepInto => {
                if let Some(step) = calls::next_of_selected(cx) {
                    cx.send(Command::DebugCall(step));
                    return Ok(());
                }
                cx.session.open_system();
                if cx.is_open(tab::Panel::Debugger) {
                    self.debug_from_start();
                }
            }
            Action::CloseSystem => cx.session.close_system(),

            Action::ShowShortcuts => self.files.show_shortcuts(),
        }
        Ok(())
    }
}
