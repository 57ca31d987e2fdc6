//! Stepping through an arena.
//!
//! A run is replayed from the start for each request. Its picks are names, so it outlives edits.

mod closed;
mod names;
mod open;
mod walk;

use super::arena::ArenaView;
use super::subject::{Broken, Subject};
use super::{Diagram, NodeState, Observation};
use crate::analysis::File;
use crate::behavior::{Budget, Cancelled, Stop};
use crate::syntax::TextSize;
use crate::text::Name;
pub(crate) use names::RunNames;

/// A node that has no pick, or one that does not fit, takes its first start, and the
/// transition that is preferred.
#[derive(Clone, Debug, Default)]
pub(crate) struct Picks {
    pub start: Vec<Pick>,
    pub steps: Vec<Vec<Pick>>,
    /// For the step that is not yet taken.
    pub next: Vec<Pick>,
    pub prefer: Preference,
    /// For a closed arena: what the outside supplies in each of `steps`, and in the next.
    pub inputs: Vec<Vec<Name>>,
    pub next_inputs: Vec<Name>,
}

/// Which transition a node takes without a pick.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Preference {
    #[default]
    First,
    /// The one that needs least from outside, and then uses most of what the node hears.
    Links,
}

#[derive(Clone, Debug)]
pub(crate) struct Pick {
    pub node: Name,
    /// Where it starts, or where it goes.
    pub state: Name,
    /// The transition's label, in any order.
    pub on: Vec<Name>,
}

#[derive(Debug)]
pub(crate) struct Simulation {
    pub diagram: Diagram,
    /// The start, and then each step. It ends early if the arena halts.
    pub history: Vec<Observation>,
    /// One for each of the diagram's nodes, as are `options`.
    pub states: Vec<NodeState>,
    pub options: Vec<Options>,
    /// The diagram's edges along which a symbol is heard in the next step.
    pub active_edges: Vec<usize>,
    /// What is heard along each of those.
    pub active_symbols: Vec<Vec<Name>>,
    /// None if the arena has halted.
    pub next: Option<Observation>,
    /// The first few nodes that have no transition.
    pub stuck: Vec<Name>,
    /// One for each input. `None` for an open arena.
    pub switches: Option<Vec<Switch>>,
    pub departure: Option<Departure>,
    pub names: Option<RunNames>,
}

/// The first place where the arena does not do what the run says.
#[derive(Clone, Debug)]
pub(crate) struct Departure {
    /// The start is step 0.
    pub step: usize,
    pub reason: String,
}

#[derive(Debug)]
pub(crate) struct Switch {
    pub name: Name,
    pub is_on: bool,
    /// The nearest inputs that allow a step with this one flipped, if there are any.
    pub flipped: Option<Vec<Name>>,
}

#[derive(Debug)]
pub(crate) struct Options {
    /// Its initial states, until the first step is taken.
    pub starts: Vec<Name>,
    pub transitions: Vec<Move>,
    pub picked: Option<usize>,
}

#[derive(Debug)]
pub(crate) struct Move {
    pub to: Name,
    /// The symbols that it reads.
    pub on: Vec<Name>,
    /// The part of `on` that comes from outside, since no predecessor emits it.
    pub outside: Vec<Name>,
    /// As written, with the node's arguments: `when a`, `otherwise`, `on {a}` or nothing.
    pub guard: String,
}

/// The arena at `offset` after `run`. `cursor` chooses its focus.
pub(crate) fn simulate(
    file: &File,
    offset: TextSize,
    cursor: TextSize,
    quotient: bool,
    run: &Picks,
    budget: &Budget,
) -> Result<Result<Option<Simulation>, Broken>, Cancelled> {
    let view = Subject::at(file, offset).and_then(|subject| match subject {
        Some(Subject::Arena(decl)) => ArenaView::of(decl, quotient).map(Some),
        _ => Ok(None),
    });
    let view = match view {
        Ok(Some(view)) => view,
        undrawable => return Ok(undrawable.map(|_| None)),
    };
    let simulation = match view.closed() {
        Some(closed) => closed::simulate(&view, &closed, run, cursor, budget),
        None => open::simulate(&view, run, cursor, budget).map_err(Stop::from),
    };
    match simulation {
        Ok(simulation) => Ok(Ok(Some(simulation))),
        Err(Stop::Cancelled) => Err(Cancelled),
        Err(Stop::Exhausted) => Ok(Err(Broken {
            message: "the budget ran out in the search for inputs that allow a step".to_owned(),
            range: view.decl.name_token().range,
        })),
    }
}
