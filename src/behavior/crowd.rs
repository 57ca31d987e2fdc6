//! Interchangeable nodes as one machine, whose state counts how many are in each of theirs.
//!
//! They hear the same and are heard by the same, so only the unions of their labels and of their
//! outputs matter.

use std::ops::Range;
use std::rc::Rc;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::budget::{Budget, Meter, Stop};
use super::exact::{Check, Outcome};
use super::kinds::{Kind, Saturation};
use super::network::{Networks, Part, Signals};
use super::table::{LocalSymbol, Move, Table};
use crate::reduction::{SetId, StateId, SymbolSet, sorted};

/// Up to this many copies are cheap enough to count as they are.
const FEW_COPIES: u32 = 4;
const MOST_SATURATING_COPIES: u32 = 8;
/// The budget for finding out whether a machine saturates.
const SATURATION_STATES: usize = 1_000;

/// How many free copies behave as `copies` do.
///
/// If k copies behave as k + 1 do, then adding a copy to both shows the same of k + 2, and so on.
pub(super) fn enough_copies(kind: &Kind, copies: u32, meter: &mut Meter) -> Result<u32, Stop> {
    if copies <= FEW_COPIES {
        return Ok(copies);
    }
    let saturation = kind.saturation.get_or_init(|| saturation(kind));
    // Paid each time, so that a verdict does not depend on which were asked for before it.
    meter.spend(saturation.cost)?;
    Ok(saturation.copies.map_or(copies, |enough| enough.min(copies)))
}

fn saturation(kind: &Kind) -> Saturation {
    let budget = Budget::new(SATURATION_STATES);
    let mut meter = Meter::new(&budget);
    let copies = (1..=MOST_SATURATING_COPIES).find(|&copies| {
        let mut signals = Signals::default();
        let sides = [copies, copies + 1]
            .map(|copies| vec![Part { copies, ..Part::new(kind, Vec::new(), &mut signals) }]);
        let networks = Networks { sides, signals };
        let outcome = Check::new(&networks, &mut meter).and_then(|mut c| c.run(&mut meter));
        matches!(outcome, Ok(Outcome::Same))
    });
    Saturation { copies, cost: meter.spent() as usize }
}

/// The states that hold a copy, in order, each with its count.
type Census = Rc<[(StateId, u32)]>;

/// Its table grows as states are visited, because the whole may be far too large.
pub(super) struct Crowd<'a> {
    member: &'a Table,
    pub table: Table,
    censuses: IndexVec<StateId, Census>,
    states: FxHashMap<Census, StateId>,
    has_moves: IndexVec<StateId, bool>,
    sets: FxHashMap<SymbolSet<LocalSymbol>, SetId>,
}

impl<'a> Crowd<'a> {
    pub fn new(member: &'a Table, copies: u32) -> Crowd<'a> {
        let mut crowd = Crowd {
            member,
            table: Table::default(),
            censuses: IndexVec::new(),
            states: FxHashMap::default(),
            has_moves: IndexVec::new(),
            sets: FxHashMap::default(),
        };
        crowd.table.start = crowd.state(&[(member.start, copies)]);
        crowd
    }

    fn union(&mut self, sets: impl Iterator<Item = SetId>) -> SetId {
        let set = SymbolSet::from_vec(sorted(sets.flat_map(|id| self.member.set(id)).copied()));
        *self.sets.entry(set).or_insert_with_key(|set| self.table.sets.push(set.clone()))
    }

    fn state(&mut self, census: &[(StateId, u32)]) -> StateId {
        if let Some(&state) = self.states.get(census) {
            return state;
        }
        let (state, member) = (self.censuses.next_idx(), self.member);
        let output = self.union(census.iter().map(|&(state, _)| member.outputs[state]));
        self.table.outputs.push(output);
        self.table.spans.push(0..0);
        self.has_moves.push(false);
        self.censuses.push(census.into());
        self.states.insert(Rc::clone(&self.censuses[state]), state);
        state
    }

    /// The move of the crowd that a split amounts to.
    fn join(&mut self, split: &Split, meter: &mut Meter) -> Result<Move, Stop> {
        let member = self.member;
        let symbols = |step: Move| member.set(step.label).len() + member.output(step.to).len();
        let work: usize = split.taken().map(|(step, _)| 16 + 4 * symbols(step)).sum();
        meter.spend(64 + split.moves.len() + work)?;
        let mut census: Vec<_> = split.taken().map(|(step, count)| (step.to, count)).collect();
        census.sort_unstable();
        census.dedup_by(|next, kept| {
            kept.1 += if next.0 == kept.0 { next.1 } else { 0 };
            next.0 == kept.0
        });
        let label = self.union(split.taken().map(|(step, _)| step.label));
        Ok(Move { to: self.state(&census), label })
    }

    /// Puts the moves of `state` into the table.
    pub fn visit(&mut self, state: StateId, meter: &mut Meter) -> Result<(), Stop> {
        if self.has_moves[state] {
            return Ok(());
        }
        let mut moves = Vec::new();
        if let Some(mut split) = Split::first(self.member, &self.censuses[state]) {
            moves.push(self.join(&split, meter)?);
            while split.advance() {
                moves.push(self.join(&split, meter)?);
            }
        }
        let first = self.table.moves.len() as u32;
        self.table.moves.extend(sorted(moves));
        self.table.spans[state] = first..self.table.moves.len() as u32;
        self.has_moves[state] = true;
        Ok(())
    }

    /// A trail for each copy, such that together they make the crowd's `trail`.
    pub fn spread(&mut self, trail: &[Move], meter: &mut Meter) -> Result<Vec<Vec<Move>>, Stop> {
        let mut state = self.table.start;
        let copies = self.censuses[state][0].1 as usize;
        meter.spend((16 * copies).saturating_mul(trail.len()))?;
        let mut trails: Vec<Vec<Move>> = vec![Vec::new(); copies];
        for &wanted in trail {
            let mut split = Split::first(self.member, &self.censuses[state])
                .expect("the trail leaves this state");
            while self.join(&split, meter)? != wanted && split.advance() {}
            // A split lists its moves by the state that they leave.
            trails.sort_by_key(|trail| trail.last().map(|step| step.to));
            let moves = split.taken().flat_map(|(step, count)| (0..count).map(move |_| step));
            trails.iter_mut().zip(moves).for_each(|(trail, step)| trail.push(step));
            state = wanted.to;
        }
        Ok(trails)
    }
}

/// One way to divide the copies among the moves that their states have.
struct Split {
    moves: Vec<Move>,
    /// How many copies take each move.
    counts: Vec<u32>,
    /// The moves of each state.
    spans: Vec<Range<usize>>,
}

impl Split {
    /// `None` if a copy is at a dead end.
    fn first(member: &Table, census: &[(StateId, u32)]) -> Option<Split> {
        let mut split = Split { moves: Vec::new(), counts: Vec::new(), spans: Vec::new() };
        for &(state, count) in census {
            let first = split.moves.len();
            split.moves.extend(member.moves(state));
            split.counts.resize(split.moves.len(), 0);
            *split.counts.get_mut(first)? = count;
            split.spans.push(first..split.moves.len());
        }
        Some(split)
    }

    fn taken(&self) -> impl Iterator<Item = (Move, u32)> {
        self.moves.iter().copied().zip(self.counts.iter().copied()).filter(|&(_, count)| count > 0)
    }

    /// Goes to the next split, as an odometer does. False after the last.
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
