//! The start of a session, and the editor's configuration.

use lsp_types::request::{RegisterCapability, WorkspaceConfiguration};
use lsp_types::*;
use serde::Deserialize;
use serde_json::Value;
use tokio::task::JoinSet;

use super::backend::Backend;
use super::capabilities::Editor;
use super::settings::{SECTION, Settings};
use super::transport::exit_with;
use super::uri::Folder;

impl Backend {
    /// `params` are those of `initialize`, of which any may be missing or unknown to us.
    pub(super) fn greet(&self, params: &Value) -> InitializeResult {
        let param = |name| params.get(name).unwrap_or_default();
        if let Ok(id) = i32::deserialize(param("processId")) {
            exit_with(id);
        }
        let folder = |uri: &Value| Folder::of(&Url::deserialize(uri).ok()?);
        let listed = param("workspaceFolders").as_array().into_iter().flatten();
        let mut folders: Vec<_> = listed.filter_map(|listed| folder(listed.get("uri")?)).collect();
        if folders.is_empty() {
            folders.extend(folder(param("rootUri")));
        }
        let editor = Editor::new(param("capabilities"));
        self.with(|state| {
            state.initialize(editor, param("initializationOptions"));
            state.change_folders(&[], folders);
        });
        let info =
            ServerInfo { name: "arena".into(), version: Some(env!("CARGO_PKG_VERSION").into()) };
        InitializeResult { capabilities: editor.offer(), server_info: Some(info) }
    }

    pub(super) fn start(&self) {
        let editor = self.editor();
        let registrations = editor.registrations();
        if !registrations.is_empty() {
            self.client.request::<RegisterCapability>(&RegistrationParams { registrations });
        }
        if editor.configuration {
            self.ask_for_settings();
        }
        self.with(|state| state.start(self));
    }

    /// Some editors send their settings, and others only say that they have changed.
    pub(super) fn reconfigure(&self, sent: &Value) {
        self.with(|state| state.settings_request = JoinSet::new());
        if self.editor().configuration && !Settings::are_in(sent) {
            self.ask_for_settings();
        } else {
            self.with(|state| state.configure(sent));
        }
    }

    fn ask_for_settings(&self) {
        let items = vec![ConfigurationItem { scope_uri: None, section: Some(SECTION.into()) }];
        let reply = self.client.request::<WorkspaceConfiguration>(&ConfigurationParams { items });
        let backend = self.clone();
        let apply = async move {
            if let Some(section) = reply.await.unwrap_or_default().get(0) {
                backend.with(|state| state.configure(section));
                backend.settle();
            }
        };
        self.with(|state| state.settings_request.spawn(apply));
    }
}
