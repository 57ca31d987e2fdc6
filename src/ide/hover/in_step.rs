//! The nodes that are in step, in the hover on a node and on an arena.

use crate::analysis::{ArenaDecl, Effort, FAILED_REPLAY, Pending};
use crate::behavior::closed::in_step::Obstacle;
use crate::ide::markup::Markup;
use crate::reduction::NodeId;
use crate::text::plural;

/// A line on the node's group, if it has one.
pub(super) fn of_node(out: &mut Markup, arena: ArenaDecl<'_>, node: NodeId, effort: Effort<'_>) {
    let Ok(in_step) = arena.in_step(effort) else { return };
    let Some(group) = in_step.group_of(node) else { return };
    let name = |node: NodeId| arena.node(node).name;
    let others: Vec<_> = group.iter().filter(|&&it| it != node).map(|&it| name(it)).collect();
    out.line().text("It is always in step with ").names(others.into_iter(), None);
    out.text(". Merging them ");
    let Ok(Some(merge)) = in_step.merge_of(node, effort) else {
        out.text("is not verified yet: the check is still running.");
        return;
    };
    let Some(left) = merge.unmerged.first() else {
        out.text("preserves behavior.");
        return;
    };
    match left.obstacle {
        Obstacle::Refuted => out.text("changes behavior: "),
        Obstacle::OutOfBudget => out.text("is not verified within the budget: "),
        Obstacle::FailedReplay => out.text(&format!("is not verified: {FAILED_REPLAY}. ")),
    };
    out.name(name(left.listener)).text(" would newly hear ").name(left.symbol).text(".");
}

/// A line that counts the groups, unless there are none.
pub(super) fn of_arena(out: &mut Markup, arena: ArenaDecl<'_>, effort: Effort<'_>) {
    let text = match arena.in_step(effort) {
        Err(Pending) => return,
        Ok(found) if found.is_exhausted() => {
            "The budget ran out before nodes in step were found.".into()
        }
        Ok(found) if found.groups().is_empty() => return,
        Ok(found) => {
            let nodes = plural(found.groups().iter().map(Vec::len).sum(), "node");
            format!(
                "{nodes} are in step with others, in {}.",
                plural(found.groups().len(), "group")
            )
        }
    };
    out.line().text(&text);
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::analysis::fixture;
    use crate::behavior::Budget;
    use crate::ide::hover::hover;
    use crate::ide::markup::Format;

    #[test]
    fn a_node_names_its_group_and_an_arena_counts_them() {
        let operon = fixture::example("operon");
        let listener = "node z: Factor(Digestion, Z)  lacY -> z  node $0lacZ";
        let texts = [("node lacZ", "node $0lacZ"), ("node lacZ", listener), ("arena ", "arena $0")];
        let shown = texts.map(|(old, new)| {
            let (file, offset) = fixture::file_at(&operon.replace(old, new));
            let text = hover(&file, offset, Format::Markdown, &Budget::default()).unwrap().text;
            let is_relevant = |line: &&str| line.contains("in step") || line.contains("Product");
            text.lines()
                .filter(is_relevant)
                .map(|it| it.trim_end().to_owned() + "\n")
                .collect::<String>()
        });
        expect![[r#"
            It is always in step with lacY, lacA. Merging them preserves behavior.
            It is always in step with lacY, lacA. Merging them changes behavior: z would newly hear Digestion.
            Product of state counts: 32 → 8 with the merges that are proved safe. Merging all classes preserves behavior.
            3 nodes are in step with others, in 1 group.
        "#]].assert_eq(&shown.concat());
    }
}
