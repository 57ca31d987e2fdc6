//! Exact checks of ever larger regions, until one of them settles the question.

use crate::behavior::abstraction::{Peers, Region, networks};
use crate::behavior::budget::{Meter, Stop};
use crate::behavior::equivalence::{Check, NetworkPair, Outcome};
use crate::behavior::explore::{Paths, Replay};
use crate::behavior::prepare::View;
use crate::behavior::rows::Row;
use crate::behavior::verdict::{Evidence, Proof, Run, Side, Step, Witness};
use crate::behavior::weights;
use crate::reduction::NodeId;

/// The regions to try before the whole: how many links they reach from the core, and their peers.
const REGIONS: [(usize, Peers); 5] = [
    (0, Peers::None),
    (1, Peers::None),
    (1, Peers::ChoiceFree),
    (2, Peers::None),
    (usize::MAX, Peers::All),
];

/// Where to look for a witness of any length, when all else has failed.
const LAST_REGIONS: [(usize, Peers); 3] = [(0, Peers::None), (0, Peers::Alike), (1, Peers::Alike)];

/// The answer to a [`Question`].
pub(crate) enum Finding {
    Same(Proof),
    /// With the moves along a run, if the budget was enough to find them.
    Different(Witness, Option<Paths>),
}

impl Finding {
    fn run(side: Side, run: Run, paths: Option<Paths>) -> Finding {
        Finding::Different(Witness { side, evidence: Evidence::Run(run) }, paths)
    }
}

/// Do two arenas, which differ only in their core, behave alike?
pub(crate) struct Question<'a> {
    pub views: [View<'a>; 2],
    /// As [`Region::of`] requires it.
    pub core: &'a [NodeId],
}

impl<'a> Question<'a> {
    /// The proof from the core alone or with its neighbors. It never looks at the whole arena.
    pub fn holds_nearby(&self, meter: &mut Meter) -> Result<bool, Stop> {
        let mut region = Region::of(self.core, meter)?;
        if meter.share(2, |meter| self.holds_in(&region, meter))? == Some(true) {
            return Ok(true);
        }
        region.grow(1, &self.views, meter)?;
        Ok(region.size() > self.core.len() && self.holds_in(&region, meter)?)
    }

    fn holds_in(&self, region: &Region, meter: &mut Meter) -> Result<bool, Stop> {
        let networks = networks(&self.views, region, meter)?;
        Ok(matches!(Check::new(&networks, meter)?.run(meter)?, Outcome::Same))
    }

    /// Tries growing regions, then the whole arenas, then small regions for a longer witness.
    pub fn decide(&self, meter: &mut Meter) -> Result<Finding, Stop> {
        let mut whole = None;
        let mut sizes = vec![self.views[0].nodes.count()];
        for (distance, peers) in REGIONS {
            let finding = meter.share(8, |meter| {
                let region = self.region(distance, peers, meter)?;
                if sizes.contains(&region.size()) {
                    return Ok(None);
                }
                sizes.push(region.size());
                self.check_region(&region, &mut whole, meter)
            })?;
            if let Some(finding) = finding.flatten() {
                return Ok(finding);
            }
        }
        let check = |meter: &mut Meter| self.check_whole(self.whole(&mut whole, meter)?, meter);
        if let Some(finding) = meter.within(meter.remaining() / 4 * 3, check)? {
            return Ok(finding);
        }
        drop(whole);
        for (distance, peers) in LAST_REGIONS {
            let check =
                |meter: &mut Meter| self.any_witness(&self.region(distance, peers, meter)?, meter);
            if let Some(finding) = meter.share(2, check)?.flatten() {
                return Ok(finding);
            }
        }
        Err(Stop::Exhausted)
    }

    /// The core, with what is up to `distance` links away, and its `peers`.
    pub fn region(&self, distance: usize, peers: Peers, meter: &mut Meter) -> Result<Region, Stop> {
        let mut region = Region::of(self.core, meter)?;
        region.grow(distance, &self.views, meter)?;
        region.add_peers(peers, self.core, &self.views[0], meter)?;
        Ok(region)
    }

