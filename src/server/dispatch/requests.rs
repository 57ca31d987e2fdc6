//! The ways in which a request reads the state.
//!
//! Each takes its snapshot before it first waits, so that it sees exactly the messages before it.
//! Its handler then runs on a worker, which also writes the JSON. An unknown document gets `null`.

use std::sync::Arc;

use lsp_types::Url;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use serde_json::value::{RawValue, to_raw_value};
use tokio::sync::OwnedMutexGuard;

use crate::analysis::Effort;
use crate::behavior::{Budget, Cancelled};
use crate::server::features::decorations::Drawn;
use crate::server::snapshot::{Snapshot, View};
use crate::server::state::{Decoration, Scan, Server, State};
use crate::server::transport::{Error, Result, failure, outdated};
use crate::server::work::workers::on_worker;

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
        let (input, guard) = self.queued_input().await?;
        on_worker(move || {
            let _guard = guard;
            to_json(input.map(|(doc, params)| handler(&doc, params)))
        })
        .await
    }

    async fn queued_input<P: Params>(
        &self,
    ) -> Result<(Option<(Snapshot, P)>, OwnedMutexGuard<()>)> {
        let queue = self.server.with(|state| state.queue(self.method));
        let input = async { Ok((self.input().await?, Arc::clone(&queue).lock_owned().await)) };
        match Arc::clone(&queue).try_lock_owned() {
            Ok(guard) => Ok((self.input().await?, guard)),
            Err(_) => self.server.unless_edited(Some(&self.uri()?), input).await,
        }
    }

    /// Like [`Self::read_queued`], for what shows the results of checks. If those take more than a
    /// brief wait, or lag behind a large file, the editor is told to ask again when they are done.
    pub async fn read_decorations<P: Params, T: Serialize + 'static>(
        &self,
        decoration: Decoration,
        handler: fn(&Snapshot, &P, Effort<'_>) -> Drawn<T>,
    ) -> Result<Json> {
        let lags = self.verdicts_lag()?;
        let (Some((doc, params)), guard) = self.queued_input::<P>().await? else {
            return to_json(());
        };
        let (json, unfinished) = on_worker(move || {
            let _guard = guard;
            let Drawn { items, is_pending } = handler(&doc, &params, doc.cached());
            (to_json(items), is_pending.then_some((doc, params)))
        })
        .await;
        let Some((doc, params)) = unfinished else { return json };
        let answer =
            move |doc: &Snapshot, effort: Effort<'_>| to_json(handler(doc, &params, effort).items);
        self.answer_briefly(doc, answer, lags.then_some(json), Some(decoration)).await
    }

    /// Like [`Self::read_with_brief_wait`], but waits for no verdict of a large file that was just
    /// edited: those are on their way, and the rest of the answer should not be late.
    pub async fn read_unless_verdicts_lag<P: Params, T: Serialize>(
        &self,
        handler: impl Fn(&Snapshot, &P, Effort<'_>) -> T + Send + Sync + 'static,
    ) -> Result<Json> {
        if self.verdicts_lag()? {
            self.read(move |doc, params| handler(doc, &params, doc.cached())).await
        } else {
            self.read_with_brief_wait(handler).await
        }
    }

    fn verdicts_lag(&self) -> Result<bool> {
        let uri = self.uri()?;
        Ok(self.server.with(|state| state.is_catching_up(&uri)) == Some(true))
    }

    pub async fn read_with_brief_wait<P: Params, T: Serialize>(
        &self,
        handler: impl Fn(&Snapshot, &P, Effort<'_>) -> T + Send + Sync + 'static,
    ) -> Result<Json> {
        let Some((doc, params)) = self.input::<P>().await? else { return to_json(()) };
        let answer =
            move |doc: &Snapshot, effort: Effort<'_>| to_json(handler(doc, &params, effort));
        self.answer_briefly(doc, answer, None, None).await
    }

    /// Waits briefly for the checks that `answer` asks for, unless there is a reply `at_hand`. After
    /// that it answers from the cache, and lets them finish for the next request. An edit stops them.
    async fn answer_briefly(
        &self,
        doc: Snapshot,
        answer: impl Fn(&Snapshot, Effort<'_>) -> Result<Json> + Send + Sync + 'static,
        at_hand: Option<Result<Json>>,
        then_refresh: Option<Decoration>,
    ) -> Result<Json> {
        let (work, revision) = (Arc::clone(&doc.work), doc.revision);
        let (budget, cancel) = self.server.budget_for(&doc);
        let answer = Arc::new(move |budget: Option<&Budget>| {
            answer(&doc, budget.map_or(doc.cached(), Effort::Compute))
        });
        let full_answer = Arc::clone(&answer);
        let mut full_answer = Box::pin(on_worker(move || full_answer(Some(&budget))));
        if at_hand.is_none() {
            tokio::select! {
                biased;
                json = &mut full_answer => return json,
                () = work.brief_wait() => {}
            }
        }
        let server = self.server.clone();
        let rest = async move {
            let _cancel = cancel;
            full_answer.await.ok();
            server.with(|state| state.refresh(then_refresh.as_slice()));
        };
        self.server.with(|state| state.let_finish(revision, self.method, rest));
        match at_hand {
            Some(json) => json,
            None => on_worker(move || answer(None)).await,
        }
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
