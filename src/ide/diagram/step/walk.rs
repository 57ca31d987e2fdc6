//! What stepping through an open and a closed arena have in common.

use std::sync::atomic::Ordering;

use index_vec::IndexVec;

use super::{Departure, Move, Options, Pick, RunNames, Simulation};
use crate::behavior::{Budget, Cancelled, Choice, outputs};
use crate::ide::diagram::arena::ArenaView;
use crate::ide::diagram::{Edge, LISTED, Observation, listed};
use crate::reduction::{Arena, NodeId, StateId, Symbol, SymbolSet, Tuple};
use crate::syntax::TextSize;
use crate::text::Name;

/// An arena after some steps. Its nodes are the positions in [`ArenaView::kept`].
pub(super) struct Walk<'a> {
    view: &'a ArenaView<'a>,
    arena: &'a Arena,
    pub states: Tuple,
    history: Vec<Observation>,
    departure: Option<Departure>,
}

/// A step that is about to be taken.
pub(super) struct NextStep {
    pub choices: IndexVec<NodeId, Vec<Choice>>,
    /// An index into each node's choices.
    pub picked: IndexVec<NodeId, usize>,
    pub inputs: SymbolSet,
    /// The first way in which it is not the step that was asked for.
    pub misfit: Option<String>,
}

impl NextStep {
    pub fn of(&self, node: NodeId) -> Option<&Choice> {
        self.choices[node].get(self.picked[node])
    }
}

impl<'a> Walk<'a> {
    pub fn start(view: &'a ArenaView<'a>, arena: &'a Arena, picks: &[Pick]) -> Self {
        let states = arena.nodes.indices().map(|node| arena.machine_of(node).initial[0]).collect();
        let mut walk = Walk { view, arena, states, history: Vec::new(), departure: None };
        let mut misfit = Walk::missing_node(view, picks);
        for (node, pick) in Walk::located(view, picks) {
            let mut initial = arena.machine_of(node).initial.iter().copied();
            let picked = initial.find(|&state| view.state_name(node, state) == pick.state);
            walk.states[node] = picked.unwrap_or(walk.states[node]);
            if picked.is_none() && misfit.is_none() {
                let [node, state] = [pick.node, pick.state].map(Name::display);
                misfit = Some(format!("{node} cannot start in {state}"));
            }
        }
        walk.depart(misfit);
        walk.history.push(view.observation(&[], &outputs(arena, &walk.states)));
        walk
    }

    /// The picks whose nodes there are.
    pub fn located<'p>(
        view: &ArenaView,
        picks: &'p [Pick],
    ) -> impl Iterator<Item = (NodeId, &'p Pick)> {
        picks.iter().filter_map(|pick| Some((view.position(view.decl.node_id(pick.node)?)?, pick)))
    }

    /// A node that a merge has removed is not missing.
    pub fn missing_node(view: &ArenaView, picks: &[Pick]) -> Option<String> {
        let missing = picks.iter().find(|pick| view.decl.node_id(pick.node).is_none())?;
        Some(format!("there is no node {}", missing.node.display()))
    }

    /// What a choice of `node` reads.
    pub fn label(&self, node: NodeId, choice: &Choice) -> &'a [Symbol] {
        self.arena.machine_of(node).set(choice.label)
    }

    /// Whether it could take the step.
    pub fn take(&mut self, step: &NextStep, budget: &Budget) -> Result<bool, Cancelled> {
        if budget.cancel.load(Ordering::Relaxed) {
            return Err(Cancelled);
        }
        let Some((states, observation)) = self.after(step) else {
            self.depart(Some(format!("{} cannot move", listed(self.stuck(step).into_iter()))));
            return Ok(false);
        };
        self.depart(step.misfit.clone());
        self.history.push(observation);
        self.states = states;
        Ok(true)
    }

    /// `guard` is given a node and the index of one of its choices.
    pub fn finish(
        &self,
        next: &NextStep,
        cursor: TextSize,
        mut guard: impl FnMut(NodeId, usize) -> String,
    ) -> Simulation {
        let view = self.view;
        let (diagram, shown) = view.diagram(cursor);
        let heard = |edge: &Edge| {
            let (speaker, listener) = (shown[edge.from], shown[edge.to]);
            let emitted = self.arena.machine_of(speaker).output(self.states[speaker]);
            let read = next.of(listener).map_or(&[][..], |choice| self.label(listener, choice));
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
        Simulation {
            states: view.node_states(self.arena, &self.states, &shown),
            options: shown.iter().map(|&node| self.options(node, next, &mut guard)).collect(),
            active_edges,
            active_symbols,
            next: self.after(next).map(|(_, observation)| observation),
            stuck: self.stuck(next).into_iter().take(LISTED).collect(),
            switches: None,
            departure: self.departure.clone(),
            names: RunNames::of(view.decl),
            history: self.history.clone(),
            diagram,
        }
    }

    /// Call before the moment joins the history.
    fn depart(&mut self, reason: Option<String>) {
        if self.departure.is_none() {
            self.departure = reason.map(|reason| Departure { step: self.history.len(), reason });
        }
    }

    fn stuck(&self, step: &NextStep) -> Vec<Name> {
        let stuck = self.states.indices().filter(|&node| step.of(node).is_none());
        stuck.map(|node| self.view.node_name(node)).collect()
    }

    /// None if some node has no transition.
    fn after(&self, step: &NextStep) -> Option<(Tuple, Observation)> {
        let states: Tuple =
            self.states.indices().map(|node| Some(step.of(node)?.to)).collect::<Option<_>>()?;
        let observation = self.view.observation(&step.inputs, &outputs(self.arena, &states));
        Some((states, observation))
    }

    fn options(
        &self,
        node: NodeId,
        next: &NextStep,
        mut guard: impl FnMut(NodeId, usize) -> String,
    ) -> Options {
        let view = self.view;
        let starts: &[StateId] =
            if self.history.len() == 1 { &self.arena.machine_of(node).initial } else { &[] };
        let transition = |(index, choice): (usize, &Choice)| Move {
            to: view.state_name(node, choice.to),
            on: view.symbol_names(self.label(node, choice)),
            outside: view.symbol_names(&choice.outside),
            guard: guard(node, index),
        };
        Options {
            starts: starts.iter().map(|&state| view.state_name(node, state)).collect(),
            transitions: next.choices[node].iter().enumerate().map(transition).collect(),
            picked: next.of(node).map(|_| next.picked[node]),
        }
    }
}
