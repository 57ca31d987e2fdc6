//! What each release promised still holds: its files read as before, and its commands and its
//! server give the answers in its folder. The script `record` took those from the released binary.

mod answers;
#[path = "../lsp/client/mod.rs"]
pub mod client;
mod commands;
mod editors;
mod first;
#[allow(dead_code)]
#[path = "../cli/folder.rs"]
mod folder;
mod release;
mod second;
mod server;

use std::ffi::OsString;
use std::process::ExitCode;

#[test]
fn the_library_exports_run() {
    // It takes any collection of arguments, and any iterator over them.
    let _: fn(Vec<OsString>) -> ExitCode = arena_lsp::run;
    let _: fn(std::env::ArgsOs) -> ExitCode = arena_lsp::run;
    let missing = ["arena", "classes", "/no/such/file.arena"].map(OsString::from);
    assert_eq!(arena_lsp::run(missing), ExitCode::from(2));
}
