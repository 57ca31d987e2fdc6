//! Refinement by splitters, after Paige and Tarjan.
//!
//! A block serves as a splitter by parting, label by label, the states that can step into it
//! from those that cannot. When a block that has served is split, only its smaller part serves
//! again, so each state is in O(log n) splitters. That the larger part need not serve is owed to
//! bundles: the edges of one source and label that no splitter has told apart. A bundle's size
//! says whether a state also steps into the larger part, without a look at its other edges. A hub
//! therefore costs no more than any other state.

use rustc_hash::FxHashMap;

use super::adjacency::{Adjacency, Edge};
use super::blocks::Blocks;
use super::count_work;
use crate::reduction::buckets::{bucket_ends, take_last};
use crate::reduction::ids::StateId;
use crate::reduction::partition::Partition;

/// Stands for a bundle of one edge, which needs no record.
const ALONE: u32 = u32::MAX;

/// The largest bisimulation inside `partition`.
pub(super) fn finish<E: Edge>(
    graph: Adjacency<E>,
    partition: Partition<StateId>,
) -> Partition<StateId> {
    let mut incoming = Incoming::new(&graph, &partition);
    drop(graph);
    let mut blocks = Blocks::new(partition);
    let mut by_label = vec![Vec::new(); incoming.label_count];
    let (mut labels, mut divided) = (Vec::new(), Vec::new());
    while let Some(splitter) = blocks.next_splitter() {
        for &state in splitter {
            let entering = incoming.starts[state as usize]..incoming.starts[state as usize + 1];
            count_work(1 + entering.len());
            for index in entering {
                let label = incoming.edges[index as usize].label as usize;
                if by_label[label].is_empty() {
                    labels.push(label);
                }
                by_label[label].push(index);
            }
        }
        while let Some(label) = labels.pop() {
            incoming.detach(&by_label[label], |source| blocks.mark(source), &mut divided);
            by_label[label].clear();
            blocks.split();
            divided.drain(..).for_each(|source| blocks.mark(source));
            blocks.split();
        }
    }
    drop((incoming, by_label));
    blocks.into_partition()
}

/// The edges grouped by target, without those whose source is alone in its class.
struct Incoming {
    starts: Vec<u32>,
    edges: Vec<InEdge>,
    bundles: Vec<Bundle>,
    label_count: usize,
}

#[derive(Clone, Copy, Default)]
struct InEdge {
    source: u32,
    /// Numbered without gaps.
    label: u32,
    bundle: u32,
}

#[derive(Clone, Copy)]
struct Bundle {
    size: u32,
    /// How many of its edges enter the current splitter and are yet to move.
    leaving: u32,
    /// The bundle that they move to, once the first has.
    successor: Option<u32>,
}

impl Bundle {
    /// Adds a bundle to `bundles`, unless it is too small to need a record.
    fn add(bundles: &mut Vec<Bundle>, size: u32) -> u32 {
        if size == 1 {
            return ALONE;
        }
        bundles.push(Bundle { size, leaving: 0, successor: None });
        bundles.len() as u32 - 1
    }
}

impl Incoming {
    fn new<E: Edge>(graph: &Adjacency<E>, partition: &Partition<StateId>) -> Incoming {
        let state_count = partition.class_of.len();
        count_work(state_count + graph.edge_count());
        let sizes = partition.sizes();
        let sources = (0..state_count).filter(|&state| sizes[partition.class_of[state]] > 1);
        let targets = sources.clone().flat_map(|s| graph.leaving(s)).map(|edge| edge.target());
        let mut starts = bucket_ends(state_count, targets);
        let mut edges = vec![InEdge::default(); starts[state_count] as usize];

        let (mut labels, mut bundles, mut steps) = (FxHashMap::default(), Vec::new(), Vec::new());
        for source in sources {
            steps.clear();
            steps.extend_from_slice(graph.leaving(source));
            steps.sort_unstable_by_key(|edge| edge.label());
            for alike in steps.chunk_by(|a, b| a.label() == b.label()) {
                let next = labels.len() as u32;
                let label = *labels.entry(alike[0].label()).or_insert(next);
                let bundle = Bundle::add(&mut bundles, alike.len() as u32);
                for edge in alike {
                    edges[take_last(&mut starts, edge.target())] =
                        InEdge { source: source as u32, label, bundle };
                }
            }
        }
        Incoming { starts, edges, bundles, label_count: labels.len() }
    }

    /// Gives the edges of one label that enter a splitter bundles of their own. Calls `found`
    /// once for each of their sources, and lists in `divided` those whose bundle has other edges.
    fn detach(&mut self, entering: &[u32], mut found: impl FnMut(u32), divided: &mut Vec<u32>) {
        let mut any_bundle = false;
        for &index in entering {
            let InEdge { source, bundle, .. } = self.edges[index as usize];
            if bundle == ALONE {
                found(source);
            } else {
                self.bundles[bundle as usize].leaving += 1;
                any_bundle = true;
            }
        }
        if !any_bundle {
            return;
        }
        for &index in entering {
            let edge = &mut self.edges[index as usize];
            if edge.bundle == ALONE {
                continue;
            }
            let old = edge.bundle as usize;
            let Bundle { mut size, leaving, successor } = self.bundles[old];
            if let Some(successor) = successor {
                edge.bundle = successor;
            } else {
                found(edge.source);
                if leaving < size {
                    divided.push(edge.source);
                    size -= leaving;
                    edge.bundle = Bundle::add(&mut self.bundles, leaving);
                }
            }
            let successor = (leaving > 1).then_some(edge.bundle);
            self.bundles[old] = Bundle { size, leaving: leaving - 1, successor };
        }
    }
}
