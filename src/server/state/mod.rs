//! Everything that changes. Only the loop's thread touches it, and never across an `.await`.

mod closed;
mod disk;
mod documents;
mod stages;
mod survey;

use std::collections::BTreeMap;

use lsp_types::request::{CodeLensRefresh, InlayHintRefreshRequest, SemanticTokensRefresh};
use tokio::task::JoinSet;

use super::backend::Backend;
use super::capabilities::Editor;
use super::client::Client;
use super::diagnostics::Publisher;
use super::settings::Settings;
use super::snapshot::View;
use super::uri::{Address, Buffer, Directory};
use crate::analysis::Workspace;
use closed::ClosedFiles;
use disk::Disk;
use documents::Document;
pub(super) use survey::Survey;

#[derive(Default)]
pub(super) struct State {
    client: Client,
    pub(super) editor: Editor,
    /// From `initializationOptions`, for whatever the editor's configuration leaves out.
    initial_settings: Settings,
    settings: Settings,
    /// Awaits the editor's configuration. A newer one makes the answer obsolete.
    pub(super) settings_request: JoinSet<()>,
    workspace: Workspace,
    documents: BTreeMap<Address, Document>,
    closed: ClosedFiles,
    disk: Disk,
    last_revision: u64,
    /// Counts the changes to open buffers.
    changes: u64,
    /// Whether anything changed after the diagnostics were last brought up to date.
    is_unsettled: bool,
    /// Dropping the state ends them.
    tasks: JoinSet<()>,
}

impl State {
    pub(super) fn new(client: Client) -> Self {
        Self { client, ..Self::default() }
    }

    pub(super) fn initialize(&mut self, editor: Editor, options: &serde_json::Value) {
        self.editor = editor;
        self.configure(options);
        self.initial_settings = self.settings;
    }

    /// Starts the work that no message asks for.
    pub(super) fn start(&mut self, backend: &Backend) {
        if self.tasks.is_empty() {
            self.tasks.spawn(disk::watch(backend.clone()));
            self.tasks.spawn(closed::check(backend.clone()));
        }
    }

    /// Takes the editor's configuration, or says why not.
    pub(super) fn configure(&mut self, json: &serde_json::Value) {
        let settings = match self.initial_settings.overridden_by(json) {
            Ok(settings) => settings,
            Err(message) => return self.client.show(lsp_types::MessageType::WARNING, message),
        };
        if std::mem::replace(&mut self.settings, settings) != settings {
            self.documents.values_mut().for_each(Document::invalidate);
            self.closed.invalidate_all();
            self.is_unsettled = true;
        }
    }

    pub(super) fn view(&self) -> View {
        let buffers = self.documents.values().map(|document| Buffer {
            path: document.path.clone(),
            uri: document.uri.clone(),
            version: document.version,
        });
        let directory =
            Directory { buffers: buffers.collect(), folders: self.disk.folders.clone() };
        View { editor: self.editor, directory }
    }

    fn publisher(&self) -> Publisher<'_> {
        Publisher { client: &self.client, view: self.view() }
    }

    /// Editors ask again by themselves only when the document's own text changes.
    fn refresh_decorations(&self) {
        if self.editor.code_lens_refresh {
            self.client.request::<CodeLensRefresh>(&());
        }
        if self.editor.inlay_hint_refresh {
            self.client.request::<InlayHintRefreshRequest>(&());
        }
        if self.editor.semantic_tokens_refresh {
            self.client.request::<SemanticTokensRefresh>(&());
        }
    }
}

fn spawn_if_idle(slot: &mut JoinSet<()>, task: impl Future<Output = ()> + Send + 'static) {
    while slot.try_join_next().is_some() {}
    if slot.is_empty() {
        slot.spawn(task);
    }
}
