//! The stepper, witnesses and runs of random closed arenas, against the plain reading of a step.

use std::collections::BTreeSet;

use super::{only_arena, tuple};
use crate::analysis::ClosedModel;
use crate::analysis::fixture::file;
use crate::behavior::Budget;
use crate::behavior::closed::tests::reference::{Plain, Set};
use crate::ide::diagram::{Pick, Picks, failing_run, simulate, witness};
use crate::ide::testing::closed::random_closed_source;
use crate::reduction::testing::for_seeds;
use crate::text::Name;

fn set(model: &ClosedModel, names: &[Name]) -> Set {
    names.iter().map(|&name| model.symbol(name).unwrap()).collect()
}

#[test]
fn the_stepper_offers_exactly_the_steps_that_there_are() {
    let (mut stuck, mut refused_flips, mut choices) = (0, 0, 0);
    for_seeds(200, |rng| {
        let file = file(&random_closed_source(rng));
        let (decl, offset) = only_arena(&file);
        let model = decl.model().unwrap().closed().unwrap();
        let plain = Plain::new(model.arena());
        let ask = |run: &Picks| {
            simulate(&file, offset, offset, false, run, &Budget::default())
                .unwrap()
                .unwrap()
                .unwrap()
        };
        let mut run = Picks::default();
        for _ in 0..5 {
            let now = ask(&run);
            let steps = &plain.steps[plain.number(&tuple(decl, &now.diagram.nodes, &now.states))];
            let labels: BTreeSet<&Set> = steps.iter().map(|(_, label)| label).collect();
            let switches = now.switches.as_ref().unwrap();
            for switch in switches {
                let symbol = model.symbol(switch.name).unwrap();
                let is_flipped = |label: &Set| label.contains(&symbol) != switch.is_on;
                match switch.flipped.as_ref().map(|inputs| set(model, inputs)) {
                    Some(label) => assert!(labels.contains(&label) && is_flipped(&label)),
                    None => assert!(!labels.iter().any(|label| is_flipped(label))),
                }
                refused_flips += usize::from(switch.flipped.is_none() && now.next.is_some());
            }
            assert_eq!([now.next.is_none(), !now.stuck.is_empty()], [steps.is_empty(); 2]);
            let Some(next) = &now.next else {
                stuck += 1;
                break;
            };
            let label = set(model, &next.inputs);
            let offered: usize = now.options.iter().map(|node| node.transitions.len()).product();
            assert_eq!(offered, steps.iter().filter(|step| step.1 == label).count());
            choices += usize::from(offered > 1);

            let picks: Vec<Pick> = (now.diagram.nodes.iter().zip(&now.options))
                .map(|(node, options)| Pick {
                    node: node.name.name,
                    state: rng.choice(&options.transitions).unwrap().to,
                    on: Vec::new(),
                })
                .collect();
            let mut guessed = run.clone();
            guessed.inputs.push(switches.iter().map(|it| it.name).filter(|_| rng.bool()).collect());
            guessed.steps.push(Vec::new());
            let is_possible = labels.contains(&set(model, guessed.inputs.last().unwrap()));
            let departure = ask(&guessed).departure.map(|departure| departure.step);
            assert_eq!(departure, (!is_possible).then_some(guessed.steps.len()));

            run.inputs.push(next.inputs.clone());
            run.steps.push(picks.clone());
            run.next_inputs = switches.iter().map(|it| it.name).filter(|_| rng.bool()).collect();
            let then = ask(&run);
            let reached = plain.number(&tuple(decl, &then.diagram.nodes, &then.states));
            assert!(steps.contains(&(reached, label)) && then.departure.is_none());
            assert!(then.states.iter().zip(&picks).all(|(node, pick)| node.state == pick.state));
            assert_eq!(set(model, &then.history.last().unwrap().outputs), plain.emitted(reached));
        }
    });
    assert!(stuck > 5 && refused_flips > 5 && choices > 5, "{stuck} {refused_flips} {choices}");
}

#[test]
fn what_a_side_does_instead_is_a_step_with_the_same_inputs() {
    let mut witnesses = 0;
    for_seeds(300, |rng| {
        let file = file(&random_closed_source(rng));
        let (decl, offset) = only_arena(&file);
        let Some(found) = witness(&file, offset, &Budget::default()).unwrap() else { return };
        let (model, closed) = (decl.model().unwrap(), decl.model().unwrap().closed().unwrap());
        witnesses += 1;
        for side in &found.sides {
            let kept: Vec<_> =
                side.diagram.nodes.iter().map(|it| decl.node_id(it.name.name).unwrap()).collect();
            let is_merged = |class: &&Vec<_>| {
                side.diagram.is_quotient
                    && (found.title.contains("every class")
                        || class.iter().any(|it| !kept.contains(it)))
            };
            let groups: Vec<_> = model.groups().iter().filter(is_merged).cloned().collect();
            let mut observed = model.observed().unwrap();
            observed.arena = observed.arena.merged(&model.merge(&groups));
            let plain = Plain::new(&observed);
            let instead = side.instead.iter().map(|(step, states)| (step, states));
            let mut before: Option<usize> = None;
            for (step, states) in found.steps.iter().zip(&side.states).chain(instead) {
                let now = plain.number(&tuple(decl, &side.diagram.nodes, states));
                let label = set(closed, &step.inputs);
                assert!(before.map_or(now < plain.initial_count, |it| {
                    plain.steps[it].contains(&(now, label))
                }));
                assert_eq!(set(closed, &step.outputs), plain.shown(now));
                before = Some(now);
            }
            let last = found.steps.last().unwrap();
            match &side.instead {
                Some((step, _)) => {
                    assert!(step.inputs == last.inputs && step.outputs != last.outputs)
                }
                None if side.is_able => assert_eq!(side.states.len(), found.steps.len()),
                None => assert!(
                    plain.steps[before.unwrap()].iter().all(|it| it.1 != set(closed, &last.inputs))
                ),
            }
        }
    });
    assert!(witnesses > 5, "{witnesses}");
}

#[test]
fn every_run_has_a_conclusion_and_a_table_of_its_own_states() {
    let mut runs = 0;
    for_seeds(200, |rng| {
        let file = file(&random_closed_source(rng));
        let Some(run) = failing_run(&file, only_arena(&file).1, &Budget::default()).unwrap() else {
            return;
        };
        runs += 1;
        assert!(run.conclusion.ends_with('.'), "{}", run.conclusion);
        assert_eq!(run.conclusion.contains("stuck"), run.is_stuck, "{}", run.conclusion);
        for span in &run.spans {
            let moment = run.moments.iter().rfind(|it| it.line <= Some(span.line)).unwrap();
            let name = &run.lines[span.line][span.columns.clone()];
            assert!(moment.states.iter().any(|node| node.state.display() == name));
        }
    });
    assert!(runs > 20, "{runs}");
}
