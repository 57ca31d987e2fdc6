//! An arena whose states are numbered by their names, and the way back.

use std::sync::Arc;

use index_vec::{IndexVec, index_vec};

use crate::behavior::closed::in_step::{Group, Network};
use crate::reduction::{
    ClassId, ClosedArena, Machine, MachineId, Merge, NodeId, Partition, StateId, Symbol,
    Transition, sorted,
};
use crate::text::Name;

/// Of each machine that an arena names.
pub(in crate::analysis) type StateNames = Vec<IndexVec<StateId, Name>>;

/// The alphabetical place of each state.
pub(super) type Places = IndexVec<StateId, StateId>;

/// The arena may be what a merge of classes leaves.
#[derive(Debug)]
pub(super) struct Aligned {
    pub network: Network,
    pub classes: Vec<Group>,
    pub class_merge: Merge,
    /// The id that each node is declared with.
    pub declared: IndexVec<NodeId, NodeId>,
    pub declared_count: usize,
    pub symbols: Arc<IndexVec<Symbol, Name>>,
    places: IndexVec<MachineId, Arc<Places>>,
    same_names: IndexVec<MachineId, ClassId>,
}

impl Aligned {
    pub fn new(
        mut closed: ClosedArena,
        symbols: &IndexVec<Symbol, Name>,
        names: &StateNames,
        machine_of: IndexVec<MachineId, usize>,
    ) -> Aligned {
        let keys = names.iter().map(|names| sorted(names.iter().map(|name| name.key())));
        let same: Partition = Partition::by_key(keys);
        let same_names: IndexVec<MachineId, ClassId> =
            machine_of.iter().map(|&machine| same.class_of.raw[machine]).collect();
        let places: Vec<Arc<Places>> = names.iter().map(|it| Arc::new(places(it))).collect();
        let places: IndexVec<MachineId, _> =
            machine_of.iter().map(|&machine| Arc::clone(&places[machine])).collect();
        for (machine, places) in closed.arena.machines.iter_mut().zip(&places) {
            if !places.raw.is_sorted() {
                *machine = Arc::new(renumbered(machine, places));
            }
        }
        let declared: IndexVec<NodeId, NodeId> = closed.arena.nodes.indices().collect();
        Aligned {
            network: Network::new(closed, same_names.clone()),
            classes: Vec::new(),
            class_merge: Merge::new(declared.len(), &[], &[]),
            declared_count: declared.len(),
            declared,
            symbols: Arc::new(symbols.clone()),
            places,
            same_names,
        }
    }

    /// The arena as declared must be this one.
    pub fn after(&self, classes: Vec<Group>, class_merge: Merge) -> Aligned {
        let ClosedArena { arena, inputs, outputs } = self.network.closed();
        let (inputs, outputs) = (inputs.clone(), outputs.clone());
        let closed = ClosedArena { arena: arena.merged(&class_merge), inputs, outputs };
        Aligned {
            network: Network::new(closed, self.same_names.clone()),
            declared: class_merge.kept().collect(),
            declared_count: self.declared_count,
            classes,
            class_merge,
            symbols: Arc::clone(&self.symbols),
            places: self.places.clone(),
            same_names: self.same_names.clone(),
        }
    }

    pub fn places(&self, node: NodeId) -> &Arc<Places> {
        &self.places[self.network.closed().arena.nodes[node]]
    }
}

fn places(names: &IndexVec<StateId, Name>) -> Places {
    let mut order: Places = names.indices().collect();
    order.sort_by_cached_key(|&state| names[state].as_str());
    let mut places = index_vec![StateId::FIRST; names.len()];
    order.iter_enumerated().for_each(|(place, &state)| places[state] = place);
    places
}

pub(super) fn renumbered(machine: &Machine, places: &Places) -> Machine {
    let mut outputs = machine.outputs.clone();
    machine.outputs.iter().zip(places).for_each(|(&output, &place)| outputs[place] = output);
    let transition = |t: &Transition| Transition { from: places[t.from], to: places[t.to], ..*t };
    Machine {
        sets: machine.sets.clone(),
        outputs,
        initial: sorted(machine.initial.iter().map(|&state| places[state])),
        transitions: machine.transitions.iter().map(transition).collect(),
    }
}
