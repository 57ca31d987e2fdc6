//! A closed arena whose states can be compared between nodes, and who hears what in it.

use std::collections::BTreeMap;

use index_vec::IndexVec;

use crate::reduction::{
    Buckets, ClassId, ClosedArena, Machine, MachineId, NodeId, StateId, Symbol, sorted,
};

/// Sorted, and of two nodes or more.
pub(crate) type Group = Vec<NodeId>;

/// The states that emit each symbol, sorted.
pub(super) type Emissions = BTreeMap<Symbol, Vec<StateId>>;

#[derive(Debug)]
pub(crate) struct Network {
    pub(super) closed: ClosedArena,
    state_names: IndexVec<MachineId, ClassId>,
    emissions: IndexVec<MachineId, Emissions>,
    reads: IndexVec<MachineId, Vec<Symbol>>,
    pub(super) sources: Buckets<NodeId, NodeId>,
    pub(super) listeners: Buckets<NodeId, NodeId>,
}

impl Network {
    /// Two machines have the same entry in `state_names` if their states have the same names, and
    /// must then number them alike. The arena's `outputs` must include what its assertions name.
    pub fn new(closed: ClosedArena, state_names: IndexVec<MachineId, ClassId>) -> Network {
        let (arena, count) = (&closed.arena, closed.arena.nodes.len());
        let reads = |machine: &Machine| {
            let labels = sorted(machine.transitions.iter().map(|transition| transition.label));
            sorted(labels.into_iter().flat_map(|label| machine.set(label)).copied())
        };
        Network {
            emissions: arena.machines.iter().map(|machine| emissions(machine)).collect(),
            reads: arena.machines.iter().map(|machine| reads(machine)).collect(),
            sources: Buckets::new(count, arena.links.iter().map(|link| (link.to, link.from))),
            listeners: Buckets::new(count, arena.links.iter().map(|link| (link.from, link.to))),
            state_names,
            closed,
        }
    }

    pub fn closed(&self) -> &ClosedArena {
        &self.closed
    }

    pub(super) fn state_names(&self, node: NodeId) -> ClassId {
        self.state_names[self.closed.arena.nodes[node]]
    }

    pub(super) fn emissions(&self, node: NodeId) -> &Emissions {
        &self.emissions[self.closed.arena.nodes[node]]
    }

    /// Sorted.
    pub(super) fn reads(&self, node: NodeId) -> &[Symbol] {
        &self.reads[self.closed.arena.nodes[node]]
    }

    pub(super) fn is_input(&self, symbol: Symbol) -> bool {
        self.closed.inputs.binary_search(&symbol).is_ok()
    }

    /// The part of `emissions` that `listener` reads. It goes through the shorter of the two, so
    /// that a hub does not cost its whole alphabet for each of its links.
    pub(super) fn read_of<'a>(
        &'a self,
        listener: NodeId,
        emissions: &'a Emissions,
    ) -> impl Iterator<Item = (Symbol, &'a [StateId])> {
        let reads = self.reads(listener);
        let by_reads = reads.len() < emissions.len();
        let looked_up = reads.iter().take_while(move |_| by_reads);
        let listed = emissions.iter().take_while(move |_| !by_reads);
        (looked_up.filter_map(|symbol| emissions.get_key_value(symbol)))
            .chain(listed.filter(|(symbol, _)| reads.binary_search(symbol).is_ok()))
            .map(|(&symbol, states)| (symbol, &states[..]))
    }
}

/// For each symbol, all the states that are given with it.
pub(super) fn united<'a>(parts: impl Iterator<Item = (Symbol, &'a [StateId])>) -> Emissions {
    let mut all = Emissions::new();
    parts.for_each(|(symbol, states)| all.entry(symbol).or_default().extend(states));
    all.into_iter().map(|(symbol, states)| (symbol, sorted(states))).collect()
}

fn emissions(machine: &Machine) -> Emissions {
    let mut emissions = Emissions::new();
    for state in machine.outputs.indices() {
        machine.output(state).iter().for_each(|&it| emissions.entry(it).or_default().push(state));
    }
    emissions
}
