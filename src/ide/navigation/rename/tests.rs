use expect_test::{Expect, expect};

use super::*;
use crate::analysis::fixture;
use crate::ide::navigation::testing::{show_edits, workspace_at};

fn check(new_name: &str, text: &str, expected: Expect) {
    let (files, offset) = workspace_at(text);
    let edits = rename(&files[0], offset, new_name, &files);
    expected.assert_eq(&edits.map_or_else(|refusal| refusal, |edits| show_edits(&edits)));
}

#[test]
fn prepare_gives_the_name_or_the_reason() {
    let prepared = [
        "machine M { state \"a $0b\" }",
        "machine M { sta$0te a }",
        "machine M { state a a -> $0b }",
        "machine M { state a ? $0b }",
        "import \"$0a.arena\"",
    ]
    .map(|text| {
        let (file, offset) = fixture::file_at(text);
        let prepared = prepare_rename(&file, offset);
        prepared.map_or_else(|why| why, |it| format!("{} {}", file.slice(it.range), it.placeholder))
    });
    expect![[r#"
        "a b" "a b"
        Only a machine, arena, state, node, parameter or symbol can be renamed.
        `b` is not declared, so it cannot be renamed.
        Fix the syntax error here first: it leaves open what `b` is.
        Rename the file itself, and its imports will follow."#]]
    .assert_eq(&prepared.join("\n"));
}

#[test]
fn each_kind_of_name_is_renamed_apart_from_its_namesakes() {
    let text = "machine x1(x2) { state x3 emits {x} x -> x on {x} } // x\n\
                arena A4 { node x5, y: x(x6) x -> y }";
    let renamed = ['1', '2', '3', '4', '5', '6'].map(|mark| {
        let text = text.replace(mark, "$0").replace(|c| matches!(c, '1'..='6'), "");
        let (files, offset) = workspace_at(&text);
        show_edits(&rename(&files[0], offset, "NEW", &files).unwrap())
    });
    expect![[r#"
        machine NEW(x) { state x emits {x} x -> x on {x} } // x
        arena A { node x, y: NEW(x) x -> y }
        machine x(NEW) { state x emits {NEW} x -> x on {NEW} } // x
        arena A { node x, y: x(x) x -> y }
        machine x(x) { state NEW emits {x} NEW -> NEW on {x} } // x
        arena A { node x, y: x(x) x -> y }
        machine x(x) { state x emits {x} x -> x on {x} } // x
        arena NEW { node x, y: x(x) x -> y }
        machine x(x) { state x emits {x} x -> x on {x} } // x
        arena A { node NEW, y: x(x) NEW -> y }
        machine x(x) { state x emits {x} x -> x on {x} } // x
        arena A { node x, y: x(NEW) x -> y }
    "#]]
    .assert_eq(&renamed.concat().replace("//- main.arena\n", ""));
}

#[test]
fn a_name_gets_quotes_exactly_if_it_needs_them() {
    let spelled = [" b ", "cAMP-CRP", "\"b\"", "\"x y\"", "a\"\\", "\"b\" c", "state", "e\u{301}*"]
        .map(|new_name| {
            let (file, offset) = fixture::file_at("machine M { state $0a }");
            rename(&file, offset, new_name, &[]).unwrap()[0].edits[0].text.clone()
        });
    expect![[r#"b "cAMP-CRP" b "x y" "a\"\\" "\"b\" c" state é*"#]].assert_eq(&spelled.join(" "));
    check(" ", "machine $0M {}", expect!["The new name is empty."]);
    check("a\nb", "machine $0M {}", expect!["A name must fit on one line."]);
    check("\"M\"", "machine $0M {}", expect![[""]]);
}

#[test]
fn neighbors_stay_apart() {
    check(
        "b",
        "machine M { state\"x y\"$0emits{}\"x y\"->\"x y\"\"x y\"->\"x y\"on{} }",
        expect![[r#"
            //- main.arena
            machine M { state b emits{}b->b b->b on{} }
        "#]],
    );
    check(
        "b",
        "arena A { node a*$0,c:M c->a*a*->c }",
        expect![[r#"
        //- main.arena
        arena A { node b,c:M c->b b->c }
    "#]],
    );
}

#[test]
fn a_shorthand_node_is_spelled_out_and_back() {
    check(
        "N",
        "machine M {}\narena A { node $0M }",
        expect![[r#"
        //- main.arena
        machine M {}
        arena A { node N: M }
    "#]],
    );
    check(
        "N",
        "machine $0M {}\narena A { node M; }",
        expect![[r#"
        //- main.arena
        machine N {}
        arena A { node M: N; }
    "#]],
    );
    check(
        "M",
        "machine M {}\narena A { node $0N : M; }",
        expect![[r#"
        //- main.arena
        machine M {}
        arena A { node M; }
    "#]],
    );
    check(
        "N",
        "machine $0M {}\narena A { node N: M node K: M }",
        expect![[r#"
        //- main.arena
        machine N {}
        arena A { node N node K: N }
    "#]],
    );
    check(
        "M",
        "arena A { node $0N: // why\n M }",
        expect![[r#"
        //- main.arena
        arena A { node M: // why
         M }
    "#]],
    );
}

#[test]
fn a_list_of_shorthand_nodes_is_split_in_order() {
    check(
        "N",
        "arena A {\n  node L, $0M, R, S // all\n  L -> M\n}",
        expect![[r#"
        //- main.arena
        arena A {
          node L
          node N: M
          node R, S // all
          L -> N
        }
    "#]],
    );
    check(
        "N",
        "machine $0M {}\r\narena A {\r\n\tnode M, R\r\n}",
        expect![[r#"
        //- main.arena
        machine N {}␍
        arena A {␍
        	node M: N␍
        	node R␍
        }
    "#]],
    );
    check(
        "N",
        "arena A { node L, $0M }",
        expect![[r#"
        //- main.arena
        arena A { node L; node N: M }
    "#]],
    );
    check(
        "N",
        "arena A {\n  node L, // left\n    $0M,\n    R\n}",
        expect![[r#"
        //- main.arena
        arena A {
          node L // left
            node N: M
            node R
        }
    "#]],
    );
}

const IMPORTED: &str = "//- lib.arena\nmachine M(p) { state s emits {p, x} }\n\
    //- user.arena\nimport \"lib.arena\"\nimport \"more.arena\"\narena U { node u: M(x) }\n\
    //- more.arena\nmachine More { state s emits {y} }\n\
    //- unrelated.arena\nmachine M { state s emits {x, z} }";

#[test]
fn machines_and_symbols_are_renamed_across_imports() {
    check(
        "N",
        &format!("import \"lib.arena\"\narena A {{ node a: $0M(x) }}\n{IMPORTED}"),
        expect![[r#"
            //- main.arena
            import "lib.arena"
            arena A { node a: N(x) }
            //- lib.arena
            machine N(p) { state s emits {p, x} }
            //- user.arena
            import "lib.arena"
            import "more.arena"
            arena U { node u: N(x) }
        "#]],
    );
    check(
        "z",
        &format!("import \"lib.arena\"\narena A {{ node a: M($0x) }}\n{IMPORTED}"),
        expect![[r#"
            //- main.arena
            import "lib.arena"
            arena A { node a: M(z) }
            //- lib.arena
            machine M(p) { state s emits {p, z} }
            //- user.arena
            import "lib.arena"
            import "more.arena"
            arena U { node u: M(z) }
        "#]],
    );
}

#[test]
fn clashes_are_refused_in_any_file() {
    let machine = format!("import \"lib.arena\"\narena A {{ node a: $0M(x) }}\n{IMPORTED}");
    check("A", &machine, expect!["There is an arena `A` already, on line 2."]);
    check("U", &machine, expect!["There is an arena `U` already, on line 3 of user.arena."]);
    check(
        "More",
        &machine,
        expect!["user.arena also imports a machine `More`, declared on line 1 of more.arena."],
    );
    check(
        "M",
        &format!("import \"lib.arena\"\narena $0A {{}}\n{IMPORTED}"),
        expect!["There is a machine `M` already, on line 1 of lib.arena."],
    );
    check(
        "y",
        &format!("import \"lib.arena\"\narena A {{ node a: M($0x) }}\n{IMPORTED}"),
        expect![
            "There is a symbol `y` already, on line 1 of more.arena, and `x` would become one with it."
        ],
    );
    check(
        "é",
        "machine M { state $0a\nstate \"e\u{301}\" }",
        expect!["There is a state `é` already, on line 2."],
    );
    check("b", "arena A { node $0a, b: M }", expect!["There is a node `b` already, on line 1."]);
    check("q", "machine M($0p, q) {}", expect!["There is a parameter `q` already, on line 1."]);
}

#[test]
fn captures_are_refused_both_ways() {
    check(
        "x",
        "machine M($0p) {\nstate s emits {x} }",
        expect!["The parameter would capture the symbol `x` on line 2."],
    );
    check(
        "p",
        &format!("import \"lib.arena\"\narena A {{ node a: M($0x) }}\n{IMPORTED}"),
        expect!["The parameter `p` would capture the symbol on line 1 of lib.arena."],
    );
    check(
        "p",
        "machine M(p) { state s emits {p} }\narena A { node a: M($0x) }",
        expect![[r#"
        //- main.arena
        machine M(p) { state s emits {p} }
        arena A { node a: M(p) }
    "#]],
    );
    check(
        "b",
        "machine M { state $0a a -> b }",
        expect!["The undeclared `b` on line 1 would come to mean `a`."],
    );
    check(
        "N",
        "machine $0M {}\narena A { node N }",
        expect!["The undeclared `N` on line 2 would come to mean `M`."],
    );
}

#[test]
fn a_second_declaration_is_renamed_alone() {
    check(
        "N",
        "machine M {}\nmachine $0M {}\narena A { node a: M }",
        expect![[r#"
        //- main.arena
        machine M {}
        machine N {}
        arena A { node a: M }
    "#]],
    );
    check(
        "b",
        "machine M { state a state $0a a -> a }",
        expect![[r#"
        //- main.arena
        machine M { state a state b a -> a }
    "#]],
    );
}

#[test]
fn errors_elsewhere_do_not_stop_a_rename() {
    check(
        "b",
        "machine M {\nstate $0a\na ->\n? c\n}\nmachine N { ? a }",
        expect![[r#"
        //- main.arena
        machine M {
        state b
        b ->
        ? c
        }
        machine N { ? a }
    "#]],
    );
}

#[test]
fn text_that_an_error_leaves_unclear_does() {
    check(
        "n",
        "arena A {\nnode a, b, $0c: M\na -> b -> c\n}",
        expect!["Fix the syntax error on line 3 first: it leaves open what `c` is there."],
    );
    check(
        "q",
        "machine M($0p) { state s } emits {p} }",
        expect!["Fix the syntax error on line 1 first: it leaves open what `p` is there."],
    );
    check(
        "N",
        "machine $0M {}\narena A { node M, }",
        expect!["Fix the syntax error on line 2 first: it leaves open what `M` is there."],
    );
    check(
        "y",
        "machine M { state s emits {$0x} }\nmachin N { state s emits {y} }",
        expect!["Fix the syntax error on line 2 first: it leaves open what `y` is there."],
    );
    check(
        "state",
        "machine M {\nstate $0a\na\nb -> a\n}",
        expect![
            "Fix the syntax errors in main.arena first: `state` would change how the text near them is read."
        ],
    );
}

#[test]
fn a_file_that_cannot_be_checked_is_not_changed() {
    let (files, offset) = workspace_at(
        "import \"lib.arena\"\narena A { node a: $0M }\n//- lib.arena\nmachine M { state s }",
    );
    expect!["`M` is also in lib.arena, which is outside the workspace. Open it first."]
        .assert_eq(&rename(&files[0], offset, "N", &[]).unwrap_err());
}

#[test]
fn a_symbol_gets_quotes_only_in_guards_and_formulas() {
    let text = "machine M { state s emits {$0x} s -> s when not x }\n\
                arena A { inputs {x} node M assert never(x)and x }";
    check(
        "not",
        text,
        expect![[r#"
        //- main.arena
        machine M { state s emits {not} s -> s when not "not" }
        arena A { inputs {not} node M assert never("not")and "not" }
    "#]],
    );
    check(
        "y",
        &text.replace("not x", "not\"x\""),
        expect![[r#"
        //- main.arena
        machine M { state s emits {y} s -> s when not y }
        arena A { inputs {y} node M assert never(y)and y }
    "#]],
    );
}

#[test]
fn no_parameter_captures_a_symbol_of_a_guard() {
    let text = "machine M(p@) { state s s -> s when p and q# }\narena A { assert p }";
    check(
        "q",
        &text.replace('@', "$0").replace('#', ""),
        expect!["The parameter would capture the symbol `q` on line 1."],
    );
    check(
        "p",
        &text.replace('#', "$0").replace('@', "").replace("assert p", ""),
        expect!["The parameter `p` would capture the symbol on line 1."],
    );
    check(
        "or",
        &text.replace('@', "$0").replace('#', ""),
        expect![[r#"
        //- main.arena
        machine M(or) { state s s -> s when "or" and q }
        arena A { assert p }
    "#]],
    );
}

#[test]
fn a_state_is_renamed_after_starts_in_all_files() {
    let text = "import \"lib.arena\"\narena A {\n  node a, b: M starts s@\n  node K, M, N starts s#\n}\n\
                machine K { state s }\n//- lib.arena\narena L { node N, M starts s }\n\
                machine M { state s state u }\nmachine N { state s }";
    let at = |mark| text.replace(mark, "$0").replace(['@', '#'], "");
    check(
        "t",
        &at('@'),
        expect![[r#"
        //- lib.arena
        arena L { node N starts s; node M starts t }
        machine M { state t state u }
        machine N { state s }
        //- main.arena
        import "lib.arena"
        arena A {
          node a, b: M starts t
          node K starts s
          node M starts t
          node N starts s
        }
        machine K { state s }
    "#]],
    );
    check("t", &at('#'), expect!["`s` is a state of several machines. Rename it in one of them."]);
    check("u", &at('@'), expect!["There is a state `u` already, on line 2 of lib.arena."]);
    check(
        "t",
        &at('@').replace("N, M starts s", "M starts t"),
        expect!["The undeclared `t` on line 1 of lib.arena would come to mean `s`."],
    );
    check(
        "t",
        &at('@').replace("N, M starts s", "M start s"),
        expect![
            "Fix the syntax error on line 1 of lib.arena first: it leaves open what `s` is there."
        ],
    );
}

#[test]
fn every_part_of_a_split_list_keeps_its_start() {
    let machines = "machine K { state s } machine M { state s } machine N { state s }\n";
    let text = format!("{machines}arena A {{\n  node K, $0M, N starts s\n}}");
    check(
        "m",
        &text,
        expect![[r#"
        //- main.arena
        machine K { state s } machine M { state s } machine N { state s }
        arena A {
          node K starts s
          node m: M starts s
          node N starts s
        }
    "#]],
    );
    let text = format!("{machines}arena A {{ node $0m: M starts s }}");
    check(
        "M",
        &text,
        expect![[r#"
        //- main.arena
        machine K { state s } machine M { state s } machine N { state s }
        arena A { node M starts s }
    "#]],
    );
}
