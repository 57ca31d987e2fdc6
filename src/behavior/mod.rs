//! What an arena does: expansion, verdicts and witnesses. `docs/semantics.md` has the proofs.
//!
//! A question passes through these stages:
//!
//! 1. `kinds` minimizes the machines, and `wiring` shows the links before and after a merge
//!    without copying the arena.
//! 2. `judge` tries the lockstep rule, and `decide` picks ever larger regions around the merge.
//! 3. `network` turns a region into parts, with interchangeable nodes counted as one `crowd`.
//! 4. `product` generates the parts' joint steps, and `exact` compares the two sides.
//! 5. `replay` turns a difference into each node's moves, from which `cause` reads the reason.

mod budget;
mod cause;
mod codes;
mod compare;
mod crowd;
mod decide;
mod exact;
mod expansion;
mod judge;
mod kinds;
mod network;
mod plan;
mod play;
mod product;
mod region;
mod replay;
mod rows;
mod simulation;
mod table;
#[cfg(test)]
pub(crate) mod tests;
mod verdict;
mod wiring;

pub(crate) use budget::{Budget, Cancelled, DEFAULT_MAX_STATES, Progress, Stop};
pub(crate) use compare::compare;
pub(crate) use expansion::{Expansion, Scope, Tuples, expand, expand_briefly};
pub(crate) use judge::MergeChecker;
pub(crate) use plan::{Left, Plan};
pub(crate) use play::{Play, play};
pub(crate) use simulation::{Choice, choices, follow, inputs, outputs, similar_step};
pub(crate) use verdict::{Cause, Change, Evidence, Formula, Proof, Run, Side, Verdict};
#[cfg(test)]
pub(crate) use verdict::{Clause, Step, Witness};
