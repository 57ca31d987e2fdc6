use super::reference::Plain;
use super::{ENGINES, Tally, budget, random};
use crate::behavior::closed::Operator::*;
use crate::behavior::closed::{
    Assertion, Checker, Outcome, PremiseRole, PremiseScope, Premises, Subformulas, Vacuity,
};
use crate::reduction::testing::for_seeds;

#[test]
fn every_engine_blames_only_a_part_of_which_the_reference_says_the_same() {
    let mut tally = Tally::default();
    for_seeds(1_500, |rng| {
        let (closed, assertion) = (random::closed_arena(rng, 3), random::assertion(rng));
        let (plain, formula) = (Plain::new(&closed), Subformulas::new(assertion.operators()));
        if !plain.holds(&assertion) {
            return;
        }
        let (operators, moments) = (assertion.operators(), plain.moments());
        let meeting = |part: usize| plain.satisfying(&operators[formula.range(part)]);
        let mut answers = Vec::new();
        for (name, engines) in ENGINES {
            let checker = Checker::with_engines(closed.clone(), engines);
            match checker.verify(&assertion, &budget(engines)).unwrap() {
                Outcome::Holds(Premises::Unknown) | Outcome::Unverified => assert_eq!(name, "sat"),
                Outcome::Holds(premises) => answers.push(premises),
                other => panic!("{other:?}"),
            }
        }
        assert!(answers.iter().all(|it| *it == answers[0]), "{assertion:?} {answers:?}");

        let Premises::Unmet(Vacuity { part, role, scope }) = answers[0] else {
            if let [.., Implies, Always] = operators {
                assert!(!meeting(formula.first_operand(operators.len() - 2)).is_empty());
                tally.count("a premise is met", true);
            }
            return;
        };
        tally.count(format!("{role:?}"), true);
        tally.count(format!("{scope:?}"), true);
        let (value, meeting) = (role == PremiseRole::Operand(true), meeting(part));
        if let PremiseRole::Premise | PremiseRole::AvoidablePremise = role {
            let is_its =
                |&at: &usize| operators[at] == Implies && formula.first_operand(at) == part;
            let implies = (part..operators.len()).find(is_its).unwrap();
            for conclusion in [false, true] {
                let changed = [&operators[..=part], &[Constant(conclusion)], &operators[implies..]];
                assert!(plain.holds(&Assertion::from_postfix(changed.concat())));
            }
        }
        if scope != PremiseScope::Selected && role != PremiseRole::AvoidablePremise {
            let asked = moments.iter().filter(|it| scope == PremiseScope::Everywhere || *it.1 == 0);
            assert!(asked.into_iter().all(|it| meeting.contains(it.0) == value), "{assertion:?}");
        }
    });
    tally.assert_each_at_least(2);
}
