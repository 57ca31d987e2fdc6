use std::collections::BTreeSet;
use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex};

use super::models::{self, coin};
use super::plain::{self, Plain, Set};
use crate::behavior::{Budget, Expansion, Progress, Scope, Stop, choices, expand, inputs, outputs};
use crate::reduction::testing::{for_seeds, random};
use crate::reduction::{Arena, StateId, Tuple, state_product};

fn assert_follows_definition(arena: &Arena, expansion: &Expansion, mut expected: Vec<Tuple>) {
    let machine = &expansion.machine;
    let tuple_of = |state| expansion.tuples.get(state).collect::<Tuple>();
    let states = StateId::range(machine.state_count());
    let mut tuples: Vec<Tuple> = states.clone().map(tuple_of).collect();
    for (state, tuple) in states.zip(&tuples) {
        assert_eq!(plain::set(machine.output(state)), plain::output(arena, tuple));
        let mut steps: Vec<(Set, Tuple)> = (machine.transitions.iter().filter(|t| t.from == state))
            .map(|t| (plain::set(machine.set(t.label)), tuple_of(t.to)))
            .collect();
        steps.sort();
        assert_eq!(steps, Vec::from_iter(plain::steps(arena, tuple)));
    }
    let initial: Vec<Tuple> = machine.initial.iter().map(|&state| tuple_of(state)).collect();
    assert_eq!(initial, plain::initial(arena));
    tuples.sort();
    expected.sort();
    assert_eq!(tuples, expected);
}

#[test]
fn the_reachable_expansion_follows_the_definition() {
    for_seeds(500, |rng| {
        let arena = random::arena(rng, 4, 3);
        let expansion = expand(&arena, Scope::Reachable, &Budget::default()).unwrap();
        assert_follows_definition(&arena, &expansion, Plain::of(&arena).tuples);
    });
}

#[test]
fn the_whole_expansion_has_every_tuple() {
    for_seeds(200, |rng| {
        let arena = random::arena(rng, 4, 3);
        let states = |node| arena.machine_of(node).outputs.indices().collect();
        let tuples = plain::combinations(arena.nodes.indices().map(states));
        let tuples: Vec<Tuple> = tuples.into_iter().map(Tuple::from).collect();
        assert_eq!(product(&arena), tuples.len().into());
        let expansion = expand(&arena, Scope::All, &Budget::default()).unwrap();
        assert_follows_definition(&arena, &expansion, tuples);
    });
}

#[test]
fn states_and_symbols_may_fill_several_words() {
    let machines = (0..100).map(|i| models::relay(i + 1, i)).chain([coin(500, 0, 501)]);
    let arena = models::arena(machines, 0..=100, (0..100).step_by(3).map(|i| (i + 1, i)));
    let expansion = expand(&arena, Scope::Reachable, &Budget::default()).unwrap();
    assert_follows_definition(&arena, &expansion, Plain::of(&arena).tuples);
}

#[test]
fn stepping_by_hand_gives_the_steps_of_the_expansion() {
    for_seeds(200, |rng| {
        let arena = random::arena(rng, 4, 3);
        for tuple in Plain::of(&arena).tuples {
            assert_eq!(plain::set(&outputs(&arena, &tuple)), plain::output(&arena, &tuple));
            let steps: BTreeSet<(Set, Tuple)> = plain::combinations(choices(&arena, &tuple))
                .iter()
                .map(|picked| (plain::set(&inputs(picked)), picked.iter().map(|c| c.to).collect()))
                .collect();
            assert_eq!(steps, plain::steps(&arena, &tuple));
        }
    });
}

fn product(arena: &Arena) -> num_bigint::BigUint {
    state_product(arena.nodes.indices().map(|node| arena.machine_of(node).state_count()))
}

fn coins(count: u32) -> Arena {
    models::arena([coin(0, 1, 2)], vec![0; count as usize], [])
}

#[test]
fn the_product_is_exact_at_any_size() {
    assert_eq!(product(&coins(50)).to_string(), "717897987691852588770249");
}

#[test]
fn the_budget_allows_exactly_its_states() {
    let states = |scope, budget| {
        expand(&coins(3), scope, &Budget::new(budget)).map(|found| found.machine.state_count())
    };
    assert_eq!(states(Scope::Reachable, 9), Ok(9));
    assert_eq!(states(Scope::Reachable, 8), Err(Stop::Exhausted));
    assert_eq!(states(Scope::All, 27), Ok(27));
    assert_eq!(states(Scope::All, 26), Err(Stop::Exhausted));
}

#[test]
fn progress_grows_until_the_work_is_cancelled() {
    let reports: Arc<Mutex<Vec<Progress>>> = Arc::default();
    let mut budget = Budget::default();
    let (seen, cancel) = (Arc::clone(&reports), Arc::clone(&budget.cancel));
    budget.progress = Some(Arc::new(move |progress| {
        seen.lock().unwrap().push(progress);
        cancel.store(progress.states > 0, Ordering::Relaxed);
    }));
    assert_eq!(expand(&coins(16), Scope::Reachable, &budget).err(), Some(Stop::Cancelled));
    let reports = reports.lock().unwrap();
    assert!(reports.is_sorted_by(|a, b| a.spent < b.spent && a.states <= b.states));
    assert!((1..1 << 16).contains(&reports.last().unwrap().states));
}
