//! The benchmark's families of large arenas, in which most classes must get a verdict.

mod generators;

use std::collections::BTreeMap;

use fastrand::Rng;

use self::generators::{Outputs, Twins, operons, pools, random};
use super::models::{self, each_verdict, machine, merged};
use super::plain::{Plain, assert_sound};
use crate::behavior::{Budget, Evidence, Side, Verdict, follow};
use crate::reduction::{Arena, sorted};

type Family = fn(usize, Outputs, &mut Rng) -> Vec<Twins>;

fn arena(all: &[Twins]) -> Arena {
    let mut ids: BTreeMap<String, u32> = BTreeMap::new();
    let mut set = |list: &str| {
        sorted(list.split_terminator(", ").map(|name| {
            let next = ids.len() as u32;
            *ids.entry(name.into()).or_insert(next)
        }))
    };
    let machines = all.iter().map(|twins| {
        let outputs: Vec<_> = twins.states.iter().map(|emits| set(emits)).collect();
        let labels: Vec<_> = twins.transitions.iter().map(|it| set(&it.2)).collect();
        let steps = twins.transitions.iter().zip(&labels);
        let steps: Vec<_> = steps.map(|(it, on)| (it.0 as u32, &on[..], it.1 as u32)).collect();
        machine(&outputs.iter().map(Vec::as_slice).collect::<Vec<_>>(), &steps)
    });
    let nodes: Vec<(u32, &Twins)> = (0..).zip(all).flat_map(|it| vec![it; it.1.copies]).collect();
    let numbered = || (0..).zip(nodes.iter().map(|it| it.1));
    let links = numbered().flat_map(|(to, hearer)| {
        numbered().filter(|(_, it)| hearer.sources.contains(&it.name)).map(move |it| (it.0, to))
    });
    models::arena(machines, nodes.iter().map(|it| it.0), links)
}

#[test]
fn nearly_all_classes_get_a_verdict_and_each_run_is_replayed() {
    let budget = Budget::default();
    for family in [operons as Family, pools, random] {
        let (mut decided, mut all) = (0, 0);
        for (seed, (nodes, outputs)) in (0..).zip([
            (30, Outputs::Shared),
            (30, Outputs::Private),
            (120, Outputs::Shared),
            (120, Outputs::Private),
        ]) {
            let arena = arena(&family(nodes, outputs, &mut Rng::with_seed(seed)));
            let verdicts = each_verdict(&arena, &budget).unwrap();
            all += verdicts.len();
            decided += verdicts.iter().filter(|it| **it != Verdict::NotVerified).count();
            for (class, verdict) in arena.classes().groups().into_iter().zip(verdicts) {
                let Verdict::Changed(change) = verdict else { continue };
                let Evidence::Run(run) = &change.witness.evidence else { continue };
                for (side, arena) in Side::BOTH.into_iter().zip([&arena, &merged(&arena, &[class])])
                {
                    let followed = follow(arena, run, &Budget::new(20_000)).unwrap().len();
                    assert_eq!(followed > run.steps.len(), side == change.witness.side);
                }
            }
        }
        assert!(decided * 100 >= all * 95, "{decided} of {all}");
    }
}

#[test]
fn small_random_members_agree_with_plain_expansion() {
    let mut checked = 0;
    for seed in 0..60 {
        let arena = arena(&random(9, Outputs::Shared, &mut Rng::with_seed(seed)));
        let forks = |node| arena.machine_of(node).transitions.len();
        if arena.nodes.indices().map(forks).product::<usize>() > 100_000 {
            continue;
        }
        let (before, verdicts) = (Plain::of(&arena), each_verdict(&arena, &Budget::default()));
        for (class, verdict) in arena.classes().groups().into_iter().zip(verdicts.unwrap()) {
            assert_sound(&verdict, &before, &Plain::of(&merged(&arena, &[class])));
            checked += 1;
        }
    }
    assert!(checked > 50, "{checked}");
}
