//! Where the nodes of closed arenas can block or choose by accident, and the transitions that they
//! never take.

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::List;
use crate::analysis::diagnostics::{Problem, Severity};
use crate::analysis::{ArenaDecl, ClosedModel, Effort, MachineDecl};
use crate::behavior::closed::{Block, Coverage, Overlap};
use crate::reduction::{MachineId, StateId};
use crate::text::Name;

/// A state of a machine is reported once, however many nodes run it.
#[derive(Default)]
pub(super) struct Reported {
    /// With the place of the entry.
    blocks: FxHashMap<(Name, StateId), usize>,
    overlaps: FxHashSet<(Name, StateId)>,
}

impl<'a> List<'a> {
    pub(super) fn coverage(&mut self, effort: Effort<'_>) {
        let file = self.file;
        let mut reported = Reported::default();
        // By the name of the machine.
        let mut taken: FxHashMap<Name, Vec<bool>> = FxHashMap::default();
        let mut uncovered = Vec::new();
        for arena in file.arenas() {
            let closed = arena.model().and_then(|model| model.closed());
            let coverage = closed.and_then(|closed| closed.coverage(effort).ok());
            if let Some((closed, coverage)) = closed.zip(coverage.as_deref()) {
                self.blocks(arena, closed, coverage, &mut reported);
                for overlap in &coverage.overlaps {
                    self.overlap(arena, closed, overlap, &mut reported);
                }
            }
            match coverage.as_ref().and_then(|coverage| coverage.taken.as_ref()) {
                Some(by_instance) => add_taken(arena, by_instance, &mut taken),
                None => uncovered.push(arena.lowered()),
            }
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

    pub(super) fn blocks(
        &mut self,
        arena: ArenaDecl<'a>,
        closed: &ClosedModel,
        coverage: &Coverage,
        reported: &mut Reported,
    ) {
        let is_reached = coverage.taken.is_some();
        let overlooks_halts = is_reached && arena.overlooks_halts();
        for Block { node, state, inputs, ruled_out, is_dead_end } in &coverage.blocks {
            let halts_unnoticed = overlooks_halts && ruled_out.is_empty() && !is_dead_end;
            let Some(machine) = arena.machine_of(*node) else { continue };
            let place = self.entries.len();
            let earlier = reported.blocks.get(&(machine.name(), *state)).copied();
            // A warning takes the place of a mere notice.
            let is_warned = |at: usize| self.entries[at].severity == Severity::Warning;
            if earlier.is_some_and(|at| {
                is_reached && ruled_out.is_empty() && !halts_unnoticed || is_warned(at)
            }) {
                continue;
            }
            let (key, names) = ((machine.name(), *state), &closed.ranked().symbols);
            let (node, state) = (arena.node(*node), machine.state(*state));
            let those = |is_supplied| {
                ruled_out.iter().filter(|it| it.1 == is_supplied).map(|it| names[it.0]).collect()
            };
            let is_imported = !std::ptr::eq(machine.module(), &**self.file);
            let problem = Problem::CanBlock {
                is_imported,
                node: node.name,
                machine: machine.name(),
                state: state.name,
                inputs: (!closed.arena().inputs.is_empty())
                    .then(|| inputs.iter().map(|&input| names[input]).collect()),
                ruled_out: Box::new([true, false].map(those)),
                is_reached,
                halts_unnoticed,
            };
            if is_imported {
                self.add(node.range, problem, Some((machine.module(), state.range)));
            } else {
                self.add(state.range, problem, Some((self.file, node.range)));
            }
            match earlier {
                Some(at) => _ = self.entries.swap_remove(at),
                None if self.entries.len() > place => _ = reported.blocks.insert(key, place),
                None => {}
            }
        }
    }

    fn overlap(
        &mut self,
        arena: ArenaDecl<'a>,
        closed: &ClosedModel,
        Overlap { node, transitions, present }: &Overlap,
        reported: &mut Reported,
    ) {
        let Some(machine) = arena.machine_of(*node) else { return };
        let [first, second] =
            transitions.map(|at| closed.arena().arena.machine_of(*node).transitions[at]);
        if !reported.overlaps.insert((machine.name(), first.from)) {
            return;
        }
        let [earlier, later] =
            transitions.map(|at| machine.lowered().body.edge_ranges[at] + machine.start());
        let (node, is_imported) =
            (arena.node(*node), !std::ptr::eq(machine.module(), &**self.file));
        let problem = Problem::OverlappingGuards {
            node: node.name,
            state: machine.state(first.from).name,
            targets: [first, second].map(|it| machine.state(it.to).name),
            is_imported,
            present: present.iter().map(|&symbol| closed.ranked().symbols[symbol]).collect(),
        };
        let (range, related) = if is_imported { (node.range, later) } else { (later, earlier) };
        self.add(range, problem, Some((machine.module(), related)));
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

fn add_taken(
    arena: ArenaDecl<'_>,
    by_instance: &IndexVec<MachineId, Vec<bool>>,
    taken: &mut FxHashMap<Name, Vec<bool>>,
) {
    let lowered = arena.lowered();
    for (instance, by_instance) in lowered.instances.iter().zip(by_instance) {
        let by_any = taken.entry(lowered.machines[instance.machine as usize]).or_default();
        by_any.resize(by_instance.len(), false);
        by_any.iter_mut().zip(by_instance).for_each(|(by_any, by_this)| *by_any |= by_this);
    }
}
