//! The states behind a witness.

use super::counterexample::Moment;
use super::expansion::expand;
use super::sat;
use super::system::{Compiled, Observation};
use crate::behavior::budget::{Budget, Meter, Stop};
use crate::behavior::explore::Scope;
use crate::behavior::simulate::{Labels, Play, play_formula, play_run};
use crate::behavior::verdict::{Evidence, Run, Step, Witness};
use crate::reduction::{ClosedArena, Tuple, sorted};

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
    match &witness.evidence {
        Evidence::Run(run) => {
            play_run(arenas.map(|it| Ok(follow(it, run, budget)?.states)), run, witness.side)
        }
        Evidence::Formula(formula) => {
            let [first, second] =
                arenas.map(|closed| expand(closed, Scope::Reachable, false, budget));
            play_formula([first?, second?], Labels::Guards, formula, witness.side, budget)
        }
    }
}
