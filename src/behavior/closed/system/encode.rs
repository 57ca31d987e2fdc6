//! States, signals and steps as formulas, for BDDs and for SAT alike.

use index_vec::IndexVec;

use super::network::{Component, ComponentId, InputId, Signal};
use super::table::{GuardId, Move, Slot};
use crate::reduction::{Logic, StateId};

/// A state in binary, with the highest bit of each component first, and a label.
#[derive(Clone, Debug)]
pub(crate) struct Frame<B> {
    pub states: IndexVec<ComponentId, Vec<B>>,
    pub label: IndexVec<InputId, B>,
}

impl<B: Clone> Frame<B> {
    /// The bits of `state` for a component of that `width`.
    pub fn digits(state: StateId, width: usize) -> impl Iterator<Item = bool> {
        (0..width).rev().map(move |digit| state.index() >> digit & 1 == 1)
    }

    /// The inverse of [`Frame::digits`].
    pub fn number(digits: impl IntoIterator<Item = bool>) -> StateId {
        StateId::new(digits.into_iter().fold(0, |number, digit| 2 * number + usize::from(digit)))
    }

    /// Whether the component is in one of these states.
    pub fn is_in<L: Logic<Bit = B>>(
        &self,
        logic: &mut L,
        id: ComponentId,
        states: &[StateId],
    ) -> B {
        let bits = &self.states[id];
        let is_state = |&state: &StateId| {
            let digits = bits.iter().zip(Self::digits(state, bits.len()));
            let literals = digits.map(|(bit, digit)| logic.is(bit, digit)).collect();
            logic.all(literals)
        };
        let each = states.iter().map(is_state).collect();
        logic.any(each)
    }

    /// The signal's value in this state and under this label.
    pub fn signal<L: Logic<Bit = B>>(&self, logic: &mut L, signal: &Signal) -> B {
        let mut causes: Vec<B> = signal.inputs.iter().map(|&id| self.label[id].clone()).collect();
        causes.extend(signal.emitters.iter().map(|(id, states)| self.is_in(logic, *id, states)));
        logic.any(causes)
    }

    /// Each move of a component, and whether it can be made from this state under this label.
    pub fn moves<L: Logic<Bit = B>>(
        &self,
        logic: &mut L,
        id: ComponentId,
        component: &Component,
    ) -> Vec<(Move, B)> {
        let table = &component.table;
        let reads: IndexVec<Slot, B> =
            component.reads.iter().map(|signal| self.signal(logic, signal)).collect();
        let guards: IndexVec<GuardId, B> = (table.guards.iter())
            .map(|guard| guard.evaluate_balanced(logic, |_, slot| reads[slot].clone()))
            .collect();
        let mut moves = Vec::new();
        for from in StateId::range(table.state_count) {
            let is_there = self.is_in(logic, id, &[from]);
            let enabled = |step: &Move| (*step, logic.and(&is_there, &guards[step.guard]));
            moves.extend(table.moves(from).iter().map(enabled));
        }
        moves
    }

    /// Whether one of `moves` is enabled and takes the component to where it is in this frame.
    pub fn is_entered<L: Logic<Bit = B>>(
        &self,
        logic: &mut L,
        id: ComponentId,
        moves: &[(Move, B)],
    ) -> B {
        let taken = |(step, is_enabled): &(Move, B)| {
            let arrives = self.is_in(logic, id, &[step.to]);
            logic.and(is_enabled, &arrives)
        };
        let each = moves.iter().map(taken).collect();
        logic.any(each)
    }
}
