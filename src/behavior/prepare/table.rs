//! A machine arranged for stepping.

use std::ops::Range;

use index_vec::{IndexVec, index_vec};

use crate::reduction::{Machine, SetId, StateId, SymbolKind, SymbolSet, Transition, define_ids};

define_ids! {
    /// A symbol by its position among those of one machine.
    pub(crate) struct LocalSymbol;
}

/// A transition without its source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Move {
    pub to: StateId,
    pub label: SetId,
}

/// A machine with its moves listed by state.
///
/// Every table has one extra state, `start`, which emits nothing and moves into each initial state
/// on the empty label. Picking an initial state is then a step like any other.
#[derive(Debug, Default)]
pub(crate) struct Table<S = LocalSymbol> {
    /// No two are equal.
    pub sets: IndexVec<SetId, SymbolSet<S>>,
    pub outputs: IndexVec<StateId, SetId>,
    /// Where each state's moves are.
    pub spans: IndexVec<StateId, Range<u32>>,
    /// Sorted and without repeats within a span.
    pub moves: Vec<Move>,
    pub start: StateId,
}

impl<S: SymbolKind> Table<S> {
    /// States and sets keep their numbers. `sets` are the machine's own, with symbols renamed.
    pub fn new(machine: &Machine, mut sets: IndexVec<SetId, SymbolSet<S>>) -> Self {
        let empty =
            sets.position(SymbolSet::is_empty).unwrap_or_else(|| sets.push(SymbolSet::new()));
        let start = machine.outputs.next_idx();
        let entries =
            machine.initial.iter().map(|&to| Transition { from: start, label: empty, to });
        let mut transitions: Vec<_> = machine.transitions.iter().copied().chain(entries).collect();
        transitions.sort_unstable_by_key(|t| (t.from, t.to, t.label));
        transitions.dedup();

        let mut spans = index_vec![0..0; start.index() + 1];
        let mut end = 0;
        for leaving in transitions.chunk_by(|a, b| a.from == b.from) {
            spans[leaving[0].from] = end..end + leaving.len() as u32;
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

    /// Sorted by the state that they enter.
    pub fn moves(&self, state: StateId) -> &[Move] {
        let span = &self.spans[state];
        &self.moves[span.start as usize..span.end as usize]
    }

    /// Adds its states to a system that is to be refined, in which its sets have these `ids`.
    pub fn append_to(
        &self,
        outputs: &mut Vec<SetId>,
        transitions: &mut Vec<Transition>,
        ids: IndexVec<SetId, SetId>,
    ) {
        let base = outputs.len();
        outputs.extend(self.outputs.iter().map(|&set| ids[set]));
        for state in self.outputs.indices() {
            transitions.extend(self.moves(state).iter().map(|step| Transition {
                from: base + state,
                label: ids[step.label],
                to: base + step.to,
            }));
        }
    }

    /// The symbols of an output or a label.
    pub fn set(&self, id: SetId) -> &[S] {
        &self.sets[id]
    }

    /// What `state` emits.
    pub fn output(&self, state: StateId) -> &[S] {
        self.set(self.outputs[state])
    }
}
