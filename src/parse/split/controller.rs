//! The controller: an LL driver that hands stretches over, in turn or at once.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc;

use super::inner::{Inner, Input, Method};
use super::plan::{Expansion, InnerId, Plan};
use crate::grammar::{Sym, TerminalSet};
use crate::limits::{self, Cancel, Halt};
use crate::parse::derivation::left_from_right;
use crate::parse::ll::Stacked;
use crate::parse::{Move, Parse, Watch, record};

/// So many tokens are worth handing to another thread.
pub(crate) const BATCH: usize = 1 << 15;

/// A stretch that is yet to be checked.
struct Stretch {
    inner: InnerId,
    start: usize,
    length: usize,
}

/// A batch of stretches that were found good.
struct Checked {
    /// Its place among the batches.
    number: usize,
    steps: u64,
    harvest: Option<Harvest>,
}

/// What inner parsers made of some stretches, in the order of the text.
#[derive(Default)]
pub(super) struct Harvest {
    /// For each stretch, whether its rules are in `left` or in `right`, and how many there are.
    lengths: Vec<(bool, usize)>,
    left: Vec<u64>,
    right: Vec<u64>,
    scratch: Vec<u64>,
}

/// Parses a stretch, and adds its rules to the harvest if there is one.
#[inline]
fn reap<I: Copy + Into<u32>>(
    inner: &Inner,
    input: Input<I>,
    harvest: Option<&mut Harvest>,
    cancel: &Cancel,
) -> Result<Parse, Halt> {
    cancel.check()?;
    let Some(harvest) = harvest else {
        return inner.parse(input, None, cancel);
    };
    let parse = inner.parse(input, Some(&mut harvest.scratch), cancel)?;
    let is_left = inner.method == Method::Ll;
    harvest.lengths.push((is_left, harvest.scratch.len()));
    let list = if is_left {
        &mut harvest.left
    } else {
        &mut harvest.right
    };
    list.append(&mut harvest.scratch);
    Ok(parse)
}

impl Plan {
    /// The controller. `hand` is given an inner parser's index and the place where its stretch begins. The watcher
    /// sees that as a rule of [`Plan::outer`] numbered 0.
    fn control<I: Copy + Into<u32>>(
        &self,
        input: Input<I>,
        watch: &mut impl Watch<Stacked>,
        mut hand: impl FnMut(InnerId, usize) -> Result<Parse, Halt>,
        cancel: &Cancel,
    ) -> Result<Parse, Halt> {
        let end = self.outer.end();
        let column = |at: usize| {
            input
                .ids
                .get(at)
                .map_or(end, |&id| input.columns[id.into() as usize])
        };
        let mut stack = Vec::with_capacity(32);
        stack.push(Stacked::new(Sym::N(self.outer.start)));
        let mut read = 0;
        let mut token = column(0);
        let mut steps = 0;
        let mut handed = 0;
        while let Some(&top) = stack.last() {
            if top.is(token) {
                watch.see(&stack, read, Move::Read);
                stack.pop();
                read += 1;
                token = column(read);
                continue;
            }
            let Sym::N(nonterminal) = top.sym() else {
                break;
            };
            let Some(rule) = self.table.rule(nonterminal, token) else {
                break;
            };
            watch.see(&stack, read, Move::Apply(rule));
            match &self.expansions[rule] {
                Expansion::Push(right) => {
                    stack.pop();
                    for &symbol in right {
                        stack.push(symbol);
                    }
                    steps += 1;
                    cancel.step(steps)?;
                }
                &Expansion::Hand(inner) => {
                    let stretch = hand(inner, read)?;
                    read += stretch.read;
                    handed += stretch.steps;
                    if !stretch.sentence {
                        break;
                    }
                    stack.pop();
                    token = column(read);
                }
            }
        }
        watch.see(&stack, read, Move::last(stack.is_empty()));
        Ok(Parse {
            read,
            sentence: stack.is_empty(),
            steps: steps + handed,
        })
    }

