//! The questions about one closed arena, and the order in which the engines are asked.

use std::sync::{Arc, OnceLock};

use index_vec::{IndexVec, index_vec};

use super::assertion::Assertion;
use super::counterexample::{Counterexample, Moment};
use super::ctl::Violation;
use super::results::{Attractor, Attractors, Size};
use super::sat;
use super::space::{Engines, StateSpace};
use super::spaces::{Attempt, Request, SHORT_SHARES, Spaces};
use super::symbolic::{self, Reachable};
use super::system::{Compiled, ComponentId, Signal, State, System};
use crate::behavior::budget::{Budget, Cancelled, Meter, Stop};
use crate::reduction::{ClosedArena, MachineId, NodeId, Symbol, Tuple};

/// From this many initial states on, SAT finds attractors sooner than a search from all of them.
const MANY_STARTS: u32 = 4_096;
/// The last try of SAT gets this part of the budget. Its circuits take much memory for their work.
const LONG_SAT_SHARES: usize = 4;
/// With more initial states than the budget, basins get this part of it. They rarely come at all if
/// they do not come soon, and the attractors are known by then.
const BASIN_SHARES: usize = 512;

/// The verdict of an assertion.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Holds,
    Fails(Arc<Counterexample>),
    /// The budget ran out.
    Unverified,
}

/// What the nodes do in reachable states.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Coverage {
    /// For each transition of each machine, whether some node takes it in some step.
    pub taken: IndexVec<MachineId, Vec<bool>>,
    /// One for each node and each of its states in which it can be left without a transition.
    pub blocks: Vec<Block>,
}

/// A reachable state, and a next label, under which `node` has no transition.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Block {
    pub node: NodeId,
    pub moment: Moment,
}

/// A closed arena, with what has been explored of it. Threads may share it.
#[derive(Debug)]
pub(crate) struct Checker {
    closed: ClosedArena,
    engines: Engines,
    compiled: OnceLock<Compiled>,
    spaces: Spaces,
}

impl Checker {
    /// Nothing is computed before it is asked for.
    pub fn new(closed: ClosedArena) -> Checker {
        Checker::with_engines(closed, Engines::ALL)
    }

    pub(super) fn with_engines(closed: ClosedArena, engines: Engines) -> Checker {
        Checker { closed, engines, compiled: OnceLock::new(), spaces: Spaces::default() }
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
        let compiled = self.compiled(budget)?;
        let (whole, all) = (&compiled.system, all_components(compiled));
        let signals: Vec<Signal> =
            assertion.symbols().into_iter().map(|s| compiled.presence(s)).collect();
        let cone = whole.cone(&signals, all.iter().copied());

        let formula = |cone: &[ComponentId]| {
            Violation::new(assertion, |symbol: Symbol| {
                compiled.presence(symbol).map(System::within(cone))
            })
        };
        let by_states = |cone: &[ComponentId], attempt| {
            let (request, formula) =
                (Request { whole, cone, engines: self.engines, budget }, formula(cone));
            self.spaces.ask(request, attempt, |space, meter| space.refute(&formula, meter))
        };
        let by_sat = |shares| match self.engines.sat {
            true => Meter::new(budget)
                .share(shares, |m| sat::refute(&whole.restrict(&cone), &formula(&cone), m)),
            false => Ok(None),
        };
        let outcome = |cone: &[ComponentId], found| match found {
            None => Ok(Outcome::Holds),
            Some(run) => match Counterexample::new(&self.closed, compiled, cone, run, budget) {
                Ok(run) => Ok(Outcome::Fails(Arc::new(run))),
                Err(Stop::Exhausted) => Ok(Outcome::Unverified),
                Err(Stop::Cancelled) => Err(Cancelled),
            },
        };

        // A small arena is explored once for all its assertions.
        if let Some(found) = by_states(&all, Attempt::Quick)?.flatten() {
            return outcome(&all, found);
        }
        let mut asked = by_states(&cone, Attempt::Short)?;
        if asked.is_none() {
            asked = by_sat(SHORT_SHARES)?.map(Some);
        }
        if asked.is_none() {
            asked = by_states(&cone, Attempt::Full)?;
        }
        match asked.flatten() {
            Some(found) => outcome(&cone, found),
            None => by_sat(LONG_SAT_SHARES)?
                .map_or(Ok(Outcome::Unverified), |found| outcome(&cone, found)),
        }
    }

