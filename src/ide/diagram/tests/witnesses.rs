use std::fmt::Write;

use expect_test::expect;

use super::{example, ids, joined, observed, only_arena, tuple};
use crate::analysis::File;
use crate::analysis::fixture::{file, file_at};
use crate::behavior::tests::plain::{self, Plain};
use crate::behavior::{Budget, Evidence, Step, Stop, Verdict, play};
use crate::ide::diagram::witness::MAX_STEPS;
use crate::ide::diagram::{WitnessView, witness};
use crate::ide::testing::random_source;
use crate::reduction::testing::{for_seeds, random};
use crate::reduction::{Arena, Tuple};

fn found(text: &str) -> Option<WitnessView> {
    let (file, cursor) = file_at(text);
    witness(&file, cursor, &Budget::default()).unwrap()
}

fn sketch(text: &str) -> String {
    let witness = found(text).unwrap();
    let mut out = format!("{}\n{}\n", witness.title, witness.cause.unwrap_or_default());
    for (index, step) in witness.steps.iter().enumerate() {
        let [written, merged] = witness.sides.each_ref().map(|side| {
            let states = side.states.get(index).map(|nodes| nodes.iter().map(|node| node.state));
            states.map_or("cannot".into(), |states| joined(&states.collect::<Vec<_>>()))
        });
        writeln!(out, "{}: {written} | {merged}", observed(step)).unwrap();
    }
    format!("{out}{}\n{}", witness.conclusion, witness.instead.unwrap())
}

