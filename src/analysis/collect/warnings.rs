//! The warnings that bear on an answer about some declarations.

use rustc_hash::FxHashSet;

use super::List;
use crate::analysis::{ArenaDecl, Code, Diagnostic, File, MachineDecl, Module, Problem, Severity};
use crate::behavior::Budget;

/// What an answer is about.
#[derive(Default)]
pub(crate) struct Topic<'a> {
    /// With the machines that they run.
    pub arenas: Vec<ArenaDecl<'a>>,
    pub machines: Vec<MachineDecl<'a>>,
    /// Whether the way in which their assertions are written matters.
    pub has_assertions: bool,
}

impl File {
    /// Each with the file that it lies in, which may be an imported one. No assertion is checked,
    /// and nothing is explored unless a node may block.
    pub fn warnings<'a>(
        &'a self,
        topic: &Topic<'a>,
        budget: &Budget,
    ) -> Vec<(&'a Module, Diagnostic)> {
        let mut list = List::new(self, Severity::Warning);
        let mut reported = Default::default();
        for &arena in &topic.arenas {
            list.arena(arena);
            if let Some(closed) = arena.model().and_then(|model| model.closed())
                && (closed.can_force_inputs(budget)
                    || topic.has_assertions
                        && arena.overlooks_halts()
                        && closed.checker().can_block(budget) != Ok(false))
                && let Ok(coverage) = closed.coverage(budget)
            {
                list.blocks(arena, closed, &coverage, &mut reported);
            }
        }
        let mut seen = FxHashSet::default();
        let machines = topic.arenas.iter().flat_map(|arena| arena.machines());
        let machines = machines.chain(topic.machines.iter().copied());
        let (own, imported): (Vec<_>, Vec<_>) = (machines.filter(|it| seen.insert(it.name())))
            .partition(|machine| std::ptr::eq(machine.module(), &**self));
        own.into_iter().for_each(|machine| list.machine(machine));
        list.file_level();
        let is_about_assertions = |problem: &Problem| {
            matches!(
                problem,
                Problem::UnclearScope { .. } | Problem::CanBlock { halts_unnoticed: true, .. }
            )
        };
        list.entries.retain(|it| topic.has_assertions || !is_about_assertions(&it.problem));

        let mut warnings = Vec::new();
        let mut add = |module: &'a Module, mut list: List<'a>| {
            let mut entries = std::mem::take(&mut list.entries);
            entries.sort_by_key(|entry| entry.range.start());
            warnings.extend(entries.into_iter().map(|entry| (module, list.word(entry))));
        };
        add(self, list);
        for machine in imported {
            let mut list = List::new(self, Severity::Warning);
            list.machine(machine);
            // Its own file may start it elsewhere.
            let mut starts = machine.module().arenas.iter().flat_map(|arena| &arena.lowered.starts);
            let is_started = starts.any(|start| start.machine == machine.name());
            list.entries.retain(|it| !is_started || it.problem.code() != Code::UnreachableState);
            add(machine.module(), list);
        }
        warnings
    }
}
