//! The editor as a user meets it, with no display. Controls are found by their accessible names and nodes through
//! the scene, so that no test depends on how things look.

mod analysing;
mod arranging;
mod building;
mod calls;
mod cards;
mod comparing;
mod debugging;
mod errors;
mod files;
mod gestures;
mod grammar_editor;
mod inspecting;
mod links;
mod looks;
mod nesting;
mod reducing;
mod sketching;
mod starting;
mod stopping;
mod structure;
mod systems;
mod tabs;
mod text_area;
mod trees;
mod views;
mod wiring;
mod words;

use std::ops::{Deref, DerefMut};
use std::time::Duration;

use egui::accesskit::Role;
use egui::{
    Event, Key, Modifiers, PointerButton, Pos2, Rect, Shape, ViewportCommand, ViewportId, vec2,
};
use egui_kittest::kittest::NodeT;
use egui_kittest::{Harness, Node};

use super::app::Editor;
use super::files::Files;
use super::theme::Colours;
use crate::model::{Model, gallery};

const CTRL: Modifiers = Modifiers::COMMAND;
const SHIFT: Modifiers = Modifiers::SHIFT;

/// aⁿbⁿ by two parsers, with room between the nodes, and with `nodes` and `wires` besides.
fn system(nodes: &str, wires: &str) -> Model {
    let text = format!(
        r#"Model(version: 1, accepts: ["ab", "aabb"], rejects: ["aab"], nodes: [
            (id: "input", at: (0, 0), block: ProgramSource(text: "aabb")),
            (id: "lexer", at: (0, 200), block: Tokenizer()),
            (id: "G1", at: (0, 450), block: GrammarSource(rules: "A -> a A | eps")),
            (id: "g1", at: (300, 200), block: LlParser()),
            (id: "G2", at: (320, 470), block: GrammarSource(rules: "B -> b B | eps")),
            (id: "g2", at: (800, 200), block: LlParser()),
            {nodes}
        ], wires: [
            ("input.out", "lexer.text"), ("lexer.tokens", "g1.tokens"), ("G1.grammar", "g1.grammar"),
            ("g1.remaining", "g2.tokens"), ("G2.grammar", "g2.grammar"), ("g1.steps", "g2.sync"),
            {wires}
        ])"#
    );
    Model::from_ron(&text).unwrap()
}

fn name_of(node: &Node) -> String {
    let node = node.accesskit_node();
    if node.role() == Role::Label {
        node.value()
    } else {
        node.label()
    }
    .unwrap_or_default()
}

/// An editor, and a hand on its pointer and keyboard. Every gesture returns once the window has come to rest.
struct Window {
    harness: Harness<'static, Option<Editor>>,
    /// The window's clock, in seconds.
    now: f64,
    pointer: Pos2,
    clipboard: String,
    /// All that it has asked of the window system.
    requests: Vec<ViewportCommand>,
}

impl Deref for Window {
    type Target = Editor;

    fn deref(&self) -> &Editor {
        self.harness.state().as_ref().unwrap()
    }
}

impl DerefMut for Window {
    fn deref_mut(&mut self) -> &mut Editor {
        self.harness.state_mut().as_mut().unwrap()
    }
}

/// Opening a window, and running it.
impl Window {
    fn new() -> Self {
        Self::of(system("", ""))
    }

    fn example(name: &str) -> Self {
        Self::of(gallery::find(name).unwrap().model())
    }

    fn of(model: Model) -> Self {
        Self::with(Files::new(Vec::new(), None), model, None)
    }

    fn with(files: Files, model: Model, path: Option<std::path::PathBuf>) -> Self {
        let show = |ui: &mut egui::Ui, editor: &mut Option<Editor>| {
            if let Some(editor) = editor {
                editor.guard_work();
                editor.show(ui);
            }
        };
        let builder = Harness::builder()
            .with_size([1280.0, 800.0])
            .with_step_dt(1.0 / 60.0);
        let mut harness = builder
            .with_os(egui::os::OperatingSystem::Nix)
            .build_ui_state(show, None);
        *harness.state_mut() = Some(Editor::new(
            &harness.ctx,
            files,
            Default::default(),
            model,
            path,
        ));
        let mut window = Self {
            harness,
            now: 1.0,
            pointer: Pos2::ZERO,
            clipboard: String::new(),
            requests: vec![],
        };
        window.settle();
        window
    }

    /// One frame, which waits for nothing. Gives the time after which the window wants the next.
    fn frame(&mut self, events: impl IntoIterator<Item = Event>) -> Duration {
        self.now += 1.0 / 60.0;
        self.harness.input_mut().time = Some(self.now);
        self.harness.input_mut().events.extend(events);
        self.harness.step();
        let output = self.harness.output();
        for command in &output.platform_output.commands {
            if let egui::OutputCommand::CopyText(text) = command {
                self.clipboard = text.clone();
            }
        }
        let viewport = &output.viewport_output[&ViewportId::ROOT];
        self.requests.extend(viewport.commands.iter().cloned());
        viewport.repaint_delay
    }

    /// Runs frames until the work in the background is done and shown.
    fn settle(&mut self) {
        for _ in 0..100 {
            self.cx.worker.wait();
            self.cx.background.wait();
            let is_idle = !self.frame([]).is_zero() && self.cx.worker.busy_for().is_none();
            if is_idle && !self.cx.background.wait() {
                return;
            }
        }
        panic!(
            "the window never comes to rest: {:?}",
            self.cx.egui.repaint_causes()
        );
    }

