//! Ties a request's work to the text that it was asked about.

use std::sync::Arc;

use lsp_types::{MessageType, Url};

use crate::behavior::Budget;
use crate::server::snapshot::Snapshot;
use crate::server::state::Server;
use crate::server::transport::{Result, outdated};
use crate::server::work::cancellation::CancelOnDrop;
use crate::server::work::workers::on_worker;

impl Server {
    /// The document as it is now. This waits only if an import has not been read yet.
    pub async fn snapshot(&self, uri: &Url) -> Option<Snapshot> {
        match self.with(|state| state.snapshot(uri))? {
            Ok(snapshot) => Some(snapshot),
            Err(read_imports) => on_worker(read_imports).await,
        }
    }

    /// A budget that an edit cancels.
    pub fn budget_for(&self, doc: &Snapshot) -> (Budget, CancelOnDrop) {
        let (budget, cancel) = doc.work.budget(doc.max_states);
        if let Some(revision) = doc.revision {
            self.with(|state| state.cancel_with(revision, cancel.clone()));
        }
        (budget, cancel)
    }

    /// Runs `work` with progress. An edit cancels it, and makes it fail as [`outdated`].
    pub async fn with_budget<T: Send + 'static>(
        &self,
        doc: Snapshot,
        work: impl FnOnce(&Snapshot, &Budget) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let counter = Arc::clone(&doc.work);
        let (budget, cancel) = self.budget_for(&doc);
        let work = on_worker(move || work(&doc, &budget));
        let result =
            self.with_progress("Exploring behavior".into(), move || counter.percent(), work).await;
        if cancel.is_cancelled() { Err(outdated()) } else { result }
    }

    /// For what the user has asked for. Editors say nothing of a request that fails as outdated.
    pub fn report_outdated<T>(&self, answer: Result<T>) -> Result<T> {
        answer.inspect_err(|error| {
            if error.code == outdated().code {
                self.client.show(MessageType::WARNING, &error.message);
            }
        })
    }

    /// For an answer that holds edits to this document, or for `None` to any. It fails if the text
    /// changes meanwhile, since not every edit carries a version, and not every editor checks one.
    pub async fn unless_edited<T>(
        &self,
        uri: Option<&Url>,
        answer: impl Future<Output = Result<T>>,
    ) -> Result<T> {
        let last_change = || self.with(|state| state.last_change(uri));
        let before = last_change();
        let answer = answer.await?;
        if last_change() == before { Ok(answer) } else { Err(outdated()) }
    }
}
