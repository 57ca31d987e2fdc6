//! `arena verify` and `arena attractors`

use expect_test::expect;
use serde_json::json;

use crate::folder::Folder;

#[test]
fn each_verdict_is_listed_and_each_failure_gets_its_run() {
    let folder = Folder::new();
    folder.run("verify token-ring.arena").shows(expect![[r#"
        arena Ring
          ✓ holds  always (t1 or t2 or t3 or t4)
          ✓ holds  never (t1 and t3)
          ✓ holds  always possibly t4
          ✗ fails  always eventually t4

        token-ring.arena:26: always eventually t4 fails
            Step   Inputs  t4  Also emits    S1         S2         S3         S4
            start          ·   t1            holding    without    without    without
          ↻ 1      hold    ·   t1            holding    without    without    without
          Step 1 repeats for ever, and t4 never comes.
        ! Checked 4 assertions: 3 proved, 1 refuted
        exit 1
    "#]]);
    let broken = folder.read("crossing.arena").replace("when stopped", "when drive");
    folder.pipe(broken, "verify -").shows(expect![[r#"
        arena Crossing
          ✗ fails  never (drive and walk)
          ✗ fails  always (press implies eventually walk)
          ✗ fails  always eventually drive
          ✓ holds  never stuck

        <stdin>:40: never (drive and walk) fails
          Step   Inputs  drive  walk    Button    Cars     Walkers
          start          ●      ·       up        green    waiting
          1              ●      ●       up        green  → crossing
          After 1 step, drive and walk hold together.

        <stdin>:41: always (press implies eventually walk) fails
            Step   Inputs  press  walk  Also emits                 Button    Cars     Walkers
            start          ·      ·     drive                      up        green    waiting
            1              ·      ●     drive                      up        green  → crossing
            2      press   ●      ·     cleared, drive, request  → down      green  → clearing
            3              ·      ·     request                    down    → amber  → waiting
          ↻ 4              ·      ·     request, stopped           down    → red      waiting
          After 2 steps, press holds. Step 4 repeats for ever, and walk never comes.

        <stdin>:42: always eventually drive fails
            Step   Inputs  drive  Also emits       Button    Cars     Walkers
            start          ●                       up        green    waiting
            1      press   ●      request, walk  → down      green  → crossing
            2              ·      cleared        → up      → amber  → clearing
          ↻ 3              ·      stopped          up      → red    → waiting
          Step 3 repeats for ever, and from step 2 on drive never comes.
        ! Checked 4 assertions: 1 proved, 3 refuted
        exit 1
    "#]]);
}

#[test]
fn a_failure_outranks_what_is_unverified() {
    let folder = Folder::new();
    let states: String = (0..3_000).map(|n| format!("state s{n} s{n} -> s{}\n", n + 1)).collect();
    let model = format!(
        "machine Long {{ initial {states} state s3000 emits {{end}} s3000 -> s3000 }}
         machine Short {{ initial state s emits {{x}} s -> s }}
         arena Hard {{ inputs {{}} node Long assert never end }}
         arena Easy {{ inputs {{}} node Short assert never x }}"
    );
    folder.write("two.arena", model);
    folder.run("verify two.arena --arena Hard --max-states 5").shows(expect![[r#"
        arena Hard
          ? unverified  never end
        ! Checked 1 assertion: 0 proved, 0 refuted, 1 unverified
        ! Raise the budget with --max-states (now 5).
        exit 3
    "#]]);
    let found = folder.run("verify two.arena --max-states 5 --format json").exits(1).json();
    let [hard, easy] = [0, 1].map(|index| &found["assertions"][index]);
    assert_eq!(
        json!([hard["verdict"], hard["run"], easy["verdict"]]),
        json!(["unverified", null, "fails"])
    );

    let whole = folder.run("verify two.arena --arena Hard --format json").exits(1).json();
    assert_eq!(whole["assertions"][0]["run"]["moments"].as_array().unwrap().len(), 3_001);
    let text = folder.run("verify two.arena --arena Hard").exits(1).stdout;
    assert!(text.lines().count() < 220 && text.contains("After 3,000 steps, end holds."), "{text}");
    folder.run("attractors two.arena --arena Hard --max-states 5").shows(expect![[r#"
        arena Hard: no attractor found before the budget ran out
        ! Raise the budget with --max-states (now 5).
        exit 3
    "#]]);
}

#[test]
fn nothing_to_ask_is_an_error_and_never_a_proof() {
    let folder = Folder::new();
    let machine = "machine M { initial state s emits {x} s -> s }";
    folder.write("machine.arena", machine);
    folder.write(
        "mixed.arena",
        format!("{machine} arena Open {{ node M }} arena Bare {{ inputs {{}} node M }}"),
    );
    folder.write(
        "more.arena",
        folder.read("mixed.arena") + "arena Sure { inputs {} node M assert always x }",
    );
    for (arguments, cause) in [
        ("verify ecoli.arena", "arena EColi is open"),
        ("verify coins.arena", "all arenas of coins.arena are open"),
        ("verify machine.arena", "declares no arena"),
        ("verify more.arena --arena Open", "`inputs {}`"),
        ("verify more.arena --arena Gone", "Open, Bare, Sure"),
        ("attractors ecoli.arena", "arena EColi is open"),
        ("attractors mixed.arena --arena Open", "arena Open is open"),
        ("attractors more.arena", "pick one with --arena"),
        ("attractors crossing.arena --limit few", "--limit"),
    ] {
        folder.run(arguments).refuses(2, cause);
    }
    for (arguments, note) in [
        ("verify mixed.arena", "mixed.arena has no assertions"),
        ("verify more.arena --arena Bare", "arena Bare has no assertions"),
    ] {
        let ran = folder.run(arguments);
        assert!(ran.code == Some(0) && ran.stderr.contains(note), "{arguments}: {}", ran.stderr);
    }
    folder.run("verify more.arena").ok();
    folder.run("attractors mixed.arena").ok();
    let typo = folder.read("crossing.arena").replace("(drive and walk)", "(drive and wlak)");
    folder.pipe(typo, "verify -").refuses(1, "undeclared-symbol");
}

#[test]
fn a_failing_assertion_stops_no_other_command() {
    let folder = Folder::new();
    folder.run("check token-ring.arena").exits(1);
    for command in
        ["classes", "minimize", "minimize --states", "expand", "graph", "attractors", "fmt --check"]
    {
        folder.run(&format!("{command} token-ring.arena")).ok();
    }
    for command in ["equiv", "refines"] {
        folder.run(&format!("{command} token-ring.arena Ring Ring")).ok();
    }
}

#[test]
fn attractors_are_tables_of_symbols_against_steps() {
    let folder = Folder::new();
    folder.run("attractors repressilator.arena").shows(expect![[r#"
        arena Repressilator: 2 attractors

        1. A cycle of 6 states, reached from 6 of 8 initial states
          Step  1 2 3 4 5 6
          CI    · ● ● ● · ·
          LacI  ● ● · · · ●
          TetR  · · · ● ● ●

        2. A cycle of 2 states, reached from 2 of 8 initial states
          Step            1 2
          CI, LacI, TetR  · ●
        exit 0
    "#]]);
    folder.run("attractors repressilator.arena --limit 1 --format json").shows(expect![[r#"
        {"complete":false,"attractors":[{"size":6,"basin":6,"states":[["LacI"],["CI","LacI"],["CI"],["CI","TetR"],["TetR"],["LacI","TetR"]]}]}
        ! The list was cut. Raise --limit (now 1).
        exit 3
    "#]]);
    folder.run("attractors repressilator.arena --limit 2").ok();
}

#[test]
fn the_list_of_attractors_is_cut_at_100() {
    let nodes: String = (0..7).map(|n| format!("node n{n}: M(x{n}) ")).collect();
    let model = format!(
        "machine M(x) {{ initial state a initial state b emits {{x}} a -> a b -> b }}
         arena A {{ inputs {{}} outputs {{}} {nodes} }}"
    );
    let folder = Folder::new();
    for (flags, code, count) in [("", 3, 100), ("--limit 128", 0, 128)] {
        let found =
            folder.pipe(&model, &format!("attractors - --format json {flags}")).exits(code).json();
        let list = found["attractors"].as_array().unwrap();
        assert_eq!((&found["complete"], list.len()), (&json!(code == 0), count));
        // Hidden symbols are listed too.
        assert!(list.iter().any(|attractor| attractor["states"] == json!([["x0", "x1"]])));
    }
}
