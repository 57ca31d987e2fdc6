//! Attractors, as the components of a state graph that no step leaves.

use std::cmp::Reverse;

use index_vec::{IndexVec, index_vec};

use super::components::for_each_component;
use super::graph::{StateGraph, Vertex};
use crate::behavior::budget::{Meter, Stop};
use crate::behavior::closed::results::{Attractor, Attractors, MOST_LISTED_STATES, listing_order};
use crate::behavior::closed::system::State;
use crate::behavior::weights;

/// The `limit` attractors with the largest basins.
pub(crate) fn attractors(
    graph: &StateGraph,
    limit: usize,
    meter: &mut Meter,
) -> Result<Attractors<State>, Stop> {
    meter.spend(weights::COMPONENTS.of(graph.len() + graph.edge_count()))?;
    let successors = |vertex| graph.edges(vertex).map(|edge| edge.to);
    let mut is_done: IndexVec<Vertex, bool> = index_vec![false; graph.len()];
    let mut bottom: Vec<Vec<Vertex>> = Vec::new();
    for_each_component(graph.len(), graph.vertices(), successors, |component| {
        if component.iter().flat_map(|&vertex| successors(vertex)).all(|to| !is_done[to]) {
            bottom.push(component.to_vec());
        }
        component.iter().for_each(|&vertex| is_done[vertex] = true);
    });

    let predecessors = graph.predecessors();
    let mut last_visitor: IndexVec<Vertex, usize> = index_vec![usize::MAX; graph.len()];
    let mut basin = |number: usize, members: &[Vertex], meter: &mut Meter| {
        let (mut pending, mut count) = (vec![members[0]], 0_usize);
        while let Some(vertex) = pending.pop() {
            if std::mem::replace(&mut last_visitor[vertex], number) != number {
                meter.spend(weights::GRAPH_PASS.of(1 + predecessors.get(vertex).len()))?;
                count += usize::from(vertex < graph.initial_count);
                pending.extend(predecessors.get(vertex));
            }
        }
        Ok(count)
    };
    let mut found = Vec::new();
    for (number, members) in bottom.into_iter().enumerate() {
        found.push((meter.share(1, |meter| basin(number, &members, meter))?, members));
    }
    found.sort_by_key(|(basin, members)| (Reverse(*basin), members.len()));

    let describe = |(basin, members): (Option<usize>, Vec<Vertex>)| {
        let first = members.iter().min_by_key(|&&vertex| listing_order(&graph.state(vertex)));
        let mut listed: Vec<Vertex> = first.copied().into_iter().collect();
        for at in 0..members.len().min(MOST_LISTED_STATES) {
            for to in successors(listed[at]) {
                if listed.len() < MOST_LISTED_STATES && !listed.contains(&to) {
                    listed.push(to);
                }
            }
        }
        Attractor {
            size: members.len().into(),
            basin: basin.map(Into::into),
            states: listed.into_iter().map(|vertex| graph.state(vertex)).collect(),
            is_cycle: members.iter().all(|&vertex| graph.successors(vertex).len() == 1),
        }
    };
    let list = found.into_iter().take(limit.saturating_add(1)).map(describe).collect();
    Ok(Attractors::new(list, limit, false))
}
