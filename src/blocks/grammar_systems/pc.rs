//! The component for parallel communicating systems.

use std::sync::Arc;

use super::searched::{self, Searched};
use super::shared::{self, LIMIT, SYSTEM};
use crate::block_kit::{BlockDef, Cx, ParamDef, ParamKind, Section, Stop};
use crate::blocks::sources::grammar::SPACING;
use crate::grammar::Lefts;
use crate::grammar_systems::pc::Pc;
use crate::grammar_systems::{Dialect, System};
use crate::text::quoted;

pub(crate) const BLOCK: BlockDef = BlockDef {
    name: "PcParser",
    label: "PC System",
    aliases: "parallel communicating, PCGS",
    help: "A parallel communicating system: every component has its own form, and all step together. Q2 asks for the \
           second component's form. The word is the first one's. It searches for a derivation.",
    params: &[
        shared::system("[P1]\nS -> a S | a Q2\nB -> eps\n[P2]\nB -> b B"),
        ParamDef::new(
            "returning",
            ParamKind::Flag(true),
            "Whether a component goes back to its axiom once it has answered a query. With a line such as returning P2, only those named do.",
        ),
        SPACING,
        LIMIT,
    ],
    outputs: &shared::outputs(
        "The fewest rewriting and communication steps of a derivation that meets the restrictions.",
    ),
    run: searched::run::<Pc>,
    sections: &[Section::new("Words", searched::words::<Pc>).with_length()],
    trace: Some(searched::trace::<Pc>),
    ..SYSTEM
};

pub(super) fn dialect() -> Dialect {
    Dialect {
        is_parallel: true,
        has_queries: true,
        lines: &["returning"],
        lefts: Lefts::Spaced,
        ..Dialect::default()
    }
}

impl Searched for Pc {
    fn of(cx: &mut Cx) -> Result<Arc<Self>, Stop> {
        let is_returning = cx.block.flag("returning");
        let pc = shared::prepared(cx, dialect(), |system| Pc::new(system, is_returning))?;
        if cx.speaks()
            && let Some(name) = pc.unheard()
        {
            cx.warn(format!(
                "no query brings the form of {} to the master",
                quoted(name)
            ));
        }
        Ok(pc)
    }

    fn system(&self) -> &System {
        &self.system
    }

    fn remark(&self) -> String {
        self.describe()
    }
}
