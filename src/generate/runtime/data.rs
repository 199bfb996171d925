//! Numbers in the text, and checks on them.

use std::cmp::Ordering;

#[allow(dead_code)]
#[derive(Clone, Copy)]
enum Unit {
    Symbols,
    Characters,
    Bytes,
}

fn run_length(cx: Cx, list: &List, unit: Unit, only: Option<Kind>) -> Out<u64> {
    let size = |symbol: &Symbol| match unit {
        _ if only.is_some_and(|kind| kind != symbol.kind) => 0,
        Unit::Symbols => 1,
        Unit::Characters => cx.run.text_of(symbol).chars().count() as u64,
        Unit::Bytes => cx.run.text_of(symbol).len() as u64,
    };
    Ok(match (unit, only) {
        (Unit::Symbols, None) => list.content().len() as u64,
        _ => list.content().iter().map(size).sum(),
    })
}

/// Rejects at a symbol. One that is not in the text has no place worth naming.
fn reject_written(cx: Cx, list: &List, index: usize, reason: impl FnOnce() -> String) -> Stop {
    if cx.speaks() && list.place(cx.run, index).is_some() {
        cx.reject_at(list, index, reason)
    } else {
        cx.reject(reason)
    }
}

/// The digits in the list's text. Rejects if there is none, or anything else that is not `ignored`.
fn digits_in(cx: Cx, list: &List, ignored: &str) -> Out<String> {
    let mut digits = String::new();
    for (index, symbol) in list.content().iter().enumerate() {
        let text = cx.run.text_of(symbol);
        for character in text.chars() {
            if character.is_ascii_digit() {
                digits.push(character);
            } else if !ignored.contains(character) {
                let reason = || format!("found {}, expected digits", quoted(&text));
                return Err(reject_written(cx, list, index, reason));
            }
        }
    }
    if digits.is_empty() {
        return Err(reject_written(cx, list, 0, || "found no digits".into()));
    }
    Ok(digits)
}

/// What a number past 2⁶⁴ − 1 is.
#[allow(dead_code)]
enum TooLarge {
    Fails,
    Rejects,
}

fn run_digits(cx: Cx, list: &List, ignored: &str, too_large: TooLarge) -> Out<u64> {
    let digits = digits_in(cx, list, ignored)?;
    let reason = || format!("{} is more than 2⁶⁴ − 1", shorten(&digits, 40));
    digits.parse().map_err(|_| match too_large {
        TooLarge::Rejects => reject_written(cx, list, 0, reason),
        TooLarge::Fails => {
            let message = format!("{}: {}", list.locate(cx.run, 0), reason());
            cx.fail(cx.stop(list.place(cx.run, 0), Vec::new(), message))
        }
    })
}

/// What a number must be, beside a bound.
struct Relation {
    holds: fn(Ordering) -> bool,
    /// What a message calls the number, and what it puts before the bound.
    what: &'static str,
    words: &'static str,
}

impl Relation {
    fn complaint(&self, number: impl fmt::Display, bound: impl fmt::Display) -> String {
        format!("{} is {number}, expected {}{bound}", self.what, self.words)
    }
}

fn run_compare(cx: Cx, wanted: &Relation, number: u64, bound: u64, at: Option<&List>) -> Out<()> {
    if (wanted.holds)(number.cmp(&bound)) {
        return Ok(());
    }
    let reason = || wanted.complaint(number, bound);
    Err(match at {
        Some(place) => reject_written(cx, place, 0, reason),
        None => cx.reject(reason),
    })
}

/// It compares digits, so the numbers may be of any size.
fn run_compare_each(
    cx: Cx,
    wanted: &Relation,
    ignores_sign: bool,
    numbers: &List,
    bound: &List,
) -> Out<()> {
    let bound = digits_in(cx, bound, "")?;
    let bound_size = bound.trim_start_matches('0');
    for (index, symbol) in numbers.content().iter().enumerate() {
        let text = cx.run.text_of(symbol);
        let digits = text.strip_prefix('-').unwrap_or(&text);
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            let reason = || format!("found {}, expected a whole number", quoted(&text));
            return Err(reject_written(cx, numbers, index, reason));
        }
        let number = if ignores_sign { digits } else { &text };
        let size = digits.trim_start_matches('0');
        let order = if number.starts_with('-') && !size.is_empty() {
            Ordering::Less
        } else {
            // With no leading zeros, the longer is the greater.
            size.len().cmp(&bound_size.len()).then(size.cmp(bound_size))
        };
        if !(wanted.holds)(order) {
            let reason = || wanted.complaint(shorten(number, 40), shorten(&bound, 40));
            return Err(reject_written(cx, numbers, index, reason));
        }
    }
    Ok(())
}
