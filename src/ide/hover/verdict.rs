//! The sentence on what a merge would do, and the witness below it.

use crate::analysis::{ArenaDecl, ArenaModel, Effort, FAILED_REPLAY, Pending};
use crate::behavior::Verdict;
use crate::ide::markup::Markup;
use crate::reduction::NodeId;
use crate::report::{Detail, Explanation};
use crate::text::thousands;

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
        Ok(Verdict::FailedReplay) => &format!("is not verified: {FAILED_REPLAY}."),
        Err(Pending) => "is not verified yet: the check is still running.",
    };
    out.text(&format!(" {merging} {ending}"));
    None
}

/// [`sentence`] for a class, and what can be merged of it if not all.
pub(super) fn of_class(
    out: &mut Markup,
    arena: ArenaDecl<'_>,
    model: &ArenaModel,
    class: &[NodeId],
    effort: Effort<'_>,
) -> Option<Explanation> {
    let verdict = model.class_verdict(class, effort);
    let is_preserved = matches!(verdict, Ok(Verdict::Preserved(_)));
    let explanation = sentence(out, arena, "Merging", verdict);
    if !is_preserved && let Ok(Some(part)) = model.safe_part(class, effort) {
        out.text(" Merging only ").names(part.nodes.iter().map(|&it| arena.node(it).name), None);
        let (remaining, count) = (thousands(part.remaining), thousands(class.len()));
        out.text(&format!(" preserves behavior, and leaves {remaining} of the {count}."));
    }
    explanation
}

pub(super) fn witness(out: &mut Markup, explanation: Option<Explanation>) {
    if let Some(explanation) = explanation {
        out.paragraph().text(&explanation.claim).block(&explanation.table(Detail::Brief));
    }
}
