//! The tabs with their bars, and what can be done to a tab.

use egui::{Color32, Rect, Response, Stroke, Ui, Visuals, WidgetText};
use egui_tiles::{LinearDir, SimplificationOptions, TabState, Tabs, TileId, Tiles, UiResponse};

use super::layout::{Layout, TIDY};
use super::panes::{Panes, title};
use crate::editor::command::{Action, Command, TabAction};
use crate::editor::context::{Context, Progress};
use crate::editor::tab::{NodeTab, Panel, Tab};
use crate::editor::theme::Colours;
use crate::editor::widgets;
use crate::model::Id;
use crate::text::Span;

pub(crate) struct Workspace {
    pub layout: Layout,
    pub panes: Panes,
    /// The tab that the keys are meant for: the last that was opened or clicked in.
    active: Tab,
    /// Whether the active tab has the whole window.
    is_maximised: bool,
    /// On the screen.
    pub area: Rect,
}

impl Workspace {
    pub(crate) fn new(layout: Layout) -> Self {
        Self {
            layout: layout.or_default(),
            panes: Panes::default(),
            active: Tab::Canvas,
            is_maximised: false,
            area: Rect::ZERO,
        }
    }

    pub(crate) fn is_maximised(&self) -> bool {
        self.is_maximised
    }

    pub(crate) fn active(&self) -> &Tab {
        &self.active
    }

    pub(crate) fn in_view(&self) -> Vec<Tab> {
        if self.is_maximised {
            vec![self.active.clone()]
        } else {
            self.layout.in_front()
        }
    }

    pub(crate) fn progress(&self, cx: &Context) -> Progress {
        if cx.is_open(Panel::Debugger) {
            self.panes.debugger.progress()
        } else {
            Progress::default()
        }
    }

    pub(crate) fn show(&mut self, ui: &mut Ui, cx: &Context) {
        self.area = ui.available_rect_before_wrap();
        if self.is_maximised {
            egui::Panel::top("maximised").show(ui, |ui| {
                ui.horizontal(|ui| {
                    ui.strong(title(&self.active));
                    let keys = Action::Tab(TabAction::Maximise).shown_keys(ui.ctx());
                    if ui
                        .button("Restore")
                        .on_hover_text(format!("Show the other tabs again ({keys})"))
                        .clicked()
                    {
                        cx.send(Command::Tab(self.active.clone(), TabAction::Maximise));
                    }
                });
            });
            return self.panes.show(ui, cx, &self.active);
        }
        let mut behaviour = Behaviour {
            cx,
            panes: &mut self.panes,
            active: &mut self.active,
        };
        self.layout.tree.ui(&mut behaviour, ui);
        self.name_handles(ui);
    }

    /// Names the bars and the edges by which groups of tabs are dragged. Tab stops there, and they come with no name.
    fn name_handles(&self, ui: &Ui) {
        let tiles = &self.layout.tree.tiles;
        let panes = tiles.tile_ids().filter(|id| tiles.get_pane(id).is_some());
        let panes: Vec<Rect> = panes.filter_map(|id| tiles.rect(id)).collect();
        let is_handle = |widget: &&egui::WidgetRect| {
            let is_in_pane = panes.iter().any(|pane| pane.contains(widget.rect.center()));
            widget.sense.senses_drag() && self.area.contains(widget.rect.center()) && !is_in_pane
        };
        let handles: Vec<egui::Id> = ui.ctx().viewport(|viewport| {
            let widgets = viewport.this_pass.widgets.get_layer(ui.layer_id());
            widgets.filter(is_handle).map(|widget| widget.id).collect()
        });
        for id in handles {
            ui.ctx().accesskit_node_builder(id, |node| {
                if node.label().is_none() {
                    node.set_label("Handle of a group of tabs");
                }
            });
        }
    }

