//! What release 0.1.0 promised still holds: its files read as before, and its commands and its
//! server give the answers in `answers/`. The script `record` took those from the released binary.

mod answers;
#[path = "../lsp/client/mod.rs"]
pub mod client;
mod commands;
#[allow(dead_code)]
#[path = "../cli/folder.rs"]
mod folder;
mod server;

use std::ffi::OsString;
use std::process::ExitCode;

use serde_json::Value;

#[test]
fn the_library_exports_run() {
    // It takes any collection of arguments, and any iterator over them.
    let _: fn(Vec<OsString>) -> ExitCode = arena_lsp::run;
    let _: fn(std::env::ArgsOs) -> ExitCode = arena_lsp::run;
    let missing = ["arena", "classes", "/no/such/file.arena"].map(OsString::from);
    assert_eq!(arena_lsp::run(missing), ExitCode::from(2));
}

#[test]
fn the_vs_code_extension_keeps_its_settings_and_commands() {
    let manifest = include_str!("../../editors/vscode/package.json");
    let offered = &serde_json::from_str::<Value>(manifest).unwrap()["contributes"];
    for setting in ["arena.maxStates", "arena.server.path", "arena.trace.server"] {
        assert!(offered["configuration"]["properties"][setting].is_object(), "{setting}");
    }
    let commands = offered["commands"].as_array().unwrap();
    for name in
        ["showDiagram", "showWitness", "exportDiagram", "newExample", "restartServer", "showLog"]
    {
        assert!(commands.iter().any(|entry| entry["command"] == format!("arena.{name}")), "{name}");
    }
}
