//! Verdicts for many words.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::cascade::{Cascade, cascade_of};
use super::scheduler::Engine;
use super::verdict::Verdict;
use crate::block_kit::Detail;
use crate::limits::{Cancel, Halt};
use crate::model::{Error, Model};

/// Gives a model's verdict on word after word, on every thread, with no work spent on anything else.
pub(crate) struct Judge {
    model: Model,
    /// Each keeps its own tables, so that threads share no counter. There are as many as have been busy at once.
    idle: Mutex<Vec<Worker>>,
}

impl Judge {
    /// Fails if the model has nowhere to put a word.
    pub(crate) fn new(model: &Model) -> Result<Self, Error> {
        let mut worker = Worker::new(model);
        worker.engine.set_input("")?;
        Ok(Self {
            model: model.clone(),
            idle: Mutex::new(vec![worker]),
        })
    }

    /// The verdicts, in the order of the words.
    pub(crate) fn verdicts<S: AsRef<str> + Sync>(
        &self,
        words: &[S],
        cancel: &Cancel,
    ) -> Result<Vec<Verdict>, Halt> {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let judge = |words: &[S]| {
            let worker = idle().pop();
            let mut worker = worker.unwrap_or_else(|| Worker::new(&self.model));
            let verdicts = words
                .iter()
                .map(|word| worker.verdict(word.as_ref(), cancel))
                .collect();
            idle().push(worker);
            verdicts
        };
        let share = words
            .len()
            .div_ceil(rayon::current_num_threads() * 8)
            .max(1);
        Ok(words
            .par_chunks(share)
            .map(judge)
            .collect::<Result<Vec<Vec<Verdict>>, Halt>>()?
            .concat())
    }

    /// Why the model does not accept a word.
    pub(crate) fn explain(&self, word: &str) -> String {
        let mut engine = Engine::with_detail(&self.model, Detail::Statuses);
        engine.set_input(word).map_or_else(
            |error| error.to_string(),
            |()| engine.evaluate().reason().to_owned(),
        )
    }
}

/// What one thread judges with.
struct Worker {
    engine: Engine,
    /// The short way, if the model has one. It is looked for after the engine's first run.
    cascade: Option<Cascade>,
    has_run: bool,
}

impl Worker {
    fn new(model: &Model) -> Self {
        Self {
            engine: Engine::with_detail(model, Detail::Verdict),
            cascade: None,
            has_run: false,
        }
    }

    fn verdict(&mut self, word: &str, cancel: &Cancel) -> Result<Verdict, Halt> {
        if let Some(cascade) = &mut self.cascade {
            match catch_unwind(AssertUnwindSafe(|| cascade.verdict(word, cancel))) {
                Ok(Some(verdict)) => return Ok(verdict),
                Ok(None) => {}
                // The engine makes a panic an error of the node that it is due to.
                Err(_) => self.cascade = None,
            }
        }
        if self.engine.set_input(word).is_err() {
            return Ok(Verdict::Error);
        }
        self.engine.run(cancel)?;
        if !self.has_run {
            self.has_run = true;
            self.cascade = cascade_of(&mut self.engine, cancel);
        }
        Ok(self.engine.verdict())
    }
}
