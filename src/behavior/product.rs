//! The joint steps of a network's parts, on packed states.

use std::ops::Range;

use super::budget::{Meter, Stop};
use super::crowd::Crowd;
use super::network::Part;
use super::rows::{Rows, has_bit, set_bit};
use super::table::{LocalSymbol, Move, Table};
use crate::reduction::StateId;

/// Every part is at its table's `start`. The successors of this state are the initial states.
pub(super) const ROOT: u32 = 0;

/// Covers keeping an edge, and refining it later.
const EDGE_WORK: usize = 28;

/// A step, labelled by its inputs together with the outputs that follow it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Edge {
    pub observation: u32,
    pub to: u32,
}

/// Where one part's state is in a packed state.
#[derive(Clone, Copy, Debug)]
struct Field {
    word: usize,
    shift: u32,
    bits: u32,
}

impl Field {
    fn read(self, row: &[u64]) -> StateId {
        StateId::from_raw((row[self.word] >> self.shift & ((1 << self.bits) - 1)) as u32)
    }

    /// The field must be zero.
    fn write(self, row: &mut [u64], state: StateId) {
        row[self.word] |= u64::from(state.raw()) << self.shift;
    }
}

/// The states found so far, each a tuple of the parts' states.
#[derive(Debug)]
pub(super) struct States {
    fields: Vec<Field>,
    rows: Rows,
}

impl States {
    /// With the root.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn tuple(&self, state: u32) -> impl Iterator<Item = StateId> {
        self.fields.iter().map(move |field| field.read(self.rows.get(state)))
    }
}

/// A move of one part, and where its signals are in [`Scratch::signals`].
struct Alternative {
    step: Move,
    signals: Range<usize>,
}

/// What one state's successors are made from. A row is a packed state, then an observation.
#[derive(Default)]
struct Scratch {
    tuple: Vec<StateId>,
    /// For each signal, the last turn in which a source emitted it.
    heard: Vec<u64>,
    turn: u64,
    alternatives: Vec<Alternative>,
    /// Bits of an observation.
    signals: Vec<usize>,
    /// Each part's alternatives.
    spans: Vec<Range<usize>>,
    rows: Vec<u64>,
    next_rows: Vec<u64>,
}

pub(super) struct Product<'a> {
    pub parts: &'a [Part<'a>],
    /// For the parts with several copies.
    crowds: Vec<Option<Box<Crowd<'a>>>>,
    pub states: States,
    observation_words: usize,
    /// If set, an observation has only these of its bits.
    pub mask: Option<&'a [u64]>,
    scratch: Scratch,
}

