//! Finding one's way in and between files, and changing names and paths everywhere at once.
//!
//! Nothing here needs classes. `files` are always those of the workspace, with or without the file
//! that is asked about.

mod calls;
mod definition;
mod entity;
mod folding;
mod links;
mod matching;
mod moves;
mod outline;
mod references;
mod rename;
mod search;
mod selection;
#[cfg(test)]
pub(super) mod testing;
#[cfg(test)]
mod tests;

pub(crate) use calls::{Call, CallItem, NodeKey, call_item, incoming_calls, outgoing_calls};
pub(crate) use definition::{Definition, DefinitionSite, definition, type_definition};
pub(super) use entity::{free_symbols, parameter_names, with_workspace};
pub(crate) use folding::{FoldKind, folds};
pub(crate) use links::import_links;
pub(super) use matching::{Match, Query};
pub(super) use moves::import_path;
pub(crate) use moves::move_edits;
pub(super) use outline::state_summary;
pub(crate) use outline::{DocumentSymbol, SymbolKind, document_symbols};
pub(crate) use references::{Access, highlights, references};
pub(super) use rename::unquote;
pub(crate) use rename::{prepare_rename, rename};
pub(crate) use search::workspace_symbols;
pub(crate) use selection::selection_ranges;

use crate::analysis::Module;
use crate::syntax::{TextEdit, TextRange};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Location<'a> {
    pub module: &'a Module,
    pub range: TextRange,
}

#[derive(Debug)]
pub(crate) struct FileEdits<'a> {
    pub module: &'a Module,
    pub edits: Vec<TextEdit>,
}
