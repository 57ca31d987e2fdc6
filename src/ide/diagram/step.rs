//! Stepping through an arena.
//!
//! A run is replayed from the start for each request. Its picks are names, so it outlives edits.

use std::cmp::Reverse;
use std::sync::atomic::Ordering;

use index_vec::IndexVec;

use super::arena::ArenaView;
use super::subject::{Broken, Subject};
use super::{Diagram, Edge, LISTED};
use crate::analysis::File;
use crate::behavior::{Budget, Cancelled, Choice, choices, inputs, outputs};
use crate::reduction::{Arena, NodeId, StateId, Symbol, Tuple};
use crate::syntax::TextSize;
use crate::text::Name;

/// A node that has no pick, or one that does not fit, takes its first start, and the
/// transition that is preferred.
#[derive(Clone, Debug, Default)]
pub(crate) struct Picks {
    pub start: Vec<Pick>,
    pub steps: Vec<Vec<Pick>>,
    /// For the step that is not yet taken.
    pub next: Vec<Pick>,
    pub prefer: Preference,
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
}

/// What comes from outside in a step, and what is emitted after it.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Observation {
    pub inputs: Vec<Name>,
    pub outputs: Vec<Name>,
}

#[derive(Debug)]
pub(crate) struct NodeState {
    pub state: Name,
    pub outputs: Vec<Name>,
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
    pub on: Vec<Name>,
    /// The part of `on` that no predecessor emits.
    pub outside: Vec<Name>,
}

/// The arena at `offset` after `run`. `cursor` chooses its focus. Only cancellation of the budget counts.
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
    let arena = view.arena();
    let mut stepper = Stepper::start(&view, &arena, run);
    for picks in &run.steps {
        if budget.cancel.load(Ordering::Relaxed) {
            return Err(Cancelled);
        }
        let Some((states, observation)) = stepper.after(&stepper.pick(picks)) else { break };
        stepper.history.push(observation);
        stepper.states = states;
    }
    Ok(Ok(Some(stepper.finish(&run.next, cursor))))
}

impl ArenaView<'_> {
    pub(super) fn observation(&self, inputs: &[Symbol], outputs: &[Symbol]) -> Observation {
        Observation { inputs: self.symbol_names(inputs), outputs: self.symbol_names(outputs) }
    }

    /// Those at `positions`, when `states` are the states of all nodes of `arena`.
    pub(super) fn node_states(
        &self,
        arena: &Arena,
        states: &Tuple,
        positions: &[usize],
    ) -> Vec<NodeState> {
        let at_position = |&position: &usize| NodeState {
            state: self.state_name(position, states[position]),
            outputs: self
                .symbol_names(arena.machine_of(NodeId::new(position)).output(states[position])),
        };
        positions.iter().map(at_position).collect()
    }
}

struct Stepper<'a> {
    view: &'a ArenaView<'a>,
    arena: &'a Arena,
    prefer: Preference,
    states: Tuple,
    history: Vec<Observation>,
}

/// For each node, its transitions and the index of the picked one.
struct Picked {
    choices: IndexVec<NodeId, Vec<Choice>>,
    indices: Vec<usize>,
}

impl Picked {
    fn of(&self, position: usize) -> Option<&Choice> {
        self.choices[position].get(self.indices[position])
    }
}

impl<'a> Stepper<'a> {
    fn start(view: &'a ArenaView<'a>, arena: &'a Arena, run: &Picks) -> Self {
        let mut stepper =
            Stepper { view, arena, prefer: run.prefer, states: Tuple::new(), history: Vec::new() };
        let mut states: Tuple =
            (0..arena.nodes.len()).map(|position| stepper.initial(position)[0]).collect();
        for (position, pick) in stepper.located(&run.start) {
            let is_picked = |&&state: &&StateId| view.state_name(position, state) == pick.state;
            states[position] =
                *stepper.initial(position).iter().find(is_picked).unwrap_or(&states[position]);
        }
        stepper.history.push(view.observation(&[], &outputs(arena, &states)));
        stepper.states = states;
        stepper
    }

