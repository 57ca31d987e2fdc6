//! A state graph as a machine, with one guarded transition for each pair of states.

use std::collections::BTreeMap;

use super::graph::{CubeId, StateGraph, Vertex};
use super::split::Cube;
use crate::behavior::budget::{Meter, Stop};
use crate::behavior::closed::system::InputId;
use crate::behavior::weights;
use crate::reduction::{
    Guard, Machine, Partition, SetTable, StateId, Symbol, SymbolSet, Transition, sorted,
};

/// Each of `classes` becomes a state. They must be those of a bisimulation. None is initial yet.
pub(crate) fn guarded_machine(
    graph: &StateGraph,
    classes: &Partition<Vertex>,
    outputs: impl Fn(Vertex) -> SymbolSet,
    symbol: impl Fn(InputId) -> Symbol,
    meter: &mut Meter,
) -> Result<Machine, Stop> {
    let state = |vertex: Vertex| StateId::new(classes.class_of[vertex].index());
    let mut sets = SetTable::default();
    let mut machine = Machine::default();
    for vertex in classes.first_members() {
        let emitted = outputs(vertex);
        meter.spend(weights::COMPILED.of(1 + emitted.len()))?;
        let from = machine.outputs.push(sets.intern(emitted));
        let mut leaves: Vec<CubeId> = graph.leaves(vertex).iter().map(|edge| edge.cube).collect();
        leaves.dedup();
        let mut leading_to: BTreeMap<StateId, Vec<CubeId>> = BTreeMap::new();
        graph
            .edges(vertex)
            .for_each(|edge| leading_to.entry(state(edge.to)).or_default().push(edge.cube));
        for (to, cubes) in leading_to {
            let cubes = prime_cover(graph, &sorted(cubes), &leaves, meter)?;
            meter.spend(weights::WRITTEN_GUARD.of(cubes.iter().map(Vec::len).sum()))?;
            let conjunction = |cube: &Vec<(InputId, bool)>| {
                Guard::all(cube.iter().map(|&(input, value)| Guard::literal(symbol(input), value)))
            };
            let label = match &cubes[..] {
                [always] if always.is_empty() => sets.intern([]),
                _ => sets.intern_guard(Guard::any(cubes.iter().map(conjunction))),
            };
            machine.transitions.push(Transition { from, label, to });
        }
    }
    machine.sets = sets.into_sets();
    Ok(machine)
}

/// Few and short cubes for the union of `wanted`, which is sorted: each is widened for as long as it
/// meets no other leaf of the state's decision tree.
fn prime_cover(
    graph: &StateGraph,
    wanted: &[CubeId],
    leaves: &[CubeId],
    meter: &mut Meter,
) -> Result<Vec<Vec<(InputId, bool)>>, Stop> {
    if let [only] = wanted {
        return Ok(vec![graph.cube(*only).to_vec()]);
    }
    let clashes = |left: &Cube, right: &Cube| {
        left.iter().any(|&(input, value)| right.binary_search(&(input, !value)).is_ok())
    };
    let unwanted = || leaves.iter().filter(|leaf| wanted.binary_search(leaf).is_err());
    let mut cover: Vec<Vec<(InputId, bool)>> = Vec::new();
    for cube in wanted.iter().map(|&id| graph.cube(id)) {
        meter.spend(weights::GRAPH_PASS.of(cover.len() * cube.len()))?;
        if cover.iter().any(|prime| prime.iter().all(|it| cube.binary_search(it).is_ok())) {
            continue;
        }
        let mut prime = cube.to_vec();
        for at in (0..prime.len()).rev() {
            meter.spend(weights::GRAPH_PASS.of(leaves.len() * prime.len()))?;
            let literal = prime.remove(at);
            if !unwanted().all(|&leaf| clashes(&prime, graph.cube(leaf))) {
                prime.insert(at, literal);
            }
        }
        cover.push(prime);
    }
    Ok(cover)
}