    /// Builds the networks of the whole arenas once, and only when they are needed.
    fn whole<'b>(
        &self,
        built: &'b mut Option<NetworkPair<'a>>,
        meter: &mut Meter,
    ) -> Result<&'b NetworkPair<'a>, Stop> {
        match built {
            Some(networks) => Ok(networks),
            None => {
                let region = Region::whole(self.views[0].nodes.count(), meter)?;
                Ok(built.insert(networks(&self.views, &region, meter)?))
            }
        }
    }

    /// A difference in a region may be spurious, so its run is completed with moves for all
    /// other nodes. It is real if it shows in signals that they have no share in, or else if the
    /// other arena cannot follow it. It is then a shortest one: the regions agree on all shorter
    /// runs, and so do the arenas.
    pub fn check_region(
        &self,
        region: &Region,
        whole: &mut Option<NetworkPair<'a>>,
        meter: &mut Meter,
    ) -> Result<Option<Finding>, Stop> {
        let networks = networks(&self.views, region, meter)?;
        let mut check = Check::new(&networks, meter)?;
        let (side, run) = match check.run(meter)? {
            Outcome::Same => return Ok(Some(Finding::Same(Proof::Local))),
            Outcome::Run(side, run) => (side, run),
            Outcome::Branching { .. } | Outcome::Unfinished => return Ok(None),
        };
        let mask = networks.signals.private(&region.foreign_symbols(&self.views[0], meter)?);
        let private =
            meter.share(2, |m| Check::masked_run(&networks, &mask, run.len(), m))?.flatten();
        let is_private = private.is_some();
        let (side, rows) =
            private.map_or_else(|| check.rows(&run, meter).map(|r| (side, r)), Ok)?;
        let mask = is_private.then_some(&mask[..]);
        let Some((moments, paths)) = self.lift(&networks, side, &rows, mask, meter)? else {
            return Ok(None);
        };
        let is_real =
            is_private || cannot_follow(self.whole(whole, meter)?, side.other(), &moments, meter)?;
        Ok(is_real.then(|| Finding::run(side, Run::from_moments(moments, true), Some(paths))))
    }

    /// A run that differs in signals that only the region has a share in. A shorter one may differ
    /// in others.
    pub fn any_witness(&self, region: &Region, meter: &mut Meter) -> Result<Option<Finding>, Stop> {
        let networks = networks(&self.views, region, meter)?;
        let mask = networks.signals.private(&region.foreign_symbols(&self.views[0], meter)?);
        let Some((side, rows)) = Check::masked_run(&networks, &mask, usize::MAX, meter)? else {
            return Ok(None);
        };
        let lifted = self.lift(&networks, side, &rows, Some(&mask), meter)?;
        Ok(lifted.map(|(moments, paths)| {
            Finding::run(side, Run::from_moments(moments, false), Some(paths))
        }))
    }

    /// A run of the arena in which its region makes `run`. `None` if another node halts before.
    fn lift(
        &self,
        region: &NetworkPair,
        side: Side,
        run: &[Row],
        mask: Option<&[u64]>,
        meter: &mut Meter,
    ) -> Result<Option<(Vec<Step>, Paths)>, Stop> {
        let mut product = region.product(side, meter)?;
        product.mask = mask;
        let mut paths = Replay::new(product, run, meter)?.into_paths(meter)?;
        let view = &self.views[side as usize];
        if !paths.complete(view, meter)? {
            return Ok(None);
        }
        Ok(Some((paths.observe(view, |node| node, meter)?, paths)))
    }

    /// The exact check of the whole arenas.
    pub fn check_whole(&self, networks: &NetworkPair, meter: &mut Meter) -> Result<Finding, Stop> {
        let mut check = Check::new(networks, meter)?;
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
                Ok(Finding::run(side, Run::from_moments(moments, true), paths))
            }
            outcome => match check.formula(&outcome, meter)? {
                Some(witness) => Ok(Finding::Different(witness, None)),
                None => Err(Stop::Exhausted),
            },
        }
    }
}

/// Whether one side of the whole arenas cannot follow the run.
fn cannot_follow(
    whole: &NetworkPair,
    side: Side,
    moments: &[Step],
    meter: &mut Meter,
) -> Result<bool, Stop> {
    let run = whole.signals.encode(moments, meter)?;
    Ok(Replay::new(whole.product(side, meter)?, &run, meter)?.length() < moments.len())
}
