//! Moore machines whose outputs and labels are sets of symbols.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::ids::{SetId, StateId, Symbol, SymbolKind};
use super::sorted::sorted_small;

/// Sorted, without repeats.
pub(crate) type SymbolSet<S = Symbol> = SmallVec<[S; 4]>;

/// A step between two states. In a machine, its label is the set that it reads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Transition<L = SetId> {
    pub from: StateId,
    pub label: L,
    pub to: StateId,
}

/// A Moore machine over symbols of the kind `S`. It may be nondeterministic.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Machine<S = Symbol> {
    /// The sets that outputs and labels refer to. No two are equal.
    pub sets: IndexVec<SetId, SymbolSet<S>>,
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

    /// The machine with each symbol replaced. Two symbols may become one.
    pub fn map_symbols<T: SymbolKind>(&self, mut replace: impl FnMut(S) -> T) -> Machine<T> {
        let mut table = SetTable::default();
        let new_id: IndexVec<SetId, SetId> =
            self.sets.iter().map(|set| table.intern(set.iter().map(|&s| replace(s)))).collect();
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
        let Machine { sets, outputs, initial, transitions } = self;
        let sets = sets.into_iter().map(|set| sorted_small(set.into_iter().map(&rename))).collect();
        Machine { sets, outputs, initial, transitions }
    }
}

/// Gives equal sets one id, numbered in order of first use.
#[derive(Debug)]
pub(crate) struct SetTable<S = Symbol> {
    sets: IndexVec<SetId, SymbolSet<S>>,
    ids: FxHashMap<SymbolSet<S>, SetId>,
}

impl<S> Default for SetTable<S> {
    fn default() -> Self {
        SetTable { sets: IndexVec::new(), ids: FxHashMap::default() }
    }
}

impl<S: SymbolKind> SetTable<S> {
    /// The symbols may come in any order, and may repeat.
    pub fn intern(&mut self, symbols: impl IntoIterator<Item = S>) -> SetId {
        *self.ids.entry(sorted_small(symbols)).or_insert_with_key(|set| self.sets.push(set.clone()))
    }

    /// The set that each id stands for.
    pub fn into_sets(self) -> IndexVec<SetId, SymbolSet<S>> {
        self.sets
    }
}
