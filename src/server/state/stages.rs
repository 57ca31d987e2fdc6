//! Publishes an open document's diagnostics: what is known at once, then classes, then verdicts.

use std::sync::{Arc, mpsc};
use std::time::Duration;

use lsp_types::Url;

use super::documents::Document;
use super::{State, spawn_if_idle};
use crate::analysis::File;
use crate::behavior::Budget;
use crate::server::backend::Backend;
use crate::server::diagnostics::{Lack, Report};
use crate::server::effort::{in_turn, on_worker, only_known, outlive_panic};
use crate::server::uri::Address;
use crate::text::printable;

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
        self.show(address, report, backend);
        Some(is_same_text)
    }

    /// Publishes a report on the current revision, unless it is no news, and starts what it lacks.
    fn show(&mut self, address: &Address, report: Report, backend: &Backend) -> Option<()> {
        let document = self.documents.get(address)?;
        let version = document.version;
        let is_shown = |shown: &Shown| shown.version == version && shown.report.reads_as(&report);
        if !document.shown.as_ref().is_some_and(is_shown) {
            self.publisher().publish(&document.uri, Some(version), &report);
        }
        let document = self.documents.get_mut(address)?;
        let revision = document.revision.as_mut()?;
        let (backend, address) = (backend.clone(), address.clone());
        match report.lack {
            Some(Lack::Classes) => {
                spawn_if_idle(&mut document.classifier, publish_classes(backend, address))
            }
            Some(Lack::Verdicts) => {
                let (file, effort) = (Arc::clone(&report.file), Arc::clone(&document.effort));
                let (budget, lease) = effort.budget(self.settings.max_states);
                revision.hold(lease);
                let title = title("Checking the merges of", &file);
                let work = in_turn(move || Report::supplying(Lack::Verdicts, file, &budget));
                let id = revision.id;
                revision.judge.spawn(async move {
                    if let Some(report) =
                        backend.with_progress(title, || effort.percent(), work).await
                    {
                        backend.with(|state| state.show_if_current(&address, id, report, &backend));
                    }
                });
            }
            None => {}
        }
        document.splices.clear();
        document.shown = Some(Shown { revision: revision.id, version, report });
        Some(())
    }

    fn show_if_current(
        &mut self,
        address: &Address,
        revision: u64,
        report: Report,
        backend: &Backend,
    ) {
        if self.revision_mut(revision).is_some() {
            self.show(address, report, backend);
        }
    }

    /// Whether the document is large, and its diagnostics still lack classes or verdicts.
    pub(in crate::server) fn is_catching_up(&mut self, uri: &Url) -> Option<bool> {
        let document = self.current(&Address::of(uri))?;
        let revision = document.revision.as_ref()?;
        let is_complete =
            |shown: &Shown| shown.revision == revision.id && shown.report.lack.is_none();
        Some(!is_small(&revision.file) && !document.shown.as_ref().is_some_and(is_complete))
    }

    /// The revision on screen, with its file and its budget, if it lacks classes.
    fn unclassified(&self, address: &Address) -> Option<(u64, Arc<File>, Budget)> {
        let document = self.documents.get(address)?;
        let Shown { revision, report, .. } = document.shown.as_ref()?;
        (report.lack == Some(Lack::Classes) && document.revision.as_ref()?.id == *revision)
            .then(|| (*revision, Arc::clone(&report.file), only_known(self.settings.max_states)))
    }
}

impl Document {
    fn first_report(&self, max_states: usize) -> Option<Report> {
        let file = Arc::clone(&self.revision.as_ref()?.file);
        let is_small = is_small(&file);
        if !is_small && !file.has_classes() {
            let previous = self.shown.as_ref().map(|shown| &shown.report);
            return Some(Report::at_once(file, previous, &self.splices));
        }
        let report = Report::supplying(Lack::Classes, Arc::clone(&file), &only_known(max_states));
        if !is_small || report.lack.is_none() {
            return Some(report);
        }
        // On a worker, because a verdict may have to wait for another thread that computes it.
        let (budget, _lease) = self.effort.budget(max_states);
        let (sender, receiver) = mpsc::sync_channel(1);
        tokio::task::spawn_blocking(move || {
            sender.send(Report::supplying(Lack::Verdicts, file, &budget)).ok()
        });
        Some(receiver.recv_timeout(VERDICT_GRACE).unwrap_or(report))
    }
}

/// Classes cannot be cancelled, so only those of the latest revision are begun: typing piles up no work.
async fn publish_classes(backend: Backend, address: Address) {
    while let Some((revision, file, budget)) = backend.with(|state| state.unclassified(&address)) {
        let title = title("Finding the classes of", &file);
        let work = on_worker(move || Report::supplying(Lack::Classes, file, &budget));
        let report = backend.with_progress(title, || 0, work).await;
        backend.with(|state| state.show_if_current(&address, revision, report, &backend));
    }
}

fn is_small(file: &File) -> bool {
    let mut modules = file.imported_modules().chain([&**file]);
    modules.all(|module| module.text().len_bytes() <= SMALL_FILE_BYTES)
}

fn title(activity: &str, file: &File) -> String {
    let name = file.path().file_name().unwrap_or_default().to_string_lossy();
    format!("{activity} {}", printable(&name))
}
