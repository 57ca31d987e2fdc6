use std::sync::Arc;
use std::sync::atomic::Ordering;

use num_bigint::BigUint;

use super::families::{counter, diners, latches};
use crate::behavior::closed::Operator::*;
use crate::behavior::closed::{
    Assertion, Checker, Operator, Outcome, Premises, Stepper, compare, refines,
};
use crate::behavior::{Budget, Cancelled, Evidence, MergeChecker, Verdict, with_work};
use crate::reduction::{self, ClosedArena, NodeId, StateId, SymbolSet, Tuple};

fn symbol(number: usize) -> Operator {
    Symbol(reduction::Symbol::new(number))
}

fn never_all(symbols: impl IntoIterator<Item = usize>) -> Assertion {
    let conjuncts = symbols.into_iter().flat_map(|number| [symbol(number), And]);
    Assertion::from_postfix([Constant(true)].into_iter().chain(conjuncts).chain([Never]).collect())
}

fn run_length(outcome: Result<Outcome, Cancelled>) -> usize {
    match outcome {
        Ok(Outcome::Fails(run)) => run.moments.len(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn counts_are_exact_beyond_any_machine_word() {
    let checker = Checker::new(latches(100));
    let size = checker.size(&Budget::default()).unwrap().unwrap();
    assert_eq!([size.states, size.transitions], [100, 200].map(|bits| BigUint::from(1_u8) << bits));
    let attractors = checker.attractors(5, &Budget::default()).unwrap();
    assert_eq!(attractors.list[0].size, BigUint::from(1_u8) << 100);
    assert_eq!((attractors.list.len(), attractors.list[0].states.len()), (1, 100));
}

#[test]
fn thirty_inputs_are_not_listed_and_a_second_assertion_explores_nothing() {
    let (checker, budget) = (Checker::new(diners(30)), &Budget::default());
    assert_eq!(checker.verify(&never_all([0, 1]), budget), Ok(Outcome::Holds(Premises::Met)));
    let explorations = checker.explorations();
    assert_eq!(run_length(checker.verify(&never_all([0, 2]), budget)), 3);
    let starves = Assertion::from_postfix(vec![symbol(30), symbol(0), Eventually, Implies, Always]);
    assert!(
        matches!(checker.verify(&starves, budget), Ok(Outcome::Fails(run)) if run.loop_start.is_some())
    );
    assert_eq!(checker.explorations(), explorations);
}

#[test]
fn nodes_outside_the_cone_are_not_explored_but_are_in_the_run() {
    let checker = Checker::new(counter(60));
    let Ok(Outcome::Fails(run)) = checker.verify(&never_all(0..6), &Budget::new(5_000)) else {
        panic!()
    };
    assert_eq!((run.moments.len(), run.moments[0].states.len()), (64, 60));
}

#[test]
fn what_is_too_hard_is_unverified_and_can_be_cancelled() {
    let (checker, assertion) = (Checker::new(counter(40)), never_all(0..40));
    assert_eq!(checker.verify(&assertion, &Budget::new(20_000)), Ok(Outcome::Unverified));
    assert!(checker.attractors(1, &Budget::new(20_000)).unwrap().is_exhausted);

    let mut budget = Budget::new(usize::MAX);
    let cancel = Arc::clone(&budget.cancel);
    budget.progress =
        Some(Arc::new(move |progress| cancel.store(progress.states > 1_000, Ordering::Relaxed)));
    assert_eq!(checker.verify(&assertion, &budget), Err(Cancelled));
}

#[test]
fn a_formula_of_any_depth_is_checked() {
    let deep = [vec![symbol(0)], [Not, Next].repeat(20_001)].concat();
    let outcome =
        Checker::new(counter(1)).verify(&Assertion::from_postfix(deep), &Budget::default());
    assert_eq!(run_length(outcome), 2);
}

#[test]
fn arenas_with_many_inputs_are_compared() {
    let (budget, whole) = (&Budget::default(), diners(20));
    let mut deaf = whole.clone();
    deaf.arena.links.retain(|link| (link.from, link.to) != (NodeId::new(6), NodeId::new(7)));
    let Ok(Verdict::Changed(change)) = refines(&deaf, &whole, budget) else { panic!() };
    assert!(
        matches!(&change.witness.evidence, Evidence::Run(run) if run.is_shortest && run.steps.len() == 2)
    );

    let mut doubled = whole.clone();
    doubled.arena.nodes.push(reduction::MachineId::FIRST);
    let hidden = |closed: &ClosedArena| ClosedArena {
        outputs: Some([reduction::Symbol::new(5)][..].into()),
        ..closed.clone()
    };
    assert!(matches!(
        compare(&hidden(&whole), &hidden(&doubled), budget),
        Ok(Verdict::Preserved(_))
    ));
    assert!(matches!(compare(&whole, &doubled, budget), Ok(Verdict::Changed(_))));
    let twins = [vec![NodeId::FIRST, NodeId::new(20)]];
    assert!(matches!(
        MergeChecker::of_closed(&doubled).verdict(&twins, budget),
        Ok(Verdict::Changed(_))
    ));
}

#[test]
fn flipping_each_input_of_a_step_takes_linear_work() {
    let work = |count: usize| {
        let closed = latches(count);
        let states: Tuple = vec![StateId::FIRST; count].into();
        let flip = || Stepper::new(&closed).flipped_labels(&states, &[], &Budget::default());
        let (labels, work) = with_work(flip);
        let is_alone =
            |(label, &input): (&Option<SymbolSet>, _)| label.as_deref() == Some(&[input]);
        assert!(labels.unwrap().iter().zip(&closed.inputs).all(is_alone));
        work
    };
    assert!(work(2_000) <= 4 * work(500));
}
