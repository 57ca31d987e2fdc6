//! Seeded random arenas. Each test also counts its cases, so that none passes by never applying.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::models::{self, each_verdict, merged};
use super::plain::{self, Plain, assert_sound, assert_witness};
use crate::behavior::abstraction::Region;
use crate::behavior::budget::Meter;
use crate::behavior::decide::{Checked, Finding, Question};
use crate::behavior::merge::Aim;
use crate::behavior::prepare::{Groups, NO_GROUPS, View};
use crate::behavior::unroll::any_answer;
use crate::behavior::{
    Budget, Cause, DEFAULT_MAX_STATES, Evidence, MergeChecker, Run, Side, Verdict, compare, follow,
};
use crate::reduction::testing::{for_seeds, ids, random};
use crate::reduction::{Arena, Link, NodeId};

#[derive(Debug, Default)]
struct Tally(BTreeMap<String, usize>);

impl Tally {
    fn count(&mut self, case: &str) {
        *self.0.entry(case.into()).or_default() += 1;
    }

    fn count_verdict(&mut self, verdict: &Verdict) {
        match verdict {
            Verdict::Preserved(proof) => self.count(&format!("{proof:?}")),
            Verdict::Changed(change) => match change.witness.evidence {
                Evidence::Run(_) => self.count("run"),
                Evidence::Formula(_) => self.count("formula"),
            },
            Verdict::NotVerified => self.count("not verified"),
            Verdict::FailedReplay => panic!("a run failed its replay"),
        }
    }

    /// Only a budget below the default may run out.
    fn check(&mut self, arena: &Arena, groups: &[Vec<NodeId>], budget: &Budget) {
        let verdict = MergeChecker::of_open(arena).verdict(groups, budget).unwrap();
        assert!(verdict != Verdict::NotVerified || budget.max_states < DEFAULT_MAX_STATES);
        assert_sound(&verdict, &Plain::of(arena), &Plain::of(&merged(arena, groups)));
        self.count_verdict(&verdict);
    }

    fn assert_saw(&self, cases: &[&str]) {
        assert!(cases.iter().all(|case| self.0.get(*case).is_some_and(|&n| n >= 3)), "{self:?}");
    }
}

/// Whole classes, or parts of them.
fn some_groups(rng: &mut Rng, arena: &Arena) -> Vec<Vec<NodeId>> {
    if rng.bool() { arena.classes().groups() } else { random::groups(rng, &arena.classes()) }
}

#[test]
fn verdicts_agree_with_plain_expansion() {
    let mut tally = Tally::default();
    for_seeds(3_000, |rng| {
        let arena = models::with_twins(rng);
        tally.check(&arena, &some_groups(rng, &arena), &Budget::default());
    });
    tally.assert_saw(&["Lockstep", "Local", "Whole", "run", "formula"]);
}

