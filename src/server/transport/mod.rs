//! JSON-RPC over standard input and output. Knows nothing of models.

mod client;
mod errors;
mod framing;
mod incoming;
mod lifetime;

pub(super) use client::{Client, lock, log};
pub(super) use errors::{Error, Result, failure, outdated};
pub(super) use incoming::{Incoming, read_input};
pub(super) use lifetime::{ExitStatus, exit_with};
