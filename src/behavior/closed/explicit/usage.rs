//! Which moves are made, where a component has none, and where it has rivals.

use super::graph::StateGraph;
use super::split::{Cube, Splitter};
use crate::behavior::budget::{Meter, Stop};
use crate::behavior::closed::results::{Gap, Usage};
use crate::behavior::closed::system::{Moment, System};
use crate::behavior::weights;

pub(crate) fn usage(system: &System, graph: &StateGraph, meter: &mut Meter) -> Result<Usage, Stop> {
    let Usage { mut taken, mut blocked, mut overlaps } = Usage::new(system);
    let mut splitter = Splitter::new(system);
    for vertex in graph.vertices() {
        let state = graph.state(vertex);
        let moment = |cube: &Cube, meter: &mut Meter| {
            meter.spend(weights::RUN_MOMENT.of(state.len()))?;
            let label = cube.iter().filter(|it| it.1).map(|it| it.0).collect();
            Ok::<_, Stop>(Moment { state: state.clone(), label })
        };
        let (mut has_gap, mut is_avoidable) = (false, false);
        splitter.split(&state, state.indices(), meter, |cube, enabled, meter| {
            has_gap |= enabled.is_none();
            is_avoidable |= enabled.is_some();
            for (id, moves) in enabled.into_iter().flat_map(|it| it.iter_enumerated()) {
                moves.iter().for_each(|step| taken[id][step.position as usize] = true);
                let example = &mut overlaps[id][state[id].index()];
                if moves.len() > 1 && example.is_none() {
                    meter.spend(moves.len())?;
                    if let Some(rivals) = system.components[id].table.rivals(moves) {
                        *example = Some((moment(cube, meter)?, rivals));
                    }
                }
            }
            meter.spend(state.len())
        })?;
        // A split ends at the first component that blocks, so each is asked by itself.
        for id in state.indices().filter(|&id| has_gap && system.components[id].table.can_block()) {
            let example = &mut blocked[id][state[id].index()];
            let is_better = |old: &Option<Gap>| {
                old.as_ref().is_none_or(|old| is_avoidable && !old.is_avoidable)
            };
            if !is_better(example) {
                continue;
            }
            splitter.split(&state, [id], meter, |cube, enabled, meter| {
                if enabled.is_none() && is_better(example) {
                    *example = Some(Gap { moment: moment(cube, meter)?, is_avoidable });
                }
                Ok(())
            })?;
        }
    }
    Ok(Usage { taken, blocked, overlaps })
}
