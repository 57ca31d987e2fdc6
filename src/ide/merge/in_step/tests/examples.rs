//! How the merged text reads.

use expect_test::expect;

use crate::analysis::fixture;
use crate::behavior::Budget;
use crate::ide::code_actions::actions;
use crate::ide::testing::check_actions;
use crate::syntax::{TextRange, apply_edits};

#[test]
fn the_kept_node_gets_a_machine_of_its_own() {
    check_actions(
        &fixture::example("operon").replace("node lacZ", "node $0lacZ"),
        expect![[r#"
        Merge lacA, lacZ into lacY, in step (behavior preserved) ★
          -|machine Gene(activator, repressor, product) {
          +|machine lacY_group {
          -|  state on emits {product}
          -|  off -> on when activator and not repressor
          +|  state on emits {Transport, Digestion}
          +|  off -> on when CRP and not LacI
          -|  on -> on when activator and not repressor
          +|  on -> on when CRP and not LacI
          -|  node lacY, lacA: Gene(CRP, LacI, Transport)
          -|  node lacZ: Gene(CRP, LacI, Digestion)
          -|  crp, lacI -> lacY, lacA, lacZ
          +|  node lacY: lacY_group
          +|  crp, lacI -> lacY
    "#]],
    );
}

const GENE: &str = "machine Gene(cause, product) {
  initial state off
  state on emits {product} // while it lasts
  off -> on on {cause}
  off -> off otherwise
  on -> off
}
";

#[test]
fn a_machine_that_another_node_or_file_runs_is_copied() {
    let arena = "arena A {
  inputs {x}
  node a, $0b: Gene(x, A) starts on
  node c: Gene(x, C) starts on
  node d: Gene(C, D)
  c -> d
}
";
    check_actions(
        &format!("{GENE}\n{arena}"),
        expect![[r#"
        Merge b into a (behavior preserved) ★
          -|  node a, b: Gene(x, A) starts on
          +|  node a: Gene(x, A) starts on
        Merge b, c into a, in step (behavior preserved) ★
          +|/// a, and the nodes that were in step with it.
          +|machine a_group {
          +|  initial state off
          +|  state on emits {A, C} // while it lasts
          +|  off -> on on {x}
          +|  off -> off otherwise
          +|  on -> off
          +|}
          +|
          -|  node a, b: Gene(x, A) starts on
          -|  node c: Gene(x, C) starts on
          +|  node a: a_group starts on
          -|  c -> d
          +|  a -> d
    "#]],
    );
    check_actions(
        &format!(
            "{GENE}\narena A {{\n  inputs {{x}}\n  node $0a: Gene(x, A)\n  node b: Gene(x, B)\n}}\n\
             //- user.arena\nimport \"main.arena\"\narena a_group {{ inputs {{x}} node n: Gene(x, y) }}"
        ),
        expect![[r#"
            Merge b into a, in step (behavior preserved) ★
              +|/// a, and the nodes that were in step with it.
              +|machine a_group2 {
              +|  initial state off
              +|  state on emits {A, B} // while it lasts
              +|  off -> on on {x}
              +|  off -> off otherwise
              +|  on -> off
              +|}
              +|
              -|  node a: Gene(x, A)
              -|  node b: Gene(x, B)
              +|  node a: a_group2
        "#]],
    );
}

#[test]
fn what_members_hear_of_each_other_goes_into_the_guards() {
    check_actions(
        "machine Half(other, own) {
  initial state off
  state on emits {own}
  off -> on when x and (other or y) and not (other or y and z)
  off -> off otherwise
  on -> on when other and (x or not (other and y and z))
  on -> off when not other
  on -> off otherwise
}

arena Pair {
  inputs {x, y, z}
  node $0a: Half(B, A)
  node b: Half(A, B)
  a -> b
  b -> a // the way back
}
",
        expect![[r#"
            Merge b into a, in step (behavior preserved) ★
              -|machine Half(other, own) {
              +|machine a_group {
              -|  state on emits {own}
              -|  off -> on when x and (other or y) and not (other or y and z)
              +|  state on emits {A, B}
              +|  off -> on when x and y and not (y and z)
              -|  on -> on when other and (x or not (other and y and z))
              -|  on -> off when not other
              +|  on -> on when x or not (y and z)
              -|  node a: Half(B, A)
              -|  node b: Half(A, B)
              -|  a -> b
              -|  b -> a // the way back
              +|  node a: a_group
              +|  // the way back
        "#]],
    );
}

#[test]
fn a_state_that_nothing_leads_to_any_more_keeps_its_transition() {
    check_actions(
        &format!(
            "{GENE}arena A {{\n  inputs {{}}\n  node $0a: Gene(B, A)\n  node b: Gene(A, B)\n  a -> b  b -> a\n}}\n"
        ),
        expect![[r#"
            Merge b into a, in step (behavior preserved) ★
              -|machine Gene(cause, product) {
              +|machine a_group {
              -|  state on emits {product} // while it lasts
              -|  off -> on on {cause}
              +|  state on emits {A, B} // while it lasts
              +|  off -> on when false
              -|  node a: Gene(B, A)
              -|  node b: Gene(A, B)
              -|  a -> b  b -> a
              +|  node a: a_group
        "#]],
    );
}

#[test]
fn a_listener_that_would_hear_more_needs_a_verdict() {
    let text = |outputs: &str| {
        format!(
            "{GENE}arena A {{\n  inputs {{x}}  {outputs}\n  node $0a: Gene(x, A)\n  node b: Gene(x, B)\n  \
             node deaf: Gene(B, D)\n  a -> deaf\n}}\n"
        )
    };
    check_actions(&text(""), expect![]);
    check_actions(&text("outputs {A}  assert never D"), expect![]);
    check_actions(
        &text("outputs {A}"),
        expect![[r#"
        Merge b into a, in step (behavior preserved) ★
          +|/// a, and the nodes that were in step with it.
          +|machine a_group {
          +|  initial state off
          +|  state on emits {A, B} // while it lasts
          +|  off -> on on {x}
          +|  off -> off otherwise
          +|  on -> off
          +|}
          +|
          -|  node a: Gene(x, A)
          -|  node b: Gene(x, B)
          +|  node a: a_group
    "#]],
    );
}

#[test]
fn a_machine_that_broken_text_may_mean_stays() {
    let arena = "arena A {\n  inputs {x}\n  node $0a: Gene(x, A)\n  node b: Gene(x, B)\n}\n";
    for broken in ["arena B { node n Gene(x, y) }", "arena B { node A, A: Gene(x, y) }"] {
        let (file, offset) = fixture::file_at(&format!("{GENE}{arena}{broken}"));
        let merge = actions(&file, TextRange::empty(offset), &[], &Budget::default()).remove(0);
        let text = apply_edits(file.flat_text(), &merge.edits().unwrap());
        assert!(text.starts_with(GENE) && text.contains("node a: a_group"), "{text}");
    }
}

#[test]
fn many_outputs_are_wrapped_in_a_formatted_machine() {
    let nodes: String = (0..20).map(|at| format!("  node n{at}: Gene(x, product{at})\n")).collect();
    for user in ["", "  node other: Gene(y, Y)\n"] {
        let arena = format!("arena $0A {{\n  inputs {{x, y}}\n{nodes}{user}}}\n");
        let (file, offset) = fixture::file_at(&format!("{GENE}\n{arena}"));
        let merge = actions(&file, TextRange::empty(offset), &[], &Budget::default()).remove(0);
        let text = apply_edits(file.flat_text(), &merge.edits().unwrap());
        assert!(text.contains("product19") && text.contains("// while it lasts"), "{text}");
        assert_eq!(crate::syntax::format::formatted(&text), text);
    }
}
