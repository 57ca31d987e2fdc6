//! What labels are taken to mean.

use expect_test::expect;

use super::check_readings;
use crate::formats::Notes;
use crate::formats::tests::options;

const AALPY_START: &str = r#"__start0 [label="", shape=none]; __start0 -> p [label=""]"#;

/// Two states with these attributes, and an edge between them.
fn pair(first: &str, second: &str, edge: &str) -> String {
    format!(r#"__start0 -> p; p [{first}]; q [{second}]; p -> q [label="{edge}"]"#)
}

/// A loop for each label.
fn loops(labels: &[&str]) -> String {
    let edges = labels.iter().map(|label| format!("p -> p [label={label}]; "));
    edges.collect::<String>() + "__start0 -> p"
}

#[test]
fn plain_state_labels_are_outputs_where_they_cannot_be_names() {
    let distinct = pair("label=dark", "label=lit", "flip");
    check_readings(
        &[
            ("", &pair("label=dark", "label=dark", "flip")),
            ("", &pair("label=dark", "label=lit", "flip:1.0")),
            ("", &format!("{distinct} {AALPY_START}")),
            ("", &distinct),
            ("--kind moore", &distinct),
            ("--kind plain", &pair("label=dark", "label=dark", "flip")),
            ("", &pair("label=P", "label=\"Q\\nwaits\"", "flip")),
            ("", "__start0 -> s0; s0 [label=0]; s1 [label=1]; s0 -> s1 [label=1]"),
        ],
        expect![[r#"
            initial state p emits {dark}; state q emits {dark}; p -> q on {flip}
              Note: read as a Moore machine with states labelled by their outputs: 2 states, starting in `p`
              Warning: the label `dark` of `p` is taken for its output; `--kind plain` reads labels as names (1 more like it)
            initial state p emits {dark}; state q emits {lit}; p -> q on {"flip:1.0"}
              Note: read as a Moore machine with states labelled by their outputs: 2 states, starting in `p`
              Warning: the label `dark` of `p` is taken for its output; `--kind plain` reads labels as names (1 more like it)
              Warning: probabilities, as in `flip:1.0`, are not understood: they stay in the symbols
            initial state p emits {dark}; state q emits {lit}; p -> q on {flip}
              Note: read as a Moore machine with states labelled by their outputs: 2 states, starting in `p`
              Warning: the label `dark` of `p` is taken for its output; `--kind plain` reads labels as names (1 more like it)
            initial state dark; state lit; dark -> lit on {flip}
              Note: read as a plain machine, which emits nothing: 2 states, starting in `dark`
              Warning: the label `dark` of `p` is taken for its name; `--kind moore` reads labels as outputs (1 more like it)
            initial state p emits {dark}; state q emits {lit}; p -> q on {flip}
              Note: read as a Moore machine with states labelled by their outputs: 2 states, starting in `p`
            initial state p; state q; p -> q on {flip}
              Note: read as a plain machine, which emits nothing: 2 states, starting in `p`
              Warning: the label `dark` of `p` is left out; `--kind moore` reads labels as outputs (1 more like it)
            initial state P; state Q; P -> Q on {flip}
              Note: read as a plain machine, which emits nothing: 2 states, starting in `P`
              Warning: the label `Q\nwaits` of `q` is left out after its first line, which is the name
            initial state s0; state s1; s0 -> s1 on {1}
              Note: read as a plain machine, which emits nothing: 2 states, starting in `s0`
        "#]],
    );
}

#[test]
fn a_bar_parts_fields_only_in_a_record_or_after_the_id() {
    let flags = pair(r#"label="SYN|ACK""#, r#"label="FIN|ACK""#, "go");
    check_readings(
        &[
            ("", &flags),
            ("--kind moore-split", &flags),
            ("", &format!("node [shape=record] {flags}")),
            ("", &pair("label=closed", r#"label="FIN|ACK""#, "go")),
            ("", &pair(r#"label="p|ACK""#, r#"label="FIN|ACK""#, "go")),
            ("", &pair(r#"shape=Mrecord label="{<f0> a\|b|<f1> x}""#, r#"label="q|<y>""#, "go")),
            ("", &pair(r#"label="{p|r}""#, r#"label="{s|r}" shape=doublecircle"#, "go")),
            ("", &pair(r#"label="p|x""#, r#"label="q|y" shape=doublecircle"#, "go")),
            ("--kind moore-whole", &pair(r#"label="p|x""#, "label=y", "go")),
        ],
        expect![[r#"
            initial state p emits {"SYN|ACK"}; state q emits {"FIN|ACK"}; p -> q on {go}
              Note: read as a Moore machine with states labelled by their outputs: 2 states, starting in `p`
              Warning: the label `SYN|ACK` of `p` is taken whole for its output; `--kind moore-split` makes its first part a name (1 more like it)
            initial state SYN emits {ACK}; state FIN emits {ACK}; SYN -> FIN on {go}
              Note: read as a Moore machine with states labelled `name|output`: 2 states, starting in `SYN`
            initial state SYN emits {ACK}; state FIN emits {ACK}; SYN -> FIN on {go}
              Note: read as a Moore machine with states labelled `name|output`: 2 states, starting in `SYN`
            initial state p emits {closed}; state q emits {"FIN|ACK"}; p -> q on {go}
              Note: read as a Moore machine with states labelled by their outputs: 2 states, starting in `p`
              Warning: the label `closed` of `p` is taken for its output; `--kind plain` reads labels as names
              Warning: the label `FIN|ACK` of `q` is taken whole for its output; `--kind moore-split` makes its first part a name
            initial state p emits {"p|ACK"}; state q emits {"FIN|ACK"}; p -> q on {go}
              Note: read as a Moore machine with states labelled by their outputs: 2 states, starting in `p`
              Warning: the label `p|ACK` of `p` is taken whole for its output; `--kind moore-split` makes its first part a name (1 more like it)
            initial state "a|b" emits {x}; state q emits {"<y>"}; "a|b" -> q on {go}
              Note: read as a Moore machine with states labelled `name|output`: 2 states, starting in `a|b`
            initial state "{p|r}"; state "{s|r}" emits {accept}; "{p|r}" -> "{s|r}" on {go}
              Note: read as an automaton whose accepting states emit `accept`: 2 states, starting in `{p|r}`
            initial state p emits {x}; state q emits {y}; p -> q on {go}
              Note: read as a Moore machine with states labelled `name|output`: 2 states, starting in `p`
              Warning: the double outline of `q` is left out; `--kind accepting` reads it as acceptance
            initial state p emits {"p|x"}; state q emits {y}; p -> q on {go}
              Note: read as a Moore machine with states labelled by their outputs: 2 states, starting in `p`
        "#]],
    );
}

#[test]
fn a_slash_in_every_state_parts_a_name_from_an_output_unless_it_may_be_part_of_one() {
    let slashed = pair(r#"label="rx/ok""#, r#"label="tx/ok""#, "go");
    check_readings(
        &[
            ("", &slashed),
            ("", &format!("{slashed} {AALPY_START}")),
            ("", &format!("{slashed} q [shape=doublecircle]")),
            ("", &pair(r#"label="km/h""#, r#"label="km/s""#, "go")),
            ("", &pair(r#"label="p / a/b""#, r#"label="q /""#, "go")),
        ],
        expect![[r#"
            initial state rx emits {ok}; state tx emits {ok}; rx -> tx on {go}
              Note: read as a Moore machine with states labelled `name/output`: 2 states, starting in `rx`
              Warning: the label `rx/ok` of `p` is taken for a name and an output; `--kind moore-whole` makes all of it the output (1 more like it)
            initial state p emits {"rx/ok"}; state q emits {"tx/ok"}; p -> q on {go}
              Note: read as a Moore machine with states labelled by their outputs: 2 states, starting in `p`
              Warning: the label `rx/ok` of `p` is taken whole for its output; `--kind moore-split` makes its first part a name (1 more like it)
            initial state "rx/ok"; state "tx/ok" emits {accept}; "rx/ok" -> "tx/ok" on {go}
              Note: read as an automaton whose accepting states emit `accept`: 2 states, starting in `rx/ok`
            initial state p emits {"km/h"}; state q emits {"km/s"}; p -> q on {go}
              Note: read as a Moore machine with states labelled by their outputs: 2 states, starting in `p`
              Warning: the label `km/h` of `p` is taken whole for its output; `--kind moore-split` makes its first part a name (1 more like it)
            initial state p emits {"a/b"}; state q; p -> q on {go}
              Note: read as a Moore machine with states labelled `name / output`: 2 states, starting in `p`
        "#]],
    );
}

#[test]
fn the_separator_of_a_mealy_machine_is_one_for_the_whole_file() {
    check_readings(
        &[
            ("", &loops(&[r#""a/""#, r#""b/x / y""#])),
            ("", &loops(&[r#""PUT /a/b / ""#, r#""c/d / ""#, r#""/ / ""#])),
            ("", &loops(&[r#""/a/""#, r#""//""#])),
            ("", &loops(&[r#""/""#, "x"])),
            ("", &loops(&[r#""/etc""#, r#""/usr""#])),
            ("", &loops(&[r#""km/h""#, "x", "y"])),
            ("--kind plain", &loops(&[r#""a/x""#, "b"])),
            ("--kind mealy", &loops(&[r#""a/x""#, "b"])),
            ("", &pair("", "shape=doublecircle", "a/x")),
            ("--kind mealy", &pair("", "shape=doublecircle", "a/x")),
        ],
        expect![[r#"
            initial state p; state "p/x / y" emits {"x / y"}; p -> p on {a}; "p/x / y" -> p on {a}; p -> "p/x / y" on {b}; "p/x / y" -> "p/x / y" on {b}
              Note: read as a Mealy machine of 1 state with edges `input/output`, split by output: 2 states, starting in `p`
              Warning: `b/x / y`, whose input is taken to be `b`, has several slashes
            initial state p; p -> p on {"PUT /a/b"}; p -> p on {"c/d"}; p -> p on {"/"}
              Note: read as a Mealy machine of 1 state with edges `input / output`, split by output: 1 state, starting in `p`
            initial state p; p -> p on {"/a"}; p -> p on {"/"}
              Note: read as a Mealy machine of 1 state with edges `input/output`, split by output: 1 state, starting in `p`
              Warning: `/a/`, whose input is taken to be `/a`, has several slashes (1 more like it)
            initial state p; p -> p on {"/"}; p -> p on {x}
              Note: read as a plain machine, which emits nothing: 1 state, starting in `p`
            initial state p; p -> p on {"/etc"}; p -> p on {"/usr"}
              Note: read as a plain machine, which emits nothing: 1 state, starting in `p`
            initial state p; p -> p on {"km/h"}; p -> p on {x}; p -> p on {y}
              Note: read as a plain machine, which emits nothing: 1 state, starting in `p`
              Warning: the label `km/h` keeps its slash; `--kind mealy` reads labels as input and output
            initial state p; p -> p on {"a/x"}; p -> p on {b}
              Note: read as a plain machine, which emits nothing: 1 state, starting in `p`
            Error: `b` lacks the form `input/output`
            initial state p; state q emits {accept}; p -> q on {"a/x"}
              Note: read as an automaton whose accepting states emit `accept`: 2 states, starting in `p`
              Warning: the label `a/x` keeps its slash; `--kind mealy` reads labels as input and output
            initial state p; state "q/x" emits {x}; p -> "q/x" on {a}
              Note: read as a Mealy machine of 2 states with edges `input/output`, split by output: 2 states, starting in `p`
              Warning: the double outline of `q` is left out; `--kind accepting` reads it as acceptance
        "#]],
    );
}

#[test]
fn commas_and_lines_part_transitions_only_on_request() {
    let letters = loops(&[r#""x, y,&epsilon;""#, r#""f(1,2)""#]);
    check_readings(
        &[
            ("", &letters),
            ("--split-labels", &letters),
            ("--split-labels --keep-epsilon", &letters),
            ("", &loops(&["ε"])),
            ("--split-labels", &loops(&[r#""(,),,,[a,b]""#, r#"",""#])),
            ("", &loops(&[r#""a/, b/""#])),
            ("--split-labels", &loops(&[r#""a/, b/\lc/\l""#, r#""d,e/""#, r#""f/x,y""#])),
        ],
        expect![[r#"
            initial state p; p -> p on {"x, y,ε"}; p -> p on {"f(1,2)"}
              Note: read as a plain machine, which emits nothing: 1 state, starting in `p`
              Warning: the label `x, y,ε` is one transition, commas and all; `--split-labels` makes one of each part
            initial state p; p -> p on {x}; p -> p on {y}; p -> p; p -> p on {"f(1,2)"}
              Note: read as a plain machine, which emits nothing: 1 state, starting in `p`
              Warning: `ε` is taken for an internal transition; `--keep-epsilon` makes it a symbol
            initial state p; p -> p on {x}; p -> p on {y}; p -> p on {ε}; p -> p on {"f(1,2)"}
              Note: read as a plain machine, which emits nothing: 1 state, starting in `p`
            initial state p; p -> p
              Note: read as a plain machine, which emits nothing: 1 state, starting in `p`
              Warning: `ε` is taken for an internal transition; `--keep-epsilon` makes it a symbol
            initial state p; p -> p on {"("}; p -> p on {")"}; p -> p on {","}; p -> p on {"[a,b]"}
              Note: read as a plain machine, which emits nothing: 1 state, starting in `p`
            initial state p; state "p/, b/" emits {", b/"}; p -> "p/, b/" on {a}; "p/, b/" -> "p/, b/" on {a}
              Note: read as a Mealy machine of 1 state with edges `input/output`, split by output: 2 states, starting in `p`
              Warning: the label `a/, b/` is one transition, commas and all; `--split-labels` makes one of each part
              Warning: `a/, b/`, whose input is taken to be `a`, has several slashes
            initial state p; state "p/x,y" emits {"x,y"}; p -> p on {a}; "p/x,y" -> p on {a}; p -> p on {b}; "p/x,y" -> p on {b}; p -> p on {c}; "p/x,y" -> p on {c}; p -> p on {d}; "p/x,y" -> p on {d}; p -> p on {e}; "p/x,y" -> p on {e}; p -> "p/x,y" on {f}; "p/x,y" -> "p/x,y" on {f}
              Note: read as a Mealy machine of 1 state with edges `input/output`, split by output: 2 states, starting in `p`
        "#]],
    );
}

#[test]
fn html_labels_are_read_by_their_text_and_layout() {
    let row = |input| format!("<TR><TD>{input}</TD><TD>/</TD><TD></TD></TR>");
    let table = format!("<<TABLE>{}{}</TABLE>>", row("a"), row("b<BR/>c"));
    check_readings(
        &[
            ("", &pair("", "", "").replace(r#""""#, "<tap | hold<br />hum / beep>")),
            ("", &loops(&[&table])),
            ("", &loops(&["<<table><tr><td>tap<br/>[x &lt; 2]</td></tr></table>>"])),
            ("--split-labels", &loops(&["<a/<br/>b/>"])),
            ("", "__start0 -> 0; 0 [label=<<i>s</i><sub>0</sub>>]"),
            ("--kind plain", &loops(&["<tap<br/>hum>"])),
        ],
        expect![[r#"
            initial state p; state "q/hum / beep" emits {"hum / beep"}; p -> "q/hum / beep" on {tap}; p -> "q/hum / beep" on {hold}
              Note: read as a Mealy machine of 2 states with edges `input / output`, split by output: 2 states, starting in `p`
              Note: the inputs `tap | hold` are a transition each
            initial state p; p -> p on {a}; p -> p on {b}; p -> p on {c}
              Note: read as a Mealy machine of 1 state with edges `input / output`, split by output: 1 state, starting in `p`
              Note: the inputs `b | c` are a transition each
            initial state p; p -> p on {"tap [x < 2]"}
              Note: read as a plain machine, which emits nothing: 1 state, starting in `p`
              Warning: the label `tap\n[x < 2]` seems to have a guard, which is not understood: it stays in the symbol
            initial state p; p -> p on {a}; p -> p on {b}
              Note: read as a Mealy machine of 1 state with edges `input/output`, split by output: 1 state, starting in `p`
            initial state s0
              Note: read as a plain machine, which emits nothing: 1 state, starting in `s0`
            Error: this label has several lines; `--kind mealy` reads them as input and output
        "#]],
    );
}

#[test]
fn probabilities_and_stacks_are_named() {
    check_readings(
        &[
            ("", &loops(&[r#""a:0.25""#, r#""a:0.75""#])),
            ("", &pair("label=x", "label=y", "1.0")),
            ("", &pair("", "", "a/x:1")),
            ("", &pair("label=x", "label=y", "GET /a:1")),
            ("", &loops(&["0", "1", r#""port:1""#])),
            ("", &loops(&[r#""( / push(x)""#, "a"])),
        ],
        expect![[r#"
            initial state p; p -> p on {"a:0.25"}; p -> p on {"a:0.75"}
              Note: read as a plain machine, which emits nothing: 1 state, starting in `p`
              Warning: probabilities, as in `a:0.25`, are not understood: they stay in the symbols
            initial state p emits {x}; state q emits {y}; p -> q on {"1.0"}
              Note: read as a Moore machine with states labelled by their outputs: 2 states, starting in `p`
              Warning: the label `x` of `p` is taken for its output; `--kind plain` reads labels as names (1 more like it)
              Warning: probabilities, as in `1.0`, are not understood: they stay in the symbols
            initial state p; state "q/x:1" emits {"x:1"}; p -> "q/x:1" on {a}
              Note: read as a Mealy machine of 2 states with edges `input/output`, split by output: 2 states, starting in `p`
              Warning: probabilities, as in `a/x:1`, are not understood: they stay in the symbols
            initial state p emits {x}; state q emits {y}; p -> q on {"GET /a:1"}
              Note: read as a Moore machine with states labelled by their outputs: 2 states, starting in `p`
              Warning: the label `x` of `p` is taken for its output; `--kind plain` reads labels as names (1 more like it)
              Warning: probabilities, as in `GET /a:1`, are not understood: they stay in the symbols
              Warning: the label `GET /a:1` keeps its slash; `--kind mealy` reads labels as input and output
            initial state p; p -> p on {0}; p -> p on {1}; p -> p on {"port:1"}
              Note: read as a plain machine, which emits nothing: 1 state, starting in `p`
            initial state p; p -> p on {"( / push(x)"}; p -> p on {a}
              Note: read as a plain machine, which emits nothing: 1 state, starting in `p`
              Warning: the label `( / push(x)` seems to use a stack, which is not understood: it is read as text
        "#]],
    );
}

#[test]
fn tlc_fills_its_initial_states_and_means_each_edge() {
    let text = r#"strict digraph DiskGraph { subgraph cluster_graph {
        -11 [label="/\\ x = 0\n/\\ y = 0",style = filled]
        -11 -> 22 [label="Press"]; 22 [label="/\\ x = 0\n/\\ y = 1"];
        -11 -> 22 [label="Timer"]; -11 -> 22 [label="Timer"];
        22 -> 3 [label="Up"]; 3 [label="/\\ x = 1\n/\\ y = 1",style=filled,fillcolor=lightyellow]
        {rank = same; -11;} }
        subgraph cluster_legend { node [style=filled,shape=record] Press [fillcolor=2] } }"#;
    super::check(
        text,
        expect![[r#"
        machine M {
          initial state "/\\ x = 0 /\\ y = 0"
          state "/\\ x = 0 /\\ y = 1"
          state "/\\ x = 1 /\\ y = 1"
          "/\\ x = 0 /\\ y = 0" -> "/\\ x = 0 /\\ y = 1" on {Press}
          "/\\ x = 0 /\\ y = 0" -> "/\\ x = 0 /\\ y = 1" on {Timer}
          "/\\ x = 0 /\\ y = 1" -> "/\\ x = 1 /\\ y = 1" on {Up}
        }
    "#]],
    );
    let from = |flags| {
        let automaton = crate::formats::dot::import(text, &options(flags), &mut Notes::default());
        automaton.unwrap().machine.initial[0].index()
    };
    assert_eq!(["--initial -11", "--initial 22"].map(from), [0, 1]);
}
