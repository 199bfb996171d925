//! The component for cooperating distributed systems.

use std::sync::Arc;

use super::searched::{self, Searched};
use super::shared::{self, LIMIT, SYSTEM};
use crate::block_kit::{BlockDef, Cx, ParamDef, ParamKind, Section, Stop};
use crate::blocks::sources::grammar::SPACING;
use crate::grammar::Lefts;
use crate::grammar_systems::cd::{Cd, Mode};
use crate::grammar_systems::{Dialect, System};
use crate::text::{Diagnostic, quoted};

pub(crate) const BLOCK: BlockDef = BlockDef {
    name: "CdParser",
    label: "CD System",
    aliases: "cooperating distributed, CDGS",
    help: "A cooperating distributed system: components take turns on one form. A header such as [P1 =2] gives one its \
           own mode, and a line such as team P1 P2 makes teams take the turns. It searches for a derivation.",
    params: &[
        shared::system("axiom A C\n[P1]\nA -> a A b | a b\nC -> c C | c"),
        ParamDef::new(
            "mode",
            ParamKind::Line("t"),
            "How long a turn is: * for any number of steps, =k, <=k, >=k, or t for as long as a rule applies. Teams also have t1 and t2.",
        ),
        SPACING,
        LIMIT,
    ],
    outputs: &shared::outputs(
        "The fewest steps of a derivation that meets the restrictions. A step is one rule, or one of each member of a team.",
    ),
    run: searched::run::<Cd>,
    sections: &[Section::new("Words", searched::words::<Cd>).with_length()],
    trace: Some(searched::trace::<Cd>),
    ..SYSTEM
};

pub(super) fn dialect() -> Dialect {
    Dialect {
        lines: &["team"],
        lefts: Lefts::Spaced,
        ..Dialect::default()
    }
}

impl Searched for Cd {
    fn of(cx: &mut Cx) -> Result<Arc<Self>, Stop> {
        let text = cx.block.text("mode");
        let mode = text.parse::<Mode>().map_err(|unknown| {
            cx.fault("mode", Diagnostic::new(0..text.len(), unknown.to_string()))
        })?;
        let cd = shared::prepared(cx, dialect(), |system| Cd::new(system, mode))?;
        if cx.speaks()
            && let Some(name) = cd.idle()
        {
            cx.warn(format!(
                "{} is in no team, so it never takes a turn",
                quoted(name)
            ));
        }
        Ok(cd)
    }

    fn system(&self) -> &System {
        &self.system
    }

    fn remark(&self) -> String {
        self.describe()
    }
}