    /// The controller, which lists its own rules if there is a list.
    fn control_listing<I: Copy + Into<u32>>(
        &self,
        input: Input<I>,
        rules: Option<&mut Vec<u64>>,
        hand: impl FnMut(InnerId, usize) -> Result<Parse, Halt>,
        cancel: &Cancel,
    ) -> Result<Parse, Halt> {
        match rules {
            Some(rules) => {
                rules.clear();
                self.control(input, &mut record(&self.outer, rules), hand, cancel)
            }
            None => self.control(input, &mut (), hand, cancel),
        }
    }

    /// Parses the longest prefix that can begin a sentence, in batches of about `batch` tokens if there are threads
    /// for them. If it is a sentence, `rules` receives the left parse.
    pub(crate) fn parse<I: Copy + Into<u32> + Sync>(
        &self,
        input: Input<I>,
        mut rules: Option<&mut Vec<u64>>,
        batch: usize,
        cancel: &Cancel,
    ) -> Result<Parse, Halt> {
        let gains = input.ids.len() > 2 * batch
            && self.inners.iter().any(|inner| inner.is_delimited)
            && rayon::current_num_threads() > 1;
        let at_once = if gains {
            self.at_once(input, rules.as_deref_mut(), batch, cancel)
        } else {
            None
        };
        let (parse, harvests) = match at_once {
            Some(done) => done,
            None => self.in_turn(input, rules.as_deref_mut(), cancel)?,
        };
        limits::within(
            usize::try_from(parse.steps).unwrap_or(usize::MAX),
            limits::PARSER_STEPS as usize,
            "the number of steps",
        )?;
        if let Some(rules) = rules.filter(|_| parse.sentence) {
            *rules = self.splice(rules, harvests);
        }
        Ok(parse)
    }

    fn in_turn<I: Copy + Into<u32>>(
        &self,
        input: Input<I>,
        rules: Option<&mut Vec<u64>>,
        cancel: &Cancel,
    ) -> Result<(Parse, Vec<Harvest>), Halt> {
        let mut harvest = rules.is_some().then(Harvest::default);
        let hand = |inner: InnerId, at| {
            reap(
                &self.inners[inner],
                input.skip(at),
                harvest.as_mut(),
                cancel,
            )
        };
        let parse = self.control_listing(input, rules, hand, cancel)?;
        Ok((parse, Vec::from_iter(harvest)))
    }

    /// Gives up if a stretch is not what the scan took it for, or if anything halts.
    pub(super) fn at_once<I: Copy + Into<u32> + Sync>(
        &self,
        input: Input<I>,
        rules: Option<&mut Vec<u64>>,
        batch: usize,
        cancel: &Cancel,
    ) -> Option<(Parse, Vec<Harvest>)> {
        let is_listed = rules.is_some();
        let most_waiting = 4 * rayon::current_num_threads();
        let failed = AtomicBool::new(false);
        let waiting = AtomicUsize::new(0);
        let (sender, results) = mpsc::channel();
        let check = |number: usize, stretches: Vec<Stretch>| {
            let mut harvest = is_listed.then(Harvest::default);
            let mut steps = 0;
            for Stretch {
                inner,
                start,
                length,
            } in stretches
            {
                match reap(
                    &self.inners[inner],
                    input.skip(start),
                    harvest.as_mut(),
                    cancel,
                ) {
                    Ok(parse) if parse.sentence && parse.read == length => steps += parse.steps,
                    _ => return failed.store(true, Relaxed),
                }
            }
            waiting.fetch_sub(1, Relaxed);
            _ = sender.send(Checked {
                number,
                steps,
                harvest,
            });
        };
        let parse = rayon::scope(|scope| {
            let mut stretches = Vec::new();
            let mut tokens = 0;
            let mut number = 0;
            let check = &check;
            let hand = |index: InnerId, at: usize| {
                let inner = &self.inners[index];
                let rest = input.skip(at);
                let read = if inner.is_delimited {
                    inner.scan(rest)
                } else {
                    inner.parse(rest, None, cancel)?.read
                };
                stretches.push(Stretch {
                    inner: index,
                    start: at,
                    length: read,
                });
                tokens += read;
                if tokens < batch {
                    return Ok(Parse {
                        read,
                        sentence: true,
                        steps: 0,
                    });
                }
                let room = Vec::with_capacity(stretches.len());
                let full = std::mem::replace(&mut stretches, room);
                tokens = 0;
                number += 1;
                // A controller that is far ahead lends a hand, which also bounds the memory.
                if waiting.fetch_add(1, Relaxed) < most_waiting {
                    scope.spawn(move |_| check(number, full));
                } else {
                    check(number, full);
                }
                Ok(Parse {
                    read,
                    sentence: !failed.load(Relaxed),
                    steps: 0,
                })
            };
            let parse = self.control_listing(input, rules, hand, cancel);
            waiting.fetch_add(1, Relaxed);
            check(number + 1, stretches);
            parse
        });
        let mut parse = parse.ok().filter(|_| !failed.load(Relaxed))?;
        let mut results: Vec<_> = results.try_iter().collect();
        results.sort_unstable_by_key(|result| result.number);
        parse.steps += results.iter().map(|result| result.steps).sum::<u64>();
        Some((
            parse,
            results
                .into_iter()
                .filter_map(|result| result.harvest)
                .collect(),
        ))
    }