    fn send(&mut self, events: impl IntoIterator<Item = Event>) {
        self.frame(events);
        self.settle();
    }
}

/// Looking.
impl Window {
    fn widgets(&self) -> impl Iterator<Item = Node<'_>> {
        self.harness.root().children_recursive()
    }

    /// The one control with this name, or else the one whose name starts so.
    #[track_caller]
    fn control(&self, name: &str) -> Node<'_> {
        let controls = || {
            self.widgets()
                .filter(|widget| widget.accesskit_node().role() != Role::Label)
        };
        let mut found: Vec<_> = controls()
            .filter(|widget| name_of(widget) == name)
            .collect();
        if found.is_empty() {
            found.extend(controls().filter(|widget| name_of(widget).starts_with(name)));
        }
        let names = || {
            controls()
                .map(|widget| name_of(&widget))
                .filter(|widget| !widget.is_empty())
                .collect::<Vec<_>>()
        };
        assert!(
            found.len() == 1,
            "{} controls are named {name:?} among {:?}",
            found.len(),
            names()
        );
        found.remove(0)
    }

    fn has(&self, name: &str) -> bool {
        self.widgets()
            .any(|widget| name_of(&widget).starts_with(name))
    }

    /// The name of what has the keyboard.
    fn focused(&self) -> String {
        self.widgets()
            .find(Node::is_focused)
            .map(|widget| name_of(&widget))
            .unwrap_or_default()
    }

    fn shapes(&self) -> Vec<Shape> {
        let mut open: Vec<&Shape> = self
            .harness
            .output()
            .shapes
            .iter()
            .map(|it| &it.shape)
            .collect();
        let mut shapes = Vec::new();
        while let Some(shape) = open.pop() {
            match shape {
                Shape::Vec(inner) => open.extend(inner),
                _ => shapes.push(shape.clone()),
            }
        }
        shapes
    }

    /// Every text that is painted.
    fn texts(&self) -> Vec<String> {
        let text = |shape| {
            if let Shape::Text(it) = shape {
                Some(it.galley.text().to_owned())
            } else {
                None
            }
        };
        self.shapes().into_iter().filter_map(text).collect()
    }

    /// The middle of the left edge of the painted text that is just this.
    #[track_caller]
    fn place_of_text(&self, text: &str) -> Pos2 {
        let place = |shape| match shape {
            Shape::Text(it) if it.galley.text() == text => {
                Some(it.pos + vec2(0.0, it.galley.size().y / 2.0))
            }
            _ => None,
        };
        self.shapes().into_iter().find_map(place).unwrap()
    }

    fn shows(&self, text: &str) -> bool {
        self.texts().iter().any(|it| it.contains(text))
    }

    #[track_caller]
    fn see(&self, text: &str) {
        assert!(self.shows(text), "{text:?} is not among {:?}", self.texts());
    }

    fn colours(&self) -> Colours {
        Colours::of(self.cx.egui.theme() == egui::Theme::Dark)
    }

    fn verdict(&self) -> String {
        self.widgets()
            .find_map(|it| Some(name_of(&it).strip_prefix("Verdict: ")?.to_owned()))
            .unwrap()
    }

    fn model(&self) -> Model {
        Model::clone(&self.cx.whole().snapshot())
    }

    fn ids(&self) -> Vec<String> {
        self.model()
            .nodes
            .iter()
            .map(|node| node.id.to_string())
            .collect()
    }

    fn selected(&self) -> Vec<&str> {
        self.cx.selection().nodes.iter().map(|id| &**id).collect()
    }

    fn block(&self, id: &str) -> &crate::block_kit::Block {
        &self.cx.scene().model.nodes[self.cx.scene().index[id]].block
    }

    /// The output that is wired to an input, or nothing.
    fn source(&self, input: &str) -> String {
        self.model()
            .wires
            .iter()
            .find(|it| it.to.to_string() == input)
            .map_or(String::new(), |it| it.from.to_string())
    }

    /// In the scene.
    fn card(&self, id: &str) -> Rect {
        self.cx.scene().cards[self.cx.scene().index[id]].rect
    }

    /// The middle of a node's header. Like all places below, it is on the screen.
    fn node(&self, id: &str) -> Pos2 {
        self.canvas().to_screen() * (self.card(id).center_top() + vec2(0.0, 8.0))
    }

    #[track_caller]
    fn place(&self, name: &str) -> Pos2 {
        self.control(name).rect().center()
    }

    /// The middle of the wire into an input.
    fn wire(&self, input: &str) -> Pos2 {
        let index = self
            .cx
            .scene()
            .model
            .wires
            .iter()
            .position(|it| it.to.to_string() == input)
            .unwrap();
        let points = &self.cx.scene().curves[index].points;
        self.canvas().to_screen() * points[points.len() / 2]
    }

    /// A place on the canvas that is far from every node and wire.
    fn blank(&self) -> Pos2 {
        let view = self.canvas().view.shrink(90.0);
        let to_screen = self.canvas().to_screen();
        let taken = || {
            self.cx
                .scene()
                .cards
                .iter()
                .map(|it| it.rect)
                .chain(self.cx.scene().curves.iter().map(|it| it.bounds))
        };
        let room = |at: &Pos2| {
            taken()
                .map(|rect| (to_screen * rect).distance_to_pos(*at) as u32)
                .min()
        };
        (0..121)
            .map(|it| view.lerp_inside(vec2((it % 11) as f32, (it / 11) as f32) / 10.0))
            .max_by_key(room)
            .unwrap()
    }
}
