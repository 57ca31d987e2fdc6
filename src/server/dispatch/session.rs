//! The start of a session, and the editor's configuration.

use lsp_types::request::{RegisterCapability, WorkspaceConfiguration};
use lsp_types::*;
use serde::Deserialize;
use serde_json::{Value, json};
use tokio::task::JoinSet;

use super::offer;
use crate::server::background;
use crate::server::editor::capabilities::Editor;
use crate::server::editor::settings::{SECTION, Settings};
use crate::server::editor::uri::Folder;
use crate::server::state::{Server, State};
use crate::server::transport::exit_with;

/// `params` are those of `initialize`, of which any may be missing or unknown to us.
pub(super) fn initialize(state: &mut State, params: &Value) -> Value {
    let param = |name| params.get(name).unwrap_or_default();
    if let Ok(id) = i32::deserialize(param("processId")) {
        exit_with(id);
    }
    state.disk.folders = Folder::all_in(param("workspaceFolders")).collect();
    if state.disk.folders.is_empty() {
        state.disk.folders.extend(Folder::of(param("rootUri")));
    }
    let name = param("clientInfo").get("name").and_then(Value::as_str).unwrap_or_default();
    state.editor = Editor::new(name, param("capabilities"));
    state.configure(param("initializationOptions"));
    state.initial_settings = state.settings;
    json!({
        "capabilities": offer::capabilities(&state.editor),
        "serverInfo": { "name": "arena", "version": env!("CARGO_PKG_VERSION") },
    })
}

pub(super) fn start(state: &mut State, server: &Server) {
    let registrations = offer::registrations(&state.editor);
    if !registrations.is_empty() {
        state.client.request::<RegisterCapability>(&RegistrationParams { registrations });
    }
    if state.editor.configuration {
        ask_for_settings(state, server.clone());
    }
    if state.tasks.is_empty() {
        state.tasks.spawn(background::poll_disk(server.clone()));
        state.tasks.spawn(background::check_closed_files(server.clone()));
    }
}

/// Some editors send their settings, and others only say that they have changed.
pub(super) fn reconfigure(state: &mut State, server: &Server, sent: &Value) {
    state.settings_request = JoinSet::new();
    if state.editor.configuration && !Settings::are_in(sent) {
        ask_for_settings(state, server.clone());
    } else {
        state.configure(sent);
    }
}

fn ask_for_settings(state: &mut State, server: Server) {
    let items = vec![ConfigurationItem { scope_uri: None, section: Some(SECTION.into()) }];
    let reply = state.client.request::<WorkspaceConfiguration>(&ConfigurationParams { items });
    state.settings_request.spawn(async move {
        if let Some(section) = reply.await.unwrap_or_default().get(0) {
            server.with(|state| state.configure(section));
            background::publish_changes(&server);
        }
    });
}
