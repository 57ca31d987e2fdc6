//! `arena classes` and `arena minimize`

use expect_test::expect;
use serde_json::json;

use crate::folder::{Folder, real_files};

/// The nodes and links of an arena, counted in its diagram.
pub fn size(folder: &Folder, model: &str, selection: &str) -> (usize, usize) {
    let diagram = folder.pipe(model, &format!("graph - {selection}")).ok();
    (diagram.matches("[label=").count(), diagram.matches(" -> ").count())
}

#[test]
fn classes_are_listed_in_order_of_declaration() {
    let folder = Folder::new();
    folder.run("classes ecoli.arena").shows(expect![[r#"
        arena EColi: 17 nodes, 9 classes
          CRP
          LacI
          GalS
          AraC
          LacZ
          LacY, LacA
          GalE, GalT, GalK
          AraB, AraA, AraD
          AraE, AraF, AraG, AraH
        exit 0
    "#]]);
    assert_eq!(
        folder.run("classes unfed-twin.arena --format json").exits(0).json(),
        json!({"arenas": [
            {"name": "Before", "classes": [["Clock"], ["Fed", "Unfed"]]},
            {"name": "After", "classes": [["Clock"], ["Fed"]]},
        ]})
    );
    let after = folder.run("classes coins.arena --arena After --format json").json();
    assert_eq!(after, json!({"arenas": [{"name": "After", "classes": [["Left"]]}]}));
}

#[test]
fn every_example_has_its_quotient_and_verdict() {
    let folder = Folder::new();
    for (name, selection, before, after, verdict) in [
        ("norm", "", (3, 2), (3, 2), "nothing to merge"),
        ("ecoli", "", (17, 43), (9, 18), "behavior preserved"),
        ("ecoli-as-drawn", "", (17, 41), (10, 21), "behavior preserved"),
        ("ring", "", (4, 4), (2, 2), "behavior preserved"),
        ("unfed-twin", "--arena Before", (3, 1), (2, 1), "changes behavior"),
        ("coins", "--arena Before", (2, 0), (1, 0), "changes behavior"),
    ] {
        let model = folder.read(&format!("{name}.arena"));
        let run = folder.pipe(&model, &format!("minimize - --all {selection}")).exits(0);
        assert_eq!(size(&folder, &model, selection), before, "{name}");
        assert_eq!(size(&folder, &run.stdout, selection), after, "{name}");
        assert!(run.stderr.contains(verdict), "{name}: {}", run.stderr);
        for comment in model.lines().filter_map(|line| line.find("//").map(|at| &line[at..])) {
            assert!(run.stdout.contains(comment), "{name}: {comment}");
        }

        let again = folder.pipe(&run.stdout, "minimize - --all").exits(0);
        assert_eq!(again.stdout, run.stdout);
        assert!(again.stderr.contains("nothing to merge"));

        let safe = if verdict == "changes behavior" { &model } else { &run.stdout };
        assert_eq!(&folder.pipe(&model, "minimize -").ok(), safe, "{name}");
    }
}

#[test]
fn a_safe_subgroup_is_merged_and_the_rest_explained() {
    let folder = Folder::new();
    let model = "\
machine Clock { initial state on emits {tick}; on -> on }
machine Counter { initial state a; state b emits {odd}; a -> b on {tick}; b -> a on {tick} }
arena Net {
  node Clock
  node Fed, AlsoFed, Unfed: Counter
  Clock -> Fed, AlsoFed
}
";
    folder.pipe(model, "minimize -").shows(expect![[r#"
        machine Clock { initial state on emits {tick}; on -> on }
        machine Counter { initial state a; state b emits {odd}; a -> b on {tick}; b -> a on {tick} }
        arena Net {
          node Clock
          node Fed, Unfed: Counter
          Clock -> Fed
        }
        ! arena Net: 4 → 3 nodes, 2 → 1 links (behavior preserved)
        !   Merged AlsoFed into Fed.
        !   Kept Fed, Unfed apart: merging them changes behavior.
        !     Cause: Fed hears Clock; Unfed does not.
        !     Only the arena before the merge can take the last step of this run:
        !       Step   Needs from outside  Then emits
        !       start                      tick
        !       1      tick                odd, tick
        exit 0
    "#]]);
    let all = folder.pipe(model, "minimize - --all").exits(0);
    expect![[r#"
        arena Net: 4 → 2 nodes, 2 → 1 links (changes behavior)
          Merged AlsoFed, Unfed into Fed.
          Cause: Fed hears Clock; Unfed does not.
          Only the arena before the merge can take the last step of this run:
            Step   Needs from outside  Then emits
            start                      tick
            1      tick                odd, tick
    "#]]
    .assert_eq(&all.stderr);
}

#[test]
fn what_the_budget_cannot_decide_is_left() {
    let folder = Folder::new();
    let run = folder.run("minimize coins.arena --max-states 1").exits(3);
    assert_eq!(run.stdout, folder.read("coins.arena"));
    assert!(run.stderr.contains("not verified") && run.stderr.contains("--max-states"));
    let run = folder.run("minimize coins.arena --all --max-states 1").exits(0);
    assert!(run.stderr.contains("not verified"));
}

#[test]
fn states_are_minimized_on_request_and_only_in_the_chosen_arena() {
    let folder = Folder::new();
    let model = "\
machine Used {
  initial state a
  state b // same as a
  a -> b
  b -> a
}
machine Other { initial state a emits {x}; state b emits {x}; a -> b; b -> a }
arena First { node A, B: Used }
arena Second { node A, B: Other }
";
    folder.pipe(model, "minimize - --states --arena First").shows(expect![[r#"
        machine Used {
          initial state a
          // same as a
          a -> a
        }
        machine Other { initial state a emits {x}; state b emits {x}; a -> b; b -> a }
        arena First { node A: Used }
        arena Second { node A, B: Other }
        ! machine Used: 2 → 1 states
        ! arena First: 2 → 1 nodes, 0 → 0 links (behavior preserved)
        !   Merged B into A.
        exit 0
    "#]]);
    assert!(folder.pipe(model, "minimize -").ok().contains("state b"));
    assert!(!folder.pipe(model, "minimize - --states").ok().contains("state b"));
}

#[test]
fn an_aut_file_is_reduced_with_its_unreachable_states() {
    let folder = Folder::new();
    let system = "des (0, 4, 5)\n(0, a, 1)\n(0, \"a\", 2)\n(3, \"b, c\", 3)\n(4, \"b, c\", 3)\n";
    let run = folder.write("a.aut", system).run("minimize a.aut");
    run.shows(expect![[r#"
        des (0, 2, 3)
        (0, "a", 1)
        (2, "b, c", 2)
        exit 0
    "#]]);
    assert_eq!(folder.pipe(system, "minimize -").ok(), run.stdout);

    folder.write("a.aut", system.replace('\n', "\r\n")).run("minimize a.aut --write").ok();
    assert_eq!(folder.read("a.aut"), run.stdout.replace('\n', "\r\n"));
    folder.write("a.aut", "des (0, 1, 1)\n(0, a, 7)\n").run("minimize a.aut").refuses(1, "line 2");
}

#[test]
#[ignore = "needs the VLTS files in $ARENA_DATA/lts"]
fn the_vlts_systems_reduce_to_their_known_sizes_with_lts_data() {
    let files = real_files("lts", "aut");
    let folder = Folder::new();
    let sizes = files.iter().map(|file| {
        let quotient = folder.pipe(std::fs::read(file).unwrap(), "minimize -").ok();
        let header: Vec<_> = quotient.split([',', ')']).map(str::trim).take(3).collect();
        format!("{} {}/{}", file.file_stem().unwrap().display(), header[2], header[1])
    });
    let expected = [
        "cwi_1_2 1132/1432",
        "vasy_0_1 9/20",
        "vasy_18_73 4087/16444",
        "vasy_25_25 25217/25216",
        "vasy_5_9 145/284",
        "vasy_8_24 416/1193",
    ];
    assert_eq!(sizes.collect::<Vec<_>>(), expected);
}

#[test]
fn the_quotient_gives_a_linked_pair_the_links_of_both() {
    let folder = Folder::new();
    let model = "machine M { initial state a; a -> a on {x} }\n\
        machine S { initial state s emits {x}; s -> s }\n\
        arena A { node B, C: M; node S; B -> C; C -> B; S -> B }\n";
    assert_eq!(folder.pipe(model, "minimize -").ok(), model);
    let run = folder.pipe(model, "minimize --all -").exits(0);
    assert_eq!(size(&folder, &run.stdout, ""), (3, 4));
    assert!(run.stderr.contains("3 → 3 nodes, 3 → 4 links (changes behavior)"), "{}", run.stderr);
}

#[test]
fn states_and_nodes_are_merged_beside_starts_and_assertions() {
    let model = "machine M { initial state a; state b; a -> b when go; b -> a when go }
machine N { initial state a; state lost emits {x}; a -> a when go; lost -> a }
arena A {
  inputs {go}
  node P: M starts b
  node Q: M starts b
  node R: N
  assert never x
}
";
    let folder = Folder::new();
    folder.pipe(model, "minimize - --states").shows(expect![[r#"
        machine M { initial state a; a -> a when go; }
        machine N { initial state a; state lost emits {x}; a -> a when go; lost -> a }
        arena A {
          inputs {go}
          node P: M starts a
          node R: N
          assert never x
        }
        ! warning[can-block]: in state `a`, node `P` has no transition without `go`, which forces that input to come. Is an `otherwise` missing?
        !  --> <stdin>:1:27
        !   |
        ! 1 | machine M { initial state a; state b; a -> b when go; b -> a when go }
        !   |                           ^
        !   |
        ! note: the node is declared here
        !  --> <stdin>:5:8
        !   |
        ! 5 |   node P: M starts b
        !   |        ^
        !
        ! warning[can-block]: in state `b`, node `P` has no transition without `go`, which forces that input to come. Is an `otherwise` missing?
        !  --> <stdin>:1:36
        !   |
        ! 1 | machine M { initial state a; state b; a -> b when go; b -> a when go }
        !   |                                    ^
        !   |
        ! note: the node is declared here
        !  --> <stdin>:5:8
        !   |
        ! 5 |   node P: M starts b
        !   |        ^
        !
        ! warning[can-block]: in state `a`, node `R` has no transition without `go`, which forces that input to come. Is an `otherwise` missing?
        !  --> <stdin>:2:27
        !   |
        ! 2 | machine N { initial state a; state lost emits {x}; a -> a when go; lost -> a }
        !   |                           ^
        !   |
        ! note: the node is declared here
        !  --> <stdin>:7:8
        !   |
        ! 7 |   node R: N
        !   |        ^
        !
        ! warning[unreachable-state]: state `lost` is unreachable
        !  --> <stdin>:2:36
        !   |
        ! 2 | machine N { initial state a; state lost emits {x}; a -> a when go; lost -> a }
        !   |                                    ^^^^
        !
        ! machine M: 2 → 1 states
        ! arena A: 3 → 2 nodes, 0 → 0 links (behavior preserved)
        !   Merged Q into P.
        exit 0
    "#]]);
    folder.pipe(model, "minimize - --all").shows(expect![[r#"
        ! warning[can-block]: in state `a`, node `P` has no transition without `go`, which forces that input to come. Is an `otherwise` missing?
        !  --> <stdin>:1:27
        !   |
        ! 1 | machine M { initial state a; state b; a -> b when go; b -> a when go }
        !   |                           ^
        !   |
        ! note: the node is declared here
        !  --> <stdin>:5:8
        !   |
        ! 5 |   node P: M starts b
        !   |        ^
        !
        ! warning[can-block]: in state `b`, node `P` has no transition without `go`, which forces that input to come. Is an `otherwise` missing?
        !  --> <stdin>:1:36
        !   |
        ! 1 | machine M { initial state a; state b; a -> b when go; b -> a when go }
        !   |                                    ^
        !   |
        ! note: the node is declared here
        !  --> <stdin>:5:8
        !   |
        ! 5 |   node P: M starts b
        !   |        ^
        !
        ! warning[can-block]: in state `a`, node `R` has no transition without `go`, which forces that input to come. Is an `otherwise` missing?
        !  --> <stdin>:2:27
        !   |
        ! 2 | machine N { initial state a; state lost emits {x}; a -> a when go; lost -> a }
        !   |                           ^
        !   |
        ! note: the node is declared here
        !  --> <stdin>:7:8
        !   |
        ! 7 |   node R: N
        !   |        ^
        !
        ! warning[unreachable-state]: state `lost` is unreachable
        !  --> <stdin>:2:36
        !   |
        ! 2 | machine N { initial state a; state lost emits {x}; a -> a when go; lost -> a }
        !   |                                    ^^^^
        !
        ! error: merging all classes of A would leave `x` undeclared; try without --all
        exit 1
    "#]]);
}

#[test]
fn classes_get_their_verdicts_on_request() {
    let folder = Folder::new();
    let model = "
        machine Coin { initial state air  state h emits {h}  state t emits {t}
          air -> h  air -> t  h -> air  t -> air }
        machine Lamp { initial state lit emits {lit}  lit -> lit }
        machine Pair { initial state s emits {p}  s -> s on {p} }
        arena Open { node a, b: Coin  node x, y: Pair  node c, d: Lamp  x -> y  y -> x }
        arena Closed { inputs {}  node a, b: Coin  node c, d: Lamp }";
    folder.write("m.arena", model);
    let verdicts = |flags: &str| {
        let output = folder.run(&format!("classes m.arena --format json{flags}")).exits(0).json();
        [0, 1].map(|arena| output["arenas"][arena].get("verdicts").cloned())
    };
    let expected = |coins: &str| {
        Some(serde_json::json!([
            { "class": ["a", "b"], "verdict": coins },
            { "class": ["c", "d"], "verdict": "preserved" },
        ]))
    };
    assert_eq!(verdicts(""), [None, None]);
    assert_eq!(verdicts(" --verdicts"), [expected("changed"), expected("changed")]);
    assert_eq!(verdicts(" --verdicts --max-states 1")[0], expected("unverified"));
    assert_eq!(
        folder.run("classes m.arena --arena Open --verdicts").ok(),
        "arena Open: 6 nodes, 3 classes\n  a, b (changes behavior)\n  x, y\n  c, d (behavior preserved)\n"
    );
}

#[test]
fn writing_keeps_a_state_that_an_importer_starts_in() {
    let library = "machine M { initial state a  state spare emits {x}  a -> a  spare -> a }\n";
    for (importer, path) in [("lib/user.arena", "m.arena"), ("app/user.arena", "../lib/m.arena")] {
        let folder = Folder::new();
        let user = |start| format!("import \"{path}\"\narena A {{ node M starts {start} }}\n");
        folder.write("lib/m.arena", library).write(importer, user("spare"));
        let minimize = || folder.run("minimize lib/m.arena --states --write");
        minimize().refuses(1, "The state `spare` would go, but user.arena starts a node in it");
        assert_eq!(folder.read("lib/m.arena"), library);

        folder.write(importer, user("a"));
        minimize().ok();
        assert!(!folder.read("lib/m.arena").contains("spare"));
    }
}
