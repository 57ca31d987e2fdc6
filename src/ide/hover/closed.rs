//! The verdict of an assertion, and where a closed arena ends up.

use crate::analysis::{AssertionDecl, Effort, Pending};
use crate::behavior::closed::Outcome;
use crate::ide::markup::Markup;

/// Returns whether it has a verdict or will get one.
pub(super) fn assertion(
    out: &mut Markup,
    assertion: AssertionDecl<'_>,
    effort: Effort<'_>,
) -> bool {
    let Some(outcome) = assertion.outcome(effort) else { return false };
    out.paragraph().text("This assertion ");
    match outcome {
        Ok(Outcome::Holds) => out.strong("holds").text("."),
        Ok(Outcome::Fails(_)) => out.strong("fails").text("."),
        Ok(Outcome::Unverified) => out.text("is not verified: the budget ran out."),
        Err(Pending) => out.text("is not verified yet: the check is still running."),
    };
    true
}
