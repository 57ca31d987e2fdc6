//! Directed graphs of machines.

use std::sync::Arc;

use index_vec::IndexVec;
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::ids::{MachineId, NodeId, StateId, Symbol, SymbolKind};
use super::machine::Machine;
use super::sets::SymbolSet;
use super::sorted::sorted_small;

/// A state of each node.
pub(crate) type Tuple = IndexVec<NodeId, StateId>;

/// An edge without a label. In an arena, `to` hears what `from` emits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Link<N = NodeId> {
    pub from: N,
    pub to: N,
}

impl Link {
    /// Orders as the link does, in one comparison.
    #[inline]
    pub fn sort_key(&self) -> u64 {
        u64::from(self.from.raw()) << 32 | u64::from(self.to.raw())
    }
}

/// Nodes that each run a machine over symbols of the kind `S`, and the links between them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Arena<S = Symbol> {
    /// With their arguments filled in. Many nodes may run one machine.
    pub machines: IndexVec<MachineId, Arc<Machine<S>>>,
    /// The machine that each node runs.
    pub nodes: IndexVec<NodeId, MachineId>,
    /// Sorted, without repeats or self-loops.
    pub links: Vec<Link>,
}

impl<S> Arena<S> {
    /// The arena whose only node runs `machine`.
    pub fn of_machine(machine: Machine<S>) -> Self {
        let (machines, nodes) = (vec![Arc::new(machine)].into(), vec![MachineId::FIRST].into());
        Arena { machines, nodes, links: Vec::new() }
    }

    /// The machine that `node` runs.
    pub fn machine_of(&self, node: NodeId) -> &Machine<S> {
        &self.machines[self.nodes[node]]
    }
}

/// An arena into which only its inputs come from outside. Its nodes wait for what they need.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ClosedArena<S = Symbol> {
    pub arena: Arena<S>,
    pub inputs: SymbolSet<S>,
    /// The symbols that count for its behavior. With `None`, all do.
    pub outputs: Option<SymbolSet<S>>,
}

impl<S: SymbolKind> ClosedArena<S> {
    /// Whether it counts for its behavior that a node emits the symbol.
    pub fn shows(&self, symbol: S) -> bool {
        self.outputs.as_ref().is_none_or(|outputs| outputs.binary_search(&symbol).is_ok())
    }

    /// The arena in which these symbols count too.
    pub fn showing(mut self, symbols: impl IntoIterator<Item = S>) -> Self {
        self.outputs = self.outputs.map(|outputs| sorted_small(outputs.into_iter().chain(symbols)));
        self
    }

    /// The arena that may start in any tuple of states.
    pub fn starting_anywhere(&self) -> Self {
        let mut closed = self.clone();
        for machine in &mut closed.arena.machines {
            Arc::make_mut(machine).initial = machine.outputs.indices().collect();
        }
        closed
    }
}

/// How many tuples of states there are, given the number of states of each node.
pub(crate) fn state_product(counts: impl IntoIterator<Item = usize>) -> BigUint {
    let mut exponents: FxHashMap<usize, u32> = FxHashMap::default();
    counts.into_iter().for_each(|count| *exponents.entry(count).or_default() += 1);
    exponents.into_iter().map(|(count, exponent)| BigUint::from(count).pow(exponent)).product()
}
