//! The state, and the handle by which tasks reach it.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::{Arc, Mutex};

use lsp_types::request::{CodeLensRefresh, InlayHintRefreshRequest, SemanticTokensRefresh};
use lsp_types::{MessageType, Url};
use serde_json::Value;
use tokio::task::JoinSet;

use super::closed_files::ClosedFiles;
use super::disk::Disk;
use super::document::Document;
use super::last_command::LastCommand;
use super::scan::Scan;
use crate::analysis::{File, Workspace};
use crate::files::RealFileSystem;
use crate::server::diagnostics::Publisher;
use crate::server::editor::capabilities::Editor;
use crate::server::editor::settings::Settings;
use crate::server::editor::uri::{Address, Buffer, Folder, UriMap};
use crate::server::snapshot::View;
use crate::server::transport::{Client, lock};

#[derive(Clone, Copy)]
pub(crate) enum Decoration {
    Lenses,
    Hints,
    Tokens,
}

#[derive(Clone)]
pub(crate) struct Server {
    pub client: Client,
    state: Arc<Mutex<State>>,
}

impl Server {
    pub fn new(client: Client) -> Self {
        Self { state: Arc::new(Mutex::new(State::new(client.clone()))), client }
    }

    pub fn with<T>(&self, access: impl FnOnce(&mut State) -> T) -> T {
        access(&mut lock(&self.state))
    }

    pub fn editor(&self) -> Editor {
        self.with(|state| state.editor)
    }
}

pub(crate) struct State {
    pub client: Client,
    pub editor: Editor,
    /// From `initializationOptions`, for whatever the editor's configuration leaves out.
    pub initial_settings: Settings,
    pub settings: Settings,
    /// Awaits the editor's configuration. A newer one makes the answer obsolete.
    pub settings_request: JoinSet<()>,
    pub workspace: Workspace,
    pub documents: BTreeMap<Address, Document>,
    pub closed: ClosedFiles,
    pub disk: Disk,
    pub last_command: LastCommand,
    pub(super) last_revision: u64,
    /// Counts the changes to open buffers.
    pub(super) changes: u64,
    /// Whether anything changed after the diagnostics were last brought up to date.
    pub needs_publishing: bool,
    queues: BTreeMap<String, Arc<tokio::sync::Mutex<()>>>,
    /// Dropping the state ends them.
    pub tasks: JoinSet<()>,
}

impl State {
    pub fn new(client: Client) -> Self {
        Self {
            client,
            editor: Editor::default(),
            initial_settings: Settings::default(),
            settings: Settings::default(),
            settings_request: JoinSet::new(),
            workspace: Workspace::new(Arc::new(RealFileSystem)),
            documents: BTreeMap::new(),
            closed: ClosedFiles::default(),
            disk: Disk::default(),
            last_command: LastCommand::default(),
            last_revision: 0,
            changes: 0,
            needs_publishing: false,
            queues: BTreeMap::new(),
            tasks: JoinSet::new(),
        }
    }

    /// Takes the editor's configuration, or says why not.
    pub fn configure(&mut self, json: &Value) {
        let settings = match self.initial_settings.overridden_by(json) {
            Ok(settings) => settings,
            Err(message) => return self.client.show(MessageType::WARNING, message),
        };
        if std::mem::replace(&mut self.settings, settings) != settings {
            self.documents.values_mut().for_each(|document| document.revision = None);
            self.closed.invalidate_where(|_| true);
            self.needs_publishing = true;
        }
    }

    pub fn change_folders(&mut self, removed: &Value, added: &Value) {
        for removed in Folder::all_in(removed) {
            self.disk.folders.retain(|folder| *folder != removed);
        }
        self.disk.folders.extend(Folder::all_in(added));
        self.disk.search_soon();
    }

    /// Takes the editor's word that a file or a folder has changed, come or gone.
    pub fn note_disk_event(&mut self, uri: &Url) {
        for path in self.disk.tracked_under(Address::of(uri).path()) {
            self.workspace.forget(&path);
            self.disk.read_again_soon(&path);
            self.closed.invalidate(&path);
            self.note_change(&path);
        }
        self.disk.search_soon();
    }

    pub fn note_change(&mut self, path: &Path) {
        self.needs_publishing = true;
        self.closed.invalidate_importers_of(path);
        // A revision without its file has nothing to compare with the next one.
        for document in self.documents.values_mut() {
            document.revision.take_if(|revision| revision.awaited().iter().any(|it| it == path));
        }
    }

    pub fn view(&self) -> View {
        let buffers = self.documents.values().map(|document| Buffer {
            path: document.path.clone(),
            uri: document.uri.clone(),
            version: document.version,
            lines: document.lines.clone(),
        });
        let uris = UriMap { buffers: buffers.collect(), folders: self.disk.folders.clone() };
        View::new(self.editor, uris)
    }

    pub fn publisher(&self) -> Publisher<'_> {
        Publisher { client: &self.client, view: self.view() }
    }

    /// The files that are analyzed already, for features that must not wait for the others.
    pub fn analyzed_files(&self) -> Vec<Arc<File>> {
        let open = self.documents.values().filter_map(|document| {
            document.file().or(document.shown.as_ref().map(|shown| &shown.report.file))
        });
        open.chain(self.closed.analyzed()).cloned().collect()
    }

    pub fn scan(&self) -> Scan {
        Scan {
            workspace: self.workspace.clone(),
            folders: self.disk.folders.clone(),
            models: (!self.disk.is_search_due()).then(|| self.disk.models.clone()),
            stamps: self.disk.stamps.clone(),
            in_use: self.documents.values().map(|document| document.path.clone()).collect(),
        }
    }

    /// Searches the folders again, however long that takes: an edit must miss no file.
    pub fn full_scan(&self) -> Scan {
        Scan { models: None, ..self.scan() }
    }

    /// Has the editor ask again for what it draws, where it lets us. It does so by itself only when
    /// a document's own text changes.
    pub fn refresh(&self, decorations: &[Decoration]) {
        for decoration in decorations {
            match decoration {
                Decoration::Lenses if self.editor.code_lens_refresh => {
                    self.client.request::<CodeLensRefresh>(&())
                }
                Decoration::Hints if self.editor.inlay_hint_refresh => {
                    self.client.request::<InlayHintRefreshRequest>(&())
                }
                Decoration::Tokens if self.editor.semantic_tokens_refresh => {
                    self.client.request::<SemanticTokensRefresh>(&())
                }
                _ => continue,
            };
        }
    }

    /// The lock that makes the requests of one method run one at a time.
    pub fn queue(&mut self, method: &str) -> Arc<tokio::sync::Mutex<()>> {
        Arc::clone(self.queues.entry(method.into()).or_default())
    }
}
