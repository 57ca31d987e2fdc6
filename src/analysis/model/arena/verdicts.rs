//! The one verdict of each merge.
//!
//! A merge is not verified only once every search that could come upon it has left it undecided.
//! Which searches those are depends on the model and the budget, and never on what was asked before.

use std::slice;
use std::sync::Arc;

use super::ArenaModel;
use crate::analysis::model::memo::{Effort, Pending};
use crate::behavior::{Left, Plan, Proof, Verdict};
use crate::reduction::NodeId;

/// Of the classes that their share leaves undecided, a list gives this many the whole budget.
const MOST_RETRIED: usize = 16;

/// What a list of all classes says of merging one of them alone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Listed {
    /// That of [`ArenaModel::class_verdict`], perhaps with a longer witness.
    Verdict(Verdict),
    /// Its share did not decide it, and too many before it have had the whole budget.
    Skipped,
}

impl ArenaModel {
    /// For one of [`ArenaModel::groups`], merged alone, if its share of the budget decides it.
    pub fn quick_verdict<'a>(
        &self,
        class: &[NodeId],
        effort: impl Into<Effort<'a>>,
    ) -> Result<Option<Verdict>, Pending> {
        let effort = effort.into();
        Ok(match self.check_on_share(class, effort)? {
            Verdict::NotVerified => (self.safe_part(class, effort)?)
                .filter(|part| part.nodes == class)
                .map(|_| Verdict::Preserved(Proof::Stepwise)),
            decided => Some(decided),
        })
    }

    /// For one of [`ArenaModel::groups`], merged alone, with the best witness that is found.
    pub fn class_verdict<'a>(
        &self,
        class: &[NodeId],
        effort: impl Into<Effort<'a>>,
    ) -> Result<Verdict, Pending> {
        let effort = effort.into();
        let Some(quick) = self.quick_verdict(class, effort)? else {
            return self.retried_verdict(class, effort);
        };
        if quick.is_final() {
            return Ok(quick);
        }
        match (self.check_class(class, effort), effort) {
            (Ok(Verdict::NotVerified), _) | (Err(Pending), Effort::Cached { .. }) => Ok(quick),
            (better, _) => better,
        }
    }

    /// For a class that its share leaves undecided.
    fn retried_verdict(&self, class: &[NodeId], effort: Effort<'_>) -> Result<Verdict, Pending> {
        // The share of an only class is the whole budget.
        if self.groups().len() > 1 {
            let verdict = self.check_class(class, effort)?;
            if verdict != Verdict::NotVerified {
                return Ok(verdict);
            }
        }
        if class.len() > 2 && self.safe_subgroups(class, effort)?.iter().any(|it| it == class) {
            return Ok(Verdict::Preserved(Proof::Stepwise));
        }
        let plan = self.search_plan(effort)?;
        if !plan.is_within(class) {
            return Ok(Verdict::NotVerified);
        }
        Ok(self.verdict_in(&plan, &[class.to_vec()], plan.left.iter().find(|it| it.class == class)))
    }

    /// Each class whose merge would remove a node, in order.
    pub fn listed_verdicts<'a>(
        &self,
        effort: impl Into<Effort<'a>>,
    ) -> impl Iterator<Item = (&Vec<NodeId>, Result<Listed, Pending>)> {
        let (effort, mut undecided) = (effort.into(), 0);
        self.groups().iter().filter(|class| self.is_reducible(class)).map(move |class| {
            let listed = self.quick_verdict(class, effort).and_then(|quick| {
                undecided += usize::from(quick.is_none());
                match quick {
                    Some(verdict) => Ok(Listed::Verdict(verdict)),
                    None if undecided > MOST_RETRIED => Ok(Listed::Skipped),
                    None => self.retried_verdict(class, effort).map(Listed::Verdict),
                }
            });
            (class, listed)
        })
    }

    /// For all classes at once.
    pub fn quotient_verdict<'a>(&self, effort: impl Into<Effort<'a>>) -> Result<Verdict, Pending> {
        let effort = effort.into();
        if let [class] = self.groups() {
            return self.class_verdict(class, effort);
        }
        let verdict = self.check_quotient(effort)?;
        if verdict != Verdict::NotVerified {
            return Ok(verdict);
        }
        let plan = self.plan(effort)?;
        Ok(self.verdict_in(&plan, self.groups(), plan.left.first()))
    }

    /// What `plan` shows of merging `groups`: they may be all that it merges, or that and `left`.
    fn verdict_in(&self, plan: &Plan, groups: &[Vec<NodeId>], left: Option<&Left>) -> Verdict {
        let result = |groups: &[Vec<NodeId>]| {
            let merge = self.merge(groups);
            (Vec::from_iter(merge.kept()), merge.links(self.links()))
        };
        let wanted = result(groups);
        if result(&plan.groups) == wanted {
            return Verdict::Preserved(Proof::Stepwise);
        }
        let is_wanted = |left: &&Left| {
            let others = plan.groups.iter().filter(|it| left.class.binary_search(&it[0]).is_err());
            result(&Vec::from_iter(others.chain([&left.class]).cloned())) == wanted
        };
        left.filter(is_wanted).map_or(Verdict::NotVerified, |left| left.verdict.clone())
    }

    /// As much of the quotient as is proved safe to merge at once, and leaves no symbol undeclared.
    pub fn plan<'a>(&self, effort: impl Into<Effort<'a>>) -> Result<Arc<Plan>, Pending> {
        let effort = effort.into();
        let found = self.search_plan(effort)?;
        // With nothing merged beside a class, merging it on top of the plan is merging it alone.
        let is_open = |left: &Left| {
            left.verdict == Verdict::NotVerified
                && found.is_within(&left.class)
                && self.group_of(left.class[0]) == Some(&left.class)
        };
        if found.left.is_empty() || !found.groups.is_empty() && !found.left.iter().any(is_open) {
            return Ok(found);
        }
        let mut plan = Plan::clone(&found);
        let mut listed = self.listed_verdicts(effort);
        for left in plan.left.iter_mut().filter(|left| is_open(left)) {
            left.verdict = if found.groups.is_empty() {
                match listed
                    .find(|(class, _)| **class == left.class)
                    .map(|(_, it)| it)
                    .transpose()?
                {
                    Some(Listed::Verdict(verdict)) => verdict,
                    Some(Listed::Skipped) | None => continue,
                }
            } else {
                self.class_verdict(&left.class, effort)?
            };
            if let Verdict::Preserved(_) = left.verdict {
                return Ok(Arc::new(self.plan_of(&left.class, &found)));
            }
        }
        if plan.groups.is_empty() {
            for class in self.groups() {
                if let Some(part) = self.safe_part(class, effort)? {
                    return Ok(Arc::new(self.plan_of(&part.nodes, &plan)));
                }
            }
        }
        Ok(Arc::new(plan))
    }

    /// The plan that merges `group` alone, in place of one that merged nothing outside its class.
    fn plan_of(&self, group: &Vec<NodeId>, replaced: &Plan) -> Plan {
        let merge = self.merge(slice::from_ref(group));
        let left = replaced.left.iter().filter(|left| left.class != *group).map(|left| {
            let is_own = left.class.binary_search(&group[0]).is_ok();
            Left {
                class: left.class.clone(),
                remaining: left.class.iter().copied().filter(|&node| merge.is_kept(node)).collect(),
                verdict: if is_own || left.verdict == Verdict::FailedReplay {
                    left.verdict.clone()
                } else {
                    Verdict::NotVerified
                },
            }
        });
        Plan { groups: vec![group.clone()], left: left.collect() }
    }
}
