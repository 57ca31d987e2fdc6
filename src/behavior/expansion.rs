//! An arena as one machine.

use std::sync::Arc;

use index_vec::IndexVec;

use super::budget::{Budget, DEFAULT_MAX_STATES, Meter, Stop};
use super::codes::{HasSets, with_short_codes};
use super::kinds::Kind;
use super::network::{Part, Signals};
use super::product::{Product, ROOT, States};
use super::rows::Rows;
use crate::reduction::{
    Arena, Machine, MachineId, SetId, SetTable, StateId, SymbolSet, Transition,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    Reachable,
    All,
}

#[derive(Debug)]
pub(crate) struct Expansion {
    /// Without repeated transitions. Reachable states are numbered breadth first, and all states
    /// in the order of their tuples.
    pub machine: Machine,
    pub tuples: Tuples,
}

#[derive(Debug)]
pub(crate) struct Tuples(States);

impl Tuples {
    /// The state of each node in a state of the expansion.
    pub fn get(&self, state: StateId) -> impl Iterator<Item = StateId> {
        self.0.tuple(state.raw() + 1)
    }
}

impl HasSets for Expansion {
    fn for_each_set(&mut self, visit: impl FnMut(&mut SymbolSet)) {
        self.machine.sets.iter_mut().for_each(visit);
    }
}

pub(crate) fn expand(arena: &Arena, scope: Scope, budget: &Budget) -> Result<Expansion, Stop> {
    // A user who allows just as many states as there are expects to get their transitions too.
    let generous = budget.max_states.max(DEFAULT_MAX_STATES).saturating_mul(4);
    let meter = &mut Meter::for_states(budget, generous);
    with_short_codes([arena], |[arena]| explore(arena, scope, meter))
}

/// The reachable expansion, where a small budget also allows only little work.
pub(crate) fn expand_briefly(arena: &Arena, budget: &Budget) -> Result<Expansion, Stop> {
    explore(arena, Scope::Reachable, &mut Meter::new(budget))
}

fn explore(arena: &Arena, scope: Scope, meter: &mut Meter) -> Result<Expansion, Stop> {
    let size = |m: &Arc<Machine>| m.state_count() + m.transitions.len();
    meter.spend(8 * arena.machines.iter().map(size).sum::<usize>())?;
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
    let costs = of_nodes.clone().map(|kind| 64 + 16 * kind.symbols.len());
    meter.spend(costs.fold(0, usize::saturating_add))?;
    let mut parts: Vec<Part> =
        of_nodes.map(|kind| Part::new(kind, Vec::new(), &mut signals)).collect();
    for link in &arena.links {
        parts[link.to.index()].sources.push(link.from.raw());
    }

    let mut product = Product::new(&parts, signals.words(), meter)?;
    let mut observations = Rows::new(signals.words());
    let mut sets = SetTable::default();
    // The label and the output that each observation stands for.
    let mut meanings: Vec<(SetId, SetId)> = Vec::new();
    let mut machine = Machine::default();
    let mut edges = Vec::new();
    let mut state = ROOT;
    while (state as usize) < product.states.len() {
        product.successors(state, &mut observations, &mut edges, meter)?;
        for id in meanings.len()..observations.len() {
            let step = signals.decode(observations.get(id as u32));
            meter.spend(512 + 16 * (step.inputs.len() + step.outputs.len()))?;
            meanings.push((sets.intern(step.inputs), sets.intern(step.outputs)));
        }
        machine.outputs.resize(product.states.len() - 1, SetId::FIRST);
        for edge in &edges {
            let (label, output) = meanings[edge.observation as usize];
            let to = StateId::from_raw(edge.to - 1);
            machine.outputs[to] = output;
            match state.checked_sub(1).map(StateId::from_raw) {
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
    Ok(Expansion { machine, tuples: Tuples(product.states) })
}

fn is_initial(arena: &Arena, tuple: impl Iterator<Item = StateId>) -> bool {
    arena
        .nodes
        .indices()
        .zip(tuple)
        .all(|(node, s)| arena.machine_of(node).initial.binary_search(&s).is_ok())
}
