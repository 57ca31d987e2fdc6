//! The ways to settle a question: growing regions, the whole arenas, and runs of each length.

use crate::behavior::abstraction::{Hiders, Region, networks};
use crate::behavior::budget::{Meter, Stop};
use crate::behavior::equivalence::{Check, Outcome};
use crate::behavior::explore::{Assignment, Paths, Replay, Timelines};
use crate::behavior::merge::Aim;
use crate::behavior::prepare::View;
use crate::behavior::unroll::{Searched, WitnessSearch};
use crate::behavior::verdict::{Evidence, Proof, Run, Side, Step, Witness};
use crate::behavior::weights;
use crate::reduction::NodeId;

/// How many lengths of runs are searched, past those on which a region has shown agreement.
const SEARCHED_LENGTHS: usize = 12;
/// How many of them may take too long before the search ends.
const MOST_SKIPPED_LENGTHS: usize = 3;

/// The answer to a [`Question`].
pub(crate) enum Finding {
    Same(Proof),
    /// With the moves along a run, if the budget was enough to find them.
    Different(Witness, Option<Paths>),
}

impl Finding {
    fn run(side: Side, moments: Vec<Step>, is_shortest: bool, paths: Option<Paths>) -> Finding {
        let evidence = Evidence::Run(Run::from_moments(moments, is_shortest));
        Finding::Different(Witness { side, evidence }, paths)
    }
}

/// What the check of a region gives.
pub(crate) enum Checked {
    Settled(Finding),
    /// The regions differ, and these nodes outside may hide that.
    Hidden(Vec<NodeId>),
}

/// Do two arenas, which differ only in their core, behave alike?
pub(crate) struct Question<'a> {
    pub(super) views: [View<'a>; 2],
    pub(super) core: &'a [NodeId],
    /// The arenas are known to have the same runs of up to this many moments.
    pub agreed: usize,
    aim: Aim,
    /// A witness in private symbols, for want of one in all.
    reserve: Option<Finding>,
}

impl<'a> Question<'a> {
    /// `core` is as [`Region::of`] requires it.
    pub fn new(views: [View<'a>; 2], core: &'a [NodeId], aim: Aim) -> Question<'a> {
        Question { views, core, agreed: 0, aim, reserve: None }
    }

    /// Tries each way in turn, and is exhausted if none of them decides.
    pub fn decide(mut self, meter: &mut Meter) -> Result<Finding, Stop> {
        let nodes = self.views[0].nodes.count();
        if meter.remaining() < weights::ANY_WITNESS.of(nodes) as u64 {
            self.aim = Aim::NearbyProof;
        }
        if self.aim == Aim::NearbyProof {
            return self.grow(meter)?.ok_or(Stop::Exhausted);
        }
        let has_rest = self.core.len() < nodes;
        let in_private = |this: &Self, meter: &mut Meter| {
            if has_rest {
                this.private_witness(&this.kindred_region(meter)?, meter)
            } else {
                Ok(None)
            }
        };
        if self.aim == Aim::AnyVerdict
            && let Some(finding) = meter.share(2, |meter| in_private(&self, meter))?.flatten()
        {
            return Ok(finding);
        }
        if has_rest && let Some(finding) = meter.share(2, |meter| self.grow(meter))?.flatten() {
            return Ok(finding);
        }
        if let Some(finding) = self.reserve.take_if(|_| self.aim == Aim::AnyVerdict) {
            return Ok(finding);
        }
        if let Some(finding) = meter.within(meter.remaining() / 4 * 3, |m| self.check_whole(m))? {
            return Ok(finding);
        }
        if self.aim == Aim::ShortestWitness && self.reserve.is_none() {
            self.reserve = meter.share(2, |meter| in_private(&self, meter))?.flatten();
        }
        let found = meter.share(1, |meter| self.search_runs(meter))?.flatten();
        found.or(self.reserve).ok_or(Stop::Exhausted)
    }

    /// Starts with the core, and takes in what hides each difference until none is left or one is
    /// real. `None` if that ends with all nodes, or with no node to take in.
    fn grow(&mut self, meter: &mut Meter) -> Result<Option<Finding>, Stop> {
        let mut region = Region::of(self.core, meter)?;
        loop {
            let size = region.size();
            match self.check_region(&region, meter)? {
                Checked::Settled(finding) => return Ok(Some(finding)),
                Checked::Hidden(hiders) => region.add(&hiders, &self.views[0], meter)?,
            }
            if region.size() == size
                || (self.aim != Aim::NearbyProof && region.size() == self.views[0].nodes.count())
            {
                return Ok(None);
            }
        }
    }

