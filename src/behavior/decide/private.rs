//! Witnesses in the symbols that only a region has a share in. In those, the arena shows just what
//! the region does, however large it is.

use super::question::{Finding, Question};
use crate::behavior::abstraction::{Region, networks};
use crate::behavior::budget::{Meter, Stop};
use crate::behavior::equivalence::{Check, Outcome};
use crate::behavior::explore::{Replay, Role, Signals, Tag};
use crate::behavior::rows::{Row, set_bit};
use crate::behavior::verdict::Evidence;
use crate::behavior::weights;
use crate::reduction::sorted;

impl Question<'_> {
    /// The core with all nodes of the same kinds, without which it would have no private symbol.
    pub(super) fn kindred_region(&self, meter: &mut Meter) -> Result<Region, Stop> {
        let view = &self.views[0];
        let mut region = Region::of(self.core, meter)?;
        for kind in sorted(self.core.iter().map(|&node| view.nodes.kind_id(node))) {
            meter.spend(weights::NODE_LIST.of(view.nodes.of_kind(kind).len()))?;
            view.nodes.of_kind(kind).iter().for_each(|&node| region.take_in(node, view));
        }
        Ok(region)
    }

    /// A run or a formula that tells the regions apart in their private symbols.
    pub fn private_witness(
        &self,
        region: &Region,
        meter: &mut Meter,
    ) -> Result<Option<Finding>, Stop> {
        let networks = networks(&self.views, region, meter)?;
        let mask = self.private_bits(region, &networks.signals, meter)?;
        let mut check = Check::masked(&networks, &mask, meter)?;
        match check.run(meter)? {
            Outcome::Same => Ok(None),
            Outcome::Run(side, run) => {
                let run = check.rows(&run, meter)?;
                let mut product = networks.product(side, meter)?;
                product.mask = Some(&mask);
                let mut paths = Replay::new(product, &run, meter)?.into_paths(meter)?;
                let view = &self.views[side as usize];
                if paths.complete(view, meter)?.is_err() {
                    return Ok(None);
                }
                let moments = paths.observe(view, |node| node, meter)?;
                Ok(Some(self.found(side, moments, paths)))
            }
            // "Cannot step" would also hold wherever another node has halted.
            _ if self.can_halt_outside(region, meter)? => Ok(None),
            outcome => Ok(check.formula(&outcome, meter)?.map(|mut witness| {
                if let Evidence::Formula(formula) = &mut witness.evidence {
                    formula.runs_agree = self.agreed == usize::MAX;
                    formula.watched = Some(networks.signals.decode(&mask));
                }
                Finding::Different(witness, None)
            })),
        }
    }

    /// The bits of an observation that nothing beyond the region's interior can raise or remove.
    fn private_bits(
        &self,
        region: &Region,
        signals: &Signals,
        meter: &mut Meter,
    ) -> Result<Row, Stop> {
        let nodes = self.views[0].nodes;
        let mut mask = vec![0; signals.words()];
        for bit in signals.bits() {
            meter.spend(signals.len())?;
            let (role, symbol, tag) = signals.meaning(bit);
            let mut is_private = *tag == Tag::Plain
                && (role == Role::Output || signals.suppliers(symbol).next().is_none());
            let mut kinds = role.kinds(symbol, nodes).iter();
            // A signal that is never raised would only lengthen the list of watched symbols.
            is_private &= kinds.len() > 0;
            while is_private && let Some(&kind) = kinds.next() {
                let members = nodes.of_kind(kind);
                meter.spend(weights::NODE_LIST.of(members.len() * (1 + region.boundary.len())))?;
                is_private = members.iter().all(|&node| {
                    !self.views.iter().any(|view| view.has(node))
                        || (region.contains(node) && !region.boundary.contains(&node))
                });
            }
            if is_private {
                set_bit(&mut mask, bit);
            }
        }
        Ok(mask)
    }

    fn can_halt_outside(&self, region: &Region, meter: &mut Meter) -> Result<bool, Stop> {
        let view = &self.views[0];
        meter.spend(weights::NODE_LIST.of(view.nodes.count()))?;
        Ok(view.all().any(|node| view.nodes.kind(node).can_halt && !region.contains(node)))
    }
}
