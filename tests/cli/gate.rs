//! The warnings beside an answer, and `arena verify` as the gate of a project.

use expect_test::expect;
use serde_json::json;

use crate::folder::Folder;

/// `C` reads `B` and does not hear it. `Fine` has no fault.
const DEAF: &str = "\
machine Gene(a, b, own) {
  initial state off  initial state on emits {own}
  off -> on when a and not b  on -> on when a and not b  off -> off otherwise  on -> off otherwise
}
machine Input(own) { initial state off  initial state on emits {own}  off -> off  on -> on }
arena Deaf { inputs {}  node A: Input(A)  node B: Input(B)  node C: Gene(A, B, C)  A -> C  assert never stuck }
arena Fine { inputs {}  node A: Input(A)  assert never stuck }
";

const FORCED: &str = "\
machine Tx { initial state wait emits {busy}  state done emits {ok}  wait -> done when ack  done -> done }
arena A { inputs {ack}  node Tx  assert always (busy implies eventually ok) }
";

const VACUOUS: &str = "\
machine M { initial state a  state b emits {hot}  a -> b when go  a -> a otherwise  b -> b }
arena X { inputs {go}  node M  assert always go implies next not hot }
";

#[test]
fn every_command_shows_the_warnings_of_its_own_arena_on_standard_error() {
    let folder = Folder::new();
    folder.write("deaf.arena", DEAF).write("forced.arena", FORCED);
    let commands = [
        "verify",
        "attractors",
        "classes",
        "minimize",
        "expand",
        "graph",
        "export --format smv",
        "export --format bnet",
    ];
    for command in commands {
        let run = folder.run(&format!("{command} deaf.arena --arena Deaf")).exits(0);
        assert!(run.stderr.contains("warning[unheard-symbol]"), "{command}: {run:?}");
        assert!(!run.stdout.contains("unheard"), "{command}");
        let run = folder.run(&format!("{command} deaf.arena --arena Fine")).exits(0);
        assert!(!run.stderr.contains("warning["), "{command}: {run:?}");
        let run = folder.run(&format!("{command} forced.arena"));
        assert!(run.stderr.contains("warning[can-block]"), "{command}: {run:?}");
    }
    for command in ["equiv", "refines"] {
        let count = |sides: &str| {
            folder
                .run(&format!("{command} {sides}"))
                .stderr
                .matches("warning[unheard-symbol]")
                .count()
        };
        assert_eq!(count("deaf.arena Fine Fine"), 0);
        assert_eq!(count("deaf.arena Deaf Deaf"), 1);
        assert_eq!(count("crossing.arena Crossing Deaf --with deaf.arena"), 1);
    }
}

#[test]
fn the_way_an_assertion_is_written_matters_only_where_it_is_used() {
    let folder = Folder::new();
    let warns = |command| folder.pipe(VACUOUS, command).stderr.contains("unclear-scope");
    assert!(warns("verify -") && warns("export - --format smv"));
    assert!(!warns("attractors -"));
}

