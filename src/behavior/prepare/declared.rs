//! The way back from a minimum to a machine as it is declared.

use index_vec::IndexVec;

use super::kinds::Kind;
use super::table::{Move, Table};
use crate::reduction::{ClassId, Machine, SetTable, StateId, Symbol, refine};

/// Translates from the minimum of a kind back to one machine of that kind, as it is declared.
pub(crate) struct Declared<'a> {
    kind: &'a Kind,
    machine: &'a Machine,
    table: Table<Symbol>,
    /// The class of each state of `table`, then of each of the kind's.
    class_of: IndexVec<StateId, ClassId>,
}

impl<'a> Declared<'a> {
    /// `machine` must be of this kind.
    pub fn new(machine: &'a Machine, kind: &'a Kind) -> Declared<'a> {
        let table = Table::new(machine, (*machine.sets).clone());
        let mut sets = SetTable::default();
        let own = table.sets.iter().map(|set| sets.intern(set.iter().copied())).collect();
        let theirs = kind.table.sets.indices().map(|id| sets.intern(kind.set(id))).collect();
        let (mut colors, mut transitions) = (Vec::new(), Vec::new());
        table.append_to(&mut colors, &mut transitions, own);
        kind.table.append_to(&mut colors, &mut transitions, theirs);
        Declared { kind, machine, class_of: refine(colors, &transitions).class_of, table }
    }

    fn corresponds(&self, declared: StateId, minimal: StateId) -> bool {
        self.class_of[declared] == self.class_of[self.table.state_count() + minimal]
    }

    /// The first declared state that is bisimilar to a state of the minimum.
    pub fn state(&self, minimal: StateId) -> Option<StateId> {
        self.machine.outputs.indices().find(|&state| self.corresponds(state, minimal))
    }

    /// The declared states along a path that makes the same moves as one of the minimum.
    pub fn path(&self, path: &[Move]) -> Vec<StateId> {
        let take = |state: &mut StateId, wanted: &Move| {
            let matches = |step: &&Move| {
                self.corresponds(step.to, wanted.to)
                    && self.kind.set(wanted.label).eq(self.table.set(step.label).iter().copied())
            };
            *state = self.table.moves(*state).iter().find(matches)?.to;
            Some(*state)
        };
        path.iter().scan(self.table.start, take).collect()
    }
}
