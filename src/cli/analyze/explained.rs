//! Which conflicts a report explains.

use crate::limits::{Cancel, Halt};
use crate::parse::analysis::{Analysis, Class, Explanation};

/// So many conflicts of one table are explained.
const LISTED: usize = 50;

/// The conflicts of the two tables that people write grammars for.
pub(super) fn explanations(
    analysis: &Analysis,
    cancel: &Cancel,
) -> Result<[(Class, Explanation); 2], Halt> {
    Ok([
        (Class::Ll1, analysis.explain_ll(LISTED, cancel)?),
        (Class::Lalr1, analysis.lalr.explain(LISTED, cancel)?),
    ])
}
