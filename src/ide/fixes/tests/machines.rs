use expect_test::expect;

use super::{check, check_none};

const SENSOR: &str = "machine Sensor { initial state s  s -> s }\n";

#[test]
fn a_new_machine_has_a_parameter_for_each_argument() {
    check(
        "// The file.\r\n\r\n/// The arena.\r\narena A {\r\n\tnode N: $0Gene(a, \"b c\", a)\r\n}",
        expect![[r#"
            Create the machine `Gene`
              +|machine Gene(a, "b c", a_2) {␍
              +|	initial state idle␍
              +|	idle -> idle␍
              +|}␍
              +|␍
        "#]],
    );
    check(
        "import \"main.arena\" arena A { node $0\"M 1\" }",
        expect![[r#"
        Create the machine `"M 1"`
          -|import "main.arena" arena A { node "M 1" }
          +|import "main.arena"
          +|
          +|machine "M 1" {
          +|  initial state idle
          +|  idle -> idle
          +|}
          +|
          +|arena A { node "M 1" }
    "#]],
    );
}

#[test]
fn only_a_machine_that_takes_the_arguments_is_near() {
    check(
        &format!("{SENSOR}arena A {{ node N: $0sensor }}"),
        expect![[r#"
        Change to `Sensor` ★
          -|arena A { node N: sensor }
          +|arena A { node N: Sensor }
        Create the machine `sensor`
          +|machine sensor {
          +|  initial state idle
          +|  idle -> idle
          +|}
          +|
    "#]],
    );
    check(
        &format!("{SENSOR}arena A {{ node N: $0sensor(x) }}"),
        expect![[r#"
        Create the machine `sensor`
          +|machine sensor(x) {
          +|  initial state idle
          +|  idle -> idle
          +|}
          +|
    "#]],
    );
    check(
        &format!("{SENSOR}arena Sensors {{ node N: $0Sensors }}"),
        expect![[r#"
        Change to `Sensor` ★
          -|arena Sensors { node N: Sensors }
          +|arena Sensors { node N: Sensor }
    "#]],
    );
    check_none(&format!("{SENSOR}arena A {{ node N: $0A }}"));
}

#[test]
fn the_parameters_of_a_near_machine_stand_in_for_missing_arguments() {
    let arena = |node: &str| {
        format!("machine Gene(on, off) {{ initial state s }}\narena Gen {{\n  node {node}\n}}")
    };
    check(
        &arena("X: $0Gen"),
        expect![[r#"
        Change to `Gene(on, off)`
          -|  node X: Gen
          +|  node X: Gene(on, off)
    "#]],
    );
    check(
        &arena("X: $0Gen(a,)"),
        expect![[r#"
        Change to `Gene(a, off)`
          -|  node X: Gen(a,)
          +|  node X: Gene(a, off,)
    "#]],
    );
    check(
        &arena("$0Gen"),
        expect![[r#"
        Change to `Gen: Gene(on, off)`
          -|  node Gen
          +|  node Gen: Gene(on, off)
    "#]],
    );
}

#[test]
fn a_node_that_names_its_machine_keeps_its_name_if_links_use_it() {
    let arena = |body: &str| format!("{SENSOR}arena A {{\n  node N: Sensor\n{body}}}\n");
    check(
        &arena("  node $0Sensr\n  N -> Sensor\n"),
        expect![[r#"
        Change to `Sensor` ★
          -|  node Sensr
          +|  node Sensor
        Create the machine `Sensr`
          +|machine Sensr {
          +|  initial state idle
          +|  idle -> idle
          +|}
          +|
    "#]],
    );
    check(
        &arena("  node $0Sensr;\n  N -> Sensr\n"),
        expect![[r#"
        Change to `Sensr: Sensor` ★
          -|  node Sensr;
          +|  node Sensr: Sensor;
        Create the machine `Sensr`
          +|machine Sensr {
          +|  initial state idle
          +|  idle -> idle
          +|}
          +|
    "#]],
    );
    check(
        &arena("  node $0Sensr, Sensor\n"),
        expect![[r#"
        Change to `Sensr: Sensor` ★
          -|  node Sensr, Sensor
          +|  node Sensor
          +|  node Sensr: Sensor
        Create the machine `Sensr`
          +|machine Sensr {
          +|  initial state idle
          +|  idle -> idle
          +|}
          +|
    "#]],
    );
}

#[test]
fn the_file_that_declares_a_machine_is_imported() {
    let library = format!("//- lib/parts.arena\n{SENSOR}");
    check(
        &format!("// Top.\n\n/// Doc.\narena A {{ node $0Sensor }}\n{library}"),
        expect![[r#"
        Import "lib/parts.arena" ★
          +|import "lib/parts.arena"
          +|
        Create the machine `Sensor`
          +|machine Sensor {
          +|  initial state idle
          +|  idle -> idle
          +|}
          +|
    "#]],
    );
    check(
        &format!(
            "import \"b.arena\" // first\narena A {{ node $0Sensor }}\n//- b.arena\n{library}//- z.arena\n{SENSOR}"
        ),
        expect![[r#"
            Import "z.arena"
              +|import "z.arena"
            Import "lib/parts.arena"
              +|import "lib/parts.arena"
            Create the machine `Sensor`
              +|machine Sensor {
              +|  initial state idle
              +|  idle -> idle
              +|}
              +|
        "#]],
    );
}

#[test]
fn no_fix_brings_a_clash_or_a_wrong_argument_count() {
    let clashing = format!("//- lib.arena\n{SENSOR}machine A {{ initial state s }}");
    check(
        &format!("arena A {{ node $0Sensor }}\n{clashing}"),
        expect![[r#"
        Create the machine `Sensor`
          +|machine Sensor {
          +|  initial state idle
          +|  idle -> idle
          +|}
          +|
    "#]],
    );
    let importer = format!("//- user.arena\nimport \"main.arena\"\n{SENSOR}");
    check_none(&format!("arena A {{ node N: $0Sensor(x) }}\n{importer}"));
}

#[test]
fn a_repeated_import_goes() {
    check(
        "import \"b.arena\"\nimport $0\"./b.arena\"\n//- b.arena\n",
        expect![[r#"
        Remove the repeated import ★
          -|import "./b.arena"
    "#]],
    );
}

const TWINS: &str = "machine First(x) {
  initial state a
  a -> a on {x}
}

machine $0Second(y) {
  initial state b

  b -> b on {y}
}

arena A {
  node N: First(p)
  node O, P: Second(q)
}
";

#[test]
fn one_of_two_bisimilar_machines_serves_for_both() {
    check(
        TWINS,
        expect![[r#"
        Use `First` for both, and remove `Second`
          -|machine Second(y) {
          -|  initial state b
          -|
          -|  b -> b on {y}
          -|}
          -|
          -|  node O, P: Second(q)
          +|  node O, P: First(q)
    "#]],
    );
    check(
        "import \"lib.arena\"\n/// Mine.\nmachine $0Probe {\n  /// Waits.\n  initial state a // only\n  a -> a\n}
arena A {\n  node Probe, Sensor\n}\narena B { node Probe }\n//- lib.arena\nmachine Sensor { initial state s  s -> s }",
        expect![[r#"
            Use `Sensor` for both, and remove `Probe`
              -|machine Probe {
              -|  initial state a // only
              -|  a -> a
              -|}
              +|  // only
              +|
              -|  node Probe, Sensor
              +|  node Sensor
              +|  node Probe: Sensor
              -|arena B { node Probe }
              +|arena B { node Probe: Sensor }
        "#]],
    );
}

#[test]
fn a_machine_stays_while_another_file_or_a_broken_statement_may_need_it() {
    let user =
        |nodes: &str| format!("//- user.arena\nimport \"main.arena\"\narena U {{ {nodes} }}");
    check(
        &format!("{TWINS}{}", user("node U: Second(x)")),
        expect![[r#"
        Use `Second` for both, and remove `First`
          -|machine First(x) {
          -|  initial state a
          -|  a -> a on {x}
          -|}
          -|
          -|  node N: First(p)
          +|  node N: Second(p)
    "#]],
    );
    check_none(&format!("{TWINS}{}", user("node U: Second(x)  node V: First(x)")));
    check_none(&format!("{TWINS}arena B {{ nod U: Second(x) }}\n{}", user("node V: First(x)")));
}
