//! What the nodes do in reachable states: which transitions they take, where they have none, and
//! where they have two by accident.

use index_vec::IndexVec;

use super::results::Usage;
use super::step::Stepper;
use super::system::{Compiled, Component, GuardQuestions, InputId, Moment, Slot};
use crate::behavior::budget::Cancelled;
use crate::reduction::{
    Circuit, ClosedArena, Guard, Logic, MachineId, NodeId, StateId, Symbol, SymbolSet, Wire, sorted,
};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Coverage {
    /// For each transition of each machine, whether some node takes it in some step. `None` if the
    /// reachable states are not known. Then the only blocks are those that would force an input,
    /// and, without any input to blame, those that were too hard to rule out.
    pub taken: Option<IndexVec<MachineId, Vec<bool>>>,
    /// One for each node and each of its states in which it can be left without a transition.
    pub blocks: Vec<Block>,
    /// At most one for each node and each of its states.
    pub overlaps: Vec<Overlap>,
}

/// A state in which a node has no transition under some label.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Block {
    pub node: NodeId,
    pub state: StateId,
    /// Such a label.
    pub inputs: SymbolSet,
    /// If another label gives a step there: the inputs to blame, each with whether it is supplied.
    /// The outside can then never do that, which is an assumption that nobody wrote down.
    pub ruled_out: Vec<(Symbol, bool)>,
    /// Whether the state has no transition at all, which is how a machine ends on purpose.
    pub is_dead_end: bool,
}

/// Two transitions with different guards and targets that a node can both take in one step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Overlap {
    pub node: NodeId,
    /// Their positions in the machine, in order.
    pub transitions: [usize; 2],
    /// The symbols of their guards that are present then.
    pub present: SymbolSet,
}

impl Coverage {
    pub(super) fn new(closed: &ClosedArena, compiled: &Compiled, usage: &Usage) -> Coverage {
        let (arena, stepper) = (&closed.arena, Stepper::new(closed));
        let mut taken: IndexVec<MachineId, _> =
            arena.machines.iter().map(|machine| vec![false; machine.transitions.len()]).collect();
        let mut coverage = Coverage::default();
        for (node, &id) in arena.nodes.indices().zip(&compiled.components[0]) {
            let flags = taken[arena.nodes[node]].iter_mut().zip(&usage.taken[id]);
            flags.for_each(|(by_any, by_this)| *by_any |= by_this);
            let (component, machine) = (&compiled.system.components[id], arena.machine_of(node));
            for gap in usage.blocked[id].iter().flatten() {
                let Moment { state, label } = &gap.moment;
                let is_heard = |slot: Slot| component.reads[slot].is_emitted(state);
                let mut block = Block::new(compiled, node, state[id], label, is_heard);
                block.ruled_out.retain(|_| gap.is_avoidable);
                coverage.blocks.push(block);
            }
            for (moment, transitions) in usage.overlaps[id].iter().flatten() {
                let heard = stepper.heard(&compiled.tuple(&moment.state), node);
                let inputs = compiled.symbols(&moment.label);
                let read =
                    transitions.iter().flat_map(|&at| machine.set(machine.transitions[at].label));
                let present = read.filter(|it| heard.contains(it) || inputs.contains(it));
                let present = sorted(present.copied()).into();
                coverage.overlaps.push(Overlap { node, transitions: *transitions, present });
            }
        }
        Coverage { taken: Some(taken), ..coverage }
    }

