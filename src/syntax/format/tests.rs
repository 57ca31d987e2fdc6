use expect_test::{Expect, expect};
use fastrand::Rng;
use unicode_width::UnicodeWidthStr;

use super::*;
use crate::syntax::TextSize;
use crate::syntax::random::{
    grammatical_statements, grammatical_text, lay_out, pick, random_change,
};

fn check(text: &str, expected: Expect) {
    expected.assert_eq(&laws::check(text));
}

fn names(count: usize) -> String {
    (0..count).map(|index| format!("Name{index}")).collect::<Vec<_>>().join(", ")
}

/// With names long enough that many statements must wrap, and none so long that it cannot.
fn wide_statements(rng: &mut Rng) -> Vec<Vec<String>> {
    let mut statements = grammatical_statements(rng);
    for word in statements.iter_mut().flatten() {
        if ["a", "b", "7", "CRP*", "\"x y\"", "\"a\"", "\"node\""].contains(&word.as_str()) {
            *word = pick(rng, &["w".repeat(32).as_str(), &"語".repeat(14)]).to_owned();
        }
    }
    statements
}

#[test]
fn the_examples_are_formatted() {
    let examples = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap();
    let paths = examples.map(|entry| entry.unwrap().path());
    let models: Vec<_> = paths.filter(|path| path.extension() == Some("arena".as_ref())).collect();
    assert!(models.len() >= 7);
    for path in models {
        let text = std::fs::read_to_string(&path).unwrap();
        assert_eq!(edits(&text, &Tree::parse(&text)), [], "{path:?}");
    }
}

