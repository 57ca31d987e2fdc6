//! Refinement by signatures. A state's signature is the set of its steps, each a label and the
//! class that it leads to. A sweep splits every class by a hash of its members' signatures.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

use super::graph::{Edge, Graph};
use super::{corridors, count_work};
use crate::reduction::Partition;

/// A constant, so that sweeps cannot break the refinement's bound.
const MAX_SWEEPS: usize = 12;
/// How many sweeps may fail to double the classes, or to halve the states that share a class.
const MAX_SLOW_SWEEPS: usize = 3;
/// With fewer edges, waking other threads costs more than it saves.
pub(super) const MIN_PARALLEL_EDGES: usize = 100_000;
const MANY_PARTS: usize = 20_000;
const STATES_PER_TASK: usize = 8_192;
/// Up to this many steps, searching for repeats is faster than sorting.
const FEW_STEPS: usize = 16;

/// Refines `partition` while that is quick. True if it then is a bisimulation.
pub(super) fn settle<E: Edge>(
    graph: &Graph<E>,
    partition: &mut Partition,
    hash: impl Fn(u64) -> u32 + Sync,
) -> bool {
    let state_count = partition.class_of.len();
    let mut hashes = vec![0; state_count];
    let mut slow_sweeps = 0;
    for _ in 0..MAX_SWEEPS {
        count_work(state_count + graph.edge_count());
        let before = partition.count;
        let signatures =
            Signatures { graph, class_of: &partition.class_of, sizes: partition.sizes() };
        signatures.hash_all(&mut hashes, &hash);
        split(partition, &hashes);

        let after = partition.count;
        if after == state_count {
            return true;
        }
        if after == before {
            return is_bisimulation(graph, partition);
        }
        if after >= 2 * before || 2 * (state_count - after) <= state_count - before {
            continue;
        }
        slow_sweeps += 1;
        if slow_sweeps == MAX_SLOW_SWEEPS {
            break;
        }
        if slow_sweeps == MAX_SLOW_SWEEPS - 1
            && let Some(hashes) = corridors::hashes(graph, partition, &hash)
        {
            split(partition, &hashes);
        }
    }
    false
}

/// Spreads every bit of a step over the hash, so that sums of hashes rarely meet.
pub(super) fn mix(step: u64) -> u32 {
    let product = u128::from(step ^ 0x2545_f491_4f6c_dd1d) * 0x9e37_79b9_7f4a_7c15;
    let folded = (product >> 64) as u64 ^ product as u64;
    (folded.wrapping_mul(0xd6e8_feb8_6659_fd93) >> 32) as u32
}

fn split(partition: &mut Partition, hashes: &[u32]) {
    let old = &partition.class_of;
    let key = |state: &u32| (old[*state as usize], hashes[*state as usize]);
    let key_hash = |state: &u32| FxBuildHasher.hash_one(key(state));
    // Most states hash like the first member of their class, and need no look-up.
    let mut first_members = Vec::with_capacity(partition.count);
    let mut other_leaders = HashTable::new();
    let mut finer = Partition { class_of: Vec::with_capacity(old.len()), count: 0 };
    for (state, &class) in (0..).zip(old) {
        if class as usize == first_members.len() {
            first_members.push(state);
        }
        let mut leader = first_members[class as usize];
        if hashes[leader as usize] != hashes[state as usize] {
            // Few parts are fastest in a small table, and many in one that never has to grow.
            if other_leaders.len() == MANY_PARTS {
                other_leaders.reserve(old.len() - state as usize, key_hash);
            }
            let entry = other_leaders.entry(key_hash(&state), |s| key(s) == key(&state), key_hash);
            leader = *entry.or_insert(state).get();
        }
        let part = finer.class_of.get(leader as usize).copied().unwrap_or(finer.count as u32);
        finer.class_of.push(part);
        finer.count += usize::from(leader == state);
    }
    *partition = finer;
}

/// Whether each state has exactly the signature of its class's first member.
pub(super) fn is_bisimulation<E: Edge>(graph: &Graph<E>, partition: &Partition) -> bool {
    let class_of = &partition.class_of;
    count_work(class_of.len() + graph.edge_count());
    let signatures = Signatures { graph, class_of, sizes: partition.sizes() };
    let (mut expected, mut starts, mut steps) = (Vec::new(), vec![0], Vec::new());
    for first in partition.first_members() {
        if signatures.has_classmates(first) {
            signatures.sorted(first, &mut steps);
            expected.extend_from_slice(&steps);
        }
        starts.push(expected.len() as u32);
    }
    let agrees = |steps: &mut Vec<u64>, state: u32| {
        let class = class_of[state as usize] as usize;
        !signatures.has_classmates(state) || {
            signatures.sorted(state, steps);
            *steps == expected[starts[class] as usize..starts[class + 1] as usize]
        }
    };
    let mut states = 0..class_of.len() as u32;
    if graph.edge_count() < MIN_PARALLEL_EDGES {
        return states.all(|state| agrees(&mut steps, state));
    }
    states.into_par_iter().with_min_len(STATES_PER_TASK).map_init(Vec::new, agrees).all(|yes| yes)
}

struct Signatures<'a, E: Edge> {
    graph: &'a Graph<'a, E>,
    class_of: &'a [u32],
    sizes: Vec<u32>,
}

impl<E: Edge> Signatures<'_, E> {
    fn has_classmates(&self, state: u32) -> bool {
        self.sizes[self.class_of[state as usize] as usize] > 1
    }

    fn step(&self, edge: E) -> u64 {
        u64::from(edge.label()) << 32 | u64::from(self.class_of[edge.target() as usize])
    }

    fn sorted(&self, state: u32, steps: &mut Vec<u64>) {
        steps.clear();
        steps.extend(self.graph.leaving(state).iter().map(|&edge| self.step(edge)));
        steps.sort_unstable();
        steps.dedup();
    }

    /// Skips the states that are alone in their class.
    fn hash_all(&self, hashes: &mut [u32], hash: &(impl Fn(u64) -> u32 + Sync)) {
        let run = |(task, hashes): (usize, &mut [u32])| {
            let (mut few, mut many) = ([0; FEW_STEPS], Vec::new());
            for (state, sum) in ((task * STATES_PER_TASK) as u32..).zip(hashes) {
                if !self.has_classmates(state) {
                    continue;
                }
                let edges = self.graph.leaving(state);
                *sum = 0;
                if edges.len() > FEW_STEPS {
                    self.sorted(state, &mut many);
                    many.iter().for_each(|&step| *sum = sum.wrapping_add(hash(step)));
                    continue;
                }
                for (index, &edge) in edges.iter().enumerate() {
                    let step = self.step(edge);
                    let repeated = few[..index].iter().fold(false, |seen, &s| seen | (s == step));
                    *sum = sum.wrapping_add(hash(step) * u32::from(!repeated));
                    few[index] = step;
                }
            }
        };
        if self.graph.edge_count() < MIN_PARALLEL_EDGES {
            run((0, hashes));
        } else {
            hashes.par_chunks_mut(STATES_PER_TASK).enumerate().for_each(run);
        }
    }
}
