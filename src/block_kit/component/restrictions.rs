//! The restrictions on the number of steps and on the rules applied.

use std::sync::Arc;

use super::ports::{MAX_STEPS, MIN_STEPS, NOT_SYNC, NOT_TRACK, SYNC, TRACK};
use crate::block_kit::value::show_ints;
use crate::block_kit::{Cx, PortDef, Stop, Value};
use crate::grammar_systems::Counts;
use crate::text::{counted_u64, series};

/// What the wired restrictions allow, for a component that searches among derivations.
pub(crate) fn counts(cx: &Cx) -> Counts {
    let listed = |port: PortDef| {
        let list = cx.optional::<Arc<Vec<u64>>>(port.name);
        list.map(Arc::unwrap_or_clone).unwrap_or_default()
    };
    Counts {
        among: listed(SYNC),
        except: listed(NOT_SYNC),
        least: cx.optional(MIN_STEPS.name).unwrap_or(0),
        most: cx.optional(MAX_STEPS.name),
    }
}

/// A restriction on the number of steps.
#[derive(Clone, Copy)]
pub(crate) enum Bound {
    Among,
    Except,
    Least,
    Most,
}

impl Bound {
    /// The one that an input stands for.
    #[inline]
    pub(crate) fn of(port: &PortDef) -> Option<Self> {
        match port.name {
            "sync" => Some(Self::Among),
            "not_sync" => Some(Self::Except),
            "min_steps" => Some(Self::Least),
            "max_steps" => Some(Self::Most),
            _ => None,
        }
    }

    /// `counts` is what the wire carries. An empty list restricts nothing.
    #[inline]
    pub(crate) fn allows(self, counts: &[u64], steps: u64) -> bool {
        let Some(&first) = counts.first() else {
            return true;
        };
        match self {
            Self::Among => counts.contains(&steps),
            Self::Except => !counts.contains(&steps),
            Self::Least => steps >= first,
            Self::Most => steps <= first,
        }
    }

    fn describe(self, counts: &[u64]) -> String {
        let choices = series(counts.iter().map(u64::to_string), "or");
        match self {
            Self::Among => choices,
            Self::Except => format!("any number but {choices}"),
            Self::Least => format!("at least {choices}"),
            Self::Most => format!("at most {choices}"),
        }
    }
}

/// A number, or a list of them.
#[inline]
pub(crate) fn counts_in(value: &Value) -> Option<&[u64]> {
    match value {
        Value::Int(count) => Some(std::slice::from_ref(count)),
        Value::IntList(counts) => Some(counts),
        _ => None,
    }
}

pub(crate) fn check_counts(cx: &Cx, steps: u64) -> Result<(), Stop> {
    for &(index, value) in cx.inputs {
        let port = &cx.block.def.inputs[index];
        if let Some(counts) = value.and_then(counts_in)
            && let Some(bound) = Bound::of(port)
            && !bound.allows(counts, steps)
        {
            return Err(cx.reject(|| {
                format!(
                    "{} failed: took {}, needs {}",
                    port.label,
                    counted_u64(steps, "step"),
                    bound.describe(counts)
                )
            }));
        }
    }
    Ok(())
}

/// Whether the list of rules is needed for `track` or `not_track`.
pub(crate) fn is_tracked(cx: &Cx) -> bool {
    cx.is_wired("track") || cx.is_wired("not_track")
}

pub(crate) fn check_track(cx: &Cx, rules: &[u64]) -> Result<(), Stop> {
    let show = |rules: &[u64]| show_ints(rules, 12);
    if let Some(track) = cx
        .optional::<Arc<Vec<u64>>>("track")
        .filter(|track| **track != rules)
    {
        return Err(cx.reject(|| {
            let step = rules
                .iter()
                .zip(track.iter())
                .take_while(|(a, b)| a == b)
                .count()
                + 1;
            format!(
                "{} failed at step {step}: applied {}, needs {}",
                TRACK.label,
                show(rules),
                show(&track)
            )
        }));
    }
    if cx
        .optional::<Arc<Vec<u64>>>("not_track")
        .is_some_and(|track| *track == rules)
    {
        return Err(cx.reject(|| {
            format!(
                "{} failed: applied {1}, needs any list but {1}",
                NOT_TRACK.label,
                show(rules)
            )
        }));
    }
    Ok(())
}
