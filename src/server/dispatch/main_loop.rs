//! The loop that applies the editor's messages, in place of `tower_lsp::Server`.
//!
//! A handler runs up to its first `.await` before the next message is looked at. Handlers change
//! the state, or take their snapshot, before that point, so messages take effect in order.

use std::process::ExitCode;
use std::sync::Arc;
use std::time::Duration;

use futures::FutureExt;
use lsp_types::MessageType;
use tokio::task::JoinSet;
use tower_lsp::jsonrpc::Id;

use super::adapter::Adapter;
use crate::server::background::publish_changes;
use crate::server::state::Server;
use crate::server::transport::{Client, Error, ExitStatus, Incoming, log, read_input};

/// Messages applied before diagnostics are published, however fast more of them arrive.
const MAX_BURST: usize = 256;

/// How long requests that are under way may delay a shutdown.
const FINISHING_TIME: Duration = Duration::from_secs(5);

/// Serves one client on standard input and output. Succeeds if the client asked to shut down.
pub(crate) fn run() -> ExitCode {
    let runtime = match tokio::runtime::Builder::new_current_thread().enable_time().build() {
        Ok(runtime) => runtime,
        Err(error) => {
            log(format_args!("cannot start the server: {error}"));
            return ExitCode::FAILURE;
        }
    };
    let status = Arc::default();
    runtime.block_on(serve(&status));
    // Work that is still running has nobody left to answer.
    runtime.shutdown_background();
    ExitCode::from(status.code())
}

/// Returns at `exit`, or at the end of input.
async fn serve(status: &Arc<ExitStatus>) {
    let client = Client::default();
    let server = Server::new(client.clone());
    let (mut adapter, mut requests) = (Adapter::new(server.clone()), JoinSet::new());
    let (mut inbox, mut burst) = (read_input(Arc::clone(status)), Vec::new());
    while !client.is_gone() && inbox.recv_many(&mut burst, MAX_BURST).await > 0 {
        for message in burst.drain(..) {
            match message {
                Incoming::Exit => return,
                Incoming::Call { id, method, params } => {
                    if method == "shutdown" {
                        publish_changes(&server);
                        finish(&mut requests).await;
                        status.note_shutdown();
                    }
                    let mut handler = Box::pin(adapter.call(id, method, params));
                    if handler.as_mut().now_or_never().is_none() {
                        while requests.try_join_next().is_some() {}
                        requests.spawn(handler);
                    }
                }
                Incoming::Reply { id, result } => client.receive_reply(id, result),
                Incoming::Malformed(id, error) => client.refuse(&id, error),
                Incoming::LostChange(message) => {
                    server.with(|state| state.note_lost_change(&message, "its message is damaged"));
                }
                Incoming::TooLarge(message) => {
                    client.show(MessageType::ERROR, format_args!("Arena: {message}."));
                    let error = Error { message: message.into(), ..Error::invalid_request() };
                    client.refuse(&Id::Null, error);
                }
            }
        }
        publish_changes(&server);
    }
    finish(&mut requests).await;
}

async fn finish(requests: &mut JoinSet<()>) {
    let all = async { while requests.join_next().await.is_some() {} };
    tokio::time::timeout(FINISHING_TIME, all).await.ok();
}
