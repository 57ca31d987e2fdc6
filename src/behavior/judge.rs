//! The verdict of a merge.

use std::sync::Arc;

use index_vec::{IndexVec, index_vec};

use super::budget::{Budget, Cancelled, Meter, Stop};
use super::cause;
use super::decide::{Finding, Question};
use super::kinds::{Declared, Nodes, classify};
use super::verdict::{Cause, Change, Proof, Verdict};
use super::wiring::{Graph, Groups, NO_GROUPS, View};
use crate::reduction::{Arena, Machine, MachineId, NodeId, sorted};

/// Among many classes, each may still take this part of the budget, and some passes over the arena.
const LEAST_SHARE: usize = 32;
const WORK_PER_NODE: u64 = 256;

/// How hard to try.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Effort {
    /// Only the proofs whose cost does not grow with the arena.
    Nearby,
    Full,
}

impl Effort {
    /// Into how many shares to divide what remains, with `waiting` questions left. Most nearby
    /// proofs are cheap, so each may take more than its due. A full check is worthless with a
    /// crumb, so the first ones get enough and the last ones perhaps nothing.
    pub fn shares(self, waiting: usize) -> usize {
        match self {
            Effort::Nearby => waiting.div_ceil(4).max(2),
            Effort::Full => waiting.min(4),
        }
    }
}

/// An arena, prepared so that a proof about a few nodes costs no more than their neighborhood.
///
/// Every group that it is asked about must be sorted, and from one class.
#[derive(Debug)]
pub(crate) struct MergeChecker {
    nodes: Nodes,
    graph: Graph,
    machines: IndexVec<MachineId, Arc<Machine>>,
    machine_of: IndexVec<NodeId, MachineId>,
}

impl MergeChecker {
    pub fn new(arena: &Arena) -> MergeChecker {
        let (kinds, kind_of) = classify(&arena.machines);
        let nodes = Nodes::new(kinds, arena.nodes.iter().map(|&m| kind_of[m]).collect());
        let graph = Graph::new(&nodes, index_vec![true; nodes.count()], &arena.links);
        MergeChecker {
            nodes,
            graph,
            machines: arena.machines.clone(),
            machine_of: arena.nodes.clone(),
        }
    }

    /// The verdict of merging all these disjoint groups at once.
    pub fn verdict(&self, groups: &[Vec<NodeId>], budget: &Budget) -> Result<Verdict, Cancelled> {
        self.joint_verdict(groups, &mut Meter::new(budget))
    }

    /// The verdict of merging each class alone. They share the budget, and cheap proofs come first.
    /// No class gets much more than its due, which keeps the memory of a large file low.
    pub fn verdicts(
        &self,
        classes: &[Vec<NodeId>],
        budget: &Budget,
    ) -> Result<Vec<Verdict>, Cancelled> {
        let meter = &mut Meter::new(budget);
        let due = meter.remaining() / classes.len().clamp(1, LEAST_SHARE) as u64
            + WORK_PER_NODE * self.nodes.count() as u64;
        let mut verdicts = vec![Verdict::NotVerified; classes.len()];
        for (effort, shares) in [(Effort::Nearby, 2), (Effort::Full, 1)] {
            let open: Vec<_> = classes
                .iter()
                .zip(&mut verdicts)
                .filter(|(_, v)| **v == Verdict::NotVerified)
                .collect();
            meter.share(shares, |meter| {
                for (waiting, (class, verdict)) in (1..=open.len()).rev().zip(open) {
                    let shares =
                        effort.shares(waiting).max(meter.remaining().div_ceil(due.max(1)) as usize);
                    *verdict = self.try_group(&NO_GROUPS, class, &[], effort, shares, meter)?;
                }
                Ok(())
            })?;
        }
        Ok(verdicts)
    }

    pub(super) fn view<'a>(&'a self, settled: &'a Groups) -> View<'a> {
        View { settled, ..View::new(&self.nodes, &self.graph) }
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
        let group = |members: &Vec<NodeId>| self.graph.group(members.clone());
        let mut settled: Groups = in_lockstep.into_iter().map(group).collect();
        let mut unproved = Vec::new();
        if others.len() == 1 {
            unproved = others;
        } else {
            meter.share(2, |meter| {
                for (waiting, members) in (1..=others.len()).rev().zip(others) {
                    let shares = Effort::Nearby.shares(waiting);
                    match self.try_group(&settled, members, &[], Effort::Nearby, shares, meter)? {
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
        let verdict = meter.share(1, |m| self.ask(&settled, &tried, &core, Effort::Full, m))?;
        Ok(verdict.unwrap_or(Verdict::NotVerified))
    }

    /// The verdict of merging `members` on top of `settled`, with one of `shares` of the budget.
    /// A local proof looks at the nodes of `context` too.
    pub(super) fn try_group(
        &self,
        settled: &Groups,
        members: &[NodeId],
        context: &[NodeId],
        effort: Effort,
        shares: usize,
        meter: &mut Meter,
    ) -> Result<Verdict, Cancelled> {
        if members.len() < 2 || self.view(settled).in_lockstep(members) {
            return Ok(Verdict::Preserved(Proof::Lockstep));
        }
        let verdict = meter.share(shares, |meter| {
            meter.spend(256 + self.graph.group_cost(members) + 4 * context.len())?;
            let tried = Groups::from_iter([self.graph.group(members.to_vec())]);
            let core = sorted(members.iter().chain(context).copied());
            self.ask(settled, &tried, &core, effort, meter)
        })?;
        Ok(verdict.unwrap_or(Verdict::NotVerified))
    }

    fn ask(
        &self,
        settled: &Groups,
        tried: &Groups,
        core: &[NodeId],
        effort: Effort,
        meter: &mut Meter,
    ) -> Result<Verdict, Stop> {
        let before = self.view(settled);
        let question = Question { views: [before, View { tried, ..before }], core };
        if effort == Effort::Nearby {
            let holds = question.holds_nearby(meter)?;
            return Ok(if holds { Verdict::Preserved(Proof::Local) } else { Verdict::NotVerified });
        }
        Ok(match question.decide(meter)? {
            Finding::Same(proof) => Verdict::Preserved(proof),
            Finding::Different(witness, trails) => {
                let cause = meter.share(1, |meter| {
                    let cause = cause::find(&question.views, witness.side, trails.as_ref(), meter)?;
                    cause.map(|cause| self.as_declared(cause, meter)).transpose()
                })?;
                Verdict::Changed(Arc::new(Change { witness, cause: cause.flatten() }))
            }
        })
    }

    fn as_declared(&self, cause: Cause, meter: &mut Meter) -> Result<Cause, Stop> {
        let Cause::Choice { node, state: Some(minimal) } = cause else { return Ok(cause) };
        let machine = &self.machines[self.machine_of[node]];
        meter.spend(32 * (machine.state_count() + machine.transitions.len()))?;
        let state = Declared::new(machine, self.nodes.kind(node)).state(minimal);
        Ok(Cause::Choice { node, state })
    }
}