#[test]
fn each_way_to_decide_agrees_on_its_own() {
    let mut tally = Tally::default();
    let budget = Budget::default();
    for_seeds(3_000, |rng| {
        let arena = models::with_twins(rng);
        let checker = MergeChecker::of_open(&arena);
        // Some groups are merged already, whether or not that was safe.
        let all = some_groups(rng, &arena);
        let (earlier, groups) = all.split_at(rng.usize(..all.len().max(1)));
        let live_links = checker.view(&NO_GROUPS).live_links;
        let [settled, tried]: [Groups; 2] = [earlier, groups]
            .map(|list| list.iter().map(|g| live_links.group(g.clone())).collect());
        let view = checker.view(&settled);
        let [before, after] = [earlier, &all].map(|list| Plain::of(&merged(&arena, list)));
        let same = before.is_bisimilar_to(&after);
        let mut check = |way: &str, finding: Finding| match finding {
            Finding::Same(_) => {
                assert!(same, "{way}");
                tally.count(way);
            }
            Finding::Different(witness, _) => {
                assert_witness(&witness, &before, &after);
                tally.count(&format!("witness from {way}"));
                if let Evidence::Formula(_) = witness.evidence {
                    tally.count(&format!("formula from {way}"));
                }
            }
        };

        assert!(same || !groups.iter().all(|group| view.in_lockstep(group)));
        let meter = &mut Meter::new(&budget);
        let core = groups.concat();
        let views = [view, View { tried: &tried, ..view }];
        let question = || Question::new(views, &core, Aim::ShortestWitness);
        check("whole", question().check_whole(meter).unwrap());
        for (way, aim) in [("growth", Aim::NearbyProof), ("any verdict", Aim::AnyVerdict)] {
            if let Ok(finding) = Question::new(views, &core, aim).decide(meter) {
                check(way, finding);
            }
        }

        for way in ["core", "neighbors", "any nodes", "boundary"] {
            let mut region = Region::of(&core, meter).unwrap();
            let added = match way {
                "core" => Vec::new(),
                "neighbors" => region.neighbors(&views, meter).unwrap(),
                _ => view.all().filter(|_| rng.bool()).collect(),
            };
            added.into_iter().for_each(|node| region.take_in(node, &view));
            if way == "boundary" {
                let pin = |node: &mut NodeId| !core.contains(node) && rng.bool();
                region.boundary = region.interior.extract_if(.., pin).collect();
            }
            if let Checked::Settled(finding) = question().check_region(&region, meter).unwrap() {
                check(way, finding);
            }
            if let Some(finding) = question().private_witness(&region, meter).unwrap() {
                check("private symbols", finding);
            }
        }
    });
    tally.assert_saw(&["growth", "any verdict", "witness from any verdict"]);
    tally.assert_saw(&["witness from private symbols", "formula from private symbols"]);
    for way in ["whole", "core", "neighbors", "any nodes", "boundary"] {
        tally.assert_saw(&[way, &format!("witness from {way}")]);
    }
}

#[test]
fn the_solver_finds_shortest_runs_and_rules_out_no_real_one() {
    let mut tally = Tally::default();
    let budget = Budget::new(3_000);
    for_seeds(1_000, |rng| {
        let arena = models::with_twins(rng);
        let (checker, groups) = (MergeChecker::of_open(&arena), some_groups(rng, &arena));
        let (view, core) = (checker.view(&NO_GROUPS), groups.concat());
        let tried: Groups = groups.iter().map(|g| view.live_links.group(g.clone())).collect();
        let views = [view, View { tried: &tried, ..view }];
        let [before, after] = [&arena, &merged(&arena, &groups)].map(Plain::of);
        let shortest = before.shortest_difference(&after);

        let mut question = Question::new(views, &core, Aim::ShortestWitness);
        let found = question.search_runs(&mut Meter::new(&budget)).unwrap();
        assert!(shortest.is_none_or(|steps| steps >= question.agreed));
        let Some(Finding::Different(witness, _)) = found else {
            return tally.count(if shortest.is_some() { "missed" } else { "none" });
        };
        assert_witness(&witness, &before, &after);
        tally.count(&format!("{:?}", witness.side));

        let Evidence::Run(run) = &witness.evidence else { panic!() };
        let moments: Vec<_> = run.moments().collect();
        for (side, view) in Side::BOTH.into_iter().zip(&views).filter(|_| run.is_shortest) {
            let meter = &mut Meter::new(&budget);
            let paths = any_answer(view, &moments, meter).unwrap();
            assert_eq!(paths.length(), run.steps.len() + usize::from(side == witness.side));
            if paths.length() > 0 {
                let made = paths.observe(view, |node| node, meter).unwrap();
                assert_eq!(made, moments[..paths.length()]);
                tally.count("followed");
            }
        }
    });
    tally.assert_saw(&["none", "First", "Second", "followed"]);
    // On so small a budget, some lengths take too long.
    assert!(tally.0.get("missed").is_none_or(|missed| missed * 5 < tally.0["First"]), "{tally:?}");
}

