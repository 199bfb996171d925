//! The page around the editor's canvas: `web/index.html`.

use web_sys::{Document, Element};

fn document() -> Option<Document> {
    web_sys::window()?.document()
}

fn element(id: &str) -> Option<Element> {
    document()?.get_element_by_id(id)
}

pub(crate) fn set_title(title: &str) {
    if let Some(document) = document() {
        document.set_title(title);
    }
}

/// Leaves an element that has this text alone, or a screen reader would read it out again.
pub(crate) fn set_text(id: &str, text: &str) {
    if let Some(element) = element(id)
        && element.text_content().as_deref() != Some(text)
    {
        element.set_text_content(Some(text));
    }
}

/// A panic ends the editor and leaves its last frame in view, so the page has to say what happened.
pub(crate) fn report_panics() {
    let earlier_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        set_text("fault-detail", &panic.to_string());
        earlier_hook(panic);
    }));
}
