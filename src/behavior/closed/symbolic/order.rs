//! An order of components that keeps those that talk to each other close, which keeps BDDs small.

use index_vec::{IndexVec, index_vec};

use crate::behavior::closed::system::{ComponentId, InputId, System};
use crate::reduction::{Buckets, sorted};

/// Rounds of the FORCE heuristic.
const ROUNDS: usize = 24;

type Positions = IndexVec<ComponentId, usize>;

/// The best of the declared order and a depth-first one, each also after FORCE has pulled it
/// together. `affinities` are pairs that belong together although neither reads the other.
pub(super) fn component_order(
    system: &System,
    affinities: &[[ComponentId; 2]],
) -> Vec<ComponentId> {
    let groups = groups(system, affinities);
    let declared: Vec<ComponentId> = system.components.indices().collect();
    let (mut best, mut least) = (declared.clone(), usize::MAX);
    for mut order in [declared, depth_first(system.components.len(), &groups)] {
        for _ in 0..ROUNDS {
            let positions = positions(&order);
            let cost = cut_cost(&groups, &positions);
            if cost < least {
                (best, least) = (order.clone(), cost);
            }
            if !pull_together(&mut order, &groups, &positions) {
                break;
            }
        }
    }
    best
}

/// The components that share something: each with its readers, and the readers of each input.
fn groups(system: &System, affinities: &[[ComponentId; 2]]) -> Vec<Vec<ComponentId>> {
    let mut readers: IndexVec<ComponentId, _> =
        system.components.indices().map(|id| vec![id]).collect();
    let mut supplied: IndexVec<InputId, _> = index_vec![Vec::new(); system.input_count];
    for (id, component) in system.components.iter_enumerated() {
        component.sources().for_each(|source| readers[source].push(id));
        component.inputs().for_each(|input| supplied[input].push(id));
    }
    let all =
        readers.into_iter().chain(supplied).chain(affinities.iter().map(|pair| pair.to_vec()));
    all.map(sorted).filter(|group| group.len() > 1).collect()
}

fn positions(order: &[ComponentId]) -> Positions {
    let mut positions = index_vec![0; order.len()];
    order.iter().enumerate().for_each(|(at, &id)| positions[id] = at);
    positions
}

/// A diagram's width grows exponentially with the groups that a level cuts, so wide cuts weigh more.
fn cut_cost(groups: &[Vec<ComponentId>], positions: &Positions) -> usize {
    let mut changes = vec![0_isize; positions.len()];
    for group in groups {
        let places = group.iter().map(|&id| positions[id]);
        changes[places.clone().min().unwrap_or(0)] += 1;
        changes[places.max().unwrap_or(0)] -= 1;
    }
    let widths = changes.iter().scan(0, |width, change| {
        *width += change;
        Some(*width as usize)
    });
    widths.map(|width| width * width).fold(0, usize::saturating_add)
}

/// Moves each component to the mean of its groups' centers. False if that changes nothing.
fn pull_together(
    order: &mut [ComponentId],
    groups: &[Vec<ComponentId>],
    positions: &Positions,
) -> bool {
    let mut pulls: IndexVec<ComponentId, (f64, f64)> = index_vec![(0.0, 0.0); order.len()];
    for group in groups {
        let weight = 1.0 / group.len() as f64;
        let center = group.iter().map(|&id| positions[id] as f64).sum::<f64>() * weight;
        group
            .iter()
            .for_each(|&id| pulls[id] = (pulls[id].0 + center * weight, pulls[id].1 + weight));
    }
    let target = |id: ComponentId| match pulls[id] {
        (_, 0.0) => positions[id] as f64,
        (sum, weight) => sum / weight,
    };
    order.sort_by(|&a, &b| target(a).total_cmp(&target(b)));
    order.iter().enumerate().any(|(at, &id)| positions[id] != at)
}

/// Follows small groups first, and within a group the members that lead to least else.
fn depth_first(count: usize, groups: &[Vec<ComponentId>]) -> Vec<ComponentId> {
    let mut by_size: Vec<usize> = (0..groups.len()).collect();
    by_size.sort_by_key(|&at| std::cmp::Reverse(groups[at].len()));
    let memberships = by_size.iter().flat_map(|&at| groups[at].iter().map(move |&id| (id, at)));
    let groups_of: Buckets<ComponentId, usize> = Buckets::new(count, memberships);
    let (mut is_placed, mut is_followed) = (vec![false; count], vec![false; groups.len()]);
    let mut pending: Vec<ComponentId> = ComponentId::range(count).rev().collect();
    let mut order = Vec::new();
    while let Some(id) = pending.pop() {
        if std::mem::replace(&mut is_placed[id.index()], true) {
            continue;
        }
        order.push(id);
        for &at in
            groups_of.get(id).iter().filter(|&&at| !std::mem::replace(&mut is_followed[at], true))
        {
            let first = pending.len();
            pending.extend(groups[at].iter().rev());
            pending[first..].sort_by_key(|&member| std::cmp::Reverse(groups_of.get(member).len()));
        }
    }
    order
}