#[test]
fn many_counted_copies_agree_with_listing_them() {
    let mut tally = Tally::default();
    for_seeds(300, |rng| {
        let machines = [random::machine(rng, 2), random::machine(rng, 2)];
        let copies = rng.u32(5..=6);
        let (hears, is_heard) = (rng.bool(), rng.bool());
        let links = (1..=copies)
            .flat_map(|copy| [hears.then_some((0, copy)), is_heard.then_some((copy, 0))])
            .flatten();
        let arena = models::arena(machines, (0..=copies).map(|node| node.min(1)), links);
        let groups = [ids(1..=rng.u32(2..=copies))];
        tally.check(&arena, &groups, &Budget::default());
    });
    tally.assert_saw(&["Whole", "run"]);
}

#[test]
fn a_small_budget_gives_up_but_never_errs() {
    let mut tally = Tally::default();
    for_seeds(1_500, |rng| {
        let arena = models::with_twins(rng);
        let groups = some_groups(rng, &arena);
        let budget = Budget::new(rng.usize(..8) * rng.usize(..8));
        tally.check(&arena, &groups, &budget);
    });
    tally.assert_saw(&["Lockstep", "Local", "run", "not verified"]);
}

#[test]
fn comparing_two_arenas_agrees_with_plain_expansion() {
    let mut tally = Tally::default();
    for_seeds(2_000, |rng| {
        let first = if rng.bool() { models::with_twins(rng) } else { random::arena(rng, 2, 4) };
        let mut second = first.clone();
        match rng.u8(..5) {
            0 => second = random::arena(rng, 2, 3),
            1 => second = merged(&first, &some_groups(rng, &first)),
            2 => second.links.retain(|_| rng.u8(..4) > 0),
            3 => rng.shuffle(&mut second.nodes.raw),
            _ => {
                let machine = std::sync::Arc::make_mut(&mut second.machines[0]);
                machine.transitions.truncate(machine.transitions.len().saturating_sub(1));
            }
        }
        let (first, second) = if rng.bool() { (first, second) } else { (second, first) };
        let verdict = compare(&first, &second, &Budget::default()).unwrap();
        assert_ne!(verdict, Verdict::NotVerified);
        assert_sound(&verdict, &Plain::of(&first), &Plain::of(&second));
        tally.count_verdict(&verdict);
    });
    tally.assert_saw(&["Local", "Whole", "run", "formula"]);
}

#[test]
fn comparing_two_machines_agrees_with_plain_expansion() {
    let mut tally = Tally::default();
    for_seeds(2_000, |rng| {
        let first = Arena { nodes: ids([0]), links: Vec::new(), ..random::arena(rng, 2, 4) };
        let mut second = first.clone();
        let machine = std::sync::Arc::make_mut(&mut second.machines[0]);
        machine.transitions.retain(|_| rng.u8(..4) > 0);
        let (first, second) = if rng.bool() { (first, second) } else { (second, first) };
        let verdict = compare(&first, &second, &Budget::default()).unwrap();
        assert_sound(&verdict, &Plain::of(&first), &Plain::of(&second));
        tally.count_verdict(&verdict);
    });
    tally.assert_saw(&["Local", "run", "formula"]);
}

#[test]
fn a_plan_never_changes_behavior_and_explains_what_it_leaves() {
    let mut tally = Tally::default();
    for_seeds(3_000, |rng| {
        let arena = models::with_twins(rng);
        let ample = rng.u8(..4) > 0;
        let budget = if ample { Budget::default() } else { Budget::new(rng.usize(..400)) };
        let plan = MergeChecker::of_open(&arena).plan(&arena.classes().members(), &budget).unwrap();
        let (before, result) = (Plain::of(&arena), merged(&arena, &plan.groups));
        assert!(before.is_bisimilar_to(&Plain::of(&result)), "{plan:?}");

        let quotient = arena.quotient();
        assert_eq!(plan.left.is_empty(), result.nodes.len() == quotient.nodes.len());
        if ample && before.is_bisimilar_to(&Plain::of(&quotient)) {
            assert_eq!(result, quotient);
        }
        for left in &plan.left {
            let mut groups = plan.groups.clone();
            groups.retain(|group| !left.class.contains(&group[0]));
            tally.count(if groups.len() < plan.groups.len() { "subgroup" } else { "untouched" });
            if !groups.is_empty() {
                tally.count("beside other merges");
            }
            groups.push(left.class.clone());
            assert!(matches!(left.verdict, Verdict::Changed(_)) || !ample, "{plan:?}");
            assert_sound(&left.verdict, &before, &Plain::of(&merged(&arena, &groups)));
        }
    });
    tally.assert_saw(&["subgroup", "untouched", "beside other merges"]);
}

