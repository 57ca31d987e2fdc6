//! The language server: the only layer that knows the protocol, URIs and position encodings.
//!
//! One loop (in [`dispatch`]) applies every message in order to the server's [`state`]. Requests take
//! a snapshot there and compute on worker threads, so that typing never waits for them. Its
//! `routes` list them all.

#![cfg_attr(not(test), deny(clippy::unwrap_used, clippy::expect_used, clippy::indexing_slicing))]

mod background;
mod diagnostics;
mod dispatch;
mod editor;
mod extensions;
mod features;
mod positions;
mod snapshot;
mod state;
mod transport;
mod work;

pub(crate) use dispatch::run;
