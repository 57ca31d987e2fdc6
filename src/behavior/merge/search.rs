//! Finding the merges that can be proved, when the whole quotient cannot.

use super::checker::MergeChecker;
use super::prover::Aim;
use crate::behavior::budget::{Budget, Cancelled, Meter, Stop};
use crate::behavior::prepare::{Groups, NO_GROUPS, View};
use crate::behavior::verdict::Verdict;
use crate::reduction::{NodeId, Partition, sorted};

/// A merge can make another one safe, so classes are tried again, this many times in all.
const MOST_ROUNDS: usize = 6;
/// How many twins may be spared, as when two coins behave as many do, but not as one.
const MOST_SPARED: usize = 7;
/// Likewise of members that are not interchangeable.
const MOST_SPARED_UNLIKE: usize = 3;
/// Pairs of unlike members are tried only among this many, because the pairs are so many.
const MOST_PAIRED: usize = 16;

/// As much of the quotient as is proved to preserve behavior.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Plan {
    /// Merging them at once is proved to preserve behavior.
    pub groups: Vec<Vec<NodeId>>,
    /// The classes that keep more nodes than they do in the quotient.
    pub left: Vec<Left>,
}

/// A class that a plan does not merge whole.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Left {
    pub class: Vec<NodeId>,
    /// The members that the plan keeps.
    pub remaining: Vec<NodeId>,
    /// Of merging the whole class on top of the plan. Never `Preserved`.
    pub verdict: Verdict,
}

impl Plan {
    /// Whether it merges nothing outside this class.
    pub fn is_within(&self, class: &[NodeId]) -> bool {
        self.groups.iter().all(|group| class.binary_search(&group[0]).is_ok())
    }

    /// The plan, if the verdict of merging all `classes` leaves nothing to search for.
    fn settled_by(verdict: &Verdict, classes: &[Vec<NodeId>]) -> Option<Plan> {
        let left = |class: &Vec<NodeId>| Left {
            class: class.clone(),
            remaining: class.clone(),
            verdict: verdict.clone(),
        };
        match verdict {
            Verdict::Preserved(_) => Some(Plan { groups: classes.to_vec(), left: Vec::new() }),
            Verdict::FailedReplay => {
                Some(Plan { groups: Vec::new(), left: classes.iter().map(left).collect() })
            }
            Verdict::Changed(_) | Verdict::NotVerified => None,
        }
    }
}

impl MergeChecker {
    /// The whole quotient if that is proved, and otherwise as much of it as can be. Each of the two
    /// gets the whole budget.
    pub fn plan(&self, classes: &[Vec<NodeId>], budget: &Budget) -> Result<Plan, Cancelled> {
        let classes: Vec<Vec<NodeId>> = classes.iter().filter(|c| c.len() > 1).cloned().collect();
        if let Some(plan) = Plan::settled_by(&self.verdict(&classes, budget)?, &classes) {
            return Ok(plan);
        }
        let meter = &mut Meter::new(budget);
        let mut search = Search::new(self, &classes, true, meter)?;
        // Each class with its verdict, and the number of merges that the verdict took into account.
        let mut undecided: Vec<_> =
            classes.into_iter().map(|c| (c, Verdict::NotVerified, None)).collect();
        for round in 0..MOST_ROUNDS {
            let aim = if round == 0 { Aim::NearbyProof } else { Aim::ShortestWitness };
            undecided.retain(|(class, ..)| search.shrinks(class));
            if meter.remaining() == 0
                || undecided.iter().all(|entry| entry.2 == Some(search.merges))
            {
                break;
            }
            meter.share(2, |meter| {
                for (waiting, (class, verdict, merges)) in
                    (1..=undecided.len()).rev().zip(&mut undecided)
                {
                    if *merges != Some(search.merges) {
                        let improve = |meter: &mut Meter| search.improve(class, aim, meter);
                        let found = meter.share(aim.shares(waiting), improve)?;
                        *verdict = Verdict::of(found, meter);
                        *merges = (aim == Aim::ShortestWitness).then_some(search.merges);
                    }
                }
                Ok(())
            })?;
        }
        undecided.retain(|(class, ..)| search.shrinks(class));
        let left = |(class, verdict, merges): (Vec<NodeId>, Verdict, Option<usize>)| Left {
            remaining: search.view().among(&class),
            verdict: Verdict::of(Some(verdict).filter(|_| merges == Some(search.merges)), meter),
            class,
        };
        Ok(Plan { left: undecided.into_iter().map(left).collect(), groups: search.groups() })
    }

    /// Disjoint groups within a class that is not proved as a whole. Merging any one of them
    /// preserves behavior; merging several is another question.
    pub fn safe_subgroups(
        &self,
        class: &[NodeId],
        budget: &Budget,
    ) -> Result<Vec<Vec<NodeId>>, Cancelled> {
        let meter = &mut Meter::new(budget);
        let mut search = Search::new(self, &[class.to_vec()], false, meter)?;
        meter.share(1, |meter| search.split(class, Aim::AnyVerdict, meter))?;
        Ok(search.groups())
    }
}

struct Search<'a> {
    checker: &'a MergeChecker,
    proved: Groups,
    merges: usize,
    /// Whether a group is checked on top of those proved before, or alone.
    cumulative: bool,
}

