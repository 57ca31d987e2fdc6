//! The exact comparison of two networks, layer by layer, stopping at the first difference.

use super::formula::distinguishing_formula;
use super::lts::{Joint, Lts, quotient};
use super::runs::RunSearch;
use crate::behavior::budget::{Meter, Stop};
use crate::behavior::explore::{ObservationId, Part, Product, ROOT, Signals, TupleId};
use crate::behavior::rows::{Row, Rows};
use crate::behavior::verdict::{Evidence, Formula, Side, Step, Witness};
use crate::behavior::weights;

/// Lets the search for a run keep up while the layers are tiny.
const FIRST_CREDIT: u64 = 4_096;

/// The parts of both sides of a question, with their signals in one numbering.
pub(crate) struct NetworkPair<'a> {
    pub sides: [Vec<Part<'a>>; 2],
    pub signals: Signals,
}

impl NetworkPair<'_> {
    /// The states and steps of one side.
    pub fn product(&self, side: Side, meter: &mut Meter) -> Result<Product<'_>, Stop> {
        Product::new(&self.sides[side as usize], self.signals.words(), meter)
    }
}

/// What a [`Check`] found.
pub(crate) enum Outcome {
    Same,
    /// A shortest run that only one side has, as the numbers of its observations.
    Run(Side, Vec<ObservationId>),
    /// The sides are not bisimilar, but no run was found that shows it.
    Branching {
        quotient: Joint,
        runs_agree: bool,
    },
    /// The budget did not reach the last layer, and no run was found in the others.
    Unfinished,
}

/// Explores two networks side by side, to decide whether they are bisimilar.
pub(crate) struct Check<'a> {
    networks: &'a NetworkPair<'a>,
    products: [Product<'a>; 2],
    explored: [Lts; 2],
    /// For each finished layer, how many states of each side have their edges by then.
    layers: Vec<[usize; 2]>,
    observations: Rows,
}

impl<'a> Check<'a> {
    /// With nothing explored yet.
    pub fn new(networks: &'a NetworkPair<'a>, meter: &mut Meter) -> Result<Check<'a>, Stop> {
        Ok(Check {
            networks,
            products: [
                networks.product(Side::First, meter)?,
                networks.product(Side::Second, meter)?,
            ],
            explored: Default::default(),
            layers: Vec::new(),
            observations: Rows::new(networks.signals.words()),
        })
    }

    /// Observes only the bits of `mask`.
    pub fn masked(
        networks: &'a NetworkPair<'a>,
        mask: &'a [u64],
        meter: &mut Meter,
    ) -> Result<Check<'a>, Stop> {
        let mut check = Check::new(networks, meter)?;
        check.products.iter_mut().for_each(|product| product.mask = Some(mask));
        Ok(check)
    }

    /// The observations that these numbers stand for.
    pub fn rows(&self, run: &[ObservationId], meter: &mut Meter) -> Result<Vec<Row>, Stop> {
        meter.spend(weights::ROW.of(self.observations.width()).saturating_mul(run.len()))?;
        Ok(run.iter().map(|&id| self.observations.get(id.raw()).to_vec()).collect())
    }

    /// The symbols of an observation. Only where no tagged signal is observed.
    pub fn step(&self, id: ObservationId) -> Step {
        self.networks.signals.decode(self.observations.get(id.raw()))
    }

    /// Explores until the sides differ or end. Leaves some of the budget for [`Check::formula`].
    pub fn run(&mut self, meter: &mut Meter) -> Result<Outcome, Stop> {
        let reserve = meter.remaining() / 8;
        let mut search = RunSearch::new([ROOT; 2], false);
        let mut credit = FIRST_CREDIT;
        while (0..2).any(|side| self.explored[side].len() < self.products[side].states.len()) {
            let before = meter.spent();
            let allowance = meter.remaining().saturating_sub(reserve);
            let finished = meter.within(allowance, |meter| self.add_layer(meter))?.is_some();
            // The search can cost exponentially more than the layers, and is wasted if the sides
            // are bisimilar. So it only gets a share, until there is nothing better to do.
            credit = if finished {
                credit + (meter.spent() - before) / 2
            } else {
                meter.remaining() / 2
            };
            let before = meter.spent();
            let [first, second] = &self.explored;
            let depth = self.layers.len();
            let found = meter.within(credit, |m| search.advance([first, second], depth, m))?;
            credit -= meter.spent() - before;
            if let Some((side, run)) = found.flatten() {
                return Ok(Outcome::Run(side, run));
            }
            if !finished {
                return Ok(Outcome::Unfinished);
            }
        }
        drop(search);
        self.finish(meter)
    }

    fn add_layer(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let mut edges = Vec::new();
        for (product, explored) in self.products.iter_mut().zip(&mut self.explored) {
            for state in explored.len()..product.states.len() {
                product.successors(
                    TupleId::new(state),
                    &mut self.observations,
                    &mut edges,
                    meter,
                )?;
                explored.push(edges.iter().copied());
            }
        }
        self.layers.push([self.explored[0].len(), self.explored[1].len()]);
        Ok(())
    }

    /// Decides once both sides are explored to the end.
    fn finish(&mut self, meter: &mut Meter) -> Result<Outcome, Stop> {
        let Some(quotient) = quotient(std::mem::take(&mut self.explored)) else {
            return Ok(Outcome::Same);
        };
        let mut search = RunSearch::new(quotient.roots, true);
        Ok(match meter.share(2, |m| search.advance([&quotient.lts; 2], usize::MAX, m))? {
            Some(Some((side, run))) => Outcome::Run(side, run),
            ended => Outcome::Branching { quotient, runs_agree: ended.is_some() },
        })
    }

    /// A formula for an outcome that has no run. Only where no tagged signal is observed.
    pub fn formula(&self, outcome: &Outcome, meter: &mut Meter) -> Result<Option<Witness>, Stop> {
        let witness = |joint: &Joint, depth, runs_agree, meter: &mut Meter| {
            let found = distinguishing_formula(joint, depth, |id| self.step(id), meter)?;
            Ok(found.map(|(side, clauses)| Witness {
                side,
                evidence: Evidence::Formula(Formula { clauses, runs_agree, watched: None }),
            }))
        };
        if let Outcome::Branching { quotient, runs_agree } = outcome {
            return witness(quotient, usize::MAX, *runs_agree, meter);
        }
        // A formula of some depth only looks at that many layers, and the first are the smallest.
        let mut depth = 1;
        while depth < self.layers.len() {
            depth = (depth + depth.div_ceil(2)).min(self.layers.len());
            let joint = Joint::of_first(&self.explored, self.layers[depth - 1], meter)?;
            if let Some(witness) = witness(&joint, depth, false, meter)? {
                return Ok(Some(witness));
            }
        }
        Ok(None)
    }
}
