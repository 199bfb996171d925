//! Verdicts for many words.

use super::{Engine, Verdict};
use crate::blocks::Detail;
use crate::limits::{Cancel, Halt};
use crate::model::{Error, Model};

/// Gives a model's verdict on word after word, with no work spent on anything else.
pub(crate) struct Judge {
    engine: Engine,
}

impl Judge {
    /// Fails if the model has nowhere to put a word.
    pub(crate) fn new(model: &Model) -> Result<Self, Error> {
        let mut engine = Engine::with_detail(model, Detail::Verdict);
        engine.set_input("")?;
        Ok(Self { engine })
    }

    /// The verdicts, in the order of the words.
    pub(crate) fn verdicts<S: AsRef<str> + Sync>(
        &mut self,
        words: &[S],
        cancel: &Cancel,
    ) -> Result<Vec<Verdict>, Halt> {
        words.iter().map(|word| verdict(&mut self.engine, word.as_ref(), cancel)).collect()
    }

    /// Why the model does not accept a word.
    pub(crate) fn explain(&self, word: &str) -> String {
        let mut engine = Engine::with_detail(&self.engine.model, Detail::Statuses);
        engine.set_input(word).map_or_else(|error| error.to_string(), |()| engine.evaluate().reason().to_owned())
    }
}

fn verdict(engine: &mut Engine, word: &str, cancel: &Cancel) -> Result<Verdict, Halt> {
    if engine.set_input(word).is_err() {
        return Ok(Verdict::Error);
    }
    engine.run(cancel)?;
    Ok(engine.verdict().0)
}
