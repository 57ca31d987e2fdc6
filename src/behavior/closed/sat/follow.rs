//! Finds the states behind a run of which only labels and outputs are known.

use super::unrolling::{Start, Unrolling};
use crate::behavior::budget::{Meter, Stop};
use crate::behavior::closed::system::{Moment, Observation, Signal, System};
use crate::reduction::{Logic, Wire};

/// How far a system can go along a run.
pub(crate) struct Followed {
    /// A path for the longest start of the run that the system has.
    pub moments: Vec<Moment>,
    /// If that is not all: what it does in place of the next moment, under the same label and with
    /// outputs as near as can be. `None` if it has no step with that label.
    pub instead: Option<Moment>,
}

/// `outputs` are the signals that the observations are of.
pub(crate) fn follow(
    system: &System,
    outputs: &[Signal],
    run: &[Observation],
    meter: &mut Meter,
) -> Result<Followed, Stop> {
    let mut unrolling = Unrolling::new(system, Start::Initial, meter)?;
    // For each moment, that it is reached, and that each output is as observed.
    let mut demands: Vec<Vec<Wire>> = Vec::new();
    let mut is_followed = vec![Wire::TRUE];
    for (at, seen) in run.iter().enumerate() {
        if at > 0 {
            unrolling.extend(Some(&seen.label), meter)?;
        }
        let mut demand = vec![unrolling.is_step()];
        let (circuit, frame) = unrolling.last();
        for (signal, &value) in outputs.iter().zip(&seen.outputs) {
            let output = frame.signal(circuit, signal);
            demand.push(circuit.is(&output, value));
        }
        let all = circuit.all(demand.clone());
        is_followed.push(circuit.and(&is_followed[at], &all));
        demands.push(demand);
    }

    // The system follows `length` moments, and not `too_long` many.
    let (mut length, mut too_long, mut tried) = (0, run.len() + 1, run.len());
    while length + 1 < too_long {
        if unrolling.solve(&[is_followed[tried]], meter)? {
            length = tried
        } else {
            too_long = tried
        }
        tried = (length + too_long).div_ceil(2);
    }
    unrolling.circuit.require(is_followed[length]);
    let mut end = length;
    for (at, &demand) in demands.get(length).into_iter().flatten().enumerate() {
        if unrolling.solve(&[demand], meter)? {
            unrolling.circuit.require(demand);
            end = length + 1;
        } else if at == 0 {
            break;
        }
    }
    unrolling.solve(&[], meter)?;
    let mut moments = unrolling.moments(&unrolling.frames[..end], meter)?;
    Ok(Followed { instead: moments.split_off(length).pop(), moments })
}
