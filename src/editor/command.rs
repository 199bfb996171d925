//! What a panel can ask the editor to do. Panels change nothing but their own state; all else is one of these.

use std::path::PathBuf;

use egui::{Pos2, Theme, Vec2};

use super::call_step::CallStep;
use super::platform::slots::Home;
use super::scene::{Growth, Loose, NewNode, Selection};
use super::session::{Document, Edge, Gesture, NoteKind};
use super::starters::Starter;
use super::tab::{NodeTab, Panel, Tab};
use crate::block_kit::{BlockDef, Change};
use crate::generate::Form;
use crate::interchange::Source;
use crate::model::link::View;
use crate::model::{Edit, Id, Model};
use crate::text::Span;

/// An id is that of a node on the open canvas, and a point is in its scene, unless the variant says otherwise.
pub(crate) enum Command {
    Do(Action),
    File(FileCommand),
    Notify(String),

    EditCanvas(Edit, Option<Gesture>),
    /// An edit to the document, whichever sub-system is open.
    EditWhole(Edit),
    /// Ends the current step of the history.
    Settle,
    /// Puts a word into the model's input node.
    SetWord(String, Option<Gesture>),
    Rename {
        old: Id,
        new: Id,
    },
    /// Makes a change that one of the node's pages offers.
    Accept {
        node: Id,
        change: Change,
    },
    /// Adds a block near the pointer, or in the middle of the view if the pointer is elsewhere.
    AddAtPointer(&'static BlockDef),
    AddInMiddle(&'static BlockDef),
    /// Adds a node that was picked from the list, and gives the keyboard to what it needs typed.
    AddPicked(NewNode),
    /// Makes the edit, shows all that it added, and gives the keyboard to what needs typing.
    Grow(Growth),
    DropBlock {
        def: &'static BlockDef,
        at: Pos2,
    },
    Paste(String),
    BorrowSystems(Box<Model>),

    Select(Selection),
    /// Selects a node, and brings it into view.
    Reveal(Id),
    /// The same by the id that the engine knows it by, in whichever sub-system it is.
    RevealAnywhere(Id),
    /// Selects a stretch of the input, and scrolls the ribbon to a token.
    RevealInInput {
        span: Option<Span>,
        token: Option<usize>,
    },
    /// Opens the sub-system at the end of a path of nodes.
    GoInside(Vec<Id>),
    TogglePorts(Id),
    Focus(Focus),
    /// Edits what a card shows: on the card if it can, with the cursor at a point or else at the end.
    EditInPlace {
        node: Id,
        at: Option<Pos2>,
    },
    Debug(Id),
    /// Opens a call of a parser on the open canvas, in the debugger.
    DebugCall(CallStep),
    Tab(Tab, TabAction),
    /// Opens a parameter of many lines in its tab, with the keyboard in it and a stretch selected.
    EditText {
        node: Id,
        param: &'static str,
        span: Span,
    },
    /// Up to which sections list words.
    SetWordLength(usize),
    /// Offers the blocks to add at a point: those that fit, if a wire was dropped there.
    PickBlock {
        at: Pos2,
        wire: Option<Loose>,
    },
    /// Offers the ports of a node that a wire could go into.
    PickPort {
        at: Pos2,
        wire: Loose,
        node: Id,
    },
    /// Fills the column of words that are only tried.
    TryWords(String),
    StopEvaluating,
    /// After it was stopped.
    Evaluate,
    /// Gives the Compare tab a file.
    CompareWith(Box<Source>),

    /// Shows a document in place of the open one.
    Start(Box<Document>),
    /// Opens the tab that a template is edited in, in place of those of other nodes.
    OpenMainTab(NodeTab),
    /// The model has been written to this file.
    MarkSaved(Home),
}

impl Command {
    /// Whether it may open another canvas, on which the same ids mean other nodes.
    pub(crate) fn may_leave_canvas(&self) -> bool {
        match self {
            Self::Do(action) => matches!(
                action,
                Action::OpenSystem
                    | Action::StepInto
                    | Action::CloseSystem
                    | Action::Toggle(Panel::Debugger)
            ),
            Self::RevealAnywhere(_)
            | Self::RevealInInput { .. }
            | Self::GoInside(_)
            | Self::DebugCall(_) => true,
            _ => false,
        }
    }

    /// Whether it is an edit that a field may send as it is left.
    pub(crate) fn edits_canvas(&self) -> bool {
        matches!(self, Self::EditCanvas(..) | Self::Rename { .. })
    }
}

/// What a menu item or a key does.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Action {
    New,
    Open,
    Save,
    SaveAs,
    Import,
    ExportCanvas,
    ExportJflap,
    ExportRust(Form),
    Link(LinkAction),
    Quit,

    Undo,
    Redo,
    Cut,
    Copy,
    Paste,
    Duplicate,
    Delete,
    Rename,
    SelectAll,
    SelectNothing,
    TypeWord,

    AddBlock,
    /// Gives the selected node the inputs that it lacks.
    Supply,
    /// Offers the components that can read on after it.
    Then,
    /// Offers the restrictions of the selected component, or between the two selected ones.
    Restrict,
    AddNote(NoteKind),
    BorrowSystems,

    Group,
    Ungroup,
    LayOut,
    Align(Edge),
    ToggleSnapping,
    Nudge(Vec2),
    /// By so many places in the schedule.
    SelectNext(isize),

    Fit,
    /// By this factor.
    Zoom(f32),
    Toggle(Panel),
    TogglePalette,
    ToggleInspector,
    /// To the tab that has the keys.
    Tab(TabAction),
    ResetLayout,
    SetTheme(Theme),
    LargerInterface,
    SmallerInterface,
    NormalInterface,

    /// By so many moves.
    Step(isize),
    /// By so many cuts.
    StepCut(isize),
    OpenSystem,
    /// Opens the selected sub-system; in the debugger, on its first component.
    StepInto,
    CloseSystem,

    ShowShortcuts,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum LinkAction {
    Open,
    /// A link to the editor, or the HTML of the embedded form.
    Copy(View),
    ChooseSite,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum TabAction {
    /// Or brings it to the front.
    Open,
    Close,
    /// Or restores it.
    Maximise,
    SplitRight,
    SplitDown,
    /// Into the next group of tabs.
    MoveOn,
    /// Turns to the tab so many places after it.
    Next(isize),
}

/// A field of the inspector that is to get the keyboard.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Focus {
    Name,
    /// What the node or the note shows.
    Main,
}

pub(crate) enum FileCommand {
    /// Goes on, after a question if there is unsaved work.
    Leave(Next),
    Save,
    Choose(Purpose),
    /// Makes a model of a grammar, an expression or an automaton from the clipboard.
    Paste(String),
    /// Asks whether such a text, which was pasted into the word, is meant as a word.
    PasteIntoWord(String),
    ExportJflap,
    ExportRust(Form),
}

/// What takes the place of the open model.
#[derive(Clone)]
pub(crate) enum Next {
    /// A file that is yet to be chosen.
    Choose,
    Open(PathBuf),
    /// A grammar to import, which is yet to be chosen.
    ChooseGrammar,
    /// What was made of a paste, with the sentence that says so.
    Pasted(Box<Model>, String),
    /// What a link holds.
    Linked(Box<Model>),
    /// A template or an example.
    Starter(&'static Starter),
    Quit,
}

/// What a file is being chosen for.
#[derive(Clone)]
pub(crate) enum Purpose {
    Read(Content),
    /// With what comes once it is saved.
    Save(Option<Next>),
    /// That of the file that is being imported.
    Scanner,
    ExportCanvas,
    ExportJflap {
        contents: String,
        /// What was changed or left out.
        remarks: Vec<String>,
    },
    Export {
        extension: &'static str,
        contents: String,
    },
}

/// What a file is read as.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Content {
    /// A model, or any file that one can be made from.
    Model,
    /// The same, with a dialog that shows how it was read.
    Import,
    Input,
    Words,
    /// A model to take sub-systems from.
    Systems,
    /// A model to compare with, or any file that one can be made from.
    Rival,
}

impl From<Action> for Command {
    fn from(action: Action) -> Self {
        Self::Do(action)
    }
}

impl From<FileCommand> for Command {
    fn from(command: FileCommand) -> Self {
        Self::File(command)
    }
}
