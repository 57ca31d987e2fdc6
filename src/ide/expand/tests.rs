use expect_test::{Expect, expect};

use super::expand_action;
use crate::analysis::fixture;
use crate::behavior::tests::plain::Plain;
use crate::ide::testing::{assert_no_errors, comments, random_source};
use crate::reduction::Arena;
use crate::reduction::testing::{for_seeds, random};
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
