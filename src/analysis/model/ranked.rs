//! Numbers symbols by their text.
//!
//! The ids of names depend on what else the process has read. Searches that went by them would
//! find different witnesses for the same file.

use std::sync::Arc;

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::reduction::{Arena, ClosedArena, Machine, Symbol, SymbolSet, sorted_small};
use crate::text::{Name, NameKey};

/// An arena whose symbols are numbered alphabetically.
#[derive(Debug)]
pub(crate) struct RankedArena {
    pub arena: Arena,
    /// The name of each symbol.
    pub symbols: IndexVec<Symbol, Name>,
}

impl RankedArena {
    pub fn new(arena: Arena<NameKey>) -> RankedArena {
        let ([arena], symbols) = number_symbols([arena]);
        RankedArena { arena, symbols }
    }
}

/// The arenas in one alphabetical numbering, and the name of each symbol.
pub(crate) fn number_symbols<const N: usize>(
    arenas: [Arena<NameKey>; N],
) -> ([Arena; N], IndexVec<Symbol, Name>) {
    let closed = arenas.map(|arena| ClosedArena { arena, inputs: SymbolSet::new(), outputs: None });
    let (closed, names) = number_closed_symbols(closed);
    (closed.map(|closed| closed.arena), names)
}

/// The same for closed arenas, whose inputs and outputs are numbered too.
pub(crate) fn number_closed_symbols<const N: usize>(
    arenas: [ClosedArena<NameKey>; N],
) -> ([ClosedArena; N], IndexVec<Symbol, Name>) {
    let sets = arenas.iter().flat_map(|ClosedArena { arena, inputs, outputs }| {
        arena.machines.iter().flat_map(|machine| &machine.sets).chain([inputs]).chain(outputs)
    });
    let used: FxHashSet<&NameKey> = sets.flatten().collect();
    let mut names: IndexVec<Symbol, Name> = used.into_iter().map(|key| key.name()).collect();
    names.sort_by_cached_key(|name| name.as_str());
    let rank: FxHashMap<NameKey, Symbol> =
        names.iter().map(|name| name.key()).zip(names.indices()).collect();
    let renumber = |machine: Arc<Machine<NameKey>>| {
        Arc::new(Arc::unwrap_or_clone(machine).rename_symbols(|key| rank[&key]))
    };
    let renumber_set = |set: SymbolSet<NameKey>| sorted_small(set.iter().map(|key| rank[key]));
    let arenas = arenas.map(|ClosedArena { arena, inputs, outputs }| {
        let Arena { machines, nodes, links } = arena;
        let arena = Arena { machines: machines.into_iter().map(renumber).collect(), nodes, links };
        ClosedArena { arena, inputs: renumber_set(inputs), outputs: outputs.map(renumber_set) }
    });
    (arenas, names)
}

#[cfg(test)]
impl Arena<NameKey> {
    /// With the ids of names as symbols, so that tests can compare arenas from different files.
    pub fn with_name_ids(&self) -> Arena {
        let convert = |machine: &Arc<Machine<NameKey>>| {
            Arc::new(machine.map_symbols(|key| Symbol::from_raw(key.name().id())))
        };
        let machines = self.machines.iter().map(convert).collect();
        Arena { machines, nodes: self.nodes.clone(), links: self.links.clone() }
    }
}
