//! The operating system's window for choosing a file.

use std::path::{Path, PathBuf};
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll, Wake, Waker};
use std::time::Duration;

use super::clock::Moment;

/// A missing chooser looks like one that was cancelled, only faster than anyone can.
const QUICKEST_CANCEL: Duration = Duration::from_millis(800);

pub(crate) enum Wanted<'a> {
    AnyFile,
    Model,
    NewFile { name: &'a str, extension: &'a str },
}

pub(crate) enum Reply {
    Waiting,
    Chosen(PathBuf),
    Cancelled,
    /// No chooser is installed.
    Missing,
}

pub(crate) struct SystemChooser {
    answer: Pin<Box<dyn Future<Output = Option<rfd::FileHandle>>>>,
    opened: Moment,
}

struct Repaint(egui::Context);

impl Wake for Repaint {
    fn wake(self: Arc<Self>) {
        self.0.request_repaint();
    }
}

impl SystemChooser {
    pub(crate) fn open(title: &str, folder: &Path, wanted: Wanted) -> Self {
        let dialog = rfd::AsyncFileDialog::new()
            .set_title(title)
            .set_directory(folder);
        Self {
            answer: match wanted {
                Wanted::AnyFile => Box::pin(dialog.pick_file()),
                Wanted::Model => Box::pin(dialog.add_filter("Models", &["ron"]).pick_file()),
                Wanted::NewFile { name, extension } => {
                    let dialog = dialog.add_filter(extension, &[extension]);
                    Box::pin(dialog.set_file_name(name).save_file())
                }
            },
            opened: Moment::now(),
        }
    }

    /// A chooser that has already answered.
    #[cfg(test)]
    pub(crate) fn answering(path: PathBuf) -> Self {
        Self {
            answer: Box::pin(std::future::ready(Some(path.into()))),
            opened: Moment::now(),
        }
    }

    /// While it is waiting, the window is woken once there is news.
    pub(crate) fn poll(&mut self, egui: &egui::Context) -> Reply {
        let waker = Waker::from(Arc::new(Repaint(egui.clone())));
        match self.answer.as_mut().poll(&mut Context::from_waker(&waker)) {
            Poll::Pending => Reply::Waiting,
            Poll::Ready(Some(file)) => Reply::Chosen(file.path().to_owned()),
            Poll::Ready(None) if self.opened.elapsed() > QUICKEST_CANCEL => Reply::Cancelled,
            Poll::Ready(None) => Reply::Missing,
        }
    }
}
