//! The part of a graph that is drawn: all of it, or the neighborhood of the cursor.

use index_vec::Idx;

use super::subject::Attention;
use super::{Cut, LISTED, Node};
use crate::reduction::{Buckets, Link};
use crate::text::Name;

/// Past this many, or past [`EdgeLimits::whole`] edges, layout takes too long.
pub(super) const WHOLE_NODES: usize = 300;
/// Far fewer, since a neighborhood is laid out again whenever the cursor moves.
pub(super) const NEIGHBORHOOD_NODES: usize = 40;

#[derive(Clone, Copy)]
pub(super) struct EdgeLimits {
    pub whole: usize,
    pub neighborhood: usize,
}

pub(super) const LINKS: EdgeLimits = EdgeLimits { whole: 600, neighborhood: 120 };
/// Fewer, since they have labels.
pub(super) const TRANSITIONS: EdgeLimits = EdgeLimits { whole: 150, neighborhood: 50 };

pub(super) struct Window<I> {
    /// The ids of the nodes that are shown, in ascending order.
    pub nodes: Vec<I>,
    /// All edges between them, in ascending order and with ids as their ends.
    pub edges: Vec<Link<I>>,
    pub focus: Option<usize>,
    pub cut: Option<Cut>,
}

impl<I: Idx + Default> Window<I> {
    /// `nodes` and `edges` are sorted and have no repeats. `attention` is on some of `nodes`.
    pub fn new(
        nodes: &[I],
        edges: &[Link<I>],
        attention: Attention<I>,
        limits: EdgeLimits,
    ) -> Self {
        let is_whole = nodes.len() <= WHOLE_NODES && edges.len() <= limits.whole;
        let id_count = nodes.last().map_or(0, |&last| last.index() + 1);
        let shown = if is_whole {
            nodes.to_vec()
        } else {
            neighborhood(id_count, edges, attention.center, limits.neighborhood)
        };
        let mut window = Window { nodes: shown, edges: Vec::new(), focus: None, cut: None };
        let is_shown = |id: I| window.position(id).is_some();
        window.edges =
            edges.iter().copied().filter(|edge| is_shown(edge.from) && is_shown(edge.to)).collect();
        window.focus = attention.focus.and_then(|id| window.position(id));
        window.cut = window.position(attention.center).filter(|_| !is_whole).map(|center| Cut {
            center,
            omitted_nodes: nodes.len() - window.nodes.len(),
            omitted_edges: edges.len() - window.edges.len(),
        });
        window
    }

    /// The index in the diagram of the node with this id.
    pub fn position(&self, id: I) -> Option<usize> {
        self.nodes.binary_search(&id).ok()
    }

    /// Each shown edge with the indices of its ends.
    pub fn indexed_edges(&self) -> impl Iterator<Item = (Link<I>, usize, usize)> {
        (self.edges.iter())
            .filter_map(|&edge| Some((edge, self.position(edge.from)?, self.position(edge.to)?)))
    }

    /// Tells each node which of `all_edges` leave the window from it.
    pub fn count_omitted(&self, nodes: &mut [Node], all_edges: &[Link<I>]) {
        for edge in all_edges {
            if let (Some(end), None) | (None, Some(end)) =
                (self.position(edge.from), self.position(edge.to))
            {
                nodes[end].omitted_edges += 1;
            }
        }
    }

    /// Tells each node which others it stands for. `merged` pairs a node's id with such a name.
    pub fn name_merged(&self, nodes: &mut [Node], merged: impl Iterator<Item = (I, Name)>) {
        for (position, name) in merged.filter_map(|(id, name)| Some((self.position(id)?, name))) {
            let node = &mut nodes[position];
            node.merged_count += 1;
            if node.merged.len() < LISTED {
                node.merged.push(name);
            }
        }
    }
}

/// The nodes nearest to `center`, along edges in either direction, in ascending order.
fn neighborhood<I: Idx + Default>(
    id_count: usize,
    edges: &[Link<I>],
    center: I,
    max_edges: usize,
) -> Vec<I> {
    let incoming = Buckets::new(id_count, edges.iter().map(|edge| (edge.to, edge.from)));
    let neighbors = |node: I| {
        let outgoing = &edges[edges.partition_point(|edge| edge.from < node)..];
        let targets = outgoing.iter().take_while(move |edge| edge.from == node).map(|edge| edge.to);
        targets.chain(incoming.get(node).iter().copied())
    };
    let has_edge = |from: I, to: I| usize::from(edges.binary_search(&Link { from, to }).is_ok());

    let mut shown = vec![center];
    let mut edge_count = has_edge(center, center);
    let mut visited = 0;
    'search: while let Some(&node) = shown.get(visited) {
        for next in neighbors(node) {
            if shown.contains(&next) {
                continue;
            }
            let with_shown =
                shown.iter().map(|&other| has_edge(next, other) + has_edge(other, next));
            edge_count += with_shown.sum::<usize>() + has_edge(next, next);
            if shown.len() == NEIGHBORHOOD_NODES || edge_count > max_edges {
                break 'search;
            }
            shown.push(next);
        }
        visited += 1;
    }
    shown.sort_unstable();
    shown
}
