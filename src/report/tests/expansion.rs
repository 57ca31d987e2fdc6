use super::arena;
use crate::analysis::{Subject, fixture};
use crate::behavior::{Budget, Scope};

#[test]
fn long_tuples_give_way_to_numbers() {
    let file = fixture::file(&format!(
        "machine M {{ initial state {0} state b {0} -> b }} arena A {{ node L, R: M }}",
        "a".repeat(50)
    ));
    let subject = Subject::arena(arena(&file, "A")).unwrap();
    let expansion = subject.expand(Scope::Reachable, false, &Budget::default()).unwrap();
    assert_eq!(expansion.state_names(), ["s0", "s1"]);
}

#[test]
fn a_minimized_state_is_named_after_its_first_tuple() {
    let file = fixture::file(&fixture::example("coins"));
    let subject = Subject::arena(arena(&file, "Before")).unwrap();
    let expansion = subject.expand(Scope::Reachable, true, &Budget::default()).unwrap();
    assert_eq!(expansion.state_names(), ["air_air", "heads_heads", "heads_tails", "tails_tails"]);
}
