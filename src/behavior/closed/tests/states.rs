use std::collections::{BTreeMap, BTreeSet};

use super::reference::{Plain, Set, subsets};
use super::{ENGINES, Tally, budget, random};
use crate::behavior::closed::{Checker, Size, Stepper, expand, list_labels};
use crate::behavior::{Budget, Scope};
use crate::reduction::testing::for_seeds;
use crate::reduction::{Arena, ClosedArena, Machine, Symbol, Tuple, state_product};

#[test]
fn every_engine_gives_the_reference_size_and_attractors() {
    let mut tally = Tally::default();
    for_seeds(2_000, |rng| {
        let mut closed = random::closed_arena(rng, 4);
        if rng.bool() {
            closed = ClosedArena { inputs: Default::default(), ..closed.starting_anywhere() };
        }
        let plain = Plain::new(&closed);
        let expected = plain.attractors();
        for (name, engines) in ENGINES {
            let (checker, budget) =
                (Checker::with_engines(closed.clone(), engines), &budget(engines));
            let size =
                Size { states: plain.states.len().into(), transitions: plain.pair_count().into() };
            assert_eq!(checker.size(budget).unwrap(), (name != "sat").then_some(size), "{name}");

            let found = checker.attractors(100, budget).unwrap();
            if name == "sat" && found.is_exhausted {
                continue;
            }
            assert!(
                found.is_complete && found.list.is_sorted_by(|a, b| a.basin >= b.basin),
                "{name}"
            );
            let mut listed = BTreeMap::new();
            for attractor in &found.list {
                let states: Vec<usize> =
                    attractor.states.iter().map(|it| plain.number(it)).collect();
                let members: BTreeSet<usize> = states.iter().copied().collect();
                assert_eq!(attractor.size, members.len().into());
                let mut following = states.iter().zip(states.iter().cycle().skip(1));
                assert_eq!(
                    attractor.is_cycle,
                    following.all(|(&a, &b)| plain.successors(a) == [b].into())
                );
                let basin = attractor.basin.as_ref().map(|basin| basin.try_into().unwrap());
                assert!(basin.is_some() || name == "sat");
                listed.insert(members.clone(), basin.unwrap_or(expected[&members]));
                tally
                    .count(format!("{name} lists a cycle"), attractor.is_cycle && states.len() > 2);
            }
            assert_eq!(listed, expected, "{name}: {closed:?}");
            tally.count(format!("{name} lists several"), listed.len() > 2);

            let cut = checker.attractors(1, budget).unwrap();
            assert_eq!((cut.list.len(), cut.is_complete), (1, expected.len() == 1));
        }
    });
    tally.assert_each_at_least(10);
}

#[test]
fn coverage_and_the_stepper_follow_the_reference() {
    let mut tally = Tally::default();
    for_seeds(1_000, |rng| {
        let closed = random::closed_arena(rng, 4);
        let (plain, arena, stepper) = (Plain::new(&closed), &closed.arena, Stepper::new(&closed));
        let (mut taken, mut blocks) = (BTreeSet::new(), BTreeSet::new());
        let (mut forcing, mut overlaps) = (BTreeSet::new(), BTreeSet::new());
        for (state, steps) in plain.states.iter().zip(&plain.steps) {
            let possible: BTreeSet<&Set> = steps.iter().map(|(_, label)| label).collect();
            for label in subsets(&closed.inputs) {
                let wanted: Vec<_> = label.iter().copied().collect();
                for node in arena.nodes.indices() {
                    let enabled = plain.enabled(state, &label, node);
                    assert!(
                        stepper.enabled(state, &wanted, node).map(|it| it.0).eq(enabled.clone())
                    );
                    blocks.extend(enabled.is_empty().then_some((node, state[node])));
                    forcing.extend(
                        (enabled.is_empty() && !steps.is_empty()).then_some((node, state[node])),
                    );
                    if possible.contains(&label) && has_rivals(arena.machine_of(node), &enabled) {
                        overlaps.insert((node, state[node]));
                    }
                    taken.extend(
                        enabled
                            .iter()
                            .filter(|_| possible.contains(&label))
                            .map(|&at| (arena.nodes[node], at)),
                    );
                }
                if possible.contains(&label) {
                    let budget = &Budget::default();
                    let flip = |&input: &Symbol| {
                        let flipped = Vec::from_iter(&label ^ &[input].into());
                        stepper.nearest_label(state, &flipped, Some(input), budget).unwrap()
                    };
                    let expected: Vec<_> = closed.inputs.iter().map(flip).collect();
                    assert_eq!(stepper.flipped_labels(state, &wanted, budget), Ok(expected));
                }
                let kept = rng.choice(closed.inputs.iter().copied());
                let differs = |other: &Set, input| other.contains(input) != label.contains(input);
                let nearest = (possible
                    .iter()
                    .filter(|other| kept.iter().all(|input| !differs(other, input))))
                .min_by_key(|other| {
                    closed.inputs.iter().map(|input| differs(other, input)).collect::<Vec<_>>()
                });
                let found =
                    stepper.nearest_label(state, &wanted, kept, &Budget::default()).unwrap();
                assert_eq!(found.map(Set::from_iter).as_ref(), nearest.copied());
                tally.count("another label is nearest", nearest.is_some_and(|it| **it != label));
            }
        }
        for (_, engines) in &ENGINES[..2] {
            let checker = Checker::with_engines(closed.clone(), *engines);
            let coverage = checker.coverage(&budget(*engines)).unwrap();
            for (machine, flags) in coverage.taken.as_ref().unwrap().iter_enumerated() {
                assert!(
                    flags
                        .iter()
                        .enumerate()
                        .all(|(at, &flag)| flag == taken.contains(&(machine, at)))
                );
            }
            for block in &coverage.blocks {
                let mut states = plain.states.iter().filter(|it| it[block.node] == block.state);
                // The blamed inputs leave the node without a transition, whatever the others are.
                let is_blamed =
                    |label: &Set| block.ruled_out.iter().all(|it| label.contains(&it.0) == it.1);
                let labels = subsets(&closed.inputs).into_iter().filter(is_blamed);
                let labels = labels.filter(|_| !block.ruled_out.is_empty());
                let labels: Vec<Set> =
                    labels.chain([block.inputs.iter().copied().collect()]).collect();
                assert!(states.any(|state| {
                    labels.iter().all(|it| plain.enabled(state, it, block.node).is_empty())
                }));
            }
            let found = coverage.blocks.iter();
            assert!(found.clone().map(|it| (it.node, it.state)).eq(blocks.clone()));
            let found = found.filter(|it| !it.ruled_out.is_empty());
            assert!(found.map(|it| (it.node, it.state)).eq(forcing.clone()));
            let found = coverage.overlaps.iter().map(|it| {
                let machine = arena.machine_of(it.node);
                assert!(has_rivals(machine, &it.transitions));
                let [first, second] = it.transitions.map(|at| machine.transitions[at]);
                assert!(
                    [first, second]
                        .iter()
                        .all(|t| machine.is_enabled(t.label, |s| it.present.contains(&s)))
                );
                (it.node, first.from)
            });
            assert!(found.eq(overlaps.clone()));
        }
        // SAT explores no states, so that each node is looked at alone.
        let (_, engines) = ENGINES[2];
        let coverage =
            Checker::with_engines(closed.clone(), engines).coverage(&budget(engines)).unwrap();
        assert!(
            coverage.taken.is_none() && coverage.blocks.iter().all(|it| !it.ruled_out.is_empty())
        );
        assert!(forcing.is_subset(&coverage.blocks.iter().map(|it| (it.node, it.state)).collect()));
        tally.count("a node blocks", blocks.len() > forcing.len());
        tally.count("a node forces an input", !forcing.is_empty());
        tally.count("guards overlap", !overlaps.is_empty());
    });
    tally.assert_each_at_least(20);
}

