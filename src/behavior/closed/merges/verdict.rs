//! The verdict of a merge: by lockstep, on a region, or on the whole arena.

use std::sync::{Arc, OnceLock};

use index_vec::IndexVec;

use super::cause::cause;
use crate::behavior::budget::{Budget, Cancelled, Meter, Stop};
use crate::behavior::closed::compare::{decide, witness};
use crate::behavior::closed::space::Engines;
use crate::behavior::closed::system::{Compiled, ComponentId, Finding, Pair, Relation, Wiring};
use crate::behavior::verdict::{Change, Proof, Verdict};
use crate::behavior::weights;
use crate::reduction::{
    Arena, ClosedArena, MachineId, Merge, NodeId, Partition, machine_classes, sorted,
};

/// Each region gets this part of what remains.
const REGION_SHARES: usize = 8;
/// Among many classes, each may still take this part of what remains.
pub(super) const MOST_SHARES: usize = 8;

pub(super) type Group = Vec<NodeId>;

/// Every group that it is asked about must be sorted, and from one class.
#[derive(Debug)]
pub(crate) struct MergeChecker {
    /// Nodes with bisimilar machines run one and the same minimum.
    pub(super) minimal: ClosedArena,
    declared: Arena,
    engines: Engines,
    compiled: OnceLock<Compiled>,
}

impl MergeChecker {
    /// The arena's `outputs` must include the symbols that its assertions name.
    pub fn new(closed: &ClosedArena) -> MergeChecker {
        MergeChecker::with_engines(closed, Engines::ALL)
    }

    pub(in crate::behavior::closed) fn with_engines(
        closed: &ClosedArena,
        engines: Engines,
    ) -> MergeChecker {
        let mut arena = closed.arena.with_minima();
        let classes: Partition<MachineId> = machine_classes(arena.machines.iter().map(|it| &**it));
        let first = classes.first_members();
        arena.nodes.iter_mut().for_each(|machine| *machine = first[classes.class_of[*machine]]);
        let minimal =
            ClosedArena { arena, inputs: closed.inputs.clone(), outputs: closed.outputs.clone() };
        MergeChecker { minimal, declared: closed.arena.clone(), engines, compiled: OnceLock::new() }
    }

    /// The verdict of merging all these disjoint groups at once.
    pub fn verdict(&self, groups: &[Group], budget: &Budget) -> Result<Verdict, Cancelled> {
        self.joint_verdict(groups, budget, &mut Meter::new(budget))
    }

    /// Equal for the nodes that the lockstep rule shows to be always in bisimilar states.
    pub(super) fn lockstep(
        &self,
        budget: &Budget,
    ) -> Result<IndexVec<NodeId, ComponentId>, Cancelled> {
        Ok(self.compiled(budget)?.components[0].iter().copied().collect())
    }

    /// Settles the groups that have a cheap proof, and checks the others together.
    fn joint_verdict(
        &self,
        groups: &[Group],
        budget: &Budget,
        meter: &mut Meter,
    ) -> Result<Verdict, Cancelled> {
        let component = &self.compiled(budget)?.components[0];
        let in_lockstep = |group: &Group| {
            group.iter().all(|n| component[n.index()] == component[group[0].index()])
        };
        let (mut settled, others): (Vec<Group>, Vec<Group>) =
            groups.iter().cloned().partition(in_lockstep);
        if others.is_empty() {
            return Ok(Verdict::Preserved(Proof::Lockstep));
        }
        let mut unproved = Vec::new();
        for (waiting, group) in (1..=others.len()).rev().zip(others) {
            let nearby = |meter: &mut Meter| self.holds_nearby(&settled, &group, meter);
            let is_proved = meter.share(waiting.min(MOST_SHARES), nearby)? == Some(true);
            if is_proved { &mut settled } else { &mut unproved }.push(group);
        }
        if unproved.is_empty() {
            return Ok(Verdict::Preserved(Proof::Local));
        }
        let verdict = meter.share(1, |meter| self.on_whole(&settled, &unproved, meter))?;
        Ok(Verdict::of(verdict, meter))
    }

    /// The verdict of merging `group` on top of `settled`, some of which it may contain.
    pub(super) fn on_top(
        &self,
        settled: &[Group],
        group: &Group,
        meter: &mut Meter,
    ) -> Result<Verdict, Stop> {
        if self.holds_nearby(settled, group, meter)? {
            return Ok(Verdict::Preserved(Proof::Local));
        }
        self.on_whole(settled, std::slice::from_ref(group), meter)
    }

    /// Tries the group alone, and then with its predecessors, which constrain what it hears.
    fn holds_nearby(
        &self,
        settled: &[Group],
        group: &Group,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        let Arena { nodes, links, .. } = &self.minimal.arena;
        meter.spend(weights::GRAPH_PASS.of(links.len()))?;
        let sources =
            links.iter().filter(|link| group.binary_search(&link.to).is_ok()).map(|link| link.from);
        let mut regions = vec![group.clone(), sorted(sources.chain(group.iter().copied()))];
        regions.dedup();
        for region in regions.iter().filter(|region| region.len() < nodes.len()) {
            let found = meter.share(REGION_SHARES, |meter| {
                let pair = self.pair(settled, std::slice::from_ref(group), region, meter)?;
                decide(&pair, Relation::Bisimilar, self.engines, meter)
            })?;
            if let Some(Finding::Related) = found {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn on_whole(
        &self,
        settled: &[Group],
        tried: &[Group],
        meter: &mut Meter,
    ) -> Result<Verdict, Stop> {
        let all: Vec<NodeId> = self.minimal.arena.nodes.indices().collect();
        let pair = self.pair(settled, tried, &all, meter)?;
        let Some(witness) = witness(&pair, Relation::Bisimilar, self.engines, meter)? else {
            return Ok(Verdict::Preserved(Proof::Whole));
        };
        let single = self.compiled.get().zip(tried.first().filter(|_| tried.len() == 1));
        let cause = single.and_then(|(compiled, group)| cause(&self.declared, compiled, group));
        Ok(Verdict::Changed(Arc::new(Change { witness, cause })))
    }

    /// The nodes of `region`, before and after `tried` are merged on top of `settled`.
    fn pair(
        &self,
        settled: &[Group],
        tried: &[Group],
        region: &[NodeId],
        meter: &mut Meter,
    ) -> Result<Pair, Stop> {
        let Arena { nodes, links, .. } = &self.minimal.arena;
        meter.spend(weights::GROUP.of(2 * (nodes.len() + links.len())))?;
        let members = sorted(tried.iter().flatten());
        let others = settled.iter().filter(|group| members.binary_search(&&group[0]).is_err());
        let after: Vec<Group> = others.chain(tried).cloned().collect();
        let sides = [settled, &after].map(|groups| {
            let merge = Merge::new(nodes.len(), links, groups);
            let kept: Vec<NodeId> =
                region.iter().copied().filter(|&node| merge.is_kept(node)).collect();
            (kept, merge.links(links))
        });
        let place = |node: &NodeId| sides[1].0.binary_search(node).ok();
        let counterparts =
            sides[0].0.iter().enumerate().filter_map(|(at, node)| Some([at, place(node)?]));
        let wirings =
            sides.each_ref().map(|(nodes, links)| Wiring { closed: &self.minimal, nodes, links });
        Pair::new(wirings, counterparts, meter)
    }

    fn compiled(&self, budget: &Budget) -> Result<&Compiled, Cancelled> {
        Compiled::once(&self.compiled, &self.minimal, budget)
    }
}