#[test]
fn statements_get_their_own_lines_and_single_spaces() {
    check(
        "\n\n import\t\"a\" ;import \"b\" machine M ( x , y ){\n\n\tinputs{ x }initial  state a emits{ };\n\n\n\
         a->a\non{x,y}\n\n} ; arena A{node A,B:M(a,b)A,B->C}arena B {\n}\n\n\n",
        expect![[r#"
            import "a";
            import "b"

            machine M(x, y) {
              inputs {x}
              initial state a emits {};

              a -> a on {x, y}
            };

            arena A {
              node A, B: M(a, b)
              A, B -> C
            }

            arena B {}
        "#]],
    );
    assert_eq!(laws::check(" \n\t\n"), "");
    assert_eq!(laws::check("\u{feff} arena A {}"), "\u{feff}arena A {}\n");
}

#[test]
fn comments_stay_where_they_are() {
    check(
        "  // top  \n\n\n/// detached\n\nmachine M {// header\n\n/// of a\nstate a   /// not of b\n\
         state b emits {x, // first\n// second\ny\n// last\n}\n\n// before the end\n\n}// after\n\
         /// of A\narena A { node A,// one\nB,\nC }\narena B {\n// nothing\n}\n\n\n// the end",
        expect![[r#"
            // top

            /// detached

            machine M { // header
              /// of a
              state a /// not of b
              state b emits {
                x, // first
                // second
                y
                // last
              }

              // before the end
            } // after

            /// of A
            arena A {
              node A, // one
                B,
                C
            }

            arena B {
              // nothing
            }

            // the end
        "#]],
    );
}

#[test]
fn long_lists_wrap() {
    let (long, medium) = (names(20), names(12));
    check(
        &format!(
            "machine M({long}) {{ inputs {{{long}}} outputs {{a, b,}} a -> b on {{\nx,\ny\n}} }}
             arena A {{ node {long}: M  node {medium}: M(first, second)  node N: M({long})
             A -> {long}  {long} -> A, B }}"
        ),
        expect![[r#"
            machine M(
              Name0, Name1, Name2, Name3, Name4, Name5, Name6, Name7, Name8, Name9, Name10, Name11, Name12,
              Name13, Name14, Name15, Name16, Name17, Name18, Name19
            ) {
              inputs {
                Name0, Name1, Name2, Name3, Name4, Name5, Name6, Name7, Name8, Name9, Name10, Name11, Name12,
                Name13, Name14, Name15, Name16, Name17, Name18, Name19
              }
              outputs {
                a,
                b,
              }
              a -> b on {x, y}
            }

            arena A {
              node Name0, Name1, Name2, Name3, Name4, Name5, Name6, Name7, Name8, Name9, Name10, Name11, Name12,
                Name13, Name14, Name15, Name16, Name17, Name18, Name19: M
              node Name0, Name1, Name2, Name3, Name4, Name5, Name6, Name7, Name8, Name9, Name10,
                Name11: M(first, second)
              node N: M(
                Name0, Name1, Name2, Name3, Name4, Name5, Name6, Name7, Name8, Name9, Name10, Name11, Name12,
                Name13, Name14, Name15, Name16, Name17, Name18, Name19
              )
              A -> Name0, Name1, Name2, Name3, Name4, Name5, Name6, Name7, Name8, Name9, Name10, Name11, Name12,
                Name13, Name14, Name15, Name16, Name17, Name18, Name19
              Name0, Name1, Name2, Name3, Name4, Name5, Name6, Name7, Name8, Name9, Name10, Name11, Name12,
                Name13, Name14, Name15, Name16, Name17, Name18, Name19
                -> A, B
            }
        "#]],
    );
}

#[test]
fn formulas_get_single_spaces_and_keep_their_comments() {
    check(
        "machine M{a->b when(x)and\nnot( y or\"not\" );a->a\notherwise}arena A{inputs{x}node M\nstarts\nb
         assert never(x // first\n and ( y or // second\n z))}",
        expect![[r#"
            machine M {
              a -> b when (x) and not (y or "not");
              a -> a otherwise
            }

            arena A {
              inputs {x}
              node M starts b
              assert never (x // first
                  and (y or // second
                    z))
            }
        "#]],
    );
}

#[test]
fn long_formulas_wrap_at_their_loosest_operators() {
    let joined = |count, operator: &str| names(count).replace(", ", &format!(" {operator} "));
    let (term, long, wide) = (joined(4, "and"), joined(14, "or"), "w".repeat(45));
    check(
        &format!(
            "machine M {{ a -> b when {term} or {term} or ({term}) or x  {wide} -> {wide} when not x }}
             arena A {{ assert always ({term} implies eventually ({long}) and x) and y
             node {wide}: {wide} starts s }}"
        ),
        expect![[r#"
            machine M {
              a -> b when Name0 and Name1 and Name2 and Name3 or Name0 and Name1 and Name2 and Name3
                or (Name0 and Name1 and Name2 and Name3) or x
              wwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwww -> wwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwww
                when not x
            }

            arena A {
              assert always (Name0 and Name1 and Name2 and Name3
                  implies eventually (Name0 or Name1 or Name2 or Name3 or Name4 or Name5 or Name6 or Name7
                    or Name8 or Name9 or Name10 or Name11 or Name12 or Name13)
                  and x)
                and y
              node wwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwww: wwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwww
                starts s
            }
        "#]],
    );
}

#[test]
fn broken_statements_are_left_alone() {
    assert_eq!(
        laws::check("arena A{\nnode  A\n     CRP  ->  \nA,B->C\n\tA=>B   // why\nA->B\n}"),
        "arena A {\n  node A\n     CRP  ->  \n  A, B -> C\n\tA=>B   // why\n  A -> B\n}\n",
    );
    // On a line of its own, `node` would start a statement with `b`.
    let wide = "w".repeat(90);
    let text = format!("arena A {{\n  x -> {wide}, node\n  b\n}}\n");
    assert_eq!(laws::check(&text), text);
}

#[test]
fn each_line_keeps_its_line_end() {
    assert_eq!(
        laws::check("arena A { node a \r\n\r\n\r\nnode b node c\nnode d\r \nnode e }"),
        "arena A {\r\n  node a\r\n\r\n  node b\n  node c\n  node d\r\r  node e\n}\n",
    );
}

#[test]
fn edits_are_small() {
    let text = "arena A {\n   a  ->b\r\n}\n";
    let at = TextSize::new;
    assert_eq!(
        edits(text, &Tree::parse(text)),
        [
            TextEdit::delete(TextRange::new(at(12), at(13))),
            TextEdit::delete(TextRange::new(at(15), at(16))),
            TextEdit::insert(at(18), " "),
        ]
    );
}

#[test]
fn a_range_formats_the_statements_that_it_cuts() {
    let text = "arena A {\na->b\nc->d\ne->f\n}";
    let in_range = |start: u32, end: u32| {
        let range = TextRange::new(start.into(), end.into());
        apply_edits(text, &edits_in(text, &Tree::parse(text), range))
    };
    assert_eq!(in_range(15, 20), "arena A {\na->b\n  c -> d\ne->f\n}");
    assert_eq!(in_range(17, 17), "arena A {\na->b\n  c -> d\ne->f\n}");
    assert_eq!(in_range(0, text.len() as u32), formatted(text));
}

#[test]
fn any_layout_of_a_model_is_formatted_lawfully_and_fits() {
    for seed in 0..1_000 {
        let mut rng = Rng::with_seed(seed);
        let statements = wide_statements(&mut rng);
        let result = laws::check(&lay_out(&mut rng, &statements));
        for line in result.split(['\n', '\r']) {
            let code = line.split("//").next().unwrap();
            assert!(code.trim_end().width() <= MAX_WIDTH, "{result}");
            assert_eq!(line, line.trim_end(), "{result}");
        }
    }
}

#[test]
fn without_comments_the_old_layout_does_not_matter() {
    for seed in 0..500 {
        let mut rng = Rng::with_seed(seed);
        let words = wide_statements(&mut rng).concat();
        let scattered: String = words
            .iter()
            .flat_map(|word| [word.as_str(), pick(&mut rng, &[" ", "\n", "\t\n  "])])
            .collect();
        assert_eq!(formatted(&scattered), formatted(&words.join(" ")));
    }
}

#[test]
fn broken_text_is_formatted_lawfully() {
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        let statements = wide_statements(&mut rng);
        let mut text =
            if rng.bool() { lay_out(&mut rng, &statements) } else { grammatical_text(&mut rng) };
        for _ in 0..5 {
            let (range, inserted) = random_change(&mut rng, &text);
            text = apply_edits(&text, &[TextEdit::replace(range, inserted)]);
            laws::check(&text);
        }
    }
}

/// Quadratic work on any of these would not end within a test run.
#[test]
fn long_lines_and_lists_are_formatted() {
    let count = 100_000;
    let text = format!("arena A {{{} node N: M({}) }}", "a->b ".repeat(count), names(count));
    let result = formatted(&text);
    assert!(result.lines().count() > count && result.lines().all(|line| line.len() <= MAX_WIDTH));
}
