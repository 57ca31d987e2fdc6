//! A closed arena with its names, and what each export must know of its nodes.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use crate::formats::folding::at_least_two;
use crate::reduction::{
    Buckets, ClosedArena, Guard, Logic, Machine, MachineId, NodeId, StateId, SymbolKind, Wire,
};
use crate::text::{Name, NameKey};

pub(crate) struct NamedArena<'a> {
    pub name: Name,
    pub closed: ClosedArena<NameKey>,
    pub node_names: IndexVec<NodeId, Name>,
    pub state_name: &'a dyn Fn(NodeId, StateId) -> Name,
}

/// The states that one state leads to, each with when it does, in the order of the transitions.
pub(super) type Exits<S = NameKey> = Vec<(StateId, Guard<S>)>;

pub(super) fn exits(machine: &Machine<NameKey>) -> IndexVec<StateId, Exits> {
    let mut grouped: IndexVec<StateId, Vec<(StateId, Vec<_>)>> =
        machine.outputs.iter().map(|_| Vec::new()).collect();
    let mut positions = FxHashMap::default();
    for transition in &machine.transitions {
        let targets = &mut grouped[transition.from];
        let position = *positions.entry((transition.from, transition.to)).or_insert_with(|| {
            targets.push((transition.to, Vec::new()));
            targets.len() - 1
        });
        targets[position].1.push(machine.condition(transition.label).into_owned());
    }
    let joined = |(to, guards)| (to, Guard::any(guards));
    grouped.into_iter().map(|targets| targets.into_iter().map(joined).collect()).collect()
}

/// False only if it is proved that some exit is always open.
pub(super) fn may_block<S: SymbolKind>(exits: &Exits<S>) -> bool {
    !Guard::rule_out(&guards(exits), |circuit, open| {
        let any = open.iter().fold(Wire::FALSE, |any, exit| circuit.or(&any, exit));
        circuit.not(&any)
    })
}

/// False only if it is proved that no two exits are open together.
pub(super) fn may_choose<S: SymbolKind>(exits: &Exits<S>) -> bool {
    exits.len() > 1
        && !Guard::rule_out(&guards(exits), |circuit, open| at_least_two(circuit, &open))
}

fn guards<S>(exits: &Exits<S>) -> Vec<&Guard<S>> {
    exits.iter().map(|(_, guard)| guard).collect()
}

/// Who emits what, and to whom.
pub(super) struct Emissions<'a> {
    closed: &'a ClosedArena<NameKey>,
    predecessors: Buckets<NodeId, NodeId>,
    states: FxHashMap<(MachineId, NameKey), Vec<StateId>>,
    emitters: FxHashMap<NameKey, Vec<NodeId>>,
}

impl<'a> Emissions<'a> {
    pub fn new(closed: &'a ClosedArena<NameKey>) -> Self {
        let arena = &closed.arena;
        let mut states: FxHashMap<_, Vec<StateId>> = FxHashMap::default();
        let mut emitted: IndexVec<MachineId, Vec<NameKey>> = IndexVec::new();
        for (id, machine) in arena.machines.iter_enumerated() {
            emitted.push(Vec::new());
            for state in machine.outputs.indices() {
                for &symbol in machine.output(state) {
                    let emitting = states.entry((id, symbol)).or_default();
                    emitted[id].extend(emitting.is_empty().then_some(symbol));
                    emitting.push(state);
                }
            }
        }
        let mut emitters: FxHashMap<_, Vec<NodeId>> = FxHashMap::default();
        for (node, &machine) in arena.nodes.iter_enumerated() {
            for &symbol in &emitted[machine] {
                emitters.entry(symbol).or_default().push(node);
            }
        }
        let links = arena.links.iter().map(|link| (link.to, link.from));
        Emissions { closed, predecessors: Buckets::new(arena.nodes.len(), links), states, emitters }
    }

    /// Those in which the node emits the symbol.
    pub fn states(&self, node: NodeId, symbol: NameKey) -> &[StateId] {
        self.states.get(&(self.closed.arena.nodes[node], symbol)).map_or(&[], Vec::as_slice)
    }

    /// All the nodes that can emit the symbol.
    pub fn emitters(&self, symbol: NameKey) -> &[NodeId] {
        self.emitters.get(&symbol).map_or(&[], Vec::as_slice)
    }

    /// Those of them that `listener` hears.
    pub fn sources(&self, listener: NodeId, symbol: NameKey) -> Vec<NodeId> {
        let predecessors = self.predecessors.get(listener).iter().copied();
        predecessors.filter(|&node| !self.states(node, symbol).is_empty()).collect()
    }

    pub fn is_input(&self, symbol: NameKey) -> bool {
        self.closed.inputs.binary_search(&symbol).is_ok()
    }
}
