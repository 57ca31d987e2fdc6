//! Which moves are made, where a component has none, and where it has rivals.

use super::reach::Reachable;
use super::variables::Variable;
use crate::behavior::bdd::{Bdd, Diagrams};
use crate::behavior::budget::{Meter, Stop};
use crate::behavior::closed::results::{Gap, Usage};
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
    let movable = bdds.exists(&steps, &|variable| variables.is_input(variable));
    let example = |bdds: &mut Diagrams, set: &Bdd| {
        let moment = |values: Vec<bool>| Moment {
            state: variables.state(&values, 0),
            label: variables.label(&values),
        };
        Ok::<_, Stop>(bdds.pick(set)?.map(moment))
    };

    for (id, component) in system.components.iter_enumerated() {
        let moves = now.moves(bdds, id, component);
        let relevant = sorted(moves.iter().flat_map(|(_, is_enabled)| is_enabled.support()));
        let local = bdds.exists(&steps, &|variable| relevant.binary_search(&variable).is_err());
        for (step, is_enabled) in &moves {
            usage.taken[id][step.position as usize] = bdds.meet(&local, is_enabled)?;
        }
        let (table, mut rest) = (&component.table, &moves[..]);
        for state in StateId::range(table.state_count).filter(|_| table.first_choice().is_some()) {
            let own = rest.split_off(..table.moves(state).len()).unwrap_or_default();
            let pairs =
                (0..own.len()).flat_map(|at| own[..at].iter().map(move |it| (it, &own[at])));
            for ((first, allows_first), (second, allows_second)) in pairs {
                bdds.meter.spend(1)?;
                let Some(rivals) = table.rivals(&[*first, *second]) else { continue };
                let both = bdds.and(allows_first, allows_second);
                if bdds.meet(&local, &both)? {
                    let cases = bdds.and(&steps, &both);
                    usage.overlaps[id][state.index()] =
                        example(bdds, &cases)?.map(|it| (it, rivals));
                    break;
                }
            }
        }
        if !table.can_block() {
            continue;
        }
        let can_move = bdds.any(moves.into_iter().map(|(_, is_enabled)| is_enabled).collect());
        let gaps = bdds.and_not(states, &can_move);
        for state in StateId::range(component.table.state_count) {
            let is_there = now.is_in(bdds, id, &[state]);
            let gap = bdds.and(&gaps, &is_there);
            let avoidable = bdds.and(&gap, &movable);
            let is_avoidable = !bdds.is_false(&avoidable)?;
            let moment = example(bdds, if is_avoidable { &avoidable } else { &gap })?;
            usage.blocked[id][state.index()] = moment.map(|moment| Gap { moment, is_avoidable });
        }
    }
    bdds.check().map(|()| usage)
}