#[test]
fn a_warning_about_an_imported_machine_is_shown_in_its_file_and_counted_once() {
    let folder = Folder::new();
    let user = "import \"lib.arena\"\narena A { inputs {}  node M  assert always possibly x }\n";
    folder.write("p/lib.arena", "machine M { state a  state b emits {x}  a -> b  b -> a }\n");
    folder.write("p/one.arena", user).write("p/two.arena", user);
    folder.run("verify p/one.arena").shows(expect![[r#"
        arena A
          ✓ holds  always possibly x
        ! warning[no-initial-state]: no state of `M` is marked `initial`, so all are
        !  --> p/lib.arena:1:9
        !   |
        ! 1 | machine M { state a  state b emits {x}  a -> b  b -> a }
        !   |         ^
        !
        ! Checked 1 assertion: 1 proved, 0 refuted, 1 warning
        exit 0
    "#]]);
    let run = folder.run("verify p --deny-warnings").exits(1);
    assert!(run.stderr.ends_with("in 3 files: 2 proved, 0 refuted, 1 warning\n"), "{run:?}");
}

#[test]
fn verify_counts_its_warnings_and_can_deny_them() {
    let folder = Folder::new();
    folder.pipe(VACUOUS, "verify -").shows(expect![[r#"
        arena X
          ✓ holds  always go implies next not hot  (vacuously)
        ! warning[unclear-scope]: `always` applies only to what stands before `implies`: add brackets to say which is meant
        !  --> <stdin>:2:39
        !   |
        ! 2 | arena X { inputs {go}  node M  assert always go implies next not hot }
        !   |                                       ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
        !
        ! warning[vacuous-assertion]: `always go implies next not hot` holds vacuously, because its premise `always go` never holds at the start. A premise is a claim about the model too, and does not pick out some of its runs
        !  --> <stdin>:2:32
        !   |
        ! 2 | arena X { inputs {go}  node M  assert always go implies next not hot }
        !   |                                ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
        !
        ! Checked 1 assertion: 1 proved, 0 refuted, 2 warnings
        exit 0
    "#]]);
    folder.pipe(FORCED, "verify - --deny-warnings").shows(expect![[r#"
        arena A
          ✓ holds  always (busy implies eventually ok)
        ! warning[can-block]: in state `wait`, node `Tx` has no transition without `ack`, which forces that input to come. Is an `otherwise` missing?
        !  --> <stdin>:1:28
        !   |
        ! 1 | machine Tx { initial state wait emits {busy}  state done emits {ok}  wait -> done when ack  done -> done }
        !   |                            ^^^^
        !   |
        ! note: the node is declared here
        !  --> <stdin>:2:30
        !   |
        ! 2 | arena A { inputs {ack}  node Tx  assert always (busy implies eventually ok) }
        !   |                              ^^
        !
        ! Checked 1 assertion: 1 proved, 0 refuted, 1 warning
        exit 1
    "#]]);
    let report = folder.pipe(VACUOUS, "verify - --format json").exits(0).json();
    assert_eq!(report["assertions"][0]["verdict"], "holds");
    assert_eq!(report["assertions"][0]["holds_vacuously"], true);
    let codes: Vec<_> =
        report["warnings"].as_array().unwrap().iter().map(|it| &it["code"]).collect();
    assert_eq!(codes, ["unclear-scope", "vacuous-assertion"]);
}

#[test]
fn several_files_are_all_checked_and_a_fault_outranks_the_budget() {
    let folder = Folder::new();
    folder.run("verify crossing.arena coins.arena mutex.arena --deny-warnings").shows(expect![[
        r#"
            arena Crossing in crossing.arena
              ✓ holds  never (drive and walk)
              ✓ holds  always (press implies eventually walk)
              ✓ holds  always eventually drive
              ✓ holds  never stuck
            arena Mutex in mutex.arena
              ✓ holds  never (busy1 and busy2)
              ✓ holds  always (request1 implies eventually busy1)
              ✓ holds  always (request2 implies eventually busy2)
            ! Checked 7 assertions in 3 files: 7 proved, 0 refuted
            exit 0
        "#
    ]]);
    folder.run("verify . --arena Mutex").exits(0);
    folder.run("verify crossing.arena mutex.arena --max-states 1").exits(3);
    folder.write("broken.arena", "arena {");
    folder.run("verify crossing.arena broken.arena --max-states 1").exits(1);
    let run =
        folder.run("verify missing.arena broken.arena token-ring.arena --format json").exits(2);
    let report = run.json();
    assert_eq!(report["assertions"][3]["file"], "token-ring.arena");
    assert_eq!(
        report["errors"][1],
        json!({"file": "broken.arena", "message": "broken.arena has errors"})
    );
}

#[test]
fn a_gate_with_nothing_to_verify_does_not_pass() {
    let folder = Folder::new();
    folder.write("empty/notes.txt", "");
    folder.write(
        "bare/a.arena",
        "machine M { initial state s  s -> s }  arena A { inputs {}  node M }",
    );
    folder.run("verify empty").refuses(2, "nothing was verified");
    folder.run("verify coins.arena ring.arena").refuses(2, "no closed arena in 2 files");
    folder.run("verify . --arena Typo").refuses(2, "no closed arena named Typo");
    assert!(folder.run("verify bare").exits(0).stderr.contains("nothing was verified"));
    folder.run("verify mutex.arena empty").exits(0);
    let run = folder.run("verify mutex.arena empty --deny-warnings --format junit").exits(1);
    assert!(run.stdout.contains(r#"message="no .arena files in empty""#), "{run:?}");
    folder.run("verify bare --deny-warnings").refuses(1, "there is no assertion");
    folder.run("verify bare/a.arena --deny-warnings").refuses(1, "there is no assertion");
}

#[test]
fn junit_has_a_case_for_each_assertion_and_for_all_else_that_fails_the_gate() {
    let folder = Folder::new();
    folder.write("forced.arena", FORCED).write("broken.arena", "arena {");
    let files = "token-ring.arena forced.arena broken.arena";
    expect![[r#"
        <?xml version="1.0" encoding="UTF-8"?>
        <testsuites name="arena verify" tests="7" failures="2" errors="1">
          <testsuite name="token-ring.arena" tests="4" failures="1" errors="0">
            <testcase classname="token-ring.arena.Ring" name="always (t1 or t2 or t3 or t4)" file="token-ring.arena" line="23"/>
            <testcase classname="token-ring.arena.Ring" name="never (t1 and t3)" file="token-ring.arena" line="24"/>
            <testcase classname="token-ring.arena.Ring" name="always possibly t4" file="token-ring.arena" line="25"/>
            <testcase classname="token-ring.arena.Ring" name="always eventually t4" file="token-ring.arena" line="26">
              <failure type="assertion-fails" message="Step 1 repeats for ever, and t4 never comes.">  Step   Inputs  t4  Also emits    S1         S2         S3         S4
          start          ·   t1            holding    without    without    without
        ↻ 1      hold    ·   t1            holding    without    without    without
        Step 1 repeats for ever, and t4 never comes.</failure>
            </testcase>
          </testsuite>
          <testsuite name="forced.arena" tests="2" failures="1" errors="0">
            <testcase classname="forced.arena.A" name="always (busy implies eventually ok)" file="forced.arena" line="2"/>
            <testcase classname="forced.arena" name="forced.arena:1:28: warning[can-block]" file="forced.arena" line="1">
              <failure type="can-block" message="in state `wait`, node `Tx` has no transition without `ack`, which forces that input to come. Is an `otherwise` missing?">in state `wait`, node `Tx` has no transition without `ack`, which forces that input to come. Is an `otherwise` missing?</failure>
            </testcase>
          </testsuite>
          <testsuite name="broken.arena" tests="1" failures="0" errors="1">
            <testcase classname="broken.arena" name="can be checked">
              <error type="not-checked" message="broken.arena has errors">broken.arena has errors</error>
            </testcase>
          </testsuite>
        </testsuites>
    "#]].assert_eq(
        &folder.run(&format!("verify {files} --format junit --deny-warnings")).exits(1).stdout,
    );

    let faults = |arguments: &str, code| {
        let text = folder.run(&format!("verify {arguments} --format junit")).exits(code).stdout;
        let document = roxmltree::Document::parse(&text).unwrap();
        ["failure", "error"]
            .map(|tag| document.descendants().filter(|it| it.has_tag_name(tag)).count())
    };
    assert_eq!(faults("forced.arena", 0), [0, 0]);
    assert_eq!(faults("mutex.arena --max-states 1", 3), [0, 3]);
    assert_eq!(faults("coins.arena", 2), [0, 1]);
}

#[test]
fn a_name_stays_text_in_junit() {
    let name = "\"<a b=\\\"c\\\">&amp;]]>\u{1b}\u{ffff}\"";
    let text = format!(
        "machine M {{ initial state {name} emits {{{name}}}  {name} -> {name} }}
         arena {name} {{ inputs {{}}  node M  assert never {name} }}"
    );
    let report = Folder::new().pipe(text, "verify - --format junit").exits(1).stdout;
    let document = roxmltree::Document::parse(&report).unwrap();
    let case = document.descendants().find(|it| it.has_tag_name("testcase")).unwrap();
    assert_eq!(case.attribute("classname"), Some("<stdin>.<a b=\"c\">&amp;]]>\\u001b\\uffff"));
}

#[test]
fn a_premise_that_is_too_far_away_to_find_does_not_pass_the_gate() {
    let bit = |at: usize| {
        let carry: String = (0..at).map(|lower| format!(" and b{lower}")).collect();
        format!(
            "machine B{at} {{ initial state low  state high emits {{b{at}}}  low -> high when true{carry}
               high -> low when true{carry}  low -> low otherwise  high -> high otherwise }}\n"
        )
    };
    let node = |at| {
        format!("node B{at}\n") + &(0..at).map(|it| format!("B{it} -> B{at}\n")).collect::<String>()
    };
    let (machines, nodes): (String, String) = (0..30).map(|at| (bit(at), node(at))).unzip();
    let text = format!(
        "{machines}arena A {{ inputs {{}}\n{nodes}assert always (b29 and b0 implies b29) }}"
    );
    let folder = Folder::new();
    let run = folder.pipe(&text, "verify - --max-states 100000").exits(0);
    assert!(
        run.stdout.contains("(perhaps vacuously)") && run.stderr.contains("1 perhaps vacuous"),
        "{run:?}"
    );
    let run =
        folder.pipe(&text, "verify - --max-states 100000 --deny-warnings --format junit").exits(3);
    assert!(run.stdout.contains(r#"errors="1""#), "{run:?}");
}

#[test]
fn an_arena_that_halts_and_an_imported_dead_state_do_not_pass_the_gate() {
    let folder = Folder::new();
    let library = "machine M { initial state a  state b emits {bad}  a -> a  b -> a }\narena Own { node M }\n";
    folder.write("lib.arena", library);
    folder
        .write("a.arena", "import \"lib.arena\"  arena A { inputs {}  node M  assert never bad }");
    assert!(
        folder.run("verify a.arena --deny-warnings").exits(1).stderr.contains("unreachable-state")
    );
    folder.write("lib.arena", library.replace("node M", "node M starts b"));
    folder.run("verify a.arena --deny-warnings").exits(0);

    let halting = "machine Tx { initial state wait  wait -> wait when ack }
        machine Rx { initial state a  state b emits {ack}  a -> b  b -> b }
        arena A { inputs {}  node Tx, Rx  Rx -> Tx  assert never ack }";
    assert!(
        folder
            .pipe(halting, "verify - --deny-warnings")
            .exits(1)
            .stderr
            .contains("halts the whole arena")
    );
    assert!(!folder.pipe(halting, "attractors -").exits(0).stderr.contains("warning"));
}
