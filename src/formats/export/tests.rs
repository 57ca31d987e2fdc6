use rustc_hash::FxHashSet;

use super::identifiers::identifiers;
use super::quantifier::{Part, exists};
use crate::reduction::testing::{for_seeds, random};
use crate::reduction::{Guard, Symbol};
use crate::text::Name;

fn value_of(formulas: &[Guard<Part<Symbol>>], is_present: impl Fn(Symbol) -> bool) -> bool {
    let mut values: Vec<bool> = Vec::new();
    for formula in formulas {
        values.push(formula.holds(|part| match part {
            Part::Symbol(symbol) => is_present(symbol),
            Part::Shared(index) => values[index],
        }));
    }
    values[formulas.len() - 1]
}

#[test]
fn eliminating_variables_agrees_with_trying_them_all() {
    let mut answers = FxHashSet::default();
    for_seeds(300, |rng| {
        let guards: Vec<_> = (0..rng.usize(..4)).map(|_| random::guard(rng, 6, 6)).collect();
        let formulas = exists(&guards, &|symbol| (symbol.index() < 3).then_some(symbol.index()));
        let formulas = formulas.unwrap();
        for others in (0..64).step_by(8) {
            let holds =
                |bits: usize| guards.iter().all(|it| it.holds(|s| bits >> s.index() & 1 == 1));
            let expected = (0..8).any(|variables| holds(others | variables));
            let found = value_of(&formulas, |symbol| {
                assert!(symbol.index() >= 3);
                others >> symbol.index() & 1 == 1
            });
            assert_eq!(found, expected, "{guards:?}");
            answers.insert((found, formulas.len() > 1));
        }
    });
    assert_eq!(answers.len(), 4);
}

#[test]
fn a_ring_of_guards_gives_a_formula_of_linear_size() {
    const COUNT: usize = 200;
    let literal = |index: usize, is_present| Guard::literal(Symbol::new(index), is_present);
    let guard = |at: usize| {
        let next = (at + 1) % COUNT;
        let same = |value| {
            Guard::all([literal(at, value), literal(next, value), literal(COUNT + at, value)])
        };
        Guard::any([same(true), same(false), literal(2 * COUNT + at, true)])
    };
    let guards: Vec<_> = (0..COUNT).map(guard).collect();
    let formulas =
        exists(&guards, &|symbol| Some(symbol.index()).filter(|&at| at < COUNT)).unwrap();
    assert!(formulas.iter().map(|formula| formula.terms().len()).sum::<usize>() < 100 * COUNT);
}

#[test]
fn identifiers_stay_apart_and_plain_names_stay_as_they_are() {
    let check = |names: &[&str], expected: &[&str]| {
        let found = identifiers(names.iter().map(|name| Name::new(name)), |it| it);
        assert_eq!(Vec::from_iter(names.iter().map(|name| &found[&Name::new(name)])), expected);
    };
    check(&["a b", "a_b", "é", "e", "", "a_b"], &["a_b_2", "a_b", "e_3", "e", "_", "a_b"]);
    check(&["TGFα", "TGFβ", "NF-κB", "Ωµς"], &["TGFalpha", "TGFbeta", "NF_kappaB", "Omegamusigma"]);
    check(&["CD4+", "CD4-", "Ca²⁺", "ген", "基"], &["CD4_plus", "CD4_minus", "Ca2_", "gen", "Ji"]);
}
