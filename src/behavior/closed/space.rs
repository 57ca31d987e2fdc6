//! The reachable states of a system, from whichever engine finds them first.

use super::ctl::{Refutation, Violation};
use super::explicit::{self, Exploration, StateGraph};
use super::results::{Attractors, Size, Usage};
use super::symbolic::{self, Reachable};
use super::system::{State, System};
use crate::behavior::budget::{Meter, Stop};

/// With more steps from one state than this, listing them is left to the symbolic engines.
const MOST_LISTED_STEPS: usize = 2_048;
/// The work of each engine's first turn. Every round doubles it.
const FIRST_TURN: u64 = 1 << 17;
/// The engine that has found more states gets this many times the work.
const LEADER_FACTOR: u64 = 4;

/// The engines that may be used. Only tests leave one out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Engines {
    pub explicit: bool,
    pub bdd: bool,
    pub sat: bool,
}

impl Engines {
    pub const ALL: Engines = Engines { explicit: true, bdd: true, sat: true };

    /// How many steps of one state the explicit engine lists before it gives up.
    pub(super) fn most_listed_steps(self) -> usize {
        if self.bdd { MOST_LISTED_STEPS } else { usize::MAX }
    }
}

/// A system with all its reachable states.
#[derive(Debug)]
pub(super) struct StateSpace {
    pub system: System,
    states: States,
}

#[derive(Debug)]
enum States {
    Listed(StateGraph),
    Symbolic(Reachable),
}

impl StateSpace {
    /// The engines take turns, measured in counted work.
    pub fn explore(
        system: System,
        engines: Engines,
        meter: &mut Meter,
    ) -> Result<StateSpace, Stop> {
        let may_list = engines.explicit && system.initial_count() <= meter.most_states().into();
        let mut listing = may_list.then(|| Exploration::new(&system, engines.most_listed_steps()));
        let (mut symbolic, mut is_symbolic_open): (Option<Reachable>, _) = (None, engines.bdd);
        let mut turn = FIRST_TURN;
        let states = loop {
            let lead = (listing.as_ref().zip(symbolic.as_ref()))
                .map(|(listing, symbolic)| listing.graph.len() as f64 >= symbolic.estimate());
            let allowance = |leads: bool, is_alone: bool| match is_alone {
                true => u64::MAX,
                false => turn.saturating_mul(if lead == Some(leads) { LEADER_FACTOR } else { 1 }),
            };
            if let Some(mut exploration) = listing.take() {
                let allowance = allowance(true, !is_symbolic_open);
                let is_last_turn = allowance >= meter.remaining();
                if meter.within(allowance, |meter| exploration.resume(meter))?.is_some() {
                    break States::Listed(exploration.graph);
                }
                let is_hopeless =
                    exploration.is_too_wide || exploration.graph.len() > meter.most_states();
                listing = (!is_last_turn && !is_hopeless).then_some(exploration);
            }
            if is_symbolic_open {
                let allowance = allowance(false, listing.is_none());
                is_symbolic_open = allowance < meter.remaining();
                let finished = meter.within(allowance, |meter| match &mut symbolic {
                    Some(search) => search.resume(&system, meter),
                    none => none.insert(Reachable::start(&system, meter)?).resume(&system, meter),
                })?;
                if let Some(search) = symbolic.take_if(|_| finished.is_some()) {
                    break States::Symbolic(search);
                }
            } else if listing.is_none() {
                return Err(Stop::Exhausted);
            }
            turn = turn.saturating_mul(2);
        };
        drop(listing);
        Ok(StateSpace { system, states })
    }

    pub fn is_listed(&self) -> bool {
        matches!(self.states, States::Listed(_))
    }

    /// `None` if the assertion holds.
    pub fn refute(
        &self,
        formula: &Violation,
        meter: &mut Meter,
    ) -> Result<Option<Refutation>, Stop> {
        match &self.states {
            States::Listed(graph) => {
                formula.find(&mut explicit::Moments::new(graph, formula, meter)?)
            }
            States::Symbolic(space) => {
                formula.find(&mut symbolic::Moments::new(space, formula, meter))
            }
        }
    }

    pub fn size(&self, meter: &mut Meter) -> Result<Size, Stop> {
        match &self.states {
            States::Listed(graph) => Ok(graph.size()),
            States::Symbolic(space) => space.size(meter),
        }
    }

    pub fn attractors(&self, limit: usize, meter: &mut Meter) -> Result<Attractors<State>, Stop> {
        match &self.states {
            States::Listed(graph) => explicit::attractors(graph, limit, meter),
            States::Symbolic(space) => Ok(symbolic::attractors(space, limit, meter)?),
        }
    }

    pub fn usage(&self, meter: &mut Meter) -> Result<Usage, Stop> {
        match &self.states {
            States::Listed(graph) => explicit::usage(&self.system, graph, meter),
            States::Symbolic(space) => symbolic::usage(&self.system, space, meter),
        }
    }
}
