//! The searches for proofs and witnesses of an arena's merges, each made once. One may decide a
//! merge on which another runs out of budget, so verdicts come from `verdicts`, which asks them all.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::ArenaModel;
use crate::analysis::model::memo::{Effort, Memo, Pending};
use crate::analysis::work::Work;
use crate::behavior::{Budget, Cancelled, MergeChecker, Plan, Verdict};
use crate::reduction::{NodeId, difference};

/// The search for a part of a class gets this part of what its verdict may take.
const PART_SHARES: usize = 4;

/// Some nodes of a class, whose merge is proved to preserve behavior.
#[derive(Debug)]
pub(crate) struct SafePart {
    pub nodes: Vec<NodeId>,
    /// How many nodes the class has after it.
    pub remaining: usize,
}

#[derive(Default)]
pub(super) struct Searches {
    checker: OnceLock<MergeChecker>,
    /// These three by the first node of the class.
    on_share: Memo<NodeId, Verdict>,
    safe_parts: Memo<NodeId, Option<Arc<SafePart>>>,
    of_class: Memo<NodeId, Verdict>,
    of_quotient: Memo<(), Verdict>,
    safe_subgroups: Memo<Vec<NodeId>, Arc<[Vec<NodeId>]>>,
    /// By the nodes that stay out of it.
    plan: Memo<Vec<NodeId>, Arc<Plan>>,
}

impl fmt::Debug for Searches {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Searches").finish_non_exhaustive()
    }
}

impl ArenaModel {
    /// For one of [`ArenaModel::groups`], merged alone: on the class's share of the budget, and
    /// with any witness.
    pub(super) fn check_on_share<'a>(
        &self,
        class: &[NodeId],
        effort: impl Into<Effort<'a>>,
    ) -> Result<Verdict, Pending> {
        self.on_share(&self.searches.on_share, class, effort.into(), |share| {
            self.checker().any_verdict(class, &share)
        })
    }

    /// The same with the whole budget, and a shortest witness.
    pub(super) fn check_class(
        &self,
        class: &[NodeId],
        effort: Effort<'_>,
    ) -> Result<Verdict, Pending> {
        let compute = |budget: &Budget| self.checker().verdict(&[class.to_vec()], budget);
        self.searches.of_class.get(class[0], effort, compute)
    }

    /// The largest part of a class that is found safe to merge. It says nothing new if the verdict
    /// of the class is `Preserved`.
    pub fn safe_part<'a>(
        &self,
        class: &[NodeId],
        effort: impl Into<Effort<'a>>,
    ) -> Result<Option<Arc<SafePart>>, Pending> {
        let effort = effort.into();
        if class.len() < 3 || matches!(self.check_on_share(class, effort)?, Verdict::Preserved(_)) {
            return Ok(None);
        }
        self.on_share(&self.searches.safe_parts, class, effort, |share| {
            let share = Budget { max_states: share.max_states.div_ceil(PART_SHARES), ..share };
            let parts = self.safe_subgroups(class, &share)?;
            Ok(parts.iter().rev().max_by_key(|part| part.len()).map(|part| {
                // Only a class that links to itself can have a part that keeps two.
                let kept = match self.quotient().stand_ins(class[0]).len() {
                    1 => 1,
                    _ => self.merge(std::slice::from_ref(part)).stand_ins(part[0]).len(),
                };
                Arc::new(SafePart {
                    nodes: part.clone(),
                    remaining: class.len() - part.len() + kept,
                })
            }))
        })
    }

    /// Takes no memory for a class until something is computed for it.
    fn on_share<V: Clone>(
        &self,
        memo: &Memo<NodeId, V>,
        class: &[NodeId],
        effort: Effort<'_>,
        compute: impl FnOnce(Budget) -> Result<V, Cancelled>,
    ) -> Result<V, Pending> {
        if let Effort::Cached { .. } = effort {
            return memo.cached(class[0], effort).ok_or(Pending);
        }
        let index = self.group_index(class[0]).unwrap_or_default();
        memo.get(class[0], effort, |budget| compute(budget.for_class(index, self.groups().len())))
    }

    /// For all classes at once.
    pub(super) fn check_quotient(&self, effort: Effort<'_>) -> Result<Verdict, Pending> {
        self.searches
            .of_quotient
            .get((), effort, |budget| self.checker().verdict(self.groups(), budget))
    }

    /// The parts of one of [`ArenaModel::groups`] that are proved safe to merge, each alone, and
    /// that leave no symbol undeclared.
    pub fn safe_subgroups<'a>(
        &self,
        class: &[NodeId],
        effort: impl Into<Effort<'a>>,
    ) -> Result<Arc<[Vec<NodeId>]>, Pending> {
        let members: Vec<NodeId> = difference(class, &self.needed_nodes()).collect();
        self.searches.safe_subgroups.get(members.clone(), effort.into(), |budget| {
            if members.len() < 2 {
                return Ok(Arc::new([]));
            }
            // The search is for parts, and would miss that all the other members can be merged.
            let rest = std::slice::from_ref(&members);
            if members.len() < class.len()
                && matches!(self.checker().verdict(rest, budget)?, Verdict::Preserved(_))
            {
                return Ok(rest.into());
            }
            Ok(self.checker().safe_subgroups(&members, budget)?.into())
        })
    }

    /// Merges one class after another, and leaves no symbol undeclared.
    pub(super) fn search_plan(&self, effort: Effort<'_>) -> Result<Arc<Plan>, Pending> {
        let needed = self.needed_nodes();
        self.searches.plan.get(needed.clone(), effort, |budget| {
            let mut classes: Vec<Vec<NodeId>> =
                self.groups().iter().map(|it| difference(it, &needed).collect()).collect();
            classes.retain(|class| class.len() > 1);
            self.checker().plan(&classes, budget).map(Arc::new)
        })
    }

    fn checker(&self) -> &MergeChecker {
        Work::Verdict.record();
        self.searches.checker.get_or_init(|| match self.observed() {
            Some(closed) => MergeChecker::of_closed(&closed),
            None => MergeChecker::of_open(&self.ranked().arena),
        })
    }
}
