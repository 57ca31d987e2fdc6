//! Bounded model checking, with k-induction over paths that repeat no state.

use rustc_hash::FxHashMap;

use super::unrolling::{Start, Unrolling};
use crate::behavior::budget::{Meter, Stop};
use crate::behavior::closed::system::System;
use crate::reduction::{Logic, Wire};

/// A shortest run at whose end `is_bad` holds, as a solved unrolling. `None` if there is proved to be
/// none. All steps but the last are steps of the whole system.
pub(super) fn shortest_run<'a>(
    system: &'a System,
    is_bad: impl Fn(&mut Unrolling) -> Wire,
    meter: &mut Meter,
) -> Result<Option<Unrolling<'a>>, Stop> {
    let mut base = Unrolling::new(system, Start::Initial, meter)?;
    let mut induction = Unrolling::new(system, Start::Anywhere, meter)?;
    let mut induction_work = 0;
    let start = meter.spent();
    loop {
        let bad = is_bad(&mut base);
        if base.solve(&[bad], meter)? {
            return Ok(Some(base));
        }
        advance(&mut base, bad, meter)?;

        // A proof that does not come soon rarely comes, so it gets at most half of the work.
        while induction.frames.len() < base.frames.len()
            && 2 * induction_work <= meter.spent() - start
        {
            let before = meter.spent();
            let bad = is_bad(&mut induction);
            advance(&mut induction, bad, meter)?;
            let bad = is_bad(&mut induction);
            if !has_simple_path(&mut induction, bad, meter)? {
                return Ok(None);
            }
            induction_work += meter.spent() - before;
        }
    }
}

/// Settles that the last frame is reached and is good, and adds another.
fn advance(unrolling: &mut Unrolling, bad: Wire, meter: &mut Meter) -> Result<(), Stop> {
    let is_step = unrolling.is_step();
    unrolling.circuit.require(is_step);
    unrolling.circuit.require(!bad);
    unrolling.extend(None, meter)
}

/// Two frames are required to differ only once a solution has shown them equal. The last frame may
/// repeat a state, since what is bad can depend on the label.
fn has_simple_path(unrolling: &mut Unrolling, bad: Wire, meter: &mut Meter) -> Result<bool, Stop> {
    while unrolling.solve(&[bad], meter)? {
        let moments = unrolling.moments(&unrolling.frames[..unrolling.frames.len() - 1], meter)?;
        let mut seen = FxHashMap::default();
        let repeat = |(at, moment)| seen.insert(moment, at).map(|earlier| (earlier, at));
        let repeats: Vec<_> =
            moments.into_iter().map(|it| it.state).enumerate().filter_map(repeat).collect();
        if repeats.is_empty() {
            return Ok(true);
        }
        for (earlier, later) in repeats {
            let (earlier, later) = (unrolling.bits(earlier), unrolling.bits(later));
            let differ = unrolling.circuit.differ(&earlier, &later);
            unrolling.circuit.require(differ);
        }
    }
    Ok(false)
}
