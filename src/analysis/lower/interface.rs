//! What an arena must know of a machine to be checked against it.

use std::sync::Arc;

use crate::reduction::{Machine, SetId, Symbol, SymbolSet};
use crate::text::Name;

/// A symbol is its name's id. Parameters count down from the other end, by position, so that
/// machines can be compared whatever they call their parameters.
pub(super) fn parameter_symbol(index: u32) -> Symbol {
    Symbol::MAX - index
}

pub(in crate::analysis) fn substitute(symbol: Symbol, arguments: &[Name]) -> Symbol {
    arguments.get((Symbol::MAX - symbol) as usize).map_or(symbol, |argument| argument.id())
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::analysis) struct Interface {
    /// None if the header is broken.
    pub parameter_count: Option<usize>,
    /// Of the statements that could be read.
    pub symbols: Arc<Symbols>,
    pub has_errors: bool,
}

/// All that a machine's states emit and its transitions read, reachable or not.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Symbols {
    pub(in crate::analysis) emitted: SymbolSet,
    pub(in crate::analysis) read: SymbolSet,
}

impl Symbols {
    pub(super) fn of(machine: &Machine) -> Symbols {
        Symbols {
            emitted: union(machine, machine.outputs.iter().copied()),
            read: union(machine, machine.transitions.iter().map(|transition| transition.label)),
        }
    }

    /// There must be an argument for each parameter.
    pub(in crate::analysis) fn with_arguments(&self, arguments: &[Name]) -> Symbols {
        let fill =
            |set: &SymbolSet| sorted(set.iter().map(|&s| substitute(s, arguments)).collect());
        Symbols { emitted: fill(&self.emitted), read: fill(&self.read) }
    }

    /// In no particular order.
    pub fn emitted(&self) -> impl Iterator<Item = Name> {
        self.emitted.iter().copied().map(Name::from_id)
    }

    /// In no particular order.
    pub fn read(&self) -> impl Iterator<Item = Name> {
        self.read.iter().copied().map(Name::from_id)
    }

    pub fn emits(&self, symbol: Name) -> bool {
        self.emitted.binary_search(&symbol.id()).is_ok()
    }

    pub fn reads(&self, symbol: Name) -> bool {
        self.read.binary_search(&symbol.id()).is_ok()
    }
}

fn union(machine: &Machine, sets: impl Iterator<Item = SetId>) -> SymbolSet {
    let mut is_used = vec![false; machine.sets.len()];
    sets.for_each(|set| is_used[set as usize] = true);
    let used = machine.sets.iter().zip(is_used).filter(|(_, is_used)| *is_used);
    sorted(used.flat_map(|(set, _)| set.iter().copied()).collect())
}

fn sorted(mut set: SymbolSet) -> SymbolSet {
    set.sort_unstable();
    set.dedup();
    set
}
