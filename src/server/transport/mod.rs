//! The loop around `LspService`, in place of `tower_lsp::Server`.
//!
//! A handler runs up to its first `.await` before the next message is looked at. Handlers change
//! the state, or take their snapshot, before that point, so messages take effect in order.

mod framing;
mod incoming;
mod lifetime;
mod reply;

use std::any::Any;
use std::io::{self, BufReader};
use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::thread;
use std::time::Duration;

use futures::FutureExt;
use lsp_types::MessageType;
use tokio::sync::mpsc;
use tokio::task::JoinSet;
use tower_lsp::LspService;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};
use tower_service::Service;

use super::backend::Backend;
use super::client::Client;
use crate::limits::MAX_MESSAGE_BYTES;

use framing::Frames;
use incoming::Incoming;
use lifetime::Farewell;
pub(super) use lifetime::exit_with;
pub(super) use reply::reply_with;

/// Messages applied before diagnostics are published, however fast more of them arrive.
const MAX_BURST: usize = 256;

/// How long requests that are under way may delay a shutdown.
const FINISHING_TIME: Duration = Duration::from_secs(5);

/// Serves until `exit` or the end of input, and returns the exit code.
pub(super) async fn serve(service: LspService<Backend>, client: Client) -> u8 {
    let farewell = Arc::new(Farewell::default());
    let mut inbox = read_input(Arc::clone(&farewell));
    let mut server = Server { service, client, farewell, requests: JoinSet::new() };
    let mut burst = Vec::new();
    while !server.client.is_gone() && inbox.recv_many(&mut burst, MAX_BURST).await > 0 {
        for message in burst.drain(..) {
            if is_call(&message, "exit") {
                return server.farewell.exit_code();
            }
            server.receive(message).await;
        }
        server.service.inner().settle();
    }
    server.finish_requests().await;
    server.farewell.exit_code()
}

/// Reads on a thread of its own, without bound: an editor that writes before it reads must not
/// block, and a read that never returns must not keep the process alive.
fn read_input(farewell: Arc<Farewell>) -> mpsc::UnboundedReceiver<Incoming> {
    let (sender, receiver) = mpsc::unbounded_channel();
    thread::spawn(move || {
        let input = BufReader::with_capacity(1 << 16, io::stdin());
        let mut frames = Frames::new(input, MAX_MESSAGE_BYTES);
        while let Ok(frame) = frames.read() {
            let Some(message) = Incoming::decode(frame) else { continue };
            let is_last = is_call(&message, "exit");
            if sender.send(message).is_err() || is_last {
                break;
            }
        }
        drop(sender);
        farewell.enforce()
    });
    receiver
}

fn is_call(message: &Incoming, method: &str) -> bool {
    matches!(message, Incoming::Call(request) if request.method() == method)
}

struct Server {
    service: LspService<Backend>,
    client: Client,
    farewell: Arc<Farewell>,
    requests: JoinSet<()>,
}

impl Server {
    async fn receive(&mut self, message: Incoming) {
        if is_call(&message, "shutdown") {
            self.service.inner().settle();
            self.finish_requests().await;
            self.farewell.note_shutdown();
        }
        match message {
            Incoming::Call(request) => self.call(request),
            Incoming::Reply { id, result } => self.client.receive_reply(id, result),
            Incoming::Malformed(id, error) => self.client.refuse(&id, error),
            Incoming::TooLarge(message) => {
                self.client.show(MessageType::ERROR, format_args!("Arena: {message}."));
                self.client.refuse(
                    &Id::Null,
                    Error { message: message.into(), ..Error::invalid_request() },
                );
            }
        }
    }

    fn call(&mut self, request: Request) {
        self.service.inner().inspect(&request);
        let id = request.id().cloned();
        let handler = AssertUnwindSafe(self.service.call(request)).catch_unwind();
        let client = self.client.clone();
        let mut answer = Box::pin(async move {
            let (outcome, serialized) = reply::capture(handler).await;
            let Some(id) = id else { return };
            let result = match outcome {
                Ok(Ok(Some(response))) => Response::into_parts(response).1,
                // `tower-lsp` leaves an unknown `$/` request without an answer.
                Ok(Ok(None) | Err(_)) => Err(Error::method_not_found()),
                Err(panic) => Err(internal_error(&*panic)),
            };
            match (result, serialized) {
                (Ok(_), Some(serialized)) => client.respond(&id, serialized),
                (Ok(result), None) => client.respond(&id, result),
                (Err(error), _) => client.refuse(&id, error),
            }
        });
        if answer.as_mut().now_or_never().is_none() {
            while self.requests.try_join_next().is_some() {}
            self.requests.spawn(answer);
        }
    }

    async fn finish_requests(&mut self) {
        let all = async { while self.requests.join_next().await.is_some() {} };
        tokio::time::timeout(FINISHING_TIME, all).await.ok();
    }
}

fn internal_error(panic: &(dyn Any + Send)) -> Error {
    let cause = panic.downcast_ref::<String>().map(String::as_str);
    let cause = cause.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic");
    Error { message: format!("internal error in Arena: {cause}").into(), ..Error::internal_error() }
}
