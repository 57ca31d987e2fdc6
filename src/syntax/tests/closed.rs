//! The statements of closed arenas: that they change no older text, and their errors.

use expect_test::expect;
use fastrand::Rng;

use super::{check_errors, errors};
use crate::syntax::random::{CLOSED_WORDS, Grammar, lay_out, pick, statements_of};
use crate::syntax::{TextRange, TextSize, Tree};

/// Each statement's kind, and the role and name of each of its tokens.
fn reading(text: &str) -> Vec<String> {
    assert_eq!(errors(text), [], "{text}");
    let tree = Tree::parse(text);
    let statements = tree.statements().map(|statement| {
        let tokens: Vec<_> = statement.tokens().map(|token| (token.role, token.name)).collect();
        format!("{:?} {tokens:?}", statement.kind())
    });
    statements.collect()
}

#[test]
fn in_the_older_grammar_the_new_keywords_read_as_they_do_in_quotes() {
    for seed in 0..3_000 {
        let mut rng = Rng::with_seed(seed);
        let mut bare = statements_of(&mut rng, Grammar::Open);
        for word in bare.iter_mut().flatten() {
            if ["a", "b", "7", "CRP*", "\"a\"", "\"x y\"", "é'"].contains(&word.as_str()) {
                *word = pick(&mut rng, &CLOSED_WORDS).to_owned();
            }
        }
        let quote = |word: &String| match CLOSED_WORDS.contains(&word.as_str()) {
            true => format!("\"{word}\""),
            false => word.clone(),
        };
        let quoted: Vec<String> = bare.iter().flatten().map(quote).collect();
        let text = lay_out(&mut rng, &bare);
        assert_eq!(reading(&text), reading(&quoted.join(" ")), "{text}");
    }
}

#[test]
fn line_breaks_never_change_how_keywords_as_names_are_read() {
    let bodies: [(&str, &[&str]); 2] = [
        (
            "machine M {",
            &[
                "a -> b",
                "when -> c",
                "otherwise -> when otherwise",
                "a -> state when state",
                "state when",
                "a -> state otherwise",
                "a -> b when initial or state and x",
                "and -> or",
                "a -> machine when ( import )",
                "\"x\" -> y",
            ],
        ),
        (
            "arena A {",
            &[
                "node A",
                "starts -> B",
                "assert x",
                "and -> B",
                "until , y -> z",
                "assert -> assert",
                "assert assert",
                "node node starts starts",
                "node a : assert ( x )",
                "inputs { inputs }",
                "node a : node starts node",
                "assert node or ( inputs )",
                "assert machine and ( x )",
                "inputs -> outputs",
                "node assert",
                "assert ( x )",
            ],
        ),
    ];
    for (header, statements) in bodies {
        for (first, second) in
            statements.iter().flat_map(|a| statements.iter().map(move |b| (a, b)))
        {
            let expected = reading(&format!("{header} {first}; {second}; }}"));
            let without_semicolons = |line: &String| line.replace(", (Semicolon, \"\")", "");
            let expected: Vec<String> = expected.iter().map(without_semicolons).collect();
            for gap in [" ", "\n"] {
                let text = format!("{header} {first} {second} }}").replace(' ', gap);
                assert_eq!(reading(&text), expected, "{text}");
            }
        }
    }
}

#[test]
fn a_half_typed_line_gives_one_error_and_spares_the_next_and_the_brace() {
    let machine = ["a -> b when not (x or y) and z", "a -> b otherwise", "state s", "inputs {x}"];
    let arena = [
        "assert always (x implies (y until z)) or next stuck",
        "node A: M(x) starts s",
        "assert (x or y)",
        "A, B -> C",
        "next -> and",
        "node N",
        "inputs {x}",
    ];
    for (header, lines) in [("machine M {", &machine[..]), ("arena A {", &arena[..])] {
        let pairs =
            lines[..2].iter().flat_map(|typed| lines.iter().chain(&[""]).map(move |n| (typed, n)));
        for (typed, next) in pairs {
            for length in 1..typed.len() {
                let text = format!("{header}\n{}\n{next}\n}}\narena Z {{}}", &typed[..length]);
                let line = TextRange::at(TextSize::of(header), TextSize::new(length as u32 + 1));
                let errors = errors(&text);
                assert!(errors.len() <= 1, "{text}\n{errors:?}");
                assert!(errors.iter().all(|error| line.contains_range(error.range)), "{text}");
                let tree = Tree::parse(&text);
                let rest = tree.statements().skip(2).map(|statement| &text[statement.range()]);
                let expected = [next, "}", "arena Z {", "}"].into_iter().filter(|s| !s.is_empty());
                assert!(rest.eq(expected), "{text}");
            }
        }
    }
}

