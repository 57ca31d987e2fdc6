//! The questions about one closed arena, and the order in which the engines are asked.

use std::sync::Arc;

use super::assertion::Assertion;
use super::counterexample::Counterexample;
use super::coverage::Coverage;
use super::ctl::{Refutation, Violation};
use super::premises::{self, Premises};
use super::results::{Attractor, Attractors, Size};
use super::space::{Engines, StateSpace};
use super::spaces::{Attempt, Request, SHORT_SHARES, Spaces};
use super::symbolic::{self, Reachable};
use super::system::{
    Compilations, Compiled, Component, ComponentId, GuardQuestions, Signal, State, System,
};
use super::{explicit, sat};
use crate::behavior::budget::{Budget, Cancelled, Meter, Stop};
use crate::behavior::weights;
use crate::reduction::{ClosedArena, Symbol, Tuple};

/// The last try of SAT gets this part of the budget. Its circuits take much memory for their work.
const LONG_SAT_SHARES: usize = 4;
/// With more initial states than the budget, basins get this part of it. They rarely come at all if
/// they do not come soon, and the attractors are known by then.
const BASIN_SHARES: u64 = 512;

/// The verdict of an assertion.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Holds(Premises),
    Fails(Arc<Counterexample>),
    /// The budget ran out.
    Unverified,
    /// An engine found a run that the arena does not have. That is a bug.
    FailedReplay,
}

/// A closed arena, with what has been explored of it. Threads may share it.
#[derive(Debug)]
pub(crate) struct Checker {
    closed: ClosedArena,
    engines: Engines,
    compiled: Compilations,
    spaces: Spaces,
}

impl Checker {
    /// Nothing is computed before it is asked for.
    pub fn new(closed: ClosedArena) -> Checker {
        Checker::with_engines(closed, Engines::ALL)
    }

    pub(super) fn with_engines(closed: ClosedArena, engines: Engines) -> Checker {
        Checker { closed, engines, compiled: Compilations::default(), spaces: Spaces::default() }
    }

    pub fn arena(&self) -> &ClosedArena {
        &self.closed
    }

    /// How often it has searched for reachable states.
    #[cfg(test)]
    pub fn explorations(&self) -> usize {
        self.spaces.explorations()
    }

    /// A symbol that is no input and that no node emits is false at every moment.
    pub fn verify(&self, assertion: &Assertion, budget: &Budget) -> Result<Outcome, Cancelled> {
        let compiled = &*self.compiled(budget)?;
        let (whole, all) = (&compiled.system, all_components(compiled));
        let cone = cone_of(compiled, assertion);
        let by_states = |cone: &[ComponentId], attempt| {
            let (request, formula) =
                (self.request(whole, cone, budget), violation(compiled, assertion, cone));
            self.spaces.ask(request, attempt, |space, meter| space.refute(&formula, meter))
        };
        let by_sat = |shares| {
            Meter::new(budget).share(shares, |meter| self.by_sat(compiled, assertion, &cone, meter))
        };
        let outcome = |cone: &[ComponentId], attempt, found| match found {
            None => self.premises(assertion, cone, attempt, budget).map(Outcome::Holds),
            Some(run) => match Counterexample::new(&self.closed, compiled, cone, run, budget) {
                Ok(Some(run)) => Ok(Outcome::Fails(Arc::new(run))),
                Ok(None) => Ok(Outcome::FailedReplay),
                Err(Stop::Exhausted) => Ok(Outcome::Unverified),
                Err(Stop::Cancelled) => Err(Cancelled),
            },
        };

        // A small arena is explored once for all its assertions.
        if let Some(found) = by_states(&all, Attempt::Quick)?.flatten() {
            return outcome(&all, Attempt::Quick, found);
        }
        let (mut asked, mut attempt) = (by_states(&cone, Attempt::Short)?, Attempt::Short);
        if asked.is_none() {
            asked = by_sat(SHORT_SHARES)?.map(Some);
        }
        if asked.is_none() {
            (asked, attempt) = (by_states(&cone, Attempt::Full)?, Attempt::Full);
        }
        match asked.flatten() {
            Some(found) => outcome(&cone, attempt, found),
            None => by_sat(LONG_SAT_SHARES)?
                .map_or(Ok(Outcome::Unverified), |found| outcome(&cone, attempt, found)),
        }
    }

