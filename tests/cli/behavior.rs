//! `arena expand` and `arena equiv`

use expect_test::expect;
use serde_json::json;

use crate::folder::Folder;

#[test]
fn the_papers_pipeline_reduces_e_coli() {
    let folder = Folder::new();
    let quotient = folder.run("minimize --all ecoli.arena").ok();
    for (flags, states, transitions) in [
        ("", 306, 1_040),
        ("--minimize", 48, 111),
        ("--all-states", 55_296, 400_000),
        ("--all-states --minimize", 22_884, 104_031),
    ] {
        assert_eq!(
            folder.pipe(&quotient, &format!("expand - --format json {flags}")).exits(0).json(),
            json!({"product": "55296", "states": states, "transitions": transitions})
        );
    }
    folder.pipe(&quotient, "expand - --minimize").shows(expect![[r#"
        arena EColi: the product of its nodes' state counts is 55,296
        Reachable, minimized: 48 states, 111 transitions
        exit 0
    "#]]);
}

#[test]
fn an_expansion_is_printed_in_each_format() {
    let folder = Folder::new();
    folder.run("expand norm.arena --format arena").shows(expect![[r#"
        machine Norm {
          initial state idle_idle_start
          state done_done_waiting emits {"z1²", "z2²"}
          state idle_idle_done emits {"‖z‖"}
          idle_idle_start -> done_done_waiting on {z1, z2}
          done_done_waiting -> idle_idle_done
          idle_idle_done -> done_done_waiting on {z1, z2}
        }
        exit 0
    "#]]);
    folder.run("expand norm.arena --format aut").shows(expect![[r#"
        des (0, 6, 3)
        (0, "on {z1, z2}", 1)
        (1, "on {}", 2)
        (2, "on {z1, z2}", 1)
        (0, "emits {}", 0)
        (1, "emits {z1², z2²}", 1)
        (2, "emits {‖z‖}", 2)
        exit 0
    "#]]);
    folder.run("expand norm.arena --format dot").shows(expect![[r#"
        digraph "Norm" {
          rankdir=LR;
          node [shape=box, style="rounded,filled", fillcolor=white];
          n0 [label="idle_idle_start", symbols="{}"];
          n1 [label="done_done_waiting\nemits z1², z2²", symbols="{z1², z2²}"];
          n2 [label="idle_idle_done\nemits ‖z‖", symbols="{‖z‖}"];
          __start0 [label="", shape=point, fillcolor=black];
          __start0 -> n0;
          n0 -> n1 [label="z1, z2", symbols="{z1, z2}"];
          n1 -> n2 [label="", symbols="{}"];
          n2 -> n1 [label="z1, z2", symbols="{z1, z2}"];
        }
        exit 0
    "#]]);
}

#[test]
fn every_export_behaves_like_its_arena() {
    let folder = Folder::new();
    let starts =
        "machine M { initial state a; initial state b emits {\"x, y\"}; a -> b on {i, j} }";
    folder.write("starts.arena", format!("{starts} arena Before {{ node A, B: M }}"));
    for file in ["coins.arena", "unfed-twin.arena", "starts.arena"] {
        for flags in ["", "--minimize", "--all-states", "--all-states --minimize"] {
            for (format, name) in [("arena", "Before"), ("aut", "stdin"), ("dot", "stdin")] {
                let expand = format!("expand {file} --arena Before --format {format} {flags}");
                let mut model = folder.run(&expand).ok();
                if format != "arena" {
                    model = folder.pipe(model, "import -").ok();
                }
                folder.pipe(&model, "fmt - --check").ok();
                folder.pipe(&model, &format!("equiv {file} Before {name} --with -")).ok();
            }
        }
    }
}

#[test]
fn a_budget_that_runs_out_exits_with_3() {
    let folder = Folder::new();
    folder.run("expand ecoli.arena --max-states 100").refuses(3, "--max-states");
    folder.run("expand ecoli.arena --all-states").refuses(3, "3,623,878,656");
    let run = folder.run("equiv coins.arena Before After --max-states 1 --format json").exits(3);
    assert_eq!(run.json(), json!({"compositional": true, "behavior": "unknown", "witness": null}));
}

#[test]
fn an_expansion_says_that_the_states_ran_out() {
    let folder = Folder::new();
    folder.run("expand ecoli.arena --max-states 100").shows(expect![[r#"
        ! arena EColi: the product of its nodes' state counts is 3,623,878,656
        ! error: the expansion has more states than the budget of 100.
        ! Raise the budget with --max-states (now 100).
        ! Or merge equivalent nodes first: arena minimize FILE | arena expand -
        exit 3
    "#]]);
}

#[test]
fn a_difference_is_shown_as_a_run() {
    let folder = Folder::new();
    folder.run("equiv coins.arena Before After").shows(expect![[r#"
        Behavior: different

        Only Before can take the last step of this run:
          Step   Needs from outside  Then emits    Nodes
          start                      (nothing)     Left: air, Right: air
          1      toss                heads, tails  Left → heads, Right → tails
        In its place, After can take one that does not emit tails.

        Compositionally bisimilar: yes
        exit 1
    "#]]);
    assert_eq!(
        folder.run("equiv coins.arena After Before --format json").exits(1).json(),
        json!({"compositional": true, "behavior": "different", "witness": {
            "arena": "Before",
            "side": "second",
            "start": [],
            "steps": [{"inputs": ["toss"], "outputs": ["heads", "tails"]}],
        }})
    );
}

#[test]
fn machines_with_the_same_runs_are_told_apart_by_a_formula() {
    let model = "\
machine Early { initial state s; state p; state q; state e
  s -> p on {a}; s -> q on {a}; p -> e on {b}; q -> e on {c} }
machine Late { initial state s; state p; state e; s -> p on {a}; p -> e on {b}; p -> e on {c} }";
    let folder = Folder::new();
    folder.pipe(model, "equiv - Early Late").shows(expect![[r#"
        Behavior: different

        Both have the same runs, but not the same choices. Only Early
          can start in a state that emits {} and that
            can step on {a} to a state that emits {} and that
              cannot step on {c} to a state that emits {}

        Compositionally bisimilar: no
        exit 1
    "#]]);
    let found = folder.pipe(model, "equiv - Early Late --format json").exits(1).json();
    assert!(found["witness"]["formula"].is_string() && found["witness"]["arena"].is_string());
}

#[test]
fn the_exit_code_follows_behavior_alone() {
    let folder = Folder::new();
    let arenas = folder.run("classes converse.arena --format json").json()["arenas"].clone();
    let [a, b] = [0, 1].map(|index| arenas[index]["name"].as_str().unwrap());
    assert_eq!(
        folder.run(&format!("equiv converse.arena {a} {b} --format json")).exits(0).json(),
        json!({"compositional": false, "behavior": "same", "witness": null})
    );
}

#[test]
fn the_second_side_may_be_a_machine_or_come_from_another_file() {
    let folder = Folder::new();
    folder.run("equiv coins.arena After Coin").shows(expect![[r#"
        Behavior: same
        Compositionally bisimilar: yes
        exit 0
    "#]]);
    folder.write("old.arena", folder.read("ecoli.arena")).run("minimize ecoli.arena --write").ok();
    folder.run("equiv old.arena EColi EColi --with ecoli.arena").ok();
    folder.write("new.arena", folder.read("coins.arena").replace("{tails}", "{edge}"));
    folder.run("equiv coins.arena Coin Coin --with new.arena").shows(expect![[r#"
        Behavior: different

        Only the first Coin can take the last step of this run:
          Step   Needs from outside  Then emits  Nodes
          start                      (nothing)   Coin: air
          1      toss                tails       Coin → tails
        In its place, the second Coin can take one that does not emit tails and also emits heads.

        Compositionally bisimilar: no
        exit 1
    "#]]);
}