#[test]
fn each_class_and_each_safe_subgroup_is_judged_alone() {
    let mut tally = Tally::default();
    for_seeds(1_500, |rng| {
        let arena = models::with_twins(rng);
        let (checker, before) = (MergeChecker::of_open(&arena), Plain::of(&arena));
        let classes = arena.classes().groups();
        for (class, verdict) in
            classes.iter().zip(each_verdict(&arena, &Budget::default()).unwrap())
        {
            assert_ne!(verdict, Verdict::NotVerified);
            assert_sound(
                &verdict,
                &before,
                &Plain::of(&merged(&arena, std::slice::from_ref(class))),
            );
            if matches!(verdict, Verdict::Changed(_)) {
                for group in checker.safe_subgroups(class, &Budget::default()).unwrap() {
                    let after = merged(&arena, &[group]);
                    assert!(after.nodes.len() < arena.nodes.len());
                    assert!(before.is_bisimilar_to(&Plain::of(&after)));
                    tally.count("subgroup");
                }
            }
        }
    });
    tally.assert_saw(&["subgroup"]);
}

/// Asserts that the arena follows `run` for this many moments, by steps that it really has.
fn assert_follows(arena: &Arena, run: &Run, length: usize) {
    let moments = follow(arena, run, &Budget::default()).unwrap();
    assert_eq!(moments.len(), length);
    if let Some(start) = moments.first() {
        assert!(plain::initial(arena).contains(start));
        assert_eq!(plain::output(arena, start), plain::set(&run.start));
    }
    for (pair, step) in moments.windows(2).zip(&run.steps) {
        assert!(
            plain::steps(arena, &pair[0]).contains(&(plain::set(&step.inputs), pair[1].clone()))
        );
        assert_eq!(plain::output(arena, &pair[1]), plain::set(&step.outputs));
    }
}

#[test]
fn a_run_is_followed_node_by_node_and_its_cause_is_true() {
    let mut tally = Tally::default();
    for_seeds(4_000, |rng| {
        let arena = models::with_twins(rng);
        let groups = some_groups(rng, &arena);
        let verdict = MergeChecker::of_open(&arena).verdict(&groups, &Budget::default()).unwrap();
        let Verdict::Changed(change) = verdict else { return };
        if let Evidence::Run(run) = &change.witness.evidence {
            assert!(run.is_shortest);
            for (side, arena) in Side::BOTH.into_iter().zip([&arena, &merged(&arena, &groups)]) {
                assert_follows(
                    arena,
                    run,
                    run.steps.len() + usize::from(side == change.witness.side),
                );
            }
        }
        match change.cause {
            Some(Cause::Hearing { hearer, source, deaf }) => {
                assert!(
                    groups.iter().any(|group| group.contains(&hearer) && group.contains(&deaf))
                );
                assert!(arena.links.contains(&Link { from: source, to: hearer }));
                assert!(!arena.links.contains(&Link { from: source, to: deaf }));
                tally.count("hearing");
            }
            Some(Cause::Choice { node, state }) => {
                assert!(groups.concat().contains(&node));
                let machine = arena.machine_of(node);
                let ways = state.map_or(machine.initial.len(), |state| {
                    machine.transitions.iter().filter(|t| t.from == state).count()
                });
                assert!(ways > 1);
                tally.count(if state.is_some() { "choice" } else { "start" });
            }
            None => tally.count("unknown"),
        }
    });
    tally.assert_saw(&["hearing", "choice", "start"]);
    assert!(tally.0["unknown"] * 5 < tally.0.values().sum::<usize>(), "{tally:?}");
}
