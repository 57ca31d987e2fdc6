//! What is said where a green result would mislead.

use expect_test::{Expect, expect};

use super::describe_within;
use crate::analysis::{Code, Severity, Stage, fixture};
use crate::behavior::{Budget, with_failing_replays};

/// Shows the diagnostics that have one of these codes.
fn check(text: &str, codes: &[Code], budget: &Budget, expected: Expect) {
    let diagnostics = fixture::file(text).diagnostics(Stage::Verdicts(budget.into()));
    let chosen = diagnostics.iter().filter(|it| codes.contains(&it.code));
    let lines = chosen.map(|it| format!("{}: {}\n", it.severity.as_str(), it.message));
    expected.assert_eq(&lines.collect::<String>());
}

/// `lost` never comes, and `up` never ends. A request is always answered by `ack`.
fn server(assertions: &[&str]) -> String {
    let assertions: String = assertions.iter().map(|it| format!("  assert {it}\n")).collect();
    format!(
        "machine M {{
           initial state idle emits {{up}}  state busy emits {{up, work}}  state done emits {{up, ack}}
           state broken emits {{lost, nack}}
           idle -> busy when req  idle -> idle otherwise  busy -> done  done -> idle
           idle -> broken when false  broken -> idle
         }}
         arena A {{ inputs {{req}}  node M\n{assertions}}}"
    )
}

