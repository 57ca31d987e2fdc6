//! The language server: the only layer that knows the protocol, URIs and position encodings.
//!
//! One loop ([`main_loop`]) applies every message in order to the server's [`state`]. Requests take
//! a snapshot there and compute on worker threads, so that typing never waits for them. [`routes`]
//! lists them all.

#![cfg_attr(not(test), deny(clippy::unwrap_used, clippy::expect_used, clippy::indexing_slicing))]

mod adapter;
mod background;
mod cancellation;
mod capabilities;
mod commands;
mod diagnostics;
mod extensions;
mod features;
mod main_loop;
mod offer;
mod positions;
mod progress;
mod requests;
mod routes;
mod session;
mod settings;
mod snapshot;
mod staleness;
mod state;
mod transport;
mod uri;
mod workers;

pub(crate) use main_loop::run;
