//! Arenas far too large to expand. Budgets stand in for clocks: work is counted, not timed.

use std::sync::atomic::Ordering;

use super::models::{arena, blinker, coin, each_verdict, machine, merged, relay};
use crate::behavior::{
    Budget, Cancelled, Cause, Evidence, MergeChecker, Proof, Scope, Side, Stop, Verdict, compare,
    expand, expand_briefly,
};
use crate::reduction::testing::ids;
use crate::reduction::{Arena, Machine};

fn quotient_verdict(arena: &Arena, budget: &Budget) -> Verdict {
    MergeChecker::of_open(arena).verdict(&arena.classes().groups(), budget).unwrap()
}

fn minimized(arena: &Arena, budget: &Budget) -> Arena {
    merged(
        arena,
        &MergeChecker::of_open(arena).plan(&arena.classes().groups(), budget).unwrap().groups,
    )
}

/// Sixty different coins, whose first step has 2^60 successors, and then the other machines.
fn sixty_coins_and(others: &[Machine], nodes: &[u32], links: &[(u32, u32)]) -> Arena {
    let coins = (0..60).map(|i| coin(100 + 3 * i, 101 + 3 * i, 102 + 3 * i));
    let nodes = (0..60).chain(nodes.iter().map(|machine| 60 + machine));
    arena(coins.chain(others.iter().cloned()), nodes, links.iter().copied())
}

#[test]
fn twenty_thousand_choice_free_nodes_need_no_budget() {
    let ring = arena([relay(0, 0)], vec![0; 20_000], (0..20_000).map(|i| (i, (i + 1) % 20_000)));
    assert_eq!(quotient_verdict(&ring, &Budget::new(0)), Verdict::Preserved(Proof::Lockstep));
    assert_eq!(minimized(&ring, &Budget::new(0)).nodes.len(), 2);
}

#[test]
fn the_lockstep_rule_splits_a_large_class_by_its_sources() {
    let nodes = (0..=20_000).map(|node| node.min(1));
    let half_fed = arena([relay(9, 0), relay(0, 1)], nodes, (1..=10_000).map(|node| (0, node)));
    assert_eq!(minimized(&half_fed, &Budget::new(0)).nodes, [0, 1, 1]);
    let Verdict::Changed(change) = quotient_verdict(&half_fed, &Budget::default()) else {
        panic!()
    };
    assert_eq!(
        change.cause,
        Some(Cause::Hearing { hearer: 1.into(), source: 0.into(), deaf: 10_001.into() })
    );
}

#[test]
fn any_number_of_coins_is_thinned_out_to_two() {
    let coins = arena([coin(0, 1, 2)], vec![0; 20_000], []);
    assert_eq!(minimized(&coins, &Budget::default()).nodes.len(), 2);
}

#[test]
fn a_step_with_too_many_successors_is_refused_before_they_are_made() {
    let arena = sixty_coins_and(&[], &[], &[]);
    assert_eq!(expand(&arena, Scope::Reachable, &Budget::default()).err(), Some(Stop::Exhausted));
    assert_eq!(compare(&arena, &arena, &Budget::default()), Ok(Verdict::Preserved(Proof::Local)));
}

#[test]
fn lone_machines_may_have_as_many_symbols_as_steps() {
    const STEPS: u32 = 30_000;
    let chain = |last: u32| {
        let labels: Vec<[u32; 1]> = (1..STEPS).chain([last]).map(|symbol| [symbol]).collect();
        let steps: Vec<_> = (0..).zip(&labels).map(|(at, on)| (at, &on[..], at + 1)).collect();
        arena([machine(&vec![&[][..]; labels.len() + 1], &steps)], [0], [])
    };
    let verdict = compare(&chain(STEPS), &chain(0), &Budget::default());
    let Ok(Verdict::Changed(change)) = verdict else { panic!("{verdict:?}") };
    let Evidence::Run(run) = &change.witness.evidence else { panic!() };
    let last = if change.witness.side == Side::First { STEPS } else { 0 };
    assert!(
        run.steps
            .iter()
            .flat_map(|step| step.inputs.clone())
            .map(|symbol| symbol.raw())
            .eq((1..STEPS).chain([last]))
    );

    let expanded = expand(&chain(STEPS), Scope::Reachable, &Budget::default()).unwrap().machine;
    let labels = expanded.transitions.iter().flat_map(|t| expanded.set(t.label));
    assert!(labels.map(|symbol| symbol.raw()).eq(1..=STEPS));
}

