//! What an arena must know of a machine to be checked against it.

use std::sync::Arc;

use index_vec::{IndexVec, index_vec};

use crate::analysis::model::TemplateSymbol;
use crate::reduction::{Machine, SetId, SymbolSet, sorted_small};
use crate::text::Name;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::analysis) struct Interface {
    /// None if the header is broken.
    pub parameter_count: Option<usize>,
    /// Of the statements that could be read.
    pub symbols: Arc<Symbols>,
    pub has_errors: bool,
    /// Whether it says `when` or `otherwise`.
    pub has_guards: bool,
}

/// All that a machine's states emit and its transitions read, reachable or not.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Symbols {
    emitted: SymbolSet<TemplateSymbol>,
    read: SymbolSet<TemplateSymbol>,
}

impl Symbols {
    pub(super) fn of(machine: &Machine<TemplateSymbol>) -> Symbols {
        Symbols {
            emitted: union(machine, machine.outputs.iter().copied()),
            read: union(machine, machine.transitions.iter().map(|transition| transition.label)),
        }
    }

    /// There must be an argument for each parameter.
    pub(in crate::analysis) fn with_arguments(&self, arguments: &[Name]) -> Symbols {
        let fill = |set: &[TemplateSymbol]| sorted_small(set.iter().map(|s| s.filled(arguments)));
        Symbols { emitted: fill(&self.emitted), read: fill(&self.read) }
    }

    /// In no particular order.
    pub fn emitted(&self) -> impl ExactSizeIterator<Item = Name> {
        self.emitted.iter().map(|symbol| symbol.name(&[]))
    }

    /// In no particular order.
    pub fn read(&self) -> impl ExactSizeIterator<Item = Name> {
        self.read.iter().map(|symbol| symbol.name(&[]))
    }

    pub fn emits(&self, symbol: Name) -> bool {
        self.emitted.binary_search(&TemplateSymbol::of_name(symbol)).is_ok()
    }

    pub fn reads(&self, symbol: Name) -> bool {
        self.read.binary_search(&TemplateSymbol::of_name(symbol)).is_ok()
    }
}

fn union(
    machine: &Machine<TemplateSymbol>,
    sets: impl Iterator<Item = SetId>,
) -> SymbolSet<TemplateSymbol> {
    let mut is_used: IndexVec<SetId, bool> = index_vec![false; machine.sets.len()];
    sets.for_each(|set| is_used[set] = true);
    let used = machine.sets.iter().zip(is_used).filter(|(_, is_used)| *is_used);
    sorted_small(used.flat_map(|(set, _)| set.iter().copied()))
}
