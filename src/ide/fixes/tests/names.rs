use expect_test::expect;

use super::{check, check_none};

fn machine(body: &str) -> String {
    format!("machine M {{\n{body}}}\n")
}

#[test]
fn a_slip_of_syntax_is_respelled() {
    check(
        &machine("  initial state a\n  a $0=> a\n"),
        expect![[r#"
        Replace with `->` ★
          -|  a => a
          +|  a -> a
    "#]],
    );
    // One comma is not enough, so it may not be what was meant.
    check(
        &machine("  initial state a emits {x $0y z}\n"),
        expect![[r#"
        Add the missing `,`
          -|  initial state a emits {x y z}
          +|  initial state a emits {x, y z}
    "#]],
    );
    check(
        "machine M $0{\n  initial state a // last\n",
        expect![[r#"
        Add the missing `}` ★
          +|}
    "#]],
    );
    check(
        "machine M $0{ initial state a",
        expect![[r#"
        Add the missing `}` ★
          -|machine M { initial state a
          +|machine M { initial state a }
    "#]],
    );
    check_none(&machine("  initial state a\n  a $0->\n"));
}

#[test]
fn an_unknown_state_becomes_a_near_one_or_is_declared() {
    let states = "  initial state waiting\n  state s1\n  state s2 // second\n\n";
    check(
        &machine(&format!("{states}  s1 -> $0wating\n")),
        expect![[r#"
        Change to `waiting` ★
          -|  s1 -> wating
          +|  s1 -> waiting
        Declare the state `wating`
          +|  state wating
    "#]],
    );
    check(
        &machine(&format!("{states}  s1 -> $0\"all done\"\n")),
        expect![[r#"
        Declare the state `"all done"` ★
          +|  state "all done"
    "#]],
    );
    // `s2` would repeat a transition.
    check(
        &machine(&format!("{states}  s1 -> s2 on {{x}}\n  s1 -> $0s3 on {{x}}\n")),
        expect![[r#"
            Change to `s1`
              -|  s1 -> s3 on {x}
              +|  s1 -> s1 on {x}
            Declare the state `s3`
              +|  state s3
        "#]],
    );
    check(
        &machine("    $0a -> a\n"),
        expect![[r#"
        Declare the state `a` ★
          +|    state a
    "#]],
    );
}

#[test]
fn an_unknown_symbol_becomes_a_near_one_or_joins_the_alphabet() {
    let with =
        |alphabet: &str, rest: &str| machine(&format!("  {alphabet}\n  initial state a{rest}\n"));
    check(
        &with("inputs {tick}", "  a -> a on {$0tock}"),
        expect![[r#"
        Change to `tick`
          -|  initial state a  a -> a on {tock}
          +|  initial state a  a -> a on {tick}
        Add `tock` to the inputs
          -|  inputs {tick}
          +|  inputs {tick, tock}
    "#]],
    );
    check(
        &with("outputs {}", " emits {$0x}"),
        expect![[r#"
        Add `x` to the outputs ★
          -|  outputs {}
          +|  outputs {x}
    "#]],
    );
    check(
        &with("outputs {\n    y, // why\n  }", " emits {$0x}"),
        expect![[r#"
        Add `x` to the outputs ★
          +|    x,
    "#]],
    );
    // `tick` would repeat a member, and `tack` a transition.
    check(
        &with("inputs {tick, tack,}", "  a -> a on {tick, tack}  a -> a on {tick, $0tock}"),
        expect![[r#"
            Add `tock` to the inputs
              -|  inputs {tick, tack,}
              +|  inputs {tick, tack, tock,}
        "#]],
    );
    check_none(&with("outputs {y}", "  a -> a on {$0x}"));
}

#[test]
fn the_first_state_is_marked_initial() {
    check(
        "machine $0M {\n  a -> b\n  /// First.\n  state a\n  state b\n}",
        expect![[r#"
        Mark `a` as initial
          -|  state a
          +|  initial state a
    "#]],
    );
    check(
        "machine $0M { state a }",
        expect![[r#"
        Mark `a` as initial ★
          -|machine M { state a }
          +|machine M { initial state a }
    "#]],
    );
    check_none("machine $0M { state a  initial state b }");
}

#[test]
fn an_unreachable_state_goes_with_its_transitions() {
    let text = machine(
        "  initial state a\n  state $0b\n  state c\n  a -> a\n  b -> a\n  c -> b\n  c -> c\n",
    );
    check(
        &text,
        expect![[r#"
        Remove the state `b` and its transitions
          -|  state b
          -|  b -> a
          -|  c -> b
        Remove all 2 unreachable states
          -|  state b
          -|  state c
          -|  b -> a
          -|  c -> b
          -|  c -> c
    "#]],
    );
    check_none(&text.replace("a -> a", "a -> b"));
}

#[test]
fn a_repeated_member_or_transition_goes() {
    check(
        &machine("  initial state a emits {x, y, $0\"x\"}\n"),
        expect![[r#"
        Remove the repeated `x` ★
          -|  initial state a emits {x, y, "x"}
          +|  initial state a emits {x, y}
    "#]],
    );
    check(
        &machine("  initial state a\n  a -> a on {x, y}\n  a -> $0a on {y, x}\n"),
        expect![[r#"
        Remove the repeated transition ★
          -|  a -> a on {y, x}
    "#]],
    );
    check_none(&machine("  initial state a\n  a -> a on {x, y}\n  a -> $0a on {y}\n"));
}
