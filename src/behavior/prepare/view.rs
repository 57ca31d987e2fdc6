//! An arena before and after merges, without a copy of it.

use super::groups::{Group, Groups, NO_GROUPS};
use super::kinds::Nodes;
use super::links::LiveLinks;
use crate::behavior::budget::{Meter, Stop};
use crate::behavior::weights;
use crate::reduction::{Link, NodeId, sorted};

/// An arena as it is after some merges, in the node ids from before them.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    pub nodes: &'a Nodes,
    pub live_links: &'a LiveLinks,
    pub settled: &'a Groups,
    /// As if added to `settled`.
    pub tried: &'a Groups,
}

impl<'a> View<'a> {
    /// Before any merge.
    pub fn new(nodes: &'a Nodes, live_links: &'a LiveLinks) -> View<'a> {
        View { nodes, live_links, settled: &NO_GROUPS, tried: &NO_GROUPS }
    }

    /// Without the merges that it tries.
    pub fn before(self) -> View<'a> {
        View { tried: &NO_GROUPS, ..self }
    }

    fn group(&self, node: NodeId) -> Option<&'a Group> {
        self.tried.of(node).or_else(|| self.settled.of(node))
    }

    /// Whether `node` is in the arena, and not merged away.
    pub fn has(&self, node: NodeId) -> bool {
        self.live_links.present[node]
            && self.group(node).is_none_or(|group| group.kept().contains(&node))
    }

    /// The nodes that it has, in order.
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
            Some(group) => [&group.predecessors, &group.successors],
            None => [self.live_links.predecessors.get(node), self.live_links.successors.get(node)],
        }
    }

    /// About as many as its predecessors and successors, in constant time.
    pub fn degree(&self, node: NodeId) -> usize {
        self.unmerged_links(node).iter().map(|list| list.len()).sum()
    }

    /// Whether the two have the same live links, as they were declared or their merge left them.
    pub fn has_same_links(&self, node: NodeId, other: NodeId) -> bool {
        self.unmerged_links(node) == self.unmerged_links(other)
    }

    fn merged<'b>(&'b self, node: NodeId, ends: &'b [NodeId]) -> impl Iterator<Item = NodeId> {
        ends.iter().flat_map(|end| self.stand_ins(end)).copied().filter(move |&end| end != node)
    }

    /// The predecessors that can emit a symbol that `node` can read.
    pub fn predecessors(&self, node: NodeId, meter: &mut Meter) -> Result<Vec<NodeId>, Stop> {
        let [predecessors, _] = self.unmerged_links(node);
        meter.spend(weights::NEIGHBORS.of(predecessors.len()))?;
        Ok(sorted(self.merged(node, predecessors)))
    }

    /// The successors that can read a symbol that `node` can emit.
    pub fn successors(&self, node: NodeId, meter: &mut Meter) -> Result<Vec<NodeId>, Stop> {
        let [_, successors] = self.unmerged_links(node);
        meter.spend(weights::NEIGHBORS.of(successors.len()))?;
        Ok(sorted(self.merged(node, successors)))
    }

    /// The live links into and out of these nodes, sorted.
    pub fn links_of(&self, nodes: &[NodeId], meter: &mut Meter) -> Result<Vec<Link>, Stop> {
        let mut links = Vec::new();
        for &node in nodes {
            links.extend(
                self.predecessors(node, meter)?.into_iter().map(|from| Link { from, to: node }),
            );
            links.extend(
                self.successors(node, meter)?.into_iter().map(|to| Link { from: node, to }),
            );
        }
        Ok(sorted(links))
    }

    /// Whether these nodes of one kind hear the same nodes and are heard by the same, and so not
    /// by each other.
    pub fn are_interchangeable(&self, nodes: &[NodeId], meter: &mut Meter) -> Result<bool, Stop> {
        let mut links =
            |node| Ok::<_, Stop>([self.predecessors(node, meter)?, self.successors(node, meter)?]);
        let first = links(nodes[0])?;
        for &other in &nodes[1..] {
            if self.nodes.kind_id(other) != self.nodes.kind_id(nodes[0]) || links(other)? != first {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The predecessors, with choice-free ones of one kind counted as one. It costs no budget,
    /// because the lockstep rule needs none.
    pub fn sources(&self, node: NodeId) -> Vec<NodeId> {
        let [predecessors, _] = self.unmerged_links(node);
        sorted(self.merged(node, predecessors).map(|predecessor| self.nodes.as_source(predecessor)))
    }

    /// The work that [`View::sources`] takes.
    pub fn sources_cost(&self, node: NodeId) -> usize {
        weights::NEIGHBORS.of(self.unmerged_links(node)[0].len())
    }

    /// The lockstep rule, for nodes of one kind.
    pub fn in_lockstep(&self, members: &[NodeId]) -> bool {
        let mut sources = members.iter().filter(|&&m| self.has(m)).map(|&m| self.sources(m));
        self.nodes.kind(members[0]).choice_free
            && sources.next().is_some_and(|first| sources.all(|other| other == first))
    }
}
