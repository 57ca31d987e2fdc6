//! Formats of other tools.

pub(crate) mod aut;
pub(crate) mod aut_machine;
mod automaton;
mod detection;
mod diagram;
mod dot;
mod error;
mod export;
mod folding;
mod import;
mod infix;
mod named;
mod network;
mod notes;
mod options;
mod set_label;
#[cfg(test)]
mod tests;
mod tidy;

pub(crate) use automaton::UniqueNames;
pub(crate) use diagram::Diagram;
pub(crate) use error::ImportError;
pub(crate) use export::{NamedArena, bnet_text, smv_text};
pub(crate) use import::{Imported, import_text};
pub(crate) use named::{NamedMachine, machine_text};
pub(crate) use notes::{Level, Notes};
pub(crate) use options::{FileFormat, ImportOptions, Kind};
