//! The verdicts of merges, and the search for those that are safe, in open and closed arenas alike.
//!
//! The two kinds differ only in their [`Prover`].

mod checker;
mod prover;
mod search;

pub(crate) use checker::MergeChecker;
pub(super) use prover::{Aim, Prover};
pub(crate) use search::{Left, Plan};
