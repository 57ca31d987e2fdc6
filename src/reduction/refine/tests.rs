use std::cell::Cell;
use std::collections::BTreeSet;

use fastrand::Rng;

use super::*;
use crate::reduction::testing::for_seeds;
use crate::reduction::{SetId, Transition};

type Partition = super::Partition<StateId>;

thread_local! {
    pub(super) static WORK: Cell<usize> = const { Cell::new(0) };
}

fn step(from: u32, label: u32, to: u32) -> Transition {
    Transition {
        from: StateId::from_raw(from),
        label: SetId::from_raw(label),
        to: StateId::from_raw(to),
    }
}

/// Splits by whole signatures until nothing changes.
fn reference(colors: &[u32], transitions: &[Transition]) -> Partition {
    let mut partition = Partition::by_key(colors);
    loop {
        let mut steps = vec![BTreeSet::new(); colors.len()];
        for t in transitions {
            steps[t.from.index()].insert((t.label, partition.class_of[t.to.index()]));
        }
        let finer = Partition::by_key(partition.class_of.iter().zip(steps));
        if finer == partition {
            return partition;
        }
        partition = finer;
    }
}

/// Copies of a random system, whose transitions each lead into one or more random copies.
fn woven(rng: &mut Rng, size: u32, copies: u32) -> (Vec<u32>, Vec<Transition>) {
    let (colors, labels, degree) = (rng.u32(1..=2), rng.u32(1..=3), rng.u32(1..=3));
    let (deep, hubs) = (rng.bool(), rng.bool());
    let palette: Vec<u32> = (0..size).map(|_| u32::MAX - rng.u32(..8).min(colors - 1)).collect();
    let mut transitions = Vec::new();
    for from in 0..size {
        let hub = hubs && rng.u8(..10) == 0;
        for _ in 0..if hub { 20 } else { rng.u32(u32::from(deep)..=degree) } {
            let label = rng.u32(..labels) << 30;
            let to = if deep && !hub { from + rng.u32(1..3) } else { rng.u32(..size) };
            for copy in (0..copies).filter(|_| to < size) {
                for _ in 0..rng.u8(1..=2) {
                    transitions.push(step(
                        copy * size + from,
                        label,
                        rng.u32(..copies) * size + to,
                    ));
                }
            }
        }
    }
    (palette.repeat(copies as usize), transitions)
}

fn small_system(rng: &mut Rng) -> (Vec<u32>, Vec<Transition>) {
    let (size, copies) = (rng.u32(..30), rng.u32(1..=3));
    let (colors, mut transitions) = woven(rng, size, copies);
    rng.shuffle(&mut transitions);
    transitions.truncate(transitions.len().saturating_sub(rng.usize(..3)));
    if rng.bool() {
        transitions.sort_by_key(|t| t.from);
    }
    (colors, transitions)
}

#[test]
fn each_method_agrees_with_the_reference() {
    for_seeds(2_000, |rng| {
        let (colors, transitions) = small_system(rng);
        let expected = reference(&colors, &transitions);
        assert_eq!(refine(&colors, &transitions), expected);

        let (graph, by_color) =
            (Adjacency::new(colors.len(), &transitions), Partition::by_key(&colors));
        assert!(sweeps::is_bisimulation(&graph, &expected));
        assert_eq!(sweeps::is_bisimulation(&graph, &by_color), by_color == expected);
        assert_eq!(splitters::finish(graph, by_color), expected);
    });
}

#[test]
fn chains_never_part_bisimilar_states() {
    let mut looked_ahead = 0;
    for_seeds(2_000, |rng| {
        let states = rng.u32(1..40);
        let mut transitions = Vec::new();
        for from in 0..states {
            for _ in 0..if rng.u8(..15) == 0 { rng.u8(..3) } else { 1 } {
                let to = if rng.u8(..4) == 0 { rng.u32(..states) } else { (from + 1) % states };
                transitions.push(step(from, u32::from(rng.u8(..8) == 0), to));
            }
        }
        let colors: Vec<u32> = (0..states).map(|_| u32::from(rng.u8(..10) == 0)).collect();
        let expected = reference(&colors, &transitions);
        assert_eq!(refine(&colors, &transitions), expected);

        let graph = Adjacency::new(colors.len(), &transitions);
        if let Some(hashes) = chains::hashes(&graph, &Partition::by_key(&colors), sweeps::mix) {
            assert_eq!(Partition::by_key(expected.class_of.iter().zip(hashes)), expected);
            looked_ahead += 1;
        }
    });
    assert!(looked_ahead > 100);
}

