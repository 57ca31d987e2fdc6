//! Hover on an arena.

use super::{closed, documentation, heading, verdict};
use crate::analysis::{ArenaDecl, ArenaModel, Effort};
use crate::behavior::Verdict;
use crate::ide::markup::Markup;
use crate::reduction::{Merge, NodeId};
use crate::text::{magnitude, plural};

const EXACT_DIGITS: u32 = 15;

pub(super) fn describe(out: &mut Markup, arena: ArenaDecl<'_>, effort: Effort<'_>) {
    heading(out, "arena", &arena.name().display())
        .text(&format!(", {}", plural(arena.nodes().len(), "node")));
    match arena.model() {
        Some(model) => reduction(out, arena, model, effort),
        None => {
            out.line()
                .text("Its classes are unknown until the errors in it or its machines are fixed.");
        }
    }
    if let Some(model) = arena.model().and_then(ArenaModel::closed) {
        closed::attractors(out, arena, model, effort);
    }
    documentation(out, arena.file(), arena.name_token());
}

fn reduction(out: &mut Markup, arena: ArenaDecl<'_>, model: &ArenaModel, effort: Effort<'_>) {
    let (links, classes) =
        (plural(model.links().len(), "link"), plural(model.classes().count, "class"));
    let before = magnitude(&model.product(NodeId::range(model.node_count())), EXACT_DIGITS);
    out.text(&format!(", {links}, {classes}"));
    model.closed().inspect(|model| closed::reachable_states(out, model, effort));
    out.line().text(&format!("Product of state counts: {before}"));
    let explanation = if !model.can_shrink() {
        out.text(". Nothing to merge.");
        None
    } else {
        let verdict = model.quotient_verdict(effort);
        let after = |merge: &Merge| magnitude(&model.product(merge.kept()), EXACT_DIGITS);
        if let Ok(Verdict::Preserved(_)) = verdict
            && model.symbol_lost_by(model.quotient()).is_none()
        {
            out.text(&format!(" → {}", after(model.quotient())));
        } else if let Ok(safe) = model.plan(effort).map(|plan| model.merge(&plan.groups))
            && safe.kept().count() < model.node_count()
        {
            out.text(&format!(" → {} with the merges that are proved safe", after(&safe)));
        }
        verdict::sentence(out.text("."), arena, "Merging all classes", verdict)
    };
    if let Some(mut others) =
        arena.file().bisimilar_arenas().into_iter().find(|class| class.contains(&arena))
    {
        others.retain(|other| *other != arena);
        out.line()
            .text("Compositionally bisimilar to ")
            .names(others.iter().map(|other| other.name()), None)
            .text(".");
    }
    verdict::witness(out, explanation);
}
