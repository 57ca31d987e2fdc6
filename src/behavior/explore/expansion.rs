//! An arena as one machine.

use std::sync::Arc;

use index_vec::IndexVec;

use super::part::Part;
use super::product::{ObservationId, Product};
use super::signals::Signals;
use super::states::{ROOT, TupleId};
use crate::behavior::budget::{Budget, Meter, Stop};
use crate::behavior::prepare::{HasSets, Kind, with_short_codes};
use crate::behavior::rows::Rows;
use crate::behavior::weights;
use crate::reduction::{
    Arena, Machine, MachineId, SetId, SetTable, StateId, SymbolSet, Transition, Tuple,
};

/// Which tuples of states an expansion has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    Reachable,
    All,
}

/// An arena as one machine, and the nodes' states in each of its own.
pub(crate) struct Expansion {
    /// Without repeated transitions. Reachable states are numbered breadth first, and all states
    /// in the order of their tuples.
    pub machine: Machine,
    pub tuples: Tuples,
}

/// The states of an expansion, unpacked on demand.
pub(crate) struct Tuples(Box<dyn Fn(StateId) -> Tuple + Send + Sync>);

impl Tuples {
    pub(in crate::behavior) fn new(
        unpack: impl Fn(StateId) -> Tuple + Send + Sync + 'static,
    ) -> Tuples {
        Tuples(Box::new(unpack))
    }

    /// The state of each node in a state of the expansion.
    pub fn get(&self, state: StateId) -> impl Iterator<Item = StateId> {
        self.0(state).into_iter()
    }
}

impl HasSets for Expansion {
    fn for_each_set(&mut self, visit: impl FnMut(&mut SymbolSet)) {
        self.machine.sets.iter_mut().for_each(visit);
    }
}

/// The plain expansion, with every machine as declared.
pub(crate) fn expand(arena: &Arena, scope: Scope, budget: &Budget) -> Result<Expansion, Stop> {
    let meter = &mut Meter::for_expansion(budget);
    with_short_codes([arena], |[arena]| explore(arena, scope, meter))
}

/// The reachable expansion, where a small budget also allows only little work.
pub(crate) fn expand_briefly(arena: &Arena, budget: &Budget) -> Result<Expansion, Stop> {
    explore(arena, Scope::Reachable, &mut Meter::new(budget))
}

fn explore(arena: &Arena, scope: Scope, meter: &mut Meter) -> Result<Expansion, Stop> {
    let size = |m: &Arc<Machine>| m.state_count() + m.transitions.len();
    meter.spend(weights::EXPANDED_MACHINES.of(arena.machines.iter().map(size).sum()))?;
    let kind = |machine: &Machine| match scope {
        Scope::Reachable => Kind::new(machine),
        Scope::All => {
            let initial = machine.outputs.indices().collect();
            Kind::new(&Machine { initial, ..machine.clone() })
        }
    };
    let kinds: IndexVec<MachineId, Kind> =
        arena.machines.iter().map(|machine| kind(machine)).collect();
    let mut signals = Signals::default();
    let of_nodes = arena.nodes.iter().map(|&machine| &kinds[machine]);
    let costs = of_nodes.clone().map(|kind| weights::EXPANDED_NODE.of(kind.symbols.len()));
    meter.spend(costs.fold(0, usize::saturating_add))?;
    let mut parts: Vec<Part> = of_nodes.map(|kind| Part::new(kind, &mut signals)).collect();
    for link in &arena.links {
        parts[link.to.index()].sources.push(link.from.index());
    }

    let mut product = Product::new(&parts, signals.words(), meter)?;
    let mut observations = Rows::new(signals.words());
    let mut sets = SetTable::default();
    // The label and the output that each observation stands for.
    let mut meanings: IndexVec<ObservationId, (SetId, SetId)> = IndexVec::new();
    let mut machine = Machine::default();
    let mut edges = Vec::new();
    let mut state = ROOT;
    while state < product.states.len() {
        product.successors(state, &mut observations, &mut edges, meter)?;
        for id in meanings.len()..observations.len() {
            let step = signals.decode(observations.get(id as u32));
            meter.spend(weights::EXPANDED_SETS.of(step.size()))?;
            meanings.push((sets.intern(step.inputs), sets.intern(step.outputs)));
        }
        machine.outputs.resize(product.states.len() - 1, SetId::FIRST);
        for edge in &edges {
            let (label, output) = meanings[edge.observation];
            let to = StateId::from_raw(edge.to.raw() - 1);
            machine.outputs[to] = output;
            match state.raw().checked_sub(1).map(StateId::from_raw) {
                Some(from) => machine.transitions.push(Transition { from, label, to }),
                None if is_initial(arena, product.states.tuple(edge.to)) => {
                    machine.initial.push(to);
                }
                None => {}
            }
        }
        state += 1;
    }
    machine.initial.sort_unstable();
    machine.sets = sets.into_sets();
    let states = product.states;
    let tuples = Tuples::new(move |state| states.tuple(TupleId::new(state.index() + 1)).collect());
    Ok(Expansion { machine, tuples })
}

fn is_initial(arena: &Arena, tuple: impl Iterator<Item = StateId>) -> bool {
    arena
        .nodes
        .indices()
        .zip(tuple)
        .all(|(node, s)| arena.machine_of(node).initial.binary_search(&s).is_ok())
}
