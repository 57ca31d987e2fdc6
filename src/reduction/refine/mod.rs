//! Partition refinement: the largest strong bisimulation, in O(m log n) time.
//!
//! A bounded number of [`sweeps`] over all states, with one look along [`corridors`], settles most
//! systems in little memory and on every core. The others are finished by [`splitters`], whose
//! time has the bound on every input. Hashes only ever tell states apart: that the states of a
//! class are bisimilar is always established by exact comparison.

mod blocks;
mod corridors;
mod graph;
mod splitters;
mod sweeps;
#[cfg(test)]
mod tests;

use graph::{Edge, Graph};

use super::Partition;

/// The classes of the largest bisimulation that relates only states of one color.
///
/// Colors and labels are any numbers. Edges may come in any order, and may repeat. When they are
/// ordered by source, they are not copied.
pub(crate) fn refine<E: Edge>(colors: &[u32], edges: &[E]) -> Partition {
    refine_with_hash(colors, edges, sweeps::mix)
}

fn refine_with_hash<E: Edge>(
    colors: &[u32],
    edges: &[E],
    hash: impl Fn(u64) -> u32 + Sync,
) -> Partition {
    let mut partition = Partition::by_key(colors.iter().copied());
    if partition.count == colors.len() || edges.is_empty() {
        return partition;
    }
    let graph = Graph::new(colors.len(), edges);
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
