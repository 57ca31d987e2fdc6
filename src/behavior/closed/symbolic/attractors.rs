//! Attractors by forward and backward closures, after Xie and Beerel.

use num_bigint::BigUint;

use super::reach::Reachable;
use super::variables::Variable;
use crate::behavior::bdd::{Bdd, Diagrams};
use crate::behavior::budget::{Cancelled, Meter, Stop};
use crate::behavior::closed::results::{Attractor, Attractors, MOST_LISTED_STATES};
use crate::behavior::closed::system::{ComponentId, State};
use crate::reduction::Logic;

/// It stops at one more than `limit`, or with those that the budget allowed.
pub(crate) fn attractors(
    space: &Reachable,
    limit: usize,
    meter: &mut Meter,
) -> Result<Attractors<State>, Cancelled> {
    let mut list = Vec::new();
    let finished = meter.share(1, |meter| {
        let bdds = &mut space.variables.diagrams(meter);
        let mut rest = space.states.clone();
        while list.len() <= limit && !bdds.is_false(&rest)? {
            let members = descend(space, bdds, &rest)?;
            list.push(describe(space, bdds, &members)?);
            let leading_there = space.backward(bdds, &space.states, &members)?;
            let found = list.len() - 1;
            list[found].basin = Some(initial_count(space, bdds, &leading_there)?);
            rest = bdds.and_not(&rest, &leading_there);
        }
        Ok(())
    })?;
    Ok(Attractors::new(list, limit, finished.is_none()))
}

/// How many initial states can reach `state`. The search for reachable states need not have begun.
pub(crate) fn basin(space: &Reachable, state: &State, meter: &mut Meter) -> Result<BigUint, Stop> {
    let bdds = &mut space.variables.diagrams(meter);
    let (anywhere, target) = (bdds.constant(true), space.variables.singleton(bdds, state, 0));
    let leading_there = space.backward(bdds, &anywhere, &target)?;
    initial_count(space, bdds, &leading_there)
}

fn initial_count(space: &Reachable, bdds: &mut Diagrams, states: &Bdd) -> Result<BigUint, Stop> {
    let initial = bdds.and(states, &space.layers[0]);
    bdds.count(&initial, space.variables.state_bits())
}

/// An attractor that some state of `from` leads to.
fn descend(space: &Reachable, bdds: &mut Diagrams, from: &Bdd) -> Result<Bdd, Stop> {
    let mut candidates = from.clone();
    loop {
        let values = bdds.pick(&candidates)?.expect("a candidate is left");
        let pivot = space.variables.singleton(bdds, &space.variables.state(&values, 0), 0);
        let (mut forward, mut farthest) = (pivot.clone(), pivot.clone());
        loop {
            let image = space.relation.image(bdds, &space.variables, &farthest);
            let new = bdds.and_not(&image, &forward);
            if bdds.is_false(&new)? {
                break;
            }
            (forward, farthest) = (bdds.or(&forward, &new), new);
        }
        let returning = space.backward(bdds, &forward, &pivot)?;
        candidates = bdds.and_not(&farthest, &returning);
        if bdds.is_false(&candidates)? {
            candidates = bdds.and_not(&forward, &returning);
        }
        if bdds.is_false(&candidates)? {
            return Ok(forward);
        }
    }
}

fn describe(
    space: &Reachable,
    bdds: &mut Diagrams,
    members: &Bdd,
) -> Result<Attractor<State>, Stop> {
    let Reachable { variables, relation, .. } = space;
    let size = bdds.count(members, variables.state_bits())?;
    let pairs = relation.product(bdds, variables, members, |v| matches!(v, Variable::Input(_)));
    let is_cycle = bdds.count(&pairs, 2 * variables.state_bits())? == size;

    let (mut states, mut layer) = (Vec::new(), least(space, bdds, members)?);
    let mut seen = layer.clone();
    while !bdds.is_false(&layer)? && states.len() < MOST_LISTED_STATES {
        let image = relation.image(bdds, variables, &layer);
        while let Some(values) = bdds.pick(&layer)?.filter(|_| states.len() < MOST_LISTED_STATES) {
            states.push(variables.state(&values, 0));
            let listed = variables.singleton(bdds, &states[states.len() - 1], 0);
            layer = bdds.and_not(&layer, &listed);
        }
        (layer, seen) = (bdds.and_not(&image, &seen), bdds.or(&image, &seen));
    }
    Ok(Attractor { size, basin: None, states, is_cycle })
}

/// The set of the least state in the order of listing.
fn least(space: &Reachable, bdds: &mut Diagrams, states: &Bdd) -> Result<Bdd, Stop> {
    let (now, mut rest) = (space.variables.frame(bdds, 0), states.clone());
    for bit in ComponentId::range(now.states.len()).rev().flat_map(|id| &now.states[id]) {
        let lower = bdds.and_not(&rest, bit);
        if !bdds.is_false(&lower)? {
            rest = lower;
        }
    }
    Ok(rest)
}
