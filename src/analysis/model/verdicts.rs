//! An arena's verdicts, each computed once.
//!
//! With a budget that is cancelled already, each method returns at once, with what is known.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::ArenaModel;
use super::memo::Memo;
use crate::analysis::work::Work;
use crate::behavior::{Budget, Cancelled, MergeChecker, Plan, Verdict};
use crate::reduction::NodeId;

#[derive(Default)]
pub(super) struct Verdicts {
    judge: OnceLock<MergeChecker>,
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
    pub fn class_verdicts(&self, budget: &Budget) -> Result<Arc<[Verdict]>, Cancelled> {
        if self.groups().is_empty() {
            return Ok(Arc::new([]));
        }
        let compute = || Ok(self.judge().verdicts(self.groups(), budget)?.into());
        self.verdicts.of_all_classes.get((), budget, compute)
    }

    /// For one of [`ArenaModel::groups`], merged alone, with the whole budget.
    pub fn class_verdict(&self, class: &[NodeId], budget: &Budget) -> Result<Verdict, Cancelled> {
        let shared = self.verdicts.of_all_classes.known((), budget);
        match shared.zip(self.group_index(class[0])).map(|(all, index)| all[index].clone()) {
            Some(Verdict::NotVerified) | None => {
                let compute = || self.judge().verdict(&[class.to_vec()], budget);
                self.verdicts.of_class.get(class[0], budget, compute)
            }
            Some(decided) => Ok(decided),
        }
    }

    pub fn quotient_verdict(&self, budget: &Budget) -> Result<Verdict, Cancelled> {
        self.verdicts.of_quotient.get((), budget, || self.judge().verdict(self.groups(), budget))
    }

    /// The parts of one of [`ArenaModel::groups`] that are proved safe to merge, each alone.
    pub fn safe_subgroups(
        &self,
        class: &[NodeId],
        budget: &Budget,
    ) -> Result<Arc<[Vec<NodeId>]>, Cancelled> {
        let compute = || Ok(self.judge().safe_subgroups(class, budget)?.into());
        self.verdicts.safe_subgroups.get(class[0], budget, compute)
    }

    /// As much of the quotient as is proved safe to merge at once.
    pub fn plan(&self, budget: &Budget) -> Result<Arc<Plan>, Cancelled> {
        self.verdicts
            .plan
            .get((), budget, || self.judge().plan(self.groups(), budget).map(Arc::new))
    }

    fn judge(&self) -> &MergeChecker {
        Work::Verdict.record();
        self.verdicts.judge.get_or_init(|| MergeChecker::new(&self.network().arena))
    }
}
