//! Boolean algebras, so that one encoding of a guard or a step serves simulation, SAT and BDDs.

mod algebra;
mod circuit;
mod solver;

pub(crate) use algebra::{Bitwise, Logic, scramble};
pub(crate) use circuit::{Circuit, Wire};
