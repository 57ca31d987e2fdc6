use expect_test::{Expect, expect};

use super::expand_action;
use crate::analysis::{fixture, number_closed_symbols};
use crate::behavior::tests::plain::Plain;
use crate::behavior::{Budget, Verdict, closed};
use crate::ide::testing::closed::{assert_same_meaning, random_closed_source};
use crate::ide::testing::{assert_no_errors, comments, random_source};
use crate::reduction::testing::{for_seeds, random};
use crate::reduction::{Arena, ClosedArena};
use crate::syntax::apply_edits;
use crate::text::Name;

/// The text after expanding its first arena.
fn expanded(text: &str) -> Option<String> {
    let file = fixture::file(text);
    let action = expand_action(file.arenas().next().unwrap())?;
    Some(apply_edits(text, &action.edits().unwrap()))
}

fn check(text: &str, expected: Expect) {
    expected.assert_eq(&expanded(text).unwrap().replace('\r', "␍"));
}

#[test]
fn norm_expands_into_three_states() {
    let text = fixture::example("norm");
    expect![[r#"

        /// The expansion of Norm. A state's name joins the states of M1, M2, M3.
        machine NormExpanded {
          initial state idle_idle_start
          state done_done_waiting emits {"z1²", "z2²"}
          state idle_idle_done emits {"‖z‖"}
          idle_idle_start -> done_done_waiting on {z1, z2}
          done_done_waiting -> idle_idle_done
          idle_idle_done -> done_done_waiting on {z1, z2}
        }
    "#]]
    .assert_eq(&expanded(&text).unwrap()[text.len()..]);
}

#[test]
fn the_machine_gets_a_free_name_and_the_line_ends_of_the_file() {
    check(
        "arena A { node AExpanded } // stays\r\nmachine AExpanded { initial state s }\r\n",
        expect![[r#"
            arena A { node AExpanded } // stays␍
            ␍
            /// The expansion of A.␍
            machine AExpanded2 {␍
              initial state s␍
            }␍
            machine AExpanded { initial state s }␍
        "#]],
    );
}

#[test]
fn states_whose_tuples_read_alike_get_distinct_names() {
    check(
        "arena A { node M node N } machine M { state a state a_b } machine N { state b_c state c }",
        expect![[r#"
            arena A { node M node N }

            /// The expansion of A. A state's name joins the states of M, N.
            machine AExpanded {
              initial state a_b_c
              initial state a_c
              initial state a_b_b_c
              initial state a_b_c_2
            } machine M { state a state a_b } machine N { state b_c state c }"#]],
    );
}

#[test]
fn a_large_or_broken_arena_is_not_offered() {
    assert_eq!(expanded(&fixture::example("ecoli")), None);
    assert_eq!(expanded("arena A { node Missing }"), None);
}

#[test]
fn the_inserted_machine_behaves_as_the_arena_and_harms_nothing() {
    for_seeds(200, |rng| {
        let model = random::arena(rng, 3, 3);
        let text = random_source(rng, &model);
        let (before, after) = (fixture::file(&text), fixture::file(&expanded(&text).unwrap()));
        assert_no_errors(&after);
        let mut kept = comments(&after);
        kept.retain(|comment| !comment.starts_with("/// The expansion of A."));
        assert_eq!(kept, comments(&before));

        let machine = after.machine_named(Name::new("AExpanded")).unwrap().machine().unwrap();
        let original = before.arenas().next().unwrap().model().unwrap().to_arena();
        let [alone, original] = [Arena::of_machine(machine), original].map(|a| a.with_name_ids());
        assert!(Plain::of(&alone).is_bisimilar_to(&Plain::of(&original)));
    });
}

#[test]
fn a_closed_arena_expands_into_guards() {
    let text = fixture::example("crossing");
    expect![[r#"

        /// The expansion of Crossing. A state's name joins the states of Button, Cars, Walkers.
        /// It behaves alike in an arena with `inputs {press}`.
        machine CrossingExpanded {
          initial state up_green_waiting emits {drive}
          state down_green_waiting emits {drive, request}
          state down_amber_waiting emits {request}
          state down_red_waiting emits {request, stopped}
          state down_red_crossing emits {request, stopped, walk}
          state up_red_clearing emits {cleared, stopped}
          state down_red_clearing emits {cleared, request, stopped}
          up_green_waiting -> up_green_waiting when not press
          up_green_waiting -> down_green_waiting when press
          down_green_waiting -> down_amber_waiting
          down_amber_waiting -> down_red_waiting
          down_red_waiting -> down_red_crossing
          down_red_crossing -> up_red_clearing when not press
          down_red_crossing -> down_red_clearing when press
          up_red_clearing -> up_green_waiting when not press
          up_red_clearing -> down_green_waiting when press
          down_red_clearing -> down_green_waiting
        }
    "#]]
    .assert_eq(&expanded(&text).unwrap()[text.len()..]);
    for name in ["mutex", "operon", "repressilator", "token-ring"] {
        assert_no_errors(&fixture::file(&expanded(&fixture::example(name)).unwrap()));
    }
}

#[test]
fn the_machine_of_a_closed_arena_behaves_alike_under_its_inputs() {
    for_seeds(100, |rng| {
        let text = random_closed_source(rng);
        let (before, after) = (fixture::file(&text), fixture::file(&expanded(&text).unwrap()));
        assert_no_errors(&after);
        assert_same_meaning(&before, &after);

        let original =
            before.arenas().next().unwrap().model().unwrap().closed().unwrap().to_closed();
        let machine = after.machine_named(Name::new("AExpanded")).unwrap().machine().unwrap();
        let (arena, inputs) = (Arena::of_machine(machine), original.inputs.clone());
        let ([first, second], _) =
            number_closed_symbols([original, ClosedArena { arena, inputs, outputs: None }]);
        let verdict = closed::compare(&first, &second, &Budget::default()).unwrap();
        assert!(matches!(verdict, Verdict::Preserved(_)), "{}", after.text());
    });
}
