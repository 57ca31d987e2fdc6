//! Exact checks of ever larger regions, until one of them settles the question.

use super::budget::{Meter, Stop};
use super::exact::{Check, Outcome};
use super::network::Networks;
use super::region::Region;
use super::replay::{Replay, Trails};
use super::verdict::{Evidence, Proof, Run, Side, Witness};
use super::wiring::View;
use crate::reduction::NodeId;

/// How far each region reaches beyond the last: the core, its neighbors, theirs, all that is linked.
const GROWTH: [usize; 4] = [0, 1, 1, usize::MAX];

pub(super) enum Finding {
    Same(Proof),
    /// With the moves along a run, if the budget was enough to find them.
    Different(Witness, Option<Trails>),
}

/// Do two arenas, which differ only in their core, behave alike?
pub(super) struct Question<'a> {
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

    pub fn holds_in(&self, region: &Region, meter: &mut Meter) -> Result<bool, Stop> {
        let networks = Networks::new(&self.views, region, meter)?;
        Ok(matches!(Check::new(&networks, meter)?.run(meter)?, Outcome::Same))
    }

    pub fn decide(&self, meter: &mut Meter) -> Result<Finding, Stop> {
        let mut whole = None;
        let mut region = Region::of(self.core, meter)?;
        let mut checked = None;
        for distance in GROWTH {
            let grown = meter.share(8, |meter| region.grow(distance, &self.views, meter))?;
            if grown.is_none() || region.size() == self.views[0].nodes.count() {
                break;
            }
            if checked.replace(region.size()) != Some(region.size())
                && let Some(Some(finding)) =
                    meter.share(5, |meter| self.check_region(&region, &mut whole, meter))?
            {
                return Ok(finding);
            }
        }
        self.check_whole(self.whole(&mut whole, meter)?, meter)
    }

    /// Builds the networks of the whole arenas once, and only when they are needed.
    fn whole<'b>(
        &self,
        built: &'b mut Option<Networks<'a>>,
        meter: &mut Meter,
    ) -> Result<&'b Networks<'a>, Stop> {
        match built {
            Some(networks) => Ok(networks),
            None => {
                let region = Region::whole(self.views[0].nodes.count(), meter)?;
                Ok(built.insert(Networks::new(&self.views, &region, meter)?))
            }
        }
    }

    /// A difference in a region is only a suspicion, so its run is completed with moves for all
    /// other nodes and tried on the whole. If it stands, it is a shortest one: the regions agree
    /// on all shorter runs, and so do the arenas.
    pub fn check_region(
        &self,
        region: &Region,
        whole: &mut Option<Networks<'a>>,
        meter: &mut Meter,
    ) -> Result<Option<Finding>, Stop> {
        let networks = Networks::new(&self.views, region, meter)?;
        let mut check = Check::new(&networks, meter)?;
        let (side, run) = match check.run(meter)? {
            Outcome::Same => return Ok(Some(Finding::Same(Proof::Local))),
            Outcome::Run(side, run) => (side, run),
            Outcome::Branching { .. } | Outcome::Unfinished => return Ok(None),
        };
        let view = &self.views[side as usize];
        let mut trails = trails(&networks, side, &check, &run, meter)?;
        if !trails.complete(view, meter)? {
            return Ok(None);
        }
        let moments = trails.observe(view, |node| node, meter)?;

        let Networks { sides, signals } = self.whole(whole, meter)?;
        meter.spend((8 * signals.words()).saturating_mul(moments.len()))?;
        let rows: Vec<Vec<u64>> = moments.iter().map_while(|step| signals.encode(step)).collect();
        let rows: Vec<&[u64]> = rows.iter().map(Vec::as_slice).collect();
        let other = Replay::new(&sides[side.other() as usize], signals.words(), &rows, meter)?;
        Ok((other.length() < moments.len()).then(|| {
            let evidence = Evidence::Run(Run::from_moments(moments));
            Finding::Different(Witness { side, evidence }, Some(trails))
        }))
    }

    pub fn check_whole(&self, networks: &Networks, meter: &mut Meter) -> Result<Finding, Stop> {
        let mut check = Check::new(networks, meter)?;
        match check.run(meter)? {
            Outcome::Same => Ok(Finding::Same(Proof::Whole)),
            Outcome::Run(side, run) => {
                let mut moments = Vec::new();
                for &observation in &run {
                    let step = check.step(observation);
                    meter.spend(16 + 2 * (step.inputs.len() + step.outputs.len()))?;
                    moments.push(step);
                }
                let trails = meter.share(2, |meter| trails(networks, side, &check, &run, meter))?;
                let evidence = Evidence::Run(Run::from_moments(moments));
                Ok(Finding::Different(Witness { side, evidence }, trails))
            }
            outcome => match check.formula(&outcome, meter)? {
                Some(witness) => Ok(Finding::Different(witness, None)),
                None => Err(Stop::Exhausted),
            },
        }
    }
}

fn trails(
    networks: &Networks,
    side: Side,
    check: &Check,
    run: &[u32],
    meter: &mut Meter,
) -> Result<Trails, Stop> {
    let rows: Vec<&[u64]> = run.iter().map(|&id| check.observation(id)).collect();
    let parts = &networks.sides[side as usize];
    Replay::new(parts, networks.signals.words(), &rows, meter)?.into_trails(meter)
}
