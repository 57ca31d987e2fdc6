//! Which states and arrows a file has, and where the machine starts.

use expect_test::expect;

use super::check_readings;

#[test]
fn lists_and_groups_are_read_as_graphviz_reads_them() {
    check_readings(
        &[
            ("--initial p", "p, q [shape=doublecircle] p -> q, r [label=x]"),
            ("--initial p", "edge [label=x] {p q} -> subgraph { r -> s [label=y] }"),
            (
                "--initial p",
                "subgraph s { node [peripheries=2] p } q subgraph s { r } {q} [peripheries=2]",
            ),
            (
                "--initial p",
                r#"p -> q [label="\T to \H"] p -> p [key=1 label=x] p -> p [key=1 label=y]"#,
            ),
            (
                "--initial p",
                r#"p -> p [label=x/* y */] p -> p [label="x\n"] p -> p [label="C:\x"]"#,
            ),
        ],
        expect![[r#"
            initial state p emits {accept}; state q emits {accept}; state r; p -> q on {x}; p -> r on {x}
              Note: read as an automaton whose accepting states emit `accept`: 3 states, starting in `p`
            initial state p; state q; state r; state s; r -> s on {y}; p -> r on {x}; p -> s on {x}; q -> r on {x}; q -> s on {x}
              Note: read as a plain machine, which emits nothing: 4 states, starting in `p`
            initial state p emits {accept}; state q; state r emits {accept}
              Note: read as an automaton whose accepting states emit `accept`: 3 states, starting in `p`
            initial state p; state q; p -> q on {"p to q"}; p -> p on {y}
              Note: read as a plain machine, which emits nothing: 2 states, starting in `p`
              Warning: the edge from `p` to `p` is written again with another label, but `strict` or its `key` makes the two one edge, with one label
            initial state p; p -> p on {x}; p -> p on {"C:\\x"}
              Note: read as a plain machine, which emits nothing: 1 state, starting in `p`
              Warning: the labels `x` and `x\n` look alike, and are read as the same
        "#]],
    );
}

#[test]
fn arrows_are_read_as_they_are_drawn() {
    check_readings(
        &[
            ("--initial p", "p -> q [xlabel=x] p -> q [label=y dir=back] p -> r [style=invis]"),
            (
                "--initial p",
                "p -> q [taillabel=x dir=both] p -> r [label=y dir=both arrowhead=none]",
            ),
            ("--initial p", "p [xlabel=low] p -> q [label=x headlabel=2 dir=none lhead=cluster0]"),
            ("--initial p", "gap [style=invis] gap -> p [style=invis] end [shape=point] p -> end"),
        ],
        expect![[r#"
            initial state p; state q; state r; p -> q on {x}; q -> p on {y}
              Note: read as a plain machine, which emits nothing: 3 states, starting in `p`
              Note: the edge from `p` to `q` points backwards, and is read so
              Warning: the edge from `p` to `r` is invisible, and is left out
            initial state p; state q; state r; q -> p on {x}; p -> q on {x}; r -> p on {y}
              Note: read as a plain machine, which emits nothing: 3 states, starting in `p`
              Note: the edge from `p` to `q` points both ways, and is two transitions
              Note: the edge from `p` to `r` points backwards, and is read so
            initial state p; state q; p -> q on {x}
              Note: read as a plain machine, which emits nothing: 2 states, starting in `p`
              Warning: the `xlabel` of `p` is left out
              Warning: the edge from `p` to `q` is drawn at a cluster, but states do not nest: it joins just these two
              Warning: the second label `2` of an edge is left out
              Warning: the edge from `p` to `q` has no arrowhead; it is read forwards
            initial state p; state end; p -> end
              Note: read as a plain machine, which emits nothing: 2 states, starting in `p`
              Warning: the edge from `gap` to `p` is invisible, and is left out
              Warning: `gap` has no outline and no edge, and is left out
              Warning: `end` looks like a mere marker, but is read as a state
              Note: the edge from `p` to `end` has no label, and is an internal transition
        "#]],
    );
}

#[test]
fn the_start_is_found_as_each_tool_marks_it() {
    let flexfringe = "4 [label=root]; I -> 4; 4 -> 5 [label=\"x \"]";
    let mcrl2 = r#"node [label=""]; S1 [peripheries=2]; S0; S1 -> S0 [label=x]"#;
    check_readings(
        &[
            ("", flexfringe),
            ("", &format!("{flexfringe} __start0 -> 4")),
            ("", &format!(r#"{flexfringe} 4, 5 [label="[9]"]"#)),
            ("--initial 5", flexfringe),
            ("--initial I", flexfringe),
            ("", mcrl2),
            ("--initial S0", mcrl2),
            ("--kind accepting --initial S0", mcrl2),
            ("", "p [peripheries=2]; p -> q [label=x]"),
            ("", "p -> q; q -> q [label=x]"),
            ("", "in [shape=point]; p -> in [dir=back label=boot]"),
            ("", "start [style=invis]; start -> p, q [style=invis]"),
        ],
        expect![[r#"
            initial state 4; state 5; 4 -> 5 on {x}
              Note: read as a plain machine, which emits nothing: 2 states, starting in `4`
              Warning: `I` is taken to only mark the start; naming it in `--initial` makes it a state
              Warning: the label `root` of `4` is left out; `--kind moore` reads labels as outputs
            initial state 4; state 5; 4 -> 5 on {x}
              Note: read as a plain machine, which emits nothing: 2 states, starting in `4`
              Warning: `I` is taken to only mark the start; naming it in `--initial` makes it a state
              Warning: the label `root` of `4` is left out; `--kind moore` reads labels as outputs
            initial state 4; state 5; 4 -> 5 on {x}
              Note: read as a plain machine, which emits nothing: 2 states, starting in `4`
              Warning: `I` is taken to only mark the start; naming it in `--initial` makes it a state
              Warning: the label `[9]` of `4` is left out; `--kind moore` reads labels as outputs (1 more like it)
            state 4; initial state 5; 4 -> 5 on {x}
              Note: read as a plain machine, which emits nothing: 2 states, starting in `5`
              Warning: `I` is taken to only mark the start; naming it in `--initial` makes it a state
              Warning: the label `root` of `4` is left out; `--kind moore` reads labels as outputs
            state root; initial state I; state 5; I -> root; root -> 5 on {x}
              Note: read as a plain machine, which emits nothing: 3 states, starting in `I`
              Warning: the label `root` of `4` is taken for its name; `--kind moore` reads labels as outputs
              Note: the edge from `I` to `4` has no label, and is an internal transition
            initial state S1; state S0; S1 -> S0 on {x}
              Note: read as a plain machine, which emits nothing: 2 states, starting in `S1`
              Warning: the double outline of `S1` is taken to mark the start, as in mCRL2; `--kind accepting` reads it as acceptance
            state S1; initial state S0; S1 -> S0 on {x}
              Note: read as a plain machine, which emits nothing: 2 states, starting in `S0`
              Warning: the double outline of `S1` is taken to mark the start, as in mCRL2; `--kind accepting` reads it as acceptance
            state S1 emits {accept}; initial state S0; S1 -> S0 on {x}
              Note: read as an automaton whose accepting states emit `accept`: 2 states, starting in `S0`
            Error: this graph has no initial state; name one with `--initial STATE`
            Error: this graph has no initial state; name one with `--initial STATE`
            initial state p
              Note: read as a plain machine, which emits nothing: 1 state, starting in `p`
              Note: the edge from `p` to `in` points backwards, and is read so
              Warning: `in` is taken to only mark the start; naming it in `--initial` makes it a state
              Warning: the label `boot` of the edge that marks the start is left out
            initial state p; initial state q
              Note: read as a plain machine, which emits nothing: 2 states, starting in `p`, `q`
              Note: `start` has no outline, so it only marks the start
        "#]],
    );
}

#[test]
fn initial_states_are_chosen_by_id_or_label() {
    let states = "__start0 -> p; q [label=Done]; r [label=twin]; s [label=twin]";
    let flags =
        ["--initial Done --initial r --kind accepting", "--initial twin", "--initial __start0"];
    check_readings(
        &flags.map(|flags| (flags, states)),
        expect![[r#"
        state p; initial state q; initial state r; state s
          Note: read as an automaton whose accepting states emit `accept`: 4 states, starting in `q`, `r`
          Warning: the label `Done` of `q` is left out; `--kind moore` reads labels as outputs (2 more like it)
        Error: several states are called `twin`; give `--initial` the id of one
        Error: there is no state `__start0` for `--initial`
    "#]],
    );
}