    /// The controller's rules, with each 0 replaced by the left parse of a stretch.
    fn splice(&self, outer: &[u64], harvests: Vec<Harvest>) -> Vec<u64> {
        let mut all = Vec::new();
        let mut between = outer.split(|&number| number == 0);
        for harvest in harvests {
            let turned = left_from_right(&self.whole, &harvest.right);
            let mut lists = [turned.iter(), harvest.left.iter()];
            for (is_left, length) in harvest.lengths {
                all.extend(between.next().unwrap_or_default());
                all.extend(lists[usize::from(is_left)].by_ref().take(length));
            }
        }
        all.extend(between.flatten());
        all
    }

    /// Parses in turn. `tell` is given each stretch's parser, its start, and how far that parser got.
    pub(crate) fn watch<I: Copy + Into<u32>>(
        &self,
        input: Input<I>,
        watch: &mut impl Watch<Stacked>,
        mut tell: impl FnMut(InnerId, usize, &Parse),
        cancel: &Cancel,
    ) -> Result<Parse, Halt> {
        let hand = |inner: InnerId, at| {
            reap(&self.inners[inner], input.skip(at), None, cancel)
                .inspect(|parse| tell(inner, at, parse))
        };
        self.control(input, watch, hand, cancel)
    }

    /// One stretch on its own, with its left parse if it is whole.
    pub(crate) fn stretch<I: Copy + Into<u32>>(
        &self,
        inner: InnerId,
        input: Input<I>,
        at: usize,
        cancel: &Cancel,
    ) -> Result<(Parse, Vec<u64>), Halt> {
        let mut harvest = Harvest::default();
        let parse = reap(
            &self.inners[inner],
            input.skip(at),
            Some(&mut harvest),
            cancel,
        )?;
        let rules = if parse.sentence {
            self.splice(&[0], vec![harvest])
        } else {
            Vec::new()
        };
        Ok((parse, rules))
    }

    /// The terminals that could be read after the first `read` tokens, which is where the parse stopped.
    pub(crate) fn expected<I: Copy + Into<u32>>(
        &self,
        input: Input<I>,
        read: usize,
        cancel: &Cancel,
    ) -> Result<TerminalSet, Halt> {
        let mut expected = self.outer.empty_set();
        let mut last = None;
        let mut gather = |stack: &[Stacked], now: usize, _: Move| {
            if let Some(&top) = stack.last().filter(|_| now == read) {
                self.outer.sets().add_first(&[top.sym()], &mut expected);
            }
        };
        self.watch(
            input,
            &mut gather,
            |inner, at, parse| last = Some((inner, at, parse.clone())),
            cancel,
        )?;
        if let Some((inner, at, parse)) = last.filter(|(_, at, parse)| at + parse.read == read) {
            if !parse.sentence {
                expected.clear();
            }
            expected.union_with(&self.inners[inner].expected(
                input.skip(at),
                parse.read,
                cancel,
            )?);
        }
        Ok(expected)
    }
}
