//! Everything that changes. Only the loop's thread touches it, and never across an `.await`.

mod buffers;
mod closed_files;
mod disk;
mod document;
mod last_command;
mod revisions;
mod scan;
mod store;

pub(super) use closed_files::{ClosedFile, RunningCheck};
pub(super) use disk::imported_paths;
pub(super) use document::{Document, Shown, is_small};
pub(super) use last_command::Execution;
pub(super) use scan::{Change, LazyFiles, Scan, ScanResult};
pub(super) use store::{Decoration, Server, State};
