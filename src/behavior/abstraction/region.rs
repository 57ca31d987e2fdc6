//! The part of an arena that one exact check looks at.

use rustc_hash::FxHashSet;

use crate::behavior::budget::{Meter, Stop};
use crate::behavior::prepare::View;
use crate::behavior::weights;
use crate::reduction::{NodeId, sorted};

/// A neighbor with more links stays on the boundary, so that hubs do not make checks costly.
const MOST_INTERIOR_LINKS: usize = 128;

/// The nodes that a check expands.
///
/// Every node outside, and every one on the boundary, is on both sides, and there has the same
/// predecessors among such nodes.
#[derive(Debug, Default)]
pub(crate) struct Region {
    /// Nodes whose links are followed. They may be on one side only.
    pub interior: Vec<NodeId>,
    /// Nodes whose links are not: all that they emit and read stays visible as theirs.
    pub boundary: Vec<NodeId>,
    /// The interior and the boundary, or `None` if every node is interior.
    inside: Option<FxHashSet<NodeId>>,
}

impl Region {
    /// Every node is interior.
    pub fn whole(node_count: usize, meter: &mut Meter) -> Result<Region, Stop> {
        meter.spend(weights::NODE_LIST.of(node_count))?;
        Ok(Region { interior: NodeId::range(node_count).collect(), ..Region::default() })
    }

    /// `core` must hold, once each, all nodes that differ between the two sides.
    pub fn of(core: &[NodeId], meter: &mut Meter) -> Result<Region, Stop> {
        meter.spend(weights::NODE_LIST.of(core.len()))?;
        let inside = Some(core.iter().copied().collect());
        Ok(Region { interior: core.to_vec(), inside, ..Region::default() })
    }

    /// Whether it comes from [`Region::whole`].
    pub fn is_whole(&self) -> bool {
        self.inside.is_none()
    }

    /// The number of its nodes.
    pub fn size(&self) -> usize {
        self.interior.len() + self.boundary.len()
    }

    /// Boundary nodes included.
    pub fn contains(&self, node: NodeId) -> bool {
        self.inside.as_ref().is_none_or(|inside| inside.contains(&node))
    }

    /// Takes in `nodes`, each with its twins: they hide as much, and are counted at little cost.
    pub fn add(&mut self, nodes: &[NodeId], view: &View, meter: &mut Meter) -> Result<(), Stop> {
        for node in nodes {
            if self.contains(*node) {
                continue;
            }
            self.take_in(*node, view);
            let kin = view.nodes.of_kind(view.nodes.kind_id(*node));
            if view.nodes.kind(*node).choice_free || kin.len() == 1 {
                continue;
            }
            meter.spend(weights::NODE_LIST.of(kin.len()) + view.degree(*node))?;
            let twins = kin.iter().filter(|&&twin| view.has_same_links(twin, *node));
            twins.for_each(|&twin| self.take_in(twin, view));
        }
        Ok(())
    }

    /// Takes in one node, if the view has it.
    pub fn take_in(&mut self, node: NodeId, view: &View) {
        if view.has(node) && self.inside.as_mut().is_some_and(|inside| inside.insert(node)) {
            let is_hub = view.degree(node) > MOST_INTERIOR_LINKS;
            if is_hub { &mut self.boundary } else { &mut self.interior }.push(node);
        }
    }

    /// The nodes outside that are linked to the interior on either side.
    pub fn neighbors(&self, views: &[View; 2], meter: &mut Meter) -> Result<Vec<NodeId>, Stop> {
        let mut neighbors = Vec::new();
        for view in views {
            for &node in self.interior.iter().filter(|&&node| view.has(node)) {
                neighbors.extend(view.predecessors(node, meter)?);
                neighbors.extend(view.successors(node, meter)?);
            }
        }
        Ok(sorted(neighbors.into_iter().filter(|&node| !self.contains(node))))
    }
}
