use std::collections::BTreeSet;
use std::sync::atomic::Ordering;

use expect_test::expect;

use super::{example, ids, joined, observed, only_arena, tuple};
use crate::analysis::fixture::{file, file_at};
use crate::behavior::Budget;
use crate::behavior::tests::plain;
use crate::ide::diagram::{Pick, Picks, Preference, Simulation, simulate};
use crate::ide::testing::random_source;
use crate::reduction::testing::{for_seeds, random};
use crate::text::Name;

fn after(text: &str, run: &Picks) -> Simulation {
    let (file, cursor) = file_at(text);
    simulate(&file, cursor, cursor, false, run, &Budget::default()).unwrap().unwrap().unwrap()
}

fn pick(node: &str, state: &str, on: &[&str]) -> Pick {
    let on = on.iter().map(|symbol| Name::new(symbol)).collect();
    Pick { node: Name::new(node), state: Name::new(state), on }
}

fn history(simulation: &Simulation) -> String {
    simulation.history.iter().map(|moment| observed(moment) + "\n").collect()
}

#[test]
fn what_a_predecessor_emits_need_not_come_from_outside() {
    let text = example("norm", "$0Norm");
    let simulation = after(&text, &Picks { steps: vec![Vec::new(); 3], ..Picks::default() });
    expect![[r#"
        {} / {}
        {z1 z2} / {z1² z2²}
        {} / {‖z‖}
        {z1 z2} / {z1² z2²}
    "#]]
    .assert_eq(&history(&simulation));
    assert_eq!(simulation.active_edges, [0, 1]);
    assert_eq!(Vec::from_iter(simulation.active_symbols.iter().map(|s| joined(s))), ["z1²", "z2²"]);
    let root = &simulation.options[2].transitions[0];
    assert_eq!((joined(&root.on), joined(&root.outside)), ("z1² z2²".into(), String::new()));
    assert!(after(&text, &Picks::default()).active_edges.is_empty());
}

#[test]
fn a_pick_that_no_longer_fits_gives_way_to_the_first_transition() {
    let picks = vec![
        pick("Left", "tails", &["flip"]),
        pick("Right", "tails", &["toss"]),
        pick("Gone", "tails", &["toss"]),
    ];
    let simulation =
        after(&example("coins", "$0Before"), &Picks { next: picks, ..Picks::default() });
    assert_eq!(
        simulation.options.iter().map(|node| node.picked).collect::<Vec<_>>(),
        [Some(0), Some(1)]
    );
    assert_eq!(observed(&simulation.next.unwrap()), "{toss} / {heads tails}");
}

#[test]
fn the_preference_for_links_asks_least_of_the_outside_and_then_uses_most() {
    let text = "
        machine Source { initial state s emits {a, b} s -> s }
        machine Reader { initial state s state fed state idle state heard emits {ok}
          s -> fed on {a, b, c}  s -> idle  s -> idle on {a}  s -> heard on {a, b} }
        arena $0A { node Source node Reader Source -> Reader }";
    let next = |prefer, next| {
        observed(&after(text, &Picks { prefer, next, ..Picks::default() }).next.unwrap())
    };
    assert_eq!(next(Preference::First, vec![]), "{c} / {a b}");
    assert_eq!(next(Preference::Links, vec![]), "{} / {a b ok}");
    assert_eq!(next(Preference::Links, vec![pick("Reader", "gone", &[])]), "{} / {a b ok}");
    assert_eq!(next(Preference::Links, vec![pick("Reader", "idle", &[])]), "{} / {a b}");
}

#[test]
fn a_dead_end_halts_the_run() {
    let simulation = after(
        &example("converse", "arena $0Two"),
        &Picks { steps: vec![Vec::new(); 5], ..Picks::default() },
    );
    assert_eq!((simulation.history.len(), simulation.next), (2, None));
    assert_eq!(joined(&simulation.stuck), "M2 M4");
}

#[test]
fn only_an_arena_is_stepped_and_only_until_cancelled() {
    let run = Picks { steps: vec![Vec::new()], ..Picks::default() };
    let budget = Budget::default();
    let outcome = |text: &str| {
        let (file, cursor) = file_at(text);
        simulate(&file, cursor, cursor, false, &run, &budget)
    };
    assert!(matches!(outcome(&example("coins", "$0Coin {")), Ok(Ok(None))));
    assert!(matches!(outcome("arena $0A { node Missing }"), Ok(Err(_))));
    budget.cancel.store(true, Ordering::Relaxed);
    assert!(outcome(&example("coins", "$0Before")).is_err());
}

#[test]
fn random_picks_walk_the_plain_expansion_and_offer_all_of_it() {
    for_seeds(200, |rng| {
        let arena = random::arena(rng, 4, 3);
        let file = file(&random_source(rng, &arena));
        let ((decl, offset), quotient) = (only_arena(&file), rng.bool());
        let written = decl.model().unwrap().to_arena().with_name_ids();
        let arena = if quotient { written.quotient() } else { written };
        let ask = |run: &Picks| {
            simulate(&file, offset, offset, quotient, run, &Budget::default())
                .unwrap()
                .unwrap()
                .unwrap()
        };

        let mut run = Picks::default();
        let first = ask(&run);
        let nodes = &first.diagram.nodes;
        for (node, options) in nodes.iter().zip(&first.options) {
            let state = *rng.choice(&options.starts).unwrap();
            run.start.push(Pick { node: node.name.name, state, on: Vec::new() });
        }
        let mut now = ask(&run);
        assert!(now.states.iter().zip(&run.start).all(|(node, pick)| node.state == pick.state));
        assert!(plain::initial(&arena).contains(&tuple(decl, nodes, &now.states)));

        for _ in 0..5 {
            let expected = plain::steps(&arena, &tuple(decl, nodes, &now.states));
            let offered =
                plain::combinations(now.options.iter().map(|o| o.transitions.iter().collect()));
            let labels =
                offered.iter().map(|moves| moves.iter().flat_map(|m| ids(&m.outside)).collect());
            assert_eq!(
                labels.collect::<BTreeSet<_>>(),
                expected.iter().map(|step| step.0.clone()).collect()
            );
            assert_eq!(now.next.is_none(), expected.is_empty());
            let Some(moves) = rng.choice(&offered) else { break };

            let picks = nodes.iter().zip(moves).map(|(node, picked)| Pick {
                node: node.name.name,
                state: picked.to,
                on: picked.on.iter().rev().copied().collect(),
            });
            run.next = picks.collect();
            let promised = ask(&run).next;
            run.steps.push(std::mem::take(&mut run.next));
            now = ask(&run);
            let (step, reached) = (now.history.last().unwrap(), tuple(decl, nodes, &now.states));
            assert_eq!(promised.as_ref(), Some(step));
            assert!(
                now.states
                    .iter()
                    .zip(run.steps.last().unwrap())
                    .all(|(n, pick)| n.state == pick.state)
            );
            assert_eq!(ids(&step.outputs), plain::output(&arena, &reached));
            assert!(expected.contains(&(ids(&step.inputs), reached)));
        }
    });
}
