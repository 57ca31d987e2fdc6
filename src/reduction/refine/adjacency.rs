//! Edges grouped by their source.

use std::borrow::Cow;
use std::ops::Range;

use index_vec::Idx;

use crate::reduction::arena::Link;
use crate::reduction::buckets::{Buckets, bucket_ends};
use crate::reduction::ids::{NodeId, StateId};
use crate::reduction::transition::Transition;

/// A transition, or a link as a transition whose label is always the same.
pub(crate) trait Edge: Copy + Default + Sync {
    /// The type of its ends. Inside the refinement, all are states.
    type End: Idx;

    fn source(self) -> StateId;
    fn label(self) -> u32;
    fn target(self) -> StateId;
}

impl<L: Idx + Default + Sync> Edge for Transition<L> {
    type End = StateId;

    fn source(self) -> StateId {
        self.from
    }

    fn label(self) -> u32 {
        self.label.index() as u32
    }

    fn target(self) -> StateId {
        self.to
    }
}

impl Edge for Link {
    type End = NodeId;

    fn source(self) -> StateId {
        StateId::from_foreign(self.from)
    }

    fn label(self) -> u32 {
        0
    }

    fn target(self) -> StateId {
        StateId::from_foreign(self.to)
    }
}

/// Like [`Buckets`], but edges that come in order are not copied.
pub(super) struct Adjacency<'a, E: Edge> {
    starts: Vec<u32>,
    edges: Cow<'a, [E]>,
}

impl<'a, E: Edge> Adjacency<'a, E> {
    pub fn new(state_count: usize, edges: &'a [E]) -> Self {
        if edges.is_sorted_by_key(|edge| edge.source()) {
            let mut ends = bucket_ends(state_count, edges.iter().map(|edge| edge.source()));
            ends.rotate_right(1);
            ends[0] = 0;
            return Adjacency { starts: ends, edges: Cow::Borrowed(edges) };
        }
        let Buckets { starts, values, .. } =
            Buckets::new(state_count, edges.iter().map(|&edge| (edge.source(), edge)));
        Adjacency { starts, edges: Cow::Owned(values) }
    }

    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    pub fn leaving(&self, state: usize) -> &[E] {
        self.leaving_all(state..state + 1)
    }

    pub fn leaving_all(&self, states: Range<usize>) -> &[E] {
        &self.edges[self.starts[states.start] as usize..self.starts[states.end] as usize]
    }
}
