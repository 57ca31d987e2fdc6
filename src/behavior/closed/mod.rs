//! What a closed arena does: assertions, attractors, refinement, expansions and merges.
//!
//! `system` compiles an arena, and three engines work on the result: `explicit` lists states,
//! `symbolic` keeps sets of them as BDDs, and `sat` unrolls steps. The files beside them put each
//! question to the engines in turns of counted work, and replay every run before they return it.

mod assertion;
mod checker;
mod compare;
mod counterexample;
mod coverage;
mod ctl;
mod expansion;
mod explicit;
mod follow;
pub(crate) mod in_step;
mod merges;
mod premises;
mod results;
mod sat;
mod space;
mod spaces;
mod step;
mod symbolic;
mod system;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use assertion::{Assertion, Operator, Subformulas};
pub(crate) use checker::{Checker, Outcome};
pub(crate) use compare::{compare, refines};
pub(crate) use counterexample::Counterexample;
pub(crate) use coverage::{Block, Coverage, Overlap};
pub(crate) use expansion::{expand, expand_briefly, list_labels};
pub(crate) use follow::play;
pub(crate) use premises::{Premises, Role as PremiseRole, Scope as PremiseScope, Vacuity};
pub(crate) use results::{Attractor, Attractors, Size};
pub(crate) use step::Stepper;
