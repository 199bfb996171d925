//! Blocks that combine cascades.

use crate::block_kit::component::stuck;
use crate::block_kit::{
    BlockDef, Category, Cx, Flow, ParamDef, ParamKind, PortDef, Role, Stop, Type, Value,
};
use crate::text::{Symbols, series};

const LOOKS_AT_REJECTION: BlockDef = BlockDef {
    category: Category::Composition,
    role: Role::Composition {
        sees_rejection: true,
    },
    outputs: &[PortDef::new(
        "out",
        "Out",
        Type::SymbolList,
        "The tokens that are left, for the next component.",
    )
    .flow(Flow::Cascade)],
    ..BlockDef::PLAIN
};

const fn cascade(name: &'static str, label: &'static str) -> PortDef {
    PortDef::new(name, label, Type::SymbolList, "What a cascade left.").flow(Flow::Cascade)
}

const END: PortDef = PortDef::new(
    "end",
    "{$}",
    Type::SymbolSet,
    "The end symbols; the end marker if unwired.",
)
.folded();
const CHECK_END: ParamDef = ParamDef::new(
    "check_end",
    ParamKind::Flag(false),
    "Count an input as rejected unless it starts with an end symbol.",
);

pub(crate) const AND: BlockDef = BlockDef {
    name: "And",
    label: "And",
    aliases: "intersection",
    role: Role::Composition {
        sees_rejection: false,
    },
    help: "Accepts when both cascades did: the intersection of their languages.",
    run: |cx| {
        cx.proceed()?;
        match (accepted(cx, "in1"), accepted(cx, "in2")) {
            (Ok(first), Ok(second)) => both(cx, first, second),
            (Err(rejected), _) | (_, Err(rejected)) => Err(Stop::Reject(rejected.reason)),
        }
    },
    ..OR
};

pub(crate) const OR: BlockDef = BlockDef {
    name: "Or",
    label: "Or",
    aliases: "union, either",
    help: "Accepts when one of two cascades did: the union of their languages. If both did, it acts as And.",
    params: &[
        ParamDef::new(
            "mode",
            ParamKind::Choice(&["Equal", "Left", "Right"]),
            "When both accepted: demand that they stopped at one place, or go on from the first, or from the second.",
        ),
        CHECK_END,
    ],
    inputs: &[
        cascade("in1", "In 1").required(),
        cascade("in2", "In 2").required(),
        END,
    ],
    run: |cx| match (accepted(cx, "in1"), accepted(cx, "in2")) {
        (Ok(first), Ok(second)) => both(cx, first, second),
        (first, second) => either(cx, [("In 1", first), ("In 2", second)]),
    },
    ..LOOKS_AT_REJECTION
};

pub(crate) const NOT: BlockDef = BlockDef {
    name: "Not",
    label: "Not",
    help: "Goes on from the first cascade if it accepted, and if it did not, from the other. For a complement, see Unless.",
    params: &[CHECK_END],
    inputs: &[
        cascade("in", "In").required(),
        cascade("otherwise", "Otherwise").required(),
        END,
    ],
    run: |cx| {
        either(
            cx,
            [
                ("In", accepted(cx, "in")),
                ("Otherwise", accepted(cx, "otherwise")),
            ],
        )
    },
    ..LOOKS_AT_REJECTION
};

pub(crate) const UNLESS: BlockDef = BlockDef {
    name: "Unless",
    label: "Unless",
    aliases: "complement, negation",
    help: "Passes its tokens on only if the guard rejected: the complement of the guard's language.",
    inputs: &[
        PortDef {
            help: "The tokens to pass on.",
            ..cascade("tokens", "Tokens").required()
        },
        PortDef::new(
            "guard",
            "Guard",
            Type::SymbolList,
            "The cascade that must reject.",
        )
        .required()
        .flow(Flow::Guard),
    ],
    run: |cx| {
        let tokens = cx.input::<Symbols>("tokens")?.terminated();
        if cx.optional::<Symbols>("guard").is_some() {
            return Err(cx.reject(|| "the guard accepted".into()));
        }
        pass(cx, tokens, "the guard rejected")
    },
    ..LOOKS_AT_REJECTION
};

pub(crate) const ACCEPTOR: BlockDef = BlockDef {
    name: "Acceptor",
    label: "Acceptor",
    aliases: "verdict, result",
    category: Category::Composition,
    role: Role::Acceptor,
    help: "Accepts when every wired cascade accepted and stopped at an end symbol. \
           Once a model has an Acceptor, only Acceptors decide its verdict.",
    inputs: &[
        cascade("in1", "In 1"),
        cascade("in2", "In 2").folded(),
        cascade("in3", "In 3").folded(),
        cascade("in4", "In 4").folded(),
        cascade("in5", "In 5").folded(),
        END,
    ],
    run: |cx| {
        let cascades = 0..cx.block.def.inputs.len() - 1;
        if !cx.inputs.iter().any(|input| cascades.contains(&input.0)) {
            return Err(Stop::Error(
                "nothing is wired to it; wire a component's Remaining to In 1".into(),
            ));
        }
        cx.proceed()?;
        for index in cascades {
            let list = cx.optional_at(index).map(Symbols::terminated);
            if let Some(list) = list.filter(|list| !cx.ends.allows(list, 0)) {
                return Err(stuck(cx, &list, 0, cx.ends.described(list.marker())));
            }
        }
        cx.say(|| "every input ended".into());
        Ok(())
    },
    ..BlockDef::PLAIN
};

/// Why an input counts as rejected. Empty if no message is read.
#[derive(Default)]
struct Rejected {
    reason: String,
}

/// What an input left.
fn accepted(cx: &Cx, port: &str) -> Result<Symbols, Rejected> {
    let Some(list) = cx.optional(port).map(Symbols::terminated) else {
        return Err(Rejected {
            reason: "it rejected".into(),
        });
    };
    if !cx.block.flag("check_end") || cx.ends.allows(&list, 0) {
        return Ok(list);
    }
    if !cx.speaks() {
        return Err(Rejected::default());
    }
    let expected = series(cx.ends.described(list.marker()), "or");
    let reason = format!(
        "{}: found {}, expected {expected}",
        list.place(0),
        list.describe(0)
    );
    Err(Rejected { reason })
}

fn pass(cx: &mut Cx, list: Symbols, reason: &str) -> Result<(), Stop> {
    cx.say(|| reason.into());
    cx.output("out", Value::SymbolList(list));
    Ok(())
}

fn both(cx: &mut Cx, first: Symbols, second: Symbols) -> Result<(), Stop> {
    match cx.block.choice("mode") {
        "Equal" if first != second => Err(cx.reject(|| {
            let show = |list: &Symbols| {
                format!(
                    "{} ({})",
                    Value::SymbolList(list.clone()).show(6),
                    list.place(0)
                )
            };
            format!(
                "the inputs differ: In 1 left {}, and In 2 left {}",
                show(&first),
                show(&second)
            )
        })),
        mode => pass(
            cx,
            if mode == "Right" { second } else { first },
            "both accepted",
        ),
    }
}

fn either(cx: &mut Cx, inputs: [(&str, Result<Symbols, Rejected>); 2]) -> Result<(), Stop> {
    match inputs {
        [(label, Ok(list)), _] | [_, (label, Ok(list))] => {
            pass(cx, list, &format!("{label} accepted"))
        }
        [
            (first, Err(Rejected { reason: why })),
            (second, Err(Rejected { reason: why_else })),
        ] => Err(cx.reject(|| format!("neither accepted ({first}: {why}; {second}: {why_else})"))),
    }
}
