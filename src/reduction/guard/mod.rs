//! The conditions of transitions, and when two of them are the same Boolean function.

mod formula;
mod functions;
#[cfg(test)]
mod tests;

pub(crate) use formula::{Guard, Term};
pub(crate) use functions::{Function, Functions};
