//! The part of an arena that one exact check looks at.

use rustc_hash::FxHashSet;

use super::budget::{Meter, Stop};
use super::wiring::View;
use crate::reduction::NodeId;

/// A neighbor with more links is pinned, so that a hub does not make every check as dear as itself.
const MOST_OPEN_LINKS: usize = 128;

/// Every node outside, and every pinned one, is on both sides, and there has the same feeders
/// among such nodes.
#[derive(Debug, Default)]
pub(super) struct Region {
    /// Nodes whose links are followed. They may be on one side only.
    pub open: Vec<NodeId>,
    /// Nodes whose links are not: all that they emit and read stays visible as theirs.
    pub pinned: Vec<NodeId>,
    /// The open and the pinned nodes, or `None` if every node is open.
    inside: Option<FxHashSet<NodeId>>,
    /// How many open nodes have their neighbors inside already.
    grown: usize,
}

impl Region {
    pub fn whole(node_count: usize, meter: &mut Meter) -> Result<Region, Stop> {
        meter.spend(8 * node_count)?;
        Ok(Region { open: (0..node_count as NodeId).collect(), ..Region::default() })
    }

    /// `core` must hold, once each, all nodes that differ between the two sides.
    pub fn of(core: &[NodeId], meter: &mut Meter) -> Result<Region, Stop> {
        meter.spend(8 * core.len())?;
        let inside = Some(core.iter().copied().collect());
        Ok(Region { open: core.to_vec(), inside, ..Region::default() })
    }

    pub fn is_whole(&self) -> bool {
        self.inside.is_none()
    }

    pub fn size(&self) -> usize {
        self.open.len() + self.pinned.len()
    }

    pub fn contains(&self, node: NodeId) -> bool {
        self.inside.as_ref().is_none_or(|inside| inside.contains(&node))
    }

    /// Takes in the neighbors, and theirs, up to `distance` links away.
    pub fn grow(
        &mut self,
        distance: usize,
        views: &[View; 2],
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        for _ in 0..distance {
            let frontier = self.grown..self.open.len();
            if frontier.is_empty() {
                break;
            }
            for index in frontier {
                let node = self.open[index];
                for view in views.iter().filter(|view| view.has(node)) {
                    for neighbors in [view.feeders(node, meter)?, view.listeners(node, meter)?] {
                        neighbors.into_iter().for_each(|neighbor| self.take_in(neighbor, view));
                    }
                }
                self.grown += 1;
            }
        }
        Ok(())
    }

    fn take_in(&mut self, node: NodeId, view: &View) {
        if self.inside.as_mut().is_some_and(|inside| inside.insert(node)) {
            let is_hub = view.degree(node) > MOST_OPEN_LINKS;
            if is_hub { &mut self.pinned } else { &mut self.open }.push(node);
        }
    }
}
