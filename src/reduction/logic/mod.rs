//! Boolean algebras, so that a formula that is written once serves simulation, SAT and BDDs.

mod algebra;
mod circuit;
mod solver;

pub(crate) use algebra::{Bitwise, Logic, scramble};
pub(crate) use circuit::{Circuit, Wire};
