//! Groups against a literal reading of their definition, and merges against plain expansion.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use fastrand::Rng;
use index_vec::{IndexVec, index_vec};

use super::*;
use crate::behavior::Budget;
use crate::behavior::closed::tests::reference::{Plain, Set, subsets};
use crate::reduction::testing::for_seeds;
use crate::reduction::testing::random::{guard, guarded_machine, id, respelled};
use crate::reduction::{
    Arena, ClassId, ClosedArena, Guard, Link, Machine, NodeId, Partition, SetTable, StateId,
    Symbol, Transition, Tuple, sorted,
};

const SYMBOLS: usize = 4;

/// From each state, to one state if a guard holds and else to another.
fn machine(rules: &[(Guard, [StateId; 2])], emitted: &[Vec<Symbol>]) -> Arc<Machine> {
    let (mut sets, mut transitions) = (SetTable::default(), Vec::new());
    for (from, (guard, targets)) in StateId::range(rules.len()).zip(rules) {
        for (guard, &to) in
            [guard.clone(), Guard::otherwise([guard.clone()])].into_iter().zip(targets)
        {
            transitions.push(Transition { from, label: sets.intern_guard(guard), to });
        }
    }
    let outputs = emitted.iter().map(|set| sets.intern(set.iter().copied())).collect();
    Arc::new(Machine {
        sets: sets.into_sets(),
        outputs,
        initial: vec![StateId::FIRST],
        transitions,
    })
}

fn gene(rule: Guard, product: usize) -> Arc<Machine> {
    let rule = (rule, [StateId::new(1), StateId::FIRST]);
    machine(&[rule.clone(), rule], &[vec![], vec![Symbol::new(product)]])
}

/// Most nodes follow one of two sets of rules, each with outputs of its own.
fn random_arena(rng: &mut Rng) -> ClosedArena {
    let rules = [(); 2].map(|()| {
        let count = rng.usize(2..=3).min(rng.usize(2..=3));
        let rule = |_| (guard(rng, SYMBOLS, 2), [id(rng, count), id(rng, count)]);
        (0..count).map(rule).collect::<Vec<_>>()
    });
    let count = rng.usize(2..=5);
    let machine = |_| {
        let rules = &rules[usize::from(rng.u8(..3) == 0)];
        let output = |_| Symbol::range(SYMBOLS).filter(|_| rng.u8(..4) == 0).collect();
        let plain = machine(rules, &rules.iter().map(output).collect::<Vec<_>>());
        match rng.u8(..8) {
            0 => Arc::new(guarded_machine(rng, SYMBOLS, 2)),
            1 | 2 => Arc::new(respelled(rng, &plain)),
            _ => plain,
        }
    };
    let machines: IndexVec<_, _> = (0..count).map(machine).collect();
    let pairs =
        NodeId::range(count).flat_map(|from| NodeId::range(count).map(move |to| Link { from, to }));
    let density = rng.u8(1..8);
    let links = pairs.filter(|link| link.from != link.to && rng.u8(..8) < density).collect();
    let inputs = Symbol::range(SYMBOLS).filter(|_| rng.u8(..3) == 0).collect();
    let outputs = rng.bool().then(|| Symbol::range(SYMBOLS).filter(|_| rng.bool()).collect());
    ClosedArena {
        arena: Arena { nodes: machines.indices().collect(), machines, links },
        inputs,
        outputs,
    }
}

/// States are named by their numbers.
fn network(closed: &ClosedArena) -> Network {
    let names = closed.arena.machines.iter().map(|machine| ClassId::new(machine.state_count()));
    Network::new(closed.clone(), names.collect())
}

fn groups(closed: &ClosedArena) -> Vec<Group> {
    network(closed).groups(&Budget::default()).unwrap().unwrap()
}

/// Tries every tuple of states and every label, again and again.
fn literal_groups(closed: &ClosedArena) -> Vec<Group> {
    let (arena, plain) = (&closed.arena, Plain::new(closed));
    let is_candidate = |machine: &Machine| {
        let has_one_target = |state: StateId, present: &Set| {
            let is_enabled =
                |t: &&Transition| machine.is_enabled(t.label, |it| present.contains(&it));
            let enabled = machine.transitions.iter().filter(|t| t.from == state).filter(is_enabled);
            sorted(enabled.map(|t| t.to)).len() == 1
        };
        let all = subsets(&Symbol::range(SYMBOLS).collect::<Vec<_>>());
        machine.initial.len() == 1
            && machine.outputs.indices().all(|state| all.iter().all(|it| has_one_target(state, it)))
    };
    let mut blocks: Partition<NodeId> = Partition::by_key(arena.nodes.indices().map(|node| {
        let machine = arena.machine_of(node);
        is_candidate(machine).then(|| (machine.state_count(), machine.initial[0])).ok_or(node)
    }));
    loop {
        let mut tuples: Vec<Tuple> = vec![index_vec![StateId::FIRST; arena.nodes.len()]];
        for block in blocks.members() {
            let with = |tuple: &Tuple, state| {
                let mut tuple = tuple.clone();
                block.iter().for_each(|&node| tuple[node] = state);
                tuple
            };
            let states = arena.machine_of(block[0]).outputs.indices();
            tuples = states.flat_map(|it| tuples.iter().map(move |t| with(t, it))).collect();
        }
        let labels = subsets(&closed.inputs);
        let finer = Partition::by_key(blocks.iter().map(|(node, block)| {
            let target = |tuple, label| {
                let first = plain.enabled(tuple, label, node).first().copied();
                first.map(|at| arena.machine_of(node).transitions[at].to)
            };
            let cases = tuples.iter().flat_map(|tuple| labels.iter().map(move |it| (tuple, it)));
            (block, cases.map(|(tuple, label)| target(tuple, label)).collect::<Vec<_>>())
        }));
        if finer == blocks {
            return blocks.groups();
        }
        blocks = finer;
    }
}

