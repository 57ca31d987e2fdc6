use super::reference::{Moment, Plain};
use super::{ENGINES, Tally, budget, random};
use crate::behavior::closed::{Assertion, Checker, Counterexample, Operator, Outcome};
use crate::reduction::testing::for_seeds;

#[test]
fn every_engine_gives_the_reference_verdict_and_a_run_that_shows_the_fault() {
    let mut tally = Tally::default();
    for_seeds(2_000, |rng| {
        let closed = random::closed_arena(rng, 4);
        let plain = Plain::new(&closed);
        let assertions = [(); 3].map(|()| random::assertion(rng)).map(|it| (plain.holds(&it), it));
        for (name, engines) in ENGINES {
            let checker = Checker::with_engines(closed.clone(), engines);
            for (holds, assertion) in &assertions {
                let context = || format!("{name}: {assertion:?} in {closed:?}");
                let outcome = checker.verify(assertion, &budget(engines)).unwrap();
                tally.count(format!("{name} proves"), matches!(outcome, Outcome::Holds(_)));
                match outcome {
                    Outcome::FailedReplay => panic!("{}", context()),
                    Outcome::Holds(_) => assert!(holds, "{}", context()),
                    Outcome::Unverified => assert_eq!(name, "sat", "{}", context()),
                    Outcome::Fails(run) => {
                        assert!(!holds, "{}", context());
                        check_run(&plain, assertion, &run);
                        tally.count(
                            format!("{name} finds a loop"),
                            run.loop_start.is_some_and(|at| at > 0),
                        );
                        tally.count(format!("{name} finds a long run"), run.moments.len() > 2);
                        tally.count(
                            "a stuck state repeats",
                            run.is_stuck && run.loop_start.is_some(),
                        );
                    }
                }
            }
        }
    });
    tally.assert_each_at_least(20);
}

fn check_run(plain: &Plain, assertion: &Assertion, run: &Counterexample) {
    use Operator::*;
    let moments: Vec<Moment> = run
        .moments
        .iter()
        .map(|it| (plain.number(&it.states), it.inputs.iter().copied().collect()))
        .collect();
    let (start, last) = (&moments[0], &moments[moments.len() - 1]);
    assert!(start.0 < plain.initial_count && start.1.is_empty());
    assert!(!plain.satisfying(assertion.operators()).contains(start));
    let later = moments[1..].iter().chain(run.loop_start.map(|at| &moments[at]));
    assert!(moments.iter().zip(later).all(|(from, to)| plain.next(from.0).contains(to)), "{run:?}");
    assert_eq!(run.is_stuck, plain.steps[last.0].is_empty());

    let is_local = |operators: &[Operator]| {
        !operators
            .iter()
            .any(|it| matches!(it, Always | Never | Eventually | Possibly | Next | Until))
    };
    let never_comes = |awaited: &[Operator]| {
        let (awaited, from) =
            (plain.satisfying(awaited), run.loop_start.expect("a loop").min(run.fault));
        assert!(moments[from..].iter().all(|moment| !awaited.contains(moment)), "{run:?}");
    };
    match assertion.operators() {
        [body @ .., top @ (Always | Never)] if is_local(body) => {
            let satisfying = plain.satisfying(body);
            let offends = |moment: &Moment| satisfying.contains(moment) == (*top == Never);
            let shortest = plain
                .moments()
                .into_iter()
                .filter(|(it, _)| offends(it))
                .map(|(_, depth)| depth)
                .min();
            assert!(offends(last) && run.loop_start.is_none());
            assert_eq!((Some(run.fault), moments.len()), (shortest, run.fault + 1));
        }
        [awaited @ .., Eventually] | [awaited @ .., Eventually, Always] => never_comes(awaited),
        [both @ .., Eventually, Implies, Always] if is_local(both) => {
            let depth =
                |end: usize| both[..end].iter().map(|it| 1 - it.arity() as isize).sum::<isize>();
            let (trigger, awaited) =
                both.split_at((1..both.len()).rfind(|&end| depth(end) == 1).unwrap());
            assert!(plain.satisfying(trigger).contains(&moments[run.fault]));
            never_comes(awaited);
        }
        _ => {}
    }
}