impl<'a> Search<'a> {
    fn new(
        checker: &'a MergeChecker,
        classes: &[Vec<NodeId>],
        cumulative: bool,
        meter: &Meter,
    ) -> Result<Search<'a>, Cancelled> {
        let mut search = Search { checker, proved: Groups::default(), merges: 0, cumulative };
        for class in classes {
            for part in checker.prover.lockstep_parts(class, meter)? {
                if search.shrinks(&part) {
                    search.add(part);
                }
            }
        }
        Ok(search)
    }

    fn add(&mut self, members: Vec<NodeId>) {
        self.proved.add(self.checker.view(&NO_GROUPS).live_links.group(members));
        self.merges += 1;
    }

    fn view(&self) -> View<'_> {
        self.checker.view(&self.proved)
    }

    fn groups(&self) -> Vec<Vec<NodeId>> {
        self.proved.list().into_iter().map(|group| group.members.clone()).collect()
    }

    /// Whether merging `members` would remove a node. Two that are linked both stay.
    fn shrinks(&self, members: &[NodeId]) -> bool {
        match self.view().among(members).len() {
            0 | 1 => false,
            2 => self.view().live_links.group(members.to_vec()).kept().len() == 1,
            _ => true,
        }
    }

    /// Merges `nodes`, with all that are merged into them, if that is proved and removes a node.
    fn attempt(
        &mut self,
        nodes: &[NodeId],
        context: &[NodeId],
        aim: Aim,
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
        let verdict = self.checker.try_group(settled, &members, context, aim, 2, meter)?;
        if let Verdict::Preserved(_) = verdict {
            self.add(members);
        }
        Ok(verdict)
    }

    fn succeeds(
        &mut self,
        nodes: &[NodeId],
        context: &[NodeId],
        aim: Aim,
        meter: &mut Meter,
    ) -> Result<bool, Cancelled> {
        Ok(matches!(self.attempt(nodes, context, aim, meter)?, Verdict::Preserved(_)))
    }

    /// Merges the class, or else what it can of it. Returns the verdict of the whole class, which
    /// proved merges within the class do not change.
    fn improve(&mut self, class: &[NodeId], aim: Aim, meter: &mut Meter) -> Result<Verdict, Stop> {
        let verdict = self.attempt(class, &[], aim, meter)?;
        if !matches!(verdict, Verdict::Preserved(_)) {
            meter.share(1, |meter| self.split(class, aim, meter))?;
        }
        Ok(verdict)
    }

    /// Tries parts of a class, the likeliest first: members with equal sources, then members that
    /// are interchangeable, then any two, then all but a few.
    fn split(&mut self, class: &[NodeId], aim: Aim, meter: &mut Meter) -> Result<(), Stop> {
        let members = self.view().among(class);
        let sources = members.iter().map(|&member| self.view().sources(member));
        for same_sources in Partition::groups_of(&members, sources) {
            let tried = same_sources.len() == members.len();
            if (tried || !self.succeeds(&same_sources, &[], aim, meter)?)
                && !self.view().nodes.kind(class[0]).choice_free
            {
                meter.share(1, |meter| self.merge_interchangeable(&same_sources, aim, meter))?;
            }
        }

        let view = self.view();
        let blocks = sorted(class.iter().map(|member| view.stand_ins(member)[0]));
        let context = if class.len() <= MOST_PAIRED { class } else { &[] };
        let mut apart: Vec<NodeId> = Vec::new();
        'blocks: for &block in blocks.iter().take(MOST_PAIRED).filter(|_| blocks.len() > 2) {
            for &earlier in &apart {
                // Interchangeable members have had their turn.
                if self.view().has_same_links(earlier, block) {
                    continue;
                }
                meter.spend(self.view().live_links.group_cost(class))?;
                if self.succeeds(&[earlier, block], context, aim, meter)? {
                    continue 'blocks;
                }
            }
            apart.push(block);
        }

        let view = self.view();
        let blocks = sorted(class.iter().map(|member| view.stand_ins(member)[0]));
        if aim == Aim::NearbyProof || blocks.iter().all(|&it| view.has_same_links(blocks[0], it)) {
            return Ok(());
        }
        for spared in 1..=MOST_SPARED_UNLIKE.min(blocks.len().saturating_sub(3)) {
            meter.spend(self.view().live_links.group_cost(class))?;
            if self.succeeds(&blocks[..blocks.len() - spared], context, aim, meter)? {
                break;
            }
        }
        Ok(())
    }

    /// Among members with equal sources, merges the interchangeable ones, or all but a few.
    fn merge_interchangeable(
        &mut self,
        same_sources: &[NodeId],
        aim: Aim,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let successors = same_sources.iter().map(|&member| self.view().successors(member, meter));
        let successors = successors.collect::<Result<Vec<_>, _>>()?;
        for twins in Partition::groups_of(same_sources, successors) {
            let tried = twins.len() == same_sources.len();
            for spared in usize::from(tried)..=MOST_SPARED.min(twins.len() - 2) {
                meter.spend(self.view().live_links.group_cost(&twins))?;
                if self.succeeds(&twins[..twins.len() - spared], &twins, aim, meter)? {
                    break;
                }
            }
        }
        Ok(())
    }
}
