//! The blocks that combine cascades. An input that is `None` has rejected.

/// Where to go on when both inputs accepted.
#[allow(dead_code)]
#[derive(Clone, Copy, PartialEq)]
enum Both {
    /// They must have stopped at one place.
    Equal,
    Left,
    Right,
}

/// What an input left, or why it counts as rejected. With `ends`, it must start with one of those.
fn left_by(cx: Cx, input: Option<&List>, ends: Option<&Kinds>) -> Out<List> {
    let Some(list) = input.map(List::terminated) else {
        return Err(cx.reject(|| "it rejected".into()));
    };
    match ends {
        Some(ends) if !ends.allows(&list, 0) => {
            let expected = ends.described(cx.run, list.marker);
            let mut stop = cx.reject_at(&list, 0, || {
                let found = list.describe(cx.run, 0);
                format!("found {found}, expected {}", one_of(&expected))
            });
            Rc::make_mut(&mut stop.error).expected = expected;
            Err(stop)
        }
        _ => Ok(list),
    }
}

fn after_both(cx: Cx, mode: Both, first: List, second: List) -> Out<List> {
    let is_same_place = first.is_rest_of(&second) && second.is_rest_of(&first);
    let is_alike = || first.len() == second.len() && first.kinds().eq(second.kinds());
    if mode != Both::Equal || is_same_place || is_alike() {
        return Ok(if mode == Both::Right { second } else { first });
    }
    let name = |symbol: &Symbol| match cx.run.name(symbol.kind) {
        name if name.contains(char::is_whitespace) => quoted(&name),
        name => printable(&shorten(&name, 40)),
    };
    let show = |list: &List| {
        let names = some_of(list.symbols().iter().map(name), 6).join(" ");
        format!("{names} ({})", list.locate(cx.run, 0))
    };
    Err(cx.reject(|| {
        let [first, second] = [&first, &second].map(show);
        format!("the inputs differ: In 1 left {first}, and In 2 left {second}")
    }))
}

fn after_either(cx: Cx, labels: [&str; 2], inputs: [Out<List>; 2]) -> Out<List> {
    match inputs {
        [Ok(list), _] | [_, Ok(list)] => Ok(list),
        [Err(first), Err(second)] => Err(cx.reject(|| {
            let first = format!("{}: {}", labels[0], first.error.message);
            let second = format!("{}: {}", labels[1], second.error.message);
            format!("neither accepted ({first}; {second})")
        })),
    }
}

fn run_and(cx: Cx, mode: Both, ends: Option<&Kinds>, inputs: [&List; 2]) -> Out<List> {
    let [first, second] = inputs.map(|input| left_by(cx, Some(input), ends));
    after_both(cx, mode, first?, second?)
}

fn run_or(cx: Cx, mode: Both, ends: Option<&Kinds>, inputs: [Option<List>; 2]) -> Out<List> {
    match inputs.map(|input| left_by(cx, input.as_ref(), ends)) {
        [Ok(first), Ok(second)] => after_both(cx, mode, first, second),
        inputs => after_either(cx, ["In 1", "In 2"], inputs),
    }
}

fn run_not(cx: Cx, ends: Option<&Kinds>, inputs: [Option<List>; 2]) -> Out<List> {
    let inputs = inputs.map(|input| left_by(cx, input.as_ref(), ends));
    after_either(cx, ["In", "Otherwise"], inputs)
}

fn run_unless(cx: Cx, tokens: &List, guard: Option<List>) -> Out<List> {
    match guard {
        Some(_) => Err(cx.reject(|| "the guard accepted".into())),
        None => Ok(tokens.terminated()),
    }
}

/// Gives the trail of its first input, which is the one that a tree shows.
fn run_acceptor(cx: Cx, ends: &Kinds, inputs: &[&List]) -> Out<Trail> {
    for input in inputs {
        let halted = Halted {
            cx,
            tokens: &input.terminated(),
            read: 0,
            is_sentence: true,
        };
        halted.check_end(ends, Vec::new)?;
    }
    Ok(inputs.first().and_then(|input| input.trail))
}
