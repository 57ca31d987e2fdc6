//! Guards, assertions, and the other statements of closed arenas.

use super::*;

const SPEAKER: &str = "machine Speaker { state s emits {heard, next, or} state t }\n";

fn in_machine() -> String {
    format!(
        "{SPEAKER}machine Far {{ state s emits {{far}} }}\nmachine M(p) {{\nstate a\n@\nstate b\n}}\n\
         arena A {{ inputs {{press}} node Speaker, Far  node m: M(x)  Speaker -> m }}"
    )
}

fn in_arena() -> String {
    format!(
        "{SPEAKER}machine M {{ state s emits {{out}} state u s -> s when heard and lost }}\n\
         machine Unused {{ state s emits {{unused}} }}\n\
         arena A {{\ninputs {{press}}\nnode Speaker, M\n@\nSpeaker -> M\n}}"
    )
}

#[test]
fn a_guard_is_offered_its_own_words_and_first_what_its_nodes_hear() {
    let texts = [
        "a -> b wh$0",
        "a -> b o$0",
        "a -> b $0 when p",
        "a -> b when $0",
        "a -> b when\n$0",
        "a -> b when not (p or $0)",
        "a -> b when n$0",
        "a -> b when not$0",
        "a -> b when ard$0",
        "a -> b when p $0",
        "a -> b when (p) a$0",
        "a -> b when (p\n$0",
        "a -> b when p\n$0",
        "a -> b when p; $0",
        "a -> b otherwise $0",
        "inputs {far} a -> b when $0",
    ];
    check_labels(
        PLAIN,
        &in_machine(),
        &texts,
        expect![[r#"
        a -> b wh$0 => [when]
        a -> b o$0 => [on, otherwise]
        a -> b $0 when p => []
        a -> b when $0 => [heard, next, "or", press, p, far, x, not, true, false]
        a -> b when⏎$0 => [heard, next, "or", press, p, far, x, not, true, false]
        a -> b when not (p or $0) => [heard, next, "or", press, p, far, x, not, true, false]
        a -> b when n$0 => [next]
        a -> b when not$0 => [not]
        a -> b when ard$0 => []
        a -> b when p $0 => [and, or]
        a -> b when (p) a$0 => [and]
        a -> b when (p⏎$0 => [and, or]
        a -> b when p⏎$0 => [state, initial state, inputs, outputs, a, b]
        a -> b when p; $0 => [state, initial state, inputs, outputs, a, b]
        a -> b otherwise $0 => []
        inputs {far} a -> b when $0 => [far, not, true, false]
    "#]],
    );
    check(
        &in_machine().replace('@', "a -> b when $0"),
        expect![[r#"
        Symbol heard | emitted by Speaker
        Symbol next | emitted by Speaker
        Symbol "or" | emitted by Speaker
        Symbol press | input of A
        Parameter p | parameter
        Symbol far
        Symbol x
        Keyword not
        Keyword true
        Keyword false
    "#]],
    );
}

#[test]
fn an_assertion_is_offered_only_what_the_arena_has() {
    let texts = [
        "as$0",
        "assert $0",
        "assert never ($0",
        "assert never (out $0)",
        "assert out im$0",
        "assert out and\n$0",
        "assert always ne$0",
        "assert next$0",
        "assert \"ne$0",
        "assert out\n$0",
    ];
    check_labels(
        RICH,
        &in_arena(),
        &texts,
        expect![[r#"
        as$0 => [assert, assert never both, assert a response]
        assert $0 => [always, never, eventually, possibly, next, not, stuck, true, false, heard, "next", "or", out, press]
        assert never ($0 => [heard, "next", "or", out, press, always, never, eventually, possibly, next, not, stuck, true, false]
        assert never (out $0) => [and, or, implies, until]
        assert out im$0 => [implies]
        assert out and⏎$0 => [heard, "next", "or", out, press, always, never, eventually, possibly, next, not, stuck, true, false]
        assert always ne$0 => ["next", never, next]
        assert next$0 => [next, "next"]
        assert "ne$0 => ["next"]
        assert out⏎$0 => [node, inputs, outputs, assert, link, assert never both, assert a response, M, Speaker]
    "#]],
    );
}

#[test]
fn inputs_outputs_and_starts() {
    let texts = [
        "inputs {$0}",
        "outputs {out, $0}",
        "node m: M $0",
        "node m: M st$0",
        "node m: M starts $0",
        "node Unused, M starts $0",
        "node m: Missing starts $0",
    ];
    check_labels(
        RICH,
        &in_arena(),
        &texts,
        expect![[r#"
        inputs {$0} => [lost, heard, next, or, out, unused]
        outputs {out, $0} => [heard, next, or, press]
        node m: M $0 => [starts]
        node m: M st$0 => [starts]
        node m: M starts $0 => [s, u]
        node Unused, M starts $0 => [s]
        node m: Missing starts $0 => []
    "#]],
    );
}

#[test]
fn a_symbol_named_like_a_keyword_is_inserted_as_a_symbol() {
    let text = accepted(&in_arena().replace('@', "assert never (out and nex$0)"));
    assert!(text.contains("assert never (out and \"next\")"), "{text}");
    assert_no_errors(&fixture::file(&text));
}
