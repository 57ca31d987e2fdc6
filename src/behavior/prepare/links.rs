//! The links of an arena that can take a symbol off a label.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use super::groups::Group;
use super::kinds::{Kind, KindId, Nodes, classify};
use crate::behavior::weights;
use crate::reduction::{Arena, Buckets, Link, NodeId, sorted};

/// An arena's links. Predecessors and successors leave out the dead links, which remove no symbol.
#[derive(Debug)]
pub(crate) struct LiveLinks {
    /// Which of the [`Nodes`] this arena has.
    pub(super) present: IndexVec<NodeId, bool>,
    pub(super) predecessors: Buckets<NodeId, NodeId>,
    pub(super) successors: Buckets<NodeId, NodeId>,
    /// Successors of the same kind, dead links included: they decide whether a group keeps two.
    same_kind_successors: Buckets<NodeId, NodeId>,
}

impl LiveLinks {
    /// `links` must be sorted.
    pub fn new(nodes: &Nodes, present: IndexVec<NodeId, bool>, links: &[Link]) -> LiveLinks {
        let mut known = FxHashMap::default();
        let mut is_live = |link: &Link| {
            let (from, to) = (nodes.kind(link.from), nodes.kind(link.to));
            if from.emits.len().min(to.reads.len()) <= 8 {
                return from.can_supply(to);
            }
            let kinds = (nodes.kind_id(link.from), nodes.kind_id(link.to));
            *known.entry(kinds).or_insert_with(|| from.can_supply(to))
        };
        let live: Vec<Link> = links.iter().copied().filter(|link| is_live(link)).collect();
        let same_kind_successors =
            links.iter().filter(|link| nodes.kind_id(link.from) == nodes.kind_id(link.to));
        LiveLinks {
            present,
            predecessors: Buckets::new(nodes.count(), live.iter().map(|link| (link.to, link.from))),
            successors: Buckets::new(nodes.count(), live.iter().map(|link| (link.from, link.to))),
            same_kind_successors: Buckets::new(
                nodes.count(),
                same_kind_successors.map(|link| (link.from, link.to)),
            ),
        }
    }

    /// As declared, before any merge.
    pub fn predecessors(&self, node: NodeId) -> &[NodeId] {
        self.predecessors.get(node)
    }

    /// The group that merging `members` makes. They must be sorted.
    pub fn group(&self, members: Vec<NodeId>) -> Group {
        let linked = (members.iter().flat_map(|&member| self.same_kind_successors.get(member)))
            .any(|successor| members.binary_search(successor).is_ok());
        let union = |lists: &Buckets<NodeId, NodeId>| {
            sorted(members.iter().flat_map(|&m| lists.get(m)).copied())
        };
        Group {
            kept: if linked { 2 } else { 1 },
            predecessors: union(&self.predecessors),
            successors: union(&self.successors),
            members,
        }
    }

    /// The work that [`LiveLinks::group`] takes.
    pub fn group_cost(&self, members: &[NodeId]) -> usize {
        let lists = [&self.predecessors, &self.successors, &self.same_kind_successors];
        let links = |&member: &NodeId| lists.iter().map(|l| l.get(member).len()).sum::<usize>();
        weights::GROUP.of(members.len() + members.iter().map(links).sum::<usize>())
    }
}

/// The kinds of an arena's nodes, and its links.
pub(crate) fn prepare(arena: &Arena) -> (Nodes, LiveLinks) {
    let (kinds, kind_of) = classify(&arena.machines);
    with_links(Nodes::new(kinds, arena.nodes.iter().map(|&m| kind_of[m]).collect()), arena)
}

/// The same for an arena whose machines are minimal, and no two of them bisimilar.
pub(crate) fn prepare_minimal(arena: &Arena) -> (Nodes, LiveLinks) {
    let kinds = arena.machines.iter().map(|machine| Kind::new(machine)).collect();
    with_links(
        Nodes::new(kinds, arena.nodes.iter().map(|&m| KindId::from_foreign(m)).collect()),
        arena,
    )
}

fn with_links(nodes: Nodes, arena: &Arena) -> (Nodes, LiveLinks) {
    let live_links = LiveLinks::new(&nodes, index_vec![true; nodes.count()], &arena.links);
    (nodes, live_links)
}
