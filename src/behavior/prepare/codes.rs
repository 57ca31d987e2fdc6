//! Short codes for the sets of machines that run alone.
//!
//! A step costs one bit for each symbol of the arena, and a learned or generated automaton may have
//! as many symbols as steps. A lone node's sets are never joined or cut, only compared, so the
//! binary digits of a set's number can stand in for its symbols.

use crate::behavior::rows::ones;
use crate::reduction::{Arena, Machine, NodeId, SetId, SetTable, Symbol, SymbolSet};

/// An answer with sets of symbols in it.
pub(crate) trait HasSets {
    /// Visits each of them once.
    fn for_each_set(&mut self, visit: impl FnMut(&mut SymbolSet));
}

/// What `ask` answers about the arenas. If each has just one node, it is asked about arenas over
/// the alphabet of binary digits, and its answer is decoded, so that no caller ever holds a digit.
pub(crate) fn with_short_codes<const N: usize, T: HasSets, E>(
    arenas: [&Arena; N],
    ask: impl FnOnce([&Arena; N]) -> Result<T, E>,
) -> Result<T, E> {
    if arenas.iter().any(|arena| arena.nodes.len() != 1) {
        return ask(arenas);
    }
    let mut table = SetTable::default();
    // The start reads nothing, which must also be nothing in code.
    table.intern([]);
    let mut encode = |set: &SymbolSet| -> SymbolSet {
        let number = table.intern(set.iter().copied());
        ones(&[number.raw().into()]).map(Symbol::new).collect()
    };
    let encoded = arenas.map(|arena| {
        let machine = arena.machine_of(NodeId::FIRST);
        Arena::of_machine(Machine {
            sets: machine.sets.iter().map(&mut encode).collect(),
            ..machine.clone()
        })
    });
    let sets = table.into_sets();
    let mut answer = ask(encoded.each_ref())?;
    answer.for_each_set(|code| {
        let number = SetId::new(code.iter().map(|digit| 1 << digit.index()).sum());
        code.clone_from(&sets[number]);
    });
    Ok(answer)
}
