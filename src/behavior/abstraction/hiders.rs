//! The nodes outside a region that hide a difference in it.
//!
//! This only chooses the next region, so no verdict rests on it.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::region::Region;
use crate::behavior::budget::{Meter, Stop};
use crate::behavior::equivalence::NetworkPair;
use crate::behavior::explore::{Event, Occurs, ROOT, Role, Tag, Timelines};
use crate::behavior::prepare::View;
use crate::behavior::rows::{Row, Rows, ones};
use crate::behavior::verdict::Side;
use crate::behavior::weights;
use crate::reduction::{NodeId, sorted};

/// Why a node is thought to hide an event, the surest and cheapest reason first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reason {
    /// It always causes the event, and has no choices that would add to the region's states.
    Clock = 1,
    Always = 3,
    /// It had to move for the other side to follow.
    Moved = 4,
    Sometimes = 6,
    /// It is linked to the region, and has a share in the symbol.
    Neighbor = 8,
}

/// Finds hiders for a run that only one side of a region has.
pub(crate) struct Hiders<'a, 'b> {
    pub view: &'b View<'a>,
    pub region: &'b Region,
    pub networks: &'b NetworkPair<'a>,
    pub timelines: &'b Timelines<'a>,
    /// Sorted. The nodes that the other arena had to move its own way, to follow the run.
    pub moved: &'b [NodeId],
}

impl Hiders<'_, '_> {
    /// Of all runs of `side`, takes the one whose differences from `run` are the likeliest to be
    /// hidden, and names a hider for each. Empty if each run differs where nothing can hide it.
    pub fn of(&self, run: &[Row], side: Side, meter: &mut Meter) -> Result<Vec<NodeId>, Stop> {
        let mut product = self.networks.product(side, meter)?;
        let mut observations = Rows::new(self.networks.signals.words());
        let mut edges = Vec::new();
        // For each state that the side can be in, the cheapest hiders on a way there.
        let mut layer = BTreeMap::from([(ROOT, (0, Vec::new()))]);
        for (time, wanted) in run.iter().enumerate() {
            let mut of_bit = FxHashMap::default();
            let mut next: BTreeMap<_, (usize, Vec<NodeId>)> = BTreeMap::new();
            for (state, (cost, hiders)) in layer {
                product.successors(state, &mut observations, &mut edges, meter)?;
                'edges: for edge in &edges {
                    meter.spend(weights::COMPARED_STEP.of(wanted.len() + hiders.len()))?;
                    let shown = observations.get(edge.observation.raw());
                    let differing: Row = shown.iter().zip(wanted).map(|(a, b)| a ^ b).collect();
                    let (mut cost, mut added) = (cost, Vec::new());
                    for bit in ones(&differing) {
                        let hider = match of_bit.get(&bit) {
                            Some(&known) => known,
                            None => *of_bit.entry(bit).or_insert(self.of_bit(time, bit, meter)?),
                        };
                        let Some((reason, node)) = hider else { continue 'edges };
                        cost += reason as usize;
                        added.push(node);
                    }
                    if next.get(&edge.to).is_none_or(|known| cost < known.0) {
                        next.insert(edge.to, (cost, sorted(hiders.iter().copied().chain(added))));
                    }
                }
            }
            layer = next;
        }
        Ok(layer.into_values().min().unwrap_or_default().1)
    }

    fn of_bit(
        &self,
        time: usize,
        bit: usize,
        meter: &mut Meter,
    ) -> Result<Option<(Reason, NodeId)>, Stop> {
        let (view, nodes) = (self.view, self.view.nodes);
        let (role, symbol, tag) = self.networks.signals.meaning(bit);
        let event = Event { time, role, symbol };
        let is_outside = |node: &NodeId| view.has(*node) && !self.region.contains(*node);
        let mut found = Vec::new();
        match (tag, role) {
            (Tag::Boundary(_), _) => return Ok(None),
            (Tag::Observers(observer), _) => {
                return Ok(is_outside(observer).then_some((Reason::Neighbor, *observer)));
            }
            (_, Role::Output) => {}
            (_, Role::Input) => {
                meter.spend(self.networks.signals.len())?;
                for node in self.networks.signals.suppliers(symbol).filter(is_outside) {
                    let occurs =
                        self.timelines.occurs(nodes.kind_id(node), event.supply(), meter)?;
                    found.push((self.reason(node, occurs).unwrap_or(Reason::Neighbor), node));
                }
            }
        }
        if let Some(&clock) = found.iter().find(|it| it.0 == Reason::Clock) {
            return Ok(Some(clock));
        }
        for &kind in role.kinds(symbol, nodes) {
            let occurs = self.timelines.occurs(kind, event, meter)?;
            let members = if occurs == Occurs::Never { &[] } else { nodes.of_kind(kind) };
            meter.spend(weights::NODE_LIST.of(members.len()))?;
            for node in members.iter().copied().filter(is_outside) {
                let shown = occurs.min(self.unsupplied(node, event, meter)?);
                let Some(reason) = self.reason(node, shown) else { continue };
                if reason == Reason::Clock {
                    return Ok(Some((reason, node)));
                }
                found.push((reason, node));
            }
        }
        let size = |node: NodeId| nodes.kind(node).table.moves.len();
        Ok(found.into_iter().min_by_key(|&(reason, node)| (reason, size(node))))
    }

    /// How often no predecessor of the node takes the event off the label.
    fn unsupplied(&self, node: NodeId, event: Event, meter: &mut Meter) -> Result<Occurs, Stop> {
        let mut supplied = Occurs::Never;
        if event.role == Role::Input {
            for source in self.view.predecessors(node, meter)? {
                let kind = self.view.nodes.kind_id(source);
                supplied = supplied.max(self.timelines.occurs(kind, event.supply(), meter)?);
            }
        }
        Ok(match supplied {
            Occurs::Never => Occurs::Always,
            Occurs::Sometimes => Occurs::Sometimes,
            Occurs::Always => Occurs::Never,
        })
    }

    fn reason(&self, node: NodeId, occurs: Occurs) -> Option<Reason> {
        Some(match occurs {
            Occurs::Never => return None,
            Occurs::Always if self.view.nodes.kind(node).choice_free => Reason::Clock,
            Occurs::Always => Reason::Always,
            Occurs::Sometimes if self.moved.binary_search(&node).is_ok() => Reason::Moved,
            Occurs::Sometimes => Reason::Sometimes,
        })
    }
}
