//! Moore machines whose outputs and labels are sets of symbols.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// Any `u32` is a symbol: the ids in use need not be dense.
pub(crate) type Symbol = u32;
pub(crate) type StateId = u32;
/// An index into [`Machine::sets`].
pub(crate) type SetId = u32;
/// Sorted, without repeats.
pub(crate) type SymbolSet = SmallVec<[Symbol; 4]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Transition {
    pub from: StateId,
    pub label: SetId,
    pub to: StateId,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Machine {
    /// The sets that outputs and labels refer to. No two are equal.
    pub sets: Vec<SymbolSet>,
    /// What each state emits.
    pub outputs: Vec<SetId>,
    /// Sorted, without repeats, and never empty.
    pub initial: Vec<StateId>,
    /// In any order, repeats allowed.
    pub transitions: Vec<Transition>,
}

impl Machine {
    pub fn state_count(&self) -> usize {
        self.outputs.len()
    }

    pub fn set(&self, id: SetId) -> &[Symbol] {
        &self.sets[id as usize]
    }

    pub fn output(&self, state: StateId) -> &[Symbol] {
        self.set(self.outputs[state as usize])
    }

    /// The machine with each symbol replaced. Two symbols may become one.
    pub fn map_symbols(&self, mut replace: impl FnMut(Symbol) -> Symbol) -> Machine {
        let mut table = SetTable::default();
        let new_id: Vec<SetId> =
            self.sets.iter().map(|set| table.intern(set.iter().map(|&s| replace(s)))).collect();
        Machine {
            outputs: self.outputs.iter().map(|&set| new_id[set as usize]).collect(),
            initial: self.initial.clone(),
            transitions: (self.transitions.iter())
                .map(|&t| Transition { label: new_id[t.label as usize], ..t })
                .collect(),
            sets: table.into_sets(),
        }
    }
}

/// Gives equal sets one id, numbered in order of first use.
#[derive(Debug, Default)]
pub(crate) struct SetTable {
    sets: Vec<SymbolSet>,
    ids: FxHashMap<SymbolSet, SetId>,
}

impl SetTable {
    /// The symbols may come in any order, and may repeat.
    pub fn intern(&mut self, symbols: impl IntoIterator<Item = Symbol>) -> SetId {
        let mut set: SymbolSet = symbols.into_iter().collect();
        if set.len() > 1 {
            set.sort_unstable();
            set.dedup();
        }
        *self.ids.entry(set).or_insert_with_key(|set| {
            self.sets.push(set.clone());
            (self.sets.len() - 1) as SetId
        })
    }

    pub fn into_sets(self) -> Vec<SymbolSet> {
        self.sets
    }
}