fn check_bodies(header: &str, bodies: &[&str], expected: expect_test::Expect) {
    let texts: Vec<String> = bodies.iter().map(|body| format!("{header} {{ {body} }}")).collect();
    check_errors(&texts.iter().map(String::as_str).collect::<Vec<_>>(), expected);
}

#[test]
fn mistakes_in_guards() {
    check_bodies(
        "machine M",
        &[
            "s -> t when",
            "s -> t when a && b",
            "s -> t when!a&&(b||~c) // note\n | d",
            "s -> t when a, b",
            "s -> t when a AND b",
            "s -> t when NOT a",
            "s -> t when a b",
            "s -> t when a -> b",
            "s -> t when a implies b",
            "s -> t when always a",
            "s -> t when a until b",
            "s -> t when (a or (b\n t -> s",
            "s -> t when a)",
            "s -> t when (not) or a",
            "s -> t when cAMP-CRP",
            "s -> t if a",
            "s -> t else",
            "s -> t wen a",
            "s -> t when {a}",
            "s -> t when{a, not}",
            "s -> t when {}",
            "s -> t when {a or b} and c",
            "s -> t on not a",
            "s -> t on a and b",
            "s -> t on {a or b}",
            "s -> t on {a, or} when b or c",
            "s -> t on {a}\n when not b",
            "s -> t on {a} // note\n when b",
            "s -> t when a on {b}",
            "s -> t when a\n otherwise",
            "s -> t otherwise when a",
            "assert never a",
        ],
        expect![[r#"
            "machine M { s -> t when }"
                at `when`: expected a guard after `when`, such as `a and not b`
            "machine M { s -> t when a && b }"
                at `&&`: expected `and`, found `&&`: operators are words
                Replace with `and`: "machine M { s -> t when a and b }"
            "machine M { s -> t when!a&&(b||~c) // note\n | d }"
                at `!`: expected `not`, found `!`: operators are words
                Write the operators as words: "machine M { s -> t when not a and (b or not c) // note\n or d }"
            "machine M { s -> t when a, b }"
                at `,`: expected `and`, found `,`: operators are words
                Replace with `and`: "machine M { s -> t when a and b }"
            "machine M { s -> t when a AND b }"
                at `AND`: expected `and`, `or` or the end of the statement, found `AND`
                Replace with `and`: "machine M { s -> t when a and b }"
            "machine M { s -> t when NOT a }"
                at `NOT`: expected `not`, found `NOT`
                Replace with `not`: "machine M { s -> t when not a }"
            "machine M { s -> t when a b }"
                at `b`: expected `and`, `or` or the end of the statement, found `b`
            "machine M { s -> t when a -> b }"
                at `->`: expected `and`, `or` or the end of the statement, found `->`: in a guard, write `a implies b` as `not a or b`
            "machine M { s -> t when a implies b }"
                at `implies`: expected `and`, `or` or the end of the statement, found `implies`: in a guard, write `a implies b` as `not a or b`
            "machine M { s -> t when always a }"
                at `always`: a guard is about one step: `always` belongs in an `assert`
            "machine M { s -> t when a until b }"
                at `until`: a guard is about one step: `until` belongs in an `assert`
            "machine M { s -> t when (a or (b\n t -> s }"
                at `b`: expected `)`
                Add the missing `)`: "machine M { s -> t when (a or (b))\n t -> s }"
            "machine M { s -> t when a) }"
                at `)`: expected `and`, `or` or the end of the statement, found `)`
                Remove this `)`: "machine M { s -> t when a }"
            "machine M { s -> t when (not) or a }"
                at `)`: expected a symbol or `(` after `not`, found `)`: as the name of a symbol, write `"not"`
                Put the name in quotes: "machine M { s -> t when (\"not\") or a }"
            "machine M { s -> t when cAMP-CRP }"
                at `cAMP-CRP`: expected quotes around a name that holds `-`
                Put the name in quotes: "machine M { s -> t when \"cAMP-CRP\" }"
            "machine M { s -> t if a }"
                at `if`: expected `on`, `when`, `otherwise` or the end of the statement, found `if`
                Replace with `when`: "machine M { s -> t when a }"
            "machine M { s -> t else }"
                at `else`: expected `on`, `when`, `otherwise` or the end of the statement, found `else`
                Replace with `otherwise`: "machine M { s -> t otherwise }"
            "machine M { s -> t wen a }"
                at `wen`: expected `on`, `when`, `otherwise` or the end of the statement, found `wen`
                Replace with `when`: "machine M { s -> t when a }"
            "machine M { s -> t when {a} }"
                at `{`: expected a guard without braces, such as `when a and b`
                Remove the braces: "machine M { s -> t when a }"
            "machine M { s -> t when{a, not} }"
                at `{`: expected a guard without braces, such as `when a and b`
                Remove the braces: "machine M { s -> t when a and \"not\" }"
            "machine M { s -> t when {} }"
                at `{`: expected a guard without braces, such as `when a and b`
                Remove the braces: "machine M { s -> t when true }"
            "machine M { s -> t when {a or b} and c }"
                at `{`: expected a guard without braces, such as `when a and b`
                Remove the braces: "machine M { s -> t when (a or b) and c }"
            "machine M { s -> t on not a }"
                at `on`: expected `when`, found `on`: a set only lists symbols that must be present
                Write a guard: "machine M { s -> t when not a }"
            "machine M { s -> t on a and b }"
                at `on`: expected `when`, found `on`: a set only lists symbols that must be present
                Write a guard: "machine M { s -> t when a and b }"
            "machine M { s -> t on {a or b} }"
                at `on`: expected `when`, found `on`: a set only lists symbols that must be present
                Write a guard: "machine M { s -> t when a or b }"
            "machine M { s -> t on {a, or} when b or c }"
                at `when`: expected the end of the statement, found `when`: a transition has only one of `on`, `when` and `otherwise`
                Join them in one guard: "machine M { s -> t when a and \"or\" and (b or c) }"
            "machine M { s -> t on {a}\n when not b }"
                at `when`: expected the end of the statement, found `when`: a transition has only one of `on`, `when` and `otherwise`
                Join them in one guard: "machine M { s -> t when a and not b }"
            "machine M { s -> t on {a} // note\n when b }"
                at `when`: expected the end of the statement, found `when`: a transition has only one of `on`, `when` and `otherwise`
            "machine M { s -> t when a on {b} }"
                at `on`: expected the end of the statement, found `on`: a transition has only one of `on`, `when` and `otherwise`
            "machine M { s -> t when a\n otherwise }"
                at `otherwise`: expected the end of the statement, found `otherwise`: a transition has only one of `on`, `when` and `otherwise`
            "machine M { s -> t otherwise when a }"
                at `when`: expected the end of the statement, found `when`: a transition has only one of `on`, `when` and `otherwise`
            "machine M { assert never a }"
                at `assert`: expected a state, a transition or `}`, found `assert`, which belongs in an arena
        "#]],
    );
}

#[test]
fn mistakes_in_arenas() {
    check_bodies(
        "arena A",
        &[
            "assert",
            "assert never",
            "assert a -> b",
            "assert always (a => !b)",
            "assert alway a",
            "assert a implys b",
            "assert never (next and a)",
            "assert never (a and until)",
            "assert a and or b",
            "assert a b and\n c\n or d\n A -> B",
            "assert (a b\n c)\n A -> B",
            "asert (a)",
            "input {a}",
            "inputs a, b",
            "node A: M starts",
            "node A: M start s",
            "node A start s",
            "node A start",
        ],
        expect![[r#"
            "arena A { assert }"
                at `assert`: expected a formula after `assert`, such as `never (a and b)`
            "arena A { assert never }"
                at `never`: expected a symbol or `(` after `never`
            "arena A { assert a -> b }"
                at `->`: expected `implies`, found `->`: operators are words
                Replace with `implies`: "arena A { assert a implies b }"
            "arena A { assert always (a => !b) }"
                at `=>`: expected `implies`, found `=>`: operators are words
                Write the operators as words: "arena A { assert always (a implies not b) }"
            "arena A { assert alway a }"
                at `alway`: expected `always`, found `alway`
                Replace with `always`: "arena A { assert always a }"
            "arena A { assert a implys b }"
                at `implys`: expected `and`, `or`, `implies`, `until` or the end of the statement, found `implys`
                Replace with `implies`: "arena A { assert a implies b }"
            "arena A { assert never (next and a) }"
                at `and`: expected a symbol or `(` after `next`, found `and`: as the name of a symbol, write `"next"`
                Put the name in quotes: "arena A { assert never (\"next\" and a) }"
            "arena A { assert never (a and until) }"
                at `until`: expected a symbol or `(` after `and`, found `until`: as the name of a symbol, write `"until"`
                Put the name in quotes: "arena A { assert never (a and \"until\") }"
            "arena A { assert a and or b }"
                at `or`: expected a symbol or `(` after `and`, found `or`
            "arena A { assert a b and\n c\n or d\n A -> B }"
                at `b`: expected `and`, `or`, `implies`, `until` or the end of the statement, found `b`
            "arena A { assert (a b\n c)\n A -> B }"
                at `b`: expected `and`, `or`, `implies`, `until` or `)`, found `b`
            "arena A { asert (a) }"
                at `asert`: expected a node, a link or `}`, found `asert`
                Replace with `assert`: "arena A { assert (a) }"
            "arena A { input {a} }"
                at `input`: expected a node, a link or `}`, found `input`
                Replace with `inputs`: "arena A { inputs {a} }"
            "arena A { inputs a, b }"
                at `a, b`: expected a set in braces: `{a, b}`
                Add braces: "arena A { inputs {a, b} }"
            "arena A { node A: M starts }"
                at `starts`: expected a state after `starts`
            "arena A { node A: M start s }"
                at `start`: expected `starts` or the end of the statement, found `start`
                Replace with `starts`: "arena A { node A: M starts s }"
            "arena A { node A start s }"
                at `start`: expected `,`, `:` or the end of the statement, found `start`
                Replace with `starts`: "arena A { node A starts s }"
            "arena A { node A start }"
                at `start`: expected `,`, `:` or the end of the statement, found `start`
                Add the missing `,`: "arena A { node A, start }"
        "#]],
    );
}

#[test]
fn there_are_no_arrays() {
    check_bodies(
        "arena A",
        &[
            "node W[20]: M",
            "node W [3]",
            "node W[0..2], X",
            "node W1..W3: M",
            "node W[n]",
            "node W[0]",
            "node W[99999]",
            "node W[",
            "node W: M[3]",
            "W[i] -> W[i+1]",
            "A -> W[2]",
            "W[1..3] -> A",
            "node a.b",
            "inputs {x[0]}",
        ],
        expect![[r#"
            "arena A { node W[20]: M }"
                at `W[20]`: there are no arrays: list the nodes, as in `W1, W2`
                List the nodes `W1` to `W20`: "arena A { node W1, W2, W3, W4, W5, W6, W7, W8, W9, W10, W11, W12, W13, W14, W15, W16, W17, W18, W19, W20: M }"
            "arena A { node W [3] }"
                at `W [3]`: there are no arrays: list the nodes, as in `W1, W2`
                List the nodes `W1` to `W3`: "arena A { node W1, W2, W3 }"
            "arena A { node W[0..2], X }"
                at `W[0..2]`: there are no arrays: list the nodes, as in `W1, W2`
                List the nodes `W0` to `W2`: "arena A { node W0, W1, W2, X }"
            "arena A { node W1..W3: M }"
                at `W1..W3`: there are no ranges: list the nodes, as in `W1, W2`
                List the nodes `W1` to `W3`: "arena A { node W1, W2, W3: M }"
            "arena A { node W[n] }"
                at `W[n]`: there are no arrays: list the nodes, as in `W1, W2`
            "arena A { node W[0] }"
                at `W[0]`: there are no arrays: list the nodes, as in `W1, W2`
            "arena A { node W[99999] }"
                at `W[99999]`: there are no arrays: list the nodes, as in `W1, W2`
            "arena A { node W[ }"
                at `W[`: there are no arrays: list the nodes, as in `W1, W2`
            "arena A { node W: M[3] }"
                at `M[3]`: there are no arrays: list the nodes, as in `A1, A2`
            "arena A { W[i] -> W[i+1] }"
                at `W[i]`: there are no arrays: list the nodes, as in `W1, W2`
            "arena A { A -> W[2] }"
                at `W[2]`: there are no arrays: list the nodes, as in `W1, W2`
                Write `W2`: "arena A { A -> W2 }"
            "arena A { W[1..3] -> A }"
                at `W[1..3]`: there are no arrays: list the nodes, as in `W1, W2`
                List the nodes `W1` to `W3`: "arena A { W1, W2, W3 -> A }"
            "arena A { node a.b }"
                at `a.b`: expected quotes around a name that holds `.`
                Put the name in quotes: "arena A { node \"a.b\" }"
            "arena A { inputs {x[0]} }"
                at `x[0]`: there are no arrays: write each name out, in quotes if it holds `[`
                Put the name in quotes: "arena A { inputs {\"x[0]\"} }"
        "#]],
    );
}
