//! What a minimization has merged, in words.

use std::sync::Arc;

use crate::analysis::{ArenaDecl, File, InStepMerge, UnmergedGroup};
use crate::behavior::closed::in_step::Obstacle;
use crate::ide::merge::unused_machines;
use crate::reduction::{Merge, NodeId};
use crate::text::{listing, plural, thousands};

const LISTED_GROUPS: usize = 20;
const LISTED_NODES: usize = 6;

/// The groups of classes that lose a node.
pub(super) fn merged_report(
    arena: ArenaDecl,
    merge: &Merge,
    groups: &[Vec<NodeId>],
) -> Vec<String> {
    let line = |group: &Vec<NodeId>| {
        let (kept, gone): (Vec<NodeId>, Vec<_>) =
            group.iter().partition(|&&node| merge.is_kept(node));
        format!("Merged {} into {}.", names(arena, &gone), names(arena, &kept))
    };
    let mut shrinking = groups.iter().filter(|group| group.iter().any(|&n| !merge.is_kept(n)));
    let mut lines: Vec<String> = shrinking.by_ref().take(LISTED_GROUPS).map(line).collect();
    if let rest @ 1.. = shrinking.count() {
        lines.push(format!("And {} more.", thousands(rest)));
    }
    lines
}

/// The groups in step that are merged, and then those that are not, each with its cause.
pub(super) fn in_step_report(arena: ArenaDecl, merge: &InStepMerge) -> Vec<String> {
    let name = |node: NodeId| arena.node(node).name.display();
    let names = |nodes: &[NodeId]| names(arena, nodes);
    let mut lines = Vec::new();
    for kept in merge.kept_nodes.iter().take(LISTED_GROUPS) {
        lines.push(format!(
            "Merged {} into {}, in step.",
            names(&kept.group[1..]),
            name(kept.node())
        ));
    }
    if let Some(rest @ 1..) = merge.kept_nodes.len().checked_sub(LISTED_GROUPS) {
        lines.push(format!("And {} more.", thousands(rest)));
    }
    for UnmergedGroup { group, listener, symbol, obstacle } in
        merge.unmerged.iter().take(LISTED_GROUPS)
    {
        let verdict = if *obstacle == Obstacle::Refuted {
            "changes behavior"
        } else {
            "was not verified within the budget"
        };
        lines.push(format!("{} are in step, but merging them all {verdict}.", names(group)));
        lines.push(format!("  {} would newly hear {}.", name(*listener), symbol.display()));
    }
    if let Some(rest @ 1..) = merge.unmerged.len().checked_sub(LISTED_GROUPS) {
        lines.push(format!("Kept {} apart.", plural(rest, "more group")));
    }
    lines
}

/// The machines that the merges leave unused and remove, if there are any.
pub(super) fn unused_report(
    file: &File,
    merges: &[(ArenaDecl, &InStepMerge)],
    others: &[Arc<File>],
) -> Option<String> {
    let unused = unused_machines(file, merges, others);
    let names = file.machines().map(|machine| machine.name()).filter(|it| unused.contains(it));
    let names = listing(names.take(LISTED_NODES).map(|name| name.display()), unused.len());
    (!unused.is_empty()).then(|| format!("Removed, as now unused: {names}."))
}

pub(super) fn change(before: usize, after: usize) -> String {
    format!("{} → {}", thousands(before), thousands(after))
}

fn names(arena: ArenaDecl, nodes: &[NodeId]) -> String {
    listing(
        nodes.iter().take(LISTED_NODES).map(|&node| arena.node(node).name.display()),
        nodes.len(),
    )
}
