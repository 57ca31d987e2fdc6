//! All that a run can name. A client compares these before and after an edit to follow a rename.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use crate::analysis::ArenaDecl;
use crate::text::Name;

/// More would weigh on every step and every move of the cursor.
const MOST_NAMES: usize = 20_000;

/// In order of declaration, but for the symbols.
#[derive(Debug)]
pub(crate) struct RunNames {
    /// All of the file.
    pub arenas: Vec<Name>,
    /// A closed arena's inputs, or all that an open one's nodes read. They are sorted.
    pub symbols: Vec<Name>,
    /// Each with the index of its machine in `states`.
    pub nodes: Vec<(Name, usize)>,
    pub states: Vec<Vec<Name>>,
}

impl RunNames {
    /// `None` if there are too many.
    pub(super) fn of(arena: ArenaDecl<'_>) -> Option<RunNames> {
        let mut room = MOST_NAMES.checked_sub(arena.nodes().len())?;
        let (mut machines, mut read) = (IndexSet::new(), FxHashSet::default());
        let (mut nodes, mut states) = (Vec::new(), Vec::new());
        for (node, token) in arena.nodes_with_ids() {
            let machine = arena.machine_of(node)?;
            let (index, is_new) = machines.insert_full(machine.name());
            if is_new {
                room = room.checked_sub(machine.states().len())?;
                states.push(machine.states().map(|state| state.name).collect());
            }
            nodes.push((token.name, index));
            if !arena.is_closed() && (is_new || !arena.arguments_of(node).is_empty()) {
                read.extend(arena.symbols_of(node)?.read());
            }
        }
        let inputs = arena.inputs().into_iter().flatten().map(|input| input.name());
        let mut symbols: Vec<Name> = inputs.chain(read).collect();
        room.checked_sub(symbols.len())?;
        symbols.sort_by_cached_key(|name| name.as_str());
        let arenas = arena.file().arenas().map(ArenaDecl::name).collect();
        Some(RunNames { arenas, symbols, nodes, states })
    }
}
