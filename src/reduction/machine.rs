//! Moore machines whose outputs are sets of symbols, and whose labels are sets or guards.

use std::borrow::Cow;

use index_vec::IndexVec;

use super::guard::{Function, Functions, Guard};
use super::ids::{SetId, StateId, Symbol, SymbolKind};
use super::partition::Partition;
use super::sets::{SetTable, Sets};
use super::sorted::sorted_small;
use super::transition::Transition;

/// A Moore machine over symbols of the kind `S`. It may be nondeterministic.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Machine<S = Symbol> {
    /// The sets that outputs and labels refer to. No two are equal.
    pub sets: Sets<S>,
    /// What each state emits.
    pub outputs: IndexVec<StateId, SetId>,
    /// Sorted, without repeats, and never empty.
    pub initial: Vec<StateId>,
    /// In any order, repeats allowed.
    pub transitions: Vec<Transition>,
}

impl<S> Default for Machine<S> {
    fn default() -> Self {
        let (sets, outputs, initial, transitions) = Default::default();
        Machine { sets, outputs, initial, transitions }
    }
}

impl<S: SymbolKind> Machine<S> {
    /// Unreachable states included.
    pub fn state_count(&self) -> usize {
        self.outputs.len()
    }

    /// The symbols of an output or a label.
    pub fn set(&self, id: SetId) -> &[S] {
        &self.sets[id]
    }

    /// What `state` emits.
    pub fn output(&self, state: StateId) -> &[S] {
        self.set(self.outputs[state])
    }

    /// The guard of a label that has one.
    pub fn guard(&self, label: SetId) -> Option<&Guard<S>> {
        self.sets.guard(label)
    }

    /// Whether a label has a guard. Such a machine runs only in a closed arena.
    pub fn has_guards(&self) -> bool {
        self.sets.has_guards()
    }

    /// What must hold in a closed arena for a transition with this label to be taken.
    pub fn condition(&self, label: SetId) -> Cow<'_, Guard<S>> {
        self.guard(label).map_or_else(|| Cow::Owned(Guard::all_of(self.set(label))), Cow::Borrowed)
    }

    /// Whether that condition holds when just these symbols are present.
    pub fn is_enabled(&self, label: SetId, is_present: impl Fn(S) -> bool) -> bool {
        match self.guard(label) {
            Some(guard) => guard.holds(is_present),
            None => self.set(label).iter().all(|&symbol| is_present(symbol)),
        }
    }

    /// The Boolean function of a label.
    pub fn function(&self, label: SetId, functions: &mut Functions<S>) -> Function<S> {
        let plain = || Function::AllOf(self.sets[label].clone());
        self.guard(label).map_or_else(plain, |guard| functions.intern(guard))
    }

    /// The labels that are the same Boolean function.
    pub fn label_classes(&self) -> Partition<SetId> {
        let functions = &mut Functions::default();
        Partition::by_key(self.sets.indices().map(|label| self.function(label, functions)))
    }

    /// The machine with each symbol replaced. Two symbols may become one.
    pub fn map_symbols<T: SymbolKind>(&self, mut replace: impl FnMut(S) -> T) -> Machine<T> {
        let mut table = SetTable::default();
        let new_id: IndexVec<SetId, SetId> = self
            .sets
            .indices()
            .map(|id| table.intern_mapped(&self.sets, id, &mut replace))
            .collect();
        Machine {
            outputs: self.outputs.iter().map(|&set| new_id[set]).collect(),
            initial: self.initial.clone(),
            transitions: (self.transitions.iter())
                .map(|&t| Transition { label: new_id[t.label], ..t })
                .collect(),
            sets: table.into_sets(),
        }
    }

    /// Like [`Machine::map_symbols`] where no two symbols become one, without a pass over the
    /// transitions.
    pub fn rename_symbols<T: SymbolKind>(self, rename: impl Fn(S) -> T) -> Machine<T> {
        let Machine { sets: old, outputs, initial, transitions } = self;
        let mut sets = Sets::default();
        for (set, guard) in old.into_entries() {
            sets.add(sorted_small(set.into_iter().map(&rename)), guard.map(|it| it.map(&rename)));
        }
        Machine { sets, outputs, initial, transitions }
    }
}
