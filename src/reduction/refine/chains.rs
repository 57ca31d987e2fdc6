//! Pointer doubling along chains of states that have a single edge, as in machines without choices.
//!
//! A sweep sees one step further than the last, so a chain of n states would need n sweeps.
//! Doubling the distance in each round sees all of it in log n passes over one array.

use index_vec::IndexVec;

use super::adjacency::{Adjacency, Edge};
use super::count_work;
use crate::reduction::ids::{ClassId, StateId};
use crate::reduction::partition::Partition;

#[derive(Clone, Copy)]
struct Walk {
    hash: u32,
    end: StateId,
}

/// For each state, a hash of the classes and labels up to the end of its chain. Bisimilar
/// states get equal ones. `None` unless most states are in chains and share their class.
pub(super) fn hashes<E: Edge>(
    graph: &Adjacency<E>,
    partition: &Partition<StateId>,
    hash: impl Fn(u64) -> u32,
) -> Option<Vec<u32>> {
    let states = partition.iter();
    // A state with one edge can be bisimilar to one with several, so whole classes must qualify.
    let mut is_chain: IndexVec<ClassId, bool> =
        partition.sizes().into_iter().map(|size| size > 1).collect();
    for (state, class) in states.clone() {
        is_chain[class] &= graph.leaving(state.index()).len() == 1;
    }
    let length = states.clone().filter(|&(_, class)| is_chain[class]).count();
    if 2 * length <= partition.class_of.len() {
        return None;
    }

    let pair = |first: u32, second: u32| hash(u64::from(first) << 32 | u64::from(second));
    let first_step = |(state, class): (StateId, ClassId)| match graph.leaving(state.index()) {
        &[edge] if is_chain[class] => {
            Walk { hash: pair(class.raw(), edge.label()), end: edge.target() }
        }
        _ => Walk { hash: pair(class.raw(), 0), end: state },
    };
    let mut walks: Vec<Walk> = states.map(first_step).collect();
    let mut doubled = Vec::with_capacity(walks.len());
    for _ in 0..=length.ilog2() {
        count_work(walks.len());
        doubled.clear();
        doubled.extend(walks.iter().map(|walk| {
            let onward = walks[walk.end.index()];
            Walk { hash: pair(walk.hash, onward.hash), end: onward.end }
        }));
        std::mem::swap(&mut walks, &mut doubled);
    }
    drop(doubled);
    Some(walks.iter().map(|walk| walk.hash).collect())
}
