//! A machine read from another tool's format.

use rustc_hash::FxHashSet;
use unicode_normalization::UnicodeNormalization;

use super::notes::quoted;
use super::{ImportError, NamedMachine, machine_text};
use crate::reduction::{Guard, Machine, SetId, SetTable, StateId, Transition};
use crate::text::{Name, NameKey, listing, plural};

#[derive(Debug)]
pub(super) struct Automaton {
    pub machine: Machine<NameKey>,
    /// Without names, states are numbered.
    state_names: Option<Vec<String>>,
}

impl Automaton {
    /// The declaration of this machine, unless it is too large for a file.
    pub fn text(&self, name: &str) -> Result<String, ImportError> {
        let state_name = |state| self.state_name(state);
        machine_text(&NamedMachine { name, machine: &self.machine, state_name: &state_name })
            .ok_or_else(ImportError::too_large)
    }

    /// A sentence on what was read, as an automaton of this `kind`.
    pub fn summary(&self, kind: &str) -> String {
        const MOST_NAMED: usize = 3;
        let initial = &self.machine.initial;
        let named = initial.iter().take(MOST_NAMED).map(|&state| quoted(&self.state_name(state)));
        let states = plural(self.machine.state_count(), "state");
        format!("read as {kind}: {states}, starting in {}", listing(named, initial.len()))
    }

    fn state_name(&self, state: StateId) -> String {
        match &self.state_names {
            Some(names) => names[state.index()].clone(),
            None => format!("s{}", state.index()),
        }
    }
}

#[derive(Default)]
pub(super) struct Builder {
    sets: SetTable<NameKey>,
    transitions: Vec<Transition>,
}

impl Builder {
    pub fn set(&mut self, names: impl IntoIterator<Item = impl AsRef<str>>) -> SetId {
        self.sets.intern(names.into_iter().map(|name| Name::new(name.as_ref()).key()))
    }

    pub fn guard(&mut self, guard: Guard<NameKey>) -> SetId {
        self.sets.intern_guard(guard)
    }

    /// The set of this one symbol, or the empty set for an empty name.
    pub fn single(&mut self, name: &str) -> SetId {
        self.set((!name.is_empty()).then_some(name))
    }

    pub fn transition(&mut self, from: StateId, label: SetId, to: StateId) {
        self.transitions.push(Transition { from, label, to });
    }

    pub fn finish(
        self,
        outputs: Vec<SetId>,
        mut initial: Vec<StateId>,
        state_names: Option<Vec<String>>,
    ) -> Automaton {
        initial.sort_unstable();
        initial.dedup();
        let machine = Machine {
            sets: self.sets.into_sets(),
            outputs: outputs.into(),
            initial,
            transitions: self.transitions,
        };
        Automaton { machine, state_names }
    }
}

/// Hands out names that differ from all before them, as the language compares names.
#[derive(Default)]
pub(crate) struct UniqueNames {
    taken: FxHashSet<String>,
    last_suffix: usize,
}

impl UniqueNames {
    pub fn claim(&mut self, wanted: String) -> String {
        let wanted: String = if wanted.is_empty() { "_".into() } else { wanted.nfc().collect() };
        let mut name = wanted.clone();
        while !self.taken.insert(name.clone()) {
            self.last_suffix += 1;
            name = format!("{wanted}_{}", self.last_suffix + 1);
        }
        name
    }
}
