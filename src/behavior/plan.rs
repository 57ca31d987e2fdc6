//! Finding the merges that can be proved, when the whole quotient cannot.

use super::budget::{Budget, Cancelled, Meter, Stop};
use super::judge::{Effort, MergeChecker};
use super::verdict::Verdict;
use super::wiring::{Groups, NO_GROUPS, View};
use crate::reduction::{NodeId, Partition, sorted};

/// A merge can make another one safe, so classes are tried again, this many times in all.
const MOST_ROUNDS: usize = 6;
/// How many twins may be spared, as when two coins behave as many do, but not as one.
const MOST_SPARED: usize = 7;
/// Pairs of unlike members are tried only among this many, because the pairs are so many.
const MOST_PAIRED: usize = 16;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Plan {
    /// Merging them at once is proved to preserve behavior.
    pub groups: Vec<Vec<NodeId>>,
    /// The classes that keep more nodes than they do in the quotient.
    pub left: Vec<Left>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Left {
    pub class: Vec<NodeId>,
    /// The members that the plan keeps.
    pub remaining: Vec<NodeId>,
    /// Of merging the whole class on top of the plan. Never `Preserved`.
    pub verdict: Verdict,
}

impl MergeChecker {
    /// The whole quotient if that is proved, and otherwise as much of it as can be. Each of the two
    /// gets the whole budget.
    pub fn plan(&self, classes: &[Vec<NodeId>], budget: &Budget) -> Result<Plan, Cancelled> {
        let classes: Vec<Vec<NodeId>> = classes.iter().filter(|c| c.len() > 1).cloned().collect();
        if let Verdict::Preserved(_) = self.verdict(&classes, budget)? {
            return Ok(Plan { groups: classes, left: Vec::new() });
        }
        let meter = &mut Meter::new(budget);
        let mut search = Search::new(self, true);
        // Each class with its verdict, and the number of merges that the verdict took into account.
        let mut open: Vec<_> =
            classes.into_iter().map(|c| (c, Verdict::NotVerified, None)).collect();
        for round in 0..MOST_ROUNDS {
            let effort = if round == 0 { Effort::Nearby } else { Effort::Full };
            open.retain(|(class, ..)| search.shrinks(class));
            if meter.remaining() == 0 || open.iter().all(|entry| entry.2 == Some(search.merges)) {
                break;
            }
            meter.share(2, |meter| {
                for (waiting, (class, verdict, merges)) in (1..=open.len()).rev().zip(&mut open) {
                    if *merges != Some(search.merges) {
                        let improve = |meter: &mut Meter| search.improve(class, effort, meter);
                        let found = meter.share(effort.shares(waiting), improve)?;
                        *verdict = found.unwrap_or(Verdict::NotVerified);
                        *merges = (effort == Effort::Full).then_some(search.merges);
                    }
                }
                Ok(())
            })?;
        }
        open.retain(|(class, ..)| search.shrinks(class));
        let left = |(class, verdict, merges): (Vec<NodeId>, Verdict, Option<usize>)| Left {
            remaining: search.view().among(&class),
            verdict: if merges == Some(search.merges) { verdict } else { Verdict::NotVerified },
            class,
        };
        Ok(Plan { left: open.into_iter().map(left).collect(), groups: search.groups() })
    }

    /// Disjoint groups within a class that is not proved as a whole. Merging any one of them
    /// preserves behavior; merging several is another question.
    pub fn safe_subgroups(
        &self,
        class: &[NodeId],
        budget: &Budget,
    ) -> Result<Vec<Vec<NodeId>>, Cancelled> {
        let mut search = Search::new(self, false);
        Meter::new(budget).share(1, |meter| search.split(class, Effort::Full, meter))?;
        Ok(search.groups())
    }
}

struct Search<'a> {
    judge: &'a MergeChecker,
    proved: Groups,
    merges: usize,
    /// Whether a group is checked on top of those proved before, or alone.
    cumulative: bool,
}

impl<'a> Search<'a> {
    fn new(judge: &'a MergeChecker, cumulative: bool) -> Search<'a> {
        Search { judge, proved: Groups::default(), merges: 0, cumulative }
    }

    fn view(&self) -> View<'_> {
        self.judge.view(&self.proved)
    }

    fn groups(&self) -> Vec<Vec<NodeId>> {
        self.proved.list().into_iter().map(|group| group.members.clone()).collect()
    }

