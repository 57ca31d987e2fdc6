//! Where the nodes of closed arenas can block, and the transitions that they never take.

use rustc_hash::{FxHashMap, FxHashSet};

use super::List;
use crate::analysis::diagnostics::Problem;
use crate::analysis::{ArenaDecl, ClosedModel, Effort, MachineDecl};
use crate::behavior::closed::{Block, Coverage};
use crate::reduction::StateId;
use crate::text::Name;

impl<'a> List<'a> {
    pub(super) fn coverage(&mut self, effort: Effort<'_>) {
        let file = self.file;
        let mut reported = FxHashSet::default();
        // By the name of the machine.
        let mut taken: FxHashMap<Name, Vec<bool>> = FxHashMap::default();
        let mut uncovered = Vec::new();
        for arena in file.arenas() {
            let closed = arena.model().and_then(|model| model.closed());
            let coverage = closed.and_then(|closed| closed.coverage(effort).ok()?);
            let Some((closed, coverage)) = closed.zip(coverage) else {
                uncovered.push(arena.lowered());
                continue;
            };
            coverage
                .blocks
                .iter()
                .for_each(|block| self.block(arena, closed, block, &mut reported));
            add_taken(arena, &coverage, &mut taken);
        }
        // A broken statement may run any machine.
        if taken.is_empty() || uncovered.iter().any(|arena| arena.body.is_broken) {
            return;
        }
        for machine in uncovered.iter().flat_map(|arena| &arena.machines) {
            taken.remove(machine);
        }
        for machine in file.machines() {
            if let Some(taken) = taken.get(&machine.name()).filter(|it| it.contains(&false)) {
                self.never_taken(machine, taken);
            }
        }
    }

    /// Once for each state of a machine, however many nodes run it.
    fn block(
        &mut self,
        arena: ArenaDecl<'a>,
        closed: &ClosedModel,
        Block { node, moment }: &Block,
        reported: &mut FxHashSet<(Name, StateId)>,
    ) {
        let state = moment.states[*node];
        let machine = arena.machine_of(*node).filter(|it| reported.insert((it.name(), state)));
        let Some(machine) = machine else { return };
        let (node, state) = (arena.node(*node), machine.state(state));
        let label = moment.inputs.iter().map(|&input| closed.ranked().symbols[input]);
        let is_imported = !std::ptr::eq(machine.module(), &**self.file);
        let problem = Problem::CanBlock {
            is_imported,
            node: node.name,
            machine: machine.name(),
            state: state.name,
            inputs: (!closed.arena().inputs.is_empty()).then(|| label.collect()),
        };
        if is_imported {
            self.add(node.range, problem, Some((machine.module(), state.range)));
        } else {
            self.add(state.range, problem, Some((self.file, node.range)));
        }
    }

    fn never_taken(&mut self, machine: MachineDecl<'a>, taken: &[bool]) {
        let Some(model) = self.file.model_with_starts(machine) else { return };
        let ranges = &machine.lowered().body.edge_ranges;
        for ((transition, &range), taken) in
            model.template().transitions.iter().zip(ranges).zip(taken)
        {
            if !taken && model.minimum_state_of()[transition.from].is_some() {
                self.add(range + machine.start(), Problem::NeverTaken, None);
            }
        }
    }
}

fn add_taken(arena: ArenaDecl<'_>, coverage: &Coverage, taken: &mut FxHashMap<Name, Vec<bool>>) {
    let lowered = arena.lowered();
    for (instance, by_instance) in lowered.instances.iter().zip(&coverage.taken) {
        let by_any = taken.entry(lowered.machines[instance.machine as usize]).or_default();
        by_any.resize(by_instance.len(), false);
        by_any.iter_mut().zip(by_instance).for_each(|(by_any, by_this)| *by_any |= by_this);
    }
}