/// Whether two of these transitions differ in their targets and their truth tables, and can fail.
fn has_rivals(machine: &Machine, positions: &[usize]) -> bool {
    let all = subsets(&Symbol::range(random::SYMBOLS).collect::<Vec<_>>());
    let described = positions.iter().map(|&at| machine.transitions[at]).map(|t| {
        (t.to, all.iter().map(|set| machine.is_enabled(t.label, |it| set.contains(&it))).collect())
    });
    let guarded: Vec<(_, Vec<bool>)> =
        described.filter(|it: &(_, Vec<bool>)| it.1.contains(&false)).collect();
    guarded.iter().any(|one| guarded.iter().any(|other| one.0 != other.0 && one.1 != other.1))
}

#[test]
fn an_expansion_behaves_as_its_arena_does() {
    let mut tally = Tally::default();
    for_seeds(1_000, |rng| {
        let (closed, budget) = (random::closed_arena(rng, 3), &Budget::default());
        let plain = Plain::new(&closed);
        let is_like_arena = |machine| {
            let alone = ClosedArena {
                arena: Arena::of_machine(machine),
                inputs: closed.inputs.clone(),
                outputs: None,
            };
            Plain::new(&alone).is_bisimilar(&plain)
        };
        let whole = expand(&closed, Scope::Reachable, false, budget).unwrap();
        assert_eq!(whole.machine.transitions.len(), plain.pair_count());
        let number = |state| plain.number(&whole.tuples.get(state).collect::<Tuple>());
        let listed = list_labels(&whole.machine, &closed.inputs, budget).unwrap();
        let step = |t: &crate::reduction::Transition| {
            (number(t.from), number(t.to), listed.set(t.label).iter().copied().collect())
        };
        let steps = plain
            .steps
            .iter()
            .enumerate()
            .flat_map(|(from, all)| all.iter().map(move |it| (from, it.0, it.1.clone())));
        assert_eq!(
            listed.transitions.iter().map(step).collect::<BTreeSet<(_, _, Set)>>(),
            steps.collect()
        );
        assert!(is_like_arena(whole.machine));

        let minimum = expand(&closed, Scope::Reachable, true, budget).unwrap().machine;
        assert_eq!(minimum.state_count(), plain.class_count());
        tally.count("the minimum is smaller", minimum.state_count() < plain.states.len());
        assert!(is_like_arena(minimum));

        let all = expand(&closed, Scope::All, false, budget).unwrap().machine;
        let counts =
            closed.arena.nodes.indices().map(|node| closed.arena.machine_of(node).state_count());
        assert_eq!(state_product(counts), all.state_count().into());
        assert!(is_like_arena(all));
    });
    tally.assert_each_at_least(100);
}
