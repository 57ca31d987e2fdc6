//! Compares two sides by the invariant that they move together and look alike.
//!
//! That proves any two related. It fails in vain only where a side has choices.

use super::induction::shortest_run;
use super::unrolling::Unrolling;
use crate::behavior::budget::{Meter, Stop};
use crate::behavior::closed::system::{Finding, Observation, Pair, Relation};
use crate::behavior::verdict::Side;
use crate::reduction::{Logic, Wire};

/// `is_unmatched` says whether the other side really lacks a run of the given side.
pub(crate) fn compare(
    pair: &Pair,
    relation: Relation,
    is_unmatched: impl Fn(Side, &[Observation], &mut Meter) -> Result<bool, Stop>,
    meter: &mut Meter,
) -> Result<Finding, Stop> {
    let is_bad = |run: &mut Unrolling| {
        let each =
            relation.challengers().iter().map(|&side| is_unanswered(pair, side, run)).collect();
        run.circuit.any(each)
    };
    let Some(mut run) = shortest_run(&pair.system, is_bad, meter)? else {
        return Ok(Finding::Related);
    };
    for &side in relation.challengers() {
        let is_unanswered = is_unanswered(pair, side, &mut run);
        if run.circuit.value(is_unanswered) {
            let moments = run.moments(&run.frames, meter)?.into_iter();
            let run: Vec<_> = moments.map(|it| pair.observe(side, &it.state, it.label)).collect();
            if is_unmatched(side, &run, meter)? {
                return Ok(Finding::Run { side, run, is_shortest: true });
            }
        }
    }
    Err(Stop::Exhausted)
}

/// Whether `side` made the last step, and the other did not or looks different after it.
fn is_unanswered(pair: &Pair, side: Side, run: &mut Unrolling) -> Wire {
    let [moved, answered] =
        [side, side.other()].map(|it| run.has_moved(pair.components[it as usize].clone()));
    let (circuit, frame) = run.last();
    let [left, right] = pair
        .outputs
        .each_ref()
        .map(|all| all.iter().map(|s| frame.signal(circuit, s)).collect::<Vec<_>>());
    let differ = circuit.differ(&left, &right);
    let is_unlike = circuit.or(&!answered, &differ);
    circuit.and(&moved, &is_unlike)
}
