//! Tests of the real binary as a language server, over standard input and output.

pub mod client;

mod lifecycle;
#[cfg(target_os = "linux")]
mod usage;
