//! The engine that lists states and steps. It is the quickest while few inputs matter at a time.

mod attractors;
mod compare;
mod components;
mod graph;
mod machine;
mod moments;
mod serial;
mod split;
mod usage;

pub(super) use attractors::attractors;
pub(super) use compare::compare;
pub(super) use graph::{Exploration, StateGraph, work_per_state};
pub(super) use machine::guarded_machine;
pub(super) use moments::Moments;
pub(super) use serial::state_classes;
pub(super) use usage::usage;
