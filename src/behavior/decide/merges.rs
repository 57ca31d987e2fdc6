//! The verdict of a merge.

use std::sync::Arc;

use index_vec::IndexVec;

use super::cause::find_cause;
use super::question::{Aim, Finding, Question};
use crate::behavior::budget::{Budget, Cancelled, Meter, Stop};
use crate::behavior::prepare::{Declared, Groups, LiveLinks, NO_GROUPS, Nodes, View, prepare};
use crate::behavior::verdict::{Cause, Change, Proof, Verdict};
use crate::behavior::weights;
use crate::reduction::{Arena, Machine, MachineId, NodeId, sorted};

/// Up to this many nodes, a shortest witness costs about as little as any other.
const FEW_NODES: usize = 100;

impl Aim {
    /// Into how many shares to divide what remains, with `waiting` questions left. Most nearby
    /// proofs are cheap, so each may take more than an equal share. A full check decides nothing on
    /// a small share, so the first ones get enough and the last ones perhaps nothing.
    pub(super) fn shares(self, waiting: usize) -> usize {
        match self {
            Aim::NearbyProof => waiting.div_ceil(4).max(2),
            Aim::AnyVerdict | Aim::ShortestWitness => waiting.min(4),
        }
    }
}

/// An arena, prepared so that a proof about a few nodes costs no more than their neighborhood.
///
/// Every group that it is asked about must be sorted, and from one class.
#[derive(Debug)]
pub(crate) struct MergeChecker {
    nodes: Nodes,
    live_links: LiveLinks,
    machines: IndexVec<MachineId, Arc<Machine>>,
    machine_of: IndexVec<NodeId, MachineId>,
}

impl MergeChecker {
    /// Takes time linear in the arena, besides minimizing its machines.
    pub fn new(arena: &Arena) -> MergeChecker {
        let (nodes, live_links) = prepare(arena);
        MergeChecker {
            nodes,
            live_links,
            machines: arena.machines.clone(),
            machine_of: arena.nodes.clone(),
        }
    }

    /// The verdict of merging all these disjoint groups at once.
    pub fn verdict(&self, groups: &[Vec<NodeId>], budget: &Budget) -> Result<Verdict, Cancelled> {
        self.joint_verdict(groups, &mut Meter::new(budget))
    }

    /// The verdict of merging one class, where a witness need not be a shortest one.
    pub fn any_verdict(&self, class: &[NodeId], budget: &Budget) -> Result<Verdict, Cancelled> {
        let aim =
            if self.nodes.count() > FEW_NODES { Aim::AnyVerdict } else { Aim::ShortestWitness };
        self.try_group(&NO_GROUPS, class, &[], aim, 1, &mut Meter::new(budget))
    }

    /// The arena after the `settled` merges.
    pub(in crate::behavior) fn view<'a>(&'a self, settled: &'a Groups) -> View<'a> {
        View { settled, ..View::new(&self.nodes, &self.live_links) }
    }

    /// Settles the groups that have a cheap proof, and checks the others together.
    pub(super) fn joint_verdict(
        &self,
        groups: &[Vec<NodeId>],
        meter: &mut Meter,
    ) -> Result<Verdict, Cancelled> {
        let original = self.view(&NO_GROUPS);
        let (in_lockstep, others): (Vec<_>, Vec<_>) =
            groups.iter().filter(|group| group.len() > 1).partition(|g| original.in_lockstep(g));
        if others.is_empty() {
            return Ok(Verdict::Preserved(Proof::Lockstep));
        }
        let group = |members: &Vec<NodeId>| self.live_links.group(members.clone());
        let mut settled: Groups = in_lockstep.into_iter().map(group).collect();
        let mut unproved = Vec::new();
        if others.len() == 1 {
            unproved = others;
        } else {
            meter.share(2, |meter| {
                for (waiting, members) in (1..=others.len()).rev().zip(others) {
                    let shares = Aim::NearbyProof.shares(waiting);
                    match self.try_group(&settled, members, &[], Aim::NearbyProof, shares, meter)? {
                        Verdict::Preserved(_) => settled.add(group(members)),
                        _ => unproved.push(members),
                    }
                }
                Ok(())
            })?;
        }
        if unproved.is_empty() {
            return Ok(Verdict::Preserved(Proof::Local));
        }
        let core = sorted(unproved.iter().copied().flatten().copied());
        let tried: Groups = unproved.into_iter().map(group).collect();
        let verdict =
            meter.share(1, |m| self.ask(&settled, &tried, &core, Aim::ShortestWitness, m))?;
        Ok(Verdict::of(verdict, meter))
    }

    /// The verdict of merging `members` on top of `settled`, with one of `shares` of the budget.
    /// A local proof looks at the nodes of `context` too.
    pub(super) fn try_group(
        &self,
        settled: &Groups,
        members: &[NodeId],
        context: &[NodeId],
        aim: Aim,
        shares: usize,
        meter: &mut Meter,
    ) -> Result<Verdict, Cancelled> {
        if members.len() < 2 || self.view(settled).in_lockstep(members) {
            return Ok(Verdict::Preserved(Proof::Lockstep));
        }
        let verdict = meter.share(shares, |meter| {
            meter
                .spend(weights::QUESTION.of(context.len()) + self.live_links.group_cost(members))?;
            let tried = Groups::from_iter([self.live_links.group(members.to_vec())]);
            let core = sorted(members.iter().chain(context).copied());
            self.ask(settled, &tried, &core, aim, meter)
        })?;
        Ok(Verdict::of(verdict, meter))
    }

    fn ask(
        &self,
        settled: &Groups,
        tried: &Groups,
        core: &[NodeId],
        aim: Aim,
        meter: &mut Meter,
    ) -> Result<Verdict, Stop> {
        let before = self.view(settled);
        let views = [before, View { tried, ..before }];
        Ok(match Question::new(views, core, aim).decide(meter)? {
            Finding::Same(proof) => Verdict::Preserved(proof),
            Finding::Different(witness, paths) => {
                let cause = meter.share(1, |meter| {
                    let cause = find_cause(&views, witness.side, paths.as_ref(), meter)?;
                    cause.map(|cause| self.as_declared(cause, meter)).transpose()
                })?;
                Verdict::Changed(Arc::new(Change { witness, cause: cause.flatten() }))
            }
        })
    }

    fn as_declared(&self, cause: Cause, meter: &mut Meter) -> Result<Cause, Stop> {
        let Cause::Choice { node, state: Some(minimal) } = cause else { return Ok(cause) };
        let machine = &self.machines[self.machine_of[node]];
        meter
            .spend(weights::DECLARED_STATE.of(machine.state_count() + machine.transitions.len()))?;
        let state = Declared::new(machine, self.nodes.kind(node)).state(minimal);
        Ok(Cause::Choice { node, state })
    }
}
