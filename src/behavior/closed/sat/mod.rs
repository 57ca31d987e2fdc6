//! The engine that unrolls steps for a SAT solver: short runs, and proofs by induction.

mod assertions;
mod attractors;
mod compare;
mod follow;
mod induction;
mod unrolling;

pub(super) use assertions::refute;
pub(super) use attractors::attractors;
pub(super) use compare::compare;
pub(super) use follow::{Followed, follow};
