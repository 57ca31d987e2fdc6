//! The links that matter, before and after merges, without copying the arena.

use std::sync::LazyLock;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::budget::{Meter, Stop};
use super::kinds::Nodes;
use crate::reduction::{Buckets, Link, NodeId, sorted};

/// An arena's links. Feeders and listeners leave out the dead links, which remove no symbol.
#[derive(Debug)]
pub(super) struct Graph {
    /// Which of the [`Nodes`] this arena has.
    present: IndexVec<NodeId, bool>,
    feeders: Buckets<NodeId, NodeId>,
    listeners: Buckets<NodeId, NodeId>,
    /// Successors of the same kind, dead links included: they decide whether a group keeps two.
    kin: Buckets<NodeId, NodeId>,
}

impl Graph {
    /// `links` must be sorted.
    pub fn new(nodes: &Nodes, present: IndexVec<NodeId, bool>, links: &[Link]) -> Graph {
        let mut known = FxHashMap::default();
        let mut is_live = |link: &Link| {
            let (from, to) = (nodes.kind(link.from), nodes.kind(link.to));
            if from.emits.len().min(to.reads.len()) <= 8 {
                return from.feeds(to);
            }
            let kinds = (nodes.kind_id(link.from), nodes.kind_id(link.to));
            *known.entry(kinds).or_insert_with(|| from.feeds(to))
        };
        let live: Vec<Link> = links.iter().copied().filter(|link| is_live(link)).collect();
        let kin = links.iter().filter(|link| nodes.kind_id(link.from) == nodes.kind_id(link.to));
        Graph {
            present,
            feeders: Buckets::new(nodes.count(), live.iter().map(|link| (link.to, link.from))),
            listeners: Buckets::new(nodes.count(), live.iter().map(|link| (link.from, link.to))),
            kin: Buckets::new(nodes.count(), kin.map(|link| (link.from, link.to))),
        }
    }

    pub fn feeders(&self, node: NodeId) -> &[NodeId] {
        self.feeders.get(node)
    }

    /// The group that merging `members` makes. They must be sorted.
    pub fn group(&self, members: Vec<NodeId>) -> Group {
        let linked = (members.iter().flat_map(|&member| self.kin.get(member)))
            .any(|successor| members.binary_search(successor).is_ok());
        let union = |lists: &Buckets<NodeId, NodeId>| {
            sorted(members.iter().flat_map(|&m| lists.get(m)).copied())
        };
        Group {
            kept: if linked { 2 } else { 1 },
            feeders: union(&self.feeders),
            listeners: union(&self.listeners),
            members,
        }
    }

    /// The work that [`Graph::group`] takes.
    pub fn group_cost(&self, members: &[NodeId]) -> usize {
        let lists = [&self.feeders, &self.listeners, &self.kin];
        let links = |&member: &NodeId| lists.iter().map(|l| l.get(member).len()).sum::<usize>();
        8 * (members.len() + members.iter().map(links).sum::<usize>())
    }
}

/// Nodes of one class that are merged, as `Merge` defines it.
#[derive(Clone, Debug)]
pub(super) struct Group {
    pub members: Vec<NodeId>,
    kept: usize,
    feeders: Vec<NodeId>,
    listeners: Vec<NodeId>,
}

impl Group {
    pub fn kept(&self) -> &[NodeId] {
        &self.members[..self.kept]
    }
}

/// A simultaneous merge.
#[derive(Debug, Default)]
pub(super) struct Groups {
    /// By their first members.
    groups: FxHashMap<NodeId, Group>,
    first_of: FxHashMap<NodeId, NodeId>,
}

pub(super) static NO_GROUPS: LazyLock<Groups> = LazyLock::new(Groups::default);

impl Groups {
    /// The new group must wholly contain each older one that it overlaps, and replaces it.
    pub fn add(&mut self, group: Group) {
        let first = group.members[0];
        for &member in &group.members {
            self.groups.remove(&member);
            self.first_of.insert(member, first);
        }
        self.groups.insert(first, group);
    }

    pub fn of(&self, node: NodeId) -> Option<&Group> {
        self.groups.get(self.first_of.get(&node)?)
    }

