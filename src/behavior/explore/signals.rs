//! What can be observed of a step, as rows of bits.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::timeline::Role;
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
    /// Heard by this observer outside the region, and by the others of its class.
    Observers(NodeId),
    /// Emitted or read by this boundary node.
    Boundary(NodeId),
}

/// Numbers the tagged symbols. An observation is two rows of such bits: inputs, then outputs.
#[derive(Debug, Default)]
pub(crate) struct Signals {
    ids: FxHashMap<(Symbol, Tag), SignalId>,
    meanings: IndexVec<SignalId, (Symbol, Tag)>,
}

impl Signals {
    /// Numbers the signal if it is new.
    pub fn id(&mut self, symbol: Symbol, tag: Tag) -> SignalId {
        *self.ids.entry((symbol, tag)).or_insert_with_key(|key| self.meanings.push(key.clone()))
    }

    /// The width of an observation.
    pub fn words(&self) -> usize {
        2 * self.meanings.len().div_ceil(64).max(1)
    }

    /// The number of signals.
    pub fn len(&self) -> usize {
        self.meanings.len()
    }

    /// The bits of an observation that are in use.
    pub fn bits(&self) -> impl Iterator<Item = usize> {
        (0..self.len()).flat_map(|signal| [signal, 32 * self.words() + signal])
    }

    /// What a bit of an observation stands for.
    pub fn meaning(&self, bit: usize) -> (Role, Symbol, &Tag) {
        let half = 32 * self.words();
        let (symbol, tag) = &self.meanings[bit % half];
        (if bit < half { Role::Input } else { Role::Output }, *symbol, tag)
    }

    /// The sources outside the region from which some part can hear the symbol.
    pub fn suppliers(&self, symbol: Symbol) -> impl Iterator<Item = NodeId> {
        let lists = self.meanings.iter().filter_map(move |meaning| match meaning {
            (own, Tag::Unless(suppliers)) if *own == symbol => Some(suppliers),
            _ => None,
        });
        lists.flatten().copied()
    }

    /// Only for an observation without tagged signals.
    pub fn decode(&self, observation: &[u64]) -> Step {
        let set = |row| sorted_small(ones(row).map(|bit| self.meanings[bit].0));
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
