//! A node in the inspector: its name, parameters, status, sections and ports.

use egui::{CollapsingHeader, Label, RichText, Ui};

use super::fields::{NameField, Named, prose, show_value};
use super::{cascade, pairs, params, summary};
use crate::block_kit::{BlockDef, Outcome, Param, ParamKind, PortDef, Role, Status};
use crate::editor::code::Code;
use crate::editor::command::{Action, Command, FileCommand, Focus, Next};
use crate::editor::context::Context;
use crate::editor::session::Gesture;
use crate::editor::starters;
use crate::editor::tab::Part;
use crate::editor::theme::{self, Colours};

use crate::editor::widgets;
use crate::engine::NodeReport;
use crate::model::{Edit, Node, Socket};
use crate::text::{counted, printable};

/// A longer text is edited in its tab, so that nothing scrolls within the inspector.
const MOST_LINES: usize = 12;
const MOST_BYTES: usize = 500;
const MOST_WARNINGS: usize = 10;

/// What one frame needs to show a node.
pub(super) struct NodePage<'a> {
    pub cx: &'a Context,
    pub index: usize,
    pub focus: Option<Focus>,

    pub name: &'a mut NameField,
}

impl<'a> NodePage<'a> {
    fn node(&self) -> &'a Node {
        &self.cx.scene().model.nodes[self.index]
    }

    /// Results lag behind the model, and may be of another block under the same name.
    fn report(&self) -> Option<&'a NodeReport> {
        let node = self.node();
        let report = self.cx.report(&node.id)?;
        (report.def.name == node.block.def.name).then_some(report)
    }

    pub(super) fn show(&mut self, ui: &mut Ui) {
        let cx = self.cx;
        let node = self.node();
        let def = node.block.def;
        ui.horizontal_wrapped(|ui| {
            ui.heading(def.label);
            offer_example(ui, cx, def);
        });
        ui.weak(def.help);
        ui.columns_const(|[left, right]| {
            // With no parameter and no section, the name is the main thing to edit.
            let is_bare = def.params.is_empty() && def.sections.is_empty();
            let wants_focus = self
                .focus
                .is_some_and(|focus| focus == Focus::Name || is_bare);
            self.name
                .show(left, cx, Named::Node(node.id.clone()), wants_focus);
            prose(right, cx, "Label", &node.label, 1, |label| {
                Edit::Label(node.id.clone(), label)
            });
        });
        for number in 0..def.params.len() {
            self.show_param(ui, number);
        }
        ui.separator();
        if let Some(lack) = cx.lack(&node.id) {
            ui.weak(format!("It {}.", printable(lack)));
        } else if let Some(report) = self.report() {
            show_status(ui, report);
            if def.role == Role::Display && def.sections.is_empty() {
                show_value(ui, report.outcome.shown.as_ref());
            }
        }
        cascade::show_buttons(ui, cx);
        cascade::show_restrictions(ui, cx, self.index);
        if let Some(body) = def
            .system()
            .and_then(|name| cx.scene().model.systems.get(name))
        {
            ui.label(printable(&body.description));
            if ui.button("Open it").clicked() {
                cx.send(Action::OpenSystem);
            }
        }
        crate::editor::calls::show_openers(ui, cx, node);
        if def.trace.is_some() && ui.button("Step through it").clicked() {
            cx.send(Command::Debug(node.id.clone()));
        }
        for (number, section) in def.sections.iter().enumerate() {
            summary::show_section(ui, cx, node, number, section);
        }
        if self.focus == Some(Focus::Main)
            && def.params.is_empty()
            && let Some(first) = def.sections.first()
        {
            cx.open(cx.tab_of(&node.id, Part::section(first.title)));
        }
        self.show_ports(ui);
    }

    fn show_param(&mut self, ui: &mut Ui, number: usize) {
        let cx = self.cx;
        let node = self.node();
        let def = &node.block.def.params[number];
        let value = &node.block.params[number];
        // What has been filled in stays in sight, even while it is unused.
        let is_unused = def
            .needs
            .is_some_and(|(param, choice)| node.block.choice(param) != choice);
        if is_unused && *value == def.default() {
            return;
        }
        let id = ui.id().with(def.name);
        let marks = cx.marks_in(node, def.name, ui);
        let mut wants_focus = number == 0 && self.focus == Some(Focus::Main);
        if def.drawing.is_some() {
            let tab = cx.tab_of(&node.id, Part::Drawing(def.name.into()));
            let is_asked = summary::show_row(ui, "Drawing", cx.tabs_in_view.contains(&tab), None);
            if std::mem::take(&mut wants_focus) || is_asked {
                cx.open(tab);
            }
        }
        let control = if let (ParamKind::Code(_), Param::Text(text)) = (def.kind, value) {
            let is_in_tab = cx
                .tabs_in_view
                .contains(&cx.tab_of(&node.id, Part::text(def.name)));
            let lines = memchr::memchr_iter(b'\n', text.as_bytes()).count() + 1;
            let fits = lines <= MOST_LINES && text.len() <= MOST_BYTES;
            let size = (!fits).then(|| RichText::new(counted(lines, "line")).weak());
            let is_asked = summary::show_row(ui, &def.label(), is_in_tab, size);
            // A text that outgrows the inspector while it is typed goes on in its tab.
            let was_typed = !fits && ui.memory(|memory| memory.has_focus(id));
            if is_asked || was_typed || (wants_focus && (!fits || is_in_tab)) {
                let at = if was_typed {
                    Code::cursor(ui, id, text)
                } else {
                    0
                };
                cx.send(Command::EditText {
                    node: node.id.clone(),
                    param: def.name,
                    span: at..at,
                });
            }
            if !fits || is_in_tab {
                return;
            }
            params::show(ui, id, def, value, &marks)
        } else if matches!(value, Param::TextPairs(_) | Param::NumberPairs(_)) {
            ui.label(def.label()).on_hover_text(def.help);
            pairs::show(ui, id, def, value, &pairs::offers(cx, self.index), &marks)
        } else {
            params::show(ui, id, def, value, &marks)
        };
        if wants_focus {
            ui.memory_mut(|memory| memory.request_focus(control.id));
        }
        if let Some(value) = control.changed {
            let is_held = ui.memory(|memory| memory.has_focus(control.id))
                || ui.ctx().dragged_id() == Some(control.id);
            // Each click on a flag or a choice is a step of its own.
            let is_gradual = !matches!(value, Param::Flag(_) | Param::Choice(_));
            let gesture = (is_held && is_gradual).then_some(Gesture::Typing(control.id));
            cx.send(Command::EditCanvas(
                Edit::Set(node.id.clone(), number, value),
                gesture,
            ));
        }
    }

    fn show_ports(&self, ui: &mut Ui) {
        let def = self.node().block.def;
        if !def.inputs.is_empty() {
            CollapsingHeader::new("Inputs")
                .default_open(true)
                .show_unindented(ui, |ui| {
                    for port in 0..def.inputs.len() {
                        show_input(
                            ui,
                            self.cx,
                            Socket {
                                node: self.index,
                                port,
                            },
                        );
                    }
                });
        }
        if !def.outputs.is_empty() {
            CollapsingHeader::new("Outputs")
                .default_open(true)
                .show_unindented(ui, |ui| {
                    for (number, port) in def.outputs.iter().enumerate() {
                        ui.horizontal_top(|ui| {
                            port_label(ui, port);
                            show_value(ui, self.report().and_then(|report| report.value(number)));
                        });
                    }
                });
        }
    }
}

