//! Which moves are made, and where a component has none.

use super::reach::Reachable;
use super::variables::Variable;
use crate::behavior::bdd::Diagrams;
use crate::behavior::budget::{Meter, Stop};
use crate::behavior::closed::results::Usage;
use crate::behavior::closed::system::{Moment, System};
use crate::reduction::{Logic, StateId, sorted};

pub(crate) fn usage(system: &System, space: &Reachable, meter: &mut Meter) -> Result<Usage, Stop> {
    let Reachable { variables, relation, states, .. } = space;
    let bdds = &mut variables.diagrams(meter);
    let mut usage = Usage::new(system);
    let now = variables.frame(bdds, 0);
    let is_next = |variable| matches!(variable, Variable::Next(_));
    let steps = if system.can_block() {
        relation.product(bdds, variables, states, is_next)
    } else {
        states.clone()
    };

    for (id, component) in system.components.iter_enumerated() {
        let moves = now.moves(bdds, id, component);
        let relevant =
            sorted(moves.iter().flat_map(|(_, is_enabled)| Diagrams::support(is_enabled)));
        let local = bdds.exists(&steps, &|variable| relevant.binary_search(&variable).is_err());
        for (step, is_enabled) in &moves {
            usage.taken[id][step.position as usize] = bdds.meet(&local, is_enabled)?;
        }
        if !component.table.can_block() {
            continue;
        }
        let can_move = bdds.any(moves.into_iter().map(|(_, is_enabled)| is_enabled).collect());
        let gaps = bdds.and_not(states, &can_move);
        for state in StateId::range(component.table.state_count) {
            let is_there = now.is_in(bdds, id, &[state]);
            let gap = bdds.and(&gaps, &is_there);
            usage.blocked[id][state.index()] = (bdds.pick(&gap)?).map(|values| Moment {
                state: variables.state(&values, 0),
                label: variables.label(&values),
            });
        }
    }
    bdds.check().map(|()| usage)
}
