//! Checks the models of the workspace folders that are not open, one at a time on a worker.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lsp_types::Url;
use tokio::sync::Notify;

use super::State;
use super::disk::imported_paths;
use crate::analysis::{File, Workspace};
use crate::behavior::Budget;
use crate::server::backend::Backend;
use crate::server::client::Client;
use crate::server::diagnostics::{self, Lack, Report};
use crate::server::effort::{Effort, Lease, on_worker, outlive_panic};

#[derive(Default)]
pub(super) struct ClosedFiles {
    files: BTreeMap<PathBuf, Closed>,
    /// Every file gets its classes before any waits for verdicts.
    queue: BTreeSet<(Lack, PathBuf)>,
    running: Option<Running>,
    wakeup: Arc<Notify>,
}

/// The check under way. Dropping this cancels it and discards its result.
struct Running {
    path: PathBuf,
    /// The files that changed meanwhile. Which of them it imports is known only at the end.
    changed: BTreeSet<PathBuf>,
    _lease: Lease,
}

#[derive(Default)]
struct Closed {
    report: Option<Report>,
    /// Set while the editor shows diagnostics for the file, so that they can be cleared.
    shown_at: Option<Url>,
}

impl ClosedFiles {
    /// `shown_at` is where its diagnostics stand from the time when it was open.
    pub(super) fn add(&mut self, path: PathBuf, shown_at: Option<Url>) {
        self.files.insert(path.clone(), Closed { report: None, shown_at });
        self.invalidate(&path);
    }

    /// Clears its diagnostics, unless those of the buffer at `successor` are about to replace them.
    pub(super) fn remove(&mut self, path: &Path, successor: Option<&Url>, client: &Client) {
        let shown_at = self.files.remove(path).and_then(|closed| closed.shown_at);
        if let Some(uri) = shown_at.filter(|uri| Some(uri) != successor) {
            diagnostics::clear(client, uri);
        }
        self.running.take_if(|running| running.path == path);
    }

    pub(super) fn invalidate(&mut self, path: &Path) {
        if self.files.contains_key(path) {
            self.running.take_if(|running| running.path == path);
            self.queue.insert((Lack::Classes, path.to_owned()));
        }
    }

    pub(super) fn invalidate_all(&mut self) {
        self.invalidate_where(|_| true);
    }

    pub(super) fn invalidate_importers_of(&mut self, path: &Path) {
        if let Some(running) = &mut self.running {
            running.changed.insert(path.to_owned());
        }
        self.invalidate_where(|report| imported_paths(&report.file).any(|import| import == path));
    }

    fn invalidate_where(&mut self, is_affected: impl Fn(&Report) -> bool) {
        let affected = self
            .files
            .iter()
            .filter(|(_, closed)| closed.report.as_ref().is_some_and(&is_affected));
        let affected: Vec<PathBuf> = affected.map(|(path, _)| path.clone()).collect();
        affected.iter().for_each(|path| self.invalidate(path));
    }

    pub(super) fn analysed(&self) -> impl Iterator<Item = &Arc<File>> {
        self.files.values().flat_map(|closed| &closed.report).map(|report| &report.file)
    }

    pub(super) fn wake(&self) {
        if !self.queue.is_empty() {
            self.wakeup.notify_one();
        }
    }

    fn percent_done(&self) -> u32 {
        let done = self.files.len().saturating_sub(self.queue.len() + 1);
        (100 * done / self.files.len().max(1)) as u32
    }
}

struct Job {
    path: PathBuf,
    lack: Lack,
    workspace: Workspace,
    budget: Budget,
}

impl Job {
    fn run(mut self) -> Result<Report, Arc<str>> {
        Ok(Report::supplying(self.lack, self.workspace.file(&self.path)?, &self.budget))
    }
}

impl State {
    fn next_closed_job(&mut self) -> Option<Job> {
        let ClosedFiles { queue, files, running, .. } = &mut self.closed;
        let (lack, path) =
            std::iter::from_fn(|| queue.pop_first()).find(|(_, path)| files.contains_key(path))?;
        let (budget, lease) = Arc::<Effort>::default().budget(self.settings.max_states);
        *running = Some(Running { path: path.clone(), changed: BTreeSet::new(), _lease: lease });
        Some(Job { path, lack, workspace: self.workspace.clone(), budget })
    }

    fn show_closed(&mut self, outcome: Result<Report, Arc<str>>) -> Option<()> {
        let Running { path, changed, .. } = self.closed.running.take()?;
        if let Ok(report) = &outcome {
            if imported_paths(&report.file).any(|import| changed.contains(import)) {
                self.closed.invalidate(&path);
                return None;
            }
            self.disk.track_imports(&report.file);
            self.workspace.remember(Arc::clone(&report.file));
            self.closed.queue.extend(report.lack.map(|lack| (lack, path.clone())));
        }
        let publisher = self.publisher();
        let closed = self.closed.files.get(&path)?;
        let uri = publisher.view.directory.uri(&path)?;
        let is_shown = match &outcome {
            Ok(report) => !report.diagnostics.is_empty(),
            Err(_) => path.exists(),
        };
        if let Some(old) = closed.shown_at.as_ref().filter(|old| !is_shown || **old != uri) {
            diagnostics::clear(&self.client, old.clone());
        }
        match &outcome {
            _ if !is_shown => {}
            Ok(report) if closed.report.as_ref().is_some_and(|old| old.reads_as(report)) => {}
            Ok(report) => publisher.publish(&uri, None, report),
            Err(reason) => publisher.publish_unreadable(&uri, reason),
        }
        let closed = Closed { report: outcome.ok(), shown_at: is_shown.then_some(uri) };
        self.closed.files.insert(path, closed);
        Some(())
    }
}

pub(super) async fn check(backend: Backend) {
    let wakeup = backend.with(|state| Arc::clone(&state.closed.wakeup));
    loop {
        wakeup.notified().await;
        let work = async {
            while let Some(job) = backend.with(State::next_closed_job) {
                if let Some(outcome) = on_worker(|| outlive_panic(|| job.run())).await {
                    backend.with(|state| state.show_closed(outcome));
                }
            }
        };
        let percent = || backend.with(|state| state.closed.percent_done());
        backend.with_progress("Checking the workspace".into(), percent, work).await;
    }
}
