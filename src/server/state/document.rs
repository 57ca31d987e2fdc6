//! What the server keeps for an open buffer.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use lsp_types::Url;
use tokio::task::JoinSet;

use crate::analysis::File;
use crate::server::diagnostics::{Report, Splice};
use crate::server::positions::Lines;
use crate::server::work::cancellation::{CancelOnDrop, WorkCounter};

/// Up to this size, classes take so little time that the first publication has them.
const SMALL_FILE_BYTES: usize = 64 << 10;

pub(crate) struct Document {
    pub uri: Url,
    pub version: i32,
    /// Its path in the workspace.
    pub path: PathBuf,
    pub(super) lines: Lines,
    /// Set after a change that could not be read. Its text is then empty until it is sent whole.
    pub(super) is_out_of_sync: bool,
    /// Where the count of all changes stood after its latest.
    pub(super) last_change: u64,
    pub revision: Option<Revision>,
    pub shown: Option<Shown>,
    /// The edits after the text that `shown` is about.
    pub splices: Vec<Splice>,
    pub work: Arc<WorkCounter>,
    /// The one task that computes its classes.
    pub class_task: JoinSet<()>,
}

/// One state of a document's text, of its imports and of the settings.
pub(crate) struct Revision {
    pub id: u64,
    /// Or all that it imports, while some of that has not been read.
    pub file: Result<Arc<File>, Vec<PathBuf>>,
    /// The work that is cancelled when this revision is replaced.
    pub(super) cancels: Vec<CancelOnDrop>,
    /// The tasks that await its imports, its assertions and its verdicts.
    pub tasks: JoinSet<()>,
    /// For each method, at most one computation that goes on after its request has stopped waiting.
    pub(super) unawaited: BTreeMap<String, JoinSet<()>>,
}

/// What the editor shows.
pub(crate) struct Shown {
    pub revision: u64,
    pub version: i32,
    pub report: Report,
}

impl Document {
    pub fn file(&self) -> Option<&Arc<File>> {
        self.revision.as_ref()?.file.as_ref().ok()
    }
}

impl Revision {
    pub fn awaited(&self) -> &[PathBuf] {
        self.file.as_ref().err().map_or(&[], Vec::as_slice)
    }

    pub fn hold(&mut self, cancel: CancelOnDrop) {
        self.cancels.retain(|cancel| !cancel.is_cancelled());
        self.cancels.push(cancel);
    }
}

pub(crate) fn is_small(file: &File) -> bool {
    let mut modules = file.imported_modules().chain([&**file]);
    modules.all(|module| module.text().len_bytes() <= SMALL_FILE_BYTES)
}
