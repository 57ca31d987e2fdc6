//! A machine arranged for stepping.

use std::ops::Range;

use crate::reduction::{Machine, SetId, StateId, SymbolSet, Transition};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Move {
    pub to: StateId,
    pub label: SetId,
}

/// Every table has one extra state, `start`, which emits nothing and moves into each initial state
/// on the empty label. Picking an initial state is then a step like any other.
#[derive(Debug, Default)]
pub(super) struct Table {
    /// No two are equal.
    pub sets: Vec<SymbolSet>,
    pub outputs: Vec<SetId>,
    /// Where each state's moves are.
    pub spans: Vec<Range<u32>>,
    /// Sorted and without repeats within a span.
    pub moves: Vec<Move>,
    pub start: StateId,
}

impl Table {
    /// States and sets keep their numbers. `sets` are the machine's own, with symbols renamed.
    pub fn new(machine: &Machine, mut sets: Vec<SymbolSet>) -> Table {
        let empty = sets.iter().position(SymbolSet::is_empty).unwrap_or_else(|| {
            sets.push(SymbolSet::new());
            sets.len() - 1
        }) as SetId;
        let start = machine.state_count() as StateId;
        let entries =
            machine.initial.iter().map(|&to| Transition { from: start, label: empty, to });
        let mut transitions: Vec<_> = machine.transitions.iter().copied().chain(entries).collect();
        transitions.sort_unstable_by_key(|t| (t.from, t.to, t.label));
        transitions.dedup();

        let mut spans = vec![0..0; start as usize + 1];
        let mut end = 0;
        for leaving in transitions.chunk_by(|a, b| a.from == b.from) {
            spans[leaving[0].from as usize] = end..end + leaving.len() as u32;
            end += leaving.len() as u32;
        }
        Table {
            sets,
            outputs: machine.outputs.iter().copied().chain([empty]).collect(),
            spans,
            moves: transitions.iter().map(|t| Move { to: t.to, label: t.label }).collect(),
            start,
        }
    }

    /// With `start`.
    pub fn state_count(&self) -> usize {
        self.outputs.len()
    }

    pub fn moves(&self, state: StateId) -> &[Move] {
        let span = &self.spans[state as usize];
        &self.moves[span.start as usize..span.end as usize]
    }

    pub fn set(&self, id: SetId) -> &[u32] {
        &self.sets[id as usize]
    }

    pub fn output(&self, state: StateId) -> &[u32] {
        self.set(self.outputs[state as usize])
    }
}
