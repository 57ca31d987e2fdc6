//! The states behind a witness.

use super::counterexample::Moment;
use super::expansion::expand;
use super::sat;
use super::step::Stepper;
use super::system::{Compiled, Observation};
use crate::behavior::budget::{Budget, Meter, Stop};
use crate::behavior::explore::Scope;
use crate::behavior::simulate::{Labels, Play, outputs, play_formula, play_run};
use crate::behavior::verdict::{Evidence, Run, Step, Witness};
use crate::reduction::{ClosedArena, Symbol, Tuple, sorted};

/// How far an arena can go along a run.
#[derive(Debug)]
pub(crate) struct Followed {
    /// At the start and after each step, for as much of the run as the arena has.
    pub states: Vec<Tuple>,
    /// If that is not all: where it goes in place of the next moment, under the same label and with
    /// outputs as near as can be. `None` if it has no step with that label.
    pub instead: Option<Tuple>,
}

/// The run's outputs are those that count for behavior. Inputs that the arena lacks are ignored.
pub(crate) fn follow(closed: &ClosedArena, run: &Run, budget: &Budget) -> Result<Followed, Stop> {
    let compiled = Compiled::whole(closed, budget)?;
    let emitted =
        compiled.outputs[0].keys().map(|port| port.symbol).filter(|&symbol| closed.shows(symbol));
    let symbols = sorted(emitted.chain(run.moments().flat_map(|step| step.outputs)));
    let signal =
        |&symbol| if closed.shows(symbol) { compiled.emission(symbol) } else { Default::default() };
    let outputs: Vec<_> = symbols.iter().map(signal).collect();
    let observe = |step: Step| Observation {
        label: step.inputs.iter().filter_map(|&symbol| compiled.input(symbol)).collect(),
        outputs: symbols.iter().map(|symbol| step.outputs.binary_search(symbol).is_ok()).collect(),
    };
    let run: Vec<Observation> = run.moments().map(observe).collect();
    let sat::Followed { moments, instead } =
        sat::follow(&compiled.system, &outputs, &run, &mut Meter::new(budget))?;
    let states = |moment| Moment::new(&compiled, &moment).states;
    Ok(Followed { states: moments.into_iter().map(states).collect(), instead: instead.map(states) })
}

/// A witness about these two arenas, as moves of both.
pub(crate) fn play(
    arenas: [&ClosedArena; 2],
    witness: &Witness,
    budget: &Budget,
) -> Result<Play, Stop> {
    let mut nearest = [None, None];
    let play = match &witness.evidence {
        Evidence::Run(run) => {
            let followed = [0, 1].map(|side| {
                let Followed { states, instead } = follow(arenas[side], run, budget)?;
                nearest[side] = instead;
                Ok(states)
            });
            play_run(followed, run, witness.side)
        }
        Evidence::Formula(formula) => {
            let [first, second] =
                arenas.map(|closed| expand(closed, Scope::Reachable, false, budget));
            play_formula([first?, second?], Labels::Guards, formula, witness.side, budget)
        }
    };
    Ok(play?.with_instead(|side, from, wanted| {
        let closed = arenas[side];
        let to = nearest[side].take().or_else(|| any_step(closed, from, &wanted.inputs))?;
        let shown = outputs(&closed.arena, &to).into_iter().filter(|&symbol| closed.shows(symbol));
        Some((Step { inputs: wanted.inputs.clone(), outputs: shown.collect() }, to))
    }))
}

/// Where some step leads when these inputs are offered. Without `from`, some start.
fn any_step(closed: &ClosedArena, from: Option<&Tuple>, offered: &[Symbol]) -> Option<Tuple> {
    let label =
        sorted(offered.iter().copied().filter(|it| closed.inputs.binary_search(it).is_ok()));
    let stepper = Stepper::new(closed);
    let target = |node| match from {
        Some(from) => Some(stepper.enabled(from, &label, node).next()?.1.to),
        None => closed.arena.machine_of(node).initial.first().copied(),
    };
    closed.arena.nodes.indices().map(target).collect()
}
