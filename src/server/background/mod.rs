//! The work that no request asks for.

mod closed_files;
mod disk;
mod open_documents;
mod progress;
mod verdicts;

pub(super) use closed_files::check_closed_files;
pub(super) use disk::poll_disk;
pub(super) use open_documents::publish_changes;
