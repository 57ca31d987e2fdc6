//! What is offered where.

use super::*;

const MACHINE: &str = "machine M(p) {\ninitial state a emits {x}\n@\nstate b\nb -> lost\n}";
const ARENA: &str = "machine M { state s }\nmachine G(p) { state s emits {x} }\narena A {\nnode a, b, c: M\n@\nb -> lost\n}";

#[test]
fn each_place_in_a_machine_has_its_own_offer() {
    let texts = [
        "$0",
        "in$0",
        "a -> b; $0",
        "a -> b on {}$0",
        "initial $0",
        "state $0",
        "state c $0",
        "state c em$0",
        "state c $0emits {}",
        "a $0",
        "a -> $0",
        "a => $0",
        "a ->\n$0",
        "a -> $0 on {x}",
        "a -> b $0",
        "a -> b on $0",
        "a -> b on {$0",
        "a -> b on {$0}",
        "a -> b on {p,\n$0}",
        "a -> b on {$0, x}",
        "a -> b on {x $0}",
        "a -> b on {half$0}",
        "a -> on {$0}",
        "inputs {$0",
        "a -> // $0",
        "/// st$0",
    ];
    check_labels(
        RICH,
        MACHINE,
        &texts,
        expect![[r#"
            $0 => [state, initial state, inputs, outputs, transition, a, b]
            in$0 => [initial state, inputs, transition]
            a -> b; $0 => [state, initial state, inputs, outputs, transition, a, b]
            a -> b on {}$0 => [state, initial state, inputs, outputs, transition, a, b]
            initial $0 => [state]
            state $0 => [lost]
            state c $0 => [emits]
            state c em$0 => [emits]
            state c $0emits {} => [emits]
            a $0 => [->]
            a -> $0 => [a, b]
            a => $0 => [a, b]
            a ->⏎$0 => [a, b]
            a -> $0 on {x} => [a, b]
            a -> b $0 => [on, when, otherwise]
            a -> b on $0 => [p, x]
            a -> b on {$0 => [p, x]
            a -> b on {$0} => [p, x]
            a -> b on {p,⏎$0} => [x]
            a -> b on {$0, x} => [p]
            a -> b on {x $0} => []
            a -> b on {half$0} => []
            a -> on {$0} => [p, x]
            inputs {$0 => [p, x]
            a -> // $0 => []
            /// st$0 => []
        "#]],
    );
}

#[test]
fn each_place_in_an_arena_has_its_own_offer() {
    let texts = [
        "$0",
        "a, $0",
        "$0a -> b",
        "a, $0 -> b",
        "a -> $0",
        "a -> b,$0",
        "a -> b$0",
        "a -> b $0",
        "node $0",
        "node M, $0",
        "node d: $0",
        "node d: G($0",
        "node d: G(y, $0)",
        "node d: G(y) $0",
    ];
    check_labels(
        RICH,
        ARENA,
        &texts,
        expect![[r#"
            $0 => [node, inputs, outputs, assert, link, assert never both, assert a response, a, b, c]
            a, $0 => [b, c]
            $0a -> b => [node, inputs, outputs, assert, a, c]
            a, $0 -> b => [c]
            a -> $0 => [b, c]
            a -> b,$0 => [c]
            a -> b$0 => [b]
            a -> b $0 => []
            node $0 => [lost, M]
            node M, $0 => [lost]
            node d: $0 => [G, M]
            node d: G($0 => [x]
            node d: G(y, $0) => [y, x]
            node d: G(y) $0 => [starts]
        "#]],
    );
}

#[test]
fn declarations_start_only_between_declarations() {
    let texts = [
        "$0",
        "ar$0",
        "machine M {}\n$0",
        "import \"a\"\nma$0\narena A {}",
        "junk\n$0",
        "machine $0",
        "machine M($0) {}",
        "arena A$0 {}",
        "arena A { node a: M\n\n$0",
        "arena A {$0}",
    ];
    check_labels(
        RICH,
        "@",
        &texts,
        expect![[r#"
            $0 => [machine, arena, import, machine with parameters]
            ar$0 => [arena, machine with parameters]
            machine M {}⏎$0 => [machine, arena, import, machine with parameters]
            import "a"⏎ma$0⏎arena A {} => [machine, machine with parameters]
            junk⏎$0 => [machine, arena, import, machine with parameters]
            machine $0 => []
            machine M($0) {} => []
            arena A$0 {} => []
            arena A { node a: M⏎⏎$0 => [node, inputs, outputs, assert, link, assert never both, assert a response, a]
            arena A {$0} => [node, inputs, outputs, assert, link, assert never both, assert a response]
        "#]],
    );
}

#[test]
fn a_trigger_opens_the_menu_only_for_names_that_exist() {
    let request = Request { is_triggered: true, ..RICH };
    let texts = [" $0", "state $0", "a -> $0", "a -> $0b", "a -> b $0", "a -> b on {$0}", "/$0"];
    check_labels(
        request,
        MACHINE,
        &texts,
        expect![[r#"
         $0 => []
        state $0 => []
        a -> $0 => [a, b]
        a -> $0b => []
        a -> b $0 => []
        a -> b on {$0} => [p, x]
        /$0 => []
    "#]],
    );
    check_labels(
        request,
        "@",
        &["machine M {$0}", "machine M($0)"],
        expect![[r#"
        machine M {$0} => []
        machine M($0) => []
    "#]],
    );
}
