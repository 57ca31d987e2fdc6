//! Hover on an arena.

use super::{closed, documentation, heading, in_step, verdict};
use crate::analysis::{ArenaDecl, ArenaModel, Effort};
use crate::behavior::Verdict;
use crate::ide::markup::Markup;
use crate::ide::merge::{ProvedMinimum, proved_minimum};
use crate::reduction::NodeId;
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
    let verdict = model.can_shrink().then(|| model.quotient_verdict(effort));
    let after = |kept: Vec<NodeId>| magnitude(&model.product(kept.into_iter()), EXACT_DIGITS);
    let is_quotient_proved = matches!(verdict, Some(Ok(Verdict::Preserved(_))))
        && model.symbol_lost_by(model.quotient()).is_none();
    let safe = (arena.is_closed() || !is_quotient_proved)
        .then(|| proved_minimum(arena, model, effort).ok())
        .flatten();
    let has_no_groups = || arena.in_step(effort).is_ok_and(|found| found.groups().is_empty());
    if is_quotient_proved && !matches!(safe, Some(ProvedMinimum::InStep(_))) {
        out.text(&format!(" → {}", after(model.quotient().kept().collect())));
    } else if let Some(kept) = safe.map(|it| it.kept()).filter(|it| it.len() < model.node_count()) {
        out.text(&format!(" → {} with the merges that are proved safe", after(kept)));
    }
    out.text(if verdict.is_none() && has_no_groups() { ". Nothing to merge." } else { "." });
    let explanation =
        verdict.and_then(|verdict| verdict::sentence(out, arena, "Merging all classes", verdict));
    in_step::of_arena(out, arena, effort);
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
