//! Nodes that are always in states of the same name, and their merges.
//!
//! `induction` finds the groups, `absorption` says what a group's first node must become to stand
//! for all, and `plan` which of those merges preserve behavior. `docs/dev/proofs.md` has the proofs.

mod absorption;
mod induction;
mod network;
mod next_state;
mod plan;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use absorption::Absorption;
pub(crate) use network::{Group, Network};
pub(crate) use plan::{Doubt, Obstacle};
