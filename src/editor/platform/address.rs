//! The address of the page that the editor is in. A window has none.

#[cfg(target_family = "wasm")]
pub(crate) fn of_page() -> Option<String> {
    web_sys::window()?.location().href().ok()
}

#[cfg(not(target_family = "wasm"))]
pub(crate) fn of_page() -> Option<String> {
    None
}

/// With its `#`, and still percent-encoded.
#[cfg(target_family = "wasm")]
pub(crate) fn fragment() -> String {
    let fragment = web_sys::window().and_then(|window| window.location().hash().ok());
    fragment.unwrap_or_default()
}

#[cfg(target_family = "wasm")]
pub(crate) fn asks_for_embedding() -> bool {
    let query = web_sys::window().and_then(|window| window.location().search().ok());
    let query = query.unwrap_or_default();
    query.split(['?', '&']).any(crate::model::link::is_embed)
}

/// Takes the fragment off, with no reload and no new entry in the history.
pub(crate) fn clear_fragment() {
    #[cfg(target_family = "wasm")]
    if let Some(window) = web_sys::window()
        && let Ok(history) = window.history()
        && let Some(address) = of_page()
        && let Some((page, _)) = address.split_once('#')
    {
        // If the browser refuses, the old link stays in the address, and a reload asks about it.
        let _ = history.replace_state_with_url(&wasm_bindgen::JsValue::NULL, "", Some(page));
    }
}
