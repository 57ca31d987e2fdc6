//! A state graph as a plain transition system that reads each label one input at a time.
//!
//! A step becomes one move for each input and then one into the next state. The moves on inputs are
//! deterministic and always possible, so bisimilarity and runs are kept. The size is that of the
//! decision trees times the number of inputs, and not that of all labels.

use std::collections::VecDeque;

use super::graph::{Edge, StateGraph, Vertex};
use crate::behavior::budget::{Meter, Stop};
use crate::behavior::closed::system::InputId;
use crate::behavior::explore::ObservationId;
use crate::behavior::weights;
use crate::reduction::{Partition, StateId, Transition, refine, sorted};

/// The observations of an input that is absent, and of one that is supplied.
pub(super) const DIGITS: usize = 2;

/// State 0 leads to the initial states, and the vertices follow it in their order.
pub(super) struct Serial {
    pub state_count: usize,
    /// In order of their sources.
    pub transitions: Vec<Transition<ObservationId>>,
}

impl Serial {
    /// `inputs` are sorted, and include all that the graph depends on. A move into a vertex is
    /// labelled with its `look`, after the [`DIGITS`].
    pub fn new(
        graph: &StateGraph,
        inputs: &[InputId],
        look: &[usize],
        meter: &mut Meter,
    ) -> Result<Serial, Stop> {
        let enter = |from, to: Vertex| {
            let label = ObservationId::new(DIGITS + look[to.index()]);
            Transition { from, label, to: StateId::new(1 + to.index()) }
        };
        let mut transitions: Vec<_> =
            Vertex::range(graph.initial_count).map(|to| enter(StateId::FIRST, to)).collect();
        // The leaves under a node of a decision tree, and how many inputs have been read.
        let mut pending: VecDeque<(&[Edge], usize)> =
            graph.vertices().map(|v| (graph.leaves(v), 0)).collect();
        let mut from = StateId::new(1);
        while let Some((leaves, read)) = pending.pop_front() {
            meter.spend(weights::EDGES.of(if read < inputs.len() {
                DIGITS
            } else {
                leaves.len()
            }))?;
            if let Some(&input) = inputs.get(read) {
                let has = |edge: &Edge, value| {
                    graph.cube(edge.cube).binary_search(&(input, value)).is_ok()
                };
                let (absent, present) =
                    leaves.split_at(leaves.partition_point(|edge| !has(edge, true)));
                for (digit, half) in [absent, present].into_iter().enumerate() {
                    // An input that makes no difference here leads to one node either way.
                    pending.extend((!half.is_empty()).then_some((half, read + 1)));
                    transitions.push(Transition {
                        from,
                        label: ObservationId::new(digit),
                        to: from + pending.len(),
                    });
                }
            } else {
                let steps = leaves.iter().filter(|edge| edge.to != Vertex::MAX);
                transitions.extend(steps.map(|edge| enter(from, edge.to)));
            }
            from += 1;
        }
        Ok(Serial { state_count: from.index(), transitions })
    }
}

/// The bisimilar vertices, where those with one `look` have equal outputs.
pub(crate) fn state_classes(
    graph: &StateGraph,
    look: &[usize],
    meter: &mut Meter,
) -> Result<Partition<Vertex>, Stop> {
    let Serial { state_count, transitions } =
        Serial::new(graph, &sorted(graph.inputs()), look, meter)?;
    let colors = (0..state_count).map(|state| look.get(state.wrapping_sub(1)));
    let classes = refine(colors, &transitions);
    Ok(Partition::by_key(&classes.class_of.raw[1..=graph.len()]))
}
