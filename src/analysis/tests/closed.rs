use expect_test::expect;

use super::{check, describe, describe_within};
use crate::analysis::{Code, Effort, File, Problem, Severity, Stage, fixture};
use crate::behavior::closed::Outcome;
use crate::behavior::{Budget, Verdict};
use crate::syntax::TextSize;
use crate::text::Name;

const LAMP: &str = "machine Lamp { initial state dark  state lit emits {light}  \
    dark -> lit when press  dark -> dark otherwise  lit -> dark }\n";

/// A letter for each assertion: it holds, fails, is unverified or has an error.
fn verdicts(file: &File) -> String {
    let letter = |outcome| match outcome {
        Some(Ok(Outcome::Holds(_))) => 'h',
        Some(Ok(Outcome::Fails(_))) => 'f',
        Some(_) => 'u',
        None => 'e',
    };
    let assertions = file.arenas().flat_map(|arena| arena.assertions());
    assertions.map(|assertion| letter(assertion.outcome(&Budget::default()))).collect()
}

#[test]
fn the_examples_have_their_figures_and_no_warning() {
    let (budget, mut shown) = (Budget::default(), String::new());
    for (name, size, outcomes, attractors) in [
        ("crossing", "7/10", "hhhh", "7 (1)"),
        ("mutex", "12/21", "hhh", "12 (1)"),
        ("repressilator", "8/8", "hhf", "6 (6), 2 (2)"),
        ("token-ring", "4/8", "hhhf", "4 (1)"),
        ("operon", "8/32", "hhh", "8 (1)"),
    ] {
        let file = fixture::file(&fixture::example(name));
        let closed = file.arenas().next().unwrap().model().unwrap().closed().unwrap();
        let found = closed.size(&budget).unwrap().unwrap();
        assert_eq!(format!("{}/{}", found.states, found.transitions), size, "{name}");
        assert_eq!(verdicts(&file), outcomes, "{name}");
        let found = closed.attractors(100, &budget).unwrap();
        let found =
            found.list.iter().map(|it| format!("{} ({})", it.size, it.basin.as_ref().unwrap()));
        assert_eq!(found.collect::<Vec<_>>().join(", "), attractors, "{name}");
        let diagnostics = file.diagnostics(Stage::Verdicts((&budget).into()));
        assert!(diagnostics.iter().all(|it| it.severity != Severity::Warning), "{name}");
        assert_eq!(file.diagnostics(Stage::Errors), [], "{name}");
        shown += &describe(&file);
    }
    expect![[r#"
        23 [assert never (LacI and TetR and CI)] assertion-fails: `never (LacI and TetR and CI)` fails at the start, where `CI`, `LacI`, `TetR` hold
        26 [assert always eventually t4] assertion-fails: `always eventually t4` fails at the start, where `t4` does not hold; step 1 repeats for ever (inputs: `hold` in step 1)
        25 [lacA] mergeable: `lacY`, `lacA` can be merged (behavior preserved) (the first node of the class 689..693)
    "#]].assert_eq(&shown);
}

#[test]
fn a_failure_tells_its_run() {
    let crossing = fixture::example("crossing").replace("when stopped", "when drive");
    let halt = "machine Halt { initial state a  state b  state c emits {end}  a -> b  b -> c }";
    let text = format!(
        "{crossing}{LAMP}{halt}
arena A {{ inputs {{press}}  node Lamp  assert never light  assert eventually light  assert next light }}
arena B {{ inputs {{}}  node Halt  assert never stuck  assert always eventually not end }}"
    );
    let shown = fixture::file(&text).diagnostics(Stage::Assertions((&Budget::default()).into()));
    let failures = shown.iter().filter(|it| it.code == Code::AssertionFails);
    expect![[r#"
        `never (drive and walk)` fails after 1 step, where `drive`, `walk` hold
        `always (press implies eventually walk)` fails after 2 steps, where `press` holds and `walk` does not; step 4 repeats for ever (inputs: `press` in step 2)
        `always eventually drive` fails after 2 steps, where `drive` does not hold; step 3 repeats for ever (inputs: `press` in step 1)
        `never light` fails after 1 step, where `light` holds (inputs: `press` in step 1)
        `eventually light` fails at the start, where `light` does not hold; step 1 repeats for ever
        `next light` fails after 1 step, where `light` does not hold
        `never stuck` fails after 2 steps; it is stuck there
        `always eventually not end` fails after 2 steps, where `end` holds; it is stuck there
    "#]].assert_eq(&failures.map(|it| it.message.clone() + "\n").collect::<String>());
}

#[test]
fn assertions_come_before_merges_and_coverage() {
    let text = fixture::example("operon").replace("possibly Digestion", "never Digestion");
    let (file, budget) =
        (fixture::file(&text.replace("  on -> off otherwise\n", "")), Budget::default());
    let codes = |stage| {
        let codes: Vec<_> = file
            .diagnostics(stage)
            .iter()
            .map(|it| it.severity.as_str().to_owned() + " " + it.code.as_str())
            .collect();
        (codes.join(", "), file.has_outcomes(&budget), file.has_coverage(&budget))
    };
    let cached = Effort::from(&budget).cached();
    assert_eq!(codes(Stage::Verdicts(cached)), ("hint mergeable".into(), false, false));
    let first =
        ("error assertion-fails, error assertion-fails, hint mergeable".to_owned(), true, false);
    assert_eq!(codes(Stage::Assertions((&budget).into())), first);
    let all =
        "error assertion-fails, error assertion-fails, warning can-block, information mergeable";
    assert_eq!(codes(Stage::Verdicts((&budget).into())), (all.into(), true, true));
    assert_eq!(codes(Stage::Assertions(cached)).0, all);
}

#[test]
fn past_the_budget_only_the_assertion_says_so() {
    let bits: String = (1..40)
        .map(|n| format!("node b{n}: Bit(c{}, c{n})  b{} -> b{n}\n", n - 1, n - 1))
        .collect();
    let file = fixture::file(&format!(
        "machine Bit(in, out) {{
  initial state zero  state one  state carry emits {{out}}
  zero -> one when in  zero -> zero otherwise  one -> carry when in  one -> one otherwise
  carry -> zero  carry -> one when false
}}
arena A {{ inputs {{go}}  node b0: Bit(go, c0)\n{bits} assert never c39 }}"
    ));
    expect![[r#"
        46 [assert never c39] assertion-unverified: `never c39` is not verified within a budget of 50 states: raise `arena.maxStates`, or `--max-states`
    "#]].assert_eq(&describe_within(&file, &Budget::new(50)));
}

#[test]
fn an_open_arena_with_what_needs_inputs_has_no_model() {
    let text = format!(
        "{LAMP}machine Finger {{ initial state s emits {{press}}  s -> s on {{z, light, a}} }}
machine Other {{ initial state s emits {{x}}  s -> s otherwise }}
machine Plain {{ initial state s emits {{x}}  s -> s }}
arena Guards {{ node Finger, Lamp  Lamp -> Finger  assert never light }}
arena Otherwise {{ node Other }}
arena Outputs {{ outputs {{typo}}  node Plain }}
arena Asserts {{ node Plain  assert always x  assert typo }}"
    );
    check(
        &text,
        expect![[r#"
        5 [Guards] needs-inputs: arena `Guards` must declare its `inputs` to run `Lamp`, which has guards: its nodes read `a`, `press`, `z` and hear that from nobody (this needs a closed arena 338..342)
        6 [Otherwise] needs-inputs: arena `Otherwise` must declare its `inputs` to run `Other`, which has guards: `inputs {}` will do (this needs a closed arena 404..409)
        7 [Outputs] needs-inputs: arena `Outputs` must declare its `inputs` to have `outputs`: `inputs {}` will do (this needs a closed arena 428..435)
        8 [Asserts] needs-inputs: arena `Asserts` must declare its `inputs` to have assertions: `inputs {}` will do (this needs a closed arena 485..500)
        4 [Plain] equivalent-machines: machine `Plain` is bisimilar to `Other` (the bisimilar machine 204..209)
    "#]],
    );
    let file = fixture::file(&text);
    assert!(file.arenas().all(|arena| arena.model().is_none()));
    let Problem::NeedsInputs { symbols, .. } = &file.diagnostics(Stage::Errors)[0].problem else {
        panic!()
    };
    assert_eq!(**symbols, ["a", "press", "z"].map(Name::new));
}

#[test]
fn a_typo_in_an_assertion_takes_only_its_verdict() {
    let arena = "arena A { inputs {press}  node Lamp\n assert never lihgt  assert never press  assert possibly light }";
    let file = fixture::file(&format!("{LAMP}{arena}"));
    assert_eq!(verdicts(&file), "efh");
    expect![[r#"
        3 [lihgt] undeclared-symbol: `lihgt` is not an input of this arena, and no node emits it
        3 [assert never press] assertion-fails: `never press` fails after 1 step, where `press` holds (inputs: `press` in step 1)
    "#]].assert_eq(&describe(&file));
    // Being read does not declare a symbol, and a typo in `outputs` would hide behavior.
    let arena = "arena A { inputs {}  outputs {light, press}  node Lamp  assert possibly light }";
    let file = fixture::file(&format!("{LAMP}{arena}"));
    assert_eq!(verdicts(&file), "e");
    expect![[r#"
        2 [press] undeclared-symbol: `press` is not an input of this arena, and no node emits it
    "#]]
    .assert_eq(&describe(&file));
}

#[test]
fn a_half_typed_statement_causes_one_error_at_most() {
    let (crossing, ring) = (fixture::example("crossing"), fixture::example("token-ring"));
    for (text, line) in [
        (&crossing, "assert always (press implies eventually walk)"),
        (&crossing, "assert never stuck"),
        (&crossing, "inputs {press}"),
        (&crossing, "down -> up when walk and not press"),
        (&crossing, "green -> green otherwise"),
        (&ring, "node S1: Station(t4, t1) starts holding"),
    ] {
        // Until a node has its name, its links rightly miss it.
        let first = line.find(':').unwrap_or(1);
        for typed in (first..line.len()).map(|length| &line[..length]) {
            let file = fixture::file(&text.replacen(line, typed, 1));
            let errors = file.diagnostics(Stage::Errors);
            assert!(errors.len() <= 1, "{typed}\n{}", describe(&file));
            if !errors.is_empty() {
                assert_eq!(file.diagnostics(Stage::Checks), errors, "{typed}");
            }
            if typed.starts_with("assert") {
                assert_eq!(
                    verdicts(&file).matches('h').count(),
                    4 - errors.len() - usize::from(verdicts(&file).contains('f')),
                    "{typed}"
                );
            }
        }
    }
}

#[test]
fn a_broken_assertion_that_may_hide_a_statement_takes_the_model() {
    for line in
        ["assert never (a  Cars -> Button", "assert a b node X: Cars", "assert never inputs {a}"]
    {
        let file = fixture::file(&fixture::example("crossing").replace("assert never stuck", line));
        let arena = file.arenas().next().unwrap();
        let is_read = arena.written_links().len() == 5
            || arena.nodes().len() == 4
            || arena.inputs().unwrap().len() == 2;
        assert!(is_read || arena.model().is_none(), "{line}");
    }
}

#[test]
fn guards_count_for_alphabets_repeats_and_links() {
    check(
        "machine Strict { inputs {a}  initial state s  s -> s when a or not typo  s -> s otherwise }
machine Twice {
  initial state s
  s -> s when a  s -> s when not a  s -> s on {a, b}  s -> s when a or b
  s -> s when (a)
  s -> s otherwise  s -> s otherwise
}
machine Source { initial state s emits {stop}  s -> s }
machine Sink { initial state s  s -> s when not stop or true }
arena A { inputs {}  node Source, Sink  Source -> Sink  Sink -> Source }",
        expect![[r#"
            1 [typo] undeclared-symbol: `typo` is not among this machine's inputs (the alphabet is declared here 17..23)
            5 [s -> s when (a)] repeated: this transition is repeated (first written here 128..141)
            6 [s -> s otherwise] repeated: this transition is repeated (first written here 219..235)
            10 [Sink -> Source] dead-link: `Sink` emits nothing that `Source` reads
        "#]],
    );
}

#[test]
fn a_symbol_that_cannot_come_is_a_warning() {
    check(
        "machine Source { initial state s emits {x, y, own}  s -> s when own or true }
machine Sink { initial state s  s -> s when x or y or nowhere or true }
arena A { inputs {y}  node Source, Sink }",
        expect![[r#"
            3 [Source] unheard-symbol: `Source` reads `own`, which is no input, and which no other node emits
            3 [Sink] unheard-symbol: `Sink` reads `nowhere`, which is no input, and which no other node emits
            3 [Sink] unheard-symbol: `Sink` reads `x`, which is no input, and does not hear `Source`, which emits it
            3 [Sink] missing-link: `Sink` reads `y`, which `Source` emits, but does not hear it (emitted by this node 177..183)
        "#]],
    );
}

#[test]
fn both_bracketings_of_an_unclear_scope_are_clear() {
    let unclear = |formula: &str| {
        let text = format!("arena A {{ assert {formula} }}");
        let found = fixture::file(&text).diagnostics(Stage::Checks).into_iter().filter_map(|it| {
            let Problem::UnclearScope { scope, operand, .. } = it.problem else { return None };
            let at = |offset: TextSize| {
                usize::from(it.range.start() + offset) - "arena A { assert ".len()
            };
            Some([(0.into(), scope), (operand, it.range.len())].map(|(open, close)| {
                let (open, close) = (at(open), at(close));
                format!("{}({}){}", &formula[..open], &formula[open..close], &formula[close..])
            }))
        });
        found.collect::<Vec<_>>()
    };
    let mut shown = String::new();
    for formula in [
        "never a and b",
        "never a and b and c",
        "always a implies eventually b",
        "always eventually not a or b",
        "always (a implies eventually b or c) and always d",
        "a and next b until c",
        "always (a or b) implies c",
    ] {
        let [[narrow, wide]] = &unclear(formula)[..] else { panic!("{formula}") };
        assert_eq!([narrow, wide].map(|fixed| unclear(fixed).len()), [0, 0], "{formula}");
        shown += &format!("{narrow}  |  {wide}\n");
    }
    expect![[r#"
        (never a) and b  |  never (a and b)
        (never a) and b and c  |  never (a and b and c)
        (always a) implies eventually b  |  always (a implies eventually b)
        (always eventually not a) or b  |  always eventually (not a or b)
        always (a implies (eventually b) or c) and always d  |  always (a implies eventually (b or c)) and always d
        a and (next b) until c  |  a and next (b until c)
        (always (a or b)) implies c  |  always ((a or b) implies c)
    "#]].assert_eq(&shown);
    for formula in ["not a and b", "a and never b", "never a and never b", "always (a) and next b"]
    {
        assert!(unclear(formula).is_empty(), "{formula}");
    }
}

#[test]
fn coverage_is_of_all_closed_arenas_together() {
    let machines = "import \"lib.arena\"
machine M(x) {
  initial state a  state b  state lost
  a -> b when x
  a -> a otherwise
  b -> a when not x
  b -> b when x and not x
  lost -> a
}\n";
    let library =
        "\n//- lib.arena\nmachine Wait { initial state w  w -> w when go  w -> w when false }";
    let with = |arenas: &str| describe(&fixture::file(&format!("{machines}{arenas}{library}")));
    let (fed, unfed) =
        ("arena A { inputs {go}  node m: M(go) }", "arena B { inputs {}  node n: M(no) }");
    expect![[r#"
        3 [lost] unreachable-state: state `lost` is unreachable
        10 [n] unheard-symbol: `n` reads `no`, which is no input, and which no other node emits
        4 [a -> b when x] never-taken: no node ever takes this transition
        6 [b -> a when not x] never-taken: no node ever takes this transition
        7 [b -> b when x and not x] never-taken: no node ever takes this transition
    "#]]
    .assert_eq(&with(unfed));
    expect![[r#"
        3 [b] can-block: in state `b`, node `m` has no transition on `go`, which forces that input to stay away. Is an `otherwise` missing? (the node is declared here 233..234)
        3 [lost] unreachable-state: state `lost` is unreachable
        10 [n] unheard-symbol: `n` reads `no`, which is no input, and which no other node emits
        10 [Wait] can-block: in state `w`, node `Wait` has no transition without `go`, which forces that input to come. Is an `otherwise` missing? (the state is declared here lib.arena29..30)
        7 [b -> b when x and not x] never-taken: no node ever takes this transition
    "#]].assert_eq(&with(&format!(
        "{unfed} {fed} arena C {{ inputs {{go}}  node Wait  node o: M(go) }}"
    )));
    assert!(!with(&format!("{unfed} arena C {{ nod o: M(go) }}")).contains("never-taken"));

    let plain =
        "machine P { initial state s  s -> s  s -> s on {x} } arena A { inputs {}  node P }";
    assert!(describe(&fixture::file(plain)).contains("never-taken"));
    assert!(
        !describe(&fixture::file(&format!("{plain} arena B {{ node P }}"))).contains("never-taken")
    );
}

#[test]
fn a_merge_must_keep_what_assertions_name() {
    let coins = "machine Coin { initial state air  state h emits {heads}  state t emits {tails}  \
        air -> h  air -> t  h -> air  t -> air }";
    let is_preserved = |statements: &str| {
        let file = fixture::file(&format!(
            "{coins} arena A {{ inputs {{}}  node a, b: Coin  {statements} }}"
        ));
        let verdict =
            file.arenas().next().unwrap().model().unwrap().quotient_verdict(&Budget::default());
        assert_ne!(verdict, Ok(Verdict::NotVerified));
        matches!(verdict, Ok(Verdict::Preserved(_)))
    };
    assert!(!is_preserved(""));
    assert!(is_preserved("outputs {}"));
    assert!(is_preserved("outputs {}  assert never stuck"));
    assert!(!is_preserved("outputs {}  assert possibly (heads and tails)"));
}

#[test]
fn no_planned_merge_leaves_a_symbol_undeclared() {
    let text = "machine Safe { initial state s  s -> s }
machine Risky { initial state s  state bad emits {alarm}  s -> s  bad -> bad }
arena A { inputs {}  node a: Safe  node b, c: Risky  node d: Safe  assert never alarm }";
    let (file, budget) = (fixture::file(text), Budget::default());
    let arena = file.arenas().next().unwrap();
    let (model, alarm) = (arena.model().unwrap(), Some(Name::new("alarm")));
    assert_eq!(model.symbol_lost_by(model.quotient()), alarm);
    let plan = model.plan(&budget).unwrap();
    assert_eq!(plan.groups, [[0, 2, 3]]);
    assert_eq!(model.symbol_lost_by(&model.merge(&plan.groups)), None);
    assert_eq!(*model.safe_subgroups(&model.groups()[0], &budget).unwrap(), [[0, 2, 3]]);
    assert_eq!(model.symbol_lost(|_| true, |_, state| state == 0), alarm);
    assert_eq!(model.symbol_lost(|_| true, |_, _| true), None);

    let file = fixture::file(&text.replace("inputs {}", "inputs {alarm}"));
    let model = file.arenas().next().unwrap().model().unwrap();
    assert_eq!(model.plan(&budget).unwrap().groups, model.groups());
}

#[test]
fn no_depth_of_formula_overflows_the_stack() {
    let deep = format!("{}x{}", "not (".repeat(20_000), ")".repeat(20_000));
    let file = fixture::file(&format!(
        "machine M {{ initial state s  s -> s when {deep}  s -> s otherwise }}
arena A {{ inputs {{x}}  node M  assert possibly {deep} }}"
    ));
    assert_eq!((describe(&file), verdicts(&file)), (String::new(), "h".into()));
}
