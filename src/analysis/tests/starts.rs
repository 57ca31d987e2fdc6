use expect_test::expect;

use super::{check, describe};
use crate::analysis::{Stage, Target, fixture};

const LINE: &str = "machine L {
  initial state a  state b emits {x}  state c emits {x}  state end
  a -> a  b -> c  c -> b
}\n";

#[test]
fn a_start_makes_another_instance_in_an_open_arena_too() {
    check(
        &format!(
            "{LINE}arena A {{ node p: L  node q: L starts a  node r: L starts b  node L starts c }}"
        ),
        expect![[r#"
            2 [end] unreachable-state: state `end` is unreachable
            1 [L] redundant-states: machine `L` has bisimilar states: 2 would do for its 4
            5 [q] mergeable: `p`, `q` can be merged (behavior preserved) (the first node of the class 121..122)
            5 [L] mergeable: `r`, `L` can be merged (behavior preserved) (the first node of the class 152..153)
        "#]],
    );
}

#[test]
fn a_state_that_only_a_start_reaches_is_checked_like_any_other() {
    check(
        &format!("{LINE}arena A {{ node p: L starts end }}"),
        expect![[r#"
        2 [b] unreachable-state: state `b` is unreachable
        2 [c] unreachable-state: state `c` is unreachable
        2 [end] dead-end: state `end` has no transition, so reaching it halts the whole arena
    "#]],
    );
}

#[test]
fn a_start_must_be_a_state_of_each_machine() {
    let text = "import \"lib.arena\"
machine M { initial state s  s -> s }
machine Broken { initial state s  stat t  s -> s }
arena A { node L, M starts b }
arena B { node Broken starts t  node Missing starts t }
arena C { node L starts b }
//- lib.arena\n";
    let file = fixture::file(&format!("{text}{LINE}"));
    expect![[r#"
        3 [stat] syntax: expected `emits` or the end of the statement, found `stat`
        4 [b] undeclared-state: `b` is not a state of `M`
        5 [Missing] undeclared-machine: no machine `Missing` is declared or imported
        2 [M] equivalent-machines: machine `M` is bisimilar to `L` (the bisimilar machine lib.arena8..9)
    "#]].assert_eq(&describe(&file));
    assert_eq!(
        file.arenas().map(|it| it.model().is_some()).collect::<Vec<_>>(),
        [false, false, true]
    );
}

#[test]
fn a_broken_node_still_keeps_its_start_reachable() {
    let file =
        fixture::file(&format!("{LINE}arena A {{ node p: L(, starts b\n node q: L starts end }}"));
    let codes: Vec<_> = file.diagnostics(Stage::Checks).iter().map(|it| it.code.as_str()).collect();
    assert_eq!(codes, ["syntax", "dead-end"]);
}

#[test]
fn a_start_refers_to_its_state() {
    let (file, offset) =
        fixture::file_at(&format!("{LINE}arena A {{ node p: L  node L starts $0c }}"));
    let Some((_, Target::State(machine, state))) = file.target_at(offset) else { panic!() };
    assert_eq!(file.start_states(machine), [state]);
    let arena = file.arenas().next().unwrap();
    assert_eq!([0, 1].map(|node| arena.start_of(node.into())), [None, Some(state)]);
    assert_eq!(arena.model().unwrap().to_arena().machine_of(1.into()).initial, [2]);
}
