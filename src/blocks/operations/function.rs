//! The operation that runs a script.

use super::lists::{OPERATION, SYMBOLS_IN, SYMBOLS_OUT};
use super::sandbox::Failure;
use super::script::{self, Variables};
use crate::block_kit::context::Same;
use crate::block_kit::{BlockDef, Cx, Flow, ParamDef, ParamKind, PortDef, Stop, Type, Value};
use crate::text::{Diagnostic, lines, printable, shorten, span_in};

pub(crate) const BLOCK: BlockDef = BlockDef {
    name: "Function",
    label: "Function",
    aliases: "script, JavaScript, JS, code",
    help: "Runs JavaScript with the variables sentence (an array of strings) and aux (a number), and gives what they \
           hold afterwards. A script has no files, network, modules, clock or random numbers.",
    params: &[ParamDef::new(
        "script",
        ParamKind::Code("sentence.reverse();"),
        "The script.",
    )],
    inputs: &[
        SYMBOLS_IN,
        PortDef::new(
            "aux",
            "Aux",
            Type::Int,
            "The first value of aux; 0 if unwired.",
        )
        .flow(Flow::Through),
    ],
    outputs: &[
        SYMBOLS_OUT,
        PortDef::new(
            "aux",
            "Aux",
            Type::Int,
            "The last value of aux, rounded down.",
        ),
    ],
    run,
    ..OPERATION
};

fn run(cx: &mut Cx) -> Result<(), Stop> {
    let source = cx.block.text("script");
    let cancel = cx.cancel;
    let checked = cx.cached(Same(source.clone()), || {
        match script::check(source, cancel) {
            Err(Failure::Cancelled) => Err(Stop::Cancelled),
            result => Ok(result),
        }
    })?;
    checked.map_err(|failure| stop(cx, failure))?;
    cx.proceed()?;
    let given = Variables {
        sentence: cx.input("in")?,
        aux: cx.optional("aux").unwrap_or(0),
    };
    let result = script::run(source, given, cancel);
    let Variables { sentence, aux } = result.map_err(|failure| stop(cx, failure))?;
    cx.output("out", Value::SymbolList(sentence));
    cx.output("aux", Value::Int(aux));
    Ok(())
}

fn stop(cx: &mut Cx, failure: Failure) -> Stop {
    let Failure::Script { line, message } = failure else {
        return Stop::Cancelled;
    };
    let source = cx.block.text("script");
    let message = printable(&shorten(&message, 300)).into_owned();
    let blamed = line.and_then(|line| lines(source).nth(line.checked_sub(1)?));
    let (Some(number), Some((_, text))) = (line, blamed) else {
        return Stop::Error(message);
    };
    cx.outcome.faults.push((
        "script",
        Diagnostic::new(span_in(source, text.trim()), &message),
    ));
    Stop::Error(format!("line {number}: {message}"))
}
