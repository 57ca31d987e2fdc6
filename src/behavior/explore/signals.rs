//! What can be observed of a step, as rows of bits.

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::behavior::budget::{Meter, Stop};
use crate::behavior::rows::{Row, ones, set_bit};
use crate::behavior::verdict::Step;
use crate::behavior::weights;
use crate::reduction::{NodeId, Symbol, define_ids, sorted_small};

define_ids! {
    /// A symbol with a tag, and its bit in each half of an observation.
    pub(crate) struct SignalId;
}

/// Who can tell that a symbol is emitted or needed.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Tag {
    /// Emitted by the arena, or needed from outside the arena.
    Plain,
    /// Needed unless one of these sources outside the region emits it.
    Unless(Vec<NodeId>),
    /// Heard by this class of observers outside the region.
    Observers(u32),
    /// Emitted or read by this boundary node.
    Boundary(NodeId),
}

/// Numbers the tagged symbols. An observation is two rows of such bits: inputs, then outputs.
#[derive(Debug, Default)]
pub(crate) struct Signals {
    ids: FxHashMap<(Symbol, Tag), SignalId>,
    symbols: IndexVec<SignalId, Symbol>,
}

impl Signals {
    /// Numbers the signal if it is new.
    pub fn id(&mut self, symbol: Symbol, tag: Tag) -> SignalId {
        *self.ids.entry((symbol, tag)).or_insert_with(|| self.symbols.push(symbol))
    }

    /// The width of an observation.
    pub fn words(&self) -> usize {
        2 * self.symbols.len().div_ceil(64).max(1)
    }

    /// The bits of an observation that nothing outside the region can raise or remove, given the
    /// symbols that are read and emitted there. In these, the arena shows just what the region
    /// does.
    pub fn private(&self, [read, emitted]: &[FxHashSet<Symbol>; 2]) -> Row {
        let mut mask = vec![0; self.words()];
        let (inputs, outputs) = mask.split_at_mut(self.words() / 2);
        let unless = self.ids.keys().filter(|(_, tag)| matches!(tag, Tag::Unless(_)));
        let supplied: FxHashSet<&Symbol> = unless.map(|(symbol, _)| symbol).collect();
        for ((symbol, _), &bit) in self.ids.iter().filter(|((_, tag), _)| *tag == Tag::Plain) {
            if !read.contains(symbol) && !supplied.contains(symbol) {
                set_bit(inputs, bit.index());
            }
            if !emitted.contains(symbol) {
                set_bit(outputs, bit.index());
            }
        }
        mask
    }

    /// Only for a whole arena, where nothing is tagged.
    pub fn decode(&self, observation: &[u64]) -> Step {
        let set = |row| sorted_small(ones(row).map(|bit| self.symbols[bit]));
        let (inputs, outputs) = observation.split_at(observation.len() / 2);
        Step { inputs: set(inputs), outputs: set(outputs) }
    }

    /// Ends before the first step with a symbol that no part knows.
    pub fn encode(&self, moments: &[Step], meter: &mut Meter) -> Result<Vec<Row>, Stop> {
        meter.spend(weights::ROW.of(self.words()).saturating_mul(moments.len()))?;
        Ok(moments.iter().map_while(|step| self.encode_step(step)).collect())
    }

    fn encode_step(&self, step: &Step) -> Option<Row> {
        let mut observation = vec![0; self.words()];
        let halves = observation.chunks_mut(self.words() / 2);
        for (row, set) in halves.zip([&step.inputs, &step.outputs]) {
            for &symbol in set {
                set_bit(row, self.ids.get(&(symbol, Tag::Plain))?.index());
            }
        }
        Some(observation)
    }
}