    /// Whether merging `members` would remove a node. Two that are linked both stay.
    fn shrinks(&self, members: &[NodeId]) -> bool {
        match self.view().among(members).len() {
            0 | 1 => false,
            2 => self.view().graph.group(members.to_vec()).kept().len() == 1,
            _ => true,
        }
    }

    /// Merges `nodes`, with all that are merged into them, if that is proved and removes a node.
    fn attempt(
        &mut self,
        nodes: &[NodeId],
        context: &[NodeId],
        effort: Effort,
        meter: &mut Meter,
    ) -> Result<Verdict, Cancelled> {
        let firsts = sorted(nodes.iter().map(|node| self.view().stand_ins(node)[0]));
        let members = sorted(firsts.iter().flat_map(|first| match self.proved.of(*first) {
            Some(group) => group.members.iter().copied(),
            None => std::slice::from_ref(first).iter().copied(),
        }));
        if !self.shrinks(&members) {
            return Ok(Verdict::NotVerified);
        }
        let settled = if self.cumulative { &self.proved } else { &NO_GROUPS };
        let verdict = self.judge.try_group(settled, &members, context, effort, 2, meter)?;
        if let Verdict::Preserved(_) = verdict {
            self.proved.add(self.judge.view(&NO_GROUPS).graph.group(members));
            self.merges += 1;
        }
        Ok(verdict)
    }

    fn succeeds(
        &mut self,
        nodes: &[NodeId],
        context: &[NodeId],
        effort: Effort,
        meter: &mut Meter,
    ) -> Result<bool, Cancelled> {
        Ok(matches!(self.attempt(nodes, context, effort, meter)?, Verdict::Preserved(_)))
    }

    /// Merges the class, or else what it can of it. Returns the verdict of the whole class, which
    /// proved merges within the class do not change.
    fn improve(
        &mut self,
        class: &[NodeId],
        effort: Effort,
        meter: &mut Meter,
    ) -> Result<Verdict, Stop> {
        let verdict = self.attempt(class, &[], effort, meter)?;
        if !matches!(verdict, Verdict::Preserved(_)) {
            meter.share(1, |meter| self.split(class, effort, meter))?;
        }
        Ok(verdict)
    }

    /// The members that are left of `class`, sorted into groups with equal keys.
    fn alike<K: std::hash::Hash + Eq>(&self, members: &[NodeId], keys: Vec<K>) -> Vec<Vec<NodeId>> {
        let groups = <Partition>::by_key(keys).groups().into_iter();
        groups.map(|group| group.iter().map(|at| members[at.index()]).collect()).collect()
    }

    /// Tries parts of a class, the likeliest first: members with equal sources, then members that
    /// are interchangeable, then any two.
    fn split(&mut self, class: &[NodeId], effort: Effort, meter: &mut Meter) -> Result<(), Stop> {
        let members = self.view().among(class);
        let sources = members.iter().map(|&member| self.view().sources(member)).collect();
        for siblings in self.alike(&members, sources) {
            let tried = siblings.len() == members.len();
            if (tried || !self.succeeds(&siblings, &[], effort, meter)?)
                && !self.view().nodes.kind(class[0]).choice_free
            {
                meter.share(1, |meter| self.thin_out(&siblings, effort, meter))?;
            }
        }

        let view = self.view();
        let blocks = sorted(class.iter().map(|member| view.stand_ins(member)[0]));
        let context = if class.len() <= MOST_PAIRED { class } else { &[] };
        let mut apart: Vec<NodeId> = Vec::new();
        'blocks: for &block in blocks.iter().take(MOST_PAIRED).filter(|_| blocks.len() > 2) {
            for &earlier in &apart {
                meter.spend(self.view().graph.group_cost(class))?;
                if self.succeeds(&[earlier, block], context, effort, meter)? {
                    continue 'blocks;
                }
            }
            apart.push(block);
        }
        Ok(())
    }

    /// Among members with equal sources, merges the interchangeable ones, or all but a few.
    fn thin_out(
        &mut self,
        siblings: &[NodeId],
        effort: Effort,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let listeners = siblings.iter().map(|&member| self.view().listeners(member, meter));
        let listeners = listeners.collect::<Result<_, _>>()?;
        for twins in self.alike(siblings, listeners) {
            let tried = twins.len() == siblings.len();
            for spared in usize::from(tried)..=MOST_SPARED.min(twins.len() - 2) {
                meter.spend(self.view().graph.group_cost(&twins))?;
                if self.succeeds(&twins[..twins.len() - spared], &twins, effort, meter)? {
                    break;
                }
            }
        }
        Ok(())
    }
}