    /// Of the plain expansion's reachable part. `None` if the budget ran out.
    pub fn size(&self, budget: &Budget) -> Result<Option<Size>, Cancelled> {
        self.ask(&[Attempt::Quick, Attempt::Short, Attempt::Full], budget, StateSpace::size)
    }

    /// `None` unless a small part of the budget is enough, since nobody asks for it.
    pub fn coverage(&self, budget: &Budget) -> Result<Option<Coverage>, Cancelled> {
        let usage = |space: &StateSpace, meter: &mut Meter| {
            Ok(meter.share(SHORT_SHARES / 4, |m| space.usage(m))?)
        };
        let attempts = [Attempt::Quick, Attempt::Short];
        let Some(usage) = self.ask(&attempts, budget, usage)?.flatten() else { return Ok(None) };
        let (compiled, arena) = (self.compiled(budget)?, &self.closed.arena);
        let mut coverage = Coverage { taken: index_vec![], blocks: Vec::new() };
        coverage
            .taken
            .extend(arena.machines.iter().map(|machine| vec![false; machine.transitions.len()]));
        for (node, &id) in arena.nodes.indices().zip(&compiled.components[0]) {
            let taken = coverage.taken[arena.nodes[node]].iter_mut().zip(&usage.taken[id]);
            taken.for_each(|(by_any, by_this)| *by_any |= by_this);
            let block = |moment| Block { node, moment: Moment::new(compiled, moment) };
            coverage.blocks.extend(usage.blocked[id].iter().flatten().map(block));
        }
        Ok(Some(coverage))
    }

    /// At most `limit` of them.
    pub fn attractors(
        &self,
        limit: usize,
        budget: &Budget,
    ) -> Result<Attractors<Tuple>, Cancelled> {
        let compiled = self.compiled(budget)?;
        let system = &compiled.system;
        let by_states = |attempts: &[Attempt]| {
            self.ask(attempts, budget, |space, m| space.attractors(limit, m))
        };
        let is_for_sat = self.engines.sat && system.is_autonomous();
        let sat_goes_first = is_for_sat && system.initial_count() > MANY_STARTS.into();

        let mut best = Attractors::new(Vec::new(), limit, true);
        for use_sat in [sat_goes_first, !sat_goes_first] {
            let found = match use_sat {
                true if is_for_sat => Some(self.attractors_by_sat(system, limit, budget)?),
                true => None,
                false if sat_goes_first && system.initial_count() > budget.max_states.into() => {
                    by_states(&[Attempt::Short])?
                }
                false => by_states(&[Attempt::Quick, Attempt::Short, Attempt::Full])?,
            };
            best = found
                .filter(|it| !it.is_exhausted || it.list.len() > best.list.len())
                .unwrap_or(best);
            if !best.is_exhausted {
                break;
            }
        }
        let in_nodes = |Attractor { size, basin, states, is_cycle }: Attractor<State>| Attractor {
            size,
            basin,
            states: states.iter().map(|it| compiled.tuple(it)).collect(),
            is_cycle,
        };
        let Attractors { list, is_complete, is_exhausted } = best;
        Ok(Attractors { list: list.into_iter().map(in_nodes).collect(), is_complete, is_exhausted })
    }

    fn attractors_by_sat(
        &self,
        system: &System,
        limit: usize,
        budget: &Budget,
    ) -> Result<Attractors<State>, Cancelled> {
        let mut found = sat::attractors(system, limit, &mut Meter::new(budget))?;
        let is_complete = found.is_complete;
        let shares =
            if system.initial_count() > budget.max_states.into() { BASIN_SHARES } else { 1 };
        Meter::new(budget).share(shares, |meter| {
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
        let compiled = self.compiled(budget)?;
        let request = Request {
            whole: &compiled.system,
            cone: &all_components(compiled),
            engines: self.engines,
            budget,
        };
        for &attempt in attempts {
            if let Some(answer) = self.spaces.ask(request, attempt, &question)? {
                return Ok(answer);
            }
        }
        Ok(None)
    }

    fn compiled(&self, budget: &Budget) -> Result<&Compiled, Cancelled> {
        Compiled::once(&self.compiled, &self.closed, budget)
    }
}

fn all_components(compiled: &Compiled) -> Vec<ComponentId> {
    compiled.system.components.indices().collect()
}
