//! Words for a screen reader in a browser, where it cannot see the widgets. On the desktop it reads those themselves.

#[derive(Clone, Copy)]
pub(crate) enum Subject {
    Verdict,
    /// A passing message, or what a dialog asks.
    Notice,
}

/// May be called in each frame: only a new text is read out.
#[cfg(target_family = "wasm")]
pub(crate) fn announce(subject: Subject, text: std::fmt::Arguments) {
    let id = match subject {
        Subject::Verdict => "verdict",
        Subject::Notice => "notice",
    };
    super::web::page::set_text(id, &text.to_string());
}

#[cfg(not(target_family = "wasm"))]
pub(crate) fn announce(_: Subject, _: std::fmt::Arguments) {}
