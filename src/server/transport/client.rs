//! Messages to the editor.
//!
//! This stands in for `tower_lsp::Client`, which copies every message into a `serde_json::Value`,
//! and panics when a reply arrives for a request that nobody waits for any more.

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, AtomicI64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use lsp_types::notification::{Notification, ShowMessage};
use lsp_types::{MessageType, ShowMessageParams};
use rustc_hash::FxHashMap;
use serde::Serialize;
use serde_json::Value;
use tokio::sync::oneshot;
use tower_lsp::jsonrpc::{Error, Id};

/// Writes whole messages to standard output, from any thread.
#[derive(Clone, Default)]
pub(crate) struct Client(Arc<Connection>);

#[derive(Default)]
struct Connection {
    last_id: AtomicI64,
    awaited: Mutex<FxHashMap<i64, oneshot::Sender<Value>>>,
    broken: AtomicBool,
}

#[derive(Serialize)]
struct Message<'a, T> {
    jsonrpc: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<&'a Id>,
    #[serde(skip_serializing_if = "Option::is_none")]
    method: Option<&'a str>,
    #[serde(flatten)]
    content: Option<Content<T>>,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Content<T> {
    Params(T),
    Result(T),
    Error(Error),
}

impl Client {
    pub fn notify<N: Notification>(&self, params: &N::Params) {
        self.notify_with(N::METHOD, params);
    }

    /// Sends a notification whose parameters are borrowed, or already serialized.
    pub fn notify_with(&self, method: &str, params: impl Serialize) {
        self.send(None, Some(method), Some(Content::Params(params)));
    }

    pub fn show(&self, typ: MessageType, message: impl Display) {
        let message = message.to_string();
        self.notify::<ShowMessage>(&ShowMessageParams { typ, message });
    }

    /// Sends a request at once. The receiver, which may be dropped, fails if the editor refuses.
    pub fn request<R: lsp_types::request::Request>(
        &self,
        params: &R::Params,
    ) -> oneshot::Receiver<Value> {
        let id = self.0.last_id.fetch_add(1, Ordering::Relaxed) + 1;
        let (sender, receiver) = oneshot::channel();
        let mut awaited = lock(&self.0.awaited);
        awaited.retain(|_, sender| !sender.is_closed());
        awaited.insert(id, sender);
        drop(awaited);
        // JSON-RPC forbids `"params": null`, which is how `()` would be written.
        let content = (size_of::<R::Params>() > 0).then_some(Content::Params(params));
        self.send(Some(&Id::Number(id)), Some(R::METHOD), content);
        receiver
    }

    /// Hands the editor's reply to whoever still waits for it.
    pub fn receive_reply(&self, id: i64, result: Option<Value>) {
        if let (Some(sender), Some(result)) = (lock(&self.0.awaited).remove(&id), result) {
            sender.send(result).ok();
        }
    }

    pub fn respond(&self, id: &Id, result: impl Serialize) {
        self.send(Some(id), None, Some(Content::Result(result)));
    }

    pub fn refuse(&self, id: &Id, error: Error) {
        self.send(Some(id), None, Some(Content::<()>::Error(error)));
    }

    /// Whether the editor has closed its end of standard output.
    pub fn is_gone(&self) -> bool {
        self.0.broken.load(Ordering::Relaxed)
    }

    fn send<T: Serialize>(
        &self,
        id: Option<&Id>,
        method: Option<&str>,
        content: Option<Content<T>>,
    ) {
        let message = Message { jsonrpc: "2.0", id, method, content };
        match serde_json::to_vec(&message) {
            Ok(body) if write_frame(&body).is_ok() => {}
            Ok(_) => self.0.broken.store(true, Ordering::Relaxed),
            Err(error) => log(format_args!("cannot serialize a message: {error}")),
        }
    }
}

fn write_frame(body: &[u8]) -> io::Result<()> {
    let header = format!("Content-Length: {}\r\n\r\n", body.len());
    let mut output = io::stdout().lock();
    output.write_all(header.as_bytes())?;
    output.write_all(body)?;
    output.flush()
}

/// Writes a line to standard error, which editors keep as the server's log.
pub(crate) fn log(message: impl Display) {
    // Unlike `eprintln!`, this survives a closed pipe.
    writeln!(io::stderr(), "arena: {message}").ok();
}

/// Locks a mutex even if a handler panicked while it held it: the server outlives a panic.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