#[test]
fn a_premise_that_is_never_met_is_named_however_it_is_written() {
    let text = server(&[
        "(always eventually not req) implies always eventually lost",
        "(always eventually not req) implies false",
        "always (lost implies eventually ack)",
        "always (not lost or next ack)",
        "never (lost and work)",
        "never (work and ack and (lost))",
        "always (up or work)",
        "req implies eventually ack",
        "always (work or lost implies next ack)",
        "always (work implies next (work implies ack))",
        "always (work implies next ack) and always (nack implies up)",
        "always (work and ack implies up)",
        "possibly (req implies lost)",
        "eventually (lost implies work)",
        "not possibly (lost and req)",
        "always (not (work and ack) or next false)",
        "never (work and ack and eventually up)",
    ]);
    check(
        &text,
        &[Code::VacuousAssertion, Code::AssertionFails],
        &Budget::default(),
        expect![[r#"
            warning: `(always eventually not req) implies always eventually lost` holds vacuously, because its premise `always eventually not req` never holds at the start. A premise is a claim about the model too, and does not pick out some of its runs
            warning: `(always eventually not req) implies false` holds vacuously, because its premise `always eventually not req` never holds at the start. A premise is a claim about the model too, and does not pick out some of its runs
            warning: `always (lost implies eventually ack)` holds vacuously, because its premise `lost` never holds
            warning: `always (not lost or next ack)` holds vacuously, because `lost` never holds
            warning: `never (lost and work)` holds vacuously, because `lost` never holds
            warning: `never (work and ack and (lost))` holds vacuously, because `lost` never holds
            warning: `always (up or work)` holds vacuously, because `up` always holds
            warning: `req implies eventually ack` holds vacuously, because its premise `req` never holds at the start, the one moment that it speaks of. Is `always` missing?
            warning: `always (work or lost implies next ack)` holds vacuously in part, because the case `lost` of its premise never holds
            warning: `always (work implies next (work implies ack))` holds vacuously, because its premise `work` never holds where it is asked for
            warning: `always (work implies next ack) and always (nack implies up)` holds vacuously, because its premise `nack` never holds
            warning: `always (work and ack implies up)` holds vacuously, because its premise `work and ack` never holds
            warning: `possibly (req implies lost)` holds whatever follows `implies`, because one moment without its premise `req` is enough
            warning: `eventually (lost implies work)` holds vacuously, because its premise `lost` never holds
            warning: `not possibly (lost and req)` holds vacuously, because `lost` never holds
            warning: `always (not (work and ack) or next false)` holds vacuously, because `work and ack` never holds
            warning: `never (work and ack and eventually up)` holds vacuously, because `work and ack` never holds
        "#]],
    );
}

#[test]
fn an_assertion_whose_premises_are_met_gets_no_warning() {
    let text = server(&[
        "always (work implies next (ack or nack))",
        "always (work implies eventually up)",
        "always (work implies (ack or next ack))",
        "never (work and ack)",
        "never (lost or nack)",
        "always (not work or not ack)",
        "eventually (up or lost)",
        "possibly not (work and lost)",
        "(never lost) or (never work)",
        "(possibly work) implies (possibly ack)",
        "up until not lost",
        "never stuck",
    ]);
    let diagnostics =
        fixture::file(&text).diagnostics(Stage::Verdicts((&Budget::default()).into()));
    assert!(diagnostics.iter().all(|it| it.severity > Severity::Warning), "{diagnostics:#?}");
}

fn waiting(transitions: &str) -> String {
    format!(
        "machine Tx {{ initial state wait emits {{busy}}  state done emits {{ok}}  {transitions}  done -> done }}
         machine Clock {{ initial state low  state high emits {{tick}}  low -> high  high -> low }}
         arena A {{ inputs {{ack, stop}}  node Tx, Clock  Clock -> Tx }}"
    )
}

#[test]
fn a_missing_transition_that_constrains_the_inputs_is_a_warning() {
    let cases = [
        "wait -> done when ack",
        "wait -> done on {ack}",
        "wait -> done when not stop",
        "wait -> done when ack  wait -> wait when stop",
        "wait -> done when not (ack and stop)",
        "wait -> done when ack or not stop",
        "wait -> wait when not tick  wait -> done when tick and ack",
        "wait -> done when tick",
        "wait -> done when ack and tick",
        "wait -> done when ack  wait -> wait otherwise",
    ];
    let described = |budget: Budget| {
        let messages = cases.map(|case| {
            let diagnostics =
                fixture::file(&waiting(case)).diagnostics(Stage::Verdicts((&budget).into()));
            let block = diagnostics.iter().find(|it| it.code == Code::CanBlock);
            block.map_or("-\n".to_owned(), |it| {
                format!("{}: {}\n", it.severity.as_str(), it.message)
            })
        });
        messages.concat()
    };
    expect![[r#"
        warning: in state `wait`, node `Tx` has no transition without `ack`, which forces that input to come. Is an `otherwise` missing?
        warning: in state `wait`, node `Tx` has no transition without `ack`, which forces that input to come. Is an `otherwise` missing?
        warning: in state `wait`, node `Tx` has no transition on `stop`, which forces that input to stay away. Is an `otherwise` missing?
        warning: in state `wait`, node `Tx` has no transition without any of `ack`, `stop`, which forces one of them to come. Is an `otherwise` missing?
        warning: in state `wait`, node `Tx` has no transition on `ack`, `stop` together, which forces one of them to stay away. Is an `otherwise` missing?
        warning: in state `wait`, node `Tx` has no transition on `stop` without `ack`, which forces other inputs to come. Is an `otherwise` missing?
        warning: in state `wait`, node `Tx` has no transition without `ack`, which forces that input to come. Is an `otherwise` missing?
        information: in state `wait`, node `Tx` can be left without a transition when no input comes
        information: in state `wait`, node `Tx` can be left without a transition when no input comes
        -
    "#]].assert_eq(&described(Budget::default()));
    // Too small to list the reachable states.
    expect![[r#"
        warning: in state `wait`, node `Tx` has no transition without `ack`, which forces that input to come if it gets there. Is an `otherwise` missing?
        warning: in state `wait`, node `Tx` has no transition without `ack`, which forces that input to come if it gets there. Is an `otherwise` missing?
        warning: in state `wait`, node `Tx` has no transition on `stop`, which forces that input to stay away if it gets there. Is an `otherwise` missing?
        warning: in state `wait`, node `Tx` has no transition without any of `ack`, `stop`, which forces one of them to come if it gets there. Is an `otherwise` missing?
        warning: in state `wait`, node `Tx` has no transition on `ack`, `stop` together, which forces one of them to stay away if it gets there. Is an `otherwise` missing?
        warning: in state `wait`, node `Tx` has no transition on `stop` without `ack`, which forces other inputs to come if it gets there. Is an `otherwise` missing?
        warning: in state `wait`, node `Tx` has no transition without `ack`, which forces that input to come if it gets there. Is an `otherwise` missing?
        -
        warning: in state `wait`, node `Tx` has no transition without `ack`, which forces that input to come if it gets there. Is an `otherwise` missing?
        -
    "#]].assert_eq(&described(Budget::new(0)));
}

#[test]
fn a_forced_input_is_not_hidden_by_another_node_that_is_merely_stuck() {
    let text = "machine M(go) { initial state s  s -> s when go }
        arena Stuck { inputs {}  node M: M(a) }
        arena Forcing { inputs {b}  node M: M(b) }";
    check(
        text,
        &[Code::CanBlock],
        &Budget::default(),
        expect![[r#"
        warning: in state `s`, node `M` has no transition without `b`, which forces that input to come. Is an `otherwise` missing?
    "#]],
    );
}

#[test]
fn guards_overlap_by_accident_only_if_they_differ_and_can_hold_together() {
    let model = |transitions: &str| {
        format!(
            "machine Ctl {{ initial state idle  state up emits {{u}}  state down emits {{d}}
               {transitions}  idle -> idle otherwise  up -> idle  down -> idle }}
             machine Clock {{ initial state low emits {{tock}}  state high emits {{tick}}  low -> high  high -> low }}
             arena A {{ inputs {{a, b}}  node Ctl, Clock  Clock -> Ctl }}"
        )
    };
    let cases = [
        "idle -> up when a  idle -> down when b",
        "idle -> up on {a}  idle -> down when tick or b",
        "idle -> up when not a  idle -> down when not b",
        "idle -> up when a  idle -> down when a",
        "idle -> up when not (a or b)  idle -> down when not a and not b",
        "idle -> up  idle -> down when b",
        "idle -> up when a  idle -> up when b",
        "idle -> up when a  idle -> down when b and not a",
        "idle -> up when tick  idle -> down when tock",
    ];
    let hints = cases.map(|case| {
        let described = describe_within(&fixture::file(&model(case)), &Budget::default());
        let hint = described.lines().find(|line| line.contains("overlapping-guards"));
        format!("{}\n", hint.unwrap_or("-"))
    });
    expect![[r#"
        2 [idle -> down when b] overlapping-guards: in state `idle`, two guards hold at once on `a`, `b`, so node `Ctl` may go to `up` or to `down` (the other transition 90..107)
        2 [idle -> down when tick or b] overlapping-guards: in state `idle`, two guards hold at once on `a`, `b`, so node `Ctl` may go to `up` or to `down` (the other transition 90..107)
        2 [idle -> down when not b] overlapping-guards: in state `idle`, two guards hold at once when none of their symbols is present, so node `Ctl` may go to `up` or to `down` (the other transition 90..111)
        -
        -
        -
        -
        -
        -
    "#]].assert_eq(&hints.concat());
}

#[test]
fn a_constant_as_an_argument_is_said_to_be_a_symbol() {
    let text =
        "machine D(enable) { initial state off  off -> off when enable  off -> off otherwise }
        arena A { inputs {}  node X: D(true) }";
    check(
        text,
        &[Code::UnheardSymbol],
        &Budget::default(),
        expect![[r#"
        warning: `X` reads a symbol called `true`, which never comes: an argument is always a symbol, and never the constant
    "#]],
    );
}

#[test]
fn a_run_that_fails_its_replay_is_called_a_bug_and_no_lack_of_budget() {
    let coins = fixture::example("coins")
        .replace("arena Before {", "arena Before { inputs {toss}  assert never heads");
    let codes =
        [Code::InternalError, Code::AssertionFails, Code::AssertionUnverified, Code::Mergeable];
    with_failing_replays(|| {
        check(
            &coins,
            &codes,
            &Budget::default(),
            expect![[r#"
        error: `never heads` has no verdict: a run that was found failed its replay. This is a bug in Arena; please report it with the model
        error: this merge has no verdict: a run that was found failed its replay. This is a bug in Arena; please report it with the model
        information: `Left`, `Right` look alike, and may or may not be safe to merge (behavior not verified)
    "#]],
        )
    });
}

#[test]
fn a_missing_transition_that_halts_the_arena_is_a_warning_unless_an_assertion_looks_for_that() {
    let model = |wait: &str, assertions: &str| {
        format!(
            "machine Tx {{ initial state wait  state done emits {{ok}}  {wait}  done -> done }}
             machine Rx {{ initial state a  state b emits {{ack, bad}}  a -> b  b -> b }}
             arena A {{ inputs {{}}  node Tx, Rx  Rx -> Tx  {assertions} }}"
        )
    };
    let (waiting, budget) = ("wait -> done when ack", Budget::default());
    check(
        &model(waiting, "assert never bad"),
        &[Code::CanBlock],
        &budget,
        expect![[r#"
        warning: in state `wait`, node `Tx` can be left without a transition. That halts the whole arena, and no assertion sees what would come next. Is an `otherwise` missing?
    "#]],
    );
    let severity = |text: String| {
        let diagnostics = fixture::file(&text).diagnostics(Stage::Verdicts((&budget).into()));
        diagnostics.iter().find(|it| it.code == Code::CanBlock).map(|it| it.severity)
    };
    assert_eq!(severity(model(waiting, "")), Some(Severity::Information));
    assert_eq!(
        severity(model(waiting, "assert never bad  assert stuck")),
        Some(Severity::Information)
    );
    assert_eq!(severity(model("", "assert never bad")), Some(Severity::Information));
}
