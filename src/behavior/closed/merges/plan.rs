//! Finding the merges that can be proved, when the whole quotient cannot.

use super::verdict::{Group, MOST_SHARES, MergeChecker};
use crate::behavior::budget::{Budget, Cancelled, Meter, Stop};
use crate::behavior::decide::{Left, Plan};
use crate::behavior::verdict::Verdict;
use crate::behavior::weights;
use crate::reduction::{ListIndex, Merge, NodeId, Partition, sorted};

/// A merge can make another one safe, so classes are tried again, this many times in all.
const MOST_ROUNDS: usize = 3;
/// How many members may be spared, as when two coins behave as many do, but not as one.
const MOST_SPARED: usize = 3;
/// Pairs are tried only among this many members, because the pairs are so many.
const MOST_PAIRED: usize = 16;

impl MergeChecker {
    /// The whole quotient if that is proved, and otherwise as much of it as can be. Each of the two
    /// gets the whole budget.
    pub fn plan(&self, classes: &[Group], budget: &Budget) -> Result<Plan, Cancelled> {
        let classes: Vec<Group> = classes.iter().filter(|class| class.len() > 1).cloned().collect();
        if let Some(plan) = Plan::settled_by(&self.verdict(&classes, budget)?, &classes) {
            return Ok(plan);
        }
        let meter = &mut Meter::new(budget);
        let mut search = Search::new(self, &classes, true, budget)?;
        let quotient = search.merge(&classes);
        // Each class with its verdict, and the number of merges that the verdict took into account.
        let mut open: Vec<_> =
            classes.into_iter().map(|class| (class, Verdict::NotVerified, None)).collect();
        let mut merge = search.merge(&search.proved);
        for round in 0..=MOST_ROUNDS {
            open.retain(|(class, ..)| kept(&merge, class).len() > kept(&quotient, class).len());
            let stale: Vec<_> =
                open.iter_mut().filter(|(.., seen)| *seen != Some(search.merges)).collect();
            for (waiting, (class, verdict, seen)) in
                (1..=stale.len()).rev().zip(stale).filter(|_| round < MOST_ROUNDS)
            {
                let found = meter
                    .share((waiting + 1).min(MOST_SHARES), |meter| search.improve(class, meter))?;
                (*verdict, *seen) = (Verdict::of(found, meter), Some(search.merges));
            }
            merge = search.merge(&search.proved);
        }
        let left = |(class, verdict, seen): (Group, Verdict, Option<usize>)| Left {
            remaining: kept(&merge, &class),
            verdict: Verdict::of(Some(verdict).filter(|_| seen == Some(search.merges)), meter),
            class,
        };
        Ok(Plan { left: open.into_iter().map(left).collect(), groups: sorted(search.proved) })
    }

    /// Disjoint groups within a class that is not proved as a whole. Merging any one of them
    /// preserves behavior; merging several is another question.
    pub fn safe_subgroups(
        &self,
        class: &[NodeId],
        budget: &Budget,
    ) -> Result<Vec<Group>, Cancelled> {
        let mut search = Search::new(self, &[class.to_vec()], false, budget)?;
        Meter::new(budget).share(1, |meter| search.split(class, meter))?;
        Ok(sorted(search.proved))
    }
}

fn kept(merge: &Merge, members: &[NodeId]) -> Group {
    members.iter().copied().filter(|&member| merge.is_kept(member)).collect()
}

struct Search<'a> {
    checker: &'a MergeChecker,
    proved: Vec<Group>,
    merges: usize,
    /// Whether a group is checked on top of those proved before, or alone.
    is_cumulative: bool,
}

impl<'a> Search<'a> {
    /// Begins with the members of each class that are in lockstep.
    fn new(
        checker: &'a MergeChecker,
        classes: &[Group],
        is_cumulative: bool,
        budget: &Budget,
    ) -> Result<Self, Cancelled> {
        let lockstep = checker.lockstep(budget)?;
        let in_lockstep = |class: &Group| {
            let places: Partition = Partition::by_key(class.iter().map(|&member| lockstep[member]));
            let members =
                |places: Vec<ListIndex>| places.iter().map(|at| class[at.index()]).collect();
            places.groups().into_iter().map(members).collect::<Vec<Group>>()
        };
        let mut search = Search {
            checker,
            proved: classes.iter().flat_map(in_lockstep).collect(),
            merges: 0,
            is_cumulative,
        };
        let merge = search.merge(&search.proved);
        search.proved.retain(|group| kept(&merge, group).len() < group.len());
        Ok(search)
    }

    fn merge(&self, groups: &[Group]) -> Merge {
        let arena = &self.checker.minimal.arena;
        Merge::new(arena.nodes.len(), &arena.links, groups)
    }

    /// Merges `nodes`, with all that are merged with them, if that removes a node and is proved.
    fn attempt(&mut self, nodes: &[NodeId], meter: &mut Meter) -> Result<Verdict, Stop> {
        let arena = &self.checker.minimal.arena;
        meter.spend(weights::GROUP.of(arena.nodes.len() + arena.links.len()))?;
        let nodes = sorted(nodes.iter().copied());
        let overlaps =
            |group: &Group| group.iter().any(|member| nodes.binary_search(member).is_ok());
        let group =
            sorted(self.proved.iter().filter(|it| overlaps(it)).flatten().chain(&nodes).copied());
        let [before, after] = [&self.proved[..], std::slice::from_ref(&group)]
            .map(|it| kept(&self.merge(it), &group));
        if after.len() >= before.len() {
            return Ok(Verdict::NotVerified);
        }
        let settled = if self.is_cumulative { &self.proved[..] } else { &[] };
        let verdict = meter.share(2, |meter| self.checker.on_top(settled, &group, meter))?;
        if let Some(Verdict::Preserved(_)) = verdict {
            self.proved.retain(|it| !overlaps(it));
            self.proved.push(group);
            self.merges += 1;
        }
        Ok(verdict.unwrap_or(Verdict::NotVerified))
    }

    fn succeeds(&mut self, nodes: &[NodeId], meter: &mut Meter) -> Result<bool, Stop> {
        Ok(matches!(self.attempt(nodes, meter)?, Verdict::Preserved(_)))
    }

    /// Merges the class, or else what it can of it. Returns the verdict of the whole class, which
    /// proved merges within the class do not change.
    fn improve(&mut self, class: &[NodeId], meter: &mut Meter) -> Result<Verdict, Stop> {
        let verdict = self.attempt(class, meter)?;
        if !matches!(verdict, Verdict::Preserved(_)) {
            meter.share(1, |meter| self.split(class, meter))?;
        }
        Ok(verdict)
    }

    /// Tries all members but a few, and then any two.
    fn split(&mut self, class: &[NodeId], meter: &mut Meter) -> Result<(), Stop> {
        let firsts = |search: &Self| {
            let merge = search.merge(&search.proved);
            sorted(class.iter().map(|&member| merge.stand_ins(member)[0]))
        };
        let members = firsts(self);
        for spared in 1..=MOST_SPARED.min(members.len().saturating_sub(3)) {
            if self.succeeds(&members[..members.len() - spared], meter)? {
                break;
            }
        }
        let (members, mut apart) = (firsts(self), Vec::new());
        'members: for &member in members.iter().take(MOST_PAIRED).filter(|_| members.len() > 2) {
            for &earlier in &apart {
                if self.succeeds(&[earlier, member], meter)? {
                    continue 'members;
                }
            }
            apart.push(member);
        }
        Ok(())
    }
}
