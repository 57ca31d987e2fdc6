//! What stepping through an open and a closed arena have in common.

use std::sync::atomic::Ordering;

use index_vec::IndexVec;

use super::{Move, Options, Pick, Simulation};
use crate::behavior::{Budget, Cancelled, Choice, outputs};
use crate::ide::diagram::arena::ArenaView;
use crate::ide::diagram::{Edge, LISTED, Observation};
use crate::reduction::{Arena, NodeId, StateId, Symbol, SymbolSet, Tuple};
use crate::syntax::TextSize;

/// An arena after some steps. Its nodes are the positions in [`ArenaView::kept`].
pub(super) struct Walk<'a> {
    view: &'a ArenaView<'a>,
    arena: &'a Arena,
    pub states: Tuple,
    history: Vec<Observation>,
}

/// A step that is about to be taken.
pub(super) struct NextStep {
    pub choices: IndexVec<NodeId, Vec<Choice>>,
    /// An index into each node's choices.
    pub picked: IndexVec<NodeId, usize>,
    pub inputs: SymbolSet,
}

impl NextStep {
    pub fn of(&self, node: NodeId) -> Option<&Choice> {
        self.choices[node].get(self.picked[node])
    }
}

impl<'a> Walk<'a> {
    pub fn start(view: &'a ArenaView<'a>, arena: &'a Arena, picks: &[Pick]) -> Self {
        let states = arena.nodes.indices().map(|node| arena.machine_of(node).initial[0]).collect();
        let mut walk = Walk { view, arena, states, history: Vec::new() };
        for (node, pick) in Walk::located(view, picks) {
            let mut initial = arena.machine_of(node).initial.iter().copied();
            let picked = initial.find(|&state| view.state_name(node, state) == pick.state);
            walk.states[node] = picked.unwrap_or(walk.states[node]);
        }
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

    /// What a choice of `node` reads.
    pub fn label(&self, node: NodeId, choice: &Choice) -> &'a [Symbol] {
        self.arena.machine_of(node).set(choice.label)
    }

    /// Whether it could take the step.
    pub fn take(&mut self, step: &NextStep, budget: &Budget) -> Result<bool, Cancelled> {
        if budget.cancel.load(Ordering::Relaxed) {
            return Err(Cancelled);
        }
        let Some((states, observation)) = self.after(step) else { return Ok(false) };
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
        let stuck = self.states.indices().filter(|&node| next.of(node).is_none());
        Simulation {
            states: view.node_states(self.arena, &self.states, &shown),
            options: shown.iter().map(|&node| self.options(node, next, &mut guard)).collect(),
            active_edges,
            active_symbols,
            next: self.after(next).map(|(_, observation)| observation),
            stuck: stuck.take(LISTED).map(|node| view.node_name(node)).collect(),
            switches: None,
            history: self.history.clone(),
            diagram,
        }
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
