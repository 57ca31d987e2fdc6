mod closed;
mod formulas;
mod views;

use std::collections::HashSet;
use std::fmt::Write;
use std::sync::Arc;

use expect_test::{Expect, expect};
use fastrand::Rng;
use ropey::Rope;

use super::random::{grammatical_statements, grammatical_text, lay_out, random_change};
use super::*;
use crate::text::Name;

fn errors(text: &str) -> Vec<SyntaxError> {
    Tree::parse(text).errors().collect()
}

/// Shows each error, and the line as its respelling leaves it.
fn check_errors(texts: &[&str], expected: Expect) {
    let mut shown = String::new();
    for text in texts {
        writeln!(shown, "{text:?}").unwrap();
        for error in errors(text) {
            writeln!(shown, "    at `{}`: {}", &text[error.range], error.message).unwrap();
            if let Some(Respelling { title, edit }) = error.respelling {
                let fixed = apply_edits(text, &[edit]);
                assert_eq!(errors(&fixed), [], "{fixed}");
                writeln!(shown, "    {title}: {fixed:?}").unwrap();
            }
        }
    }
    expected.assert_eq(&shown);
}

#[test]
fn keywords_are_names_wherever_they_can_be() {
    let text = "machine machine { off -> on on {on} state -> initial initial state state }
                arena arena { node node: node(node,) node, a -> node; }";
    let mut shown = String::new();
    for statement in Tree::parse(text).statements() {
        let words = statement.tokens().filter(|token| token.name != Name::EMPTY);
        let words: Vec<_> =
            words.map(|token| format!("{:?}:{:?}", token.name, token.role)).collect();
        writeln!(shown, "{:?}[{}]", statement.kind(), words.join(" ")).unwrap();
    }
    expect![[r#"
        MachineHeader[machine:Keyword machine:MachineName]
        Transition[off:SourceState on:TargetState on:Keyword on:Symbol]
        Transition[state:SourceState initial:TargetState]
        State[initial:Keyword state:Keyword state:StateName]
        Close[]
        ArenaHeader[arena:Keyword arena:ArenaName]
        Node[node:Keyword node:NodeName node:NodeMachine node:Argument]
        Link[node:SourceNode a:SourceNode node:TargetNode]
        Close[]
    "#]]
    .assert_eq(&shown);
}

#[test]
fn names_compare_without_quotes_and_in_nfc() {
    let tree = Tree::parse("arena A { node é', \"e\u{301}'\", e\u{301}', É', \"a\\\"\\\\\" }");
    let nodes = tree.statements().flat_map(|statement| statement.all(Role::NodeName));
    let names: Vec<_> = nodes.map(|token| token.name.as_str()).collect();
    assert_eq!(names, ["é'", "é'", "é'", "É'", "a\"\\"]);
    let spellings =
        ["CRP*", "7", "*", "", "a*b", "z²", "a\"\\"].map(|name| Name::new(name).spelling());
    assert_eq!(spellings, ["CRP*", "7", "\"*\"", "\"\"", "\"a*b\"", "\"z²\"", r#""a\"\\""#]);
    assert_eq!(Name::new("\u{1b}[2J\u{202e}").display(), r#""\u{1b}[2J\u{202e}""#);
}

#[test]
fn a_half_typed_line_gives_one_error_and_spares_the_next() {
    let machine = ["state s emits {x}", "a -> b on {x, y}", "inputs {x}", "initial state s", "}"];
    let arena = ["node N", "node A, B: M(x, y)", "A, B -> C, D", "CRP -> LacZ", "}"];
    for (header, lines) in [("machine M {", machine), ("arena A {", arena)] {
        for (typed, next) in lines[..4].iter().flat_map(|typed| lines.map(|next| (typed, next))) {
            for length in 1..typed.len() {
                let close = if next == "}" { "" } else { "}" };
                let text = format!("{header}\n{}\n{next}\n{close}\narena Z {{}}", &typed[..length]);
                let line = TextRange::at(TextSize::of(header), TextSize::new(length as u32 + 1));
                // A set that is still open takes a lone `}`, which leaves the body unclosed.
                let took_close = next == "}" && typed[..length].contains('{');
                match errors(&text).as_slice() {
                    [] => {}
                    [error] => assert!(took_close || line.contains_range(error.range), "{text}"),
                    errors => panic!("{text}\n{errors:?}"),
                }
            }
        }
    }
}

#[test]
fn common_slips_are_respelled() {
    check_errors(
        &[
            "arena A { a => b }",
            "arena A { a → b }",
            "arena A { node “a b” }",
            "import \"lib\\genes.arena\"",
            "# note\narena A {}",
            "machine M { a -> b on x, y }",
            "machine M {\n a -> b on x}\n state a }",
            "machine M { a - > b }",
            "machine M { a -> b on [x, y] }",
            "machine M { state a emit {x} }",
            "machine M { state a {x} }",
            "machine M { initial a }",
            "machine M { stat a }",
            "machine M { inputs {\n a\n b\n }\n state a }",
            "machine M { state a emits {x\n state b }",
            "machine M() {}",
            "machine M(a {}",
            "machin M { state a }",
            "arena A { node a b: M }",
            "arena A { node cAMP-CRP }",
            "arena A { node a\narena B {}",
        ],
        expect![[r##"
            "arena A { a => b }"
                at `=>`: expected `->`, found `=>`
                Replace with `->`: "arena A { a -> b }"
            "arena A { a → b }"
                at `→`: expected `->`, found `→`
                Replace with `->`: "arena A { a -> b }"
            "arena A { node “a b” }"
                at `“a b”`: expected straight quotes (`"`), found curly ones
                Write "a b": "arena A { node \"a b\" }"
            "import \"lib\\genes.arena\""
                at `"lib\genes.arena"`: expected `"` or `\` after `\`: write a backslash as `\\`
                Write "lib\\genes.arena": "import \"lib\\\\genes.arena\""
            "# note\narena A {}"
                at `#`: expected `//`, found `#`: a comment starts with `//`
                Replace `#` with `//`: "// note\narena A {}"
            "machine M { a -> b on x, y }"
                at `x, y`: expected a set in braces: `{x, y}`
                Add braces: "machine M { a -> b on {x, y} }"
            "machine M {\n a -> b on x}\n state a }"
                at `x`: expected a set in braces: `{x}`
                Add braces: "machine M {\n a -> b on {x}\n state a }"
            "machine M { a - > b }"
                at `- >`: expected `->`, found `- >`
                Replace with `->`: "machine M { a -> b }"
            "machine M { a -> b on [x, y] }"
                at `[`: expected a set in braces, such as `{a, b}`, found `[`
                Use braces: "machine M { a -> b on {x, y} }"
            "machine M { state a emit {x} }"
                at `emit`: expected `emits` or the end of the statement, found `emit`
                Replace with `emits`: "machine M { state a emits {x} }"
            "machine M { state a {x} }"
                at `{`: expected `emits` or the end of the statement, found `{`
                Add `emits`: "machine M { state a emits {x} }"
            "machine M { initial a }"
                at `a`: expected `state` after `initial`, found `a`
                Add `state`: "machine M { initial state a }"
            "machine M { stat a }"
                at `stat`: expected a state, a transition or `}`, found `stat`
                Replace with `state`: "machine M { state a }"
            "machine M { inputs {\n a\n b\n }\n state a }"
                at `a`: expected `,` or `}`
                Add the missing `,`: "machine M { inputs {\n a,\n b\n }\n state a }"
            "machine M { state a emits {x\n state b }"
                at `x`: expected `,` or `}`
                Add the missing `}`: "machine M { state a emits {x}\n state b }"
            "machine M() {}"
                at `()`: expected a parameter in `()`
                Remove `()`: "machine M {}"
            "machine M(a {}"
                at `{`: expected `,` or `)`, found `{`
                Add the missing `)`: "machine M(a) {}"
            "machin M { state a }"
                at `machin`: expected `machine`, `arena` or `import`, found `machin`
                Replace with `machine`: "machine M { state a }"
            "arena A { node a b: M }"
                at `b`: expected `,`, `:` or the end of the statement, found `b`
                Add the missing `,`: "arena A { node a, b: M }"
            "arena A { node cAMP-CRP }"
                at `cAMP-CRP`: expected quotes around a name that holds `-`
                Put the name in quotes: "arena A { node \"cAMP-CRP\" }"
            "arena A { node a\narena B {}"
                at `{`: expected `}` at the end of this arena
                Add the missing `}`: "arena A { node a }\narena B {}"
        "##]],
    );
}

#[test]
fn errors_say_what_was_expected() {
    check_errors(
        &[
            "arena A {\n CRP ->\n A, B -> C\n}",
            "arena A {\n A -> B,\n node C\n}",
            "arena A { a -> b -> c }",
            "arena A { state a }",
            "arena A { a -> b @; ; }",
            "machine M { a -> b /* note */ }",
            "machine\n initial state a\n a -> a\n}",
            "machine M(\n a -> a\n}",
            "m\n state a emits {x}\n a -> a on {x}\n}\nsystem N {}",
            "machine M { a, b -> c }",
            "machine M { state \"a }",
            "machine\nmachine M {}",
            "machine M\n state a\n}",
            "import lib.arena\narena A {}",
            "arena A {}} a -> b\n c -> d }",
        ],
        expect![[r#"
            "arena A {\n CRP ->\n A, B -> C\n}"
                at `->`: expected a node after `->`
            "arena A {\n A -> B,\n node C\n}"
                at `,`: expected a node after `,`
            "arena A { a -> b -> c }"
                at `->`: expected `,` or the end of the statement, found `->`: write each step of a chain on its own line
            "arena A { state a }"
                at `state`: expected a node, a link or `}`, found `state`, which belongs in a machine
            "arena A { a -> b @; ; }"
                at `@`: expected `,` or the end of the statement, found `@`
                at `;`: expected a node, a link or `}`, found `;`
            "machine M { a -> b /* note */ }"
                at `/`: expected `on`, `when`, `otherwise` or the end of the statement, found `/`: a comment starts with `//`
            "machine\n initial state a\n a -> a\n}"
                at `machine`: expected the machine's name
            "machine M(\n a -> a\n}"
                at `(`: expected a parameter
            "m\n state a emits {x}\n a -> a on {x}\n}\nsystem N {}"
                at `m`: expected `machine`, `arena` or `import`, found `m`
                at `system`: expected `machine`, `arena` or `import`, found `system`
            "machine M { a, b -> c }"
                at `,`: expected `->`, found `,`
            "machine M { state \"a }"
                at `"a }`: expected a closing `"` on this line
            "machine\nmachine M {}"
                at `machine`: expected the machine's name
            "machine M\n state a\n}"
                at `M`: expected `{`
            "import lib.arena\narena A {}"
                at `lib`: expected a path in quotes, found `lib`
            "arena A {}} a -> b\n c -> d }"
                at `}`: expected `machine`, `arena` or `import`, found `}`
        "#]],
    );
}

#[test]
fn grammatical_text_parses_as_written_in_any_layout() {
    for seed in 0..5_000 {
        let mut rng = Rng::with_seed(seed);
        let statements = grammatical_statements(&mut rng);
        let text = lay_out(&mut rng, &statements);
        assert_eq!(errors(&text), [], "{text}");
        let parsed: Vec<Vec<_>> = (Tree::parse(&text).statements())
            .map(|statement| statement.tokens().map(|token| &text[token.range]).collect())
            .collect();
        assert_eq!(parsed, statements, "{text}");
    }
}

#[test]
fn any_sequence_of_edits_gives_the_tree_of_a_fresh_parse() {
    for seed in 0..600 {
        let mut rng = Rng::with_seed(seed);
        let mut text = grammatical_text(&mut rng);
        let mut tree = Tree::parse(&text);
        for _ in 0..30 {
            let (range, inserted) = random_change(&mut rng, &text);
            text.replace_range(std::ops::Range::<usize>::from(range), &inserted);
            tree = tree.reparse(&Rope::from_str(&text), range, TextSize::of(&inserted));
            assert_eq!(tree.describe(&text), Tree::parse(&text).describe(&text), "{text:?}");
        }
    }
}

#[test]
fn an_edit_in_a_large_body_reparses_only_the_statements_around_it() {
    let chunks = |tree: &Tree| -> Vec<_> {
        let chunks = tree.items.iter().flat_map(|(_, item)| &item.chunks);
        chunks.map(|(_, chunk)| Arc::clone(chunk)).collect()
    };
    for header in ["arena A {\n", "machine M {\n"] {
        let text = format!("{header}{}}}\n", "  a -> b\n".repeat(5_000));
        let before = Tree::parse(&text);
        let old: HashSet<_> = chunks(&before).iter().map(Arc::as_ptr).collect();
        let offset = TextSize::of(header) + TextSize::new(9 * 2_500);
        for typed in ["x", "c ->\n", "\"", "{", "a -> b on {", "c -> d\n", "// "] {
            let rope = Rope::from_str(&apply_edits(&text, &[TextEdit::insert(offset, typed)]));
            let after = before.reparse(&rope, TextRange::empty(offset), TextSize::of(typed));
            let new = chunks(&after).into_iter().filter(|chunk| !old.contains(&Arc::as_ptr(chunk)));
            let reparsed: usize = new.map(|chunk| chunk.statements.len()).sum();
            assert!((1..=8).contains(&reparsed), "{typed:?} reparsed {reparsed} statements");
        }
    }
}

#[test]
fn lookups_by_offset_agree_with_a_scan() {
    for seed in 0..100 {
        let text = grammatical_text(&mut Rng::with_seed(seed));
        let tree = Tree::parse(&text);
        for offset in (0..=text.len() as u32).map(TextSize::new) {
            let ranges = || tree.statements().map(Statement::range);
            let before = tree.statement_before(offset).map(Statement::range);
            assert_eq!(before, ranges().filter(|range| range.start() < offset).last());
            let next = tree.statements_from(offset).next().map(Statement::range);
            assert_eq!(next, ranges().find(|range| range.end() >= offset));
            let inside = |c: &Comment| c.range.start() < offset && offset <= c.range.end();
            assert_eq!(tree.comment_at(offset), tree.comments().find(inside));
        }
    }
}