fn port_label(ui: &mut Ui, port: &PortDef) {
    ui.colored_label(Colours::now(ui).of_type(port.ty), "●");
    let help = format!("{}: {}\n{}", port.name, port.ty.look().0, port.help);
    ui.label(port.label).on_hover_text(help);
}

fn show_status(ui: &mut Ui, report: &NodeReport) {
    let outcome = &report.outcome;
    let judges = report.def.role.judges();
    // The warnings get lines of their own, so the first line goes by the state alone.
    let without_warnings = Outcome {
        state: outcome.state,
        message: outcome.message.clone(),
        ..Default::default()
    };
    let text = match outcome.word(judges) {
        "ran" => outcome.message.clone(),
        word => format!("{word}: {}", outcome.message),
    };
    show_status_line(ui, without_warnings.status(judges), &text);
    for warning in outcome.warnings.iter().take(MOST_WARNINGS) {
        show_status_line(ui, Status::Warning, warning);
    }
    if report.def.role == Role::Component {
        ui.weak(format!(
            "It may end at {}.",
            report.ends.show(report.marker())
        ));
    }
}

fn show_status_line(ui: &mut Ui, status: Status, text: &str) {
    if status != Status::Valid {
        let text = RichText::new(format!("{} {}", theme::mark(status), printable(text)));
        ui.add(Label::new(text.color(Colours::now(ui).of_status(status))).selectable(true));
    }
}

