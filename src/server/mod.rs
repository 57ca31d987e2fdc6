//! The language server: the only layer that knows the protocol, URIs and position encodings.
//!
//! One loop ([`transport`]) applies every message in order to the server's state. Requests take
//! a snapshot there and compute on worker threads, so that typing never waits for them.

#![cfg_attr(not(test), deny(clippy::unwrap_used, clippy::expect_used, clippy::indexing_slicing))]

mod backend;
mod capabilities;
mod client;
mod diagnostics;
mod effort;
mod extensions;
mod features;
mod methods;
mod positions;
mod progress;
mod session;
mod settings;
mod snapshot;
mod state;
mod transport;
mod uri;

use std::process::ExitCode;

use tower_lsp::LspService;

use backend::Backend;
use client::Client;

/// Serves one client on standard input and output. Succeeds if the client asked to shut down.
pub(crate) fn run() -> ExitCode {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build();
    let runtime = match runtime {
        Ok(runtime) => runtime,
        Err(error) => {
            client::log(format_args!("cannot start the server: {error}"));
            return ExitCode::FAILURE;
        }
    };
    let client = Client::default();
    let builder = LspService::build(|_| Backend::new(client.clone()));
    let builder = extensions::register(builder);
    #[cfg(debug_assertions)]
    let builder = builder.custom_method("$/panic", Backend::panic);
    // The socket is left unused: see `Client`.
    let (service, _socket) = builder.finish();
    let code = runtime.block_on(transport::serve(service, client));
    // Work that is still running has nobody left to answer.
    runtime.shutdown_background();
    ExitCode::from(code)
}
