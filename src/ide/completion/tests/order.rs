//! Which names come first, and which are left out.

use super::*;

const NETWORK: &str = "machine Clock { state s emits {tick} }\n\
    machine Lamp(color) { state s emits {color} s -> s on {power} }\n\
    machine Far { state s emits {away} }\n";

#[test]
fn what_the_neighbors_emit_or_read_comes_first() {
    let importer = format!(
        "//- net.arena\nimport \"main.arena\"\n{NETWORK}\
         arena A {{ node Clock, Far node L: Lamp(red) node m: M(z) Clock, L -> m m -> L }}"
    );
    let machine =
        "machine Other { state s emits {also} }\nmachine M(p) {\nstate s emits {own}\n@\n}\n";
    check(
        &(machine.replace('@', "s -> s on {$0") + &importer),
        expect![[r#"
        Symbol red | emitted by L
        Symbol tick | emitted by Clock
        Parameter p | parameter
        Symbol own
        Symbol also
    "#]],
    );
    check(
        &(machine.replace('@', "state t emits {$0}") + &importer),
        expect![[r#"
        Symbol power | read by L
        Parameter p | parameter
        Symbol own
        Symbol also
    "#]],
    );
}

#[test]
fn an_argument_is_ranked_by_what_its_parameter_does() {
    let text = format!(
        "{NETWORK}machine Relay(in, out) {{ state s emits {{out}} s -> s on {{in}} }}\n\
         arena A {{\nnode Clock\nnode L: Lamp(red)\nnode R: Relay(@\nClock -> R\nR -> L\n}}"
    );
    check_labels(
        RICH,
        &text,
        &["$0", "tick, $0"],
        expect![[r#"
        $0 => [tick, red, away, power]
        tick, $0 => [power, red, tick, away]
    "#]],
    );
}

#[test]
fn nodes_that_would_hear_something_come_first() {
    let text = format!(
        "{NETWORK}arena A {{\nnode Clock, Far\nnode L: Lamp(red)\nnode Plug: Lamp(power)\n@\n}}"
    );
    check_labels(
        RICH,
        &text,
        &["Plug -> $0", "Far, $0 -> L"],
        expect![[r#"
        Plug -> $0 => [L, Clock, Far]
        Far, $0 -> L => [Plug, Clock]
    "#]],
    );
}

#[test]
fn a_node_that_hears_more_sources_comes_first_and_a_repeat_last() {
    let text = format!(
        "{NETWORK}machine Both {{ state s s -> s on {{tick, power}} }}\n\
         arena A {{\nnode Clock, Far\nnode Plug: Lamp(power)\nnode L: Lamp(red)\nnode Z: Both\n@\n}}"
    );
    check_labels(
        RICH,
        &text,
        &["Clock, Plug -> $0", "Plug -> L\nPlug -> $0", "Clock -> Z\nFar, $0 -> Z"],
        expect![[r#"
            Clock, Plug -> $0 => [Z, L, Far]
            Plug -> L⏎Plug -> $0 => [Z, Clock, Far, L]
            Clock -> Z⏎Far, $0 -> Z => [Plug, L, Clock]
        "#]],
    );
}

#[test]
fn an_alphabet_limits_the_symbols() {
    let text = "machine M(p) {\ninputs {i, j}\nstate s emits {o}\n@\n}";
    let texts = ["s -> s on {$0}", "state t emits {$0}", "inputs {$0}"];
    check_labels(
        RICH,
        text,
        &texts,
        expect![[r#"
        s -> s on {$0} => [i, j]
        state t emits {$0} => [p, i, j, o]
        inputs {$0} => [p, i, j, o]
    "#]],
    );
}

#[test]
fn a_long_list_is_cut_and_keeps_the_best() {
    let states: String = (0..2_000).map(|index| format!("state s{index}\n")).collect();
    let text = format!("machine M {{\n{states}s0 -> @\n}}");
    let all = complete(&text.replace('@', "$0"), RICH);
    assert!(all.items.len() == MAX_ITEMS && all.is_incomplete);
    check_labels(
        RICH,
        &text,
        &["s1999$0", "999$0"],
        expect![[r#"
        s1999$0 => [s1999]
        999$0 => [s1999, s999]
    "#]],
    );
    assert!(!complete("machine M { state a a -> $0 }", RICH).is_incomplete);
}
