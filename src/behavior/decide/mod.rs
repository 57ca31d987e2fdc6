//! Verdicts about open arenas: of a merge, and of any two arenas.

mod cause;
mod compare;
mod private;
mod prover;
mod question;

pub(crate) use compare::compare;
#[cfg(test)]
pub(super) use question::{Checked, Finding, Question};