#[test]
fn labels_alone_can_exhaust_the_budget() {
    let machines = (0..60).map(|i| machine(&[&[]], &[(0, &[i], 0), (0, &[], 0)]));
    let arena = arena(machines, 0..60, []);
    assert_eq!(expand_briefly(&arena, &Budget::new(10_000)).err(), Some(Stop::Exhausted));
    // The solver lists no labels.
    let other = Arena { nodes: ids([0]), ..arena.clone() };
    let Ok(Verdict::Changed(change)) = compare(&arena, &other, &Budget::new(10_000)) else {
        panic!()
    };
    let Evidence::Run(run) = &change.witness.evidence else { panic!() };
    assert_eq!((change.witness.side, run.steps.len(), run.is_shortest), (Side::First, 1, true));
}

#[test]
fn a_merge_beside_sixty_branching_machines_is_proved_nearby() {
    // Two copies can only ask for both symbols at once, which one copy can do too.
    let sink = machine(&[&[]], &[(0, &[101], 0), (0, &[1], 0), (0, &[1, 101], 0)]);
    let arena = sixty_coins_and(&[sink], &[0, 0], &[(0, 60), (0, 61)]);
    assert_eq!(quotient_verdict(&arena, &Budget::default()), Verdict::Preserved(Proof::Local));
}

#[test]
fn a_change_beside_sixty_branching_machines_has_a_witness() {
    let arena = sixty_coins_and(&[coin(0, 1, 2)], &[0, 0], &[]);
    let Verdict::Changed(change) = quotient_verdict(&arena, &Budget::default()) else { panic!() };
    let Evidence::Run(run) = &change.witness.evidence else { panic!() };
    assert_eq!((change.witness.side, run.steps.len()), (Side::First, 1));
    assert_eq!(
        (&run.steps[0].outputs[..2], run.steps[0].outputs.len()),
        (&[1.into(), 2.into()][..], 62)
    );
    assert_eq!(change.cause, Some(Cause::Choice { node: 60.into(), state: Some(0.into()) }));
}

#[test]
fn a_witness_is_confirmed_by_the_symbols_that_only_the_twins_have() {
    // The others can show any of their faces in too many ways to try them all.
    let others = (0..60).map(|i| coin(0, 100 + i, 100 + (i + 1) % 60));
    // Their first difference, asking for two symbols at once, is hidden by a node that always does.
    let forks = [(0, &[3][..], 1), (0, &[4], 1), (0, &[3], 2), (0, &[4], 2)];
    let twin = machine(&[&[], &[1], &[2]], &forks);
    let both = machine(&[&[]], &[(0, &[3, 4], 0)]);
    let arena = arena(others.chain([twin, both]), (0..=61).chain([60]), []);
    assert!(matches!(quotient_verdict(&arena, &Budget::default()), Verdict::Changed(_)));
}

#[test]
fn a_longer_witness_is_shown_shortest_by_the_node_that_hides_the_first_difference() {
    // Twins first differ in asking for two symbols at once, which another node always does.
    let steps = [(0, &[1][..], 1), (0, &[2], 0), (1, &[], 0)];
    let machines = (0..=60).map(|i| machine(&[&[], &[100 + i]], &steps));
    let others = machine(&[&[]], &[(0, &[1, 2], 0), (0, &[1, 2, 3], 0)]);
    let arena = arena(machines.chain([others]), (0..=61).chain([60]), []);
    let Verdict::Changed(change) = quotient_verdict(&arena, &Budget::default()) else { panic!() };
    let Evidence::Run(run) = &change.witness.evidence else { panic!() };
    let shown: Vec<bool> =
        run.steps.iter().map(|step| step.outputs.contains(&160.into())).collect();
    assert_eq!((shown, run.is_shortest), (vec![true, true], true));
}