    /// In order of their first members.
    pub fn list(&self) -> Vec<&Group> {
        let mut groups: Vec<&Group> = self.groups.values().collect();
        groups.sort_unstable_by_key(|group| group.members[0]);
        groups
    }
}

impl FromIterator<Group> for Groups {
    fn from_iter<I: IntoIterator<Item = Group>>(list: I) -> Groups {
        let mut groups = Groups::default();
        list.into_iter().for_each(|group| groups.add(group));
        groups
    }
}

/// An arena as it is after some merges, in the node ids from before them.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub nodes: &'a Nodes,
    pub graph: &'a Graph,
    pub settled: &'a Groups,
    /// As if added to `settled`.
    pub tried: &'a Groups,
}

impl<'a> View<'a> {
    pub fn new(nodes: &'a Nodes, graph: &'a Graph) -> View<'a> {
        View { nodes, graph, settled: &NO_GROUPS, tried: &NO_GROUPS }
    }

    fn group(&self, node: NodeId) -> Option<&'a Group> {
        self.tried.of(node).or_else(|| self.settled.of(node))
    }

    pub fn has(&self, node: NodeId) -> bool {
        self.graph.present[node]
            && self.group(node).is_none_or(|group| group.kept().contains(&node))
    }

    pub fn all(&self) -> impl Iterator<Item = NodeId> {
        NodeId::range(self.nodes.count()).filter(|&node| self.has(node))
    }

    /// Those of `nodes` that this view has.
    pub fn among(&self, nodes: &[NodeId]) -> Vec<NodeId> {
        nodes.iter().copied().filter(|&node| self.has(node)).collect()
    }

    /// The kept nodes that have taken over the links of `node`.
    pub fn stand_ins<'b>(&'b self, node: &'b NodeId) -> &'b [NodeId] {
        self.group(*node).map_or(std::slice::from_ref(node), Group::kept)
    }

    fn unmerged_links(&self, node: NodeId) -> [&'a [NodeId]; 2] {
        match self.group(node) {
            Some(group) => [&group.feeders, &group.listeners],
            None => [self.graph.feeders.get(node), self.graph.listeners.get(node)],
        }
    }

    /// About as many as its feeders and listeners, in constant time.
    pub fn degree(&self, node: NodeId) -> usize {
        self.unmerged_links(node).iter().map(|list| list.len()).sum()
    }

    fn merged<'b>(&'b self, node: NodeId, ends: &'b [NodeId]) -> impl Iterator<Item = NodeId> {
        ends.iter().flat_map(|end| self.stand_ins(end)).copied().filter(move |&end| end != node)
    }

    /// The predecessors that can emit a symbol that `node` can read.
    pub fn feeders(&self, node: NodeId, meter: &mut Meter) -> Result<Vec<NodeId>, Stop> {
        let [feeders, _] = self.unmerged_links(node);
        meter.spend(8 + 8 * feeders.len())?;
        Ok(sorted(self.merged(node, feeders)))
    }

    /// The nodes that `node` feeds.
    pub fn listeners(&self, node: NodeId, meter: &mut Meter) -> Result<Vec<NodeId>, Stop> {
        let [_, listeners] = self.unmerged_links(node);
        meter.spend(8 + 8 * listeners.len())?;
        Ok(sorted(self.merged(node, listeners)))
    }

    /// The voices of the feeders. It costs no budget, because the lockstep rule needs none.
    pub fn sources(&self, node: NodeId) -> Vec<NodeId> {
        let [feeders, _] = self.unmerged_links(node);
        sorted(self.merged(node, feeders).map(|feeder| self.nodes.voice(feeder)))
    }

    /// The work that [`View::sources`] takes.
    pub fn sources_cost(&self, node: NodeId) -> usize {
        8 + 8 * self.unmerged_links(node)[0].len()
    }

    /// The lockstep rule, for nodes of one kind.
    pub fn in_lockstep(&self, members: &[NodeId]) -> bool {
        let mut sources = members.iter().filter(|&&m| self.has(m)).map(|&m| self.sources(m));
        self.nodes.kind(members[0]).choice_free
            && sources.next().is_some_and(|first| sources.all(|other| other == first))
    }
}
