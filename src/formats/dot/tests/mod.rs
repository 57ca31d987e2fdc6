mod dialects;
mod drawings;

use expect_test::{Expect, expect};

use crate::formats::automaton::Automaton;
use crate::formats::tests::options;
use crate::formats::{FileFormat, ImportError, ImportOptions, Notes, UniqueNames};
use crate::reduction::testing::for_seeds;
use crate::text::Name;

fn import(text: &str) -> Result<Automaton, ImportError> {
    super::import(text, &ImportOptions::default(), &mut Notes::default())
}

/// For each pair of flags and statements: the machine's statements on one line, then its notes.
fn check_readings(cases: &[(&str, &str)], expected: Expect) {
    let reading = |&(flags, statements): &(&str, &str)| {
        let options = options(flags);
        match FileFormat::Dot.import(
            &format!("digraph G {{ {statements} }}"),
            "M",
            &mut UniqueNames::default(),
            &options,
        ) {
            Ok(imported) => {
                let lines =
                    imported.declarations.lines().filter_map(|line| line.strip_prefix("  "));
                let notes =
                    imported.notes.iter().map(|n| format!("  {:?}: {}\n", n.level, n.message()));
                lines.collect::<Vec<_>>().join("; ") + "\n" + &notes.collect::<String>()
            }
            Err(error) => format!("Error: {}\n", error.message),
        }
    };
    expected.assert_eq(&cases.iter().map(reading).collect::<String>());
}

fn imported(text: &str) -> String {
    match import(text).and_then(|automaton| automaton.text("M")) {
        Ok(model) => model,
        Err(error) => format!("{}: {}\n", error.line.unwrap_or(0), error.message),
    }
}

fn check(text: &str, expected: Expect) {
    expected.assert_eq(&imported(text));
}

