//! Refinement by signatures. A state's signature is the set of its steps, each a label and the
//! class that it leads to. A sweep splits every class by a hash of its members' signatures.

use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::HashTable;
use index_vec::IndexVec;
use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

use super::adjacency::{Adjacency, Edge};
use super::{chains, count_work};
use crate::reduction::ids::{ClassId, StateId};
use crate::reduction::partition::Partition;

/// A constant, so that sweeps cannot break the refinement's bound.
const MAX_SWEEPS: usize = 12;
/// How many sweeps may fail to double the classes, or to halve the states that share a class.
const MAX_SLOW_SWEEPS: usize = 3;
/// With fewer edges, waking other threads costs more than it saves.
pub(super) const MIN_PARALLEL_EDGES: usize = 100_000;
/// See [`split`].
const MANY_PARTS: usize = 20_000;
const STATES_PER_TASK: usize = 1_024;
/// Bounds a thread's buffer, unless one state has more.
const STEPS_AT_ONCE: usize = 8_192;
/// Up to this many steps, searching for repeats is faster than sorting.
const FEW_STEPS: usize = 16;

/// Refines `partition` while that is quick. True if it then is a bisimulation.
pub(super) fn settle<E: Edge>(
    graph: &Adjacency<E>,
    partition: &mut Partition<StateId>,
    hash: impl Fn(u64) -> u32 + Sync,
) -> bool {
    let state_count = partition.class_of.len();
    let mut slow_sweeps = 0;
    for _ in 0..MAX_SWEEPS {
        count_work(state_count + graph.edge_count());
        let before = partition.count;
        let hashes = Signatures::new(graph, partition).hashes(&hash);
        split(partition, hashes);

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
            && let Some(hashes) = chains::hashes(graph, partition, &hash)
        {
            split(partition, hashes);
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

fn split(partition: &mut Partition<StateId>, hashes: Vec<u32>) {
    let old = partition.class_of.as_raw_slice();
    let key = |state: &u32| (old[*state as usize], hashes[*state as usize]);
    let key_hash = |state: &u32| FxBuildHasher.hash_one(key(state));
    // Most states hash like the first member of their class, and need no look-up.
    let mut first_members: IndexVec<ClassId, u32> = IndexVec::with_capacity(partition.count);
    let mut other_representatives = HashTable::new();
    let mut finer = Partition { class_of: IndexVec::with_capacity(old.len()), count: 0 };
    for (state, &class) in (0..).zip(old) {
        if class == first_members.len() {
            first_members.push(state);
        }
        let mut representative = first_members[class];
        if hashes[representative as usize] != hashes[state as usize] {
            // Few parts are fastest in a small table, and many in one that never has to grow.
            if other_representatives.len() == MANY_PARTS {
                other_representatives.reserve(old.len() - state as usize, key_hash);
            }
            let entry =
                other_representatives.entry(key_hash(&state), |s| key(s) == key(&state), key_hash);
            representative = *entry.or_insert(state).get();
        }
        let part = finer
            .class_of
            .get(representative as usize)
            .copied()
            .unwrap_or(ClassId::new(finer.count));
        finer.class_of.push(part);
        finer.count += usize::from(representative == state);
    }
    *partition = finer;
}

/// Whether each state has exactly the signature of its class's first member.
pub(super) fn is_bisimulation<E: Edge>(
    graph: &Adjacency<E>,
    partition: &Partition<StateId>,
) -> bool {
    let class_of = &partition.class_of;
    count_work(class_of.len() + graph.edge_count());
    let signatures = Signatures::new(graph, partition);
    let (mut expected, mut starts, mut buffer) = (Vec::new(), vec![0], Vec::new());
    for first in partition.first_members() {
        signatures.for_each(first.index()..first.index() + 1, &mut buffer, |_, steps| {
            expected.extend(sorted_set(steps));
        });
        starts.push(expected.len() as u32);
    }
    let agrees = |buffer: &mut Vec<u64>, task: usize| {
        let mut all_agree = true;
        signatures.for_each(signatures.states_of(task), buffer, |state, steps| {
            let class = class_of[state].index();
            let expected = &expected[starts[class] as usize..starts[class + 1] as usize];
            all_agree &= sorted_set(steps).eq(expected.iter().copied());
        });
        all_agree
    };
    let mut tasks = 0..class_of.len().div_ceil(STATES_PER_TASK);
    if graph.edge_count() < MIN_PARALLEL_EDGES {
        return tasks.all(|task| agrees(&mut buffer, task));
    }
    drop(buffer);
    tasks.into_par_iter().map_init(Vec::new, agrees).all(|yes| yes)
}

fn sorted_set(steps: &mut [u64]) -> impl Iterator<Item = u64> {
    steps.sort_unstable();
    steps.chunk_by(u64::eq).map(|repeats| repeats[0])
}

/// Depends neither on the order of the steps nor on repeats.
fn set_hash(steps: &mut [u64], hash: impl Fn(u64) -> u32) -> u32 {
    if steps.len() > FEW_STEPS {
        return sorted_set(steps).map(hash).fold(0, u32::wrapping_add);
    }
    let unless_repeated = |(index, &step): (usize, &u64)| {
        let repeated = steps[..index].iter().fold(false, |seen, &other| seen | (other == step));
        hash(step) * u32::from(!repeated)
    };
    steps.iter().enumerate().map(unless_repeated).fold(0, u32::wrapping_add)
}

struct Signatures<'a, E: Edge> {
    graph: &'a Adjacency<'a, E>,
    class_of: &'a [ClassId],
    sizes: IndexVec<ClassId, u32>,
}

impl<'a, E: Edge> Signatures<'a, E> {
    fn new(graph: &'a Adjacency<'a, E>, partition: &'a Partition<StateId>) -> Self {
        Signatures { graph, class_of: &partition.class_of.raw, sizes: partition.sizes() }
    }

    fn states_of(&self, task: usize) -> Range<usize> {
        let start = task * STATES_PER_TASK;
        start..self.class_of.len().min(start + STATES_PER_TASK)
    }

    /// Visits the steps of each of `states` that is not alone in its class.
    fn for_each(
        &self,
        states: Range<usize>,
        buffer: &mut Vec<u64>,
        mut visit: impl FnMut(usize, &mut [u64]),
    ) {
        let is_alone = |state: &usize| self.sizes[self.class_of[*state]] == 1;
        let class = |state: StateId| self.class_of[state.index()].raw();
        let step = |edge: &E| u64::from(edge.label()) << 32 | u64::from(class(edge.target()));
        let mut end = states.start;
        while let Some(start) = (end..states.end).find(|state| !is_alone(state)) {
            let is_too_far =
                |state: &usize| self.graph.leaving_all(start..state + 1).len() > STEPS_AT_ONCE;
            let stop = (start + 1..states.end).find(|state| is_alone(state) || is_too_far(state));
            end = stop.unwrap_or(states.end);
            // One tight loop over the edges of many states lets their cache misses overlap.
            buffer.clear();
            buffer.extend(self.graph.leaving_all(start..end).iter().map(step));
            let mut rest = &mut buffer[..];
            for state in start..end {
                let steps;
                (steps, rest) = rest.split_at_mut(self.graph.leaving(state).len());
                visit(state, steps);
            }
        }
    }

    fn hashes(&self, hash: &(impl Fn(u64) -> u32 + Sync)) -> Vec<u32> {
        let mut hashes = vec![0; self.class_of.len()];
        let run = |buffer: &mut Vec<u64>, (task, hashes): (usize, &mut [u32])| {
            self.for_each(self.states_of(task), buffer, |state, steps| {
                hashes[state % STATES_PER_TASK] = set_hash(steps, hash);
            });
        };
        if self.graph.edge_count() < MIN_PARALLEL_EDGES {
            let mut buffer = Vec::new();
            hashes.chunks_mut(STATES_PER_TASK).enumerate().for_each(|task| run(&mut buffer, task));
        } else {
            hashes.par_chunks_mut(STATES_PER_TASK).enumerate().for_each_init(Vec::new, run);
        }
        hashes
    }
}