    /// Looks at each node alone, as if it could take any transition and hear anything from its sources.
    pub(super) fn of_nodes_alone(
        closed: &ClosedArena,
        compiled: &Compiled,
        questions: &mut GuardQuestions,
    ) -> Result<Coverage, Cancelled> {
        let mut coverage = Coverage::default();
        for (node, &id) in closed.arena.nodes.indices().zip(&compiled.components[0]) {
            let component = &compiled.system.components[id];
            if !component.can_force_inputs() {
                continue;
            }
            let machine = closed.arena.machine_of(node);
            for (state, _) in machine.reachable().iter_enumerated().filter(|it| *it.1) {
                match avoidable_gap(component, state, questions)? {
                    AvoidableGap::Found { label, heard } => {
                        let is_heard = |slot: Slot| heard.binary_search(&slot).is_ok();
                        coverage.blocks.push(Block::new(compiled, node, state, &label, is_heard));
                    }
                    AvoidableGap::Absent => {}
                    AvoidableGap::Unknown => {
                        let (inputs, ruled_out) = Default::default();
                        coverage.blocks.push(Block {
                            node,
                            state,
                            inputs,
                            ruled_out,
                            is_dead_end: false,
                        });
                    }
                }
            }
        }
        Ok(coverage)
    }
}

impl Block {
    fn new(
        compiled: &Compiled,
        node: NodeId,
        state: StateId,
        label: &[InputId],
        is_heard: impl Fn(Slot) -> bool,
    ) -> Block {
        let component = &compiled.system.components[compiled.components[0][node.index()]];
        let input = |slot: Slot| component.reads[slot].inputs.first().filter(|_| !is_heard(slot));
        let is_supplied = |input: &InputId| label.binary_search(input).is_ok();
        let is_present = |slot| is_heard(slot) || input(slot).is_some_and(is_supplied);
        let reasons = any_guard(component, state).reasons(is_present, |slot| input(slot).is_some());
        let blamed = reasons.into_iter().filter_map(input);
        let ruled_out = sorted(blamed.map(|it| (compiled.inputs[*it].symbol, is_supplied(it))));
        let is_dead_end = component.table.moves(state).is_empty();
        Block { node, state, inputs: compiled.symbols(label), ruled_out, is_dead_end }
    }
}

/// Holds if the component has a move from `state`.
fn any_guard(component: &Component, state: StateId) -> Guard<Slot> {
    let table = &component.table;
    Guard::any(table.moves(state).iter().map(|step| table.guards[step.guard].clone()))
}

/// A label that leaves a component without a move, although another would give it one.
enum AvoidableGap {
    /// With the slots that the component hears then. Both are sorted.
    Found {
        label: Vec<InputId>,
        heard: Vec<Slot>,
    },
    Absent,
    /// It is too hard to say whether there is one.
    Unknown,
}

fn avoidable_gap(
    component: &Component,
    state: StateId,
    questions: &mut GuardQuestions,
) -> Result<AvoidableGap, Cancelled> {
    let guard = any_guard(component, state);
    let (slots, circuit) = (guard.symbols(), &mut Circuit::preferring_false());
    // Whether each slot is heard, and whether each of the two labels supplies it.
    let wires = slots.iter().map(|&slot| &component.reads[slot]).map(|signal| {
        [signal.emitters.is_empty(), signal.inputs.is_empty(), signal.inputs.is_empty()]
            .map(|is_absent| if is_absent { Wire::FALSE } else { circuit.variable() })
    });
    let wires: Vec<[Wire; 3]> = wires.collect();
    let [blocks, moves] = [1, 2].map(|label| {
        guard.evaluate(circuit, |circuit, slot| {
            let own = &wires[slots.partition_point(|&other| other < slot)];
            circuit.or(&own[0], &own[label])
        })
    });
    match questions.ask(2 * guard.terms().len(), |pay| circuit.solve(&[!blocks, moves], pay))? {
        Some(true) => {}
        Some(false) => return Ok(AvoidableGap::Absent),
        None => return Ok(AvoidableGap::Unknown),
    }
    let [heard, supplied] = [0, 1].map(|at| -> Vec<Slot> {
        slots.iter().zip(&wires).filter(|(_, own)| circuit.value(own[at])).map(|it| *it.0).collect()
    });
    let label = supplied.iter().flat_map(|&slot| &component.reads[slot].inputs);
    Ok(AvoidableGap::Found { label: sorted(label.copied()), heard })
}
