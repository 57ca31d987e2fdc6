//! Single steps, read straight from the arena as it is declared.
//!
//! The stepper uses them, and so does the replay of every run that an engine finds.

use index_vec::{IndexSlice, IndexVec};
use rustc_hash::FxHashMap;

use crate::behavior::budget::{Budget, Meter, Stop};
use crate::behavior::weights;
use crate::reduction::{
    Buckets, Circuit, ClosedArena, Logic, MachineId, NodeId, StateId, Symbol, SymbolSet,
    Transition, sorted, sorted_small,
};

type States = IndexSlice<NodeId, [StateId]>;

/// A closed arena, indexed for stepping.
pub(crate) struct Stepper<'a> {
    closed: &'a ClosedArena,
    predecessors: Buckets<NodeId, NodeId>,
    /// The positions of each state's transitions in their machine.
    leaving: IndexVec<MachineId, Buckets<StateId>>,
}

impl<'a> Stepper<'a> {
    pub fn new(closed: &'a ClosedArena) -> Stepper<'a> {
        let arena = &closed.arena;
        let leaving = (arena.machines.iter()).map(|machine| {
            Buckets::positions(machine.state_count(), &machine.transitions, |t| t.from)
        });
        Stepper {
            closed,
            predecessors: Buckets::new(
                arena.nodes.len(),
                arena.links.iter().map(|l| (l.to, l.from)),
            ),
            leaving: leaving.collect(),
        }
    }

    /// What the predecessors of `node` emit.
    pub fn heard(&self, states: &States, node: NodeId) -> SymbolSet {
        let emitted = |&from: &NodeId| self.closed.arena.machine_of(from).output(states[from]);
        sorted_small(self.predecessors.get(node).iter().flat_map(emitted).copied())
    }

    /// The transitions of `node` whose guards hold, each with its position in the machine.
    /// `label` must be sorted. Without any for some node, there is no step with that label.
    pub fn enabled<'s>(
        &'s self,
        states: &States,
        label: &'s [Symbol],
        node: NodeId,
    ) -> impl Iterator<Item = (usize, Transition)> + use<'s, 'a> {
        let (machine, heard) = (self.closed.arena.machine_of(node), self.heard(states, node));
        self.leaving(node, states[node]).filter(move |(_, transition)| {
            let is_present =
                |symbol| [label, &heard].iter().any(|set| set.binary_search(&symbol).is_ok());
            machine.is_enabled(transition.label, is_present)
        })
    }

    /// The nodes that have no transition to take under this label.
    pub fn blocked(&self, states: &States, label: &[Symbol]) -> Vec<NodeId> {
        states
            .indices()
            .filter(|&node| self.enabled(states, label, node).next().is_none())
            .collect()
    }

    /// Whether a step with this label joins the two.
    pub fn is_step(&self, from: &States, label: &[Symbol], to: &States) -> bool {
        label.iter().all(|symbol| self.closed.inputs.binary_search(symbol).is_ok())
            && from
                .indices()
                .all(|node| self.enabled(from, label, node).any(|(_, t)| t.to == to[node]))
    }

    /// The label with which there is a step and that keeps most to `wanted`, the earlier inputs
    /// first. It agrees with `wanted` on the input `kept`. `None` if there is no such step.
    pub fn nearest_label(
        &self,
        states: &States,
        wanted: &[Symbol],
        kept: Option<Symbol>,
        budget: &Budget,
    ) -> Result<Option<SymbolSet>, Stop> {
        let inputs = &self.closed.inputs;
        let wanted =
            sorted_small(wanted.iter().copied().filter(|s| inputs.binary_search(s).is_ok()));
        Meter::unlimited(budget).spend(weights::NODE_MOVES.of(states.len()))?;
        if self.blocked(states, &wanted).is_empty() {
            return Ok(Some(wanted));
        }
        let circuit = &mut Circuit::default();
        let supplied: FxHashMap<_, _> = inputs.iter().map(|&s| (s, circuit.variable())).collect();
        for node in states.indices() {
            let (machine, heard) = (self.closed.arena.machine_of(node), self.heard(states, node));
            let present = |circuit: &mut Circuit, symbol| match supplied.get(&symbol) {
                Some(&wire) if heard.binary_search(&symbol).is_err() => wire,
                _ => circuit.constant(heard.binary_search(&symbol).is_ok()),
            };
            let guards: Vec<_> = (self.leaving(node, states[node]))
                .map(|(_, t)| machine.condition(t.label).evaluate(circuit, present))
                .collect();
            circuit.require_any(&guards);
        }
        let meter = &mut Meter::new(budget);
        let mut pay = |assignments| meter.spend(weights::SAT_ASSIGNMENTS.of(assignments));
        let as_wanted = |s: Symbol| if wanted.contains(&s) { supplied[&s] } else { !supplied[&s] };
        kept.filter(|s| supplied.contains_key(s))
            .into_iter()
            .for_each(|s| circuit.require(as_wanted(s)));
        if !circuit.solve(&[], &mut pay)? {
            return Ok(None);
        }
        let mut label = SymbolSet::new();
        for &input in inputs {
            let is_possible = circuit.solve(&[as_wanted(input)], &mut pay)?;
            let settled = circuit.is(&as_wanted(input), is_possible);
            circuit.require(settled);
            label.extend((settled == supplied[&input]).then_some(input));
        }
        Ok(Some(label))
    }

    /// For each input, what [`Stepper::nearest_label`] gives if it is flipped in `label`, with which
    /// there must be a step. Only the nodes that read an input can object, so only those are asked.
    pub fn flipped_labels(
        &self,
        states: &States,
        label: &[Symbol],
        budget: &Budget,
    ) -> Result<Vec<Option<SymbolSet>>, Stop> {
        let mut readers: FxHashMap<Symbol, Vec<NodeId>> = FxHashMap::default();
        for node in states.indices() {
            let machine = self.closed.arena.machine_of(node);
            let read = self.leaving(node, states[node]).flat_map(|(_, it)| machine.set(it.label));
            sorted(read)
                .into_iter()
                .for_each(|&symbol| readers.entry(symbol).or_default().push(node));
        }
        let meter = &mut Meter::unlimited(budget);
        let flip = |&input: &Symbol| {
            let mut wanted = SymbolSet::from_slice(label);
            match wanted.binary_search(&input) {
                Ok(at) => _ = wanted.remove(at),
                Err(at) => wanted.insert(at, input),
            }
            let readers = readers.get(&input).map_or(&[][..], Vec::as_slice);
            meter.spend(weights::NEIGHBORS.of(readers.len() + wanted.len()))?;
            if readers.iter().all(|&node| self.enabled(states, &wanted, node).next().is_some()) {
                return Ok(Some(wanted));
            }
            self.nearest_label(states, &wanted, Some(input), budget)
        };
        self.closed.inputs.iter().map(flip).collect()
    }

    fn leaving(&self, node: NodeId, state: StateId) -> impl Iterator<Item = (usize, Transition)> {
        let transitions = &self.closed.arena.machine_of(node).transitions;
        let positions = self.leaving[self.closed.arena.nodes[node]].get(state);
        positions.iter().map(|&at| (at as usize, transitions[at as usize]))
    }
}
