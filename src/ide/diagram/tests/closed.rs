use expect_test::expect;

use super::{example, joined, observed};
use crate::analysis::fixture::file_at;
use crate::behavior::Budget;
use crate::ide::diagram::run::{MOST_MOMENTS, MOST_MOMENTS_OF_A_LOOP};
use crate::ide::diagram::{Pick, Picks, Simulation, diagram, failing_run, simulate, witness};
use crate::text::Name;

fn names(names: &str) -> Vec<Name> {
    names.split_whitespace().map(Name::new).collect()
}

fn after(text: &str, run: &Picks) -> Simulation {
    let (file, cursor) = file_at(text);
    simulate(&file, cursor, cursor, false, run, &Budget::default()).unwrap().unwrap().unwrap()
}

fn switches(simulation: &Simulation) -> Vec<String> {
    let switches = simulation.switches.iter().flatten();
    let flipped =
        |inputs: Option<&[Name]>| inputs.map_or("-".to_owned(), |it| format!("{{{}}}", joined(it)));
    switches
        .map(|it| format!("{:?} {} {}", it.name, it.is_on, flipped(it.flipped.as_deref())))
        .collect()
}

#[test]
fn only_inputs_that_allow_a_step_are_used_or_offered() {
    let text = "
        machine M(x) { initial state s state t s -> t when x and (b or c) and not (b and c) }
        arena $0A { inputs {a, b, c} node M: M(a) }";
    let start = after(text, &Picks { next_inputs: names("b c"), ..Picks::default() });
    assert_eq!(observed(start.next.as_ref().unwrap()), "{a b} / {}");
    assert_eq!(switches(&start), ["a true -", "b true {a c}", "c false {a c}"]);
    assert_eq!(start.options[0].transitions[0].guard, "when a and (b or c) and not (b and c)");

    let end = after(
        text,
        &Picks { steps: vec![Vec::new(); 3], inputs: vec![names("c")], ..Picks::default() },
    );
    assert_eq!(Vec::from_iter(end.history.iter().map(observed)), ["{} / {}", "{a c} / {}"]);
    assert_eq!((&end.next, joined(&end.stuck)), (&None, "M".to_owned()));
    assert_eq!(switches(&end), ["a false -", "b false -", "c false -"]);
}

#[test]
fn a_node_has_a_choice_only_between_different_states() {
    let text = "
        machine M { initial state s state t state u emits {x} s -> t  s -> t on {a}  s -> u when a }
        arena $0A { inputs {a} node M }";
    let pick = Pick { node: Name::new("M"), state: Name::new("u"), on: names("ignored") };
    let offered = |inputs| {
        let simulation = after(
            text,
            &Picks { next: vec![pick.clone()], next_inputs: names(inputs), ..Picks::default() },
        );
        let targets: Vec<Name> = simulation.options[0].transitions.iter().map(|it| it.to).collect();
        format!("{}: {}", joined(&targets), observed(&simulation.next.unwrap()))
    };
    assert_eq!([offered(""), offered("a")], ["t: {} / {}", "t u: {a} / {x}"]);
}

#[test]
fn a_minimum_keeps_each_otherwise_beside_its_own_guards_and_what_a_node_starts_in() {
    let (file, cursor) = file_at(
        "machine $0M { initial state s state t state u emits {x} state other emits {y}
           s -> u when a  s -> t otherwise  t -> u otherwise  t -> s when not a  u -> u  other -> u on {a} }
         arena A { inputs {a} node M starts other }",
    );
    let minimum = diagram(&file, cursor, None, true).unwrap().unwrap();
    let name = |node: usize| minimum.nodes[node].name.name.as_str();
    let edges = minimum
        .edges
        .iter()
        .map(|it| format!("{} {} {}", name(it.from), name(it.to), it.labels.join(", ")));
    assert_eq!(Vec::from_iter(edges), ["s s otherwise", "s u when a", "u u {}", "other u {a}"]);
}

#[test]
fn the_witness_of_a_merge_is_played_with_inputs() {
    let (file, cursor) = file_at(
        "machine Source { initial state s emits {a} s -> s }
         machine Lamp { initial state off emits {dark} state on emits {lit} off -> on when a and go off -> off otherwise on -> on }
         arena $0A { inputs {go} node Source node Fed, Unfed: Lamp Source -> Fed }",
    );
    let found = witness(&file, cursor, &Budget::default()).unwrap().unwrap();
    let (step, states) = found.sides.iter().find_map(|side| side.instead.as_ref()).unwrap();
    let states: Vec<Name> = states.iter().map(|node| node.state).collect();
    expect![[r#"
        Cause: Fed hears Source; Unfed does not.
        Only the arena before the merge can take the last step of this run:
          Step   Inputs  Then emits    Nodes
          start          a, dark       Source: s, Fed: off, Unfed: off
          1      go      a, dark, lit  Fed → on
        In its place, the merged arena can take one that does not emit dark.
        {go} / {a lit}: s on
    "#]]
    .assert_eq(&format!("{}\n{}: {}\n", found.lines.join("\n"), observed(step), joined(&states)));
}

#[test]
fn the_run_is_of_the_nearest_assertion_that_fails() {
    let text = "
        machine M { initial state s emits {a, b, c} s -> s }
        arena First { inputs {} node M assert never a }
        arena Second { inputs {} node M assert always a assert never b assert never c }
        arena Third { inputs {} node M assert always c }";
    for (place, title) in [
        ("never $0c", "never c fails"),
        ("always $0a", "never b fails"),
        ("$0Third", "never a fails"),
        ("$0machine", "never a fails"),
    ] {
        let (file, cursor) = file_at(&text.replace(&place.replace("$0", ""), place));
        assert_eq!(failing_run(&file, cursor, &Budget::default()).unwrap().unwrap().title, title);
    }
    let (file, cursor) = file_at(&example("crossing", "$0Crossing"));
    assert!(failing_run(&file, cursor, &Budget::default()).unwrap().is_none());
}

#[test]
fn a_long_run_keeps_its_end_and_as_much_of_its_loop_as_it_may() {
    for (back_to, expected) in [(2_490, MOST_MOMENTS), (2_001, 500), (7, MOST_MOMENTS_OF_A_LOOP)] {
        let chain: String =
            (0..2_500).map(|n| format!("state s{n} s{n} -> s{}\n", n + 1)).collect();
        let (file, cursor) = file_at(&format!(
            "machine M {{ initial {chain} state s2500 s2500 -> s{back_to} state z emits {{z}} }}
             arena $0A {{ inputs {{}} node M assert eventually z }}"
        ));
        let run = failing_run(&file, cursor, &Budget::default()).unwrap().unwrap();
        assert_eq!(
            (run.first_moment + expected, run.moments.len(), run.loop_start),
            (2_501, expected, Some(back_to))
        );
        assert!(run.moments[0].line.is_none() || run.first_moment == back_to);
        for moment in run.moments.iter().filter(|moment| moment.line.is_some()) {
            assert!(run.lines[moment.line.unwrap()].ends_with(moment.states[0].state.as_str()));
        }
        assert_eq!(run.moments.last().unwrap().line, Some(run.lines.len() - 1));
    }
}
