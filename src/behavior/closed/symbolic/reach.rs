//! The reachable states, layer by layer.

use super::relation::StepRelation;
use super::variables::{Variable, Variables};
use crate::behavior::bdd::{Bdd, Diagrams};
use crate::behavior::budget::{Meter, Stop};
use crate::behavior::closed::results::Size;
use crate::behavior::closed::system::{Moment, State, System};
use crate::reduction::Logic;

/// A breadth-first search that can run out of work and go on later.
#[derive(Debug)]
pub(crate) struct Reachable {
    pub(super) variables: Variables,
    pub(super) relation: StepRelation,
    /// The states at each distance from the initial ones.
    pub(super) layers: Vec<Bdd>,
    pub(super) states: Bdd,
    /// Those of them that are stuck, once the search has ended.
    pub(super) stuck: Bdd,
}

impl Reachable {
    /// With the initial states alone.
    pub fn start(system: &System, meter: &mut Meter) -> Result<Reachable, Stop> {
        let variables = Variables::new(system, &[], meter)?;
        let bdds = &mut variables.diagrams(meter);
        let relation = StepRelation::new(bdds, &variables, system, |_| true)?;
        let (states, stuck) = (variables.initial(bdds, system, |_| true), bdds.constant(false));
        bdds.check()?;
        Ok(Reachable { variables, relation, layers: vec![states.clone()], states, stuck })
    }

    /// Succeeds once all are found.
    pub fn resume(&mut self, system: &System, meter: &mut Meter) -> Result<(), Stop> {
        let Reachable { variables, relation, layers, states, stuck } = self;
        let bdds = &mut variables.diagrams(meter);
        loop {
            let last = &layers[layers.len() - 1];
            let image = relation.image(
                bdds,
                variables,
                if last.size() < states.size() { last } else { states },
            );
            let (new, all) = (bdds.and_not(&image, states), bdds.or(&image, states));
            if bdds.is_false(&new)? {
                break;
            }
            layers.push(new);
            *states = all;
        }
        if system.can_block() {
            let moving =
                relation.product(bdds, variables, states, |v| !matches!(v, Variable::Now(_)));
            *stuck = bdds.and_not(states, &moving);
        }
        relation.confine(bdds, variables, states)
    }

    /// About how many have been found.
    pub fn estimate(&self) -> f64 {
        (self.states.log_density() + self.variables.state_bits() as f64).exp2()
    }

    pub fn size(&self, meter: &mut Meter) -> Result<Size, Stop> {
        let (bdds, bits) = (&mut self.variables.diagrams(meter), self.variables.state_bits());
        let is_input = |variable| matches!(variable, Variable::Input(_));
        let pairs = self.relation.product(bdds, &self.variables, &self.states, is_input);
        Ok(Size {
            states: bdds.count(&self.states, bits)?,
            transitions: bdds.count(&pairs, 2 * bits)?,
        })
    }

    /// The states of `within` that lead into `to` without leaving it, and `to` itself.
    pub(super) fn backward(
        &self,
        bdds: &mut Diagrams,
        within: &Bdd,
        to: &Bdd,
    ) -> Result<Bdd, Stop> {
        let (mut all, mut new) = (to.clone(), to.clone());
        while !bdds.is_false(&new)? {
            let before = self.relation.preimage(
                bdds,
                &self.variables,
                if new.size() < all.size() { &new } else { &all },
            );
            let before = bdds.and(&before, within);
            (new, all) = (bdds.and_not(&before, &all), bdds.or(&before, &all));
        }
        Ok(all)
    }
}

/// A path with one moment in each of `layers`, which are sets of states, and then one in `last`.
pub(super) fn trace_back(
    bdds: &mut Diagrams,
    variables: &Variables,
    relation: &StepRelation,
    layers: &[Bdd],
    last: State,
) -> Result<Vec<Moment>, Stop> {
    let mut moments = vec![Moment { state: last, label: Vec::new() }];
    for layer in layers.iter().rev() {
        let later = moments.len() - 1;
        let after = variables.singleton(bdds, &moments[later].state, 1);
        let step =
            relation.pick_step(bdds, layer, &after)?.expect("a layer follows the one before");
        moments[later].label = variables.label(&step);
        moments.push(Moment { state: variables.state(&step, 0), label: Vec::new() });
    }
    moments.reverse();
    Ok(moments)
}
