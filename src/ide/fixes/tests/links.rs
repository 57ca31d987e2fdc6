use expect_test::expect;

use super::{check, check_none};

/// No two nodes can be merged, and every link carries something unless it leads to `Deaf`.
fn arena(body: &str) -> String {
    format!(
        "machine M(own) {{ initial state s emits {{x, own}}  s -> s on {{x}} }}
machine Deaf {{ initial state s  s -> s }}
arena Main {{\n  node A: M(a)  node B: M(b)  node C: M(c)  node D: M(d)\n  node Deaf\n{body}}}\n"
    )
}

#[test]
fn a_self_loop_goes_and_the_other_links_of_its_statement_stay() {
    check(
        &arena("  A -> $0A // why\n"),
        expect![[r#"
        Remove the link `A -> A` ★
          -|  A -> A // why
          +|  // why
    "#]],
    );
    check(
        &arena("  A -> B, $0A, C\n"),
        expect![[r#"
        Remove the link `A -> A` ★
          -|  A -> B, A, C
          +|  A -> B, C
    "#]],
    );
    check(
        &arena("  A, B -> $0A\n"),
        expect![[r#"
        Remove the link `A -> A` ★
          -|  A, B -> A
          +|  B -> A
    "#]],
    );
    check(
        &arena("  A, B -> $0A, C, D; // why\r\n"),
        expect![[r#"
        Remove the link `A -> A` ★
          -|  A, B -> A, C, D; // why␍
          +|  B -> A, C, D; // why␍
          +|  A -> C, D␍
    "#]],
    );
    check_none(&arena("  A -> $0B\n"));
}

#[test]
fn a_split_does_not_write_an_undeclared_name_twice() {
    check(
        &arena("  A, B -> $0A, Unknown\n"),
        expect![[r#"
        Remove the link `A -> A` ★
          -|  A, B -> A, Unknown
          +|  A, B -> Unknown
          +|  B -> A
    "#]],
    );
    check_none(&arena("  A, Nobody -> $0A, Unknown\n"));
}

#[test]
fn a_paragraph_that_goes_takes_a_blank_line_with_it() {
    check(
        &arena("\n  A -> $0A\n\n  B -> C\n"),
        expect![[r#"
        Remove the link `A -> A` ★
          -|  A -> A
          -|
    "#]],
    );
    check(
        &arena("\n  A -> $0A\n"),
        expect![[r#"
        Remove the link `A -> A` ★
          -|
          -|  A -> A
    "#]],
    );
}

#[test]
fn documentation_does_not_pass_to_the_next_declaration() {
    check(
        &arena("  /// Loop.\n  // Plain.\n  A -> $0A\n  node E: M(e)\n"),
        expect![[r#"
        Remove the link `A -> A` ★
          -|  A -> A
          +|
    "#]],
    );
    check(
        &arena("  /// Loop.\n  A -> $0A  node E: M(e)\n"),
        expect![[r#"
        Remove the link `A -> A` ★
          -|  A -> A  node E: M(e)
          +|
          +|  node E: M(e)
    "#]],
    );
    check(
        &arena("  A -> $0A /// Loop.\n  node E: M(e)\n"),
        expect![[r#"
        Remove the link `A -> A` ★
          -|  A -> A /// Loop.
          +|  /// Loop.
          +|
    "#]],
    );
}

#[test]
fn nothing_is_offered_that_would_join_two_half_typed_lines() {
    check_none(&arena("  B ->\n  A -> $0A\n  C\n"));
    check(
        &arena("  B ->\n  A -> $0A\n  C -> D\n"),
        expect![[r#"
        Remove the link `A -> A` ★
          -|  A -> A
    "#]],
    );
}

#[test]
fn of_a_repeated_link_the_later_goes() {
    check(
        &arena("  A -> C\n  A, B -> $0C, D\n"),
        expect![[r#"
        Remove the repeated link `A -> C` ★
          -|  A, B -> C, D
          +|  B -> C, D
          +|  A -> D
    "#]],
    );
    check(
        &arena("  A -> C, B, $0C\n"),
        expect![[r#"
        Remove the repeated `C` ★
          -|  A -> C, B, C
          +|  A -> C, B
    "#]],
    );
    check_none(&arena("  A -> $0C\n  A, B -> C, D\n"));
}

#[test]
fn a_dead_link_goes_with_its_repeats() {
    check(
        &arena("  A -> B, $0Deaf\n  A -> Deaf\n"),
        expect![[r#"
        Remove the link `A -> Deaf`
          -|  A -> B, Deaf
          -|  A -> Deaf
          +|  A -> B
    "#]],
    );
}

#[test]
fn a_missing_link_is_added_beside_the_other_links_to_its_target() {
    let machines = "machine Clock { initial state s emits {tick}  s -> s }
machine \"Push button\" { initial state s emits {push}  s -> s }
machine Door { initial state s  s -> s on {tick, push} }\n";
    let arena = |links: &str| {
        format!("{machines}arena A {{\n\tnode Clock, \"Push button\", $0Door\n{links}}}")
    };
    check(
        &arena("\tClock -> Door\n\tnode Other: Clock\n"),
        expect![[r#"
        Add the link `"Push button" -> Door`
          +|	"Push button" -> Door
    "#]],
    );
    check(
        &format!("{machines}arena A {{ node Clock, $0Door }}"),
        expect![[r#"
        Add the link `Clock -> Door`
          -|arena A { node Clock, Door }
          +|arena A { node Clock, Door  Clock -> Door }
    "#]],
    );
    check_none(&arena("\tClock, \"Push button\" -> Door\n"));
}

#[test]
fn an_unknown_end_becomes_a_near_node_or_a_new_one() {
    let arena = |links: &str| {
        format!(
            "machine Gene(on) {{ initial state s emits {{x}}  s -> s on {{on}} }}
machine Clock {{ initial state s emits {{x}}  s -> s }}

/// The cell.
arena Cell {{\n  node GalE, GalK, Sensor: Gene(x)\n\n{links}}}\n"
        )
    };
    check(
        &arena("  Sensor -> $0GalT\n"),
        expect![[r#"
        Change to `GalE`
          -|  Sensor -> GalT
          +|  Sensor -> GalE
        Change to `GalK`
          -|  Sensor -> GalT
          +|  Sensor -> GalK
        Add the node `GalT: Gene(x)`
          +|  node GalT: Gene(x)
        Add the node `GalT` and create its machine
          +|machine GalT {
          +|  initial state idle
          +|  idle -> idle
          +|}
          +|
          +|  node GalT
    "#]],
    );
    check(
        &arena("  $0Senosr -> GalE\n"),
        expect![[r#"
        Change to `Sensor` ★
          -|  Senosr -> GalE
          +|  Sensor -> GalE
        Add the node `Senosr: Gene(x)`
          +|  node Senosr: Gene(x)
        Add the node `Senosr` and create its machine
          +|machine Senosr {
          +|  initial state idle
          +|  idle -> idle
          +|}
          +|
          +|  node Senosr
    "#]],
    );
    check(
        &arena("  $0Clock -> GalE\n"),
        expect![[r#"
        Add the node `Clock` ★
          +|  node Clock
    "#]],
    );
    check(
        &arena("  $0Gene -> GalE\n"),
        expect![[r#"
        Add the node `Gene: Gene(on)`
          +|  node Gene: Gene(on)
    "#]],
    );
    // `GalE` would link to itself, and `GalK` would repeat a link.
    check(
        &arena("  GalE -> GalK\n  GalE -> $0GalT\n"),
        expect![[r#"
        Add the node `GalT: Gene(x)`
          +|  node GalT: Gene(x)
        Add the node `GalT` and create its machine
          +|machine GalT {
          +|  initial state idle
          +|  idle -> idle
          +|}
          +|
          +|  node GalT
    "#]],
    );
    check_none(&arena("  $0Clock -> Clock\n"));
}
