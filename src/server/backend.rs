//! The handle to the server's state, and the ways in which a request reads it.
//!
//! Each `read` takes its snapshot before it first waits, so that it sees exactly the messages
//! before it. It then computes and serializes on a worker thread, and sets the reply itself: its
//! own result is `Ok(None)` or an error. Its type only checks the answer against the protocol.

use std::sync::{Arc, Mutex};

use lsp_types::notification::{DidChangeTextDocument, Notification};
use lsp_types::{DidChangeTextDocumentParams, Url};
use serde::{Deserialize, Serialize};
use serde_json::value::{RawValue, to_raw_value};
use tower_lsp::jsonrpc::{Error, ErrorCode, Request, Result};

use super::capabilities::Editor;
use super::client::{Client, lock};
use super::effort::{Turn, on_worker, only_known};
use super::snapshot::Snapshot;
use super::state::State;
use super::transport::reply_with;
use crate::behavior::Budget;

#[derive(Clone)]
pub(super) struct Backend {
    pub(super) client: Client,
    state: Arc<Mutex<State>>,
}

impl Backend {
    pub(super) fn new(client: Client) -> Self {
        Self { state: Arc::new(Mutex::new(State::new(client.clone()))), client }
    }

    pub(super) fn with<T>(&self, access: impl FnOnce(&mut State) -> T) -> T {
        access(&mut lock(&self.state))
    }

    pub(super) fn editor(&self) -> Editor {
        self.with(|state| state.editor)
    }

    /// Brings the diagnostics up to date, once for a whole burst of messages.
    pub(super) fn settle(&self) {
        self.with(|state| state.settle(self));
    }

    /// Catches a malformed change, which `tower-lsp` would drop without a word.
    pub(super) fn inspect(&self, request: &Request) -> Option<()> {
        let params =
            request.params().filter(|_| request.method() == DidChangeTextDocument::METHOD)?;
        let error = DidChangeTextDocumentParams::deserialize(params).err()?;
        let uri = Url::deserialize(params.pointer("/textDocument/uri")?).ok()?;
        self.with(|state| state.lose_track_of(&uri, &error.to_string()));
        Some(())
    }

    /// Answers a request that needs no verdict. An unknown document gets `null`.
    pub(super) async fn read<T: Serialize>(
        &self,
        uri: &Url,
        answer: impl FnOnce(&Snapshot) -> Result<Option<T>> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(snapshot) = self.with(|state| state.snapshot(uri)) else { return Ok(None) };
        compute(move || answer(&snapshot)).await
    }

    /// For what editors ask about a whole document after each edit, and seldom cancel. Requests
    /// that share a `turn` run one at a time, and one whose text changed while it waited is dropped.
    pub(super) async fn read_in_turn<T: Serialize>(
        &self,
        turn: &'static Turn,
        uri: &Url,
        answer: impl FnOnce(&Snapshot) -> T + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(snapshot) = self.with(|state| state.snapshot(uri)) else { return Ok(None) };
        let turn = match turn.try_lock() {
            Ok(turn) => turn,
            Err(_) => self.unless_edited(Some(uri), async { Ok(turn.lock().await) }).await?,
        };
        compute(move || {
            let _turn = turn;
            Ok(Some(answer(&snapshot)))
        })
        .await
    }

    /// Like [`Self::read_briefly`], but waits for no verdict of a large file that was just edited:
    /// those are on their way, and the rest of the answer should not be late.
    pub(super) async fn read_promptly<T: Serialize>(
        &self,
        uri: &Url,
        answer: impl Fn(&Snapshot, &Budget) -> Result<Option<T>> + Send + Sync + 'static,
    ) -> Result<Option<T>> {
        if self.with(|state| state.is_catching_up(uri)) == Some(true) {
            self.read(uri, move |doc| answer(doc, &only_known(doc.max_states))).await
        } else {
            self.read_briefly(uri, answer).await
        }
    }

