//! The editor as a whole: it owns the context and the panels, and draws one frame.

mod actions;
mod cards;
mod commands;
mod links;

use std::path::PathBuf;

use egui::{Panel, Ui};

use super::bar::{self, Bar};
use super::canvas::Canvas;
use super::command::FileCommand;
use super::context::{Context, InputErrors};
use super::files::Files;
use super::inspector::Inspector;
use super::links::{Embedded, Links};
use super::notice::Notice;
use super::palette::Palette;
use super::picker::Picker;
use super::platform::errand::CRASH;
use super::ribbon::Ribbon;
use super::start::StartView;
use super::tab::{self, Tab};
use super::workspace::{Layout, Workspace, show_status_bar};
use super::{keys, menus, theme, widgets};
use crate::block_kit::Topic;
use crate::model::Model;

pub(crate) struct Editor {
    pub cx: Context,
    /// Whether it began with what a browser's tab had before a reload, in place of the model that it was given.
    has_resumed: bool,
    pub files: Files,
    pub workspace: Workspace,
    bar: Bar,
    ribbon: Ribbon,
    palette: Palette,
    inspector: Inspector,
    /// Whether the palette was put away to make room for a tab, and comes back when that closes.
    has_folded_palette: bool,
    picker: Option<Picker>,
    start_view: Option<StartView>,
    notice: Notice,
    links: Links,
    /// What is shown in place of the whole editor, in a frame of another page.
    embedded: Option<Embedded>,
    /// They wait for the end of the frame, so that a save includes all that was typed in it.
    file_commands: Vec<FileCommand>,
}

impl Editor {
    pub(crate) fn new(
        egui: &egui::Context,
        mut files: Files,
        layout: Layout,
        model: Model,
        path: Option<PathBuf>,
    ) -> Self {
        theme::install(egui);
        // Once it has freed a block this large, glibc keeps the memory of a frame's meshes for the next frame.
        drop(std::hint::black_box(Vec::<u8>::with_capacity(30 << 20)));
        let resumed = files.resume();
        let has_resumed = resumed.is_some();
        let document = resumed.unwrap_or_else(|| files.document(model, path.as_deref()));
        let mut editor = Self {
            cx: Context::new(egui),
            has_resumed,
            files,
            workspace: Workspace::new(layout),
            bar: Bar::default(),
            ribbon: Ribbon::default(),
            palette: Palette::default(),
            inspector: Inspector::default(),
            has_folded_palette: false,
            picker: None,
            start_view: None,
            notice: Notice::default(),
            links: Links::default(),
            embedded: None,
            file_commands: Vec::new(),
        };
        editor.start(document);
        editor
    }

    pub(crate) fn show(&mut self, ui: &mut Ui) {
        self.receive_results();
        if let Some(form) = self.embedded.take() {
            return self.show_embedded(ui, form);
        }
        self.files.begin_frame(&self.cx);
        // Keys and drags take effect before anything is drawn, so that they show in this very frame.
        if !self.is_asking() && self.picker.is_none() && self.start_view.is_none() {
            bar::take_pasted_language(&self.cx);
            keys::follow(
                &self.cx,
                self.workspace.panes.canvas.has_arrow_keys(&self.cx),
            );
            self.run_commands();
        }
        self.workspace.panes.canvas.follow_drag(&self.cx);
        self.run_commands();
        self.cx.errors = InputErrors::default();
        if self.cx.is_open(tab::Panel::Errors) {
            self.cx.errors.page = self.cx.worker.ask(&"".into(), Topic::Errors);
        }

        self.show_panels(ui);
        self.show_overlays();

        // What has been drawn has yet to see what these change.
        if self.run_commands() | self.run_file_commands() {
            self.cx.egui.request_repaint();
        }
        self.follow_link();
        self.follow_tabs();
        if self.files.is_leaving() {
            self.finish_typing();
        }
        self.files.end_frame(&self.cx, self.start_view.is_none());
        self.notice.show(&self.cx.egui, self.workspace.area);
        self.cx.publish(self.workspace.progress(&self.cx));
        self.cx.worker.order(self.cx.whole().snapshot());
    }

    fn receive_results(&mut self) {
        self.cx.worker.receive();
        if std::mem::take(&mut self.cx.worker.has_crashed) {
            self.notice.say(&format!(
                "{CRASH}, and could not evaluate this. \
                 Your work is whole: save it, or undo the last change."
            ));
        }
    }

