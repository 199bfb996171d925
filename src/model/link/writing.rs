//! From a model to its link.

use super::error::LinkError;
use super::escapes::html_escaped;
use super::packing::{VERSION, pack};
use super::site::{Site, View};
use crate::block_kit::Param;
use crate::limits;
use crate::model::{Edit, Model};
use crate::text::{grouped, shorten};

/// In bytes. A longer link may not fit in a chat's message.
const LONG: usize = 2_000;

pub(crate) fn write(model: &Model, site: &Site, view: View) -> Result<String, LinkError> {
    let text = model.to_ron();
    fits("its text", text.len(), limits::LINK_MODEL_BYTES)?;
    let link = format!("{}#model={VERSION}.{}", site.address(view), pack(&text));
    fits("the link", link.len(), limits::LINK_BYTES)?;
    Ok(link)
}

fn fits(what: &'static str, size: usize, limit: usize) -> Result<(), LinkError> {
    if size > limit {
        return Err(LinkError::DoesNotFit { what, size, limit });
    }
    Ok(())
}

/// What to tell someone who is about to send this link.
pub(crate) fn warning(link: &str) -> Option<String> {
    (link.len() > LONG).then(|| {
        format!(
            "The link has {} characters. Some chat and mail programs cut off one of more than {}.",
            grouped(link.len() as u64),
            grouped(LONG as u64)
        )
    })
}

/// The HTML that puts the embedded form into a page.
pub(crate) fn embed_code(model: &Model, site: &Site) -> Result<String, LinkError> {
    let source = html_escaped(&write(model, site, View::Embedded)?);
    let title = match model.title() {
        "" => "A model in saedit".into(),
        title => html_escaped(&shorten(title, 100)),
    };
    Ok(format!(
        r#"<iframe src="{source}" title="{title}" width="720" height="420" loading="lazy" style="max-width: 100%; border: 0"></iframe>"#
    ))
}

impl Model {
    /// The same model with another word in its input.
    pub(crate) fn with_word(&self, word: String) -> Result<Self, LinkError> {
        let node = &self.nodes[self.input_node(&self.graph())?];
        let param = node.text_param().unwrap_or(0);
        Ok(self.edited(Edit::Set(node.id.clone(), param, Param::text(word)))?)
    }
}
