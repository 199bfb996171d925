//! The component that expects one given sentence.

use crate::block_kit::component;
use crate::block_kit::component::{COMPONENT, END, PARSED, REMAINING, TOKENS};
use crate::block_kit::{BlockDef, Flow, PortDef, Type, trace};
use crate::text::Symbols;

pub(crate) const BLOCK: BlockDef = BlockDef {
    name: "Comparator",
    label: "Comparator",
    aliases: "copy, equal",
    help: "Accepts if the tokens begin with the expected sentence and an end symbol follows. \
           Give it what another component parsed, and it demands a copy.",
    inputs: &[
        TOKENS,
        PortDef::new(
            "expected",
            "Expected",
            Type::SymbolList,
            "The sentence to find.",
        )
        .required()
        .flow(Flow::Restriction("r")),
        END,
    ],
    outputs: &[PARSED, REMAINING],
    run: |cx| {
        let tokens = component::tokens(cx)?;
        let expected = cx.input::<Symbols>("expected")?;
        let sentence = sentence(&expected, &tokens);
        let read = component::check_prefix(cx, &tokens, sentence.names().map(|name| &**name))?;
        if sentence.len() < expected.len() && !tokens.is_marker(read) {
            return Err(component::stuck(
                cx,
                &tokens,
                read,
                vec![expected.describe(read)],
            ));
        }
        component::accept(cx, &tokens, read, None);
        Ok(())
    },
    trace: Some(|cx, step| {
        let tokens = component::tokens(cx)?;
        Ok(trace::of_comparison(
            &sentence(&cx.input("expected")?, &tokens),
            &tokens,
            step,
        ))
    }),
    ..COMPONENT
};

/// A Tokenizer's whole list may be expected: its marker then asks for the end of the input, and is not read.
fn sentence(expected: &Symbols, tokens: &Symbols) -> Symbols {
    let whole = expected.ends_with_marker() && expected.marker() == tokens.marker();
    expected.slice(0..expected.len() - usize::from(whole))
}
