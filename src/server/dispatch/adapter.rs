//! All that works around tower-lsp.
//!
//! Its `LspService` keeps the session's life cycle and cancels requests. Its `LanguageServer` trait
//! would also copy each result into a `serde_json::Value` on the loop, which for the tokens of a
//! large file holds up the next keystroke, and would drop a malformed notification without a word.
//! So all other messages pass through it inside an [`Envelope`], on their way to [`routes`].

use std::any::Any;
use std::panic::AssertUnwindSafe;

use futures::FutureExt;
use lsp_types::{InitializeParams, InitializeResult};
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Id, Request};
use tower_lsp::{LanguageServer, LspService};
use tower_service::Service;

use super::{routes, session};
use crate::server::state::{Server, State};
use crate::server::transport::{Error, Result, failure};

const REQUEST: &str = "request";
const NOTIFICATION: &str = "notification";

pub(super) struct Adapter(LspService<Server>);

#[derive(Deserialize)]
struct Envelope<I> {
    id: I,
    method: String,
    params: Value,
}

impl Adapter {
    pub fn new(server: Server) -> Self {
        // The socket is left unused, since `transport::Client` sends all messages.
        let (service, _socket) = LspService::build(|_| server)
            .custom_method(REQUEST, request)
            .custom_method(NOTIFICATION, notification)
            .finish();
        Self(service)
    }

    /// Handles a request, or without an `id` a notification, and sends the response.
    pub fn call(
        &mut self,
        id: Option<Id>,
        method: String,
        params: Value,
    ) -> impl Future<Output = ()> + use<> {
        let is_enveloped = !matches!(&*method, "initialize" | "shutdown" | "$/cancelRequest");
        let call = match &*method {
            // `lsp-types` refuses the whole request over one value newer than itself, so the
            // parameters travel as plain JSON, in the one field that may hold anything.
            "initialize" => Request::build(method)
                .params(json!({ "capabilities": {}, "initializationOptions": params })),
            // tower-lsp refuses the `null` or `{}` that editors send here.
            "shutdown" => Request::build(method),
            "$/cancelRequest" => Request::build(method).params(params),
            _ => Request::build(if id.is_some() { REQUEST } else { NOTIFICATION }).params(
                Value::from_iter([
                    ("id", json!(id)),
                    ("method", method.into()),
                    ("params", params),
                ]),
            ),
        };
        let call = id.clone().into_iter().fold(call, |call, id| call.id(id)).finish();
        let client = self.0.inner().client.clone();
        let handler = AssertUnwindSafe(self.0.call(call)).catch_unwind();
        async move {
            let (outcome, Some(id)) = (handler.await, id) else { return };
            match outcome.map(|response| Some(response.ok()??.into_parts().1)) {
                Ok(Some(Ok(_))) if is_enveloped => {}
                Ok(Some(Ok(result))) => client.respond(&id, result),
                Ok(Some(Err(error))) => client.refuse(&id, error),
                Ok(None) => client.refuse(&id, Error::method_not_found()),
                Err(panic) => client.refuse(&id, internal_error(&*panic)),
            }
        }
    }
}

/// Sends a result itself, and leaves an error to [`Adapter::call`].
async fn request(server: &Server, Envelope { id, method, params }: Envelope<Id>) -> Result<()> {
    server.client.respond(&id, routes::request(server, &method, params).await?);
    Ok(())
}

async fn notification(server: &Server, Envelope { id: (), method, params }: Envelope<()>) {
    server.with(|state| routes::notification(state, server, &method, &params));
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let params = params.initialization_options.unwrap_or_default();
        let result = self.with(|state| session::initialize(state, &params));
        serde_json::from_value(result).map_err(|error| failure(error.to_string()))
    }

    async fn shutdown(&self) -> Result<()> {
        self.with(|state| *state = State::new(self.client.clone()));
        Ok(())
    }
}

fn internal_error(panic: &(dyn Any + Send)) -> Error {
    let cause = panic.downcast_ref::<String>().map(String::as_str);
    let cause = cause.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic");
    Error { message: format!("internal error in Arena: {cause}").into(), ..Error::internal_error() }
}