#[test]
fn moore_machines_of_both_tools() {
    let with_labels = |first: &str, second: &str| {
        imported(&format!(
            "digraph g {{ s0 [label=\"{first}\"]; s1 [label=\"{second}\" shape=doublecircle];
             s0 -> s1 [label=\"GET /\"]; s1 -> s0 [label=b]; __start0 -> s1 [label=\"\"]; }}"
        ))
    };
    let model = with_labels("s0|low", "s1|a|b");
    expect![[r#"
        machine M {
          state s0 emits {low}
          initial state s1 emits {"a|b"}
          s0 -> s1 on {"GET /"}
          s1 -> s0 on {b}
        }
    "#]]
    .assert_eq(&model);
    assert_eq!(with_labels("{ s0 | low }", "{ s1 | a\\|b }"), model);
    assert_eq!(with_labels("0 / low", "1 / a|b"), model);
}

#[test]
fn a_mealy_state_is_split_by_the_output_that_enters_it() {
    check(
        r#"digraph "x/y.dot" {
            __start0 [label="" shape="none"];
            idle -> busy [label="GET /a / 200"]
            idle -> busy [label=put/201]
            busy -> idle [label="done/ok"]
            busy -> busy [label="wait/"]
            lost -> idle [label="done/ok"]
            __start0 -> idle; "\n";
        }"#,
        expect![[r#"
            machine M {
              initial state idle
              state "idle/ok" emits {ok}
              state busy
              state "busy/200" emits {200}
              state "busy/201" emits {201}
              state lost
              idle -> "busy/200" on {"GET /a"}
              "idle/ok" -> "busy/200" on {"GET /a"}
              idle -> "busy/201" on {put}
              "idle/ok" -> "busy/201" on {put}
              busy -> "idle/ok" on {done}
              "busy/200" -> "idle/ok" on {done}
              "busy/201" -> "idle/ok" on {done}
              busy -> busy on {wait}
              "busy/200" -> busy on {wait}
              "busy/201" -> busy on {wait}
              lost -> "idle/ok" on {done}
            }
        "#]],
    );
}

#[test]
fn an_accepting_state_emits_accept() {
    check(
        r#"strict DiGraph { rankdir=LR; graph [size="8,5"] /* drawn
            by hand */ start [shape=point]; start -> 0 // the first
            subgraph final { node [shape=doublecircle]; 1; }
            2 [label="Dead" + " end"] 0 [label=Even] 1 [label=<Odd &amp; on>]
            edge [label="/"]; 0:e -> 1:w:n -> 0; 1 -> 2 [label=""]; 0 -> 1
        }"#,
        expect![[r#"
            machine M {
              initial state Even
              state "Odd & on" emits {accept}
              state "Dead end"
              Even -> "Odd & on" on {"/"}
              "Odd & on" -> Even on {"/"}
              "Odd & on" -> "Dead end"
            }
        "#]],
    );
}

#[test]
fn names_that_splitting_makes_equal_stay_apart() {
    let text = r#"digraph { __start0 -> "a/x"; "a/x" -> a [label="i/x"] }"#;
    check(
        text,
        expect![[r#"
        machine M {
          initial state "a/x"
          state "a/x_2" emits {x}
          "a/x" -> "a/x_2" on {i}
        }
    "#]],
    );
}

#[test]
fn what_cannot_be_read_is_reported_with_its_line() {
    let many_nodes: String = (0..3_000).map(|index| format!("n{index} ")).collect();
    let texts = [
        "",
        "graph {\na -- b }",
        "digraph {\r\n__start0 -> a\r\na -- b }",
        "digraph {\r__start0 -> a\ra -> \r\r",
        "digraph {\na [label=\"x]\n}",
        "digraph {\na [label=“x”]\n}",
        "digraph {\n/* a }",
        "\ndigraph { }",
        "digraph {\na -> b }",
        "digraph { __start0 -> a\na -> b [label=\"i/o\"]\nb -> a [label=i] }",
        "digraph { __start0 -> a\na [label=\"a|x\"]\na -> b\n\n}",
        "digraph { __start0 -> a\na -> b [label=\"i/o\\nj/p\"] }",
        "digraph { __start0 -> a\na -> b [label=<i<br/>o] }",
        &format!("digraph {{ __start0 -> a\n{{{0}}} -> {{{0}}} }}", many_nodes),
        "digraph { __start0 -> a }\ndigraph { }",
        &format!("digraph {}", "{".repeat(1_000_000)),
    ];
    expect![[r#"
        1: expected `digraph`, found the end of the file
        1: expected `digraph`, found `graph`
        3: expected a node, an edge or `}`, found `-`
        3: expected a node after `->`, found the end of the file
        2: this quoted text is never closed
        2: expected a value, found a curly quote
        2: this comment is never closed
        2: this graph has no states
        1: this graph has no initial state; name one with `--initial STATE`
        3: `i` lacks the `input/output` form of other edges; `--kind plain` reads each label as a symbol
        3: state `b` lacks the `name|output` label of the rest; `--kind moore-whole` reads whole labels as outputs
        2: this label has several lines; `--split-labels` makes a transition of each
        2: this `<` is never closed
        2: groups of nodes stand for more edges than the limit of 5,000,000
        2: expected the end of the file after one graph, found `digraph`
        1: subgraphs nest deeper than the limit of 1000
    "#]]
    .assert_eq(&texts.map(imported).concat());
}

#[test]
fn a_split_machine_answers_as_the_mealy_machine_does() {
    for_seeds(200, |rng| {
        let states = rng.usize(1..6);
        let table: Vec<[(usize, usize); 2]> =
            (0..states).map(|_| [(); 2].map(|()| (rng.usize(..3), rng.usize(..states)))).collect();
        let mut text = "digraph { __start0 -> s0\n".to_owned();
        for (from, row) in table.iter().enumerate() {
            for (input, (output, to)) in row.iter().enumerate() {
                text += &format!("s{from} -> s{to} [label=\"i{input}/o{output}\"]\n");
            }
        }
        let machine = import(&(text + "}")).unwrap().machine;
        let (mut mealy, mut moore) = (0, machine.initial[0]);
        assert!(machine.output(moore).is_empty());
        for _ in 0..30 {
            let input = rng.usize(..2);
            let label = [Name::new(&format!("i{input}")).key()];
            let steps: Vec<_> = (machine.transitions.iter())
                .filter(|t| t.from == moore && machine.set(t.label) == label)
                .collect();
            assert_eq!(steps.len(), 1);
            let output;
            ((output, mealy), moore) = (table[mealy][input], steps[0].to);
            assert_eq!(machine.output(moore), [Name::new(&format!("o{output}")).key()]);
        }
    });
}

#[test]
fn any_mixture_of_tokens_gives_a_sound_model_or_a_line() {
    let pieces: Vec<_> =
        "a b é \"\" \"a\\nb\" \"a|b\" \"i/o\" ->a ->b -> [label=a/b] [label=\"|\"] [label= [ ] { } ; \
         = \" \\ < > + - : /* \n \r node[shape=point] [symbols=\"{%}\"] subgraph \
         , [dir=back] [style=invis] [label=<a<br/>b>] [label=\"&#13;\\N\"] [label=\"a,ε\"] ->{a} I"
            .split(' ')
            .collect();
    for_seeds(20_000, |rng| {
        let body: Vec<_> = (0..rng.usize(..8)).map(|_| *rng.choice(&pieces).unwrap()).collect();
        match import(&format!("digraph {{ __start0 -> a {} }}", body.join(" "))) {
            Ok(automaton) => {
                let model = automaton.text("M").unwrap();
                assert!(
                    crate::syntax::Tree::parse(&model).statements().all(|s| !s.is_broken()),
                    "{model}"
                );
            }
            Err(error) => assert!(error.line.is_some()),
        }
    });
}
