//! The LR parsing algorithm, as in the textbook.
//!
//! The stack holds states alone, since a state tells which symbol led to it.

use super::action::Action;
use super::progress::Progress;
use super::table::Table;
use crate::grammar::{NonterminalId, TerminalId, TerminalSet};
use crate::limits::{Cancel, Halt};
use crate::parse::driver::{self, Move, Parse, Watch};
use crate::parse::lookahead::StateId;

impl Table {
    /// Parses the longest prefix of `input` that can begin a sentence. `rules` receives the right parse.
    pub(crate) fn parse(
        &self,
        input: impl Iterator<Item = TerminalId> + Clone,
        mut rules: Option<&mut Vec<u64>>,
        cancel: &Cancel,
    ) -> Result<Parse, Halt> {
        driver::longest_prefix(self.grammar(), input.clone(), |length| {
            let prefix = input.clone().take(length);
            let Some(rules) = rules.as_deref_mut() else {
                return match self.packed(prefix.size_hint().0) {
                    Some(packed) => packed.run(prefix, cancel),
                    None => self.run(prefix, &mut (), cancel),
                };
            };
            rules.clear();
            let parse = self.run(prefix, &mut driver::record(self.grammar(), rules), cancel)?;
            driver::check_recorded(rules)?;
            Ok(parse)
        })
    }

    /// Parses `input` as a whole, as far as it can.
    ///
    /// If it is stuck on a terminal, the reductions made on that terminal may have spoilt a finished sentence.
    /// [`Table::parse`] then runs it again on just the prefix that was read.
    pub(crate) fn run(
        &self,
        mut input: impl Iterator<Item = TerminalId>,
        watch: &mut impl Watch<StateId>,
        cancel: &Cancel,
    ) -> Result<Parse, Halt> {
        let rules = &self.grammar().rules[..];
        let end = self.grammar().end();
        let mut stack = Vec::with_capacity(64);
        let mut state = StateId::START;
        let mut token = input.next().unwrap_or(end);
        let mut read = 0;
        let mut steps = 0;
        let mut progress = Progress::default();
        loop {
            stack.push(state);
            match self.action(state, token) {
                // The handle is not yet whole, so the token goes on the stack.
                Action::Shift(target) => {
                    watch.see(&stack, read, Move::Read);
                    state = target;
                    read += 1;
                    token = input.next().unwrap_or(end);
                }
                // The handle is on top, one state for each symbol. Under it lies the state that predicted the
                // rule, and that goes on over the left side.
                Action::Reduce(rule) => {
                    watch.see(&stack, read, Move::Apply(rule));
                    let rule = &rules[rule];
                    stack.truncate(stack.len() - rule.right.len());
                    state = self.go_over(stack[stack.len() - 1], rule.left);
                    steps += 1;
                    progress.check(steps, read, stack.len(), cancel)?;
                }
                last @ (Action::Accept | Action::Error) => {
                    let sentence = last == Action::Accept;
                    watch.see(&stack, read, Move::last(sentence));
                    return Ok(Parse {
                        read,
                        sentence,
                        steps,
                    });
                }
            }
        }
    }

    #[inline]
    pub(in crate::parse) fn go_over(&self, state: StateId, left: NonterminalId) -> StateId {
        self.goto(state, left)
            .expect("a state that predicts a rule has a goto on its left side")
    }

    /// The terminals that could be read after the first `read` tokens of `input`.
    ///
    /// The row of the last state would not do: all but canonical tables reduce on tokens that they then cannot shift.
    /// So each terminal is tried on the stack as it was right after the last shift.
    pub(crate) fn expected(
        &self,
        input: impl Iterator<Item = TerminalId>,
        read: usize,
        cancel: &Cancel,
    ) -> Result<TerminalSet, Halt> {
        let mut stack = Vec::new();
        self.run(
            input.take(read),
            &mut driver::keep_stack(read, &mut stack),
            cancel,
        )?;
        let mut expected = self.grammar().empty_set();
        for terminal in self.grammar().terminals.indices() {
            if self.would_shift(&stack, terminal, cancel)? {
                expected.insert(terminal);
            }
        }
        Ok(expected)
    }

    /// Whether the reductions on `terminal` end in a shift.
    fn would_shift(
        &self,
        stack: &[StateId],
        terminal: TerminalId,
        cancel: &Cancel,
    ) -> Result<bool, Halt> {
        let mut stack = Trial {
            borrowed: stack,
            pushed: Vec::new(),
        };
        let mut steps = 0;
        let mut progress = Progress::default();
        loop {
            let rule = match self.action(stack.top(), terminal) {
                Action::Reduce(rule) => &self.grammar().rules[rule],
                action => return Ok(action != Action::Error),
            };
            stack.pop(rule.right.len());
            stack.pushed.push(self.go_over(stack.top(), rule.left));
            steps += 1;
            match progress.check(steps, 0, stack.borrowed.len() + stack.pushed.len(), cancel) {
                // Reductions that go round in a circle never shift, and this terminal is not even in the input.
                Err(Halt::Limit { .. }) => return Ok(false),
                other => other?,
            }
        }
    }
}

/// A stack to try moves on, which neither changes nor copies the real one.
struct Trial<'a> {
    borrowed: &'a [StateId],
    pushed: Vec<StateId>,
}

impl Trial<'_> {
    fn top(&self) -> StateId {
        *self
            .pushed
            .last()
            .or(self.borrowed.last())
            .expect("the first state is never popped")
    }

    fn pop(&mut self, count: usize) {
        let own = count.min(self.pushed.len());
        self.pushed.truncate(self.pushed.len() - own);
        self.borrowed = &self.borrowed[..self.borrowed.len() - (count - own)];
    }
}
