//! Models for the tests: random ones that are rich in twins, and a few made to measure.

use std::sync::Arc;

use fastrand::Rng;

use crate::behavior::{Budget, Cancelled, MergeChecker, Verdict};
use crate::reduction::testing::{ids, random};
use crate::reduction::{
    Arena, Link, Machine, Merge, NodeId, SetTable, StateId, Symbol, Transition, sorted,
};

/// State 0 is the initial one.
pub(super) fn machine(outputs: &[&[u32]], steps: &[(u32, &[u32], u32)]) -> Machine {
    let mut sets = SetTable::default();
    let mut set = |symbols: &[u32]| sets.intern(symbols.iter().copied().map(Symbol::from_raw));
    let outputs = outputs.iter().map(|output| set(output)).collect();
    let transitions = steps
        .iter()
        .map(|&(from, label, to)| Transition {
            from: StateId::from_raw(from),
            label: set(label),
            to: StateId::from_raw(to),
        })
        .collect();
    Machine { sets: sets.into_sets(), outputs, initial: ids([0]), transitions }
}

pub(super) fn coin(toss: u32, heads: u32, tails: u32) -> Machine {
    machine(
        &[&[], &[heads], &[tails]],
        &[(0, &[toss], 1), (0, &[toss], 2), (1, &[], 0), (2, &[], 0)],
    )
}

/// Choice-free: it reads one symbol at every step, and emits another at every second.
pub(super) fn relay(reads: u32, emits: u32) -> Machine {
    machine(&[&[emits], &[]], &[(0, &[reads], 1), (1, &[reads], 0)])
}

pub(super) fn arena(
    machines: impl IntoIterator<Item = Machine>,
    nodes: impl IntoIterator<Item = u32>,
    links: impl IntoIterator<Item = (u32, u32)>,
) -> Arena {
    Arena {
        machines: machines.into_iter().map(Arc::new).collect(),
        nodes: ids(nodes),
        links: sorted(
            links
                .into_iter()
                .map(|(from, to)| Link { from: NodeId::from_raw(from), to: NodeId::from_raw(to) }),
        ),
    }
}

pub(super) fn merged(arena: &Arena, groups: &[Vec<NodeId>]) -> Arena {
    arena.merged(&Merge::new(arena.nodes.len(), &arena.links, groups))
}

/// Of each class, on its share of the budget.
pub(super) fn each_verdict(arena: &Arena, budget: &Budget) -> Result<Vec<Verdict>, Cancelled> {
    let (checker, classes) = (MergeChecker::of_open(arena), arena.classes().groups());
    let share = |index| budget.for_class(index, classes.len());
    classes.iter().enumerate().map(|(at, class)| checker.any_verdict(class, &share(at))).collect()
}

/// An arena with something to merge, small enough to expand plainly.
pub(super) fn with_twins(rng: &mut Rng) -> Arena {
    loop {
        let arena = if rng.u8(..3) == 0 { doubled(rng) } else { twinned(rng) };
        let moves = |node| {
            let machine = arena.machine_of(node);
            let reachable = machine.reachable();
            machine.transitions.iter().filter(|t| reachable[t.from]).count().max(1)
        };
        let size: usize = arena.nodes.indices().map(moves).product();
        if size <= 1_100 && !arena.classes().groups().is_empty() {
            return arena;
        }
    }
}

/// Twins may hear other nodes than their original does, are heard by the same, and may link to it.
fn twinned(rng: &mut Rng) -> Arena {
    let mut arena = random::arena(rng, 4, 3);
    if rng.bool() {
        // Machines that share fewer symbols hide less of each other.
        for machine in &mut arena.machines {
            let shift = rng.u32(..4) as usize;
            *machine = Arc::new(machine.map_symbols(|symbol| symbol + shift));
        }
    }
    let mut original = NodeId::FIRST;
    for _ in 0..rng.usize(1..=5) {
        if rng.bool() {
            original = random::id(rng, arena.nodes.len());
        }
        add_twin(rng, &mut arena, original);
    }
    arena
}

/// Emits `symbols` or nothing, as it likes. Two of it behave as one, unless they are heard apart.
pub(super) fn blinker(symbols: &[u32]) -> Machine {
    machine(&[&[], symbols], &[(0, &[], 0), (0, &[], 1), (1, &[], 0), (1, &[], 1)])
}

/// Twins talk to different members of a class. The machines are such that a merge is harmless by
/// itself, and only shows in what others hear.
fn doubled(rng: &mut Rng) -> Arena {
    let simple = |rng: &mut Rng| {
        let symbols = [&[0][..], &[1], &[0, 1]][rng.usize(..3)];
        match rng.u8(..7) {
            0..3 => blinker(symbols),
            3..5 => machine(&[&[]], &[(0, symbols, 0)]),
            5 => machine(&[&[]], &[(0, symbols, 0), (0, &[], 0)]),
            _ => machine(&[symbols], &[(0, &[], 0)]),
        }
    };
    let machines: Vec<Machine> = (0..rng.usize(2..=4)).map(|_| simple(rng)).collect();
    let nodes: Vec<u32> =
        (0..machines.len() as u32).flat_map(|m| vec![m; rng.usize(1..=2)]).collect();
    let copies = |machine: NodeId| {
        (0..).zip(&nodes).filter(move |(_, m)| **m == machine.raw()).map(|(n, _)| n)
    };
    let mut links = Vec::new();
    for link in random::links(rng, machines.len()) {
        for from in copies(link.from) {
            let mut targets: Vec<u32> = copies(link.to).collect();
            rng.shuffle(&mut targets);
            targets.truncate(rng.usize(1..=2));
            links.extend(targets.into_iter().map(|to| (from, to)));
        }
    }
    arena(machines, nodes, links)
}

fn add_twin(rng: &mut Rng, arena: &mut Arena, original: NodeId) {
    let twin = arena.nodes.push(arena.nodes[original]);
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