/// Whether the plain expansions are bisimilar. The arenas have the same inputs.
pub(crate) fn behave_alike(first: &ClosedArena, second: &ClosedArena) -> bool {
    let sides = [Plain::new(first), Plain::new(second)];
    let states: Vec<(usize, usize)> =
        (0..2).flat_map(|side| (0..sides[side].states.len()).map(move |it| (side, it))).collect();
    let mut colors: Partition = Partition::by_key(states.iter().map(|&(s, it)| sides[s].shown(it)));
    loop {
        let color: BTreeMap<_, _> = states.iter().copied().zip(colors.class_of.clone()).collect();
        let finer = Partition::by_key(states.iter().map(|&(side, state)| {
            let steps = sides[side].steps[state].iter();
            let steps = steps.map(|(to, label)| (label, color[&(side, *to)]));
            (color[&(side, state)], steps.collect::<BTreeSet<_>>())
        }));
        if finer.count == colors.count {
            let starts =
                |side: usize| sorted((0..sides[side].initial_count).map(|it| color[&(side, it)]));
            return starts(0) == starts(1);
        }
        colors = finer;
    }
}

#[test]
fn groups_follow_the_definition_and_are_always_in_one_state() {
    let mut found = 0;
    for_seeds(500, |rng| {
        let closed = random_arena(rng);
        let groups = groups(&closed);
        assert_eq!(groups, literal_groups(&closed), "{closed:?}");
        for state in Plain::new(&closed).states {
            assert!(
                groups.iter().all(|group| group.iter().all(|&it| state[it] == state[group[0]]))
            );
        }
        found += groups.len();
    });
    assert!(found > 150, "{found}");
}

#[test]
fn plans_agree_with_plain_expansion() {
    let [mut by_induction, mut by_comparison, mut refuted, mut in_part, mut internal] = [0; 5];
    for_seeds(1_500, |rng| {
        let closed = random_arena(rng);
        let (network, groups) = (network(&closed), groups(&closed));
        let is_safe = |merges: &[Absorption]| behave_alike(&closed, &network.merged(merges).0);
        for group in &groups {
            let plan = network.plan(std::slice::from_ref(group), &Budget::default()).unwrap();
            assert_eq!(plan.left.is_empty(), is_safe(&[network.absorption(group)]), "{closed:?}");
            assert!(plan.left.iter().all(|doubt| doubt.obstacle == super::Obstacle::Refuted));
            match (network.is_proved_by_induction(group), plan.left.is_empty()) {
                (true, _) => by_induction += 1,
                (false, true) => by_comparison += 1,
                (false, false) => refuted += 1,
            }
            in_part += plan.left.len() * plan.merges.len();
            internal += plan.merges.iter().filter(|merge| !merge.internal.is_empty()).count();
        }
        let plan = network.plan(&groups, &Budget::default()).unwrap();
        assert!(plan.merges.is_empty() || is_safe(&plan.merges), "{closed:?}");
    });
    let counts = [by_induction, by_comparison, refuted, in_part, internal];
    assert!(counts.iter().all(|&count| count >= 3), "{counts:?}");
}

fn arena_of(machines: Vec<Arc<Machine>>, links: Vec<Link>, inputs: usize) -> ClosedArena {
    let machines = IndexVec::from_vec(machines);
    let arena = Arena { nodes: machines.indices().collect(), machines, links: sorted(links) };
    ClosedArena { arena, inputs: Symbol::range(inputs).collect(), outputs: None }
}

#[test]
fn a_difference_that_simulation_misses_still_splits() {
    let pattern = |flipped: usize, symbols: Vec<usize>| {
        let literal =
            |&it: &usize| Guard::literal(Symbol::new(it), (it % 2 == 0) != (it == flipped));
        Guard::all(symbols.iter().map(literal))
    };
    let genes = vec![
        gene(pattern(40, (0..40).collect()), 41),
        gene(pattern(7, (0..40).collect()), 42),
        gene(pattern(40, (0..40).rev().collect()), 43),
        gene(Guard::literal(Symbol::new(41), true), 44),
        gene(Guard::literal(Symbol::new(42), true), 45),
        gene(Guard::literal(Symbol::new(43), true), 46),
    ];
    let links = NodeId::range(3).map(|from| Link { from, to: from + 3 }).collect();
    assert_eq!(groups(&arena_of(genes, links, 40)), [[0, 2], [3, 5]]);
}

/// Each round splits off one pair, so rounds that looked at all nodes would exhaust this budget.
#[test]
fn long_chains_take_linear_work_and_a_small_budget_gives_no_groups() {
    let count: usize = 2_000;
    let relay = |at: usize| gene(Guard::literal(Symbol::new(at.saturating_sub(1)), true), at + 1);
    let links = NodeId::range(count - 2).map(|from| Link { from, to: from + 2 }).collect();
    let network = network(&arena_of((0..count).map(relay).collect(), links, 1));
    let found = network.groups(&Budget::new(40 * count)).unwrap().unwrap();
    assert!(found.into_iter().eq((0..count / 2).map(|at| [2 * at, 2 * at + 1])));
    assert_eq!(network.groups(&Budget::new(count)), Ok(None));
}
