//! Verdicts and plans as lines of text.

use super::detail::indented;
use super::{Detail, Explanation};
use crate::analysis::{ArenaDecl, FAILED_REPLAY};
use crate::behavior::{Left, Plan, Proof, Verdict};
use crate::text::{listing, plural};

const LISTED_NODES: usize = 6;
/// Of the classes that a plan leaves, the first few get a table, and some more get a line.
const EXPLAINED_CLASSES: usize = 5;
const LISTED_CLASSES: usize = 50;

pub(super) const OUT_OF_BUDGET: &str = "The budget ran out before a proof or a witness was found.";

pub(super) fn failed_replay() -> String {
    format!("There is no verdict: {FAILED_REPLAY}.")
}

/// What stands behind the verdict of a merge: the proof, or the cause and the witness.
pub(crate) fn verdict_lines(arena: ArenaDecl, verdict: &Verdict, detail: Detail) -> Vec<String> {
    let sentence = match verdict {
        Verdict::Changed(change) => {
            return Explanation::of_merge(arena, change).lines(detail);
        }
        Verdict::Preserved(Proof::Lockstep) => {
            "Proved by the lockstep rule: the merged nodes have no choices and hear the same."
        }
        Verdict::Preserved(Proof::Local) => "Proved by an exact check around the merged nodes.",
        Verdict::Preserved(Proof::Whole) => "Proved by an exact check of the whole arena.",
        Verdict::Preserved(Proof::Stepwise) => "Proved by merging a few nodes at a time.",
        Verdict::NotVerified => OUT_OF_BUDGET,
        Verdict::FailedReplay => return vec![failed_replay()],
    };
    vec![sentence.into()]
}

/// The classes that a plan does not merge fully, and why. Empty if there are none.
pub(crate) fn plan_report(arena: ArenaDecl, plan: &Plan) -> Vec<String> {
    let mut left: Vec<&Left> = plan.left.iter().collect();
    left.sort_by_key(|left| left.verdict == Verdict::NotVerified);
    let mut lines = Vec::new();
    for (index, Left { class, remaining, verdict }) in left.iter().take(LISTED_CLASSES).enumerate()
    {
        let names =
            remaining.iter().take(LISTED_NODES).map(|&node| arena.node(node).name.display());
        let nodes = listing(names, remaining.len());
        if *verdict == Verdict::FailedReplay {
            lines.push(format!("Kept {nodes} apart. {}", failed_replay()));
            continue;
        }
        // On top of other merges, a class can have another verdict than alone.
        let merging = if plan.is_within(class) {
            "merging them"
        } else {
            "after the other merges, merging them"
        };
        let Verdict::Changed(change) = verdict else {
            lines
                .push(format!("Kept {nodes} apart: {merging} was not verified within the budget."));
            continue;
        };
        lines.push(format!("Kept {nodes} apart: {merging} changes behavior."));
        let explanation = Explanation::of_merge(arena, change);
        let shown =
            if index < EXPLAINED_CLASSES { usize::MAX } else { explanation.cause.iter().len() };
        lines.extend(indented(explanation.lines(Detail::Brief)).take(shown));
    }
    if left.len() > LISTED_CLASSES {
        lines.push(format!("Kept {} apart.", plural(left.len() - LISTED_CLASSES, "more class")));
    }
    lines
}