    /// Of an assertion that holds. It explores no more than the proof did, with `attempt` on `cone`.
    fn premises(
        &self,
        assertion: &Assertion,
        cone: &[ComponentId],
        attempt: Attempt,
        budget: &Budget,
    ) -> Result<Premises, Cancelled> {
        let compiled = &*self.compiled(budget)?;
        let space = self.spaces.get(self.request(&compiled.system, cone, budget), attempt)?;
        let holds = |suspicion: &Assertion, meter: &mut Meter| match &space {
            Some(space) => {
                Ok(space.refute(&violation(compiled, suspicion, cone), meter)?.is_none())
            }
            None => {
                meter.spend(weights::GRAPH_PASS.of(compiled.system.components.len()))?;
                Ok(self
                    .by_sat(compiled, suspicion, &cone_of(compiled, suspicion), meter)?
                    .is_none())
            }
        };
        let found = Meter::new(budget)
            .share(if space.is_some() { 1 } else { SHORT_SHARES }, |meter| {
                premises::check(assertion, meter, holds)
            })?;
        Ok(found.unwrap_or(Premises::Unknown))
    }

    fn by_sat(
        &self,
        compiled: &Compiled,
        assertion: &Assertion,
        cone: &[ComponentId],
        meter: &mut Meter,
    ) -> Result<Option<Refutation>, Stop> {
        if !self.engines.sat {
            return Err(Stop::Exhausted);
        }
        sat::refute(&compiled.system.restrict(cone), &violation(compiled, assertion, cone), meter)
    }

    /// Of the plain expansion's reachable part. `None` if the budget ran out.
    pub fn size(&self, budget: &Budget) -> Result<Option<Size>, Cancelled> {
        self.ask(&[Attempt::Quick, Attempt::Short, Attempt::Full], budget, StateSpace::size)
    }

    /// It gets a small part of the budget, since nobody asks for it.
    pub fn coverage(&self, budget: &Budget) -> Result<Coverage, Cancelled> {
        let usage = |space: &StateSpace, meter: &mut Meter| {
            Ok(meter.share(SHORT_SHARES / 4, |m| space.usage(m))?)
        };
        let (compiled, attempts) = (&*self.compiled(budget)?, [Attempt::Quick, Attempt::Short]);
        if let Some(usage) = self.ask(&attempts, budget, usage)?.flatten() {
            return Ok(Coverage::new(&self.closed, compiled, &usage));
        }
        let each_alone = |questions: &mut GuardQuestions, _: &mut Meter| {
            Ok(Coverage::of_nodes_alone(&self.closed, compiled, questions)?)
        };
        GuardQuestions::on(&mut Meter::new(budget), each_alone).map_err(|_| Cancelled)
    }

    /// Whether some node may be left without a move. That takes no exploration.
    pub fn can_block(&self, budget: &Budget) -> Result<bool, Cancelled> {
        Ok(self.compiled(budget)?.system.can_block())
    }

    /// Whether some node has a move under some labels only. That takes no exploration.
    pub fn can_force_inputs(&self, budget: &Budget) -> Result<bool, Cancelled> {
        Ok(self.compiled(budget)?.system.components.iter().any(Component::can_force_inputs))
    }

    /// At most `limit` of them.
    pub fn attractors(
        &self,
        limit: usize,
        budget: &Budget,
    ) -> Result<Attractors<Tuple>, Cancelled> {
        let compiled = &*self.compiled(budget)?;
        let best = self.attractors_in_turns(&compiled.system, limit, budget)?;
        let in_nodes = |Attractor { size, basin, states, is_cycle }: Attractor<State>| Attractor {
            size,
            basin,
            states: states.iter().map(|it| compiled.tuple(it)).collect(),
            is_cycle,
        };
        let Attractors { list, is_complete, is_exhausted } = best;
        Ok(Attractors { list: list.into_iter().map(in_nodes).collect(), is_complete, is_exhausted })
    }

