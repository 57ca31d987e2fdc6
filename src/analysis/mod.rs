//! Names, diagnostics and classes of a set of files.
//!
//! Each step keeps what an edit left alone:
//!
//! 1. [`lower`] reads one declaration by itself, again only if its item was reparsed.
//! 2. A [`Module`] is a file by itself, and a [`File`] adds what it imports and binds each arena
//!    to its machines, again only if the arena or an interface of its machines changed.
//! 3. [`model`] computes minima, classes and verdicts on demand. A model holds no positions, and
//!    is kept whenever lowering gives an equal one.
//! 4. [`collect`] gathers what the steps found, and [`diagnostics`] puts it into words.

mod bind;
mod collect;
mod diagnostics;
mod file;
mod file_system;
#[cfg(test)]
pub(crate) mod fixture;
mod import;
mod lower;
#[cfg(any(test, fuzzing))]
mod memory_file_system;
mod model;
mod module;
mod name_index;
mod subject;
#[cfg(test)]
mod tests;
mod work;
mod workspace;

pub(crate) use collect::{Stage, Topic};
pub(crate) use diagnostics::{
    Alphabet, Code, Diagnostic, FAILED_REPLAY, NamedVacuity, Outcome, PRESERVED_LABEL, Problem,
    Related, SKIPPED_LABEL, Severity, limit_diagnostics, verdict_label,
};
pub(crate) use file::{ArenaDecl, AssertionDecl, File, Target};
pub(crate) use file_system::FileSystem;
pub(crate) use import::Import;
pub(crate) use lower::{Symbols, lower_guard};
#[cfg(test)]
pub(crate) use memory_file_system::MemoryFileSystem;
pub(crate) use model::{
    ArenaModel, ClosedModel, Effort, InStep, InStepMerge, KeptNode, Listed, MachineModel, Pending,
    RankedArena, TemplateSymbol, UnmergedGroup, number_closed_symbols, number_symbols,
};
pub(crate) use module::{MachineDecl, Module};
pub(crate) use subject::{Comparison, NamedExpansion, Subject};
pub(crate) use workspace::{SavedFile, Workspace};
