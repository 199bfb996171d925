//! Copying a link, and taking one in.

use super::dialog::{Dialog, Question, Reply};
use super::site;
use crate::editor::command::LinkAction;
use crate::editor::context::Context;
use crate::editor::platform::address;
use crate::model::Model;
use crate::model::link::{self, LinkError, Site, View};

#[derive(Default)]
pub(crate) struct Links {
    dialog: Option<Dialog>,
    /// What a link held. It waits until no dialog is open.
    arrival: Option<Result<Model, LinkError>>,
    /// Whether a link's model is being opened, which may take a question about unsaved work.
    is_opening: bool,
    /// Whether the page's address may still be that of the link that was last opened.
    is_in_address: bool,
}

impl Links {
    pub(crate) fn is_asking(&self) -> bool {
        self.dialog.is_some()
    }

    /// Takes the fragment of a link, unless it is not ours.
    pub(crate) fn receive(&mut self, fragment: &str) {
        if let Some(arrival) = link::read(fragment) {
            self.arrival = Some(arrival);
        }
    }

    pub(crate) fn take_arrival(&mut self) -> Option<Result<Model, LinkError>> {
        self.arrival.take()
    }

    /// The model that is to be opened now. Call it at the end of each frame in which no dialog is open.
    pub(crate) fn next_model(&mut self, cx: &Context) -> Option<Model> {
        self.is_opening = false;
        match self.arrival.take() {
            Some(Ok(model)) => {
                self.is_opening = true;
                self.is_in_address = true;
                return Some(model);
            }
            Some(Err(error)) => {
                self.is_in_address = true;
                self.dialog = Some(Dialog::telling(error.to_string()));
                cx.egui.request_repaint();
            }
            None if self.is_in_address
                && (cx.document().can_undo() || cx.document().is_unsaved()) =>
            {
                self.leave_address()
            }
            None => {}
        }
        None
    }

    /// The document is no longer what the link holds, so the address must not pass for a link to it.
    pub(crate) fn leave_address(&mut self) {
        if !self.is_opening && std::mem::take(&mut self.is_in_address) {
            address::clear_fragment();
        }
    }

    pub(crate) fn run(&mut self, action: LinkAction, cx: &Context) {
        let site = site::known(&cx.egui);
        self.dialog = match (action, site) {
            (LinkAction::Open, _) => Some(Dialog::asking(Question::Link, String::new())),
            (LinkAction::ChooseSite, site) => {
                let address = site.map(|site| site.to_string()).unwrap_or_default();
                Some(Dialog::asking(Question::Site(None), address))
            }
            (LinkAction::Copy(_), None) => {
                Some(Dialog::asking(Question::Site(Some(action)), String::new()))
            }
            (LinkAction::Copy(view), Some(site)) => {
                let refusal = copy(view, &site, cx).err();
                refusal.map(|error| Dialog::telling(error.to_string()))
            }
        };
    }

    pub(crate) fn show(&mut self, cx: &Context) {
        let Some(mut dialog) = self.dialog.take() else {
            return;
        };
        let Some(reply) = dialog.show(&cx.egui) else {
            self.dialog = Some(dialog);
            return;
        };
        cx.egui.request_repaint();
        let followed = match (reply, dialog.question) {
            (Reply::Confirmed, Some(Question::Link)) => self.open_typed(&dialog.text),
            (Reply::Confirmed, Some(Question::Site(then))) => self.use_site(&dialog.text, then, cx),
            _ => Ok(()),
        };
        if let Err(fault) = followed {
            dialog.fault = Some(fault.to_string());
            self.dialog = Some(dialog);
        }
    }

    fn open_typed(&mut self, text: &str) -> Result<(), LinkError> {
        let read = link::fragment_of(text).and_then(link::read);
        self.arrival = Some(Ok(read.ok_or(LinkError::Foreign)??));
        Ok(())
    }

    fn use_site(
        &mut self,
        address: &str,
        then: Option<LinkAction>,
        cx: &Context,
    ) -> Result<(), LinkError> {
        site::remember(&cx.egui, &address.parse()?);
        if let Some(action) = then {
            self.run(action, cx);
        }
        Ok(())
    }
}

fn copy(view: View, site: &Site, cx: &Context) -> Result<(), LinkError> {
    let model = cx.whole().snapshot();
    match view {
        View::Editor => {
            let link = link::write(&model, site, view)?;
            cx.notify("Copied a link that holds this model and its word.");
            if let Some(warning) = link::warning(&link) {
                cx.notify(warning);
            }
            cx.egui.copy_text(link);
        }
        View::Embedded => {
            cx.egui.copy_text(link::embed_code(&model, site)?);
            cx.notify("Copied the HTML that shows this model in a page.");
        }
    }
    Ok(())
}