    fn show_panels(&mut self, ui: &mut Ui) {
        let cx = &self.cx;
        Panel::top("menus").show(ui, |ui| menus::show_bar(ui, cx, &self.files.recent));
        Panel::top("word").show(ui, |ui| {
            self.bar.show(ui, cx);
            self.ribbon.show(ui, cx);
        });
        if !self.workspace.is_maximised() {
            self.show_sides(ui);
        }
        egui::CentralPanel::no_frame().show(ui, |ui| self.workspace.show(ui, &self.cx));
    }

    fn show_sides(&mut self, ui: &mut Ui) {
        let cx = &self.cx;
        if cx.shows_inspector {
            Panel::right("inspector")
                .default_size(290.0)
                .size_range(240.0..=700.0)
                .show(ui, |ui| self.inspector.show(ui, cx));
            widgets::name_edge(&cx.egui, "inspector");
        }
        let zoom = self.canvas().camera.zoom;
        Panel::bottom("status").show(ui, |ui| show_status_bar(ui, cx, zoom));
        if cx.shows_palette {
            Panel::left("palette")
                .default_size(156.0)
                .size_range(120.0..=300.0)
                .show(ui, |ui| self.palette.show(ui, cx));
            widgets::name_edge(&cx.egui, "palette");
        }
    }

    fn show_overlays(&mut self) {
        let cx = &self.cx;
        self.picker.take_if(|picker| !picker.show(cx));
        // It waits behind a dialog, and is there again if that is cancelled.
        if !self.is_asking() {
            self.start_view.take_if(|view| !view.show(cx));
        }
        if !self.files.is_asking() {
            self.links.show(cx);
        }
        self.files.show(cx);
    }

    /// For an editor that was given no model of the user's.
    pub(crate) fn greet(&mut self) {
        if !self.has_resumed {
            self.show_start_view();
        }
    }

    /// Whether a dialog is open.
    fn is_asking(&self) -> bool {
        self.files.is_asking() || self.links.is_asking()
    }

    pub(crate) fn show_start_view(&mut self) {
        self.start_view = Some(StartView::default());
    }

    pub(crate) fn canvas(&self) -> &Canvas {
        &self.workspace.panes.canvas
    }

    /// Tells the panels which tabs are in view. In a narrow window, the palette gives way to a node's tab.
    fn follow_tabs(&mut self) {
        const WIDE: f32 = 1600.0;
        let is_node = |tab: &Tab| matches!(tab, Tab::Node(_));
        let in_view = self.workspace.in_view();
        let cx = &mut self.cx;
        if in_view != cx.tabs_in_view || *self.workspace.active() != cx.active_tab {
            cx.egui.request_repaint();
        }
        match (
            cx.tabs_in_view.iter().any(is_node),
            in_view.iter().any(is_node),
        ) {
            (false, true) if cx.shows_palette && cx.egui.content_rect().width() < WIDE => {
                cx.shows_palette = false;
                self.has_folded_palette = true;
            }
            (true, false) => cx.shows_palette |= std::mem::take(&mut self.has_folded_palette),
            _ => {}
        }
        cx.tabs_in_view = in_view;
        cx.active_tab = self.workspace.active().clone();
    }

    /// Keeps unsaved work aside, and holds the window open while there is any.
    pub(crate) fn guard_work(&mut self) {
        if self.cx.is_embedded {
            return;
        }
        if self
            .cx
            .egui
            .input(|input| input.viewport().close_requested())
        {
            self.finish_typing();
        }
        self.files.guard_work(&self.cx);
    }

    /// Makes edits of what is typed into fields that otherwise wait for Enter.
    fn finish_typing(&mut self) {
        // The tabs first, since their edits name the nodes as they are called now.
        self.workspace.finish_typing(&self.cx);
        self.inspector.finish_typing(&self.cx);
        self.run_commands();
    }

    /// Gives whether there were any.
    fn run_commands(&mut self) -> bool {
        let mut has_run = false;
        while let Some(command) = self.cx.next_command() {
            self.run(command);
            has_run = true;
        }
        has_run
    }

    /// Gives whether there were any.
    fn run_file_commands(&mut self) -> bool {
        let commands = std::mem::take(&mut self.file_commands);
        let has_run = !commands.is_empty();
        for command in commands {
            self.finish_typing();
            self.files.run(command, &self.cx);
            self.run_commands();
        }
        has_run
    }
}
