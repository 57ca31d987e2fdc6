//! Verdicts: of a merge, of as many merges as can be proved, and of any two arenas.

mod cause;
mod compare;
mod merges;
mod plan;
mod private;
mod question;
mod shares;

pub(crate) use compare::compare;
pub(crate) use merges::MergeChecker;
pub(crate) use plan::{Left, Plan};
#[cfg(test)]
pub(super) use question::{Aim, Checked, Finding, Question};
