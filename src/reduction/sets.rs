//! The table of a machine's outputs and labels.

use std::ops::{Deref, DerefMut};

use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::guard::Guard;
use super::ids::{SetId, Symbol, SymbolKind};
use super::sorted::sorted_small;

/// Sorted, without repeats.
pub(crate) type SymbolSet<S = Symbol> = SmallVec<[S; 4]>;

/// Sets of symbols, which it dereferences to. As a label, a set needs all its symbols, unless it
/// has a guard: then it holds the symbols that the guard names.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Sets<S = Symbol> {
    symbols: IndexVec<SetId, SymbolSet<S>>,
    /// Ends with the last guard.
    guards: IndexVec<SetId, Option<Guard<S>>>,
}

impl<S> Default for Sets<S> {
    fn default() -> Self {
        Sets { symbols: IndexVec::new(), guards: IndexVec::new() }
    }
}

impl<S> Sets<S> {
    /// The guard of a label that has one.
    pub fn guard(&self, id: SetId) -> Option<&Guard<S>> {
        self.guards.get(id)?.as_ref()
    }

    /// Whether any label has one.
    pub fn has_guards(&self) -> bool {
        !self.guards.is_empty()
    }

    /// Adds a set, even if an equal one is there.
    pub fn add(&mut self, symbols: SymbolSet<S>, guard: Option<Guard<S>>) -> SetId {
        if guard.is_some() {
            self.guards.resize_with(self.symbols.len(), || None);
            self.guards.push(guard);
        }
        self.symbols.push(symbols)
    }

    /// Each set with its guard.
    pub fn into_entries(self) -> impl Iterator<Item = (SymbolSet<S>, Option<Guard<S>>)> {
        self.symbols.into_iter().zip(self.guards.into_iter().chain(std::iter::repeat_with(|| None)))
    }
}

impl<S> Deref for Sets<S> {
    type Target = IndexVec<SetId, SymbolSet<S>>;

    fn deref(&self) -> &Self::Target {
        &self.symbols
    }
}

impl<S> DerefMut for Sets<S> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.symbols
    }
}

impl<'a, S> IntoIterator for &'a Sets<S> {
    type Item = &'a SymbolSet<S>;
    type IntoIter = std::slice::Iter<'a, SymbolSet<S>>;

    fn into_iter(self) -> Self::IntoIter {
        self.symbols.iter()
    }
}

impl<S> FromIterator<SymbolSet<S>> for Sets<S> {
    fn from_iter<I: IntoIterator<Item = SymbolSet<S>>>(sets: I) -> Self {
        Sets { symbols: sets.into_iter().collect(), guards: IndexVec::new() }
    }
}

/// Gives equal sets one id, and so guards that are written alike, in order of first use.
#[derive(Debug)]
pub(crate) struct SetTable<S = Symbol> {
    sets: Sets<S>,
    ids: FxHashMap<SymbolSet<S>, SetId>,
    guard_ids: FxHashMap<Guard<S>, SetId>,
}

impl<S> Default for SetTable<S> {
    fn default() -> Self {
        let (sets, ids, guard_ids) = Default::default();
        SetTable { sets, ids, guard_ids }
    }
}

impl<S: SymbolKind> SetTable<S> {
    /// The symbols may come in any order, and may repeat.
    pub fn intern(&mut self, symbols: impl IntoIterator<Item = S>) -> SetId {
        let entry = self.ids.entry(sorted_small(symbols));
        *entry.or_insert_with_key(|set| self.sets.add(set.clone(), None))
    }

    /// A label with this guard.
    pub fn intern_guard(&mut self, guard: Guard<S>) -> SetId {
        let entry = self.guard_ids.entry(guard);
        *entry.or_insert_with_key(|guard| self.sets.add(guard.symbols(), Some(guard.clone())))
    }

    /// One of another table's sets or guards, with each symbol replaced.
    pub fn intern_mapped<T: SymbolKind>(
        &mut self,
        sets: &Sets<T>,
        id: SetId,
        replace: impl FnMut(T) -> S,
    ) -> SetId {
        match sets.guard(id) {
            Some(guard) => self.intern_guard(guard.map(replace)),
            None => self.intern(sets[id].iter().copied().map(replace)),
        }
    }

    /// The set that each id stands for.
    pub fn into_sets(self) -> Sets<S> {
        self.sets
    }
}