#[test]
fn a_difference_that_an_unlinked_node_hides_is_proved_harmless() {
    let both_faces = machine(&[&[1, 2]], &[(0, &[], 0)]);
    let arena = sixty_coins_and(&[coin(100, 1, 2), both_faces], &[0, 0, 1], &[]);
    assert_eq!(quotient_verdict(&arena, &Budget::default()), Verdict::Preserved(Proof::Local));
}

#[test]
fn a_merge_that_only_the_whole_could_decide_is_not_verified() {
    // What hides the twins has choices, and all sixty others listen for both their faces.
    let both_faces = machine(&[&[1, 2]], &[(0, &[], 0), (0, &[3], 0)]);
    let steps = [(0, &[1, 2][..], 1), (0, &[1, 2], 2), (1, &[], 0), (2, &[], 0)];
    let others = (0..60).map(|i| machine(&[&[], &[100 + 2 * i], &[101 + 2 * i]], &steps));
    let links = (0..60).flat_map(|other| [(60, other), (61, other)]);
    let arena = arena(others.chain([coin(0, 1, 2), both_faces]), (0..=60).chain([60, 61]), links);
    assert_eq!(quotient_verdict(&arena, &Budget::default()), Verdict::NotVerified);
}

#[test]
fn a_proof_beside_a_hub_costs_no_more_in_a_large_arena() {
    // The hub always emits what the twins' choice is about, and feeds every other node too.
    let hub = machine(&[&[0, 1]], &[(0, &[], 0)]);
    let twin = machine(&[&[]], &[(0, &[0], 0), (0, &[1], 0)]);
    let nodes = [0, 1, 1].into_iter().chain(vec![2; 50_000]);
    let arena = arena([hub, twin, relay(0, 2)], nodes, (1..50_003).map(|node| (0, node)));
    let verdict = MergeChecker::of_open(&arena).verdict(&[ids([1, 2])], &Budget::new(500));
    assert_eq!(verdict, Ok(Verdict::Preserved(Proof::Local)));
}

#[test]
fn what_a_hub_emits_stays_visible() {
    // Each twin hears its own hub, and their merge both. Either way they need the first symbol or
    // not, freely; only those who hear the second from the first hub can tell the difference.
    let twin = machine(&[&[2]], &[(0, &[0], 0)]);
    let constant = machine(&[&[0, 1]], &[(0, &[2], 0)]);
    let machines = [twin, blinker(&[0, 1]), constant, machine(&[&[]], &[(0, &[1], 0)])];
    let nodes = [0, 0, 1, 1, 2].into_iter().chain([3; 200]);
    let links = [(2, 0), (3, 1), (0, 4), (1, 4)].into_iter().chain((5..205).map(|node| (2, node)));
    let checker = MergeChecker::of_open(&arena(machines, nodes, links));
    let verdict = checker.verdict(&[ids([0, 1])], &Budget::default()).unwrap();
    assert!(matches!(verdict, Verdict::Changed(_)), "{verdict:?}");
}

#[test]
fn thousands_of_classes_each_get_a_share_of_the_budget() {
    let sink = |i: u32| machine(&[&[]], &[(0, &[3 * i], 0), (0, &[], 0)]);
    let machine =
        |i: u32| if i.is_multiple_of(2) { sink(i) } else { coin(3 * i, 3 * i + 1, 3 * i + 2) };
    let arena = arena((0..4_000).map(machine), (0..8_000).map(|node| node / 2), []);
    let (checker, classes) = (MergeChecker::of_open(&arena), arena.classes().groups());
    let verdicts = each_verdict(&arena, &Budget::default()).unwrap();
    for (index, verdict) in verdicts.iter().enumerate() {
        assert_eq!(matches!(verdict, Verdict::Preserved(_)), index % 2 == 0, "{index}");
    }
    assert!(matches!(verdicts[1], Verdict::Changed(_)));
    let plan = checker.plan(&classes, &Budget::default()).unwrap();
    assert_eq!((plan.groups.len(), plan.left.len()), (2_000, 2_000));
}