    /// A run that only one side of the region has is a witness if the other nodes can move so that
    /// the other arena cannot follow. It is then a shortest one: the regions agree on all shorter
    /// runs, and so do the arenas.
    pub fn check_region(&mut self, region: &Region, meter: &mut Meter) -> Result<Checked, Stop> {
        let networks = networks(&self.views, region, meter)?;
        let mut check = Check::new(&networks, meter)?;
        let (side, run) = match check.run(meter)? {
            Outcome::Same => return Ok(Checked::Settled(Finding::Same(Proof::Local))),
            Outcome::Run(side, run) => (side, check.rows(&run, meter)?),
            Outcome::Branching { runs_agree, .. } => {
                drop(check);
                if runs_agree {
                    self.agreed = usize::MAX;
                }
                if self.aim != Aim::NearbyProof {
                    self.reserve = meter.share(2, |m| self.private_witness(region, m))?.flatten();
                }
                return Ok(Checked::Hidden(match self.reserve {
                    Some(_) => Vec::new(),
                    None => region.neighbors(&self.views, meter)?,
                }));
            }
            Outcome::Unfinished => return Err(Stop::Exhausted),
        };
        drop(check);
        self.agreed = self.agreed.max(run.len() - 1);
        let timelines = Timelines::new(self.views[0].nodes, run.len());
        let mut moved = Vec::new();
        if self.aim != Aim::NearbyProof {
            let paths =
                Replay::new(networks.product(side, meter)?, &run, meter)?.into_paths(meter)?;
            match meter.share(2, |meter| {
                self.search(side, &timelines).run(&paths.assignment(meter)?, meter)
            })? {
                Some(Searched::Found(moments, paths)) => {
                    return Ok(Checked::Settled(self.found(side, moments, paths)));
                }
                Some(Searched::Halts(node)) => return Ok(Checked::Hidden(vec![node])),
                Some(Searched::Followed(nodes)) => moved = nodes,
                None => {}
            }
        }
        let view = &self.views[0];
        let hiders =
            Hiders { view, region, networks: &networks, timelines: &timelines, moved: &moved };
        Ok(Checked::Hidden(hiders.of(&run, side.other(), meter)?))
    }

    /// The exact check of the whole arenas.
    pub fn check_whole(&self, meter: &mut Meter) -> Result<Finding, Stop> {
        let region = Region::whole(self.views[0].nodes.count(), meter)?;
        let networks = networks(&self.views, &region, meter)?;
        let mut check = Check::new(&networks, meter)?;
        match check.run(meter)? {
            Outcome::Same => Ok(Finding::Same(Proof::Whole)),
            Outcome::Run(side, run) => {
                let mut moments = Vec::new();
                for &observation in &run {
                    let step = check.step(observation);
                    meter.spend(weights::WITNESS_STEP.of(step.size()))?;
                    moments.push(step);
                }
                let paths = meter.share(2, |meter| {
                    let rows = check.rows(&run, meter)?;
                    Replay::new(networks.product(side, meter)?, &rows, meter)?.into_paths(meter)
                })?;
                Ok(Finding::run(side, moments, true, paths))
            }
            outcome => match check.formula(&outcome, meter)? {
                Some(witness) => Ok(Finding::Different(witness, None)),
                None => Err(Stop::Exhausted),
            },
        }
    }

    /// Searches all runs of one length after another. A length that takes too long is passed over,
    /// and a later witness is then not known to be a shortest one.
    pub fn search_runs(&mut self, meter: &mut Meter) -> Result<Option<Finding>, Stop> {
        let mut skipped = 0;
        for length in (self.agreed..usize::MAX).map(|agreed| agreed + 1).take(SEARCHED_LENGTHS) {
            let timelines = Timelines::new(self.views[0].nodes, length);
            for side in Side::BOTH {
                let search = self.search(side, &timelines);
                match meter.share(3, |meter| search.run(&Assignment::default(), meter))? {
                    Some(Searched::Found(moments, paths)) => {
                        return Ok(Some(self.found(side, moments, paths)));
                    }
                    Some(Searched::Followed(_) | Searched::Halts(_)) => {}
                    None => skipped += 1,
                }
            }
            match skipped {
                0 => self.agreed = length,
                MOST_SKIPPED_LENGTHS.. => break,
                _ => {}
            }
        }
        Ok(None)
    }

    fn search(&self, side: Side, timelines: &Timelines<'a>) -> WitnessSearch<'a, '_> {
        let [leader, follower] = [side, side.other()].map(|side| &self.views[side as usize]);
        WitnessSearch { leader, follower, core: self.core, timelines: timelines.clone() }
    }

    pub(super) fn found(&self, side: Side, moments: Vec<Step>, paths: Paths) -> Finding {
        let is_shortest = moments.len() - 1 <= self.agreed;
        Finding::run(side, moments, is_shortest, Some(paths))
    }
}