    pub(crate) fn act(&mut self, tab: &Tab, action: TabAction) {
        match action {
            TabAction::Open => {
                self.is_maximised &= self.active == *tab;
                self.layout.open(tab);
                self.active = tab.clone();
            }
            TabAction::Close => self.close(tab),
            TabAction::Maximise => {
                self.is_maximised = !self.is_maximised;
                self.active = tab.clone();
            }
            TabAction::SplitRight => self.layout.detach(tab, LinearDir::Horizontal),
            TabAction::SplitDown => self.layout.detach(tab, LinearDir::Vertical),
            TabAction::MoveOn => self.layout.move_on(tab),
            TabAction::Next(by) => {
                let tabs = self.layout.in_order();
                let place = tabs.iter().position(|other| other == tab).unwrap_or(0);
                self.active =
                    tabs[(place as isize + by).rem_euclid(tabs.len() as isize) as usize].clone();
                self.layout.open(&self.active);
            }
        }
    }

    fn close(&mut self, tab: &Tab) {
        self.layout.close(tab);
        if let Tab::Node(tab) = tab {
            self.panes.nodes.remove(tab);
        }
        if self.active == *tab {
            // A tab of the same kind is the likeliest to have come to the front.
            let is_kin = |other: &Tab| std::mem::discriminant(other) == std::mem::discriminant(tab);
            self.active = self
                .layout
                .in_front()
                .into_iter()
                .find(is_kin)
                .unwrap_or(Tab::Canvas);
            self.is_maximised = false;
        }
    }

    /// Has the keys go to the canvas, after the user has selected or added a node.
    pub(crate) fn turn_to_canvas(&mut self) {
        if !self.is_maximised && self.layout.in_front().contains(&Tab::Canvas) {
            self.active = Tab::Canvas;
        }
    }

    /// Opens a node's text with the keyboard in it, and `span` selected.
    pub(crate) fn open_text(&mut self, tab: NodeTab, span: Span) {
        self.act(&Tab::Node(tab.clone()), TabAction::Open);
        self.panes.nodes.entry(tab).or_default().span_to_select = Some(span);
    }

    pub(crate) fn reset(&mut self) {
        self.layout = Layout::default();
        self.panes.nodes.clear();
        self.active = Tab::Canvas;
        self.is_maximised = false;
    }

    /// Another document has been opened. The tabs that still mean something stay where they are.
    pub(crate) fn start(&mut self, cx: &Context) {
        self.panes = Panes::default();
        self.active = Tab::Canvas;
        self.is_maximised = false;
        for tab in self.layout.in_order() {
            let stays = match &tab {
                Tab::Canvas => true,
                Tab::Panel(panel) => !matches!(panel, Panel::Debugger | Panel::Errors),
                Tab::Node(tab) => {
                    let node = cx.scene().node(&tab.node).filter(|_| tab.inside.is_empty());
                    node.is_some_and(|node| tab.part.is_in(node.block.def))
                }
            };
            if !stays {
                self.close(&tab);
            }
        }
        self.layout.open(&Tab::Canvas);
    }

    /// A node of the canvas that is reached by `inside` has a new id.
    pub(crate) fn rename(&mut self, inside: &[Id], old: &Id, new: &Id) {
        for tab in self.layout.in_order() {
            let Tab::Node(before) = &tab else { continue };
            let mut after = before.clone();
            let id = after
                .inside
                .get_mut(inside.len())
                .unwrap_or(&mut after.node);
            if !before.inside.starts_with(inside) || id != old {
                continue;
            }
            *id = new.clone();
            self.panes.nodes.remove(before);
            if self.active == tab {
                self.active = Tab::Node(after.clone());
            }
            self.layout.replace(&tab, Tab::Node(after));
        }
    }

    /// Sends the edits of the fields that otherwise wait for Enter.
    pub(crate) fn finish_typing(&mut self, cx: &Context) {
        for (tab, pane) in &mut self.panes.nodes {
            if cx.document().inside() == tab.inside {
                pane.structure.finish_typing(cx);
                pane.sketch.finish_typing(cx);
            }
        }
    }
}

