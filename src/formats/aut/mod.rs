//! Labelled transition systems in the Aldebaran format:
//!
//! ```text
//! des (INITIAL, TRANSITIONS, STATES)
//! (FROM, "LABEL", TO)
//! ```

mod line;
mod read;
#[cfg(test)]
mod tests;
mod write;

pub(crate) use read::{read, read_stream};
pub(crate) use write::write;

use index_vec::IndexVec;

use crate::reduction::{StateId, Transition, define_ids, refine, sorted};

define_ids! {
    /// One of the labels of a system.
    pub(crate) struct LabelId;
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Lts {
    pub initial: StateId,
    pub state_count: usize,
    /// Without their quotes. No two are equal, and none holds a line break.
    pub labels: IndexVec<LabelId, String>,
    pub transitions: Vec<Transition<LabelId>>,
}

impl Lts {
    /// The quotient under strong bisimulation, unreachable states included.
    pub fn minimize(mut self) -> Lts {
        if self.state_count > 4 * (self.transitions.len() + 1) {
            self.drop_isolated_states();
        }
        let classes = refine(std::iter::repeat_n((), self.state_count), &self.transitions);
        Lts {
            initial: classes.image(self.initial),
            state_count: classes.count,
            labels: self.labels,
            transitions: classes.quotient(self.transitions),
        }
    }

    /// States that only the header mentions are all bisimilar, so the first can stand for them.
    /// Memory then follows the size of the file, whatever its header claims.
    fn drop_isolated_states(&mut self) {
        let mut kept =
            sorted(self.transitions.iter().flat_map(|t| [t.from, t.to]).chain([self.initial]));
        let isolated =
            kept.iter().enumerate().take_while(|&(place, &state)| place == state).count();
        kept.insert(isolated, StateId::new(isolated));

        let new_id = |state: StateId| StateId::new(kept.partition_point(|&other| other < state));
        for t in &mut self.transitions {
            (t.from, t.to) = (new_id(t.from), new_id(t.to));
        }
        self.initial = new_id(self.initial);
        self.state_count = kept.len();
    }
}
