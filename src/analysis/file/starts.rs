//! The states in which a file's arenas start their nodes.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::File;
use crate::analysis::bind::StartBinding;
use crate::analysis::lower::{LoweredArena, Start};
use crate::analysis::{MachineDecl, MachineModel};
use crate::reduction::{StateId, sorted};
use crate::text::Name;

/// By the name of the machine.
pub(super) type StartStates = FxHashMap<Name, Vec<StateId>>;

impl File {
    /// The states of a visible machine that a `starts` in this file names, in order.
    pub fn start_states(&self, machine: MachineDecl<'_>) -> &[StateId] {
        let all = self.start_states.get_or_init(|| {
            let mut all = StartStates::default();
            for bound in self.arenas.iter().map(|arena| &arena.bound) {
                for (start, binding) in bound.lowered.starts.iter().zip(&bound.starts) {
                    all.entry(start.machine).or_default().extend(binding.state());
                }
            }
            all.into_iter().map(|(machine, states)| (machine, sorted(states))).collect()
        });
        let states = all.get(&machine.name());
        states.filter(|_| self.machine_named(machine.name()) == Some(machine)).map_or(&[], |it| it)
    }

    /// The model by which to tell what is reachable in this file, and what its minimum is.
    pub fn model_with_starts(&self, machine: MachineDecl<'_>) -> Option<Arc<MachineModel>> {
        machine.model_with_starts(self.start_states(machine))
    }

    /// One for each of the arena's starts.
    pub(super) fn bind_starts(&self, arena: &LoweredArena) -> Vec<StartBinding> {
        let bind = |&Start { machine, state, .. }: &Start| {
            let known = self.machine_named(machine).filter(|_| !self.scope.is_in_doubt(machine));
            let Some(machine) = known else { return StartBinding::InDoubt };
            let states = &machine.lowered().body.names;
            match states.id(state.name) {
                Some(id) => StartBinding::State(id),
                None if states.is_stray(state.name) => StartBinding::InDoubt,
                None => StartBinding::Undeclared,
            }
        };
        arena.starts.iter().map(bind).collect()
    }
}
