//! No request and no command recurses over a formula, however deep it is.
//!
//! The binary gets a small stack, on which a frame of a few words for each level would not fit.

#[path = "../lsp/client/mod.rs"]
pub mod client;
mod commands;
#[allow(dead_code)]
#[path = "../cli/folder.rs"]
mod folder;
mod models;
mod requests;

const DEPTH: usize = 5_000;
const STACK_KIB: usize = 400;
/// Enough for every engine to start on these small arenas.
const MAX_STATES: usize = 20_000;

/// A line of shell that limits the stack of the main thread, and of all others.
fn small_stack() -> String {
    format!("ulimit -s {STACK_KIB}; export RUST_MIN_STACK={}", STACK_KIB << 10)
}