struct Behaviour<'a> {
    cx: &'a Context,
    panes: &'a mut Panes,
    active: &'a mut Tab,
}

impl Behaviour<'_> {
    fn show_menu(&self, ui: &mut Ui, tab: &Tab) {
        for (label, action) in [
            ("Maximise", TabAction::Maximise),
            ("Split Right", TabAction::SplitRight),
            ("Split Down", TabAction::SplitDown),
            ("Move to the Next Group", TabAction::MoveOn),
            ("Close", TabAction::Close),
        ] {
            let is_enabled = action != TabAction::Close || *tab != Tab::Canvas;
            if ui
                .add_enabled(is_enabled, egui::Button::new(label))
                .clicked()
            {
                self.cx.send(Command::Tab(tab.clone(), action));
            }
        }
    }
}

impl egui_tiles::Behavior<Tab> for Behaviour<'_> {
    fn pane_ui(&mut self, ui: &mut Ui, _: TileId, tab: &mut Tab) -> UiResponse {
        if ui.rect_contains_pointer(ui.max_rect()) && ui.input(|input| input.pointer.any_pressed())
        {
            *self.active = tab.clone();
        }
        self.panes.show(ui, self.cx, tab);
        UiResponse::None
    }

    fn tab_title_for_pane(&mut self, tab: &Tab) -> WidgetText {
        title(tab).into()
    }

    fn is_tab_closable(&self, tiles: &Tiles<Tab>, id: TileId) -> bool {
        tiles.get_pane(&id).is_some_and(|tab| *tab != Tab::Canvas)
    }

    fn on_tab_close(&mut self, tiles: &mut Tiles<Tab>, id: TileId) -> bool {
        if let Some(tab) = tiles.get_pane(&id) {
            self.cx.send(Command::Tab(tab.clone(), TabAction::Close));
        }
        false
    }

    fn on_tab_button(&mut self, tiles: &mut Tiles<Tab>, id: TileId, button: Response) -> Response {
        let Some(tab) = tiles.get_pane(&id) else {
            return button;
        };
        widgets::name(&button, &format!("Tab: {}", title(tab)));
        if button.double_clicked() {
            self.cx.send(Command::Tab(tab.clone(), TabAction::Maximise));
        } else if button.clicked() || button.drag_started() {
            *self.active = tab.clone();
        }
        button.context_menu(|ui| self.show_menu(ui, tab));
        button
    }

    fn top_bar_right_ui(
        &mut self,
        tiles: &Tiles<Tab>,
        ui: &mut Ui,
        _: TileId,
        tabs: &Tabs,
        _: &mut f32,
    ) {
        let Some(tab) = tabs.active.and_then(|id| tiles.get_pane(&id)) else {
            return;
        };
        ui.add_space(4.0);
        if widgets::icon(ui, "↗", &format!("Maximise {}", title(tab)), true) {
            self.cx.send(Command::Tab(tab.clone(), TabAction::Maximise));
        }
    }

    /// The tab that has the keys is outlined in the accent colour.
    fn tab_outline_stroke(
        &self,
        visuals: &Visuals,
        tiles: &Tiles<Tab>,
        id: TileId,
        state: &TabState,
    ) -> Stroke {
        let is_one_of_several = self.cx.tabs_in_view.len() > 1;
        if is_one_of_several && tiles.get_pane(&id) == Some(&*self.active) {
            Stroke::new(1.0, Colours::of(visuals.dark_mode).accent)
        } else if state.active {
            visuals.widgets.noninteractive.bg_stroke
        } else {
            Stroke::NONE
        }
    }

    fn tab_bar_color(&self, visuals: &Visuals) -> Color32 {
        visuals.panel_fill.lerp_to_gamma(visuals.text_color(), 0.08)
    }

    fn gap_width(&self, _: &egui::Style) -> f32 {
        2.0
    }

    fn min_size(&self) -> f32 {
        90.0
    }

    fn simplification_options(&self) -> SimplificationOptions {
        TIDY
    }
}
