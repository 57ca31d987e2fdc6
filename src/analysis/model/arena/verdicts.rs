//! An arena's verdicts, each computed once.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::ArenaModel;
use crate::analysis::model::memo::{Effort, Memo, Pending};
use crate::analysis::work::Work;
use crate::behavior::{Budget, MergeChecker, Plan, Verdict, closed};
use crate::reduction::{NodeId, difference};

#[derive(Default)]
pub(super) struct Verdicts {
    checker: OnceLock<AnyChecker>,
    of_all_classes: Memo<(), Arc<[Verdict]>>,
    of_class: Memo<NodeId, Verdict>,
    of_quotient: Memo<(), Verdict>,
    safe_subgroups: Memo<Vec<NodeId>, Arc<[Vec<NodeId>]>>,
    /// By the nodes that stay out of it.
    plan: Memo<Vec<NodeId>, Arc<Plan>>,
}

enum AnyChecker {
    Open(Box<MergeChecker>),
    Closed(Box<closed::MergeChecker>),
}

/// Both kinds of checker answer the same questions.
macro_rules! ask {
    ($model:ident.$question:ident($groups:expr, $budget:expr)) => {
        match $model.checker() {
            AnyChecker::Open(checker) => checker.$question($groups, $budget),
            AnyChecker::Closed(checker) => checker.$question($groups, $budget),
        }
    };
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
        let compute = |budget: &Budget| Ok(ask!(self.verdicts(self.groups(), budget))?.into());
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
                let compute = |budget: &Budget| ask!(self.verdict(&[class.to_vec()], budget));
                self.verdicts.of_class.get(class[0], effort, compute)
            }
            Some(decided) => Ok(decided),
        }
    }

    pub fn quotient_verdict<'a>(&self, effort: impl Into<Effort<'a>>) -> Result<Verdict, Pending> {
        self.verdicts
            .of_quotient
            .get((), effort.into(), |budget| ask!(self.verdict(self.groups(), budget)))
    }

    /// The parts of one of [`ArenaModel::groups`] that are proved safe to merge, each alone, and
    /// that leave no symbol undeclared.
    pub fn safe_subgroups<'a>(
        &self,
        class: &[NodeId],
        effort: impl Into<Effort<'a>>,
    ) -> Result<Arc<[Vec<NodeId>]>, Pending> {
        let members: Vec<NodeId> = difference(class, &self.needed_nodes()).collect();
        self.verdicts.safe_subgroups.get(members.clone(), effort.into(), |budget| {
            if members.len() < 2 {
                return Ok(Arc::new([]));
            }
            // The search is for parts, and would miss that all the other members can be merged.
            let rest = std::slice::from_ref(&members);
            if members.len() < class.len()
                && matches!(ask!(self.verdict(rest, budget))?, Verdict::Preserved(_))
            {
                return Ok(rest.into());
            }
            Ok(ask!(self.safe_subgroups(&members, budget))?.into())
        })
    }

    /// As much of the quotient as is proved safe to merge at once, and leaves no symbol undeclared.
    pub fn plan<'a>(&self, effort: impl Into<Effort<'a>>) -> Result<Arc<Plan>, Pending> {
        let needed = self.needed_nodes();
        self.verdicts.plan.get(needed.clone(), effort.into(), |budget| {
            let mut classes: Vec<Vec<NodeId>> =
                self.groups().iter().map(|it| difference(it, &needed).collect()).collect();
            classes.retain(|class| class.len() > 1);
            ask!(self.plan(&classes, budget)).map(Arc::new)
        })
    }

    fn checker(&self) -> &AnyChecker {
        Work::Verdict.record();
        self.verdicts.checker.get_or_init(|| match self.observed() {
            Some(closed) => AnyChecker::Closed(Box::new(closed::MergeChecker::new(&closed))),
            None => AnyChecker::Open(Box::new(MergeChecker::new(&self.ranked().arena))),
        })
    }
}
