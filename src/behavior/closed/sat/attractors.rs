//! The attractors of a system without inputs or choices, after Dubrova and Teslenko.
//!
//! The solver looks for an initial state that is in no known attractor after some steps. Following
//! it leads to a new attractor, or shows that more steps are needed. When there is no such state,
//! all attractors are known.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::unrolling::{Start, Unrolling};
use crate::behavior::budget::{Cancelled, Meter, Stop};
use crate::behavior::closed::results::{Attractor, Attractors, MOST_LISTED_STATES, listing_order};
use crate::behavior::closed::system::{Frame, State, System};
use crate::behavior::weights;
use crate::reduction::{Logic, Wire};

/// Without basins. It stops at one more than `limit`, or with those that `allowance` was enough for.
pub(crate) fn attractors(
    system: &System,
    limit: usize,
    allowance: u64,
    meter: &mut Meter,
) -> Result<Attractors<State>, Cancelled> {
    let mut list = Vec::new();
    let finished = meter.within(allowance, |meter| {
        let mut run = Unrolling::new(system, Start::Initial, meter)?;
        let mut known: FxHashSet<State> = FxHashSet::default();
        while list.len() <= limit && run.solve(&[], meter)? {
            let end = run.moments(&run.frames[run.frames.len() - 1..], meter)?.remove(0).state;
            let (transient, cycle) = simulate(system, end, &known, meter)?;
            if cycle.is_empty() {
                for _ in 0..transient.clamp(1, run.frames.len()) {
                    run.extend(None, meter)?;
                    stay_if_stuck(&mut run);
                }
                meter.spend(weights::RUN_MOMENT.of(known.len() * system.components.len()))?;
                let mut states: Vec<&State> = known.iter().collect();
                states.sort_unstable();
                states.into_iter().for_each(|state| exclude(&mut run, state));
            } else {
                cycle.iter().for_each(|state| exclude(&mut run, state));
                list.push(describe(system, &cycle));
                known.extend(cycle);
            }
        }
        Ok(())
    })?;
    Ok(Attractors::new(list, limit, finished.is_none()))
}

/// Makes the last frame a repeat of the one before where there is no step.
fn stay_if_stuck(run: &mut Unrolling) {
    let (is_step, last) = (run.is_step(), run.frames.len() - 1);
    let before = run.bits(last - 1);
    for (bit, old) in run.frames[last].states.iter_mut().flatten().zip(before) {
        let (moved, stayed) = (run.circuit.and(&is_step, bit), run.circuit.and_not(&old, &is_step));
        *bit = run.circuit.or(&moved, &stayed);
    }
}

fn exclude(run: &mut Unrolling, state: &State) {
    let (circuit, frame) = run.last();
    let bits = frame.states.iter().zip(state);
    let literals =
        bits.flat_map(|(bits, &own)| bits.iter().zip(Frame::<Wire>::digits(own, bits.len())));
    let clause: Vec<Wire> = literals.map(|(bit, digit)| circuit.is(bit, !digit)).collect();
    circuit.require_any(&clause);
}

/// How many steps lead from `start` into an attractor, and its states in order unless it is known.
fn simulate(
    system: &System,
    start: State,
    known: &FxHashSet<State>,
    meter: &mut Meter,
) -> Result<(usize, Vec<State>), Stop> {
    let mut path: IndexSet<State, FxBuildHasher> = IndexSet::default();
    let (mut state, size) = (start, system.size());
    while !known.contains(&state) {
        meter.spend(weights::RUN_MOMENT.of(state.len()) + size)?;
        let next = system.successor(&state, &[]).unwrap_or_else(|| state.clone());
        if let (entry, false) = path.insert_full(std::mem::replace(&mut state, next)) {
            return Ok((entry, path.into_iter().skip(entry).collect()));
        }
    }
    Ok((path.len(), Vec::new()))
}

fn describe(system: &System, cycle: &[State]) -> Attractor<State> {
    let first = (0..cycle.len()).min_by_key(|&at| listing_order(&cycle[at])).unwrap_or(0);
    let in_order = cycle[first..].iter().chain(&cycle[..first]);
    Attractor {
        size: cycle.len().into(),
        basin: None,
        states: in_order.take(MOST_LISTED_STATES).cloned().collect(),
        is_cycle: system.successor(&cycle[0], &[]).is_some(),
    }
}
