//! A machine without its symbols: guards read numbered slots, and states emit nothing.

use std::hash::{Hash, Hasher};
use std::sync::OnceLock;

use index_vec::IndexVec;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::questions::GuardQuestions;
use crate::behavior::budget::Cancelled;
use crate::reduction::{
    Buckets, Circuit, Function, Functions, Guard, Logic, Machine, StateId, Symbol, Wire, define_ids,
};

define_ids! {
    /// One of the symbols that a machine reads, in order of first use.
    pub(crate) struct Slot;
    /// One of a table's distinct guards.
    pub(crate) struct GuardId;
}

/// A transition from some state.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Move {
    pub guard: GuardId,
    pub to: StateId,
    /// Where the transition stands in its machine.
    pub position: u32,
}

/// Machines that differ only in their arguments have equal tables.
#[derive(Debug)]
pub(crate) struct Table {
    pub state_count: usize,
    pub move_count: usize,
    pub initial: Vec<StateId>,
    pub guards: IndexVec<GuardId, Guard<Slot>>,
    /// Its states, moves and the terms of their guards.
    pub size: usize,
    /// False if it is only for want of an answer that it may choose or block.
    pub is_settled: bool,
    moves: Buckets<StateId, Move>,
    first_choice: Option<StateId>,
    can_block: bool,
    functions: OnceLock<IndexVec<GuardId, Function<Slot>>>,
}

impl Table {
    /// The table, and the symbol in each of its slots. Until it is [examined](Table::examined), it
    /// may both choose and block.
    pub fn new(machine: &Machine) -> (Table, IndexVec<Slot, Symbol>) {
        let mut slots: IndexSet<Symbol, FxBuildHasher> = IndexSet::default();
        let mut labels: IndexSet<_, FxBuildHasher> = IndexSet::default();
        let moves: Vec<_> = ((0..).zip(&machine.transitions))
            .map(|(position, t)| {
                let guard = GuardId::new(labels.insert_full(t.label).0);
                (t.from, Move { guard, to: t.to, position })
            })
            .collect();
        let guards: IndexVec<GuardId, _> = (labels.into_iter())
            .map(|label| machine.condition(label).map(|s| Slot::new(slots.insert_full(s).0)))
            .collect();
        let terms: usize = moves.iter().map(|(_, step)| guards[step.guard].terms().len()).sum();
        let table = Table {
            state_count: machine.state_count(),
            move_count: moves.len(),
            initial: machine.initial.clone(),
            size: machine.state_count() + moves.len() + terms,
            guards,
            moves: Buckets::new(machine.state_count(), moves.into_iter()),
            first_choice: Some(StateId::FIRST),
            can_block: true,
            is_settled: false,
            functions: OnceLock::new(),
        };
        (table, slots.into_iter().collect())
    }

    /// In the order of the machine's transitions.
    #[inline]
    pub fn moves(&self, state: StateId) -> &[Move] {
        self.moves.get(state)
    }

    /// How many bits number its states.
    pub fn width(&self) -> usize {
        self.state_count.next_power_of_two().trailing_zeros() as usize
    }

    /// Finds out whether it can choose and block. What is too hard to find out, it may.
    pub fn examined(mut self, questions: &mut GuardQuestions) -> Result<Table, Cancelled> {
        (self.first_choice, self.can_block) = (None, false);
        let mut is_settled = true;
        for state in StateId::range(self.state_count) {
            let mut moves = self.moves(state).to_vec();
            moves.sort_unstable_by_key(|step| step.to);
            let guards: Vec<_> = moves.iter().map(|step| &self.guards[step.guard]).collect();
            let terms = guards.iter().map(|guard| guard.terms().len()).sum();
            let mut may_be = |claim: &dyn Fn(&mut Circuit, Vec<Wire>) -> Wire| {
                let answer = questions.ask(terms, |pay| Guard::can_meet(&guards, claim, pay))?;
                is_settled &= answer.is_some();
                Ok::<_, Cancelled>(answer != Some(false))
            };
            let has_two_targets = |circuit: &mut Circuit, mut values: Vec<Wire>| {
                let (mut one, mut two) = (Wire::FALSE, Wire::FALSE);
                for alike in moves.chunk_by(|a, b| a.to == b.to).rev() {
                    let allowed = circuit.any(values.split_off(values.len() - alike.len()));
                    let second = circuit.and(&one, &allowed);
                    (one, two) = (circuit.or(&one, &allowed), circuit.or(&two, &second));
                }
                two
            };
            if self.first_choice.is_none() && may_be(&has_two_targets)? {
                self.first_choice = Some(state);
            }
            self.can_block = self.can_block || may_be(&|circuit, values| !circuit.any(values))?;
        }
        Ok(Table { is_settled, ..self })
    }

    /// The first state from which some set of present symbols may allow two different states.
    pub fn first_choice(&self) -> Option<StateId> {
        self.first_choice
    }

    /// The positions of two of these moves between which a choice may be an oversight. One between
    /// equal guards is meant, and so is one with a move that is always possible.
    pub fn rivals(&self, moves: &[Move]) -> Option<[usize; 2]> {
        let functions = self.functions.get_or_init(|| {
            let known = &mut Functions::default();
            self.guards.iter().map(|guard| known.intern(guard)).collect()
        });
        let function = |step: &Move| &functions[step.guard];
        let always = Function::AllOf(Default::default());
        let guarded = || moves.iter().filter(|step| *function(step) != always);
        // If any two are rivals, then the first is one, or else the first with another target.
        let first = guarded().next()?;
        [first, guarded().find(|step| step.to != first.to)?].into_iter().find_map(|one| {
            let other = guarded().find(|it| it.to != one.to && function(it) != function(one))?;
            let (one, other) = (one.position as usize, other.position as usize);
            Some([one.min(other), one.max(other)])
        })
    }

    /// Whether its state depends on nothing but what it has read.
    pub fn is_deterministic(&self) -> bool {
        self.initial.len() == 1 && self.first_choice().is_none()
    }

    /// Whether some state may have no transition under some set of present symbols.
    pub fn can_block(&self) -> bool {
        self.can_block
    }
}

impl PartialEq for Table {
    fn eq(&self, other: &Table) -> bool {
        (self.state_count, &self.initial, &self.guards)
            == (other.state_count, &other.initial, &other.guards)
            && StateId::range(self.state_count).all(|state| self.moves(state) == other.moves(state))
    }
}

impl Eq for Table {}

impl Hash for Table {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (&self.initial, &self.guards).hash(hasher);
        StateId::range(self.state_count).for_each(|state| self.moves(state).hash(hasher));
    }
}
