//! Models for the tests: random ones that are rich in twins, and a few made to measure.

use std::sync::Arc;

use fastrand::Rng;

use crate::reduction::behavior::table::sorted;
use crate::reduction::testing::random;
use crate::reduction::{Arena, Link, Machine, Merge, NodeId, SetTable, Symbol, Transition};

/// State 0 is the initial one.
pub(super) fn machine(outputs: &[&[Symbol]], steps: &[(u32, &[Symbol], u32)]) -> Machine {
    let mut sets = SetTable::default();
    let mut set = |symbols: &[Symbol]| sets.intern(symbols.iter().copied());
    let outputs = outputs.iter().map(|output| set(output)).collect();
    let transitions =
        steps.iter().map(|&(from, label, to)| Transition { from, label: set(label), to }).collect();
    Machine { sets: sets.into_sets(), outputs, initial: vec![0], transitions }
}

pub(super) fn coin(toss: Symbol, heads: Symbol, tails: Symbol) -> Machine {
    machine(
        &[&[], &[heads], &[tails]],
        &[(0, &[toss], 1), (0, &[toss], 2), (1, &[], 0), (2, &[], 0)],
    )
}

/// Choice-free: it reads one symbol at every step, and emits another at every second.
pub(super) fn relay(reads: Symbol, emits: Symbol) -> Machine {
    machine(&[&[emits], &[]], &[(0, &[reads], 1), (1, &[reads], 0)])
}

pub(super) fn arena(
    machines: impl IntoIterator<Item = Machine>,
    nodes: impl IntoIterator<Item = u32>,
    links: impl IntoIterator<Item = (NodeId, NodeId)>,
) -> Arena {
    Arena {
        machines: machines.into_iter().map(Arc::new).collect(),
        nodes: nodes.into_iter().collect(),
        links: sorted(links.into_iter().map(|(from, to)| Link { from, to })),
    }
}

pub(super) fn merged(arena: &Arena, groups: &[Vec<NodeId>]) -> Arena {
    arena.merged(&Merge::new(arena.nodes.len(), &arena.links, groups))
}

/// An arena with something to merge, small enough to expand plainly. Twins may hear other nodes
/// than their original does, may be heard by the same, and may link to it.
pub(super) fn with_twins(rng: &mut Rng) -> Arena {
    loop {
        let mut arena = random::arena(rng, 4, 3);
        if rng.bool() {
            // Machines that share fewer symbols hide less of each other.
            for machine in &mut arena.machines {
                let shift = rng.u32(..4);
                *machine = Arc::new(machine.map_symbols(|symbol| symbol + shift));
            }
        }
        let mut original = 0;
        for _ in 0..rng.usize(1..=5) {
            if rng.bool() {
                original = rng.u32(..arena.nodes.len() as u32);
            }
            add_twin(rng, &mut arena, original);
        }
        let moves = |node| {
            let machine = arena.machine_of(node);
            let reachable = machine.reachable();
            machine.transitions.iter().filter(|t| reachable[t.from as usize]).count().max(1)
        };
        let size: usize = (0..arena.nodes.len() as NodeId).map(moves).product();
        if size <= 1_100 && !arena.classes().groups().is_empty() {
            return arena;
        }
    }
}

fn add_twin(rng: &mut Rng, arena: &mut Arena, original: NodeId) {
    let twin = arena.nodes.len() as NodeId;
    arena.nodes.push(arena.nodes[original as usize]);
    let mut links = arena.links.clone();
    let hears_the_same = rng.u8(..3) > 0;
    for &Link { from, to } in &arena.links {
        if from == original {
            links.push(Link { from: twin, to });
        }
        if to == original && (hears_the_same || rng.bool()) {
            links.push(Link { from, to: twin });
        }
    }
    if rng.u8(..6) == 0 {
        links.extend([Link { from: original, to: twin }, Link { from: twin, to: original }]);
    }
    arena.links = sorted(links);
}
