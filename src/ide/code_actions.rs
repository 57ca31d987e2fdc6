//! Lists the code actions for a range: quick fixes, merges and the expansion.

use std::sync::Arc;

use super::action::Action;
use super::{expand, fixes, merge};
use crate::analysis::{Code, Effort, File, Stage, Target};
use crate::syntax::TextRange;

/// A selection can hold a thousand diagnostics, and a menu cannot.
const MAX_FIXED_DIAGNOSTICS: usize = 20;

/// Fixes for the diagnostics that `range` touches, and what can be done with the name at its start.
///
/// `others` are the files that an import could name. A verdict that is pending shows as not verified yet.
pub(crate) fn actions<'a, 'e>(
    file: &'a File,
    range: TextRange,
    others: &'a [Arc<File>],
    effort: impl Into<Effort<'e>>,
) -> Vec<Action<'a>> {
    let effort = effort.into();
    let mut diagnostics = file.diagnostics(Stage::Verdicts(effort.cached()));
    diagnostics.retain(|diagnostic| diagnostic.range.intersect(range).is_some());
    diagnostics.truncate(MAX_FIXED_DIAGNOSTICS);

    let mut actions = Vec::new();
    for diagnostic in &diagnostics {
        actions.extend(fixes::fixes(file, diagnostic, others));
        if matches!(diagnostic.code, Code::Mergeable | Code::RedundantStates) {
            let reductions = file
                .target_at(diagnostic.range.start())
                .map(|(_, at)| reductions(file, at, others, effort));
            actions
                .extend(reductions.into_iter().flatten().map(|action| action.mending(diagnostic)));
        }
    }
    if let Some(target) = subject(file, range) {
        actions.extend(reductions(file, target, others, effort));
        if let Target::Node(arena, node) = target {
            actions.extend(merge::merge_in_step(arena, node, others, effort));
        }
    }
    let mut seen = rustc_hash::FxHashSet::default();
    actions.retain(|action| seen.insert(action.id.clone()));
    actions
}

/// Whether [`actions`] needs its `others` here. Gathering them takes time, and only the actions
/// that add an import or change a machine ask what other files have.
pub(crate) fn needs_other_files(file: &File, range: TextRange, effort: Effort<'_>) -> bool {
    let may_change_machines = |target| match target {
        Target::Machine(machine) => merge::Minimization::of(file, machine).is_some(),
        Target::Arena(arena) => arena.is_closed(),
        Target::Node(arena, node) => {
            !arena.in_step(effort.cached()).is_ok_and(|found| found.group_of(node).is_none())
        }
        _ => false,
    };
    subject(file, range).is_some_and(may_change_machines)
        || file.diagnostics(Stage::Verdicts(effort.cached())).iter().any(|diagnostic| {
            diagnostic.range.intersect(range).is_some()
                && matches!(
                    diagnostic.code,
                    Code::UndeclaredMachine
                        | Code::EquivalentMachines
                        | Code::RedundantStates
                        | Code::UnreachableState
                        | Code::CanBlock
                        | Code::NeverTaken
                )
        })
}

/// The name at the start of `range`, or else the first one that its statement declares.
fn subject(file: &File, range: TextRange) -> Option<Target<'_>> {
    let statement = file.tree().statements_from(range.start()).next()?;
    let declared = || {
        let starts_in_line = statement.range().start() <= file.line_at(range.start()).end();
        let name = statement.tokens().find(|token| token.declared().is_some());
        file.target_of(name.filter(|_| starts_in_line)?)
    };
    match file.target_at(range.start()) {
        Some((token, target))
            if matches!(target, Target::Node(..)) || token.declared().is_some() =>
        {
            Some(target)
        }
        _ => declared(),
    }
}

fn reductions<'a>(
    file: &'a File,
    target: Target<'a>,
    others: &'a [Arc<File>],
    effort: Effort<'_>,
) -> Vec<Action<'a>> {
    match target {
        Target::Node(arena, node) => merge::merge_class(arena, node, effort),
        Target::Arena(arena) => {
            let expand = expand::expand_action(arena);
            merge::minimize_arena(arena, others, effort).into_iter().chain(expand).collect()
        }
        Target::Machine(machine) if std::ptr::eq(machine.module(), &**file) => {
            merge::minimize_machine(file, machine, others).into_iter().collect()
        }
        _ => Vec::new(),
    }
}
