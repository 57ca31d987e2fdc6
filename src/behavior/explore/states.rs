//! The states of a product, packed into words.

use crate::behavior::budget::{Meter, Stop};
use crate::behavior::rows::Rows;
use crate::behavior::weights;
use crate::reduction::{StateId, define_ids};

define_ids! {
    /// A state of a product, in order of discovery.
    pub(crate) struct TupleId;
}

/// Every part is at its table's `start`. The successors of this state are the initial states.
pub(crate) const ROOT: TupleId = TupleId::FIRST;

/// Where one part's state is in a packed state.
#[derive(Clone, Copy, Debug)]
pub(super) struct Field {
    word: usize,
    shift: u32,
    bits: u32,
}

impl Field {
    fn read(self, row: &[u64]) -> StateId {
        StateId::from_raw((row[self.word] >> self.shift & ((1 << self.bits) - 1)) as u32)
    }

    /// The field must be zero.
    pub fn write(self, row: &mut [u64], state: StateId) {
        row[self.word] |= u64::from(state.raw()) << self.shift;
    }
}

/// The states found so far, each a tuple of the parts' states.
#[derive(Debug)]
pub(crate) struct States {
    pub(super) fields: Vec<Field>,
    pub(super) rows: Rows,
}

impl States {
    /// Holds only the root. `parts` gives the start of each part, and the bits that its states
    /// take.
    pub(super) fn new(parts: impl Iterator<Item = (StateId, u32)>) -> States {
        // The lowest bit marks the root, which a network without parts needs.
        let (mut fields, mut root, mut shift) = (Vec::new(), vec![1], 1);
        for (start, bits) in parts {
            if shift + bits.max(1) > 64 {
                root.push(0);
                shift = 0;
            }
            let field = Field { word: root.len() - 1, shift, bits };
            field.write(&mut root, start);
            fields.push(field);
            shift += bits;
        }
        let mut rows = Rows::new(root.len());
        rows.intern(&root);
        States { fields, rows }
    }

    /// Numbers a packed state, and pays for it if it is new.
    pub(super) fn intern(&mut self, packed: &[u64], meter: &mut Meter) -> Result<TupleId, Stop> {
        let (state, is_new) = self.rows.intern(packed);
        if is_new {
            meter.count_state();
            meter.allow_states(self.len() - 1)?;
            meter.spend(weights::NEW_STATE.of(packed.len()))?;
        }
        Ok(TupleId::from_raw(state))
    }

    /// With the root.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// The state of each part.
    pub fn tuple(&self, state: TupleId) -> impl Iterator<Item = StateId> {
        self.fields.iter().map(move |field| field.read(self.rows.get(state.raw())))
    }
}
