//! An arena's verdicts, each computed once.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::ArenaModel;
use crate::analysis::model::memo::{Effort, Memo, Pending};
use crate::analysis::work::Work;
use crate::behavior::{Budget, MergeChecker, Plan, Verdict};
use crate::reduction::NodeId;

#[derive(Default)]
pub(super) struct Verdicts {
    checker: OnceLock<MergeChecker>,
    of_all_classes: Memo<(), Arc<[Verdict]>>,
    of_class: Memo<NodeId, Verdict>,
    of_quotient: Memo<(), Verdict>,
    safe_subgroups: Memo<NodeId, Arc<[Vec<NodeId>]>>,
    plan: Memo<(), Arc<Plan>>,
}

impl fmt::Debug for Verdicts {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Verdicts").finish_non_exhaustive()
    }
}

impl ArenaModel {
    /// For each of [`ArenaModel::groups`], merged alone. They share the budget.
    pub fn class_verdicts<'a>(
        &self,
        effort: impl Into<Effort<'a>>,
    ) -> Result<Arc<[Verdict]>, Pending> {
        if self.groups().is_empty() {
            return Ok(Arc::new([]));
        }
        let compute = |budget: &Budget| Ok(self.checker().verdicts(self.groups(), budget)?.into());
        self.verdicts.of_all_classes.get((), effort.into(), compute)
    }

    /// For one of [`ArenaModel::groups`], merged alone, with the whole budget.
    pub fn class_verdict<'a>(
        &self,
        class: &[NodeId],
        effort: impl Into<Effort<'a>>,
    ) -> Result<Verdict, Pending> {
        let effort = effort.into();
        let shared = self.verdicts.of_all_classes.cached((), effort);
        match shared.zip(self.group_index(class[0])).map(|(all, index)| all[index].clone()) {
            Some(Verdict::NotVerified) | None => {
                let compute = |budget: &Budget| self.checker().verdict(&[class.to_vec()], budget);
                self.verdicts.of_class.get(class[0], effort, compute)
            }
            Some(decided) => Ok(decided),
        }
    }

    pub fn quotient_verdict<'a>(&self, effort: impl Into<Effort<'a>>) -> Result<Verdict, Pending> {
        self.verdicts
            .of_quotient
            .get((), effort.into(), |budget| self.checker().verdict(self.groups(), budget))
    }

    /// The parts of one of [`ArenaModel::groups`] that are proved safe to merge, each alone.
    pub fn safe_subgroups<'a>(
        &self,
        class: &[NodeId],
        effort: impl Into<Effort<'a>>,
    ) -> Result<Arc<[Vec<NodeId>]>, Pending> {
        let compute = |budget: &Budget| Ok(self.checker().safe_subgroups(class, budget)?.into());
        self.verdicts.safe_subgroups.get(class[0], effort.into(), compute)
    }

    /// As much of the quotient as is proved safe to merge at once.
    pub fn plan<'a>(&self, effort: impl Into<Effort<'a>>) -> Result<Arc<Plan>, Pending> {
        self.verdicts.plan.get((), effort.into(), |budget| {
            self.checker().plan(self.groups(), budget).map(Arc::new)
        })
    }

    fn checker(&self) -> &MergeChecker {
        Work::Verdict.record();
        self.verdicts.checker.get_or_init(|| MergeChecker::new(&self.ranked().arena))
    }
}
