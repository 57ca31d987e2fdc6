//! The models of the workspace folders that are not open, and which of them need a check.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lsp_types::Url;
use tokio::sync::Notify;

use super::disk::imported_paths;
use crate::analysis::File;
use crate::server::diagnostics::{self, Missing, Report};
use crate::server::transport::Client;
use crate::server::work::cancellation::CancelOnDrop;

#[derive(Default)]
pub(crate) struct ClosedFiles {
    pub files: BTreeMap<PathBuf, ClosedFile>,
    /// Every file gets its classes before any waits for assertions or verdicts.
    pub queue: BTreeSet<(Missing, PathBuf)>,
    pub running: Option<RunningCheck>,
    pub wakeup: Arc<Notify>,
}

/// Dropping this cancels the check and discards its result.
pub(crate) struct RunningCheck {
    pub path: PathBuf,
    /// The files that changed meanwhile. Which of them it imports is known only at the end.
    pub changed: BTreeSet<PathBuf>,
    pub _cancel: CancelOnDrop,
}

pub(crate) struct ClosedFile {
    pub report: Option<Report>,
    /// Set while the editor shows diagnostics for the file, so that they can be cleared.
    pub shown_at: Option<Url>,
}

impl ClosedFiles {
    /// `shown_at` is where its diagnostics stand from the time when it was open.
    pub fn add(&mut self, path: PathBuf, shown_at: Option<Url>) {
        self.files.insert(path.clone(), ClosedFile { report: None, shown_at });
        self.invalidate(&path);
    }

    /// Clears its diagnostics, unless those of the buffer at `successor` are about to replace them.
    pub fn remove(&mut self, path: &Path, successor: Option<&Url>, client: &Client) {
        let shown_at = self.files.remove(path).and_then(|closed| closed.shown_at);
        if let Some(uri) = shown_at.filter(|uri| Some(uri) != successor) {
            diagnostics::clear(client, uri);
        }
        self.running.take_if(|running| running.path == path);
    }

    pub fn invalidate(&mut self, path: &Path) {
        if self.files.contains_key(path) {
            self.running.take_if(|running| running.path == path);
            self.queue.insert((Missing::Classes, path.to_owned()));
        }
    }

    pub fn invalidate_importers_of(&mut self, path: &Path) {
        if let Some(running) = &mut self.running {
            running.changed.insert(path.to_owned());
        }
        self.invalidate_where(|report| imported_paths(&report.file).any(|import| import == path));
    }

    pub fn invalidate_where(&mut self, is_affected: impl Fn(&Report) -> bool) {
        let affected = self
            .files
            .iter()
            .filter(|(_, closed)| closed.report.as_ref().is_some_and(&is_affected));
        let affected: Vec<PathBuf> = affected.map(|(path, _)| path.clone()).collect();
        affected.iter().for_each(|path| self.invalidate(path));
    }

    pub fn analyzed(&self) -> impl Iterator<Item = &Arc<File>> {
        self.files.values().flat_map(|closed| &closed.report).map(|report| &report.file)
    }

    pub fn wake(&self) {
        if !self.queue.is_empty() {
            self.wakeup.notify_one();
        }
    }

    pub fn percent_done(&self) -> u32 {
        let done = self.files.len().saturating_sub(self.queue.len() + 1);
        (100 * done / self.files.len().max(1)) as u32
    }
}
