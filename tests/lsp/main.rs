//! Tests of the real binary as a language server, over standard input and output.

pub mod client;
mod models;
#[cfg(target_os = "linux")]
mod usage;

mod actions;
mod diagnostics;
mod lifecycle;
mod sync;
mod uris;
mod verdicts;
mod workspace;
