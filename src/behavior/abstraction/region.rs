//! The part of an arena that one exact check looks at.

use index_vec::IndexVec;
use rustc_hash::FxHashSet;

use crate::behavior::budget::{Meter, Stop};
use crate::behavior::prepare::{Kind, KindId, View};
use crate::behavior::weights;
use crate::reduction::{NodeId, Symbol, sorted};

/// A neighbor with more links stays on the boundary, so that hubs do not make checks costly.
const MOST_INTERIOR_LINKS: usize = 128;

/// Which nodes to take in for emitting or reading what the core does. Linked or not, they can hide
/// a difference in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Peers {
    None,
    /// Of the same kinds.
    Alike,
    ChoiceFree,
    All,
}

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
    /// How many interior nodes have their neighbors inside already.
    grown: usize,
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

    /// Takes in the neighbors, and theirs, up to `distance` links away.
    pub fn grow(
        &mut self,
        distance: usize,
        views: &[View; 2],
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        for _ in 0..distance {
            let frontier = self.grown..self.interior.len();
            if frontier.is_empty() {
                break;
            }
            for index in frontier {
                let node = self.interior[index];
                for view in views.iter().filter(|view| view.has(node)) {
                    for neighbors in
                        [view.predecessors(node, meter)?, view.successors(node, meter)?]
                    {
                        neighbors.into_iter().for_each(|neighbor| self.take_in(neighbor, view));
                    }
                }
                self.grown += 1;
            }
        }
        Ok(())
    }

    /// Takes in the `peers` of `core`, in a pass over all nodes.
    pub fn add_peers(
        &mut self,
        peers: Peers,
        core: &[NodeId],
        view: &View,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        if peers == Peers::None {
            return Ok(());
        }
        let nodes = view.nodes;
        meter.spend(nodes.scan_cost())?;
        let own = sorted(core.iter().map(|&node| nodes.kind_id(node)));
        let kinds = own.iter().map(|&kind| &nodes.kinds[kind]);
        let emits: FxHashSet<Symbol> = kinds.clone().flat_map(|k| &k.emits).copied().collect();
        let reads: FxHashSet<Symbol> = kinds.flat_map(|kind| &kind.reads).copied().collect();
        let is_peer = |(id, kind): (KindId, &Kind)| {
            if peers == Peers::Alike {
                return own.binary_search(&id).is_ok();
            }
            (kind.choice_free || peers == Peers::All)
                && (kind.emits.iter().any(|symbol| emits.contains(symbol))
                    || kind.reads.iter().any(|symbol| reads.contains(symbol)))
        };
        let is_peer: IndexVec<KindId, bool> = nodes.kinds.iter_enumerated().map(is_peer).collect();
        for node in view.all().filter(|&node| is_peer[nodes.kind_id(node)]) {
            self.take_in(node, view);
        }
        Ok(())
    }

    /// The symbols that nodes beyond the interior ones can read, and those that they can emit.
    pub fn foreign_symbols(
        &self,
        view: &View,
        meter: &mut Meter,
    ) -> Result<[FxHashSet<Symbol>; 2], Stop> {
        let nodes = view.nodes;
        meter.spend(nodes.scan_cost())?;
        let outside = view.all().filter(|&node| !self.contains(node));
        let kinds = sorted(outside.chain(self.boundary.clone()).map(|node| nodes.kind_id(node)));
        let kinds = kinds.iter().map(|&kind| &nodes.kinds[kind]);
        Ok([
            kinds.clone().flat_map(|kind| &kind.reads).copied().collect(),
            kinds.flat_map(|kind| &kind.emits).copied().collect(),
        ])
    }

    fn take_in(&mut self, node: NodeId, view: &View) {
        if self.inside.as_mut().is_some_and(|inside| inside.insert(node)) {
            let is_hub = view.degree(node) > MOST_INTERIOR_LINKS;
            if is_hub { &mut self.boundary } else { &mut self.interior }.push(node);
        }
    }
}