    fn initial(&self, position: usize) -> &'a [StateId] {
        &self.arena.machine_of(NodeId::new(position)).initial
    }

    fn label(&self, position: usize, choice: &Choice) -> &'a [Symbol] {
        self.arena.machine_of(NodeId::new(position)).set(choice.label)
    }

    fn located<'p>(&self, picks: &'p [Pick]) -> impl Iterator<Item = (usize, &'p Pick)> {
        let position = |pick: &Pick| self.view.position(self.view.decl.node_id(pick.node)?);
        picks.iter().filter_map(move |pick| Some((position(pick)?, pick)))
    }

    fn pick(&self, picks: &[Pick]) -> Picked {
        let choices = choices(self.arena, &self.states);
        let preferred = |(position, choices): (usize, &Vec<Choice>)| {
            let rank = |&index: &usize| {
                (choices[index].outside.len(), Reverse(self.label(position, &choices[index]).len()))
            };
            let candidates = if self.prefer == Preference::Links { choices.len() } else { 0 };
            (0..candidates).min_by_key(rank).unwrap_or(0)
        };
        let mut indices: Vec<usize> = choices.iter().enumerate().map(preferred).collect();
        for (position, pick) in self.located(picks) {
            let mut on = pick.on.clone();
            on.sort_by_cached_key(|name| name.as_str());
            let is_picked = |choice: &Choice| {
                self.view.state_name(position, choice.to) == pick.state
                    && self.view.symbol_names(self.label(position, choice)) == on
            };
            indices[position] =
                choices[position].iter().position(is_picked).unwrap_or(indices[position]);
        }
        Picked { choices, indices }
    }

    /// None if some node has no transition.
    fn after(&self, picked: &Picked) -> Option<(Tuple, Observation)> {
        let taken: Vec<&Choice> =
            (0..self.states.len()).map(|position| picked.of(position)).collect::<Option<_>>()?;
        let states: Tuple = taken.iter().map(|choice| choice.to).collect();
        let observation = self.view.observation(&inputs(taken), &outputs(self.arena, &states));
        Some((states, observation))
    }

    fn finish(self, next: &[Pick], cursor: TextSize) -> Simulation {
        let view = self.view;
        let picked = self.pick(next);
        let (diagram, positions) = view.diagram(cursor);
        let heard = |edge: &Edge| {
            let (speaker, listener) = (positions[edge.from], positions[edge.to]);
            let emitted = self.arena.machine_of(NodeId::new(speaker)).output(self.states[speaker]);
            let read = picked.of(listener).map_or(&[][..], |choice| self.label(listener, choice));
            let heard = read.iter().copied().filter(|symbol| emitted.binary_search(symbol).is_ok());
            view.symbol_names(&heard.collect::<Vec<_>>())
        };
        let (active_edges, active_symbols) = diagram
            .edges
            .iter()
            .map(heard)
            .enumerate()
            .filter(|(_, heard)| !heard.is_empty())
            .unzip();
        let stuck = (0..self.states.len()).filter(|&position| picked.of(position).is_none());
        Simulation {
            states: view.node_states(self.arena, &self.states, &positions),
            options: positions.iter().map(|&position| self.options(position, &picked)).collect(),
            active_edges,
            active_symbols,
            next: self.after(&picked).map(|(_, observation)| observation),
            stuck: stuck
                .take(LISTED)
                .map(|position| view.decl.node(view.kept[position]).name)
                .collect(),
            history: self.history,
            diagram,
        }
    }

    fn options(&self, position: usize, picked: &Picked) -> Options {
        let view = self.view;
        let starts = if self.history.len() == 1 { self.initial(position) } else { &[] };
        let transition = |choice: &Choice| Move {
            to: view.state_name(position, choice.to),
            on: view.symbol_names(self.label(position, choice)),
            outside: view.symbol_names(&choice.outside),
        };
        Options {
            starts: starts.iter().map(|&state| view.state_name(position, state)).collect(),
            transitions: picked.choices[position].iter().map(transition).collect(),
            picked: picked.of(position).map(|_| picked.indices[position]),
        }
    }
}
