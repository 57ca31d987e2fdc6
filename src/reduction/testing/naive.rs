//! The definitions, read literally. They share no code with what they check.

use std::collections::BTreeSet;

use index_vec::Idx;

use crate::reduction::{Arena, Link, Machine, NodeId, Partition, StateId, SymbolKind};

/// `relation[a][b]` says whether `a` of the left side is related to `b` of the right side.
pub(crate) type Relation = Vec<Vec<bool>>;

/// Removes pairs from `relation` until each that is left matches the other's labelled steps.
fn largest_within<L: PartialEq>(
    mut relation: Relation,
    left: &[Vec<(L, usize)>],
    right: &[Vec<(L, usize)>],
) -> Relation {
    loop {
        let mut stable = true;
        for (a, b) in (0..left.len()).flat_map(|a| (0..right.len()).map(move |b| (a, b))) {
            let matches = |x: &(L, usize), y: &(L, usize)| x.0 == y.0 && relation[x.1][y.1];
            if relation[a][b] && !cover_each_other(&left[a], &right[b], matches) {
                relation[a][b] = false;
                stable = false;
            }
        }
        if stable {
            return relation;
        }
    }
}

fn cover_each_other<T>(left: &[T], right: &[T], related: impl Fn(&T, &T) -> bool) -> bool {
    left.iter().all(|a| right.iter().any(|b| related(a, b)))
        && right.iter().all(|b| left.iter().any(|a| related(a, b)))
}

fn table<I: Idx>(rows: usize, columns: usize, related: impl Fn(I, I) -> bool) -> Relation {
    let ids = |count| (0..count).map(I::from_usize);
    ids(rows).map(|a| ids(columns).map(|b| related(a, b)).collect()).collect()
}

/// The largest bisimulation between the states of two machines.
pub(crate) fn bisimulation<S: SymbolKind>(left: &Machine<S>, right: &Machine<S>) -> Relation {
    fn steps<S: SymbolKind>(machine: &Machine<S>) -> Vec<Vec<(&[S], usize)>> {
        let mut steps = vec![Vec::new(); machine.state_count()];
        for t in &machine.transitions {
            steps[t.from.index()].push((machine.set(t.label), t.to.index()));
        }
        steps
    }
    let alike =
        table(left.state_count(), right.state_count(), |a, b| left.output(a) == right.output(b));
    largest_within(alike, &steps(left), &steps(right))
}

pub(crate) fn bisimilar<S: SymbolKind>(left: &Machine<S>, right: &Machine<S>) -> bool {
    let related = bisimulation(left, right);
    cover_each_other(&left.initial, &right.initial, |&a, &b| related[a.index()][b.index()])
}

pub(crate) fn reachable(machine: &Machine) -> BTreeSet<StateId> {
    let mut reached: BTreeSet<StateId> = machine.initial.iter().copied().collect();
    let leaving = |reached: &BTreeSet<StateId>| {
        machine.transitions.iter().find(|t| reached.contains(&t.from) && !reached.contains(&t.to))
    };
    while let Some(transition) = leaving(&reached) {
        reached.insert(transition.to);
    }
    reached
}

/// The largest compositional bisimulation between the nodes of two arenas.
pub(crate) fn compositional_bisimulation(left: &Arena, right: &Arena) -> Relation {
    let steps = |arena: &Arena| {
        let mut steps = vec![Vec::new(); arena.nodes.len()];
        for link in &arena.links {
            steps[link.from.index()].push(((), link.to.index()));
        }
        steps
    };
    let alike = table(left.nodes.len(), right.nodes.len(), |a, b| {
        bisimilar(left.machine_of(a), right.machine_of(b))
    });
    largest_within(alike, &steps(left), &steps(right))
}

pub(crate) fn compositionally_bisimilar(left: &Arena, right: &Arena) -> bool {
    let related = compositional_bisimulation(left, right);
    let nodes = |arena: &Arena| (0..arena.nodes.len()).collect::<Vec<_>>();
    cover_each_other(&nodes(left), &nodes(right), |&a, &b| related[a][b])
}

/// The classes of an equivalence.
pub(crate) fn classes<I: Idx + Default>(equivalence: &Relation) -> Partition<I> {
    let mut partition = Partition::default();
    for (element, row) in equivalence.iter().enumerate() {
        match row[..element].iter().position(|&related| related) {
            Some(earlier) => partition.class_of.raw.push(partition.class_of[earlier]),
            None => {
                partition.class_of.push(partition.count.into());
                partition.count += 1;
            }
        }
    }
    partition
}

/// Merges the groups one after another.
pub(crate) fn merged(arena: &Arena, groups: &[Vec<NodeId>]) -> Arena {
    let mut nodes: Vec<NodeId> = arena.nodes.indices().collect();
    let mut links: BTreeSet<(NodeId, NodeId)> =
        arena.links.iter().map(|l| (l.from, l.to)).collect();
    for group in groups {
        let linked = links.iter().any(|(from, to)| group.contains(from) && group.contains(to));
        let members = nodes.iter().copied().filter(|node| group.contains(node));
        let kept: Vec<NodeId> = members.take(if linked { 2 } else { 1 }).collect();
        nodes.retain(|node| !group.contains(node) || kept.contains(node));
        for (from, to) in std::mem::take(&mut links) {
            match (group.contains(&from), group.contains(&to)) {
                (true, true) => links.extend([(kept[0], kept[1]), (kept[1], kept[0])]),
                (true, false) => links.extend(kept.iter().map(|&node| (node, to))),
                (false, true) => links.extend(kept.iter().map(|&node| (from, node))),
                (false, false) => links.extend([(from, to)]),
            }
        }
    }
    let place = |node: NodeId| NodeId::new(nodes.iter().position(|&kept| kept == node).unwrap());
    Arena {
        machines: arena.machines.clone(),
        nodes: nodes.iter().map(|&node| arena.nodes[node.index()]).collect(),
        links: links.iter().map(|&(from, to)| Link { from: place(from), to: place(to) }).collect(),
    }
}
