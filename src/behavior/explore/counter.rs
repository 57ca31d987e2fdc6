//! Counter abstraction: interchangeable nodes as one machine, whose state counts how many are in
//! each of theirs.
//!
//! They hear the same and are heard by the same, so only the unions of their labels and of their
//! outputs matter.

use std::ops::Range;
use std::rc::Rc;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use crate::behavior::budget::{Meter, Stop};
use crate::behavior::prepare::{LocalSymbol, Move, Table};
use crate::behavior::weights;
use crate::reduction::{SetId, StateId, SymbolSet, sorted, sorted_small};

/// The states that hold a copy, in order, each with its count.
type Occupancy = Rc<[(StateId, u32)]>;

/// Interchangeable copies of a machine, as one. Its table grows as states are visited, because the
/// whole may be far too large.
pub(crate) struct CounterMachine<'a> {
    machine: &'a Table,
    pub table: Table,
    occupancies: IndexVec<StateId, Occupancy>,
    states: FxHashMap<Occupancy, StateId>,
    has_moves: IndexVec<StateId, bool>,
    sets: FxHashMap<SymbolSet<LocalSymbol>, SetId>,
}

impl<'a> CounterMachine<'a> {
    /// All copies are at the start.
    pub fn new(machine: &'a Table, copies: u32) -> CounterMachine<'a> {
        let mut counter = CounterMachine {
            machine,
            table: Table::default(),
            occupancies: IndexVec::new(),
            states: FxHashMap::default(),
            has_moves: IndexVec::new(),
            sets: FxHashMap::default(),
        };
        counter.table.start = counter.state(&[(machine.start, copies)]);
        counter
    }

    fn union(&mut self, sets: impl Iterator<Item = SetId>) -> SetId {
        let set = sorted_small(sets.flat_map(|id| self.machine.set(id)).copied());
        *self.sets.entry(set).or_insert_with_key(|set| self.table.sets.push(set.clone()))
    }

    fn state(&mut self, occupancy: &[(StateId, u32)]) -> StateId {
        if let Some(&state) = self.states.get(occupancy) {
            return state;
        }
        let (state, machine) = (self.occupancies.next_idx(), self.machine);
        let output = self.union(occupancy.iter().map(|&(state, _)| machine.outputs[state]));
        self.table.outputs.push(output);
        self.table.spans.push(0..0);
        self.has_moves.push(false);
        self.occupancies.push(occupancy.into());
        self.states.insert(Rc::clone(&self.occupancies[state]), state);
        state
    }

    /// The joint move that a distribution amounts to.
    fn join(&mut self, distribution: &Distribution, meter: &mut Meter) -> Result<Move, Stop> {
        let machine = self.machine;
        let symbols = |step: Move| machine.set(step.label).len() + machine.output(step.to).len();
        let taken: usize =
            distribution.taken().map(|(step, _)| weights::COUNTED_MOVE.of(symbols(step))).sum();
        meter.spend(weights::DISTRIBUTION.of(distribution.moves.len()) + taken)?;
        let mut occupancy: Vec<_> =
            distribution.taken().map(|(step, count)| (step.to, count)).collect();
        occupancy.sort_unstable();
        occupancy.dedup_by(|next, kept| {
            kept.1 += if next.0 == kept.0 { next.1 } else { 0 };
            next.0 == kept.0
        });
        let label = self.union(distribution.taken().map(|(step, _)| step.label));
        Ok(Move { to: self.state(&occupancy), label })
    }

    /// Puts the moves of `state` into the table.
    pub fn visit(&mut self, state: StateId, meter: &mut Meter) -> Result<(), Stop> {
        if self.has_moves[state] {
            return Ok(());
        }
        let mut moves = Vec::new();
        if let Some(mut distribution) = Distribution::first(self.machine, &self.occupancies[state])
        {
            moves.push(self.join(&distribution, meter)?);
            while distribution.advance() {
                moves.push(self.join(&distribution, meter)?);
            }
        }
        let first = self.table.moves.len() as u32;
        self.table.moves.extend(sorted(moves));
        self.table.spans[state] = first..self.table.moves.len() as u32;
        self.has_moves[state] = true;
        Ok(())
    }

    /// A path for each copy, such that together they make the counted `path`.
    pub fn concretize(&mut self, path: &[Move], meter: &mut Meter) -> Result<Vec<Vec<Move>>, Stop> {
        let mut state = self.table.start;
        let copies = self.occupancies[state][0].1 as usize;
        meter.spend(weights::COPY_MOVES.of(copies).saturating_mul(path.len()))?;
        let mut paths: Vec<Vec<Move>> = vec![Vec::new(); copies];
        for &wanted in path {
            let mut distribution = Distribution::first(self.machine, &self.occupancies[state])
                .expect("the path leaves this state");
            while self.join(&distribution, meter)? != wanted && distribution.advance() {}
            // A distribution lists its moves by the state that they leave.
            paths.sort_by_key(|path| path.last().map(|step| step.to));
            let moves =
                distribution.taken().flat_map(|(step, count)| (0..count).map(move |_| step));
            paths.iter_mut().zip(moves).for_each(|(path, step)| path.push(step));
            state = wanted.to;
        }
        Ok(paths)
    }
}

/// One way to divide the copies among the moves that their states have.
struct Distribution {
    moves: Vec<Move>,
    /// How many copies take each move.
    counts: Vec<u32>,
    /// The moves of each state.
    spans: Vec<Range<usize>>,
}

impl Distribution {
    /// `None` if a copy is at a dead end.
    fn first(machine: &Table, occupancy: &[(StateId, u32)]) -> Option<Distribution> {
        let mut distribution =
            Distribution { moves: Vec::new(), counts: Vec::new(), spans: Vec::new() };
        for &(state, count) in occupancy {
            let first = distribution.moves.len();
            distribution.moves.extend(machine.moves(state));
            distribution.counts.resize(distribution.moves.len(), 0);
            *distribution.counts.get_mut(first)? = count;
            distribution.spans.push(first..distribution.moves.len());
        }
        Some(distribution)
    }

    fn taken(&self) -> impl Iterator<Item = (Move, u32)> {
        self.moves.iter().copied().zip(self.counts.iter().copied()).filter(|&(_, count)| count > 0)
    }

    /// Goes to the next distribution, as an odometer does. False after the last.
    fn advance(&mut self) -> bool {
        self.spans.iter().any(|span| {
            let counts = &mut self.counts[span.clone()];
            let first = counts.iter().take_while(|&&count| count == 0).count();
            counts[0] = std::mem::take(&mut counts[first]);
            let Some(next) = counts.get_mut(first + 1) else { return false };
            *next += 1;
            counts[0] -= 1;
            true
        })
    }
}
