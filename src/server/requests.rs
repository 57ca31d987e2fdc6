//! The ways in which a request reads the state.
//!
//! Each takes its snapshot before it first waits, so that it sees exactly the messages before it.
//! Its handler then runs on a worker, which also writes the JSON. An unknown document gets `null`.

use std::sync::Arc;

use lsp_types::{MessageType, Url};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use serde_json::value::{RawValue, to_raw_value};

use super::snapshot::{Snapshot, View};
use super::state::{Scan, Server, State};
use super::transport::{Error, Result, failure, outdated};
use super::workers::on_worker;
use crate::analysis::Effort;
use crate::behavior::{Budget, Cancelled};

pub(super) type Json = Box<RawValue>;

pub(super) fn to_json(result: impl Serialize) -> Result<Json> {
    to_raw_value(&result).map_err(|error| failure(error.to_string()))
}

pub(super) trait Params: DeserializeOwned + Send + Sync + 'static {}
impl<P: DeserializeOwned + Send + Sync + 'static> Params for P {}

/// A request that has just arrived.
pub(super) struct Call<'a> {
    pub server: &'a Server,
    pub method: &'a str,
    pub params: Value,
}

impl Call<'_> {
    pub fn params<P: Params>(&self) -> Result<P> {
        P::deserialize(&self.params).map_err(|error| Error::invalid_params(error.to_string()))
    }

    /// The document that the request is about.
    pub fn uri(&self) -> Result<Url> {
        let owner = ["textDocument", "item"].iter().find_map(|key| self.params.get(key));
        Url::deserialize(owner.and_then(|owner| owner.get("uri")).unwrap_or_default())
            .map_err(|error| Error::invalid_params(format!("no document is named: {error}")))
    }

    async fn input<P: Params>(&self) -> Result<Option<(Snapshot, P)>> {
        let params = self.params()?;
        Ok(self.server.snapshot(&self.uri()?).await.map(|doc| (doc, params)))
    }

    pub async fn try_read<P: Params, T: Serialize>(
        &self,
        handler: impl FnOnce(&Snapshot, P) -> Result<T> + Send + 'static,
    ) -> Result<Json> {
        let Some((doc, params)) = self.input().await? else { return to_json(()) };
        on_worker(move || to_json(handler(&doc, params)?)).await
    }

    pub async fn read<P: Params, T: Serialize>(
        &self,
        handler: impl FnOnce(&Snapshot, P) -> T + Send + 'static,
    ) -> Result<Json> {
        self.try_read(|doc, params| Ok(handler(doc, params))).await
    }

    /// For a handler that needs more of the state than its document.
    pub async fn read_with<P: Params, X: Send + 'static, T: Serialize>(
        &self,
        more: fn(&State) -> X,
        handler: impl FnOnce(&Snapshot, P, X) -> T + Send + 'static,
    ) -> Result<Json> {
        let more = self.server.with(|state| more(state));
        self.read(|doc, params| handler(doc, params, more)).await
    }

    /// For a request that is about no one document.
    pub async fn read_workspace<P: Params, T: Serialize>(
        &self,
        scan: fn(&State) -> Scan,
        handler: impl FnOnce(&View, P, Scan) -> Result<T> + Send + 'static,
    ) -> Result<Json> {
        let params = self.params()?;
        let (view, scan) = self.server.with(|state| (state.view(), scan(state)));
        on_worker(move || to_json(handler(&view, params, scan)?)).await
    }

    /// For what editors ask about a whole document after each edit, and seldom cancel. Requests of
    /// one method run one at a time, and one whose text changed while it waited is dropped.
    pub async fn read_queued<P: Params, T: Serialize>(
        &self,
        handler: impl FnOnce(&Snapshot, P) -> T + Send + 'static,
    ) -> Result<Json> {
        let queue = self.server.with(|state| state.queue(self.method));
        let input = async { Ok((self.input().await?, Arc::clone(&queue).lock_owned().await)) };
        let (input, guard) = match Arc::clone(&queue).try_lock_owned() {
            Ok(guard) => (self.input().await?, guard),
            Err(_) => self.server.unless_edited(Some(&self.uri()?), input).await?,
        };
        on_worker(move || {
            let _guard = guard;
            to_json(input.map(|(doc, params)| handler(&doc, params)))
        })
        .await
    }

    /// Like [`Self::read_with_brief_wait`], but waits for no verdict of a large file that was just
    /// edited: those are on their way, and the rest of the answer should not be late.
    pub async fn read_unless_verdicts_lag<P: Params, T: Serialize>(
        &self,
        handler: impl Fn(&Snapshot, &P, Effort<'_>) -> T + Send + Sync + 'static,
    ) -> Result<Json> {
        let uri = self.uri()?;
        if self.server.with(|state| state.is_catching_up(&uri)) == Some(true) {
            self.read(move |doc, params| handler(doc, &params, doc.cached())).await
        } else {
            self.read_with_brief_wait(handler).await
        }
    }

    /// Waits briefly for the verdicts that `handler` asks for. After that it runs `handler` again
    /// with only those that are cached, and lets the others finish for the next request.
    pub async fn read_with_brief_wait<P: Params, T: Serialize>(
        &self,
        handler: impl Fn(&Snapshot, &P, Effort<'_>) -> T + Send + Sync + 'static,
    ) -> Result<Json> {
        let Some((doc, params)) = self.input::<P>().await? else { return to_json(()) };
        let (work, revision) = (Arc::clone(&doc.work), doc.revision);
        let (budget, cancel) = work.budget(doc.max_states);
        let answer = Arc::new(move |budget: Option<&Budget>| {
            to_json(handler(&doc, &params, budget.map_or(doc.cached(), Effort::Compute)))
        });
        let full_answer = Arc::clone(&answer);
        let mut full_answer = Box::pin(on_worker(move || full_answer(Some(&budget))));
        tokio::select! {
            biased;
            json = &mut full_answer => return json,
            () = work.brief_wait() => {}
        }
        let rest = async move {
            let _cancel = cancel;
            full_answer.await.ok();
        };
        self.server.with(|state| state.let_finish(revision, rest));
        on_worker(move || answer(None)).await
    }

    /// Waits as long as the budget allows, for what the user has asked for explicitly.
    pub async fn read_with_budget<P: Params, T: Serialize>(
        &self,
        handler: impl FnOnce(&Snapshot, P, &Budget) -> Result<T, Cancelled> + Send + 'static,
    ) -> Result<Json> {
        let Some((doc, params)) = self.input().await? else { return to_json(()) };
        let work = |doc: &Snapshot, budget: &Budget| {
            to_json(handler(doc, params, budget).map_err(|Cancelled| outdated())?)
        };
        self.server.with_budget(doc, work).await
    }
}

impl Server {
    /// The document as it is now. This waits only if an import has not been read yet.
    pub async fn snapshot(&self, uri: &Url) -> Option<Snapshot> {
        match self.with(|state| state.snapshot(uri))? {
            Ok(snapshot) => Some(snapshot),
            Err(read_imports) => on_worker(read_imports).await,
        }
    }

    /// Runs `work` with progress. An edit cancels it, and makes it fail as [`outdated`].
    pub async fn with_budget<T: Send + 'static>(
        &self,
        doc: Snapshot,
        work: impl FnOnce(&Snapshot, &Budget) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let counter = Arc::clone(&doc.work);
        let (budget, cancel) = counter.budget(doc.max_states);
        if let Some(revision) = doc.revision {
            self.with(|state| state.cancel_with(revision, cancel.clone()));
        }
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
