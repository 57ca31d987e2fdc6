//! Generated transition systems of any number of states.

use fastrand::Rng;

use super::system::System;

type Generator = fn(u32) -> System<'static>;

pub struct Family {
    pub name: &'static str,
    pub system: Generator,
    /// Where it follows from the construction.
    pub quotient: Option<Generator>,
}

pub const FAMILIES: [Family; 6] = [
    Family { name: "Chain", system: chain, quotient: Some(chain) },
    Family { name: "Random", system: random, quotient: None },
    Family { name: "Interwoven copies", system: copies, quotient: None },
    Family { name: "Fibonacci ring", system: fibonacci_ring, quotient: Some(fibonacci_ring) },
    Family { name: "Hubs first", system: |n| hubs(n - 2, 2, true), quotient: Some(one_hub) },
    Family { name: "Hubs last", system: |n| hubs(n - 2, 2, false), quotient: Some(one_hub) },
];

const LABELS: [&str; 4] = ["a", "b", "c", "d"];
const DEGREE: u32 = 5;
const COPIED_STATES: u32 = 1_000;

fn chain(states: u32) -> System<'static> {
    System { initial: 0, states, transitions: (1..states).map(|to| (to - 1, "a", to)).collect() }
}

fn random(states: u32) -> System<'static> {
    let mut rng = Rng::with_seed(1);
    let step = |index| (index / DEGREE, LABELS[rng.usize(..LABELS.len())], rng.u32(..states));
    System { initial: 0, states, transitions: (0..states * DEGREE).map(step).collect() }
}

/// Copies of one random system, in which each transition leads into any of the copies.
fn copies(states: u32) -> System<'static> {
    let (pattern, mut rng) = (random(COPIED_STATES), Rng::with_seed(2));
    let mut transitions = Vec::new();
    for base in (0..states).step_by(COPIED_STATES as usize) {
        for &(from, label, to) in &pattern.transitions {
            let copy = rng.u32(..states / COPIED_STATES);
            transitions.push((base + from, label, copy * COPIED_STATES + to));
        }
    }
    System { initial: 0, states, transitions }
}

fn fibonacci_ring(states: u32) -> System<'static> {
    let (mut word, mut previous) = (vec!["a", "b"], 1);
    while word.len() < states as usize {
        let length = word.len();
        word.extend_from_within(..previous);
        previous = length;
    }
    let transitions = (0..states).zip(word).map(|(from, label)| (from, label, (from + 1) % states));
    System { initial: 0, states, transitions: transitions.collect() }
}

/// A chain, and hubs that point at each of its states. The first hub is initial.
fn hubs(length: u32, count: u32, numbered_first: bool) -> System<'static> {
    let (first_hub, head) = if numbered_first { (0, count) } else { (length, 0) };
    let mut transitions: Vec<_> = (head + 1..head + length).map(|to| (to - 1, "a", to)).collect();
    for hub in first_hub..first_hub + count {
        transitions.extend((head..head + length).map(|to| (hub, "a", to)));
    }
    transitions.sort_by_key(|&(from, _, _)| from);
    System { initial: first_hub, states: length + count, transitions }
}

fn one_hub(states: u32) -> System<'static> {
    hubs(states - 2, 1, true)
}
