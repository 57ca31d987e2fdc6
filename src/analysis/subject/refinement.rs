//! Whether every run of one subject is a run of another.

use super::Subject;
use super::comparison::{Comparison, Pair};
use crate::behavior::{self, Budget, Cancelled, Stop, Verdict, closed};
use crate::reduction::{
    Arena, ClosedArena, Guard, Machine, SetId, SetTable, Symbol, Transition, sorted,
};

impl Subject<'_> {
    /// The verdict is "preserved" if `other` has every run of this one.
    pub fn refines<'a>(
        &'a self,
        other: &'a Subject,
        budget: &Budget,
    ) -> Result<Comparison<'a>, Cancelled> {
        Comparison::new([self, other], budget, |arenas| match arenas {
            Pair::Closed([first, second]) => closed::refines(first, second, budget),
            Pair::Open(arenas) => match open_refinement(arenas, budget) {
                Err(Stop::Cancelled) => Err(Cancelled),
                found => Ok(found.unwrap_or(Verdict::NotVerified)),
            },
        })
    }
}

/// An open arena has the runs of a closed one whose only node is its expansion, if each step of
/// that asks for exactly its label.
fn open_refinement([first, second]: &[Arena; 2], budget: &Budget) -> Result<Verdict, Stop> {
    if let verdict @ (Verdict::Preserved(_) | Verdict::FailedReplay) =
        behavior::compare(first, second, budget)?
    {
        return Ok(verdict);
    }
    let expand =
        |arena| behavior::expand_briefly(arena, budget).map(|it| it.machine.minimize().machine);
    let machines = [expand(first)?, expand(second)?];
    let read =
        machines.iter().flat_map(|it| labels(it).into_iter().flat_map(|label| it.set(label)));
    let inputs = sorted(read.copied());
    if machines.iter().any(|it| it.sets.len().saturating_mul(inputs.len()) > budget.max_states) {
        return Err(Stop::Exhausted);
    }
    let [first, second] = machines.map(|machine| ClosedArena {
        arena: Arena::of_machine(with_exact_labels(&machine, &inputs)),
        inputs: inputs[..].into(),
        outputs: None,
    });
    Ok(closed::refines(&first, &second, budget)?)
}

fn labels(machine: &Machine) -> Vec<SetId> {
    sorted(machine.transitions.iter().map(|transition| transition.label))
}

fn with_exact_labels(machine: &Machine, inputs: &[Symbol]) -> Machine {
    let (mut sets, labels) = (SetTable::default(), labels(machine));
    let outputs = machine
        .outputs
        .indices()
        .map(|state| sets.intern(machine.output(state).to_vec()))
        .collect();
    let exactly = |&label: &SetId| {
        let literal = |input: &Symbol| {
            Guard::literal(*input, machine.set(label).binary_search(input).is_ok())
        };
        sets.intern_guard(Guard::all(inputs.iter().map(literal)))
    };
    let guards: Vec<SetId> = labels.iter().map(exactly).collect();
    let guarded = |it: &Transition| Transition {
        label: guards[labels.partition_point(|&label| label < it.label)],
        ..*it
    };
    let transitions = machine.transitions.iter().map(guarded).collect();
    Machine { sets: sets.into_sets(), outputs, initial: machine.initial.clone(), transitions }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use std::sync::Arc;

    use super::*;
    use crate::behavior::Evidence;
    use crate::behavior::tests::plain;
    use crate::reduction::Tuple;
    use crate::reduction::testing::{for_seeds, random};

    /// The steps of a shortest run that only the first has, by the subset construction.
    fn shortest_unmatched([first, second]: &[Arena; 2]) -> Option<usize> {
        let moves = |arena: &Arena, from: Option<&Tuple>| -> Vec<_> {
            let starts =
                || plain::initial(arena).into_iter().map(|to| (plain::Set::new(), to)).collect();
            let steps = from.map_or_else(starts, |from| plain::steps(arena, from));
            steps
                .into_iter()
                .map(|(label, to)| ((label, plain::output(arena, &to)), Some(to)))
                .collect()
        };
        let (mut layer, mut seen) = (vec![(None, BTreeSet::from([None]))], BTreeSet::new());
        for length in 0.. {
            let mut next = Vec::new();
            for (own, others) in layer {
                let offered: Vec<_> =
                    others.iter().flat_map(|it| moves(second, it.as_ref())).collect();
                for (step, to) in moves(first, own.as_ref()) {
                    let matching = offered.iter().filter(|it| it.0 == step).map(|it| it.1.clone());
                    let pair = (to, matching.collect::<BTreeSet<_>>());
                    if pair.1.is_empty() {
                        return Some(length);
                    }
                    next.extend(seen.insert(pair.clone()).then_some(pair));
                }
            }
            if next.is_empty() {
                break;
            }
            layer = next;
        }
        None
    }

    #[test]
    fn open_refinement_agrees_with_the_subset_construction() {
        let (mut strict, mut refuted) = (0, 0);
        for_seeds(200, |rng| {
            let whole = random::arena(rng, 2, 3);
            let mut part = whole.clone();
            Arc::make_mut(&mut part.machines[part.nodes[0]])
                .transitions
                .retain(|_| rng.u8(..4) > 0);
            let [down, up] = [[part.clone(), whole.clone()], [whole, part]].map(|arenas| {
                let found = match open_refinement(&arenas, &Budget::default()).unwrap() {
                    Verdict::Preserved(_) => None,
                    Verdict::Changed(ref change)
                        if let Evidence::Run(run) = &change.witness.evidence =>
                    {
                        Some(run.steps.len())
                    }
                    _ => panic!("{arenas:?}"),
                };
                assert_eq!(found, shortest_unmatched(&arenas), "{arenas:?}");
                found
            });
            strict += usize::from(down.is_none() && up.is_some());
            refuted += usize::from(up > Some(1));
        });
        assert!(strict > 10 && refuted > 2, "{strict} strict, {refuted} after several steps");
    }
}
