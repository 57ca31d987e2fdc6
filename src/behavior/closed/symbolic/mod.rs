//! The engine that keeps sets of states as BDDs. Many inputs and choices at once cost it little.

mod attractors;
mod compare;
mod moments;
mod order;
mod reach;
mod relation;
mod usage;
mod variables;

pub(super) use attractors::{attractors, basin};
pub(super) use compare::compare;
pub(super) use moments::Moments;
pub(super) use reach::Reachable;
pub(super) use usage::usage;
