use std::sync::Arc;

use fastrand::Rng;

use super::reference::Plain;
use super::{ENGINES, Tally, budget, random};
use crate::behavior::Budget;
use crate::behavior::budget::Meter;
use crate::behavior::closed::compare::relate;
use crate::behavior::closed::follow::follow;
use crate::behavior::closed::play;
use crate::behavior::closed::system::Relation;
use crate::behavior::verdict::{Evidence, Proof, Side, Verdict, Witness};
use crate::behavior::{Left, MergeChecker};
use crate::reduction::testing::for_seeds;
use crate::reduction::testing::random::{groups, guarded_machine, id, links};
use crate::reduction::{
    Arena, ClosedArena, Link, Machine, MachineId, Merge, NodeId, Partition, SetTable, StateId,
    Symbol, Transition, machine_classes, refine, sorted,
};

fn classes(arena: &Arena) -> Partition<NodeId> {
    let minima = arena.with_minima();
    let machines: Partition<MachineId> = machine_classes(minima.machines.iter().map(|it| &**it));
    refine(arena.nodes.iter().map(|&machine| machines.class_of[machine]), &arena.links)
}

fn merged(closed: &ClosedArena, groups: &[Vec<NodeId>]) -> ClosedArena {
    let merge = Merge::new(closed.arena.nodes.len(), &closed.arena.links, groups);
    ClosedArena { arena: closed.arena.merged(&merge), ..closed.clone() }
}

/// Two machines with the same runs, of which the second makes a choice one step earlier.
fn late_and_early_choice() -> [Machine; 2] {
    [vec![(0, 1), (1, 3), (1, 4)], vec![(0, 1), (0, 2), (1, 3), (2, 4)]].map(|edges| {
        let mut sets = SetTable::default();
        let label = sets.intern([]);
        let outputs =
            [label, label, label, label, sets.intern([Symbol::FIRST])].into_iter().collect();
        let transition =
            |(from, to)| Transition { from: StateId::new(from), label, to: StateId::new(to) };
        let transitions = edges.into_iter().chain([(3, 3), (4, 4)]).map(transition).collect();
        Machine { sets: sets.into_sets(), outputs, initial: vec![StateId::FIRST], transitions }
    })
}

/// Two arenas that are often related.
fn neighbors(rng: &mut Rng) -> [ClosedArena; 2] {
    let mut first = random::closed_arena(rng, 3);
    let mut second = first.clone();
    match rng.u8(..6) {
        0 => second = merged(&first, &classes(&first.arena).groups()),
        1 => second.arena.links = links(rng, first.arena.nodes.len()),
        2 => second.inputs = random::closed_arena(rng, 1).inputs,
        3 => second.arena.nodes.raw[0] = id(rng, first.arena.machines.len()),
        4 => second.arena.machines.raw[0] = Arc::new(guarded_machine(rng, random::SYMBOLS, 2)),
        _ => {
            [first.arena.machines.raw[0], second.arena.machines.raw[0]] =
                late_and_early_choice().map(Arc::new)
        }
    }
    [first, second]
}

fn check_witness(sides: &[Plain; 2], witness: &Witness, relation: Relation) {
    let [own, other] = [witness.side, witness.side.other()].map(|side| &sides[side as usize]);
    let lengths = relation
        .challengers()
        .iter()
        .map(|&it| sides[it as usize].shortest_unmatched(&sides[it.other() as usize]));
    let shortest = lengths.flatten().min();
    match &witness.evidence {
        Evidence::Run(run) => {
            assert_eq!(
                [own, other].map(|it| it.followed(run.moments())),
                [run.steps.len() + 1, run.steps.len()]
            );
            assert!(!run.is_shortest || shortest == Some(run.steps.len() + 1), "{run:?}");
        }
        Evidence::Formula(formula) => {
            assert!(own.satisfies(formula, 0, None) && !other.satisfies(formula, 0, None));
            assert!(!formula.runs_agree || shortest.is_none());
        }
    }
}

#[test]
fn every_engine_agrees_with_the_reference_on_equivalence_and_refinement() {
    let mut tally = Tally::default();
    for_seeds(2_000, |rng| {
        let arenas = neighbors(rng);
        let inputs = sorted(arenas.iter().flat_map(|it| it.inputs.clone()));
        let sides = arenas.each_ref().map(|closed| Plain::offered(closed, &inputs));
        let truths = [
            (Relation::Bisimilar, sides[0].is_bisimilar(&sides[1])),
            (Relation::Refines, sides[0].shortest_unmatched(&sides[1]).is_none()),
        ];
        for ((relation, is_related), (name, engines)) in
            truths.into_iter().flat_map(|it| ENGINES.map(|e| (it, e)))
        {
            let Some(witness) =
                relate(arenas.each_ref(), relation, engines, &mut Meter::new(&budget(engines)))
                    .unwrap()
            else {
                assert!(!engines.explicit, "{name}: {arenas:?}");
                continue;
            };
            assert_eq!(witness.is_none(), is_related, "{name}, {relation:?}: {arenas:?}");
            tally.count(format!("{name} relates, {relation:?}"), is_related);
            tally.count(format!("{name} tells apart, {relation:?}"), !is_related);
            let Some(witness) = witness else { continue };
            check_witness(&sides, &witness, relation);
            tally.count("a formula", matches!(witness.evidence, Evidence::Formula(_)));
            if name == "all" {
                check_play(&arenas, &sides, &witness);
            }
        }
    });
    tally.assert_each_at_least(20);
}