#[test]
fn a_formula_is_found_in_the_first_layers_of_an_expansion_that_is_too_large() {
    let early = machine(&[&[], &[], &[]], &[(0, &[], 1), (0, &[], 2), (1, &[1], 0), (2, &[2], 0)]);
    let late = machine(&[&[], &[]], &[(0, &[], 1), (1, &[1], 0), (1, &[2], 0)]);
    let steps: Vec<(u32, &[u32], u32)> = (0..5_000).map(|i| (i, &[][..], i + 1)).collect();
    let timer = machine(&vec![&[][..]; 5_001], &steps);
    let [first, second] = [early, late].map(|own| arena([own, timer.clone()], [0, 1], []));
    let Ok(Verdict::Changed(change)) = compare(&first, &second, &Budget::new(1_000)) else {
        panic!()
    };
    let Evidence::Formula(formula) = &change.witness.evidence else { panic!() };
    assert!(!formula.runs_agree);
    let [first, second] = [first, second].map(|arena| super::plain::Plain::of(&arena));
    super::plain::assert_witness(&change.witness, &first, &second);
}

#[test]
fn a_witness_has_many_neighbors_choose_in_concert() {
    // Each of 24 others may show either face, and then hides the twins' showing both.
    let other = |i: u32| {
        machine(&[&[], &[1], &[2], &[100 + i, 200 + i]], &[(0, &[], 1), (0, &[], 2), (0, &[], 3)])
    };
    let arena = arena((0..24).map(other).chain([coin(0, 1, 2)]), (0..=24).chain([24]), []);
    let Verdict::Changed(change) = quotient_verdict(&arena, &Budget::default()) else { panic!() };
    let Evidence::Run(run) = &change.witness.evidence else { panic!() };
    assert_eq!((run.steps.len(), run.steps[0].outputs.len(), run.is_shortest), (1, 2 + 48, true));
}

#[test]
fn a_formula_about_private_symbols_stands_in_for_one_about_all() {
    // Twins that are out of step cannot fall silent, which one alone always can.
    let twin = machine(&[&[], &[1]], &[(0, &[], 1), (1, &[], 0), (1, &[], 1)]);
    let verdict = quotient_verdict(&sixty_coins_and(&[twin], &[0, 0], &[]), &Budget::default());
    let Verdict::Changed(change) = verdict else { panic!() };
    let Evidence::Formula(formula) = &change.witness.evidence else { panic!() };
    let watched = formula.watched.as_ref().unwrap();
    assert_eq!((&watched.outputs[..], formula.runs_agree), (&[1.into()][..], true));
}

#[test]
fn the_shares_of_all_classes_are_bounded() {
    for count in [1, 16, 250, 257, 20_000] {
        let share = |index| Budget::default().for_class(index, count).max_states;
        assert!((0..count).map(share).sum::<usize>() <= 17 * Budget::default().max_states);
    }
}

#[test]
fn cancelling_is_not_running_out() {
    let coins = arena([coin(0, 1, 2)], [0, 0, 0], []);
    let (checker, classes, budget) =
        (MergeChecker::of_open(&coins), [ids([0, 1, 2])], Budget::default());
    budget.cancel.store(true, Ordering::Relaxed);
    assert_eq!(checker.verdict(&classes, &budget), Err(Cancelled));
    assert_eq!(each_verdict(&coins, &budget), Err(Cancelled));
    assert_eq!(checker.plan(&classes, &budget), Err(Cancelled));
    assert_eq!(checker.safe_subgroups(&classes[0], &budget), Err(Cancelled));
    assert_eq!(compare(&coins, &coins, &budget), Err(Cancelled));
}
