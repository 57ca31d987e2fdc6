//! Runs of a given length as problems for the SAT solver. Only the nodes that have a share in the
//! symbols in question are encoded, so the size of the arena matters little.

mod answer;
mod search;
mod unrolling;

pub(super) use answer::any_answer;
pub(super) use search::{Searched, WitnessSearch};