fn check_play(arenas: &[ClosedArena; 2], sides: &[Plain; 2], witness: &Witness) {
    let budget = &Budget::default();
    let played = play(arenas.each_ref(), witness, budget).unwrap();
    for (side, plain) in Side::BOTH.into_iter().zip(sides) {
        let states: Vec<usize> =
            played.states[side as usize].iter().map(|it| plain.number(it)).collect();
        assert_eq!(states.len() + usize::from(side != played.able), played.steps.len());
        for (at, (&state, step)) in states.iter().zip(&played.steps).enumerate() {
            assert!(plain.shown(state).iter().eq(&step.outputs));
            let moment = (state, step.inputs.iter().copied().collect());
            assert!(if at == 0 {
                state < plain.initial_count
            } else {
                plain.steps[states[at - 1]].contains(&moment)
            });
        }
    }
    if let (Evidence::Run(run), other) = (&witness.evidence, witness.side.other() as usize)
        && let Some(last) = run.steps.last()
    {
        let followed = follow(&arenas[other], run, budget).unwrap();
        let steps = &sides[other].steps[sides[other].number(&followed.states[run.steps.len() - 1])];
        let mut targets =
            steps.iter().filter(|(_, label)| label.iter().eq(&last.inputs)).map(|(to, _)| *to);
        match followed.instead {
            Some(instead) => assert!(targets.any(|to| to == sides[other].number(&instead))),
            None => assert_eq!(targets.next(), None),
        }
    }
}

#[test]
fn the_verdict_of_a_merge_is_that_of_the_plain_expansions() {
    let mut tally = Tally::default();
    for_seeds(3_000, |rng| {
        let closed = random::closed_arena(rng, 4);
        let groups = groups(rng, &classes(&closed.arena));
        if groups.is_empty() {
            return;
        }
        let after = merged(&closed, &groups);
        let sides = [Plain::new(&closed), Plain::new(&after)];
        let is_preserved = sides[0].is_bisimilar(&sides[1]);
        for (name, engines) in ENGINES {
            match MergeChecker::with_engines(&closed, engines)
                .verdict(&groups, &budget(engines))
                .unwrap()
            {
                Verdict::Preserved(proof) => {
                    assert!(is_preserved, "{name}, {proof:?}: {groups:?} in {closed:?}");
                    tally.count(format!("{name} proves by {proof:?}"), true);
                    tally.count(
                        "lockstep of linked nodes",
                        proof == Proof::Lockstep && !after.arena.links.is_empty(),
                    );
                }
                Verdict::FailedReplay => panic!("{name}: {groups:?} in {closed:?}"),
                Verdict::Changed(change) => {
                    check_witness(&sides, &change.witness, Relation::Bisimilar);
                    tally.count(format!("{name} refutes"), true);
                    tally.count("a cause", change.cause.is_some());
                }
                Verdict::NotVerified => {
                    assert!(!engines.explicit, "{name}: {groups:?} in {closed:?}")
                }
            }
        }
    });
    tally.assert_each_at_least(3);
}

#[test]
fn a_plan_preserves_behavior_and_every_assertion() {
    let mut tally = Tally::default();
    for_seeds(1_500, |rng| {
        let (mut closed, assertion) = (random::closed_arena(rng, 5), random::assertion(rng));
        closed = closed.showing(assertion.symbols());
        let classes = classes(&closed.arena).groups();
        if classes.is_empty() {
            return;
        }
        let (checker, budget) = (MergeChecker::of_closed(&closed), &Budget::default());
        let (plan, before) = (checker.plan(&classes, budget).unwrap(), Plain::new(&closed));
        let after = merged(&closed, &plan.groups);
        assert!(before.is_bisimilar(&Plain::new(&after)), "{plan:?} in {closed:?}");
        assert_eq!(before.holds(&assertion), Plain::new(&after).holds(&assertion));
        tally.count(
            "some are merged and some left",
            !plan.groups.is_empty() && !plan.left.is_empty(),
        );
        for left in &plan.left {
            assert!(matches!(left.verdict, Verdict::Changed(_)), "{plan:?} in {closed:?}");
            for group in checker.safe_subgroups(&left.class, budget).unwrap() {
                assert!(before.is_bisimilar(&Plain::new(&merged(&closed, &[group]))));
                tally.count("a safe subgroup", true);
            }
        }
    });
    tally.assert_each_at_least(10);
}

#[test]
fn a_plan_for_interchangeable_copies_preserves_behavior() {
    let mut tally = Tally::default();
    for_seeds(400, |rng| {
        let mut closed = random::closed_arena(rng, 2);
        let (arena, original) = (&mut closed.arena, NodeId::FIRST);
        let links = arena.links.clone();
        for _ in 0..3 {
            let copy = arena.nodes.push(arena.nodes[original]);
            let image = |end| if end == original { copy } else { end };
            arena
                .links
                .extend(links.iter().map(|it| Link { from: image(it.from), to: image(it.to) }));
        }
        arena.links = sorted(std::mem::take(&mut arena.links));
        let classes = classes(&closed.arena).groups();
        let plan = MergeChecker::of_closed(&closed).plan(&classes, &Budget::default()).unwrap();
        let after = merged(&closed, &plan.groups);
        assert!(Plain::new(&closed).is_bisimilar(&Plain::new(&after)), "{plan:?} in {closed:?}");
        let is_cut_off = |left: &Left| left.class.len() > left.remaining.len();
        tally.count("some copies must stay, but not all", plan.left.iter().any(is_cut_off));
    });
    tally.assert_each_at_least(5);
}
