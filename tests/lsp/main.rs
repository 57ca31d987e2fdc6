//! Tests of the real binary as a language server, over standard input and output.

pub mod client;
mod models;

mod actions;
mod assertions;
mod diagnostics;
mod features;
mod in_step;
mod lenses;
mod lifecycle;
mod line_ends;
mod soak;
mod sync;
mod uris;
mod verdicts;
mod workspace;
