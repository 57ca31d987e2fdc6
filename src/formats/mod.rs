//! Formats of other tools.

pub(crate) mod aut;
pub(crate) mod aut_machine;
mod automaton;
mod diagram;
pub(crate) mod dot;
mod named;
mod set_label;
#[cfg(test)]
mod tests;

pub(crate) use automaton::{ImportError, UniqueNames};
pub(crate) use diagram::Diagram;
pub(crate) use named::{NamedMachine, machine_text};
