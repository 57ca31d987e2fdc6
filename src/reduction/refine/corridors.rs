//! A look far ahead along states that have a single edge, as in machines without choices.
//!
//! A sweep sees one step further than the last, so a corridor of n states would need n sweeps.
//! Doubling the distance in each round sees all of it in log n passes over one array.

use super::count_work;
use super::graph::{Edge, Graph};
use crate::reduction::Partition;

#[derive(Clone, Copy)]
struct Walk {
    hash: u32,
    end: u32,
}

/// For each state, a hash of the classes and labels up to the end of its corridor. Bisimilar
/// states get equal ones. `None` unless most states are in corridors and have classmates.
pub(super) fn hashes<E: Edge>(
    graph: &Graph<E>,
    partition: &Partition,
    hash: impl Fn(u64) -> u32,
) -> Option<Vec<u32>> {
    let states = (0..).zip(partition.class_of.iter().copied());
    // A state with one edge can be bisimilar to one with several, so whole classes must qualify.
    let mut is_corridor: Vec<bool> = partition.sizes().into_iter().map(|size| size > 1).collect();
    for (state, class) in states.clone() {
        is_corridor[class as usize] &= graph.leaving(state).len() == 1;
    }
    let length = states.clone().filter(|&(_, class)| is_corridor[class as usize]).count();
    if 2 * length <= partition.class_of.len() {
        return None;
    }

    let pair = |first: u32, second: u32| hash(u64::from(first) << 32 | u64::from(second));
    let first_step = |(state, class): (u32, u32)| match graph.leaving(state) {
        &[edge] if is_corridor[class as usize] => {
            Walk { hash: pair(class, edge.label()), end: edge.target() }
        }
        _ => Walk { hash: pair(class, 0), end: state },
    };
    let mut walks: Vec<Walk> = states.map(first_step).collect();
    let mut doubled = Vec::with_capacity(walks.len());
    for _ in 0..=length.ilog2() {
        count_work(walks.len());
        doubled.clear();
        doubled.extend(walks.iter().map(|walk| {
            let onward = walks[walk.end as usize];
            Walk { hash: pair(walk.hash, onward.hash), end: onward.end }
        }));
        std::mem::swap(&mut walks, &mut doubled);
    }
    drop(doubled);
    Some(walks.iter().map(|walk| walk.hash).collect())
}
