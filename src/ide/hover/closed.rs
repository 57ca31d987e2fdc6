//! The verdict of an assertion, and where a closed arena ends up.

use crate::analysis::{ArenaDecl, AssertionDecl, ClosedModel, Effort, Pending};
use crate::behavior::closed::{Outcome, Premises};
use crate::ide::markup::Markup;
use crate::report::{AssertionReport, AttractorReport, Detail, RunReport, size_text};

/// As many as `arena attractors` lists, so that the two count alike.
const MAX_ATTRACTORS: usize = 100;

/// Returns whether it has a verdict or will get one.
pub(super) fn assertion(
    out: &mut Markup,
    assertion: AssertionDecl<'_>,
    effort: Effort<'_>,
) -> bool {
    let Some(outcome) = assertion.outcome(effort) else { return false };
    out.paragraph().text("This assertion ");
    let Ok(outcome) = outcome else {
        out.text("is not verified yet: the check is still running.");
        return true;
    };
    let report = AssertionReport { assertion, outcome };
    let caveat = report.caveat().unwrap_or_default();
    match &report.outcome {
        Outcome::Holds(Premises::Met) => out.strong("holds").text("."),
        Outcome::Holds(_) => out.strong("holds").text(&format!(". {caveat}")),
        Outcome::Fails(run) => {
            let report = RunReport::new(assertion, run);
            out.strong("fails").text(". ").text(&report.conclusion());
            out.block(&report.table(Detail::Brief).lines)
        }
        Outcome::Unverified => out.text("is not verified: the budget ran out."),
        Outcome::FailedReplay => out.text(&format!("is not verified. {caveat}")),
    };
    true
}

pub(super) fn reachable_states(out: &mut Markup, closed: &ClosedModel, effort: Effort<'_>) {
    let size = match closed.size(effort) {
        Ok(Some(size)) => size_text(&size),
        Ok(None) => "not known, since the budget ran out".to_owned(),
        Err(Pending) => "still being counted".to_owned(),
    };
    out.line().text(&format!("Closed. Reachable: {size}."));
}

pub(super) fn attractors(
    out: &mut Markup,
    arena: ArenaDecl<'_>,
    closed: &ClosedModel,
    effort: Effort<'_>,
) {
    out.paragraph().text("Where it ends up: ");
    let Ok(attractors) = closed.attractors(MAX_ATTRACTORS, effort) else {
        out.text("still being worked out.");
        return;
    };
    let report = AttractorReport::new(arena, &attractors, effort.max_states());
    out.text(&format!("{}.", report.summary()));
    if !attractors.list.is_empty() {
        out.block(&report.lines(Detail::Brief));
    }
}
