//! What every panel may read, and the way in which it asks for a change.

use std::cell::{RefCell, RefMut};
use std::collections::VecDeque;
use std::sync::Arc;

use super::code::Mark;
use super::command::{Command, FileCommand, Purpose, TabAction};
use super::platform::background::Background;
use super::scene::{Scene, Selection};
use super::session::{Document, Gesture, Session, WholeModel};
use super::tab::{NodeTab, Panel, Part, Tab};
use super::theme::Colours;
use super::worker::{Results, Worker};
use crate::block_kit::{Findings, Mistake, Page, State, Subject, Value};
use crate::engine::NodeReport;
use crate::model::{Edit, Id, Node, Socket};
use crate::text::Span;

/// The most faults that are underlined in the input.
const MOST_MARKS: usize = 10_000;

/// What the pointer is at, so that other panels can mark it too.
#[derive(Default, PartialEq)]
pub(crate) struct Hover {
    /// A node's card.
    pub node: Option<Id>,
    /// The tokens that this node read.
    pub stretch_of: Option<Id>,
    /// A tree's node, by the part of the input under it.
    pub span: Option<Span>,
    /// A token, by where it starts in the input.
    pub token_start: Option<usize>,
    /// Rules, symbols, states and cells. A view reports them by [`Context::point_at`], and marks those of its own
    /// that it finds here: a grammar's text shades rule 3 if it finds `Subject::Rule(Owner::grammar(grammar), 3)`.
    pub subjects: Vec<Subject>,
    /// Whether the subjects were just clicked, so that other views bring them into sight. It lasts one frame.
    pub is_chosen: bool,
}

impl Hover {
    pub(crate) fn has(&self, subject: &Subject) -> bool {
        self.subjects.contains(subject)
    }

    pub(crate) fn has_any(&self, subjects: &[Subject]) -> bool {
        subjects.iter().any(|subject| self.has(subject))
    }
}

/// How far the debugger has come. While it is closed, all are `None`.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Progress {
    /// The last cut of the schedule that has run.
    pub cut: Option<usize>,
    /// The token that is about to be read.
    pub token: Option<usize>,
    /// Of the selected node's trace.
    pub step: Option<usize>,
}

/// All the errors in the input. They are searched for only while their list is open.
#[derive(Default)]
pub(crate) struct InputErrors {
    pub page: Option<Arc<Page>>,
}

impl InputErrors {
    /// Nothing, once the text has changed under them.
    fn fresh(&self) -> &[Findings] {
        match &self.page {
            Some(page) if !page.is_stale => &page.findings,
            _ => &[],
        }
    }

    pub(crate) fn spans(&self) -> impl Iterator<Item = &Span> {
        let mistakes = self.fresh().iter().flat_map(|found| &found.mistakes);
        mistakes.filter_map(|mistake| mistake.span.as_ref())
    }

    pub(crate) fn has(&self, span: &Span) -> bool {
        let start = |mistake: &Mistake| mistake.span.as_ref().map_or(usize::MAX, |span| span.start);
        self.fresh().iter().any(|found| {
            found
                .mistakes
                .binary_search_by_key(&span.start, start)
                .is_ok()
        })
    }
}

/// Panels get a shared reference, so only the editor changes it, and never while a panel is drawn.
pub(crate) struct Context {
    pub egui: egui::Context,
    pub session: Session,
    pub worker: Worker,
    pub background: Background,
    /// As the panels reported it in the last frame, so the order in which they are drawn does not matter.
    pub hover: Hover,
    pub progress: Progress,
    pub errors: InputErrors,
    pub tabs_in_view: Vec<Tab>,
    /// The tab that the keys are meant for.
    pub active_tab: Tab,
    pub shows_palette: bool,
    pub shows_inspector: bool,
    /// Whether only the word, the verdict and the canvas are shown, and no tab can be opened.
    pub is_embedded: bool,
    /// Whether nodes snap to the grid.
    pub snaps: bool,
    /// Up to which sections list words.
    pub word_length: usize,
    next_hover: RefCell<Hover>,
    commands: RefCell<VecDeque<Command>>,
}

impl Context {
    pub(crate) fn new(egui: &egui::Context) -> Self {
        Self {
            egui: egui.clone(),
            session: Session::default(),
            worker: Worker::new(egui.clone()),
            background: Background::new(egui),
            hover: Hover::default(),
            progress: Progress::default(),
            errors: InputErrors::default(),
            tabs_in_view: Vec::new(),
            active_tab: Tab::Canvas,
            shows_palette: true,
            shows_inspector: true,
            is_embedded: false,
            snaps: true,
            word_length: 9,
            next_hover: RefCell::default(),
            commands: RefCell::default(),
        }
    }

    pub(crate) fn document(&self) -> &Document {
        self.session.document()
    }

    pub(crate) fn whole(&self) -> &WholeModel {
        self.document().whole()
    }

    /// The open canvas.
    pub(crate) fn scene(&self) -> &Scene {
        self.session.scene()
    }

    pub(crate) fn selection(&self) -> &Selection {
        self.session.selection()
    }

    pub(crate) fn is_open(&self, panel: Panel) -> bool {
        self.tabs_in_view.contains(&panel.into())
    }

    /// The tab for a part of a node on the open canvas.
    pub(crate) fn tab_of(&self, node: &Id, part: Part) -> Tab {
        Tab::Node(self.node_tab(node, part))
    }