/// An input and its source, which can be chosen here without a pointer.
fn show_input(ui: &mut Ui, cx: &Context, input: Socket) {
    let scene = cx.scene();
    let model = &scene.model;
    let def = model.input_def(input);
    let wired = scene.graph.sources[input.node][input.port];
    let name = |source: Option<Socket>| match source {
        Some(output) => printable(&model.output_port(output).to_string()).into_owned(),
        None => "not wired".into(),
    };
    let mut source = wired;
    let choose = |ui: &mut Ui| {
        let text = RichText::new(name(wired));
        let combo = egui::ComboBox::from_id_salt(def.name)
            .truncate()
            .width(ui.available_width())
            .selected_text(if wired.is_some() { text } else { text.weak() });
        widgets::drop_down(ui, combo, |ui| {
            ui.selectable_value(&mut source, None, name(None));
            for output in possible_sources(cx, input) {
                ui.selectable_value(&mut source, Some(output), name(Some(output)));
            }
        })
    };
    let response = widgets::labelled_row(ui, |ui| port_label(ui, def), choose);
    widgets::name(&response, &format!("Source of {}", def.label));
    if let Some(value) = wired.and_then(|output| cx.value(output)) {
        response.on_hover_ui(|ui| {
            ui.monospace(value.show(24));
        });
    }
    if source != wired {
        let to = model.input_port(input);
        cx.edit(match source {
            Some(output) => Edit::Connect(model.output_port(output), to),
            None => Edit::Disconnect(to),
        });
    }
}

/// The outputs that fit an input, and would close no cycle.
fn possible_sources(cx: &Context, input: Socket) -> Vec<Socket> {
    let model = &cx.scene().model;
    let wanted = model.input_def(input).ty;
    let barred = cx.scene().graph.downstream(input.node);
    let mut sources = Vec::new();
    for node in (0..model.nodes.len()).filter(|&node| !barred[node]) {
        for (port, def) in model.nodes[node].block.def.outputs.iter().enumerate() {
            if def.ty.fits(wanted) {
                sources.push(Socket { node, port });
            }
        }
    }
    sources
}

/// A way to an example that has this block, unless that is the open model.
fn offer_example(ui: &mut Ui, cx: &Context, def: &BlockDef) {
    let title = &cx.whole().snapshot().title;
    let Some(example) = starters::example_of(def).filter(|it| it.title != *title) else {
        return;
    };
    let tip = format!("Open ‘{}’ in place of this model", example.title);
    if ui.small_button("Example").on_hover_text(tip).clicked() {
        cx.send(FileCommand::Leave(Next::Starter(example)));
    }
}
