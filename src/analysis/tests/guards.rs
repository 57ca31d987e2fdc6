//! Random closed models as text, against what the manual says that the text means.

use fastrand::Rng;

use crate::analysis::{Problem, Stage, fixture};
use crate::reduction::testing::for_seeds;
use crate::reduction::{NodeId, StateId};
use crate::syntax::random::pick;
use crate::text::NameKey;

/// The last two are the machine's parameters.
const NAMES: [&str; 4] = ["a", "b", "p", "q"];

/// Its text, and for each subset of [`NAMES`] a bit that says whether it holds.
fn guard(rng: &mut Rng, depth: usize) -> (String, u16) {
    let (name, kind) = (rng.usize(..4), if depth == 0 { 0 } else { rng.u8(..4) });
    if kind == 0 {
        return (NAMES[name].into(), [0xaaaa, 0xcccc, 0xf0f0, 0xff00][name]);
    }
    let [(left, a), (right, b)] = [(); 2].map(|()| guard(rng, depth - 1));
    match kind {
        1 => (format!("not {left}"), !a),
        2 => (format!("({left} and {right})"), a & b),
        _ => (format!("({left} or {right})"), a | b),
    }
}

#[test]
fn lowering_gives_each_transition_its_meaning_and_each_node_its_class() {
    let mut with_equal_arguments = 0;
    for_seeds(400, |rng| {
        let mut text = "machine M(p, q) { initial state 0  state 1  state 2 emits {a}\n".to_owned();
        // None stands for `otherwise`.
        let mut transitions: Vec<(usize, Option<u16>)> = Vec::new();
        for _ in 0..rng.usize(2..7) {
            let [(first, a), (second, b)] = [(); 2].map(|()| guard(rng, 0));
            let (condition, table) = match rng.u8(..8) {
                0 => (String::new(), Some(u16::MAX)),
                1 => (format!("on {{{first}, {second}}}"), Some(a & b)),
                2 | 3 => ("otherwise".to_owned(), None),
                _ => Some(guard(rng, 2))
                    .map(|(it, table)| (format!("when {it}"), Some(table)))
                    .unwrap(),
            };
            transitions.push((rng.usize(..3), table));
            text +=
                &format!("{} -> {} {condition}\n", transitions.last().unwrap().0, rng.usize(..3));
        }
        text += "} arena A { inputs {b}\n";
        let nodes: Vec<_> = (0..5)
            .map(|_| (rng.usize(..2), rng.usize(..2), pick(rng, &[None, Some(1), Some(2)])))
            .collect();
        for (node, (p, q, start)) in nodes.iter().enumerate() {
            let start = start.map_or(String::new(), |state| format!("starts {state}"));
            text += &format!("node {node}: M({}, {}) {start}\n", NAMES[*p], NAMES[*q]);
        }
        let file = fixture::file(&(text.clone() + "}"));
        let model = file.arenas().next().unwrap().model().unwrap();
        let arena = model.to_arena();
        assert_eq!(*model.classes(), arena.classes(), "{text}");

        let mut unheard = Vec::new();
        for (node, &(p, q, start)) in NodeId::range(5).zip(&nodes) {
            let machine = arena.machine_of(node);
            assert_eq!(machine.initial, [StateId::new(start.unwrap_or(0))]);
            with_equal_arguments += usize::from(p == q);
            for present in 0..4_usize {
                let subset = present | (present >> p & 1) << 2 | (present >> q & 1) << 3;
                let holds = |table: Option<u16>| table.map(|table| table >> subset & 1 == 1);
                let is_present =
                    |key: NameKey| present >> usize::from(key.name().as_str() == "b") & 1 == 1;
                for (&(from, table), lowered) in transitions.iter().zip(&machine.transitions) {
                    let is_last_resort =
                        || !transitions.iter().any(|it| it.0 == from && holds(it.1) == Some(true));
                    let expected = holds(table).unwrap_or_else(is_last_resort);
                    assert_eq!(machine.is_enabled(lowered.label, is_present), expected, "{text}");
                }
            }
            let body = text.split_once('\n').unwrap().1.split("} arena").next().unwrap();
            let reads =
                |name| body.split(|char: char| !char.is_alphabetic()).any(|word| word == name);
            unheard.extend(
                (reads("a") || p == 0 && reads("p") || q == 0 && reads("q"))
                    .then(|| node.raw().to_string()),
            );
        }
        let found = file.diagnostics(Stage::Checks).into_iter().filter_map(|it| match it.problem {
            Problem::UnheardSymbol { node, .. } => Some(node.as_str()),
            _ => None,
        });
        assert_eq!(found.collect::<Vec<_>>(), unheard, "{text}");
    });
    assert!(with_equal_arguments > 100);
}

#[test]
fn equal_arguments_can_make_two_guards_one_function() {
    let file = fixture::file(
        "machine Two(p, q) { initial state s  state t  s -> t when p or q  t -> s when q }
machine One { initial state s  s -> s on {x} }
arena A { inputs {x, y}  node same: Two(x, x)  node other: Two(y, x)  node One }",
    );
    assert_eq!(file.arenas().next().unwrap().model().unwrap().groups(), [[0, 2]]);
}
