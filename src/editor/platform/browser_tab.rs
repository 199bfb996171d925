//! What the editor asks of the browser's tab that it runs in.

use std::path::PathBuf;
use std::sync::Arc;

use crate::model::{Error, Model};

/// A document, as far as it outlasts its page.
#[derive(Clone)]
pub(crate) struct Work {
    pub model: Arc<Model>,
    /// As the window's title has it.
    pub name: String,
    /// Whether that is the name of a file which it was read from or saved to.
    pub has_file: bool,
    pub is_unsaved: bool,
}

/// The unsaved work of a tab that was closed.
pub(crate) struct Abandoned {
    pub tab: String,
    pub name: String,
    pub work: Result<Work, Error>,
}

/// Whatever a browser does in its own time asks for a frame when it is done.
pub(crate) trait BrowserTab {
    /// What this tab showed before it was reloaded, or the tab of which it is a duplicate.
    fn resume(&self) -> Option<Work>;
    /// To be called in each frame. Gives whether the user should now hear that unsaved work cannot be kept.
    fn keep(&self, work: Work) -> bool;
    /// Whether this frame may be the page's last.
    fn is_leaving(&self) -> bool;

    /// Whether it is known yet which other tabs are open.
    fn knows_other_tabs(&self) -> bool;
    fn newest_abandoned(&self) -> Option<Abandoned>;
    fn forget(&self, tab: &str);

    /// Starts to read the files that were dropped in this frame. Gives the main one of a drop that has been read.
    fn take_drop(&self) -> Option<Result<PathBuf, Error>>;

    fn ask_for_paste(&self);
    /// The clipboard's text, or else the browser's refusal.
    fn take_paste(&self) -> Option<Result<String, Error>>;
    /// To be called at the end of each frame, for a text that was copied in it.
    fn finish_copying(&self);
}
