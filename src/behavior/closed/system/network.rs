//! Components, signals, and the part of a system that a question depends on.

use std::sync::Arc;

use index_vec::{IndexSlice, IndexVec, index_vec};
use num_bigint::BigUint;

use super::table::{Slot, Table};
use crate::reduction::{StateId, define_ids, sorted, state_product};

define_ids! {
    /// A component of one system.
    pub(crate) struct ComponentId;
    /// Something that the outside may supply in a step.
    pub(crate) struct InputId;
}

/// The state of each component.
pub(crate) type State = IndexVec<ComponentId, StateId>;

/// A state, with the label of the step that led to it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Moment {
    pub state: State,
    /// Sorted.
    pub label: Vec<InputId>,
}

/// True if any of its inputs is supplied, or any of its components is in one of the given states.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Signal {
    /// Sorted.
    pub inputs: Vec<InputId>,
    /// Sorted, and so are the states.
    pub emitters: Vec<(ComponentId, Arc<[StateId]>)>,
}

impl Signal {
    /// Whether a component makes it true.
    #[inline]
    pub fn is_emitted(&self, state: &IndexSlice<ComponentId, [StateId]>) -> bool {
        self.emitters.iter().any(|(from, states)| states.binary_search(&state[*from]).is_ok())
    }

    /// The signal in another numbering of the components.
    pub fn map(&self, new_id: impl Fn(ComponentId) -> ComponentId) -> Signal {
        let emitters = self.emitters.iter().map(|(from, states)| (new_id(*from), states.clone()));
        Signal { inputs: self.inputs.clone(), emitters: sorted(emitters) }
    }

    /// The work of evaluating it.
    pub fn size(&self) -> usize {
        1 + self.inputs.len() + self.emitters.len()
    }
}

/// One node, or several that are always in the same state.
#[derive(Clone, Debug)]
pub(crate) struct Component {
    pub table: Arc<Table>,
    pub reads: IndexVec<Slot, Signal>,
}

impl Component {
    /// The components whose states its guards depend on, with repeats.
    pub fn sources(&self) -> impl Iterator<Item = ComponentId> {
        self.reads.iter().flat_map(|signal| &signal.emitters).map(|(from, _)| *from)
    }

    /// The inputs that its guards depend on, with repeats.
    pub fn inputs(&self) -> impl Iterator<Item = InputId> {
        self.reads.iter().flat_map(|signal| &signal.inputs).copied()
    }

    /// Whether it may have a move under some labels only.
    pub fn can_force_inputs(&self) -> bool {
        self.inputs().next().is_some() && self.table.can_block()
    }

    /// Where it can go in a step with this sorted label, with repeats.
    fn targets<'a>(
        &'a self,
        own: StateId,
        state: &'a State,
        label: &'a [InputId],
    ) -> impl Iterator<Item = StateId> {
        let is_present = move |slot: Slot| {
            let signal = &self.reads[slot];
            signal.is_emitted(state) || signal.inputs.iter().any(|i| label.binary_search(i).is_ok())
        };
        let moves = self.table.moves(own).iter();
        moves
            .filter(move |step| self.table.guards[step.guard].holds(is_present))
            .map(|step| step.to)
    }

    /// The component in another numbering of its sources.
    pub fn map(&self, new_id: impl Fn(ComponentId) -> ComponentId) -> Component {
        let reads = self.reads.iter().map(|signal| signal.map(&new_id)).collect();
        Component { table: Arc::clone(&self.table), reads }
    }
}

/// Components that all step together.
#[derive(Clone, Debug, Default)]
pub(crate) struct System {
    pub components: IndexVec<ComponentId, Component>,
    pub input_count: usize,
}

impl System {
    /// The work of encoding one step.
    pub fn size(&self) -> usize {
        let size = |c: &Component| c.table.size + c.reads.iter().map(Signal::size).sum::<usize>();
        self.components.iter().map(size).sum::<usize>() + self.input_count
    }

    /// How many states it can start in.
    pub fn initial_count(&self) -> BigUint {
        state_product(self.components.iter().map(|component| component.table.initial.len()))
    }

    /// Some state that a step with this sorted label leads to. Components stay where they can.
    pub fn successor(&self, state: &State, label: &[InputId]) -> Option<State> {
        let next = |(component, &own): (&Component, &StateId)| {
            component.targets(own, state, label).min_by_key(|&to| to != own)
        };
        self.components.iter().zip(state).map(next).collect()
    }

    /// Whether some label may have no step.
    pub fn can_block(&self) -> bool {
        self.components.iter().any(|component| component.table.can_block())
    }

    /// Whether each state has at most one successor, whatever is supplied.
    pub fn is_autonomous(&self) -> bool {
        (self.components.iter())
            .all(|c| c.inputs().next().is_none() && c.table.first_choice().is_none())
    }

    /// The cone of influence of `signals`, sorted: those of `candidates` that can block, and all that
    /// they or the signals depend on. Nothing else can change what the signals do.
    pub fn cone<'a>(
        &self,
        signals: impl IntoIterator<Item = &'a Signal>,
        candidates: impl IntoIterator<Item = ComponentId>,
    ) -> Vec<ComponentId> {
        let emitters =
            signals.into_iter().flat_map(|signal| &signal.emitters).map(|(from, _)| *from);
        let blocking = candidates.into_iter().filter(|&id| self.components[id].table.can_block());
        let mut pending: Vec<ComponentId> = emitters.chain(blocking).collect();
        let mut is_needed: IndexVec<ComponentId, bool> = index_vec![false; self.components.len()];
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut is_needed[id], true) {
                pending.extend(self.components[id].sources());
            }
        }
        is_needed.indices().filter(|&id| is_needed[id]).collect()
    }

    /// The system of a cone's components, which [`System::within`] numbers.
    pub fn restrict(&self, cone: &[ComponentId]) -> System {
        let components = cone.iter().map(|&id| self.components[id].map(System::within(cone)));
        System { components: components.collect(), input_count: self.input_count }
    }

    /// Numbers the components of a cone by their places in it.
    pub fn within(cone: &[ComponentId]) -> impl Fn(ComponentId) -> ComponentId {
        |id| ComponentId::new(cone.partition_point(|&other| other < id))
    }
}
