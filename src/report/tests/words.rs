use expect_test::{Expect, expect};

use super::arena;
use crate::analysis::{Subject, fixture};
use crate::behavior::Budget;
use crate::report::{ComparisonReport, Detail, plan_report, verdict_lines};
use crate::text::Name;

/// Shows the verdict of the first arena's quotient.
fn check_verdict(text: &str, expected: Expect) {
    let file = fixture::file(text);
    let arena = file.arenas().next().unwrap();
    let verdict = arena.model().unwrap().quotient_verdict(&Budget::default()).unwrap();
    expected.assert_eq(&(verdict_lines(arena, &verdict, Detail::Brief).join("\n") + "\n"));
}

fn check_comparison(text: &str, names: [&str; 2], budget: &Budget, expected: Expect) {
    let file = fixture::file(text);
    let [first, second] = names.map(Name::new).map(|name| match file.arena_named(name) {
        Some(arena) => Subject::arena(arena).unwrap(),
        None => Subject::machine(file.machine_named(name).unwrap()).unwrap(),
    });
    let comparison = first.compare(&second, budget).unwrap();
    let comparison = ComparisonReport::new(&comparison);
    let json = serde_json::to_string(&comparison).unwrap();
    expected.assert_eq(&format!("{}\n\n{json}\n", comparison.lines().join("\n")));
}