impl<'a> Product<'a> {
    pub fn new(parts: &'a [Part<'a>], words: usize, meter: &mut Meter) -> Result<Self, Stop> {
        meter.spend(128 + 32 * (parts.len() + 4 * words))?;
        let crowd = |part: &Part<'a>| {
            (part.copies > 1).then(|| Box::new(Crowd::new(&part.kind.table, part.copies)))
        };
        let crowds: Vec<_> = parts.iter().map(crowd).collect();
        // The lowest bit marks the root, which a network without parts needs.
        let (mut fields, mut root, mut shift) = (Vec::new(), vec![1], 1);
        for (part, crowd) in parts.iter().zip(&crowds) {
            let table = table_of(part, crowd);
            let bits = if crowd.is_some() { 32 } else { 32 - table.start.raw().leading_zeros() };
            if shift + bits.max(1) > 64 {
                root.push(0);
                shift = 0;
            }
            let field = Field { word: root.len() - 1, shift, bits };
            field.write(&mut root, table.start);
            fields.push(field);
            shift += bits;
        }
        let mut rows = Rows::new(root.len());
        rows.intern(&root);
        let scratch = Scratch { heard: vec![0; 32 * words], ..Scratch::default() };
        let states = States { fields, rows };
        Ok(Product { parts, crowds, states, observation_words: words, mask: None, scratch })
    }

    pub fn crowd(&mut self, part: usize) -> Option<&mut Crowd<'a>> {
        self.crowds[part].as_deref_mut()
    }

    /// Fills `edges` with those that leave `state`, sorted and without repeats.
    pub fn successors(
        &mut self,
        state: u32,
        observations: &mut Rows,
        edges: &mut Vec<Edge>,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        self.gather(state, None, meter)?;
        meter.allow_states(self.distinct_targets())?;
        let stride = self.combine(false, meter)?;
        edges.clear();
        meter.spend(EDGE_WORK * (self.scratch.rows.len() / stride))?;
        for row in self.scratch.rows.chunks_exact(stride) {
            let (packed, observation) = row.split_at(self.states.rows.width());
            let (observation, is_new) = observations.intern(observation);
            if is_new {
                meter.spend(8 * observations.width())?;
            }
            edges.push(Edge { observation, to: intern(&mut self.states.rows, packed, meter)? });
        }
        edges.sort_unstable();
        edges.dedup();
        Ok(())
    }

    /// The states that a step with just this observation can lead to.
    pub fn successors_on(
        &mut self,
        state: u32,
        observation: &[u64],
        meter: &mut Meter,
    ) -> Result<Vec<u32>, Stop> {
        self.gather(state, Some(observation), meter)?;
        let stride = self.combine(false, meter)?;
        let width = self.states.rows.width();
        (self.scratch.rows.chunks_exact(stride))
            .filter(|row| row[width..] == *observation)
            .map(|row| intern(&mut self.states.rows, &row[..width], meter))
            .collect()
    }

    /// A move for each part that makes a step which [`Product::successors_on`] has found.
    pub fn moves_between(
        &mut self,
        from: u32,
        observation: &[u64],
        to: u32,
        meter: &mut Meter,
    ) -> Result<Vec<Move>, Stop> {
        self.gather(from, Some(observation), meter)?;
        let stride = self.combine(true, meter)?;
        let wanted = [self.states.rows.get(to), observation].concat();
        let Scratch { rows, spans, alternatives, .. } = &self.scratch;
        let row = rows.chunks_exact(stride).find(|row| row.starts_with(&wanted));
        let mut picks = row.expect("the step exists")[wanted.len()..].iter();
        let pick = |span: &Range<usize>| {
            let pick = if span.len() > 1 { picks.next() } else { None };
            alternatives[pick.map_or(span.start, |&index| index as usize)].step
        };
        Ok(spans.iter().map(pick).collect())
    }

    /// Lists what each part can do in `state`, leaving out moves with a signal that `only` lacks.
    fn gather(&mut self, state: u32, only: Option<&[u64]>, meter: &mut Meter) -> Result<(), Stop> {
        meter.spend(8 + 4 * self.parts.len())?;
        let scratch = &mut self.scratch;
        scratch.tuple.clear();
        scratch.tuple.extend(self.states.tuple(state));
        scratch.alternatives.clear();
        scratch.signals.clear();
        scratch.spans.clear();
        for (crowd, &state) in self.crowds.iter_mut().zip(&scratch.tuple) {
            if let Some(crowd) = crowd {
                crowd.visit(state, meter)?;
            }
        }
        let table = |index: usize| table_of(&self.parts[index], &self.crowds[index]);
        let first_output = 32 * self.observation_words;
        for (index, part) in self.parts.iter().enumerate() {
            scratch.turn += 1;
            let mut work = part.sources.len();
            for source in part.sources.iter().map(|&source| source as usize) {
                for &symbol in table(source).output(scratch.tuple[source]) {
                    let signal = self.parts[source].wires[symbol].plain;
                    scratch.heard[signal as usize] = scratch.turn;
                    work += 1;
                }
            }
            meter.spend(work)?;

            let (table, first) = (table(index), scratch.alternatives.len());
            let wire = |&symbol: &LocalSymbol| &part.wires[symbol];
            for &step in table.moves(scratch.tuple[index]) {
                let start = scratch.signals.len();
                let label = table.set(step.label).iter().map(wire);
                let unheard = label.filter(|w| scratch.heard[w.plain as usize] != scratch.turn);
                scratch.signals.extend(unheard.map(|wire| wire.needs as usize));
                for wire in table.output(step.to).iter().map(wire) {
                    scratch.signals.extend(wire.shows.iter().map(|&s| first_output + s as usize));
                }
                meter.spend(1 + table.set(step.label).len() + scratch.signals.len() - start)?;
                if let Some(mask) = self.mask {
                    scratch.signals.extract_if(start.., |bit| !has_bit(mask, *bit)).for_each(drop);
                }
                let signals = start..scratch.signals.len();
                meter.allow_scratch(signals.end + 3 * scratch.alternatives.len())?;
                let raised = &scratch.signals[signals.clone()];
                if only.is_none_or(|row| raised.iter().all(|&bit| has_bit(row, bit))) {
                    scratch.alternatives.push(Alternative { step, signals });
                }
            }
            scratch.spans.push(first..scratch.alternatives.len());
        }
        Ok(())
    }

    /// How many states the gathered moves lead to, known before any of them is made.
    fn distinct_targets(&self) -> usize {
        let targets = |span: &Range<usize>| targets(&self.scratch.alternatives[span.clone()]);
        self.scratch.spans.iter().map(targets).fold(1, usize::saturating_mul)
    }

    /// Fills the rows with the ways to pick one move of each part, and returns their
    /// stride. With `record`, a row ends with what it picked wherever there was a choice.
    fn combine(&mut self, record: bool, meter: &mut Meter) -> Result<usize, Stop> {
        let Scratch { alternatives, signals, spans, rows, next_rows, .. } = &mut self.scratch;
        let packed = self.states.rows.width();
        let width = packed + self.observation_words;
        let stride = width + if record { spans.iter().filter(|s| s.len() > 1).count() } else { 0 };
        rows.clear();
        if spans.iter().any(Range::is_empty) {
            return Ok(stride);
        }
        let apply = |row: &mut [u64], field: &Field, alternative: &Alternative| {
            field.write(row, alternative.step.to);
            for &bit in &signals[alternative.signals.clone()] {
                set_bit(&mut row[packed..], bit);
            }
        };
        meter.spend(stride)?;
        rows.resize(stride, 0);
        let parts = || spans.iter().zip(&self.states.fields);
        for (span, field) in parts().filter(|(span, _)| span.len() == 1) {
            apply(rows, field, &alternatives[span.start]);
        }
        for (fork, (span, field)) in parts().filter(|(span, _)| span.len() > 1).enumerate() {
            let choices = &alternatives[span.clone()];
            let raised: usize = choices.iter().map(|choice| choice.signals.len()).sum();
            let words = rows.len().saturating_mul(span.len());
            // Only moves into one state can multiply the rows without telling them apart.
            let mut seen = (targets(choices) < span.len()).then(|| Rows::new(width));
            meter.allow_scratch(if seen.is_some() { words.saturating_mul(2) } else { words })?;
            meter
                .spend(words * if seen.is_some() { 4 } else { 1 } + rows.len() / stride * raised)?;
            next_rows.clear();
            for row in rows.chunks_exact(stride) {
                for (index, choice) in span.clone().zip(choices) {
                    let start = next_rows.len();
                    next_rows.extend_from_slice(row);
                    let new = &mut next_rows[start..];
                    apply(new, field, choice);
                    if record {
                        new[width + fork] = index as u64;
                    }
                    if seen.as_mut().is_some_and(|seen| !seen.intern(&new[..width]).1) {
                        next_rows.truncate(start);
                    }
                }
            }
            std::mem::swap(rows, next_rows);
        }
        Ok(stride)
    }
}

fn table_of<'a>(part: &'a Part, crowd: &'a Option<Box<Crowd>>) -> &'a Table {
    crowd.as_ref().map_or(&part.kind.table, |crowd| &crowd.table)
}

/// Moves are sorted by the state that they enter.
fn targets(alternatives: &[Alternative]) -> usize {
    alternatives.chunk_by(|a, b| a.step.to == b.step.to).count()
}

fn intern(states: &mut Rows, packed: &[u64], meter: &mut Meter) -> Result<u32, Stop> {
    let (state, is_new) = states.intern(packed);
    if is_new {
        meter.count_state();
        meter.allow_states(states.len() - 1)?;
        meter.spend(4 + 8 * packed.len())?;
    }
    Ok(state)
}
