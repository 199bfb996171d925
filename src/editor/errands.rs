//! What a Web Worker can be asked to do.

use js_sys::{Function, Uint8Array};
use wasm_bindgen::prelude::*;

use super::evaluator::Evaluator;
use super::files::{Generation, Importation};
use super::panels::{Comparison, Enumeration, Judgement};
use super::platform::web::background::Duty;

const DUTIES: &[Duty] = &[
    Duty::service::<Evaluator>(),
    Duty::errand::<Judgement>(),
    Duty::errand::<Enumeration>(),
    Duty::errand::<Comparison>(),
    Duty::errand::<Importation>(),
    Duty::errand::<Generation>(),
];

/// `web/worker.js` calls this for each message from the page.
#[wasm_bindgen]
#[expect(unreachable_pub, reason = "it is public to JavaScript alone")]
pub fn serve_message(name: &str, bytes: &[u8], tell: &Function) {
    let duty = DUTIES.iter().find(|duty| duty.name == name);
    let duty = duty.expect("each errand is listed");
    (duty.run)(bytes, &|news| {
        _ = tell.call1(&JsValue::NULL, &Uint8Array::from(news));
    });
}
