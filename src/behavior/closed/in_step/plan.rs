//! Which merges of nodes in step preserve behavior.

use rustc_hash::FxHashSet;

use super::absorption::{Absorption, NewHearing};
use super::network::{Group, Network};
use crate::behavior::budget::{Budget, Cancelled, Meter, Stop};
use crate::behavior::closed::compare::decide;
use crate::behavior::closed::space::Engines;
use crate::behavior::closed::system::{Finding, Pair, Relation, Wiring};
use crate::behavior::weights;
use crate::reduction::{NodeId, Partition};

/// Among many groups, each may still take this part of what remains.
const MOST_SHARES: usize = 8;

/// Merges that are proved to preserve behavior when they are made together.
#[derive(Clone, Debug, Default)]
pub(crate) struct Plan {
    /// In order.
    pub merges: Vec<Absorption>,
    /// The groups that are not merged as a whole, in order.
    pub left: Vec<Doubt>,
}

/// Why a group is not merged.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Doubt {
    pub group: Group,
    pub hearing: NewHearing,
    pub obstacle: Obstacle,
}

/// What became of the proof that a new hearing is harmless.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    Refuted,
    OutOfBudget,
    FailedReplay,
}

impl Network {
    /// Whether the induction proves the group's merge, which then needs no budget.
    pub fn is_proved_by_induction(&self, group: &[NodeId]) -> bool {
        self.new_hearing(group).is_none()
    }

    /// As much of these disjoint groups as is proved.
    ///
    /// What the induction proves comes first, since it speaks of the arena as it is. Each other
    /// group is then compared on top of all that was accepted before it.
    pub fn plan(&self, groups: &[Group], budget: &Budget) -> Result<Plan, Cancelled> {
        let (mut plan, mut doubts) = (Plan::default(), Vec::new());
        for group in groups {
            let Some(hearing) = self.new_hearing(group) else {
                plan.merges.push(self.absorption(group));
                continue;
            };
            plan.merges.extend(self.proved_parts(group).iter().map(|part| self.absorption(part)));
            doubts.push(Doubt { group: group.clone(), hearing, obstacle: Obstacle::OutOfBudget });
        }
        let meter = &mut Meter::new(budget);
        for (waiting, doubt) in (1..=doubts.len()).rev().zip(doubts) {
            let attempt = |meter: &mut Meter| self.on_top(&plan.merges, &doubt.group, meter);
            match meter.share(waiting.min(MOST_SHARES), attempt)? {
                Some(Some(merges)) => plan.merges = merges,
                Some(None) => plan.left.push(Doubt { obstacle: Obstacle::Refuted, ..doubt }),
                None if meter.has_failed_replay() => {
                    plan.left.push(Doubt { obstacle: Obstacle::FailedReplay, ..doubt })
                }
                None => plan.left.push(doubt),
            }
        }
        plan.merges.sort_by_key(|merge| merge.group[0]);
        Ok(plan)
    }

    fn new_hearing(&self, group: &[NodeId]) -> Option<NewHearing> {
        let is_outside = |hearing: &NewHearing| group.binary_search(&hearing.listener).is_err();
        self.new_hearings(group).into_iter().find(is_outside)
    }

    /// A node that hears all of a part or none of it hears nothing new from its merge. Nor does one
    /// that would hear nothing new from the whole group's.
    fn proved_parts(&self, group: &[NodeId]) -> Vec<Group> {
        let affected: FxHashSet<NodeId> =
            self.new_hearings(group).iter().map(|hearing| hearing.listener).collect();
        let audience = |&member: &NodeId| -> Vec<NodeId> {
            self.listeners.get(member).iter().copied().filter(|it| affected.contains(it)).collect()
        };
        Partition::groups_of(group, group.iter().map(audience))
    }

    /// `settled` with the whole group in place of its parts, unless that changes behavior.
    fn on_top(
        &self,
        settled: &[Absorption],
        group: &[NodeId],
        meter: &mut Meter,
    ) -> Result<Option<Vec<Absorption>>, Stop> {
        let arena = &self.closed.arena;
        meter.spend(weights::COMPILED.of(arena.nodes.len() + arena.links.len()))?;
        let others = settled.iter().filter(|merge| group.binary_search(&merge.group[0]).is_err());
        let tried: Vec<Absorption> = others.cloned().chain([self.absorption(group)]).collect();
        let sides = [settled, &tried].map(|merges| self.merged(merges));
        let nodes = sides.each_ref().map(|(_, kept)| kept.indices().collect::<Vec<NodeId>>());
        let counterparts = (sides[0].1.iter().enumerate())
            .filter_map(|(at, node)| Some([at, sides[1].1.binary_search(node).ok()?.index()]));
        let wirings = [0, 1].map(|at| {
            let closed = &sides[at].0;
            Wiring { closed, nodes: &nodes[at], links: &closed.arena.links }
        });
        let pair = Pair::new(wirings, counterparts, meter)?;
        let finding = decide(&pair, Relation::Bisimilar, Engines::ALL, meter)?;
        Ok(matches!(finding, Finding::Related).then_some(tried))
    }
}
