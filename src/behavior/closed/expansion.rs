//! A closed arena as one machine.

use super::explicit::{self, StateGraph};
use super::system::{Compiled, InputId};
use crate::behavior::budget::{Budget, Meter, Stop};
use crate::behavior::explore::{Expansion, Scope, Tuples};
use crate::behavior::weights;
use crate::reduction::{
    Buckets, ClosedArena, Machine, Partition, SetTable, StateId, SymbolKind, SymbolSet, Transition,
    sorted,
};

/// With one guarded transition for each pair of states that a step joins, and with the outputs that
/// count. `minimize` merges the states that behave alike, and keeps the first of each class.
pub(crate) fn expand(
    closed: &ClosedArena,
    scope: Scope,
    minimize: bool,
    budget: &Budget,
) -> Result<Expansion, Stop> {
    explore(closed, scope, minimize, budget, &mut Meter::for_expansion(budget))
}

/// The reachable expansion, where a small budget also allows only little work.
pub(crate) fn expand_briefly(closed: &ClosedArena, budget: &Budget) -> Result<Expansion, Stop> {
    explore(closed, Scope::Reachable, false, budget, &mut Meter::new(budget))
}

fn explore(
    closed: &ClosedArena,
    scope: Scope,
    minimize: bool,
    budget: &Budget,
    meter: &mut Meter,
) -> Result<Expansion, Stop> {
    let compiled = match scope {
        Scope::Reachable => Compiled::whole(closed, budget)?,
        Scope::All => Compiled::whole(&closed.starting_anywhere(), budget)?,
    };
    let graph = StateGraph::explore(&compiled.system, usize::MAX, meter)?;
    let shown: Vec<_> =
        compiled.outputs[0].iter().filter(|(port, _)| closed.shows(port.symbol)).collect();
    let size =
        closed.arena.nodes.len() + shown.iter().map(|(_, signal)| signal.size()).sum::<usize>();
    meter.spend(weights::GRAPH_PASS.of(graph.len().saturating_mul(size)))?;
    let outputs = |vertex| -> SymbolSet {
        let state = graph.state(vertex);
        shown
            .iter()
            .filter(|(_, signal)| signal.is_emitted(&state))
            .map(|(port, _)| port.symbol)
            .collect()
    };
    let classes = if minimize {
        let looks: Partition = Partition::by_key(graph.vertices().map(outputs));
        explicit::state_classes(
            &graph,
            &looks.class_of.iter().map(|c| c.index()).collect::<Vec<_>>(),
            meter,
        )?
    } else {
        Partition::by_key(graph.vertices())
    };
    let symbol = |input: InputId| compiled.inputs[input].symbol;
    let mut machine = explicit::guarded_machine(&graph, &classes, outputs, symbol, meter)?;

    let is_initial = |&vertex: &_| {
        let tuple = compiled.tuple(&graph.state(vertex));
        tuple
            .indices()
            .all(|node| closed.arena.machine_of(node).initial.binary_search(&tuple[node]).is_ok())
    };
    let starts = graph.vertices().take(graph.initial_count).filter(is_initial);
    machine.initial = sorted(starts.map(|vertex| StateId::from_foreign(classes.class_of[vertex])));
    let first = classes.first_members();
    let tuples = Tuples::new(move |state| compiled.tuple(&graph.state(first.raw[state.index()])));
    Ok(Expansion { machine, tuples })
}

/// The machine without guards that has a transition for each subset of `inputs` under which one of
/// this machine's holds. That is how an Aldebaran file has it.
pub(crate) fn list_labels<S: SymbolKind>(
    machine: &Machine<S>,
    inputs: &[S],
    budget: &Budget,
) -> Result<Machine<S>, Stop> {
    let meter = &mut Meter::for_expansion(budget);
    let count = 1_usize.checked_shl(inputs.len() as u32).ok_or(Stop::Exhausted)?;
    let mut sets = SetTable::default();
    let outputs = machine
        .outputs
        .indices()
        .map(|state| sets.intern(machine.output(state).to_vec()))
        .collect();
    let mut listed: Vec<_> = Vec::new();
    for label in sorted(machine.transitions.iter().map(|t| t.label)) {
        let terms = machine.condition(label).terms().len();
        meter.spend(weights::GRAPH_PASS.of(terms + inputs.len()).saturating_mul(count))?;
        for subset in 0..count {
            let members = || {
                inputs.iter().enumerate().filter(|(bit, _)| subset >> bit & 1 == 1).map(|(_, s)| *s)
            };
            if machine.is_enabled(label, |symbol| members().any(|member| member == symbol)) {
                meter.spend(weights::COMPILED.of(1 + inputs.len()))?;
                listed.push((label, sets.intern(members())));
            }
        }
    }
    let listed = Buckets::new(machine.sets.len(), listed.into_iter());
    let mut transitions = Vec::new();
    for transition in &machine.transitions {
        meter.spend(weights::EDGES.of(listed.get(transition.label).len()))?;
        transitions.extend(
            listed.get(transition.label).iter().map(|&label| Transition { label, ..*transition }),
        );
    }
    Ok(Machine { sets: sets.into_sets(), outputs, initial: machine.initial.clone(), transitions })
}
