//! A language server and command line for networks of communicating state machines.
//!
//! Programs use Arena through its commands, their JSON output and the language server protocol.
//! The library therefore exports one function, which runs the command line.

mod analysis;
mod behavior;
mod cli;
mod files;
mod formats;
#[cfg(any(test, fuzzing))]
pub mod fuzz;
mod ide;
mod limits;
mod reduction;
mod report;
mod server;
mod syntax;
mod text;

pub use cli::run;