    pub(crate) fn node_tab(&self, node: &Id, part: Part) -> NodeTab {
        NodeTab {
            inside: self.document().inside().to_vec(),
            node: node.clone(),
            part,
        }
    }

    /// Opens a tab, or brings it to the front.
    pub(crate) fn open(&self, tab: Tab) {
        self.send(Command::Tab(tab, TabAction::Open));
    }

    pub(crate) fn results(&self) -> Option<&Arc<Results>> {
        self.worker.results.as_ref()
    }

    /// What a node of the open canvas did.
    pub(crate) fn report(&self, id: &str) -> Option<&NodeReport> {
        self.results()?.node(id)
    }

    /// What a node of the open canvas waits for.
    pub(crate) fn lack(&self, id: &str) -> Option<&str> {
        self.results()?.lack(id)
    }

    /// The index of the one selected node.
    pub(crate) fn selected(&self) -> Option<usize> {
        Some(self.scene().index[self.selection().only_node()?])
    }

    /// What an output on the open canvas gave.
    pub(crate) fn value(&self, output: Socket) -> Option<&Value> {
        self.report(&self.scene().model.nodes[output.node].id)?
            .value(output.port)
    }

    /// Whether a node of the open canvas is the whole model's input.
    pub(crate) fn is_input(&self, id: &str) -> bool {
        let flat = self.document().prefix() + id;
        self.whole()
            .flat_input()
            .is_some_and(|input| **input == flat)
    }

    /// The places in the input at which the model rejected it, and the one that a tree points at.
    pub(crate) fn input_marks(&self, colours: &Colours) -> Vec<Mark> {
        let culprit = self.results().and_then(|results| results.culprit());
        let first_faults = culprit.map_or(&[][..], |node| &node.outcome.marks);
        let doubts = culprit.map_or(&[][..], |node| &node.outcome.doubts);
        let faults = first_faults
            .iter()
            .filter(|span| !self.errors.has(span))
            .chain(self.errors.spans());
        let mut marks: Vec<_> = faults
            .take(MOST_MARKS)
            .map(|span| Mark::new(span, colours.bad))
            .collect();
        marks.extend(doubts.iter().map(|span| Mark::new(span, colours.warning)));
        if let Some(span) = &self.hover.span {
            marks.push(Mark::new(span, colours.accent));
        }
        marks
    }

    /// What to underline in a node's parameter.
    pub(crate) fn marks_in(&self, node: &Node, param: &str, ui: &egui::Ui) -> Vec<Mark> {
        let colours = Colours::now(ui);
        let mut marks = Vec::new();
        // Results lag behind the model, and may be of another block under the same name.
        if let Some(report) = self
            .report(&node.id)
            .filter(|report| report.def.name == node.block.def.name)
        {
            let colour = if report.outcome.state == State::Failed {
                colours.bad
            } else {
                colours.warning
            };
            let faults = report
                .outcome
                .faults
                .iter()
                .filter(|(name, _)| *name == param);
            marks.extend(faults.map(|(_, fault)| Mark::new(&fault.span, colour)));
        }
        if node.text_param() == node.block.def.param(param) && self.is_input(&node.id) {
            marks.extend(self.input_marks(&colours));
        }
        marks
    }

    /// Commands are carried out in order, once the panels have been drawn.
    pub(crate) fn send(&self, command: impl Into<Command>) {
        self.commands.borrow_mut().push_back(command.into());
    }

    /// Edits the open canvas, as one step of the history.
    pub(crate) fn edit(&self, edit: Edit) {
        self.send(Command::EditCanvas(edit, None));
    }

    /// Edits the open canvas, as part of a longer step.
    pub(crate) fn edit_in(&self, edit: Edit, gesture: Gesture) {
        self.send(Command::EditCanvas(edit, Some(gesture)));
    }

    pub(crate) fn notify(&self, message: impl Into<String>) {
        self.send(Command::Notify(message.into()));
    }

    pub(crate) fn choose_file(&self, purpose: Purpose) {
        self.send(FileCommand::Choose(purpose));
    }

    /// Where a panel reports what the pointer is at. It has to do so in every frame.
    pub(crate) fn hovering(&self) -> RefMut<'_, Hover> {
        self.next_hover.borrow_mut()
    }

    /// Reports what the pointer or the keyboard is at, in this frame, and whether it was clicked.
    pub(crate) fn point_at(&self, subjects: impl IntoIterator<Item = Subject>, is_chosen: bool) {
        let mut hover = self.hovering();
        hover.subjects = subjects.into_iter().collect();
        hover.is_chosen = is_chosen;
    }

    pub(crate) fn next_command(&mut self) -> Option<Command> {
        let commands = self.commands.get_mut();
        // One click can both open another canvas and leave a field. The field's edit is meant for this canvas.
        if commands.front()?.may_leave_canvas()
            && let Some(edit) = commands.iter().position(Command::edits_canvas)
        {
            return commands.remove(edit);
        }
        commands.pop_front()
    }

    /// Shows the panels what they have reported. Call at the end of a frame.
    pub(crate) fn publish(&mut self, progress: Progress) {
        let hover = self.next_hover.take();
        if hover != self.hover || progress != self.progress {
            self.egui.request_repaint();
        }
        self.hover = hover;
        self.progress = progress;
    }
}
