//! A machine read from another tool's format.

use rustc_hash::FxHashSet;
use unicode_normalization::UnicodeNormalization;

use super::{NamedMachine, machine_text};
use crate::limits::MAX_FILE_BYTES;
use crate::reduction::{Machine, SetId, SetTable, StateId, Transition};
use crate::text::{Name, NameKey};

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct ImportError {
    /// Counted from 1. Absent when the fault is the whole file's.
    pub line: Option<usize>,
    pub message: String,
}

impl ImportError {
    pub(crate) fn too_large() -> Self {
        let limit = MAX_FILE_BYTES >> 20;
        let message = format!("as a model it would be larger than the limit of {limit} MiB");
        ImportError { line: None, message }
    }
}

#[derive(Debug)]
pub(crate) struct Automaton {
    pub(super) machine: Machine<NameKey>,
    /// Without names, states are numbered.
    state_names: Option<Vec<String>>,
}

impl Automaton {
    /// The declaration of this machine, unless it is too large for a file.
    pub fn text(&self, name: &str) -> Result<String, ImportError> {
        let state_name = |state: StateId| match &self.state_names {
            Some(names) => names[state.index()].clone(),
            None => format!("s{}", state.index()),
        };
        machine_text(&NamedMachine { name, machine: &self.machine, state_name: &state_name })
            .ok_or_else(ImportError::too_large)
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
