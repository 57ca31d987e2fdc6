//! Which moves are made, and where a component has none.

use super::graph::StateGraph;
use super::split::Splitter;
use crate::behavior::budget::{Meter, Stop};
use crate::behavior::closed::results::Usage;
use crate::behavior::closed::system::{Moment, System};
use crate::behavior::weights;

pub(crate) fn usage(system: &System, graph: &StateGraph, meter: &mut Meter) -> Result<Usage, Stop> {
    let Usage { mut taken, mut blocked } = Usage::new(system);
    let mut splitter = Splitter::new(system);
    for vertex in graph.vertices() {
        let state = graph.state(vertex);
        let mut has_gap = false;
        splitter.split(&state, state.indices(), meter, |_, enabled, meter| {
            has_gap |= enabled.is_none();
            for (moves, taken) in enabled.into_iter().flatten().zip(&mut taken) {
                moves.iter().for_each(|step| taken[step.position as usize] = true);
            }
            meter.spend(state.len())
        })?;
        // A split ends at the first component that blocks, so each is asked by itself.
        for id in state.indices().filter(|&id| has_gap && system.components[id].table.can_block()) {
            let example = &mut blocked[id][state[id].index()];
            if example.is_some() {
                continue;
            }
            splitter.split(&state, [id], meter, |cube, enabled, meter| {
                if enabled.is_none() && example.is_none() {
                    meter.spend(weights::RUN_MOMENT.of(state.len()))?;
                    let label = cube.iter().filter(|it| it.1).map(|it| it.0).collect();
                    *example = Some(Moment { state: state.clone(), label });
                }
                Ok(())
            })?;
        }
    }
    Ok(Usage { taken, blocked })
}
