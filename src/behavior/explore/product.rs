//! The joint steps of a network's parts, on packed states.

use std::ops::Range;

use index_vec::{IndexVec, index_vec};

use super::counter::CounterMachine;
use super::part::Part;
use super::signals::SignalId;
use super::states::{Field, States, TupleId};
use crate::behavior::budget::{Meter, Stop};
use crate::behavior::prepare::{LocalSymbol, Move, Table};
use crate::behavior::rows::{Rows, has_bit, set_bit};
use crate::behavior::weights;
use crate::reduction::{StateId, define_ids};

define_ids! {
    /// An observation, in order of discovery.
    pub(crate) struct ObservationId;
}

/// The size of an [`Alternative`].
const ALTERNATIVE_WORDS: usize = 3;

/// A step, labelled by its inputs together with the outputs that follow it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Edge {
    pub observation: ObservationId,
    pub to: TupleId,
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
    /// For each signal, the `stamp` of the last part that heard it.
    heard: IndexVec<SignalId, u64>,
    stamp: u64,
    alternatives: Vec<Alternative>,
    /// Bits of an observation.
    signals: Vec<usize>,
    /// Each part's alternatives.
    spans: Vec<Range<usize>>,
    rows: Vec<u64>,
    next_rows: Vec<u64>,
}

/// The synchronous product of some parts, generated state by state.
pub(crate) struct Product<'a> {
    pub parts: &'a [Part<'a>],
    /// For the parts with several copies.
    counters: Vec<Option<Box<CounterMachine<'a>>>>,
    pub states: States,
    observation_words: usize,
    /// If set, an observation has only these of its bits.
    pub mask: Option<&'a [u64]>,
    scratch: Scratch,
}

impl<'a> Product<'a> {
    /// `words` is the width of an observation.
    pub fn new(parts: &'a [Part<'a>], words: usize, meter: &mut Meter) -> Result<Self, Stop> {
        meter.spend(weights::PRODUCT.of(parts.len()) + weights::SIGNAL_WORDS.of(words))?;
        let counter = |part: &Part<'a>| {
            (part.copies > 1).then(|| Box::new(CounterMachine::new(&part.kind.table, part.copies)))
        };
        let counters: Vec<_> = parts.iter().map(counter).collect();
        let field = |(part, counter): (&Part, &Option<Box<CounterMachine>>)| {
            let start = table_of(part, counter).start;
            (start, if counter.is_some() { 32 } else { 32 - start.raw().leading_zeros() })
        };
        let states = States::new(parts.iter().zip(&counters).map(field));
        let scratch = Scratch { heard: index_vec![0; 32 * words], ..Scratch::default() };
        Ok(Product { parts, counters, states, observation_words: words, mask: None, scratch })
    }

    /// The machine of a part that has several copies.
    pub fn counter(&mut self, part: usize) -> Option<&mut CounterMachine<'a>> {
        self.counters[part].as_deref_mut()
    }

    /// Fills `edges` with those that leave `state`, sorted and without repeats.
    pub fn successors(
        &mut self,
        state: TupleId,
        observations: &mut Rows,
        edges: &mut Vec<Edge>,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        self.gather(state, None, meter)?;
        meter.allow_states(self.distinct_targets())?;
        let stride = self.combine(false, meter)?;
        edges.clear();
        meter.spend(weights::EDGES.of(self.scratch.rows.len() / stride))?;
        for row in self.scratch.rows.chunks_exact(stride) {
            let (packed, observation) = row.split_at(self.states.rows.width());
            let (observation, is_new) = observations.intern(observation);
            if is_new {
                meter.spend(weights::NEW_OBSERVATION.of(observations.width()))?;
            }
            let observation = ObservationId::from_raw(observation);
            edges.push(Edge { observation, to: self.states.intern(packed, meter)? });
        }
        edges.sort_unstable();
        edges.dedup();
        Ok(())
    }

    /// The states that a step with just this observation can lead to.
    pub fn successors_on(
        &mut self,
        state: TupleId,
        observation: &[u64],
        meter: &mut Meter,
    ) -> Result<Vec<TupleId>, Stop> {
        self.gather(state, Some(observation), meter)?;
        let stride = self.combine(false, meter)?;
        let width = self.states.rows.width();
        (self.scratch.rows.chunks_exact(stride))
            .filter(|row| row[width..] == *observation)
            .map(|row| self.states.intern(&row[..width], meter))
            .collect()
    }

    /// A move for each part that makes a step which [`Product::successors_on`] has found.
    pub fn moves_between(
        &mut self,
        from: TupleId,
        observation: &[u64],
        to: TupleId,
        meter: &mut Meter,
    ) -> Result<Vec<Move>, Stop> {
        self.gather(from, Some(observation), meter)?;
        let stride = self.combine(true, meter)?;
        let wanted = [self.states.rows.get(to.raw()), observation].concat();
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
    fn gather(
        &mut self,
        state: TupleId,
        only: Option<&[u64]>,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        meter.spend(weights::VISIT.of(self.parts.len()))?;
        let scratch = &mut self.scratch;
        scratch.tuple.clear();
        scratch.tuple.extend(self.states.tuple(state));
        scratch.alternatives.clear();
        scratch.signals.clear();
        scratch.spans.clear();
        for (counter, &state) in self.counters.iter_mut().zip(&scratch.tuple) {
            if let Some(counter) = counter {
                counter.visit(state, meter)?;
            }
        }
        let table = |index: usize| table_of(&self.parts[index], &self.counters[index]);
        let first_output = 32 * self.observation_words;
        for (index, part) in self.parts.iter().enumerate() {
            scratch.stamp += 1;
            let mut heard = part.sources.len();
            for &source in &part.sources {
                for &symbol in table(source).output(scratch.tuple[source]) {
                    let signal = self.parts[source].ports[symbol].plain;
                    scratch.heard[signal] = scratch.stamp;
                    heard += 1;
                }
            }
            meter.spend(heard)?;

            let (table, first) = (table(index), scratch.alternatives.len());
            let port = |&symbol: &LocalSymbol| &part.ports[symbol];
            for &step in table.moves(scratch.tuple[index]) {
                let start = scratch.signals.len();
                let label = table.set(step.label).iter().map(port);
                let unheard = label.filter(|port| scratch.heard[port.plain] != scratch.stamp);
                scratch.signals.extend(unheard.map(|port| port.needs.index()));
                for port in table.output(step.to).iter().map(port) {
                    scratch.signals.extend(port.shows.iter().map(|&s| first_output + s.index()));
                }
                meter.spend(
                    weights::MOVE.of(table.set(step.label).len() + scratch.signals.len() - start),
                )?;
                if let Some(mask) = self.mask {
                    scratch.signals.extract_if(start.., |bit| !has_bit(mask, *bit)).for_each(drop);
                }
                let signals = start..scratch.signals.len();
                meter
                    .allow_scratch(signals.end + ALTERNATIVE_WORDS * scratch.alternatives.len())?;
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
        meter.spend(weights::COPIED_WORDS.of(stride))?;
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
            let cost = if seen.is_some() { weights::HASHED_WORDS } else { weights::COPIED_WORDS };
            meter.spend(cost.of(words) + rows.len() / stride * raised)?;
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

fn table_of<'a>(part: &'a Part, counter: &'a Option<Box<CounterMachine>>) -> &'a Table {
    counter.as_ref().map_or(&part.kind.table, |counter| &counter.table)
}

/// Moves are sorted by the state that they enter.
fn targets(alternatives: &[Alternative]) -> usize {
    alternatives.chunk_by(|a, b| a.step.to == b.step.to).count()
}
