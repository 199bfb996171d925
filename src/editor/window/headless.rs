//! The engine for JavaScript, with no editor. `web/tests/engine.test.js` holds it to the desktop's results.

#![allow(unreachable_pub, reason = "these are exported to JavaScript")]

use wasm_bindgen::prelude::{JsError, wasm_bindgen};

use crate::engine::{Engine, Judge};
use crate::limits::Cancel;
use crate::model::Model;

/// What `saedit run --json` prints for a model's text, and for `word` or else the model's own input.
#[wasm_bindgen]
pub fn report(model: &str, word: Option<String>) -> Result<String, JsError> {
    let mut engine = Engine::new(&Model::from_ron(model)?);
    if let Some(word) = word {
        engine.set_input(word)?;
    }
    Ok(engine.evaluate().to_json_text())
}

/// What `saedit batch` says of each word: "accept", "reject" or "error".
#[wasm_bindgen]
pub fn verdicts(model: &str, words: Vec<String>) -> Result<Vec<String>, JsError> {
    let judge = Judge::new(&Model::from_ron(model)?)?;
    let verdicts = judge.verdicts(&words, &Cancel::new())?;
    Ok(verdicts.iter().map(ToString::to_string).collect())
}

/// The words that a model's text lists under `accepts` and `rejects`.
#[wasm_bindgen]
pub fn saved_words(model: &str) -> Result<Vec<String>, JsError> {
    let model = Model::from_ron(model)?;
    Ok([model.accepts(), model.rejects()].concat())
}
