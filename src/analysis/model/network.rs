//! Numbers symbols by their text.
//!
//! The ids of names depend on what else the process has read. Searches that went by them would
//! find different witnesses for the same file.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::reduction::{Arena, Symbol};
use crate::text::Name;

#[derive(Debug)]
pub(crate) struct Network {
    pub arena: Arena,
    /// The name of each symbol, in alphabetical order.
    pub symbols: Vec<Name>,
}

impl Network {
    /// `arena` has the ids of names as symbols.
    pub fn new(arena: Arena) -> Network {
        let mut arenas = [arena];
        let symbols = number_symbols(&mut arenas);
        let [arena] = arenas;
        Network { arena, symbols }
    }
}

/// Changes symbols from the ids of names to their places in the returned, alphabetical list.
pub(crate) fn number_symbols(arenas: &mut [Arena]) -> Vec<Name> {
    let machines = arenas.iter().flat_map(|arena| &arena.machines);
    let used: FxHashSet<Symbol> =
        machines.flat_map(|machine| &machine.sets).flatten().copied().collect();
    let mut names: Vec<Name> = used.into_iter().map(Name::from_id).collect();
    names.sort_by_cached_key(|name| name.as_str());
    let place: FxHashMap<Symbol, Symbol> = names.iter().map(|name| name.id()).zip(0..).collect();
    for machine in arenas.iter_mut().flat_map(|arena| &mut arena.machines) {
        *machine = Arc::new(machine.map_symbols(|symbol| place[&symbol]));
    }
    names
}
