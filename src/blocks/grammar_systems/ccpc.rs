//! The component for systems that communicate by command.

use std::sync::Arc;

use super::searched::{self, Searched};
use super::shared::{self, LIMIT, SYSTEM};
use crate::block_kit::{BlockDef, Cx, Section, Stop};
use crate::blocks::sources::grammar::SPACING;
use crate::grammar_systems::ccpc::Ccpc;
use crate::grammar_systems::{Dialect, System};
use crate::text::counted;

pub(crate) const BLOCK: BlockDef = BlockDef {
    name: "CcpcParser",
    label: "CCPC System",
    aliases: "communication by command, filters",
    help: "A system that communicates by command: every component rewrites as far as it can, then receives the forms \
           that match its filter, as in [P2 filter a* B]. The search leaves out forms that cannot shrink to the length \
           of the word, unless a derivation might depend on them.",
    params: &[
        shared::system(
            "[P1 filter a* b]\nS -> A S | B\n[P2 axiom S2 filter A* B]\nA -> a a\nB -> b",
        ),
        SPACING,
        LIMIT,
    ],
    outputs: &shared::outputs(
        "The fewest rewriting and communication steps of a derivation that meets the restrictions.",
    ),
    run: searched::run::<Ccpc>,
    sections: &[Section::new("Words", searched::words::<Ccpc>).with_length()],
    trace: Some(searched::trace::<Ccpc>),
    ..SYSTEM
};

pub(super) fn dialect() -> Dialect {
    Dialect {
        is_parallel: true,
        ..Dialect::default()
    }
}

impl Searched for Ccpc {
    /// A shorter derivation may go through forms that are left out as too long.
    const FINDS_SHORTEST: bool = false;

    fn of(cx: &mut Cx) -> Result<Arc<Self>, Stop> {
        let ccpc = shared::prepared(cx, dialect(), |system| Ccpc::new(&system))?;
        if cx.speaks() && ccpc.system.components.len() > 1 && ccpc.is_silent() {
            cx.warn("no component has a filter, so nothing is ever sent".into());
        }
        Ok(ccpc)
    }

    fn system(&self) -> &System {
        &self.system
    }

    fn remark(&self) -> String {
        counted(self.system.components.len(), "component")
    }
}
