//! The edges of machines, and of whatever else is refined as a machine is.

use super::ids::{SetId, StateId};

/// A step between two states. In a machine, its label is the set that it reads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Transition<L = SetId> {
    pub from: StateId,
    pub label: L,
    pub to: StateId,
}
