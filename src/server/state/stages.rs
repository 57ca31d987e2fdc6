//! Publishes an open document's diagnostics: what is known at once, then classes, then verdicts.

use std::sync::{Arc, mpsc};
use std::time::Duration;

use super::documents::Document;
use super::{State, spawn_if_idle};
use crate::analysis::File;
use crate::reduction::behavior::Budget;
use crate::server::backend::Backend;
use crate::server::diagnostics::{Lack, Report};
use crate::server::effort::{Effort, on_worker, only_known, outlive_panic};
use crate::server::uri::Address;

/// Up to this size, classes take so little time that the first publication has them.
const SMALL_FILE_BYTES: usize = 64 << 10;

/// The longest that a small file's first publication waits for its verdicts. Most arrive far
/// sooner, and then their text does not flicker.
const VERDICT_GRACE: Duration = Duration::from_millis(5);

/// What the editor shows.
pub(super) struct Shown {
    revision: u64,
    version: i32,
    pub(super) report: Report,
}

struct Job {
    revision: u64,
    file: Arc<File>,
    lack: Lack,
    budget: Budget,
    effort: Arc<Effort>,
}

impl State {
    /// Publishes for every document that a change has affected, the edited ones first.
    pub(in crate::server) fn settle(&mut self, backend: &Backend) {
        if !std::mem::take(&mut self.is_unsettled) {
            return;
        }
        let mut documents: Vec<_> = (self.documents.iter())
            .map(|(address, document)| (document.splices.is_empty(), address.clone()))
            .collect();
        documents.sort();
        let mut needs_refresh = false;
        for (_, address) in documents {
            needs_refresh |=
                outlive_panic(|| self.publish_first(&address, backend)) == Some(Some(true));
        }
        if needs_refresh {
            self.refresh_decorations();
        }
        self.closed.wake();
    }

    /// If there was anything to do, says whether its cause lay outside the document's own text.
    fn publish_first(&mut self, address: &Address, backend: &Backend) -> Option<bool> {
        let max_states = self.settings.max_states;
        let document = self.current(address)?;
        let revision = document.revision.as_ref()?.id;
        if document.shown.as_ref().is_some_and(|shown| shown.revision == revision) {
            return None;
        }
        let is_same_text =
            document.shown.as_ref().is_some_and(|old| old.version == document.version)
                && document.splices.is_empty();
        let report = document.first_report(max_states)?;
        if report.lack.is_some() {
            spawn_if_idle(
                &mut document.later_stages,
                publish_later(backend.clone(), address.clone()),
            );
        }
        self.show(address, revision, report);
        Some(is_same_text)
    }

    fn show(&mut self, address: &Address, revision: u64, report: Report) -> Option<()> {
        let document = self.documents.get(address)?;
        let version = document.version;
        let is_shown = |shown: &Shown| shown.version == version && shown.report.reads_as(&report);
        if !document.shown.as_ref().is_some_and(is_shown) {
            self.publisher().publish(&document.uri, Some(version), &report);
        }
        let document = self.documents.get_mut(address)?;
        document.splices.clear();
        document.shown = Some(Shown { revision, version, report });
        Some(())
    }

    fn next_job(&mut self, address: &Address) -> Option<Job> {
        let document = self.documents.get_mut(address)?;
        let shown = document.shown.as_ref()?;
        let revision =
            document.revision.as_mut().filter(|revision| revision.id == shown.revision)?;
        let lack = shown.report.lack?;
        let (budget, lease) = document.effort.budget(self.settings.max_states);
        revision.hold(lease);
        let effort = Arc::clone(&document.effort);
        Some(Job { revision: revision.id, file: Arc::clone(&revision.file), lack, budget, effort })
    }
}

impl Document {
    fn first_report(&mut self, max_states: usize) -> Option<Report> {
        let revision = self.revision.as_mut()?;
        let file = Arc::clone(&revision.file);
        let is_small = |text: &ropey::Rope| text.len_bytes() <= SMALL_FILE_BYTES;
        let is_small =
            is_small(file.text()) && file.imported_modules().all(|module| is_small(module.text()));
        if !is_small && !file.has_classes() {
            let previous = self.shown.as_ref().map(|shown| &shown.report);
            return Some(Report::at_once(file, previous, &self.splices));
        }
        let report = Report::supplying(Lack::Classes, Arc::clone(&file), &only_known(max_states));
        if !is_small || report.lack.is_none() {
            return Some(report);
        }
        // On a worker, because a verdict may have to wait for another thread that computes it.
        let (budget, lease) = self.effort.budget(max_states);
        revision.hold(lease);
        let (sender, receiver) = mpsc::sync_channel(1);
        tokio::task::spawn_blocking(move || {
            sender.send(Report::supplying(Lack::Verdicts, file, &budget)).ok()
        });
        Some(receiver.recv_timeout(VERDICT_GRACE).unwrap_or(report))
    }
}

/// Runs one job at a time, for the latest revision, so that typing piles up no work.
async fn publish_later(backend: Backend, address: Address) {
    while let Some(Job { revision, file, lack, budget, effort }) =
        backend.with(|state| state.next_job(&address))
    {
        let name = file.path().file_name().unwrap_or_default().display();
        let title = match lack {
            Lack::Classes => format!("Finding the classes of {name}"),
            Lack::Verdicts => format!("Checking the merges of {name}"),
        };
        let percent = || if lack == Lack::Verdicts { effort.percent() } else { 0 };
        let work = on_worker(move || Report::supplying(lack, file, &budget));
        let report = backend.with_progress(title, percent, work).await;
        backend.with(|state| {
            if state.revision_mut(revision).is_some() {
                state.show(&address, revision, report);
            }
        });
    }
}
