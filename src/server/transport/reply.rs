//! Lets a handler answer with JSON that a worker thread has already written.
//!
//! `tower-lsp` copies each result into a `serde_json::Value`, on the loop. For the tokens of a
//! large file that takes many times the memory of the text, and holds up the next keystroke.

use std::cell::Cell;

use serde_json::value::RawValue;

tokio::task_local! {
    static REPLY: Cell<Option<Box<RawValue>>>;
}

/// Makes `json` the result of the request being handled, in place of what its handler returns.
pub(in crate::server) fn reply_with(json: Box<RawValue>) {
    REPLY.with(|reply| reply.set(Some(json)));
}

/// Runs a handler, and returns its outcome with what it passed to [`reply_with`].
pub(super) async fn capture<T>(handler: impl Future<Output = T>) -> (T, Option<Box<RawValue>>) {
    let handled = async { (handler.await, REPLY.with(Cell::take)) };
    REPLY.scope(Cell::new(None), handled).await
}
