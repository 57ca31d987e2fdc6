//! `arena expand`, `equiv`, `refines` and `minimize` on closed arenas.

use expect_test::expect;
use serde_json::json;

use crate::folder::Folder;

const LAMPS: &str = "
machine Lamp { initial state off state on emits {light} off -> on when a off -> off otherwise on -> on }
machine Respelled { initial state off state on emits {light}
  off -> on when a and (b or not b) off -> off when not a on -> on }
machine Picky { initial state off state on emits {light} off -> on when a and not b off -> off otherwise on -> on }
machine Waiting { initial state off state on emits {light} off -> on on {a} on -> on }
machine Idling { initial state off state on emits {light} off -> on on {a} off -> off on -> on }
arena OnlyA { inputs {a} node Picky }
arena Both { inputs {a, b} node Picky }
arena Plain { inputs {a, b} node Lamp }
arena Open { node Waiting }
arena Closed { inputs {a} node Waiting }";

#[test]
fn counts_are_exact_numbers_however_large() {
    let nodes: String = (0..140).map(|n| format!("node n{n}: Bit(i{n}, o{n})\n")).collect();
    let inputs: Vec<String> = (0..140).map(|n| format!("i{n}")).collect();
    let model = format!(
        "machine Bit(i, o) {{ initial state a state b emits {{o}} a -> b when i a -> a otherwise b -> b when i b -> a otherwise }}
         arena A {{ inputs {{{}}} {nodes} }}",
        inputs.join(", ")
    );
    let folder = Folder::new();
    let [states, transitions] = [140, 280].map(|bits| num_bigint::BigUint::from(2_u8).pow(bits));
    assert_eq!(
        folder.pipe(&model, "expand - --format json").ok(),
        format!("{{\"product\":\"{states}\",\"states\":{states},\"transitions\":{transitions}}}\n")
    );
    folder.pipe(&model, "expand -").shows(expect![[r#"
        arena A: the product of its nodes' state counts is 1.4e42
        Reachable: 1.4e42 states, 1.9e84 transitions
        exit 0
    "#]]);
    folder
        .pipe(&model, "expand - --format dot --max-states 50")
        .refuses(3, "counted instead of listed");
}

#[test]
fn an_expansion_has_guards_as_a_machine_and_labels_as_a_system() {
    let folder = Folder::new();
    folder.pipe(LAMPS, "expand - --arena Both --format arena").shows(expect![[r#"
        machine Both {
          initial state off
          state on emits {light}
          off -> off when not a or b
          off -> on when a and not b
          on -> on
        }
        exit 0
    "#]]);
    folder.pipe(LAMPS, "expand - --arena Both --format aut").shows(expect![[r#"
        des (0, 10, 2)
        (0, "on {}", 0)
        (0, "on {b}", 0)
        (0, "on {a, b}", 0)
        (0, "on {a}", 1)
        (1, "on {}", 1)
        (1, "on {a}", 1)
        (1, "on {b}", 1)
        (1, "on {a, b}", 1)
        (0, "emits {}", 0)
        (1, "emits {light}", 1)
        exit 0
    "#]]);
    let size = |flags| {
        folder.run(&format!("expand mutex.arena --format json {flags}")).exits(0).json()["states"]
            .take()
    };
    assert_eq!(size("--all-states"), 27);
    assert!(size("--minimize").as_u64().unwrap() <= 12);
}

#[test]
fn every_expansion_behaves_like_its_arena() {
    let folder = Folder::new();
    for (file, name) in [
        ("crossing", "Crossing"),
        ("mutex", "Mutex"),
        ("repressilator", "Repressilator"),
        ("token-ring", "Ring"),
    ] {
        for flags in ["", "--minimize", "--all-states --minimize"] {
            let expand =
                |format| folder.run(&format!("expand {file}.arena --format {format} {flags}")).ok();
            let equiv = |other| format!("equiv {file}.arena {name} {other} --with -");
            folder.pipe(expand("arena"), &equiv(name)).ok();
            folder.pipe(folder.pipe(expand("dot"), "import -").ok(), &equiv("stdin")).ok();
        }
    }
}

#[test]
fn both_sides_are_offered_the_union_of_their_inputs() {
    let folder = Folder::new();
    for (sides, is_same) in [
        // Each gets the part that it declares.
        ("OnlyA Plain", true),
        ("OnlyA Both", false),
        // A machine or an open arena takes the inputs of the other side.
        ("OnlyA Picky", true),
        ("Picky Both", true),
        ("Lamp OnlyA", true),
        ("Lamp Both", false),
        ("Open Closed", true),
        ("Closed Idling", false),
        // Lone machines with guards are closed over all that they read.
        ("Lamp Respelled", true),
        ("Lamp Picky", false),
        ("Lamp Waiting", false),
    ] {
        let found = folder
            .pipe(LAMPS, &format!("equiv - {sides} --format json"))
            .exits(i32::from(!is_same));
        assert_eq!(found.json()["behavior"], if is_same { "same" } else { "different" }, "{sides}");
    }
    folder.pipe(LAMPS, "equiv - Both Plain").shows(expect![[r#"
        Behavior: different

        Only Both can take the last step of this run:
          Step   Inputs  Then emits  Nodes
          start          (nothing)   Picky: off
          1      a, b    (nothing)
        In its place, Plain can take one that also emits light.

        Compositionally bisimilar: no
        exit 1
    "#]]);
    folder.pipe(LAMPS, "equiv - Lamp Waiting").shows(expect![[r#"
        Behavior: different
        Read as closed, with the inputs {a}: both

        Only Lamp can take the last step of this run:
          Step   Inputs     Then emits  Nodes
          start             (nothing)   Lamp: off
          1      (nothing)  (nothing)
        In its place, Waiting can be left without a step for these inputs.

        Compositionally bisimilar: no
        exit 1
    "#]]);
    folder.pipe(LAMPS, "equiv - Lamp Respelled").shows(expect![[r#"
        Behavior: same
        Read as closed, with the inputs {a, b}: both
        Compositionally bisimilar: yes
        exit 0
    "#]]);
}

#[test]
fn a_run_that_the_other_side_lacks_is_shown() {
    let folder = Folder::new();
    folder.run("refines mutex.arena Mutex Exclusion").shows(expect![[r#"
        Every run of Mutex is a run of Exclusion: yes
        Read as closed, with the inputs {want1, want2}: Exclusion
        exit 0
    "#]]);
    folder.run("refines mutex.arena Exclusion Mutex").shows(expect![[r#"
        Every run of Exclusion is a run of Mutex: no
        Read as closed, with the inputs {want1, want2}: Exclusion

        Only Exclusion can take the last step of this run:
          Step   Inputs     Then emits  Nodes
          start             (nothing)   Exclusion: nobody
          1      (nothing)  busy1       Exclusion → one
        In its place, Mutex can take one that does not emit busy1.
        exit 1
    "#]]);
    folder.pipe(LAMPS, "refines - Closed Lamp").ok();
    folder.pipe(LAMPS, "refines - Lamp Closed").exits(1);
    folder.write("spec.arena", folder.read("mutex.arena").replace("two -> nobody", ""));
    folder.run("refines mutex.arena Mutex Exclusion --with spec.arena").exits(1);
    folder.run("refines mutex.arena Mutex Gone").refuses(2, "no arena or machine named Gone");
}

#[test]
fn open_sides_refine_each_other_by_their_own_runs() {
    let folder = Folder::new();
    folder.run("refines coins.arena After Before").ok();
    folder.run("refines coins.arena Before After").shows(expect![[r#"
        Every run of Before is a run of After: no

        Only Before can take the last step of this run:
          Step   Needs from outside  Then emits    Nodes
          start                      (nothing)     Left: air, Right: air
          1      toss                heads, tails  Left → heads, Right → tails
        In its place, After can take one that does not emit tails.
        exit 1
    "#]]);
    // In the open a label is what a step needs, so needing less is another run.
    let needs =
        "machine More { initial state s s -> s on {a} } machine Less { initial state s s -> s }";
    folder.pipe(needs, "refines - More Less").exits(1);
    folder.pipe(needs, "refines - Less More").exits(1);
    let found =
        folder.run("refines coins.arena Before After --max-states 1 --format json").exits(3);
    assert_eq!(found.json(), json!({"refines": "unknown", "witness": null}));
}

#[test]
fn only_merging_all_classes_changes_a_verdict_and_says_so() {
    let model = "machine Coin { initial state air state h emits {heads} state t emits {tails}
  air -> h  air -> t  h -> air  t -> air }
arena A { inputs {} outputs {} node L, R: Coin  assert never (heads and tails) }";
    let folder = Folder::new();
    assert_eq!(folder.pipe(model, "minimize -").ok(), model);
    let merged = folder.pipe(model, "minimize - --all").exits(0);
    assert!(merged.stderr.contains("changed to ✓ holds  never (heads and tails)"), "{merged:?}");
    folder.pipe(merged.stdout, "verify -").ok();
}

#[test]
fn too_many_labels_are_blamed_on_work_and_not_on_states() {
    let inputs: Vec<String> = (0..40).map(|n| format!("i{n}")).collect();
    let model = format!(
        "machine M {{ initial state s s -> s }} arena A {{ inputs {{{}}} node M }}",
        inputs.join(", ")
    );
    Folder::new().pipe(model, "expand - --format aut").shows(expect![[r#"
        ! error: the transitions take more work than a budget of 1,000,000 states allows.
        ! The allowance for work grows with it: try --max-states 10000000.
        ! An .aut file has a transition for each set of inputs; --format arena has guards.
        exit 3
    "#]]);
}
