//! The sentence on what a merge would do, and the witness below it.

use crate::analysis::{ArenaDecl, Pending};
use crate::behavior::Verdict;
use crate::ide::markup::Markup;
use crate::report::{Detail, Explanation};

/// Returns the witness, for [`witness`] to show after the short lines.
pub(super) fn sentence(
    out: &mut Markup,
    arena: ArenaDecl<'_>,
    merging: &str,
    verdict: Result<Verdict, Pending>,
) -> Option<Explanation> {
    let ending = match verdict {
        Ok(Verdict::Changed(change)) => {
            let explanation = Explanation::of_merge(arena, &change);
            let cause =
                explanation.cause.as_ref().map_or(String::new(), |cause| format!(": {cause}"));
            out.text(&format!(" {merging} changes behavior{cause}."));
            return Some(explanation);
        }
        Ok(Verdict::Preserved(_)) => "preserves behavior.",
        Ok(Verdict::NotVerified) => "is not verified: the budget ran out.",
        Err(Pending) => "is not verified yet: the check is still running.",
    };
    out.text(&format!(" {merging} {ending}"));
    None
}

pub(super) fn witness(out: &mut Markup, explanation: Option<Explanation>) {
    if let Some(explanation) = explanation {
        out.paragraph().text(&explanation.claim).block(&explanation.table(Detail::Brief));
    }
}
