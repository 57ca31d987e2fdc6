//! The actions that merge, each with its verdict in the title.

use std::sync::Arc;

use super::in_step::proved_action;
use super::{Minimization, ProvedMinimum, merge_edits, proved_minimum};
use crate::analysis::{
    ArenaDecl, ArenaModel, Effort, File, MachineDecl, PRESERVED_LABEL, Pending, verdict_label,
};
use crate::behavior::Verdict;
use crate::ide::action::Action;
use crate::reduction::{Merge, NodeId};
use crate::text::{listing, plural, thousands};

/// The id of the action that applies all merges that are proved safe.
pub(crate) const MINIMIZE_ARENA: &str = "minimize arena";
/// The id of the action that merges all classes, offered where that is not proved safe.
pub(crate) const QUOTIENT: &str = "quotient";
pub(crate) const MINIMIZE_MACHINE: &str = "minimize machine";

/// Beside a class that is unsafe as a whole.
const MAX_SUBGROUPS: usize = 3;

pub(in crate::ide) fn merge_class<'a>(
    arena: ArenaDecl<'a>,
    node: NodeId,
    effort: Effort<'_>,
) -> Vec<Action<'a>> {
    let Some(model) = arena.model() else { return Vec::new() };
    let Some(class) = model.group_of(node).filter(|class| model.is_reducible(class)) else {
        return Vec::new();
    };
    let verdict = model.class_verdict(class, effort);
    let mut actions = Vec::new();
    let loses_symbol = || {
        model.closed().is_some() && model.symbol_lost_by(&model.merge(&[class.to_vec()])).is_some()
    };
    if !matches!(verdict, Ok(Verdict::Preserved(_))) || loses_symbol() {
        let mut subgroups = model.safe_subgroups(class, effort).unwrap_or_default().to_vec();
        subgroups.sort_by_key(|group| !group.contains(&node));
        let safe =
            subgroups.iter().filter_map(|group| merge_group(arena, model, group, PRESERVED_LABEL));
        actions.extend(safe.take(MAX_SUBGROUPS));
    }
    actions.extend(merge_group(arena, model, class, label(&verdict)));
    let mut seen = rustc_hash::FxHashSet::default();
    actions.retain(|action| seen.insert(action.id.clone()));
    actions
}

fn label(verdict: &Result<Verdict, Pending>) -> &'static str {
    verdict.as_ref().map_or("behavior not verified yet", verdict_label)
}

/// None if the merge would remove no node.
fn merge_group<'a>(
    arena: ArenaDecl<'a>,
    model: &ArenaModel,
    group: &[NodeId],
    verdict: &str,
) -> Option<Action<'a>> {
    const LISTED: usize = 4;
    let merge = model.merge(&[group.to_vec()]);
    let (kept, removed) = group.split_at(merge.stand_ins(group[0]).len());
    let name = |&node: &NodeId| arena.node(node).name.display();
    let title = format!(
        "Merge {} into {}",
        listing(removed.iter().take(LISTED).map(name), removed.len()),
        kept.iter().map(name).collect::<Vec<_>>().join(" and "),
    );
    let id =
        format!("merge {} from {} in {}", group.len(), group[0].index(), arena.name().display());
    (!removed.is_empty()).then(|| merge_action(id, title, verdict, arena, merge))
}

/// `others` are the files that could import a machine which the merges leave unused.
pub(in crate::ide) fn minimize_arena<'a>(
    arena: ArenaDecl<'a>,
    others: &'a [Arc<File>],
    effort: Effort<'_>,
) -> Vec<Action<'a>> {
    let Some(model) = arena.model() else { return Vec::new() };
    let (before, smallest) = (model.node_count(), model.quotient().kept().count());
    let title = |start: &str, after: usize| {
        let (name, before) = (arena.name().display(), thousands(before));
        format!("{start} {name}: {before} → {}", plural(after, "node"))
    };
    let safe = proved_minimum(arena, model, effort).unwrap_or(ProvedMinimum::Same(before));
    let after = safe.kept().len();
    let proved = title("Minimize arena", after);
    let mut actions = match safe {
        ProvedMinimum::Classes(merge) if after < before => {
            vec![merge_action(MINIMIZE_ARENA, proved, PRESERVED_LABEL, arena, merge)]
        }
        ProvedMinimum::InStep(merge) => {
            vec![proved_action(MINIMIZE_ARENA, &proved, arena, merge, others)]
        }
        _ => Vec::new(),
    };
    if smallest < after {
        let verdict = model.quotient_verdict(effort);
        let start =
            if actions.is_empty() { "Minimize arena" } else { "Merge all classes of arena" };
        let (title, all) = (title(start, smallest), model.quotient().clone());
        actions.push(merge_action(QUOTIENT, title, label(&verdict), arena, all));
    }
    actions
}

/// A merge that would bring an error is listed only to say why it cannot be made.
fn merge_action<'a>(
    id: impl Into<String>,
    title: String,
    verdict: &str,
    arena: ArenaDecl<'a>,
    merge: Merge,
) -> Action<'a> {
    if let Some(symbol) = arena.model().and_then(|model| model.symbol_lost_by(&merge)) {
        let symbol = symbol.display();
        let refusal = format!("No node would emit `{symbol}`, which `assert` or `outputs` names.");
        let title = format!("{title} (would leave `{symbol}` undeclared)");
        return Action::new(id, title, move || Err(refusal.clone()));
    }
    Action::new(id, format!("{title} ({verdict})"), move || Ok(merge_edits(arena, &merge)))
        .preferred(verdict == PRESERVED_LABEL)
}

/// `others` are the files that could import the machine.
pub(in crate::ide) fn minimize_machine<'a>(
    file: &'a File,
    machine: MachineDecl<'a>,
    others: &'a [Arc<File>],
) -> Option<Action<'a>> {
    let minimization = Minimization::of(file, machine)?;
    let title = format!(
        "Minimize machine {}: {} → {}",
        machine.name().display(),
        thousands(machine.states().len()),
        plural(minimization.state_count(), "state"),
    );
    let edits = move || match minimization.refusal(others) {
        Some(refusal) => Err(refusal),
        None => Ok(minimization.edits()),
    };
    Some(Action::new(MINIMIZE_MACHINE, title, edits).preferred(true))
}
