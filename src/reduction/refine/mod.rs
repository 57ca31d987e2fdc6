//! Partition refinement: the largest strong bisimulation, in O(m log n) time.
//!
//! A bounded number of [`sweeps`] over all states, with one look along [`chains`], settles most
//! systems in little memory and on every core. The others are finished by [`splitters`], whose
//! time has the bound on every input. Hashes only ever tell states apart: that the states of a
//! class are bisimilar is always established by exact comparison.

mod adjacency;
mod blocks;
mod chains;
mod splitters;
mod sweeps;
#[cfg(test)]
mod tests;

use std::hash::Hash;

use self::adjacency::{Adjacency, Edge};
use super::ids::StateId;
use super::partition::Partition;

/// The classes of the largest bisimulation that relates only states, or nodes, of one color.
///
/// Edges may come in any order, and may repeat. When they are ordered by source, they are not
/// copied.
pub(crate) fn refine<E: Edge>(
    colors: impl IntoIterator<Item = impl Hash + Eq>,
    edges: &[E],
) -> Partition<E::End> {
    let Partition { class_of, count } =
        refine_with_hash(Partition::by_key(colors), edges, sweeps::mix);
    Partition { class_of: class_of.raw.into(), count }
}

fn refine_with_hash<E: Edge>(
    mut partition: Partition<StateId>,
    edges: &[E],
    hash: impl Fn(u64) -> u32 + Sync,
) -> Partition<StateId> {
    if partition.count == partition.class_of.len() || edges.is_empty() {
        return partition;
    }
    let graph = Adjacency::new(partition.class_of.len(), edges);
    if sweeps::settle(&graph, &mut partition, hash) {
        return partition;
    }
    splitters::finish(graph, partition)
}

/// Records visits to states and edges, for the tests that hold the refinement to its bound.
#[inline]
fn count_work(_visits: usize) {
    #[cfg(test)]
    tests::WORK.set(tests::WORK.get() + _visits);
}
