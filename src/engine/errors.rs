//! The errors after the first, found on request.

use super::{Engine, Verdict};
use crate::blocks::{BlockDef, Findings, Outcome, State, Stop, find_errors};
use crate::limits::{Cancel, Halt};

/// How many tokens a node read, if it is a parser with a grammar that got stuck.
pub(crate) fn stuck_parser(def: &BlockDef, outcome: &Outcome) -> Option<usize> {
    let is_own = outcome.state == State::Rejected && outcome.cause.is_none();
    let is_parser = is_own && def.input("grammar").is_some() && def.input("tokens").is_some();
    outcome.stretch.as_ref().filter(|it| it.stuck && is_parser).map(|it| it.read)
}

impl Engine {
    /// Every error of each parser that got stuck, after a finished run. A word that is accepted has none.
    pub(crate) fn all_errors(&mut self, cancel: &Cancel) -> Result<Vec<Findings>, Halt> {
        let (plan, mut all) = (self.plan.clone(), Vec::new());
        if self.verdict().0 == Verdict::Accept {
            return Ok(all);
        }
        for &node in &plan.graph.order {
            let Some(read) = stuck_parser(self.model.nodes[node].block.def, &self.slots[node].outcome) else {
                continue;
            };
            let (mut memo, mut scratch) = (std::mem::take(&mut self.memos[node]), Outcome::default());
            let found = self.with_context(node, &mut memo, cancel, &mut scratch, |cx| find_errors(cx, read));
            self.memos[node] = memo;
            let found = match found {
                Ok(found) => found,
                Err(Stop::Cancelled) => return Err(Halt::Cancelled),
                Err(Stop::Blocked) => continue,
                Err(Stop::Error(why) | Stop::Reject(why)) => {
                    Findings { notes: vec![format!("the search failed: {why}")], ..Findings::default() }
                }
            };
            all.push(Findings { node: self.model.nodes[node].id.clone(), ..found });
        }
        Ok(all)
    }
}
