//! The verdict of a merge.

use super::prover::{Aim, Prover};
use crate::behavior::budget::{Budget, Cancelled, Meter};
use crate::behavior::prepare::{Groups, LiveLinks, NO_GROUPS, Nodes, View};
use crate::behavior::verdict::{Proof, Verdict};
use crate::behavior::weights;
use crate::reduction::{NodeId, sorted};

/// Up to this many nodes, a shortest witness costs about as little as any other.
const FEW_NODES: usize = 100;

/// An arena, prepared for questions about its merges.
///
/// Every group that it is asked about must be sorted, and from one class.
#[derive(Debug)]
pub(crate) struct MergeChecker {
    nodes: Nodes,
    live_links: LiveLinks,
    pub(super) prover: Box<dyn Prover>,
}

impl MergeChecker {
    pub(in crate::behavior) fn new(
        (nodes, live_links): (Nodes, LiveLinks),
        prover: impl Prover + 'static,
    ) -> MergeChecker {
        MergeChecker { nodes, live_links, prover: Box::new(prover) }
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
    fn joint_verdict(
        &self,
        groups: &[Vec<NodeId>],
        meter: &mut Meter,
    ) -> Result<Verdict, Cancelled> {
        let (mut in_lockstep, mut others) = (Vec::new(), Vec::new());
        for group in groups.iter().filter(|group| group.len() > 1) {
            let is_proved = self.prover.in_lockstep(self.view(&NO_GROUPS), group, meter)?;
            if is_proved { &mut in_lockstep } else { &mut others }.push(group);
        }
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
        let verdict = meter.share(1, |m| {
            self.prover.verdict(
                View { tried: &tried, ..self.view(&settled) },
                &core,
                Aim::ShortestWitness,
                m,
            )
        })?;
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
        if members.len() < 2 || self.prover.in_lockstep(self.view(settled), members, meter)? {
            return Ok(Verdict::Preserved(Proof::Lockstep));
        }
        let verdict = meter.share(shares, |meter| {
            meter
                .spend(weights::QUESTION.of(context.len()) + self.live_links.group_cost(members))?;
            let tried = Groups::from_iter([self.live_links.group(members.to_vec())]);
            let core = sorted(members.iter().chain(context).copied());
            self.prover.verdict(View { tried: &tried, ..self.view(settled) }, &core, aim, meter)
        })?;
        Ok(Verdict::of(verdict, meter))
    }
}
