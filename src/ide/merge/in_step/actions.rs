//! The action that merges a node's group.

use std::sync::Arc;

use super::edits::in_step_edits;
use crate::analysis::{ArenaDecl, Effort, File, InStepMerge, PRESERVED_LABEL};
use crate::behavior::{Proof, Verdict};
use crate::ide::action::Action;
use crate::reduction::NodeId;
use crate::text::listing;

const LISTED: usize = 4;

/// `others` are the files that could import a machine which the merge leaves unused.
pub(in crate::ide) fn merge_in_step<'a>(
    arena: ArenaDecl<'a>,
    node: NodeId,
    others: &'a [Arc<File>],
    effort: Effort<'_>,
) -> Option<Action<'a>> {
    let merge = arena.in_step(effort).ok()?.merge_of(node, effort).ok()??;
    // The merge of the node's class would be the same edit.
    if let [only] = &merge.kept_nodes[..]
        && only.keeps_machine()
        && let Some(model) = arena.model()
        && model.group_of(node) == Some(&only.group)
        && let Ok(Verdict::Preserved(Proof::Lockstep)) = model.class_verdict(&only.group, effort)
        && model.merge(std::slice::from_ref(&only.group)).stand_ins(node).len() == 1
    {
        return None;
    }
    let name = |&node: &NodeId| arena.node(node).name.display();
    let parts = merge.kept_nodes.iter().take(LISTED).map(|kept| {
        let removed = &kept.group[1..];
        let removed = listing(removed.iter().take(LISTED).map(name), removed.len());
        format!("{removed} into {}", name(&kept.node()))
    });
    let title = format!("Merge {}, in step", listing(parts, merge.kept_nodes.len()));
    let id = format!(
        "in step with {} in {}",
        merge.kept_nodes.first()?.node().index(),
        arena.name().display()
    );
    Some(proved_action(id, &title, arena, merge, others))
}

pub(in crate::ide::merge) fn proved_action<'a>(
    id: impl Into<String>,
    title: &str,
    arena: ArenaDecl<'a>,
    merge: Arc<InStepMerge>,
    others: &'a [Arc<File>],
) -> Action<'a> {
    let edits = move || Ok(in_step_edits(arena.file(), &[(arena, &merge)], others));
    Action::new(id, format!("{title} ({PRESERVED_LABEL})"), edits).preferred(true)
}