#[test]
fn two_coins() {
    expect![[r#"
        Merging Left, Right changes behavior
        two copies can choose differently in state air
        {} / {}: air air | air
        {toss} / {heads tails}: heads tails | cannot
        Only the arena before the merge can take this step.
        In its place, the merged arena can take one that does not emit tails."#]]
    .assert_eq(&sketch(&example("coins", "$0Right")));
}

#[test]
fn an_unfed_twin() {
    expect![[r#"
        Merging Fed, Unfed changes behavior
        Fed hears Clock; Unfed does not
        {} / {tick}: running even even | running even
        {tick} / {odd tick}: running odd odd | cannot
        Only the arena before the merge can take this step.
        In its place, the merged arena can take one that does not need tick."#]]
    .assert_eq(&sketch(&example("unfed-twin", "arena $0Before")));
}

#[test]
fn a_formula_is_played_out() {
    let text = "
        machine M {
          initial state s  state a  state b  state c  state end
          s -> a  s -> b  s -> c
          a -> end  a -> end on {x}  b -> end  b -> end on {y}  c -> end on {x, y}
        }
        arena $0A { node p, q: M }";
    assert!(found(text).unwrap().is_formula);
    expect![[r#"
        Merging p, q changes behavior
        two copies can choose differently in state s
        {} / {}: s s | s
        {} / {}: a b | a
        {y} / {}: end end | cannot
        From the states reached, only the arena before the merge can take this step.
        In its place, the merged arena can take one that does not need y."#]]
    .assert_eq(&sketch(text));
}

#[test]
fn twins_that_start_differently() {
    expect![[r#"
        Merging L, R changes behavior
        two copies can start in different states
        {} / {x y}: a b | cannot
        Only the arena before the merge can start like this.
        In its place, the merged arena can start in a state that does not emit y."#]].assert_eq(&sketch(
        "machine M { initial state a emits {x} initial state b emits {y} } arena $0A { node L, R: M }",
    ));
}

#[test]
fn a_safe_merge_has_none() {
    assert!(found(&example("ecoli", "$0AraF")).is_none());
    assert!(found(&example("coins", "$0After")).is_none());
    assert!(
        found(&example("coins", "Left, Right$0: Coin").replace("Before {", "Before { ?")).is_none()
    );
}

#[test]
fn the_cursor_picks_among_harmful_merges() {
    let text = "
        machine Coin(x, y) { initial state air state up emits {x} state down emits {y} air -> up air -> down }
        arena A { node a, b: Coin(p, q)  node c, d: Coin(r, s) }";
    let title = |old: &str, new: &str| found(&text.replace(old, new)).unwrap().title;
    assert_eq!(title("c, d", "c, $0d"), "Merging c, d changes behavior");
    assert_eq!(title("arena", "$0arena"), "Merging every class of A changes behavior");
    assert_eq!(title("machine", "$0machine"), "Merging every class of A changes behavior");
}

#[test]
fn a_long_witness_keeps_its_end() {
    let chain: String = (0..300).map(|n| format!("state s{n} s{n} -> s{}\n", n + 1)).collect();
    let text = format!(
        "machine M {{ initial {chain} state s300 state x emits {{x}} state y emits {{y}} s300 -> x s300 -> y }}
         arena $0A {{ node a, b: M }}"
    );
    let witness = found(&text).unwrap();
    assert_eq!((witness.first_step + MAX_STEPS, witness.steps.len()), (302, MAX_STEPS));
    assert_eq!(observed(witness.steps.last().unwrap()), "{} / {x y}");
    assert_eq!(witness.sides[1].states.last().unwrap()[0].state.as_str(), "s300");
}

#[test]
fn a_run_that_goes_on_after_the_two_part_ends_there() {
    let (file, _) = file_at(&example("coins", "$0Before"));
    let model = only_arena(&file).0.model().unwrap();
    let Ok(Verdict::Changed(change)) = model.quotient_verdict(&Budget::default()) else { panic!() };
    let mut witness = change.witness.clone();
    let Evidence::Run(run) = &mut witness.evidence else { panic!() };
    run.steps.push(Step::default());
    run.is_shortest = false;

    let written = &model.ranked().arena;
    let played = play([written, &written.quotient()], &witness, &Budget::default()).unwrap();
    assert_eq!([played.steps.len(), played.states[0].len(), played.states[1].len()], [2, 2, 1]);

    let many = Arena { nodes: vec![written.nodes[0]; 100_000].into(), ..written.clone() };
    assert!(matches!(play([written, &many], &witness, &Budget::new(1)), Err(Stop::Exhausted)));
}

/// Each side really makes the moves that are shown, and one makes another in place of the last.
fn assert_honest(file: &File, witness: &WitnessView, arenas: [&Arena; 2]) {
    let (decl, _) = only_arena(file);
    assert_ne!(witness.sides[0].is_able, witness.sides[1].is_able);
    for (side, arena) in witness.sides.iter().zip(arenas) {
        assert_eq!(side.states.len(), witness.steps.len() - usize::from(!side.is_able));
        let mut previous: Option<Tuple> = None;
        for (index, step) in witness.steps.iter().enumerate() {
            let from = previous.clone();
            let mut candidates = previous.map_or_else(
                || plain::initial(arena),
                |from| {
                    let steps = plain::steps(arena, &from).into_iter();
                    steps
                        .filter(|(label, _)| *label == ids(&step.inputs))
                        .map(|(_, to)| to)
                        .collect()
                },
            );
            candidates.retain(|to| plain::output(arena, to) == ids(&step.outputs));
            previous =
                side.states.get(index).map(|states| tuple(decl, &side.diagram.nodes, states));
            assert!(
                previous.as_ref().map_or(candidates.is_empty(), |shown| candidates.contains(shown))
            );
            if previous.is_none() {
                let starts =
                    || plain::initial(arena).into_iter().map(|to| (ids(&[]), to)).collect();
                let moves = from.map_or_else(starts, |from| plain::steps(arena, &from));
                assert_eq!(side.instead.is_none(), moves.is_empty());
                if let Some((step, states)) = &side.instead {
                    let to = tuple(decl, &side.diagram.nodes, states);
                    assert_eq!(plain::output(arena, &to), ids(&step.outputs));
                    assert!(moves.contains(&(ids(&step.inputs), to)));
                }
            }
        }
    }
}

#[test]
fn every_witness_replays_on_the_plain_expansions() {
    let (mut runs, mut formulas) = (0, 0);
    for_seeds(1500, |rng| {
        let mut arena = random::arena(rng, 3, 4);
        if rng.bool() {
            arena.nodes.raw.fill(0.into());
        }
        let file = file(&random_source(rng, &arena));
        let (decl, offset) = only_arena(&file);
        let written = decl.model().unwrap().to_arena().with_name_ids();
        let Some(witness) = witness(&file, offset, &Budget::default()).unwrap() else {
            assert!(Plain::of(&written).is_bisimilar_to(&Plain::of(&written.quotient())));
            return;
        };
        // Three nodes have at most one class to merge, so the merged side is the quotient.
        assert_honest(&file, &witness, [&written, &written.quotient()]);
        *(if witness.is_formula { &mut formulas } else { &mut runs }) += 1;
    });
    assert!(runs > 100 && formulas > 3, "{runs} runs and {formulas} formulas");
}