#[test]
fn equal_hashes_decide_nothing() {
    for_seeds(500, |rng| {
        let (colors, transitions) = small_system(rng);
        let mask = rng.u32(..4);
        let found = refine_with_hash(Partition::by_key(&colors), &transitions, |step| {
            sweeps::mix(step) & mask
        });
        assert_eq!(found, reference(&colors, &transitions));
    });
}

#[test]
fn any_number_of_threads_finds_the_same_classes() {
    let rng = &mut Rng::with_seed(1);
    let (size, copies) = (200, 200);
    let pattern: Vec<_> =
        (0..3 * size).map(|i| step(i / 3, rng.u32(..3), rng.u32(..size))).collect();
    let mut transitions = Vec::new();
    for (copy, t) in (0..copies).flat_map(|copy| pattern.iter().map(move |t| (copy, t))) {
        transitions.push(step(
            copy * size + t.from.raw(),
            t.label.raw(),
            rng.u32(..copies) * size + t.to.raw(),
        ));
    }
    assert!(transitions.len() >= sweeps::MIN_PARALLEL_EDGES);
    let colors = vec![0; (size * copies) as usize];
    let expected =
        reference(&colors[..size as usize], &pattern).class_of.raw.repeat(copies as usize);
    for threads in [1, 2, 5] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        assert!(pool.install(|| refine(&colors, &transitions)).class_of == expected);
        let blind =
            pool.install(|| refine_with_hash(Partition::by_key(&colors), &transitions, |_| 0));
        assert!(blind.class_of == expected);
    }
}

fn chain(length: u32) -> Vec<Transition> {
    (1..length).map(|state| step(state - 1, 0, state)).collect()
}

/// The last two states point at every state of a chain.
fn hubs(states: u32) -> Vec<Transition> {
    let length = states - 2;
    let spokes = (length..states).flat_map(|hub| (0..length).map(move |to| step(hub, 0, to)));
    chain(length).into_iter().chain(spokes).collect()
}

/// The worst case of refinement by the smaller half, if `states` is a Fibonacci number.
fn fibonacci_ring(states: u32) -> Vec<Transition> {
    let mut word = vec![0];
    while word.len() < states as usize {
        word = word
            .iter()
            .flat_map(|&letter| if letter == 0 { vec![0, 1] } else { vec![0] })
            .collect();
    }
    (0..states).map(|state| step(state, word[state as usize], (state + 1) % states)).collect()
}

#[test]
fn work_is_within_m_log_n_under_any_numbering() {
    let states = 10_946;
    let reversed = |t: &Transition| Transition { from: t.to, to: t.from, ..*t };
    let families = [
        ("chain", chain(states), states),
        ("hubs", hubs(states), states - 1),
        ("sinks", hubs(states).iter().map(reversed).collect(), states - 1),
        ("ring", fibonacci_ring(states), states),
    ];
    let forward: Vec<u32> = (0..states).collect();
    let mut numberings = vec![forward; 4];
    numberings[1].reverse();
    numberings[2].rotate_left(2);
    Rng::with_seed(1).shuffle(&mut numberings[3]);
    for (name, transitions, classes) in families {
        for ids in &numberings {
            let renumber =
                |t: &Transition| step(ids[t.from.index()], t.label.raw(), ids[t.to.index()]);
            let transitions: Vec<_> = transitions.iter().map(renumber).collect();
            let colors = vec![0; ids.len()];
            let size = ids.len() + transitions.len();
            let check = |found: Partition| {
                assert_eq!(found.count, classes as usize, "{name}");
                let (work, bound) = (WORK.take(), 2 * size * states.ilog2() as usize);
                assert!((size..bound).contains(&work), "{name}: {work} of {bound}");
            };
            check(refine(&colors, &transitions));
            check(splitters::finish(
                Adjacency::new(ids.len(), &transitions),
                Partition::by_key(&colors),
            ));
        }
    }
}
