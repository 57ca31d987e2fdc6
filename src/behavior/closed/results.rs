//! What the engines find out about a whole system, in its own states.

use index_vec::IndexVec;
use num_bigint::BigUint;

use super::system::{ComponentId, Moment, State, System};

/// An attractor lists at most this many of its states.
pub(super) const MOST_LISTED_STATES: usize = 100;

/// The size of an expansion.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Size {
    pub states: BigUint,
    /// The pairs of states that a step joins.
    pub transitions: BigUint,
}

/// Reachable states that all lead to each other and to no other.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Attractor<S> {
    pub size: BigUint,
    /// How many initial states can reach it. `None` if the budget ran out.
    pub basin: Option<BigUint>,
    /// The first of its states, breadth first, which for a cycle is in order.
    pub states: Vec<S>,
    /// Whether each state has one successor. A stuck state has none.
    pub is_cycle: bool,
}

/// Where a system ends up. The largest basin comes first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Attractors<S> {
    pub list: Vec<Attractor<S>>,
    /// False if there are more than were asked for, or if the budget ran out.
    pub is_complete: bool,
    /// Whether it was the budget.
    pub is_exhausted: bool,
}

/// An attractor is listed from its least state in this order, whichever engine found it.
pub(super) fn listing_order(state: &State) -> State {
    state.iter().rev().copied().collect()
}

impl Attractors<State> {
    /// Sorts what was found, and keeps the first `limit`.
    pub(super) fn new(mut list: Vec<Attractor<State>>, limit: usize, is_exhausted: bool) -> Self {
        list.sort_by_cached_key(|attractor| {
            let first = attractor.states.first().map(listing_order);
            (std::cmp::Reverse(attractor.basin.clone()), attractor.size.clone(), first)
        });
        let is_complete = !is_exhausted && list.len() <= limit;
        list.truncate(limit);
        Attractors { list, is_complete, is_exhausted }
    }

    /// The other, unless that has less.
    pub(super) fn or_better(self, other: Option<Self>) -> Self {
        let worth = |it: &Self| {
            let basins = it.list.iter().filter(|it| it.basin.is_some()).count();
            (!it.is_exhausted, it.list.len(), basins)
        };
        other.filter(|other| worth(other) >= worth(&self)).unwrap_or(self)
    }
}

/// What the components do in reachable states.
#[derive(Debug)]
pub(super) struct Usage {
    /// For each transition of its machine, whether a step takes it.
    pub taken: IndexVec<ComponentId, Vec<bool>>,
    /// For each state of its machine, a case in which it has no transition. An avoidable one, if
    /// there is any.
    pub blocked: IndexVec<ComponentId, Vec<Option<Gap>>>,
    /// For each state of its machine, a case in which it can make rival moves.
    pub overlaps: IndexVec<ComponentId, Vec<Option<Rivalry>>>,
}

/// A state and a next label, with the positions of two moves that are both possible then.
pub(super) type Rivalry = (Moment, [usize; 2]);

/// A state, and a next label that leaves a component without a move.
#[derive(Clone, Debug)]
pub(super) struct Gap {
    pub moment: Moment,
    /// Whether the state has a step with another label.
    pub is_avoidable: bool,
}

impl Usage {
    /// Nothing is found yet.
    pub fn new(system: &System) -> Usage {
        let tables = || system.components.iter().map(|component| &component.table);
        Usage {
            taken: tables().map(|table| vec![false; table.move_count]).collect(),
            blocked: tables().map(|table| vec![None; table.state_count]).collect(),
            overlaps: tables().map(|table| vec![None; table.state_count]).collect(),
        }
    }
}