    /// Waits briefly for the verdicts that `answer` asks for. After that it runs `answer` again
    /// with only those that are known, and lets the others finish for the next request.
    pub(super) async fn read_briefly<T: Serialize>(
        &self,
        uri: &Url,
        answer: impl Fn(&Snapshot, &Budget) -> Result<Option<T>> + Send + Sync + 'static,
    ) -> Result<Option<T>> {
        let Some(snapshot) = self.with(|state| state.snapshot(uri)) else { return Ok(None) };
        let (snapshot, answer) = (Arc::new(snapshot), Arc::new(answer));
        let attempt = |budget| {
            let (snapshot, answer) = (Arc::clone(&snapshot), Arc::clone(&answer));
            on_worker(move || serialize(answer(&snapshot, &budget)))
        };
        let (budget, lease) = snapshot.effort.budget(snapshot.max_states);
        let mut full_answer = Box::pin(attempt(budget));
        tokio::select! {
            biased;
            json = &mut full_answer => return reply(json),
            () = snapshot.effort.brief_wait() => {}
        }
        let overtime = async move {
            let _lease = lease;
            full_answer.await.ok();
        };
        self.with(|state| state.let_finish(snapshot.revision, overtime));
        reply(attempt(only_known(snapshot.max_states)).await)
    }

    /// Waits as long as the budget allows, for what the user has asked for explicitly.
    pub(super) async fn read_patiently<T: Serialize>(
        &self,
        uri: &Url,
        answer: impl FnOnce(&Snapshot, &Budget) -> Result<Option<T>> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(snapshot) = self.with(|state| state.snapshot(uri)) else { return Ok(None) };
        reply(
            self.patiently(snapshot, |snapshot, budget| serialize(answer(snapshot, budget))).await,
        )
    }

    /// Runs `work` with progress. An edit cancels it, and makes it fail as [`outdated`].
    pub(super) async fn patiently<T: Send + 'static>(
        &self,
        snapshot: Snapshot,
        work: impl FnOnce(&Snapshot, &Budget) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let effort = Arc::clone(&snapshot.effort);
        let (budget, lease) = effort.budget(snapshot.max_states);
        self.with(|state| state.tie_to(snapshot.revision, &lease));
        let work = on_worker(move || work(&snapshot, &budget));
        let result =
            self.with_progress("Exploring behavior".into(), || effort.percent(), work).await;
        if lease.has_ended() { Err(outdated()) } else { result }
    }

    /// For an answer that holds edits to this document, or for `None` to any. It fails if the text
    /// changes meanwhile, since not every edit carries a version, and not every editor checks one.
    pub(super) async fn unless_edited<T>(
        &self,
        uri: Option<&Url>,
        answer: impl Future<Output = Result<T>>,
    ) -> Result<T> {
        let last_change = || self.with(|state| state.last_change(uri));
        let before = last_change();
        let answer = answer.await?;
        if last_change() == before { Ok(answer) } else { Err(outdated()) }
    }

    /// Lets tests show that the server outlives a panic.
    #[cfg(debug_assertions)]
    pub(super) async fn panic(
        &self,
        params: lsp_types::TextDocumentIdentifier,
    ) -> Result<Option<()>> {
        self.read(&params.uri, |_| panic!("on a worker")).await.map(|_: Option<()>| ())?;
        self.with(|_| panic!("on the loop"))
    }
}

/// Answers a request on a worker thread.
pub(super) async fn compute<T: Serialize>(
    answer: impl FnOnce() -> Result<Option<T>> + Send + 'static,
) -> Result<Option<T>> {
    reply(on_worker(|| serialize(answer())).await)
}

fn serialize(answer: Result<impl Serialize>) -> Result<Box<RawValue>> {
    to_raw_value(&answer?).map_err(|error| failure(error.to_string()))
}

fn reply<T>(json: Result<Box<RawValue>>) -> Result<Option<T>> {
    reply_with(json?);
    Ok(None)
}

/// A well-formed request that cannot be done, with a reason for the user.
pub(super) fn failure(message: String) -> Error {
    const REQUEST_FAILED: i64 = -32803;
    Error { code: ErrorCode::ServerError(REQUEST_FAILED), message: message.into(), data: None }
}

pub(super) fn outdated() -> Error {
    let message = "The model has changed in the meantime. Please try again.".into();
    Error { message, ..Error::content_modified() }
}
