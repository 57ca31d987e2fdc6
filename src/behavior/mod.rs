//! What an arena does: expansion, verdicts and witnesses. `docs/dev/proofs.md` has the proofs.
//!
//! Each folder uses only those before it:
//!
//! 1. `prepare` minimizes the machines, and shows the links before and after a merge.
//! 2. `explore` generates the joint steps of some nodes.
//! 3. `equivalence` compares two such products, and finds a witness if they differ.
//! 4. `abstraction` makes the products small: a region, with interchangeable nodes counted.
//! 5. `unroll` has the SAT solver look for a run of a given length that only one arena has.
//! 6. `decide` tries the lockstep rule and then ever larger regions, and gives the verdict.
//! 7. `simulate` steps through an arena, or through a witness, as the user declared it.
//! 8. `closed` answers all questions about closed arenas, whose nodes wait for what they need.
//!
//! `merge` searches for the merges that are safe, and asks `decide` or `closed` for each verdict.

mod abstraction;
mod bdd;
mod budget;
pub(crate) mod closed;
mod decide;
mod equivalence;
mod explore;
mod merge;
mod prepare;
mod rows;
mod simulate;
#[cfg(test)]
pub(crate) mod tests;
mod unroll;
mod verdict;
mod weights;

pub(crate) use budget::{Budget, Cancelled, DEFAULT_MAX_STATES, Once, Progress, Stop};
pub(crate) use decide::compare;
pub(crate) use explore::{Expansion, Scope, Tuples, expand, expand_briefly};
pub(crate) use merge::{Left, MergeChecker, Plan};
pub(crate) use simulate::{Choice, Instead, Play, choices, inputs, outputs, play};
pub(crate) use verdict::{Cause, Change, Evidence, Formula, Proof, Run, Side, Step, Verdict};
#[cfg(test)]
pub(crate) use {
    budget::{with_failing_replays, with_work},
    simulate::follow,
    verdict::{Clause, Witness},
};
