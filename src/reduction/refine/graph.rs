//! Edges grouped by their source.

use std::borrow::Cow;
use std::ops::Range;

use crate::reduction::{Link, Transition};

/// A transition, or a link as a transition whose label is always the same.
pub(crate) trait Edge: Copy + Sync {
    fn source(self) -> u32;
    fn label(self) -> u32;
    fn target(self) -> u32;
}

impl Edge for Transition {
    fn source(self) -> u32 {
        self.from
    }

    fn label(self) -> u32 {
        self.label
    }

    fn target(self) -> u32 {
        self.to
    }
}

impl Edge for Link {
    fn source(self) -> u32 {
        self.from
    }

    fn label(self) -> u32 {
        0
    }

    fn target(self) -> u32 {
        self.to
    }
}

pub(super) struct Graph<'a, E: Edge> {
    starts: Vec<u32>,
    edges: Cow<'a, [E]>,
}

impl<'a, E: Edge> Graph<'a, E> {
    pub fn new(state_count: usize, edges: &'a [E]) -> Self {
        let mut ends = run_ends(state_count, edges.iter().map(|edge| edge.source()));
        if edges.is_sorted_by_key(|edge| edge.source()) {
            ends.rotate_right(1);
            ends[0] = 0;
            return Graph { starts: ends, edges: Cow::Borrowed(edges) };
        }
        let mut grouped = edges.to_vec();
        for &edge in edges.iter().rev() {
            grouped[take_last(&mut ends, edge.source())] = edge;
        }
        Graph { starts: ends, edges: Cow::Owned(grouped) }
    }

    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    pub fn leaving(&self, state: u32) -> &[E] {
        self.leaving_all(state..state + 1)
    }

    pub fn leaving_all(&self, states: Range<u32>) -> &[E] {
        let start = |state: u32| self.starts[state as usize] as usize;
        &self.edges[start(states.start)..start(states.end)]
    }
}

/// The first half of a counting sort: where each key's run ends, and then the total.
pub(super) fn run_ends(key_count: usize, keys: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut ends = vec![0; key_count + 1];
    keys.for_each(|key| ends[key as usize] += 1);
    let mut total = 0;
    for end in &mut ends {
        total += *end;
        *end = total;
    }
    ends
}

/// The second half: the last free place in the run of `key`. When all places are taken, `ends`
/// holds where each run starts.
pub(super) fn take_last(ends: &mut [u32], key: u32) -> usize {
    ends[key as usize] -= 1;
    ends[key as usize] as usize
}
