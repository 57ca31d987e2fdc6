use std::collections::BTreeSet;

use super::*;
use crate::reduction::testing::{for_seeds, naive, random};
use crate::reduction::{
    Bitwise, Machine, Partition, SetTable, Symbol, Transition, machine_classes,
};

const SYMBOLS: usize = 3;

/// For each subset of the symbols, whether the guard holds.
fn truth_table(guard: &Guard) -> Vec<bool> {
    (0..1 << SYMBOLS).map(|subset| guard.holds(|s| subset >> s.index() & 1 == 1)).collect()
}

/// The machine without guards in which a label names the rows of its truth table that are true.
fn tabulated(machine: &Machine) -> Machine {
    let mut table = SetTable::default();
    let outputs =
        machine.outputs.iter().map(|&set| table.intern(machine.set(set).iter().copied())).collect();
    let transition = |t: &Transition| {
        let rows = truth_table(&machine.condition(t.label)).into_iter().enumerate();
        let label = table.intern(rows.filter(|row| row.1).map(|(row, _)| Symbol::new(row)));
        Transition { label, ..*t }
    };
    let transitions = machine.transitions.iter().map(transition).collect();
    Machine { sets: table.into_sets(), outputs, initial: machine.initial.clone(), transitions }
}

#[test]
fn guards_share_a_function_exactly_when_their_truth_tables_agree() {
    let mut conjunctions = BTreeSet::new();
    for_seeds(100, |rng| {
        let guards: Vec<Guard> = (0..30).map(|_| random::guard(rng, SYMBOLS, 6)).collect();
        let mut functions = Functions::default();
        let found: Vec<_> = guards.iter().map(|guard| functions.intern(guard)).collect();
        let expected: Partition = Partition::by_key(guards.iter().map(truth_table));
        assert_eq!(Partition::by_key(&found), expected);
        for (guard, function) in guards.iter().zip(found) {
            if let Function::AllOf(symbols) = function {
                assert_eq!(truth_table(guard), truth_table(&Guard::all_of(&symbols)));
                conjunctions.insert(symbols.len());
            }
        }
    });
    assert_eq!(conjunctions.len(), SYMBOLS + 1);
}

#[test]
fn wide_guards_that_differ_in_one_assignment_are_told_apart() {
    let cube = |absent: usize| {
        Guard::all(Symbol::range(200).map(|s| Guard::literal(s, s.index() % 2 == 0 && s != absent)))
    };
    let reversed =
        Guard::all(Symbol::range(200).rev().map(|s| Guard::literal(s, s.index() % 2 == 0)));
    let mut functions = Functions::default();
    let [first, second, third] = [cube(1), cube(2), reversed].map(|g| functions.intern(&g));
    assert_ne!(first, second);
    assert_eq!(first, third);
}

#[test]
fn a_guard_of_any_depth_is_evaluated() {
    let mut terms = vec![Term::Symbol(Symbol::FIRST); 200_000];
    terms.extend(std::iter::repeat_n(Term::And, 199_999));
    let function = Functions::default().intern(&Guard::from_postfix(terms));
    assert_eq!(function, Function::AllOf([Symbol::FIRST][..].into()));
}

#[test]
fn minima_and_classes_compare_labels_as_functions() {
    let mut equivalent_pairs = 0;
    for_seeds(400, |rng| {
        let first = random::guarded_machine(rng, SYMBOLS, 3);
        let second = random::respelled(rng, &first);
        let collapsed = first.map_symbols(|symbol| symbol.min(Symbol::new(1)));
        let machines = [first, second, collapsed, random::guarded_machine(rng, SYMBOLS, 2)];
        let minima = machines.each_ref().map(|machine| machine.minimize().machine);
        let plain = machines.each_ref().map(tabulated);
        for ((machine, minimum), plain) in machines.iter().zip(&minima).zip(&plain) {
            assert_eq!(machine.state_classes(), plain.state_classes());
            assert!(naive::bisimilar(&tabulated(minimum), plain));
            assert_eq!(minimum.transitions.len(), plain.minimize().machine.transitions.len());
        }
        let found: Partition = machine_classes(&minima);
        for (left, right) in [(0, 1), (0, 2), (0, 3), (2, 3)] {
            let expected = naive::bisimilar(&plain[left], &plain[right]);
            assert_eq!(found.class_of[left] == found.class_of[right], expected);
            equivalent_pairs += usize::from(expected);
        }
    });
    assert!(equivalent_pairs > 400);
}

#[test]
fn joining_chains_in_halves_gives_the_same_value() {
    for_seeds(1_000, |rng| {
        let (guard, words) = (random::guard(rng, SYMBOLS, 12), [0xaa, 0xcc, 0xf0]);
        let word = |_: &mut Bitwise, symbol: Symbol| words[symbol.index()];
        assert_eq!(guard.evaluate_balanced(&mut Bitwise, word), guard.evaluate(&mut Bitwise, word));
    });
}