    /// Before the states are listed, SAT gets the work that the initial ones alone would take, and so
    /// do its basins. Whichever way suits the arena, the other then costs no more than twice as much.
    fn attractors_in_turns(
        &self,
        system: &System,
        limit: usize,
        budget: &Budget,
    ) -> Result<Attractors<State>, Cancelled> {
        use Attempt::{Full, Quick, Short};
        let by_states = |attempts: &[Attempt]| {
            self.ask(attempts, budget, |space, m| space.attractors(limit, m))
        };
        let by_sat = |allowance| self.attractors_by_sat(system, limit, allowance, budget);
        let nothing = Attractors::new(Vec::new(), limit, true);
        if !self.engines.sat || !system.is_autonomous() {
            return Ok(nothing.or_better(by_states(&[Quick, Short, Full])?));
        }
        let Some(starts) =
            usize::try_from(system.initial_count()).ok().filter(|&it| it <= budget.max_states)
        else {
            let found = by_sat(u64::MAX)?;
            return Ok(if found.is_exhausted {
                found.or_better(by_states(&[Short])?)
            } else {
                found
            });
        };
        let mut best = nothing.or_better(by_states(&[Quick])?);
        if best.is_exhausted {
            best = by_sat(starts.saturating_mul(explicit::work_per_state(system)) as u64)?;
            let lacks_any = best.is_exhausted || best.list.iter().any(|it| it.basin.is_none());
            if lacks_any {
                best = best.or_better(by_states(&[Short, Full])?);
            } else if !best.is_complete {
                // SAT cuts a long list anywhere, and the states would give the largest basins.
                best = best.or_better(by_states(&[Short])?);
            }
        }
        Ok(if best.is_exhausted { best.or_better(Some(by_sat(u64::MAX)?)) } else { best })
    }

    fn attractors_by_sat(
        &self,
        system: &System,
        limit: usize,
        allowance: u64,
        budget: &Budget,
    ) -> Result<Attractors<State>, Cancelled> {
        let mut found = sat::attractors(system, limit, allowance, &mut Meter::new(budget))?;
        if found.is_exhausted && allowance < u64::MAX {
            return Ok(found);
        }
        let is_complete = found.is_complete;
        let shares =
            if system.initial_count() > budget.max_states.into() { BASIN_SHARES } else { 1 };
        let meter = &mut Meter::new(budget);
        meter.within(allowance.min(meter.remaining() / shares), |meter| {
            // Each initial state ends up in just one, so the last basin is what the others leave.
            let (mut rest, count) = (system.initial_count(), found.list.len());
            let mut space = None;
            for (at, attractor) in found.list.iter_mut().enumerate() {
                let basin = match &mut space {
                    _ if is_complete && at + 1 == count => rest.clone(),
                    _ if !self.engines.bdd => break,
                    Some(space) => symbolic::basin(space, &attractor.states[0], meter)?,
                    none => symbolic::basin(
                        none.insert(Reachable::start(system, meter)?),
                        &attractor.states[0],
                        meter,
                    )?,
                };
                rest -= &basin;
                attractor.basin = Some(basin);
            }
            Ok(())
        })?;
        Ok(Attractors { is_complete, ..Attractors::new(found.list, limit, found.is_exhausted) })
    }

    /// Asks the whole system's space, from the first of the attempts that finds it.
    fn ask<T>(
        &self,
        attempts: &[Attempt],
        budget: &Budget,
        question: impl Fn(&StateSpace, &mut Meter) -> Result<T, Stop>,
    ) -> Result<Option<T>, Cancelled> {
        let compiled = &*self.compiled(budget)?;
        let all = all_components(compiled);
        let request = self.request(&compiled.system, &all, budget);
        for &attempt in attempts {
            if let Some(answer) = self.spaces.ask(request, attempt, &question)? {
                return Ok(answer);
            }
        }
        Ok(None)
    }

    fn request<'a>(
        &self,
        whole: &'a System,
        cone: &'a [ComponentId],
        budget: &'a Budget,
    ) -> Request<'a> {
        Request { whole, cone, engines: self.engines, budget }
    }

    fn compiled(&self, budget: &Budget) -> Result<Arc<Compiled>, Cancelled> {
        self.compiled.get(&self.closed, budget)
    }
}

fn all_components(compiled: &Compiled) -> Vec<ComponentId> {
    compiled.system.components.indices().collect()
}

fn cone_of(compiled: &Compiled, assertion: &Assertion) -> Vec<ComponentId> {
    let signals: Vec<Signal> =
        assertion.symbols().into_iter().map(|s| compiled.presence(s)).collect();
    compiled.system.cone(&signals, compiled.system.components.indices())
}

fn violation(compiled: &Compiled, assertion: &Assertion, cone: &[ComponentId]) -> Violation {
    Violation::new(assertion, |symbol: Symbol| compiled.presence(symbol).map(System::within(cone)))
}