#[test]
fn a_twin_that_hears_less() {
    check_verdict(
        &fixture::example("unfed-twin"),
        expect![[r#"
        Cause: Fed hears Clock; Unfed does not.
        Only the arena before the merge can take the last step of this run:
          Step   Needs from outside  Then emits
          start                      tick
          1      tick                odd, tick
    "#]],
    );
}

#[test]
fn twins_that_choose_differently() {
    check_verdict(
        &fixture::example("coins"),
        expect![[r#"
        Cause: two copies can choose differently in state air.
        Only the arena before the merge can take the last step of this run:
          Step   Needs from outside  Then emits
          start                      (nothing)
          1      toss                heads, tails
    "#]],
    );
}

#[test]
fn the_state_of_a_choice_is_named_as_the_kept_node_declares_it() {
    check_verdict(
        "machine Other { initial state a state b emits {x} state c emits {y} a -> b a -> c }
         machine Own { state y emits {y} state x emits {x} initial state fork fork -> x fork -> y }
         arena A { node Own node Other }",
        expect![[r#"
            Cause: two copies can choose differently in state fork.
            Only the arena before the merge can take the last step of this run:
              Step   Needs from outside  Then emits
              start                      (nothing)
              1      (nothing)           x, y
        "#]],
    );
}

#[test]
fn twins_that_start_differently() {
    check_verdict(
        "machine M { initial state a emits {x} initial state b emits {y} } arena A { node L, R: M }",
        expect![[r#"
            Cause: two copies can start in different states.
            Only the arena before the merge can start like this:
              Step   Needs from outside  Then emits
              start                      x, y
        "#]],
    );
}

#[test]
fn proofs_are_named() {
    check_verdict(
        &fixture::example("ring"),
        expect![[r#"
        Proved by the lockstep rule: the merged nodes have no choices and hear the same.
    "#]],
    );
    check_verdict(
        &fixture::example("ecoli"),
        expect![[r#"
        Proved by an exact check around the merged nodes.
    "#]],
    );
}

#[test]
fn a_long_run_loses_its_middle_and_a_long_set_keeps_the_symbols_at_fault() {
    let chain: String = (0..30).map(|i| format!("state s{} s{i} -> s{}\n", i + 1, i + 1)).collect();
    check_verdict(
        &format!(
            "machine Late {{ initial state s0 {chain} state z emits {{\"表\"}} state y emits {{y}}
               s30 -> z on {{\"表\u{1b}\"}} s30 -> y }}
             machine Noise {{ initial state s emits {{a, b, c, d, e, f, g, h, i}} s -> s }}
             arena A {{ node L, R: Late node Noise }}"
        ),
        expect![[r#"
            Cause: two copies can choose differently in state s30.
            Only the arena before the merge can take the last step of this run:
              Step   Needs from outside  Then emits
              start                      a, b, c, d, e, f, g, h and 1 more
              1      (nothing)           a, b, c, d, e, f, g, h and 1 more
              2      (nothing)           a, b, c, d, e, f, g, h and 1 more
              3      (nothing)           a, b, c, d, e, f, g, h and 1 more
              …      (22 more steps)
              26     (nothing)           a, b, c, d, e, f, g, h and 1 more
              27     (nothing)           a, b, c, d, e, f, g, h and 1 more
              28     (nothing)           a, b, c, d, e, f, g, h and 1 more
              29     (nothing)           a, b, c, d, e, f, g, h and 1 more
              30     (nothing)           a, b, c, d, e, f, g, h and 1 more
              31     "表\u{1b}"          y, 表, a, b, c, d, e, f and 3 more
        "#]],
    );
}

#[test]
fn a_comparison_gives_both_answers() {
    let (coins, names) = (fixture::example("coins"), ["Before", "After"]);
    check_comparison(
        &coins,
        names,
        &Budget::default(),
        expect![[r#"
            Behavior: different

            Only Before can take the last step of this run:
              Step   Needs from outside  Then emits    Nodes
              start                      (nothing)     Left: air, Right: air
              1      toss                heads, tails  Left → heads, Right → tails
            In its place, After can take one that does not emit tails.

            Compositionally bisimilar: yes

            {"compositional":true,"behavior":"different","witness":{"arena":"Before","side":"first","start":[],"steps":[{"inputs":["toss"],"outputs":["heads","tails"]}]}}
        "#]],
    );
    check_comparison(
        &coins,
        names,
        &Budget::new(1),
        expect![[r#"
            Behavior: unknown
            The budget ran out before a proof or a witness was found.
            Compositionally bisimilar: yes

            {"compositional":true,"behavior":"unknown","witness":null}
        "#]],
    );
    check_comparison(
        &coins,
        ["Coin", "After"],
        &Budget::default(),
        expect![[r#"
            Behavior: same
            Compositionally bisimilar: yes

            {"compositional":true,"behavior":"same","witness":null}
        "#]],
    );
}

#[test]
fn a_comparison_names_the_nodes_that_move_and_cuts_a_long_list_of_them() {
    let nodes: String = (10..30).map(|i| format!("node n{i}: Late ")).collect();
    check_comparison(
        &format!(
            "machine Late {{ initial state a state b state c emits {{x}} a -> b b -> c }}
             machine Still {{ initial state s s -> s }}
             machine Early {{ initial state a state b a -> b b -> b }}
             machine Once {{ initial state a state b a -> b }}
             arena Many {{ node Still node Early {nodes} }}"
        ),
        ["Many", "Once"],
        &Budget::default(),
        expect![[r#"
            Behavior: different

            Only Many can take the last step of this run:
              Step   Needs from outside  Then emits  Nodes
              start                      (nothing)   Still: s, Early: a, n10: a, n11: a, n12: a, n13: a, n14: a,
                                                     n15: a, n16: a, n17: a, n18: a, n19: a and 10 more
              1      (nothing)           (nothing)   Early → b, n10 → b, n11 → b, n12 → b, n13 → b, n14 → b,
                                                     n15 → b, n16 → b, n17 → b, n18 → b, n19 → b, n20 → b
                                                     and 9 more
              2      (nothing)           x           n10 → c, n11 → c, n12 → c, n13 → c, n14 → c, n15 → c,
                                                     n16 → c, n17 → c, n18 → c, n19 → c, n20 → c, n21 → c
                                                     and 8 more
            In its place, Once can halt.

            Compositionally bisimilar: no

            {"compositional":false,"behavior":"different","witness":{"arena":"Many","side":"first","start":[],"steps":[{"inputs":[],"outputs":[]},{"inputs":[],"outputs":["x"]}]}}
        "#]],
    );
}

#[test]
fn a_wide_step_is_wrapped_and_its_difference_is_named() {
    let many: String = (10..30).map(|i| format!("x{i}, ")).collect();
    let text = format!(
        "machine A {{ initial state s state t emits {{{many} p}} s -> t on {{{many}}} }}
         machine B {{ initial state s state t emits {{{many} q}} s -> t on {{{many} r}} }}
         machine Halts {{ initial state s }}"
    );
    let file = fixture::file(&text);
    let [a, b, halts] =
        [0, 1, 2].map(|i| Subject::machine(file.machines().nth(i).unwrap()).unwrap());
    let lines =
        |other| ComparisonReport::new(&a.compare(other, &Budget::default()).unwrap()).lines();
    expect![[r#"
        Only A can take the last step of this run:
          Step   Needs from outside                       Then emits                               Nodes
          start                                           (nothing)                                A: s
          1      x10, x11, x12, x13, x14, x15, x16, x17,  p, x10, x11, x12, x13, x14, x15, x16,    A → t
                 x18, x19, x20, x21, x22, x23, x24, x25,  x17, x18, x19, x20, x21, x22, x23, x24,
                 x26, x27, x28, x29                       x25, x26, x27, x28, x29
        In its place, B can take one that also needs r and does not emit p and also emits q.

        Compositionally bisimilar: no
    "#]]
    .assert_eq(&(lines(&b)[2..].join("\n") + "\n"));
    assert_eq!(lines(&halts).iter().nth_back(2).unwrap(), "In its place, Halts can halt.");
}

#[test]
fn equal_runs_are_told_apart_by_a_formula() {
    check_comparison(
        "machine Early { initial state s state t state c state done emits {cup}
           s -> t on {coin} s -> c on {coin} t -> done on {tea} c -> done on {coffee} }
         machine Late { initial state s state m state done emits {cup}
           s -> m on {coin} m -> done on {tea} m -> done on {coffee} }",
        ["Early", "Late"],
        &Budget::default(),
        expect![[r#"
            Behavior: different

            Both have the same runs, but not the same choices. Only Early
              can start in a state that emits {} and that
                can step on {coin} to a state that emits {} and that
                  cannot step on {coffee} to a state that emits {cup}

            Compositionally bisimilar: no

            {"compositional":false,"behavior":"different","witness":{"arena":"Early","side":"first","formula":"can start in (emits {} and can step on {coin} to (emits {} and cannot step on {coffee} to (emits {cup})))"}}
        "#]],
    );
}

#[test]
fn a_shared_clause_is_written_once() {
    use crate::behavior::{Clause, Formula, Step};
    use crate::report::detail::SetNames;
    use crate::report::witness::formula::{outline, text};

    let clause =
        |possible, then: &[usize]| Clause { possible, step: Step::default(), then: then.into() };
    let clauses = vec![
        clause(true, &[1, 2]),
        clause(true, &[3]),
        clause(false, &[3, 4]),
        clause(true, &[4]),
        clause(false, &[]),
    ];
    let formula = Formula { clauses, runs_agree: true, watched: None };
    let lines = outline(
        &formula,
        &SetNames { symbols: &Default::default(), focus: &[], detail: Detail::Full },
    );
    expect![[r#"
        can start in a state that emits {} and that
          can step on {} to a state that emits {} and that
            satisfies F1
          cannot step on {} to a state that emits {} and that
            satisfies F1
            cannot step on {} to a state that emits {}
        F1: can step on {} to a state that emits {} and that
          cannot step on {} to a state that emits {}
        can start in (emits {} and can step on {} to (emits {} and F1) and cannot step on {} to (emits {} and F1 and cannot step on {} to (emits {}))); F1 = can step on {} to (emits {} and cannot step on {} to (emits {}))
    "#]].assert_eq(&format!("{}\n{}\n", lines.join("\n"), text(&formula, &Default::default())));
}

#[test]
fn sides_with_one_name_are_told_apart() {
    let files = fixture::files(
        "machine M { initial state s emits {x} }\n//- other.arena\nmachine M { initial state s }",
    );
    let [first, second] =
        [0, 1].map(|i| Subject::machine(files[i].machines().next().unwrap()).unwrap());
    let lines = ComparisonReport::new(&first.compare(&second, &Budget::default()).unwrap()).lines();
    assert_eq!(lines[2], "Only the first M can start like this:");
}

#[test]
fn the_report_says_what_was_left_and_why() {
    let text = fixture::example("unfed-twin")
        + &fixture::example("coins").replace("Before", "Two").replace("After", "One")
        + "arena A { node Clock node Fed, AlsoFed, Unfed: Counter node C1, C2, C3: Coin
             Clock -> Fed, AlsoFed }";
    let file = fixture::file(&text);
    let arena = arena(&file, "A");
    let report = |budget| {
        plan_report(arena, &arena.model().unwrap().plan(&budget).unwrap()).join("\n") + "\n"
    };
    expect![[r#"
        Kept Fed, Unfed apart: after the other merges, merging them changes behavior.
          Cause: Fed hears Clock; Unfed does not.
          Only the arena before the merge can take the last step of this run:
            Step   Needs from outside  Then emits
            start                      tick
            1      tick, toss          heads, odd, tick
        Kept C1, C3 apart: after the other merges, merging them changes behavior.
          Cause: two copies can choose differently in state air.
          Only the arena before the merge can take the last step of this run:
            Step   Needs from outside  Then emits
            start                      tick
            1      tick, toss          heads, odd, tails, tick
    "#]]
    .assert_eq(&report(Budget::default()));
    expect![[r#"
        Kept Fed, Unfed apart: merging them changes behavior.
          Cause: Fed hears Clock; Unfed does not.
          Only the arena before the merge can take the last step of this run:
            Step   Needs from outside  Then emits
            start                      tick
            1      tick, toss          heads, odd, tick
        Kept C1, C2, C3 apart: after the other merges, merging them was not verified within the budget.
    "#]]
    .assert_eq(&report(Budget::new(0)));
}
