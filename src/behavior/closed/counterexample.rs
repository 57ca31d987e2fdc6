//! The run on which an assertion fails, in the arena's own nodes and symbols.

use rustc_hash::FxHashMap;

use super::ctl::Refutation;
use super::step::Stepper;
use super::system::{self, Compiled, ComponentId, State, System};
use crate::behavior::budget::{Budget, Meter, Stop};
use crate::behavior::weights;
use crate::reduction::{ClosedArena, SymbolSet, Tuple};

/// A state of an arena, with the label of the step that led to it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Moment {
    /// Empty at the start, and where a stuck state repeats.
    pub inputs: SymbolSet,
    pub states: Tuple,
}

/// A run that has been replayed on the arena as it is declared.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Counterexample {
    /// The first is the start.
    pub moments: Vec<Moment>,
    /// The moment that follows the last, if the run goes on for ever.
    pub loop_start: Option<usize>,
    /// The moment at which the assertion is broken, or from which what it waits for never comes.
    pub fault: usize,
    /// Whether the last state is stuck.
    pub is_stuck: bool,
}

impl Moment {
    pub(super) fn new(compiled: &Compiled, moment: &system::Moment) -> Moment {
        Moment { inputs: compiled.symbols(&moment.label), states: compiled.tuple(&moment.state) }
    }
}

impl Counterexample {
    /// From a run of the components of `cone`. `None` if the arena does not have it.
    pub(super) fn new(
        closed: &ClosedArena,
        compiled: &Compiled,
        cone: &[ComponentId],
        mut run: Refutation,
        budget: &Budget,
    ) -> Result<Option<Counterexample>, Stop> {
        let meter = &mut Meter::for_expansion(budget);
        if cone.len() < compiled.system.components.len() {
            run = with_all_components(&compiled.system, cone, run, meter)?;
        }
        let Refutation { stem: mut moments, cycle, fault } = run;
        let mut loop_start = (!cycle.is_empty()).then_some(moments.len());
        moments.extend(cycle);
        while let Some(start) = loop_start.as_mut().filter(|start| **start > 0)
            && moments.len() > fault + 1
            && moments.last() == moments.get(*start - 1)
        {
            moments.pop();
            *start -= 1;
        }

        meter.spend(
            weights::RUN_MOMENT.of(closed.arena.nodes.len()).saturating_mul(moments.len()),
        )?;
        let moments: Vec<Moment> =
            moments.into_iter().map(|it| Moment::new(compiled, &it)).collect();
        let stepper = Stepper::new(closed);
        let is_stuck =
            stepper.nearest_label(&moments[moments.len() - 1].states, &[], None, budget)?.is_none();
        let run = Counterexample { moments, loop_start, fault, is_stuck };
        let is_run = run.replay(closed, &stepper, meter)?;
        Ok(meter.confirm_replay(is_run).ok().map(|()| run))
    }

    fn replay(
        &self,
        closed: &ClosedArena,
        stepper: &Stepper,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        let (start, last) = (&self.moments[0], &self.moments[self.moments.len() - 1]);
        let is_initial = |(node, state)| closed.arena.machine_of(node).initial.contains(state);
        let later = self.moments[1..].iter().chain(self.loop_start.map(|at| &self.moments[at]));
        for (from, to) in self.moments.iter().zip(later) {
            meter.spend(1)?;
            let repeats = self.is_stuck
                && to.inputs.is_empty()
                && [from, to].map(|it| &it.states) == [&last.states; 2];
            if !repeats && !stepper.is_step(&from.states, &to.inputs, &to.states) {
                return Ok(false);
            }
        }
        Ok(start.inputs.is_empty() && start.states.iter_enumerated().all(is_initial))
    }
}

/// The other components cannot block, so any of their moves will do. The cycle is gone round until
/// they too are in a state that they have been in.
fn with_all_components(
    system: &System,
    cone: &[ComponentId],
    run: Refutation,
    meter: &mut Meter,
) -> Result<Refutation, Stop> {
    let size = system.size();
    let mut moments: Vec<system::Moment> = Vec::new();
    let mut add = |moments: &mut Vec<system::Moment>, part: &system::Moment| {
        meter.spend(weights::RUN_MOMENT.of(system.components.len()) + size)?;
        let mut state: State = match moments.last() {
            Some(last) => {
                system.successor(&last.state, &part.label).unwrap_or_else(|| last.state.clone())
            }
            None => system.components.iter().map(|component| component.table.initial[0]).collect(),
        };
        cone.iter().zip(&part.state).for_each(|(&id, &own)| state[id] = own);
        moments.push(system::Moment { state, label: part.label.clone() });
        Ok::<(), Stop>(())
    };
    run.stem.iter().try_for_each(|part| add(&mut moments, part))?;
    let mut entries = FxHashMap::default();
    loop {
        if let Some(entry) = entries.insert(moments[moments.len() - 1].state.clone(), moments.len())
        {
            return Ok(Refutation {
                cycle: moments.split_off(entry),
                stem: moments,
                fault: run.fault,
            });
        }
        run.cycle.iter().try_for_each(|part| add(&mut moments, part))?;
    }
}
