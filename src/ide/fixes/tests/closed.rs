//! The fixes of closed arenas, and the others beside guards, `starts` and assertions.

use expect_test::expect;

use super::{check, check_none};
use crate::analysis::{Code, Stage, fixture};
use crate::behavior::Budget;
use crate::ide::fixes::fixes;
use crate::ide::testing::closed::{assert_same_meaning, random_closed_source};
use crate::ide::testing::{assert_no_errors, comments};
use crate::reduction::testing::for_seeds;
use crate::syntax::apply_edits;

const LAMP: &str = "machine Lamp {\n  initial state off\n  state lit emits {light}\n  off -> lit when press and not stop\n  off -> off otherwise\n  lit -> off\n}\n";

#[test]
fn an_open_arena_is_closed_with_what_it_hears_from_nobody() {
    check(
        &format!("{LAMP}arena $0A {{\n  node Lamp\n}}"),
        expect![[r#"
        Declare `inputs {press, stop}` ★
          +|  inputs {press, stop}
    "#]],
    );
    check(
        "machine M { initial state s  s -> s }\narena $0A { node M  assert true }",
        expect![[r#"
            Declare `inputs {}` ★
              -|arena A { node M  assert true }
              +|arena A {  inputs {} node M  assert true }
        "#]],
    );
}

#[test]
fn an_unheard_symbol_gets_a_link_or_an_input() {
    let arena =
        "arena A {\n  inputs {press}\n  node $0Lamp\n  node Guard\n\n  assert never stuck\n}";
    let guard = "machine Guard { initial state s emits {stop}  s -> s }\n";
    check(
        &format!("{LAMP}{guard}{arena}"),
        expect![[r#"
        Add the link `Guard -> Lamp`
          +|  Guard -> Lamp
        Add `stop` to the inputs
          -|  inputs {press}
          +|  inputs {press, stop}
    "#]],
    );
}

#[test]
fn an_undeclared_symbol_of_an_arena_is_changed_or_supplied() {
    let arena = |statement: &str| {
        format!("{LAMP}arena A {{\n  inputs {{press, stop, never}}\n  node Lamp\n  {statement}\n}}")
    };
    check(
        &arena("assert possibly $0ligth"),
        expect![[r#"
        Change to `light` ★
          -|  assert possibly ligth
          +|  assert possibly light
        Add `ligth` to the inputs
          -|  inputs {press, stop, never}
          +|  inputs {press, stop, never, ligth}
    "#]],
    );
    check(
        &arena("assert possibly $0nevr"),
        expect![[r#"
        Change to `never` ★
          -|  assert possibly nevr
          +|  assert possibly "never"
        Add `nevr` to the inputs
          -|  inputs {press, stop, never}
          +|  inputs {press, stop, never, nevr}
    "#]],
    );
    check(
        &arena("outputs {light, $0ligth}"),
        expect![[r#"
        Add `ligth` to the inputs
          -|  inputs {press, stop, never}
          +|  inputs {press, stop, never, ligth}
    "#]],
    );
}

#[test]
fn an_unclear_scope_gets_either_bracketing() {
    let arena = "arena A {\n  inputs {press, stop}\n  node Lamp\n  assert always (@)\n}";
    check(
        &format!("{LAMP}{}", arena.replace('@', "$0never not light and stop")),
        expect![[r#"
        Write `never (not light and stop)`
          -|  assert always (never not light and stop)
          +|  assert always (never (not light and stop))
        Write `(never not light) and stop`
          -|  assert always (never not light and stop)
          +|  assert always ((never not light) and stop)
    "#]],
    );
}

#[test]
fn a_blocking_state_gets_an_otherwise_unless_an_open_arena_runs_it() {
    let text = "machine M {\n  initial state $0a\n  state b\n  a -> b on {go}\n  b -> a\n}\n\
                arena A { inputs {go}  node M }\n";
    check(
        text,
        expect![[r#"
        Add `a -> a otherwise`
          +|  a -> a otherwise
    "#]],
    );
    check(&format!("{text}arena Open {{ node M }}"), expect![[""]]);
    check(
        &format!("{text}//- user.arena\nimport \"main.arena\" arena Open {{ node M }}"),
        expect![[""]],
    );
}

#[test]
fn a_transition_that_is_never_taken_can_go_unless_another_file_runs_it() {
    let text = "machine M {\n  initial state a\n  a -> a when go or not go\n  $0a -> a otherwise\n}\n\
                arena A { inputs {go}  node M }\n";
    check(
        text,
        expect![[r#"
        Remove the transition
          -|  a -> a otherwise
    "#]],
    );
    check(
        &format!("{text}//- user.arena\nimport \"main.arena\" arena B {{ inputs {{}} node M }}"),
        expect![[""]],
    );
}

#[test]
fn fixes_keep_a_start_declared() {
    let arena = |nodes: &str| format!("{LAMP}arena A {{\n  inputs {{press, stop}}\n  {nodes}\n}}");
    check(
        &arena("node Lamp starts $0lti"),
        expect![[r#"
        Change to `lit`
          -|  node Lamp starts lti
          +|  node Lamp starts lit
        Declare the state `lti`
          +|  state lti
    "#]],
    );
    check(
        &arena("node $0Lanp, Lamp starts lit"),
        expect![[r#"
        Change to `Lanp: Lamp`
          -|  node Lanp, Lamp starts lit
          +|  node Lamp starts lit
          +|  node Lanp: Lamp starts lit
        Create the machine `Lanp`
          +|machine Lanp {
          +|  initial state lit
          +|  lit -> lit
          +|}
          +|
    "#]],
    );
    check(
        &arena("node a: $0Lanp starts dim"),
        expect![[r#"
        Create the machine `Lanp`
          +|machine Lanp {
          +|  initial state dim
          +|  dim -> dim
          +|}
          +|
    "#]],
    );
}

#[test]
fn a_symbol_of_a_guard_is_respelled_with_its_quotes() {
    check(
        "machine M {\n  inputs {false}\n  initial state s\n  s -> s when not $0fals\n}",
        expect![[r#"
            Change to `false` ★
              -|  s -> s when not fals
              +|  s -> s when not "false"
            Add `fals` to the inputs
              -|  inputs {false}
              +|  inputs {false, fals}
        "#]],
    );
}

#[test]
fn an_unreachable_state_stays_if_an_arena_needs_it() {
    let machine =
        "machine M { initial state a  state b  state c emits {x}  a -> a  b -> c  c -> c }\n";
    let at_c = machine.replace("state c", "state $0c");
    check_none(&format!("{at_c}arena A {{ inputs {{}}  node M  assert never x }}"));
    check_none(&format!(
        "{at_c}//- user.arena\nimport \"main.arena\" arena A {{ node M starts b }}"
    ));
    let at_b = machine.replace("state b", "state $0b");
    check(
        &format!("{at_b}arena A {{ inputs {{}}  node M  outputs {{x}} }}"),
        expect![[r#"
        Remove the state `b` and its transitions
          -|machine M { initial state a  state b  state c emits {x}  a -> a  b -> c  c -> c }
          +|machine M { initial state a  state c emits {x}  a -> a  c -> c }
    "#]],
    );
}

#[test]
fn one_machine_replaces_another_only_where_nothing_breaks() {
    let text = |more: &str, arena: &str| {
        format!(
            "machine A {{ initial state a  a -> a when go }}\n\
             machine $0B {{ initial state b  b -> b on {{go}}{more} }}\n\
             arena Keeps {{ inputs {{go}}  node A starts a }}\narena Uses {{ {arena} }}"
        )
    };
    check(
        &text("", "inputs {go}  node B"),
        expect![[r#"
        Use `A` for both, and remove `B`
          -|machine B { initial state b  b -> b on {go} }
          -|arena Uses { inputs {go}  node B }
          +|arena Uses { inputs {go}  node B: A }
    "#]],
    );
    check_none(&text("", "node B"));
    check_none(&text("", "inputs {go}  node B starts b"));
    check_none(&text("  state u emits {x}", "inputs {go}  node B  assert never x"));
}

#[test]
fn no_fix_of_a_sound_closed_model_brings_an_error() {
    let (budget, mut codes) = (Budget::default(), std::collections::BTreeSet::new());
    for_seeds(120, |rng| {
        let text = random_closed_source(rng);
        let before = fixture::file(&text);
        let mut diagnostics = before.diagnostics(Stage::Verdicts((&budget).into()));
        rng.shuffle(&mut diagnostics);
        let mut seen = std::collections::HashSet::new();
        diagnostics.retain(|diagnostic| seen.insert(diagnostic.code));
        for diagnostic in &diagnostics {
            for fix in fixes(&before, diagnostic, &[]) {
                let after = fixture::file(&apply_edits(&text, &fix.edits().unwrap()));
                assert_no_errors(&after);
                assert_eq!(comments(&after), comments(&before));
                // Each of the others is there to change what the model does.
                if matches!(
                    diagnostic.code,
                    Code::NeverTaken
                        | Code::UnreachableState
                        | Code::Repeated
                        | Code::DeadLink
                        | Code::EquivalentMachines
                ) {
                    assert_same_meaning(&before, &after);
                }
                codes.insert(format!("{:?}", diagnostic.code));
            }
        }
    });
    expect!["CanBlock DeadLink EquivalentMachines MissingLink NeverTaken OverlappingGuards Repeated UnclearScope UnheardSymbol UnreachableState"].assert_eq(&Vec::from_iter(codes).join(" "));
}

#[test]
fn either_of_two_overlapping_guards_can_be_made_to_win() {
    check(
        "machine M { initial state s  state t emits {x}  t -> s  s -> s otherwise
           s -> t when a or b // up
           $0s -> s when c and not b }
         arena A { inputs {a, b, c}  node M }",
        expect![[r#"
            Prefer the transition to `t`
              -|           s -> s when c and not b }
              +|           s -> s when c and not b and not (a or b) }
            Prefer the transition to `s`
              -|           s -> t when a or b // up
              +|           s -> t when (a or b) and not (c and not b) // up
        "#]],
    );
}

#[test]
fn a_guard_is_not_made_to_win_over_one_that_it_covers() {
    check(
        "machine M { initial state s  state t emits {x}  t -> s  s -> s otherwise
           s -> t when a
           $0s -> s when a and b }
         arena A { inputs {a, b}  node M }",
        expect![[r#"
            Prefer the transition to `s`
              -|           s -> t when a
              +|           s -> t when a and not (a and b)
        "#]],
    );
}
