//! Merges and minimization beside guards, `starts` and assertions.

use std::collections::BTreeMap;

use super::*;
use crate::ide::testing::closed::{assert_same_meaning, random_closed_source};

#[test]
fn no_merge_or_minimization_damages_a_closed_model() {
    let (budget, mut cases) = (Budget::default(), BTreeMap::<&str, usize>::new());
    for_seeds(250, |rng| {
        let before = fixture::file(&random_closed_source(rng));
        assert_no_errors(&before);
        let arenas = before.arenas().flat_map(|arena| arena.nodes().chain([arena.name_token()]));
        let names = before.machines().map(|machine| machine.name_token()).chain(arenas);
        let mut seen = rustc_hash::FxHashSet::default();
        for token in names {
            for action in actions(&before, TextRange::empty(token.range.start()), &[], &budget) {
                let title = &action.title;
                if !title.starts_with('M') || !seen.insert((action.id.clone(), title.clone())) {
                    continue;
                }
                let mut count = |case| *cases.entry(case).or_default() += 1;
                let Ok(edits) = action.edits() else {
                    assert!(title.ends_with("undeclared)") && !action.is_preferred);
                    count("refused");
                    continue;
                };
                // A new machine brings comments. The tests of nodes in step check those edits.
                if edits.iter().any(|edit| edit.text.contains("_group")) {
                    continue;
                }
                let after = apply(&before, &edits);
                if action.is_preferred {
                    assert_same_meaning(&before, &after);
                }
                if action.id != MINIMIZE_MACHINE {
                    count(if action.is_preferred { "safe merge" } else { "unsafe merge" });
                    continue;
                }
                let machine = after.machine_named(token.name).unwrap();
                let size = crate::text::plural(machine.states().len(), "state");
                assert!(title.ends_with(&format!("→ {size}")), "{title}");
                count("minimized");
                if edits.iter().any(|edit| before.arena_at(edit.range.end()).is_some()) {
                    count("start renamed");
                }
                if after.model_with_starts(machine).unwrap().minimum_state_of().contains(&None) {
                    count("emitter kept");
                }
            }
        }
    });
    assert!(cases.len() == 6 && cases.values().all(|&count| count >= 3), "{cases:?}");
}

const TWINS: &str = "machine $0M {\n  initial state a\n  state b\n  state lost emits {x}\n  a -> a when go\n  a -> b otherwise\n  b -> b when go\n  b -> a otherwise\n  lost -> b\n}\n";

#[test]
fn minimizing_keeps_what_starts_reach_and_updates_their_names() {
    let arena = "arena A {\n  inputs {go}\n  node m: M starts b\n  node n: M starts lost\n}";
    check_actions(
        &format!("{TWINS}{arena}"),
        expect![[r#"
        Minimize machine M: 3 → 2 states ★
          -|  state b
          -|  a -> b otherwise
          -|  b -> b when go
          -|  b -> a otherwise
          -|  lost -> b
          +|  a -> a otherwise
          +|  lost -> a
          -|  node m: M starts b
          +|  node m: M starts a
    "#]],
    );
}

#[test]
fn a_start_that_several_machines_share_keeps_its_name() {
    let rest = "machine N { initial state b emits {y}  b -> b }\narena A { inputs {go}  node M, N starts b }";
    check_actions(
        &format!("{TWINS}{rest}"),
        expect![[r#"
        Minimize machine M: 3 → 2 states ★
          -|  state lost emits {x}
          -|  lost -> b
    "#]],
    );
}

#[test]
fn the_only_state_that_emits_an_asserted_symbol_stays() {
    let arena = "arena A { inputs {go}  node M  assert never x }";
    check_actions(
        &format!("{TWINS}{arena}"),
        expect![[r#"
        Minimize machine M: 3 → 2 states ★
          -|  state b
          -|  a -> b otherwise
          -|  b -> b when go
          -|  b -> a otherwise
          -|  lost -> b
          +|  a -> a otherwise
          +|  lost -> a
    "#]],
    );
}

#[test]
fn a_state_stays_for_the_symbol_that_an_argument_makes_it_emit() {
    let kept = |body: &str| {
        let machine = TWINS.replace("$0M", "M(x)");
        let other = "machine N { initial state s emits {y}  s -> s }";
        let file = fixture::file(&format!("{machine}{other} arena A {{ inputs {{go}} {body} }}"));
        Minimization::of(&file, file.machines().next().unwrap()).unwrap().state_count()
    };
    assert_eq!(kept("node m: M(y)  assert never y"), 2);
    assert_eq!(kept("node m: M(y)  assert never stuck y"), 2);
    assert_eq!(kept("node m: M(y)  node N  assert never y"), 1);
    assert_eq!(kept("node m: M(go)  assert never go"), 1);
}

#[test]
fn minimizing_is_refused_where_it_would_break_an_importer() {
    let user = |body: &str| {
        format!("{TWINS}//- user.arena\nimport \"main.arena\" arena A {{ inputs {{go}} {body} }}")
    };
    check_actions(
        &user("node M starts b"),
        expect![[r#"
        Minimize machine M: 3 → 1 state ★
          Refused: The state `b` would go, but user.arena starts a node in it.
    "#]],
    );
    check_actions(
        &user("node M  outputs {x}"),
        expect![[r#"
        Minimize machine M: 3 → 1 state ★
          Refused: The state `lost` would go, but user.arena needs it to emit `x`.
    "#]],
    );
    check_actions(
        &user("node M starts a"),
        expect![[r#"
        Minimize machine M: 3 → 1 state ★
          -|  state b
          -|  state lost emits {x}
          -|  a -> b otherwise
          -|  b -> b when go
          -|  b -> a otherwise
          -|  lost -> b
          +|  a -> a otherwise
    "#]],
    );
}

#[test]
fn a_merge_that_would_lose_an_asserted_symbol_says_so() {
    check_actions(
        "machine M { initial state s  s -> s }\nmachine N { initial state s  state t emits {x}  s -> s  t -> t }\n\
         arena A {\n  inputs {}\n  node $0a, b: M starts s\n  node c: N\n  assert never x\n}",
        expect![[r#"
            Merge b into a (behavior preserved) ★
              -|  node a, b: M starts s
              +|  node a: M starts s
            Merge b, c into a (would leave `x` undeclared)
              Refused: No node would emit `x`, which `assert` or `outputs` names.
            Merge b into a, in step (behavior preserved) ★
              -|  node a, b: M starts s
              +|  node a: M starts s
        "#]],
    );
}
